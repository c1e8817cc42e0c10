import { describe, expect, it } from 'vitest';
import { builtInDatatype } from '../../../src/codec/all-types.js';
import { allValueFeatures } from '../../../src/codec/all-values.js';
import { derivesFrom } from '../../../src/codec/values/datatype.js';
import { Datatypes } from '../../../src/codec/values/datatypes.js';
import { describeValue } from '../../../src/codec/values/describe.js';
import { facetProblem } from '../../../src/codec/values/facet-problem.js';

import { representationsOf, usualRepresentations } from '../../../src/codec/values/representations.js';
import type { Facets, SimpleTypeRef } from '../../../src/plan/simple.js';
import { problem, restrict, scope, typeOf } from './support.js';

function expectTexts(ref: SimpleTypeRef, valid: readonly string[], invalid: readonly string[]): void {
  expect(valid.filter((text) => problem(ref, text) !== undefined)).toEqual([]);
  expect(invalid.filter((text) => problem(ref, text) === undefined)).toEqual([]);
}

describe('built-in types', () => {
  it.each<[string, string[], string[]]>([
    ['boolean', ['true', '0', ' 1\n'], ['TRUE', '', '2']],
    ['decimal', ['1.', '.5', '+01.50', '-0'], ['.', '1e3', '1,5', '', '\u00A01']],
    ['integer', ['-0', '+007', '9'.repeat(40)], ['1.0', '0x10', '-']],
    ['byte', ['-128', '127'], ['-129', '128']],
    ['long', ['9223372036854775807'], ['9223372036854775808']],
    ['unsignedLong', ['0', '18446744073709551615'], ['-1', '18446744073709551616']],
    ['negativeInteger', ['-1'], ['0', '-0']],
    ['double', ['1E-3', '-.5e+7', 'INF', '-INF', 'NaN', '1e999'], ['+INF', 'Infinity', '1e', 'nan']],
    [
      'dateTime',
      ['2024-02-29T24:00:00', '-0001-01-01T00:00:00.5+14:00', '12026-01-01T00:00:00Z'],
      ['2026-02-29T00:00:00', '0000-01-01T00:00:00', '2026-01-01T24:00:01', '2026-01-01T00:00:00+14:01'],
    ],
    ['date', ['2000-02-29', '2026-04-30-02:30'], ['1900-02-29', '2026-04-31', '02026-01-01', '+2026-01-01']],
    ['time', ['23:59:59.999999'], ['23:59:60', '12:00', '12:00:00.']],
    ['gYearMonth', ['2026-02Z'], ['2026-13']],
    ['gYear', ['2026', '2026-05:00'], ['26']],
    ['gMonthDay', ['--02-29'], ['--02-30', '--11-31']],
    ['gDay', ['---31'], ['---32']],
    ['gMonth', ['--12'], ['--12--']],
    ['duration', ['P0Y', '-P1DT0.5S', 'PT36H'], ['P', 'PT', 'P1DT', 'P1S', 'P1.5D', 'P-1D']],
    ['hexBinary', ['', '0aFF'], ['F', '0g']],
    ['base64Binary', ['', 'YQ==', 'YW\n Jj YQ= ='], ['YQ', 'YR==', 'YQ=a', 'YQ==YQ==', 'a-_b']],
    ['anyURI', ['', '../a b#é', 'urn:x:%41'], ['100%', 'a#b#c', ':a']],
    ['QName', ['x', 'a:x', 'xml:lang'], ['c:x', 'a:', '1']],
    ['language', ['en', 'de-CH-1996'], ['', 'en_GB', 'en-', '1a', 'toolongtag']],
    ['Name', [':a', 'é1'], ['1a', '']],
    ['ID', ['_a.b'], ['a:b', 'a b']],
    ['NMTOKENS', [' 1  a:b '], ['', 'a ,']],
  ])('tells the texts of xs:%s from others', (name, valid, invalid) => expectTexts(`xs:${name}`, valid, invalid));

  it.each([
    ['decimal', '1,5', '"1,5" is not an xs:decimal: use a point, not a comma'],
    ['date', '31/12/2026', '"31/12/2026" is not an xs:date: write it like 2026-12-31'],
    [
      'dateTime',
      '2026-12-01',
      '"2026-12-01" is not an xs:dateTime: write it like 2026-12-31T23:59:00Z, or make its schema type xs:date',
    ],
    ['date', '2026-02-30', '"2026-02-30" is not an xs:date: that month has no such day'],
    ['int', '', '"" is not an xs:int: it is empty'],
    ['byte', '300', '300 is out of range: xs:byte must be at most 127'],
    ['QName', 'c:x', '"c:x" is not an xs:QName: the prefix "c" is not declared'],
  ])('names the cause when xs:%s refuses %j', (name, text, message) => {
    expect(problem(`xs:${name}`, text)).toBe(message);
  });

  it('shares them between plans, and knows no others', () => {
    expect(typeOf('xs:int')).toBe(builtInDatatype('int'));
    expect(['anyType', 'constructor'].map(builtInDatatype)).toEqual([undefined, undefined]);
  });
});

