import { beforeAll, describe, expect, test } from 'vitest';
import { type Built, build, compileProject } from '../../support/compile.js';
import { schemaOf } from '../../support/contracts.js';
import { TestProject } from '../../support/project.js';

const sequence = (content: string, attributes = ''): string => `<xs:sequence>${content}</xs:sequence>${attributes}`;
const element = (name: string, content: string, constraints = ''): string =>
  `<xs:element name="${name}"><xs:complexType>${sequence(content)}</xs:complexType>${constraints}</xs:element>`;
const textOf = ({ compilation }: Built): string => [...compilation.emit().values()].join('\n');
const failure = (code: string, words = '') =>
  expect.objectContaining({ code, message: expect.stringContaining(words) });

describe('a pruned document', () => {
  const schema = schemaOf(`
    <xs:simpleType name="Zip"><xs:restriction base="xs:string"><xs:pattern value="\\d{5}"/></xs:restriction></xs:simpleType>
    <xs:simpleType name="Memo"><xs:restriction base="xs:string"><xs:pattern value="[a-z]*"/></xs:restriction></xs:simpleType>
    <xs:complexType name="Site">${sequence('<xs:element name="zip" type="Zip"/>', '<xs:attribute name="id" type="xs:ID"/>')}</xs:complexType>
    ${element(
      'order',
      `<xs:element name="count" type="xs:byte"/>
      <xs:element name="version" type="xs:int" fixed="2"/>
      <xs:element name="memo" type="Memo"/>
      <xs:element name="site" type="Site" minOccurs="0" maxOccurs="2"/>
      <xs:element name="to" type="xs:IDREF" minOccurs="0"/>
      <xs:element name="area" type="xs:string" minOccurs="0"/>`,
      `<xs:key name="zips"><xs:selector xpath="t:site" xmlns:t="urn:t"/><xs:field xpath="t:zip" xmlns:t="urn:t"/></xs:key>
      <xs:keyref name="areas" refer="zips"><xs:selector xpath="t:area" xmlns:t="urn:t"/><xs:field xpath="."/></xs:keyref>`,
    )}
    ${element('receipt', '<xs:element name="count" type="xs:int"/><xs:element name="site" type="Site"/>')}
    ${element('unrelated', '<xs:element name="site" type="Site"/>')}`);
  const binding = `<binding direction="input"><namespace uri="urn:t" default="elements"/>
    <mapping name="receipt" class="Receipt"><value name="count" field="count"/></mapping></binding>`;
  const classes = `import { XmlElement } from 'xmlbind';
    @XmlElement('order', { skip: ['memo'] }) export class Order {
      @XmlElement() count = 1;
      @XmlElement() to?: string;
      @XmlElement() area?: string;
    }
    export class Receipt { count = 1; }`;
  let built: Built;
  const read = (rest: string, count = 3) =>
    built.exports.binding.unmarshal(
      `<order xmlns="urn:t"><count>${count}</count><version>2</version><memo/>${rest}</order>`,
      { mode: 'strict' },
    );

  beforeAll(async () => {
    const project = new TestProject({ 'a.xsd': schema, 'classes.ts': classes, 'binding.xml': binding });
    built = await build(project, { schema: ['a.xsd'], classes: ['classes.ts'], binding: ['binding.xml'], prune: true });
  });

  test('has no class, type or pattern for what no field holds', () => {
    expect(textOf(built)).not.toMatch(/export class|Site|Zip|Memo|pattern|unrelated/);
  });

  test('skips the inside of an unbound element, and still counts it', () => {
    expect(read('<site odd="1"><zip>no</zip><other/></site>').count).toBe(3);
    expect(() => read('<site/><site/><site/>')).toThrow(/site/);
    expect(() => read('<other/>')).toThrow(failure('unknown-element'));
  });

  test('validates what is bound', () => {
    expect(() => read('', 300)).toThrow(/300/);
  });

  test('takes a reference into skipped content on trust, and no other', () => {
    expect(read('<site id="s"><zip>12345</zip></site><to>s</to><area>12345</area>').to).toBe('s');
    expect(() => read('<to>s</to>')).toThrow(failure('dangling-reference'));
    expect(() => read('<area>12345</area>')).toThrow(failure('identity-constraint'));
  });

  test('writes required content that is fixed or may be empty, and refuses any other', () => {
    const { Order, Receipt } = built.import('classes.ts');
    expect(built.exports.binding.marshal(new Order())).toContain('<count>1</count><version>2</version><memo/></order>');
    expect(() => built.exports.binding.marshal(new Receipt())).toThrow(/<site> is required with content|input/);
  });
});

