import type { KeyObject } from 'node:crypto';
import { createIssue } from '../../../codec/errors.js';
import { childrenNamed, type EnvelopeTree, envelopeTree } from '../../../soap/envelope/tree.js';
import type { HttpMessage } from '../../../soap/http/message.js';
import type { Exchange } from '../../../soap/interceptor.js';
import { randomUuid } from '../../../soap/random.js';
import { SecurityError } from '../../../soap/security/error.js';
import type { Opened, Signatures } from '../../../soap/security/options.js';
import { policyOf } from '../../../soap/security/policy.js';
import { XmlNode } from '../../../xml/node.js';
import { exactText, inlineIncludes } from '../signed-nodes.js';
import { decipher, isCbc, randomKey } from './ciphers.js';
import { type EncryptedBody, takeEncryptedBody } from './encrypted-body.js';
import { unwrapKey } from './key-transport.js';
import type { X509EncryptionOptions } from './options.js';

/**
 * Decrypts the body, and then verifies. A sender who can tell a bad key from bad padding, bad XML or a bad signature
 * can decrypt a recorded message by changing it and trying again. So a service has one fault for them all.
 */
export async function decryptAndVerify(
  message: HttpMessage,
  exchange: Exchange,
  verify: Signatures['verify'],
  key: KeyObject,
  options: X509EncryptionOptions,
): Promise<Opened> {
  const { reading, side } = exchange;
  const tree = envelopeTree(message, 'whole', reading);
  if (typeof tree === 'string') {
    throw new SecurityError('InvalidSecurity', `the message cannot be read as a SOAP envelope: ${tree}`);
  }
  // With MTOM, the cipher text is a part of its own.
  inlineIncludes(tree.root, reading.xop);
  const encrypted = takeEncryptedBody(tree);
  if (!encrypted) {
    checkMayBeClear(tree, exchange, options);
    return { verified: await verify?.(message, exchange) };
  }
  checkStrength(encrypted, exchange, options);
  try {
    const envelope = decrypt(tree, encrypted, key, exchange);
    return { envelope, verified: await verify?.({ headers: message.headers, body: envelope }, exchange) };
  } catch (error) {
    if (side === 'client') throw error;
    const reason = `an encrypted request was refused: ${error instanceof Error ? error.message : error}`;
    reading.onWarning?.(createIssue('undecrypted-request', reason, undefined, { path: '' }));
    throw new SecurityError('FailedCheck', 'the request cannot be decrypted, or its signature is not accepted');
  }
}

/** A service cannot encrypt the fault for a request that it could not read. */
function checkMayBeClear({ body, version }: EnvelopeTree, { side }: Exchange, options: X509EncryptionOptions): void {
  const isFault = body.elements.length === 1 && childrenNamed(body, version.namespace, 'Fault').length === 1;
  if (options.unencrypted?.includes('body') || (side === 'client' && isFault)) return;
  const what = side === 'client' ? 'reply' : 'request';
  throw new SecurityError('InvalidSecurity', `the ${what} is not encrypted; to accept that, add 'body' to unencrypted`);
}

/** Whoever takes a weak algorithm can be made to use it on the key or the text of any other message. */
function checkStrength(
  { cipher, wrappedKey }: EncryptedBody,
  exchange: Exchange,
  options: X509EncryptionOptions,
): void {
  if (!wrappedKey.oaep && options.keyTransport !== 'rsa-1_5') {
    const advice = exchange.side === 'client' ? "to accept that, set keyTransport: 'rsa-1_5'" : 'use RSA-OAEP';
    throw new SecurityError('UnsupportedAlgorithm', `the message has its key encrypted by RSA PKCS#1 v1.5; ${advice}`);
  }
  if (isCbc(cipher) && !acceptsCbc(exchange, options)) {
    throw new SecurityError(
      'UnsupportedAlgorithm',
      'the message is encrypted with AES-CBC; to accept that, set acceptCbc',
    );
  }
}

/** A service does not know the operation yet, so it goes by all the policies of its port. */
function acceptsCbc(exchange: Exchange, { acceptCbc, cipher }: X509EncryptionOptions): boolean {
  if (acceptCbc !== undefined || cipher) return acceptCbc ?? isCbc(cipher);
  const operations = exchange.side === 'client' ? [exchange.operation] : Object.keys(exchange.service.operations);
  return operations.some((operation) => isCbc(policyOf({ ...exchange, operation }).cipher));
}

function decrypt(tree: EnvelopeTree, encrypted: EncryptedBody, key: KeyObject, { reading }: Exchange): string {
  const { cipher, wrappedKey, data } = encrypted;
  const text = decipher(cipher, unwrapKey(wrappedKey, key, randomKey(cipher)), data);
  if (text === undefined) throw undecryptable('it is encrypted for another certificate, or has been changed');
  // The text is read where it stood, with the prefixes that are declared there, and within the same limits.
  const mark = randomUuid();
  const [start, end] = exactText(withOnly(tree.root, withOnly(tree.body, mark))).split(mark);
  const read = envelopeTree({ headers: {}, body: start + text.replace(/^<\?xml\s[^>]*>/, '') + end }, 'whole', reading);
  if (typeof read === 'string') throw undecryptable(`its content cannot be read: ${read}`);
  if (read.root.children.length > 1) throw undecryptable('its content closes the Body');
  tree.body.children = read.body.children;
  return exactText(tree.root);
}

function withOnly(parent: XmlNode, child: XmlNode | string): XmlNode {
  const { prefix, namespaces } = parent;
  return Object.assign(new XmlNode(parent, [child]), { prefix, namespaces });
}

function undecryptable(reason: string): SecurityError {
  return new SecurityError('FailedCheck', `the body cannot be decrypted: ${reason}`);
}
