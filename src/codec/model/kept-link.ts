import type { KeptObject } from '../keep/kept-object.js';

/** Enumerable, so that a spread copies it. It holds a function, which deep copies and proxies leave as it is. */
const KEPT = Symbol('kept');

/** On a new entry of a Map or a Record: the name of its property that has the key. */
export const ENTRY_KEY: unique symbol = Symbol('entry key');

/** The kept XML of objects that take no new property, such as frozen ones. */
let beside: WeakMap<object, KeptObject> | undefined;

/** Most programs keep nothing, and need not look. */
let hasAny = false;

/** The XML that an object was read from, if its class has `keep` or was read inside one that has. */
export function keptOf(value: unknown): KeptObject | undefined {
  if (!hasAny || typeof value !== 'object' || value === null) return undefined;
  return (value as { [KEPT]?: () => KeptObject })[KEPT]?.() ?? beside?.get(value);
}

export function attachKept(object: object, kept: KeptObject): void {
  hasAny = true;
  const property = { value: () => kept, enumerable: true, writable: true, configurable: true };
  if (!Reflect.defineProperty(object, KEPT, property)) beside = (beside ?? new WeakMap()).set(object, kept);
}
