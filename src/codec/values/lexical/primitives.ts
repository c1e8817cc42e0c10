import type { Check, NameResolver } from '../datatype.js';
import { canonicalDecimal, compareDecimals, DECIMAL, INTEGER } from './decimal.js';
import { numberHint } from './explain.js';

/** The texts of a primitive type. All are normalized, and all but those given to `test` are well-formed. */
export interface Primitive {
  test(text: string, scope: NameResolver): boolean;
  /** Equal for equal values. */
  key(text: string, scope: NameResolver): string;
  /** How to mend a text that fails `test`, where that can be guessed. */
  readonly hint?: (text: string, builtIn: string) => string | undefined;
  /** What a text that passes `test` must be too. A string field can hold one that is not. */
  readonly checks?: readonly Check[];
  /** Negative, zero or positive, or NaN for values that have no order between them. */
  readonly compare?: (left: string, right: string) => number;
  /** What the length facets count. They have no effect on a QName. */
  readonly measure?: Measure;
}

export interface Measure {
  readonly unit: string;
  count(text: string): number;
}

export const TEXT: Primitive = {
  test: () => true,
  key: (text) => text,
  measure: { unit: 'character', count: countCodePoints },
};

const DECIMALS: Primitive = {
  test: matching(DECIMAL),
  key: canonicalDecimal,
  hint: numberHint,
  compare: compareDecimals,
};

/** Integers are decimals that are spelled without a point. */
export const INTEGERS: Primitive = { ...DECIMALS, test: matching(INTEGER) };

/** The primitives that every plan has. The others are features. */
export const PRIMITIVES: Readonly<Record<string, Primitive>> = {
  string: TEXT,
  boolean: {
    test: (text) => text === 'true' || text === 'false' || text === '1' || text === '0',
    key: (text) => String(text === 'true' || text === '1'),
    hint: () => 'write true, false, 1 or 0',
  },
  decimal: DECIMALS,
};

export function matching(shape: RegExp): (text: string) => boolean {
  return (text) => shape.test(text);
}

function countCodePoints(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++) index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
  return count;
}
