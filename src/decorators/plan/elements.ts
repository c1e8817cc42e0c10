import type { Class, ElementPlan, FieldPlan, ParticlePlan } from '../../plan/plan.js';
import { XmlNode } from '../../xml/node.js';
import { isDecorated } from '../metadata.js';
import type { ElementChoice, FieldType } from '../options.js';
import { entryClassOf } from './entries.js';
import type { MemberInfo } from './member-info.js';
import { bindsAll, isValueClass } from './public-members.js';
import { gatherSelections, parseSelection, type Selected, withTestConstants } from './selections.js';
import type { PlanSite } from './site.js';
import { itemText, singleTextPlan, statedOptionsOf, untypedText, xmlNameOf } from './texts.js';
import { isComplex, simpleValue, unknownTypeMessage } from './values.js';

type ElementValuePlan = Omit<ElementPlan, 'element'>;

export function addElement(info: MemberInfo, site: PlanSite): void {
  const { options, modifiers } = info.member;
  const selected = nameOf(info, site, options.namespace, xmlNameOf(info));
  // Null in a collection's place is not null among its items.
  const nillable = info.collection && !modifiers.has('XmlList') ? options.nillable : info.nillable;
  const named = info.entry ? selected : { ...selected, ...(nillable && { nillable }), ...statedOptionsOf(info) };
  if (modifiers.has('XmlList')) {
    site.siblings.push({ ...named, ...singleTextPlan(info, site), min: info.required ? 1 : 0 });
    return;
  }
  const held = valuePlanOf(info, site);
  const inferred = options.converter && info.collection === 'array' && !(options.collection ?? options.wrapper);
  if (held) addAlternatives(info, site, [{ ...named, ...held, ...(inferred && { inferred }) }]);
  else addUntyped(info, site, named);
}

export function addChoices(info: MemberInfo, site: PlanSite): void {
  const alternatives = (info.member.choices ?? []).map((choice) => {
    const type = info.resolve(choice.type);
    const held = complexType(info, site, type, choice) ?? (simpleValue(info, type, choice) as ElementValuePlan);
    return { ...nameOf(info, site, choice.namespace, choice.name), ...held };
  });
  if (alternatives.length === 0) throw info.error('@XmlElements needs at least one choice');
  addAlternatives(info, site, alternatives);
}

export function addReference(info: MemberInfo, site: PlanSite): void {
  const type = classOf(info);
  const alternatives = site.planner.elementsOf(type, site.namespace);
  if (alternatives.length === 0) {
    throw info.error(`neither ${type.name} nor a subclass of it is a global element; add @XmlElement to the class`);
  }
  addAlternatives(info, site, alternatives);
}

export function addWildcard(info: MemberInfo, site: PlanSite): void {
  const objects = (info.member.options.types?.() ?? []).flatMap((type) => {
    const elements = site.planner.addRoot(type as Class, site.planner.namespaceOf(type as Class, ''));
    if (elements.length > 0) return elements;
    throw info.error(`${type.name} is not a global element; add @XmlElement() to the class`);
  });
  site.siblings.push(
    withOccurrence(info, site, (field) => ({ any: 'skip', ...(objects.length > 0 && { objects }), ...field })),
  );
}

/** The class of a member that must have one. */
export function classOf(info: MemberInfo): Class {
  if (isComplex(info.type)) return info.type as Class;
  throw info.error(`@${info.member.role} needs the class that it holds; add \`type: () => X\``);
}

/** A particle that occurs as often as the member has values. */
export function withOccurrence(
  info: MemberInfo,
  site: PlanSite,
  particleOf: (field: FieldPlan) => ParticlePlan,
): ParticlePlan {
  if (!repeats(info)) return { ...particleOf({ ...info.single(), ...site.within }), min: info.required ? 1 : 0 };
  const min = info.member.options.required ? 1 : 0;
  return { ...particleOf({ ...info.repeated(), ...site.within }), min, max: Infinity };
}

/** A Map whose items have no key is left whole to a marshaller or a converter. */
function repeats({ collection, member: { options } }: MemberInfo): boolean {
  return collection === 'Map' || collection === 'Record'
    ? options.key !== undefined || !(options.marshaller ?? options.converter)
    : collection !== undefined;
}

