import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { schema } from '../../src/compiler/index.js';
import { type Built, build, compileProject } from '../support/compile.js';
import { REPOSITORY, TestProject } from '../support/project.js';
import { typeErrors } from '../support/tsc.js';
import { XSI } from './support.js';

const DECORATED = `
import { Decimal } from 'decimal.js';
import { Temporal } from 'temporal-polyfill';
import {
  type Converter, XmlAttribute, XmlElement, XmlElements, XmlGroup, XmlID, XmlIDREF, XmlText, XmlType,
} from 'xmlbind';

export const toDay = (text: string): Temporal.PlainDate => Temporal.PlainDate.from(text);
export const toCents = (text: string): number => Math.round(Number(text) * 100);
export const fromCents = (cents: number): string => (cents / 100).toFixed(2);
export const decimal: Converter<Decimal> = { parse: (text) => new Decimal(text), format: (value) => value.toFixed() };
export const day: Converter<Temporal.PlainDate> = { parse: toDay, format: String };
export const cents: Converter<number> = { parse: toCents, format: fromCents };
export type Iban = string & { readonly brand: 'Iban' };

export class Money {
  @XmlAttribute() readonly currency: string;
  @XmlText({ converter: decimal, schemaType: 'xs:decimal' }) readonly amount: Decimal;
  private constructor(amount: Decimal, currency: string) { this.amount = amount; this.currency = currency; }
  static of(currency: string, amount: Decimal): Money {
    if (amount.isNegative()) throw new RangeError('a negative sum');
    return new Money(amount, currency);
  }
}
export class Account {
  readonly #iban: Iban;
  @XmlAttribute() @XmlID() readonly id: string;
  constructor({ id, iban }: { id: string; iban: Iban }) { this.id = id; this.#iban = iban; }
  @XmlElement({ accept: ['unchecked-type'] }) get iban(): Iban { return this.#iban; }
}
@XmlType() export abstract class Party {
  @XmlElement() readonly name: string;
  constructor(name: string) { this.name = name; }
}
@XmlType() export class Firm extends Party {
  @XmlElement() readonly vat: string;
  constructor(vat: string, name: string) { super(name); this.vat = vat; }
}
export class Card { readonly kind = 'card'; @XmlElement() pan = ''; }
export class Cash { readonly kind = 'cash'; @XmlAttribute() till = 0; }
export class Place { @XmlElement() city = ''; }

@XmlElement('payment', { skip: ['legacy'], fixed: { '@version': '1' }, afterRead: 'verify' })
@XmlElement('pay', { binding: 'v2' })
export class Payment {
  @XmlElement({ converter: day }) @XmlAttribute('on', { converter: day, binding: 'v2' }) due!: Temporal.PlainDate;
  @XmlElement() total!: Money;
  @XmlElement() refund: Money | null = null;
  @XmlElement({ converter: cents, path: 'costs' }) fee = 0;
  @XmlElement() @XmlIDREF() from!: Account;
  @XmlElement('account', { wrapper: 'accounts', key: 'id', accept: ['lossy-collection'] }) accounts = new Map<string, Account>();
  @XmlElement('tag', { accept: ['lossy-collection'] }) tags: ReadonlySet<string> = new Set();
  @XmlElement() payee!: Party;
  @XmlElements([{ name: 'card', type: () => Card }, { name: 'cash', type: () => Cash }]) method!: Card | Cash;
  @XmlGroup() place = new Place();
  #note = '';
  @XmlElement() get note(): string { return this.#note; }
  set note(text: string) { if (text.length > 5) throw new RangeError('a long note'); this.#note = text; }
  verified = false;
  verify(): void { this.verified = true; }
}`;

const PLAIN = DECORATED.replace(/@Xml\w+\((?:[^()]|\(\))*\)/g, '').replace(/Converter, [^}]*/, 'Converter ');

