import { describe, expect, it, vi } from 'vitest';
import {
  anyValue,
  dataSetRows,
  plainValue,
  readDataSet,
  TypedValue,
  unmarshal,
  XmlElement,
  XmlNode,
} from '../../src/index.js';
import { build } from '../support/compile.js';
import { issue } from '../support/issues.js';
import { throughJson } from '../support/json.js';
import { TestProject } from '../support/project.js';
import { element, group, root, unqualified, unqualifiedSchema, XSI } from './support.js';

describe('look-up in an XmlNode', () => {
  const node = XmlNode.parse('<a xmlns:x="http://x/y"><b><c>1</c><x:c>2</x:c></b><b><d><c>3</c></d></b></a>');

  it.each([
    ['b/c', '12'],
    ['b/{http://x/y}c', '2'],
    ['b/{}c', '1'],
    ['*/*/c', '3'],
    ['//c', '123'],
    ['c', ''],
  ])('finds %s', (path, texts) => {
    expect(node.findAll(path).map(({ text }) => text)).toEqual([...texts]);
    expect(node.find(path)?.text).toBe(texts[0]);
  });
});

describe('plain values', () => {
  const VALUE = new Map<unknown, unknown>([
    ['texts', ['', ' a ', '007', null]],
    [7, [1, -1.5, 2 ** 40, 2n ** 63n - 1n, true, new TypedValue('xs:double', 1), new TypedValue('xs:decimal', '1.50')]],
    ['empty', [[], new Map(), {}]],
    ['struct', { bytes: new Uint8Array([0, 255]), at: new TypedValue('xs:date', '2026-01-02'), deep: [[[1]]] }],
  ]);

  it('go through a field of any type whole, in strict mode', async () => {
    const { binding, R } = await unqualified(root('r', group('sequence', [element('v', 'xs:anyType')])));
    const xml = binding.marshal(new R({ v: anyValue(VALUE) }), { strictWriting: true });
    expect(plainValue(binding.unmarshal(xml, { mode: 'strict' }).v)).toEqual(VALUE);
  });

  it('take the type of their items from an array, and keep the type of a struct', () => {
    const node = XmlNode.parse(
      `<v ${XSI} xmlns:e="http://schemas.xmlsoap.org/soap/encoding/" xmlns:s="http://www.w3.org/2001/XMLSchema"
        xmlns:o="urn:o" xsi:type="o:Order"><ids e:arrayType="s:int[2]"><i>1</i><i>2</i></ids></v>`,
    );
    const plain = plainValue(node);
    expect(plain).toEqual({ ids: [1, 2] });
    expect(String(anyValue(plain))).toMatch(/xmlns:type="urn:o".* xsi:type="type:Order"/);
  });

  it.each(['<v a="1"><b/></v>', '<v><b/><b/></v>', '<v>a<b/></v>'])('leave %s a tree', (xml) => {
    expect(String(plainValue(XmlNode.parse(xml)))).toBe(xml);
  });

  it('refuse what has no XML form', () => {
    const circle: unknown[] = [];
    circle.push(circle);
    expect(() => anyValue(circle)).toThrow(issue('limit-exceeded'));
    expect(() => anyValue({ 'a b': 1 })).toThrow(issue('unwritable-value'));
    expect(() => anyValue({ a: [() => 1] })).toThrow(issue('wrong-type', { path: '/a/item' }));
  });
});

describe('a DataSet', () => {
  const column = (name: string, type: string) => `<xs:element name="${name}" type="xs:${type}" minOccurs="0"/>`;
  const table = (name: string, columns: string, more = '') =>
    `<xs:element name="${name}"><xs:complexType><xs:sequence>${columns}</xs:sequence>${more}</xs:complexType></xs:element>`;
  const RESULT = `<result><xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:m="urn:schemas-microsoft-com:xml-msdata">
<xs:element name="Set" m:IsDataSet="true"><xs:complexType><xs:choice minOccurs="0" maxOccurs="unbounded">
${table('Orders', column('Id', 'long') + column('Unit_x0020_Price', 'decimal') + column('Paid', 'boolean') + table('Lines', column('Count', 'int')), '<xs:attribute name="Rank" type="xs:int"/>')}
${table('Empty', column('A', 'int'))}</xs:choice></xs:complexType></xs:element></xs:schema>
<d:diffgram xmlns:d="urn:schemas-microsoft-com:xml-diffgram-v1" xmlns:m="urn:schemas-microsoft-com:xml-msdata"><Set>
<Orders d:id="Orders1" m:rowOrder="0" Rank="3"><Id>9007199254740993</Id><Unit_x0020_Price>1.50</Unit_x0020_Price><Paid>true</Paid><Lines d:id="L1"><Count>2</Count></Lines></Orders>
<Orders d:id="Orders2"><Id>2</Id></Orders></Set><d:before><Orders d:id="Orders2"><Id>1</Id></Orders></d:before></d:diffgram></result>`;
  const TABLES = {
    Orders: [
      { Id: 9007199254740993n, 'Unit Price': '1.50', Paid: true, Lines: [{ Count: 2 }], Rank: 3 },
      { Id: 2n, 'Unit Price': null, Paid: null, Lines: [], Rank: null },
    ],
    Empty: [],
  };

  it('has rows that its schema types, in a generated class', async () => {
    const content = group('sequence', ['<xs:element ref="xs:schema"/>', '<xs:any/>']);
    const { binding } = await unqualified(root('result', content));
    expect(readDataSet(binding.unmarshal(RESULT))).toEqual(TABLES);
    expect(readDataSet(XmlNode.parse(RESULT))).toEqual(TABLES);
  });

  it('names the cell that it cannot read, and what is no DataSet', () => {
    expect(() => readDataSet(XmlNode.parse(RESULT.replace('>true<', '>yes<')))).toThrow(
      issue('malformed-value', { path: '/Orders[1]/Paid' }),
    );
    expect(() => readDataSet({})).toThrow(issue('usage'));
  });

  it("has rows for the user's class", () => {
    class Order {
      id = 0n;
    }
    XmlElement('Id')(Order.prototype, 'id');
    XmlElement('Orders', { skip: ['Unit_x0020_Price', 'Paid', 'Lines', '@Rank'] })(Order);
    const rows = dataSetRows(XmlNode.parse(RESULT), 'Orders');
    expect(rows.map((row) => unmarshal(row, Order, { mode: 'strict' }).id)).toEqual([9007199254740993n, 2n]);
  });
});

