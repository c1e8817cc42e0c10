import { usageError } from '../../codec/errors.js';
import type { Class, ElementPlan, ObjectPlan, ParticlePlan } from '../../plan/plan.js';
import { occurrenceOf } from '../../plan/rules/content.js';
import { itemsIn, mergePaths, type PathTree, type Placed, sharingElements } from '../../plan/rules/paths.js';
import { splitPath } from '../../plan/rules/selectors.js';
import { inheritedOption } from '../classes.js';
import type { RoleName } from '../declarations.js';
import { lineageOf } from '../metadata.js';
import type { BoundClass } from './bound-class.js';
import { Content, isOptional, needsAnything } from './content.js';
import { addChoices, addElement, addReference, addWildcard, classOf, occurring } from './elements.js';
import { addFieldless, type Fieldless, fieldlessOf } from './fieldless.js';
import { type BoundMember, inheritedMembers } from './members.js';
import { PLANS } from './particles.js';
import type { Planner } from './planner.js';
import { keyOf, passing, type Selected, selectedBy, type TestSite } from './selections.js';
import type { Site } from './site.js';
import { Slot } from './slot.js';
import { addAttribute, addText, xmlNameOf } from './texts.js';
import { isComplex } from './values.js';

const ROLES: Readonly<Record<RoleName, (slot: Slot, site: Site) => void>> = {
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
export function newSite(planner: Planner, namespace: string, classes: readonly Class[] = []): Site {
  const content = new Content();
  return { planner, namespace, content, run: content.particles, embeds: [], within: {}, classes, optional: false };
}

/** The part of a site that a path changes. */
type Position = Pick<Site, 'content' | 'run' | 'optional'>;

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
  readonly constant?: Site['within'];
  readonly isAttribute?: boolean;
  /** Its element as a step, and the same member inside that. */
  readonly content?: Placed<Step, Addition> | undefined;
}

/** Adds what a class binds. A class that states no namespace has that of the site. */
export function addMembers(bound: BoundClass, site: Site): void {
  const { content, run, optional } = site;
  const add = (trees: readonly PathTree<Step, Addition>[], at: Position): void => {
    for (const tree of trees) {
      const start = at.run.length;
      if ('item' in tree) tree.item.add(at);
      else at.run.push(stepPlan(tree.step, tree.inside));
      const tests = 'item' in tree ? tree.item.site : tree.step.site;
      if (tests) at.run.push(...at.run.splice(start).map((particle) => passing(particle, tests)));
    }
  };
  const stepPlan = ({ selected }: Step, inside: readonly PathTree<Step, Addition>[]): ElementPlan => {
    const inner = new Content();
    add(inside, { content: inner, run: inner.particles, optional: false });
    const type = { ...inner.finish(site.planner, bound.class), inline: true } as const;
    const items = itemsIn(inside);
    const constant = items.some(({ field }) => field) ? undefined : items.find(({ constant }) => constant)?.constant;
    // No field can call for a step that has only constants, and a constant is no reason to write one that has fields.
    if (constant) return { ...selected, type, min: 0, always: true, ...constant };
    return { ...selected, type, min: items.some(({ field }) => field) && needsAnything(type) ? 1 : 0 };
  };
  const keyOfStep = ({ selected }: Step): string => keyOf(selected);
  const additions = sharingElements(
    additionsOf(bound, site),
    keyOfStep,
    ({ isAttribute }) => isAttribute === true,
    ({ content }) => content,
  );
  add(mergePaths(additions, keyOfStep), { content, run, optional });
}

/** Base class first. The members of a group that is always there stand among the others, and share their paths. */
function additionsOf(bound: BoundClass, outer: Site): Placed<Step, Addition>[] {
  const { binding } = outer.planner;
  const siteOf = (owner: Class): Site => ({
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
      additions.push(...additionsFor(new Slot(member, bound), site));
      for (const [index, copy] of (member.copies ?? []).entries()) {
        const within = { ...site.within, copy: index + 1 };
        additions.push(...additionsFor(new Slot({ ...member, ...copy }, bound), { ...site, within }));
      }
    }
    for (const one of fieldless.filter((each) => each.owner === owner)) {
      additions.push(fieldlessAddition(one, siteOf(owner)));
    }
  }
  return additions;
}

