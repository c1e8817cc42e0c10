import type { KeyObject, X509Certificate } from 'node:crypto';
import type { SignedPart } from '../../soap/index.js';

/** PEM, DER, or what `node:crypto` has made of either. */
export type CertificateInput = string | Uint8Array | X509Certificate;

export type Hash = 'sha1' | 'sha256' | 'sha384' | 'sha512';

/**
 * Signs with a key that is held elsewhere, as `crypto.sign(hash, data, key)` would: it hashes `data`, and signs by RSA
 * PKCS#1 v1.5 or by ECDSA. An ECDSA signature may be DER or IEEE P1363.
 */
export type SigningFunction = (
  data: Uint8Array,
  hash: Hash,
) => Uint8Array | ArrayBuffer | Promise<Uint8Array | ArrayBuffer>;

/** A private RSA or EC key as PEM, as the bytes of a PKCS#12 file or as a `KeyObject`, or a function that signs. */
export type KeyInput = string | Uint8Array | KeyObject | SigningFunction;

/**
 * Who may sign: these very certificates, or those for which a function gives true. The function gets the certificate
 * that the XML carries, which anyone can have made.
 */
export type TrustInput =
  CertificateInput | readonly CertificateInput[] | ((certificate: X509Certificate) => boolean | Promise<boolean>);

/** The key that signs a message or a document. */
export interface KeyOptions {
  /** The private key, or a function that signs with it. */
  readonly key?: KeyInput | undefined;
  /** Unlocks an encrypted `key`. */
  readonly passphrase?: string | undefined;
  /** The certificate of `key`. A PKCS#12 file brings its own. */
  readonly certificate?: CertificateInput | undefined;
}

/** The key that signs, and the signers that are trusted. */
export interface X509Options extends KeyOptions {
  /** Who may sign what arrives. With `false` nothing is verified. */
  readonly trust: TrustInput | false;
  /**
   * The hash for the signature and the digests that are sent.
   * @defaultValue `'sha256'`
   */
  readonly hash?: Hash | undefined;
  /** Whether SHA-1 is accepted in what arrives. By default, only if it is the `hash`. */
  readonly acceptSha1?: boolean | undefined;
  /**
   * How a signature names its certificate. A `token` is the certificate itself, which a `signedToken` signs too.
   * @defaultValue `'token'`
   */
  readonly keyReference?: 'token' | 'signedToken' | 'issuerSerial' | 'thumbprint' | 'subjectKeyIdentifier' | undefined;
  /**
   * All that is signed, and that must be in what arrives: `body`, `timestamp`, and header blocks as
   * `{namespace}localName`. Leave out the body only over TLS.
   * @defaultValue everything, except that a stub signs what the contract's policy says
   */
  readonly signedParts?: readonly SignedPart[] | undefined;
  /**
   * What may travel without a signature: header blocks, the Timestamp and the UsernameToken as `{namespace}localName`,
   * `attachments` that are in no binary field, and the `faults` that a stub receives.
   */
  readonly unsigned?: readonly (`{${string}}${string}` | 'attachments' | 'faults')[] | undefined;
  /**
   * The most elements that a signature which arrives may refer to.
   * @defaultValue 32
   */
  readonly maxReferences?: number | undefined;
}
