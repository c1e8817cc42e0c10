import type { Accessor, Class, FieldPlan, ObjectPlan } from '../../plan/plan.js';
import type { IssueSubject } from '../errors.js';
import type { FeatureSource } from '../features.js';
import type { PlainShape } from '../read/fast/objects.js';
import type { FieldIndex } from '../wide/field-index.js';
import { WIDE } from '../wide/width.js';
import type { FieldGatherer } from '../write/fast/fields.js';
import type { Origins } from './origins.js';
import type { Leaf } from './particles.js';

/** How the XML uses a field. */
export interface FieldUse {
  readonly repeats: boolean;
  /** It stands in a group that repeats without making an object each time. */
  readonly grouped?: boolean;
  /** Every valid document has it. */
  readonly certain: boolean;
  /** Its XML name, for messages. */
  readonly label: string;
}

export class Field implements IssueSubject {
  readonly plan: FieldPlan;
  readonly name: string;
  /** Its position among the fields of the outermost object, embedded ones included. */
  readonly index: number;
  readonly className: string | undefined;
  readonly fieldName: string | undefined;
  readonly tolerates: FieldPlan['tolerate'];
  readonly repeats: boolean;
  readonly absent: NonNullable<FieldPlan['absent']>;
  /** The field that holds the embedded object which has this one. */
  readonly embed: Field | undefined;
  /** Set where this field holds an embedded object. */
  embedded: Shape | undefined;
  /** Set where this field holds the objects of a repeating group. */
  groupShape: Shape | undefined;
  /** Its values go to several places in the XML, one after the other. */
  queued = false;
  /** It has a plain property, and needs no conversion on the way. */
  readonly direct: boolean;
  /** Set once a value has been read that has an origin. */
  origins: Pick<Origins, 'remember' | 'recall'> | undefined;
  /** The XML name of each place that it is bound to. */
  readonly allLabels: string[];
  /** The elements and wildcards that it holds. */
  readonly leaves: Leaf[] = [];
  /** Its leaves have different names, so writing must pick one for each value. */
  isShared = false;
  readonly #accessor: Accessor | undefined;
  /** The cache of `leafOfClass`. */
  leavesByClass: Map<object, Leaf | undefined> | undefined;

  constructor(plan: FieldPlan & { readonly field: string }, use: FieldUse, index: number, owner: Shape, embed?: Field) {
    this.plan = plan;
    this.name = plan.field;
    this.index = index;
    this.className = owner.className;
    this.fieldName = owner.unwrap ? undefined : plan.field;
    this.tolerates = plan.tolerate;
    this.repeats = plan.holds ? plan.holds === 'many' : use.repeats;
    this.absent = plan.absent ?? valueWhenAbsent(this.repeats, use);
    this.embed = embed;
    this.allLabels = [use.label];
    const isPlain = !plan.access && !plan.methods && !plan.collection;
    if (owner.unwrap) this.#accessor = ITSELF;
    else if (!isPlain) this.#accessor = owner.features.feature('accessorOf')(plan);
    this.direct = !this.#accessor && !plan.collection && !plan.refers && !plan.id && !plan.computed;
  }

  /** The distinct XML names that it holds, for messages. */
  get labels(): string[] {
    return [...new Set(this.allLabels)];
  }

  addLeaf(leaf: Leaf): void {
    const nameOf = (one: Leaf): string => (one.kind === 'element' ? one.plan.element + one.selector : one.label);
    this.leaves.push(leaf);
    this.isShared ||= nameOf(leaf) !== nameOf(this.leaves[0] as Leaf);
  }

  get(object: unknown): unknown {
    return this.#accessor ? this.#accessor.get(object as object) : (object as Record<string, unknown>)[this.name];
  }

  set(object: object, value: unknown): void {
    if (this.#accessor) this.#accessor.set?.(object, value);
    else (object as Record<string, unknown>)[this.name] = value;
  }
}

export type EmptyElements = Map<Leaf, 'empty' | 'nil'>;

const ITSELF: Accessor = { get: (object) => object };

/** One kind of object, and its bound fields. */
export class Shape implements IssueSubject {
  readonly plan: ObjectPlan;
  readonly features: FeatureSource;
  readonly class: Class | undefined;
  readonly className: string | undefined;
  readonly unwrap: boolean;
  /** All fields, with those of embedded objects. Each of those comes after the field that holds its object. */
  readonly fields: Field[] = [];
  /** The fields that are set on this very object, in the order of the binding. */
  readonly own: Field[] = [];
  hasQueues = false;
  /** Setting a field runs the user's code, here or in an embedded object, so the order can matter. */
  hasSetters = false;
  /** The inline elements that each object's XML had with nothing in them. */
  emptyElements: WeakMap<object, EmptyElements> | undefined;
  /** The keys that its objects may have. */
  readonly keys: Map<string, 'bound' | 'unbound'> = new Map();
  /** Known keys in the order in which the last object that was written had them. */
  readonly recentKeys: string[] = [];
  /** Null where the fast path of writing cannot have one. */
  gatherer: FieldGatherer | null | undefined;
  /** Each further place of a field has a `Field` of its own, which is only compared with the first, and never set. */
  readonly copies: Field[] = [];
  /** The fields that are a getter or a setter of the class. */
  readonly accessors: Field[] = [];
  /** What the fast path of reading has learned, once such an object has been read. */
  plain: PlainShape | null | undefined;
  readonly #byPath = new Map<string, Field>();
  #wide: FieldIndex | null | undefined;

