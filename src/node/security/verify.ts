import { createHash, type X509Certificate } from 'node:crypto';
import type { SignedXml } from 'xml-crypto';
import { describeValue } from '../../codec/values/describe.js';
import { childrenNamed, type EnvelopeTree, envelopeTree } from '../../soap/envelope/tree.js';
import type { HttpMessage } from '../../soap/http/message.js';
import type { Exchange } from '../../soap/interceptor.js';
import { Masker } from '../../soap/secrets.js';
import { SecurityError } from '../../soap/security/error.js';
import { onlyChild, securityHeader } from '../../soap/security/header.js';
import { DSIG } from '../../soap/security/namespaces.js';
import type { Verified } from '../../soap/security/options.js';
import { reserve } from '../../xml/limits.js';
import type { XmlNode } from '../../xml/node.js';
import { descendants } from '../../xml/node.js';
import { acceptedHashes, ENVELOPED_SIGNATURE, signedXml, unsupported } from './algorithms.js';
import { checkCurrent, type Trust } from './certificates.js';
import { dropUnsigned, signedElements } from './coverage.js';
import { canonicalizationBytes } from './dom.js';
import { carriedCertificate } from './key-info.js';
import type { X509Options } from './options.js';
import { Outline } from './outline.js';
import { exactText, inlineIncludes } from './signed-nodes.js';
import { allowsUnsigned } from './signed-parts.js';

/*
 * Verifies a WS-Security signature, with the cheap checks first, since the sender is not yet known:
 *
 * 1. The message is parsed by our own parser, and its size and the form of its signature are checked.
 * 2. The certificate must be trusted.
 * 3. xml-crypto checks the signature and the digests, on an outline of the message (outline.ts).
 * 4. Each signed element must stand where it takes effect, and what is not signed is dropped (coverage.ts).
 */

/** Far above any real message. These are what xml-crypto searches for each reference. */
const MOST_OUTLINED = 2000;
const LARGE = 32_768;

/** Throws unless a trusted key has signed the message's body. Gives undefined for a fault that need not be signed. */
export async function verify(
  message: HttpMessage,
  exchange: Exchange,
  trust: Trust,
  options: X509Options,
): Promise<Verified | undefined> {
  const { reading } = exchange;
  const tree = envelopeTree(message, 'whole', reading);
  if (typeof tree === 'string') {
    throw new SecurityError('InvalidSecurity', `the message cannot be read as a SOAP envelope: ${tree}`);
  }
  const header = securityHeader(tree.blocks);
  const signature = onlyChild(header, DSIG, 'Signature');
  if (!header || !signature) return withoutSignature(tree, exchange, options);

  const inlined = inlineIncludes(tree.root, reading.xop);
  checkSize(tree, header);
  const candidates = await trust.candidates(carriedCertificate(signature, header));
  checkDepth(tree, signature, header);
  reserve(reading, canonicalizationBytes(tree.root));
  const outline = new Outline(tree.root, tree.header, header);
  const { signer, references } = check(outline, signature, candidates, options, message.body.length > LARGE);
  checkCurrent(signer);
  const signed = signedElements(tree, header, references, options);
  const dropped = dropUnsigned(tree, signed.add(header), exchange, options);
  // A renewed certificate may have the same key, and the token is not signed.
  const digest = createHash('sha256').update(JSON.stringify(signer.publicKey.export({ format: 'jwk' })));
  for (const xml of references) digest.update(xml);
  return {
    envelope: inlined || dropped ? exactText(tree.root) : undefined,
    header,
    signer,
    // Without the body, two requests of the same millisecond have the same signature.
    digest: signed.has(tree.body) ? digest.digest('base64') : undefined,
  };
}

/** Most services do not sign their faults, and least of all the one that says what is wrong with our signature. */
function withoutSignature({ body, version }: EnvelopeTree, { side }: Exchange, options: X509Options): undefined {
  const [fault] = childrenNamed(body, version.namespace, 'Fault');
  if (side === 'service' || !fault || body.elements.length > 1) {
    throw new SecurityError('InvalidSecurity', `the ${side === 'service' ? 'request' : 'reply'} is not signed`);
  }
  if (allowsUnsigned(options, 'faults')) return undefined;
  const claim = fault.elements.find(({ localName }) => localName === 'faultstring' || localName === 'Reason');
  const quoted = JSON.stringify(new Masker().text(claim?.text.trim().slice(0, 500) ?? ''));
  const reason = `the reply is a fault that is not signed, and says ${quoted}; to accept that, add 'faults' to unsigned`;
  throw new SecurityError('InvalidSecurity', reason);
}