const BINDING = `<binding xmlns:xb="urn:xmlbind:binding">
  <mapping abstract="true" class="Money">
    <value name="currency" field="currency" style="attribute"/><value field="amount" style="text" xb:accept="assumed-conversion"/>
  </mapping>
  <mapping name="account" class="Account">
    <value name="id" field="id" style="attribute" ident="def"/><value name="iban" field="iban" xb:accept="unchecked-type"/>
  </mapping>
  <mapping abstract="true" type-name="Party" class="Party"><value name="name" field="name"/></mapping>
  <mapping abstract="true" type-name="Firm" class="Firm"><structure map-as="Party"/><value name="vat" field="vat"/></mapping>
  <mapping name="payment" class="Payment" post-set="verify">
    <value name="version" constant="1" style="attribute"/>
    <value name="due" field="due" deserializer="./model.ts#toDay" xb:accept="assumed-conversion"/>
    <structure name="total" field="total"/>
    <structure name="refund" field="refund"/>
    <structure name="costs">
      <value name="fee" field="fee" serializer="./model.ts#fromCents" deserializer="./model.ts#toCents"/>
    </structure>
    <value name="from" field="from" ident="ref"/>
    <collection name="accounts" field="accounts" key="id" xb:accept="lossy-collection"/>
    <collection field="tags" xb:accept="lossy-collection"><value name="tag"/></collection>
    <structure name="payee" field="payee"/>
    <structure choice="true">
      <structure name="card" field="method" type="Card"><value name="pan" field="pan"/></structure>
      <structure name="cash" field="method" type="Cash"><value name="till" field="till" style="attribute"/></structure>
    </structure>
    <structure field="place"><value name="city" field="city"/></structure>
    <value name="note" field="note"/>
    <structure name="legacy" usage="optional"/>
  </mapping>
</binding>`;

const XML = [
  `<payment ${XSI} version="1"><due>2026-01-31</due><total currency="EUR">12345678901234567890.12</total>`,
  '<costs><fee>1.50</fee></costs><from>a</from><accounts><account id="a"><iban>DE1</iban></account></accounts>',
  '<tag>x</tag><payee xsi:type="Firm"><name>N</name><vat>V</vat></payee><cash till="2"/><city>Rome</city>',
  '<note>n</note></payment>',
].join('');

function projectOf(model: string): TestProject {
  const project = new TestProject({ 'model.ts': model, 'binding.xml': BINDING });
  for (const name of ['decimal.js', 'temporal-polyfill'])
    symlinkSync(join(REPOSITORY, 'node_modules', name), project.path(`node_modules/${name}`), 'junction');
  return project;
}

describe.each([
  ['decorators', DECORATED, []],
  ['a binding file', PLAIN, ['binding.xml']],
])('domain classes that are compiled with %s', (_, source, files) => {
  const project = projectOf(source);
  const settings = { classes: ['model.ts'], binding: files };
  let built: Built;
  beforeAll(async () => {
    built = await build(project, settings);
  });

  it('give a module that tsc accepts, and pass against their own schema', async () => {
    expect(built.compilation.diagnostics).toEqual([]);
    expect(await typeErrors(project, built.compilation)).toBe('');
    const { written } = await schema({ cwd: project.dir, ...settings });
    expect(project.read('schema/schema.xsd')).toContain('<xs:element name="iban" type="xs:string"/>');
    expect((await compileProject(project, { ...settings, schema: written })).diagnostics).toEqual([]);
  });

  it('are read through their constructors, factories, accessors and converters, and written back', () => {
    const { binding } = built.exports;
    const payment = binding.unmarshal(XML.replace('</payment>', '<legacy><a/></legacy></payment>'), { mode: 'strict' });
    expect(payment).toMatchObject({
      refund: null,
      fee: 150,
      tags: new Set(['x']),
      payee: { name: 'N', vat: 'V' },
      method: { kind: 'cash', till: 2 },
      place: { city: 'Rome' },
      verified: true,
    });
    expect(payment.due.add({ days: 1 }).toString()).toBe('2026-02-01');
    expect(payment.total.amount.decimalPlaces()).toBe(2);
    expect(payment.payee).toBeInstanceOf(built.import('model.ts').Firm);
    expect(payment.from).toBe(payment.accounts.get('a'));
    expect([payment.from.iban, payment.note]).toEqual(['DE1', 'n']);
    expect(binding.marshal(payment)).toBe(XML);
  });

  it.each([
    ['>123', '>-123', /a negative sum.*\/payment\/total/],
    ['>n<', '>too long<', /a long note/],
    ['01-31', '13-31', /Payment\.due/],
  ])('refuse %s changed to %s', (good, bad, message) => {
    expect(() => built.exports.binding.unmarshal(XML.replace(good, bad))).toThrow(message);
  });
});

it('compiles another binding of the same class by its name', async () => {
  const { binding } = (await build(projectOf(DECORATED), { classes: ['model.ts'], bindingName: 'v2' })).exports;
  const xml = XML.replace(/ version="1"><due>(.*)<\/due>/, ' on="$1">').replaceAll('payment', 'pay');
  const payment = binding.unmarshal(xml, { mode: 'strict' });
  expect(payment.due.day).toBe(31);
  expect(binding.marshal(payment)).toBe(xml);
});
