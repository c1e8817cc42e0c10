import { beforeAll, describe, expect, it } from 'vitest';
import { marshal, unmarshal, XmlElement, XmlType } from '../../../src/index.js';
import { build, compileProject, type Untyped } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';
import { element, expectDiagnostics, wsdl } from './support.js';

const CONTRACT = `
  ${element(
    'reading',
    `<element name="id" type="string" minOccurs="0" nillable="true"/>
    <element name="note" type="string" maxOccurs="unbounded"/>
    <element name="size" type="t:Size"/>
    <element name="limit" type="t:Limit"/>
    <element name="account"><complexType><choice>
      <element name="iban" type="string"/><element name="other" type="string"/>
    </choice></complexType></element>
    <element name="party" type="t:Party" minOccurs="0" maxOccurs="unbounded"/>`,
  )}
  ${element(
    'writing',
    `<element name="id" type="string"/><element name="name" type="string"/><element name="tag" type="string"/>
    <element name="size" type="t:Size"/><element name="key" type="string"/>
    <choice><element name="card" type="string"/><element name="cash" type="string"/></choice>`,
  )}
  <complexType name="Party"><sequence><element name="name" type="string" minOccurs="0"/></sequence></complexType>
  <complexType name="Firm"><complexContent><extension base="t:Party"/></complexContent></complexType>
  <simpleType name="Size"><restriction base="string"><enumeration value="small"/><enumeration value="large"/></restriction></simpleType>
  <simpleType name="Limit"><union memberTypes="int t:Size"/></simpleType>`;

const ON_READING = ['required-field', 'nil-not-held', 'too-few', 'enum-mismatch', 'unbound-subtype'];
const ON_WRITING = [
  'optional-field',
  'nullable-field',
  'too-many',
  'enum-mismatch',
  'type-mismatch',
  'choice-conflict',
];

function classes(reading: string, writing: string) {
  return `import { XmlElement } from 'xmlbind';
  @XmlElement('reading', { direction: 'input', ${reading} }) export class Reading {
    @XmlElement() id = ''; @XmlElement() note = ''; @XmlElement() size: 'small' = 'small';
    @XmlElement() limit: number | 'small' = 0;
    @XmlElement({ path: 'account' }) iban = ''; @XmlElement('name', { path: 'party' }) party = '';
  }
  @XmlElement('writing', { direction: 'output', ${writing} }) export class Writing {
    @XmlElement() id?: string = 'a'; @XmlElement() name: string | null = 'b'; @XmlElement('tag') tags = ['c'];
    @XmlElement() size: 'small' | 'enormous' = 'small'; @XmlElement() key: string | number = 'd';
    @XmlElement() card = 'e'; @XmlElement() cash?: string;
  }`;
}

const FILE = `<binding xmlns:xb="urn:xmlbind:binding">
  <mapping name="reading" class="Reading" xb:direction="input" xb:accept="${ON_READING.join(' ')}">
    <value name="id" field="id"/><value name="note" field="note"/><value name="size" field="size"/>
    <value name="limit" field="limit"/>
    <structure name="account"><value name="iban" field="iban"/></structure>
    <structure name="party"><value name="name" field="party"/></structure>
  </mapping>
  <mapping name="writing" class="Writing" xb:direction="output" xb:accept="${ON_WRITING.join(' ')}">
    <value name="id" field="id"/><value name="name" field="name"/>
    <collection field="tags"><value name="tag"/></collection>
    <value name="size" field="size"/><value name="key" field="key"/>
    <value name="card" field="card"/><value name="cash" field="cash"/>
  </mapping>
</binding>`;

const XML = `<reading xmlns="urn:t" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><id>1</id><note>n</note><size>small</size><limit>5</limit><account><iban>X</iban></account><party><name>P</name></party></reading>`;
const SETTINGS = { wsdl: 'contract.wsdl', classes: ['classes.ts'] };
const accepting = (codes: string[]) => `accept: ${JSON.stringify(codes)}`;

