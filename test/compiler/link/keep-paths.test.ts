import { beforeAll, describe, expect, it } from 'vitest';
import { marshal, unmarshal } from '../../../src/index.js';
import { build, type Untyped } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';
import { element, expectDiagnostics, wsdl } from './support.js';

const many = (name: string, type = 'string'): string =>
  `<element name="${name}" type="${type}" minOccurs="0" maxOccurs="unbounded"/>`;

const CONTRACT = `
  ${element(
    'order',
    `<element name="id" type="string"/><element name="trace" type="string" minOccurs="0"/>
    <element name="payment"><complexType><sequence>
      <element name="reference" type="string"/><element name="method" type="string"/>${many('bank')}
    </sequence></complexType></element>
    <element name="quantity"><complexType><simpleContent><extension base="string">
      <attribute name="unit" type="string" use="required"/><attribute name="list" type="string"/>
    </extension></simpleContent></complexType></element>
    ${many('line')}${many('tax', 't:Tax')}${many('party', 't:Party')}`,
  )}
  <complexType name="Tax"><sequence>
    <element name="number" type="string"/><element name="scheme" type="string"/>${many('office')}
  </sequence></complexType>
  <complexType name="Party">
    <sequence><element name="name" type="string"/>${many('phone')}</sequence><attribute name="role" type="string"/>
  </complexType>`;

const CLASSES = `import { XmlAttribute, XmlElement } from 'xmlbind';
  export class Party { @XmlElement() name = ''; }
  @XmlElement('order', { namespace: 'urn:t', keep: true, skip: ['trace'], fixed: { 'payment/method': 'TRF' } })
  export class Order {
    @XmlElement('id') @XmlElement('reference', { path: 'payment' }) id = '';
    @XmlElement() quantity = '';
    @XmlAttribute({ path: 'quantity' }) unit = '';
    @XmlElement('line[2]', { type: () => String }) floor?: string;
    @XmlElement('number', { path: "tax[scheme='VAT'][1]", type: () => String }) vatId?: string;
    @XmlElement("party[@role='payee']", { type: () => Party }) payees: Party[] = [];
  }`;

const FILE = `<binding xmlns:xb="urn:xmlbind:binding">
  <mapping name="order" class="Order" xb:keep="true">
    <value name="id" field="id"/>
    <structure name="trace" usage="optional"/>
    <structure name="payment">
      <value name="reference" field="id" xb:again="true"/><value name="method" constant="TRF"/>
    </structure>
    <structure name="quantity"><value style="text" field="quantity"/><value style="attribute" name="unit" field="unit"/></structure>
    <value name="line[2]" field="floor" usage="optional"/>
    <structure name="tax[scheme='VAT'][1]" usage="optional"><value name="number" field="vatId"/></structure>
    <collection field="payees"><structure name="party[@role='payee']"><value name="name" field="name"/></structure></collection>
  </mapping>
</binding>`;

const tax = (scheme: string, number: string): string =>
  `<tax><number>${number}</number><scheme>${scheme}</scheme></tax>`;
const party = (role: string, name: string): string =>
  `<party role="${role}"><name>${name}</name><phone>${name}'s</phone></party>`;

const [LOCAL, VAT, FOREIGN] = [tax('LOC', 'L1'), tax('VAT', 'DE1'), tax('FC', 'F1')];
const [ANN, BOB, EVE] = [party('payee', 'Ann'), party('buyer', 'Bob'), party('payee', 'Eve')];
const XML = [
  '<order xmlns="urn:t"><id>A1</id><trace>7</trace>',
  '<payment><reference>A1</reference><method>TRF</method><bank>B</bank></payment>',
  '<quantity unit="kg" list="ECE">3</quantity>',
  '<line>one</line><line>two</line><line>three</line>',
  `${LOCAL}${VAT}${FOREIGN}${ANN}${BOB}${EVE}</order>`,
].join('');

