import type { ElementType } from '../../codec/model/model.js';
import type { ElementParticle } from '../../codec/model/particles.js';
import type { Frame } from '../../codec/read/frame.js';
import type { Reader } from '../../codec/read/reader.js';
import type { BufferedElement } from '../../xml/buffered-element.js';
import { withFinalNames } from '../../xml/draft-names.js';
import { DEFAULT_DEPTH, pastLimit } from '../../xml/limits.js';
import { clark, ENCODING_11, ENCODING_12, type QName, sameName, XS, XSI } from '../../xml/names.js';
import type { StartTag, XmlNodeAttribute } from '../../xml/parser.js';
import { attributeOf, type BufferBudget, BufferingFrame, elementsOf } from '../envelope/buffering.js';
import type { DeclaredFault } from '../envelope/declared-faults.js';
import type { PartDecoder } from '../envelope/encoding.js';
import { versionOf } from '../versions.js';
import { idOf, MultiRefTargets, referenceOf } from './multi-refs.js';
import { accessorsOf, actualType, type IsArray, isEncodingName } from './types.js';

/*
 * An rpc/encoded part is buffered, rewritten as literal XML, and then played to the usual reader. Rewriting replaces
 * each `href` by the element that it names, gives an array's items their declared name, puts a struct's members in the
 * order of the schema, and keeps an `xsi:type` only where it names a subtype. A value that is expanded twice is charged
 * to the budget again, since a few references could otherwise make a message of any size.
 */

const CHARACTERS_PER_ELEMENT = 40;
const XSI_TYPE = { namespace: XSI, localName: 'type' };

/** Turns encoded elements into the literal ones that mean the same, for the codec to read. */
export class SoapDecoder implements PartDecoder {
  readonly #reader: Reader;
  readonly #references: MultiRefTargets;
  readonly #isArray: IsArray;
  readonly #budget: BufferBudget;
  readonly #expanded = new Set<BufferedElement>();
  /** The values that are being decoded, outermost first. */
  readonly #open = new Set<BufferedElement>();

  constructor(reader: Reader, envelope: string, isArray: IsArray, budget: BufferBudget) {
    this.#reader = reader;
    this.#references = new MultiRefTargets(reader, envelope, budget);
    this.#isArray = isArray;
    this.#budget = budget;
  }

  open(particle: ElementParticle, tag: StartTag, isReply: boolean, literal: (tag: StartTag) => Frame): Frame {
    return new BufferingFrame(tag, this.#budget, (encoded) => {
      const decoded = this.#decode(isReply ? withResultNamed(encoded, particle) : encoded, tag, particle);
      const frame = literal(decoded.tag);
      encoded.play(this.#reader, decoded.children, frame);
      frame.close();
    });
  }

  isIndependent(tag: StartTag, afterRoot: boolean): boolean {
    const root = attributeOf(tag, ENCODING_11, 'root');
    return root === undefined ? afterRoot && idOf(tag) !== undefined : root === '0' || root === 'false';
  }

  chooseFault(
    faults: readonly DeclaredFault[],
    entry: StartTag,
    named: DeclaredFault | undefined,
  ): DeclaredFault | undefined {
    const id = referenceOf(entry);
    const stated = statedType(id === undefined ? entry : this.#references.target(id).tag);
    const isStated = ({ name }: { readonly name: QName | undefined }): boolean =>
      name !== undefined && stated !== undefined && sameName(name, stated);
    return (
      faults.find(({ particle: { type } }) => type.kind === 'complex' && isStated(type)) ??
      faults.find(({ particle }) => particle.subtypes.some(isStated)) ??
      named ??
      faults.find(({ particle }) => particle.name.localName === entry.localName)
    );
  }

  #decode(accessor: BufferedElement, name: QName, particle: ElementParticle | undefined): BufferedElement {
    this.#enter(accessor);
    const id = referenceOf(accessor.tag);
    const decoded =
      id === undefined
        ? this.#value(accessor, name, particle)
        : this.#decode(this.#references.target(id), name, particle);
    this.#open.delete(accessor);
    return decoded;
  }

  /** Only what is decoded a second time makes a message larger than it was. */
  #enter(element: BufferedElement): void {
    if (this.#open.has(element))
      throw this.#reader.error('invalid-encoding', `the value #${idOf(element.tag)} contains itself`);
    const { maxDepth = DEFAULT_DEPTH } = this.#reader.options;
    if (this.#open.size >= maxDepth) {
      throw this.#reader.error(
        'limit-exceeded',
        pastLimit(`values and references nest more than ${maxDepth} deep`, 'maxDepth'),
      );
    }
    this.#open.add(element);
    if (this.#expanded.has(element)) this.#budget.spend(weightOf(element));
    this.#expanded.add(element);
  }

