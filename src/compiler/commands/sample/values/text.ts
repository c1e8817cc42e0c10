import { allValueFeatures } from '../../../../codec/all-values.js';
import type { Datatype } from '../../../../codec/values/datatype.js';
import { measureOf } from '../../../../codec/values/facets.js';
import { encodeBase64, encodeHex } from '../../../../codec/values/lexical/binary.js';
import { itemPatterns, usablePattern } from '../../../../codec/values/patterns/pattern-test.js';
import type { Pattern } from '../../../../codec/values/patterns/syntax.js';
import { FACET_SCOPE } from '../../../../codec/values/scopes.js';
import { createDatatype, restriction } from '../../../../codec/values/varieties.js';
import { guessCalendar, guessDecimal, guessDuration, guessFloating } from './ordered.js';
import { clamp, samplePattern } from './pattern.js';
import { SeededRandom } from './seeded-random.js';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
/** The characters of free text. Markup and non-ASCII ones are included to test escaping and lengths. */
const FREE_TEXT: readonly string[] = [...LETTERS, ...LETTERS, ...'ABCXYZ0123456789   &<>"\'é€日😀'];
const LANGUAGES: readonly string[] = ['en', 'de', 'fr', 'ja', 'en-GB', 'pt-BR'];

/** Bounds the search for one sample, that of its items and members included. */
const MOST_GUESSES = 20_000;
const MOST_GUESSES_FOR_A_PART = 2000;
const MOST_CHARACTERS = 2_000_000;
const LONGEST = 1_000_000;

/**
 * Gives a valid text: a plain one, or with a seed a varied one. A QName comes as `{namespace}localName` where it
 * has a namespace. Where the search finds nothing, as when facets contradict each other, the text is not valid.
 */
export function sampleText(type: Datatype, seed?: number): string {
  return new Sampler(seed).sample(type, seed === undefined, MOST_GUESSES);
}

/** Guesses and validates, because facets combine in more ways than could be solved one by one. */
class Sampler {
  readonly #random: SeededRandom;
  readonly #patterns = new Map<string, Pattern | undefined>();
  #guesses = 0;
  #characters = 0;

  constructor(seed: number | undefined) {
    this.#random = new SeededRandom(seed ?? 0);
  }

  sample(type: Datatype, plain: boolean, attempts: number): string {
    const isValid = (text: string): boolean => type.validate(text, FACET_SCOPE) === undefined;
    const members = type.facets.enumeration?.filter(isValid) ?? [];
    if (members.length > 0) return plain ? (members[0] as string) : this.#random.pick(members);
    const plainGuesses = plain ? this.#plainGuesses(type) : [];
    let first: string | undefined;
    for (let attempt = 0; attempt < attempts; attempt++) {
      const guess = plainGuesses[attempt] ?? this.#variedGuess(type, plain, attempt);
      const text = type.normalize(guess);
      if (isValid(text)) return text;
      first ??= text;
      this.#characters += text.length;
      if (++this.#guesses > MOST_GUESSES || this.#characters > MOST_CHARACTERS) break;
    }
    return first ?? '';
  }

  #plainGuesses(type: Datatype): string[] {
    const { minInclusive, maxInclusive } = type.facets;
    const fromPatterns = type.patterns.flat().map((source) => this.#fromPattern(type, source, undefined));
    return [this.#fromType(type, true, undefined), minInclusive, maxInclusive, ...fromPatterns].filter(
      (guess) => guess !== undefined,
    );
  }

  #variedGuess(type: Datatype, plain: boolean, attempt: number): string {
    const random = this.#random;
    const source = type.patterns.length > 0 && attempt % 4 !== 3 ? random.pick(random.pick(type.patterns)) : undefined;
    const text = source === undefined ? undefined : this.#fromPattern(type, source, random);
    return text ?? this.#fromType(type, plain && type.variety === 'atomic', random);
  }

