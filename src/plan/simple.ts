import type { ValueFlags } from './value-flags.js';

/**
 * A name as `prefix:localName`, where the prefix is a key of the plan's `namespaces`. Without a prefix it has no
 * namespace. The prefixes `xs` and `xml` need no entry.
 */
export type PlanName = string;

/** A built-in type such as `xs:int`, a key of the plan's `types`, or a type spelled out in place. */
export type SimpleTypeRef = string | SimpleTypePlan;

export type SimpleTypePlan = RestrictionPlan | ListPlan | UnionPlan;

/** The facets of one step of restriction. Values are lexical, but a QName is `{namespace}localName`. */
export interface Facets {
  readonly whiteSpace?: 'preserve' | 'replace' | 'collapse';
  readonly enumeration?: readonly string[];
  /** A value must match one of these, and one of those of each base type. */
  readonly pattern?: readonly string[];
  readonly length?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly minInclusive?: string;
  readonly minExclusive?: string;
  readonly maxInclusive?: string;
  readonly maxExclusive?: string;
  readonly totalDigits?: number;
  readonly fractionDigits?: number;
}

interface NamedSimpleType {
  /** The name that `xsi:type` knows the type by. */
  readonly name?: PlanName;
}

export interface RestrictionPlan extends NamedSimpleType, Facets {
  readonly restricts: SimpleTypeRef;
}

export interface ListPlan extends NamedSimpleType {
  readonly list: SimpleTypeRef;
}

export interface UnionPlan extends NamedSimpleType {
  readonly union: readonly SimpleTypeRef[];
}

/** The kinds of JavaScript value that hold an atomic XML value. */
export type Representation = 'string' | 'number' | 'bigint' | 'boolean' | 'Date' | 'Uint8Array' | 'Blob' | 'QName';

/** Turns the text of a value into a type of your own, and back. Throw to refuse a value. */
export interface Converter<T = unknown> {
  /** Gets the text after the schema type's whitespace rule has been applied. */
  parse(text: string): T;
  /** The result is validated against the schema type. */
  format(value: T): string;
}

/** How a field holds a simple value, where that is not the type's usual way. For a list it describes the items. */
export interface ValuePlan extends ValueFlags {
  readonly as?: Representation;
  /** All that the field holds, where a union has members that are none of these. Those are refused. */
  readonly only?: readonly Representation[];
  /** The members of the field's enum or literal union, where they differ from the type's enumeration. */
  readonly oneOf?: readonly (string | number | bigint | boolean)[];
  /** The field holds a whole list, or any member of a union, as the one string that was written. */
  readonly lexical?: true;
  /**
   * Neither a contract nor the user chose the schema type of this number or `Date`, so reading tells what it drops.
   * With a converter, only an initial value suggests that it gives one item and not the whole array.
   */
  readonly inferred?: true;
  /** The converter may write another value than it has read, and reading does not warn of that. */
  readonly mayChange?: true;
  /** Converts the whole text, even that of a list. */
  readonly converter?: () => { parse(text: string): unknown; format(value: never): string };
  /** The converter is for each item of a list instead. */
  readonly perItem?: true;
}