describe.each([
  ['decorators', CLASSES, {}],
  ['decorators, pruned', CLASSES, { prune: true }],
  ['a binding file', CLASSES.replace(/@Xml\w+\((?:[^()]|\(\))*\)/g, ''), { binding: ['binding.xml'] }],
  ['decorators with no compile step', CLASSES, undefined],
])('keep with paths, by %s', (_, source, settings) => {
  let own: Untyped;
  let binding: Untyped;
  const read = (xml = XML): Untyped => binding.unmarshal(xml, own.Order, { mode: 'strict' });
  const write = (order: object): string => binding.marshal(order, { strictWriting: true });

  beforeAll(async () => {
    const project = new TestProject({ 'contract.wsdl': wsdl(CONTRACT), 'classes.ts': source, 'binding.xml': FILE });
    const built = await build(project, { wsdl: 'contract.wsdl', classes: ['classes.ts'], ...settings });
    [binding, own] = [settings ? built.exports.binding : { marshal, unmarshal }, built.import('classes.ts')];
  });

  it.each<[string, (order: Untyped) => object, string, string]>([
    ['nothing', () => ({}), '', ''],
    ['a value in both of its places', () => ({ id: 'B2' }), 'A1', 'B2'],
    ['an attribute of a bound element', () => ({ unit: 'g' }), '"kg"', '"g"'],
    ['the value at a position', () => ({ floor: 'deux' }), 'two', 'deux'],
    ['the value that a test picks', () => ({ vatId: 'FR2' }), 'DE1', 'FR2'],
    ['that value to nothing', () => ({ vatId: undefined }), VAT, ''],
    [
      'the order of picked objects',
      ({ payees }) => ({ payees: payees.toReversed() }),
      ANN + BOB + EVE,
      EVE + BOB + ANN,
    ],
    ['a picked object less', ({ payees }) => ({ payees: payees.slice(1) }), ANN, ''],
    [
      'a picked object more',
      ({ payees }) => ({ payees: [...payees, { name: 'Joe' }] }),
      EVE,
      `${EVE}<party role="payee"><name>Joe</name></party>`,
    ],
  ])('changes %s, and leaves the other elements in their place', (_name, change, from, to) => {
    const order = read();
    expect(write({ ...order, ...change(order) })).toBe(XML.replaceAll(from, to));
  });

  it('adds an element that passes the test after the others of its name', () => {
    const order = read(XML.replace(VAT, ''));
    expect(write({ ...order, vatId: 'DE1' })).toBe(XML.replace(VAT + FOREIGN, FOREIGN + VAT));
  });

  it('adds the first picked object where there was none', () => {
    const order = read(XML.replace(ANN + BOB + EVE, BOB));
    const xml = write({ ...order, payees: read().payees });
    expect(xml.replaceAll('<party xmlns="urn:t"', '<party')).toBe(XML.replace(ANN + BOB, BOB + ANN));
  });

  it('sets a position only after the elements before it', () => {
    const withLines = (lines: string): string => XML.replace(/<line>.*<\/line>/, lines);
    const changed = (lines: string): string => write({ ...read(withLines(lines)), floor: '2' });
    expect(changed('<line>1</line>')).toBe(withLines('<line>1</line><line>2</line>'));
    const refusal = expect.objectContaining({ code: 'missing-value' });
    expect(() => changed('')).toThrow(refusal);
    expect(() => write(Object.assign(new own.Order(), { floor: '2' }))).toThrow(refusal);
  });

  it.each([
    ['floor', XML],
    ['vatId', XML.replace(FOREIGN, tax('VAT', 'FR2'))],
  ])('refuses to clear %s where the next element would be read in its place', (field, xml) => {
    expect(() => write({ ...read(xml), [field]: undefined })).toThrow(
      expect.objectContaining({ code: 'missing-value', field }),
    );
  });
});

describe('keep, with fields for fewer elements than are required', () => {
  const contract = element('a', '<element name="b" type="string" minOccurs="3" maxOccurs="3"/>');
  const classes = `
    @XmlElement('a', { keep: true }) export class A {
      @XmlElement('b[1]') first = ''; //! kept-only: fields hold 1, so the rest must come from XML that was read
    }`;

  it('is noted', () => expectDiagnostics(contract, classes));

  it('writes only what was read', async () => {
    const source = `import { XmlElement } from 'xmlbind';${classes}`;
    const project = new TestProject({ 'contract.wsdl': wsdl(contract), 'classes.ts': source });
    const built = await build(project, { wsdl: 'contract.wsdl', classes: ['classes.ts'] });
    const [{ binding }, { A }] = [built.exports, built.import('classes.ts')];
    const xml = '<a xmlns="urn:t"><b>1</b><b>2</b><b>3</b></a>';
    expect(binding.marshal({ ...binding.unmarshal(xml), first: '0' })).toBe(xml.replace('1', '0'));
    expect(() => binding.marshal(new A())).toThrow(expect.objectContaining({ code: 'missing-content' }));
  });
});
