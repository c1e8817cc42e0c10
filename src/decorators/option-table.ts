// The one table of options. The decorators' option types, the compiler's checks of them, the `xb:` attributes of
// binding files and the mappings' types all come from it. The run time imports only its types.

import type { Marshaller } from '../codec/marshaller.js';
import type { Class } from '../plan/plan.js';
import type { Converter } from '../plan/simple.js';
import { SLIPS } from '../plan/slips.js';

/**
 * A class, one of `String`, `Number`, `Boolean`, `BigInt`, `Date`, `Uint8Array` and `Blob`, an enum, or a list of the
 * allowed values.
 */
export type FieldType = Class<unknown> | Readonly<Record<string, string | number>> | readonly (string | number)[];

/** What an option is copied to in the compiler's mappings: a class's mapping, one place in the XML, or a field. */
export type Holder = 'mapping' | 'member' | 'field';

/** Where an option goes. With no `holder`, each front end translates it itself. */
export interface Route {
  readonly holder?: Holder;
  /** The elements of a binding file that take it as an `xb:` attribute. JiBX's own attributes are not listed here. */
  readonly xb?: readonly ('mapping' | 'value' | 'structure' | 'collection')[];
}

/** One row of the table. */
export interface Option<Value = unknown> extends Route {
  readonly kind: 'flag' | 'text' | 'texts' | 'other';
  /** The only texts that it takes. */
  readonly keywords?: readonly string[];
  /** Only carries the type, and is never set. */
  readonly value?: Value;
}

export type OptionTable = Readonly<Record<string, Option>>;

/** The options of a table, as the user writes them. Each keeps the TSDoc of its row. */
export type OptionsOf<Table> = {
  readonly [Name in keyof Table]?: Table[Name] extends Option<infer Value> ? Value : never;
};

const flag = <const R extends Route>(route: R): Option<boolean> & R => ({ kind: 'flag', ...route });
const text = <const R extends Route>(route: R): Option<string> & R => ({ kind: 'text', ...route });
const texts = <const R extends Route>(route: R): Option<readonly string[]> & R => ({ kind: 'texts', ...route });
const keyword = <const Word extends string, const R extends Route>(
  keywords: readonly Word[],
  route: R,
): Option<Word> & R => ({ kind: 'text', keywords, ...route });
const keywords = <const Word extends string, const R extends Route>(
  words: readonly Word[],
  route: R,
): Option<readonly Word[]> & R => ({ kind: 'texts', keywords: words, ...route });
const other = <Value>(): Option<Value> => ({ kind: 'other' });

export const SELECTOR_OPTIONS = {
  /** The named bindings that this decorator is part of, such as two versions of a contract. By default, all. */
  binding: other<string | readonly string[]>(),
};

export const NAME_OPTIONS = {
  ...SELECTOR_OPTIONS,
  /** By default, the name of the class or the member. */
  name: text({}),
  /**
   * By default, the contract's. Without a contract an element has its class's namespace, a class has that of the
   * class around it, and an attribute has none. `''` is no namespace.
   */
  namespace: text({}),
};

export const CLASS_OPTIONS = {
  ...NAME_OPTIONS,
  /**
   * With `'all'`, every public field is bound, except those with `@XmlTransient()`. Names match the contract's elements
   * and attributes whatever their case, `_` and `-`. It holds for subclasses, and for the classes inside that have no
   * class decorator.
   */
  fields: keyword(['all', 'decorated'], { holder: 'mapping', xb: ['mapping', 'structure'] }),
  /** The fields that are not bound. It does what `@XmlTransient()` does, for inherited fields too. */
  transient: texts({ holder: 'mapping', xb: ['mapping', 'structure'] }),
  /** The static method that makes an instance in place of the constructor. */
  factory: text({}),
  /**
   * The fields that the constructor or the factory takes, in order. A list stands for one object with those fields.
   * The compiler finds them by the parameters' names, so only `unmarshal` without a compile step needs this.
   */
  arguments: other<readonly (string | readonly string[])[]>(),
  /** The method that runs on a new instance before its fields are set. It gets the enclosing object. */
  beforeRead: text({}),
  /** The method that runs once the fields are set. It gets the enclosing object, and throws to refuse the XML. */
  afterRead: text({}),
  /** The method that runs before an instance is written. It gets the enclosing object. */
  beforeWrite: text({}),
  /** The paths of elements or attributes, such as `Order/Remark` or `@lang`, that are dropped on reading without a word. */
  skip: texts({}),
  /** The paths of elements or attributes, such as `Amount/@Ccy`, that have no field and always hold the given text. */
  fixed: other<Readonly<Record<string, string>>>(),
  /** The class, with those inside it, is only read or only written. It is checked for that, and the other is refused. */
  direction: keyword(['input', 'output'], { holder: 'mapping', xb: ['mapping'] }),
  /** What no field binds survives reading, changing and writing, in its place. It holds for the classes inside too. */
  keep: flag({ holder: 'mapping', xb: ['mapping'] }),
  /** The codes that you accept for all of its fields, such as `too-few`. */
  accept: texts({ holder: 'mapping', xb: ['mapping'] }),
};

