import type { Exchange } from '../../soap/interceptor.js';
import { checkOptions, type OptionNames } from '../../soap/known-options.js';
import type { Signatures } from '../../soap/security/options.js';
import { policyOf } from '../../soap/security/policy.js';
import { subjectKeyIdentifier, Trust } from './certificates.js';
import { loadIdentity } from './identity.js';
import type { X509Options } from './options.js';
import { checkSignedParts } from './signed-parts.js';

const OPTIONS: OptionNames<X509Options> = {
  key: true,
  passphrase: true,
  certificate: true,
  trust: true,
  hash: true,
  acceptSha1: true,
  keyReference: true,
  signedParts: true,
  unsigned: true,
  maxReferences: true,
};

/**
 * X.509 signatures, for the option `signatures` of `security`. With `key` and `certificate` it signs what is sent, and
 * with `trust` it refuses what arrives without a good signature.
 */
export function x509(given: X509Options): Signatures {
  checkOptions(given, OPTIONS, 'x509');
  const options = { ...given };
  // A trust that is undefined by accident, such as a missing setting, must not switch verifying off.
  if (options.trust === undefined) {
    throw new TypeError('x509() needs trust: the certificates that may sign what arrives, or false to verify nothing');
  }
  checkSignedParts(options);
  const identity = options.key === undefined && options.certificate === undefined ? undefined : loadIdentity(options);
  // A certificate that lacks it is refused now, and not by the first message.
  if (identity && options.keyReference === 'subjectKeyIdentifier') subjectKeyIdentifier(identity.certificate);
  const trust = options.trust === false ? undefined : new Trust(options.trust);
  if (!identity && !trust) throw new TypeError('x509() needs a key and a certificate, or something to trust');
  // xml-crypto is loaded by the first message, so that importing xmlbind/node stays quick.
  return {
    sign:
      identity &&
      (async (message, exchange) =>
        (await import('./sign.js')).sign(message, exchange, identity, completed(options, exchange))),
    verify:
      trust &&
      (async (message, exchange) =>
        (await import('./verify.js')).verify(message, exchange, trust, completed(options, exchange))),
  };
}

/** A stub takes from the contract's policy what its options leave open. A service accepts the hash that it names. */
function completed(options: X509Options, exchange: Exchange): X509Options {
  const { hash, keyReference } = policyOf(exchange);
  if (exchange.side === 'service')
    return { ...options, acceptSha1: options.acceptSha1 ?? (hash === 'sha1' || undefined) };
  return { ...options, hash: options.hash ?? hash, keyReference: options.keyReference ?? keyReference };
}
