import { describe, expect, it } from 'vitest';
import { marshal, unmarshal } from '../../src/index.js';
import { element, expectDiagnostics, wsdl } from '../compiler/link/support.js';
import { build, compileProject, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { typeErrors } from '../support/tsc.js';

const CONVERTERS = `import { registerConverter } from 'xmlbind';
export class Cents { constructor(readonly count: number) {} }
export class Stamp { constructor(readonly iso: string) {} }
export const cents = registerConverter({
  type: Cents,
  schemaType: 'xs:decimal',
  parse: (text) => new Cents(Math.round(Number(text) * 100)),
  format: ({ count }) => (count / 100).toFixed(2),
});
export const day = registerConverter({
  type: Stamp, schemaType: 'xs:date', parse: (text) => new Stamp(text + 'T00:00:00'), format: ({ iso }) => iso.slice(0, 10),
});
export const moment = registerConverter({
  type: Stamp, schemaType: 'xs:dateTime', parse: (text) => new Stamp(text), format: ({ iso }) => iso,
});
export const link = registerConverter({
  schemaType: 'xs:anyURI', parse(text) { return new URL(text); }, format: (url) => url.href,
});
export const yes = registerConverter({
  type: Boolean, schemaType: 'xs:NCName', parse: (text) => text === 'Y', format: (is) => (is ? 'Y' : 'N'),
});`;

const DECORATED = `import { XmlAttribute, XmlElement, XmlList } from 'xmlbind';
import { Cents, link, Stamp } from './converters.js';
export enum Speed { STANDARD, EXPRESS }
export class Code { constructor(readonly text: string) {} toString() { return this.text; } }
@XmlElement('order') export class Order {
  @XmlAttribute() total = new Cents(0);
  @XmlElement('price', { type: () => Cents }) prices: Cents[] = [];
  @XmlElement({ type: () => Cents }) @XmlList() steps: Cents[] = [];
  @XmlElement('fee', { key: '@for', type: () => Cents }) fees = new Map<string, Cents>();
  @XmlElement({ schemaType: 'xs:date' }) due = new Stamp('');
  @XmlElement({ schemaType: 'xs:dateTime' }) sent = new Stamp('');
  @XmlElement({ converter: link }) home?: URL;
  @XmlElement({ schemaType: 'xs:NCName' }) paid = false;
  @XmlElement() open = false;
  @XmlElement({ type: () => Speed, enumBy: 'name' }) speed = Speed.STANDARD;
  @XmlElement({ accept: ['assumed-conversion'] }) code = new Code('');
  @XmlElement({ converter: { parse: (text) => new Cents(Number(text)), format: ({ count }) => count.toFixed() } })
  raw = new Cents(0);
}`;

const BINDING = `<binding xmlns:xb="urn:xmlbind:binding"><mapping name="order" class="Order">
  <value name="total" style="attribute" field="total"/>
  <collection field="prices"><value name="price"/></collection>
  <value name="steps" field="steps"/>
  <collection field="fees"><structure name="fee">
    <value name="for" style="attribute" field="key"/><value style="text" field="value"/></structure></collection>
  <value name="due" field="due" xb:schemaType="xs:date"/>
  <value name="sent" field="sent" xb:schemaType="xs:dateTime"/>
  <value name="home" field="home"/>
  <value name="paid" field="paid" xb:schemaType="xs:NCName"/>
  <value name="open" field="open"/>
  <value name="speed" field="speed" xb:enumBy="name"/>
  <value name="code" field="code" xb:accept="assumed-conversion"/>
  <value name="raw" field="raw" deserializer="./model.ts#parse" serializer="./model.ts#format"/>
</mapping></binding>`;

const PLAIN = `${DECORATED.replace(/@XmlElement\(\{ converter: \{.*|@Xml\w+\((?:[^()]|\(\))*\)|^import.*/g, '')}
export const parse = (text: string) => new Cents(Number(text));
export const format = ({ count }: Cents) => String(count);`;

const XML =
  '<order total="12.50"><price>1.00</price><price>0.05</price><steps>0.10 0.20</steps><fee for="post">3.00</fee>' +
  '<due>2030-01-02</due><sent>2030-01-02T03:04:05</sent><home>https://example.com/</home><paid>Y</paid>' +
  '<open>true</open><speed>EXPRESS</speed><code>c</code><raw>7</raw></order>';

const project = new TestProject({ 'converters.ts': CONVERTERS, 'model.ts': DECORATED });
const decorated = await build(project, { classes: ['*.ts'] });
const filed = await build(new TestProject({ 'converters.ts': CONVERTERS, 'model.ts': PLAIN, 'b.xml': BINDING }), {
  classes: ['model.ts'],
  converters: ['converters.ts'],
  binding: ['b.xml'],
});
const strictly = { onWarning: ({ message }: Untyped) => expect.fail(message) };

describe.each([
  ['decorators with no compile step', { marshal, unmarshal } as Untyped, decorated],
  ['compiled decorators', decorated.exports.binding as Untyped, decorated],
  ['a binding file', filed.exports.binding as Untyped, filed],
])('registered converters, by %s', (_, binder, built) => {
  const { Order, Code } = built.import('model.ts');
  const { Cents, Stamp } = built.import('converters.ts');
  const read = (xml: string) => binder.unmarshal(xml, Order, strictly);

  it("serve every field of their type, and give way to a field's own", () => {
    expect(built.compilation.diagnostics).toEqual([]);
    expect({ ...read(XML) }).toStrictEqual({
      total: new Cents(1250),
      prices: [new Cents(100), new Cents(5)],
      steps: [new Cents(10), new Cents(20)],
      fees: new Map([['post', new Cents(300)]]),
      due: new Stamp('2030-01-02T00:00:00'),
      sent: new Stamp('2030-01-02T03:04:05'),
      home: new URL('https://example.com/'),
      paid: true,
      open: true,
      speed: 1,
      code: new Code('c'),
      raw: new Cents(7),
    });
    expect(binder.marshal(read(XML), strictly)).toBe(XML);
  });

  it('are held to their schema type', () => {
    expect(() => read(XML.replace('12.50', '1e3'))).toThrow(/Order.total.*decimal/s);
    expect(() => read(XML.replace('0.20', 'x'))).toThrow(/Order.steps/);
    expect(() => read(XML.replace('EXPRESS', '1'))).toThrow(/Order.speed.*EXPRESS/s);
    expect(() => binder.marshal(Object.assign(read(XML), { steps: [new Cents(Number.NaN)] }))).toThrow(/NaN/);
    expect(() => binder.marshal(Object.assign(read(XML), { code: { text: 'c' } }))).toThrow(
      /Order.code.*plain object/s,
    );
    expect(() => binder.marshal(Object.assign(read(XML), { speed: 5 }))).toThrow(/no member of the enum/);
  });
});

it('types the argument of an inline format, and gives a module that tsc accepts', async () => {
  expect(await typeErrors(project, decorated.compilation)).toBe('');
});

describe('generated classes', () => {
  const contract = wsdl(`
    <simpleType name="Amount"><restriction base="decimal"><fractionDigits value="2"/></restriction></simpleType>
    <simpleType name="Rate"><restriction base="decimal"/></simpleType>
    <simpleType name="Amounts"><list itemType="t:Amount"/></simpleType>
    <complexType name="Money"><simpleContent><extension base="t:Amount"><attribute name="on" type="date"/></extension></simpleContent></complexType>
    ${element(
      'bill',
      '<element name="sum" type="t:Money"/><element name="steps" type="t:Amounts"/><element name="rate" type="t:Rate"/>' +
        '<element name="count" type="int"/><element name="home" type="anyURI" nillable="true" maxOccurs="2"/>',
    )}`);
  const rate = `\nexport const rate = registerConverter({ schemaType: '{urn:t}Rate', parse: Number, format: String });`;
  const xml =
    '<bill xmlns="urn:t"><sum on="2030-01-02">1.50</sum><steps>0.10 0.20</steps><rate>0.5</rate><count>3</count>' +
    '<home>https://example.com/</home></bill>';

  it.each(['adb', 'xmlbeans', 'jaxbri'] as const)(
    'use the converter of the nearest type with %s',
    async (databinding) => {
      const project = new TestProject({
        'c.wsdl': contract,
        'converters.ts': CONVERTERS + rate,
        'use.ts': `import type { Bill } from './src/generated/index.js';
        export const use = (bill: Bill): [number, number | undefined, number, number, string | undefined] =>
          [bill.sum.value.count, bill.steps[0]?.count, bill.rate, bill.count, bill.home[0]?.href];`,
      });
      const built = await build(project, { wsdl: 'c.wsdl', converters: ['converters.ts'], databinding });
      const bill = built.exports.binding.unmarshal(xml, strictly);
      expect(bill).toMatchObject({
        sum: { value: { count: 150 }, on: { iso: '2030-01-02T00:00:00' } },
        steps: [{ count: 10 }, { count: 20 }],
        rate: 0.5,
        count: 3,
        home: [new URL('https://example.com/')],
      });
      expect(built.exports.binding.marshal(bill, strictly)).toBe(xml);
      expect(await typeErrors(project, built.compilation)).toBe('');
    },
  );

  it('cannot be a package of their own', async () => {
    const settings = { wsdl: 'c.wsdl', converters: ['converters.ts'], package: 'p' };
    await expect(compileProject(project, settings)).rejects.toThrow(/imports your converters/);
  });
});

it('lets the contract pick among converters, and reports what it cannot settle', async () => {
  const typed = (name: string, type: string) => `<element name="${name}" type="${type}"/>`;
  const pair = (type: string) => `parse: (text: string) => new ${type}(text), format: () => ''`;
  await expectDiagnostics(
    `<simpleType name="Speed"><restriction base="string"><enumeration value="SLOW"/></restriction></simpleType>
    <complexType name="Priced"><simpleContent><extension base="decimal"/></simpleContent></complexType>` +
      element(
        'a',
        [
          'day:date',
          'year:gYear',
          'count:int',
          'ratio:double',
          'price:t:Priced',
          'code:int',
          'by:t:Speed',
          'named:t:Speed',
        ]
          .map((one) => typed(one.replace(/:.*/, ''), one.replace(/^\w+:/, '')))
          .join(''),
      ) +
      element('b', typed('c', 'time')),
    `
    import { registerConverter } from 'xmlbind';
    export class Stamp { constructor(readonly text: string) {} }
    export class Big { constructor(readonly text: string) {} }
    export class Code { constructor(readonly text: string) {} toString() { return this.text; } }
    export enum Speed { SLOW }
    export const day = registerConverter({ schemaType: 'xs:date', ${pair('Stamp')} });
    export const time = registerConverter({ schemaType: 'xs:time', ${pair('Stamp')} });
    export const clock = registerConverter({ schemaType: 'xs:time', ${pair('URL')} }); //! ambiguous-converter: time and clock fit
    export const big = registerConverter({ schemaType: ['xs:decimal', 'Sped'], ${pair('Big')} }); //! unknown-type: did you mean Speed?
    const hidden = registerConverter({ ${pair('Code')} }); //! not-exported: export const hidden
    export const all = registerConverter({ parse: Number, format: String }); //! invalid-converter: would convert every number
    export const typo = registerConverter({ schemaType: 'xs:dat', ${pair('Code')} }); //! invalid-option: did you mean xs:date?
    @XmlElement('a') export class A {
      @XmlElement() day!: Stamp;
      @XmlElement() year!: Stamp; //! ambiguous-converter: add xs:gYear to the schemaType
      @XmlElement() count!: Big;
      @XmlElement() ratio!: Big; //! assumed-conversion: converted by big, which is for xs:decimal
      @XmlElement() price!: Big;
      @XmlElement() code!: Code; //! assumed-conversion: read by new Code(text) and written by toString()
      @XmlElement() by!: Speed; //! type-mismatch: enumBy: 'name'
      @XmlElement({ enumBy: 'name' }) named!: Speed;
    }`,
  );
});
