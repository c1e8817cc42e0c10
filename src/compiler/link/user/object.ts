import type { Place } from '../../../contract/source.js';
import type { ComplexTypePlan, EmbedPlan, FieldPlan, ObjectPlan } from '../../../plan/plan.js';
import { type BoundField, fieldsOf, type Mapping, type Member, type ObjectGroup } from '../../mappings/model.js';
import type { Assumption } from '../assumptions.js';
import type { Draft } from '../draft.js';
import type { Report } from '../findings.js';
import type { Branches } from '../layout.js';
import type { PlanBuilder } from '../plan-builder.js';
import { checkField, checkObject } from './checks/index.js';
import type { CheckContext, LinkContext, TypeLinks } from './context.js';
import { linkCreation } from './creation.js';
import { type Dropped, noteDropped } from './dropped.js';
import { accessPlan, planField } from './field.js';
import { requirementsOn } from './field-requirements.js';
import { memberPlan } from './member-plan.js';
import { MemberScope, pathOf } from './member-scope.js';
import { isLeftOut, unsetFinding } from './only-in.js';
import { fieldLabel } from './wording.js';

/** A nested object whose members lie among those of the object around it. */
export interface Embed {
  readonly group: ObjectGroup;
  readonly outer: Embed | undefined;
  readonly path: string;
}

/** One place in the XML that a field is bound to. */
export interface FieldUse {
  readonly plan: Draft<FieldPlan>;
  readonly member: Member;
  /** Such as `<price>`. */
  readonly label: string;
  readonly declared: Place | undefined;
  /** Each occurrence is one item of the field's collection. */
  readonly many: boolean;
  /** The binding fills the field's collection, rather than a converter or a marshaller. */
  readonly fills: boolean;
  readonly nillable?: boolean;
  /** The field gets a value even where the XML has none. */
  readonly supplied?: boolean;
  /** The schema's fixed value is written where the field has none. */
  readonly fixed?: boolean;
  readonly branches?: Branches;
  /** It is required wherever the elements around it are there. */
  readonly required: boolean;
}

export interface LinkedField {
  readonly field: BoundField;
  readonly embed: Embed | undefined;
  /** Such as `Product.price`. */
  readonly label: string;
  readonly uses: [FieldUse, ...FieldUse[]];
  /** Reading can give it a value, by setting it or through the constructor. */
  isRead: boolean;
}

/** Collects the uses of one object's fields, which can only be judged together. */
export class ObjectLink implements LinkContext, CheckContext {
  readonly builder: PlanBuilder;
  readonly inferred: boolean;
  readonly types: TypeLinks;
  readonly typeNames: readonly string[];
  readonly accept: readonly string[];
  readonly mapping: Mapping;
  readonly report: Report;
  readonly unwrapped: BoundField | undefined;
  readonly embeds: Embed[] = [];
  /** What no field holds, at any depth of the class's own XML. */
  readonly dropped: Dropped[] = [];
  readonly #fields = new Map<string, LinkedField>();
  readonly #places = new Map<object, Place | undefined>();
  readonly #named = new Map<string, BoundField>();
  readonly #labels = new Map<BoundField, string>();
  readonly #accepting = new Map<BoundField, BoundField>();

  constructor(
    { builder, inferred, types, typeNames = [], accept }: LinkContext,
    mapping: Mapping,
    report: Report,
    unwrapped?: BoundField,
  ) {
    this.builder = builder;
    this.inferred = inferred;
    this.types = types;
    this.typeNames = typeNames;
    this.accept = accept;
    this.mapping = mapping;
    this.report = report;
    this.unwrapped = unwrapped;
  }

  scope(members: readonly Member[]): MemberScope {
    return new MemberScope(this, [{ members }]);
  }

  /** Notes where the contract has a group, or an element that has no object. */
  locate<Plan extends object>(plan: Plan, place: Place | undefined): Plan {
    this.#places.set(plan, place);
    return plan;
  }

  labelOf(field: BoundField, embed: Embed | undefined): string {
    return fieldLabel(this.mapping, field, embed);
  }

  /** Whether `onlyIn` leaves a member out of this type. */
  leavesOut(member: Member, embed: Embed | undefined): boolean {
    const fields = fieldsOf(member).filter(({ onlyIn }) => onlyIn.length > 0);
    const mapping = embed?.group.mapping ?? this.mapping;
    for (const field of fields) this.types.onlyIn.check(field, mapping).forEach(this.report);
    if (this.inferred || !isLeftOut(member, this.typeNames)) return false;
    fields.flatMap((field) => unsetFinding(field, mapping, this.typeNames[0]) ?? []).forEach(this.report);
    return true;
  }

