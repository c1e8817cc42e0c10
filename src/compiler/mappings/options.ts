import {
  ATTRIBUTE_OPTIONS,
  BINDING_FILE_OPTIONS,
  CHOICE_OPTIONS,
  CLASS_OPTIONS,
  ELEMENT_OPTIONS,
  GROUP_OPTIONS,
  type Holder,
  type Option,
  type OptionsOf,
  type OptionTable,
  TEXT_OPTIONS,
} from '../../decorators/option-table.js';

const ON_MEMBERS = { ...ELEMENT_OPTIONS, ...ATTRIBUTE_OPTIONS, ...TEXT_OPTIONS, ...CHOICE_OPTIONS, ...GROUP_OPTIONS };
const TABLES = {
  mapping: CLASS_OPTIONS,
  member: ON_MEMBERS,
  field: { ...ON_MEMBERS, ...BINDING_FILE_OPTIONS },
} satisfies Record<Holder, OptionTable>;

type Routed<Table, Route> = { [Name in keyof Table as Table[Name] extends Route ? Name : never]: Table[Name] };
type ListOption = Option<readonly string[]>;

/** The options of a table that reach a holder as the user stated them. A list that is not stated is empty. */
export type Passed<To extends Holder, Table = (typeof TABLES)[To]> = {
  readonly [Name in keyof Routed<Table, { holder: To }>]?: OptionsOf<Table>[Name & keyof Table] | undefined;
} & { readonly [Name in keyof Routed<Table, { holder: To } & ListOption>]: readonly string[] };

/** Every option by name, those of classes first. */
export const ALL_OPTIONS: readonly [string, Option][] = [CLASS_OPTIONS, TABLES.field].flatMap(Object.entries<Option>);

/** The options that a holder gets, by name. */
export function optionsFor(holder: Holder): [string, Option][] {
  return Object.entries<Option>(TABLES[holder]).filter(([, option]) => option.holder === holder);
}

/**
 * Collects a holder's options for either front end.
 * @param stated Gives an option's values, the nearest first. That one counts, except that lists are united.
 */
export function pass<To extends Holder>(
  holder: To,
  stated: (name: string, option: Option) => readonly unknown[],
): Passed<To> {
  const entries = optionsFor(holder).flatMap(([name, option]) => {
    const values = stated(name, option).filter((value) => value !== undefined);
    if (option.kind === 'texts') return [[name, [...new Set(values.flat())]]];
    return values.length > 0 ? [[name, values[0]]] : [];
  });
  return Object.fromEntries(entries);
}

/** Joins the options of several holders of one kind, the nearest first. */
export function unite<To extends Holder>(holder: To, all: readonly Passed<To>[]): Passed<To> {
  return pass(holder, (name) => all.map((options) => Reflect.get(options, name)));
}
