import { type CipherGCMTypes, createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import type { Cipher } from '../../../plan/service.js';
import { XENC } from '../../../soap/security/namespaces.js';

export const XENC_11 = 'http://www.w3.org/2009/xmlenc11#';

export const CIPHERS: Readonly<Record<Cipher, string>> = {
  'aes128-gcm': `${XENC_11}aes128-gcm`,
  'aes192-gcm': `${XENC_11}aes192-gcm`,
  'aes256-gcm': `${XENC_11}aes256-gcm`,
  'aes128-cbc': `${XENC}aes128-cbc`,
  'aes192-cbc': `${XENC}aes192-cbc`,
  'aes256-cbc': `${XENC}aes256-cbc`,
};

const BLOCK = 16;
const GCM_IV = 12;
const GCM_TAG = 16;

export function isCbc(cipher: Cipher | undefined): boolean {
  return cipher?.endsWith('cbc') === true;
}

export function randomKey(cipher: Cipher): Buffer {
  return randomBytes(Number(cipher.slice(3, 6)) / 8);
}

function nodeName(cipher: Cipher): string {
  return cipher.replace('aes', 'aes-');
}

/** Gives the initialization vector, the cipher text and, for GCM, the tag. */
export function encipher(cipher: Cipher, key: Buffer, text: string): Buffer {
  const iv = randomBytes(isCbc(cipher) ? BLOCK : GCM_IV);
  const aes = createCipheriv(nodeName(cipher) as CipherGCMTypes, key, iv);
  const parts = [iv, aes.update(text, 'utf8'), aes.final()];
  return Buffer.concat(isCbc(cipher) ? parts : [...parts, aes.getAuthTag()]);
}

/** Undefined for whatever is wrong with the key, the length, the tag, the padding or the UTF-8. */
export function decipher(cipher: Cipher, key: Uint8Array, data: Uint8Array): string | undefined {
  try {
    const plain = (isCbc(cipher) ? decipherCbc : decipherGcm)(nodeName(cipher), key, data);
    return plain && new TextDecoder('utf-8', { fatal: true }).decode(plain);
  } catch {
    return undefined;
  }
}

function decipherGcm(name: string, key: Uint8Array, data: Uint8Array): Buffer | undefined {
  if (data.length < GCM_IV + GCM_TAG) return undefined;
  const aes = createDecipheriv(name as CipherGCMTypes, key, data.subarray(0, GCM_IV), { authTagLength: GCM_TAG });
  aes.setAuthTag(data.subarray(-GCM_TAG));
  return Buffer.concat([aes.update(data.subarray(GCM_IV, -GCM_TAG)), aes.final()]);
}

/** Only the last byte of the padding counts. Java and .NET fill the rest at random, which OpenSSL would refuse. */
function decipherCbc(name: string, key: Uint8Array, data: Uint8Array): Buffer | undefined {
  const aes = createDecipheriv(name, key, data.subarray(0, BLOCK)).setAutoPadding(false);
  const padded = Buffer.concat([aes.update(data.subarray(BLOCK)), aes.final()]);
  const padding = padded.at(-1) ?? 0;
  return padding >= 1 && padding <= BLOCK ? padded.subarray(0, -padding) : undefined;
}