function additionsFor(slot: Slot, site: Site): Placed<Step, Addition>[] {
  const { role, options } = slot.member;
  if (options.onlyIn?.length)
    throw slot.error('`onlyIn` names the types of a contract; run `xmlbind generate`, or use `binding` instead');
  if (role === 'XmlGroup' && !slot.collection && slot.required) {
    const { bound, inside } = embed(slot, site);
    return [...additionsOf(bound, inside), { path: [], item: { add: () => passObstacles(slot, bound) } }];
  }
  const tests = { ...site, refuse: (reason: string): Error => slot.error(reason) };
  const path = (options.path === undefined ? [] : splitPath(options.path)).map((step) => stepOf(step, tests));
  const adding = (name: RoleName): Addition => ({ add: (at) => ROLES[name](slot, { ...site, ...at }), field: true });
  const inside = role === 'XmlElement' ? roleInside(slot) : undefined;
  const own = inside && stepOf(xmlNameOf(slot), { ...tests, namespace: options.namespace ?? site.namespace });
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
function roleInside({ collection, member: { options, modifiers }, type }: Slot): RoleName | undefined {
  if (options.marshaller || options.wrapper !== undefined || (collection && !modifiers.has('XmlList')))
    return undefined;
  return isComplex(type) && !options.converter && !modifiers.has('XmlIDREF') ? 'XmlGroup' : 'XmlText';
}

function fieldlessAddition(one: Fieldless, site: Site): Placed<Step, Addition> {
  const tests = { ...site, refuse: (reason: string): Error => usageError(reason, { className: one.owner.name }) };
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
  return { selected: selectedBy(step, site), site };
}

function addAnyAttribute(slot: Slot, site: Site): void {
  const plan = { any: 'skip', ...slot.repeated(), ...site.within } as const;
  site.content.set('anyAttribute', plan, (reason) => slot.error(reason));
}

/** For a group that repeats, or may be absent. */
function addGroup(slot: Slot, site: Site): void {
  if (slot.collection) {
    const { object, particles } = occurrence(slot, nestedClass(slot, site), site);
    const group = occurrenceOf(particles, PLANS);
    site.run.push(occurring(slot, site, (field) => ({ ...object, ...group, ...field, splits: true })));
    return;
  }
  const { bound, inside } = embed(slot, site);
  const sequence: ParticlePlan[] = [];
  addMembers(bound, { ...inside, run: sequence, optional: true });
  passObstacles(slot, bound);
  if (sequence.length > 0) site.run.push({ sequence, min: 0 });
}

/** Notes an object that has no element of its own, and gives the site of its members. */
function embed(slot: Slot, site: Site): { bound: BoundClass; inside: Site } {
  const bound = nestedClass(slot, site);
  const { field } = slot.member;
  site.embeds.push({ ...bound.objectPlan(), ...slot.single(), ...site.within, field });
  const within = { in: site.within.in === undefined ? field : `${site.within.in}.${field}` };
  return { bound, inside: { ...site, namespace: site.planner.namespaceOf(bound.class, site.namespace), within } };
}

function addMixed(slot: Slot, site: Site): void {
  const field = { ...slot.repeated(), ...site.within };
  const refuse = (reason: string): Error => slot.error(reason);
  if (!slot.member.options.type || slot.type === String) {
    site.content.setMixed(field, [], refuse);
    return;
  }
  const bound = nestedClass(slot, site);
  const { object, particles } = occurrence(slot, bound, site);
  if (!particles.every((particle) => isOptional(particle) && particle.max === undefined)) {
    throw refuse(`each ${bound.class.name} holds one element, so its members must be optional, and not collections`);
  }
  site.content.setMixed(
    { ...object, ...field },
    [{ ...occurrenceOf(particles, PLANS), min: 0, max: Infinity }],
    refuse,
  );
}

function nestedClass(slot: Slot, site: Site): BoundClass {
  const bound = site.planner.bound(classOf(slot), slot.member.bindsAll);
  const { name } = bound.class;
  if (site.classes.includes(bound.class))
    throw slot.error(`${name} holds itself with no element between; use @XmlElement`);
  if (bound.members.length === 0) throw slot.error(`${name} has no decorated members`);
  return bound;
}

/** An object for each occurrence of a group, and the elements that it binds. */
function occurrence(
  slot: Slot,
  bound: BoundClass,
  { planner, namespace, classes }: Site,
): { object: ObjectPlan; particles: readonly ParticlePlan[] } {
  const site = newSite(planner, planner.namespaceOf(bound.class, namespace), classes);
  addMembers(bound, site);
  const { attributes = [], text, mixed, anyAttribute, content = [] } = site.content.finish(planner, bound.class);
  if (attributes.length > 0 || text || mixed || anyAttribute) {
    throw slot.error(`${bound.class.name} repeats with no element of its own, so it can bind only elements`);
  }
  passObstacles(slot, bound);
  return { object: { ...bound.objectPlan(), embeds: site.embeds }, particles: content };
}

/** What keeps a nested object from being read keeps the one around it, too. */
function passObstacles(slot: Slot, bound: BoundClass): void {
  slot.bound.obstacles.push(...bound.obstacles);
}
