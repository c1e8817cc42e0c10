import type { Class, Plan } from '../../plan/plan.js';
import { internalsOf, XmlBinding } from '../binding.js';
import { usageError } from '../errors.js';
import { describeValue } from '../values/describe.js';
import type { FromJsonOptions, JsonObject, ToJsonOptions } from './format.js';
import { fromJson } from './from-json.js';
import { JsonWriter } from './to-json.js';

/** A bundler cannot drop a method, so these are in a subclass that only the `binding` of a generated module needs. */
export class JsonBinding extends XmlBinding {
  /** Converts each object of an array to plain JSON. */
  toJson(value: readonly object[], options?: ToJsonOptions): JsonObject[];
  /** Gives the bound fields of an object as plain JSON, from which `fromJson` makes the same object again. */
  toJson(value: object, options?: ToJsonOptions): JsonObject;
  toJson(value: object, options: ToJsonOptions = {}): JsonObject | JsonObject[] {
    return Array.isArray(value) ? value.map((item) => writeJson(this, item, options)) : writeJson(this, value, options);
  }

  /** Validates JSON and makes an instance of `type`, or throws a `BindingError` whose `path` points into the JSON. */
  fromJson<T>(json: unknown, type: Class<T>, options?: FromJsonOptions): T;
  /**
   * Validates JSON without a class. Its `$element` key, or the option `element`, names the element that it stands for.
   */
  fromJson(json: unknown, type?: undefined, options?: FromJsonOptions): object;
  fromJson(json: unknown, type?: Class<unknown>, options: FromJsonOptions = {}): unknown {
    return readJson(this, json, type, options);
  }
}

/** For generated code: a `Binding` that has only the features which its plan lists, so that a bundle has no others. */
export function createBinding(plan: Plan): JsonBinding {
  return new JsonBinding(plan);
}

export function writeJson(binding: XmlBinding, value: unknown, options: ToJsonOptions): JsonObject {
  const { model, roots } = internalsOf(binding);
  const writer = new JsonWriter(model, roots, options);
  try {
    return writer.document(value);
  } catch (error) {
    throw writer.explain(error);
  }
}

export function readJson(
  binding: XmlBinding,
  json: unknown,
  type: Class<unknown> | undefined,
  options: FromJsonOptions,
): unknown {
  if (type !== undefined && typeof (type as unknown) !== 'function')
    throw usageError(`expected the class to read into, and got ${describeValue(type)}`);
  return fromJson(internalsOf(binding).model, json, type as Class | undefined, options);
}