export const FIELD_OPTIONS = {
  ...SELECTOR_OPTIONS,
  /** The type of the value, or of a collection's items. The compiler reads it from the source instead. */
  type: other<() => FieldType>(),
  /**
   * Whether the XML must have it. With a contract, true states that an optional element is always sent. Without one,
   * it is true by default if a new instance has a value there.
   */
  required: flag({ holder: 'member' }),
  /**
   * For a class that serves several types of a contract: those that have this member. A type with no name goes by that
   * of its element. In any other, the member is neither read nor written.
   */
  onlyIn: texts({ holder: 'field', xb: ['value', 'structure', 'collection'] }),
  /** The codes that you accept for this member: assumptions such as `too-few`, and losses such as `lossy-date`. */
  accept: texts({ holder: 'field', xb: ['value', 'structure', 'collection'] }),
  /** The codes of a sender's slips, such as `boolean-case`, that reading accepts in this member and inside it. */
  tolerate: keywords(SLIPS, { holder: 'field', xb: ['value', 'structure', 'collection'] }),
};

export const VALUE_OPTIONS = {
  ...FIELD_OPTIONS,
  /** The built-in schema type, such as `xs:date`. With a contract it is only checked. */
  schemaType: { kind: 'text', xb: ['value'] } as Option<`xs:${string}`>,
  /** Turns the text into a type of your own, and back. */
  converter: other<Converter>(),
  /** Whether the XML has the names of an enum's members, or their values. By default, the values. */
  enumBy: keyword(['name', 'value'], { holder: 'member', xb: ['value'] }),
  /** The text that is read when the XML has none. */
  default: text({ holder: 'member' }),
  /** The elements around it that have no object of their own, such as `billing/address[1]` or `party[@role='buyer']`. */
  path: text({}),
};

export const COLLECTION_OPTIONS = {
  /** The kind of collection, where neither the compiler nor the field's initial value tells. */
  collection: keyword(['array', 'Set', 'Map', 'Record'], {}),
  /**
   * For a Map or a Record: the property of each item that is its key. Where the values are simple or lack their key,
   * the attribute, as `@name`, or the child element that has it.
   */
  key: text({}),
};

export const ELEMENT_OPTIONS = {
  ...NAME_OPTIONS,
  ...VALUE_OPTIONS,
  ...COLLECTION_OPTIONS,
  /** For a Map or a Record whose key is not in its values: the child element or `@attribute` that has the value, or `.`. */
  value: text({}),
  /** The element around a collection's items. `namespace` applies to the items, not the wrapper. */
  wrapper: text({}),
  /** Whether null is written as `xsi:nil`. With a contract it is only checked. */
  nillable: flag({ holder: 'member' }),
  /** Turns the whole element into a type of your own, and back. */
  marshaller: other<Marshaller>(),
};

export const ATTRIBUTE_OPTIONS = { ...NAME_OPTIONS, ...VALUE_OPTIONS };

export const TEXT_OPTIONS = {
  ...VALUE_OPTIONS,
  /** Writes the text as a CDATA section. */
  cdata: flag({ holder: 'member' }),
};

export const CHOICE_OPTIONS = {
  ...FIELD_OPTIONS,
  ...COLLECTION_OPTIONS,
  ...pick(ELEMENT_OPTIONS, 'wrapper', 'path'),
};

/** For each of the elements that `@XmlElements` lists. */
export const ELEMENT_CHOICE_OPTIONS = pick(ELEMENT_OPTIONS, 'name', 'namespace', 'type', 'schemaType', 'converter');

export const ANY_ELEMENT_OPTIONS = {
  ...SELECTOR_OPTIONS,
  /** The classes, each with `@XmlElement`, whose elements are read as objects. The compiler reads them from the source instead. */
  types: other<() => readonly Class<unknown>[]>(),
};

export const GROUP_OPTIONS = { ...FIELD_OPTIONS, ...pick(COLLECTION_OPTIONS, 'collection') };

/** What only a binding file has to state. */
export const BINDING_FILE_OPTIONS = {
  /** The field's value stands here as well as in another place. A second decorator says the same. */
  again: flag({ holder: 'field', xb: ['value', 'structure'] }),
};

function pick<Table, Name extends keyof Table>(table: Table, ...names: Name[]): Pick<Table, Name> {
  return Object.fromEntries(names.map((name) => [name, table[name]])) as Pick<Table, Name>;
}
