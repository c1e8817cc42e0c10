/*
 * The fast path appends bytes to one buffer, and the general writer joins strings. Where the general writer calls the
 * fast path, it gets a `MARK` in place of the XML. Where the fast path calls the general writer, it splices the string
 * in, with each mark replaced by the bytes that it stands for. So either can hand over at any element.
 */
import { native } from '#native';
import { escapeAttribute, escapeText } from '../../../xml/escape.js';

/** XML cannot hold this character, so no value has it. */
const MARK = '\x01';

/** From this length, the platform's encoder makes up for the cost of calling it. */
const LONG_TEXT = 40;
const MOST_FOR_SHORT_TEXT = LONG_TEXT * '&quot;'.length;
const LARGEST_SPARE = 2 ** 23;

const { charCodeAt } = String.prototype;
const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Markup as UTF-8, to be copied eight bytes at a time. No eight bytes of UTF-8 are a NaN, which a copy might change. */
export class Packed {
  readonly length: number;
  readonly words: readonly number[];

  constructor(markup: string) {
    const bytes = encoder.encode(markup + ' '.repeat(16));
    this.length = bytes.length - 16;
    const view = new DataView(bytes.buffer);
    const words = [0.5];
    for (let at = 0; at < Math.max(this.length, 16); at += 8) words[at / 8] = view.getFloat64(at, true);
    this.words = words;
  }

  /** Gives the position after it. Up to 16 bytes beyond that are overwritten. */
  put(view: DataView, at: number): number {
    const { length, words } = this;
    view.setFloat64(at, words[0] as number, true);
    view.setFloat64(at + 8, words[1] as number, true);
    for (let done = 16; done < length; done += 8) view.setFloat64(at + done, words[done >> 3] as number, true);
    return at + length;
  }
}

export function writtenText(xml: string | Uint8Array): string {
  return typeof xml === 'string' ? xml : (native.decodeUtf8?.(xml) ?? decoder.decode(xml));
}

export interface Escaping {
  readonly apply: (text: string) => string | undefined;
  /** For each ASCII character: 0 if it stands for itself, and 1 if not. */
  readonly isSpecial: Uint8Array;
  /** For the special ones that XML can carry. */
  readonly references: readonly (Packed | undefined)[];
}

function escaping(apply: Escaping['apply']): Escaping {
  const texts = Array.from({ length: 128 }, (_, code) => apply(String.fromCharCode(code)));
  const isSpecial = Uint8Array.from(texts, (text) => Number(text?.length !== 1));
  return { apply, isSpecial, references: texts.map((text) => (text?.[1] ? new Packed(text) : undefined)) };
}

const IN_TEXT = escaping(escapeText);
export const IN_ATTRIBUTE: Escaping = /* @__PURE__ */ escaping(escapeAttribute);
const AS_IT_IS = escaping((xml) => xml);

/** A buffer is used again, since a new one costs more than a small message. */
let spare: Output | undefined;
/** A large one is kept only until the next full collection. */
let largeSpare: WeakRef<Output> | undefined;

export class Output {
  length = 0;
  #bytes = new Uint8Array(4096);
  #view = new DataView(this.#bytes.buffer);
  #writeAscii = native.asciiWriter?.(this.#bytes);
  /** A little short of the real one, so that a last word or a closing bracket always fits. */
  #capacity = 4000;
  /** Where the bytes of each mark end. They start where those of the one before end. */
  readonly #ends: number[] = [];
  #marks = 0;

