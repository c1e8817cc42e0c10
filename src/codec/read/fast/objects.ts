import type { Field, Shape } from '../../model/shape.js';

/** A kind of object that is made with no arguments, and whose fields are all ordinary properties. */
export interface PlainShape {
  create(): Record<string, unknown>;
  /** The fields that must be undefined where the XML has nothing for them, by name. */
  readonly optional: ReadonlyMap<string, Field>;
  /** The keys of a new object, in order, as far as they are known not to be among those. */
  readonly otherKeys: string[];
  /** By the field's index. In a wide class most fields are absent, and this saves a look at each. */
  readonly isOptional: readonly boolean[];
}

/** Null for any other shape. `sample` is one of its objects, which shows whether a loop over the keys finds them all. */
export function plainShapeOf(shape: Shape, sample: object): PlainShape | null {
  const { factory, arguments: passed, embeds, beforeRead, afterRead, discriminants } = shape.plan;
  if (factory || passed || embeds || beforeRead || afterRead || shape.hasSetters) return null;
  if (shape.copies.length > 0 || shape.plan.direction === 'output') return null;
  // The index of so many fields is quicker than a pass over them.
  if (shape.fields.length > 512 && shape.wide) return null;
  const prototype = Object.getPrototypeOf(sample) ?? {};
  if (!shape.own.every(({ direct, name }) => direct && !(name in prototype))) return null;
  if (Object.keys(sample).length !== Object.getOwnPropertyNames(sample).length) return null;
  const made = shape.class as (new () => Record<string, unknown>) | undefined;
  const optional = shape.own.filter(({ absent }) => absent === 'undefined');
  return {
    create: made ? () => new made() : () => ({ ...discriminants }),
    optional: new Map(optional.map((field) => [field.name, field])),
    otherKeys: [],
    isOptional: shape.own.map(({ absent }) => absent === 'undefined'),
  };
}