  #value(
    given: BufferedElement,
    { namespace, localName }: QName,
    particle: ElementParticle | undefined,
  ): BufferedElement {
    const value = { tag: withFinalNames(given.tag), children: given.children };
    const meant = this.#meantType(statedType(value.tag), particle);
    const type = particle && actualType(this.#reader.model, particle, meant);
    if (type && type.kind !== 'anyType' && refersOutside(value.tag, type)) {
      throw this.#reader.error(
        'invalid-encoding',
        `<${localName}> refers to something outside the message, which is never fetched`,
      );
    }
    const stated = this.#isArray(particle?.type) ? undefined : literalType(meant, particle);
    const tag = literalTag({ ...value.tag, namespace, localName, prefix: '' }, type, stated);
    return {
      tag,
      children: this.#isArray(type) ? this.#items(withoutTargets(value), type) : this.#members(value, type),
    };
  }

  /** Axis servers often state a type in another namespace than their own WSDL gives it. */
  #meantType(stated: QName | undefined, particle: ElementParticle | undefined): QName | undefined {
    if (!stated || particle?.type.kind !== 'complex' || this.#isArray(particle.type)) return stated;
    const names = [particle.type, ...particle.subtypes].flatMap(({ name }) => name ?? []);
    const [namesake, other] = names.filter(({ localName }) => localName === stated.localName);
    if (!namesake || other || sameName(namesake, stated) || this.#reader.model.namedType(stated)) return stated;
    this.#reader.reportInvalid(
      'wrong-namespace',
      `a value has the xsi:type ${clark(stated)} in place of ${clark(namesake)}`,
    );
    return namesake;
  }

  #items(array: BufferedElement, type: ElementType | undefined): BufferedElement['children'] {
    const [item] = accessorsOf(type);
    const flaw = arrayFlaw(array);
    if (flaw)
      this.#reader.reject('invalid-encoding', `<${array.tag.localName}> ${flaw}, which a plain array cannot show`, {
        outcome: 'the array has the items in their order',
      });
    else this.#checkLength(array);
    return array.children.map((child) =>
      typeof child === 'string' ? child : this.#decode(child, item?.name ?? child.tag, item),
    );
  }

  /** Items may have been lost on the way, or the sender may only have miscounted. */
  #checkLength(array: BufferedElement): void {
    const { tag } = array;
    const stated = statedSize(tag);
    const { length } = elementsOf(array);
    const isNil = /true|1/.test(attributeOf(tag, XSI, 'nil') ?? '');
    if (isNil || !/^\d+$/.test(stated) || Number(stated) === length) return;
    this.#reader.reportInvalid('wrong-count', `<${tag.localName}> states a length of ${stated}, but has ${length}`);
  }

  /** The members of a struct are told apart by their names, and may come in any order. */
  #members(struct: BufferedElement, type: ElementType | undefined): BufferedElement['children'] {
    const accessors = accessorsOf(type);
    const indexOf = ({ tag }: BufferedElement): number =>
      accessors.findIndex(({ name }) => name.localName === tag.localName);
    const ordered =
      type?.kind === 'complex' && !type.body.hasWildcards && !type.body.content.children.some(isRepeatingGroup);
    const referred = referencesIn(struct);
    // Some servers put the value that a member refers to beside it, and not after the wrapper.
    const isTarget = (child: BufferedElement): boolean =>
      ordered && referred.has(idOf(child.tag)) && indexOf(child) < 0;
    const children = struct.children.filter((child) => typeof child === 'string' || !isTarget(child));
    const elements = children.filter((child) => typeof child !== 'string');
    if (ordered) elements.sort((a, b) => indexOf(a) - indexOf(b));
    let next = 0;
    return children.map((child) => {
      if (typeof child === 'string') return child;
      const member = elements[next++] ?? child;
      const accessor = accessors.find(({ name }) => sameName(name, member.tag)) ?? accessors[indexOf(member)];
      const isMisnamed = ordered && accessor !== undefined && !accessor.starts(member.tag);
      if (isMisnamed)
        this.#reader.reportInvalid(
          'wrong-member-name',
          `a member is called ${clark(member.tag)} in place of ${clark(accessor.name)}`,
        );
      return this.#decode(member, isMisnamed ? accessor.name : member.tag, accessor);
    });
  }
}

function referencesIn(parent: BufferedElement): ReadonlySet<string | undefined> {
  return new Set(elementsOf(parent).flatMap(({ tag }) => referenceOf(tag) ?? []));
}

