import type { Class } from '../../plan/plan.js';
import { OWN_TYPE } from '../../plan/rules/member.js';
import { listOf } from '../errors.js';
import { keptOf } from '../model/kept-link.js';
import type { Shape } from '../model/shape.js';
import type { Writer } from './writer.js';

/** What any Error may have as its own, whatever its class declares. */
const ERROR_KEYS = ['name', 'message', 'stack', 'cause'];

/** Whether leaving a value out would lose anything. */
export function isData(value: unknown): boolean {
  return value !== undefined && typeof value !== 'function' && !(Array.isArray(value) && value.length === 0);
}

/** Whether an object is a literal or a copy, from whichever realm. */
export function isPlain(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Warns of the values of an object that writing it with this shape leaves out. */
export function checkKeys(writer: Writer, shape: Shape, object: object): void {
  const { keys, recentKeys } = shape;
  let strays: string[] | undefined;
  let position = 0;
  // Most objects have the keys of the one before, and comparing is quicker than looking up.
  for (const key in object) {
    if (recentKeys[position] === key) position++;
    else if (keys.has(key)) recentKeys[position++] = key;
    else if (Object.hasOwn(object, key) && isData(Reflect.get(object, key))) strays = [...(strays ?? []), key];
  }
  if (strays || (shape.class && object.constructor !== shape.class)) {
    reportLosses(writer, shape, object, strays ?? []);
  }
}

/** Nothing tells a clone, which has lost the XML that its original kept, from a literal. An instance is plainly new. */
export function checkKept(writer: Writer, shape: Shape, object: object): void {
  if (!shape.class || !isPlain(object) || keptOf(object)) return;
  writer.warn(
    'incomplete-copy',
    'a clone has none of the kept XML; copy with a spread, or make a new object with its class',
    shape,
  );
}

function reportLosses(writer: Writer, shape: Shape, object: object, strays: readonly string[]): void {
  const { plan, className } = shape;
  const isCopy = isPlain(object);
  // An older stub does not say which unbound fields a class has.
  const canTell = isCopy || plan.unbound !== undefined || writer.model.plan.listsUnbound;
  const lost = strays.filter((key) => canTell && !(object instanceof Error && ERROR_KEYS.includes(key)));
  if (shape.class && Object.prototype.isPrototypeOf.call(shape.class.prototype, Object.getPrototypeOf(object))) {
    const hasType = writer.model.typesOf(object.constructor as Class).some(({ name }) => name);
    const names = listOf(
      [...new Set([...(hasType ? [OWN_TYPE] : []), ...lost, ...(plan.subclassMembers?.(object) ?? [])])],
      'and',
    );
    const reason = `it is written as its base ${className}, without ${names}; bind it to a type or an element of its own`;
    if (names) writer.warn('dropped-subclass', reason, { className: object.constructor.name });
    return;
  }
  for (const key of lost) {
    const meant = nearMiss(shape, key);
    const advice = meant ? `; did you mean ${meant}?` : '';
    writer.warn('unbound-key', `nothing binds the key ${key}, so its value is not written${advice}`, shape);
  }
  if (!isCopy) return;
  for (const field of shape.accessors) {
    if (field.name in object) continue;
    writer.warn('incomplete-copy', 'a copy does not have the getters of its class; use an instance', field);
  }
}

/** The field that a key differs from only by case, separators or one slip, or whose XML name it is. */
export function nearMiss({ own }: Shape, key: string): string | undefined {
  const fold = (name: string): string => name.replace(/^the attribute |[-_<>@$.]/g, '').toLowerCase();
  const wanted = fold(key);
  const exact = own.find(({ name, labels }) => [name, ...labels].some((one) => fold(one) === wanted));
  return (exact ?? own.find(({ name }) => wanted.length > 2 && isOneSlip(fold(name), wanted)))?.name;
}

/** One letter is added, missing, changed, or swapped with its neighbour. */
function isOneSlip(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const agreeAfter = (inA: number, inB: number): boolean => a.slice(at + inA) === b.slice(at + inB);
  const isSwapped = a[at] === b[at + 1] && a[at + 1] === b[at] && agreeAfter(2, 2);
  return isSwapped || agreeAfter(1, 1) || agreeAfter(1, 0) || agreeAfter(0, 1);
}
