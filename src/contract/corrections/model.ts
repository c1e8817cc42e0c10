import type { Place } from '../source.js';

/** A change to one element, attribute, part or type of a contract. */
export interface Correction {
  /** `true` lets the element or attribute be absent, and `false` requires it. */
  readonly optional?: boolean | undefined;
  /** `true` lets the element be nil, and `false` forbids that. */
  readonly nillable?: boolean | undefined;
  /** `true` lets the element occur any number of times, and `false` at most once. */
  readonly repeats?: boolean | undefined;
  /**
   * The new type, such as `xs:string` or `Address`. On a type it replaces the base, and on a missing type it is used
   * instead.
   */
  readonly type?: string | undefined;
  /** More values for its enumeration. */
  readonly addValues?: readonly string[] | undefined;
  /** The facets to remove, such as `maxLength` or `enumeration`. */
  readonly dropFacets?: readonly string[] | undefined;
  /** A pattern that replaces the existing one. */
  readonly pattern?: string | undefined;
  /**
   * Adds an element or attribute that the contract lacks. It is an optional `xs:string` unless other keys say
   * otherwise.
   */
  readonly add?: boolean | undefined;
  /** The element that an added one follows. By default it is the last. */
  readonly after?: string | undefined;
}

/** Corrections by their paths, such as `Account/Balance`, `Amount/@currency` or `{urn:shop}Status`. */
export type Corrections = Readonly<Record<string, Correction>>;

export const CORRECTION_KINDS = {
  optional: 'boolean',
  nillable: 'boolean',
  repeats: 'boolean',
  type: 'string',
  addValues: 'list',
  dropFacets: 'list',
  pattern: 'string',
  add: 'boolean',
  after: 'string',
} as const satisfies Record<keyof Correction, string>;

/** Where each correction stands in the config file, if it came from one. */
export const CORRECTION_PLACES: WeakMap<Correction, Place> = new WeakMap();

/** A correction as it is written in the config file, for a help line. */
export function spellCorrection(path: string, correction: Correction): string {
  const members = Object.entries(correction).map(([key, value]) => `"${key}": ${JSON.stringify(value)}`);
  return `"corrections": { ${JSON.stringify(path)}: { ${members.join(', ')} } } in the config file`;
}
