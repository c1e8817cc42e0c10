import { describe, expect, it } from 'vitest';
import { check } from '../../src/compiler/commands/check.js';
import { loadSettings } from '../../src/compiler/config.js';
import type { Corrections, Settings } from '../../src/compiler/index.js';
import { unqualifiedSchema, XSI } from '../codec/support.js';
import { build, compileProject } from '../support/compile.js';
import { TestProject } from '../support/project.js';

const SCHEMA = unqualifiedSchema(`
<xs:simpleType name="Code"><xs:restriction base="xs:string"><xs:maxLength value="3"/><xs:pattern value="[A-Z]+"/></xs:restriction></xs:simpleType>
<xs:simpleType name="State"><xs:restriction base="Code"><xs:enumeration value="NEW"/></xs:restriction></xs:simpleType>
<xs:element name="note" type="xs:string"/>
<xs:group name="Notes"><xs:sequence><xs:element ref="note" minOccurs="0"/></xs:sequence></xs:group>
<xs:complexType name="Base"><xs:sequence><xs:element name="id" type="xs:int"/></xs:sequence></xs:complexType>
<xs:complexType name="Either"><xs:choice><xs:element name="a" type="xs:int"/><xs:element name="b" type="xs:int"/></xs:choice></xs:complexType>
<xs:complexType name="order"><xs:complexContent><xs:extension base="Base"><xs:sequence>
  <xs:element name="code" type="Code" minOccurs="0"/><xs:element name="state" type="State" minOccurs="0"/>
  <xs:element name="either" type="Either" minOccurs="0"/><xs:group ref="Notes"/>
</xs:sequence><xs:attribute name="kind" type="xs:int"/></xs:extension></xs:complexContent></xs:complexType>
<xs:element name="order" type="order"/>`);

const project = (schema = SCHEMA) => new TestProject({ 'a.xsd': schema });
const order = (more: string, attributes = '') => `<order ${XSI}${attributes}><id>1</id>${more}</order>`;
const codesOf = async (files: TestProject, settings: Settings) =>
  (await compileProject(files, settings)).diagnostics.map(({ severity, code }) => `${severity} ${code}`);

describe('a correction', () => {
  it.each<[Corrections, string, object]>([
    [{ 'order/id': { optional: true } }, '<order kind="1"/>', { kind: 1 }],
    [{ 'Base/id': { repeats: true } }, order('<id>2</id>'), { id: [1, 2] }],
    [{ 'order/note': { nillable: true } }, order('<note xsi:nil="true"/>'), { note: null }],
    [{ 'order/@kind': { type: 'xs:string' } }, order('', ' kind="x"'), { kind: 'x' }],
    [{ 'order/code': { type: 'Base' } }, order('<code><id>2</id></code>'), { code: { id: 2 } }],
    [{ 'order/state': { addValues: ['OLD'] } }, order('<state>OLD</state>'), { state: 'OLD' }],
    [{ State: { dropFacets: ['enumeration', 'maxLength'] } }, order('<state>OLDER</state>'), { state: 'OLDER' }],
    [{ Code: { pattern: '\\d+' } }, order('<code>12</code>'), { code: '12' }],
    [{ 'order/sum': { add: true, type: 'xs:int', after: 'id' } }, order('<sum>2</sum><code>A</code>'), { sum: 2 }],
    [{ 'order/tag': { add: true, repeats: true } }, order('<tag>a</tag><tag>b</tag>'), { tag: ['a', 'b'] }],
    [{ 'Either/c': { add: true } }, order('<either><b>1</b><c>x</c></either>'), { either: { b: 1, c: 'x' } }],
    [{ 'order/code/@by': { add: true } }, order('<code by="x">A</code>'), { code: { value: 'A', by: 'x' } }],
    [{ 'order/@more': { add: true } }, order('', ' more="x"'), { more: 'x' }],
  ])('%j lets %s be read and written', async (corrections, xml, expected) => {
    const before = (await build(project(), { schema: ['a.xsd'] })).exports.binding;
    expect(() => before.unmarshal(xml, { mode: 'strict' })).toThrow(expect.objectContaining({ name: 'BindingError' }));
    const { exports, compilation } = await build(project(), { schema: ['a.xsd'], corrections });
    expect(compilation.diagnostics).toEqual([]);
    const read = (text: string) => exports.binding.unmarshal(text, { mode: 'strict' });
    expect(read(xml)).toMatchObject(expected);
    expect(read(exports.binding.marshal(read(xml)))).toEqual(read(xml));
  });

  it.each<[Corrections, string]>([
    [{ 'order/kode': { optional: true } }, 'did you mean code?'],
    [{ 'odrer/id': { optional: true } }, 'did you mean order?'],
    [{ 'order/code': { optional: true } }, 'remove "optional"'],
    [{ 'order/id': { add: true } }, 'remove it'],
    [{ State: { addValues: ['NEW', 'OLD'] } }, 'remove that from "addValues"'],
    [{ Code: { addValues: ['A'] } }, 'remove it'],
    [{ Code: { dropFacets: ['length'] } }, 'remove "dropFacets"'],
    [{ 'order/id': { type: 'string' } }, 'did you mean xs:string?'],
    [{ note: { optional: true } }, 'give the path'],
  ])('%j is reported, with the help %s', async (corrections, help) => {
    const { diagnostics } = await compileProject(project(), { schema: ['a.xsd'], corrections });
    expect(diagnostics).toMatchObject([{ code: 'unused-correction', help: expect.stringContaining(help) }]);
  });

  it('is shown at its line of the config file, and counts in a comparison of versions', async () => {
    const files = project();
    const config = '{ "schema": "a.xsd", "corrections": {\n"order/code": { "optional": true } } }';
    files.write({
      'xmlbind.config.json': config,
      'old.xsd': SCHEMA.replace('type="Code" minOccurs="0"', 'type="Code"'),
    });
    const { diagnostics } = await check(await loadSettings({ cwd: files.dir }), { against: ['old.xsd'] });
    expect(diagnostics).toMatchObject([{ code: 'unused-correction', place: { line: 2, source: { text: config } } }]);
  });

  it.each([
    '[]',
    '{ "a": {} }',
    '{ "a": { "optinal": true } }',
    '{ "a": { "dropFacets": ["size"] } }',
    '{ "a": { "after": "b" } }',
  ])('is refused as %s', async (text) => {
    const files = new TestProject({ 'xmlbind.config.json': `{ "corrections": ${text} }` });
    await expect(loadSettings({ cwd: files.dir })).rejects.toMatchObject({ place: { line: 1 } });
  });
});

