import { X509Certificate } from 'node:crypto';
import { usageError } from '../../../codec/errors.js';
import type { SecurityPolicy } from '../../../plan/service.js';
import type { HttpMessage } from '../../../soap/http/message.js';
import type { Exchange } from '../../../soap/interceptor.js';
import { randomUuid } from '../../../soap/random.js';
import { outgoingTree, securityHeader } from '../../../soap/security/header.js';
import { DSIG, XENC } from '../../../soap/security/namespaces.js';
import { policyOf } from '../../../soap/security/policy.js';
import { senderOf } from '../../../soap/security/sender.js';
import { escapeLeniently } from '../../../xml/escape.js';
import { parseNode, type XmlNode } from '../../../xml/node.js';
import { checkCurrent } from '../certificates.js';
import { writeKeyInfo } from '../key-info.js';
import { exactText, inlineIncludes } from '../signed-nodes.js';
import { CIPHERS, encipher, randomKey } from './ciphers.js';
import { wrapKey } from './key-transport.js';
import type { X509EncryptionOptions } from './options.js';

const PREFIXES = `xmlns:xenc="${XENC}" xmlns:ds="${DSIG}"`;

/** Encrypts the content of the body with a new key, and puts that key, encrypted, in the Security header. */
export function encrypt(
  message: HttpMessage,
  exchange: Exchange,
  recipient: X509Certificate | 'signer',
  options: X509EncryptionOptions,
): string {
  if (exchange.attachments.sent.length > 0 && !options.unencrypted?.includes('attachments')) {
    throw usageError("encryption covers only binary fields; to send attachments, add 'attachments' to unencrypted");
  }
  const policy = policyOf(exchange);
  const { cipher = policy.cipher ?? 'aes256-gcm', keyTransport = 'rsa-oaep' } = options;
  const { keyReference = referenceIn(policy, exchange) } = options;
  const certificate = certificateOf(recipient, exchange);
  const { root, blocks, body } = outgoingTree(message);
  const id = randomUuid();
  const key = randomKey(cipher);

  // A part of MTOM that nothing refers to is not sent, so none leaves in clear text.
  inlineIncludes(body, exchange.writing.xop);
  const data = encipher(cipher, key, contentOf(body, root));
  const encryptedData =
    `<xenc:EncryptedData xmlns:xenc="${XENC}" Id="data-${id}" Type="${XENC}Content">` +
    `<xenc:EncryptionMethod Algorithm="${CIPHERS[cipher]}"/>${cipherData('')}</xenc:EncryptedData>`;
  body.children = [parseNode(encryptedData)];
  body.find('//CipherValue')?.children.push(data.toString('base64'));

  const { keyInfo, token } = writeKeyInfo(certificate, keyReference, `recipient-${id}`);
  const wrapped = wrapKey(key, certificate.publicKey, keyTransport);
  const encryptedKey = parseNode(
    `<xenc:EncryptedKey ${PREFIXES} Id="key-${id}">${wrapped.method}<ds:KeyInfo>${keyInfo}</ds:KeyInfo>` +
      cipherData(wrapped.bytes.toString('base64')) +
      `<xenc:ReferenceList><xenc:DataReference URI="#data-${id}"/></xenc:ReferenceList></xenc:EncryptedKey>`,
  );
  // A receiver works through the header in order, and must decrypt before it verifies.
  const { children } = securityHeader(blocks) as XmlNode;
  const signature = children.findIndex((child) => typeof child !== 'string' && child.namespace === DSIG);
  children.splice(signature < 0 ? children.length : signature, 0, ...(token ? [token] : []), encryptedKey);
  return `<?xml version="1.0" encoding="UTF-8"?>${exactText(root)}`;
}

/** A reply is encrypted for the certificate that the policy has the caller sign with. */
function referenceIn(policy: SecurityPolicy, { side }: Exchange): X509EncryptionOptions['keyReference'] {
  const reference = (side === 'client' ? policy.recipientReference : policy.keyReference) ?? 'issuerSerial';
  return reference === 'keyIdentifier' ? 'subjectKeyIdentifier' : reference;
}

function certificateOf(recipient: X509Certificate | 'signer', exchange: Exchange): X509Certificate {
  if (recipient === 'signer') {
    const { signer } = senderOf(exchange);
    if (exchange.side === 'service' && signer instanceof X509Certificate) return signer;
    throw usageError("the recipient 'signer' is for a service; a stub needs the service's certificate");
  }
  try {
    checkCurrent(recipient);
  } catch (error) {
    // A SecurityError would say that the message was sent.
    throw usageError(`the message cannot be encrypted: ${(error as Error).message}`);
  }
  return recipient;
}

/** Each element declares the prefixes around it again, as some receivers parse the decrypted text by itself. */
function contentOf(body: XmlNode, root: XmlNode): string {
  const texts = body.children.map((child) => {
    if (typeof child === 'string') return escapeLeniently(child);
    child.namespaces = new Map([...root.namespaces, ...body.namespaces, ...child.namespaces]);
    return exactText(child);
  });
  return texts.join('');
}

function cipherData(base64: string): string {
  return `<xenc:CipherData><xenc:CipherValue>${base64}</xenc:CipherValue></xenc:CipherData>`;
}
