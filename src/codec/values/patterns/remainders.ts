import type { Character, Pattern, Repeat, Sequence } from './syntax.js';

/*
 * Matches by derivatives: the state after some text is the set of the parts of the pattern that could still follow.
 * A count such as `{2,4000}` is never unrolled. A remainder has the range of turns that are left, and remainders of one
 * place are merged where their ranges touch, which keeps the set small. automaton.ts caches each set as a state.
 */

/**
 * What is left to match: the parts of a sequence from `least` on, or from `least` to `most` more turns of a repeat, and
 * then `next`. Counts are ranges, so that one remainder stands for many ways through the same place.
 */
export interface Remainder {
  readonly pattern: Sequence | Repeat;
  readonly least: number;
  readonly most: number;
  /** Undefined is the end of the pattern. */
  readonly next: Remainder | undefined;
  /** Equal for those that differ only in their counts. */
  readonly place: number;
  /** Equal for equal remainders. */
  readonly key: string;
}

/** Says how a pattern's remainders change with a character. */
export class Remainders {
  readonly start: Remainder;
  /** How many it has made, which is the measure of its work. */
  made = 0;
  readonly #places = new Map<Pattern, number>();
  #placeCount = 0;

  constructor(pattern: Pattern) {
    this.start = this.make({ ...pattern, kind: 'sequence', parts: [pattern] }, 0, Infinity, undefined);
  }

  make(pattern: Sequence | Repeat, least: number, most: number, next: Remainder | undefined): Remainder {
    let first = this.#places.get(pattern);
    if (first === undefined) {
      first = this.#placeCount;
      this.#places.set(pattern, first);
      this.#placeCount += pattern.kind === 'sequence' ? pattern.parts.length + 1 : 1;
    }
    this.made++;
    const isCounted = pattern.kind === 'repeat';
    const place = isCounted ? first : first + least;
    const key = `${place}${isCounted ? `{${least},${most}}` : ''} ${next?.key ?? ''}`;
    return { pattern, least, most, next, place, key };
  }

  /** What is left of `remainders` after a character that just the classes in `matching` have. */
  after(remainders: readonly Remainder[], matching: ReadonlySet<Character>): Remainder[] {
    const reached = new Map<number, Remainder[]>();
    const tried = new Set<string>();

    const enter = (pattern: Pattern, next: Remainder): void => {
      if (pattern.kind === 'character') {
        if (!matching.has(pattern)) return;
        if (!reached.get(next.place)?.push(next)) reached.set(next.place, [next]);
      } else if (pattern.kind === 'choice') for (const branch of pattern.branches) enter(branch, next);
      else if (pattern.kind === 'repeat') resume(pattern, pattern.min, pattern.max, next);
      else resume(pattern, 0, Infinity, next);
    };

    const resume = (pattern: Sequence | Repeat, least: number, most: number, next: Remainder | undefined): void => {
      if (pattern.kind === 'repeat') {
        if (most > 0) enter(pattern.body, this.make(pattern, Math.max(least - 1, 0), most - 1, next));
        return;
      }
      for (let index = least; index < pattern.parts.length; index++) {
        const part = pattern.parts[index] as Pattern;
        const rest = this.make(pattern, index + 1, Infinity, next);
        enter(part, rest);
        if (part.shortest > 0) break;
      }
    };

    for (let rest of remainders as readonly (Remainder | undefined)[]) {
      for (; rest && !tried.has(rest.key); rest = isSatisfied(rest) ? rest.next : undefined) {
        tried.add(rest.key);
        resume(rest.pattern, rest.least, rest.most, rest.next);
      }
    }
    return [...reached.values()].flatMap((alike) => (alike.length > 1 ? this.#fewest(alike) : alike));
  }

  /** Drops each remainder that another includes, and joins two whose ranges of one count touch. */
  #fewest(alike: Remainder[]): Remainder[] {
    const depth = depthOfLargestMinimum(alike[0] as Remainder);
    const kept: Remainder[] = [];
    for (let rest of alike.sort((a, b) => outer(a, depth).least - outer(b, depth).least)) {
      // Only a minimum leaves gaps between ranges, and nothing before a gap can be joined.
      for (let at = kept.length - 1; at >= 0; at--) {
        const other = kept[at] as Remainder;
        if (outer(other, depth).most + 1 < outer(rest, depth).least) break;
        const union = this.#union(other, rest);
        if (!union) continue;
        kept.splice(at, 1);
        rest = union;
        if (union === other) break;
        at = kept.length;
      }
      kept.push(rest);
    }
    return kept;
  }

  /** For two remainders of one place: one that allows just what either does, if there is any. */
  #union(a: Remainder, b: Remainder): Remainder | undefined {
    if (includes(a, b)) return a;
    if (includes(b, a)) return b;
    if (a.least === b.least && a.most === b.most) {
      const next = this.#union(a.next as Remainder, b.next as Remainder);
      return next && this.make(a.pattern, a.least, a.most, next);
    }
    if (a.most + 1 < b.least || b.most + 1 < a.least || a.next?.key !== b.next?.key) return undefined;
    return this.make(a.pattern, Math.min(a.least, b.least), Math.max(a.most, b.most), a.next);
  }
}

export function mayEnd(rest: Remainder | undefined): boolean {
  return rest === undefined || (isSatisfied(rest) && mayEnd(rest.next));
}

/** Whether its own pattern needs no more characters. */
function isSatisfied({ pattern, least }: Remainder): boolean {
  return pattern.kind === 'repeat' ? least === 0 : pattern.parts.findLastIndex((part) => part.shortest > 0) < least;
}

function includes(a: Remainder | undefined, b: Remainder | undefined): boolean {
  return !a || !b || a === b || (a.least <= b.least && a.most >= b.most && includes(a.next, b.next));
}

function outer(rest: Remainder, depth: number): Remainder {
  return depth === 0 ? rest : outer(rest.next as Remainder, depth - 1);
}

function depthOfLargestMinimum(rest: Remainder): number {
  const minimums: number[] = [];
  for (let one: Remainder | undefined = rest; one; one = one.next)
    minimums.push(one.pattern.kind === 'repeat' ? one.pattern.min : -1);
  return minimums.indexOf(Math.max(...minimums));
}
