import type { SchemaType } from '../../contract/xsd/model.js';
import { collectionOf } from '../classes/model.js';
import type { Compilation } from '../compilation.js';
import { needsRegistered } from '../mappings/converters.js';
import type { AttributeMember, ElementMember, Mapping, Member, TextMember } from '../mappings/model.js';
import type { UserBinding } from './change.js';
import type { ContentPart } from './parts.js';

/** What the user sees of one element's content. */
export interface View {
  readonly holder: UserBinding | undefined;
  /** Undefined where all of it is used: by a generated class, or by the holder's own value. */
  readonly members?: readonly Member[] | undefined;
  /** The class that the members belong to. */
  readonly owner?: string | undefined;
  /** The classes that wait for the items of a wrapper which the binding does not name. */
  readonly pending?: readonly Mapping[] | undefined;
}

/** How the content of an element is seen: once for each class that is linked to its type, or else as it was. */
export function viewsOf(
  part: Pick<ContentPart, 'name' | 'type'> | { type: SchemaType; name?: undefined },
  view: View,
  bindings: Compilation['bindings'],
): View[] {
  if (view.members) return [view];
  const linked = bindings.get(part.type) ?? [];
  const isMeant = (mapping: Mapping): boolean =>
    view.pending?.includes(mapping) ||
    mapping.typeName !== undefined ||
    mapping.owner.name === part.type.name?.localName ||
    (mapping.element !== undefined && mapping.element.localName === part.name?.localName);
  const meant = linked.filter(isMeant);
  const held = meant.filter((mapping) => view.pending?.includes(mapping));
  const views = (held.length > 0 ? held : meant).map(viewOfMapping);
  return views.length > 0 ? views : [view];
}

export function viewOfMapping({ owner, members, element, typeName, place }: Mapping): View {
  const places = [owner.place, place, ...[element, typeName].flatMap((name) => name?.place ?? [])];
  return { holder: { label: owner.name, places, isBound: true, owner: owner.name }, members, owner: owner.name };
}

/** How one of its parts is seen. Undefined where nothing is bound to it. */
export function viewOfPart(view: View, part: Pick<ContentPart, 'kind' | 'name' | 'head'>): View | undefined {
  const { holder, members, owner, pending } = view;
  // What a field holds without naming it is the field's own only if that leads to one of the user's classes.
  if (!members) return { holder: holder && { ...holder, isBound: Boolean(pending?.length) }, pending };
  const names = [part.name.localName, part.head];
  const member = flattened(members).find((one) => one.kind === part.kind && names.includes(one.name.localName));
  if (member?.kind !== 'element' && member?.kind !== 'attribute') return undefined;
  const children = member.kind === 'element' ? member.children : undefined;
  if (!member.field && !children && member.fixed === undefined) return undefined;
  const own = holderOf(member, [member.place, member.name.place], view);
  return { holder: own, members: children, owner, pending: member.mappings };
}

export function viewOfText(view: View): View | undefined {
  if (!view.members) return view;
  const member = flattened(view.members).find((one) => one.kind === 'text');
  return member && { holder: holderOf(member, [member.place], view) };
}

function holderOf(
  { field, converter, registered }: ElementMember | AttributeMember | TextMember,
  places: UserBinding['places'],
  { owner }: View,
): UserBinding {
  const alternatives = field ? (collectionOf(field.type)?.item ?? field.type).alternatives : [];
  return {
    label: field ? `${owner}.${field.name}` : `${owner}`,
    places: field ? [field.place, ...places] : places,
    isBound: true,
    owner,
    hasLiterals: alternatives.some((one) => one.kind === 'primitive' && one.literals !== undefined),
    hasConverter: converter !== undefined || needsRegistered({ registered }),
  };
}

function flattened(members: readonly Member[], seen = new Set<Member>()): Member[] {
  return members.flatMap((member) => {
    if (seen.has(member)) return [];
    seen.add(member);
    if ('members' in member) return flattened(member.members, seen);
    return member.kind === 'group' || member.kind === 'mixed' ? flattened(member.mapping?.members ?? [], seen) : member;
  });
}
