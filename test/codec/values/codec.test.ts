import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Converter, SimpleTypeRef, ValuePlan } from '../../../src/plan/simple.js';
import { Tally } from '../../support/tally.js';
import { problem, read, refusal, restrict, SEEDED, write } from './support.js';

const NUMBER: ValuePlan = { as: 'number' };
const DATE: ValuePlan = { as: 'Date' };
const COLOURS = restrict('token', { enumeration: ['red', 'green'] });
const INTS: SimpleTypeRef = { list: 'xs:int' };
const SIZE: SimpleTypeRef = { union: [restrict('int', { maxInclusive: '9' }), COLOURS] };

describe('reading and writing', () => {
  it.each<[SimpleTypeRef, ValuePlan, string, unknown, string]>([
    ['xs:string', {}, ' a\n', ' a\n', ' a\n'],
    ['xs:normalizedString', {}, 'a\tb', 'a b', 'a b'],
    ['xs:boolean', {}, ' 0 ', false, 'false'],
    ['xs:int', {}, '-0', 0, '0'],
    ['xs:int', { as: 'string' }, ' +07', '+07', '+07'],
    ['xs:long', {}, '+9007199254740993', 9007199254740993n, '9007199254740993'],
    ['xs:decimal', {}, ' 1.50 ', '1.50', '1.50'],
    ['xs:decimal', NUMBER, '0.000000100000000000', 1e-7, '0.0000001'],
    ['xs:float', {}, '0.1', 0.1, '0.1'],
    ['xs:double', {}, '-0.0', -0, '-0'],
    ['xs:double', {}, '-INF', -Infinity, '-INF'],
    [
      'xs:dateTime',
      DATE,
      '2026-01-01T01:00:00.5+01:00',
      new Date('2026-01-01T00:00:00.500Z'),
      '2026-01-01T00:00:00.500Z',
    ],
    ['xs:dateTime', DATE, '0050-01-01T24:00:00Z', new Date('0050-01-02T00:00:00Z'), '0050-01-02T00:00:00Z'],
    ['xs:date', DATE, '-0001-03-01', new Date('0000-03-01T00:00:00Z'), '-0001-03-01'],
    ['xs:hexBinary', {}, '0aff', Uint8Array.of(10, 255), '0AFF'],
    ['xs:base64Binary', {}, 'Y\nWI=', Uint8Array.of(97, 98), 'YWI='],
    ['xs:QName', {}, 'also:x', { namespace: 'urn:a', localName: 'x' }, 'a:x'],
    [INTS, {}, ' 1\n02 ', [1, 2], '1 2'],
    [INTS, {}, '', [], ''],
    [INTS, { lexical: true }, ' 1\n02 ', '1 02', '1 02'],
    [SIZE, {}, '07', 7, '7'],
    [SIZE, {}, ' red', 'red', 'red'],
    [{ union: ['xs:long', COLOURS] }, NUMBER, '7', 7, '7'],
    [{ list: { union: ['xs:int', 'xs:QName'] } }, {}, '1 b:x', [1, { namespace: 'urn:b', localName: 'x' }], '1 b:x'],
    ['xs:int', { oneOf: [1, 2] }, '02', 2, '2'],
  ])('holds %j with %j, from %j', (ref, plan, text, value, written) => {
    expect(read(ref, text, plan)).toEqual({ value, departures: [], losses: [] });
    expect(write(ref, value, plan)).toBe(written);
  });

  it.each<[string, ValuePlan, fc.Arbitrary<unknown>]>([
    ['xs:integer', {}, fc.bigInt()],
    ['xs:long', NUMBER, fc.maxSafeInteger()],
    ['xs:double', {}, fc.double()],
    ['xs:float', {}, fc.float()],
    ['xs:decimal', NUMBER, fc.double({ noNaN: true, noDefaultInfinity: true }).filter((value) => value !== 0)],
    ['xs:dateTime', DATE, fc.date({ noInvalidDate: true })],
    ['xs:base64Binary', {}, fc.uint8Array()],
    ['xs:hexBinary', {}, fc.uint8Array()],
  ])('reads back any %s that it wrote with %j', (ref, plan, values) => {
    const texts = new Set<string>();
    const roundTrips = (value: unknown): void => {
      texts.add(write(ref, value, plan));
      expect(read(ref, write(ref, value, plan), plan)).toEqual({ value, departures: [], losses: [] });
    };
    fc.assert(fc.property(values, roundTrips), SEEDED);
    expect(texts.size).toBeGreaterThan(250);
  });

  it('handles megabytes of base64', () => {
    const bytes = Buffer.alloc(3_000_001, 'some bytes \xFF', 'latin1');
    const text = write('xs:base64Binary', bytes);
    expect(text === bytes.toString('base64')).toBe(true);
    expect(bytes.equals(read('xs:base64Binary', text).value as Uint8Array)).toBe(true);
  });
});

