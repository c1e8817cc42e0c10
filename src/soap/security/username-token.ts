import { usageError } from '../../codec/errors.js';
import { encodeBase64 } from '../../codec/values/lexical/binary.js';
import { escapeText } from '../../xml/escape.js';
import type { XmlNode } from '../../xml/node.js';
import { bodyText, type HttpResponse } from '../http/message.js';
import { randomBytes } from '../random.js';
import { SecurityError } from './error.js';
import { bytesOf, onlyChild } from './header.js';
import { BASE64, WSS, WSSE, WSU } from './namespaces.js';
import type { UsernameToken, Users } from './options.js';
import { checkFresh, type Freshness } from './timestamp.js';

const TEXT = `${WSS}-username-token-profile-1.0#PasswordText`;
const DIGEST = `${WSS}-username-token-profile-1.0#PasswordDigest`;
const ECHOED_PASSWORD = /(#PasswordText(?:["']|&quot;)(?:>|&gt;))[^<]*?(?=<|&lt;\/|\]\]>|$)/g;

/** What must not be seen again before it expires. */
export interface Nonce {
  readonly key: string;
  readonly expires: Date;
}

export async function writeToken({ username, password, type, nonce = true }: UsernameToken): Promise<string> {
  const [name, secret] = [escaped(username, 'username'), escaped(password, 'password')];
  const random = randomBytes(16);
  const created = new Date().toISOString();
  const isDigest = type === 'digest';
  const proof = isDigest ? await hash('SHA-1', random, created + password) : secret;
  const unique = `<wsse:Nonce EncodingType="${BASE64}">${encodeBase64(random)}</wsse:Nonce><wsu:Created>${created}</wsu:Created>`;
  return (
    `<wsse:UsernameToken><wsse:Username>${name}</wsse:Username>` +
    `<wsse:Password Type="${isDigest ? DIGEST : TEXT}">${proof}</wsse:Password>` +
    `${isDigest || nonce ? unique : ''}</wsse:UsernameToken>`
  );
}

/** The value may be a secret, so no error quotes it. */
function escaped(value: unknown, name: string): string {
  if (typeof value !== 'string') throw usageError(`the ${name} of the token must be a string`);
  const text = escapeText(value);
  if (text === undefined) throw usageError(`the ${name} of the token has a character that XML cannot carry`);
  return text;
}

/** Some services quote the request in a fault, which is then thrown and logged. */
export function withoutEchoedPassword(response: HttpResponse): HttpResponse {
  const { body } = response;
  if (!(typeof body === 'string' ? body : new TextDecoder().decode(body)).includes('#PasswordText')) return response;
  return { ...response, body: bodyText(response).replace(ECHOED_PASSWORD, '$1***') };
}

/** Throws unless the token is fresh and has the user's password. */
export async function checkToken(
  token: XmlNode | undefined,
  users: Users,
  freshness: Freshness,
): Promise<{ username: string; nonce: Nonce | undefined }> {
  if (!token) throw new SecurityError('InvalidSecurity', 'the request lacks a UsernameToken');
  const [name, password, nonce] = ['Username', 'Password', 'Nonce'].map((child) => onlyChild(token, WSSE, child));
  if (!name || !password) {
    throw new SecurityError('InvalidSecurityToken', 'a UsernameToken needs <Username> and <Password>');
  }
  const type = password.attribute('Type')?.trim() ?? TEXT;
  const takesDigest = 'passwordOf' in users;
  if (type !== TEXT && !(type === DIGEST && takesDigest)) {
    const reason = `the password's Type must be ${TEXT}${takesDigest ? ` or ${DIGEST}` : ''}`;
    throw new SecurityError('UnsupportedSecurityToken', reason);
  }
  const created = onlyChild(token, WSU, 'Created');
  const random = nonce ? bytesOf(nonce) : new Uint8Array();
  if (type === DIGEST && (random.length === 0 || !created)) {
    throw new SecurityError('InvalidSecurityToken', 'a password digest needs <Nonce> and <Created>');
  }
  const expires = created ? checkFresh(token, freshness) : new Date(Date.now() + freshness.maxAge);

  const username = name.text;
  let accepted: boolean;
  if (takesDigest) {
    const known = await users.passwordOf(username);
    const isKnown = typeof known === 'string';
    const secret = isKnown ? known : '';
    const [expected, given] =
      type === DIGEST
        ? [await hash('SHA-1', random, created?.text.trim() + secret), password.text.trim()]
        : [secret, password.text];
    accepted = (await isSameSecret(expected, given)) && isKnown;
  } else accepted = (await users.accepts(username, password.text)) === true;
  if (!accepted) throw new SecurityError('FailedAuthentication', 'the username or the password is wrong');
  // The key leaves out the user, whose name the digest does not cover, and who may go by several spellings.
  return { username, nonce: nonce && { key: `nonce:${await hash('SHA-256', random, '')}`, expires } };
}

/** Compares hashes with a new salt, so the time that it takes tells nothing. */
async function isSameSecret(expected: string, given: string): Promise<boolean> {
  const salt = randomBytes(16);
  return (await hash('SHA-256', salt, expected)) === (await hash('SHA-256', salt, given));
}

async function hash(algorithm: string, start: Uint8Array, text: string): Promise<string> {
  const end = new TextEncoder().encode(text);
  const bytes = new Uint8Array(start.length + end.length);
  bytes.set(start);
  bytes.set(end, start.length);
  return encodeBase64(new Uint8Array(await crypto.subtle.digest(algorithm, bytes)));
}
