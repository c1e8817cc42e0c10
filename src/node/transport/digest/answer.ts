import { createHash } from 'node:crypto';
import type { Credentials } from '../options.js';
import type { AuthChallenge } from './challenges.js';

const HASHES: ReadonlyMap<string, string> = new Map([
  ['md5', 'md5'],
  ['sha-256', 'sha256'],
  ['sha-512-256', 'sha512-256'],
]);
const SESSION = /-sess$/i;

/** The request that an answer is for. */
export interface DigestRequest {
  readonly method: string;
  readonly uri: string;
  readonly body: string | Uint8Array;
  /** How many requests have used the nonce, with this one. */
  readonly count: number;
  readonly cnonce: string;
}

export function canAnswer(challenge: AuthChallenge): boolean {
  const { parameters } = challenge;
  const knowsQop = !parameters.get('qop') || qopOf(challenge) !== undefined;
  return parameters.has('nonce') && hashOf(challenge) !== undefined && knowsQop;
}

/** The Authorization for a challenge (RFC 7616, section 3.4). Its strings hold one byte in each character. */
export function answerChallenge(challenge: AuthChallenge, credentials: Credentials, attempt: DigestRequest): string {
  const { realm = '', nonce = '', opaque, algorithm, userhash } = Object.fromEntries(challenge.parameters);
  const { method, uri, body, count, cnonce } = attempt;
  const hashBytes = (data: string | Uint8Array): string =>
    createHash(hashOf(challenge) as string)
      .update(data)
      .digest('hex');
  const hash = (...parts: string[]): string => hashBytes(Buffer.from(parts.join(':'), 'latin1'));
  const [username, password] = [asBytes(credentials.username), asBytes(credentials.password)];
  const qop = qopOf(challenge);
  const nc = count.toString(16).padStart(8, '0');
  const isSession = SESSION.test(algorithm ?? '');
  const hidesName = userhash?.toLowerCase() === 'true';

  const account = hash(username, realm, password);
  const secret = isSession ? hash(account, nonce, cnonce) : account;
  const request = qop === 'auth-int' ? hash(method, uri, hashBytes(body)) : hash(method, uri);
  // A challenge without qop is one of RFC 2069, which has no count.
  const response = qop ? hash(secret, nonce, nc, cnonce, qop, request) : hash(secret, nonce, request);
  const fields = {
    username: quoted(hidesName ? hash(username, realm) : username),
    realm: quoted(realm),
    nonce: quoted(nonce),
    uri: quoted(uri),
    algorithm,
    response: quoted(response),
    ...(opaque !== undefined && { opaque: quoted(opaque) }),
    ...(qop && { qop, nc }),
    ...((qop || isSession) && { cnonce: quoted(cnonce) }),
    ...(hidesName && { userhash: 'true' }),
  };
  const written = Object.entries(fields).flatMap(([name, value]) => (value ? `${name}=${value}` : []));
  return `Digest ${written.join(', ')}`;
}

function hashOf({ parameters }: AuthChallenge): string | undefined {
  return HASHES.get((parameters.get('algorithm') || 'md5').replace(SESSION, '').toLowerCase());
}

/** Servers that offer both often implement only `auth`. */
export function qopOf({ parameters }: AuthChallenge): string | undefined {
  const offered = (parameters.get('qop') ?? '').toLowerCase().split(/[\s,]+/);
  return ['auth', 'auth-int'].find((qop) => offered.includes(qop));
}

function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
