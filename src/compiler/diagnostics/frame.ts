import stringWidth from 'string-width';
import type { Place, SourceText } from '../../contract/source.js';
import { terminalSafe } from '../../xml/terminal-safe.js';

/** One line of source as a terminal shows it, and the columns of it to underline. */
export interface Frame {
  readonly text: string;
  readonly indent: number;
  readonly width: number;
}

/** How many characters of a long line are kept on each side of the place, and of the place itself. */
const CONTEXT = 60;
const MOST_UNDERLINED = 80;
const LONG_LINE = 140;

const linesOf = new WeakMap<SourceText, readonly string[]>();

/** Undefined where the file has no such line. */
export function frameOf({ source, line, column, length }: Place): Frame | undefined {
  if (!linesOf.has(source)) linesOf.set(source, source.text.split(/\r\n?|\n/));
  const text = linesOf.get(source)?.[line - 1];
  if (text === undefined) return undefined;
  const start = boundary(text, Math.max(column - 1, 0));
  const wanted = length ?? /^<?[\p{L}\d_:.-]*/u.exec(text.slice(start, start + MOST_UNDERLINED))?.[0].length ?? 1;
  const end = boundary(text, start + Math.min(wanted, MOST_UNDERLINED));
  const long = text.length > LONG_LINE;
  const from = long ? boundary(text, Math.max(start - CONTEXT, 0)) : 0;
  const to = long ? boundary(text, end + CONTEXT) : text.length;
  const before = (from > 0 ? '…' : '') + terminalSafe(text.slice(from, start));
  const marked = terminalSafe(text.slice(start, end));
  const after = terminalSafe(text.slice(end, to)) + (to < text.length ? '…' : '');
  return {
    text: (before + marked + after).trimEnd(),
    indent: stringWidth(before),
    width: Math.max(stringWidth(marked), 1),
  };
}

/** Moves an offset out of the middle of a surrogate pair. */
function boundary(text: string, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
}

export { terminalSafe };
