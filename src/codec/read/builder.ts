import type { Hook } from '../../plan/plan.js';
import { BindingError, type IssueSubject, messageOf } from '../errors.js';
import { memoize } from '../memoize.js';
import type { Assumption } from '../model/complex-type.js';
import { createOrigins, type Origin } from '../model/origins.js';
import { fieldsOf, type Leaf, type Particle } from '../model/particles.js';
import type { EmptyElements, Field, Shape } from '../model/shape.js';
import { ValueError } from '../values/value-codec.js';
import type { ChangeWatch } from './change-watch.js';
import { heldBy } from './changed-values.js';
import { type PlainShape, plainShapeOf } from './fast/objects.js';
import type { Reader } from './reader.js';
import { UNRESOLVED } from './references.js';
import { keepStrayText } from './stray-text.js';
import { MAY_BE_MISSING, REFUSED } from './tolerance.js';
import { convertValue } from './value.js';

/*
 * A builder gathers the values of one object by field index while its element is read. `build` then:
 *
 * 1. merges the values of each field that is bound in several places,
 * 2. makes the object, by its factory or its constructor,
 * 3. sets each field, or gives it the value for an absent element, and runs the hooks,
 * 4. notes beside the object what the fields cannot show, such as that a value was a default.
 *
 * After the first object of a shape, `#fillPlain` does steps 2 and 3 for classes that have only plain properties.
 */

const requiredFields = memoize((particle: Particle) => fieldsOf(particle).filter(({ absent }) => absent === 'error'));

/** Collects the values of one object. The object is made last, so nobody sees it half filled. */
export class ObjectBuilder {
  readonly #shape: Shape;
  readonly #reader: Reader;
  readonly #parent: ObjectBuilder | undefined;
  readonly #values: unknown[];
  #origins: [Field, number, Origin][] | undefined;
  #empty: EmptyElements | undefined;
  #strayText = '';
  /** The fields in the order of their first values, where that can matter or the shape is wide. */
  readonly #arrivals: Field[] | undefined;
  /** Set once the user's code is to get some of the values. */
  #watch: ChangeWatch | undefined;
  /** The object, where a hook inside it asked for it before its end. */
  #early: object | undefined;

  constructor(shape: Shape, reader: Reader, parent?: ObjectBuilder) {
    if (!shape.plain && shape.plan.direction === 'output' && !reader.readsOutput)
      throw reader.error('wrong-direction', "its direction is 'output', so it cannot be read", shape);
    this.#shape = shape;
    this.#reader = reader;
    this.#parent = parent;
    this.#values = shape.slots();
    this.#arrivals = shape.hasSetters || shape.wide ? [] : undefined;
  }

