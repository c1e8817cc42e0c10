import type { QName } from '../../../xml/names.js';
import { collectionOf } from '../../classes/model.js';
import type { AttributeMember, ElementMember, MixedMember, TextMember, WildcardMember } from '../../mappings/model.js';
import { type BoundField, isPathStep, type Member, type ObjectGroup } from '../../mappings/model.js';
import { ownContent } from '../../mappings/own-content.js';
import { conditionOf } from './field-requirements.js';
import type { Embed, ObjectLink } from './object.js';

export interface MemberEntry<M extends Member = Member> {
  readonly member: M;
  readonly embed: Embed | undefined;
  used: boolean;
  /** For a step of a path: the same step in other embedded objects, whose members are inside the element too. */
  readonly sharers?: readonly MemberEntry<ElementMember>[];
}

/** Members, and the embedded object that has their fields. */
export interface MemberList {
  readonly members: readonly Member[];
  readonly embed?: Embed | undefined;
}

/** The members that may be bound inside one element, with compositors and embedded objects looked through. */
export class MemberScope {
  readonly object: ObjectLink;
  readonly elements: MemberEntry<ElementMember>[] = [];
  readonly attributes: MemberEntry<AttributeMember>[] = [];
  /** `before` is the number of `elements` that come before each. */
  readonly texts: (MemberEntry<TextMember> & { readonly before: number })[] = [];
  readonly anyElements: MemberEntry<WildcardMember>[] = [];
  readonly anyAttributes: MemberEntry<WildcardMember>[] = [];
  readonly mixed: MemberEntry<MixedMember>[] = [];
  /** The groups that repeat. */
  readonly groups: MemberEntry<ObjectGroup>[] = [];
  flexible = false;
  /** These are the class's own members, and not those inside a `path` or a wrapper. */
  readonly isOutermost: boolean;

  constructor(object: ObjectLink, lists: readonly MemberList[]) {
    this.object = object;
    this.isOutermost = lists[0]?.members === object.mapping.members;
    for (const { members, embed } of lists) this.#add(members, embed);
  }

  get all(): MemberEntry[] {
    const { elements, attributes, texts, anyElements, anyAttributes, mixed, groups } = this;
    return [...elements, ...attributes, ...texts, ...anyElements, ...anyAttributes, ...mixed, ...groups];
  }

  /** The field that a member's values go to. */
  fieldOf(field: BoundField): BoundField {
    return this.object.unwrapped ?? this.object.accepting(field);
  }

  /** Where the contract has no element for a base's mapping, it extends the base's type, whose members then stand here. */
  inlineBases(names: ReadonlySet<string>): void {
    for (;;) {
      const index = this.elements.findIndex(({ member }) => member.nestsBase && !names.has(member.name.localName));
      if (index < 0) return;
      const [entry, ...later] = this.elements.splice(index);
      this.#add(entry?.member.children ?? [], entry?.embed);
      this.elements.push(...later);
    }
  }

  #add(members: readonly Member[], embed: Embed | undefined): void {
    for (const member of members) {
      if ('members' in member) {
        this.flexible ||= member.flexible === true;
        this.#add(member.members, embed);
        continue;
      }
      if (this.object.leavesOut(member, embed)) continue;
      if (member.field) this.object.see(member.field, embed);
      const entry = { embed, used: false };
      if (member.kind === 'element') this.elements.push({ member, ...entry });
      else if (member.kind === 'attribute') this.attributes.push({ member, ...entry });
      else if (member.kind === 'text') this.texts.push({ member, ...entry, before: this.elements.length });
      else if (member.kind === 'mixed') this.mixed.push({ member, ...entry });
      else if (member.kind === 'group') this.#addGroup(member, embed);
      else (member.kind === 'any-element' ? this.anyElements : this.anyAttributes).push({ member, ...entry });
    }
  }

  #addGroup(group: ObjectGroup, outer: Embed | undefined): void {
    if (collectionOf(group.field.type)) {
      this.groups.push({ member: group, embed: outer, used: false });
      return;
    }
    for (let around = outer; around; around = around.outer) {
      if (around.group !== group) continue;
      const message = `${this.object.labelOf(group.field, outer)} contains itself with no element between`;
      this.object.report({
        code: 'circular-group',
        message,
        place: group.place,
        help: 'give the nested object an element',
      });
      return;
    }
    const path = pathOf(group.field, outer);
    const embed = this.object.embeds.find((known) => known.path === path) ?? { group, outer, path };
    if (!this.object.embeds.includes(embed)) this.object.embeds.push(embed);
    this.#add(group.mapping.members, embed);
  }
}

