import { parseDecimal, plainNumber, shiftPoint } from '../lexical/decimal.js';

/** The widest that padding makes a run of digits. It bounds the search for a spelling. */
const WIDEST = 40;
const WIDEST_MANTISSA = 20;
const WIDEST_EXPONENT = 3;

function* integerSpellings(text: string): Generator<string> {
  const digits = text.replace('-', '');
  for (let width = digits.length; width <= Math.max(WIDEST, digits.length); width++) {
    for (const sign of signsOf(text)) yield sign + digits.padStart(width, '0');
  }
}

function* decimalSpellings(text: string): Generator<string> {
  for (const digits of paddings(text, WIDEST)) for (const sign of signsOf(text)) yield sign + digits;
}

function* floatingSpellings(text: string): Generator<string> {
  const value = Number(text);
  if (!Number.isFinite(value)) return;
  const plain = plainNumber(Math.abs(value));
  const signs = text.startsWith('-') ? ['-'] : ['', '+'];
  for (const digits of paddings(plain, WIDEST_MANTISSA)) for (const sign of signs) yield sign + digits;
  const usual = Number(value.toExponential().split('e')[1]);
  for (const exponent of exponentsNear(usual)) {
    const suffixes = exponentSpellings(exponent);
    const { whole, fraction } = parseDecimal(shiftPoint(plain, -exponent));
    for (const lead of whole === '' ? ['0', ''] : [whole]) {
      for (const digits of fractionPaddings(lead, fraction, WIDEST_MANTISSA)) {
        for (const suffix of suffixes) for (const sign of signs) yield sign + digits + suffix;
      }
    }
  }
}

function signsOf(text: string): string[] {
  if (text === '0') return ['', '+', '-'];
  return text.startsWith('-') ? ['-'] : ['', '+'];
}

/** The digits of a decimal, without its sign, with more and more zeros around them. */
function* paddings(text: string, widest: number): Generator<string> {
  const { whole, fraction } = parseDecimal(text);
  const shortest = whole || '0';
  yield* fractionPaddings(shortest, fraction, widest);
  if (whole === '') yield* fractionPaddings('', fraction, widest);
  for (let width = shortest.length + 1; width <= widest; width++) {
    yield* fractionPaddings(whole.padStart(width, '0'), fraction, widest - width);
  }
}

function* fractionPaddings(whole: string, fraction: string, widest: number): Generator<string> {
  if (fraction === '' && whole !== '') yield whole;
  for (let width = Math.max(fraction.length, 1); width <= Math.max(widest, fraction.length); width++) {
    yield `${whole}.${fraction.padEnd(width, '0')}`;
  }
  if (fraction === '' && whole !== '') yield `${whole}.`;
}

function* exponentsNear(usual: number): Generator<number> {
  yield usual;
  for (let distance = 1; distance <= WIDEST_MANTISSA; distance++) {
    yield usual + distance;
    yield usual - distance;
  }
}

function exponentSpellings(exponent: number): string[] {
  const spellings = new Set<string>();
  for (let width = 1; width <= WIDEST_EXPONENT; width++) {
    const digits = String(Math.abs(exponent)).padStart(width, '0');
    for (const sign of signsOf(String(exponent))) spellings.add(`E${sign}${digits}`).add(`e${sign}${digits}`);
  }
  return [...spellings];
}

export const numberSpellings = { integer: integerSpellings, decimal: decimalSpellings, floating: floatingSpellings };
