import type { Class, ElementPlan, FieldPlan, ParticlePlan } from '../../plan/plan.js';
import { XmlNode } from '../../xml/node.js';
import { isDecorated } from '../metadata.js';
import type { ElementChoice, FieldType } from '../options.js';
import { entryClassOf } from './entries.js';
import { bindsAll, isValueClass } from './public-members.js';
import { gatherSelections, passing, type Selected, selectedBy } from './selections.js';
import type { Site } from './site.js';
import type { Slot } from './slot.js';
import { itemText, statedOptionsOf, untypedText, wholeText, xmlNameOf } from './texts.js';
import { isComplex, simpleValue, typeAdvice } from './values.js';

type Held = Omit<ElementPlan, 'element'>;

export function addElement(slot: Slot, site: Site): void {
  const { options, modifiers } = slot.member;
  const selected = nameOf(slot, site, options.namespace, xmlNameOf(slot));
  // Null in a collection's place is not null among its items.
  const nillable = slot.collection && !modifiers.has('XmlList') ? options.nillable : slot.nillable;
  const named = slot.entry ? selected : { ...selected, ...(nillable && { nillable }), ...statedOptionsOf(slot) };
  if (modifiers.has('XmlList')) {
    site.run.push({ ...named, ...wholeText(slot, site), min: slot.required ? 1 : 0 });
    return;
  }
  const held = heldBy(slot, site);
  const inferred = options.converter && slot.collection === 'array' && !(options.collection ?? options.wrapper);
  if (held) addAlternatives(slot, site, [{ ...named, ...held, ...(inferred && { inferred }) }]);
  else addUntyped(slot, site, named);
}

export function addChoices(slot: Slot, site: Site): void {
  const alternatives = (slot.member.choices ?? []).map((choice) => {
    const type = slot.resolve(choice.type);
    const held = complexType(slot, site, type, choice) ?? (simpleValue(slot, type, choice) as Held);
    return { ...nameOf(slot, site, choice.namespace, choice.name), ...held };
  });
  if (alternatives.length === 0) throw slot.error('@XmlElements needs at least one choice');
  addAlternatives(slot, site, alternatives);
}

export function addReference(slot: Slot, site: Site): void {
  const type = classOf(slot);
  const alternatives = site.planner.elementsOf(type, site.namespace);
  if (alternatives.length === 0) {
    throw slot.error(`neither ${type.name} nor a subclass of it is a global element; add @XmlElement to the class`);
  }
  addAlternatives(slot, site, alternatives);
}

export function addWildcard(slot: Slot, site: Site): void {
  const objects = (slot.member.options.types?.() ?? []).flatMap((type) => {
    const elements = site.planner.addRoot(type as Class, site.planner.namespaceOf(type as Class, ''));
    if (elements.length > 0) return elements;
    throw slot.error(`${type.name} is no element; add @XmlElement() to the class`);
  });
  site.run.push(occurring(slot, site, (field) => ({ any: 'skip', ...(objects.length > 0 && { objects }), ...field })));
}

/** The class of a member that must have one. */
export function classOf(slot: Slot): Class {
  if (isComplex(slot.type)) return slot.type as Class;
  throw slot.error(`@${slot.member.role} needs the class that it holds; add \`type: () => X\``);
}

/** A particle that occurs as often as the member has values. */
export function occurring(slot: Slot, site: Site, particleOf: (field: FieldPlan) => ParticlePlan): ParticlePlan {
  if (!repeats(slot)) return { ...particleOf({ ...slot.single(), ...site.within }), min: slot.required ? 1 : 0 };
  const min = slot.member.options.required ? 1 : 0;
  return { ...particleOf({ ...slot.repeated(), ...site.within }), min, max: Infinity };
}

/** A Map whose items have no key is left whole to a marshaller or a converter. */
function repeats({ collection, member: { options } }: Slot): boolean {
  return collection === 'Map' || collection === 'Record'
    ? options.key !== undefined || !(options.marshaller ?? options.converter)
    : collection !== undefined;
}

