import type { AnyPlan, ComplexTypePlan, ElementPlan, GroupPlan, ParticlePlan, WildcardPlan } from '../../plan/plan.js';
import { hasValueFlag } from '../../plan/value-flags.js';
import type { QName } from '../../xml/names.js';
import { listOf } from '../errors.js';
import { memoize } from '../memoize.js';
import type { GroupIndex } from '../wide/group-index.js';
import { WIDE } from '../wide/width.js';
import type { FastElement } from '../write/fast/elements.js';
import type { Tags } from '../write/prefix-map.js';
import { ComplexType } from './complex-type.js';
import type { ElementType, Model } from './model.js';
import type { Field, Shape } from './shape.js';
import { constraintOf, type SimpleContent, type ValueConstraint } from './simple-content.js';

/** A particle that matches one element: an element declaration or a wildcard. */
export type Leaf = ElementParticle | AnyParticle;
/** XML Schema's word for a part of a content model, with its `minOccurs` and `maxOccurs`. */
export type Particle = Leaf | Group;

/** Where in an object's content a particle stands. */
export interface ParticleSite {
  readonly model: Model;
  readonly shape: Shape;
  /** Inside a group that repeats without making an object each time. */
  readonly repeats: boolean;
  /** Inside any group that repeats. */
  readonly repeatable?: boolean;
  /** Every valid document has what stands around it. */
  readonly certain: boolean;
  /** In mixed content, where every element makes an object of its own. */
  readonly itemized?: boolean;
}

abstract class Occurring {
  readonly min: number;
  readonly max: number;
  readonly field: Field | undefined;
  /** Whether the particle can occur more than once in its parent element. */
  readonly repeatable: boolean;
  /** Every valid document has it at least `min` times. */
  readonly certain: boolean;

  constructor(plan: ParticlePlan, at: ParticleSite, label: string) {
    this.min = plan.min ?? 1;
    this.max = plan.max ?? 1;
    this.repeatable = this.max > 1 || at.repeatable === true;
    this.certain = at.certain && this.min > 0;
    const repeats = !at.itemized && (at.repeats || this.max > 1);
    this.field = at.shape.field(plan, {
      repeats,
      grouped: at.repeats,
      certain: this.certain,
      label,
    });
  }
}

export class ElementParticle extends Occurring {
  readonly kind = 'element';
  readonly plan: ElementPlan;
  readonly name: QName;
  readonly label: string;
  readonly needed: number;
  readonly nillable: boolean;
  readonly nullable: boolean;
  /** Whether it has identity constraints. This is copied from the plan, whose objects V8 is slow to read. */
  readonly hasConstraints: boolean;
  readonly constraint: ValueConstraint | undefined;
  /** The tags that it was last written with. */
  tags: Tags | undefined;
  fast: FastElement | undefined;
  /** Set where what is inside binds to the enclosing object. */
  readonly inline: ComplexType | undefined;
  /** For a constant of an embedded object: the field that holds the object, without which it is not written. */
  readonly guard: Field | undefined;
  /** Set where paths pick among its occurrences, as `Line[2]` does. The group has a copy of this element for each. */
  selections: Group | undefined;
  /** Its position and tests, as they are written after its name. */
  readonly selector: string;
  /** The object around it, for messages. */
  readonly owner: Shape;
  readonly #model: Model;
  #type: ElementType | undefined;
  #plain: SimpleContent | null | undefined;
  #subtypes: readonly ComplexType[] | undefined;

  constructor(plan: ElementPlan, at: ParticleSite) {
    const name = at.model.names.resolve(plan.element);
    const selector =
      plan.where || plan.position
        ? at.model.feature('selectorText')({ tests: plan.where ?? [], position: plan.position })
        : '';
    super(plan, at, `<${name.localName}${selector}>`);
    this.selector = selector;
    this.#model = at.model;
    this.plan = plan;
    this.owner = at.shape;
    this.guard = this.field ? undefined : at.shape.embedOf(plan);
    this.name = name;
    this.label = `<${name.localName}${selector}>`;
    this.needed = this.min;
    this.nillable = plan.nillable === true;
    this.nullable = plan.nullable ?? this.nillable;
    this.hasConstraints = plan.constraints !== undefined;
    this.constraint = constraintOf(plan);
    this.field?.addLeaf(this);
    if (typeof plan.type === 'object' && 'inline' in plan.type) {
      const inner = { ...at, repeats: at.repeats || this.max > 1, certain: at.certain && this.min > 0 };
      this.inline = new ComplexType(plan.type as ComplexTypePlan, undefined, at.model, inner);
      this.#type = this.inline;
    }
  }

  /** Resolved on first use, so that a message pays only for the types that it has. */
  get type(): ElementType {
    this.#type ??= this.#model.elementType(this.plan.type, this.plan);
    return this.#type;
  }

  /** Set where the text is all there is to the element, and goes to a field with no user code between. */
  get plain(): SimpleContent | undefined {
    if (this.#plain === undefined) {
      const { type, plan } = this;
      const isSpecial =
        this.constraint || plan.marshaller || plan.constraints || plan.converter || hasValueFlag(plan) || !this.field;
      this.#plain = type.kind === 'simple' && !type.identity && !isSpecial ? type : null;
    }
    return this.#plain ?? undefined;
  }

