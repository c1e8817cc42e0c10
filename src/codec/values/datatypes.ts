import type { SimpleTypePlan, SimpleTypeRef } from '../../plan/simple.js';
import type { FeatureSource } from '../features.js';
import { loadBuiltIn } from './built-ins.js';
import type { Datatype, DatatypeDefinition } from './datatype.js';
import { createDatatype, restriction } from './varieties.js';

/** The simple types of one plan, each made once. */
export class Datatypes {
  readonly #lookup: (id: string) => SimpleTypePlan | undefined;
  readonly #features: FeatureSource;
  readonly #created = new Map<SimpleTypeRef, Datatype>();
  readonly #underway = new Set<SimpleTypeRef>();

  constructor(lookup: (id: string) => SimpleTypePlan | undefined, features: FeatureSource) {
    this.#lookup = lookup;
    this.#features = features;
  }

  get(ref: SimpleTypeRef): Datatype {
    let type = this.#created.get(ref);
    if (!type) {
      type = typeof ref === 'string' ? this.#named(ref) : this.#create(ref, undefined);
      this.#created.set(ref, type);
    }
    return type;
  }

  #named(id: string): Datatype {
    const builtIn = id.startsWith('xs:') ? loadBuiltIn(id.slice(3), this.#features) : undefined;
    if (builtIn) return builtIn;
    const plan = this.#lookup(id);
    if (!plan) throw new TypeError(`the plan has no simple type ${id}`);
    return this.#create(plan, id);
  }

  #create(plan: SimpleTypePlan, id: string | undefined): Datatype {
    const name = plan.name ?? id;
    const ref = id ?? plan;
    if (this.#underway.has(ref)) throw new TypeError(`${name ?? 'a simple type'} is defined in terms of itself`);
    this.#underway.add(ref);
    try {
      return createDatatype(this.#define(plan, name?.slice(name.indexOf(':') + 1)));
    } finally {
      this.#underway.delete(ref);
    }
  }

  #define(plan: SimpleTypePlan, name: string | undefined): DatatypeDefinition {
    if ('restricts' in plan) {
      const base = this.get(plan.restricts);
      const label = name ?? (base.label.startsWith('this ') ? base.label : `this ${base.label}`);
      return restriction(base, plan, label, this.#features);
    }
    if ('list' in plan) return this.#features.feature('defineList')(this.get(plan.list), name ?? 'this list');
    return this.#features.feature('defineUnion')(
      plan.union.map((member) => this.get(member)),
      name ?? 'this union',
    );
  }
}
