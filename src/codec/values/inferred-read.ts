import type { Representation } from '../../plan/simple.js';
import { describeValue } from './describe.js';
import { roundingOf } from './optional/floating-point.js';
import { type ValueCodec, ValueError } from './value-codec.js';

type Read = ValueCodec['read'];

const OFFSET = /[+-](?!00:00)\d\d:\d\d\s*$/;
const LEADING_ZERO = /^\s*0\d/;

/** The code by which a field accepts what this representation drops, if it drops anything. */
export function lossOf(representation: Representation): 'lossy-date' | 'lossy-number' | undefined {
  if (representation === 'Date') return 'lossy-date';
  return representation === 'number' || representation === 'bigint' ? 'lossy-number' : undefined;
}

/** Stating a schema type accepts what that type calls the same value. An offset is more than spelling. */
export function isChosenBy(schemaType: string | undefined): boolean {
  return schemaType !== undefined && !/^(xs:)?dateTime/.test(schemaType);
}

/** Guards what a schema type may drop, for a field whose type nobody chose: its document may well depend on that. */
export function inferredRead(representation: Representation, read: Read): Read {
  const [sign, part, code] =
    representation === 'Date'
      ? ([OFFSET, 'offset', 'lossy-date'] as const)
      : ([LEADING_ZERO, 'leading zeros', 'lossy-number'] as const);
  const accepting = `or give the field \`accept: ['${lossOf(representation)}']\``;
  return (text, reading) => {
    const rounding = representation === 'number' && roundingOf(text.trim());
    if (rounding) throw new ValueError('inexact-value', `${rounding}, ${accepting}`);
    const value = read(text, reading);
    if (sign.test(text)) {
      reading.reportLoss(
        code,
        `${describeValue(text)} loses its ${part} in a ${representation}: use a string, ${accepting}`,
      );
    }
    return value;
  };
}
