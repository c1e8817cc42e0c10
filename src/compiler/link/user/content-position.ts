import type { Branches } from '../layout.js';

/** Where a node stands in its object's content. */
export interface ContentPosition {
  readonly repeats: boolean;
  readonly branches: Branches;
  /** In mixed content, where each occurrence makes an object of its own. */
  readonly itemized: boolean;
  /** The names of the elements around it that have no object. */
  readonly path: readonly string[];
}

export const TOP_POSITION: ContentPosition = { repeats: false, branches: new Map(), itemized: false, path: [] };
