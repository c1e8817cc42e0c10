import { shorten } from '../describe.js';
import { ValueError } from '../value-codec.js';
import type { ValueForm } from './form.js';

export const isNumber = (value: unknown): value is number => typeof value === 'number';

export const BIGINT: ValueForm<bigint> = {
  expected: 'a bigint',
  accepts: (value) => typeof value === 'bigint',
  parse: (text) => BigInt(text),
  format: (value) => String(value),
  respell: (text, features) => features.feature('numberSpellings').integer(text),
};

export function integerAsNumber(builtIn: string): ValueForm<number> {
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
    respell: (text, features) => features.feature('numberSpellings').integer(text),
  };
}
