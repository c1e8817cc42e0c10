import { usageError } from '../../codec/errors.js';
import type { Class, ElementPlan, ObjectPlan, ParticlePlan } from '../../plan/plan.js';
import { occurrenceOf } from '../../plan/rules/content.js';
import { itemsIn, mergePaths, moveIntoSharedElements, type PathTree, type Placed } from '../../plan/rules/paths.js';
import { splitPath } from '../../plan/rules/selectors.js';
import { inheritedOption } from '../classes.js';
import type { RoleName } from '../declarations.js';
import { lineageOf } from '../metadata.js';
import type { BoundClass } from './bound-class.js';
import { Content, hasRequiredContent, isOptional } from './content.js';
import { addChoices, addElement, addReference, addWildcard, classOf, withOccurrence } from './elements.js';
import { addFieldless, type Fieldless, fieldlessOf } from './fieldless.js';
import { MemberInfo } from './member-info.js';
import { type BoundMember, inheritedMembers } from './members.js';
import { PLAN_PARTICLES } from './particles.js';
import type { Planner } from './planner.js';
import { keyOf, parseSelection, type Selected, type TestSite, withTestConstants } from './selections.js';
import type { PlanSite } from './site.js';
import { addAttribute, addText, xmlNameOf } from './texts.js';
import { isComplex } from './values.js';

const ROLES: Readonly<Record<RoleName, (info: MemberInfo, site: PlanSite) => void>> = {
  XmlElement: addElement,
  XmlAttribute: addAttribute,
  XmlText: addText,
  XmlElements: addChoices,
  XmlElementRef: addReference,
  XmlGroup: addGroup,
  XmlAnyElement: addWildcard,
  XmlAnyAttribute: addAnyAttribute,
  XmlMixed: addMixed,
};

/** The site of an object that has an element, or an occurrence of a group, to itself. */
export function newSite(planner: Planner, namespace: string, classes: readonly Class[] = []): PlanSite {
  const content = new Content();
  return { planner, namespace, content, siblings: content.particles, embeds: [], within: {}, classes, optional: false };
}

/** The part of a site that a path changes. */
type Position = Pick<PlanSite, 'content' | 'siblings' | 'optional'>;

interface Step {
  readonly selected: Selected;
  readonly site: TestSite;
}

/** Adds one member. */
interface Addition {
  add(at: Position): void;
  /** Set where its element may have tests. */
  readonly site?: TestSite;
  readonly field?: true;
  /** For a fixed text: the object that it belongs to. */
  readonly constant?: PlanSite['within'];
  readonly isAttribute?: boolean;
  /** Its element as a step, and the same member inside that. */
  readonly content?: Placed<Step, Addition> | undefined;
}

/**
 * Adds the members of a class to an element's content. Each member first becomes an `Addition` with its path. Paths
 * that start alike are then merged into a tree, and walking that tree makes one element for each step.
 */
export function addMembers(bound: BoundClass, site: PlanSite): void {
  const { content, siblings, optional } = site;
  const add = (trees: readonly PathTree<Step, Addition>[], at: Position): void => {
    for (const tree of trees) {
      const start = at.siblings.length;
      if ('item' in tree) tree.item.add(at);
      else at.siblings.push(stepPlan(tree.step, tree.inside));
      const tests = 'item' in tree ? tree.item.site : tree.step.site;
      if (tests) at.siblings.push(...at.siblings.splice(start).map((particle) => withTestConstants(particle, tests)));
    }
  };
  const stepPlan = ({ selected }: Step, inside: readonly PathTree<Step, Addition>[]): ElementPlan => {
    const inner = new Content();
    add(inside, { content: inner, siblings: inner.particles, optional: false });
    const type = { ...inner.finish(site.planner, bound.class), inline: true } as const;
    const items = itemsIn(inside);
    const constant = items.some(({ field }) => field) ? undefined : items.find(({ constant }) => constant)?.constant;
    // No field can call for a step that has only constants, and a constant is no reason to write one that has fields.
    if (constant) return { ...selected, type, min: 0, always: true, ...constant };
    return { ...selected, type, min: items.some(({ field }) => field) && hasRequiredContent(type) ? 1 : 0 };
  };
  const keyOfStep = ({ selected }: Step): string => keyOf(selected);
  const additions = moveIntoSharedElements(
    additionsOf(bound, site),
    keyOfStep,
    ({ isAttribute }) => isAttribute === true,
    ({ content }) => content,
  );
  add(mergePaths(additions, keyOfStep), { content, siblings, optional });
}