  /** Gives what `write` returns. The buffer is its own until then, even if the user's code writes a document meanwhile. */
  static lend<Result>(write: (output: Output) => Result): Result {
    const output = spare ?? largeSpare?.deref() ?? new Output();
    spare = undefined;
    largeSpare = undefined;
    const result = write(output);
    output.length = 0;
    output.#marks = 0;
    if (output.#capacity < LARGEST_SPARE) spare = output;
    else largeSpare = new WeakRef(output);
    return result;
  }

  #reserve(count: number): void {
    if (this.length + count > this.#capacity) this.#grow(count);
  }

  #grow(count: number): void {
    this.#capacity = this.length + Math.max(this.length, count) + 4000;
    const bytes = new Uint8Array(this.#capacity + 96);
    bytes.set(this.#bytes.subarray(0, this.length));
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
    this.#writeAscii = native.asciiWriter?.(bytes);
  }

  byte(code: number): void {
    this.#bytes[this.length++] = code;
  }

  markup(packed: Packed): void {
    this.#reserve(packed.length);
    this.length = packed.put(this.#view, this.length);
  }

  /** Writes a text that is not empty between two tags. It gives false, with nothing written, if XML cannot carry it. */
  leaf(start: Packed, text: string, end: Packed): boolean {
    const before = this.length;
    this.#reserve(start.length + end.length + MOST_FOR_SHORT_TEXT);
    const at = this.#putText(text, IN_TEXT, start.put(this.#view, before), end.length);
    this.length = at < 0 ? before : end.put(this.#view, at);
    return at >= 0;
  }

  content(text: string): boolean {
    return this.text(text, IN_TEXT);
  }

  /** Gives false, having perhaps written a part of it, for a text that XML cannot carry. */
  text(text: string, escaping: Escaping = AS_IT_IS): boolean {
    this.#reserve(MOST_FOR_SHORT_TEXT);
    const at = this.#putText(text, escaping, this.length, 0);
    if (at >= 0) this.length = at;
    return at >= 0;
  }

  /** Gives the position after the text, or -1. So many bytes of `room` are then free. */
  #putText(given: string, escaping: Escaping, from: number, room: number): number {
    // V8 has many kinds of string, and looks up `length` and `charCodeAt` each time unless it is told that this is one.
    const text = `${given}`;
    const { length } = text;
    const bytes = this.#bytes;
    const { isSpecial } = escaping;
    let at = from | 0;
    if (length >= LONG_TEXT) {
      const fits = at + length + room < this.#capacity;
      if (fits && this.#writeAscii?.(text, at, escaping === AS_IT_IS)) return at + length;
      return this.#encode(escaping.apply(text), at, room);
    }
    for (let index = 0; index < length; index++) {
      const code = charCodeAt.call(text, index);
      if (code < 0x80) {
        if (isSpecial[code] === 0) bytes[at++] = code;
        else {
          const reference = escaping.references[code];
          if (!reference) return -1;
          at = reference.put(this.#view, at);
        }
        continue;
      }
      if (code >= 0xd800) return this.#encode(escaping.apply(text.slice(index)), at, room);
      if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6);
      else {
        bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
      }
      bytes[at++] = 0x80 | (code & 0x3f);
    }
    return at;
  }

  #encode(xml: string | undefined, at: number, room: number): number {
    if (xml === undefined) return -1;
    this.length = at;
    for (let rest = xml; rest; ) {
      this.#reserve(rest.length + 3);
      const { read, written } = encoder.encodeInto(rest, this.#bytes.subarray(this.length, this.#capacity));
      this.length += written;
      rest = rest.slice(read);
    }
    this.#reserve(room);
    return this.length;
  }

  /** Stands for what has been written from `start` on. */
  mark(start: number): string {
    if (this.length === start) return '';
    this.#ends[this.#marks++] = this.length;
    return MARK;
  }

  /** Puts the general writer's XML in place of the bytes from `start` on, which its marks stand for. */
  splice(start: number, xml: string): void {
    const from = this.#assemble(start, xml);
    if (from === start) return;
    this.#bytes.copyWithin(start, from, this.length);
    this.length -= from - start;
  }

  /** Puts the XML together behind the marked bytes, unless those are all of it, and gives where it starts. */
  #assemble(start: number, xml: string): number {
    const end = this.length;
    if (end === start) {
      this.text(xml);
      return start;
    }
    const ends = this.#ends;
    let first = this.#marks;
    while (first > 0 && (ends[first - 1] as number) > start) first--;
    const isAllMarks = xml.length <= this.#marks - first;
    this.#marks = first;
    if (isAllMarks) return start;
    let from = start;
    for (let at = 0, next = first; at < xml.length; ) {
      const found = xml.indexOf(MARK, at);
      if (found !== at) this.text(found < 0 ? xml.slice(at) : xml.slice(at, found));
      if (found < 0) break;
      for (at = found; at < xml.length && charCodeAt.call(xml, at) === 1; at++) next++;
      const to = ends[next - 1] as number;
      this.#reserve(to - from);
      this.#bytes.copyWithin(this.length, from, to);
      this.length += to - from;
      from = to;
    }
    return end;
  }

  /** The whole of some XML whose marks stand for the bytes from `start` on. Those are then gone. */
  toText(xml: string, start = 0): string {
    if (this.length === start) return xml;
    const from = this.#assemble(start, xml);
    const text = writtenText(this.#bytes.subarray(from, this.length));
    this.length = start;
    return text;
  }

  /** @param mayShare The bytes stay out of the user's hands, so they may come from Node's pool. */
  toBytes(xml: string, mayShare = false): Uint8Array {
    const from = this.#assemble(0, xml);
    const bytes = this.#bytes.subarray(from, this.length);
    return (mayShare && native.pooledCopy?.(bytes)) || bytes.slice();
  }
}
