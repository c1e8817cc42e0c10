import type { Class, EmbedPlan, ObjectPlan, ParticlePlan } from '../../plan/plan.js';
import { inheritedOption } from '../classes.js';
import type { RoleName } from '../declarations.js';
import { lineageOf } from '../metadata.js';
import type { BoundClass } from './bound-class.js';
import { Content, isOptional, Run } from './content.js';
import { addChoices, addElement, addReference, addWildcard, classOf, occurring } from './elements.js';
import { addFieldless, fieldlessOf } from './fieldless.js';
import { boundMembers } from './members.js';
import type { Planner } from './planner.js';
import type { Site } from './site.js';
import { Slot } from './slot.js';
import { addAttribute, addText } from './texts.js';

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
  return { planner, namespace, content, run: content.run, embeds: [], within: {}, classes, optional: false };
}

/** Adds what a class binds, base class first. A class that states no namespace has that of the site. */
export function addMembers(bound: BoundClass, outer: Site): void {
  const { binding } = outer.planner;
  const siteOf = (owner: Class): Site => ({
    ...outer,
    namespace: inheritedOption(owner, 'namespace', binding) ?? outer.namespace,
    classes: [...outer.classes, bound.class],
  });
  const fieldless = fieldlessOf(bound.class, binding);
  let done = 0;
  for (const owner of lineageOf(bound.class)) {
    const members = bound.members.slice(done, boundMembers(owner, binding).length);
    done += members.length;
    for (const member of members) {
      const slot = new Slot(member, bound);
      ROLES[member.role](slot, followPath(slot, siteOf(member.owner)));
    }
    for (const one of fieldless) if (one.owner === owner) addFieldless(one, siteOf(owner));
  }
}

function followPath(slot: Slot, start: Site): Site {
  let site = start;
  for (const step of slot.member.options.path?.split('/') ?? []) {
    const content = site.run.step(site.planner.elementName(site.namespace, step, (reason) => slot.error(reason)));
    site = { ...site, content, run: content.run, optional: false };
  }
  return site;
}

function addAnyAttribute(slot: Slot, site: Site): void {
  const plan = { any: 'skip', ...slot.repeated(), ...site.within } as const;
  site.content.set('anyAttribute', plan, (reason) => slot.error(reason));
}

function addGroup(slot: Slot, site: Site): void {
  const bound = nestedClass(slot, site);
  if (slot.collection) {
    const { object, particles } = occurrence(slot, bound, site);
    const group = particles.every(isOptional) ? { choice: particles.map(once) } : { sequence: particles };
    site.run.add(occurring(slot, site, (field) => ({ ...object, ...group, ...field })));
    return;
  }
  const { field } = slot.member;
  const index = site.embeds.length;
  const run = slot.required ? site.run : new Run();
  const within = { in: site.within.in === undefined ? field : `${site.within.in}.${field}` };
  const namespace = site.planner.namespaceOf(bound.class, site.namespace);
  addMembers(bound, { ...site, namespace, run, within, optional: site.optional || !slot.required });
  const embed: EmbedPlan = { ...nestedObject(slot, bound), ...slot.single(), ...site.within, field };
  site.embeds.splice(index, 0, embed);
  if (run !== site.run && !run.isEmpty) site.run.add({ sequence: run.finish(), min: 0 });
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
  site.content.setMixed({ ...object, ...field }, [{ choice: particles.map(once), min: 0, max: Infinity }], refuse);
}

function nestedClass(slot: Slot, site: Site): BoundClass {
  const bound = site.planner.bound(classOf(slot));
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
  const { attributes = [], text, mixed, anyAttribute, content = [] } = site.content.finish();
  if (attributes.length > 0 || text || mixed || anyAttribute) {
    throw slot.error(`${bound.class.name} repeats with no element of its own, so it can bind only elements`);
  }
  return { object: { ...nestedObject(slot, bound), embeds: site.embeds }, particles: content };
}

/** What keeps a nested object from being read keeps the one around it, too. */
function nestedObject(slot: Slot, bound: BoundClass): ObjectPlan {
  slot.bound.obstacles.push(...bound.obstacles);
  return bound.objectPlan();
}

function once(particle: ParticlePlan): ParticlePlan {
  return { ...particle, min: 1 };
}
