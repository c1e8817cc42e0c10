import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { BindingIssue } from '../../src/index.js';
import { element, generated, group, read, root } from './support.js';

const ANY = 'minOccurs="0" maxOccurs="unbounded"';
const optional = (name: string) => element(name, 'xs:int', 'minOccurs="0"');
const upTo = (name: string, max: number | string) => element(name, 'xs:int', `maxOccurs="${max}"`);

/** Writes the items of a repeating group, and reads them again. */
async function repeating(kind: 'sequence' | 'choice', children: string[]) {
  const model = `<xs:group name="items">${group(kind, children)}</xs:group>`;
  const { binding, R } = await generated(model + root('r', group('sequence', [`<xs:group ref="items" ${ANY}/>`])));
  return (items: object[]) => {
    const codes: string[] = [];
    const xml = binding.marshal(new R({ items }), { onWarning: ({ code }: BindingIssue) => codes.push(code) });
    return { codes, arrived: binding.unmarshal(xml, { mode: 'strict' }).items };
  };
}

describe('the items of a repeating group', () => {
  it('get a warning where they would arrive as one', async () => {
    const send = await repeating('sequence', [optional('payee'), optional('iban')]);
    expect(send([{ payee: 1 }, { iban: 2 }])).toEqual({ codes: ['merged-items'], arrived: [{ payee: 1, iban: 2 }] });
    expect(send([{ iban: 2 }, { payee: 1 }])).toEqual({ codes: [], arrived: [{ iban: 2 }, { payee: 1 }] });
    expect(send([{ payee: 1 }, {}, { iban: 2 }]).codes).toEqual(['merged-items', 'merged-items']);
  });

  const one = fc.constant(1);
  const some = (maxLength: number) => fc.array(one, { minLength: 1, maxLength });
  /** Objects with each subset of the fields that has the required ones. */
  const filled = (fields: Record<string, fc.Arbitrary<unknown>>, ...required: string[]) =>
    fc
      .subarray(Object.entries(fields), { minLength: 1 })
      .map((entries) => Object.fromEntries(entries))
      .filter((chosen) => required.every((name) => name in chosen))
      .chain((chosen) => fc.record(chosen));

  it.each([
    ['a?, b?, c?', 'sequence', ['a', 'b', 'c'].map(optional), filled({ a: one, b: one, c: one })],
    ['a{1,2}, b?', 'sequence', [upTo('a', 2), optional('b')], filled({ a: some(2), b: one }, 'a')],
    ['a?, b+', 'sequence', [optional('a'), upTo('b', 'unbounded')], filled({ a: one, b: some(3) }, 'b')],
    [
      '(a?, b?) | c',
      'choice',
      [group('sequence', [optional('a'), optional('b')]), element('c')],
      fc.oneof(filled({ a: one, b: one }), filled({ c: one })),
    ],
  ] as const)('of (%s)* get it just where they arrive otherwise', async (_, kind, children, item) => {
    const send = await repeating(kind, [...children]);
    const lists = fc.sample(fc.array(item, { minLength: 2, maxLength: 4 }), { seed: 1, numRuns: 200 });
    let warned = 0;
    for (const items of lists) {
      const { codes, arrived } = send(items);
      const isSame = JSON.stringify(arrived) === JSON.stringify(items);
      expect(codes.length === 0, JSON.stringify(items)).toBe(isSame);
      if (!isSame) warned++;
    }
    expect(warned).toBeGreaterThan(5);
    expect(warned).toBeLessThan(195);
  });
});

describe('an attribute that a wildcard admits', async () => {
  const exports = await generated(root('r', '<xs:anyAttribute processContents="skip"/>'));

  it.each([
    ['k:Fee', ['dropped-content']],
    ['k:Fee[2]', ['dropped-content']],
    ['other:Fee', []],
    ['k://host', []],
    ['k:a:b', []],
  ])('with the value %s gets the warnings %j', (value, codes) => {
    const { warnings } = read(exports, `<r xmlns="urn:t" xmlns:k="urn:k" kind="${value}"/>`, 'strict');
    expect(warnings.map(({ code }) => code)).toEqual(codes);
  });
});