/** An item that another refers to is an item too, unless the array's stated length leaves no room for such. */
function withoutTargets(array: BufferedElement): BufferedElement {
  const referred = referencesIn(array);
  if (referred.size === 0) return array;
  const children = array.children.filter((child) => typeof child === 'string' || !referred.has(idOf(child.tag)));
  const rest = { tag: array.tag, children };
  return statedSize(array.tag) === String(elementsOf(rest).length) ? rest : array;
}

function refersOutside(tag: StartTag, type: ElementType): boolean {
  const declares = type.kind === 'complex' && type.body.attributes.some(({ name }) => name.localName === 'href');
  return !declares && attributeOf(tag, '', 'href') !== undefined;
}

/** The name of an rpc result carries no meaning (SOAP 1.1, section 7.1), and servers depart from their contract's. */
function withResultNamed(wrapper: BufferedElement, particle: ElementParticle): BufferedElement {
  const [declared, other] = accessorsOf(particle.type);
  const referred = referencesIn(wrapper);
  const [result, second] = elementsOf(wrapper).filter(({ tag }) => !referred.has(idOf(tag)));
  if (!declared || other || !result || second) return wrapper;
  const { namespace, localName } = declared.name;
  const named = { tag: { ...result.tag, namespace, localName }, children: result.children };
  return { tag: wrapper.tag, children: wrapper.children.map((child) => (child === result ? named : child)) };
}

function isRepeatingGroup({ kind, max }: { readonly kind: string; readonly max: number }): boolean {
  return kind !== 'element' && max > 1;
}

function statedType(tag: StartTag): QName | undefined {
  const written = attributeOf(tag, XSI, 'type');
  return written === undefined ? undefined : tag.scope.resolve(written);
}

function weightOf({ tag, children }: BufferedElement): number {
  let characters = 0;
  // Empty attributes and texts take room too.
  for (const { localName, value } of tag.attributes) characters += `${localName}=""`.length + value.length;
  for (const child of children) if (typeof child === 'string') characters += child.length + 1;
  return 1 + Math.floor(characters / CHARACTERS_PER_ELEMENT);
}

/** The lengths of an array's dimensions, as either version of SOAP writes them. Empty where there are none. */
function statedSize(tag: StartTag): string {
  const inArrayType = /\[([^[]*)\]\s*$/.exec(attributeOf(tag, ENCODING_11, 'arrayType') ?? '')?.[1];
  return (inArrayType || attributeOf(tag, ENCODING_12, 'arraySize') || '').trim();
}

function arrayFlaw(array: BufferedElement): string | undefined {
  const { tag } = array;
  if (/[, ]/.test(statedSize(tag))) return 'has several dimensions';
  const misplaced = (item: BufferedElement, index: number): boolean =>
    (attributeOf(item.tag, ENCODING_11, 'position') ?? `[${index}]`) !== `[${index}]`;
  const offset = attributeOf(tag, ENCODING_11, 'offset') ?? '[0]';
  return offset !== '[0]' || elementsOf(array).some(misplaced) ? 'has gaps' : undefined;
}

/** Drops what belongs to the encoding, and makes `name` the `xsi:type`. */
function literalTag(tag: StartTag, type: ElementType | undefined, name: QName | undefined): StartTag {
  const untyped = type === undefined || type.kind === 'anyType';
  const declared = type?.kind === 'complex' ? type.body.attributes : [];
  const isData = (attribute: XmlNodeAttribute): boolean => {
    if (sameName(attribute, XSI_TYPE) || versionOf(attribute.namespace)) return false;
    if (isEncodingName(attribute)) return untyped && /^(array|item)/.test(attribute.localName);
    return (
      attribute.namespace !== '' ||
      attribute.localName !== 'id' ||
      declared.some(({ name }) => sameName(name, attribute))
    );
  };
  const attributes = tag.attributes.filter(isData);
  if (!name) return { ...tag, attributes };
  const prefix = name.namespace && (name.namespace === XS ? 'xsd' : 'stated');
  attributes.push({ ...XSI_TYPE, prefix: 'xsi', value: prefix ? `${prefix}:${name.localName}` : name.localName });
  return { ...tag, attributes, scope: tag.scope.extend(new Map([[prefix, name.namespace]])) };
}

/** An `xsi:type` is kept only where it tells the codec something. */
function literalType(stated: QName | undefined, particle: ElementParticle | undefined): QName | undefined {
  const declared = particle?.type;
  if (!stated || declared?.kind === 'simple') return undefined;
  if (declared?.kind === 'complex') return isEncodingName(stated) || stated.namespace === XS ? undefined : stated;
  if (!isEncodingName(stated)) return stated;
  // Inside an untyped value, nothing else shows what an empty one is.
  if (stated.localName === 'Array' || stated.localName === 'Struct') return particle ? undefined : stated;
  return { namespace: XS, localName: stated.localName === 'base64' ? 'base64Binary' : stated.localName };
}
