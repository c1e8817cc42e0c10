import { native } from '#native';
import type { ComplexTypePlan } from '../../../plan/plan.js';
import type { Field, Shape } from '../../model/shape.js';
import type { PendingValues } from '../pending-values.js';
import { checkKeys } from '../unbound-keys.js';
import type { Writer } from '../writer.js';

/** From so many absent fields, making sure that an object hides none is quicker than asking for each. */
const MANY_ABSENT = 4;

/** Fetches an object's fields in the one pass that checks its keys, which is far quicker than each by its name. */
export class FieldGatherer {
  readonly #shape: Shape;
  readonly #byName: ReadonlyMap<string, Field>;
  /** In the order of the last object's keys. Most objects have the same, and comparing is quicker than looking up. */
  readonly #recent: Field[] = [];
  /** By field index, the last pass that met its key. */
  readonly #met: number[];
  #passes = 0;
  /** The prototype of the usual object, if that has none of the fields. */
  readonly #bare: object | undefined;

  /** Gives null unless the fields are plain properties, so that the order of fetching them cannot matter. */
  static of(shape: Shape): FieldGatherer | null {
    const { direction, beforeWrite, keep } = shape.plan as ComplexTypePlan;
    const isSpecial = direction === 'input' || beforeWrite !== undefined || keep || shape.unwrap;
    const isPlain = shape.fields.every(({ direct, embedded }) => direct && !embedded);
    return isSpecial || !isPlain || shape.accessors.length + shape.copies.length > 0 ? null : new FieldGatherer(shape);
  }

  private constructor(shape: Shape) {
    const { prototype } = shape.class ?? Object;
    this.#shape = shape;
    this.#byName = new Map(shape.fields.map((field) => [field.name, field]));
    this.#met = shape.fields.map(() => 0);
    this.#bare = shape.fields.some(({ name }) => name in prototype) ? undefined : prototype;
  }

  gather(writer: Writer, pending: PendingValues, object: Record<string, unknown>): void {
    const shape = this.#shape;
    const { values } = pending;
    const recent = this.#recent;
    const met = this.#met;
    const pass = ++this.#passes;
    let hasOthers = false;
    const maker = shape.class && object.constructor;
    let isUsual = maker === shape.class || maker === Object;
    let count = 0;
    try {
      for (const key in object) {
        let field = count < recent.length ? recent[count] : undefined;
        if (field === undefined || field.name !== key) {
          field = this.#byName.get(key);
          if (!field) {
            hasOthers = true;
            isUsual &&= shape.keys.has(key);
            continue;
          }
          recent[count] = field;
        }
        const value = object[key];
        count++;
        met[field.index] = pass;
        if (value === undefined) continue;
        if (field.repeats && Array.isArray(value)) {
          if (value.length > 0) values[field.index] = value;
        } else {
          values[field.index] = value;
          if (value === null || field.repeats) isUsual = false;
        }
      }
    } catch {
      // An own getter has thrown. Fetching it by its name reports that.
      [isUsual, hasOthers] = [false, true];
    }
    const absent = met.length - count;
    const isWhole = absent === 0 || (absent >= MANY_ABSENT && !hasOthers && this.#hidesNone(object, count));
    if (isUsual && isWhole) return;
    if (!isUsual) checkKeys(writer, shape, object);
    for (const field of shape.fields) {
      if (!isWhole && met[field.index] !== pass) pending.fetch(writer, field, object);
      else if (!isUsual) pending.hold(writer, field, values[field.index], object);
    }
  }

  /** Whether the object has no property but the `count` that are enumerable. */
  #hidesNone(object: object, count: number): boolean {
    const prototype = Object.getPrototypeOf(object);
    if (
      !this.#bare ||
      (prototype !== this.#bare && prototype !== Object.prototype) ||
      native.isProxy?.(object) !== false
    )
      return false;
    return Object.getOwnPropertyNames(object).length === count;
  }
}
