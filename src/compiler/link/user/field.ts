import type { CollectionPlan, ElementPlan, FieldPlan } from '../../../plan/plan.js';
import { valueWhenAbsent } from '../../../plan/rules/member.js';
import { type Alternative, collectionOf } from '../../classes/model.js';
import { type Code, code, valueUse } from '../../code.js';
import type { BoundField, Mapping, Member } from '../../mappings/model.js';
import type { Draft } from '../draft.js';
import type { FieldRequirement } from './field-requirements.js';
import type { LinkedField, ObjectLink } from './object.js';

/** Says, at each of a field's places in the plan, how the field is reached. */
export function planField(object: ObjectLink, linked: LinkedField, requirement: FieldRequirement): void {
  const { field, embed, uses } = linked;
  const [{ many }] = uses;
  const absent = absenceOf(linked, requirement, object.mapping);
  const repeats = requirement.max > 1;
  const tolerate = field.tolerate.length > 0 ? field.tolerate : undefined;
  const mayChange = field.accept.includes('changed-value') || undefined;
  const anyOrder = field.accept.includes('order-lost') || undefined;
  const common: Draft<FieldPlan> = object.unwrapped
    ? {}
    : {
        in: embed?.path,
        copy: field.copy,
        ...accessPlan(field),
        collection: collectionPlan(linked),
        id: field.identity === 'id' || undefined,
      };
  for (const { plan } of uses) {
    plan.field = object.unwrapped ? 'items' : field.name;
    if (absent !== usualAbsence(many, requirement) || uses.length > 1) plan.absent = absent;
    if (many !== repeats || (uses.length > 1 && repeats)) plan.holds = holdsOf(linked);
    Object.assign(plan, common, { computed: !linked.isRead || undefined, mayChange, anyOrder, tolerate });
    if (!linked.isRead && !object.inferred) admitAnyValue(plan);
  }
  if (field.identity === 'reference' && !object.unwrapped) linkReferences(object, linked);
}

/** What arrives for a lone getter is only compared with its value, so its type is no reason to refuse it. */
function admitAnyValue(plan: Draft<FieldPlan> & Partial<Draft<ElementPlan>>): void {
  plan.oneOf = undefined;
  if (plan.nullable === false) plan.nullable = undefined;
  if (plan.holds === 'one') plan.holds = 'last';
}

/** What the run time takes where the plan says nothing. */
function usualAbsence(many: boolean, { min }: FieldRequirement): FieldPlan['absent'] {
  if (many) return 'empty';
  return min > 0 ? 'error' : 'undefined';
}

function holdsOf({ uses }: LinkedField): FieldPlan['holds'] {
  if (uses[0].many) return 'many';
  return uses.some(({ member }) => member.kind === 'element' && member.lastCounts) ? 'last' : 'one';
}

export function absenceOf(
  linked: LinkedField,
  requirement: FieldRequirement,
  { origin }: Mapping,
): NonNullable<FieldPlan['absent']> {
  const { field, uses } = linked;
  const { optional, nullable } = field.type;
  const [{ many, fills, member }] = uses;
  // A tuple that must have items cannot be empty, so it is absent as one value is.
  const needsItems = fills && (collectionOf(field.type)?.length?.[0] ?? 0) > 0;
  const nullIsAbsence = nullable && !uses.some(({ nillable }) => nillable);
  return valueWhenAbsent({
    required: member.required,
    repeats: many && !needsItems,
    // The only member of an optional group is certain to come with it, and may still be null when it is written.
    isCertain: requirement.received && !(nullIsAbsence && requirement.min === 0),
    mayBeUndefined: optional,
    nullIsAbsence,
    holdsCollection: fills && !needsItems,
    // As in JiBX, a binding file empties what can be emptied.
    hasInitial: field.hasInitializer && (origin === 'decorators' || !(optional || many || fills)),
  });
}

/** The kind of collection that the binding fills, if it fills one. */
export function collectionKindOf({ field, uses }: LinkedField): CollectionPlan['kind'] | undefined {
  if (!uses[0].fills) return undefined;
  const { kind = 'array', declared, add } = collectionOf(field.type) ?? {};
  if (kind === 'Map' && declared?.kind === 'unsupported') return 'Record';
  return add ? 'object' : (field.collection?.kind ?? kind);
}

function collectionPlan(linked: LinkedField): Draft<CollectionPlan> | undefined {
  const kind = collectionKindOf(linked);
  const { key, value, factory, methods, inPlace } = linked.field.collection ?? {};
  const { length, add, declared } = collectionOf(linked.field.type) ?? {};
  if (kind === undefined || (kind === 'array' && !factory && !methods && !length)) return undefined;
  if (add) return { kind, inPlace: true, factory: factory ?? emptyOf(declared), methods: { add } };
  return { kind, length, inPlace, key, value, factory, methods };
}

/** Makes an instance of a collection class, if that takes no arguments. */
function emptyOf(declared: Alternative | undefined): Code | undefined {
  if (declared?.kind !== 'object') return undefined;
  const { kind, abstract, construct, export: target } = declared.info;
  const needsNone = construct?.isPublic !== false && !construct?.parameters.some(({ optional }) => !optional);
  return kind === 'class' && !abstract && needsNone && target ? code`() => new ${valueUse(target)}()` : undefined;
}

function linkReferences({ types, report }: ObjectLink, { field, label, uses }: LinkedField): void {
  const targets = uses.flatMap(({ member }) => targetsOf(member));
  types.resolveKeys(targets, (refers) => {
    for (const { plan } of uses) (plan as Draft<ElementPlan>).refers = refers;
    // A class that has no id has been reported already.
    if (refers.length > 0 || !uses.some(({ member }) => idFieldOf(member))) return;
    report({
      code: 'unknown-reference',
      message: `${label} refers to objects by id, and no element holds such objects`,
      place: field.place,
      declared: uses[0].declared,
      help: 'bind a field that holds the objects themselves',
    });
  });
}

/** The id field of the objects that a member's references are to. */
export function idFieldOf(reference: Member): BoundField | undefined {
  const idsIn = (members: readonly Member[]): BoundField[] =>
    members.flatMap((member) => {
      if ('members' in member) return idsIn(member.members);
      if (member.field) return member.field.identity === 'id' ? [member.field] : [];
      return member.kind === 'element' ? idsIn(member.children ?? []) : [];
    });
  return targetsOf(reference).flatMap(({ members }) => idsIn(members))[0];
}

/** The classes that a member's references may be to. */
function targetsOf(member: Member): readonly Mapping[] {
  if ('members' in member) return member.members.flatMap(targetsOf);
  if (member.kind === 'element' && member.children) return member.children.flatMap(targetsOf);
  return ('mappings' in member && member.mappings) || [];
}

export function accessPlan({ access, methods }: BoundField): Pick<Draft<FieldPlan>, 'access' | 'methods'> {
  return { access: access && code`() => ${access}`, methods };
}
