import type { Class, FieldPlan } from '../../plan/plan.js';
import { type ValueFlags, valueFlagsOf } from '../../plan/value-flags.js';
import { MemberInfo } from './member-info.js';
import type { PlanSite } from './site.js';
import { isComplex, listValue, type SimpleValue, simpleValue, unknownTypeMessage, untypedAccessor } from './values.js';

export function addAttribute(info: MemberInfo, site: PlanSite): void {
  const { options } = info.member;
  const makeError = (reason: string): Error => info.error(reason);
  site.content.addAttribute(
    {
      attribute: site.planner.attributeName(options.namespace ?? '', xmlNameOf(info), makeError),
      ...singleTextPlan(info, site),
      ...statedOptionsOf(info),
      ...(info.required && !site.optional && { required: true }),
    },
    makeError,
  );
}

export function addText(info: MemberInfo, site: PlanSite): void {
  const text = { ...singleTextPlan(info, site), ...statedOptionsOf(info) };
  site.content.set('text', text, (reason) => info.error(reason));
}

export function xmlNameOf({ member }: MemberInfo): string {
  return member.options.name ?? member.name.replace(/^#/, '');
}

/** The options that go into the plan of an element, an attribute or a text as they were stated. */
export function statedOptionsOf({ member: { options } }: MemberInfo): ValueFlags & { assumed?: string } {
  return { ...valueFlagsOf(options), ...(options.default !== undefined && { assumed: options.default }) };
}

/** For a member whose whole value is one text. */
export function singleTextPlan(info: MemberInfo, site: PlanSite): FieldPlan & SimpleValue {
  const { modifiers, options } = info.member;
  const isList = modifiers.has('XmlList');
  if (info.collection && !isList && !options.converter) {
    throw info.error('one text cannot hold a collection; add @XmlList(), or a `converter`');
  }
  const field = { ...info.single(), ...site.within };
  const item = itemText(info, site) ?? untypedText(info, isList);
  if (!isList) return { ...field, ...item };
  return { ...field, ...(!options.converter && info.collectionPlan()), ...listValue(item) };
}

/** The simple value of the member or of its items, if its type is known. */
export function itemText(info: MemberInfo, site: PlanSite): (SimpleValue & FieldPlan) | undefined {
  const { modifiers, options } = info.member;
  return modifiers.has('XmlIDREF') ? reference(info, site) : simpleValue(info, info.type, options);
}

/** Lets a member of unknown type be written, and keeps it from being read. */
export function untypedText(info: MemberInfo, asArray: boolean): SimpleValue & FieldPlan {
  if (!info.computed) info.markUnreadable(unknownTypeMessage(info));
  const access = untypedAccessor(info, asArray);
  return { type: 'xs:string', access: () => access };
}

function reference(info: MemberInfo, { planner, namespace }: PlanSite): SimpleValue & FieldPlan {
  if (!isComplex(info.type))
    throw info.error('@XmlIDREF needs the class that it refers to, as in `type: () => Customer`');
  const target = planner.bound(info.type as Class);
  const id = target.members.find(({ modifiers }) => modifiers.has('XmlID'));
  if (!id) throw info.error(`${target.class.name} has no id to refer to; add @XmlID() to one of its members`);
  const idInfo = new MemberInfo(id, target);
  const value = simpleValue(idInfo, idInfo.type, id.options);
  if (!value) throw idInfo.error(unknownTypeMessage(idInfo));
  return { ...value, refers: [planner.typeOf(target.class, namespace).type] };
}
