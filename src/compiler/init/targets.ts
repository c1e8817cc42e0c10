import type { Contract } from '../../contract/contract.js';
import type { Operation } from '../../contract/wsdl/model.js';
import { bodyElements } from '../../contract/wsdl/part-elements.js';
import type { ComplexType, ElementDeclaration, SchemaType } from '../../contract/xsd/model.js';
import { clark, type QName } from '../../xml/names.js';
import type { ClassInfo, Property } from '../classes/model.js';
import { elementsOf, isSelected, messagesOf } from '../drift/operations.js';
import { selectServices } from '../link/selection.js';
import { subtypesOf } from '../link/subtypes.js';
import type { Settings } from '../settings.js';
import { keysOf } from './name-likeness.js';
import { itemOf, slotsOf } from './slots.js';

const MOST_CANDIDATES = 30;

/** The types that a class can be bound to by a name of its own: the named ones, and those of global elements. */
export class Targets {
  /** How many are selected. */
  readonly operations: number;
  readonly #elements = new Map<SchemaType, ElementDeclaration[]>();
  readonly #namesakes = new Map<string, number>();
  readonly #byName = new Map<string, Set<ComplexType>>();
  readonly #bySlot = new Map<string, Set<ComplexType>>();
  readonly #operations: readonly Operation[];
  readonly #types: ComplexType[] = [];
  readonly #nested = new Set<SchemaType>();
  readonly #reached = new Set<SchemaType>();

