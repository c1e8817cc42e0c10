import { listOf } from '../../../codec/errors.js';
import { closest } from '../../../contract/suggest.js';
import type { ComplexType, Component, ElementDeclaration, Schema, SchemaType } from '../../../contract/xsd/model.js';
import type { QName } from '../../../xml/names.js';
import { inherits } from '../../classes/model.js';
import type { BoundName, Mapping } from '../../mappings/model.js';
import type { Report } from '../findings.js';
import { namespaceLabel } from './wording.js';

type NamedComponent = Component & { readonly name: QName | undefined };

/** The types that an inferred contract has for a class, which may be several of one name. */
export type ImpliedTypes = (mapping: Mapping) => readonly ComplexType[];

/** Finds the global elements and the types that the user's classes name. */
export class NamedMappings {
  readonly byElement: Map<ElementDeclaration, Mapping> = new Map();
  readonly byType: Map<ComplexType, Mapping> = new Map();
  readonly #typeOf = new Map<Mapping['owner'], Map<string, readonly ComplexType[]>>();
  readonly #homes = new Map<Mapping['owner'], SchemaType>();
  readonly #types: ReadonlyMap<string, ComplexType[]>;
  readonly #report: Report;

  constructor(schema: Schema, mappings: readonly Mapping[], impliedTypes: ImpliedTypes | undefined, report: Report) {
    this.#report = report;
    const elements = indexed(schema.elements.values());
    const types = indexed([...schema.types.values()].filter((type) => type.kind === 'complex'));
    this.#types = types;
    for (const mapping of mappings) {
      const { element, typeName, owner } = mapping;
      const declaration = element && this.#find(element, 'element', elements, types, mapping);
      if (declaration) this.#claim(this.byElement, declaration, mapping, element);
      if (declaration) this.#homes.set(owner, declaration.type);
      if (!typeName) continue;
      const isKnown = !mapping.typeNameIsLabel || types.has(typeName.localName);
      const variants = impliedTypes?.(mapping) ?? [];
      const type = isKnown && variants.length < 2 ? this.#find(typeName, 'type', types, elements, mapping) : undefined;
      const others = impliedTypes ? [] : (mapping.otherTypeNames ?? []);
      const more = others.flatMap((name) => this.#find(name, 'type', types, elements, mapping) ?? []);
      const found = [...(type ? [type] : variants), ...more];
      for (const one of found) this.#claim(this.byType, one, mapping, typeName);
      this.#typeOf.set(owner, (this.#typeOf.get(owner) ?? new Map()).set(typeName.localName, found));
      if (declaration && type && !found.some((one) => one === declaration.type)) {
        report({
          code: 'wrong-type',
          message: `<${declaration.name.localName}> does not have the type ${typeName.localName}`,
          place: typeName.place,
          declared: declaration.place,
          help: declaration.type.name
            ? `its type is ${declaration.type.name.localName}`
            : 'its type is anonymous, so remove the type name',
        });
      }
    }
    this.#claimNamesakes();
  }

  /** A class that names only an element also stands for that element's type, if the type is called as the class is. */
  #claimNamesakes(): void {
    for (const [{ type }, mapping] of this.byElement) {
      const isNamesake = type.kind === 'complex' && type.name?.localName === mapping.owner.name && !mapping.marshaller;
      if (isNamesake && !this.byType.has(type)) this.byType.set(type, mapping);
    }
  }

