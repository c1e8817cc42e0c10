import { describe, expect, it } from 'vitest';
import { element, expectDiagnostics } from './support.js';

const text = (name: string, occurs = '') => `<element name="${name}" type="string" ${occurs}/>`;
const MANY = 'minOccurs="0" maxOccurs="unbounded"';
const repeating = (name: string, content: string) =>
  `<element name="${name}" ${MANY}><complexType><sequence>${content}</sequence></complexType></element>`;

describe('an order or a grouping that fields cannot keep', () => {
  it('is reported for a path that repeats', () =>
    expectDiagnostics(
      element('means', repeating('m', text('code') + text('account', 'minOccurs="0"'))) +
        element('batch', repeating('order', text('payment', 'maxOccurs="unbounded"'))) +
        element('pairs', repeating('pair', text('key') + text('value'))),
      `
      @XmlElement('means') export class Means {
        @XmlElement('code', { path: 'm' }) codes: string[] = []; //! order-lost: lose which of their values were in one <m>
        @XmlElement('account', { path: 'm' }) accounts: string[] = [];
      }
      @XmlElement('batch') export class Batch {
        @XmlElement('payment', { path: 'order' }) payments: string[] = []; //! order-lost: loses which <order> each value was in
      }
      @XmlElement('pairs') export class Pairs {
        @XmlElement('key', { path: 'pair' }) keys: string[] = [];
        @XmlElement('value', { path: 'pair' }) values: string[] = [];
      }`,
    ));

  it('is reported for mixed text, a wildcard in a repeating group, and one array in two places', () =>
    expectDiagnostics(
      `<element name="note"><complexType mixed="true"><sequence>${text('b', MANY)}</sequence></complexType></element>` +
        element('open', `<choice ${MANY}>${text('a')}<any namespace="##other" processContents="skip"/></choice>`) +
        element('twice', text('a', MANY) + text('b') + text('a', MANY)),
      `
      import type { XmlNode } from 'xmlbind';
      @XmlElement('note') export class Note {
        @XmlText() text = ''; //! order-lost: its position relative to <b>
        @XmlElement('b') bold: string[] = [];
      }
      @XmlElement('open') export class Open {
        @XmlElement() a: string[] = []; //! order-lost: a and others are in a group that repeats
        @XmlAnyElement() others: XmlNode[] = [];
      }
      @XmlElement('twice') export class Twice {
        @XmlElement() a: string[] = []; //! order-lost: <a> has more than one place
        @XmlElement() b = '';
      }
      `,
    ));
});

it('names all that a class drops in one note, with what is inside its paths', () =>
  expectDiagnostics(
    element(
      'invoice',
      element('order', text('id') + text('remark', 'minOccurs="0"')) + text('discount', 'minOccurs="0"'),
    ),
    `
    @XmlElement('invoice') export class Invoice { //! unbound-content: no field for <order>/<remark> or <discount>
      @XmlElement('id', { path: 'order' }) order = '';
    }`,
  ));

it("warns of a subclass whose type is not derived from its base's", async () => {
  await expectDiagnostics(
    `<complexType name="Animal"><sequence>${text('sound')}</sequence></complexType>` +
      `<complexType name="Dog"><sequence>${text('sound') + text('breed')}</sequence></complexType>` +
      element('home', '<element name="pet" type="t:Animal"/>'),
    `
    @XmlType() export class Animal { @XmlElement() sound = ''; }
    @XmlType() export class Dog extends Animal { @XmlElement() breed = ''; }
    @XmlElement('home') export class Home {
      @XmlElement() pet = new Animal(); //! dropped-subclass: may hold a Dog, which is written as its base Animal
    }`,
  );
});

it('lets embedded objects share a path, and binds a class to a repeating group of one element', async () => {
  const diagnostics = await expectDiagnostics(
    element('trip', `${element('from', text('city') + text('stop'))}<sequence ${MANY}>${text('walk')}</sequence>`),
    `
    export class Place { @XmlElement({ path: 'from' }) stop = ''; }
    export class Leg { @XmlElement() walk = ''; }
    @XmlElement('trip') export class Trip {
      @XmlElement({ path: 'from' }) city = '';
      @XmlGroup() place = new Place();
      @XmlGroup() legs: Leg[] = [];
    }`,
  );
  expect(diagnostics).toEqual([]);
});

it('warns of values that would change places, and of keys that would lack their brand', async () => {
  const line = text('line', 'minOccurs="0"');
  await expectDiagnostics(
    element('transfer', text('from') + text('to')) +
      element('address', line + line + text('city') + line) +
      element(
        'stock',
        `<element name="item" ${MANY}><complexType><sequence>${text('sku')}</sequence></complexType></element>`,
      ),
    `
    @XmlElement('transfer', { arguments: ['to', 'from'] }) export class Transfer {
      @XmlElement() from: string;
      @XmlElement() to: string;
      constructor(
        from: string, //! unmatched-parameter: passes Transfer.to as the parameter from
        to: string, //! unmatched-parameter: passes Transfer.from as the parameter to
      ) { this.from = from; this.to = to; }
    }
    @XmlElement('address') export class Address {
      @XmlElement('line') street?: string;
      @XmlElement('line') floor?: string; //! order-lost: is for street or for floor
      @XmlElement() city = '';
      @XmlElement('line') country?: string;
    }
    type Sku = string & { readonly brand: 'Sku' };
    export class Item { @XmlElement() sku = ''; }
    @XmlElement('stock') export class Stock {
      @XmlElement({ key: 'sku', accept: ['lossy-collection'] }) item = new Map<Sku, Item>(); //! unchecked-type: the keys of Stock.item are Sku
    }`,
  );
});
