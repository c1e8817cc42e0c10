import { createPrivateKey, KeyObject, sign, verify, type X509Certificate } from 'node:crypto';
import { loadCertificates } from './certificates.js';
import type { Hash, KeyOptions, SigningFunction } from './options.js';
import { isPkcs12, readPkcs12 } from './pkcs12.js';

/** What signs, whichever form its key came in. */
export interface Identity {
  readonly type: 'rsa' | 'ec';
  readonly certificate: X509Certificate;
  /** Absent where a function signs. */
  readonly privateKey?: KeyObject;
  /** Gives the signature as XML has it: for ECDSA, the two numbers side by side. */
  sign(data: Uint8Array, hash: Hash): Promise<Buffer>;
}

export function loadIdentity({ key, passphrase = '', certificate }: KeyOptions, use = 'sign'): Identity {
  const store = key instanceof Uint8Array && isPkcs12(key) ? readPkcs12(key, passphrase) : undefined;
  const certificates = certificate === undefined ? store?.certificates : loadCertificates(certificate, 'certificate');
  if (key === undefined || !certificates?.[0]) throw new TypeError(`to ${use}, give both key and certificate`);
  if (typeof key === 'function') return heldElsewhere(key, certificates[0]);

  const keys = store?.keys ?? [loadKey(key, passphrase)];
  if (keys.length === 0) throw new TypeError('the PKCS#12 file has no private key');
  if (keys.some(({ type }) => type !== 'private')) throw new TypeError('the key must be a private RSA or EC key');
  const [identity, another] = keys.flatMap((one): Identity[] => {
    const type = typeOf(one);
    const own = certificates.find((found) => found.checkPrivateKey(one));
    return own
      ? [{ type, certificate: own, privateKey: one, sign: async (data, hash) => sign(hash, data, inXmlForm(one)) }]
      : [];
  });
  if (!identity) throw new TypeError('the key does not belong to the certificate');
  if (another) throw new TypeError(`the PKCS#12 file has several keys; give the certificate of the one to ${use} with`);
  return identity;
}

export function inXmlForm(key: KeyObject): { key: KeyObject; dsaEncoding: 'ieee-p1363' } {
  return { key, dsaEncoding: 'ieee-p1363' };
}

function typeOf({ asymmetricKeyType: type }: KeyObject): Identity['type'] {
  if (type === 'rsa' || type === 'ec') return type;
  throw new TypeError('the key must be a private RSA or EC key');
}

function loadKey(key: string | Uint8Array | KeyObject, passphrase: string): KeyObject {
  try {
    return key instanceof KeyObject ? key : createPrivateKey({ key: Buffer.from(key), passphrase });
  } catch {
    // Node's own error may quote its argument.
    throw new TypeError(
      'the key cannot be read: it is not the PEM text of a private key or the bytes of a PKCS#12 file, or the passphrase is wrong',
    );
  }
}

/** Each signature is checked, since a wrong key or padding would otherwise show only at the receiver. */
function heldElsewhere(signWith: SigningFunction, certificate: X509Certificate): Identity {
  const { publicKey } = certificate;
  const type = typeOf(publicKey);
  const signChecked = async (data: Uint8Array, hash: Hash): Promise<Buffer> => {
    const given: unknown = await signWith(data, hash);
    if (!(given instanceof Uint8Array || given instanceof ArrayBuffer))
      throw new TypeError('the function that signs must give bytes');
    const value = Buffer.from(new Uint8Array(given));
    const forms = type === 'ec' ? [value, fromDer(value, publicKey)] : [value];
    const good = forms.find((form) => verify(hash, data, inXmlForm(publicKey), form));
    if (good) return good;
    const scheme = type === 'rsa' ? 'RSA PKCS#1 v1.5' : 'ECDSA';
    throw new TypeError(
      `the function's signature does not fit the certificate; it must hash the data with ${hash}, and sign by ${scheme} with that certificate's key`,
    );
  };
  return { type, certificate, sign: signChecked };
}

/** OpenSSL and most key services give ECDSA's two numbers as a DER sequence. */
function fromDer(der: Buffer, publicKey: KeyObject): Buffer {
  const size = Buffer.from(publicKey.export({ format: 'jwk' }).x ?? '', 'base64url').length;
  const first = der[1] === 0x81 ? 3 : 2;
  const second = first + 2 + (der[first + 1] ?? 0);
  const padded = (number: Buffer): Buffer => Buffer.concat([Buffer.alloc(size), number]).subarray(-size);
  return Buffer.concat([padded(der.subarray(first + 2, second)), padded(der.subarray(second + 2))]);
}
