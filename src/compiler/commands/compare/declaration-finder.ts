import { BUILT_IN_TYPES } from '../../../contract/xsd/built-in-types.js';
import { contentOf } from '../../../contract/xsd/derivation.js';
import type {
  AttributeDeclaration,
  ComplexType,
  ElementDeclaration,
  Particle,
  Schema,
  SchemaType,
  Wildcard,
} from '../../../contract/xsd/model.js';
import { allows } from '../../../contract/xsd/wildcards.js';
import { clark, type QName, sameName, XS } from '../../../xml/names.js';
import { arrayItem } from '../declarations.js';

interface ContentIndex {
  readonly elements: Map<string, ElementDeclaration>;
  readonly wildcards: Wildcard[];
  unordered: boolean;
}

/**
 * Finds what a schema declares for the names in a document. It needs no validation for that, because within one
 * content model a name always has the same type.
 */
export class DeclarationFinder {
  readonly #schema: Schema;
  readonly #contents = new Map<ComplexType, ContentIndex>();

  constructor(schema: Schema) {
    this.#schema = schema;
  }

  /** The declaration of a child, or of the root where the parent's type is `xs:anyType`. */
  element(parent: SchemaType, name: QName): ElementDeclaration | 'skip' | undefined {
    const content = parent.kind === 'complex' ? this.#contentOf(parent) : undefined;
    const declared = content?.elements.get(clark(name));
    if (declared) return declared;
    const wildcard = content?.wildcards.find((each) => allows(each, name.namespace));
    return wildcard?.process === 'skip' ? 'skip' : this.#schema.elements.get(clark(name));
  }

  attribute(owner: SchemaType, name: QName): AttributeDeclaration | undefined {
    if (owner.kind !== 'complex') return this.#schema.attributes.get(clark(name));
    const declared = owner.attributes.find((attribute) => sameName(attribute.name, name));
    return declared ?? (owner.anyAttribute?.process === 'skip' ? undefined : this.#schema.attributes.get(clark(name)));
  }

  /** The type that an element has, given the one that its `xsi:type` names. */
  type(declared: SchemaType, named: QName | undefined): SchemaType {
    const found =
      named &&
      ((named.namespace === XS && BUILT_IN_TYPES.get(named.localName)) || this.#schema.types.get(clark(named)));
    return found ?? declared;
  }

  isUnordered(type: SchemaType): boolean {
    return type.kind === 'complex' && this.#contentOf(type).unordered;
  }

  #contentOf(type: ComplexType): ContentIndex {
    const known = this.#contents.get(type);
    if (known) return known;
    const content: ContentIndex = { elements: new Map(), wildcards: [], unordered: false };
    const visit = ({ term }: Particle): void => {
      if (term.kind === 'wildcard') content.wildcards.push(term);
      else if (term.kind === 'element') {
        for (const element of [term, ...term.substitutes]) {
          if (!content.elements.has(clark(element.name))) content.elements.set(clark(element.name), element);
        }
      } else {
        content.unordered ||= term.kind === 'all';
        term.particles.forEach(visit);
      }
    };
    contentOf(type).forEach(visit);
    if (type.soapArray) content.elements.set('item', arrayItem(type, type.soapArray));
    this.#contents.set(type, content);
    return content;
  }
}