function addAlternatives(slot: Slot, site: Site, alternatives: readonly ElementPlan[]): void {
  const { wrapper } = slot.member.options;
  if (wrapper === undefined) {
    site.run.push(occurring(slot, site, (field) => oneOf(alternatives, field)));
    return;
  }
  // A wrapper gives a plain array, so it is the member's own field that turns ids into objects.
  const refers = alternatives[0]?.refers;
  const plain = alternatives.map(({ refers: _, ...alternative }) => alternative);
  const items = oneOf(plain, { field: 'items' });
  site.run.push({ ...wrapped(slot, site, wrapper, items), ...slot.collectionPlan(), ...(refers && { refers }) });
}

function oneOf(alternatives: readonly ElementPlan[], field: FieldPlan): ParticlePlan {
  const choice = alternatives.map((alternative) => ({ ...field, ...alternative }));
  return choice.length === 1 ? (choice[0] as ElementPlan) : { choice };
}

function wrapped(slot: Slot, site: Site, wrapper: string, items: ParticlePlan): ElementPlan {
  return {
    ...nameOf(slot, site, undefined, wrapper),
    type: {
      unwrap: true,
      content: gatherSelections(
        [{ ...passing(items, { ...site, refuse: (reason) => slot.error(reason) }), min: 0, max: Infinity }],
        [],
      ),
    },
    ...slot.single(),
    ...site.within,
    ...(slot.initial === null && slot.nillable && { nillable: true }),
    min: slot.required ? 1 : 0,
  };
}

/** The value at hand says whether there is one element or several. */
function addUntyped(slot: Slot, site: Site, named: Pick<ElementPlan, 'element'>): void {
  const { wrapper, required } = slot.member.options;
  const { type, ...access } = untypedText(slot, true);
  if (wrapper !== undefined) {
    site.run.push({ ...wrapped(slot, site, wrapper, { ...named, type, field: 'items' }), ...access });
    return;
  }
  const min = (slot.collection ? required : slot.required) ? 1 : 0;
  const field = slot.collection ? slot.repeated() : slot.single();
  site.run.push({ ...named, type, ...field, ...site.within, ...access, min, max: Infinity });
}

function heldBy(slot: Slot, site: Site): Held | undefined {
  const { options, modifiers } = slot.member;
  const { marshaller } = options;
  const { entry } = slot;
  if (entry) {
    if (!slot.type && !options.converter && !marshaller) throw slot.error(typeAdvice(slot));
    return site.planner.entryType(entryClassOf(slot, entry), site.namespace, slot.member.bindsAll);
  }
  if (marshaller) {
    // The marshaller's context can only hand back what the plan has.
    if (options.type && isComplex(slot.type)) site.planner.addRoot(slot.type as Class, site.namespace);
    return { type: 'xs:anyType', marshaller: () => marshaller };
  }
  if (slot.collection && slot.collection !== 'array' && slot.collection !== 'Set' && !slot.type && !options.converter)
    throw slot.error(typeAdvice(slot));
  return (modifiers.has('XmlIDREF') ? undefined : complexType(slot, site, slot.type, options)) ?? itemText(slot, site);
}

function complexType(
  slot: Slot,
  { planner, namespace }: Site,
  type: FieldType | undefined,
  { converter }: Pick<ElementChoice, 'converter'>,
): Held | undefined {
  if (converter || !isComplex(type)) return undefined;
  if (type === XmlNode) return { type: 'xs:anyType', asNode: true };
  if (slot.isMadeFromText(type)) return undefined;
  const owner = type as Class;
  const { bindsAll: isInside = false } = slot.member;
  if (isDecorated(owner) || bindsAll(owner, planner.binding, isInside))
    return planner.typeOf(owner, namespace, isInside);
  const assume = isValueClass(owner)
    ? `; if new ${owner.name}(text) reads what toString() writes, add \`accept: ['assumed-conversion']\``
    : '';
  throw slot.error(
    `${owner.name} has no decorators; decorate its members, or add a \`converter\` or a \`marshaller\`${assume}`,
  );
}

function nameOf(slot: Slot, site: Site, namespace: string | undefined, step: string): Selected {
  return selectedBy(step, { ...site, namespace: namespace ?? site.namespace, refuse: (reason) => slot.error(reason) });
}
