import { expect } from 'vitest';
import type { Binding, Class, FromJsonOptions } from '../../src/index.js';

/** What comes back after an object has been JSON text. It is read into its own class unless `type` is given. */
export function throughJson<T extends object>(
  binding: Pick<Binding, 'toJson' | 'fromJson'>,
  object: T,
  type: Class<unknown> = object.constructor,
  options: FromJsonOptions = {},
): T {
  const json = binding.toJson(object, { onWarning: options.onWarning });
  const parsed = JSON.parse(JSON.stringify(json));
  expect(parsed, 'plain JSON').toStrictEqual(json);
  const reading = { onWarning: () => {}, ...options };
  return (
    type === Object ? binding.fromJson(parsed, undefined, reading) : binding.fromJson(parsed, type, reading)
  ) as T;
}
