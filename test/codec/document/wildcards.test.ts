import { describe, expect, it } from 'vitest';
import { marshal, marshalStream, RootElement, streamed, unmarshal, XmlNode } from '../../../src/index.js';
import { build, compileProject } from '../../support/compile.js';
import { wsdlOf } from '../../support/contracts.js';
import { issue } from '../../support/issues.js';
import { throughJson } from '../../support/json.js';
import { TestProject } from '../../support/project.js';
import { typeErrors } from '../../support/tsc.js';
import { hasXmllint, schemaErrors } from '../../support/xmllint.js';
import { element, generated, joined, schema } from './support.js';

const ANY = '<xs:any namespace="##other" processContents="lax" minOccurs="0" maxOccurs="unbounded"/>';
const IMPORT = '<xs:import namespace="urn:x" schemaLocation="x.xsd"/>';
const FILES = {
  'main.xsd': schema(
    'urn:t',
    `${IMPORT}${element('bill', ANY)}${element('own', '')}
    <xs:element name="prose"><xs:complexType mixed="true"><xs:sequence>${ANY}</xs:sequence></xs:complexType></xs:element>`,
  ),
  'x.xsd': schema(
    'urn:x',
    `${element('fee', '<xs:element name="cents" type="xs:int"/><xs:element name="why" type="xs:string" minOccurs="0"/>')}
    <xs:complexType name="Party"><xs:attribute name="id" type="xs:string"/></xs:complexType>
    <xs:element name="payer" type="Party" nillable="true"/><xs:element name="payee" type="Party"/>
    <xs:element name="code" type="xs:int"/>`,
  ),
};
const bill = (content: string) => `<bill xmlns="urn:t" xmlns:x="urn:x">${content}</bill>`;
const FEE = '<x:fee><x:cents>5</x:cents></x:fee>';
const OTHER = '<other xmlns="urn:y"/>';

describe('generated classes', async () => {
  const { binding, exports, project, compilation } = await generated(FILES, { wildcards: 'objects' });
  const { Bill, Fee, Party } = exports;

  it('hold only XmlNodes unless the setting says otherwise', async () => {
    const usual = await generated(FILES);
    expect(usual.binding.unmarshal(bill(FEE)).any[0]).toBeInstanceOf(XmlNode);
    const value = new usual.exports.Bill({ any: [new usual.exports.Fee({ cents: 5 })] });
    expect(() => usual.binding.marshal(value)).toThrow(
      issue('wrong-type', { reason: expect.stringContaining('--wildcards objects') }),
    );
  });

  it('hold an element that has a class as an object, which keeps its element', async () => {
    const xml = bill(`${FEE}<x:payee id="a"/>${OTHER}<x:payer id="b"/>`);
    const read = binding.unmarshal(xml, { mode: 'strict' });
    expect(read.any.map((one: object) => one.constructor)).toEqual([Fee, Party, XmlNode, Party]);
    expect(binding.marshal(read)).toBe(xml);
    expect(await typeErrors(project, compilation)).toBe('');
  });

  it('keep those objects and their elements through JSON', () => {
    const read = binding.unmarshal(bill(`${FEE}<x:payee id="a"/>${OTHER}<x:payer id="b"/>`));
    read.any.push(new RootElement('{urn:x}code', 7));
    expect(binding.toJson(read).any).toEqual([
      { $element: '{urn:x}fee', cents: 5 },
      { $element: '{urn:x}payee', id: 'a' },
      { $xml: OTHER },
      { $element: '{urn:x}payer', id: 'b' },
      { $element: '{urn:x}code', $value: 7 },
    ]);
    expect(binding.marshal(throughJson(binding, read))).toBe(binding.marshal(read));
    expect(() => binding.fromJson({ any: [{ $element: '{urn:t}own' }] }, Bill)).toThrow(issue('unknown-element'));
  });

  it('hold a simple or a nil element as an XmlNode', () => {
    const nil = '<x:payer xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"/>';
    expect(binding.unmarshal(bill(`<x:code>1</x:code>${nil}`)).any).toEqual([expect.any(XmlNode), expect.any(XmlNode)]);
  });

  it('hold them in mixed content', () => {
    const xml = `<prose xmlns="urn:t" xmlns:x="urn:x">a${FEE}b</prose>`;
    expect(binding.unmarshal(xml).content[1].any).toBeInstanceOf(Fee);
    expect(binding.marshal(binding.unmarshal(xml))).toBe(xml);
  });

  it.runIf(hasXmllint())('write new objects, copies and named values, whole or streamed', async () => {
    const any = [
      new Fee({ cents: 5 }),
      { cents: 5 },
      new RootElement('payee', new Party({ id: 'a' })),
      new RootElement('code', 7),
    ];
    const xml = binding.marshal(new Bill({ any }), { strictWriting: true });
    expect(xml).toBe(bill(`${FEE}${FEE}<x:payee id="a"/><x:code>7</x:code>`));
    expect(await schemaErrors(xml, project.path('main.xsd'))).toBe('');
    expect(await joined(marshalStream(new Bill({ any: streamed(any) }), { binding }))).toContain(
      xml.slice(xml.indexOf(FEE)),
    );
  });

  it('refuse what does not fit', () => {
    const write = (one: unknown) => () => binding.marshal(new Bill({ any: [one] }));
    expect(write(new Party())).toThrow(issue('ambiguous-type'));
    expect(write(new exports.Own())).toThrow(issue('wrong-namespace'));
    expect(write(new Date())).toThrow(issue('wrong-type'));
    expect(write('text')).toThrow(issue('wrong-type'));
    expect(write(new Fee({ cents: 1.5 }))).toThrow(expect.objectContaining({ path: '/bill/fee/cents' }));
    expect(() => binding.unmarshal(bill('<x:fee><x:cents>x</x:cents></x:fee>'))).toThrow(issue('malformed-value'));
  });
});

