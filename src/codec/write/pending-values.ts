import type { ComplexTypePlan } from '../../plan/plan.js';
import { listOf } from '../errors.js';
import { fastPaths } from '../fast-paths.js';
import type { FeatureSource } from '../features.js';
import { keptOf } from '../model/kept-link.js';
import type { Origin } from '../model/origins.js';
import type { Group, Particle } from '../model/particles.js';
import { type Field, runHook, type Shape } from '../model/shape.js';
import { describeValue } from '../values/describe.js';
import { FieldGatherer } from './fast/fields.js';
import type { Ranking } from './ranking.js';
import { checkKeys } from './unbound-keys.js';
import type { Writer } from './writer.js';

/** Stands for a value whose problem has been reported. */
const FAILED: unique symbol = Symbol('failed');

const NOTHING: unique symbol = Symbol('nothing');

/** Up to so many fields, the fast path passes over those that have no value. */
const MOST_PASSED_OVER = 256;

/** The values of one object, each fetched once, and how many of each field's have been written. */
export class PendingValues {
  /** The object by which the origins of the values are known. For a copy of a kept one, that is the original. */
  source: unknown;
  readonly features: FeatureSource;
  /** The nearest object that is the user's own, rather than a wrapper's array. */
  readonly owner: object | undefined;
  /** By field index. A field that gives nothing to write has undefined, and one that repeats has an array. */
  readonly values: unknown[];
  readonly shape: Shape;
  #fields: readonly Field[] | undefined;
  readonly #taken: number[] | undefined;
  #failed: readonly Field[] | undefined;
  /** The cache of `rankNext`, by field index. */
  rankings: (Ranking | undefined)[] | undefined;
  /** How many values have left the queues. */
  progress = 0;
  /** The item of a repeating group that was written last. */
  lastItem: { readonly group: Group; readonly values: PendingValues } | undefined;

  constructor(writer: Writer, shape: Shape, object: unknown, parent: PendingValues | undefined) {
    this.source = object;
    this.owner = shape.unwrap || object === NOTHING ? parent?.owner : (object as object);
    this.shape = shape;
    this.features = writer.model;
    this.#taken = shape.hasQueues ? shape.slots() : undefined;
    const values = shape.slots();
    this.values = values;
    if (object === NOTHING) {
      this.#fields = shape.fields;
      return;
    }
    // Rewriting kept XML clears values for a while, so those cannot tell which fields there are.
    if (shape.fields.length > MOST_PASSED_OVER || keptOf(object))
      this.#fields = shape.wide?.heldBy(object) ?? shape.fields;
    if (shape.gatherer === undefined) shape.gatherer = FieldGatherer.of(shape);
    if (shape.gatherer && fastPaths.write && !this.isSparse) {
      shape.gatherer.gather(writer, this, object as Record<string, unknown>);
      return;
    }
    this.#fields ??= shape.wide?.heldBy(object) ?? shape.fields;
    if (shape.plan.direction === 'input')
      writer.fail('wrong-direction', "its direction is 'input', so it cannot be written", shape);
    if (shape.plan.beforeWrite !== undefined)
      writer.model.feature('runBeforeWrite')(writer, shape, object, parent?.owner);
    if (!shape.unwrap) checkKeys(writer, shape, object as object);
    if (keeps(shape) && !keeps(parent?.shape)) writer.model.feature('checkKept')(writer, shape, object as object);
    for (const field of this.fields) {
      const owner = field.embed ? values[field.embed.index] : object;
      if (owner !== undefined) this.fetch(writer, field, owner);
    }
  }

  fetch(writer: Writer, field: Field, owner: unknown): void {
    const value = fetch(writer, field, owner);
    if (value !== undefined) this.hold(writer, field, value, owner);
  }

  /** Takes a value that has been fetched, if it is of the field's kind. */
  hold(writer: Writer, field: Field, given: unknown, owner: unknown): void {
    const value = given === FAILED ? given : checked(writer, field, given, owner);
    if (value === FAILED) this.#failed = [...(this.#failed ?? []), field];
    this.values[field.index] = value === FAILED ? undefined : value;
  }

  /** The fields that may have a value. In a wide shape they are only a few. */
  get fields(): readonly Field[] {
    const { fields, wide } = this.shape;
    this.#fields ??= wide
      ? fields.filter((field) => this.values[field.index] !== undefined || this.hasFailed(field))
      : fields;
    return this.#fields;
  }

  /** It has so few of so many fields that going by an index beats the fast path, which passes over each. */
  get isSparse(): boolean {
    return this.shape.fields.length > MOST_PASSED_OVER && this.fields !== this.shape.fields;
  }

  /** Whether the field gives nothing for a reason that has been reported, so that it need not be missed too. */
  hasFailed(field: Field): boolean {
    return this.#failed?.some((failed) => failed === field || failed === field.embed) ?? false;
  }

  /** Whether the field has a value that is still to be written. */
  has(field: Field): boolean {
    const value = this.values[field.index];
    if (value === undefined || !field.queued) return value !== undefined;
    return this.taken(field) < (field.repeats ? (value as unknown[]).length : 1);
  }

