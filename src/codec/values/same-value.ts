import { sameName } from '../../xml/names.js';
import { isDate, isQName } from './forms/forms.js';

/** Compares by content. `assumed` has the pairs that are being compared, since objects may lead back to themselves. */
export function sameValue(a: unknown, b: unknown, assumed: Map<object, object> = new Map()): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return Object.is(a, b);
  if (a === b || assumed.get(a) === b) return true;
  if (isQName(a) && a.constructor === Object) return isQName(b) && sameName(a, b);
  assumed.set(a, b);
  const [left, right] = [partsOf(a), partsOf(b)];
  return left.length === right.length && left.every((part, index) => sameValue(part, right[index], assumed));
}

function partsOf(value: object): unknown[] {
  if (isDate(value)) return [value.getTime()];
  if (Symbol.iterator in value) return [...(value as Iterable<unknown>)];
  const keys = Object.keys(value).filter((key) => Reflect.get(value, key) !== undefined);
  // An object with only private state, such as a URL, shows it in its text.
  if (keys.length === 0) return [value.toString?.()];
  return keys.sort().flatMap((key) => [key, Reflect.get(value, key)]);
}
