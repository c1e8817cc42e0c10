import { native } from '#native';
import type { Field, Shape } from '../model/shape.js';
import { isDense, pick, positionsWhere } from './positions.js';

/** Finds the fields of a wide shape that an object has, by the object's own keys. */
export class FieldIndex {
  readonly #shape: Shape;
  readonly #prototype: object;
  /** The fields that are a plain property, which only an object's own key can give a value. */
  readonly #plain = new Map<string, number>();
  /** The fields that are reached by a getter, a method or a conversion. */
  readonly #indirect: readonly number[];
  /** The indirect fields, and those that get a value or an error where the XML has nothing for them. */
  readonly #alwaysFilled: readonly number[];

  /** Undefined where fields depend on each other, so that none can be passed over. */
  static of(shape: Shape): FieldIndex | undefined {
    const { plan, hasSetters, copies } = shape;
    return hasSetters || copies.length > 0 || plan.embeds || plan.arguments ? undefined : new FieldIndex(shape);
  }

  private constructor(shape: Shape) {
    this.#shape = shape;
    this.#prototype = shape.class?.prototype ?? Object.prototype;
    const isPlain = ({ direct, name }: Field): boolean => direct && !(name in this.#prototype);
    for (const field of shape.fields) if (isPlain(field)) this.#plain.set(field.name, field.index);
    this.#indirect = positionsWhere(shape.fields, (field) => !isPlain(field));
    this.#alwaysFilled = positionsWhere(shape.fields, (field) => !isPlain(field) || field.absent !== 'undefined');
  }

  /** The fields that may have a value in an object. */
  heldBy(object: unknown): readonly Field[] {
    return this.#withKeys(object, this.#indirect.slice());
  }

  /** The fields that a new object must have set, cleared or missed, given those that the XML had. */
  toFill(object: object, given: readonly Field[]): readonly Field[] {
    const { fields } = this.#shape;
    if (isDense(given.length + this.#alwaysFilled.length, fields.length)) return fields;
    return this.#withKeys(object, this.#alwaysFilled.concat(given.map(({ index }) => index)));
  }

  #withKeys(object: unknown, positions: number[]): readonly Field[] {
    const { fields } = this.#shape;
    const prototype = Object.getPrototypeOf(Object(object));
    // Any other prototype may have getters.
    if (prototype !== this.#prototype && prototype !== Object.prototype && prototype !== null) return fields;
    if (native.isProxy?.(object)) return fields;
    const keys = Object.getOwnPropertyNames(Object(object));
    if (isDense(keys.length + positions.length, fields.length)) return fields;
    for (const key of keys) {
      const index = this.#plain.get(key);
      if (index !== undefined) positions.push(index);
    }
    return pick(fields, positions);
  }
}
