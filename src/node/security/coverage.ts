import { createIssue } from '../../codec/errors.js';
import { printOnce } from '../../codec/warnings.js';
import { isMandatory } from '../../soap/envelope/header-blocks.js';
import type { EnvelopeTree } from '../../soap/envelope/tree.js';
import type { Exchange } from '../../soap/interceptor.js';
import { SecurityError } from '../../soap/security/error.js';
import { onlyChild } from '../../soap/security/header.js';
import { DSIG, UNSIGNED_BLOCKS, WSS, WSU } from '../../soap/security/namespaces.js';
import { ANY_SHAPE } from '../../xml/limits.js';
import { clark } from '../../xml/names.js';
import { descendants, parseNode, type XmlNode } from '../../xml/node.js';
import type { X509Options } from './options.js';
import { isSameElement } from './signed-nodes.js';
import { allowsUnsigned, signsBody } from './signed-parts.js';

/** What belongs in a Security header. Any other signed element would only be hidden there. */
const TOKENS = /^(http:\/\/docs\.oasis-open\.org\/wss\/|urn:oasis:names:tc:SAML:)/;

/**
 * The elements of the envelope that are signed. A good signature only proves that they are somewhere in the message,
 * so each must also stand where it takes effect.
 * @param references The canonical XML of all that the signature covers.
 */
export function signedElements(
  tree: EnvelopeTree,
  security: XmlNode,
  references: readonly string[],
  options: X509Options,
): Set<XmlNode> {
  const keyInfo = onlyChild(onlyChild(security, DSIG, 'Signature'), DSIG, 'KeyInfo');
  const places = [
    tree.body,
    ...(tree.header?.elements ?? []).filter(({ namespace }) => !namespace.startsWith(WSS)),
    ...security.elements.filter(({ namespace }) => TOKENS.test(namespace)),
    ...(keyInfo ? [keyInfo] : []),
  ];
  const signed = new Set<XmlNode>();
  const others: XmlNode[] = [];
  for (const content of references.map((xml) => parseNode(xml, ANY_SHAPE))) {
    const place = places.find((node) => isSameElement(node, content));
    if (place) signed.add(place);
    else others.push(content);
  }
  const timestamp = onlyChild(security, WSU, 'Timestamp');
  if (!signed.has(tree.body) && (signsBody(options) || !timestamp)) {
    const advice = signsBody(options)
      ? "; to accept that over TLS, set signedParts without 'body'"
      : ', nor a Timestamp';
    throw new SecurityError('FailedCheck', `the signature does not cover the envelope's Body${advice}`);
  }
  if (timestamp && !signed.has(timestamp) && !allowsUnsigned(options, timestamp)) {
    throw new SecurityError('FailedCheck', 'the signature does not cover the Timestamp');
  }
  const inner = [...signed].flatMap((node) => (node === tree.body ? [] : descendants(node)));
  const moved = others.find((content) => !inner.some((node) => isSameElement(node, content)));
  if (moved) throw new SecurityError('FailedCheck', `the signed element ${clark(moved)} has been moved from its place`);
  return signed;
}

/** Takes out the header blocks and attachments that are not signed, with a warning. Says whether a block went. */
export function dropUnsigned(
  { header, version }: EnvelopeTree,
  kept: ReadonlySet<XmlNode>,
  { reading, attachments, state }: Exchange,
  options: X509Options,
): boolean {
  const report = (what: string, name: string, isFatal: boolean): void => {
    const advice = `to accept that, add '${name}' to unsigned`;
    if (isFatal || reading.mode === 'strict')
      throw new SecurityError('FailedCheck', `${what} is not signed; ${advice}`);
    const reason = `${what} is not signed, and is left out; ${advice}`;
    (reading.onWarning ?? printOnce)(createIssue('unsigned-content', reason, undefined, { path: '' }));
  };
  if ([...attachments.received].length > 0 && !allowsUnsigned(options, 'attachments')) {
    report('an attachment', 'attachments', false);
    attachments.received = [];
  }
  const dropped = new Set<XmlNode | string>();
  for (const block of header?.elements ?? []) {
    if (kept.has(block) || allowsUnsigned(options, block)) continue;
    report(`the header ${block.localName}`, clark(block), isMandatory(block, version));
    dropped.add(block);
  }
  state.set(UNSIGNED_BLOCKS, [...dropped]);
  if (header) header.children = header.children.filter((child) => !dropped.has(child));
  return dropped.size > 0;
}
