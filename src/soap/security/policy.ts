import { BindingError, createIssue, listOf } from '../../codec/errors.js';
import { printOnce } from '../../codec/warnings.js';
import type { SecurityPolicy, SignedPart } from '../../plan/service.js';
import type { Exchange, Interceptor } from '../interceptor.js';
import type { SecurityOptions } from './options.js';

/** In an exchange's state: the options of its `security` interceptor. */
export const SECURITY_OPTIONS = Symbol('security options');

/** What a stub or a service does where its options fall short of the contract's security policy. */
export type PolicyHandling = 'warn' | 'refuse' | 'elsewhere';

type Side = Exchange['side'];

/** One demand of a policy. */
interface Requirement {
  readonly what: string;
  /** The option of `security` that meets it, if that is where it is met. */
  readonly option?: string;
  /** Undefined where only the user can know. */
  readonly isMet?: (options: SecurityOptions, url: string | undefined) => boolean;
}

const LOGINS = {
  certificate: 'a client certificate (the option tls of nodeTransport)',
  basic: 'HTTP Basic authentication (the option basic of nodeTransport)',
  digest: 'HTTP Digest authentication (the option digest of nodeTransport)',
  ntlm: 'Windows authentication (the option ntlm of nodeTransport)',
};

function requirementsOf(policy: SecurityPolicy, side: Side): Requirement[] {
  const { https, login, token, timestamp, signature, unsupported = [] } = policy;
  const isClient = side === 'client';

  const requirements: (Requirement | undefined)[] = [
    // A service may stand behind a proxy that ends TLS.
    https && { what: 'HTTPS', isMet: (_, url) => url?.startsWith('https:') !== false },
    login && { what: LOGINS[login] },
    tokenRequirement(policy, side),
    signatureRequirement(policy, side),
    encryptionRequirement(policy, side),
    timestamp && {
      what: 'a Timestamp',
      ...(!signature && !(isClient && token) && { option: 'timestamp: true' }),
      isMet: (options) =>
        options.timestamp ?? (options.signatures !== undefined || (isClient && options.token !== undefined)),
    },
    ...unsupported.map((name) => ({ what: `${name}, which xmlbind lacks`, isMet: () => false })),
  ];
  return requirements.filter((one) => one !== undefined);
}

function tokenRequirement({ token }: SecurityPolicy, side: Side): Requirement | undefined {
  if (!token) return undefined;
  const what = `a UsernameToken${token === 'digest' ? ' with a digest' : ''}`;
  if (side === 'service') return { what, option: 'users: { passwordOf }', isMet: ({ users }) => users !== undefined };
  return {
    what,
    option: 'token: { username, password }',
    isMet: ({ token: given }) =>
      typeof given === 'function' || (given !== undefined && (given.type ?? token) === token),
  };
}

function signatureRequirement({ signature, signedParts, hash }: SecurityPolicy, side: Side): Requirement | undefined {
  if (!signature) return undefined;
  const signs = side === 'client' || signature === 'both';
  const verifies = side === 'service' || signature === 'both';
  // A stub takes the signed parts from the policy. A service requires the body until it is told otherwise.
  const listed = signedParts?.map((part) => `'${part}'`).join(', ');
  let trust = 'trust';
  if (listed && side === 'client') trust = 'trust: false';
  else if (listed) trust = `trust, signedParts: [${listed}]${hash === 'sha1' ? ', acceptSha1: true' : ''}`;
  return {
    what: signature === 'both' ? 'signed requests and replies' : 'a signed request',
    option: `signatures: x509({ ${signs ? 'key, certificate, ' : ''}${trust} })`,
    isMet: ({ signatures }) => Boolean((!signs || signatures?.sign) && (!verifies || signatures?.verify)),
  };
}

const ENCRYPTED = {
  request: 'an encrypted request',
  reply: 'an encrypted reply',
  both: 'an encrypted body both ways',
};