function addAlternatives(info: MemberInfo, site: PlanSite, alternatives: readonly ElementPlan[]): void {
  const { wrapper } = info.member.options;
  if (wrapper === undefined) {
    site.siblings.push(withOccurrence(info, site, (field) => oneOf(alternatives, field)));
    return;
  }
  // A wrapper gives a plain array, so it is the member's own field that turns ids into objects.
  const refers = alternatives[0]?.refers;
  const plain = alternatives.map(({ refers: _, ...alternative }) => alternative);
  const items = oneOf(plain, { field: 'items' });
  site.siblings.push({ ...wrapped(info, site, wrapper, items), ...info.collectionPlan(), ...(refers && { refers }) });
}

function oneOf(alternatives: readonly ElementPlan[], field: FieldPlan): ParticlePlan {
  const choice = alternatives.map((alternative) => ({ ...field, ...alternative }));
  return choice.length === 1 ? (choice[0] as ElementPlan) : { choice };
}

function wrapped(info: MemberInfo, site: PlanSite, wrapper: string, items: ParticlePlan): ElementPlan {
  return {
    ...nameOf(info, site, undefined, wrapper),
    type: {
      unwrap: true,
      content: gatherSelections(
        [
          {
            ...withTestConstants(items, { ...site, makeError: (reason) => info.error(reason) }),
            min: 0,
            max: Infinity,
          },
        ],
        [],
      ),
    },
    ...info.single(),
    ...site.within,
    ...(info.initial === null && info.nillable && { nillable: true }),
    min: info.required ? 1 : 0,
  };
}

/** The value at hand says whether there is one element or several. */
function addUntyped(info: MemberInfo, site: PlanSite, named: Pick<ElementPlan, 'element'>): void {
  const { wrapper, required } = info.member.options;
  const { type, ...access } = untypedText(info, true);
  if (wrapper !== undefined) {
    site.siblings.push({ ...wrapped(info, site, wrapper, { ...named, type, field: 'items' }), ...access });
    return;
  }
  const min = (info.collection ? required : info.required) ? 1 : 0;
  const field = info.collection ? info.repeated() : info.single();
  site.siblings.push({ ...named, type, ...field, ...site.within, ...access, min, max: Infinity });
}

function valuePlanOf(info: MemberInfo, site: PlanSite): ElementValuePlan | undefined {
  const { options, modifiers } = info.member;
  const { marshaller } = options;
  const { entry } = info;
  if (entry) {
    if (!info.type && !options.converter && !marshaller) throw info.error(unknownTypeMessage(info));
    return site.planner.entryType(entryClassOf(info, entry), site.namespace, info.member.bindsAll);
  }
  if (marshaller) {
    // The marshaller's context can only hand back what the plan has.
    if (options.type && isComplex(info.type)) site.planner.addRoot(info.type as Class, site.namespace);
    return { type: 'xs:anyType', marshaller: () => marshaller };
  }
  if (info.collection && info.collection !== 'array' && info.collection !== 'Set' && !info.type && !options.converter)
    throw info.error(unknownTypeMessage(info));
  return (modifiers.has('XmlIDREF') ? undefined : complexType(info, site, info.type, options)) ?? itemText(info, site);
}

function complexType(
  info: MemberInfo,
  { planner, namespace }: PlanSite,
  type: FieldType | undefined,
  { converter }: Pick<ElementChoice, 'converter'>,
): ElementValuePlan | undefined {
  if (converter || !isComplex(type)) return undefined;
  if (type === XmlNode) return { type: 'xs:anyType', asNode: true };
  if (info.isMadeFromText(type)) return undefined;
  const owner = type as Class;
  const { bindsAll: isInside = false } = info.member;
  if (isDecorated(owner) || bindsAll(owner, planner.binding, isInside))
    return planner.typeOf(owner, namespace, isInside);
  const assume = isValueClass(owner)
    ? `; if new ${owner.name}(text) reads what toString() writes, add \`accept: ['assumed-conversion']\``
    : '';
  throw info.error(
    `${owner.name} has no decorators; decorate its members, or add a \`converter\` or a \`marshaller\`${assume}`,
  );
}

function nameOf(info: MemberInfo, site: PlanSite, namespace: string | undefined, step: string): Selected {
  return parseSelection(step, {
    ...site,
    namespace: namespace ?? site.namespace,
    makeError: (reason) => info.error(reason),
  });
}
