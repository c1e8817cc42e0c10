import type { GeneratedField } from './model.js';

/** A generated field, and the part of the plan that binds it. */
export interface FieldAndPlan<Plan> {
  readonly field: GeneratedField;
  readonly plan: Plan;
}

/**
 * Lets the types that use a declaration alike share one field object and one plan object. A group that many types refer
 * to is then in memory once, and the emitter recognizes its members by identity.
 */
export class FieldCache {
  readonly #known = new Map<object, { readonly key: readonly unknown[]; readonly bound: FieldAndPlan<unknown> }[]>();
  readonly #isEnabled: boolean;

  /** @param isEnabled False where a later pass changes the plans of single fields. */
  constructor(isEnabled: boolean) {
    this.#isEnabled = isEnabled;
  }

  /** @param key Everything that `make` depends on, apart from the declaration. */
  get<Plan>(declaration: object, key: readonly unknown[], make: () => FieldAndPlan<Plan>): FieldAndPlan<Plan> {
    const known = this.#known.get(declaration) ?? [];
    const found = known.find((one) => one.key.every((value, index) => value === key[index]));
    if (found) return found.bound as FieldAndPlan<Plan>;
    const bound = make();
    if (this.#isEnabled && known.length < MAX_VARIANTS) this.#known.set(declaration, [...known, { key, bound }]);
    return bound;
  }
}

/** Keeps the search short for an element that each type documents in its own words. */
const MAX_VARIANTS = 8;
