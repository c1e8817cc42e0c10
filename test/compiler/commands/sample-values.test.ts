import { expect, it } from 'vitest';
import { sampleText } from '../../../src/compiler/commands/sample/values/text.js';
import type { SimpleTypeRef } from '../../../src/plan/simple.js';
import { problem, restrict, typeOf } from '../../codec/values/support.js';

const SEEDS: readonly number[] = Array.from({ length: 25 }, (_, seed) => seed);

const BUILT_INS = `anySimpleType string token language Name ID NMTOKENS anyURI QName boolean decimal negativeInteger
  unsignedByte long float double duration dateTime date time gYearMonth gYear gMonthDay gDay gMonth hexBinary
  base64Binary`.split(/\s+/);

it.each<SimpleTypeRef>([
  ...BUILT_INS.map((name) => `xs:${name}`),
  restrict('string', { pattern: ['[A-Z]{2}\\d{2}[A-Z0-9]+'], length: 34 }),
  restrict('string', { pattern: ['\\p{IsHiragana}+'] }),
  restrict('token', { minLength: 300 }),
  restrict('language', { minLength: 4 }),
  restrict('hexBinary', { length: 16, pattern: ['[0-9a-f]*'] }),
  restrict('int', { pattern: ['\\d{4}'], minInclusive: '9000' }),
  restrict('decimal', { minExclusive: '0.001', maxExclusive: '0.002', totalDigits: 4 }),
  restrict('double', { minExclusive: '1e300' }),
  restrict('date', { minExclusive: '1850-01-01', maxExclusive: '1850-01-04' }),
  restrict('dateTime', { pattern: ['19\\d\\d-\\d8-\\d5T\\d1:\\d1:0\\d'] }),
  restrict('duration', { minExclusive: 'PT1S', maxExclusive: 'PT2S' }),
  { restricts: { list: 'xs:gMonth' }, pattern: ['--\\d1 --\\d2 --\\d9'] },
  { restricts: { list: { union: ['xs:date', 'xs:string'] } }, length: 7 },
  { restricts: { union: ['xs:int', 'xs:date'] }, pattern: ['.{10}'] },
])('gives valid and varied samples of %j', (ref) => {
  const texts = [undefined, ...SEEDS].map((seed) => sampleText(typeOf(ref), seed));
  expect(texts.flatMap((text) => problem(ref, text) ?? [])).toEqual([]);
  expect(new Set(texts).size).toBeGreaterThan(1);
});

it.each<[SimpleTypeRef, string]>([
  ['xs:string', 'text'],
  ['xs:int', '1'],
  ['xs:date', '2026-12-31'],
  [restrict('int', { minExclusive: '17' }), '18'],
  [restrict('string', { pattern: ['\\d{3}-[A-Z]{2}'] }), '111-AA'],
  [restrict('string', { enumeration: ['toolong', 'ok'], maxLength: 2 }), 'ok'],
  [restrict('QName', { enumeration: ['{urn:a}x'] }), '{urn:a}x'],
])('gives a plain sample of %j without a seed', (ref, text) => {
  expect(sampleText(typeOf(ref))).toBe(text);
});

it('gives the same sample for the same seed', () => {
  expect(sampleText(typeOf('xs:string'), 7)).toBe(sampleText(typeOf('xs:string'), 7));
});

it('gives up on facets that contradict each other', () => {
  const ref = { union: [restrict('int', { minInclusive: '2', maxInclusive: '1' })] };
  expect(problem(ref, sampleText(typeOf(ref)))).toContain('out of range');
});
