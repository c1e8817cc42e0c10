import type { Facets } from '../../plan/simple.js';
import type { NamespaceScope } from '../../xml/scope.js';
import type { Primitive } from './lexical/primitives.js';

/** The part of a scope that QName values need. */
export type NameResolver = Pick<NamespaceScope, 'resolve'>;

/** Gives the problem with a normalized, well-formed text, if it has one. */
export type Check = (text: string, scope: NameResolver) => string | undefined;

/** Makes the test for a pattern. It is handed in, because its tables of characters are large. */
export type PatternCompiler = (source: string) => (text: string) => boolean;

/** A simple type of XML Schema 1.0: which texts it allows, and which of them mean the same. */
export interface Datatype {
  /** Names the type in messages. A type without a name borrows that of its base. */
  readonly label: string;
  readonly base: Datatype | undefined;
  readonly variety: 'atomic' | 'list' | 'union';
  /** The local name of the nearest built-in type. */
  readonly builtIn: string;
  /** The local name of an atomic type's primitive, which is `string` for anySimpleType. */
  readonly primitive: string | undefined;
  /** The texts of that primitive. */
  readonly texts: Primitive | undefined;
  readonly item: Datatype | undefined;
  readonly members: readonly Datatype[] | undefined;
  /** The facets in force, inherited ones too. `pattern` is that of the nearest step that has any. */
  readonly facets: Facets;
  /** The patterns of every step of restriction. A text must match one from each. */
  readonly patterns: readonly (readonly string[])[];
  /** Present wherever there are patterns. */
  readonly compilePattern?: PatternCompiler | undefined;
  /** What the facets and the built-in's range ask, without the checks of items or members. */
  readonly checks: readonly Check[];
  /** Makes a type of the same variety. */
  readonly create: (definition: DatatypeDefinition) => Datatype;
  /** Applies the whitespace rule. A union takes that of the member that the text belongs to. */
  normalize(text: string): string;
  /** Gives the problem with a normalized text that spells no value at all, whatever the facets. */
  malformed(text: string, scope: NameResolver): string | undefined;
  /** Gives the problem with a text, if it has one. */
  validate(text: string, scope: NameResolver): string | undefined;
  /** Equal for equal values, and different across primitives. Never throws, even for invalid text. */
  key(text: string, scope: NameResolver): string;
}

/** What a datatype is, apart from what it does. */
export type DatatypeDefinition = Omit<Datatype, 'normalize' | 'malformed' | 'validate' | 'key'>;

/** Whether `type` may stand in for `ancestor`, as it does in `xsi:type`. */
export function derivesFrom(type: Datatype, ancestor: Datatype): boolean {
  for (let step: Datatype | undefined = type; step; step = step.base) {
    if (step === ancestor) return true;
  }
  return ancestor.members?.some((member) => derivesFrom(type, member)) ?? false;
}

/** The first problem that the type's own checks find in a normalized, well-formed text. */
export function violation(type: Datatype, text: string, scope: NameResolver): string | undefined {
  for (const check of type.checks) {
    const problem = check(text, scope);
    if (problem !== undefined) return problem;
  }
  return undefined;
}

export function isInteger(type: Pick<Datatype, 'primitive' | 'builtIn'>): boolean {
  return type.primitive === 'decimal' && type.builtIn !== 'decimal';
}

/** Whether a valid text is a QName, or a list of them. */
export function holdsNames(type: Datatype, text: string, scope: NameResolver): boolean {
  const member = type.members?.find((one) => one.validate(text, scope) === undefined);
  if (member) return holdsNames(member, text, scope);
  const { primitive } = type.item ?? type;
  return primitive === 'QName' || primitive === 'NOTATION';
}
