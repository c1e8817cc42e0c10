import { describeValue } from '../describe.js';
import { DECIMAL } from './decimal.js';
import { FLOATING } from './floating.js';

export function notA(text: string, builtIn: string, hint: string | undefined): string {
  return `${describeValue(text)} is not an xs:${builtIn}${hint === undefined ? '' : `: ${hint}`}`;
}

export function numberHint(text: string, builtIn: string): string | undefined {
  const isFloating = builtIn === 'float' || builtIn === 'double';
  const isWhole = !isFloating && builtIn !== 'decimal';
  if (/^[+-]?(?:inf|infinity|nan)$/i.test(text)) return isFloating ? 'write INF, -INF or NaN' : 'it must be finite';
  if (DECIMAL.test(text)) return 'write a whole number, with no point';
  if (FLOATING.test(text)) return 'write it without an exponent';
  if (!isWhole && /^[+-]?\d*,\d+$/.test(text)) return 'use a point, not a comma';
  if (/^[+-]?\d[\d,.' _]*$/.test(text)) return isWhole ? 'write only digits' : 'do not group the digits';
  return undefined;
}
