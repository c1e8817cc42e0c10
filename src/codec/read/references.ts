import { type BindingIssue, withReason } from '../errors.js';
import { isOfType } from '../model/look-ups.js';
import type { Field, Shape } from '../model/shape.js';
import { describeValue } from '../values/describe.js';
import type { Reader } from './reader.js';
import { LEFT_UNDEFINED, type Recovery } from './tolerance.js';

/** Stands for a value that names an object which has not been read yet. */
export const UNRESOLVED: unique symbol = Symbol('unresolved');

const FIRST_COUNTS: Recovery = { outcome: 'references get the first object' };

interface IdDefinition {
  readonly object: object;
  readonly shape: Shape;
  readonly field: Field;
}

interface ForwardReference {
  readonly field: Field;
  readonly ids: unknown;
  readonly place: BindingIssue;
  readonly done: (value: unknown) => void;
}

/** Turns the ids in one document into the objects that have them, whichever comes first. */
export class References {
  readonly #reader: Reader;
  readonly #defined = new Map<string, IdDefinition[]>();
  readonly #waiting: ForwardReference[] = [];
  /** The ids that each field has looked up. */
  readonly #asked = new Map<Field, Set<unknown>>();
  readonly #afterwards: (() => void)[] = [];

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  define(field: Field, id: unknown, object: object, shape: Shape): void {
    const others = this.#defined.get(String(id)) ?? [];
    if (others.some((other) => other.field === field)) {
      this.#reader.reject('duplicate-id', `the id ${describeValue(id)} is used twice`, FIRST_COUNTS, field);
    }
    this.#defined.set(String(id), [...others, { object, shape, field }]);
  }

  /** Takes one id or an array of them. */
  resolve(field: Field, ids: unknown): unknown {
    if (!Array.isArray(ids)) return ids === null || ids === undefined ? ids : this.#find(field, ids);
    const found = ids.map((id) => this.resolve(field, id));
    return found.includes(UNRESOLVED) ? UNRESOLVED : found;
  }

  await(field: Field, ids: unknown, done: (value: unknown) => void): void {
    this.#waiting.push({ field, ids, done, place: this.#reader.issue('dangling-reference', '', field) });
  }

  /** Runs once every reference has its object. */
  afterwards(action: () => void): void {
    this.#afterwards.push(action);
  }

  finish(): void {
    for (const { field, ids, place, done } of this.#waiting) {
      const missing = [ids].flat().find((id) => this.resolve(field, id) === UNRESOLVED);
      if (missing === undefined) {
        done(this.resolve(field, ids));
        continue;
      }
      const reason = `no object of the field's type has the id ${describeValue(missing)}`;
      this.#reader.rejectIssue(
        withReason(place, 'dangling-reference', reason),
        { outcome: LEFT_UNDEFINED, drops: true },
        field,
      );
    }
    for (const [field, ids] of this.#asked) {
      const shared = [...ids].find((id) => this.#candidates(field, id).length > 1);
      if (shared !== undefined)
        this.#reader.reject('duplicate-id', `the id ${describeValue(shared)} is used twice`, FIRST_COUNTS, field);
    }
    for (const action of this.#afterwards) action();
  }

  #find(field: Field, id: unknown): object | typeof UNRESOLVED {
    this.#asked.set(field, (this.#asked.get(field) ?? new Set()).add(id));
    return this.#candidates(field, id)[0]?.object ?? UNRESOLVED;
  }

  #candidates(field: Field, id: unknown): IdDefinition[] {
    const targets = (field.plan.refers ?? []).map((key) => this.#reader.model.complexType(key));
    return (this.#defined.get(String(id)) ?? []).filter(({ object, shape }) =>
      targets.some((target) => isOfType(target, object, shape)),
    );
  }
}