describe('facets', () => {
  it.each<[string, Facets, string[], string[]]>([
    ['string', { length: 2 }, ['a😀'], ['😀', 'abc']],
    ['string', { whiteSpace: 'collapse', maxLength: 3 }, [' a \n b '], ['abcd']],
    ['base64Binary', { minLength: 2 }, ['YWI='], ['YQ==']],
    ['QName', { length: 1 }, ['a:long'], []],
    ['QName', { enumeration: ['{urn:a}x'] }, ['a:x', 'also:x'], ['b:x', 'x']],
    ['NMTOKENS', { maxLength: 2 }, ['a b'], ['a b c']],
    ['decimal', { totalDigits: 3, fractionDigits: 2 }, ['001.2300', '100'], ['1000', '0.001', '12.34']],
    ['decimal', { maxExclusive: '0.1' }, ['0.09999999999999999999999'], ['0.10', '0.10000000000000000000001']],
    ['decimal', { enumeration: ['1.0'] }, ['+01'], ['1.01']],
    ['float', { maxInclusive: '0.1' }, ['0.100000001', '-INF'], ['0.1000001', 'NaN']],
    ['double', { enumeration: ['NaN', '0'] }, ['NaN', '-0'], ['1']],
    [
      'dateTime',
      { minInclusive: '2026-01-01T12:00:00Z' },
      ['2026-01-01T07:00:00-05:00', '2026-01-02T02:00:01'],
      ['2026-01-01T12:59:59.9+01:00', '2026-01-02T02:00:00'],
    ],
    ['duration', { maxInclusive: 'P1M' }, ['P27D', 'P0Y1M', '-P1Y'], ['P30D', 'P32D']],
    ['token', { pattern: ['a+', 'b'] }, [' aa ', 'b'], ['ab', '']],
  ])('restricts xs:%s by %j', (name, facets, valid, invalid) => expectTexts(restrict(name, facets), valid, invalid));

  it('applies those of every step', () => {
    const ref = {
      restricts: restrict('int', { pattern: ['.5'], minExclusive: '0' }),
      pattern: ['2.'],
      minInclusive: '9',
    };
    expectTexts(ref, ['25'], ['15', '24']);
    expect(typeOf(ref).facets).toMatchObject({ minInclusive: '9', maxInclusive: '2147483647' });
    expect(typeOf(ref).facets.minExclusive).toBeUndefined();
  });

  it('applies them to a whole list or union', () => {
    expectTexts({ restricts: { list: 'xs:int' }, enumeration: ['1 2'] }, [' 01  2'], ['2 1', '1 x']);
    expectTexts({ restricts: { union: ['xs:int', 'xs:date'] }, pattern: ['2.*'] }, [' 2', '2026-01-01'], ['3', '2x']);
  });

  it.each<[string, Facets, string]>([
    ['string', { pattern: ['(a'] }, 'the pattern (a does not compile: a ( is never closed'],
    ['int', { minInclusive: 'ten' }, 'minInclusive cannot be applied: "ten" is not an xs:int'],
    ['string', { maxInclusive: '0' }, 'maxInclusive cannot be applied: xs:string has no order'],
  ])('reports, and otherwise ignores, xs:%s with %j', (name, facets, message) => {
    expect(facetProblem({ restricts: `xs:${name}`, ...facets }, typeOf(`xs:${name}`))).toBe(message);
    expect(problem(restrict(name, facets), '1')).toBeUndefined();
  });
});

