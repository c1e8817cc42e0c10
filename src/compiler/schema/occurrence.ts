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

/**
 * Decorators take null for nil, wherever nil can be written. As in JiBX, a binding file takes it for absence unless it
 * says otherwise.
 */
export function isNillable(member: Member, origin: Mapping['origin']): boolean {
  if (member.kind !== 'element') return false;
  if (member.nillable !== undefined || !member.field) return member.nillable === true;
  if (repeats(member)) return collectionOf(member.field.type)?.item.nullable === true;
  return origin === 'decorators' && member.field.type.nullable && !member.mappings.some(cannotBeNil);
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

/** Whether the XML must have a member that occurs at most once. */
export function isRequired(member: Member, mapping: Mapping): boolean {
  const { origin } = mapping;
  if (member.required !== undefined) return member.required;
  if ('members' in member) {
    // A choice is there whenever one of its branches has to be.
    const fielded = member.kind === 'choice' && sharesField(member.members);
    return !fielded || member.members.some((branch) => isRequired(branch, mapping));
  }
  if ('default' in member && member.default !== undefined) return false;
  if (member.field) {
    const { type, settable } = member.field;
    if (type.optional || (type.nullable && !isNillable(member, origin))) return false;
    return settable || origin === 'binding-file' || isArgument(member.field, mapping);
  }
  if (origin === 'binding-file' || ('fixed' in member && member.fixed !== undefined)) return true;
  return (
    member.kind === 'element' && (member.children ?? []).some((child) => !repeats(child) && isRequired(child, mapping))
  );
}

/** A getter with no setter is still read if the constructor or the factory takes its value. */
function isArgument({ name }: BoundField, mapping: Mapping): boolean {
  const plan = linkCreation(mapping, mapping.members.flatMap(fieldsOf), false, () => {});
  return plan.arguments?.flat().includes(name) === true;
}