/** Base class first. The members of a group that is always there stand among the others, and share their paths. */
function additionsOf(bound: BoundClass, outer: PlanSite): Placed<Step, Addition>[] {
  const { binding } = outer.planner;
  const siteOf = (owner: Class): PlanSite => ({
    ...outer,
    namespace: inheritedOption(owner, 'namespace', binding) ?? outer.namespace,
    classes: [...outer.classes, bound.class],
  });
  const fieldless = fieldlessOf(bound.class, binding);
  const additions: Placed<Step, Addition>[] = [];
  const done = new Set<BoundMember>();
  for (const owner of lineageOf(bound.class)) {
    const soFar = owner === bound.class ? bound.members : inheritedMembers(owner, binding, bound.isInside);
    const members = bound.members.filter((one) => !done.has(one) && soFar.some(({ field }) => field === one.field));
    for (const member of members) done.add(member);
    for (const member of members) {
      const site = siteOf(member.owner);
      additions.push(...additionsFor(new MemberInfo(member, bound), site));
      for (const [index, copy] of (member.copies ?? []).entries()) {
        const within = { ...site.within, copy: index + 1 };
        additions.push(...additionsFor(new MemberInfo({ ...member, ...copy }, bound), { ...site, within }));
      }
    }
    for (const one of fieldless.filter((each) => each.owner === owner)) {
      additions.push(fieldlessAddition(one, siteOf(owner)));
    }
  }
  return additions;
}

function additionsFor(info: MemberInfo, site: PlanSite): Placed<Step, Addition>[] {
  const { role, options } = info.member;
  if (options.onlyIn?.length)
    throw info.error('`onlyIn` names the types of a contract; run `xmlbind generate`, or use `binding` instead');
  if (role === 'XmlGroup' && !info.collection && info.required) {
    const { bound, inside } = embed(info, site);
    return [...additionsOf(bound, inside), { path: [], item: { add: () => propagateReadErrors(info, bound) } }];
  }
  const tests = { ...site, makeError: (reason: string): Error => info.error(reason) };
  const path = (options.path === undefined ? [] : splitPath(options.path)).map((step) => stepOf(step, tests));
  const adding = (name: RoleName): Addition => ({ add: (at) => ROLES[name](info, { ...site, ...at }), field: true });
  const inside = role === 'XmlElement' ? roleInside(info) : undefined;
  const own = inside && stepOf(xmlNameOf(info), { ...tests, namespace: options.namespace ?? site.namespace });
  const content = own && { path: [own], item: adding(inside) };
  return [
    {
      path,
      item: {
        ...adding(role),
        site: { ...tests, namespace: options.namespace ?? site.namespace },
        isAttribute: role === 'XmlAttribute',
        content,
      },
    },
  ];
}

/** What a member is to its own element, where other fields hold the attributes of that. */
function roleInside({ collection, member: { options, modifiers }, type }: MemberInfo): RoleName | undefined {
  if (options.marshaller || options.wrapper !== undefined || (collection && !modifiers.has('XmlList')))
    return undefined;
  return isComplex(type) && !options.converter && !modifiers.has('XmlIDREF') ? 'XmlGroup' : 'XmlText';
}

function fieldlessAddition(one: Fieldless, site: PlanSite): Placed<Step, Addition> {
  const tests = { ...site, makeError: (reason: string): Error => usageError(reason, { className: one.owner.name }) };
  const steps = splitPath(one.name);
  const name = steps.pop() ?? '';
  const add = (at: Position): void => addFieldless({ ...one, name }, { ...site, ...at });
  const constant = one.fixed === undefined ? {} : { constant: site.within };
  return {
    path: steps.map((step) => stepOf(step, tests)),
    item: { add, site: tests, isAttribute: name.startsWith('@'), ...constant },
  };
}

