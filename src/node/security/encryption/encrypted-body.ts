import type { Cipher } from '../../../plan/service.js';
import { childrenNamed, type EnvelopeTree } from '../../../soap/envelope/tree.js';
import { SecurityError } from '../../../soap/security/error.js';
import { bytesOf, findSecurityHeader, onlyChild } from '../../../soap/security/header.js';
import { DSIG, XENC } from '../../../soap/security/namespaces.js';
import type { XmlNode } from '../../../xml/node.js';
import { CIPHERS, XENC_11 } from './ciphers.js';
import { OAEP_10, OAEP_11, OAEP_DIGESTS, RSA_15, type WrappedKey } from './key-transport.js';

/** What a message says of its encryption. No key is needed to read it, so errors about it give nothing away. */
export interface EncryptedBody {
  readonly cipher: Cipher;
  readonly data: Uint8Array;
  readonly wrappedKey: WrappedKey;
}

/** Undefined for a message in which nothing is encrypted. The key and its references are taken out of the header. */
export function takeEncryptedBody({ blocks, body }: EnvelopeTree): EncryptedBody | undefined {
  const header = findSecurityHeader(blocks);
  const inHeader = header?.elements.filter(({ namespace }) => namespace === XENC) ?? [];
  if ([...blocks, ...inHeader].some(({ localName }) => /^Encrypted(Data|Header)$/.test(localName))) {
    throw unsupported('has an encrypted header, token or signature, and only an encrypted body can be read');
  }
  const [data] = childrenNamed(body, XENC, 'EncryptedData');
  const references = inHeader.flatMap((node) => node.findAll(`//{${XENC}}DataReference`));
  const isForBody = (reference: XmlNode): boolean => reference.attribute('URI') === `#${data?.attribute('Id')}`;
  if (!references.every(isForBody) || (data ? body.elements.length > 1 : inHeader.length > 0)) {
    throw unsupported('has single elements encrypted, and only a body that is encrypted as a whole can be read');
  }
  if (!data) return undefined;

  const key =
    onlyChild(onlyChild(data, DSIG, 'KeyInfo'), XENC, 'EncryptedKey') ?? onlyChild(header, XENC, 'EncryptedKey');
  if (!key || header?.elements.some(({ localName }) => localName === 'DerivedKeyToken')) {
    const reason = 'the message is encrypted with a shared or derived key, and only an <EncryptedKey> can be read';
    throw new SecurityError('UnsupportedSecurityToken', reason);
  }
  if (header) header.children = header.children.filter((child) => !inHeader.includes(child as XmlNode));
  return { cipher: cipherOf(data), data: cipherValue(data), wrappedKey: wrappedKeyIn(key) };
}

function cipherOf(data: XmlNode): Cipher {
  const algorithm = algorithmOf(data, XENC, 'EncryptionMethod');
  const cipher = nameIn(CIPHERS, algorithm);
  if (cipher) return cipher;
  throw unsupported(`is encrypted with ${quoted(algorithm)}, and only AES-GCM and AES-CBC can be read`);
}

function wrappedKeyIn(key: XmlNode): WrappedKey {
  const bytes = cipherValue(key);
  const algorithm = algorithmOf(key, XENC, 'EncryptionMethod');
  if (algorithm === RSA_15) return { bytes };
  if (algorithm !== OAEP_10 && algorithm !== OAEP_11) {
    throw unsupported(`has its key encrypted with ${quoted(algorithm)}, and only RSA can be read`);
  }
  const method = onlyChild(key, XENC, 'EncryptionMethod');
  const digest = algorithmOf(method, DSIG, 'DigestMethod') ?? OAEP_DIGESTS.sha1;
  const mask = (algorithm === OAEP_11 && algorithmOf(method, XENC_11, 'MGF')) || `${XENC_11}mgf1sha1`;
  const oaepHash = nameIn(OAEP_DIGESTS, digest);
  // Node takes one hash for both.
  if (!oaepHash || mask !== `${XENC_11}mgf1${oaepHash}`) {
    const both = `the digest ${quoted(digest)} and the mask ${quoted(mask)}`;
    throw unsupported(`has its key encrypted by RSA-OAEP with ${both}, and these must have one and the same SHA hash`);
  }
  const label = onlyChild(method, XENC, 'OAEPparams');
  return { bytes, oaep: { oaepHash, ...(label && { oaepLabel: bytesOf(label) }) } };
}

/** A CipherReference would have us fetch what the sender names. */
function cipherValue(encrypted: XmlNode): Uint8Array {
  const value = onlyChild(onlyChild(encrypted, XENC, 'CipherData'), XENC, 'CipherValue');
  if (value) return bytesOf(value);
  throw new SecurityError('InvalidSecurity', `<${encrypted.localName}> lacks <CipherValue>`);
}

function algorithmOf(parent: XmlNode | undefined, namespace: string, localName: string): string | undefined {
  return onlyChild(parent, namespace, localName)?.attribute('Algorithm')?.trim();
}

function nameIn<Name extends string>(uris: Readonly<Record<Name, string>>, uri: string | undefined): Name | undefined {
  return (Object.keys(uris) as Name[]).find((name) => uris[name] === uri);
}

function quoted(algorithm: string | undefined): string {
  return algorithm === undefined ? 'an algorithm that it does not name' : JSON.stringify(algorithm.slice(0, 200));
}

function unsupported(predicate: string): SecurityError {
  return new SecurityError('UnsupportedAlgorithm', `the message ${predicate}`);
}
