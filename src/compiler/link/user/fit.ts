import { closest } from '../../../contract/suggest.js';
import { contentOf } from '../../../contract/xsd/derivation.js';
import type { SchemaType } from '../../../contract/xsd/model.js';
import { fieldsOf, type Mapping, type Member } from '../../mappings/model.js';
import { layOut, leavesOf } from '../layout.js';

/** The attributes and the child elements that a type declares. */
export function declarationsIn(type: SchemaType | undefined): { localName: string; type: SchemaType }[] {
  if (type?.kind !== 'complex') return [];
  const elements = leavesOf(layOut(contentOf(type))).flatMap((leaf) =>
    leaf.kind === 'element' ? [leaf.declaration, ...(leaf.head ? [leaf.head] : [])] : [],
  );
  return [...elements, ...type.attributes].map(({ name, type }) => ({ localName: name.localName, type }));
}

/** The members that stand directly inside a class's element, with compositors and groups looked through. */
export function leafMembers(members: readonly Member[], seen: Set<readonly Member[]> = new Set()): Member[] {
  if (seen.has(members)) return [];
  seen.add(members);
  return members.flatMap((member) => {
    if ('members' in member) return leafMembers(member.members, seen);
    return member.kind === 'group' ? leafMembers(member.mapping.members, seen) : [member];
  });
}

/**
 * Whether a class was plainly written for another type, so that the mistake is in the field that holds it, and not in
 * each of its members.
 * @param home The type of the global element that the class is bound to.
 */
export function isMeantForAnother({ members }: Mapping, type: SchemaType, home: SchemaType | undefined): boolean {
  const leaves = leafMembers(members).filter((one) => !fieldsOf(one).some(({ onlyIn }) => onlyIn.length > 0));
  const names = leaves.flatMap((one) => (one.kind === 'element' || one.kind === 'attribute' ? one.name.localName : []));
  if (names.length === 0 || home === type || leaves.some((one) => one.kind === 'element' && one.implied)) return false;
  const declared = declarationsIn(type);
  const offered = new Set(declared.map(({ localName }) => localName));
  if (names.every((name) => offered.has(name))) return false;
  if (home) return true;
  if (names.length < leaves.length || (names.length === 1 && offered.size > 0)) return false;
  const nearby = new Set([
    ...offered,
    ...declared.flatMap((one) => declarationsIn(one.type)).map((one) => one.localName),
  ]);
  return !names.some((name) => nearby.has(name) || closest(name, offered) !== undefined);
}
