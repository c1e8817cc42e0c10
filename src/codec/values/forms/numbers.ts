import { shorten } from '../describe.js';
import { canonicalDecimal, plainNumber } from '../lexical/decimal.js';
import { formatFloating, parseFloating } from '../lexical/floating.js';
import { ValueError } from '../value-codec.js';
import type { Form } from './form.js';
import { decimalSpellings, floatingSpellings, integerSpellings } from './spellings.js';

/** Any decimal with this many digits survives the trip through a double. */
const EXACT_DIGITS = 15;

const LONG_AMOUNT = /^[+-]?\d{12,}(\.\d*)?$/;
/** Seventeen digits spell any double, so a text with more was not written from one. */
const PAST_A_DOUBLE = /^[+-]?[0.]*[1-9](\.?\d){17}[\d.]*$/;

const isNumber = (value: unknown): value is number => typeof value === 'number';

export const BIGINT: Form<bigint> = {
  expected: 'a bigint',
  accepts: (value) => typeof value === 'bigint',
  parse: (text) => BigInt(text),
  format: (value) => String(value),
  respell: integerSpellings,
};

export function integerAsNumber(builtIn: string): Form<number> {
  const tooLarge = (text: string): ValueError =>
    new ValueError(
      'inexact-value',
      `${shorten(text)} is past 2^53, where a number loses digits: use a bigint or a string`,
    );
  return {
    expected: 'a number',
    accepts: isNumber,
    parse(text) {
      const value = Number(text);
      if (!Number.isSafeInteger(value)) throw tooLarge(text);
      return value === 0 ? 0 : value;
    },
    format(value) {
      if (Number.isSafeInteger(value)) return String(value);
      if (Number.isInteger(value)) throw tooLarge(String(value));
      throw new ValueError('malformed-value', `${value} is not a whole number, which xs:${builtIn} needs`);
    },
    respell: integerSpellings,
  };
}

export const DECIMAL_AS_NUMBER: Form<number> = {
  expected: 'a number',
  accepts: isNumber,
  parse(text) {
    const value = Number(text);
    if (text.length > EXACT_DIGITS && plainNumber(value) !== canonicalDecimal(text)) {
      throw new ValueError(
        'inexact-value',
        `${shorten(text)} would change to ${value} in a number: use a string or a converter`,
      );
    }
    return value === 0 ? 0 : value;
  },
  format(value) {
    if (!Number.isFinite(value))
      throw new ValueError('malformed-value', `${value} is not a finite number, which xs:decimal needs`);
    return plainNumber(value);
  },
  respell: decimalSpellings,
};

/** A double may round, but a long run of digits is likely an id or a sum of money. Gives what to say of that. */
export function roundingOf(text: string): string | undefined {
  if (text.length <= EXACT_DIGITS || !(LONG_AMOUNT.test(text) || PAST_A_DOUBLE.test(text))) return undefined;
  const value = Number(text);
  if (!Number.isFinite(value) || plainNumber(value) === canonicalDecimal(text)) return undefined;
  return `${shorten(text)} is rounded to ${value} in a number: use a bigint or a string`;
}

/** A float is held as the double that its text spells, so that 0.1 stays 0.1. */
export function floatingAsNumber(primitive: 'float' | 'double'): Form<number> {
  const overflows = (value: number): boolean =>
    Math.abs(primitive === 'float' ? Math.fround(value) : value) === Infinity;
  return {
    expected: 'a number',
    accepts: isNumber,
    parse(text, reading) {
      const value = parseFloating(text);
      if (overflows(value) && !text.endsWith('INF')) {
        reading.reportLoss(
          'lossy-number',
          `${shorten(text)} is too large for an xs:${primitive}, and is read as ${value * Infinity}`,
        );
        return value * Infinity;
      }
      if (value === 0 && /^[^eE]*[1-9]/.test(text)) {
        reading.reportLoss('lossy-number', `${shorten(text)} is too small for an xs:${primitive}, and is read as 0`);
      }
      const rounding = roundingOf(text);
      if (rounding) reading.reportLoss('lossy-number', rounding);
      return value;
    },
    format(value) {
      if (Number.isFinite(value) && overflows(value))
        throw new ValueError('facet-violation', `${value} is too large for an xs:${primitive}`);
      return formatFloating(value);
    },
    respell: floatingSpellings,
  };
}
