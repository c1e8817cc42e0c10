import type { Place } from '../../contract/source.js';
import { ANY_TYPE } from '../../contract/xsd/built-in-types.js';
import { contentOf, extendedType } from '../../contract/xsd/derivation.js';
import { emptyType, impliedElement } from '../../contract/xsd/implied-components.js';
import type { ComplexType, ElementDeclaration, Particle, SchemaType, SimpleType } from '../../contract/xsd/model.js';
import { inheritedNamespace } from '../../plan/rules/member.js';
import { clark, type QName } from '../../xml/names.js';
import { inherits } from '../classes/model.js';
import type { DiagnosticCode } from '../diagnostics/codes.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { BoundName, ElementMember, Mapping, Mappings } from '../mappings/model.js';
import { ambiguityOf } from './ambiguity.js';
import { ContentBuilder, type MemberContext } from './content-builder.js';
import { continuesBase, subclassOfSecondType, unrelatedSubclass } from './extension.js';
import type { ValueMember } from './ids.js';
import { membersInWritingOrder } from './member-order.js';
import { SelectedElements } from './selected-elements.js';
import { builtIn, SimpleTypes } from './simple-types.js';

type Mutable<T> = { -readonly [K in keyof T]: T[K] };
type DraftType = Mutable<ComplexType> & { derived: ComplexType[] };

/**
 * Builds the schema components that mappings imply, for a project with no contract and for `xmlbind schema`.
 *
 * It starts from the mappings that name an element or a type. Each class gets an empty type at once, so that classes
 * may refer to each other, and a queue fills the types in afterwards, bases first. A class that states no namespace
 * takes it from where it is used, and so gets one type for each such namespace.
 */
