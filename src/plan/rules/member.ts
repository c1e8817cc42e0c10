// What a member means where no contract says. The run time learns the facts from a new instance, and the compiler from
// the source. Both then decide here, so that a class has one meaning.

import type { FieldPlan } from '../plan.js';
import type { Representation } from '../simple.js';

export interface MemberFacts {
  /** The option `required`. */
  readonly required: boolean | undefined;
  /** The option `nillable`. */
  readonly nillable: boolean | undefined;
  /** It has the option `default`. */
  readonly hasDefault: boolean;
  /** Each of its items has an element or a group. */
  readonly repeats: boolean;
  readonly mayBeUndefined: boolean;
  /** The value may be null, or its items if it repeats. */
  readonly mayBeNull: boolean;
  /** A new instance has a value there, which reading may leave. */
  readonly hasInitial: boolean;
  /** Reading can fill it, by setting it or through the constructor. */
  isRead(): boolean;
  /** It is an element, and has no required attribute, for which null would have no value. */
  mayBeNil(): boolean;
}

/** Whether null is written as `xsi:nil`. Otherwise it stands for absence. */
export function isNillable(facts: MemberFacts): boolean {
  return facts.nillable ?? (facts.mayBeNull && (facts.repeats || facts.mayBeNil()));
}

/** Whether the XML must have it at least once. */
export function isRequired(facts: MemberFacts): boolean {
  if (facts.required !== undefined) return facts.required;
  if (facts.repeats || facts.hasDefault || facts.mayBeUndefined) return false;
  if (facts.mayBeNull && !isNillable(facts)) return false;
  return facts.isRead();
}

export type AbsenceFacts = Pick<MemberFacts, 'required' | 'repeats' | 'mayBeUndefined' | 'hasInitial'> & {
  /** Every valid document has it. */
  readonly isCertain: boolean;
  /** It may be null, and is not nillable. */
  readonly nullIsAbsence: boolean;
  /** It is a collection that one element or one text holds. */
  readonly holdsCollection: boolean;
};

/** What the field gets when the XML has nothing for it. */
export function valueWhenAbsent(facts: AbsenceFacts): NonNullable<FieldPlan['absent']> {
  const keepsInitial = facts.required === false && facts.hasInitial;
  if (facts.repeats) return keepsInitial ? 'initial' : 'empty';
  if (facts.isCertain) return facts.mayBeUndefined ? 'undefined' : 'error';
  if (facts.nullIsAbsence) return 'null';
  if (keepsInitial) return 'initial';
  if (facts.mayBeUndefined) return 'undefined';
  return facts.holdsCollection ? 'empty' : 'error';
}

/** The local name of the built-in type that each kind of value has by default. */
export const DEFAULT_SCHEMA_TYPES: Readonly<Record<Representation, string>> = {
  string: 'string',
  number: 'double',
  bigint: 'integer',
  boolean: 'boolean',
  Date: 'dateTime',
  Uint8Array: 'base64Binary',
  Blob: 'base64Binary',
  QName: 'QName',
};

/**
 * The namespace of the members that a class inherits from a base which states none. A type that may stand in for its
 * base leaves them where the base has them. Any other class takes them into its own.
 */
export function inheritedNamespace(
  kind: { isType: boolean; isElement: boolean },
  own: string,
  enclosing: string,
): string {
  return kind.isType && !kind.isElement ? enclosing : own;
}

/** What a subclass loses where it is written as its base, besides its values. */
export const OWN_TYPE = 'its own type';
