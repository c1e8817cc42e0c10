import type { Field } from '../model/shape.js';
import { describeValue } from '../values/describe.js';
import { sameValue } from '../values/same-value.js';

/**
 * Says what a constructor, a factory or a setter made of a value, if the field now gives another. Even a plain
 * property can change, as the setter of a later field may write to it.
 */
export function changeOf(field: Field, object: object, given: unknown): string | undefined {
  const { mayChange, computed, refers, collection } = field.plan;
  if (mayChange || computed || refers || collection?.inPlace) return undefined;
  let held: unknown;
  try {
    held = field.get(object);
    if (sameValue(given, held)) return undefined;
  } catch {
    return undefined;
  }
  if (held === undefined && !hasGetter(field, object)) return undefined;
  // Lenient reading has already told of the items that it left out.
  if (Array.isArray(given) && given.includes(undefined)) return undefined;
  const [came, kept] = [describeValue(given), describeValue(held)];
  return `the class was given ${came}, and now has ${kept === came ? 'another' : kept}; if that is meant, accept changed-value`;
}

/** A field that is only read may have a setter and nothing else. */
function hasGetter({ plan: { methods }, name }: Field, object: object): boolean {
  if (methods) return (methods.get ?? methods.test) !== undefined;
  for (let owner: object | null = object; owner; owner = Object.getPrototypeOf(owner)) {
    const found = Object.getOwnPropertyDescriptor(owner, name);
    if (found) return 'value' in found || found.get !== undefined;
  }
  return false;
}

const madeBy = new WeakMap<object, WeakSet<object>>();

/** Whether a factory has given this object before, in the document of one reader. */
export function isReused(reader: object, object: object): boolean {
  const made = madeBy.get(reader) ?? new WeakSet();
  if (made.has(object)) return true;
  // A faulty factory may give a primitive, which a WeakSet refuses.
  madeBy.set(reader, made.add(Object(object)));
  return false;
}
