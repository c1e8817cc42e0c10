import { usageError } from '../../codec/errors.js';
import { decodeBase64, isBase64 } from '../../codec/values/lexical/binary.js';
import { parseNode, type XmlNode } from '../../xml/node.js';
import { withHeaderBlocks } from '../envelope/add-header-blocks.js';
import { childrenNamed, type EnvelopeTree, envelopeTree, headerBlocksOf, OUTGOING } from '../envelope/tree.js';
import { mandatoryAttribute } from '../envelope/write.js';
import type { HttpMessage } from '../http/message.js';
import type { Exchange } from '../interceptor.js';
import { SecurityError } from './error.js';
import { WSSE, WSU } from './namespaces.js';

/** The one Security header that is meant for this receiver. */
export function findSecurityHeader(blocks: readonly XmlNode[]): XmlNode | undefined {
  const [header, another] = blocks.filter(({ namespace, localName }) => localName === 'Security' && namespace === WSSE);
  if (another) throw new SecurityError('InvalidSecurity', 'the message has two Security headers for one receiver');
  return header;
}

/** The Security header of a message in clear text. Throws if the message is still encrypted. */
export function securityHeader(blocks: readonly XmlNode[]): XmlNode | undefined {
  const header = findSecurityHeader(blocks);
  if (header?.elements.some(({ localName }) => /^(EncryptedKey|EncryptedData|ReferenceList)$/.test(localName))) {
    throw new SecurityError(
      'UnsupportedAlgorithm',
      'the message is encrypted; to read it, give security() encryption: x509Encryption({ key, certificate })',
    );
  }
  return header;
}

/** Throws if there are two such children, since the one that is checked might not be the one that is used. */
export function onlyChild(parent: XmlNode | undefined, namespace: string, localName: string): XmlNode | undefined {
  const [child, another] = childrenNamed(parent, namespace, localName);
  if (another) throw new SecurityError('InvalidSecurity', `<${parent?.localName}> has more than one <${localName}>`);
  return child;
}

export function bytesOf({ text, localName }: XmlNode): Uint8Array {
  const digits = text.replace(/\s+/g, '');
  if (!isBase64(digits)) throw new SecurityError('InvalidSecurityToken', `<${localName}> is not base64`);
  return decodeBase64(digits);
}

/** The whole of a message that is to be sent. */
export function outgoingTree(message: HttpMessage): EnvelopeTree {
  const tree = envelopeTree(message, 'whole', OUTGOING);
  if (typeof tree === 'string') throw usageError(`this message cannot be secured: ${tree}`);
  return tree;
}

/** Adds a Security header, or adds to the one that the user gave, as a receiver takes only one. */
export function withSecurityHeader<Message extends HttpMessage>(
  message: Message,
  content: string,
  exchange: Exchange,
  mustUnderstand: boolean,
): Message {
  const mandatory = mustUnderstand ? mandatoryAttribute(exchange) : '';
  const header = `<wsse:Security xmlns:wsse="${WSSE}" xmlns:wsu="${WSU}"${mandatory}>${content}</wsse:Security>`;
  if (!securityHeader(headerBlocksOf(message, OUTGOING))) return withHeaderBlocks(message, header);
  const { root, blocks } = outgoingTree(message);
  const own = securityHeader(blocks) as XmlNode;
  own.children.unshift(...parseNode(header).children);
  const flag = { namespace: root.namespace, localName: 'mustUnderstand' };
  if (mustUnderstand && own.attribute(flag) === undefined)
    own.attributes.push({ ...flag, prefix: root.prefix, value: '1' });
  return { ...message, body: root.toString() };
}