  add(field: Field, value: unknown, origin?: Origin): void {
    const held = this.#values[field.index];
    let index = 0;
    if (held === undefined) this.#arrivals?.push(field);
    if (field.repeats) {
      // A refused item keeps its place, or the later ones would pass for others.
      const item = value === REFUSED ? undefined : value;
      if (held === undefined) this.#values[field.index] = arrayOf(item);
      else {
        index = (held as unknown[]).length;
        (held as unknown[])[index] = item;
      }
    } else if (held === undefined || field.plan.holds === 'last') {
      if (held !== undefined && !this.#reader.model.feature('sameValue')(held, value))
        this.#reader.reportLoss('dropped-content', 'a later value replaces an earlier one', field);
      this.#values[field.index] = value;
    } else {
      const way = { outcome: 'the field holds the first', drops: true };
      this.#reader.reject('second-value', 'there is a second value for a field that holds one', way, field);
      return;
    }
    if (origin) this.#remember(field, index, origin);
  }

  /** Keeps the text of an element in which the contract has none. */
  addStrayText(text: string): void {
    this.#strayText += text;
  }

  /** Says that a field which repeats has no items, where saying nothing would leave it as for an absent element. */
  addNone(field: Field): void {
    if (this.#shape.wide) this.#arrivals?.push(field);
    this.#values[field.index] = [];
  }

  /** Notes an inline element with nothing in it, which no field can show. */
  addEmpty(element: Leaf, kind: 'empty' | 'nil'): void {
    this.#empty = (this.#empty ?? new Map()).set(element, kind);
  }

  /** Gives their defaults to those of this object's fields that the XML left out. */
  assume(assumptions: readonly Assumption[]): void {
    for (const { field, content, text } of assumptions) {
      if (this.#shape.fields[field.index] !== field || this.has(field)) continue;
      const found = { text, scope: this.#reader.model.names.scope, subject: field, constraint: undefined };
      const value = convertValue(this.#reader, content, found);
      this.add(field, value, { value, omitted: true });
    }
  }

  get isOnlyRead(): boolean {
    return this.#shape.plan.direction === 'input';
  }

  has(field: Field): boolean {
    return this.#values[field.index] !== undefined;
  }

  /** What has come for a field, which may be `REFUSED`. */
  given(field: Field): unknown {
    return this.#values[field.index];
  }

  /** Whether `build` is going to complain that this field is missing. */
  misses(field: Field | undefined): boolean {
    if (field?.absent !== 'error' || this.#shape.fields[field.index] !== field || this.has(field)) return false;
    // Another place may yet give the value.
    if (field.plan.copy || this.#shape.copies.some((copy) => this.#shape.originalOf(copy) === field)) return false;
    return field.embed === undefined || field.embed.absent === 'error';
  }

  missesAny(particle: Particle): boolean {
    return requiredFields(particle).some((field) => this.misses(field));
  }

  build(): unknown {
    const shape = this.#shape;
    const plain = this.#reader.isFast && !this.#early && shape.plain;
    const result = plain ? this.#fillPlain(plain) : this.#make();
    return this.#origins || this.#empty || this.#strayText !== '' ? this.#annotate(result) : result;
  }

  #make(): unknown {
    const shape = this.#shape;
    for (const copy of shape.copies) this.#compare(shape.originalOf(copy), copy);
    if (shape.unwrap) return this.#unwrapped();
    const object = this.#fill(shape, () => this.#enclosing());
    if (shape.plain === undefined) shape.plain = plainShapeOf(shape, object);
    return object;
  }

  /** Keeps beside the object what its fields have no room for. */
  #annotate(result: unknown): unknown {
    const shape = this.#shape;
    for (const [field, index, origin] of this.#origins ?? []) {
      field.origins ??= createOrigins(shape.features);
      field.origins.remember(result, index, origin);
    }
    if (this.#empty && typeof result === 'object' && result !== null) {
      shape.emptyElements = (shape.emptyElements ?? new WeakMap()).set(result, this.#empty);
    }
    if (this.#strayText !== '') keepStrayText(this.#reader, result, this.#strayText);
    return result;
  }

  /** A field that stands in several places takes its value from whichever has one. */
  #compare(field: Field, copy: Field): void {
    const [held, again] = [this.#values[field.index], this.#values[copy.index]];
    if (again === undefined || again === REFUSED) return;
    if (held === undefined || held === REFUSED || (!this.wasSent(field) && this.wasSent(copy))) {
      this.#values[field.index] = again;
      this.#origins = this.#origins?.filter(([known]) => known !== field);
    } else if (this.wasSent(copy)) {
      this.#reader.model.feature('checkCopy')(this.#reader, [field, held], [copy, again]);
    }
  }

  #remember(field: Field, index: number, origin: Origin): void {
    this.#origins ??= [];
    this.#origins.push([field, index, origin]);
  }

  #unwrapped(): unknown {
    const [field] = this.#shape.fields;
    const value = field && this.#valueOf(field);
    return value === undefined ? REFUSED : value;
  }

  #enclosing(): object | undefined {
    const parent = this.#parent;
    if (!parent) return undefined;
    return parent.#shape.unwrap ? parent.#enclosing() : parent.unfinished();
  }

  /** The object before it is filled, unless it can only be made from its values. */
  unfinished(): object | undefined {
    const shape = this.#shape;
    if (!shape.unwrap && !shape.plan.arguments) this.#early ??= this.#create(shape, () => this.#enclosing());
    return this.#early;
  }

  /** Does what `#fill` does. It looks for initial values among the new object's few keys, and not in every field. */
  #fillPlain({ create, optional, otherKeys, isOptional }: PlainShape): object {
    const { own } = this.#shape;
    const values = this.#values;
    let object: Record<string, unknown>;
    try {
      object = create();
    } catch (error) {
      throw this.#failure('the constructor', this.#shape, error);
    }
    if (optional.size > 0) {
      let position = -1;
      for (const key in object) {
        if (object[key] === undefined || otherKeys[++position] === key) continue;
        const field = optional.get(key);
        otherKeys[position] = field ? '' : key;
        if (field && values[field.index] === undefined) this.#set(field, object, undefined);
      }
    }
    for (let index = 0; index < own.length; index++) {
      const given = values[index];
      if (given === undefined && isOptional[index]) continue;
      const field = own[index] as Field;
      if (given !== undefined && given !== REFUSED) this.#set(field, object, given);
      else this.#assign(field, object, this.#valueOf(field));
    }
    return object;
  }

  #assign(field: Field, object: object, value: unknown): void {
    if (value !== undefined || (field.absent !== 'initial' && mustClear(field, object)))
      this.#set(field, object, value);
    else if (field.absent === 'initial') this.#noteEmptyInitial(field, object);
  }

  #fill(shape: Shape, enclosing: () => object | undefined): object {
    const { arguments: passed, alsoSet, afterRead } = shape.plan;
    const runsCode = passed || shape.plan.factory || this.#shape.hasSetters;
    // A bundled client lacks it where other code has added a setter to a class, which the compiler cannot see.
    const Watch = runsCode && this.#reader.model.optionalFeature('ChangeWatch');
    if (Watch) this.#watch ??= new Watch(this.#reader, this);
    const watch = runsCode ? this.#watch : undefined;
    watch?.before(shape);
    const object = (shape === this.#shape && this.#early) || this.#create(shape, enclosing);
    watch?.created(shape, object);
    let waits = false;
    let getters: Field[] | undefined;
    for (const field of this.#toFill(shape, object)) {
      const given = this.#values[field.index];
      if (given !== undefined && given !== REFUSED && field.direct && !passed) {
        this.#set(field, object, given);
        continue;
      }
      if (field.plan.id && given !== undefined) this.#reader.references.define(field, given, object, shape);
      if (passed?.flat().includes(field.name) && !alsoSet?.includes(field.name)) continue;
      if (field.plan.computed) {
        getters = [...(getters ?? []), field];
        continue;
      }
      const value = this.#fieldValue(field, object);
      if (value === UNRESOLVED) {
        waits = true;
        this.#reader.references.await(field, given, (found) => this.#set(field, object, this.#collected(field, found)));
      } else this.#assign(field, object, value);
    }
    watch?.after(shape, object);
    if (afterRead !== undefined) {
      const parent = enclosing();
      const run = (): void => this.#runHook(afterRead, shape, object, parent);
      if (waits) this.#reader.references.afterwards(run);
      else run();
    }
    if (getters)
      for (const field of getters)
        this.#reader.model.feature('checkGetter')(this.#reader, this, field, () => object, waits);
    return object;
  }

  #toFill(shape: Shape, object: object): readonly Field[] {
    const arrivals = this.#arrivals;
    if (!arrivals) return shape.own;
    return (
      this.#shape.wide?.toFill(object, arrivals) ??
      this.#reader.model.optionalFeature('inArrivalOrder')?.(shape.own, arrivals) ??
      shape.own
    );
  }

  /** An array that starts empty and stays so is no reason to write a wrapper that the XML did not have. */
  #noteEmptyInitial(field: Field, object: object): void {
    const value = field.direct && Object.hasOwn(object, field.name) ? field.get(object) : undefined;
    if (!field.repeats && Array.isArray(value) && value.length === 0)
      this.#remember(field, 0, { value, omitted: true });
  }

