import { describe, expect, it } from 'vitest';
import { marshal, unmarshal, XmlElement } from '../../src/index.js';
import { element, expectDiagnostics } from '../compiler/link/support.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';

const SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
<xs:complexType name="Party"><xs:sequence><xs:element name="Name" type="xs:string" minOccurs="0"/>
  <xs:element name="Account" type="xs:string" minOccurs="0"/></xs:sequence>
  <xs:attribute name="role" type="xs:token" use="required"/></xs:complexType>
<xs:element name="Order"><xs:complexType><xs:sequence>
  <xs:element name="Id" type="xs:ID"/>
  <xs:element name="Batch"><xs:complexType><xs:sequence><xs:element name="Ref" type="xs:string"/>
    <xs:element name="Method" type="xs:string"/></xs:sequence></xs:complexType></xs:element>
  <xs:element name="Quantity"><xs:complexType><xs:simpleContent><xs:extension base="xs:int">
    <xs:attribute name="unit" type="xs:string" use="required"/></xs:extension></xs:simpleContent></xs:complexType></xs:element>
  <xs:element name="Line" type="xs:string" minOccurs="0" maxOccurs="3"/>
  <xs:element name="Tax" minOccurs="0" maxOccurs="unbounded"><xs:complexType><xs:sequence>
    <xs:element name="Number" type="xs:string" minOccurs="0"/>
    <xs:element name="Scheme" minOccurs="0"><xs:complexType><xs:choice><xs:element name="Own" type="xs:string"/>
      <xs:element name="Code" type="xs:token"/></xs:choice></xs:complexType></xs:element></xs:sequence></xs:complexType></xs:element>
  <xs:element name="Phone" minOccurs="0" maxOccurs="unbounded"><xs:complexType><xs:simpleContent><xs:extension base="xs:string">
    <xs:attribute name="kind" type="xs:string" default="work"/></xs:extension></xs:simpleContent></xs:complexType></xs:element>
  <xs:element name="Fee" minOccurs="0" maxOccurs="unbounded"><xs:complexType><xs:sequence><xs:element name="Sum" type="xs:int"/>
    <xs:element name="Charge" type="xs:boolean"/></xs:sequence></xs:complexType></xs:element>
  <xs:element name="Party" type="Party" minOccurs="0" maxOccurs="unbounded"/>
  <xs:element name="Source" minOccurs="0"><xs:complexType><xs:attribute name="app" type="xs:string"/></xs:complexType></xs:element>