describe.each([
  ['a class', classes(accepting(ON_READING), accepting(ON_WRITING)), {}],
  ['the project', classes('', ''), { accept: [...ON_READING, ...ON_WRITING] }],
  ['a binding file', classes('', '').replace(/@XmlElement\([^)]*\)/g, ''), { binding: ['binding.xml'] }],
])('assumptions that %s states', (_, source, settings) => {
  let binding: Untyped;
  let own: Untyped;
  beforeAll(async () => {
    const project = new TestProject({ 'contract.wsdl': wsdl(CONTRACT), 'classes.ts': source, 'binding.xml': FILE });
    const built = await build(project, { ...SETTINGS, ...settings });
    expect(built.compilation.diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
    [binding, own] = [built.exports.binding, built.import('classes.ts')];
  });

  it('let through what keeps to them', () => {
    expect({ ...binding.unmarshal(XML) }).toEqual({
      id: '1',
      note: 'n',
      size: 'small',
      limit: 5,
      iban: 'X',
      party: 'P',
    });
    expect(binding.marshal(new own.Writing())).toContain('<id>a</id><name>b</name><tag>c</tag><size>small</size>');
  });

  it.each([
    ['<id>1</id>', '', 'missing-value', 'id'],
    ['<id>1</id>', '<id i:nil="true"/>', 'unexpected-nil', 'id'],
    ['<note>n</note>', '<note>n</note><note>m</note>', 'second-value', 'note'],
    ['<size>small', '<size>large', 'unknown-enum-value', 'size'],
    ['<limit>5', '<limit>large', 'unknown-enum-value', 'limit'],
    ['<iban>X</iban>', '<other>X</other>', 'missing-value', 'iban'],
    ['<party><name>P</name></party>', '', 'missing-value', 'party'],
    ['<party><name>P</name></party>', '<party/>', 'missing-value', 'party'],
    ['</party>', '</party><party><name>Q</name></party>', 'second-value', 'party'],
    ['<party>', '<party i:type="Firm">', 'forbidden-type', undefined],
  ])('refuse to read %s as %s', (from, to, code, field) => {
    expect(() => binding.unmarshal(XML.replace(from, to))).toThrow(
      expect.objectContaining({ code, ...(field && { className: 'Reading', field }) }),
    );
  });

  it.each([
    ['id', undefined, 'missing-value'],
    ['name', null, 'not-nillable'],
    ['tags', ['a', 'b'], 'wrong-count'],
    ['size', 'enormous', 'unknown-enum-value'],
    ['key', 1, 'wrong-type'],
    ['cash', 'f', 'conflicting-branches'],
  ])('refuse to write %s as %s', (field, value, code) => {
    const object = Object.assign(new own.Writing(), { [field]: value });
    expect(() => binding.marshal(object)).toThrow(expect.objectContaining({ code, className: 'Writing', field }));
  });

  it('refuse the other direction', () => {
    const refusal = (className: string) => expect.objectContaining({ code: 'wrong-direction', className });
    expect(() => binding.marshal(binding.unmarshal(XML))).toThrow(refusal('Reading'));
    expect(() => binding.unmarshal(binding.marshal(new own.Writing()))).toThrow(refusal('Writing'));
  });
});

const PARTY = `<complexType name="Party"><sequence>
  <element name="name" type="string" minOccurs="0"/><element name="code" type="string"/>
</sequence></complexType>`;
const party = '<element name="party" type="t:Party"/>';

it('holds the classes inside to a direction, unless another class takes them the other way', async () => {
  await expectDiagnostics(
    PARTY + element('in', party) + element('out', party) + element('both', party) + element('in2', party),
    `
    @XmlElement('in', { direction: 'input' }) export class In { @XmlElement() party = new Read(); }
    @XmlType('', { skip: ['code'] }) export class Read { @XmlElement({ required: true }) name = ''; }
    @XmlElement('out', { direction: 'output' }) export class Out { @XmlElement() party = new Written(); }
    export class Written { @XmlElement() name = ''; @XmlElement() code = ''; }
    @XmlElement('in2', { direction: 'input' }) export class In2 { @XmlElement() party = new Shared(); }
    @XmlElement('both') export class Both { @XmlElement() party = new Shared(); }
    @XmlType('', { accept: ['too-fwe'] }) export class Shared { //! invalid-option: did you mean too-few?
      @XmlElement() name?: string;
      @XmlElement() code?: string; //! optional-field: if Shared.code is always set when it is sent, state that with \`accept
    }`,
  );
});

it('refuses the other direction for a class inside, too', async () => {
  const source = `import { XmlElement } from 'xmlbind';
    export class Inner { @XmlElement() name?: string; @XmlElement() code = ''; }
    @XmlElement('in', { direction: 'input' }) export class In { @XmlElement() party = new Inner(); }`;
  const project = new TestProject({ 'contract.wsdl': wsdl(PARTY + element('in', party)), 'classes.ts': source });
  const built = await build(project, SETTINGS);
  const inner = new (built.import('classes.ts').Inner)();
  expect(() => built.exports.binding.marshal(inner, { element: '{urn:t}party' })).toThrow(
    expect.objectContaining({ code: 'wrong-direction', className: 'Inner' }),
  );
});

it('only writes a lone getter, and warns of what else arrives for it', async () => {
  const contract = element('order', '<element name="method" type="string" nillable="true"/>');
  const source = `import { XmlElement } from 'xmlbind';
    @XmlElement('order') export class Order { @XmlElement() get method(): 'transfer' { return 'transfer'; } }`;
  const built = await build(new TestProject({ 'contract.wsdl': wsdl(contract), 'classes.ts': source }), SETTINGS);
  expect(built.compilation.diagnostics).toEqual([]);
  const codes: string[] = [];
  const onWarning = ({ code }: Untyped) => codes.push(code);
  built.exports.binding.unmarshal('<order xmlns="urn:t"><method>cheque</method></order>', { onWarning });
  expect(codes).toEqual(['getter-only']);
});

it('cannot run with a code that no project can accept', async () => {
  const project = new TestProject({ 'contract.wsdl': wsdl(PARTY) });
  await expect(compileProject(project, { wsdl: 'contract.wsdl', accept: ['to-few'] })).rejects.toThrow(
    /"to-few" is not/,
  );
});

describe('with no compile step', () => {
  @XmlType('', { accept: ['lossy-number'] })
  class Part {
    @XmlElement({ type: () => String, accept: ['required-field'] }) id!: string;
  }
  @XmlElement('in', { direction: 'input' })
  class In {
    @XmlElement() part = new Part();
  }
  @XmlElement('out', { direction: 'output' })
  class Out {
    @XmlElement() id: string;
    constructor(id: string) {
      this.id = id;
    }
  }

  it('refuses the other direction', () => {
    const refusal = expect.objectContaining({ code: 'wrong-direction' });
    expect(() => marshal(unmarshal('<in><part><id>1</id></part></in>', In))).toThrow(refusal);
    expect(() => unmarshal(marshal(new Out('1')), Out)).toThrow(refusal);
  });

  it('misses what is always sent', () => {
    expect(() => unmarshal('<in><part/></in>', In)).toThrow(
      expect.objectContaining({ code: 'missing-value', field: 'id' }),
    );
  });
});