  /** Notes a field that a member names, whether or not the contract has a place for it. */
  see(field: BoundField, embed: Embed | undefined): void {
    const shared = [...this.accept, ...this.mapping.accept, ...acceptedAround(embed)];
    if (shared.length > 0 && !this.#accepting.has(field))
      this.#accepting.set(field, { ...field, accept: [...new Set([...field.accept, ...shared])] });
    if (!field.copy || !this.#named.has(pathOf(field, embed)))
      this.#named.set(pathOf(field, embed), this.accepting(field));
    this.#labels.set(this.accepting(field), this.labelOf(field, embed));
  }

  /** A field that has been seen, with the codes that its class and the project accept added to its own. */
  accepting(field: BoundField): BoundField {
    return this.#accepting.get(field) ?? field;
  }

  assumption(claim: string, field?: BoundField): Assumption {
    return { claim, mapping: this.mapping, field, label: field && this.#labels.get(field) };
  }

  /** Whether a field is a lone getter, which is known once the constructor has been matched. */
  isOnlyWritten(field: BoundField): boolean {
    return this.#linked(field)?.isRead === false;
  }

  #linked(field: BoundField | undefined): LinkedField | undefined {
    return [...this.#fields.values()].find((linked) => linked.field === field);
  }

  use(field: BoundField, embed: Embed | undefined, use: FieldUse): void {
    const path = `${pathOf(field, embed)} ${field.copy ?? 0}`;
    const linked = this.#fields.get(path);
    if (linked) linked.uses.push(use);
    else
      this.#fields.set(path, { field, embed, label: this.labelOf(field, embed), uses: [use], isRead: field.settable });
  }

  /** Judges the fields. With `itemized`, each element makes an object of its own, as in mixed content. */
  settle(body: Draft<ComplexTypePlan>, itemized = false): void {
    const fields = withOriginals([...this.#fields.values()]);
    const alone = { min: 0, max: 1, toSend: false, received: false };
    const demands = itemized ? undefined : requirementsOn(fields, body, this.inferred);
    for (const linked of fields) {
      const requirement = demands?.get(linked) ?? alone;
      checkField(linked, requirement, this);
      planField(this, linked, requirement);
    }
    if (!itemized) checkObject({ fields, embeds: this.embeds, body, places: this.#places }, this);
  }

  /** Says how the object is made, and judges its fields. */
  finish(body: Draft<ComplexTypePlan>, isAbstract: boolean, itemized = false): Draft<ObjectPlan> {
    const embeds = this.embeds.map((embed) => this.#embedPlan(embed));
    const plan = {
      ...this.#creation(this.mapping, undefined, isAbstract),
      embeds: embeds.length > 0 ? embeds : undefined,
    };
    this.settle(body, itemized);
    noteDropped(this.dropped, this);
    return plan;
  }

  #embedPlan(embed: Embed): Draft<EmbedPlan> {
    const { field, mapping } = embed.group;
    const { optional, nullable } = field.type;
    const ifNotOptional = nullable ? 'null' : undefined;
    return {
      field: field.name,
      in: embed.outer?.path,
      ...this.#creation(mapping, embed, false),
      absent: optional ? 'undefined' : ifNotOptional,
      computed: !field.settable || undefined,
      ...accessPlan(field),
    };
  }

  #creation(mapping: Mapping, embed: Embed | undefined, isAbstract: boolean): Draft<ObjectPlan> {
    this.types.markUsed(mapping);
    const own = [...this.#named].filter(([path, field]) => path === pathOf(field, embed)).map(([, field]) => field);
    const plan = linkCreation(mapping, own, isAbstract, this.report);
    const passed = plan.arguments?.flat() ?? [];
    for (const linked of this.#fields.values()) {
      if (linked.embed === embed && passed.includes(linked.field.name)) linked.isRead = true;
    }
    return { ...plan, ...memberPlan(mapping, own, plan) };
  }
}

/** Where a field has only further places, the first of those is the one that the others are compared with. */
function withOriginals(fields: readonly LinkedField[]): readonly LinkedField[] {
  for (const linked of fields) {
    const { field, embed } = linked;
    const isOriginal = (other: LinkedField): boolean =>
      other.field.name === field.name && other.embed === embed && !other.field.copy;
    if (field.copy && !fields.some(isOriginal)) Object.assign(linked, { field: { ...field, copy: undefined } });
  }
  return fields;
}

function acceptedAround(embed: Embed | undefined): string[] {
  return embed ? [...embed.group.mapping.accept, ...acceptedAround(embed.outer)] : [];
}