/** The entries that bind a name. One that states the namespace beats one that leaves it to the contract. */
export function entriesFor<M extends ElementMember | AttributeMember>(
  entries: readonly MemberEntry<M>[],
  name: QName,
): MemberEntry<M>[] {
  const namesakes = entries.filter(({ member }) => member.name.localName === name.localName);
  const stated = namesakes.filter(({ member }) => member.name.namespace === name.namespace);
  return stated.length > 0 ? stated : namesakes.filter(({ member }) => member.name.namespace === undefined);
}

/** A class that states no namespace has that of the class around it. */
function namespaceAround(embed: Embed | undefined): string | undefined {
  return embed && (embed.group.classNamespace ?? namespaceAround(embed.outer));
}

/**
 * Classes of two namespaces may each have a path's step of one name. Where the content has that name in both, as
 * `names` tells, each step takes the element of its own class's namespace.
 */
export function inOwnNamespace(
  entries: readonly MemberEntry<ElementMember>[],
  name: QName,
  names: readonly QName[],
): readonly MemberEntry<ElementMember>[] {
  const impliedOf = ({ member, embed }: MemberEntry<ElementMember>): string | undefined =>
    member.name.impliedNamespace ?? namespaceAround(embed);
  const isOpen = ({ member }: MemberEntry<ElementMember>): boolean =>
    isPathStep(member) && member.name.namespace === undefined;
  if (new Set(entries.filter(isOpen).map(impliedOf)).size < 2) return entries;
  const others = names.filter((one) => one.localName === name.localName && one.namespace !== name.namespace);
  const isElsewhere = (entry: MemberEntry<ElementMember>): boolean => {
    const implied = impliedOf(entry);
    if (implied !== undefined) return others.some(({ namespace }) => namespace === implied);
    // It has the enclosing namespace, which is one that no step implies.
    const isImplied = (namespace: string): boolean => entries.some((one) => impliedOf(one) === namespace);
    return isImplied(name.namespace) && others.some(({ namespace }) => !isImplied(namespace));
  };
  return entries.filter((entry) => !isOpen(entry) || !isElsewhere(entry));
}

/**
 * Lets the paths of several embedded objects share an element, where the contract has too few of that name for each.
 * Those that are there together share first.
 */
export function mergeSteps(
  entries: readonly MemberEntry<ElementMember>[],
  places: number,
): readonly MemberEntry<ElementMember>[] {
  const merged = (keyOf: (entry: MemberEntry) => unknown): MemberEntry<ElementMember>[] => {
    const groups = new Map<unknown, MemberEntry<ElementMember>[]>();
    for (const entry of entries) {
      const key = isPathStep(entry.member) ? keyOf(entry) : entry;
      groups.set(key, [...(groups.get(key) ?? []), entry]);
    }
    return [...groups.values()].flatMap(([first, ...sharers]) => (first ? Object.assign(first, { sharers }) : []));
  };
  if (entries.length <= places) return entries;
  const together = merged(({ embed }) => conditionOf(embed));
  return together.length <= places ? together : merged(() => undefined);
}

/** Where a path leads to the attributes of an element that a field holds, makes that field a member of the same step. */
export function shareWithAttributes(
  entries: readonly MemberEntry<ElementMember>[],
  places: number,
): readonly MemberEntry<ElementMember>[] {
  const hasOnlyAttributes = ({ member }: MemberEntry): boolean =>
    isPathStep(member) && member.children.every(({ kind }) => kind === 'attribute');
  const holder = entries.find(({ member }) => !isPathStep(member));
  const content = holder && ownContent(holder.member);
  if (entries.length <= places || !content || !entries.some(hasOnlyAttributes)) return entries;
  const { name, place, tested } = holder.member;
  const member: ElementMember = { kind: 'element', step: true, name, place, tested, mappings: [], children: [content] };
  Object.assign(holder, { member });
  const [first, ...sharers] = entries.filter((entry) => isPathStep(entry.member));
  return [
    Object.assign(first as MemberEntry<ElementMember>, { sharers }),
    ...entries.filter((entry) => !isPathStep(entry.member)),
  ];
}

export function pathOf(field: BoundField, embed: Embed | undefined): string {
  return embed ? `${embed.path}.${field.name}` : field.name;
}
