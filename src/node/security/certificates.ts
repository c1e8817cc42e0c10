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

const SUBJECT_KEY_IDENTIFIER = '2.5.29.14';
const EXTENSIONS_TAG = 0xa3;

/** The fields of the part of a certificate that its issuer signs (RFC 5280, section 4.1). */
function fieldsOf({ raw }: X509Certificate): Der[] {
  return childrenOf(childrenOf(valuesIn(raw)[0])[0]);
}

/** Node does not give the value of this extension. */
export function subjectKeyIdentifier(certificate: X509Certificate): Buffer {
  const [list] = childrenOf(fieldsOf(certificate).find(({ tag }) => tag === EXTENSIONS_TAG));
  const extension = childrenOf(list)
    .map(childrenOf)
    .find(([id]) => id && dotted(id) === SUBJECT_KEY_IDENTIFIER);
  // An extension ends with an octet string, and this one's holds the identifier as another.
  const [identifier] = childrenOf(extension?.at(-1));
  if (identifier) return identifier.content;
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
export function issuerName(certificate: X509Certificate): string {
  const fields = fieldsOf(certificate).filter(({ tag }) => tag !== VERSION_TAG);
  const names = childrenOf(fields[2]);
  const lines = certificate.issuer.split('\n').map((line, index) => {
    if (COMMON_KEYWORD.test(line) && !line.includes(' + ')) return line;
    const attributes = childrenOf(names[index]).map((attribute) => childrenOf(attribute) as [Der, Der]);
    return attributes.map(([type, value]) => `${dotted(type)}=#${value.whole.toString('hex')}`).join('+');
  });
  return distinguishedName(lines.join('\n'));
}

function describe({ subject, fingerprint256 }: X509Certificate): string {
  return `${JSON.stringify(distinguishedName(subject).slice(0, 200))} (SHA-256 ${fingerprint256})`;
}