export class Inference {
  readonly elements: Map<string, Mutable<ElementDeclaration>> = new Map();
  readonly types: Map<string, ComplexType> = new Map();
  /** For the type of a class that has no type name: the class's name, and the namespace of its elements. */
  readonly suggestedNames: Map<SchemaType, QName> = new Map();
  readonly simpleTypes: SimpleTypes = new SimpleTypes();
  readonly selected: SelectedElements = new SelectedElements((finding) => this.#warn(finding));
  readonly diagnostics: Diagnostic[] = [];
  /** The field of each particle that has one, by the particle's place. */
  readonly fieldNames: Map<Place | undefined, string> = new Map();
  /** It is for a schema file, so it keeps to what other tools can use. */
  readonly published: boolean;
  readonly #named: readonly Mapping[];
  readonly #defaultNamespace: string;
  /** A class that states no namespace has a type for each namespace that it is used in. */
  readonly #variants = new Map<Mapping, Map<string, DraftType>>();
  readonly #unfilled: (() => void)[] = [];
  readonly #claims = new Map<string, Mapping>();

  /** @param defaultNamespace Stands in where no mapping says anything about namespaces. */
  constructor({ named }: Mappings, defaultNamespace: string, published: boolean) {
    this.published = published;
    this.#named = named;
    this.#defaultNamespace = defaultNamespace;
    // What states its namespace goes first, since the others take it from where they are used.
    const rank = (mapping: Mapping): number =>
      (this.namespaceOf(mapping, '') === '' ? 2 : 0) + (mapping.element ? 0 : 1);
    for (const mapping of named.toSorted((a, b) => rank(a) - rank(b))) {
      const [used = defaultNamespace] = this.#variants.get(mapping.sameAs ?? mapping)?.keys() ?? [];
      if (mapping.element) this.globalElement(mapping, mapping.element, used, false);
      else this.#typeOf(mapping, used);
      for (const fill of this.#unfilled) fill();
      this.#unfilled.length = 0;
    }
    this.selected.finish(this.suggestedNames);
  }

  /** The types of a class, which has one for each namespace that it takes from where it is used. */
  typesOf(mapping: Mapping): ComplexType[] {
    return [...(this.#variants.get(mapping.sameAs ?? mapping)?.values() ?? [])];
  }

  report(code: DiagnosticCode, message: string, place: Place, help: string): void {
    if (this.diagnostics.some((known) => known.code === code && known.place === place)) return;
    this.diagnostics.push({ severity: 'error', code, message, place, help });
  }

  elementName(name: BoundName, { mapping, namespace: enclosing }: Pick<MemberContext, 'mapping' | 'namespace'>): QName {
    const silent = mapping.origin === 'binding-file' && name.impliedNamespace === '';
    return {
      localName: name.localName,
      namespace: name.namespace ?? (silent ? this.#defaultNamespace : name.impliedNamespace) ?? enclosing,
    };
  }

  namespaceOf(mapping: Mapping, enclosing: string): string {
    const name = mapping.element ?? mapping.typeName;
    return name ? this.elementName(name, { mapping, namespace: enclosing }).namespace : enclosing;
  }

  globalElement(mapping: Mapping, element: BoundName, enclosing: string, nillable: boolean): ElementDeclaration {
    const name = this.elementName(element, { mapping, namespace: enclosing });
    this.#claim('element', name, mapping, element.place);
    const declaration = this.elements.get(clark(name)) ?? {
      ...impliedElement(name, this.#typeOf(mapping, enclosing), element.place),
      global: true,
    };
    declaration.nillable ||= nillable;
    this.elements.set(clark(name), declaration);
    return declaration;
  }

  simpleTypeOf(member: ValueMember): SimpleType {
    // The linker says what is wrong with a field that holds no text.
    return this.simpleTypes.of(member) ?? builtIn('string');
  }

  /** The type of an element that holds one class, or several that `xsi:type` tells apart. */
  commonType({ mappings, name, place }: ElementMember, enclosing: string): SchemaType {
    const types = mappings.map((mapping) => this.#typeOf(mapping, enclosing));
    const [first] = mappings;
    const common =
      first && lineageOf(first).find((base) => mappings.every((mapping) => lineageOf(mapping).includes(base)));
    const unnamed = mappings
      .filter((mapping) => mapping !== common && !mapping.typeName)
      .map(({ owner }) => owner.name);
    if (types.length > 1 && unnamed.length > 0) {
      const help = 'give each class a type name, for xsi:type, or an element of its own';
      this.report(
        'indistinct-classes',
        `nothing tells ${unnamed.join(' or ')} from the other classes in <${name.localName}>`,
        place,
        help,
      );
    }
    return common ? this.#typeOf(common, enclosing) : ANY_TYPE;
  }

  anonymousType(content: ContentBuilder, particle: Particle | undefined, place: Place): ComplexType {
    const type = emptyType(place);
    this.#fill(type, content, particle);
    return type;
  }

  #typeOf(given: Mapping, enclosing: string): SchemaType {
    const mapping = given.sameAs ?? given;
    return mapping.marshaller ? ANY_TYPE : this.#complexType(mapping, enclosing);
  }

  #complexType(mapping: Mapping, enclosing: string): DraftType {
    const { owner, typeName } = mapping;
    const own = this.namespaceOf(mapping, enclosing);
    const namespace = this.#unstatedNamespace(mapping, own, enclosing);
    const variants = this.#variants.get(mapping) ?? new Map<string, DraftType>();
    const known = variants.get(namespace);
    if (known) return known;
    const name = typeName && this.elementName(typeName, { mapping, namespace });
    const abstract =
      owner.abstract && !mapping.creation.class && !mapping.creation.factory && !mapping.creation.function;
    const type: DraftType = {
      ...emptyType(mapping.place),
      derived: [],
      name,
      abstract,
      documentation: owner.documentation,
    };
    this.#variants.set(mapping, variants.set(namespace, type));
    if (name && this.#claim('type', name, mapping, typeName.place)) this.types.set(clark(name), type);
    else this.suggestedNames.set(type, { namespace, localName: owner.name });

    // Filling waits, so that a base is always filled before what extends it, whichever of them refers to the other.
    const base = this.#baseOf(mapping, enclosing);
    this.#unfilled.push(() => {
      const content = new ContentBuilder(this);
      const members = membersInWritingOrder(mapping).slice(base?.isExtended ? mapping.base?.members.length : 0);
      const particle = content.particleOf(members, { mapping, namespace, optional: false, groups: [mapping] });
      if (base) Object.assign(type, { base: base.type, derivation: base.isExtended ? 'extension' : 'restriction' });
      base?.type.derived.push(type);
      this.#fill(type, content, particle);
      for (const subclass of this.#named) {
        if (subclass.typeName && subclass !== mapping && lineageOf(subclass).includes(mapping))
          this.#typeOf(subclass, enclosing);
      }
      const subclasses = mapping.followsHolder ? this.#subclassesOf(mapping) : [];
      if (!this.published) type.derived.push(...subclasses.map((one) => this.#complexType(one, enclosing)));
      else for (const subclass of subclasses) this.#warn(subclassOfSecondType(subclass, mapping));
    });
    return type;
  }

  /** The nearest subclasses that name a type. The types of their own subclasses are derived from these. */
  #subclassesOf({ owner }: Mapping): Mapping[] {
    const isBelow = (subclass: Mapping, base: Mapping['owner']): boolean =>
      subclass.owner !== base && inherits(subclass.owner, base);
    const subclasses = this.#named.filter(
      (one) => one.typeName && !one.sameAs && !one.marshaller && isBelow(one, owner),
    );
    return subclasses.filter((one) => !subclasses.some((other) => isBelow(one, other.owner)));
  }

  /**
   * The namespace of the members that state none. A schema file has one type for a name, and gets them from its base.
   */
  #unstatedNamespace(mapping: Mapping, own: string, enclosing: string): string {
    const first = lineageOf(mapping).at(-1);
    const name = first?.element ?? first?.typeName;
    const isStated = (name?.namespace ?? name?.impliedNamespace) !== undefined;
    if (mapping.origin !== 'decorators' || this.published || isStated) return own;
    return inheritedNamespace({ isType: !!mapping.typeName, isElement: !!mapping.element }, own, enclosing);
  }

  /**
   * The type that a class's own may replace. A decorated subclass has all of its members itself, as it has with no
   * compile step, since it may bind them otherwise. A schema file can only add to the end of a base.
   */
  #baseOf(mapping: Mapping, enclosing: string): { type: DraftType; isExtended: boolean } | undefined {
    const { base, origin, element } = mapping;
    if (!base) return undefined;
    if (origin === 'decorators' && !this.published)
      return { type: this.#complexType(base, enclosing), isExtended: false };
    if (!continuesBase(mapping, base)) {
      if (origin === 'decorators' && mapping.typeName) this.#warn(unrelatedSubclass(mapping, base));
      return undefined;
    }
    const namespace = origin === 'decorators' && element ? this.namespaceOf(mapping, enclosing) : enclosing;
    return { type: this.#complexType(base, namespace), isExtended: true };
  }

  #fill(type: DraftType, content: ContentBuilder, particle: Particle | undefined): void {
    const base = extendedType(type);
    type.particle = particle;
    type.attributes = [...(base?.attributes ?? []), ...content.attributes];
    type.anyAttribute = content.anyAttribute ?? base?.anyAttribute;
    const text = content.text ?? base?.text;
    type.mixed = content.mixed || base?.mixed === true || (text !== undefined && contentOf(type).length > 0);
    type.text = type.mixed ? undefined : text;
    this.#warn(ambiguityOf(contentOf(type), this.fieldNames, this.published));
  }

  #warn(finding: Diagnostic | undefined): void {
    if (!finding || this.diagnostics.some(({ code, place }) => code === finding.code && place === finding.place))
      return;
    this.diagnostics.push(finding);
  }

  #claim(what: string, name: QName, mapping: Mapping, place: Place): boolean {
    const key = `${what} ${clark(name)}`;
    const first = this.#claims.get(key) ?? mapping;
    this.#claims.set(key, first);
    if (first.owner === mapping.owner) return first === mapping;
    const message = `${first.owner.name} and ${mapping.owner.name} both define the ${what} ${name.localName}`;
    this.report('conflicting-definitions', message, place, 'rename one, or give it another namespace');
    return false;
  }
}

/** The mapping and its bases, nearest first. */
function lineageOf(mapping: Mapping): Mapping[] {
  return [mapping, ...(mapping.base ? lineageOf(mapping.base) : [])];
}
