import type { StartTag } from '../../xml/parser.js';
import { type Frame, SKIP } from './frame.js';
import type { Reader } from './reader.js';

/** Passes over an element whose type the plan leaves out. It may hold an ID or a key that something else refers to. */
export function openPruned(reader: Reader, tag: StartTag): Frame {
  const skip = (): void => {
    reader.hasSkipped = true;
  };
  for (const attribute of tag.attributes) {
    skip();
    reader.identity?.see('pruned', attribute);
  }
  reader.identity?.see('pruned');
  return { ...SKIP, open: (child) => openPruned(reader, child), text: skip };
}
