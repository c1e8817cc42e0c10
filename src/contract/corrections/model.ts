import type { Place } from '../source.js';

/** What is laid over one element, attribute, part or type of a contract. */
export interface Correction {
  /** The element or attribute may be absent, or must not be. */
  readonly optional?: boolean | undefined;
  /** The element may be nil, or must not be. */
  readonly nillable?: boolean | undefined;
  /** The element may occur any number of times, or at most once. */
  readonly repeats?: boolean | undefined;
  /** Its type, such as `xs:string` or `Address`. For a type it is the base, and for a missing type the stand-in. */
  readonly type?: string | undefined;
  /** More values for its enumeration. */
  readonly addValues?: readonly string[] | undefined;
  /** The facets that it loses, such as `maxLength` or `enumeration`. */
  readonly dropFacets?: readonly string[] | undefined;
  /** The pattern in place of the one that it has. */
  readonly pattern?: string | undefined;
  /** The contract lacks the element or attribute. It is added as an optional `xs:string`, unless more is said. */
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