/** @param isLarge Whether to make sure of the signer before the work of canonicalizing the content. */
function check(
  outline: Outline,
  signature: XmlNode,
  candidates: readonly X509Certificate[],
  { hash, acceptSha1 = hash === 'sha1', maxReferences = 32 }: X509Options,
  isLarge: boolean,
): { signer: X509Certificate; references: string[] } {
  const hashes = acceptedHashes(acceptSha1);
  const keys = candidates.map(({ publicKey }) => publicKey);
  let signer: X509Certificate | undefined;
  const signed = signedXml(outline, hashes, keys, (index) => {
    signer = candidates[index];
  });
  checkForm(signature, signed, maxReferences);
  if (isLarge) run(takingDigestsAsClaimed(signedXml(undefined, hashes, keys)), signature, outline);
  run(signed, signature, outline);
  return { signer: signer as X509Certificate, references: signed.getSignedReferences() };
}

/** xml-crypto digests first and asks who signed last, which would let a stranger keep it busy. */
function takingDigestsAsClaimed(signed: SignedXml): SignedXml {
  let next = 0;
  for (const name of Object.keys(signed.HashAlgorithms)) {
    signed.HashAlgorithms[name] = class {
      getAlgorithmName = () => name;
      getHash = () => String(signed.getReferences()[next++]?.digestValue);
    };
  }
  return signed;
}

function run(signed: SignedXml, signature: XmlNode, outline: Outline): void {
  try {
    signed.loadSignature(signature.toString());
    if (signed.checkSignature(outline.xml)) return;
  } catch {
    // xml-crypto throws for a wrong value and a malformed signature alike, and quotes the message.
  }
  const broken = signed.getReferences().find(({ validationError }) => validationError);
  const reason = broken
    ? `the signed element ${describeValue(broken.uri)} has been changed, moved or removed`
    : 'the signature is malformed, or was not made with the key of a trusted certificate';
  throw new SecurityError('FailedCheck', reason);
}

/** Each reference and transform costs a pass over the message before the signature itself is looked at. */
function checkForm(signature: XmlNode, signed: SignedXml, maxReferences: number): void {
  const parts = descendants(signature);
  const references = parts.filter(({ localName, namespace }) => localName === 'Reference' && namespace === DSIG);
  const count = (name: string): number => parts.filter(({ localName }) => localName === name).length;
  // xml-crypto goes by local names, and KeyInfo has a Reference of its own.
  if (references.length > maxReferences || count('Reference') > references.length + 1) {
    throw new SecurityError(
      'InvalidSecurity',
      `the signature has more than maxReferences (${maxReferences}) references`,
    );
  }
  const known = { ...signed.CanonicalizationAlgorithms, ...signed.HashAlgorithms, ...signed.SignatureAlgorithms };
  for (const part of parts) {
    const algorithm = part.attribute('Algorithm');
    if (algorithm === undefined || Object.hasOwn(known, algorithm)) continue;
    throw unsupported(algorithm);
  }
  const enveloped = parts.filter(
    (part) => part.localName === 'Transform' && part.attribute('Algorithm') === ENVELOPED_SIGNATURE,
  ).length;
  if (
    Math.max(enveloped, count('Transform') - enveloped) > references.length ||
    references.some((node) => !/^#./.test(node.attribute('URI') ?? ''))
  ) {
    throw new SecurityError(
      'InvalidSecurity',
      'each reference must name an element by its id, and have one canonicalization',
    );
  }
}

/** The outline hides what is inside the Body and the header blocks, so a reference to that would seem broken. */
function checkDepth({ body, header }: EnvelopeTree, signature: XmlNode, security: XmlNode): void {
  const idOf = ({ attributes }: XmlNode): string =>
    `#${attributes.find(({ localName }) => /^id$/i.test(localName))?.value}`;
  const visible = new Set([body, ...(header?.elements ?? []), ...descendants(security)].map(idOf));
  const hidden = signature
    .findAll('SignedInfo/Reference')
    .map((one) => one.attribute('URI') ?? '')
    .filter((uri) => !visible.has(uri));
  const parts = hidden.length > 0 ? [body, ...(header?.elements ?? [])] : [];
  const inner = parts.flatMap((part) => descendants(part)).find((node) => hidden.includes(idOf(node)));
  // A Body that is elsewhere has been moved, which the check of the signature says.
  if (!inner || !signature.findAll('SignedInfo/Reference').some((one) => one.attribute('URI') === idOf(body))) return;
  const reason = `the signature refers to <${inner.localName}>, which is inside the Body or a header block; only whole ones may be signed`;
  throw new SecurityError('InvalidSecurity', reason);
}

function checkSize({ root, header }: EnvelopeTree, security: XmlNode): void {
  const outlined = [root, ...root.elements, ...(header?.elements ?? []), ...descendants(security)];
  const size = outlined.reduce((sum, { attributes, namespaces }) => sum + 1 + attributes.length + namespaces.size, 0);
  if (size <= MOST_OUTLINED) return;
  const reason = `the message has over ${MOST_OUTLINED} header blocks, security elements and attributes of those`;
  throw new SecurityError('InvalidSecurity', reason);
}