describe('keys', () => {
  const key = (name: string, text: string): string => typeOf(`xs:${name}`).key(text, scope);

  it.each([
    ['int', '+01', 'decimal', '1.0', true],
    ['token', ' a ', 'string', 'a', true],
    ['boolean', '1', 'boolean', 'true', true],
    ['dateTime', '2025-12-31T24:00:00Z', 'dateTime', '2026-01-01T01:00:00.0+01:00', true],
    ['dateTime', '-0001-12-31T24:00:00', 'dateTime', '0001-01-01T00:00:00', true],
    ['time', '24:00:00', 'time', '00:00:00', true],
    ['duration', 'P1Y1D', 'duration', 'P12MT24H0.0S', true],
    ['hexBinary', 'ff', 'hexBinary', 'FF', true],
    ['date', '2026-01-01', 'date', '2026-01-01Z', false],
    ['float', '1', 'double', '1', false],
    ['string', 'a', 'anyURI', 'a', false],
    ['int', 'x', 'int', 'y', false],
  ])('compares xs:%s %j with xs:%s %j', (leftType, left, rightType, right, equal) => {
    expect(key(leftType, left) === key(rightType, right)).toBe(equal);
  });
});

describe('derivation', () => {
  it.each<[string, SimpleTypeRef, boolean]>([
    ['xs:byte', 'xs:decimal', true],
    ['xs:int', 'xs:int', true],
    ['xs:IDREFS', 'xs:anySimpleType', true],
    ['xs:byte', { union: ['xs:date', 'xs:int'] }, true],
    ['xs:decimal', 'xs:int', false],
  ])('knows whether %s derives from %j', (type, ancestor, expected) => {
    expect(derivesFrom(typeOf(type), typeOf(ancestor))).toBe(expected);
  });

  it('labels a named type by its local name', () => {
    const types = new Datatypes(() => ({ name: 'shop:Sku', restricts: 'xs:token' }), allValueFeatures);
    expect(types.get('Sku')).toMatchObject({ label: 'Sku', builtIn: 'token', primitive: 'string' });
    expect(types.get('Sku')).toBe(types.get('Sku'));
  });

  it('refuses a missing or circular type', () => {
    expect(() => typeOf('Gone')).toThrow('no simple type Gone');
    expect(() => new Datatypes(() => ({ list: 'Loop' }), allValueFeatures).get('Loop')).toThrow('in terms of itself');
  });
});

it('lists the usual representation first', () => {
  expect(representationsOf(typeOf({ list: 'xs:long' }))).toEqual(['bigint', 'number', 'string']);
  expect(usualRepresentations(typeOf({ union: ['xs:int', 'xs:float', 'xs:date'] }))).toEqual(['number', 'string']);
});

it.each<[unknown, string]>([
  ['a\n', '"a\\n"'],
  ['x'.repeat(99), `"${'x'.repeat(60)}…"`],
  [1.5, 'the number 1.5'],
  [null, 'null'],
  [[], 'an array'],
  [new Map(), 'an instance of Map'],
  [Object.create(null), 'an object'],
])('describes %o', (value, description) => expect(describeValue(value)).toBe(description));