  /**
   * The type that a mapping names, where the contract has it.
   * @param among Picks one where the class has several.
   */
  typeOf({ owner, typeName }: Mapping, among: readonly ComplexType[] = []): ComplexType | undefined {
    const found = (typeName && this.#typeOf.get(owner)?.get(typeName.localName)) ?? [];
    return found.find((type) => among.includes(type)) ?? found[0];
  }

  /** The subclasses of some classes that are bound to types, with one such type for each. */
  typedSubclassesOf(bases: readonly Mapping[]): Map<Mapping, ComplexType> {
    const isSubclass = ({ owner }: Mapping): boolean =>
      bases.some((base) => base.owner !== owner && inherits(owner, base.owner));
    return new Map(
      [...this.byType].filter(([, mapping]) => isSubclass(mapping)).map(([type, mapping]) => [mapping, type]),
    );
  }

  /** What `@XmlType` must be given in order to name a type. */
  argumentsFor({ name }: ComplexType): string {
    const { localName = '', namespace } = name ?? {};
    const isShared = (this.#types.get(localName)?.length ?? 0) > 1;
    return isShared ? `'${localName}', { namespace: '${namespace}' }` : `'${localName}'`;
  }

  /** The type of the global element that a mapping's class is bound to. */
  homeOf({ owner }: Mapping): SchemaType | undefined {
    return this.#homes.get(owner);
  }

  #claim<T extends NamedComponent>(claims: Map<T, Mapping>, component: T, mapping: Mapping, name: BoundName): void {
    const first = claims.get(component);
    if (!first) claims.set(component, mapping);
    else if (first.owner !== mapping.owner) {
      this.#report({
        code: 'double-binding',
        message: `both ${first.owner.name} and ${mapping.owner.name} are bound to ${name.localName}`,
        place: name.place,
        other: { place: first.place, label: `${first.owner.name} is bound here` },
        help: 'bind one of them to something else, or put the two in different bindings',
      });
    }
  }

  #find<T extends NamedComponent>(
    name: BoundName,
    what: 'element' | 'type',
    index: ReadonlyMap<string, T[]>,
    others: ReadonlyMap<string, NamedComponent[]>,
    { origin }: Mapping,
  ): T | undefined {
    const { localName, namespace, place } = name;
    const namesakes = index.get(localName) ?? [];
    const found = namesakes.filter((one) => namespace === undefined || one.name?.namespace === namespace);
    if (found.length === 1) return found[0];
    const implied = found.find((one) => one.name?.namespace === name.impliedNamespace);
    if (implied) return implied;
    const namespaces = listOf(
      namesakes.map((one) => `'${one.name?.namespace}'`),
      'or',
    );
    const declared = namesakes[0]?.place;
    if (found.length > 1) {
      const message = `the contract has the ${what} ${localName} in ${found.length} namespaces`;
      this.#report({ code: 'ambiguous-name', message, place, declared, help: `state its namespace: ${namespaces}` });
    } else if (namesakes.length > 0) {
      const message = `the ${what} ${localName} is not in ${namespaceLabel(namespace ?? '')}`;
      this.#report({
        code: 'wrong-namespace',
        message,
        place,
        declared,
        help: `use ${namespaces}, or leave the namespace out`,
      });
    } else {
      const meant = closest(localName, index.keys());
      const [other] = others.get(localName) ?? [];
      const means = origin === 'decorators' ? ['@XmlType', '@XmlElement'] : ['type-name', 'name'];
      const otherKind = what === 'element' ? `a type: use ${means[0]}` : `an element: use ${means[1]}`;
      let help = 'a class that only a field holds needs no name';
      if (other) help = `${localName} is ${otherKind}`;
      else if (meant) help = `did you mean ${meant}?`;
      else if (index.size > 0) help = `it has ${listOf([...index.keys()], 'and')}; ${help}`;
      const message = `the contract has no ${what === 'element' ? 'global element' : 'complex type'} ${localName}`;
      this.#report({
        code: what === 'element' ? 'unknown-element' : 'unknown-type',
        message,
        place,
        declared: (other ?? index.get(meant ?? '')?.[0])?.place,
        help,
      });
    }
    return undefined;
  }
}

function indexed<T extends NamedComponent>(components: Iterable<T>): Map<string, T[]> {
  const index = new Map<string, T[]>();
  for (const component of components) {
    const localName = component.name?.localName ?? '';
    index.set(localName, [...(index.get(localName) ?? []), component]);
  }
  return index;
}
