import type { Place } from '../../contract/source.js';
import { contentOf, extendedType } from '../../contract/xsd/derivation.js';
import type {
  AttributeUse,
  ComplexType,
  ElementDeclaration,
  Particle,
  SchemaType,
  SimpleType,
} from '../../contract/xsd/model.js';
import type { QName } from '../../xml/names.js';
import { competingWildcards } from './ambiguity.js';
import { nearestParticle } from './nearest-xsd.js';
import { type OutputElement, outputElement } from './output-element.js';
import type { OutputSchema, SchemaSet } from './schema-set.js';

/** Spells the components that mappings can imply as the XSD of one namespace. */
export class SchemaWriter {
  readonly #set: SchemaSet;
  readonly #document: OutputSchema;

  constructor(set: SchemaSet, document: OutputSchema) {
    this.#set = set;
    this.#document = document;
  }

  globalElement(element: ElementDeclaration): OutputElement {
    return this.#element(element, {}, element.documentation);
  }

  type(type: SchemaType, name?: string): OutputElement {
    if (type.kind === 'complex') {
      const attributes = {
        name,
        abstract: (name !== undefined && type.abstract) || undefined,
        mixed: isMixed(type) || undefined,
      };
      return outputElement('xs:complexType', attributes, annotation(type.documentation), ...this.#body(type));
    }
    return outputElement('xs:simpleType', { name }, type.kind === 'any' ? undefined : this.#derivation(type));
  }

  #derivation(type: SimpleType): OutputElement | undefined {
    if (type.kind === 'built-in') return undefined;
    if (type.kind === 'list') {
      const { name, inline } = this.#use(type.item);
      return outputElement('xs:list', { itemType: name }, inline);
    }
    if (type.kind === 'union') {
      // A union tries its named members before those in place, so all are written in place to keep their order.
      const members = type.members.map((member) => {
        const { name, inline } = this.#use(member);
        return inline ?? outputElement('xs:simpleType', {}, outputElement('xs:restriction', { base: name }));
      });
      return outputElement('xs:union', {}, ...members);
    }
    const values = (type.facets.enumeration ?? []).map((value) => outputElement('xs:enumeration', { value }));
    return outputElement('xs:restriction', { base: this.#use(type.base).name }, ...values);
  }

  #body(type: ComplexType): (OutputElement | undefined)[] {
    const base = type.base?.kind === 'complex' ? type.base : undefined;
    const particle = nearestParticle(type);
    const own = [
      particle && this.#particle(particle, wildcardsToNarrow(type)),
      ...type.attributes.slice(base?.attributes.length).map((use) => this.#attributeUse(use)),
      type.anyAttribute && !base?.anyAttribute
        ? outputElement('xs:anyAttribute', { processContents: 'skip' })
        : undefined,
    ];
    const text = isMixed(type) ? undefined : type.text;
    const extended = base ?? text;
    if (!extended) return own;
    const extension = outputElement('xs:extension', { base: this.#use(extended, 'Text').name }, ...own);
    return [outputElement(text ? 'xs:simpleContent' : 'xs:complexContent', {}, extension)];
  }

  #particle(
    { term, min, max, place, documentation }: Particle,
    narrowed: ReadonlySet<Place | undefined>,
  ): OutputElement {
    const occurs = { minOccurs: min === 1 ? undefined : min, maxOccurs: max === 1 ? undefined : 'unbounded' };
    if (term.kind === 'wildcard') {
      const namespace = narrowed.has(place) ? '##other' : undefined;
      return outputElement('xs:any', { namespace, processContents: term.process, ...occurs });
    }
    if (term.kind !== 'element')
      return outputElement(
        `xs:${term.kind}`,
        occurs,
        ...term.particles.map((child) => this.#particle(child, narrowed)),
      );
    const { namespace } = term.name;
    const described = annotation(documentation ?? term.documentation);
    if (term.global || this.#isForeign(namespace)) {
      if (!term.global) this.#set.defineElement(term);
      return outputElement('xs:element', { ref: this.#qualified(term.name), ...occurs }, described);
    }
    const form = namespace === this.#document.namespace ? undefined : 'unqualified';
    return this.#element(term, { form, ...occurs }, term.documentation);
  }

  #element(
    element: ElementDeclaration,
    local: OutputElement['attributes'],
    documentation: string | undefined,
  ): OutputElement {
    const { name: type, inline } = this.#use(element.type);
    const attributes = {
      name: element.name.localName,
      type,
      nillable: element.nillable || undefined,
      fixed: element.constraint?.value,
    };
    return outputElement('xs:element', { ...attributes, ...local }, annotation(documentation), inline);
  }

  #attributeUse(use: AttributeUse): OutputElement {
    const { namespace } = use.name;
    const local = { use: use.required ? 'required' : undefined, fixed: use.constraint?.value };
    if (!this.#isForeign(namespace))
      return this.#attribute(use, { form: namespace === '' ? undefined : 'qualified', ...local });
    this.#set.defineGlobal('attribute', use, (writer) => writer.#attribute(use, {}));
    return outputElement('xs:attribute', { ref: this.#qualified(use.name), ...local }, annotation(use.documentation));
  }

  #attribute({ name, type, documentation }: AttributeUse, local: OutputElement['attributes']): OutputElement {
    const used = this.#use(type);
    return outputElement(
      'xs:attribute',
      { name: name.localName, type: used.name, ...local },
      annotation(documentation),
      used.inline,
    );
  }

  /** A type by its name, or else spelled out. */
  #use(type: SchemaType, fallback?: string): { name?: string; inline?: OutputElement } {
    const name = this.#set.nameOf(type, this.#document.namespace, fallback);
    return name ? { name: this.#qualified(name) } : { inline: this.type(type) };
  }

  #qualified(name: QName): string {
    return this.#set.qualified(name, this.#document);
  }

  #isForeign(namespace: string): boolean {
    return namespace !== '' && namespace !== this.#document.namespace;
  }
}

/** XSD lets a type with text and elements extend only one that is mixed too, so one such type decides for its family. */
function isMixed(type: ComplexType): boolean {
  const mixes = ({ mixed, derived }: ComplexType): boolean => mixed || derived.some(mixes);
  const base = extendedType(type);
  return base ? isMixed(base) : mixes(type);
}

/** The places of the type's wildcards that would be ambiguous in it, or in one that extends it. */
function wildcardsToNarrow(type: ComplexType): Set<Place | undefined> {
  return new Set([
    ...competingWildcards(contentOf(type)),
    ...type.derived.flatMap((one) => [...wildcardsToNarrow(one)]),
  ]);
}

function annotation(documentation: string | undefined): OutputElement | undefined {
  return documentation
    ? outputElement('xs:annotation', {}, outputElement('xs:documentation', {}, documentation))
    : undefined;
}
