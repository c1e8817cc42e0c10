import type { Contract } from '../../../contract/contract.js';
import type { SchemaType } from '../../../contract/xsd/model.js';
import type { QName } from '../../../xml/names.js';
import { NamePool, pascalCase, typeName } from '../identifiers.js';

/** The prefixes that tools make up. The end of the namespace makes a better name. */
const MEANINGLESS_PREFIX = /^(|tns|ns\d*|s\d*|q\d+|ax\d+)$/;

/** Names the contract's types once and for all, so that no name depends on which operations are kept. */
export class TypeNames {
  readonly pool: NamePool = new NamePool();
  readonly #names = new Map<SchemaType, string>();
  readonly #namedInContext = new Map<SchemaType, string>();
  readonly #prefixes: ReadonlyMap<string, string>;

  constructor({ schema, prefixes }: Contract) {
    this.#prefixes = prefixes;
    const types = [...schema.types.values()];
    const claims = [
      ...types.filter((type) => type.kind === 'complex').map((type) => ({ type, name: type.name, suffix: 'Type' })),
      ...[...schema.elements.values()]
        .filter(({ type }) => type.kind === 'complex' && !type.name)
        .map(({ type, name }) => ({ type, name, suffix: 'Element' })),
      ...types.filter(isEnumeration).map((type) => ({ type, name: type.name, suffix: 'Value' })),
    ];
    // Names are given out in three rounds: those that are valid as they stand, those that are free once respelled,
    // and the rest, which get a prefix or a suffix. So a collision never renames the type with the better claim.
    const rounds = [
      (name: QName) => typeName(name.localName) === name.localName && !this.pool.has(name.localName),
      (name: QName) => !this.pool.has(typeName(name.localName)),
      () => true,
    ];
    const holders = new Map<string, QName>();
    for (const isDue of rounds) {
      for (const { type, name, suffix } of claims) {
        if (!name || this.#names.has(type) || !isDue(name)) continue;
        const wanted = typeName(name.localName);
        const sameNamespace = holders.get(wanted)?.namespace === name.namespace;
        const given = this.pool.take(wanted, sameNamespace ? wanted + suffix : this.#prefixed(name), wanted + suffix);
        holders.set(given, name);
        this.#names.set(type, given);
      }
    }
  }

  /** @param context What an anonymous type is named after: the class around it, and its element. */
  of(type: SchemaType, context: string): string {
    let name = this.fixed(type) ?? this.#namedInContext.get(type);
    if (name === undefined) {
      name = this.pool.take(typeName(context));
      this.#namedInContext.set(type, name);
    }
    return name;
  }

  /** The name that a type has whoever uses it, if it has one. */
  fixed(type: SchemaType): string | undefined {
    return this.#names.get(type);
  }

  #prefixed({ namespace, localName }: QName): string {
    const prefix = this.#prefixes.get(namespace) ?? '';
    const tail = namespace.split(/[/:#]/).findLast((step) => step !== '') ?? '';
    const withoutExtension = tail.replace(/\.\w+$/, '');
    const qualifier = MEANINGLESS_PREFIX.test(prefix) ? withoutExtension.split('.').at(-1) : prefix;
    return typeName(`${qualifier} ${pascalCase(localName)}`);
  }
}

export function isEnumeration(type: SchemaType): boolean {
  return type.kind === 'restriction' && (type.facets.enumeration !== undefined || isEnumeration(type.base));
}
