import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { marshal, unmarshalStream } from '../../../src/index.js';
import { element, generated, group, root } from '../support.js';
import { Book, book, collect, Order, order, RushOrder } from './orders.js';

const ORDERS = [
  order(1, { notes: ['Zoë’s 5 € & more', ' a\r\nb '], parts: [order(2)] }),
  Object.assign(new RushOrder(), order(3), { by: 'noon' }),
];
const XML = marshal(book(ORDERS));

function* cut(bytes: Uint8Array, size: number) {
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

describe('unmarshalStream', () => {
  it('reads by a generated binding, with no class for the root', async () => {
    const { binding } = await generated(root('list', group('sequence', [element('n', 'xs:int', 'maxOccurs="9"')])));
    const xml = binding.marshal({ n: [1, 2] }, { element: 'list' });
    expect(await collect(unmarshalStream([xml], undefined, 'n', { binding }))).toEqual([1, 2]);
  });

  it('gives the outermost items as instances, and then the rest', async () => {
    const stream = unmarshalStream(Readable.from([Buffer.from(XML)]), Book, Order);
    expect(() => stream.rest).toThrow('only after the loop');
    expect(await collect(stream)).toStrictEqual(ORDERS);
    expect(stream.rest).toStrictEqual(book([]));
    await expect(collect(stream)).rejects.toThrow('iterated already');
  });

  it('gives the values of an element that is named', async () => {
    expect(await collect(unmarshalStream([XML], Book, '{urn:shop}note'))).toEqual(ORDERS[0]?.notes);
  });

  it('refuses a selector that can match nothing', async () => {
    await expect(collect(unmarshalStream([XML], Book, 'total'))).rejects.toThrow(
      'no repeated element in <book> is named total',
    );
  });

  const declared = (encoding: string) => `\r\n<?xml version="1.0" encoding="${encoding}"?>${XML}`;
  const emoji = XML.replace('more', '😀\ufeff');
  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${emoji}`), '😀\ufeff'],
    ['UTF-16', Buffer.from(`\ufeff${emoji}`, 'utf16le'), '😀\ufeff'],
    ['windows-1252', Buffer.from(declared('windows-1252').replace('’', '\x92').replace('€', '\x80'), 'latin1'), 'more'],
  ])('reads %s however it is cut', async (_, bytes, end) => {
    for (const size of [1, 2, 3, 7, 4096]) {
      const [first] = await collect(unmarshalStream(cut(bytes, size), Book, Order));
      expect(first?.notes).toEqual([`Zoë’s 5 € & ${end}`, ' a\r\nb ']);
    }
  });

  it.each([
    ['a bad value', Buffer.from(XML.replace('>3<', '>x<')), '/book/orders/order[2]/quantity'],
    ['a bad byte', Buffer.from(XML.replace(/[^\0-\x7f]/g, '').replace('noon', '\xff'), 'latin1'), 'not valid UTF-8'],
    ['an early end', Buffer.from(XML.slice(0, XML.indexOf('noon'))), 'unclosed tag'],
  ])('gives the items before %s, and then throws', async (_, bytes, message) => {
    const found: Order[] = [];
    await expect(collect(unmarshalStream([bytes], Book, Order), found)).rejects.toThrow(message);
    expect(found.map(({ id }) => id)).toEqual(['o1']);
  });

  it('reads no further than is asked for, and closes its source when the loop is left', async () => {
    let taken = 0;
    let isClosed = false;
    async function* endless() {
      try {
        yield '<book xmlns="urn:shop" year="1"><orders>';
        for (;;) yield `<order id="o${++taken}"><quantity>1</quantity></order>`;
      } finally {
        isClosed = true;
      }
    }
    for await (const { id } of unmarshalStream(endless(), Book, Order)) if (id === 'o3') break;
    expect({ taken, isClosed }).toEqual({ taken: 3, isClosed: true });
  });
});