  taken(field: Field): number {
    return this.#taken?.[field.index] ?? 0;
  }

  peek(field: Field): unknown {
    const value = this.values[field.index];
    return field.repeats ? (value as unknown[] | undefined)?.[this.taken(field)] : value;
  }

  /** The field's one value, or the next of its queue. */
  take(field: Field): unknown {
    if (!field.queued) return this.values[field.index];
    if (!this.has(field)) return undefined;
    const value = this.peek(field);
    this.skip(field, 1);
    return value;
  }

  /** Counts values as written. */
  skip(field: Field, count: number): void {
    if (this.#taken) this.#taken[field.index] = this.taken(field) + count;
    if (this.rankings) this.rankings[field.index] = undefined;
    this.progress++;
  }

  originOf(field: Field, index: number, value: unknown): Origin | undefined {
    return field.origins?.recall(this.source, index, value) ?? keptOf(value)?.originOf(value);
  }

  get hadEmptyElements(): boolean {
    return this.shape.emptyElements?.has(this.source as object) === true;
  }

  /** Complains of any value that found no place. */
  finish(writer: Writer): void {
    if (this.#taken) this.features.feature('reportLeftovers')(writer, this);
  }
}

/**
 * Pending values with just one item of one of an object's fields, for a part of the content that is written on its own.
 */
export function onlyItem(writer: Writer, all: PendingValues, field: Field, item: unknown, position = 0): PendingValues {
  const pending = new PendingValues(writer, all.shape, NOTHING, all);
  for (const { index, embedded } of all.shape.fields) if (embedded) pending.values[index] = all.values[index];
  pending.values[field.index] = Object.assign([], { [position]: item });
  pending.skip(field, position);
  return pending;
}

export function reportLeftovers(writer: Writer, pending: PendingValues): void {
  for (const field of pending.fields) {
    if (!field.queued || !pending.has(field)) continue;
    // An empty array that stands for a wrapper which the XML left out needs no place.
    const left = pending.peek(field);
    if (!field.repeats && Array.isArray(left) && left.length === 0 && pending.originOf(field, 0, left)?.omitted)
      continue;
    const which = field.repeats
      ? `item ${pending.taken(field) + 1}, ${describeValue(pending.peek(field))},`
      : describeValue(pending.peek(field));
    writer.fail('no-place', `the schema has no place for ${which} as ${listOf(field.labels, 'or')}`, field);
  }
}

function keeps(shape: Shape | undefined): boolean {
  return (shape?.plan as ComplexTypePlan | undefined)?.keep === true;
}

export function runBeforeWrite(writer: Writer, shape: Shape, object: unknown, parent: object | undefined): void {
  const hook = shape.plan.beforeWrite;
  if (typeof hook === 'string' && shape.class && !(hook in Object(object)))
    writer.warn('incomplete-copy', `a copy does not have ${hook}(), so that does not run; use an instance`, shape);
  try {
    runHook(hook, object as object, parent);
  } catch (error) {
    writer.failWith(error, shape, undefined, typeof hook === 'string' ? `${hook}()` : 'a hook');
  }
}

function fetch(writer: Writer, field: Field, owner: unknown): unknown {
  try {
    const value = field.get(owner);
    return field.direct ? value : adapt(writer, field, value, owner);
  } catch (error) {
    writer.failWith(error, field, undefined, 'getting the value');
    return FAILED;
  }
}

function checked(writer: Writer, field: Field, value: unknown, owner: unknown): unknown {
  if (value === undefined || (value === null && (field.absent === 'null' || field.repeats))) return undefined;
  if (field.repeats) {
    if (Array.isArray(value)) return value.length > 0 ? value : undefined;
    writer.fail('wrong-type', `expected an array, and got ${describeValue(value)}`, field);
    return FAILED;
  }
  if (field.embedded) {
    if (typeof value !== 'object' || value === null) {
      writer.fail('wrong-type', `expected an object, and got ${describeValue(value)}`, field);
      return FAILED;
    }
    if (field.embedded.plan.beforeWrite !== undefined)
      writer.model.feature('runBeforeWrite')(writer, field.embedded, value, owner as object);
    checkKeys(writer, field.embedded, value);
  }
  return value;
}

function adapt(writer: Writer, field: Field, held: unknown, owner: unknown): unknown {
  const { collection, refers, id } = field.plan;
  const value = collection ? writer.model.feature('fromCollection')(collection, held) : held;
  if (id && !field.plan.copy && value !== undefined && value !== null) writer.references.define(field, value, owner);
  return refers ? writer.references.idOf(field, value) : value;
}

/** Whether the object's XML had this inline element empty or nil. */
export function wasEmpty({ shape, source }: PendingValues, particle: Particle): 'empty' | 'nil' | undefined {
  return particle.kind === 'element' ? shape.emptyElements?.get(source as object)?.get(particle) : undefined;
}
