import type { PrefixOptions } from '../../plan/prefixes.js';
import { escapeLeniently } from '../../xml/escape.js';
import type { QName } from '../../xml/names.js';
import { NamespaceScope } from '../../xml/scope.js';
import type { Model } from '../model/model.js';
import { declarationsIn } from './prefix-options.js';

/** An element's tags under one map and one default namespace. */
export interface Tags {
  readonly map: PrefixMap;
  /** They were made for a value that is a name in no namespace, and serve only for that. */
  readonly hasBareName: boolean;
  /** The default namespace around the element, and inside it. */
  readonly outer: string;
  readonly inner: string;
  /** The start tag without its end, to which attributes are added. */
  readonly open: string;
  readonly start: string;
  readonly end: string;
  /** The index of the declaration that the root must have for them. */
  readonly declaration: number;
}

/** What is written where nothing is requested. */
export interface UsualPrefixes {
  readonly defaults: readonly string[];
  /** By the prefix in the plan. */
  readonly renamed?: Readonly<Record<string, string>> | undefined;
}

/** The index that stands for the root's default namespace. Index 0 is for names that need no declaration. */
export const DEFAULT_DECLARATION = 1;

/**
 * The prefix that each of a plan's namespaces is written with. Only the default namespace changes within a document.
 */
export class PrefixMap {
  /** The declarations, each as ` xmlns:prefix="namespace"`. */
  readonly declarations: string[] = ['', ''];
  /** The namespaces whose elements have no prefix. */
  readonly unprefixed: readonly string[];
  /** The prefixes that the user has asked for, by namespace, apart from the empty one. */
  readonly requested = new Map<string, string>();
  readonly scope: NamespaceScope;
  readonly #requestedDefaults: readonly string[];
  readonly #known = new Map<string, { readonly prefix: string; readonly declaration: number }>();

  constructor({ names, plan }: Model, options?: PrefixOptions, usual?: UsualPrefixes) {
    const inUse = new Map<string, string>();
    for (const [prefix, namespace] of declarationsIn(options)) {
      if (prefix === '') continue;
      this.requested.set(namespace, prefix);
      inUse.set(prefix, namespace);
    }
    for (const [namespace, own] of names.prefixes) {
      const { renamed = {} } = usual ?? {};
      const stem = this.requested.get(namespace) ?? (Object.hasOwn(renamed, own) ? (renamed[own] as string) : own);
      let prefix = stem;
      for (let count = 2; (inUse.get(prefix) ?? namespace) !== namespace; count++) prefix = stem + count;
      inUse.set(prefix, namespace);
      const declaration = prefix === 'xml' ? 0 : this.declarations.push(declare(prefix, namespace)) - 1;
      this.#known.set(namespace, { prefix, declaration });
    }
    this.scope = NamespaceScope.root.extend(inUse);
    const defaults = usual?.defaults ?? [names.scope.namespaceOf(plan.defaultPrefix ?? '') ?? ''];
    this.#requestedDefaults = [options?.[''] ?? []].flat();
    this.unprefixed =
      options?.[''] === undefined ? defaults.filter((one) => !this.requested.has(one)) : this.#requestedDefaults;
  }

  /** Gives undefined for a namespace that the plan lacks. */
  prefixOf(namespace: string): { readonly prefix: string; readonly declaration: number } | undefined {
    return this.#known.get(namespace);
  }

  /** The prefix that the user has asked for on the elements of a namespace. */
  requestedFor(namespace: string): string | undefined {
    return this.#requestedDefaults.includes(namespace) ? '' : this.requested.get(namespace);
  }

  /** @param hasBareName A value of the element is a name in no namespace, which a default one would capture. */
  tagsOf({ namespace, localName }: QName, outer: string, hasBareName: boolean): Tags {
    const hasPrefix = hasBareName || !this.unprefixed.includes(namespace);
    const known = hasPrefix ? this.#known.get(namespace) : undefined;
    const written = known ? `${known.prefix}:${localName}` : localName;
    let inner = known ? outer : namespace;
    if (hasBareName) inner = '';
    const open = `<${written}${inner === outer ? '' : declare('', inner)}`;
    const declaration = known?.declaration ?? DEFAULT_DECLARATION;
    return { map: this, hasBareName, outer, inner, open, start: `${open}>`, end: `</${written}>`, declaration };
  }
}

export function declare(prefix: string, namespace: string): string {
  return ` xmlns${prefix && `:${prefix}`}="${escapeLeniently(namespace)}"`;
}

const planMaps = new WeakMap<Model, PrefixMap>();

/** Spells as the plan does, apart from what is requested. SOAP messages are written so. */
export function prefixMapOf(model: Model, options = model.plan.prefixes): PrefixMap {
  if (options !== model.plan.prefixes) return new PrefixMap(model, options);
  const map = planMaps.get(model) ?? new PrefixMap(model, options);
  planMaps.set(model, map);
  return map;
}
