import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Mapping, Member } from '../mappings/model.js';
import { isNillable, isRequired } from './occurrence.js';

/** Whether a class's XML starts with all of its base's, so that its type can extend that one. */
export function continuesBase(mapping: Mapping, base: Mapping): boolean {
  return base.members.every((inherited, index) => {
    const own = mapping.members[index];
    return own === inherited || (own !== undefined && xmlOf(own, mapping) === xmlOf(inherited, base));
  });
}

export function unrelatedSubclass({ owner }: Mapping, base: Mapping): Diagnostic {
  return {
    severity: 'warning',
    code: 'dropped-subclass',
    message: `${owner.name} changes the XML of ${base.owner.name}, and a schema lets it only add to the end, so its type cannot stand for its base's`,
    place: owner.place,
    help: 'bind inherited members as the base does, and give the members that it adds paths of their own',
  };
}

/** Equal for a member and one that overrides it, where their XML is the same. */
function xmlOf(member: Member, mapping: Mapping): string {
  const value = member.kind === 'element' || member.kind === 'attribute' || member.kind === 'text' ? member : undefined;
  const inside = 'members' in member ? member.members : (member.kind === 'element' && member.children) || [];
  return JSON.stringify([
    member.kind,
    'name' in member && [member.name.localName, member.name.namespace ?? member.name.impliedNamespace],
    'field' in member && member.field?.type.text,
    value && [value.schemaType, value.list, value.fixed, (value.converter ?? value.registered) !== undefined],
    [isRequired(member, mapping), isNillable(member, mapping)],
    inside.map((child) => xmlOf(child, mapping)),
  ]);
}
