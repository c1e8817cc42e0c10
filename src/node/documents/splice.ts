import { usageError } from '../../codec/errors.js';
import type { SourceDocument, SourceElement } from './source.js';

/** The place in `parent` after one of its children, or before all of them. */
export interface InsertionPoint {
  readonly parent: SourceElement;
  readonly after: SourceElement | undefined;
}

/** It is only given XML that is well-formed and has no DOCTYPE. */
const MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*)*>/gs;

/** Edits a document as text, so that the rest keeps its every byte. */
export class Splicer {
  readonly #text: string;
  readonly #restore: (text: string) => string | Uint8Array;
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];

  constructor(xml: string | Uint8Array, source: SourceDocument) {
    [this.#text, this.#restore] = typeof xml === 'string' ? [xml, (text: string) => text] : codeUnits(xml);
    for (const { 0: tag, index } of this.#text.matchAll(MARKUP)) {
      if (tag[1] === '!' || tag[1] === '?') continue;
      for (let count = tag.endsWith('/>') ? 2 : 1; count > 0; count--) {
        this.#starts.push(index);
        this.#ends.push(index + tag.length);
      }
    }
    if (this.#ends.length !== source.root.endTag + 1)
      throw usageError('a document in this encoding cannot be signed as bytes; give it as a string or in UTF-8');
  }

  /** @param xml Has only ASCII, which every encoding spells alike. */
  insert({ parent, after }: InsertionPoint, xml: string): string | Uint8Array {
    const text = this.#text;
    const at = this.#ends[after ? after.endTag : parent.startTag] as number;
    if (at !== this.#ends[parent.endTag]) return this.#restore(text.slice(0, at) + xml + text.slice(at));
    const [name] = text.slice((this.#starts[parent.startTag] as number) + 1, at).split(/[ \t\r\n/]/, 1);
    return this.#restore(`${text.slice(0, at - '/>'.length)}>${xml}</${name}>${text.slice(at)}`);
  }

  /** @param elements In document order. */
  remove(elements: readonly SourceElement[]): string | Uint8Array {
    let [text, from] = ['', 0];
    for (const { startTag, endTag } of elements) {
      text += this.#text.slice(from, this.#starts[startTag]);
      from = Math.max(from, this.#ends[endTag] as number);
    }
    return this.#restore(text + this.#text.slice(from));
  }
}

/** The bytes as text in which markup can be found, and the way back. */
function codeUnits(bytes: Uint8Array): [string, (text: string) => Uint8Array] {
  const [first, second] = bytes;
  const isBigEndian = first === 0 || first === 0xfe;
  const encoding = isBigEndian || second === 0 || first === 0xff ? 'utf16le' : 'latin1';
  const ordered = (buffer: Buffer): Buffer => (isBigEndian ? buffer.swap16() : buffer);
  return [ordered(Buffer.from(bytes)).toString(encoding), (text) => ordered(Buffer.from(text, encoding))];
}
