import { createHash, type X509Certificate } from 'node:crypto';
import { SecurityError } from '../../soap/security/error.js';
import { onlyChild } from '../../soap/security/header.js';
import { ANY_SHAPE } from '../../xml/limits.js';
import { DSIG, XS } from '../../xml/names.js';
import { descendants } from '../../xml/node.js';
import {
  ALGORITHMS,
  acceptedHashes,
  ENVELOPED_SIGNATURE,
  EXCLUSIVE,
  INCLUSIVE,
  isSignedBy,
  unsupported,
} from '../security/algorithms.js';
import { checkCurrent, type Trust } from '../security/certificates.js';
import { certificateIn } from '../security/key-info.js';
import type { Hash } from '../security/options.js';
import { prefixesInValues } from '../security/signed-nodes.js';
import { CANONICALIZATIONS, type CanonicalizationMethod, canonicalXml, type NodeSet } from './canonical.js';
import { findClaim, unresolved } from './coverage.js';
import type { VerifiedDocument, VerifyDocumentOptions } from './options.js';
import { requiresSignature } from './placement.js';
import { partsNamed, referencesOf, targetsOf } from './signature-references.js';
import { SourceDocument, type SourceElement } from './source.js';
import { standardOf } from './standards.js';

/** Far above any real signature. These bound the work that is done before the signer is known. */
const MOST_IN_SIGNED_INFO = 2000;
const LONGEST_CHAIN = 16;

/** What one reference covers, once its digest has been found right. */
interface Covered {
  readonly selection: NodeSet;
  readonly method: CanonicalizationMethod;
  readonly xml: string;
}

export async function verify(
  xml: string | Uint8Array,
  trust: Trust,
  options: VerifyDocumentOptions,
): Promise<VerifiedDocument> {
  const source = new SourceDocument(xml, options);
  const { element, signatures } = findClaim(source, options);
  const { acceptSha1 = standardOf(element)?.hash === 'sha1', maxReferences = 32, binding, at } = options;
  const hashes = acceptedHashes(acceptSha1);
  if (signatures.length > maxReferences || signatures.some((one) => referencesOf(one).length > maxReferences))
    throw new SecurityError(
      'InvalidSecurity',
      `there are more than maxReferences (${maxReferences}) references or signatures`,
    );

  // Of several signers, one that is trusted is enough.
  let refusal: SecurityError | undefined;
  for (const signature of signatures) {
    try {
      const signer = await signerOf(signature, trust, hashes);
      const all = referencesOf(signature).map((reference) => checkDigest(reference, signature, source, hashes));
      checkCurrent(signer, at);
      const covered = all.find(({ selection }) => selection.element === element) as Covered;
      const isNeeded =
        binding && element.contains(signature) && requiresSignature(signature.parent as SourceElement, binding);
      return { xml: readable(covered, isNeeded ? verifiedPartsOf(signature, signer) : undefined), signer };
    } catch (error) {
      if (!(error instanceof SecurityError)) throw error;
      if (!refusal || refusal.code === 'FailedAuthentication') refusal = error;
    }
  }
  throw refusal;
}

/** The trusted certificate whose key has signed SignedInfo. This comes before the digests, which cost far more. */
async function signerOf(signature: SourceElement, trust: Trust, hashes: readonly Hash[]): Promise<X509Certificate> {
  const info = part(signature, 'SignedInfo');
  const size = descendants(info).reduce(
    (sum, one) => sum + 1 + one.attributes.length + one.namespaces.size,
    info.scope.size,
  );
  if (size > MOST_IN_SIGNED_INFO)
    throw new SecurityError(
      'InvalidSecurity',
      `<SignedInfo> has over ${MOST_IN_SIGNED_INFO} elements, attributes and namespaces`,
    );
  const algorithm = algorithmOf(part(info, 'SignatureMethod'));
  const hash = hashes.find((one) => ALGORITHMS[one].rsa === algorithm || ALGORITHMS[one].ec === algorithm);
  if (!hash) throw unsupported(algorithm);
  const type = ALGORITHMS[hash].rsa === algorithm ? 'rsa' : 'ec';
  const method = methodOf(part(info, 'CanonicalizationMethod'));
  const candidates = await trust.candidates(carriedCertificate(signature));
  const signed = canonicalXml({ element: info, comments: true }, method);
  const value = part(signature, 'SignatureValue').text;
  const signer = candidates.find(({ publicKey }) => isSignedBy(publicKey, type, hash, signed, value));
  if (signer) return signer;
  const reason =
    'the signature has been changed or put among other namespaces, or was not made with the key of a trusted certificate';
  throw new SecurityError('FailedCheck', reason);
}

