import { createHash, X509Certificate } from 'node:crypto';
import { childrenNamed } from '../../soap/envelope/tree.js';
import { SecurityError } from '../../soap/security/error.js';
import { bytesOf, onlyChild } from '../../soap/security/header.js';
import { BASE64, DSIG, WSS, WSSE, WSU, WSU_ID } from '../../soap/security/namespaces.js';
import { escapeLeniently } from '../../xml/escape.js';
import { descendants, parseNode, type XmlNode } from '../../xml/node.js';
import { issuerName, subjectKeyIdentifier } from './certificates.js';
import { childrenOf, valuesIn } from './der.js';
import type { X509Options } from './options.js';

const X509 = `${WSS}-x509-token-profile-1.0#X509v3`;
const PATH = `${WSS}-x509-token-profile-1.0#X509PKIPathv1`;
const SUBJECT_KEY = `${WSS}-x509-token-profile-1.0#X509SubjectKeyIdentifier`;
const THUMBPRINT = 'http://docs.oasis-open.org/wss/oasis-wss-soap-message-security-1.1#ThumbprintSHA1';

/** The content of a signature's KeyInfo, and the token that it refers to, if any. */
export function writeKeyInfo(
  certificate: X509Certificate,
  style: X509Options['keyReference'],
  tokenId: string,
): { readonly keyInfo: string; readonly token?: XmlNode } {
  const { raw, serialNumber } = certificate;
  const wrap = (xml: string) =>
    `<wsse:SecurityTokenReference xmlns:wsse="${WSSE}">${xml}</wsse:SecurityTokenReference>`;
  const identifier = (type: string, value: Buffer) => {
    const types = `EncodingType="${BASE64}" ValueType="${type}"`;
    return { keyInfo: wrap(`<wsse:KeyIdentifier ${types}>${value.toString('base64')}</wsse:KeyIdentifier>`) };
  };
  if (style === 'thumbprint') return identifier(THUMBPRINT, createHash('sha1').update(raw).digest());
  if (style === 'subjectKeyIdentifier') return identifier(SUBJECT_KEY, subjectKeyIdentifier(certificate));
  if (style === 'issuerSerial') {
    const name = `<ds:X509IssuerName>${escapeLeniently(issuerName(certificate))}</ds:X509IssuerName>`;
    const serial = serialNumber.replace(/[\da-f]+/i, (digits) => String(BigInt(`0x${digits}`)));
    const both = `${name}<ds:X509SerialNumber>${serial}</ds:X509SerialNumber>`;
    return { keyInfo: wrap(`<ds:X509Data><ds:X509IssuerSerial>${both}</ds:X509IssuerSerial></ds:X509Data>`) };
  }
  const attributes = `xmlns:wsse="${WSSE}" xmlns:wsu="${WSU}" EncodingType="${BASE64}" ValueType="${X509}" wsu:Id="${tokenId}"`;
  return {
    keyInfo: wrap(`<wsse:Reference URI="#${tokenId}" ValueType="${X509}"/>`),
    token: parseNode(`<wsse:BinarySecurityToken ${attributes}>${raw.toString('base64')}</wsse:BinarySecurityToken>`),
  };
}

/** The certificate that a signature claims to be made with, if the message has it. */
export function carriedCertificate(signature: XmlNode, header: XmlNode): X509Certificate | undefined {
  const keyInfo = onlyChild(signature, DSIG, 'KeyInfo');
  const inside = keyInfo ? descendants(keyInfo) : [];
  const uri = inside.find(({ localName }) => localName === 'Reference')?.attribute('URI');
  const tokens = childrenNamed(header, WSSE, 'BinarySecurityToken');
  const holder = [...tokens.filter((token) => `#${token.attribute(WSU_ID)}` === uri), ...inside].find(
    (node) =>
      node.localName === 'X509Certificate' ||
      (node.localName !== 'Reference' && [X509, PATH].includes(node.attribute('ValueType') ?? '')),
  );
  return holder && certificateIn(holder);
}

export function certificateIn(holder: XmlNode): X509Certificate {
  try {
    const bytes = Buffer.from(bytesOf(holder));
    // A path ends with the signer's certificate (X.509 Token Profile 1.1, section 3.1.2).
    const last = holder.attribute('ValueType') === PATH ? childrenOf(valuesIn(bytes)[0]).at(-1)?.whole : bytes;
    const certificate = new X509Certificate(last ?? bytes);
    // The key is decoded only when it is asked for.
    if (certificate.publicKey) return certificate;
  } catch {}
  throw new SecurityError('InvalidSecurityToken', `<${holder.localName}> is not an X.509 certificate`);
}