  get subtypes(): readonly ComplexType[] {
    const { type, plan } = this;
    this.#subtypes ??=
      plan.subtypes?.map((id) => this.#model.complexType(id)) ?? (type.kind === 'complex' ? type.subtypes : []);
    return this.#subtypes;
  }

  starts(name: QName): boolean {
    return name.localName === this.name.localName && name.namespace === this.name.namespace;
  }
}

export function admits(wildcard: WildcardPlan, namespace: string): boolean {
  return wildcard.only ? wildcard.only.includes(namespace) : !wildcard.except?.includes(namespace);
}

export class AnyParticle extends Occurring {
  readonly kind = 'any';
  readonly plan: AnyPlan;
  readonly model: Model;
  readonly label: string;
  readonly needed: number;

  constructor(plan: AnyPlan, at: ParticleSite) {
    const label = plan.only
      ? `any element of ${plan.only.map((namespace) => namespace || 'no namespace').join(' or ')}`
      : `any element${plan.except ? ' of another namespace' : ''}`;
    super(plan, at, label);
    this.plan = plan;
    this.model = at.model;
    this.label = label;
    this.needed = this.min;
    this.field?.addLeaf(this);
  }

  starts(name: QName, wildcards: boolean): boolean {
    return wildcards && admits(this.plan, name.namespace);
  }
}

export class Group extends Occurring {
  readonly kind: 'sequence' | 'choice' | 'all';
  readonly children: readonly Particle[];
  /** Set where each occurrence is an object. */
  readonly shape: Shape | undefined;
  /** The occurrences that must show in the XML: none, if one can be empty. */
  readonly needed: number;
  /** The leaves that an occurrence can start with. */
  readonly first: readonly Leaf[];
  readonly leaves: readonly Leaf[];
  /** The fields that the children bind in their object. */
  readonly fields: readonly Field[];
  /** The group repeats with no object for each occurrence, so each field is an array for all of them. */
  readonly sharesArrays: boolean;
  readonly splits: boolean;
  readonly warns: boolean;
  /** Set where it has very many elements. */
  readonly wide: GroupIndex | undefined;
  /** Worked out by the fast path of writing. */
  isSimpleChoice: boolean | undefined;

  constructor(plan: GroupPlan, at: ParticleSite) {
    super(plan, at, 'a group');
    const [kind, children] = compositorOf(plan);
    this.kind = kind;
    this.warns = plan.warns === true;
    this.splits = plan.splits === true && kind === 'choice';
    this.shape = this.field && at.shape.nested(plan);
    if (this.field) this.field.groupShape = this.shape;
    const always = kind !== 'choice' || children.length === 1;
    const inner: ParticleSite = this.shape
      ? { model: at.model, shape: this.shape, repeats: false, certain: always }
      : { ...at, repeats: at.repeats || this.max > 1, certain: at.certain && this.min > 0 && always };
    this.sharesArrays = inner.repeats;
    this.children = children.map((child) => createParticle(child, { ...inner, repeatable: this.repeatable }));

    const required = this.children.findIndex((child) => child.needed > 0);
    const emptiable = kind === 'choice' ? this.children.some((child) => child.needed === 0) : required < 0;
    this.needed = emptiable ? 0 : this.min;
    const leading = kind === 'sequence' && required >= 0 ? this.children.slice(0, required + 1) : this.children;
    this.first = leading.flatMap(firstOf);
    this.leaves = this.children.flatMap(leavesOf);
    this.fields = [...new Set(this.children.flatMap(fieldsOf))];
    const Index = this.leaves.length > WIDE ? at.model.optionalFeature('GroupIndex') : undefined;
    this.wide = Index && new Index(this);
  }

  starts(name: QName, wildcards: boolean): boolean {
    if (this.wide) return this.wide.starts(name, wildcards);
    for (const leaf of this.first) if (leaf.starts(name, wildcards)) return true;
    return false;
  }
}

function compositorOf(plan: GroupPlan): [Group['kind'], readonly ParticlePlan[]] {
  if ('sequence' in plan) return ['sequence', plan.sequence];
  return 'choice' in plan ? ['choice', plan.choice] : ['all', plan.all];
}

function createParticle(plan: ParticlePlan, at: ParticleSite): Particle {
  if ('element' in plan) return new ElementParticle(plan, at);
  if ('any' in plan) return new (at.model.feature('AnyParticle'))(plan, at);
  if (!plan.selects) return new Group(plan, at);
  return Object.assign(new ElementParticle(plan.selects, at), { selections: new Group(plan, at) });
}

export function firstOf(particle: Particle): readonly Leaf[] {
  return particle instanceof Group ? particle.first : [particle];
}

/** Names the elements that a particle may start with, for messages. */
export const firstLabels: (particle: Particle) => string = memoize((particle) =>
  listOf([...new Set(firstOf(particle).map((leaf) => leaf.label))], 'or'),
);

export function leavesOf(particle: Particle): readonly Leaf[] {
  return particle instanceof Group ? particle.leaves : [particle];
}

/** The fields that a particle binds in the object around it. */
export function fieldsOf(particle: Particle): readonly Field[] {
  if (particle.field) return [particle.field];
  if (particle.kind === 'element') return (particle.selections ?? particle.inline?.body)?.fields ?? [];
  return particle instanceof Group ? particle.fields : [];
}
