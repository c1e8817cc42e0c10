import { describe, expect, it } from 'vitest';
import {
  Binding,
  identityConstraints,
  marshal,
  marshalStream,
  streamed,
  unmarshal,
  XmlNode,
} from '../../../src/index.js';
import { issue } from '../../support/issues.js';
import { Book, book, collect, order, RushOrder } from './orders.js';

const joined = async (pieces: AsyncIterable<string>) => (await collect(pieces)).join('');
const withoutDeclarations = (xml: string) => xml.replace(/ xmlns:\w+="[^"]*"/g, '');

describe('marshalStream', () => {
  it('writes what marshal writes, with streams inside streams', async () => {
    const make = (list: <T>(items: T[]) => T[]) =>
      book(
        list([
          order(1, { notes: list(['a&b', '']), parts: list([order(2)]) }),
          Object.assign(new RushOrder(), order(3)),
        ]),
      );
    const options = { indent: true, declaration: true };
    const xml = await joined(marshalStream(make(streamed), options));
    const whole = make((items) => items);
    expect(withoutDeclarations(xml)).toBe(withoutDeclarations(marshal(whole, options)));
    expect(unmarshal(xml, Book)).toStrictEqual(whole);
  });

  it('takes items no faster than its text is taken, and closes them when the loop is left', async () => {
    let taken = 0;
    let isClosed = false;
    async function* endless() {
      try {
        for (;;) yield order(++taken);
      } finally {
        isClosed = true;
      }
    }
    for await (const piece of marshalStream(book(streamed(endless())))) {
      expect(piece.match(/<order /g)).toHaveLength(taken);
      break;
    }
    expect(isClosed).toBe(true);
  });

  it.each([
    [[order(1), order(2, { quantity: 1.5 })], /Order\.quantity.*not a whole number.*\/book\/orders\/order\[2\]/s],
    [[order(1), order(1)], /the id "o1" is used twice/],
    [[order(1, { replaces: order(9) })], /"o9" is referred to, and is not in the document/],
  ])('refuses what marshal refuses, and never ends that document', async (orders, message) => {
    const pieces: string[] = [];
    await expect(collect(marshalStream(book(streamed(orders))), pieces)).rejects.toThrow(message);
    expect(pieces.join('')).not.toContain('</book>');
  });

  it('is the only way to write a stream', () => {
    expect(() => marshal(book(streamed([order(1)])))).toThrow('only marshalStream');
  });

  const listOf = (type: string, constraints?: object[]) => {
    const content = [{ element: 'item', field: 'items', type, min: 2, max: 3 }];
    const elements = [{ element: 'list', type: { content }, constraints }];
    const binding = new Binding({
      format: 1,
      features: [identityConstraints],
      namespaces: {},
      elements,
      types: {},
    } as never);
    return (...items: unknown[]) => joined(marshalStream({ items: streamed(items) }, { binding, element: 'list' }));
  };

  it('counts the items', async () => {
    await expect(listOf('xs:int')(1)).rejects.toThrow('at least 2 of <item>');
    await expect(listOf('xs:int')(1, 2, 3, 4)).rejects.toThrow('at most 3 of <item>');
  });

  it('holds the items together to the rules that span a document', async () => {
    await expect(listOf('xs:ID')('a', 'b', 'a')).rejects.toThrow(issue('duplicate-id'));
  });

  it('declares a namespace that only an item has on that item', async () => {
    const xml = await listOf('xs:QName')(
      { namespace: 'urn:a', localName: 'x' },
      { namespace: 'urn:b', localName: 'y' },
    );
    const resolved = XmlNode.parse(xml).elements.map(({ text, namespaces }) =>
      namespaces.get(text.split(':')[0] ?? ''),
    );
    expect(resolved).toEqual(['urn:a', 'urn:b']);
  });
});
