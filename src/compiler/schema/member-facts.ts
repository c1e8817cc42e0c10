import * as rules from '../../plan/rules/member.js';
import { collectionOf, type TsType } from '../classes/model.js';
import { linkCreation } from '../link/user/creation.js';
import type { BoundField, Mapping, Member } from '../mappings/model.js';
import { fieldsOf } from '../mappings/model.js';
import type { ValueMember } from './ids.js';

/** Whether a member stands for each item of its field, and not for the whole of it. */
export function repeats(member: Member): boolean {
  if (member.kind === 'choice')
    return member.members.length > 0 && member.members.every(repeats) && sharesField(member.members);
  if (!('field' in member) || !member.field) return false;
  const collection = collectionOf(member.field.type);
  if (member.kind !== 'element')
    return collection !== undefined && (member.kind === 'group' || member.kind === 'any-element');
  if (!collection || member.list) return false;
  if (member.children) return member.holds !== undefined;
  const whole = member.marshaller ? member.holds : member.converter?.type;
  if (whole && collectionOf(whole)) return collectionOf(collection.item) !== undefined;
  return !(member.marshaller && collection.kind === 'Map' && member.field.collection?.key === undefined);
}

function sharesField(members: readonly Member[]): boolean {
  const fields = new Set(members.map((member) => ('field' in member ? member.field : undefined)));
  return fields.size === 1 && !fields.has(undefined);
}

/** The type of what one occurrence of a member holds. */
export function heldType(member: ValueMember, field: BoundField): TsType {
  if (member.kind === 'element' && member.holds) return member.holds;
  return (repeats(member) ? collectionOf(field.type)?.item : undefined) ?? field.type;
}

export function isNillable(member: Member, mapping: Mapping): boolean {
  if (member.kind !== 'element') return false;
  return member.field ? rules.isNillable(factsOf(member, member.field, mapping)) : member.nillable === true;
}

function factsOf(member: Member, field: BoundField, mapping: Mapping): rules.MemberFacts {
  const many = repeats(member);
  const isDecorated = mapping.origin === 'decorators';
  return {
    required: member.required,
    nillable: member.kind === 'element' ? member.nillable : undefined,
    hasDefault: 'default' in member && member.default !== undefined,
    repeats: many,
    mayBeUndefined: field.type.optional,
    mayBeNull: (many ? collectionOf(field.type)?.item : field.type)?.nullable === true,
    hasInitial: field.hasInitializer,
    isRead: () => field.settable || !isDecorated || isArgument(field, mapping),
    // As in JiBX, a binding file takes null for absence unless it says otherwise.
    mayBeNil: () => isDecorated && member.kind === 'element' && !member.mappings.some(cannotBeNil),
  };
}

/** A nil element must still have its required attributes, and null has no values for them. */
export function cannotBeNil(mapping: Mapping): boolean {
  const needs = (member: Member, within: readonly Mapping[]): boolean => {
    const [owner = mapping] = within;
    if (member.kind === 'attribute') return isRequired(member, owner);
    if (member.kind !== 'group' || within.includes(member.mapping)) return false;
    if (repeats(member) || !isRequired(member, owner)) return false;
    return member.mapping.members.some((inner) => needs(inner, [member.mapping, ...within]));
  };
  return mapping.members.some((member) => needs(member, [mapping]));
}

/** Whether the XML must have a member at least once. */
export function isRequired(member: Member, mapping: Mapping): boolean {
  if ('members' in member) {
    if (member.required !== undefined || repeats(member)) return member.required === true;
    // A choice is there whenever one of its branches has to be.
    const fielded = member.kind === 'choice' && sharesField(member.members);
    return !fielded || member.members.some((branch) => isRequired(branch, mapping));
  }
  if (member.field) return rules.isRequired(factsOf(member, member.field, mapping));
  if (member.required !== undefined) return member.required;
  if ('default' in member && member.default !== undefined) return false;
  return mapping.origin === 'binding-file' || ('fixed' in member && member.fixed !== undefined);
}

/** A getter with no setter is still read if the constructor or the factory takes its value. */
function isArgument({ name }: BoundField, mapping: Mapping): boolean {
  const plan = linkCreation(mapping, mapping.members.flatMap(fieldsOf), false, () => {});
  return plan.arguments?.flat().includes(name) === true;
}
