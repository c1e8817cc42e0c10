import { constants, type KeyObject, privateDecrypt, publicEncrypt } from 'node:crypto';
import { DSIG, XENC } from '../../../soap/security/namespaces.js';
import type { Hash } from '../options.js';
import { XENC_11 } from './ciphers.js';
import type { KeyTransport } from './options.js';

export const RSA_15 = `${XENC}rsa-1_5`;
/** RSA-OAEP whose mask is always made with SHA-1. */
export const OAEP_10 = `${XENC}rsa-oaep-mgf1p`;
export const OAEP_11 = `${XENC_11}rsa-oaep`;

export const OAEP_DIGESTS: Readonly<Record<Hash, string>> = {
  sha1: `${DSIG}sha1`,
  sha256: `${XENC}sha256`,
  sha384: 'http://www.w3.org/2001/04/xmldsig-more#sha384',
  sha512: `${XENC}sha512`,
};

/** The hash of OAEP for each transport. PKCS#1 v1.5 has none. */
export const KEY_TRANSPORTS: Readonly<Record<KeyTransport, Hash | undefined>> = {
  'rsa-oaep': 'sha1',
  'rsa-oaep-sha256': 'sha256',
  'rsa-oaep-sha384': 'sha384',
  'rsa-oaep-sha512': 'sha512',
  'rsa-1_5': undefined,
};

export interface WrappedKey {
  readonly bytes: Uint8Array;
  /** Absent for PKCS#1 v1.5. */
  readonly oaep?: { readonly oaepHash: Hash; readonly oaepLabel?: Uint8Array };
}

/** Gives the encrypted key, and the EncryptionMethod that says how to decrypt it. */
export function wrapKey(secret: Buffer, key: KeyObject, transport: KeyTransport): { bytes: Buffer; method: string } {
  const method = (algorithm: string, parameters = '') =>
    `<xenc:EncryptionMethod Algorithm="${algorithm}">${parameters}</xenc:EncryptionMethod>`;
  const oaepHash = KEY_TRANSPORTS[transport];
  if (!oaepHash) {
    return { bytes: publicEncrypt({ key, padding: constants.RSA_PKCS1_PADDING }, secret), method: method(RSA_15) };
  }
  const digest = `<ds:DigestMethod Algorithm="${OAEP_DIGESTS[oaepHash]}"/>`;
  const mask = `<xenc11:MGF xmlns:xenc11="${XENC_11}" Algorithm="${XENC_11}mgf1${oaepHash}"/>`;
  return {
    bytes: publicEncrypt({ key, oaepHash }, secret),
    method: oaepHash === 'sha1' ? method(OAEP_10, digest) : method(OAEP_11, digest + mask),
  };
}

/**
 * @param random Stands in for a key that cannot be decrypted or has another length, so that it fails in the same step
 * as a wrong one.
 */
export function unwrapKey({ bytes, oaep }: WrappedKey, key: KeyObject, random: Buffer): Uint8Array {
  try {
    if (!oaep) return unpadded(privateDecrypt({ key, padding: constants.RSA_NO_PADDING }, bytes), random);
    const secret = privateDecrypt({ key, ...oaep }, bytes);
    return secret.length === random.length ? secret : random;
  } catch {
    return random;
  }
}

/**
 * Node refuses to remove this padding, as OpenSSL's errors give it away. The block is 0, 2, bytes that are not 0, 0
 * and the key. No branch here depends on it.
 */
function unpadded(block: Buffer, random: Buffer): Uint8Array {
  const start = block.length - random.length;
  let wrong = block.readUInt8(0) | (block.readUInt8(1) ^ 2) | block.readUInt8(start - 1);
  for (const byte of block.subarray(2, start - 1)) wrong |= (byte - 1) >>> 31;
  const keep = (wrong - 1) >> 31;
  return random.map((byte, index) => (block.readUInt8(start + index) & keep) | (byte & ~keep));
}