  #set(field: Field, object: object, value: unknown): void {
    try {
      field.set(object, value);
    } catch (error) {
      throw this.#failure('setting the field', field, error);
    }
  }

  #create(shape: Shape, enclosing: () => object | undefined): object {
    const { factory, arguments: passed, discriminants, beforeRead } = shape.plan;
    const values =
      passed &&
      this.#reader.model.feature('argumentsOf')(this.#reader, shape, (field) => this.#fieldValue(field, undefined));
    let object: object;
    try {
      const made = shape.class as (new (...values: never[]) => object) | undefined;
      if (factory) object = factory(...(values ?? []));
      else if (made) object = values ? new made(...values) : new made();
      else object = { ...discriminants };
    } catch (error) {
      throw this.#failure(factory ? 'the factory' : 'the constructor', shape, error);
    }
    if (beforeRead !== undefined) this.#runHook(beforeRead, shape, object, enclosing());
    return object;
  }

  /** What the field is to hold, in its own kind of collection and with references resolved. */
  #fieldValue(field: Field, owner: object | undefined): unknown {
    const { embedded } = field;
    if (embedded && (field.absent === 'error' || this.#hasAny(embedded))) return this.#fill(embedded, () => owner);
    const value = this.#valueOf(field);
    if (field.direct || value === undefined || value === null) return value;
    const resolved = field.plan.refers ? this.#reader.references.resolve(field, value) : value;
    return resolved === UNRESOLVED ? resolved : this.#collected(field, resolved);
  }

  #collected(field: Field, value: unknown): unknown {
    const { collection } = field.plan;
    if (!collection || !Array.isArray(value)) return value;
    const toCollection = this.#reader.model.feature('toCollection');
    const warn = (reason: string): unknown =>
      field.plan.anyOrder || this.#reader.reportLoss('order-lost', reason, field);
    const made = this.#attempt(() => toCollection(collection, value, warn), 'filling the collection', field);
    this.#watch?.collected(field, made);
    return made;
  }

  #hasAny(shape: Shape): boolean {
    return shape.own.some((field) => (field.embedded ? this.#hasAny(field.embedded) : this.wasSent(field)));
  }

  /** Whether the field has a value from the document itself, rather than a default. */
  wasSent(field: Field): boolean {
    const isSupplied = this.#origins?.some(
      ([known, , origin]) => known === field && (origin.omitted || origin.defaulted),
    );
    return this.has(field) && !isSupplied;
  }

  #valueOf(field: Field): unknown {
    const value = this.#values[field.index];
    if (value !== undefined) return value === REFUSED ? undefined : value;
    if (field.absent === 'empty') {
      const empty: unknown[] = [];
      if (!field.repeats) this.#remember(field, 0, { value: empty, omitted: true });
      return empty;
    }
    if (field.absent === 'null') return null;
    if (field.absent === 'error') {
      this.#reader.reject('missing-value', `${field.labels.join(' or ')} is missing`, MAY_BE_MISSING, field);
    }
    return undefined;
  }

  #runHook(hook: Hook, shape: Shape, object: object, parent: object | undefined): void {
    const run = this.#reader.model.feature('runHook');
    this.#attempt(() => run(hook, object, parent), typeof hook === 'string' ? `${hook}()` : 'a hook', shape);
  }

  #attempt<T>(action: () => T, what: string, subject: IssueSubject): T {
    try {
      return action();
    } catch (error) {
      throw this.#failure(what, subject, error);
    }
  }

  /** A mistake in the binding already says what is wrong, and lacks only the place. */
  #failure(what: string, subject: IssueSubject, error: unknown): BindingError {
    if (error instanceof BindingError && error.path === '') {
      return this.#reader.error(
        error.code,
        error.reason,
        { className: error.className, fieldName: error.field },
        error,
      );
    }
    const code = error instanceof ValueError ? error.code : 'user-code-failed';
    return this.#reader.error(code, `${what} failed: ${messageOf(error)}`, subject, error);
  }
}

/** An initial value must not pass for one that was sent. */
function mustClear(field: Field, object: object): boolean {
  return field.plan.methods !== undefined || heldBy(field, object) !== undefined;
}

/**
 * V8 puts the arrays of a literal straight among its old objects once many have outlived a collection. From there they
 * would keep each later document alive too.
 */
function arrayOf(...items: unknown[]): unknown[] {
  return items;
}
