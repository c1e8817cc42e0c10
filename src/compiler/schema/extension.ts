import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { type ElementMember, isPathStep, type Mapping, type Member } from '../mappings/model.js';
import { isNillable, isRequired } from './member-facts.js';

/** Whether a class's XML starts with all of its base's, so that its type can extend that one. */
export function continuesBase(mapping: Mapping, base: Mapping): boolean {
  if (mapping.origin === 'decorators' && sharesElement(mapping.members.slice(base.members.length), base.members))
    return false;
  return base.members.every((inherited, index) => {
    const own = mapping.members[index];
    return own === inherited || (own !== undefined && xmlOf(own, mapping) === xmlOf(inherited, base));
  });
}

/** Paths, positions and tests put what a subclass adds into an element of its base, or next to that. */
function sharesElement(added: readonly Member[], inherited: readonly Member[]): boolean {
  const gathers = (member: ElementMember): boolean => isPathStep(member) || member.name.selector !== undefined;
  const before = elementsOf(inherited);
  return elementsOf(added).some((one) =>
    before.some((other) => one.name.localName === other.name.localName && [one, other].some(gathers)),
  );
}

/** The element members that stand directly in the class's own element. */
function elementsOf(members: readonly Member[], around: readonly Mapping[] = []): ElementMember[] {
  return members.flatMap((member) => {
    if (member.kind === 'element') return member;
    if (member.kind !== 'group') return 'members' in member ? elementsOf(member.members, around) : [];
    return around.includes(member.mapping) ? [] : elementsOf(member.mapping.members, [...around, member.mapping]);
  });
}

export function unrelatedSubclass({ owner }: Mapping, base: Mapping): Diagnostic {
  return {
    severity: 'warning',
    code: 'dropped-subclass',
    message: `${owner.name} changes the XML of ${base.owner.name}, and a schema lets it only add to the end, so its type cannot extend its base's`,
    place: owner.place,
    help: 'bind inherited members as the base does, and give the members that it adds paths of their own',
  };
}

/** A class with no decorator of its own gets another type where `fields: 'all'` reaches it. */
export function subclassOfSecondType({ owner }: Mapping, base: Mapping): Diagnostic {
  return {
    severity: 'warning',
    code: 'dropped-subclass',
    message: `\`fields: 'all'\` gives ${base.owner.name} a second type in the schema, which the type of ${owner.name} does not extend`,
    place: owner.place,
    help: `give ${base.owner.name} an @XmlType of its own`,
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
