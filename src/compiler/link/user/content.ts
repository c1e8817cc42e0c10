import { contentOf } from '../../../contract/xsd/derivation.js';
import type { SchemaType } from '../../../contract/xsd/model.js';
import type { AnyPlan, ParticlePlan } from '../../../plan/plan.js';
import { selectorText } from '../../../plan/rules/selectors.js';
import { clark, type QName } from '../../../xml/names.js';
import { collectionOf, inherits } from '../../classes/model.js';
import type { ElementMember, Member, ObjectGroup } from '../../mappings/model.js';
import type { Draft } from '../draft.js';
import { childrenOf, groupPlan, occursPlan } from '../draft.js';
import {
  type AnyNode,
  areExclusive,
  type Branches,
  type ElementNode,
  type GroupNode,
  isEmptiable,
  isGroup,
  type LayoutLeaf,
  type LayoutNode,
  layOut,
  leavesOf,
  within,
} from '../layout.js';
import { SameNameFields } from '../same-name-fields.js';
import { type ContentPosition, TOP_POSITION } from './content-position.js';
import type { LinkContext } from './context.js';
import { linkElement } from './element.js';
import { leafMembers } from './fit.js';
import { isNamed, matchImplied } from './implied-names.js';
import { Leftovers } from './leftovers.js';
import {
  entriesFor,
  inOwnNamespace,
  type MemberEntry,
  type MemberScope,
  mergeSteps,
  shareWithAttributes,
} from './member-scope.js';
import { ObjectLink } from './object.js';
import { linkSelections, selectsAll } from './selections.js';
import { linkWildcardClasses } from './wildcard.js';

interface SameNameElement {
  readonly node: ElementNode;
  readonly branches: Branches;
  /** The first element of the field that a generated class would hold it in. */
  readonly first: ElementNode;
}

/**
 * Binds the members of one scope to the elements of one content model, in two passes.
 *
 * The first pass assigns. A repeating group goes to a collection whose class binds its elements. The other elements
 * are gathered by name and dealt to the members of that name, since a name may occur at several places. The second
 * pass walks the model in order and makes the plan of each node. An element with no member stays in the plan, so that
 * it is still validated, and goes to `Leftovers`, which reports it if it is required.
 */
export class ContentLinker {
  readonly #scope: MemberScope;
  readonly #leftovers: Leftovers;
  readonly #groups = new Map<GroupNode, MemberEntry<ObjectGroup>>();
  readonly #entries = new Map<LayoutLeaf, MemberEntry<ElementMember>>();
  /** For each element that positions or tests share out, the members that have those. */
  readonly #selections = new Map<LayoutLeaf, readonly MemberEntry<ElementMember>[]>();
  #wildcards = 0;

  constructor(scope: MemberScope, leftovers: Leftovers) {
    this.#scope = scope;
    this.#leftovers = leftovers;
  }

