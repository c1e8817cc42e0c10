import {
  type Class,
  type ComplexTypePlan,
  type ElementPlan,
  isSimpleTypePlan,
  PLAN_FORMAT,
  type Plan,
  type TypePlan,
  type TypeRef,
} from '../../plan/plan.js';
import type { SimpleTypeRef, ValuePlan } from '../../plan/simple.js';
import { clark, type QName, XS } from '../../xml/names.js';
import type { Features } from '../features.js';
import { featureOfBuiltIn, loadBuiltIn } from '../values/built-ins.js';
import { Datatypes } from '../values/datatypes.js';
import { ComplexType } from './complex-type.js';
import { ElementParticle } from './particles.js';
import { PlanNames } from './plan-names.js';
import { Shape } from './shape.js';
import { SimpleContent } from './simple-content.js';

export const ANY_TYPE = { kind: 'anyType' } as const;

export type ElementType = ComplexType | SimpleContent | typeof ANY_TYPE;

/** A plan made ready for use. Each part is prepared when a message first needs it, and then kept. */
export class Model {
  readonly plan: Plan;
  readonly names: PlanNames;
  readonly datatypes: Datatypes;
  readonly #features: Partial<Features>;
  readonly #complexTypes = new Map<TypeRef, ComplexType>();
  readonly #roots = new Map<ElementPlan, ElementParticle>();
  readonly #namedTypes = new Map<string, ElementType>();
  #elementIndex: Map<string, ElementPlan> | undefined;
  #typeIndex: Map<string, string> | undefined;
  #classIndex: Map<object, ComplexType[]> | undefined;

  constructor(plan: Plan) {
    if (plan.format !== PLAN_FORMAT) {
      throw new TypeError(`this stub has plan format ${plan.format}, which needs a newer version of xmlbind`);
    }
    this.plan = plan;
    this.names = new PlanNames(plan);
    this.#features = Object.assign({}, ...(plan.features ?? []).flat());
    this.datatypes = new Datatypes((id) => {
      const type = this.#typePlan(id);
      return type && isSimpleTypePlan(type) ? type : undefined;
    }, this);
  }

  addFeatures(...features: object[]): void {
    Object.assign(this.#features, ...features.flat());
  }

  hasFeature(name: keyof Features): boolean {
    return name in this.#features;
  }

  optionalFeature<Name extends keyof Features>(name: Name): Features[Name] | undefined {
    return this.#features[name];
  }

  feature<Name extends keyof Features>(name: Name): Features[Name] {
    const feature = this.#features[name];
    if (!feature) throw new TypeError(`the plan's features lack ${name}; generate the stub again`);
    return feature;
  }

  elementType(ref: TypeRef, value: ValuePlan): ElementType {
    if (ref === 'xs:anyType') return ANY_TYPE;
    const plan = typeof ref === 'string' ? this.#typePlan(ref) : ref;
    return plan && !isSimpleTypePlan(plan) ? this.complexType(ref) : this.simpleContent(ref as SimpleTypeRef, value);
  }

  simpleContent(ref: SimpleTypeRef, value: ValuePlan): SimpleContent {
    return new SimpleContent(this.datatypes.get(ref), value, this);
  }

  complexType(ref: TypeRef): ComplexType {
    let type = this.#complexTypes.get(ref);
    if (!type) {
      const id = typeof ref === 'string' ? ref : undefined;
      const plan = id === undefined ? ref : this.#typePlan(id);
      if (!plan) throw new TypeError(`the plan has no type ${id}`);
      type = new ComplexType(plan as ComplexTypePlan, id, this);
      this.#complexTypes.set(ref, type);
    }
    return type;
  }

  /** An element that stands alone, and so binds no field. */
  root(plan: ElementPlan): ElementParticle {
    let root = this.#roots.get(plan);
    if (!root) {
      root = this.standalone(plan);
      this.#roots.set(plan, root);
    }
    return root;
  }

  /** As `root`, for a plan that is not kept. */
  standalone(plan: ElementPlan): ElementParticle {
    return new ElementParticle(plan, {
      model: this,
      shape: new Shape({}, undefined, this),
      repeats: false,
      certain: true,
    });
  }

  globalElement(name: QName): ElementParticle | undefined {
    this.#elementIndex ??= new Map(
      this.plan.elements.toReversed().map((plan) => [clark(this.names.resolve(plan.element)), plan]),
    );
    const plan = this.#elementIndex.get(clark(name));
    return plan && this.root(plan);
  }

  /** Whether a name is that of a type, be it a built-in that the plan has no use and so no code for. */
  knowsType(name: QName): boolean {
    return (
      (name.namespace === XS && featureOfBuiltIn(name.localName) !== undefined) || this.namedType(name) !== undefined
    );
  }

  /** The type that an `xsi:type` names. */
  namedType(name: QName): ElementType | undefined {
    const key = clark(name);
    let type = this.#namedTypes.get(key);
    if (!type) {
      const id = (name.namespace === XS ? this.#builtInId(name.localName) : undefined) ?? this.#typeIds().get(key);
      if (id === undefined) return undefined;
      type = this.elementType(id, {});
      this.#namedTypes.set(key, type);
    }
    return type;
  }

  /** The types that are bound to exactly this class. */
  typesOf(owner: Class): readonly ComplexType[] {
    if (!this.#classIndex) {
      this.#classIndex = new Map();
      for (const [id, plan] of Object.entries(this.plan.types)) {
        const prototype = isSimpleTypePlan(plan) ? undefined : plan.class?.().prototype;
        if (prototype)
          this.#classIndex.set(prototype, [...(this.#classIndex.get(prototype) ?? []), this.complexType(id)]);
      }
    }
    return this.#classIndex.get(owner.prototype) ?? [];
  }

  #builtInId(localName: string): string | undefined {
    const feature = featureOfBuiltIn(localName);
    const exists = feature ? this.hasFeature(feature) : localName === 'anyType' || loadBuiltIn(localName, this);
    return exists ? `xs:${localName}` : undefined;
  }

  #typeIds(): Map<string, string> {
    this.#typeIndex ??= new Map(
      Object.entries(this.plan.types)
        .reverse()
        .flatMap(([id, plan]): [string, string][] =>
          plan.name === undefined || 'unwrap' in plan ? [] : [[clark(this.names.resolve(plan.name)), id]],
        ),
    );
    return this.#typeIndex;
  }

  #typePlan(id: string): TypePlan | undefined {
    return Object.hasOwn(this.plan.types, id) ? this.plan.types[id] : undefined;
  }
}
