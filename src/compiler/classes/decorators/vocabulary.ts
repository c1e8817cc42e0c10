import {
  ANY_ELEMENT_OPTIONS,
  ATTRIBUTE_OPTIONS,
  CHOICE_OPTIONS,
  type CLASS_OPTIONS,
  ELEMENT_OPTIONS,
  FIELD_OPTIONS,
  GROUP_OPTIONS,
  type OptionTable,
  SELECTOR_OPTIONS,
  TEXT_OPTIONS,
} from '../../../decorators/option-table.js';

/** The options of each decorator that a member can have. */
export const MEMBER_OPTIONS = {
  XmlElement: ELEMENT_OPTIONS,
  XmlAttribute: ATTRIBUTE_OPTIONS,
  XmlText: TEXT_OPTIONS,
  XmlElements: CHOICE_OPTIONS,
  XmlElementRef: CHOICE_OPTIONS,
  XmlGroup: GROUP_OPTIONS,
  XmlAnyElement: ANY_ELEMENT_OPTIONS,
  XmlAnyAttribute: SELECTOR_OPTIONS,
  XmlMixed: FIELD_OPTIONS,
  XmlTransient: SELECTOR_OPTIONS,
  XmlList: SELECTOR_OPTIONS,
  XmlID: SELECTOR_OPTIONS,
  XmlIDREF: SELECTOR_OPTIONS,
} as const satisfies Record<string, OptionTable>;

export type MemberDecorator = keyof typeof MEMBER_OPTIONS;
export type DecoratorName = MemberDecorator | 'XmlType';
export type OptionName = NamesIn<typeof CLASS_OPTIONS | (typeof MEMBER_OPTIONS)[MemberDecorator]>;
type NamesIn<Table> = Table extends unknown ? keyof Table : never;

/** These only add to another decorator on the same member. */
export const MODIFIERS: readonly DecoratorName[] = ['XmlList', 'XmlID', 'XmlIDREF'];

export function isDecoratorName(name: string | undefined): name is DecoratorName {
  return name === 'XmlType' || (name !== undefined && Object.hasOwn(MEMBER_OPTIONS, name));
}
