import type { Class, FieldPlan } from '../../plan/plan.js';
import { type ValueFlags, valueFlagsOf } from '../../plan/value-flags.js';
import type { Site } from './site.js';
import { Slot } from './slot.js';
import { isComplex, listValue, type SimpleValue, simpleValue, textAtHand, typeAdvice } from './values.js';

export function addAttribute(slot: Slot, site: Site): void {
  const { options } = slot.member;
  const refuse = (reason: string): Error => slot.error(reason);
  site.content.addAttribute(
    {
      attribute: site.planner.attributeName(options.namespace ?? '', xmlNameOf(slot), refuse),
      ...wholeText(slot, site),
      ...statedOptionsOf(slot),
      ...(slot.required && !site.optional && { required: true }),
    },
    refuse,
  );
}

export function addText(slot: Slot, site: Site): void {
  const text = { ...wholeText(slot, site), ...statedOptionsOf(slot) };
  site.content.set('text', text, (reason) => slot.error(reason));
}

export function xmlNameOf({ member }: Slot): string {
  return member.options.name ?? member.name.replace(/^#/, '');
}

/** The options that go into the plan of an element, an attribute or a text as they were stated. */
export function statedOptionsOf({ member: { options } }: Slot): ValueFlags & { assumed?: string } {
  return { ...valueFlagsOf(options), ...(options.default !== undefined && { assumed: options.default }) };
}

/** For a member whose whole value is one text. */
export function wholeText(slot: Slot, site: Site): FieldPlan & SimpleValue {
  const { modifiers, options } = slot.member;
  const isList = modifiers.has('XmlList');
  if (slot.collection && !isList && !options.converter) {
    throw slot.error('one text cannot hold a collection; add @XmlList(), or a `converter`');
  }
  const field = { ...slot.single(), ...site.within };
  const item = itemText(slot, site) ?? untypedText(slot, isList);
  if (!isList) return { ...field, ...item };
  return { ...field, ...(!options.converter && slot.collectionPlan()), ...listValue(item) };
}

/** The simple value of the member or of its items, if its type is known. */
export function itemText(slot: Slot, site: Site): (SimpleValue & FieldPlan) | undefined {
  const { modifiers, options } = slot.member;
  return modifiers.has('XmlIDREF') ? reference(slot, site) : simpleValue(slot, slot.type, options);
}

/** Lets a member of unknown type be written, and keeps it from being read. */
export function untypedText(slot: Slot, asArray: boolean): SimpleValue & FieldPlan {
  if (!slot.computed) slot.obstruct(typeAdvice(slot));
  const access = textAtHand(slot, asArray);
  return { type: 'xs:string', access: () => access };
}

function reference(slot: Slot, { planner, namespace }: Site): SimpleValue & FieldPlan {
  if (!isComplex(slot.type))
    throw slot.error('@XmlIDREF needs the class that it refers to, as in `type: () => Customer`');
  const target = planner.bound(slot.type as Class);
  const id = target.members.find(({ modifiers }) => modifiers.has('XmlID'));
  if (!id) throw slot.error(`${target.class.name} has no id to refer to; add @XmlID() to one of its members`);
  const idSlot = new Slot(id, target);
  const value = simpleValue(idSlot, idSlot.type, id.options);
  if (!value) throw idSlot.error(typeAdvice(idSlot));
  return { ...value, refers: [planner.typeOf(target.class, namespace).type] };
}
