import type { KeyObject } from 'node:crypto';
import type { Cipher } from '../../../plan/service.js';
import type { CertificateInput, KeyOptions } from '../options.js';

/** How the key of the body is encrypted. */
export type KeyTransport = 'rsa-oaep' | `rsa-oaep-sha${256 | 384 | 512}` | 'rsa-1_5';

/** The key that decrypts what arrives, and the certificate that what is sent is encrypted for. */
export interface X509EncryptionOptions extends KeyOptions {
  /** The private RSA key that decrypts, as PEM, as the bytes of a PKCS#12 file or as a `KeyObject`. */
  readonly key?: string | Uint8Array | KeyObject | undefined;
  /**
   * The certificate of whoever is to read what is sent. With `'signer'` a service encrypts each reply for the
   * certificate that signed its request. With `false` nothing is encrypted.
   */
  readonly recipient: CertificateInput | 'signer' | false;
  /**
   * The cipher for the body that is sent.
   * @defaultValue as the contract's policy says, or else `'aes256-gcm'`
   */
  readonly cipher?: Cipher | undefined;
  /** Whether AES-CBC is accepted in what arrives. By default, only if `cipher` or else the policy names it. */
  readonly acceptCbc?: boolean | undefined;
  /**
   * How the key of the body is encrypted. `rsa-oaep` uses SHA-1; other hashes need a receiver with XML Encryption 1.1.
   * `rsa-1_5` is weak, and is for a stub whose service has nothing else. Only with it is such a reply accepted.
   * @defaultValue `'rsa-oaep'`
   */
  readonly keyTransport?: KeyTransport | undefined;
  /**
   * How a message names the recipient's certificate. A `token` is the certificate itself.
   * @defaultValue as the contract's policy says, or else `'issuerSerial'`
   */
  readonly keyReference?: 'token' | 'issuerSerial' | 'thumbprint' | 'subjectKeyIdentifier' | undefined;
  /**
   * What may travel in clear text: a `body` that arrives, and `attachments` that are sent and are in no binary field.
   */
  readonly unencrypted?: readonly ('body' | 'attachments')[] | undefined;
}
