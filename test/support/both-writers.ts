import { expect } from 'vitest';
import { fastPaths } from '../../src/codec/fast-paths.js';
import { fastWritten } from '../../src/codec/write/fast/elements.js';
import type { BindingIssue } from '../../src/index.js';
import type { Tally } from './tally.js';

export type Counted = 'compared' | 'refused' | 'warned' | 'elements' | 'fast elements';
type Write = (options: { onWarning: (warning: BindingIssue) => void }) => unknown;

async function outcomeOf(write: Write, isFast: boolean) {
  const said: string[] = [];
  const before = fastWritten.elements;
  fastPaths.write = isFast;
  try {
    const result = await write({ onWarning: ({ code, message }) => said.push(`${code}: ${message}`) });
    return { result, said, fast: fastWritten.elements - before };
  } catch (error) {
    return { error: `${(error as BindingIssue).code}: ${error}`, said, fast: 0 };
  } finally {
    fastPaths.write = true;
  }
}

/** Expects the same result, error and warnings with the fast path as without it, and gives the result. */
export async function expectSameWriting(tally: Tally<Counted>, label: string, write: Write): Promise<unknown> {
  const { fast: none, ...general } = await outcomeOf(write, false);
  const { fast, ...outcome } = await outcomeOf(write, true);
  expect(outcome, label).toEqual(general);
  expect(none).toBe(0);
  tally.add('compared');
  if (outcome.error) tally.add('refused');
  if (outcome.said.length > 0) tally.add('warned');
  if (typeof outcome.result === 'string') {
    tally.add('elements', outcome.result.match(/<[^/?!]/g)?.length ?? 0);
    tally.add('fast elements', fast);
  }
  return outcome.result;
}