  constructor({ schema, services }: Contract, settings: Settings) {
    const operations = selectServices(services, settings)
      .flatMap(({ ports }) => ports.flatMap(({ operations }) => operations))
      .filter((operation) => isSelected(operation, settings));
    this.#operations = operations;
    this.operations = new Set(operations.map(({ name }) => name)).size;
    const messages = operations.flatMap(elementsOf);
    const elements = [...schema.elements.values()].filter((element) => !element.abstract);
    for (const element of elements) this.#elements.set(element.type, [...this.elementsOf(element.type), element]);
    for (const { type } of services.length > 0 ? messages : elements) this.#reached.add(type);
    for (const type of this.#reached) {
      for (const slot of slotsOf(type)) {
        this.#reached.add(slot.type);
        this.#nested.add(slot.type);
      }
      if (type.kind === 'complex') for (const subtype of subtypesOf(type)) this.#reached.add(subtype);
    }
    const types = [...schema.types.values()].filter((type) => type.kind === 'complex');
    for (const component of [...schema.elements.values(), ...types]) {
      const key = `${component.kind} ${component.name?.localName}`;
      this.#namesakes.set(key, (this.#namesakes.get(key) ?? 0) + 1);
    }
    for (const type of new Set([...types, ...this.#elements.keys()])) {
      if (type.kind !== 'complex' || (settings.operation?.length && !this.#reached.has(type))) continue;
      const add = (index: Map<string, Set<ComplexType>>, names: readonly string[]): void => {
        for (const key of names.flatMap(keysOf)) index.set(key, (index.get(key) ?? new Set()).add(type));
      };
      this.#types.push(type);
      add(this.#byName, this.namesOf(type));
      add(
        this.#bySlot,
        slotsOf(type).map(({ name }) => name),
      );
    }
  }

  /** The types that have a name in common with a class. */
  namedLike({ name }: ClassInfo): ComplexType[] {
    return [...new Set(keysOf(name).flatMap((key) => [...(this.#byName.get(key) ?? [])]))];
  }

  /**
   * The types named like a class, and those that share the most names with its fields. Nearly every type has a `name`
   * or an `id`.
   */
  near(info: ClassInfo, fields: readonly Property[]): ComplexType[] {
    const counts = new Map<ComplexType, number>();
    for (const key of new Set(fields.flatMap(({ name }) => keysOf(name)))) {
      for (const type of this.#bySlot.get(key) ?? []) counts.set(type, (counts.get(type) ?? 0) + 1);
    }
    const closest = [...counts].sort(([, a], [, b]) => b - a).slice(0, MOST_CANDIDATES);
    return [...new Set([...this.namedLike(info), ...closest.map(([type]) => type)])];
  }

  /**
   * The types that a name on the command line may stand for. An operation has its request and its reply, and then
   * what those hold. Otherwise it is that of a type or a global element, as `{namespace}name` if need be.
   */
  called(name: string): ComplexType[][] {
    const operation = this.#operations.find((one) => isSelected(one, { operation: [name] }));
    const isBindable = (type: SchemaType): type is ComplexType =>
      type.kind === 'complex' && this.namesOf(type).length > 0;
    if (operation) {
      const bodies = messagesOf(operation).map((message) => bodyElements(operation, message).map(({ type }) => type));
      const held = bodies.flat().flatMap((type) => slotsOf(type).map((slot) => itemOf(slot.type)?.type ?? slot.type));
      const inner = held.flatMap((type) => (type.kind === 'complex' ? [type, ...subtypesOf(type)] : []));
      return [...bodies, inner].map((types) => [...new Set(types.filter(isBindable))]);
    }
    const isCalled = (one: QName | undefined): boolean => !!one && (one.localName === name || clark(one) === name);
    const types = this.#types.filter((type) => isCalled(type.name));
    const found =
      types.length > 0 ? types : this.#types.filter((type) => this.elementsOf(type).some((one) => isCalled(one.name)));
    const reached = found.filter((type) => this.isReached(type));
    return [reached.length > 0 ? reached : found];
  }

  /** All that `called` knows. */
  get names(): string[] {
    return [...this.#operations.map(({ name }) => name), ...this.#types.flatMap((type) => this.namesOf(type))];
  }

  /** The name by which `called` finds it. */
  choiceFor(type: ComplexType): string {
    const name = (type.name ?? this.elementsOf(type)[0]?.name) as QName;
    const found = this.called(name.localName);
    return found.length === 1 && found[0]?.length === 1 ? name.localName : clark(name);
  }

  elementsOf(type: SchemaType): readonly ElementDeclaration[] {
    return this.#elements.get(type) ?? [];
  }

  namesOf(type: SchemaType): string[] {
    return [type, ...this.elementsOf(type)].flatMap(({ name }) => name?.localName ?? []);
  }

  /** A message can hold it. An older version of a type that the contract only imports is not reached. */
  isReached(type: SchemaType): boolean {
    return this.#reached.has(type);
  }

  /** It is the type of a child element somewhere. */
  isNested(type: SchemaType): boolean {
    return this.#nested.has(type);
  }

  /** The name that binds it, with a namespace only where the local name is not enough. */
  nameOf({ kind, name }: ComplexType | ElementDeclaration): TargetName | undefined {
    const isShared = (this.#namesakes.get(`${kind} ${name?.localName}`) ?? 0) > 1;
    return name && { localName: name.localName, namespace: isShared ? name.namespace : undefined };
  }

  /** A namesake that no message can hold, such as an older version, is not worth a namespace in a sentence. */
  #isConfusable(type: SchemaType): boolean {
    const [name] = this.namesOf(type);
    return (
      !this.isReached(type) || [...this.#reached].some((other) => other !== type && this.namesOf(other)[0] === name)
    );
  }

  labelOf(type: SchemaType): string {
    const [element] = type.name ? [] : this.elementsOf(type);
    const named = element ?? (type.kind === 'complex' ? type : undefined);
    const name = named && this.nameOf(named);
    const typeLabel = type.name ? `the type ${type.name.localName}` : 'its element';
    const label = element ? `<${name?.localName}>` : typeLabel;
    return name?.namespace === undefined || !this.#isConfusable(type) ? label : `${label} of '${name.namespace}'`;
  }
}

export interface TargetName {
  readonly localName: string;
  readonly namespace: string | undefined;
}
