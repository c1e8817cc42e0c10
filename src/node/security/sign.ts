import { usageError } from '../../codec/errors.js';
import type { HttpMessage, HttpRequest } from '../../soap/http/message.js';
import type { Exchange } from '../../soap/interceptor.js';
import { randomUuid } from '../../soap/random.js';
import { outgoingTree, securityHeader } from '../../soap/security/header.js';
import { WSU_ID } from '../../soap/security/namespaces.js';
import { signedPartsOf } from '../../soap/security/policy.js';
import { parseNode, type XmlNode } from '../../xml/node.js';
import { ALGORITHMS, EXCLUSIVE, signedXml } from './algorithms.js';
import type { Identity } from './identity.js';
import { writeKeyInfo } from './key-info.js';
import type { X509Options } from './options.js';
import { Outline } from './outline.js';
import { exactText, inlineIncludes, prefixesInValues } from './signed-nodes.js';
import { allowsUnsigned, signsBody } from './signed-parts.js';

/**
 * Signs the chosen parts, or else the body, the header blocks, and the Timestamp and UsernameToken in the Security
 * header.
 */
export async function sign(
  message: HttpMessage | HttpRequest,
  exchange: Exchange,
  identity: Identity,
  given: X509Options,
): Promise<string> {
  const byPolicy = 'url' in message ? signedPartsOf(exchange, message.url) : undefined;
  const options = { ...given, signedParts: given.signedParts ?? byPolicy };
  const { hash = 'sha256', keyReference } = options;
  if (exchange.attachments.sent.length > 0 && !allowsUnsigned(options, 'attachments')) {
    throw usageError("a signature covers only binary fields; to send attachments, add 'attachments' to unsigned");
  }
  const { root, header, blocks, body } = outgoingTree(message);
  const security = securityHeader(blocks) as XmlNode;
  const { keyInfo, token } = writeKeyInfo(identity.certificate, keyReference, newId());
  const parts = [
    ...security.elements.filter(({ localName }) => localName === 'Timestamp' || localName === 'UsernameToken'),
    ...(token && keyReference === 'signedToken' ? [token] : []),
    // Intermediaries take out the blocks that are meant for them.
    ...blocks.filter((block) => block !== security),
  ].filter((part) => (part === token && options.signedParts) || !allowsUnsigned(options, part));
  if (signsBody(options)) parts.push(body);
  else if (!parts.some(({ localName }) => localName === 'Timestamp')) {
    throw usageError("a signature must cover the body or a Timestamp; add 'body' to signedParts, or send a Timestamp");
  }
  if (token) security.children.push(token);

  for (const part of parts) {
    if (part.attribute(WSU_ID) === undefined) part.attributes.push({ ...WSU_ID, prefix: 'wsu', value: newId() });
  }

  // What is signed is what the receiver will parse, with the parts of MTOM put back.
  const copy = outgoingTree({ headers: {}, body: exactText(root) });
  inlineIncludes(copy.root, exchange.writing.xop);
  const outline = new Outline(copy.root, copy.header, securityHeader(copy.blocks) as XmlNode);
  const signed = signedXml(outline, [hash], identity);
  signed.signatureAlgorithm = ALGORITHMS[hash][identity.type];
  signed.getKeyInfoContent = () => keyInfo;
  for (const part of parts) {
    signed.addReference({
      xpath: pathOf(part, root, header, security),
      transforms: [EXCLUSIVE],
      digestAlgorithm: ALGORITHMS[hash].digest,
      inclusiveNamespacesPrefixList: prefixesInValues(part),
    });
  }
  await signed.computeSignatureAsync(outline.xml, { prefix: 'ds' });
  security.children.push(parseNode(signed.getSignatureXml()));
  return `<?xml version="1.0" encoding="UTF-8"?>${exactText(root)}`;
}

function newId(): string {
  return `id-${randomUuid()}`;
}

/** An XPath by position, as the user's own ids need not be unique. */
function pathOf(part: XmlNode, root: XmlNode, header: XmlNode | undefined, security: XmlNode): string {
  const parent = [root, header, security].find((node) => node?.children.includes(part));
  return parent ? `${pathOf(parent, root, header, security)}/*[${parent.elements.indexOf(part) + 1}]` : '/*';
}