  #fromPattern(type: Datatype, source: string, random: SeededRandom | undefined): string | undefined {
    const { item } = type;
    const parts = itemPatterns(source);
    if (item && parts.length > 1 && parts.every((part) => this.#parse(part)) && !random?.oneIn(4)) {
      const narrowed = parts.map((part) =>
        createDatatype(restriction(item, { pattern: [part] }, item.label, allValueFeatures)),
      );
      return narrowed.map((each) => this.sample(each, !random, MOST_GUESSES_FOR_A_PART)).join(' ');
    }
    const pattern = this.#parse(source);
    if (!pattern || pattern.shortest > LONGEST) return undefined;
    const extra = random
      ? random.between(0, Math.min(pattern.longest - pattern.shortest, random.pick([4, 12, 40])))
      : 3;
    const usual = pattern.shortest + extra;
    if (type.primitive === 'hexBinary')
      return samplePattern(pattern, 2 * lengthFor(type, Math.ceil(usual / 2)), random);
    if (type.primitive === 'base64Binary') {
      return samplePattern(pattern, 4 * Math.ceil(lengthFor(type, Math.floor(usual * 0.75)) / 3), random);
    }
    return samplePattern(pattern, measureOf(type)?.unit === 'character' ? lengthFor(type, usual) : usual, random);
  }

  #parse(source: string): Pattern | undefined {
    if (!this.#patterns.has(source)) this.#patterns.set(source, usablePattern(source));
    return this.#patterns.get(source);
  }

  #fromType(type: Datatype, plain: boolean, random: SeededRandom | undefined): string {
    const { item, members } = type;
    if (members) {
      const member = random?.pick(members) ?? members[0];
      return member ? this.sample(member, plain, MOST_GUESSES_FOR_A_PART) : '';
    }
    if (item) {
      const length = lengthFor(type, random?.between(0, 4) ?? 1);
      return Array.from(
        { length },
        () => this.sample(item, plain, MOST_GUESSES_FOR_A_PART).replace(/\s/g, 'x') || 'x',
      ).join(' ');
    }
    return guessAtomic(type, plain, random);
  }
}

function guessAtomic(type: Datatype, plain: boolean, random: SeededRandom | undefined): string {
  switch (type.primitive) {
    case 'string':
      return guessString(type, plain, random);
    case 'anyURI':
      return toLength(type, `https://example.com/${random?.text(LETTERS, random.between(1, 8)) ?? ''}`);
    case 'QName':
    case 'NOTATION':
      return random?.text(LETTERS, random.between(3, 8)) ?? 'name';
    case 'boolean':
      return random?.pick(['true', 'false']) ?? 'true';
    case 'decimal':
      return guessDecimal(type, random);
    case 'float':
    case 'double':
      return guessFloating(type, random);
    case 'duration':
      return guessDuration(type, random);
    case 'hexBinary':
    case 'base64Binary': {
      const length = lengthFor(type, random?.between(0, 12) ?? 4);
      const bytes = Uint8Array.from({ length }, (_, index) => random?.between(0, 255) ?? 'data'.charCodeAt(index % 4));
      return type.primitive === 'hexBinary' ? encodeHex(bytes) : encodeBase64(bytes);
    }
    default:
      return guessCalendar(type, random);
  }
}

function guessString(type: Datatype, plain: boolean, random: SeededRandom | undefined): string {
  if (type.builtIn === 'language') {
    const tag = random?.pick(LANGUAGES) ?? 'en';
    const length = lengthFor(type, tag.length);
    // Subtags of one letter reach any length.
    return length === tag.length ? tag : `${length % 2 === 0 ? 'en' : 'x'}`.padEnd(length, '-x');
  }
  const isFree = ['anySimpleType', 'string', 'normalizedString', 'token'].includes(type.builtIn);
  if (!random) return toLength(type, isFree ? 'text' : 'name');
  // Names are long enough that two IDs are unlikely to be the same.
  return random.text(isFree && !plain ? FREE_TEXT : LETTERS, lengthFor(type, random.between(isFree ? 1 : 8, 12)));
}

function toLength(type: Datatype, text: string): string {
  const length = lengthFor(type, text.length);
  return text.slice(0, length).padEnd(length, 'x');
}

/** The length nearest to `wanted` that the type allows. */
function lengthFor(type: Datatype, wanted: number): number {
  const { length, minLength = 0, maxLength = Infinity } = type.facets;
  return Math.min(length ?? clamp(wanted, minLength, maxLength), LONGEST);
}
