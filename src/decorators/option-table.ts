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

/**
 * The object of the compiler's mappings that gets an option. `mapping` is a class, `member` is one place in the XML,
 * and `field` is a field, which may be bound to several places.
 */
export type Holder = 'mapping' | 'member' | 'field';

/** Where an option goes. With no `holder`, the readers of decorators and of binding files each handle it by name. */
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
  /**
   * Applies this decorator only in the named bindings, such as one version of a contract. Without it, the decorator
   * applies in every binding.
   */
  binding: other<string | readonly string[]>(),
};

export const NAME_OPTIONS = {
  ...SELECTOR_OPTIONS,
  /** The local name in the XML. By default, the name of the class or the member. */
  name: text({}),
  /**
   * The namespace URI, or `''` for none. By default it comes from the contract. Without a contract, an element has its
   * class's namespace, a class has that of the class that holds it, and an attribute has none.
   */
  namespace: text({}),
};

export const CLASS_OPTIONS = {
  ...NAME_OPTIONS,
  /**
   * `'all'` binds every public field that has no `@XmlTransient()`. Fields are matched to the contract's elements and
   * attributes by name, ignoring case, `_` and `-`. It also applies to subclasses, and to nested classes that have no
   * class decorator.
   */
  fields: keyword(['all', 'decorated'], { holder: 'mapping', xb: ['mapping', 'structure'] }),
  /**
   * The fields to leave out of the XML. Unlike `@XmlTransient()`, it can name inherited fields without declaring them
   * again.
   */
  transient: texts({ holder: 'mapping', xb: ['mapping', 'structure'] }),
  /** The name of a static method that creates instances, in place of the constructor. */
  factory: text({}),
  /**
   * The fields that the constructor or the factory takes, in order. A nested list stands for one object parameter with
   * those fields. You need this only with no compile step, since the compiler reads the parameters' names.
   */
  arguments: other<readonly (string | readonly string[])[]>(),
  /** The name of a method to call on a new instance, before its fields are set. It gets the parent object. */
  beforeRead: text({}),
  /**
   * The name of a method to call once the fields are set. It gets the parent object, and can throw to reject the XML.
   */
  afterRead: text({}),
  /** The name of a method to call before an instance is written. It gets the parent object. */
  beforeWrite: text({}),
  /** The elements and attributes to drop on reading with no warning, as paths such as `Order/Remark` or `@lang`. */
  skip: texts({}),
  /** Constant elements and attributes that need no field, by path: `{ 'Amount/@Ccy': 'EUR' }`. */
  fixed: other<Readonly<Record<string, string>>>(),
  /**
   * `'input'` if the class and its nested classes are only read, and `'output'` if they are only written. The compiler
   * checks only that direction, and the other is refused at run time.
   */
  direction: keyword(['input', 'output'], { holder: 'mapping', xb: ['mapping'] }),
  /**
   * Preserves the XML that no field binds, in its place, when you read an object, change it and write it. It applies to
   * nested classes too.
   */
  keep: flag({ holder: 'mapping', xb: ['mapping'] }),
  /** The diagnostic codes to accept for every field of the class, such as `too-few`. */
  accept: texts({ holder: 'mapping', xb: ['mapping'] }),
};

export const FIELD_OPTIONS = {
  ...SELECTOR_OPTIONS,
  /**
   * The type of the value, or of a collection's items, as in `() => Address`. The compiler reads it from the source
   * instead.
   */
  type: other<() => FieldType>(),
  /**
   * Whether the XML must have it. With a contract, `true` states that an optional element is always sent. Without a
   * contract, it defaults to `true` if a new instance has a value in this member.
   */
  required: flag({ holder: 'member' }),
  /**
   * For a class that is bound to several schema types: the types that have this member. In the others it is neither
   * read nor written. Name an anonymous type by its element.
   */
  onlyIn: texts({ holder: 'field', xb: ['value', 'structure', 'collection'] }),
  /** The diagnostic codes to accept for this member: assumptions such as `too-few`, and losses such as `lossy-date`. */
  accept: texts({ holder: 'field', xb: ['value', 'structure', 'collection'] }),
  /**
   * The contract violations to let through when reading this member and its content, by code, such as `boolean-case`.
   */
  tolerate: keywords(SLIPS, { holder: 'field', xb: ['value', 'structure', 'collection'] }),
};

export const VALUE_OPTIONS = {
  ...FIELD_OPTIONS,
  /**
   * The built-in schema type, such as `xs:date`. With a contract, the contract decides, and this is checked against it.
   */
  schemaType: { kind: 'text', xb: ['value'] } as Option<`xs:${string}`>,
  /** Turns the text into a type of your own, and back. */
  converter: other<Converter>(),
  /** Whether the XML has the names of an enum's members, or their values. By default, the values. */
  enumBy: keyword(['name', 'value'], { holder: 'member', xb: ['value'] }),
  /** The text to read in place of a value that the XML lacks. */
  default: text({ holder: 'member' }),
  /** The enclosing elements that have no class of their own, such as `billing/address[1]` or `party[@role='buyer']`. */
  path: text({}),
};

export const COLLECTION_OPTIONS = {
  /** The kind of collection, where neither the compiler nor the field's initial value tells. */
  collection: keyword(['array', 'Set', 'Map', 'Record'], {}),
  /**
   * For a Map or a Record: the property of each item that is its key. If the items are simple values or lack their key,
   * name the child element or the `@attribute` that has it.
   */
  key: text({}),
};

export const ELEMENT_OPTIONS = {
  ...NAME_OPTIONS,
  ...VALUE_OPTIONS,
  ...COLLECTION_OPTIONS,
  /**
   * For a Map or a Record whose items lack their key: the child element or the `@attribute` that has the value, or `.`
   * for the entry's own content.
   */
  value: text({}),
  /** The element around a collection's items. `namespace` applies to the items, not the wrapper. */
  wrapper: text({}),
  /** Whether null is written as `xsi:nil`. With a contract, the contract decides, and this is checked against it. */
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
  /**
   * Binds a field a second time, so that its value is also written here. With decorators, add a second decorator
   * instead.
   */
  again: flag({ holder: 'field', xb: ['value', 'structure'] }),
};

function pick<Table, Name extends keyof Table>(table: Table, ...names: Name[]): Pick<Table, Name> {
  return Object.fromEntries(names.map((name) => [name, table[name]])) as Pick<Table, Name>;
}
