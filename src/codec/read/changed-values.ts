import type { ComplexType } from '../model/complex-type.js';
import { type Field, Shape } from '../model/shape.js';
import { describeValue } from '../values/describe.js';
import { sameValue } from '../values/same-value.js';

/**
 * Says what a constructor, a factory or a setter made of a value, if the field now gives another. Even a plain
 * property can change, as the setter of a later field may write to it.
 */
export function changeOf(field: Field, object: object, given: unknown, before?: unknown[]): string | undefined {
  const { mayChange, computed, refers, collection } = field.plan;
  if (mayChange || computed || refers || collection?.inPlace) return undefined;
  let held: unknown;
  try {
    held = field.get(object);
    // The getter is called again, as it may give an iterator.
    if (sameValue(given, held) && (!before || isIntact(before, contentsOf(field, field.get(object))))) return undefined;
  } catch {
    return undefined;
  }
  if ((held === undefined || typeof held === 'function') && !hasGetter(field, object)) return undefined;
  // Lenient reading has already told of the items that it left out.
  if (Array.isArray(given) && given.includes(undefined)) return undefined;
  const [came, kept] = [describeValue(given), describeValue(held)];
  return `the class was given ${came}, and now has ${kept === came ? 'another' : kept}; if that is meant, accept changed-value`;
}

/**
 * What a value holds, to compare once the user's code has had it: `sort` changes the very array that it is given.
 * An object inside counts by its XML type and its bound members, so that it may be copied or told its parent. The
 * depth is limited, since each level of a document does this anew.
 */
export function contentsOf(field: Field, value: unknown, depth = 2): unknown[] {
  const isCollection = (field.repeats || Array.isArray(value)) && Symbol.iterator in Object(value);
  const items = value instanceof Map ? value.values() : isCollection ? (value as Iterable<unknown>) : [value];
  return Array.from(items, (item) => {
    const shape = typeof item === 'object' && item !== null ? shapeOf(field, item) : undefined;
    if (!shape) return item instanceof Date ? item.getTime() : item;
    const members = shape.own.filter(({ plan }) => depth > 0 && !plan.mayChange && !plan.computed && !plan.refers);
    return [shape, ...members.map((inner) => contentsOf(inner, heldBy(inner, item as object), depth - 1))];
  });
}

/** A value that the class supplies where the XML has none is no change. */
function isIntact(before: unknown, now: unknown): boolean {
  if (before instanceof Shape) return before === now;
  if (!Array.isArray(before)) return sameValue(before, now);
  if (before.every((part) => part === undefined)) return true;
  return Array.isArray(now) && now.length === before.length && before.every((part, at) => isIntact(part, now[at]));
}

/** The shape of the nearest bound class that an object is an instance of. */
function shapeOf({ leaves, embedded }: Field, object: object): Shape | undefined {
  let nearest: ComplexType | undefined;
  for (const leaf of leaves) {
    if (leaf.kind !== 'element' || leaf.type.kind !== 'complex') continue;
    for (const type of [leaf.type, ...leaf.subtypes]) {
      if (!inherits(object, type)) continue;
      if (!nearest || inherits(type.class?.prototype, nearest)) nearest = type;
    }
  }
  return embedded ?? nearest?.body.shape;
}

function inherits(object: unknown, type: ComplexType): boolean {
  return type.class !== undefined && Object.prototype.isPrototypeOf.call(type.class.prototype, object as object);
}

/** A getter may throw while its state is unset. */
export function heldBy(field: Field, object: object): unknown {
  try {
    return field.get(object);
  } catch {
    return undefined;
  }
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
