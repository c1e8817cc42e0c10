import type { AttributeMember, ElementMember, Mapping, Member, TextMember } from '../mappings/model.js';

export type ValueMember = ElementMember | AttributeMember | TextMember;

/** The member that references know a mapping's objects by. */
export function idMemberOf({ members }: Mapping): ValueMember | undefined {
  return members.map(idWithin).find(Boolean);
}

function idWithin(member: Member): ValueMember | undefined {
  if ('members' in member) return member.members.map(idWithin).find(Boolean);
  if (member.kind === 'element' && member.children) return member.children.map(idWithin).find(Boolean);
  const isValue = member.kind === 'element' || member.kind === 'attribute' || member.kind === 'text';
  return isValue && member.field?.identity === 'id' ? member : undefined;
}
