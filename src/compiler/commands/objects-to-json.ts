import { bytesOf } from '../../codec/values/forms/blobs.js';
import { XmlNode } from '../../xml/node.js';

/**
 * Shows objects as JSON with nothing lost. A bigint is its digits in a string, bytes are base64, a Set is an array, a
 * Map is an object or a list of pairs, and an object that was shown before is `{ "$ref": "#/path" }`.
 */
export function objectsToJson(value: unknown): string | undefined {
  return JSON.stringify(plain(value, '#', new Map()), undefined, 2);
}

function plain(value: unknown, path: string, seen: Map<object, string>): unknown {
  if (typeof value === 'bigint') return `${value}`;
  if (Object.is(value, -0)) return '-0';
  if (typeof value === 'number') return Number.isFinite(value) ? value : `${value}`;
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (value instanceof Blob) return Buffer.from(bytesOf(value) ?? []).toString('base64');
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (value instanceof XmlNode) return value.toString();
  const earlier = seen.get(value);
  if (earlier !== undefined) return { $ref: earlier };
  seen.set(value, path);
  const inner = (item: unknown, key: string | number): unknown =>
    plain(item, `${path}/${`${key}`.replaceAll('~', '~0').replaceAll('/', '~1')}`, seen);
  const fields = (entries: [string, unknown][]): unknown =>
    Object.fromEntries(entries.map(([key, item]) => [key, inner(item, key)]));
  if (value instanceof Map && [...value.keys()].every((key) => typeof key === 'string')) return fields([...value]);
  if (value instanceof Map || value instanceof Set || Array.isArray(value)) return [...value].map(inner);
  if ('toJSON' in value && typeof value.toJSON === 'function') {
    const shown: unknown = value.toJSON();
    if (shown !== value) return plain(shown, path, seen);
  }
  const message: [string, unknown][] = value instanceof Error ? [['message', value.message]] : [];
  return fields([...message, ...Object.entries(value), ...gettersOf(value)]);
}

/** A class may keep its fields private, and show them through getters. */
function gettersOf(value: object): [string, unknown][] {
  const found: [string, unknown][] = [];
  for (let type = Object.getPrototypeOf(value); type && type !== Object.prototype; type = Object.getPrototypeOf(type)) {
    for (const [key, { get, set }] of Object.entries(Object.getOwnPropertyDescriptors(type))) {
      // One with no setter is computed, and could make new objects without end.
      if (get && set) found.push([key, Reflect.get(value, key)]);
    }
  }
  return found;
}
