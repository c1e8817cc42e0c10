import { type KeyObject, X509Certificate } from 'node:crypto';
import { listOf, usageError } from '../../../codec/errors.js';
import { checkOptions, type OptionNames } from '../../../soap/known-options.js';
import { SecurityError } from '../../../soap/security/error.js';
import type { Encryption } from '../../../soap/security/options.js';
import { loadCertificates, subjectKeyIdentifier } from '../certificates.js';
import { loadIdentity } from '../identity.js';
import { CIPHERS } from './ciphers.js';
import { decryptAndVerify } from './decrypt.js';
import { encrypt } from './encrypt.js';
import { KEY_TRANSPORTS } from './key-transport.js';
import type { X509EncryptionOptions } from './options.js';

const OPTIONS: OptionNames<X509EncryptionOptions> = {
  key: true,
  passphrase: true,
  certificate: true,
  recipient: true,
  cipher: true,
  acceptCbc: true,
  keyTransport: true,
  keyReference: true,
  unencrypted: true,
};

/**
 * XML Encryption of the body, for the option `encryption` of `security`. With `recipient` it encrypts what is sent,
 * after any signing. With `key` it decrypts what arrives, and refuses a body in clear text.
 */
export function x509Encryption(given: X509EncryptionOptions): Encryption {
  checkOptions(given, OPTIONS, 'x509Encryption');
  const options = { ...given };
  checkChoice('cipher', options.cipher, Object.keys(CIPHERS));
  checkChoice('keyTransport', options.keyTransport, Object.keys(KEY_TRANSPORTS));
  checkChoice('keyReference', options.keyReference, ['token', 'issuerSerial', 'thumbprint', 'subjectKeyIdentifier']);
  const key = privateKeyOf(options);
  const recipient = recipientOf(options);
  if (!key && !recipient) throw new TypeError('x509Encryption() needs a key and a certificate, or a recipient');
  const usesRsa15 = options.keyTransport === 'rsa-1_5';
  return {
    usesRsa15,
    encrypt: recipient && ((message, exchange) => encrypt(message, exchange, recipient, options)),
    decrypts: key !== undefined,
    async open(message, exchange, verify) {
      // Anyone can time a service as often as they like, and that padding would let them decrypt and sign with its key.
      if (usesRsa15 && exchange.side === 'service') throw usageError("the keyTransport 'rsa-1_5' is only for a stub");
      const opened = key
        ? await decryptAndVerify(message, exchange, verify, key, options)
        : { verified: await verify?.(message, exchange) };
      if (recipient === 'signer') checkSigner(opened.verified?.signer);
      return opened;
    },
  };
}

/** A reply that cannot be encrypted must be known before the method runs. */
function checkSigner(signer: unknown): void {
  if (!(signer instanceof X509Certificate)) {
    throw usageError("the recipient 'signer' needs signatures: x509({ trust }) beside it");
  }
  if (isRsa(signer.publicKey)) return;
  throw new SecurityError('UnsupportedSecurityToken', "the reply cannot be encrypted, as the signer's key is not RSA");
}

function privateKeyOf(options: X509EncryptionOptions): KeyObject | undefined {
  if (options.key === undefined && options.certificate === undefined) return undefined;
  const { privateKey } = loadIdentity(options, 'decrypt');
  if (privateKey && isRsa(privateKey)) return privateKey;
  throw new TypeError('to decrypt, the key must be a private RSA key, and not an EC key or a function');
}

function recipientOf({ recipient, keyReference }: X509EncryptionOptions): X509Certificate | 'signer' | undefined {
  // A recipient that is undefined by accident, such as a missing setting, must not send clear text.
  if (recipient === undefined) {
    throw new TypeError("x509Encryption() needs recipient: a certificate, 'signer', or false to encrypt nothing");
  }
  if (recipient === false) return undefined;
  if (recipient === 'signer') return 'signer';
  // In a chain, the holder's own certificate comes first.
  const [certificate] = loadCertificates(recipient, 'recipient');
  if (!certificate || !isRsa(certificate.publicKey)) throw new TypeError("the recipient's key must be an RSA key");
  if (keyReference === 'subjectKeyIdentifier') subjectKeyIdentifier(certificate);
  return certificate;
}

function isRsa({ asymmetricKeyType }: KeyObject): boolean {
  return asymmetricKeyType === 'rsa';
}

function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value))
    throw new TypeError(`${option} must be ${listOf(choices, 'or')}`);
}