function encryptionRequirement(
  { encryption: messages, keyTransport }: SecurityPolicy,
  side: Side,
): Requirement | undefined {
  if (!messages) return undefined;
  const what = `${ENCRYPTED[messages]}${keyTransport ? ' with RSA PKCS#1 v1.5' : ''}`;
  if (keyTransport && side === 'service') return { what: `${what}, which only a stub has`, isMet: () => false };
  const [sent, received] = side === 'client' ? ['request', 'reply'] : ['reply', 'request'];
  const [encrypts, decrypts] = [messages !== received, messages !== sent];
  const recipient = `recipient${encrypts ? '' : ': false'}${keyTransport ? `, keyTransport: '${keyTransport}'` : ''}`;
  return {
    what,
    option: `encryption: x509Encryption({ ${decrypts ? 'key, certificate, ' : ''}${recipient} })`,
    isMet: ({ encryption }) =>
      Boolean(
        (!encrypts || encryption?.encrypt) &&
          (!decrypts || encryption?.decrypts) &&
          (!keyTransport || encryption?.usesRsa15),
      ),
  };
}

function describeRequirements(needs: readonly Requirement[]): string {
  const options = needs.flatMap(({ option }) => option ?? []).join(', ');
  const demands = listOf(
    needs.map(({ what }) => what),
    'and',
  );
  return options ? `${demands}; pass interceptors: [security({ ${options} })]` : demands;
}

/** Says what a policy demands, and with which options that is met. Undefined where it can be met with nothing. */
export function describePolicy(alternatives: readonly SecurityPolicy[], side: Side = 'client'): string | undefined {
  const all = alternatives.map((policy) => describeRequirements(requirementsOf(policy, side)));
  return all.includes('') || all.length === 0 ? undefined : all.join('; or else ');
}

function unmetIn(policy: SecurityPolicy, { side, state }: Exchange, url?: string): Requirement[] {
  const options = (state.get(SECURITY_OPTIONS) ?? {}) as SecurityOptions;
  return requirementsOf(policy, side).filter(({ isMet }) => isMet?.(options, url) === false);
}

/** The alternative of the operation's policy that the options come nearest to. Of those, the one that asks for most. */
export function policyOf(exchange: Exchange, url?: string): SecurityPolicy {
  const { policies = {}, policy = [] } = exchange.port;
  const { operation = '' } = exchange;
  const alternatives = Object.hasOwn(policies, operation) ? (policies[operation] ?? []) : policy;
  const unmet = (one: SecurityPolicy): number => unmetIn(one, exchange, url).length;
  return alternatives.toSorted((a, b) => unmet(a) - unmet(b) || Object.keys(b).length - Object.keys(a).length)[0] ?? {};
}

/** What the policy has a stub sign, if the rest of it is met: without HTTPS, nothing else would protect the body. */
export function signedPartsOf(exchange: Exchange, url: string): readonly SignedPart[] | undefined {
  const policy = policyOf(exchange, url);
  return unmetIn(policy, exchange, url).length === 0 ? policy.signedParts : undefined;
}

/** For generated code: holds the options of a stub or a service to its port's policy. */
export function policyCheck(): Interceptor {
  const told = new Set<string>();

  function check(exchange: Exchange, url?: string): void {
    const { securityPolicy = 'warn', service, reading } = exchange;
    const unmet = securityPolicy === 'elsewhere' ? [] : unmetIn(policyOf(exchange, url), exchange, url);
    if (unmet.length === 0) return;
    const reason = `the contract's security policy demands ${describeRequirements(unmet)}; if that is handled elsewhere, pass securityPolicy: 'elsewhere'`;
    const issue = createIssue('unmet-policy', reason, { className: service.name }, { path: '' });
    if (securityPolicy !== 'warn') throw new BindingError(issue);
    if (!told.has(reason)) (reading.onWarning ?? printOnce)(issue);
    told.add(reason);
  }

  return {
    streams: true,
    admit: (exchange) => check(exchange),
    intercept(request, next, exchange) {
      if (exchange.side === 'client') check(exchange, request.url);
      return next(request);
    },
  };
}