it.each([
  ['a missing type', 'type="xs:int"/></xs:sequence>', 'type="xs:ArrayOfInt"/></xs:sequence>'],
  ["an attribute's missing type", 'name="kind" type="xs:int"', 'name="kind" type="Kind"'],
  ['a misspelt type', 'type="Either"', 'type="Eiter"'],
  ['a missing base', 'base="Base"', 'base="xs:Exception"'],
  ['a missing simple base', 'base="Code"', 'base="Text"'],
  ['a missing element', 'ref="note"', 'ref="x:memo" xmlns:x="urn:x"'],
  ['a missing attribute', 'name="kind" type="xs:int"', 'ref="x:kind" xmlns:x="urn:x"'],
  ['bounds that cross', 'name="a" type', 'name="a" minOccurs="2" type'],
  ['anchors', '[A-Z]+', '^[A-Z]+$|^\\d$'],
  ['a pattern that does not compile', '[A-Z]+', '(?i)a'],
])('prints the correction that mends %s', async (_, before, after) => {
  const files = project(SCHEMA.replace(before, () => after));
  const { diagnostics } = await compileProject(files, { schema: ['a.xsd'] });
  expect(diagnostics).toHaveLength(1);
  const { corrections } = JSON.parse(`{${/"corrections": .* \}/.exec(diagnostics[0]?.help ?? '')?.[0]}}`);
  expect(await codesOf(files, { schema: ['a.xsd'], corrections })).toEqual([]);
});

describe('a fault of the contract', () => {
  const operation = (name: string) => `<operation name="${name}"><input message="t:${name}"/></operation>`;
  const wsdl = (
    types: string,
  ) => `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:t="urn:t" targetNamespace="urn:t"
  xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:x="urn:x">
<types><xs:schema targetNamespace="urn:t"><xs:complexType name="Root"/>
  <xs:complexType name="Sound"><xs:complexContent><xs:extension base="t:Root"/></xs:complexContent></xs:complexType>
  <xs:element name="good" type="t:Sound"/>${types}</xs:schema></types>
<message name="Good"><part name="p" element="t:good"/></message><message name="Bad"><part name="p" element="t:bad"/></message>
<portType name="P">${operation('Good')}${operation('Bad')}</portType>
<binding name="B" type="t:P"><soap:binding/><operation name="Good"/><operation name="Bad"/></binding>
<service name="S"><port name="P" binding="t:B"><soap:address location="http://127.0.0.1:1/"/></port></service></definitions>`;
  const BAD = '<xs:element name="bad" type="xs:int"/>';
  const broken = (base: string) =>
    `${BAD}<xs:complexType name="Broken"><xs:complexContent><xs:extension base="${base}"><xs:attribute name="a" type="t:None"/></xs:extension></xs:complexContent></xs:complexType>`;

  it.each([
    ['a type that nothing uses', broken('t:Root'), 'warning', 'warning'],
    ['a subtype that may arrive', broken('t:Sound'), 'error', 'error'],
    ["another operation's type", '<xs:element name="bad" type="t:None"/>', 'error', 'warning'],
    ["another operation's element", '', 'error', 'warning'],
    [
      "another operation's import",
      '<xs:import namespace="urn:x" schemaLocation="no.xsd"/><xs:element name="bad" type="x:X"/>',
      'error',
      'warning',
    ],
  ])('in %s', async (_, types, withAll, withOne) => {
    const files = new TestProject({ 'a.wsdl': wsdl(types) });
    const severities = async (settings: Settings) =>
      (await codesOf(files, { wsdl: 'a.wsdl', ...settings })).map((one) => one.split(' ')[0]);
    expect([await severities({}), await severities({ operation: ['good'] })]).toEqual([[withAll], [withOne]]);
  });

  it('is a warning where `prune` leaves it out', async () => {
    const classes = "import { XmlElement } from 'xmlbind';\n@XmlElement('good') export class Good {}";
    const files = new TestProject({ 'a.wsdl': wsdl(''), 'good.ts': classes });
    const { exports } = await build(files, { wsdl: 'a.wsdl', classes: ['good.ts'], prune: true });
    expect(typeof exports.SStub.prototype.good).toBe('function');
  });
});
