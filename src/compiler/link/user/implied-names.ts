import { listOf } from '../../../codec/errors.js';
import type { Place } from '../../../contract/source.js';
import type { AttributeUse } from '../../../contract/xsd/model.js';
import { clark, type QName } from '../../../xml/names.js';
import type { AttributeMember, ElementMember } from '../../mappings/model.js';
import { type LayoutNode, leavesOf } from '../layout.js';
import { entriesFor, type MemberEntry, type MemberScope } from './member-scope.js';
import { inTermsOf } from './wording.js';

interface NameCandidate {
  readonly kind: 'element' | 'attribute';
  readonly name: QName;
  readonly place: Place | undefined;
}

/** A key that is equal for names that differ only in case, `_` and `-`. */
export function looseName(name: string): string {
  return name.replace(/[#_-]/g, '').toLowerCase();
}

/** Whether a member is for an element or an attribute of this local name. */
export function isNamed(member: ElementMember | AttributeMember, localName: string): boolean {
  const own = member.name.localName;
  return (
    own === localName || (member.kind === 'element' && !!member.implied && looseName(own) === looseName(localName))
  );
}

/**
 * Gives each member that `fields: 'all'` implied the element or the attribute that has its name. One that two would fit
 * is an error, unless another field has the very name of the other. One that nothing fits is left to be reported.
 */
export function matchImplied(
  scope: MemberScope,
  nodes: readonly LayoutNode[],
  uses: readonly AttributeUse[] = [],
): void {
  const implied = scope.elements.filter(({ member }) => member.implied);
  if (implied.length === 0 || scope.object.inferred) return;
  const stated = scope.elements.filter(({ member }) => !member.implied);
  const free = candidatesIn(nodes, uses).filter(
    ({ kind, name }) =>
      (kind === 'element' ? entriesFor(stated, name) : entriesFor(scope.attributes, name)).length === 0,
  );
  const alike = (entry: MemberEntry<ElementMember>): NameCandidate[] =>
    free.filter(({ name }) => isNamed(entry.member, name.localName));
  const isSpelled = ({ member }: MemberEntry<ElementMember>, { name }: NameCandidate): boolean =>
    member.name.localName === name.localName;
  const fitting = (entry: MemberEntry<ElementMember>): NameCandidate[] =>
    alike(entry).filter((one) => isSpelled(entry, one) || !implied.some((other) => isSpelled(other, one)));
  const matches = new Map(implied.map((entry) => [entry, fitting(entry)]));
  for (const [entry, found] of matches) {
    const [first] = found;
    if (!first) continue;
    const rival = implied.find((other) => other !== entry && matches.get(other)?.includes(first));
    if (found.length > 1 || rival) reportAmbiguity(entry, found, rival, scope);
    // After an error the first stands in, so that one mistake gives one error.
    if (rival && implied.indexOf(rival) < implied.indexOf(entry)) entry.used = true;
    else rename(entry, first, scope);
  }
}

function candidatesIn(nodes: readonly LayoutNode[], uses: readonly AttributeUse[]): NameCandidate[] {
  const elements = new Map<string, NameCandidate>();
  for (const leaf of leavesOf(nodes)) {
    if (leaf.kind !== 'element') continue;
    for (const { name } of [leaf.head ?? [], leaf.declaration].flat()) {
      elements.set(clark(name), { kind: 'element', name, place: leaf.place });
    }
  }
  return [...elements.values(), ...uses.map(({ name, place }): NameCandidate => ({ kind: 'attribute', name, place }))];
}

function rename(entry: MemberEntry<ElementMember>, { kind, name }: NameCandidate, scope: MemberScope): void {
  const member = { ...entry.member, name: { ...entry.member.name, ...name } };
  const index = scope.elements.indexOf(entry);
  if (kind === 'element') {
    scope.elements[index] = { ...entry, member };
    return;
  }
  scope.elements.splice(index, 1);
  scope.attributes.push({ ...entry, member: { ...member, kind } });
}

function reportAmbiguity(
  entry: MemberEntry<ElementMember>,
  found: readonly NameCandidate[],
  rival: MemberEntry<ElementMember> | undefined,
  { object }: MemberScope,
): void {
  const [{ kind, name, place }] = found as [NameCandidate];
  const labelOf = ({ member, embed }: MemberEntry<ElementMember>): string =>
    member.field ? object.labelOf(member.field, embed) : member.name.localName;
  const hasNamesake = (one: NameCandidate): boolean =>
    found.some((other) => other !== one && other.kind === one.kind && other.name.localName === one.name.localName);
  const places = found.map((one) => {
    const text = hasNamesake(one) ? clark(one.name) : one.name.localName;
    return one.kind === 'element' ? `<${text}>` : `the attribute ${text}`;
  });
  const namespace = found.some(hasNamesake) ? name.namespace : undefined;
  const decorator = `@${kind === 'element' ? 'XmlElement' : 'XmlAttribute'}('${name.localName}'${namespace === undefined ? '' : `, { namespace: '${namespace}' }`})`;
  const tag = `<value name="${name.localName}"${namespace === undefined ? '' : ` ns="${namespace}"`} style="${kind}" field="${entry.member.field?.name}"/>`;
  object.report({
    code: 'ambiguous-name',
    message:
      rival && found.length === 1
        ? `${labelOf(entry)} and ${labelOf(rival)} both have the name of ${places[0]}`
        : `${labelOf(entry)} has the name of ${listOf(places, 'and')}`,
    place: entry.member.place,
    declared: place,
    help: `say which is meant, as in ${inTermsOf(object.mapping, decorator, tag)}`,
  });
}
