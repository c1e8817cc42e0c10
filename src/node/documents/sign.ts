import { createHash } from 'node:crypto';
import { listOf, usageError } from '../../codec/errors.js';
import { describeValue } from '../../codec/values/describe.js';
import { escapeLeniently } from '../../xml/escape.js';
import { DSIG, XSI } from '../../xml/names.js';
import { descendants } from '../../xml/node.js';
import { ALGORITHMS, ENVELOPED_SIGNATURE, EXCLUSIVE, INCLUSIVE } from '../security/algorithms.js';
import type { Identity } from '../security/identity.js';
import { prefixesInValues } from '../security/signed-nodes.js';
import { type CanonicalizationMethod, canonicalXml } from './canonical.js';
import type { SignDocumentOptions } from './options.js';
import { insertionPointFor } from './placement.js';
import { claimedBy } from './signature-references.js';
import { SourceDocument, SourceElement } from './source.js';
import { Splicer } from './splice.js';
import { standardOf } from './standards.js';

type SignatureStyle = Required<{
  [Name in 'hash' | 'canonicalization' | 'prefix']: NonNullable<SignDocumentOptions[Name]>;
}>;

export async function sign(
  xml: string | Uint8Array,
  identity: Identity,
  options: SignDocumentOptions,
): Promise<string | Uint8Array> {
  const source = new SourceDocument(xml, options);
  const splicer = new Splicer(xml, source);
  const { element, uri } = targetOf(source, options);
  const earlier = source.signatures.filter((signature) => claimedBy(signature, source).includes(element));
  if (options.replace && earlier.length > 0) return sign(splicer.remove(earlier), identity, options);
  if (earlier.length > 0 && options.place !== 'sibling')
    throw usageError(`<${element.localName}> is signed already; set replace, or add a signer with place: 'sibling'`);
  const slot = insertionPointFor(element, options);
  refuseToBreak(source, slot.parent);

  const { hash, canonicalization, prefix } = styleOf(element, options);
  const algorithm = canonicalization === 'exclusive' ? EXCLUSIVE : INCLUSIVE;
  const method: CanonicalizationMethod = {
    algorithm,
    prefixes: algorithm === EXCLUSIVE ? prefixesToList(element) : [],
  };
  const content = canonicalXml({ element, outside: uri === '' ? source.outside : undefined }, method);

  const tag = (localName: string, attributes: string, ...inside: string[]): string => {
    const name = prefix ? `${prefix}:${localName}` : localName;
    return inside.join('') === '' ? `<${name}${attributes}/>` : `<${name}${attributes}>${inside.join('')}</${name}>`;
  };
  const using = (localName: string, name: string, inside = ''): string =>
    tag(localName, ` Algorithm="${name}"`, inside);
  const list = method.prefixes.join(' ');
  const listed = list && `<ec:InclusiveNamespaces xmlns:ec="${EXCLUSIVE}" PrefixList="${inAscii(list)}"/>`;
  const signedInfo = tag(
    'SignedInfo',
    '',
    using('CanonicalizationMethod', algorithm),
    using('SignatureMethod', ALGORITHMS[hash][identity.type]),
    tag(
      'Reference',
      ` URI="${inAscii(uri)}"`,
      // Beside its element, a signature needs no enveloped transform. It is harmless there, and NF-e requires it.
      tag('Transforms', '', using('Transform', ENVELOPED_SIGNATURE), using('Transform', algorithm, listed)),
      using('DigestMethod', ALGORITHMS[hash].digest),
      tag('DigestValue', '', createHash(hash).update(content).digest('base64')),
    ),
  );
  const signature = (...inside: string[]): string =>
    tag('Signature', ` xmlns${prefix && `:${prefix}`}="${DSIG}"`, ...inside);

  const placed = placedIn(slot.parent, new SourceDocument(signature(signedInfo)).root);
  const value = await identity.sign(Buffer.from(canonicalXml({ element: placed }, { algorithm, prefixes: [] })), hash);
  const certificate = tag('X509Certificate', '', identity.certificate.raw.toString('base64'));
  const keyInfo = tag('KeyInfo', '', tag('X509Data', '', certificate));
  return splicer.insert(slot, signature(signedInfo, tag('SignatureValue', '', value.toString('base64')), keyInfo));
}

function targetOf(source: SourceDocument, { id: given }: SignDocumentOptions): { element: SourceElement; uri: string } {
  const id = given ?? impliedId(source);
  if (id === undefined) return { element: source.root, uri: '' };
  const [element, another] = source.withId(id);
  if (!element)
    throw usageError(
      `no element has ${describeValue(id)} as its Id, ID or id; name another attribute with idAttribute`,
    );
  if (another) throw usageError(`two elements have the id ${describeValue(id)}`, undefined, 'duplicate-id');
  return { element, uri: `#${id}` };
}

function impliedId(source: SourceDocument): string | undefined {
  const standard = standardOf(source.root);
  const ids = standard?.signable(source).map((element) => element.attribute(standard.idAttribute) as string) ?? [];
  if (ids.length < 2) return ids[0];
  throw usageError(`say with id which element to sign: ${listOf(ids.map(describeValue), 'or')}`);
}

function refuseToBreak(source: SourceDocument, parent: SourceElement): void {
  const claimed = source.signatures.flatMap((signature) => claimedBy(signature, source));
  const covering = claimed.find((signed) => signed.contains(parent));
  if (!covering) return;
  throw usageError(
    `<${covering.localName}> has a signature, which a new one inside it would break; sign the inner element first`,
  );
}

function styleOf(element: SourceElement, options: SignDocumentOptions): SignatureStyle {
  const standard = standardOf(element);
  const {
    hash = standard?.hash ?? 'sha256',
    canonicalization = standard?.canonicalization ?? 'exclusive',
    prefix = standard?.prefix ?? 'ds',
  } = options;
  if (!Object.hasOwn(ALGORITHMS, hash))
    throw usageError(`hash must be ${listOf(Object.keys(ALGORITHMS), 'or')}, not ${describeValue(hash)}`);
  if (canonicalization !== 'exclusive' && canonicalization !== 'inclusive')
    throw usageError(`canonicalization must be exclusive or inclusive, not ${describeValue(canonicalization)}`);
  if (!/^((?!xml)[a-z_][\w.-]*)?$/i.test(prefix))
    throw usageError(`${describeValue(prefix)} cannot be the signature's prefix`);
  return { hash, canonicalization, prefix };
}

/** Exclusive canonicalization would leave unsigned the namespace of a value such as `xsi:type`. */
function prefixesToList(element: SourceElement): string[] {
  const usesDefault = descendants(element).some(
    (node) => node.prefix !== '' && node.attribute({ namespace: XSI, localName: 'type' })?.includes(':') === false,
  );
  return [...(usesDefault ? ['#default'] : []), ...prefixesInValues(element, element.scope.declarations().keys())];
}

/** The SignedInfo of a signature as it will stand in `parent`, whose namespaces and `xml:` attributes it inherits. */
function placedIn(parent: SourceElement, signature: SourceElement): SourceElement {
  const [info] = signature.elements as [SourceElement];
  const placed = new SourceElement(
    { ...info, scope: parent.scope.extend(signature.namespaces), line: 0, column: 0 },
    parent,
    0,
  );
  placed.content.push(...info.content);
  return placed;
}

function inAscii(value: string): string {
  return escapeLeniently(value).replace(/[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`);
}