describe('reading', () => {
  it.each<[SimpleTypeRef, ValuePlan, string, string, string]>([
    ['xs:int', {}, '1.0', 'write a whole number', 'malformed-value'],
    ['xs:date', {}, 'soon', 'write it like', 'malformed-value'],
    ['xs:long', NUMBER, '9007199254740993', 'past 2^53', 'inexact-value'],
    ['xs:decimal', NUMBER, '0.12345678901234567891', 'would change', 'inexact-value'],
    ['xs:date', DATE, '999999-01-01', 'outside the calendar', 'inexact-value'],
    [INTS, { lexical: true }, '1 x', 'not an xs:int', 'malformed-value'],
    [{ union: ['xs:int', 'xs:date'] }, {}, 'x', 'fits no member', 'malformed-value'],
    [COLOURS, {}, 'blue', '"blue" is not one of "red", "green"', 'unknown-enum-value'],
    [SIZE, {}, 'blue', 'fits no member', 'unknown-enum-value'],
    ['xs:int', { oneOf: [1, 2] }, '3', '3 is not one of 1, 2', 'unknown-enum-value'],
  ])('refuses what %j with %j cannot hold: %j', (ref, plan, text, message, code) => {
    expect(refusal(() => read(ref, text, plan))).toMatchObject({ code, message: expect.stringContaining(message) });
  });

  it.each<[SimpleTypeRef, ValuePlan, string, unknown]>([
    ['xs:byte', {}, '128', 128],
    ['xs:NCName', {}, 'a b', 'a b'],
    ['xs:NMTOKENS', {}, '', []],
    [restrict('int', { enumeration: ['1'] }), {}, '2', 2],
    [COLOURS, { as: 'string' }, 'blue', 'blue'],
    [COLOURS, { oneOf: ['red', 'blue'] }, 'blue', 'blue'],
    [SIZE, {}, '10', 10],
  ])('keeps a value that departs from %j with %j: %j', (ref, plan, text, value) => {
    expect(read(ref, text, plan)).toEqual({ value, departures: [problem(ref, text)], losses: [] });
  });

  it.each<[string, ValuePlan, string, unknown]>([
    ['xs:dateTime', DATE, '2026-06-01T12:00:00', new Date('2026-06-01T12:00:00Z')],
    ['xs:dateTime', DATE, '2026-06-01T12:00:00.1239Z', new Date('2026-06-01T12:00:00.123Z')],
    ['xs:date', DATE, '2026-06-01+02:00', new Date('2026-06-01T00:00:00Z')],
    ['xs:float', {}, '-1e39', -Infinity],
    ['xs:double', {}, '1e-999', 0],
  ])('says what %s with %j loses of %j', (ref, plan, text, value) => {
    expect(read(ref, text, plan)).toEqual({ value, departures: [], losses: [expect.stringContaining(text)] });
  });

  it('departs from an integer range exactly where validation does', () => {
    const bound = fc.integer({ min: -120, max: 120 });
    const tally = new Tally();
    const agrees = (least: number, most: number, value: number): void => {
      const ref = restrict('byte', { minExclusive: `${least}`, maxExclusive: `${most}`, totalDigits: 2 });
      expect(read(ref, `${value}`).departures[0]).toBe(problem(ref, `${value}`));
      tally.add(problem(ref, `${value}`) ? 'outside' : 'inside');
    };
    fc.assert(fc.property(bound, bound, bound, agrees), SEEDED);
    tally.expectAtLeast({ inside: 50, outside: 200 });
  });
});