describe("WCF's references", () => {
  const Z = 'http://schemas.microsoft.com/2003/10/Serialization/';
  const members = group('sequence', [
    element('name', 'xs:string', 'minOccurs="0" nillable="true"'),
    element('boss', 'Person', 'minOccurs="0" nillable="true"'),
  ]);
  const schema = (attributes: string) =>
    `<xs:complexType name="Person">${members}${attributes}</xs:complexType>${root('staff', group('sequence', [element('person', 'Person', 'maxOccurs="9" nillable="true"')]))}`;
  const staff = (people: string) => `<staff xmlns:z="${Z}" ${XSI}>${people}</staff>`;

  it('give shared objects and texts, where the schema knows nothing of them', async () => {
    const { binding } = await unqualified(schema(''));
    const xml = staff(`<person z:Id="1"><name z:Id="2">A</name><boss z:Ref="1" xsi:nil="true"/></person>
      <person z:Id="3"><name z:Ref="2" xsi:nil="true"/><boss z:Ref="1" xsi:nil="true"/></person>`);
    const [first, second] = binding.unmarshal(xml, { mode: 'strict' }).person;
    expect([first.boss === first, second.boss === first, second.name]).toEqual([true, true, 'A']);
  });

  it('refuse an id that is unknown, or of another type', async () => {
    const { binding } = await unqualified(schema(''));
    for (const people of ['<person z:Ref="9"/>', '<person><name z:Id="1"/><boss z:Ref="1"/></person>']) {
      expect(() => binding.unmarshal(staff(people))).toThrow(issue('dangling-reference'));
    }
  });

  it('are written again, where the schema declares them', async () => {
    const project = new TestProject({
      'z.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="${Z}">
        <attribute name="Id" type="ID"/><attribute name="Ref" type="IDREF"/></schema>`,
      'a.xsd': unqualifiedSchema(
        `<xs:import namespace="${Z}" schemaLocation="z.xsd"/>${schema(`<xs:attribute ref="z:Id" xmlns:z="${Z}"/><xs:attribute ref="z:Ref" xmlns:z="${Z}"/>`)}`,
      ),
    });
    const { binding } = (await build(project, { schema: ['a.xsd'] })).exports;
    const xml = staff('<person z:Id="i1"><name>A</name><boss z:Ref="i1"/></person><person z:Ref="i1"/>');
    const written = binding.marshal(binding.unmarshal(xml, { mode: 'strict' }));
    expect(binding.marshal(throughJson(binding, binding.unmarshal(xml)))).toBe(written);
    expect(written).toMatch(
      /<person \w+:Id="i1"><name>A<\/name><boss \w+:Ref="i1"\/><\/person><person \w+:Ref="i1"\/>/,
    );
  });
});

describe('the warnings of loose data', () => {
  const LONG = '1234567890123456789.5';
  const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';

  it('tell of a plain value that is rounded', () => {
    const onWarning = vi.fn();
    const double = (text: string) =>
      `xmlns:i="http://www.w3.org/2001/XMLSchema-instance" ${XS} i:type="xs:double">${text}`;
    const node = XmlNode.parse(`<v><a ${double('0.1')}</a><b ${double(LONG)}</b></v>`);
    expect(plainValue(node, { onWarning })).toEqual({ a: 0.1, b: Number(LONG) });
    expect(onWarning.mock.calls).toEqual([[issue('lossy-number', { path: '/v/b' })]]);
  });

  it('tell of a cell that is rounded or out of range', () => {
    const onWarning = vi.fn();
    const columns = '<xs:element name="A" type="xs:double"/><xs:element name="B" type="xs:byte"/>';
    const table = `<xs:element name="T"><xs:complexType><xs:sequence>${columns}</xs:sequence></xs:complexType></xs:element>`;
    const result = XmlNode.parse(`<r><xs:schema ${XS} xmlns:m="urn:schemas-microsoft-com:xml-msdata">
      <xs:element name="S" m:IsDataSet="true"><xs:complexType><xs:choice>${table}</xs:choice></xs:complexType></xs:element>
      </xs:schema><d:diffgram xmlns:d="urn:schemas-microsoft-com:xml-diffgram-v1">
      <S><T><A>${LONG}</A><B>300</B></T></S></d:diffgram></r>`);
    expect(readDataSet(result, { onWarning })).toEqual({ T: [{ A: Number(LONG), B: 300 }] });
    expect(onWarning.mock.calls.flat()).toEqual([
      issue('lossy-number', { path: '/T[1]/A' }),
      issue('facet-violation', { path: '/T[1]/B' }),
    ]);
  });
});