/** A chain may come in any order. The signer is the one that has issued none of the others. */
function carriedCertificate(signature: SourceElement): X509Certificate | undefined {
  const data = partsNamed(onlyChild(signature, DSIG, 'KeyInfo') as SourceElement | undefined, 'X509Data');
  const chain = data
    .flatMap((one) => partsNamed(one, 'X509Certificate'))
    .slice(0, LONGEST_CHAIN)
    .map(certificateIn);
  return (
    chain.find(
      (one) => chain.every(({ issuer, subject }) => issuer !== one.subject || issuer === subject) && !one.ca,
    ) ?? chain[0]
  );
}

function checkDigest(
  reference: SourceElement,
  signature: SourceElement,
  source: SourceDocument,
  hashes: readonly Hash[],
): Covered {
  const targets = targetsOf(reference, source);
  const [element] = targets;
  if (!element || targets.length > 1) throw unresolved(reference, targets.length);
  const algorithm = algorithmOf(part(reference, 'DigestMethod'));
  const hash = hashes.find((one) => ALGORITHMS[one].digest === algorithm);
  if (!hash) throw unsupported(algorithm);

  const transforms = partsNamed(reference, 'Transforms').flatMap((list) => partsNamed(list, 'Transform'));
  const isEnveloped = transforms[0] !== undefined && algorithmOf(transforms[0]) === ENVELOPED_SIGNATURE;
  const [method = { algorithm: INCLUSIVE, prefixes: [] }, another] = transforms
    .slice(isEnveloped ? 1 : 0)
    .map(methodOf);
  if (another) throw new SecurityError('UnsupportedAlgorithm', 'a reference is canonicalized more than once');
  const outside = reference.attribute('URI') === '' ? source.outside : undefined;
  const selection = { element, outside, without: isEnveloped ? signature : undefined };
  const xml = canonicalXml(selection, method);
  const stated = Buffer.from(part(reference, 'DigestValue').text, 'base64');
  if (createHash(hash).update(xml).digest().equals(stated)) return { selection, method, xml };
  const moved = method.algorithm.startsWith(EXCLUSIVE) || !element.parent ? '' : ', or put among other namespaces';
  throw new SecurityError('FailedCheck', `the signed element ${element.path} has been changed${moved}`);
}

/**
 * The digested XML, with what unmarshalling needs besides. Many signers leave out the prefix of `xsi:type="xs:string"`.
 * It is declared again only if it means XML Schema wherever it is declared, since no signature vouches for it.
 */
function readable({ selection, method, xml }: Covered, instead: SourceElement | undefined): string {
  const { element } = selection;
  const inherited = element.scope.declarations();
  const declared = [inherited, ...descendants(element).map(({ namespaces }) => namespaces)].flatMap((map) => [...map]);
  const foreign = new Set(declared.flatMap(([prefix, namespace]) => (namespace === XS ? [] : prefix)));
  const lacking = prefixesInValues(element, inherited.keys()).filter((one) => !foreign.has(one));
  if (lacking.length === 0 && !instead) return xml;
  return canonicalXml({ ...selection, instead }, { ...method, prefixes: [...method.prefixes, ...lacking] });
}

/** A signature for a schema that requires one, without the objects and the key names that anyone could have added. */
function verifiedPartsOf(signature: SourceElement, signer: X509Certificate): SourceElement {
  const info = canonicalXml({ element: part(signature, 'SignedInfo') }, { algorithm: EXCLUSIVE, prefixes: [] });
  const value = Buffer.from(part(signature, 'SignatureValue').text, 'base64').toString('base64');
  const keyInfo = `<KeyInfo><X509Data><X509Certificate>${signer.raw.toString('base64')}</X509Certificate></X509Data></KeyInfo>`;
  return new SourceDocument(
    `<Signature xmlns="${DSIG}">${info}<SignatureValue>${value}</SignatureValue>${keyInfo}</Signature>`,
    ANY_SHAPE,
  ).root;
}

function methodOf(stated: SourceElement): CanonicalizationMethod {
  const algorithm = algorithmOf(stated);
  if (!CANONICALIZATIONS.includes(algorithm)) throw unsupported(algorithm);
  const list = onlyChild(stated, EXCLUSIVE, 'InclusiveNamespaces')?.attribute('PrefixList');
  return { algorithm, prefixes: list?.match(/\S+/g) ?? [] };
}

function algorithmOf(method: SourceElement): string {
  return method.attribute('Algorithm') ?? '';
}

function part(parent: SourceElement, localName: string): SourceElement {
  const found = onlyChild(parent, DSIG, localName);
  if (!found) throw new SecurityError('InvalidSecurity', `<${parent.localName}> has no <${localName}>`);
  return found as SourceElement;
}
