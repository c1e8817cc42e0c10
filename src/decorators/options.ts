import type { Converter } from '../plan/simple.js';
import type {
  ANY_ELEMENT_OPTIONS,
  ATTRIBUTE_OPTIONS,
  CHOICE_OPTIONS,
  CLASS_OPTIONS,
  COLLECTION_OPTIONS,
  ELEMENT_CHOICE_OPTIONS,
  ELEMENT_OPTIONS,
  FIELD_OPTIONS,
  FieldType,
  GROUP_OPTIONS,
  NAME_OPTIONS,
  OptionsOf,
  SELECTOR_OPTIONS,
  TEXT_OPTIONS,
  VALUE_OPTIONS,
} from './option-table.js';

export type { FieldType };

/** Options in whose `converter` the argument of `format` has the type that `parse` returns. */
export type Converting<Options, T> = Omit<Options, 'converter'> & {
  /** Turns the text into a type of your own, and back. */
  readonly converter?: Converter<T>;
};

/** Makes a decorator part of only some of its class's bindings. */
export interface BindingSelector extends OptionsOf<typeof SELECTOR_OPTIONS> {}

/** The name in the XML. */
export interface NameOptions extends OptionsOf<typeof NAME_OPTIONS> {}

/** For `@XmlElement` and `@XmlType` on a class. */
export interface ClassOptions extends OptionsOf<typeof CLASS_OPTIONS> {}

/** What every decorator that binds a member takes. */
export interface FieldOptions extends OptionsOf<typeof FIELD_OPTIONS> {}

/** How a field's simple value is read and written. */
export interface ValueOptions extends OptionsOf<typeof VALUE_OPTIONS> {}

/** How a field holds the values of a repeated element. */
export interface CollectionOptions extends OptionsOf<typeof COLLECTION_OPTIONS> {}

/** For `@XmlElement` on a member. */
export interface ElementOptions extends OptionsOf<typeof ELEMENT_OPTIONS> {}

/** The options of `@XmlAnyElement`. */
export interface AnyElementOptions extends OptionsOf<typeof ANY_ELEMENT_OPTIONS> {}

/** The options of `@XmlAttribute`. */
export interface AttributeOptions extends OptionsOf<typeof ATTRIBUTE_OPTIONS> {}

/** The options of `@XmlText`. */
export interface TextOptions extends OptionsOf<typeof TEXT_OPTIONS> {}

/** One of the elements that `@XmlElements` lets a member hold. The value's type says which is written. */
export interface ElementChoice extends OptionsOf<typeof ELEMENT_CHOICE_OPTIONS> {
  /** The element's local name. */
  readonly name: string;
  /** The type of the values that are written as this element. */
  readonly type: () => FieldType;
}

/** For `@XmlElements` and `@XmlElementRef`. */
export interface ChoiceOptions extends OptionsOf<typeof CHOICE_OPTIONS> {}

/** For `@XmlGroup`. */
export interface GroupOptions extends OptionsOf<typeof GROUP_OPTIONS> {}
