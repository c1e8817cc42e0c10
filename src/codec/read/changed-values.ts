import { type Field, Shape } from '../model/shape.js';
import { describeValue } from '../values/describe.js';
import { sameValue } from '../values/same-value.js';

/** Shared objects may lead back to themselves. */
const DEEPEST = 16;

/**
 * Says what a constructor, a factory or a setter made of a value, if the field now gives another. Even a plain
 * property can change, as the setter of a later field may write to it.
 */
export function changeOf(
  field: Field,
  given: unknown,
  get: () => unknown,
  object: object,
  before?: unknown[],
): string | undefined {
  const { mayChange, computed, refers } = field.plan;
  if (mayChange || computed || refers) return undefined;
  let held: unknown;
  try {
    held = get();
    // The getter is called again, as it may give an iterator.
    if (sameValue(given, held) && (!before || isIntact(before, contentsOf(field, field.get(object))))) return undefined;
  } catch {
    return undefined;
  }
  // A field with only a set-method goes by that method's name.
  if ((held === undefined || typeof held === 'function') && !hasGetter(field, object)) return undefined;
  // Lenient reading has already told of the items that it left out.
  if (Array.isArray(given) && given.includes(undefined)) return undefined;
  const [came, kept] = [describeValue(given), describeValue(held)];
  return `the class was given ${came}, and now has ${kept === came ? 'another' : kept}; if that is intended, accept changed-value on the field`;
}

/**
 * What a value holds, to compare once the user's code has had it: `sort` changes the very array that it is given.
 * An object inside counts by its XML type and its bound members, so that it may be copied or told its parent. The
 * depth is limited, since each level of a document does this anew.
 */
export function contentsOf(field: Field, value: unknown, depth = 2): unknown[] {
  const isCollection = (field.repeats || Array.isArray(value)) && Symbol.iterator in Object(value);
  let items = isCollection ? (value as Iterable<unknown>) : [value];
  if (value instanceof Map) items = value.values();
  else if (value && field.plan.collection?.kind === 'Record') items = Object.values(value);
  let shapes: Shape[] | undefined;
  return Array.from(items, (item) => {
    if (typeof item !== 'object' || item === null) return item;
    shapes ??= field.embedded ? [field.embedded] : shapesOf(field);
    const shape = shapeOf(shapes, item);
    if (!shape) return item instanceof Date ? item.getTime() : item;
    const members = shape.own.filter(({ plan }) => depth > 0 && !plan.mayChange && !plan.computed && !plan.refers);
    return [shape, ...members.map((inner) => contentsOf(inner, heldBy(inner, item), depth - 1))];
  });
}

/** Whether two values of a field are equal, in the bound members that they keep private too. */
export function isSameAt(field: Field, one: unknown, other: unknown): boolean {
  if (one?.constructor !== other?.constructor || !sameValue(one, other)) return false;
  const [left, right] = [contentsOf(field, one, DEEPEST), contentsOf(field, other, DEEPEST)];
  return isIntact(left, right) && isIntact(right, left);
}

/** A value that the class supplies where the XML has none is no change. */
function isIntact(before: unknown, now: unknown): boolean {
  if (before instanceof Shape) return before === now;
  if (!Array.isArray(before)) return sameValue(before, now);
  if (before.every((part) => part === undefined)) return true;
  return Array.isArray(now) && now.length === before.length && before.every((part, at) => isIntact(part, now[at]));
}

/** The shapes of the objects that a field can hold, a base before its subtypes. */
function shapesOf({ leaves, groupShape }: Field): Shape[] {
  if (groupShape) return [groupShape];
  return leaves.flatMap((leaf) => {
    if (leaf.kind !== 'element' || leaf.type.kind !== 'complex') return [];
    const { shape } = leaf.type.body;
    return shape.unwrap ? shape.fields.flatMap(shapesOf) : [shape, ...leaf.subtypes.map(({ body }) => body.shape)];
  });
}

/** The shape of an instance's nearest class, or else the first with a place for all the keys. */
function shapeOf(shapes: readonly Shape[], object: object): Shape | undefined {
  for (let owner = Object.getPrototypeOf(object); owner; owner = Object.getPrototypeOf(owner)) {
    const found = shapes.find((shape) => shape.class?.prototype === owner);
    if (found) return found;
  }
  const keys = Object.keys(object);
  return keys.length > 0 ? shapes.find((shape) => keys.every((key) => shape.keys.has(key))) : undefined;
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
