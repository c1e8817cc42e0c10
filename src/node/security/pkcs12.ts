import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import { loadForge } from '#forge';

type Forge = ReturnType<typeof loadForge>;
type Asn1 = ReturnType<Forge['asn1']['fromDer']>;
type Store = ReturnType<Forge['pkcs12']['pkcs12FromAsn1']>;

/** A PKCS#12 file is a sequence that starts with the version 3, which no form of a bare key has. */
export function isPkcs12(bytes: Uint8Array): boolean {
  const [tag, length = 0, ...rest] = bytes.subarray(0, 12);
  const start = length > 0x80 ? length - 0x80 : 0;
  return tag === 0x30 && rest.slice(start, start + 3).join() === '2,1,3';
}

/** Node reads PKCS#12 only for TLS, and not with RC2, which many authorities still issue. */
export function readPkcs12(
  bytes: Uint8Array,
  passphrase: string,
): { readonly keys: KeyObject[]; readonly certificates: X509Certificate[] } {
  const { asn1, pki } = loadForge();
  const der = (value: Asn1): Buffer => Buffer.from(asn1.toDer(value).getBytes(), 'latin1');
  try {
    const bags = open(Buffer.from(bytes).toString('latin1'), passphrase).safeContents.flatMap((one) => one.safeBags);
    // node-forge decodes what is RSA, and leaves the rest as ASN.1.
    const keys = bags
      .filter(({ type }) => type === pki.oids.keyBag || type === pki.oids.pkcs8ShroudedKeyBag)
      .map((bag) => (bag.key ? pki.wrapRsaPrivateKey(pki.privateKeyToAsn1(bag.key)) : bag.asn1))
      .map((key) => createPrivateKey({ key: der(key), format: 'der', type: 'pkcs8' }));
    const certificates = bags
      .filter(({ type }) => type === pki.oids.certBag)
      .map((bag) => new X509Certificate(der(bag.cert ? pki.certificateToAsn1(bag.cert) : bag.asn1)));
    return { keys, certificates };
  } catch (cause) {
    const reason =
      'the PKCS#12 key cannot be read: the passphrase is wrong, or the file is damaged or of an unknown kind';
    throw new TypeError(reason, { cause });
  }
}

function open(binary: string, passphrase: string): Store {
  const { asn1, pkcs12, util } = loadForge();
  const file = asn1.fromDer(binary, false);
  try {
    return pkcs12.pkcs12FromAsn1(file, false, passphrase);
  } catch (error) {
    const encoded = util.encodeUtf8(passphrase);
    if (encoded === passphrase || /MAC/.test(String(error))) throw error;
    // The MAC, which has passed, takes the passphrase as UTF-16, and AES as UTF-8. node-forge gives both the same.
    return pkcs12.pkcs12FromAsn1({ ...file, value: file.value.slice(0, 2) }, false, encoded);
  }
}
