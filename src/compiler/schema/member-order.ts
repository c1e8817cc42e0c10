import type { Mapping, Member } from '../mappings/model.js';
import { fieldsOf } from '../mappings/model.js';

/** A class's members as they are written: its base's, its own, and last what its class decorator fixes or skips. */
export function membersInWritingOrder({ origin, base, members }: Mapping): readonly Member[] {
  if (origin !== 'decorators') return members;
  const rank = (member: Member, index: number, mapping: Mapping | undefined): number => {
    if (mapping && index < mapping.members.length) return rank(member, index, mapping.base) - 2;
    return Number(isFieldless(member));
  };
  const ranked = members.map((member, index) => ({ member, rank: rank(member, index, base) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ member }) => member);
}

function isFieldless(member: Member): boolean {
  return (member.kind === 'element' || member.kind === 'attribute') && fieldsOf(member).length === 0;
}