  constructor(plan: ObjectPlan, className: string | undefined, features: FeatureSource) {
    this.features = features;
    this.plan = plan;
    this.class = plan.class?.();
    this.unwrap = plan.unwrap === true;
    this.className = this.unwrap ? undefined : className;
    for (const key of plan.unbound ?? []) this.keys.set(key, 'unbound');
    for (const key in plan.discriminants) this.keys.set(key, 'unbound');
    for (const embed of plan.embeds ?? []) {
      const field = this.field(embed, { repeats: false, certain: true, label: embed.field }) as Field;
      field.embedded = new Shape(embed, embed.class?.().name ?? `${field.className}.${embed.field}`, features);
    }
  }

  /** Set where it has very many fields, and an object's keys show which of them it has. */
  get wide(): FieldIndex | undefined {
    if (this.fields.length <= WIDE) return undefined;
    if (this.#wide === undefined) this.#wide = this.features.optionalFeature('FieldIndex')?.of(this) ?? null;
    return this.#wide ?? undefined;
  }

  /** A new array with room for one entry for each field. */
  slots<T>(): T[] {
    // V8 makes a table of an array with a long gap.
    return new Array(this.fields.length > 1024 ? 0 : this.fields.length);
  }

  /** The shape of the objects that one of this shape's fields holds. */
  nested(plan: ObjectPlan & FieldPlan): Shape {
    return new Shape(plan, plan.class?.().name ?? `${this.className ?? ''}.${plan.field}[]`, this.features);
  }

  /** The field that holds the embedded object which a part of the plan is in. */
  embedOf(plan: FieldPlan): Field | undefined {
    return plan.in === undefined ? undefined : this.#byPath.get(plan.in);
  }

  field(plan: FieldPlan, use: FieldUse): Field | undefined {
    if (plan.field === undefined) return undefined;
    const path = pathOf(plan) + (plan.copy ? ` ${plan.copy}` : '');
    const known = this.#byPath.get(path);
    const field = known ?? this.#add(plan as FieldPlan & { field: string }, use);
    this.#byPath.set(path, field);
    known?.allLabels.push(use.label);
    if (known || use.grouped) {
      field.queued = true;
      this.hasQueues = true;
    }
    return field;
  }

  originalOf(copy: Field): Field {
    return this.#byPath.get(pathOf(copy.plan)) as Field;
  }

  #add(plan: FieldPlan & { readonly field: string }, use: FieldUse): Field {
    const embed = this.embedOf(plan);
    const owner = embed?.embedded ?? this;
    const field = new Field(plan, use, this.fields.length, owner, embed);
    this.fields.push(field);
    if (plan.copy) {
      this.copies.push(field);
      return field;
    }
    owner.own.push(field);
    owner.keys.set(field.name, 'bound');
    if (!plan.methods && hasAccessor(owner.class?.prototype, field.name)) owner.accessors.push(field);
    this.hasSetters ||=
      (plan.methods ?? plan.collection?.factory ?? plan.collection?.inPlace) !== undefined ||
      owner.accessors.length > 0;
    // An embedded object is complete, and can be set, only after its last member.
    for (let outer = embed; outer; outer = outer.embed) {
      const { own } = outer.embed?.embedded ?? this;
      own.push(...own.splice(own.indexOf(outer), 1));
    }
    return field;
  }
}

/** The one element of a field that is declared with the very class of a value, if there is just one. */
export function leafOfClass(field: Field, value: unknown): Leaf | undefined {
  if (!field.leavesByClass) {
    field.leavesByClass = new Map();
    for (const leaf of field.leaves) {
      const type = leaf.kind === 'element' && !leaf.plan.marshaller ? leaf.type : undefined;
      const prototype = type?.kind === 'complex' && type.class?.prototype;
      if (prototype) field.leavesByClass.set(prototype, field.leavesByClass.has(prototype) ? undefined : leaf);
    }
  }
  return value ? field.leavesByClass.get(Object.getPrototypeOf(value)) : undefined;
}

function valueWhenAbsent(repeats: boolean, { certain }: FieldUse): Field['absent'] {
  if (repeats) return 'empty';
  return certain ? 'error' : 'undefined';
}

function pathOf(plan: FieldPlan): string {
  return plan.in === undefined ? `${plan.field}` : `${plan.in}.${plan.field}`;
}

function hasAccessor(prototype: object | null | undefined, name: string): boolean {
  if (!prototype) return false;
  const found = Object.getOwnPropertyDescriptor(prototype, name);
  return found ? !('value' in found) : hasAccessor(Object.getPrototypeOf(prototype), name);
}

export function runHook(hook: ObjectPlan['afterRead'], object: object, parent: object | undefined): void {
  if (typeof hook === 'function') hook(object, parent);
  else if (hook !== undefined) (object as Record<string, (parent: unknown) => void>)[hook]?.(parent);
}