describe('a pruned service', () => {
  const subtype = (name: string): string =>
    `<xs:complexType name="${name}"><xs:complexContent><xs:extension base="Entity">
      ${sequence(`<xs:element name="${name.toLowerCase()}" type="xs:string"/>`)}
    </xs:extension></xs:complexContent></xs:complexType>`;
  const holds = { create: 'Entity', invite: 'Entity', login: 'xs:string', bill: 'Bill' };
  const each = (write: (name: string, type: string) => string): string =>
    Object.entries(holds)
      .map(([name, type]) => write(name, type))
      .join('');
  const schema = schemaOf(`<xs:complexType name="Entity"/>${['Account', 'Contact', 'Bill'].map(subtype).join('')}
    ${each((name, type) => element(name, `<xs:element name="item" type="${type}"/>${name === 'invite' ? '<xs:element name="guest" type="Contact"/>' : ''}`))}`);
  const wsdl = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
      xmlns:t="urn:t" targetNamespace="urn:t"><types>${schema}</types>
    ${each((name) => `<message name="${name}"><part name="body" element="t:${name}"/></message>`)}
    <portType name="P">${each((name) => `<operation name="${name}"><input message="t:${name}"/><output message="t:${name}"/></operation>`)}</portType>
    <binding name="B" type="t:P"><soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>
      ${each((name) => `<operation name="${name}"><input><soap:body use="literal"/></input><output><soap:body use="literal"/></output></operation>`)}
    </binding></definitions>`;
  const classes = `import { XmlElement, XmlType } from 'xmlbind';
    @XmlType('Account') export class Customer { @XmlElement() account = 'a'; }`;
  const settings = { wsdl: 'a.wsdl', classes: ['classes.ts'], prune: true };
  const project = (): TestProject => new TestProject({ 'a.wsdl': wsdl, 'classes.ts': classes });
  const methodsOf = ({ compilation }: Built) => compilation.stubs[0]?.methods.map(({ name }) => name);
  const create = (type: string): string =>
    `<create xmlns="urn:t" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
      <item i:type="${type}"><${type.toLowerCase()}>x</${type.toLowerCase()}></item></create>`;

  test('has the operations that can carry a bound class, and refuses a subtype that it left out', async () => {
    const built = await build(project(), settings);
    const { binding, Create, Contact } = built.exports;
    expect(methodsOf(built)).toEqual(['create', 'invite']);
    expect(textOf(built)).not.toMatch(/Bill|login/);
    expect(binding.unmarshal(create('Account')).item).toBeInstanceOf(built.import('classes.ts').Customer);
    expect(() => binding.unmarshal(create('Bill'))).toThrow(
      failure('unknown-type', 'Bill is not known, or was left out'),
    );
    // The module has this subtype for another element, and its class extends the base's.
    const xml = binding.marshal(new Create({ item: new Contact({ contact: 'c' }) }));
    expect(binding.unmarshal(xml).item).toEqual(new Contact({ contact: 'c' }));
  });

  test('has just the chosen operations, and no sibling of a subtype that they need', async () => {
    const built = await build(project(), { ...settings, operation: ['login', 'bill'] });
    expect(methodsOf(built)).toEqual(['login', 'bill']);
    expect(textOf(built)).not.toMatch(/Contact|Customer/);
  });

  test('keeps every subtype where none is bound', async () => {
    const { exports } = await build(project(), { wsdl: 'a.wsdl', prune: true, operation: ['create'] });
    expect(exports.binding.unmarshal(create('Bill')).item).toBeInstanceOf(exports.Bill);
  });

  test('needs classes or an operation', async () => {
    await expect(compileProject(project(), { wsdl: 'a.wsdl', prune: true })).rejects.toThrow('would leave nothing');
  });
});