</xs:sequence></xs:complexType></xs:element></xs:schema>`;

const DECORATED = `import { XmlAttribute, XmlElement, XmlElements } from 'xmlbind';
export class Fee { @XmlElement('Sum', { schemaType: 'xs:int' }) sum = 0; }
export class Buyer { @XmlElement('Name', { required: true }) name = ''; }
export class Payee { @XmlElement('Account', { required: true }) account = ''; }
@XmlElement('Order', { fixed: { 'Batch/Method': 'TRF', 'Source/@app': 'shop' }, accept: ['too-few'] })
export class Order {
  @XmlElement('Id') @XmlElement('Ref', { path: 'Batch' }) id = '';
  @XmlElement('Quantity', { schemaType: 'xs:int' }) quantity = 0;
  @XmlAttribute('unit', { path: 'Quantity' }) unit = '';
  @XmlElement('Line[2]', { type: () => String }) second?: string;
  @XmlElement('Line[1]', { type: () => String }) first?: string;
  @XmlElement('Number', { path: "Tax[Scheme/Code='VAT']", type: () => String }) vat?: string;
  @XmlElement('Number', { path: "Tax[Scheme/Code='a/b']", type: () => String }) local?: string;
  @XmlElement("Phone[@kind='work'][1]", { type: () => String }) work?: string;
  @XmlElement('Phone[@kind="home"]', { type: () => String }) home: string[] = [];
  @XmlElement("Fee[Charge='true']", { type: () => Fee }) charges: Fee[] = [];
  @XmlElement("Fee[Charge='false']", { type: () => Fee }) discounts: Fee[] = [];
  @XmlElements([{ name: "Party[@role='buyer']", type: () => Buyer }, { name: "Party[@role='payee']", type: () => Payee }])
  parties: (Buyer | Payee)[] = [];
}`;

const BINDING = `<binding xmlns:xb="urn:xmlbind:binding"><mapping name="Order" class="Order" xb:accept="too-few">
  <value name="Id" field="id"/>
  <structure name="Batch"><value name="Ref" field="id" xb:again="true"/><value name="Method" constant="TRF"/></structure>
  <structure name="Quantity"><value style="text" field="quantity"/><value name="unit" style="attribute" field="unit"/></structure>
  <value name="Line[1]" field="first" usage="optional"/><value name="Line[2]" field="second" usage="optional"/>
  <structure name="Tax[Scheme/Code='VAT']" usage="optional"><value name="Number" field="vat" usage="optional"/></structure>
  <structure name="Tax[Scheme/Code='a/b']" usage="optional"><value name="Number" field="local" usage="optional"/></structure>
  <value name="Phone[@kind='work'][1]" field="work" usage="optional"/>
  <collection field="home"><value name="Phone[@kind='home']"/></collection>
  <collection field="charges"><structure name="Fee[Charge='true']" map-as="Fee"/></collection>
  <collection field="discounts"><structure name="Fee[Charge='false']" map-as="Fee"/></collection>
  <collection field="parties" ordered="false">
    <structure name="Party[@role='buyer']" type="Buyer"><value name="Name" field="name" usage="required"/></structure>
    <structure name="Party[@role='payee']" type="Payee"><value name="Account" field="account" usage="required"/></structure>
  </collection>
  <structure name="Source"><value name="app" style="attribute" constant="shop"/></structure>
