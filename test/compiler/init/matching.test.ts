import { beforeAll, expect, it } from 'vitest';
import type { InitResult } from '../../../src/compiler/commands/init.js';
import { initIn, projectWith, typeOf } from './support.js';

const [OPTIONAL, MANY] = ['minOccurs="0"', 'maxOccurs="unbounded"'];

const TYPES = [
  typeOf('OrderType', 'OrderID', 'CUSTOMER_ID', 'Paid:boolean', 'Created:dateTime', `Tag:string:${MANY}`),
  typeOf('Cart', 'LineList:ArrayOfLine', 'Buyer:Party', 'Shipping:Place', `Totals:Sums:${OPTIONAL}`),
  typeOf('ArrayOfLine', `Line:Row:${MANY}`),
  typeOf('Row', 'ProductSKU', 'Count:int'),
  typeOf('Party', 'Surname', 'Phone'),
  typeOf('Place', 'City', 'Zip'),
  typeOf('Sums', 'GrandTotal', 'Currency'),
  typeOf('RemoteTicket', 'Title', 'Votes:int', 'Reporter'),
  typeOf('Trip', 'From:Dock', 'To:Dock', 'user_name', 'UserName'),
  typeOf('Dock', 'Pier', 'Berth'),
  typeOf('Credit', 'Iban', 'Memo', 'Payer:Bank'),
  typeOf('Debit', 'Iban', 'Memo', 'Payer:Bank'),
  typeOf('Bank', 'Bic', 'Town'),
  typeOf('Animal', 'Legs:int'),
  '<xs:complexType name="Dog"><xs:complexContent><xs:extension base="Animal"><xs:attribute name="breed" type="xs:string"/></xs:extension></xs:complexContent></xs:complexType>',
  typeOf('Settings', `Entry:Row:${MANY}`),
].join('');

const SOURCE = `
export class Order { id = ''; customerId = ''; isPaid = false; createdAt = ''; tags: string[] = [] }
export class Cart { lines: Item[] = []; who = new Person(); shippingCity = ''; grandTotal?: string; currency?: string }
export class Item { sku = ''; count = 0 }
export class Person { surname = ''; phone = '' }
export class Ticket { title = ''; votes = 0; seen = false; starred = false }
export class Trip { stop = new Halt(); username = '' }
export class Halt { pier = ''; berth = '' }
export class Transfer { iban = ''; memo = ''; payer = new Institute() }
export class Institute { bic = ''; town = '' }
export class Animal { legs = 4 }
export class Dog extends Animal { breed?: string }
export class Settings { entries = new Map<string, Item>() }
export class Logger { level = 0 }`;

let result: InitResult;
const bound = (name: string) => result.classes.find((one) => one.name === name);
const about = (start: string) =>
  result.diagnostics.filter(({ code, message }) => /^(un|ambiguous-)match/.test(code) && message.startsWith(start));

beforeAll(async () => {
  result = await initIn(projectWith(TYPES, { 'src/a.ts': SOURCE }));
});

it('sees through spelling, plurals and the words that qualify a name', () => {
  expect(bound('Order')?.type).toBe('OrderType');
  expect(bound('Order')?.fields).toEqual({
    id: 'OrderID',
    customerId: 'CUSTOMER_ID',
    isPaid: 'Paid',
    createdAt: 'Created',
    tags: 'Tag',
  });
});

it('finds wrappers, classes by their shape, and elements that lie deeper than the field', () => {
  expect(bound('Cart')?.fields).toEqual({
    lines: 'LineList/Line',
    who: 'Buyer',
    shippingCity: 'Shipping/City',
    grandTotal: 'Totals/GrandTotal',
    currency: 'Totals/Currency',
  });
  expect(bound('Person')?.fields).toEqual({ surname: 'Surname', phone: 'Phone' });
});

it('takes a name that is part of a type’s where half of the fields agree', () => {
  expect(bound('Ticket')?.type).toBe('RemoteTicket');
});

it('names the types of a hierarchy', () => {
  expect([bound('Animal')?.type, bound('Dog')?.type, bound('Dog')?.fields.breed]).toEqual(['Animal', 'Dog', '@breed']);
});

it('lists a field that may mean two things, and binds it to neither', () => {
  expect(bound('Trip')).toBeUndefined();
  expect(about('Trip.').map(({ message }) => message)).toEqual([
    'Trip.stop may mean <From> or <To>',
    'Trip.username may mean <user_name> or <UserName>',
  ]);
});

it('lists a class that may mean two types, and binds it to neither', () => {
  expect(bound('Transfer')).toBeUndefined();
  expect(about('Transfer')).toMatchObject([
    { severity: 'warning', message: 'Transfer fits the type Credit and the type Debit equally well' },
  ]);
  expect(about('Institute')).toEqual([]);
});

it('says what it left unbound, and offers a near miss without taking it', () => {
  expect(bound('Item')?.fields).toEqual({ count: 'Count' });
  expect(about('Item.sku')).toMatchObject([{ help: 'if it means <ProductSKU>, add --match Item.sku=ProductSKU' }]);
  expect(about('Settings.entries')).toMatchObject([{ help: 'bind it by hand, with `key`' }]);
  expect(about('Logger')).toMatchObject([{ severity: 'note', code: 'unmatched-class' }]);
});

it('ends with no error, and says which class lacks what a document must have', () => {
  expect(result.ok).toBe(true);
  expect(result.diagnostics).toContainEqual(
    expect.objectContaining({ code: 'only-read', message: expect.stringMatching(/^Ticket .*<Reporter>/) }),
  );
});

it('reaches the attribute of a bound element, and spells out a path through one that repeats', async () => {
  const amount = `<xs:complexType name="Amount"><xs:simpleContent><xs:extension base="xs:int">
    <xs:attribute name="unit" type="xs:string" use="required"/></xs:extension></xs:simpleContent></xs:complexType>`;
  const types =
    amount +
    typeOf('Place', 'City', `Zip:string:${OPTIONAL}`) +
    typeOf('Line', 'Quantity:Amount', `Depot:Place:${MANY}`);
  for (const binding of [undefined, ['binding.xml']]) {
    const project = projectWith(types, { 'src/a.ts': "export class Line { quantity = 1; unit = ''; depotCity = '' }" });
    expect(await initIn(project, { binding }, true)).toMatchObject({
      ok: true,
      classes: [{ fields: { quantity: 'Quantity', unit: 'Quantity/@unit', depotCity: 'Depot/City' } }],
      stated: [{ code: 'too-few' }],
    });
  }
});
