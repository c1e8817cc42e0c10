import { describeValue } from '../../codec/values/describe.js';
import { decodeBase64, isBase64 } from '../../codec/values/lexical/binary.js';
import { replaceBlanks } from '../../codec/values/lexical/whitespace.js';
import { MimeError } from './mime-error.js';
import { withoutComments } from './mime-headers.js';

export interface MimePart {
  /** By their names in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly data: Uint8Array;
}

export interface MimeLimits {
  readonly maxAttachments: number;
  readonly maxPartHeaderBytes: number;
  /** Is told of work that may take so many bytes of a service's heap. */
  readonly reserve?: (bytes: number) => void;
}

export interface Delimiter {
  /** Where its dashes are. */
  readonly start: number;
  /** Where the next line starts. */
  readonly end: number;
  readonly closes: boolean;
}

const [TAB, LF, CR, SPACE, DASH, EQUALS] = [9, 10, 13, 32, 45, 61];

/** Splits a multipart body (RFC 2046) in one pass. Each part gets bytes of its own, so none pins the message. */
export function readMultipart(body: Uint8Array, boundary: string, limits: MimeLimits): MimePart[] {
  const marker = new TextEncoder().encode(`--${boundary}`);
  let opening = nextDelimiter(body, marker, 0);
  if (!opening) throw new MimeError('malformed', 'is multipart, and lacks the boundary that its Content-Type names');
  // Where lines end in LF alone, a CR before a boundary is data.
  const usesCr = body[opening.end - 2] === CR;
  const parts: MimePart[] = [];
  while (!opening.closes) {
    if (parts.length > limits.maxAttachments) {
      throw new MimeError(
        'limit',
        `has more than ${limits.maxAttachments} attachments, the limit set by maxAttachments`,
      );
    }
    const closing = nextDelimiter(body, marker, opening.end);
    if (!closing) throw new MimeError('truncated', `is cut off in MIME part ${parts.length + 1}`);
    const lineEnd = usesCr && body[closing.start - 2] === CR ? 2 : 1;
    limits.reserve?.(16 * Math.min(closing.start - opening.end, limits.maxPartHeaderBytes));
    parts.push(readPart(body.subarray(opening.end, closing.start - lineEnd), limits));
    opening = closing;
  }
  return parts;
}

/** @param from The start of a line. */
function nextDelimiter(body: Uint8Array, marker: Uint8Array, from: number): Delimiter | undefined {
  for (let start = from; ; ) {
    const found = body[start] === DASH && delimiterAt(body, marker, start);
    if (found) return found;
    start = body.indexOf(LF, start) + 1;
    if (start === 0) return undefined;
  }
}

export function delimiterAt(body: Uint8Array, marker: Uint8Array, start: number): Delimiter | undefined {
  if (!marker.every((byte, index) => body[start + index] === byte)) return undefined;
  let end = start + marker.length;
  const closes = body[end] === DASH && body[end + 1] === DASH;
  if (closes) end += 2;
  while (body[end] === SPACE || body[end] === TAB || body[end] === CR) end++;
  return body[end] === LF || (closes && end === body.length) ? { start, end: end + 1, closes } : undefined;
}

function readPart(bytes: Uint8Array, limits: MimeLimits): MimePart {
  const { headers, data } = splitPart(bytes, limits);
  return { headers, data: decode(data, transferEncoding(headers)) };
}

export function transferEncoding(headers: MimePart['headers']): string {
  return withoutComments(headers['content-transfer-encoding'] ?? '') || 'binary';
}

export function isUnencoded(encoding: string): boolean {
  return /^(binary|[78]bit)$/i.test(encoding);
}

/** The data is left as it came. */
export function splitPart(bytes: Uint8Array, { maxPartHeaderBytes }: MimeLimits): MimePart {
  const headers: Record<string, string> = Object.create(null);
  const decoder = new TextDecoder();
  let name: string | undefined;
  let start = 0;
  while (start < bytes.length) {
    const end = bytes.indexOf(LF, start) + 1 || bytes.length;
    if (end > maxPartHeaderBytes) {
      const reason = `has a MIME part with over ${maxPartHeaderBytes} bytes of headers, the limit set by maxPartHeaderBytes`;
      throw new MimeError('limit', reason);
    }
    const line = decoder.decode(bytes.subarray(start, end)).replace(/\r?\n$/, '');
    start = end;
    if (line === '') break;
    if (name !== undefined && /^[ \t]/.test(line)) headers[name] = `${headers[name]} ${line.trim()}`.trim();
    else {
      name = /^([!-9;-~]+)[ \t]*:/.exec(line)?.[1]?.toLowerCase();
      if (name === undefined) throw new MimeError('malformed', 'has a MIME part with a malformed header line');
      headers[name] = line.slice(line.indexOf(':') + 1).trim();
    }
  }
  return { headers, data: bytes.subarray(start) };
}

function decode(bytes: Uint8Array, encoding: string): Uint8Array {
  if (isUnencoded(encoding)) return new Uint8Array(bytes);
  if (/^quoted-printable$/i.test(encoding)) return decodeQuotedPrintable(bytes);
  if (!/^base64$/i.test(encoding)) {
    throw new MimeError('malformed', `has a MIME part in the unknown transfer encoding ${describeValue(encoding)}`);
  }
  const text = replaceBlanks(new TextDecoder().decode(bytes), /[ \t\r\n]+/g, '');
  if (!isBase64(text)) throw new MimeError('malformed', 'has a MIME part that is not the base64 it claims to be');
  return decodeBase64(text);
}

/** Blanks at the end of a line are padding that a gateway may add (RFC 2045, section 6.7). */
function decodeQuotedPrintable(bytes: Uint8Array): Uint8Array {
  const decoded = new Uint8Array(bytes.length);
  let length = 0;
  for (let start = 0; start < bytes.length; ) {
    const next = bytes.indexOf(LF, start) + 1 || bytes.length;
    let lineBreak = next;
    if (bytes[next - 1] === LF) lineBreak -= bytes[next - 2] === CR ? 2 : 1;
    let end = lineBreak;
    while (end > start && (bytes[end - 1] === SPACE || bytes[end - 1] === TAB)) end--;
    const isSoft = end > start && bytes[end - 1] === EQUALS;
    if (isSoft) end--;
    for (let index = start; index < end; index++) {
      if (bytes[index] !== EQUALS) decoded[length++] = bytes[index] ?? 0;
      else {
        decoded[length++] = escapedByte(bytes.subarray(index + 1, index + 3));
        index += 2;
      }
    }
    if (!isSoft) for (let index = lineBreak; index < next; index++) decoded[length++] = bytes[index] ?? 0;
    start = next;
  }
  return decoded.slice(0, length);
}

function escapedByte(digits: Uint8Array): number {
  const hex = String.fromCharCode(...digits);
  if (/^[\da-f]{2}$/i.test(hex)) return Number.parseInt(hex, 16);
  throw new MimeError('malformed', 'has a MIME part that is not the quoted-printable it claims to be');
}