describe('your own classes', () => {
  const source = (type: string, options = '', fee = "@XmlElement('fee', { namespace: 'urn:x' })") => ({
    ...FILES,
    'a.ts': `import { XmlAnyElement, XmlElement, XmlNode } from 'xmlbind';
      ${fee} export class Charge { @XmlElement() cents = 5; }
      @XmlElement('bill', { namespace: 'urn:t', ${options} })
      export class Invoice { @XmlAnyElement({ types: () => [Charge] }) extensions: ${type} = []; }`,
  });
  const settings = { classes: ['a.ts'] };
  const errorsOf = async (files: Record<string, string>) =>
    (await compileProject(new TestProject(files), { schema: ['main.xsd'], ...settings })).diagnostics
      .filter(({ severity }) => severity === 'error')
      .map(({ code }) => code);

  it.each([{}, { prune: true }, { schema: [] }])('hold the classes of their type, with %j', async (more) => {
    const { binding, import: load } = await generated(source('(Charge | XmlNode)[]'), { ...settings, ...more });
    const read = binding.unmarshal(bill(`${FEE}<x:payer/>`));
    expect(read.extensions).toEqual([expect.any(load('a.ts').Charge), expect.any(XmlNode)]);
    expect(binding.unmarshal(binding.marshal(read)).extensions[0]).toEqual({ cents: 5 });
  });

  it('do so with no compile step', async () => {
    const { Charge, Invoice } = (await generated(source('(Charge | XmlNode)[]'), settings)).import('a.ts');
    const read = unmarshal<{ extensions: object[] }>(bill(FEE + OTHER), Invoice);
    expect(read.extensions).toEqual([expect.any(Charge), expect.any(XmlNode)]);
    expect(XmlNode.parse(marshal(read)).elements.map(({ namespace }) => namespace)).toEqual(['urn:x', 'urn:y']);
  });

  it('do so in a binding file', async () => {
    const { binding, import: load } = await generated(
      {
        ...FILES,
        'a.ts': `import type { XmlNode } from 'xmlbind';
          export class Charge { cents = 0; }
          export class Invoice { extensions: (Charge | XmlNode)[] = []; }`,
        'b.xml': `<binding><mapping name="bill" class="./a.ts#Invoice"><collection field="extensions"/></mapping>
          <mapping name="fee" class="./a.ts#Charge"><value name="cents" field="cents"/></mapping></binding>`,
      },
      { binding: ['b.xml'] },
    );
    const read = binding.unmarshal(bill(FEE + OTHER));
    expect(read.extensions).toEqual([expect.any(load('a.ts').Charge), expect.any(XmlNode)]);
    expect(binding.marshal(read)).toBe(bill(FEE + OTHER));
  });

  it('must state that nothing else comes if they hold no XmlNode, which is enforced', async () => {
    expect(await errorsOf(source('Charge[]'))).toEqual(['unbound-branch']);
    const { binding } = await generated(source('Charge[]', "accept: ['unbound-branch']"), settings);
    expect(binding.marshal(binding.unmarshal(bill(FEE)))).toBe(bill(FEE));
    expect(() => binding.unmarshal(bill(OTHER))).toThrow(issue('unknown-element', { field: 'extensions' }));
  });

  it('must bind each class to an element that the wildcard admits', async () => {
    expect(await errorsOf(source('(Charge | XmlNode)[]', '', ''))).toEqual(['type-mismatch']);
    expect(await errorsOf(source('(Invoice | XmlNode)[]'))).toEqual(['type-mismatch']);
  });

  it('keep what the objects do not bind', async () => {
    const { binding, import: load } = await generated(source('(Charge | XmlNode)[]', 'keep: true'), settings);
    const fee = (cents: number) => `<x:fee><x:cents>${cents}</x:cents><!--c--><x:why>late</x:why></x:fee>`;
    const read = binding.unmarshal(bill(`\n ${fee(1)}\n ${OTHER}`));
    read.extensions[0].cents = 2;
    read.extensions.push(new (load('a.ts').Charge)());
    const added = '<x:fee>\n  <x:cents>5</x:cents>\n </x:fee>';
    expect(binding.marshal(read, { strictWriting: true })).toBe(bill(`\n ${fee(2)}\n ${OTHER}\n ${added}`));
  });

  it('travel in SOAP where only one operation is kept', async () => {
    const part = '<part name="p" element="t:bill"/>';
    const wsdl = wsdlOf(FILES['main.xsd'], { input: part, output: part });
    const project = new TestProject({ ...source('(Charge | XmlNode)[]'), 'a.wsdl': wsdl });
    const { exports, import: load } = await build(project, { ...settings, wsdl: 'a.wsdl', operation: ['Ask'] });
    const handler = exports.createDeskHandler({ ask: (request: object) => request });
    const transport = (url: string, request: RequestInit) => handler(new Request(url, request));
    const { Charge, Invoice } = load('a.ts');
    const request = Object.assign(new Invoice(), { extensions: [new Charge()] });
    expect(await new exports.DeskStub({ endpoint: 'http://127.0.0.1/', transport }).ask(request)).toStrictEqual(
      request,
    );
  });
});
