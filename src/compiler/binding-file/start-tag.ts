// The parser gives no positions for attributes, so a start tag is scanned again.

import type { SourceNode } from '../../contract/documents/tree.js';
import type { Place } from '../../contract/source.js';

/** An attribute as it is written, with its offsets in the file's text. */
export interface AttributeSpan {
  /** The name with its prefix. */
  readonly name: string;
  /** Between the quotes. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

const ATTRIBUTE = /\s+([^\s=/>]+)\s*=\s*("[^"]*"|'[^']*')/gy;
const LINE_STARTS = new WeakMap<Place['source'], number[]>();

export function attributeSpans(node: SourceNode): AttributeSpan[] {
  const offset = offsetOf(node) + node.length;
  return [...node.source.text.slice(offset).matchAll(ATTRIBUTE)].map(
    ({ 0: whole, 1: name = '', 2: quoted = '', index }) => {
      const end = offset + index + whole.length;
      return { name, value: quoted.slice(1, -1), start: end - whole.trimStart().length, end };
    },
  );
}

export function offsetOf({ source, line, column }: Place): number {
  let starts = LINE_STARTS.get(source);
  if (!starts) {
    starts = [0, ...[...source.text.matchAll(/\r\n?|\n/g)].map((found) => found.index + found[0].length)];
    LINE_STARTS.set(source, starts);
  }
  return (starts[line - 1] ?? 0) + column - 1;
}
