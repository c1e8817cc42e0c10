import type { Field, Shape } from '../model/shape.js';
import type { ObjectBuilder } from './builder.js';
import { changeOf, contentsOf, heldBy, isReused } from './changed-values.js';
import type { Reader } from './reader.js';
import { REFUSED } from './tolerance.js';

/** Tells where a constructor, a factory or a setter has left an object with other values than it was given. */
export class ChangeWatch {
  readonly #reader: Reader;
  readonly #builder: ObjectBuilder;
  /** The collections that were made of the values, by field. */
  #collections: Map<Field, object> | undefined;
  /** What the values held before the user's code got them, by field. */
  #contents: Map<Field, unknown[]> | undefined;
  /** The fields whose change has been told of. The object around an embedded one checks it again. */
  #changed: Field[] | undefined;

  constructor(reader: Reader, builder: ObjectBuilder) {
    this.#reader = reader;
    this.#builder = builder;
  }

  before(shape: Shape): void {
    for (const field of shape.own) this.#noteContents(field, this.#builder.given(field));
  }

  /** An object that a factory gives for two elements can hold the values of only one. */
  created(shape: Shape, object: object): void {
    if (!shape.plan.factory || !isReused(this.#reader, object)) return;
    const passed = shape.plan.arguments?.flat();
    for (const field of shape.own) {
      if (passed?.includes(field.name) || field.plan.collection || !this.#changeOf(field, object)) continue;
      const reason =
        'the factory gave the object of an earlier element, whose value is replaced; if that is intended, accept changed-value on the field';
      this.#reader.reportLoss('changed-value', reason, field);
    }
  }

  collected(field: Field, collection: object): void {
    if (this.#contents?.has(field)) this.#noteContents(field, collection);
    this.#collections = (this.#collections ?? new Map()).set(field, collection);
  }

  /**
   * Compares the fields with what they were given. It runs before `afterRead`, whose very job is to change the object.
   */
  after(shape: Shape, object: object): void {
    for (const field of shape.own) {
      const { embedded, plan } = field;
      if (embedded && !embedded.plan.afterRead && !plan.mayChange && !plan.computed) {
        const inner = heldBy(field, object);
        if (inner) this.after(embedded, inner);
      }
      const change = this.#changeOf(field, object);
      if (!change || this.#changed?.includes(field)) continue;
      this.#changed = [...(this.#changed ?? []), field];
      this.#reader.reportLoss('changed-value', change, field);
    }
  }

  #noteContents(field: Field, value: unknown): void {
    if (typeof value !== 'object' || field.plan.mayChange) return;
    this.#contents = (this.#contents ?? new Map()).set(field, contentsOf(field, value));
  }

  #changeOf(field: Field, object: object): string | undefined {
    const { collection } = field.plan;
    // A collection of the user's own class may itself change the items that it is given.
    const own = collection?.factory || collection?.inPlace ? collection : undefined;
    const given = (own ? undefined : this.#collections?.get(field)) ?? this.#builder.given(field);
    if (given === undefined || given === REFUSED) return undefined;
    const get = (): unknown =>
      own ? this.#reader.model.feature('fromCollection')(own, field.get(object)) : field.get(object);
    const change = changeOf(field, given, get, object, own ? undefined : this.#contents?.get(field));
    return change && this.#builder.wasSent(field) ? change : undefined;
  }
}

/** The fields that got values change places among themselves. An embedded object goes by its last member. */
export function inArrivalOrder(fields: readonly Field[], arrivals: readonly Field[]): readonly Field[] {
  const positionOf = (field: Field): number =>
    field.embedded ? Math.max(-1, ...field.embedded.own.map(positionOf)) : arrivals.indexOf(field);
  if (arrivals.every((field, at) => at === 0 || field.index > (arrivals[at - 1] as Field).index)) return fields;
  const arrived = fields.filter((field) => positionOf(field) >= 0).sort((a, b) => positionOf(a) - positionOf(b));
  return fields.map((field) => (positionOf(field) < 0 ? field : (arrived.shift() as Field)));
}
