import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compile } from 'xspattern';
import { PatternAutomaton } from '../../../src/codec/values/patterns/automaton.js';
import { patternMatcher } from '../../../src/codec/values/patterns/pattern-test.js';
import { MAX_NESTED_REPEATS, parsePattern } from '../../../src/codec/values/patterns/syntax.js';
import { Tally } from '../../support/tally.js';
import { SEEDED } from './support.js';

it.each([
  ['^a$', '^a$', 'a'],
  ['[a-z-[aeiou]]+', 'xyz', 'xaz'],
  ['\\p{IsGreek}\\d', 'λ٣', 'l3'],
  ['[\\]|(]{2}', '](', ']'],
  ['.', '😀', '\n'],
  ['a|', '', 'aa'],
])('reads %s as XML Schema does', (pattern, match, miss) => {
  expect([match, miss].map(patternMatcher(pattern))).toEqual([true, false]);
});

it('agrees with xspattern on groups and counts', () => {
  const quantifier = fc.constantFrom('', '', '?', '*', '+', '{0}', '{2}', '{0,2}', '{2,3}', '{2,}');
  const nest = (atom: fc.Arbitrary<string>): fc.Arbitrary<string> => {
    const branch = fc.array(fc.tuple(atom, quantifier), { maxLength: 3 }).map((pieces) => pieces.flat().join(''));
    return fc.array(branch, { minLength: 1, maxLength: 2 }).map((branches) => `(${branches.join('|')})`);
  };
  const single = fc.constantFrom('a', 'b', '.');
  const texts = fc.array(fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: 6 }), { minLength: 8 });
  const tally = new Tally();
  const agrees = (pattern: string, samples: string[]): void => {
    const matches = samples.map(patternMatcher(pattern));
    expect(matches).toEqual(samples.map(compile(pattern)));
    for (const isMatch of matches) tally.add(isMatch ? 'matches' : 'misses');
  };
  fc.assert(fc.property(nest(fc.oneof(single, nest(single))), texts, agrees), SEEDED);
  tally.expectAtLeast({ matches: 1500, misses: 3000 });
});

it.each([
  ['(a+)+b', 100_000, false],
  ['(a|aa|)*b', 100_000, false],
  ['.{0,4000}', 4000, true],
  ['.{0,4000}', 4001, false],
  ['(a?){2147483647}', 60_000, true],
])('answers at once for %s on %i characters', (pattern, length, expected) => {
  const matches = patternMatcher(pattern);
  expect([matches('a'.repeat(length)), matches('a'.repeat(length))]).toEqual([expected, expected]);
});

it('agrees with a sum of lengths on nested and large counts', () => {
  const bounds = (most: number) =>
    fc.tuple(fc.nat(most), fc.nat(most)).map(([least, more]) => [least, least + more] as const);
  const tally = new Tally();
  const agrees = ([a, b]: readonly [number, number], [c, d]: readonly [number, number], lengths: number[]): void => {
    const matches = patternMatcher(`(a{${a},${b}}b?){${c},${d}}`);
    for (const length of lengths) {
      const turns = Array.from({ length: d - c + 1 }, (_, index) => c + index);
      const fits = turns.some((count) => count * a <= length && length <= count * b);
      expect(matches('a'.repeat(length))).toBe(fits);
      tally.add(fits ? 'matches' : 'misses');
    }
  };
  const lengths = fc.array(fc.nat(300), { minLength: 10 });
  fc.assert(fc.property(fc.oneof(bounds(6), bounds(100)), bounds(8), lengths, agrees), { ...SEEDED, numRuns: 200 });
  tally.expectAtLeast({ matches: 300, misses: 300 });
});

const LINES = `${'x'.repeat(45)}\n`.repeat(30);

it.each([
  ['([a-z\\s]{1,50}\\n?){1,35}', LINES, 20],
  ['(.{1,65}\\n?){1,100}', LINES, 20],
  ['(.{5,50}\\n?){20,35}', LINES, 60],
  ['((.{1,10} ?){1,10}\\n?){1,100}', LINES, 60],
  ['(.{1,50}){35}', 'x'.repeat(1700), 20],
  ['(x|xx){500}', 'x'.repeat(800), 20],
  ['.{0,1000000}', 'x'.repeat(1_000_000), 0.001],
])('takes few steps for each character with %s, and next to none the second time', (pattern, text, most) => {
  const automaton = new PatternAutomaton(parsePattern(pattern));
  expect(automaton.matches(text)).toBe(true);
  const { steps } = automaton;
  expect(steps / text.length).toBeLessThan(most);
  expect(automaton.matches(text)).toBe(true);
  expect(automaton.steps - steps).toBeLessThan(3);
});

it.each([
  ['a)', 'a ) has no ('],
  ['[a', 'a [ is never closed'],
  ['a*?', '? has nothing to repeat'],
  ['a{2,1}', '{2,1} counts backwards'],
  ['\\$', '\\$ is not an escape'],
  ['(a{1,1000}){1,1000}', `limit of ${MAX_NESTED_REPEATS}`],
])('says what is wrong with %s', (pattern, message) => {
  expect(() => parsePattern(pattern)).toThrow(message);
});
