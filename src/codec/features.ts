import { Recorder } from './keep/recorder.js';
import { PlacedTexts } from './placed-texts.js';
import { IdentityConstraints } from './read/identity-constraints.js';
import { References } from './read/references.js';
import { openSelected } from './read/selected.js';
import { patternMatcher } from './values/patterns/matcher.js';
import { WrittenReferences } from './write/references.js';
import { writeSelected } from './write/selected.js';

/** The code that only some plans need. A plan brings its own, so that no other stub has to bundle it. */
export interface Features {
  readonly patternMatcher: typeof patternMatcher;
  readonly IdentityConstraints: typeof IdentityConstraints;
  readonly PlacedTexts: typeof PlacedTexts;
  readonly References: typeof References;
  readonly openSelected: typeof openSelected;
  readonly writeSelected: typeof writeSelected;
  readonly WrittenReferences: typeof WrittenReferences;
  readonly Recorder: typeof Recorder;
}

/** For generated code: among the `features` of a plan that has an `xs:pattern`. */
export const patternFacets: object = { patternMatcher } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has an `xs:unique`, an `xs:key` or an `xs:keyref`. */
export const identityConstraints: object = { IdentityConstraints } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which objects have ids, or refer to others by those. */
export const objectReferences: object = { References, WrittenReferences } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan in which fields hold the texts between an element's children. */
export const placedTexts: object = { PlacedTexts } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan whose paths have positions or tests. */
export const selections: object = { openSelected, writeSelected } satisfies Partial<Features>;

/** For generated code: among the `features` of a plan that has a class with `keep`. */
export const keptContent: object = { Recorder } satisfies Partial<Features>;