</mapping><mapping abstract="true" class="Fee"><value name="Sum" field="sum"/></mapping></binding>`;

const files = { 'model.ts': DECORATED, 'order.xsd': SCHEMA };
const classes = ['model.ts'];
const inferred = await build(new TestProject(files), { classes });
const checked = await build(new TestProject(files), { classes, schema: ['order.xsd'] });
const pruned = await build(new TestProject(files), { classes, schema: ['order.xsd'], prune: true });
const plain = DECORATED.replace(/@Xml\w+\((?:[^()]|\(\))*\)/g, '');
const filed = await build(new TestProject({ ...files, 'model.ts': plain, 'b.xml': BINDING }), {
  classes,
  schema: ['order.xsd'],
  binding: ['b.xml'],
});

const order = (middle = '', ref = 'o1') =>
  `<Order><Id>o1</Id><Batch><Ref>${ref}</Ref><Method>TRF</Method></Batch><Quantity unit="kg">3</Quantity>${middle}<Source app="shop"/></Order>`;
const tax = (code: string, number: string) =>
  `<Tax><Number>${number}</Number><Scheme><Code>${code}</Code></Scheme></Tax>`;
const fee = (charge: unknown, sum: number) => `<Fee><Sum>${sum}</Sum><Charge>${charge}</Charge></Fee>`;
const PARTIES =
  '<Party role="payee"><Account>1</Account></Party><Party role="buyer"><Name>Ada</Name></Party><Party role="payee"><Account>2</Account></Party>';

describe.each([
  ['decorators with no compile step', { marshal, unmarshal } as Untyped, inferred, false],
  ['decorators with no contract', inferred.exports.binding as Untyped, inferred, false],
  ['decorators', checked.exports.binding as Untyped, checked, true],
  ['pruned decorators', pruned.exports.binding as Untyped, pruned, true],
  ['a binding file', filed.exports.binding as Untyped, filed, true],
])('paths, by %s', (name, binder, built, hasContract) => {
  const { Order, Buyer, Payee } = built.import('model.ts');
  const strictly = { mode: 'strict', onWarning: ({ message }: Untyped) => expect.fail(message) };
  const read = (xml: string) => binder.unmarshal(xml, Order, strictly);
  const write = (object: unknown) => binder.marshal(object, { ...strictly, declaration: false });
  const code = (code: string, field: string) => expect.objectContaining({ code, field });

  it('reads each field from its own element, and writes the tested constants', () => {
    const xml = order(
      `<Line>a</Line><Line>b</Line>${tax('VAT', 'DE1')}${tax('a/b', 'L1')}<Phone kind="home">1</Phone><Phone kind="home">2</Phone>` +
        `${fee(true, 1)}${fee(true, 2)}${fee(false, 3)}${PARTIES}`,
    );
    const found = read(xml);
    expect(found).toMatchObject({
      id: 'o1',
      quantity: 3,
      unit: 'kg',
      first: 'a',
      second: 'b',
      vat: 'DE1',
      local: 'L1',
      home: ['1', '2'],
      charges: [{ sum: 1 }, { sum: 2 }],
      discounts: [{ sum: 3 }],
    });
    expect(found.parties.map((party: object) => party.constructor)).toEqual([Payee, Buyer, Payee]);
    expect(write(found)).toBe(xml);
  });

  it('writes no element for a selection that has no value', () => {
    expect(write(read(order()))).toBe(order());
  });

  it('finds an element wherever it stands among its namesakes', () => {
    expect(read(order(tax('a/b', 'L1') + tax(hasContract ? ' VAT ' : 'VAT', 'DE1')))).toMatchObject({
      vat: 'DE1',
      local: 'L1',
    });
  });

  it('takes the first match with [1], and drops what nothing picks', () => {
    const warnings: string[] = [];
    const xml = order('<Phone kind="fax">0</Phone><Phone kind="work">1</Phone><Phone kind="work">2</Phone>');
    const found = binder.unmarshal(xml, Order, { onWarning: ({ code }: Untyped) => warnings.push(code) });
    expect(found).toMatchObject({ work: '1', home: [] });
    expect(warnings).toEqual(hasContract ? [] : ['dropped-content', 'dropped-content']);
  });

  it('refuses a second match for a single field, at its line', () => {
    const xml = order(`${tax('VAT', 'DE1')}\n${tax('VAT', 'DE2')}`);
    expect(() => read(xml)).toThrow(expect.objectContaining({ code: 'second-value', field: 'vat', line: 2 }));
  });

  it('refuses places of one field that disagree', () => {
    expect(() => read(order('', 'o2'))).toThrow(code('conflicting-values', 'id'));
  });

  it('refuses to write a value that would be read at another position', () => {
    const found = Object.assign(read(order()), { second: 'b' });
    expect(() => write(found)).toThrow(code('missing-value', 'second'));
  });

  it.runIf(hasContract)('compares by value, and knows defaults', () => {
    const found = read(order(`<Phone>7</Phone>${fee(1, 5)}${fee(0, 6)}`));
    expect(found).toMatchObject({ work: '7', charges: [{ sum: 5 }], discounts: [{ sum: 6 }] });
  });

  it.runIf(name === 'decorators')('validates the occurrences that nothing picks', () => {
    expect(() => read(order('<Tax><Bogus/></Tax>'))).toThrow(expect.objectContaining({ code: 'unknown-element' }));
  });
});

describe('checking paths', () => {
  const BALANCE = `<element name="Bal" maxOccurs="3"><complexType><sequence>
    <element name="Cd"><simpleType><restriction base="string"><enumeration value="OP"/><enumeration value="CL"/></restriction></simpleType></element>
    <element name="Amt" type="string"/></sequence></complexType></element>`;
  const contract = element('doc', BALANCE);

  it('holds names, constants and positions to the contract', () =>
    expectDiagnostics(
      contract,
      `
      @XmlElement('doc', { direction: 'input', accept: ['too-few'], skip: ['Bal', 'Bal[4]/Cd'] }) export class Doc {
        @XmlElement('Amt', { path: "Bal[Cd='XX']" }) a?: string; //! stated-mismatch: cannot be "XX"
        @XmlElement('Amt', { path: "Bal[Cdd='OP']" }) b?: string; //! unknown-element: did you mean Cd?
        @XmlElement('Amt', { path: "Bal[@kind='OP'][Cd='OP']" }) c?: string; //! unknown-attribute: no attribute kind
        @XmlElement('Amt', { path: 'Bal[4]' }) d?: string; //! invalid-path: at most 3 times
      }`,
    ));

  it('explains a path that it cannot read', () =>
    expectDiagnostics(
      contract,
      `
      @XmlElement('doc') export class Doc {
        @XmlElement('Amt', { path: 'Bal[last()]' }) a?: string; //! invalid-path: neither a position nor a test
        @XmlElement('Amt', { path: 'Bal[0]' }) b?: string; //! invalid-path: count from 1
      }`,
    ));

  it('asks for an assumption where a test may match twice', () =>
    expectDiagnostics(
      contract,
      `
      @XmlElement('doc', { direction: 'input' }) export class Doc { //! unbound-content: any other <Bal>
        @XmlElement('Amt', { path: "Bal[Cd='OP']" }) a?: string; //! too-few: may repeat
        @XmlElement('Amt', { path: "Bal[Cd='CL'][1]" }) b?: string;
      }`,
    ));

  it('refuses for writing what would not be read back', () =>
    expectDiagnostics(
      contract,
      `
      @XmlElement('doc', { direction: 'output' }) export class Doc {
        @XmlElement('Amt', { path: "Bal[Cd='OP']" }) a = '';
        @XmlElement('Amt', { path: "Bal[Cd='OP'][2]" }) b = ''; //! unwritable-path: the same element //! unbound-required: the one before it
      }`,
    ));

  it('lets two paths read one element', async () => {
    const model = `import { XmlElement } from 'xmlbind';
      @XmlElement('Order', { direction: 'input' }) export class Order {
        @XmlElement('Line') lines: string[] = [];
        @XmlElement('Line[1]') first?: string;
      }`;
    const built = await build(new TestProject({ ...files, 'model.ts': model }), { classes, schema: ['order.xsd'] });
    const found = built.exports.binding.unmarshal(order('<Line>a</Line><Line>b</Line>'));
    expect(found).toMatchObject({ lines: ['a', 'b'], first: 'a' });
  });
});

describe('a test on the last step', () => {
  const code = (xml: string) => xml.replace(/ xmlns:xsi="[^"]*"/, '');

  class Contact {
    phone: string | null = 'unset';
  }
  XmlElement("Phone[@kind='work']", { type: () => String, default: 'none', nillable: true })(
    Contact.prototype,
    'phone',
  );
  XmlElement('Contact', { skip: ['Note'] })(Contact);

  it('takes the default where nothing passes it', () => {
    expect(unmarshal('<Contact><Note/></Contact>', Contact).phone).toBe('none');
    expect(unmarshal('<Contact><Note/><Phone kind="work">1</Phone></Contact>', Contact).phone).toBe('1');
  });

  it('has its constant in a nil element', () => {
    const xml = marshal(Object.assign(new Contact(), { phone: null }));
    expect(code(xml)).toContain('<Phone kind="work" xsi:nil="true"/>');
    expect(unmarshal(xml, Contact, { mode: 'strict' }).phone).toBeNull();
  });
});

it('compares the places of an object by its private state too', () => {
  class Party {
    kind = 'firm';
    #name = '';
    get name() {
      return this.#name;
    }
    set name(name) {
      this.#name = name;
    }
  }
  class Order {
    buyer = new Party();
  }
  XmlElement()(Party.prototype, 'name');
  XmlElement('Buyer')(Order.prototype, 'buyer');
  XmlElement('Payer')(Order.prototype, 'buyer');
  XmlElement('Order')(Order);
  const read = (payer: string) =>
    unmarshal(`<Order><Payer><name>${payer}</name></Payer><Buyer><name>A</name></Buyer></Order>`, Order);
  expect(read('A').buyer.name).toBe('A');
  expect(() => read('B')).toThrow(expect.objectContaining({ code: 'conflicting-values' }));
});
