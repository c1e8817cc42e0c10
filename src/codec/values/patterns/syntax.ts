/// <reference path="./xspattern.d.ts" />
import { compile } from 'xspattern';

/** Counts inside counts multiply the work for each character, so their product has a limit. */
export const MAX_NESTED_REPEATS = 100_000;

export type Pattern = Character | Sequence | Choice | Repeat;

interface PatternSize {
  /** The lengths of the shortest and the longest text that match. */
  readonly shortest: number;
  readonly longest: number;
  /** The largest product of nested counts. */
  readonly repeats: number;
}

export interface Character extends PatternSize {
  readonly kind: 'character';
  /** A literal, an escape or a class, as written. */
  readonly source: string;
  matches(character: string): boolean;
}

export interface Sequence extends PatternSize {
  readonly kind: 'sequence';
  readonly parts: readonly Pattern[];
}

export interface Choice extends PatternSize {
  readonly kind: 'choice';
  readonly branches: readonly Pattern[];
}

export interface Repeat extends PatternSize {
  readonly kind: 'repeat';
  readonly body: Pattern;
  readonly min: number;
  readonly max: number;
}

const QUANTIFIER = /[?*+]|\{(\d+)(?:,(\d*))?\}/y;
const SINGLE = /\\[pP]\{[^}]*\}|\\?./suy;

/** Reads a pattern's groups and counts, and leaves each single character to xspattern. Throws a SyntaxError. */
export function parsePattern(source: string): Pattern {
  return new Parser(source).whole();
}

class Parser {
  readonly #source: string;
  readonly #characters = new Map<string, Character>();
  #at = 0;

  constructor(source: string) {
    this.#source = source;
  }

  whole(): Pattern {
    const pattern = this.#choice();
    if (this.#at < this.#source.length) throw new SyntaxError('a ) has no (');
    return pattern;
  }

  #choice(): Pattern {
    const branches = [this.#sequence()];
    while (this.#skip('|')) branches.push(this.#sequence());
    return branches.length === 1 ? (branches[0] as Pattern) : choice(branches);
  }

  #sequence(): Pattern {
    const parts: Pattern[] = [];
    while (!'|)'.includes(this.#source[this.#at] ?? '|')) parts.push(this.#piece());
    return parts.length === 1 ? (parts[0] as Pattern) : sequence(parts);
  }

  #piece(): Pattern {
    const body = this.#atom();
    const [quantifier, least, most = least] = this.#take(QUANTIFIER) ?? [];
    if (quantifier === undefined) return body;
    if (least === undefined) return repeat(body, quantifier === '+' ? 1 : 0, quantifier === '?' ? 1 : Infinity);
    const max = most === '' ? Infinity : Number(most);
    if (Number(least) > max) throw new SyntaxError(`${quantifier} counts backwards`);
    return repeat(body, Number(least), max);
  }

  #atom(): Pattern {
    if (this.#skip('(')) {
      const group = this.#choice();
      if (!this.#skip(')')) throw new SyntaxError('a ( is never closed');
      return group;
    }
    const start = this.#at;
    let depth = 0;
    do {
      const single = this.#take(SINGLE)?.[0];
      if (single === undefined) throw new SyntaxError('a [ is never closed');
      depth += Number(single === '[') - Number(single === ']');
    } while (depth > 0);
    const source = this.#source.slice(start, this.#at);
    const known = this.#characters.get(source) ?? character(source);
    this.#characters.set(source, known);
    return known;
  }

  #skip(symbol: string): boolean {
    const found = this.#source[this.#at] === symbol;
    if (found) this.#at++;
    return found;
  }

  #take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.#at;
    const found = token.exec(this.#source);
    if (found) this.#at = token.lastIndex;
    return found;
  }
}

function character(source: string): Character {
  try {
    return { kind: 'character', source, matches: compile(source), shortest: 1, longest: 1, repeats: 1 };
  } catch (cause) {
    if ('?*+'.includes(source)) throw new SyntaxError(`${source} has nothing to repeat`, { cause });
    const kind = source.startsWith('\\') ? 'an escape' : 'a character or class';
    throw new SyntaxError(`${source} is not ${kind} that XML Schema allows`, { cause });
  }
}

function sequence(parts: readonly Pattern[]): Sequence {
  return {
    kind: 'sequence',
    parts,
    shortest: parts.reduce((sum, part) => sum + part.shortest, 0),
    longest: parts.reduce((sum, part) => sum + part.longest, 0),
    repeats: parts.reduce((most, part) => Math.max(most, part.repeats), 1),
  };
}

function choice(branches: readonly Pattern[]): Choice {
  return {
    kind: 'choice',
    branches,
    shortest: branches.reduce((least, branch) => Math.min(least, branch.shortest), Infinity),
    longest: branches.reduce((most, branch) => Math.max(most, branch.longest), 0),
    repeats: branches.reduce((most, branch) => Math.max(most, branch.repeats), 1),
  };
}

function repeat(body: Pattern, least: number, max: number): Repeat {
  // Empty turns can make up any minimum.
  const min = body.shortest === 0 ? 0 : least;
  const count = Math.max(max === Infinity ? min : max, 1);
  const repeats = count * body.repeats;
  if (count > 1 && body.repeats > 1 && repeats > MAX_NESTED_REPEATS) {
    throw new SyntaxError(`its nested counts multiply to more than the limit of ${MAX_NESTED_REPEATS}`);
  }
  const longest = max === 0 || body.longest === 0 ? 0 : max * body.longest;
  return { kind: 'repeat', body, min, max, shortest: min * body.shortest, longest, repeats };
}
