import type { Datatype } from '../datatype.js';
import { shorten } from '../describe.js';
import type { ValueForm } from '../forms/form.js';
import { isNumber } from '../forms/numbers.js';
import { canonicalDecimal, plainNumber } from '../lexical/decimal.js';
import { numberHint } from '../lexical/explain.js';
import { compareFloating, FLOATING, formatFloating, parseFloating } from '../lexical/floating.js';
import { matching, type Primitive } from '../lexical/primitives.js';
import { ValueError } from '../value-codec.js';

/** Any decimal with this many digits survives the trip through a double. */
const EXACT_DIGITS = 15;

const LONG_AMOUNT = /^[+-]?\d{12,}(\.\d*)?$/;

/** Seventeen digits spell any double, so a text with more was not written from one. */
const PAST_A_DOUBLE = /^[+-]?[0.]*[1-9](\.?\d){17}[\d.]*$/;

/** The texts of a float or a double. */
export function floatingPrimitive(name: string): Primitive {
  const parse = name === 'float' ? (text: string) => Math.fround(parseFloating(text)) : parseFloating;
  return {
    test: matching(FLOATING),
    key: (text) => String(parse(text)),
    hint: numberHint,
    compare: (left, right) => compareFloating(parse(left), parse(right)),
  };
}

/** How a number holds a float, a double or a decimal. */
export function fractionForm({ primitive }: Datatype): ValueForm<number> {
  return primitive === 'float' || primitive === 'double' ? floatingAsNumber(primitive) : DECIMAL_AS_NUMBER;
}

const DECIMAL_AS_NUMBER: ValueForm<number> = {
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
  respell: (text, features) => features.feature('numberSpellings').decimal(text),
};

/** A double may round, but a long run of digits is likely an id or a sum of money. Gives what to say of that. */
export function roundingOf(text: string): string | undefined {
  if (text.length <= EXACT_DIGITS || !(LONG_AMOUNT.test(text) || PAST_A_DOUBLE.test(text))) return undefined;
  const value = Number(text);
  if (!Number.isFinite(value) || plainNumber(value) === canonicalDecimal(text)) return undefined;
  return `${shorten(text)} is rounded to ${value} in a number: use a bigint or a string`;
}

/** A float is held as the double that its text spells, so that 0.1 stays 0.1. */
function floatingAsNumber(primitive: 'float' | 'double'): ValueForm<number> {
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
    respell: (text, features) => features.feature('numberSpellings').floating(text),
  };
}
