import { X509Certificate } from 'node:crypto';
import { SecurityError } from '../../soap/security/error.js';
import { childrenOf, type Der, dotted, valuesIn } from './der.js';
import type { CertificateInput, TrustInput } from './options.js';

const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g;

/** PEM text may hold several, of which Node would take only the first. */
export function loadCertificates(input: CertificateInput, option: string): X509Certificate[] {
  if (input instanceof X509Certificate) return [input];
  try {
    const blocks = Buffer.from(input).toString('latin1').match(PEM_CERTIFICATE) ?? [input];
    return blocks.map((block) => new X509Certificate(block));
  } catch {
    throw new TypeError(`${option} must be the content of a certificate, as PEM or DER`);
  }
}

/** Decides who may sign. */
export class Trust {
  readonly #listed: readonly X509Certificate[];
  readonly #accepts: (certificate: X509Certificate) => boolean | Promise<boolean>;

  constructor(trust: TrustInput) {
    const isList = typeof trust !== 'function';
    this.#listed = isList ? [trust].flat().flatMap((input) => loadCertificates(input, 'trust')) : [];
    if (isList && this.#listed.length === 0) throw new TypeError('trust has no certificate');
    this.#accepts = isList ? ({ raw }) => this.#listed.some((listed) => listed.raw.equals(raw)) : trust;
  }

  /**
   * The certificates whose key may have made a signature. Where a message only names its certificate, trying each
   * listed key covers every way of naming one.
   */
  async candidates(carried: X509Certificate | undefined): Promise<readonly X509Certificate[]> {
    if (carried && (await this.#accepts(carried)) === true) return [carried];
    if (carried) throw new SecurityError('FailedAuthentication', `the signer ${describe(carried)} is not trusted`);
    // A renewed certificate may have the key of the old one.
    if (this.#listed.length > 0) return this.#listed.toSorted((a, b) => Number(isCurrent(b)) - Number(isCurrent(a)));
    throw new SecurityError('InvalidSecurityToken', 'the message does not carry its certificate, and trust lists none');
  }
}

export function checkCurrent(certificate: X509Certificate, at?: Date): void {
  if (isCurrent(certificate, at)) return;
  const { validFrom, validTo } = certificate;
  const reason = `the certificate of ${describe(certificate)} is valid only from ${validFrom} to ${validTo}`;
  throw new SecurityError('InvalidSecurityToken', reason);
}

function isCurrent({ validFrom, validTo }: X509Certificate, at = new Date()): boolean {
  return Date.parse(validFrom) <= at.getTime() && at.getTime() <= Date.parse(validTo);
}

/** The value of the extension 2.5.29.14, which Node does not give. */
export function subjectKeyIdentifier({ raw }: X509Certificate): Buffer {
  // The extension's id is followed by an octet string, and that holds the identifier as another.
  const start = raw.indexOf('0603551d0e04', 0, 'hex');
  if (start >= 0 && raw[start + 7] === 0x04) return raw.subarray(start + 9, start + 9 + (raw[start + 8] ?? 0));
  throw new TypeError(
    "the certificate has no subject key identifier; use the keyReference 'issuerSerial' or 'thumbprint'",
  );
}

/** As RFC 4514 writes it, given Node's lines. */
export function distinguishedName(lines = ''): string {
  return lines.split('\n').reverse().join(',');
}

/** The keywords that Java reads as OpenSSL writes them. */
const COMMON_KEYWORD = /^(CN|L|ST|O|OU|C|street|DC|UID|emailAddress|serialNumber)=/;
const VERSION_TAG = 0xa0;

/** Any other attribute goes by its number, with its value in DER (RFC 4514, sections 2.3 and 2.4). */
export function issuerName({ raw, issuer }: X509Certificate): string {
  const fields = childrenOf(childrenOf(valuesIn(raw)[0])[0]).filter(({ tag }) => tag !== VERSION_TAG);
  const names = childrenOf(fields[2]);
  const lines = issuer.split('\n').map((line, index) => {
    if (COMMON_KEYWORD.test(line) && !line.includes(' + ')) return line;
    const attributes = childrenOf(names[index]).map((attribute) => childrenOf(attribute) as [Der, Der]);
    return attributes.map(([type, value]) => `${dotted(type)}=#${value.whole.toString('hex')}`).join('+');
  });
  return distinguishedName(lines.join('\n'));
}

function describe({ subject, fingerprint256 }: X509Certificate): string {
  return `${JSON.stringify(distinguishedName(subject).slice(0, 200))} (SHA-256 ${fingerprint256})`;
}