  link(given: readonly LayoutNode[], at: ContentPosition): Draft<ParticlePlan>[] {
    const nodes = at.itemized ? given : given.map((node) => this.#regrouped(node));
    const namesakes = new Map<string, SameNameElement[]>();
    const generated = new SameNameFields(at.itemized);
    const collect = (node: LayoutNode, branches: Branches): void => {
      if (node.kind === 'element') {
        const name = clark(node.declaration.name);
        namesakes.set(name, [
          ...(namesakes.get(name) ?? []),
          { node, branches, first: generated.place(node, branches) },
        ]);
      } else if (isGroup(node) && (at.itemized || !this.#claim(node))) {
        for (const child of node.children) collect(child, within(branches, node, child));
      }
    };
    for (const node of nodes) collect(node, new Map());
    const names = [...namesakes.values()].flatMap(([one]) => one?.node.declaration.name ?? []);
    for (const leaves of namesakes.values()) this.#match(leaves, names);
    const content = nodes.map((node) => this.#link(node, at));
    this.#leftovers.requireFrom(nodes, (node) => this.#isBound(node));
    return content;
  }

  /** A repeating group of one element is laid out as just that element, and a class may be bound to the group. */
  #regrouped(node: LayoutNode): LayoutNode {
    if (isGroup(node)) {
      return node.max > 1 ? node : { ...node, children: node.children.map((child) => this.#regrouped(child)) };
    }
    if (node.kind !== 'element' || node.max === 1) return node;
    const { name } = node.declaration;
    const isWanted = this.#scope.groups.some(({ member }) => bindsName(member.mapping.members, name.localName));
    if (!isWanted || entriesFor(this.#scope.elements, name).length > 0) return node;
    const { min, max, place, documentation } = node;
    return {
      kind: 'sequence',
      name: undefined,
      children: [{ ...node, min: 1, max: 1 }],
      min,
      max,
      place,
      documentation,
    };
  }

  /** Assigns a repeating group to the collection whose class binds some of its elements, if there is one. */
  #claim(node: GroupNode): boolean {
    if (this.#scope.object.inferred ? !node.makesObjects : node.max === 1) return false;
    const names = new Set(
      leavesOf(node.children).map((leaf) => (leaf.kind === 'any' ? '*' : leaf.declaration.name.localName)),
    );
    const entry = this.#scope.groups.find(
      ({ used, member }) => !used && [...names].some((name) => bindsName(member.mapping.members, name)),
    );
    if (!entry) return false;
    entry.used = true;
    this.#groups.set(node, entry);
    return true;
  }

  /** Elements of one name go to the members of that name in order. Those that rule each other out may share one. */
  #match(leaves: readonly SameNameElement[], names: readonly QName[]): void {
    const [{ first }] = leaves as [SameNameElement];
    const { name } = first.declaration;
    const named = inOwnNamespace(entriesFor(this.#scope.elements, name), name, names);
    const selecting = named.some(({ member }) => member.name.selector)
      ? named.filter(({ member }) => !isSkip(member))
      : [];
    if (selecting.length > 0) this.#select(leaves, selecting);
    const together = new Set(memberIndexes(leaves, 0).values()).size;
    const plain = named.filter((entry) => !selecting.includes(entry));
    const entries = mergeSteps(shareWithAttributes(plain, together), leaves.length);
    for (const [node, index] of memberIndexes(leaves, entries.length)) {
      const entry = entries[index] ?? entries.at(-1) ?? this.#substitute(node);
      if (!entry) continue;
      for (const one of [entry, ...(entry.sharers ?? [])]) one.used = true;
      this.#entries.set(node, entry);
    }
  }

  /** Members with the same position and tests share an element, as those with none do. */
  #select(leaves: readonly SameNameElement[], entries: readonly MemberEntry<ElementMember>[]): void {
    const keyOf = ({ member }: MemberEntry<ElementMember>): string => selectorText(member.name.selector);
    for (const key of new Set(entries.map(keyOf))) {
      // Where classes imply the contract, each element of the name has the selections of its own group.
      const nodes = leaves
        .map(({ node }) => node)
        .filter(({ declaration }) => declaration.selections?.has(key) ?? true);
      const places = this.#scope.object.inferred ? nodes.length : 1;
      const alike = entries.filter((entry) => keyOf(entry) === key);
      const merged = mergeSteps(shareWithAttributes(alike, places), places).slice(0, places);
      for (const [index, node] of nodes.entries()) {
        const entry = merged[index] ?? (merged[0] as MemberEntry<ElementMember>);
        for (const one of [entry, ...(entry.sharers ?? [])]) one.used = true;
        this.#selections.set(node, [...(this.#selections.get(node) ?? []), entry]);
      }
    }
  }

  /** A member that names the head of a substitution group takes each substitute that has a class which it can hold. */
  #substitute({ head, declaration }: ElementNode): MemberEntry<ElementMember> | undefined {
    const [entry] = head ? entriesFor(this.#scope.elements, head.name) : [];
    if (!entry?.member.field) return undefined;
    entry.used = true;
    const { named } = this.#scope.object.types;
    const { type } = declaration;
    const isOwnType = type.kind === 'complex' && type !== head?.type;
    const mapping = named.byElement.get(declaration) ?? (isOwnType ? named.byType.get(type) : undefined);
    if (!mapping || !entry.member.mappings.some(({ owner }) => inherits(mapping.owner, owner))) return undefined;
    const { owner } = mapping;
    const holds = {
      text: owner.name,
      optional: false,
      nullable: false,
      alternatives: [{ kind: 'object', info: owner } as const],
    };
    return { ...entry, member: { ...entry.member, holds, mappings: [mapping] } };
  }

  #isBound(node: LayoutNode): boolean {
    if (isGroup(node)) return this.#groups.has(node);
    if (node.kind === 'any') return this.#scope.anyElements.length > 0;
    const entry = this.#entries.get(node);
    return this.#selections.has(node) || (entry !== undefined && !isSkip(entry.member));
  }

  #link(node: LayoutNode, at: ContentPosition): Draft<ParticlePlan> {
    const repeats = !at.itemized && (at.repeats || node.max > 1);
    if (node.kind === 'any') return this.#wildcard(node, { ...at, repeats });
    if (node.kind === 'element') {
      const entry = this.#entries.get(node);
      const selections = this.#selections.get(node);
      if (selections) {
        const { name } = node.declaration;
        if (!entry && !selectsAll(node, selections)) this.#leftovers.unselected(name);
        return linkSelections(node, selections, this.#scope, at, entry !== undefined);
      }
      if (entry && !isSkip(entry.member)) return linkElement(node, entry, this.#scope, { ...at, repeats });
      const { object } = this.#scope;
      const { name, type, constraint } = node.declaration;
      const plan = object.builder.element(node, object.types.skipped(node));
      // What is skipped is written empty where it is required.
      if (!entry || !(constraint || mayBeEmpty(type, object))) {
        const skip = { skipped: entry !== undefined, skippedAt: entry?.member.place };
        this.#leftovers.unbound({
          kind: 'element',
          name,
          type,
          required: false,
          place: node.place,
          node,
          plan,
          ...skip,
        });
      }
      return plan;
    }
    const entry = this.#groups.get(node);
    if (entry) return this.#group(node, entry, at);
    const children = node.children.map((child) =>
      this.#link(child, { ...at, repeats, branches: within(at.branches, node, child) }),
    );
    return this.#scope.object.locate({ ...occursPlan(node), ...groupPlan(node.kind, children) }, node.place);
  }

  #group(
    node: GroupNode,
    { member, embed }: MemberEntry<ObjectGroup>,
    { branches }: ContentPosition,
  ): Draft<ParticlePlan> {
    const { object } = this.#scope;
    const inner = new ObjectLink(object, member.mapping, object.report);
    const scope = inner.scope(member.mapping.members);
    matchImplied(scope, [node]);
    const leftovers = new Leftovers(scope, node);
    // An object of a choice that its class implies may have any of the branches, and is written once for each.
    const splits = (object.inferred && node.kind === 'choice') || undefined;
    const once = { ...node, min: 1, max: 1, makesObjects: false };
    const optional = node.children.map((child) => ({ ...child, min: 0 }));
    const judged = splits ? ({ ...once, kind: 'sequence', children: optional } as const) : once;
    const content = new ContentLinker(scope, leftovers).link([judged], TOP_POSITION);
    leftovers.report();
    const creation = inner.finish({ content }, false);
    const children = content.flatMap(childrenOf);
    if (splits) for (const child of children) child.min = undefined;
    const group = groupPlan(node.kind, children);
    const plan = { field: '', ...creation, ...occursPlan(node), ...group, splits };
    const use = {
      plan,
      member,
      label: 'the group',
      declared: node.place,
      many: true,
      fills: true,
      required: node.min > 0,
      branches,
    };
    object.use(this.#scope.fieldOf(member.field), embed, use);
    return plan;
  }

  #wildcard(node: AnyNode, { repeats, branches }: ContentPosition): Draft<ParticlePlan> {
    const scope = this.#scope;
    const plan: Draft<AnyPlan> = { ...scope.object.builder.wildcard(node.wildcard), ...occursPlan(node) };
    const entry = scope.anyElements[this.#wildcards++] ?? scope.anyElements.at(-1);
    if (!entry) {
      this.#leftovers.unbound({ kind: 'any', required: false, place: node.place, node, skipped: scope.flexible });
      return plan;
    }
    entry.used = true;
    const { member, embed } = entry;
    const field = scope.fieldOf(member.field);
    const collection = collectionOf(field.type);
    linkWildcardClasses(collection?.item ?? field.type, plan, entry, scope, repeats);
    const many = collection !== undefined;
    scope.object.use(field, embed, {
      plan,
      member,
      label: 'the wildcard',
      declared: node.place,
      many,
      fills: many,
      required: node.min > 0,
      branches,
    });
    return plan;
  }
}

/** For each element, which of the `count` members of its name holds it. */
function memberIndexes(leaves: readonly SameNameElement[], count: number): Map<ElementNode, number> {
  const indexes = new Map<ElementNode, number>();
  const slots: Branches[][] = [];
  const mayShare = leaves.length > count;
  for (const { node, branches } of leaves) {
    let index = mayShare ? slots.findIndex((slot) => slot.every((other) => areExclusive(other, branches))) : -1;
    if (index < 0) index = slots.push([]) - 1;
    slots[index]?.push(branches);
    indexes.set(node, index);
  }
  // Members that this leaves over may be there to keep an order, as in a generated class.
  const firsts = [...new Set(leaves.map(({ first }) => first))];
  if (slots.length >= count || firsts.length !== count) return indexes;
  return new Map(leaves.map(({ node, first }) => [node, firsts.indexOf(first)]));
}

function isSkip(member: ElementMember | undefined): boolean {
  return member !== undefined && !member.field && !member.children && member.fixed === undefined;
}

/** @param name A local name, or `*` for a wildcard. */
function bindsName(members: readonly Member[], name: string): boolean {
  return leafMembers(members).some((member) =>
    member.kind === 'element' ? isNamed(member, name) : member.kind === 'any-element' && name === '*',
  );
}

/** Whether an element of this type is valid with no attributes and no content. */
export function mayBeEmpty(type: SchemaType, { builder }: LinkContext): boolean {
  if (type.kind === 'any') return true;
  const text = type.kind === 'complex' ? type.text : type;
  if (text && !builder.admitsEmpty(text)) return false;
  if (type.kind !== 'complex') return true;
  return (
    !type.abstract && !type.attributes.some(({ required }) => required) && layOut(contentOf(type)).every(isEmptiable)
  );
}
