// NTLMv2, as in sections 3.1.5.1.2 and 3.3.2 of Microsoft's MS-NLMP.
import { createHash, createHmac, randomBytes } from 'node:crypto';
import { md4 } from 'hash-wasm';
import type { NtlmCredentials } from '../options.js';
import {
  authenticateMessage,
  MIC_OFFSET,
  type NtlmChallenge,
  negotiateMessage,
  uint32,
  writeTargetInfo,
} from './messages.js';

const AV_FLAGS = 6;
const AV_TIMESTAMP = 7;
const AV_TARGET_NAME = 9;
const AV_CHANNEL_BINDINGS = 10;
const HAS_MIC = 2;
const MILLISECONDS_FROM_1601_TO_1970 = 11_644_473_600_000n;

/** The signature algorithms, as DER, whose hash replaces SHA-256 in a channel binding (RFC 5929, section 4.1). */
const LONGER_HASHES = [
  ['06092a864886f70d01010c', 'sha384'],
  ['06092a864886f70d01010d', 'sha512'],
  ['06082a8648ce3d040303', 'sha384'],
  ['06082a8648ce3d040304', 'sha512'],
] as const;

/** What an answer depends on, besides the credentials and the challenge. */
export interface NtlmContext {
  /** The service's principal name, such as `HTTP/shop.example`. */
  readonly target?: string | undefined;
  /** The server's TLS certificate as DER, for Windows' Extended Protection. */
  readonly certificate?: Buffer | undefined;
  readonly nonce?: Buffer;
  /** Milliseconds since 1970. */
  readonly now?: number;
}

export async function answerChallenge(
  credentials: NtlmCredentials,
  challenge: NtlmChallenge,
  circumstances: NtlmContext,
): Promise<Buffer> {
  const { target, certificate, nonce = randomBytes(8), now = Date.now() } = circumstances;
  const [, written = '', username = ''] = /^(?:([^\\]*)\\)?(.*)$/s.exec(credentials.username) ?? [];
  const { domain = written, workstation = '', password } = credentials;
  // The OpenSSL of Node has no MD4.
  const key = hmac(Buffer.from(await md4(utf16(password)), 'hex'), utf16(upperCased(username) + domain));

  const info = new Map(challenge.targetInfo);
  const serverTime = info.get(AV_TIMESTAMP);
  if (serverTime) info.set(AV_FLAGS, uint32((info.get(AV_FLAGS)?.[0] ?? 0) | HAS_MIC));
  if (certificate) info.set(AV_CHANNEL_BINDINGS, channelBindings(certificate));
  if (target) info.set(AV_TARGET_NAME, utf16(target));
  const blob = Buffer.concat([
    uint32(0x0101),
    uint32(0),
    serverTime ?? fileTime(now),
    nonce,
    uint32(0),
    writeTargetInfo(info),
    uint32(0),
  ]);
  const proof = hmac(key, challenge.nonce, blob);
  const lmResponse = serverTime ? Buffer.alloc(24) : Buffer.concat([hmac(key, challenge.nonce, nonce), nonce]);
  const ntResponse = Buffer.concat([proof, blob]);

  const message = authenticateMessage(challenge, { lmResponse, ntResponse, domain, username, workstation });
  if (serverTime) hmac(hmac(key, proof), negotiateMessage(), challenge.message, message).copy(message, MIC_OFFSET);
  return message;
}

function channelBindings(certificate: Buffer): Buffer {
  const algorithm = LONGER_HASHES.find(([id]) => certificate.includes(id, 0, 'hex'))?.[1] ?? 'sha256';
  const data = Buffer.concat([
    Buffer.from('tls-server-end-point:'),
    createHash(algorithm).update(certificate).digest(),
  ]);
  return createHash('md5')
    .update(Buffer.concat([Buffer.alloc(16), uint32(data.length), data]))
    .digest();
}

/** Windows maps each letter to one letter, so ß stays as it is. */
function upperCased(name: string): string {
  return Array.from(name, (letter) => (letter.toUpperCase().length === 1 ? letter.toUpperCase() : letter)).join('');
}

function fileTime(milliseconds: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE((BigInt(milliseconds) + MILLISECONDS_FROM_1601_TO_1970) * 10_000n);
  return bytes;
}

function hmac(key: Buffer, ...parts: Buffer[]): Buffer {
  return createHmac('md5', key).update(Buffer.concat(parts)).digest();
}

function utf16(text: string): Buffer {
  return Buffer.from(text, 'utf16le');
}
