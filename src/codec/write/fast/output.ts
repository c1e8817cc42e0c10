/*
 * The fast path appends bytes to one buffer, and the general writer joins strings. Where the general writer calls the
 * fast path, it gets a `MARK` in place of the XML. Where the fast path calls the general writer, it splices the string
 * in, with each mark replaced by the bytes that it stands for. So either can hand over at any element.
 */
import { escapeAttribute, escapeText } from '../../../xml/escape.js';

/** XML cannot hold this character, so no value has it. */
const MARK = '\x01';

/** From this length, the platform's encoder makes up for the cost of calling it. */
const LONG_TEXT = 64;
const LARGEST_SPARE = 2 ** 22;

const { charCodeAt } = String.prototype;
const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Markup as UTF-8, to be copied eight bytes at a time. No eight bytes of UTF-8 are a NaN, which a copy might change. */
export interface Packed {
  readonly length: number;
  readonly words: Float64Array;
}

export function pack(markup: string): Packed {
  const bytes = encoder.encode(`${markup}       `);
  const view = new DataView(bytes.buffer);
  const words = new Float64Array(bytes.length >> 3).map((_, index) => view.getFloat64(index * 8, true));
  return { length: bytes.length - 7, words };
}

export function writtenText(xml: string | Uint8Array): string {
  return typeof xml === 'string' ? xml : decoder.decode(xml);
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
  return { apply, isSpecial, references: texts.map((text) => (text?.[1] ? pack(text) : undefined)) };
}

export const IN_TEXT: Escaping = escaping(escapeText);
export const IN_ATTRIBUTE: Escaping = escaping(escapeAttribute);
const AS_IT_IS = escaping((xml) => xml);

/** A buffer is used again, since a new one costs more than a small message. */
let spare: Output | undefined;

export class Output {
  length = 0;
  /** How many elements the fast path has written. */
  static elements = 0;
  #bytes = new Uint8Array(4096);
  #view = new DataView(this.#bytes.buffer);
  /** A little short of the real one, so that a last word or a closing bracket always fits. */
  #capacity = 4000;
  /** Where the bytes of each mark end. They start where those of the one before end. */
  readonly #ends: number[] = [];

  /** Gives what `write` returns. The buffer is its own until then, even if the user's code writes a document meanwhile. */
  static lend<Result>(write: (output: Output) => Result): Result {
    const output = spare ?? new Output();
    spare = undefined;
    const result = write(output);
    output.length = 0;
    output.#ends.length = 0;
    if (output.#capacity < LARGEST_SPARE) spare = output;
    return result;
  }

  #reserve(count: number): void {
    if (this.length + count > this.#capacity) this.#grow(count);
  }

  #grow(count: number): void {
    this.#capacity = Math.max(this.length * 2, this.length + count + 4000);
    const bytes = new Uint8Array(this.#capacity + 96);
    bytes.set(this.#bytes.subarray(0, this.length));
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }

  byte(code: number): void {
    this.#bytes[this.length++] = code;
  }

  markup({ length, words }: Packed): void {
    this.#reserve(length);
    const at = this.length;
    const view = this.#view;
    for (let index = 0; index * 8 < length; index++) view.setFloat64(at + index * 8, words[index] as number, true);
    this.length = at + length;
  }

  /** Gives false, having written a part of it, for a text that XML cannot carry. */
  text(given: string, escaping: Escaping = AS_IT_IS): boolean {
    // V8 has many kinds of string, and looks up `length` and `charCodeAt` each time unless it is told that this is one.
    const text = `${given}`;
    const { length } = text;
    if (length >= LONG_TEXT) return this.#encode(escaping.apply(text));
    this.#reserve(LONG_TEXT * 6);
    const bytes = this.#bytes;
    const { isSpecial } = escaping;
    let at = this.length;
    for (let index = 0; index < length; index++) {
      const code = charCodeAt.call(text, index);
      if (code < 0x80) {
        if (isSpecial[code] === 0) bytes[at++] = code;
        else {
          const reference = escaping.references[code];
          if (!reference) return false;
          this.#view.setFloat64(at, reference.words[0] as number, true);
          at += reference.length;
        }
        continue;
      }
      if (code >= 0xd800) {
        this.length = at;
        return this.#encode(escaping.apply(text.slice(index)));
      }
      if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6);
      else {
        bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
      }
      bytes[at++] = 0x80 | (code & 0x3f);
    }
    this.length = at;
    return true;
  }

  #encode(xml: string | undefined): boolean {
    for (let rest = xml; rest; ) {
      this.#reserve(rest.length + 3);
      const { read, written } = encoder.encodeInto(rest, this.#bytes.subarray(this.length, this.#capacity));
      this.length += written;
      rest = rest.slice(read);
    }
    return xml !== undefined;
  }

  /** Stands for what has been written from `start` on. */
  mark(start: number): string {
    if (this.length === start) return '';
    this.#ends.push(this.length);
    return MARK;
  }

  /** Puts the general writer's XML in place of the bytes from `start` on, which its marks stand for. */
  splice(start: number, xml: string): void {
    const end = this.length;
    if (end === start) return void this.text(xml);
    const ends = this.#ends;
    let first = ends.length;
    while (first > 0 && (ends[first - 1] as number) > start) first--;
    if (xml.length > ends.length - first) {
      // The result is put together behind the marked bytes, and then moved over them.
      let [from, next] = [start, first];
      for (let at = 0; at < xml.length; ) {
        const found = xml.indexOf(MARK, at);
        this.text(xml.slice(at, found < 0 ? undefined : found));
        if (found < 0) break;
        for (at = found; xml[at] === MARK; at++) next++;
        const to = ends[next - 1] as number;
        this.#reserve(to - from);
        this.#bytes.copyWithin(this.length, from, to);
        this.length += to - from;
        from = to;
      }
      this.#bytes.copyWithin(start, end, this.length);
      this.length -= end - start;
    }
    ends.length = first;
  }

  /** The whole of some XML whose marks stand for the bytes from `start` on. Those are then gone. */
  toText(xml: string, start = 0): string {
    if (this.length === start) return xml;
    this.splice(start, xml);
    const text = decoder.decode(this.#bytes.subarray(start, this.length));
    this.length = start;
    return text;
  }

  toBytes(xml: string): Uint8Array {
    this.splice(0, xml);
    return this.#bytes.slice(0, this.length);
  }
}
