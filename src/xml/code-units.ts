import { native } from '#native';
import { LONGEST_KEPT, type Spelling, spellingOf } from './spellings.js';

/** How much of a document is scanned at a time, unless one token is longer. It fits the processor's cache. */
export const WINDOW = 32_768;

/** A name with its code units packed four to a number. The last may overlap the one before. A shorter name has one to a number. */
export interface PackedName {
  readonly spelling: Spelling;
  readonly length: number;
  readonly words: readonly number[];
  /** Documents repeat themselves, so what came last time is tried first: inside its tag or element, and after it. */
  inside: PackedName | undefined;
  after: PackedName | undefined;
}

/** The names that were seen last, by a hash of their characters. It saves cutting each name out to look it up. */
const recentNames: (PackedName | undefined)[] = new Array(4096).fill(undefined);
let spare: CodeUnits | undefined;

/** A copy of a part of the text, with a zero after it. An array is faster to scan than a string, and to compare. */
export class CodeUnits {
  readonly array: Uint16Array;
  readonly #view: DataView;
  readonly #copy: (text: string) => void;
  #text = '';

  private constructor(capacity: number) {
    // A comparison may start at the last unit.
    this.array = new Uint16Array(capacity + LONGEST_KEPT + 4);
    this.#view = new DataView(this.array.buffer);
    this.#copy =
      native.unitWriter?.(this.array) ??
      ((text) => {
        for (let index = 0; index < text.length; index++) this.array[index] = text.charCodeAt(index);
      });
  }

  static of(text: string): CodeUnits {
    const units = (text.length <= WINDOW && spare) || new CodeUnits(Math.max(text.length, WINDOW));
    if (units === spare) spare = undefined;
    units.#copy(text);
    units.array[text.length] = 0;
    units.#text = text;
    return units;
  }

  /** Lets the next text have the memory. */
  release(): void {
    if (this.#text.length <= WINDOW) spare = this;
    this.#text = '';
  }

  /** Undefined for a name that is not plain. */
  name(start: number, end: number, hash: number): PackedName | undefined {
    const slot = hash & (recentNames.length - 1);
    const recent = recentNames[slot];
    if (recent !== undefined && recent.length === end - start && this.has(start, recent)) return recent;
    const spelling = spellingOf(this.#text.slice(start, end));
    if (!spelling.isPlain) return undefined;
    const words: number[] = [];
    for (let at = start; at < end && end - start < 4; at++) words.push(this.array[at] as number);
    for (let at = start; at < end && end - start >= 4; at += 4) words.push(this.#wordAt(Math.min(at, end - 4)));
    // A chain of names that have dropped out would otherwise stay alive.
    if (recent) recent.inside = recent.after = undefined;
    recentNames[slot] = { spelling, length: end - start, words, inside: undefined, after: undefined };
    return recentNames[slot];
  }

  has(start: number, { length, words }: PackedName): boolean {
    if (length < 4) {
      for (let index = 0; index < length; index++) if (this.array[start + index] !== words[index]) return false;
      return true;
    }
    const last = words.length - 1;
    for (let index = 0; index < last; index++) if (this.#wordAt(start + index * 4) !== words[index]) return false;
    return this.#wordAt(start + length - 4) === words[last];
  }

  /** A name has no zeros, so equal numbers mean equal units. A word that is a NaN only leaves its name to saxes. */
  #wordAt(index: number): number {
    return this.#view.getFloat64(index * 2, true);
  }
}
