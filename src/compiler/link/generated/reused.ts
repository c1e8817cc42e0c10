import type { GeneratedField } from './model.js';

/** A generated field, and the part of the plan that binds it. */
export interface Bound<Plan> {
  readonly field: GeneratedField;
  readonly plan: Plan;
}

/**
 * Gives every type that has one declaration in the same way the same field and plan. A group that many types refer to
 * then takes its memory once, and later passes can know its members again.
 */
export class ReusedFields {
  readonly #known = new Map<object, { readonly way: readonly unknown[]; readonly bound: Bound<unknown> }[]>();
  readonly #isOn: boolean;

  /** @param isOn False where a later pass changes the plans of single fields. */
  constructor(isOn: boolean) {
    this.#isOn = isOn;
  }

  /** @param way All that `make` depends on, apart from the declaration. */
  get<Plan>(declaration: object, way: readonly unknown[], make: () => Bound<Plan>): Bound<Plan> {
    const known = this.#known.get(declaration) ?? [];
    const found = known.find((one) => one.way.every((value, index) => value === way[index]));
    if (found) return found.bound as Bound<Plan>;
    const bound = make();
    if (this.#isOn && known.length < MOST_WAYS) this.#known.set(declaration, [...known, { way, bound }]);
    return bound;
  }
}

/** Keeps the search short for an element that each type documents in its own words. */
const MOST_WAYS = 8;
