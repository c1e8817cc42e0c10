/*
 * The JSON of an object has a key for each bound field. What the fields cannot show has keys that start with `$`:
 *
 * - `$type`: the schema type, where the place or the class allows several.
 * - `$element`: the element, where a field or a class has several.
 * - `$value`: what those two are about, where that is no object.
 * - `$xml`: an element that no class describes.
 * - `$id` and `$ref`: an object that stands in several places, as WCF sends one.
 * - `$origin`: what the XML said beside the values, so that it says the same when it is written again.
 */
import type { QName } from '../../xml/names.js';
import type { ReadOptions } from '../read/options.js';
import { describeValue } from '../values/describe.js';
import { ValueError } from '../values/value-codec.js';
import type { WriteWarningOptions } from '../write/writer.js';

/** A value that survives `JSON.stringify` and `JSON.parse` unchanged. */
export type JsonValue = string | number | boolean | null | JsonValue[] | JsonObject;

/** An object of plain JSON. */
export interface JsonObject {
  [key: string]: JsonValue;
}

/** What `toJson` and `fromJson` have in common. */
export interface JsonOptions {
  /** The element of an object that has no class, as a local name or `{namespace}localName`. */
  readonly element?: QName | string | undefined;
  /**
   * Set it to false to leave out or ignore `$origin`, the key that holds kept XML and marks the values that were
   * defaults.
   */
  readonly origin?: boolean | undefined;
  /**
   * How deep objects may nest.
   * @defaultValue 1,000
   */
  readonly maxDepth?: number | undefined;
}

/** How objects become JSON. */
export interface ToJsonOptions extends JsonOptions, WriteWarningOptions {}

/** How JSON becomes objects. */
export interface FromJsonOptions extends JsonOptions, Omit<ReadOptions, 'xop'> {
  /** @defaultValue `'strict'` */
  readonly mode?: ReadOptions['mode'];
}

export type JsonProperties = Readonly<Record<string, unknown>>;

/** The keys and indexes that lead to a value. */
export type Steps = (string | number)[];

const MARKS: ReadonlySet<string> = new Set(['$type', '$element', '$id', '$origin']);

export function isObject(value: unknown): value is JsonProperties {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Never looks at the prototype, where `constructor` would be found. */
export function entryOf(json: unknown, key: string): unknown {
  return isObject(json) && Object.hasOwn(json, key) ? json[key] : undefined;
}

/** The keys that stand for fields. */
export function dataKeys(json: JsonProperties): string[] {
  return Object.keys(json).filter((key) => !MARKS.has(key) && json[key] !== undefined);
}

/** A JSON Pointer, which is cut short in the middle where it is long. */
export function pointerTo(steps: Steps): string {
  const shown = steps.length > 32 ? [...steps.slice(0, 16), '…', ...steps.slice(-16)] : steps;
  return shown.map((step) => `/${`${step}`.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

/** Whether `$value` stands beside `$element` alone. With a `$type`, `$value` is that of a `TypedValue`. */
export function isWrapped(json: unknown): boolean {
  return entryOf(json, '$value') !== undefined && entryOf(json, '$type') === undefined;
}

/** The JSON as a plain object. Throws a ValueError for anything else. */
export function objectIn(json: unknown): JsonProperties {
  if (isObject(json) && Object.prototype.toString.call(json) === '[object Object]') return json;
  const advice = typeof json === 'string' && /^\s*\{/.test(json) ? '; pass it through JSON.parse first' : '';
  throw new ValueError('wrong-type', `expected a plain object, and got ${describeValue(json)}${advice}`);
}

/** The `$value` of a wrapper. Throws a ValueError if it has other keys. */
export function valueIn(json: unknown): unknown {
  const stray = dataKeys(json as JsonProperties).find((key) => key !== '$value');
  if (stray !== undefined) throw new ValueError('unbound-key', `nothing binds the key ${stray} beside $value`);
  return entryOf(json, '$value');
}
