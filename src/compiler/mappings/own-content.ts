import { collectionOf } from '../classes/model.js';
import type { ElementMember, Member } from './model.js';

/**
 * What a member puts inside its element, as a member of that element. Other fields can then share the element.
 * Undefined where the element must stay the field's own, as that of each object in an array must.
 */
export function ownContent(member: ElementMember): Member | undefined {
  const { name, field, mappings, place, required, classNamespace, fixed } = member;
  if (member.children || member.marshaller || member.holds || (!field && fixed === undefined)) return undefined;
  const [mapping, other] = mappings;
  const isText = !field || !mapping || member.converter || field.identity === 'reference';
  if (isText) return { ...member, kind: 'text', element: name };
  if (other || mapping.marshaller || collectionOf(field.type)) return undefined;
  return { kind: 'group', field, mapping, place, required, classNamespace };
}
