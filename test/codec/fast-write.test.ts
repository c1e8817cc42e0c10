import { describe, expect, it } from 'vitest';
import { marshal, marshalBytes, marshalStream, streamed, XmlAttribute, XmlElement } from '../../src/index.js';
import { type Counted, expectSameWriting } from '../support/both-writers.js';
import { Tally } from '../support/tally.js';
import { element, generated, group, root } from './support.js';

const optional = (name: string, type = 'xs:string') => element(name, type, 'minOccurs="0"');
const module = await generated(
  `<xs:complexType name="Item">${group('sequence', [
    ...['a', 'b', 'c', 'd', 'e'].map((name) => optional(name)),
    optional('price', 'xs:double'),
    optional('count', 'xs:int'),
    optional('kind', 'xs:QName'),
    element('nothing', 'xs:int', 'minOccurs="0" nillable="true"'),
    optional('item', 'Item'),
  ])}<xs:attribute name="tag" type="xs:string"/></xs:complexType>
  ${root('list', group('sequence', [element('item', 'Item', 'maxOccurs="unbounded"')]))}`,
);
const { binding, Item, List } = module;
const listOf = (item: unknown) => Object.assign(new List(), { item });

async function compare(items: readonly object[]): Promise<Tally<Counted>> {
  const tally = new Tally<Counted>();
  for (const item of items)
    await expectSameWriting(tally, JSON.stringify(item), (options) => binding.marshal(listOf([item]), options));
  return tally;
}

describe('the fast path of writing', () => {
  it('escapes, encodes and refuses each character as the general writer does, in short texts and long', async () => {
    const codes = [
      ...Array(0x82).keys(),
      0x7ff,
      0x800,
      0xd7ff,
      0xd800,
      0xdfff,
      0xe000,
      0xfffd,
      0xfffe,
      0xffff,
      0x1f600,
    ];
    const texts = codes.flatMap((code) => [1, 18, 60, 5000].map((n) => `${String.fromCodePoint(code)}"é`.repeat(n)));
    const tally = await compare(texts.flatMap((text) => [{ a: text }, { tag: text }]));
    expect(tally.of('refused')).toBe(33 * 4 * 2);
    expect(tally.of('fast elements')).toBe((codes.length - 33) * 4 * 3);
  });

  it('spells numbers as the general writer does', async () => {
    const edges = [0, -0, 1e-7, 1e-5, 0.1 + 0.2, 9_999_999.99, 1e7 + 0.01, 2 ** 31 - 1, 2 ** 31, 1e15, 1e21, NaN];
    const numbers = [...edges, ...Array.from({ length: 1200 }, (_, index) => (index * 7) / 1000)];
    const tally = await compare(numbers.flatMap((one) => [{ price: one }, { price: -one }, { count: one }]));
    tally.expectAtLeast({ refused: 1000, 'fast elements': 4800 });
  });

  it('hands over single elements, and goes on inside and after them', async () => {
    const kind = { namespace: '', localName: 'bare' };
    const tally = await compare([{ a: '', kind, nothing: null, item: { a: 'x', item: { kind }, tag: '' } }]);
    expect([tally.of('elements'), tally.of('fast elements')]).toEqual([9, 7]);
  });

  it('finds the values that no key shows', () => {
    const hidden = Object.defineProperty(new Item(), 'a', { value: 'hidden' });
    const proxied = new Proxy(new Item(), { get: (item, key) => (key === 'a' ? 'proxied' : item[key]) });
    const inherited = Object.create(Object.defineProperty(new Item(), 'a', { value: 'inherited' }));
    const xml = binding.marshal(listOf([new Item(), hidden, proxied, inherited]), { onWarning() {} });
    expect(xml.match(/(?<=a>)\w+/g)).toEqual(['hidden', 'proxied', 'inherited']);
  });

  it('gives each document bytes of its own, even one that a getter writes meanwhile', () => {
    const item = {
      a: 'outer',
      get b() {
        return binding.marshal(listOf([{ a: 'inner' }]));
      },
    };
    const bytes = binding.marshalBytes(listOf([{ a: 'first' }, item]));
    binding.marshalBytes(listOf([{ a: 'later' }]));
    expect(bytes.buffer.byteLength).toBe(bytes.length);
    expect(new TextDecoder().decode(bytes).match(/first|outer|inner|later/g)).toEqual(['first', 'outer', 'inner']);
  });

  it('runs hooks, getters and converters once, where it hands over too', () => {
    const calls: string[] = [];
    const noted = (text: string): string => {
      calls.push(text);
      return text;
    };
    const converter = { parse: String, format: noted };
    @XmlElement('part', { beforeWrite: 'prepare' })
    class Part {
      @XmlAttribute('code', { converter }) code = 'code';
      @XmlElement('name', { converter }) name = 'name';
      @XmlElement('size', { path: 'box' }) size = 'L';

      prepare() {
        noted('hook');
      }
    }
    @XmlElement('whole')
    class Whole {
      @XmlElement('part', { type: () => Part }) part = new Part();
    }
    const whole = new Whole();
    marshal(whole);
    for (const size of ['L', '\0']) {
      calls.length = 0;
      Object.defineProperty(whole.part, 'size', { get: () => noted(size) });
      if (size === 'L') marshalBytes(whole);
      else expect(() => marshal(whole)).toThrow(expect.objectContaining({ code: 'control-character' }));
      expect(calls).toEqual(['hook', size, 'code', 'name']);
    }
  });

  it('writes streamed items', async () => {
    const tally = new Tally<Counted>();
    const items = Array.from({ length: 1000 }, (_, count) => ({ a: 'é<', count, nothing: null, item: { tag: '"' } }));
    const xml = await expectSameWriting(tally, 'stream', async (options) => {
      let text = '';
      for await (const piece of marshalStream(listOf(streamed(items)), { ...options, binding, indent: true }))
        text += piece;
      return text;
    });
    expect(xml).toContain('count>999<');
    expect(tally.of('fast elements')).toBe(5000);
    const options = { binding, indent: true, encoding: 'UTF-8', declaration: false } as const;
    const pieces: Uint8Array[] = [];
    for await (const piece of marshalStream(listOf(streamed(items)), options)) pieces.push(piece);
    expect(pieces.length).toBeGreaterThan(4);
    expect(Buffer.concat(pieces).toString()).toBe(xml);
  });
});
