import forge from 'node-forge';
import { generate } from 'selfsigned';

export interface Keys {
  readonly key: string;
  readonly certificate: string;
}

/** A new key with a self-signed certificate. */
export async function makeKeys(name: string, options: Parameters<typeof generate>[1] = {}): Promise<Keys> {
  const subject = [
    { name: 'organizationName', value: 'Pens, Inc.' },
    { name: 'commonName', value: name },
  ];
  const made = await generate(subject, {
    algorithm: 'sha256',
    notBeforeDate: new Date(Date.now() - 60_000),
    ...options,
  });
  return { key: made.private, certificate: made.cert };
}

/** For RSA keys. */
export function toPkcs12({ key, certificate }: Keys, passphrase: string): Buffer {
  const { asn1, pkcs12, pki } = forge;
  const file = pkcs12.toPkcs12Asn1(pki.privateKeyFromPem(key), pki.certificateFromPem(certificate), passphrase);
  return Buffer.from(asn1.toDer(file).getBytes(), 'latin1');
}