describe('writing', () => {
  it.each<[SimpleTypeRef, ValuePlan, unknown, string]>([
    ['xs:int', {}, 1.5, '1.5 is not a whole number, which xs:int needs'],
    ['xs:string', {}, 1, 'expected a string for xs:string, not the number 1'],
    ['xs:byte', {}, 128, 'at most 127'],
    ['xs:long', NUMBER, 2 ** 53, 'past 2^53'],
    ['xs:token', {}, ' a', 'would be read back as "a"'],
    ['xs:decimal', NUMBER, NaN, 'not a finite number'],
    ['xs:float', {}, 1e39, 'too large'],
    ['xs:date', DATE, new Date(1), 'not midnight UTC'],
    ['xs:dateTime', DATE, new Date(NaN), 'the Date is invalid'],
    ['xs:QName', {}, { namespace: '', localName: 'a:b' }, 'not a local name'],
    ['xs:int', { oneOf: [1] }, 2, 'not one of 1'],
    [restrict('int', { pattern: ['1.'] }), {}, 25, 'does not match the pattern 1.'],
    [INTS, {}, '1', 'expected an array'],
    [INTS, {}, new Array(1), 'not undefined'],
    [{ list: 'xs:string' }, {}, ['a b'], 'split at whitespace'],
    [{ union: ['xs:int', 'xs:string'] }, {}, '5', 'would be read back from this union as the number 5'],
    [SIZE, {}, true, 'no member of this union takes the boolean true'],
  ])('refuses for %j with %j the value %o', (ref, plan, value, message) => {
    expect(refusal(() => write(ref, value, plan)).message).toContain(message);
  });

  it.each<[SimpleTypeRef, ValuePlan, unknown, string]>([
    [restrict('int', { pattern: ['\\d{5}'] }), {}, 42, '00042'],
    [restrict('long', { pattern: ['[+\\-]\\d+'] }), {}, 7n, '+7'],
    [restrict('decimal', { pattern: ['\\d+\\.\\d{2}'] }), NUMBER, 1.5, '1.50'],
    [restrict('decimal', { pattern: ['\\.\\d'] }), NUMBER, 0.5, '.5'],
    [restrict('double', { pattern: ['\\d{2}\\.\\dE-\\d{2}'] }), {}, 0.012, '12.0E-03'],
    [restrict('boolean', { pattern: ['[01]'] }), {}, true, '1'],
    [restrict('hexBinary', { pattern: ['[a-f]+'] }), {}, Uint8Array.of(255), 'ff'],
    [restrict('dateTime', { pattern: ['.*\\.\\d{3}Z'] }), DATE, new Date(0), '1970-01-01T00:00:00.000Z'],
    [{ restricts: INTS, pattern: ['\\d \\d{3}'] }, {}, [1, 2], '1 002'],
    [{ restricts: { list: 'xs:boolean' }, pattern: ['[01]( [01])*'] }, {}, [true, false, true], '1 0 1'],
    [{ union: ['xs:boolean', 'xs:int'] }, {}, 1, '+1'],
    [{ union: ['xs:decimal', 'xs:double'] }, {}, 1.5, '1.5E0'],
  ])('finds the spelling that %j allows', (ref, plan, value, text) => {
    expect(write(ref, value, plan)).toBe(text);
    expect(read(ref, text, plan).value).toEqual(value);
  });
});

describe('a converter', () => {
  const using = (converter: Partial<Converter>): ValuePlan => ({
    converter: () => ({ parse: (text) => ({ text }), format: String, ...converter }),
  });

  it('gets the whole normalized text', () => {
    expect(read(INTS, ' 1  2 ', using({})).value).toEqual({ text: '1 2' });
  });

  it('has its result validated', () => {
    expect(write('xs:int', 5n, using({}))).toBe('5');
    expect(refusal(() => write('xs:int', 'x', using({}))).message).toBe('"x" is not an xs:int');
    expect(refusal(() => write('xs:int', 5, using({ format: (value) => value as string }))).message).toContain(
      'not a string',
    );
  });

  it('has what it throws kept as the cause', () => {
    const cause = new RangeError('no');
    const fail = (): never => {
      throw cause;
    };
    expect(refusal(() => read('xs:int', '1', using({ parse: fail }))).cause).toBe(cause);
    expect(refusal(() => write('xs:int', 1, using({ format: fail }))).cause).toBe(cause);
  });
});
