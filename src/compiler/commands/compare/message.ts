import type { Contract } from '../../../contract/contract.js';
import { bodyElements } from '../../../contract/wsdl/part-elements.js';
import { ANY_TYPE } from '../../../contract/xsd/built-in-types.js';
import { textTypeOf } from '../../../contract/xsd/derivation.js';
import type { SchemaType } from '../../../contract/xsd/model.js';
import { idOf, referenceOf } from '../../../soap/encoding/multi-refs.js';
import { isEncodingName } from '../../../soap/encoding/types.js';
import { clark, type QName, sameName, XS } from '../../../xml/names.js';
import type { XmlNodeAttribute } from '../../../xml/parser.js';
import type { DeclarationFinder } from './declaration-finder.js';
import { typeNameOf, type WrittenElement, XSI_TYPE } from './document.js';

/** An envelope without what SOAP gives no meaning: an empty header, an rpc wrapper's namespace, and the encoding. */
export function plainEnvelope(
  { services }: Contract,
  declarations: DeclarationFinder,
  envelope: WrittenElement,
): WrittenElement {
  const is = (localName: string, element: QName): boolean =>
    sameName(element, { namespace: envelope.namespace, localName });
  const wrappers = services
    .flatMap(({ ports }) => ports.flatMap(({ operations }) => operations))
    .filter(({ style }) => style === 'rpc')
    .flatMap((operation) =>
      (['input', 'output'] as const).flatMap((direction) =>
        bodyElements(operation, operation[direction]).map((wrapper) => ({
          ...wrapper,
          use: operation[direction]?.use,
        })),
      ),
    );
  const plainBody = (body: WrittenElement): WrittenElement => {
    const namesakes = wrappers.filter(({ name }) =>
      body.elements.some(({ localName }) => localName === name.localName),
    );
    const wrapper = namesakes.find(({ name }) => body.elements.some((entry) => sameName(entry, name))) ?? namesakes[0];
    const encoded = wrapper ? wrapper.use === 'encoded' : wrappers.some(({ use }) => use === 'encoded');
    const decoder = encoded ? new MultiRefDecoder(declarations, envelope) : undefined;
    const entries = body.elements.filter((entry) => !decoder?.isReferenced(entry));
    const elements = entries.map((entry) => {
      const own = entry.localName === wrapper?.name.localName ? wrapper : undefined;
      return { ...(decoder?.decode(entry, own?.type ?? ANY_TYPE) ?? entry), ...own?.name };
    });
    return { ...withoutStyle(body), elements };
  };
  const withoutStyle = (element: WrittenElement): WrittenElement => ({
    ...element,
    attributes: element.attributes.filter((attribute) => !is('encodingStyle', attribute)),
  });
  const sections = envelope.elements.filter((section) => !is('Header', section) || section.elements.length > 0);
  return {
    ...withoutStyle(envelope),
    elements: sections.map((section) => (is('Body', section) ? plainBody(section) : section)),
  };
}

/** Gives encoded values one spelling: references followed, members by name, items unnamed, and no needless types. */
class MultiRefDecoder {
  readonly #declarations: DeclarationFinder;
  readonly #targets = new Map<string | undefined, WrittenElement>();
  readonly #referenced = new Set<string | undefined>();
  readonly #decoded = new Map<WrittenElement, Map<SchemaType, WrittenElement>>();

  constructor(declarations: DeclarationFinder, envelope: WrittenElement) {
    this.#declarations = declarations;
    const visit = (element: WrittenElement): void => {
      this.#targets.set(idOf(element), element);
      this.#referenced.add(referenceOf(element));
      element.elements.forEach(visit);
    };
    visit(envelope);
    this.#targets.delete(undefined);
    this.#referenced.delete(undefined);
  }

  isReferenced(element: WrittenElement): boolean {
    return this.#referenced.has(idOf(element));
  }

  decode(accessor: WrittenElement, declared: SchemaType): WrittenElement {
    const value = this.#targets.get(referenceOf(accessor)) ?? accessor;
    const known = this.#decoded.get(value) ?? new Map<SchemaType, WrittenElement>();
    if (!known.has(declared)) {
      // A value that contains itself stays a reference the second time.
      this.#decoded.set(value, known.set(declared, accessor));
      known.set(declared, this.#value(value, declared));
    }
    return { ...(known.get(declared) ?? value), namespace: accessor.namespace, localName: accessor.localName };
  }

  /** The encoding gives no meaning to the name of an item or a typed detail, or to the namespace of a member. */
  #nameOf(member: WrittenElement, owner: SchemaType, isDetail: boolean): QName {
    const isTypedDetail = isDetail && typeNameOf(this.#targets.get(referenceOf(member)) ?? member) !== undefined;
    if (isTypedDetail || (owner.kind === 'complex' && owner.soapArray)) return { namespace: '', localName: 'item' };
    const isStray = owner.kind === 'complex' && !this.#declarations.element(owner, member);
    return { namespace: isStray ? '' : member.namespace, localName: member.localName };
  }

  #value(value: WrittenElement, declared: SchemaType): WrittenElement {
    const stated = typeNameOf(value);
    const name = stated && isEncodingName(stated) ? { ...stated, namespace: XS } : stated;
    const isFixed = textTypeOf(declared) !== undefined || (declared.kind === 'complex' && declared.soapArray);
    const type = isFixed ? declared : this.#declarations.type(declared, name);
    const isData = (attribute: XmlNodeAttribute): boolean =>
      !isEncodingName(attribute) &&
      attribute.localName !== 'encodingStyle' &&
      !sameName(attribute, XSI_TYPE) &&
      !(clark(attribute) === 'id' && !this.#declarations.attribute(type, attribute));
    const attributes = value.attributes.filter(isData);
    const isDetail = /^[Dd]etail$/.test(value.localName) && declared === ANY_TYPE;
    const members = value.elements.map((member) => {
      const own = { ...member, ...this.#nameOf(member, type, isDetail) };
      const declaration = this.#declarations.element(type, own);
      return this.decode(own, typeof declaration === 'object' ? declaration.type : ANY_TYPE);
    });
    const elements = members.toSorted((a, b) => a.localName.localeCompare(b.localName));
    const texts = elements.length > 0 ? [value.texts.join('').trim()] : value.texts;
    if (!type.name || type === declared) return { ...value, attributes, elements, texts };
    const scope = value.scope.extend(new Map([['stated', type.name.namespace]]));
    attributes.push({ ...XSI_TYPE, value: `stated:${type.name.localName}` });
    return { ...value, attributes, elements, texts, scope };
  }
}
