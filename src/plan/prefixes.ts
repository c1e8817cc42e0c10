import type { PlanName } from './simple.js';

/**
 * Namespaces by the prefix that they are written with. `''` is the default namespace, and may list several, whose
 * elements then all go without a prefix.
 */
export type PrefixOptions = Readonly<Record<string, string | readonly string[]>>;

const IMPLIED: ReadonlyMap<string, string> = new Map([
  ['http://www.w3.org/2001/XMLSchema', 'xs'],
  ['http://www.w3.org/2001/XMLSchema-instance', 'xsi'],
  ['http://www.w3.org/XML/1998/namespace', 'xml'],
]);

/** The prefixes that every plan has without saying so. */
export const IMPLIED_NAMESPACES: Readonly<Record<string, string>> = Object.fromEntries(
  [...IMPLIED].map(([namespace, prefix]) => [prefix, namespace]),
);

/** Gives out the prefixes of a plan while it is built. */
export class Prefixes {
  readonly #byNamespace = new Map<string, string>();
  readonly #taken = new Set(IMPLIED.values());
  readonly #preferred: ReadonlyMap<string, string>;
  #needsEmptyDefault = false;

  constructor(preferred: ReadonlyMap<string, string> = new Map()) {
    this.#preferred = preferred;
  }

  name(namespace: string, localName: string): PlanName {
    return namespace === '' ? localName : `${this.#prefixOf(namespace)}:${localName}`;
  }

  /** For the names of elements and types, which a default namespace would capture if they have none. */
  elementName(namespace: string, localName: string): PlanName {
    if (namespace === '') this.forbidDefault();
    return this.name(namespace, localName);
  }

  forbidDefault(): void {
    this.#needsEmptyDefault = true;
  }

  /** The plan's namespaces, with `main` as the default where no name stands in the way. */
  settle(main: string | undefined): { namespaces: Record<string, string>; defaultPrefix?: string } {
    const namespaces = Object.fromEntries([...this.#byNamespace].map(([namespace, prefix]) => [prefix, namespace]));
    const defaultPrefix = this.#needsEmptyDefault ? undefined : this.#byNamespace.get(main ?? '');
    return defaultPrefix === undefined ? { namespaces } : { namespaces, defaultPrefix };
  }

  #prefixOf(namespace: string): string {
    const known = IMPLIED.get(namespace) ?? this.#byNamespace.get(namespace);
    if (known !== undefined) return known;
    const wanted = this.#preferred.get(namespace) ?? '';
    const stem = /^(?!xml)[a-z][\w-]*$/i.test(wanted) ? wanted : 'ns';
    let prefix = stem;
    for (let count = 2; this.#taken.has(prefix); count++) prefix = `${stem}${count}`;
    this.#taken.add(prefix);
    this.#byNamespace.set(namespace, prefix);
    return prefix;
  }
}
