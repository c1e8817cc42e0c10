import { describe, expect, it } from 'vitest';
import { marshal, XmlElement } from '../../../src/index.js';
import { build, compileProject, type Untyped } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';
import { typeErrors } from '../../support/tsc.js';
import { element, expectDiagnostics, wsdl } from './support.js';

const text = (name: string) => `<element name="${name}" type="string"/>`;
const type = (name: string, content: string) =>
  `<complexType name="${name}"><sequence>${content}</sequence></complexType>`;
const extended = (name: string, base: string, content: string) =>
  `<complexType name="${name}"><complexContent><extension base="t:${base}"><sequence>${content}</sequence></extension></complexContent></complexType>`;

const CONTRACT =
  type('LineIn', text('sku')) +
  type('LineOut', text('sku') + text('price')) +
  extended('GiftIn', 'LineIn', text('card')) +
  extended('GiftOut', 'LineOut', text('card')) +
  element('request', `${text('pin')}<element name="line" type="t:LineIn" maxOccurs="9"/>`) +
  element(
    'reply',
    `<element name="line" type="t:LineOut" maxOccurs="9"/>${element('audit', text('by'))}`,
    '<attribute name="id" type="int"/>',
  );

const DECORATED = `import { XmlAttribute, XmlElement, XmlType } from 'xmlbind';
@XmlType('LineIn') @XmlType('LineOut') export class Line {
  @XmlElement() sku = '';
  @XmlElement({ onlyIn: ['LineOut'] }) price = '';
}
@XmlType('GiftIn') @XmlType('GiftOut') export class Gift extends Line { @XmlElement() card = ''; }
@XmlElement('request') @XmlElement('reply') export class Order {
  @XmlAttribute({ onlyIn: ['reply'] }) id?: number;
  @XmlElement({ onlyIn: ['request'] }) pin = '';
  @XmlElement('line') lines: Line[] = [];
  @XmlElement({ onlyIn: ['reply'], path: 'audit' }) by = '';
}`;

const order = (name: string) => `<mapping name="${name}" class="Order"><structure map-as="order"/></mapping>`;
const line = (way: string) => `
  <mapping abstract="true" type-name="Line${way}" class="Line"><structure map-as="line"/></mapping>
  <mapping abstract="true" type-name="Gift${way}" class="Gift"><structure map-as="Line${way}"/><value name="card" field="card"/></mapping>`;
const BINDING = `<binding xmlns:xb="urn:xmlbind:binding">${order('request')}${order('reply')}${line('In')}${line('Out')}
  <mapping abstract="true" type-name="line" class="Line">
    <value name="sku" field="sku"/><value name="price" field="price" xb:onlyIn="LineOut"/></mapping>
  <mapping abstract="true" type-name="order" class="Order">
    <value name="id" field="id" style="attribute" xb:onlyIn="reply"/>
    <value name="pin" field="pin" xb:onlyIn="request"/>
    <collection field="lines"><structure name="line" map-as="line"/></collection>
    <structure name="audit" xb:onlyIn="reply"><value name="by" field="by"/></structure>
  </mapping></binding>`;

const XSI = 'xmlns:t="urn:t" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const REPLY = `<reply xmlns="urn:t" ${XSI} id="7"><line><sku>a</sku><price>1</price></line><line xsi:type="t:GiftOut"><sku>b</sku><price>2</price><card>c</card></line><audit><by>me</by></audit></reply>`;

describe.each([
  ['decorators', DECORATED, {}],
  ['a binding file', DECORATED.replace(/^import.*|@Xml\w+\([^)]*\)/g, ''), { binding: ['b.xml'] }],
])("one class for a request's type and a reply's, by %s", (_, source, settings) => {
  it('reads and writes the fields that each type has', async () => {
    const project = new TestProject({ 'c.wsdl': wsdl(CONTRACT), 'model.ts': source, 'b.xml': BINDING });
    const built = await build(project, { wsdl: 'c.wsdl', classes: ['model.ts'], role: 'both', ...settings });
    expect(built.compilation.diagnostics).toEqual([]);
    const { Order, Line, Gift } = built.import('model.ts');
    const { binding } = built.exports;
    const onWarning = ({ message }: Untyped) => expect.fail(message);
    const read = binding.unmarshal(REPLY, Order, { onWarning });
    expect(read).toMatchObject({ id: 7, pin: '', by: 'me', lines: [{ price: '1' }, { price: '2', card: 'c' }] });
    expect(read.lines.map((one: object) => one.constructor)).toEqual([Line, Gift]);
    const written = (element: string) => binding.marshal(read, { element, onWarning }).replace(` ${XSI}`, '');
    expect(written('reply')).toBe(REPLY.replace(` ${XSI}`, ''));
    read.pin = '1234';
    expect(written('request')).toBe(
      '<request xmlns="urn:t"><pin>1234</pin><line><sku>a</sku></line><line xsi:type="t:GiftIn"><sku>b</sku><card>c</card></line></request>',
    );
    expect(await typeErrors(project, built.compilation)).toBe('');
  });
});

it('leads to onlyIn, and checks what it names', async () => {
  await expectDiagnostics(
    type('Out', text('id') + text('name')) +
      element('request', text('name') + text('pin')) +
      '<element name="reply" type="t:Out"/>' +
      element('other', ''),
    `
    @XmlElement('request') @XmlElement('reply') export class Order {
      @XmlElement() id = ''; //! unknown-element: onlyIn: ['Out']
      @XmlElement() name = '';
      @XmlElement({ onlyIn: ['request'] }) pin!: string; //! unset-field: Out has none for it
    }
    @XmlElement('other') export class Other {
      @XmlElement({ onlyIn: ['reply'] }) a?: string; //! unknown-type: did you mean Out?
    }`,
  );
});

it('refuses onlyIn where there is no contract', async () => {
  @XmlElement()
  class Order {
    @XmlElement({ onlyIn: ['reply'] }) id = '';
  }
  expect(() => marshal(new Order())).toThrow(/Order.id: `onlyIn` names the types of a contract/);
  const { diagnostics } = await compileProject(new TestProject({ 'model.ts': DECORATED }), { classes: ['model.ts'] });
  expect(diagnostics.map(({ code }) => code)).toEqual(Array(4).fill('invalid-option'));
});
