import { concatBytes } from '../../xml/bytes.js';
import { MimeError } from './mime-error.js';
import { delimiterAt } from './read-multipart.js';

/*
 * A boundary may be cut anywhere by the end of a chunk. So the last line of each chunk is held back while it could
 * still be the start of one, with the line end before it, which belongs to the boundary. All else is passed on at once.
 */

const [LF, CR, DASH] = [10, 13, 45];
const MOST_PADDING = 1000;

/** A boundary, from the line end before it up to its own line feed, which is left to what follows. */
export interface BoundaryLine {
  readonly bytes: Uint8Array;
  readonly closes: boolean;
}

/** Cuts a multipart body as it arrives into content and boundaries, just where `readMultipart` would. */
export async function* splitMultipart(
  chunks: AsyncIterable<Uint8Array>,
  boundary: string,
): AsyncGenerator<Uint8Array | BoundaryLine, undefined> {
  const marker = new TextEncoder().encode(`--${boundary}`);
  let usesCr: boolean | undefined;
  /** The end of the last chunk, which may be the start of a boundary. */
  let undecided: Uint8Array | undefined;

  function* cut(bytes: Uint8Array, isLast: boolean): Generator<Uint8Array | BoundaryLine> {
    const lastLine = bytes.lastIndexOf(LF) + 1;
    let from = 0;
    for (let start = bytes.indexOf(LF) + 1; start > 0; start = bytes.indexOf(LF, start) + 1) {
      const isWhole = isLast || start < lastLine;
      const found = isWhole && bytes[start] === DASH && delimiterAt(bytes, marker, start);
      if (!found) continue;
      usesCr ??= bytes[found.end - 2] === CR;
      const lineEnd = Math.max(start - (usesCr && bytes[start - 2] === CR ? 2 : 1), from);
      yield bytes.subarray(from, lineEnd);
      from = found.end - 1;
      yield { bytes: bytes.subarray(lineEnd, from), closes: found.closes };
    }
    let end = bytes.length;
    if (!isLast && lastLine > 0 && mayBeBoundary(bytes.subarray(lastLine), marker)) end = lastLine - 1;
    if (!isLast && end > from && bytes[end - 1] === CR) end--;
    yield bytes.subarray(from, end);
    undecided = bytes.subarray(end);
  }

  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    // The first boundary needs no line end before it.
    undecided ??= Uint8Array.of(LF);
    yield* cut(undecided.length > 0 ? concatBytes([undecided, chunk]) : chunk, false);
  }
  if (undecided) yield* cut(undecided, true);
}

function mayBeBoundary(line: Uint8Array, marker: Uint8Array): boolean {
  if (!marker.every((byte, index) => index >= line.length || line[index] === byte)) return false;
  const rest = new TextDecoder().decode(line.subarray(marker.length));
  if (!/^-{0,2}[ \t\r]*$/.test(rest)) return false;
  if (rest.length <= MOST_PADDING) return true;
  throw new MimeError('malformed', `has a MIME boundary with over ${MOST_PADDING} blanks after it`);
}
