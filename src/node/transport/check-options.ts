import { type ConnectionOptions, createSecureContext } from 'node:tls';
import { listOf, messageOf } from '../../codec/errors.js';
import { checkOptions, type OptionNames } from '../../soap/known-options.js';
import type { Credentials, NodeTransportOptions, NtlmCredentials, RetryOptions } from './options.js';
import { parseProxy } from './proxy.js';

const OPTIONS: OptionNames<NodeTransportOptions> = {
  basic: true,
  bearer: true,
  digest: true,
  ntlm: true,
  cookies: true,
  tls: true,
  proxy: true,
  keepAlive: true,
  connections: true,
  gzip: true,
  retry: true,
};
const BASIC: OptionNames<Credentials> = { username: true, password: true };
const NTLM: OptionNames<NtlmCredentials> = { ...BASIC, domain: true, workstation: true };
const RETRY: OptionNames<RetryOptions> = { times: true, delay: true, on: true };

/** Finds at once what would otherwise fail the first call, or be ignored. No message quotes a value. */
export function checkTransportOptions(options: NodeTransportOptions): void {
  checkOptions(options, OPTIONS, 'nodeTransport');
  const { basic, bearer, digest, ntlm, tls, proxy, connections, retry } = options;
  const schemes = (['basic', 'bearer', 'digest', 'ntlm'] as const).filter((scheme) => options[scheme] !== undefined);
  demand(schemes.length < 2, `${listOf(schemes, 'and')} exclude each other`);
  if (basic !== undefined) checkCredentials(basic, BASIC, 'basic');
  if (digest !== undefined) checkCredentials(digest, BASIC, 'digest');
  if (ntlm !== undefined) checkCredentials(ntlm, NTLM, 'ntlm');
  demand(!basic?.username.includes(':'), 'basic.username cannot hold a colon');
  demand(!/\p{Cc}/u.test(digest?.username ?? ''), 'digest.username cannot hold a control character');
  demand(!ntlm || options.keepAlive !== false, 'ntlm authenticates a connection, so it needs keepAlive');
  const hasToken = typeof bearer === 'function' || (typeof bearer === 'string' && bearer !== '');
  demand(bearer === undefined || hasToken, 'bearer must be a token or a function that gives one');
  demand(connections === undefined || isCount(connections, 1), 'connections must be a whole number above 0');
  if (proxy) parseProxy(proxy, 'the proxy of nodeTransport');
  if (tls) checkTls(tls);
  if (retry !== undefined) checkRetry(retry);
}

function checkCredentials(credentials: Credentials, known: object, scheme: string): void {
  checkOptions(credentials, known, `nodeTransport's ${scheme}`);
  for (const key of ['username', 'password'] as const) {
    demand(typeof credentials[key] === 'string', `${scheme}.${key} must be a string`);
  }
}

function checkRetry(retry: RetryOptions): void {
  checkOptions(retry, RETRY, "nodeTransport's retry");
  const { times, delay = 0, on = [] } = retry;
  demand(isCount(times, 0), 'retry.times must be a whole number');
  demand(delay >= 0, 'retry.delay must be a number of milliseconds');
  const isKnown = (cause: unknown): boolean => cause === 'connect' || cause === 'network' || isCount(cause, 300);
  demand(Array.isArray(on) && on.every(isKnown), "retry.on must list statuses from 300, 'connect' or 'network'");
}

function checkTls(tls: ConnectionOptions): void {
  for (const key of ['ca', 'cert'] as const) {
    // Node skips a `ca` that it cannot read, and then trusts nobody.
    const isPem = [tls[key] ?? []].flat().every((pem) => Buffer.from(pem as string).includes('-----BEGIN '));
    demand(isPem, `tls.${key} must be the content of a PEM file, not its path`);
  }
  demand(!tls.cert === !tls.key, 'tls.cert and tls.key go together');
  try {
    createSecureContext(tls);
  } catch (error) {
    const reason = messageOf(error).replace(/\. Received .*/s, '');
    demand(false, `the certificate or its key cannot be used (${reason})${adviceFor(reason)}`);
  }
}

function adviceFor(reason: string): string {
  if (/decrypt|mac verify|password|interrupted/i.test(reason)) return '; check the passphrase';
  return /PKCS12/i.test(reason) ? '; if it has old ciphers, convert it with openssl pkcs12 -legacy' : '';
}

function isCount(value: unknown, least: number): boolean {
  return Number.isSafeInteger(value) && (value as number) >= least;
}

function demand(holds: boolean, otherwise: string): void {
  if (!holds) throw new TypeError(`nodeTransport: ${otherwise}`);
}
