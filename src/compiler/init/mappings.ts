import { nest, type Placed } from '../classes/decorators/paths.js';
import { type ClassInfo, classesOf } from '../classes/model.js';
import type { BoundField, BoundName, ElementMember, Mapping, Mappings, Member } from '../mappings/model.js';
import type { UserClasses, UserCode } from '../mappings/read.js';
import type { FieldMatch } from './match-fields.js';
import type { Proposal } from './propose.js';
import type { TargetName } from './targets.js';

/**
 * The user's mappings as they will be with the proposals, so that these are checked before anything is written.
 * Mappings refer to each other, so this changes them in place.
 */
export function withProposals(
  user: UserCode & UserClasses,
  proposals: readonly Proposal[],
  origin: Mapping['origin'],
): Mappings {
  const mappingOf = (info: ClassInfo): Mapping[] => [user.mappingOf(info) ?? []].flat();
  const named = new Set(user.mappings.named);
  for (const { owner, element, typeName, fields } of proposals) {
    const at = (name: TargetName | undefined): BoundName | undefined => name && { ...name, place: owner.place };
    for (const mapping of mappingOf(owner)) {
      Object.assign(mapping, {
        origin,
        element: mapping.element ?? at(element),
        typeName: mapping.typeName ?? at(typeName),
        members: merged([...mapping.members, ...nest(fields.map((match) => placed(match, mappingOf)))]),
      } satisfies Partial<Mapping>);
      if (element ?? typeName) named.add(mapping);
    }
  }
  return { ...user.mappings, named: [...named] };
}

function placed({ property, slot, item }: FieldMatch, mappingOf: (info: ClassInfo) => Mapping[]): Placed {
  const { place } = property;
  const { name, type, settable, gettable, hasInitializer } = property;
  const field: BoundField = {
    name,
    place,
    type,
    settable,
    gettable,
    hasInitializer,
    documentation: undefined,
    accept: [],
    tolerate: [],
    onlyIn: [],
  };
  const nameOf = (localName: string): BoundName => ({ localName, namespace: undefined, place });
  const element = (localName: string): ElementMember => ({
    kind: 'element',
    name: nameOf(localName),
    place,
    field,
    mappings: classesOf(type).flatMap(mappingOf),
  });
  const member: Member =
    slot.kind !== 'element'
      ? { kind: slot.kind, name: nameOf(slot.name), place, field }
      : { ...element(slot.name), ...(item && { mappings: [], children: [element(item.name)] }) };
  return { key: name, path: slot.path.map(nameOf), member };
}

/** A new field's path may start as that of one which is bound already. */
function merged(members: readonly Member[]): Member[] {
  const isStep = (one: Member): one is ElementMember => one.kind === 'element' && !one.field && !!one.children;
  return members.flatMap((member): Member[] => {
    if (!isStep(member)) return [member];
    const steps = members.filter(isStep).filter(({ name }) => name.localName === member.name.localName);
    return steps[0] === member ? [{ ...member, children: merged(steps.flatMap(({ children = [] }) => children)) }] : [];
  });
}