function stepOf(step: string, site: TestSite): Step {
  return { selected: parseSelection(step, site), site };
}

function addAnyAttribute(info: MemberInfo, site: PlanSite): void {
  const plan = { any: 'skip', ...info.repeated(), ...site.within } as const;
  site.content.set('anyAttribute', plan, (reason) => info.error(reason));
}

/** For a group that repeats, or may be absent. */
function addGroup(info: MemberInfo, site: PlanSite): void {
  if (info.collection) {
    const { object, particles } = occurrence(info, nestedClass(info, site), site);
    const group = occurrenceOf(particles, PLAN_PARTICLES);
    site.siblings.push(withOccurrence(info, site, (field) => ({ ...object, ...group, ...field, splits: true })));
    return;
  }
  const { bound, inside } = embed(info, site);
  const sequence: ParticlePlan[] = [];
  addMembers(bound, { ...inside, siblings: sequence, optional: true });
  propagateReadErrors(info, bound);
  if (sequence.length > 0) site.siblings.push({ sequence, min: 0 });
}

/** Notes an object that has no element of its own, and gives the site of its members. */
function embed(info: MemberInfo, site: PlanSite): { bound: BoundClass; inside: PlanSite } {
  const bound = nestedClass(info, site);
  const { field } = info.member;
  site.embeds.push({ ...bound.objectPlan(), ...info.single(), ...site.within, field });
  const within = { in: site.within.in === undefined ? field : `${site.within.in}.${field}` };
  return { bound, inside: { ...site, namespace: site.planner.namespaceOf(bound.class, site.namespace), within } };
}

function addMixed(info: MemberInfo, site: PlanSite): void {
  const field = { ...info.repeated(), ...site.within };
  const makeError = (reason: string): Error => info.error(reason);
  if (!info.member.options.type || info.type === String) {
    site.content.setMixed(field, [], makeError);
    return;
  }
  const bound = nestedClass(info, site);
  const { object, particles } = occurrence(info, bound, site);
  if (!particles.every((particle) => isOptional(particle) && particle.max === undefined)) {
    throw makeError(`each ${bound.class.name} holds one element, so its members must be optional, and not collections`);
  }
  site.content.setMixed(
    { ...object, ...field },
    [{ ...occurrenceOf(particles, PLAN_PARTICLES), min: 0, max: Infinity }],
    makeError,
  );
}

function nestedClass(info: MemberInfo, site: PlanSite): BoundClass {
  const bound = site.planner.bound(classOf(info), info.member.bindsAll);
  const { name } = bound.class;
  if (site.classes.includes(bound.class))
    throw info.error(`${name} contains itself with no element in between; bind this member with @XmlElement`);
  if (bound.members.length === 0) throw info.error(`${name} has no decorated members`);
  return bound;
}

/** An object for each occurrence of a group, and the elements that it binds. */
function occurrence(
  info: MemberInfo,
  bound: BoundClass,
  { planner, namespace, classes }: PlanSite,
): { object: ObjectPlan; particles: readonly ParticlePlan[] } {
  const site = newSite(planner, planner.namespaceOf(bound.class, namespace), classes);
  addMembers(bound, site);
  const { attributes = [], text, mixed, anyAttribute, content = [] } = site.content.finish(planner, bound.class);
  if (attributes.length > 0 || text || mixed || anyAttribute) {
    throw info.error(`${bound.class.name} repeats with no element of its own, so it can bind only elements`);
  }
  propagateReadErrors(info, bound);
  return { object: { ...bound.objectPlan(), embeds: site.embeds }, particles: content };
}

/** What keeps a nested object from being read keeps the one around it, too. */
function propagateReadErrors(info: MemberInfo, bound: BoundClass): void {
  info.bound.readErrors.push(...bound.readErrors);
}
