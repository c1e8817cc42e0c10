import type { Character, Pattern } from '../../../../codec/values/patterns/syntax.js';
import type { SeededRandom } from './seeded-random.js';

/** Tried in turn, so that a sample is as readable as its class allows. */
const ALPHABETS: readonly string[] = [
  'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789',
  '-_.:/+@!#$%()*,;=?[\\]^`{|}~\'"&<>',
  ' ',
  '\t\n\r',
];

/** The characters past ASCII that XML allows, with the control characters last. */
const WIDER_RANGES: readonly (readonly [number, number])[] = [
  [0xa0, 0xd7ff],
  [0xe000, 0xfffd],
  [0x7f, 0x9f],
  [0x10000, 0x10ffff],
];
const ENOUGH_CHARACTERS = 8;

/** Finding the members of a rare class takes a search through Unicode. */
const alphabets = new Map<string, readonly string[]>();

/**
 * Gives a text that matches, unless a class has no member.
 * @param length Met where the pattern's lengths have no gaps, and approached otherwise.
 * @param random Without it, each choice is the first.
 */
export function samplePattern(pattern: Pattern, length: number, random: SeededRandom | undefined): string {
  const wanted = clamp(length, pattern.shortest, pattern.longest);
  switch (pattern.kind) {
    case 'character':
      return sampleCharacter(pattern, random);
    case 'choice': {
      const fitting = pattern.branches.filter(({ shortest, longest }) => shortest <= wanted && wanted <= longest);
      const branches = fitting.length > 0 ? fitting : pattern.branches;
      return samplePattern(random?.pick(branches) ?? (branches[0] as Pattern), wanted, random);
    }
    case 'sequence':
      return sampleParts(pattern.parts, wanted, random);
    case 'repeat': {
      const { body, min, max } = pattern;
      if (wanted === 0) return '';
      const fewest = clamp(Math.ceil(wanted / body.longest), Math.max(min, 1), max);
      const most = clamp(Math.floor(wanted / Math.max(body.shortest, 1)), fewest, max);
      return sampleParts(new Array<Pattern>(random?.between(fewest, most) ?? fewest).fill(body), wanted, random);
    }
  }
}

/** Shares a length out among parts, always leaving what the later ones need and no more than they can take. */
function sampleParts(parts: readonly Pattern[], length: number, random: SeededRandom | undefined): string {
  const reach = (part: Pattern): number => Math.min(part.longest, length);
  let laterNeed = parts.reduce((sum, part) => sum + part.shortest, 0);
  let laterReach = parts.reduce((sum, part) => sum + reach(part), 0);
  let left = length;
  let text = '';
  for (const part of parts) {
    laterNeed -= part.shortest;
    laterReach -= reach(part);
    const least = clamp(left - laterReach, part.shortest, part.longest);
    const most = clamp(left - laterNeed, least, part.longest);
    const piece = samplePattern(part, random?.between(least, most) ?? most, random);
    left -= [...piece].length;
    text += piece;
  }
  return text;
}

function sampleCharacter(character: Character, random: SeededRandom | undefined): string {
  const alphabet = alphabets.get(character.source) ?? membersOf(character);
  alphabets.set(character.source, alphabet);
  if (!random) return (alphabet[0] === '0' && alphabet[1] === '1' ? '1' : alphabet[0]) ?? '';
  // Low digits are likelier to make a month, an hour or a number in range.
  return random.pick(alphabet[0] === '0' && random.oneIn(2) ? alphabet.slice(0, 2) : alphabet) ?? '';
}

function membersOf({ source, matches }: Character): string[] {
  // The last is what the class itself mentions, which spares most searches.
  for (const alphabet of [...ALPHABETS, source.replace(/[^\xA0-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, '')]) {
    const members = [...alphabet].filter((character) => matches(character));
    if (members.length > 0) return members;
  }
  const members: string[] = [];
  for (const [first, last] of WIDER_RANGES) {
    for (let code = first; code <= last && members.length < ENOUGH_CHARACTERS; code++) {
      if (matches(String.fromCodePoint(code))) members.push(String.fromCodePoint(code));
    }
    if (members.length > 0) break;
  }
  return members;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
