import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { type BindingIssue, marshal, marshalStream, streamed, XmlElement, XmlNode } from '../../../src/index.js';
import { security } from '../../../src/soap/index.js';
import { binding as released, Tour } from '../../compatibility/format-1/generated/index.js';
import { runCli } from '../../support/cli.js';
import { build, compileProject, type Untyped } from '../../support/compile.js';
import { wsdlOf } from '../../support/contracts.js';
import { issue } from '../../support/issues.js';
import { TestProject } from '../../support/project.js';
import { hasXmllint, schemaErrors } from '../../support/xmllint.js';
import { element, generated, joined, schema, XSI } from './support.js';

const SHOP = 'urn:example:shop';
const SEAL = 'urn:example:seal';
const NUMBER = '<xs:element name="number" type="xs:string" maxOccurs="unbounded"/>';
const files = (own = `xmlns="${SHOP}"`, more = '') => ({
  'main.xsd': schema(
    SHOP,
    `<xs:import namespace="${SEAL}" schemaLocation="seal.xsd"/>` +
      element(
        'receipt',
        `${NUMBER}<xs:element ref="sl:Seal" minOccurs="0"/>${more}`,
        '<xs:attribute ref="sl:level"/><xs:attribute name="kind" type="xs:QName"/>',
      ),
    `${own} xmlns:sl="${SEAL}"`,
  ),
  'seal.xsd': schema(
    SEAL,
    `${element('Seal', '<xs:element name="by" type="xs:string"/><xs:element name="note" form="unqualified" minOccurs="0"/>')}
    <xs:attribute name="level" type="xs:int"/>`,
    `xmlns="${SEAL}" xmlns:editor="${SEAL}"`,
  ),
});
const plain = await generated(files());
const receipt = (more: object = {}) => new plain.exports.Receipt({ number: ['1'], ...more });
const sealed = () => receipt({ seal: { by: 'me' } });

describe('by default', () => {
  it("has the root's namespace as the default, and the prefix that its importers use for another", () => {
    expect(plain.binding.marshal(sealed())).toBe(
      `<receipt xmlns="${SHOP}" xmlns:sl="${SEAL}"><number>1</number><sl:Seal><sl:by>me</sl:by></sl:Seal></receipt>`,
    );
  });

  it('gives the root the prefix that its own schema uses, unless that is a generic one', async () => {
    for (const [prefix, start] of [
      ['shop', `<shop:receipt xmlns:shop="${SHOP}">`],
      ['tns', `<receipt xmlns="${SHOP}">`],
    ] as const) {
      const { binding, exports } = await generated(files(`xmlns:${prefix}="${SHOP}"`));
      expect(binding.marshal(new exports.Receipt({ number: ['1'] })).slice(0, start.length)).toBe(start);
    }
  });

  it('gives a root with unqualified children a prefix, from its namespace if no schema has one', async () => {
    const namespace = 'http://example.com/Bills/Billv3_2.xsd';
    const main = schema(namespace, element('bill', NUMBER), 'elementFormDefault="unqualified"');
    const { binding, exports } = await generated({ 'main.xsd': main });
    expect(binding.marshal(new exports.Bill({ number: ['1'] }))).toBe(
      `<bill:bill xmlns:bill="${namespace}"><number>1</number></bill:bill>`,
    );
  });

  it('chooses for each root', async () => {
    const { binding, exports } = await generated({
      'main.xsd': schema(SHOP, `<xs:import namespace="${SEAL}" schemaLocation="b.xsd"/>${element('a', '')}`),
      'b.xsd': schema(SEAL, element('b', '')),
    });
    expect([new exports.A(), new exports.B()].map((one) => binding.marshal(one))).toEqual([
      `<a xmlns="${SHOP}"/>`,
      `<b xmlns="${SEAL}"/>`,
    ]);
  });

  it('keeps a name in no namespace out of the default one', () => {
    const value = receipt({ kind: { namespace: '', localName: 'cash' }, seal: { by: 'me', note: 'n' } });
    const xml = plain.binding.marshal(value);
    expect(xml).toMatch(/^<shop:receipt [^>]*xmlns="" kind="cash"><number xmlns="urn:example:shop">/);
    expect(plain.binding.unmarshal(xml, { mode: 'strict' }).kind).toEqual(value.kind);
  });

  it('does so for a name that a field holds as text', async () => {
    const { binding, import: load } = await generated(
      {
        'main.xsd': schema(SHOP, element('a', '<xs:element name="kind" type="xs:QName"/>')),
        'a.ts': `import { XmlElement } from 'xmlbind';
          const converter = { parse: (text: string) => text, format: (text: string) => text };
          @XmlElement('a') export class A { @XmlElement({ converter }) kind = 'cash'; }`,
      },
      { classes: ['a.ts'] },
    );
    expect(binding.marshal(new (load('a.ts').A)())).toContain('<shop:kind xmlns="">cash</shop:kind>');
  });

  it('writes a fixed QName with the prefix that is written', async () => {
    const attributes = `<xs:attribute name="a" type="xs:QName" fixed="s:x" use="required"/>
      <xs:attribute name="b" fixed="s:x s:y" use="required"><xs:simpleType><xs:list itemType="xs:QName"/></xs:simpleType></xs:attribute>`;
    const { binding } = await generated({
      'main.xsd': schema(SHOP, element('a', '', attributes), `xmlns:s="${SEAL}"`),
    });
    const read = binding.unmarshal(`<a xmlns="${SHOP}" xmlns:z="${SEAL}" a="z:x" b="z:x z:y"/>`);
    for (const value of [read, {}]) {
      expect(binding.marshal(value, { element: 'a', prefixes: { p: SEAL } })).toBe(
        `<a xmlns="${SHOP}" xmlns:p="${SEAL}" a="p:x" b="p:x p:y"/>`,
      );
    }
  });

  it('leaves the spelling of a stub from the first release as it was, and takes prefixes for it', () => {
    const tour = released.unmarshal(
      readFileSync(new URL('../../compatibility/format-1/tour.xml', import.meta.url)),
      Tour,
    );
    const { namespace } = XmlNode.parse(released.marshal(tour));
    expect(released.marshal(tour)).toMatch(/^<d:tour xmlns:d="urn:example:depot".*<d:parcel /);
    expect(released.marshal(tour, { prefixes: { z: namespace } })).toMatch(/^<z:tour xmlns:z=/);
  });
});

describe('the option prefixes', () => {
  const CHOICES = [
    [
      { shop: SHOP },
      `<shop:receipt xmlns:sl="${SEAL}" xmlns:shop="${SHOP}"><shop:number>1</shop:number><sl:Seal><sl:by>`,
    ],
    [{ sl: SHOP }, `<sl:receipt xmlns:sl2="${SEAL}" xmlns:sl="${SHOP}"><sl:number>1</sl:number><sl2:Seal>`],
    [{ '': SEAL }, `<shop:receipt xmlns="${SEAL}" xmlns:shop="${SHOP}"><shop:number>1</shop:number><Seal><by>`],
    [{ '': [SEAL, SHOP] }, `<receipt xmlns="${SHOP}"><number>1</number><Seal xmlns="${SEAL}"><by>me</by></Seal>`],
    [{ '': '' }, '<shop:receipt '],
  ] as const;

  it.each(CHOICES)('is honoured as %j', (prefixes, start) => {
    expect(plain.binding.marshal(sealed(), { prefixes, strictWriting: true }).slice(0, start.length)).toBe(start);
  });

  it.runIf(hasXmllint())('gives valid XML with the same values, whole or streamed', async () => {
    const kind = { namespace: SEAL, localName: 'wax' };
    const value = receipt({ level: 2, kind, seal: { by: 'me', note: new XmlNode('note', [new XmlNode('b')]) } });
    for (const [prefixes] of CHOICES) {
      const stream = marshalStream(receipt({ ...value, number: streamed(['1']) }), {
        binding: plain.binding,
        prefixes,
      });
      for (const xml of [plain.binding.marshal(value, { prefixes }), await joined(stream)]) {
        expect(await schemaErrors(xml, plain.project.path('main.xsd'))).toBe('');
        const read = plain.binding.unmarshal(xml, { mode: 'strict' });
        expect(read).toMatchObject({ number: ['1'], level: 2, kind, seal: { by: 'me' } });
        expect(read.seal.note.elements[0].namespace).toBe('');
      }
    }
  });

  it('undoes a default namespace for unqualified elements, and declares it again inside them', async () => {
    const content = element(
      'a',
      '<xs:element name="b"><xs:complexType><xs:sequence><xs:element ref="c"/></xs:sequence></xs:complexType></xs:element><xs:element ref="c"/>',
    );
    const main = schema(
      SHOP,
      `${content}<xs:element name="c" type="xs:int"/>`,
      `xmlns="${SHOP}" elementFormDefault="unqualified"`,
    );
    const { binding, exports } = await generated({ 'main.xsd': main });
    expect(binding.marshal(new exports.A({ b: { c: 1 }, c: 2 }), { prefixes: { '': SHOP } })).toBe(
      `<a xmlns="${SHOP}"><b xmlns=""><c xmlns="${SHOP}">1</c></b><c>2</c></a>`,
    );
  });

  it('works with decorators alone', () => {
    class Memo {
      text: string | null = null;
    }
    XmlElement('text', { nillable: true, type: () => String })(Memo.prototype, 'text');
    XmlElement('memo', { namespace: SHOP })(Memo);
    expect(marshal(new Memo(), { prefixes: { m: SHOP, i: XSI } })).toBe(
      `<m:memo xmlns:m="${SHOP}" xmlns:i="${XSI}"><m:text i:nil="true"/></m:memo>`,
    );
  });

  it.each([
    { 'a b': SHOP },
    { xmlns: SHOP },
    { xml: SHOP },
    { a: '' },
    { a: SHOP, b: SHOP },
    { a: [SHOP, SEAL] },
    { a: 1 },
    'shop',
  ])('refuses %j', (prefixes) => expect(() => plain.binding.marshal(receipt(), { prefixes })).toThrow(issue('usage')));

  it('warns of a namespace that nothing has', async () => {
    const options = { prefixes: { shop: `${SHOP}/` }, strictWriting: true };
    expect(() => plain.binding.marshal(receipt(), options)).toThrow(issue('prefix-not-used'));
    await expect(joined(marshalStream(receipt(), { ...options, binding: plain.binding }))).rejects.toEqual(
      issue('prefix-not-used'),
    );
  });

  it('reaches into an XmlNode, and warns where one keeps its prefix', async () => {
    const { binding, exports } = await generated(files(undefined, '<xs:any namespace="urn:x" processContents="lax"/>'));
    const value = new exports.Receipt({ number: ['1'], any: XmlNode.parse('<y:a xmlns:y="urn:x"><y:b/></y:a>') });
    expect(binding.marshal(value, { prefixes: { x: 'urn:x' }, strictWriting: true })).toMatch(
      /<x:a [^>]*><x:b\/><\/x:a>/,
    );
    const warnings: BindingIssue[] = [];
    binding.marshal(value, { prefixes: { '': [SHOP, 'urn:x'] }, onWarning: (one: BindingIssue) => warnings.push(one) });
    expect(warnings).toEqual([issue('prefix-not-used', { path: '/receipt/a' })]);
  });

  it('holds for what a marshaller has its context write', async () => {
    const source = `import { type Marshaller, XmlElement } from 'xmlbind';
      @XmlElement('Seal', { namespace: '${SEAL}', skip: ['note'] }) export class Seal { @XmlElement() by = 'me'; }
      export const marshaller: Marshaller<string> = { marshal: (_, context) => context.marshal(new Seal()), unmarshal: () => '' };
      @XmlElement('receipt') export class Receipt {
        @XmlElement() number = ['1'];
        @XmlElement('Seal', { marshaller }) seal?: string = '';
      }`;
    const { binding, import: load } = await generated({ ...files(), 'a.ts': source }, { classes: ['a.ts'] });
    const write = (prefixes?: object) =>
      binding.marshal(new (load('a.ts').Receipt)(), { prefixes, strictWriting: true });
    expect(write()).toContain('<sl:by>');
    expect(write({ '': [SHOP, SEAL] })).toContain(`<Seal xmlns="${SEAL}"><by>`);
  });

  it('warns that kept XML keeps its own', async () => {
    const source = `import { XmlElement } from 'xmlbind';
      @XmlElement('receipt', { keep: true }) export class Receipt { @XmlElement() number: string[] = []; }`;
    const { binding } = await generated({ ...files(), 'a.ts': source }, { classes: ['a.ts'] });
    const xml = `<r:receipt xmlns:r="${SHOP}"><r:number>1</r:number></r:receipt>`;
    const write = (prefixes: object) => binding.marshal(binding.unmarshal(xml), { prefixes, strictWriting: true });
    expect(write({ r: SHOP })).toBe(xml);
    expect(() => write({ shop: SHOP })).toThrow(issue('prefix-not-used'));
  });
});

describe('the setting and <namespace>', () => {
  const bound = (namespaces: string) => ({
    ...files(),
    'model.ts': "export class Receipt { number = ['1']; }",
    'binding.xml': `<binding>${namespaces}<mapping name="receipt" ns="${SHOP}" class="./model.ts#Receipt">
      <collection field="number"><value name="number" ns="${SHOP}"/></collection></mapping></binding>`,
  });
  const JIBX = `<namespace uri="${SHOP}" prefix="j" default="elements"/>`;
  const rootOf = (xml: string) => /[\w:]+/.exec(xml)?.[0];

  it('are overridden by the option, and the binding file by the setting', async () => {
    const roots: unknown[] = [];
    for (const prefixes of [undefined, { s: SHOP }]) {
      const { binding, import: load } = await generated(bound(JIBX), { binding: ['binding.xml'], prefixes });
      const value = new (load('model.ts').Receipt)();
      roots.push(
        ...[undefined, { x: SEAL }, { '': SHOP }].map((one) => rootOf(binding.marshal(value, { prefixes: one }))),
      );
    }
    expect(roots).toEqual(['j:receipt', 'j:receipt', 'receipt', 's:receipt', 's:receipt', 'receipt']);
  });

  it('make a namespace with no prefix the default of documents only', async () => {
    const given = { ...bound(`<namespace uri="${SHOP}" default="elements"/>`), ...files(`xmlns:shop="${SHOP}"`) };
    const { binding, compilation, import: load } = await generated(given, { binding: ['binding.xml'] });
    expect(rootOf(binding.marshal(new (load('model.ts').Receipt)()))).toBe('receipt');
    expect(compilation.emit().get('index.ts')).not.toContain('prefixes:');
  });

  it('warn of what cannot be honoured', async () => {
    const project = new TestProject(bound(`${JIBX}<namespace uri="${SEAL}" prefix="j"/>`));
    const settings = { schema: ['main.xsd'], binding: ['binding.xml'], prefixes: { x: `${SEAL}s` } };
    const { diagnostics } = await compileProject(project, settings);
    expect(
      diagnostics.filter(({ code }) => code === 'prefix-not-used').map(({ severity, help }) => [severity, help]),
    ).toEqual([
      ['warning', `did you mean ${SEAL}?`],
      ['warning', expect.stringContaining('one prefix of its own')],
    ]);
  });

  it('come from the flag or the config file', async () => {
    const project = new TestProject(files());
    await runCli(project, 'generate', '--schema', 'main.xsd', '--prefixes', `=${SHOP}`, `=${SEAL}`, `i=${XSI}`);
    const fromFlags = project.read('src/generated/index.ts');
    expect(fromFlags).toMatch(/'': \['urn:example:shop', 'urn:example:seal'\]/);
    const configure = (prefixes: unknown) => {
      project.write({ 'xmlbind.config.json': JSON.stringify({ schema: 'main.xsd', prefixes, out: 'other' }) });
      return runCli(project, 'generate');
    };
    await configure({ '': [SHOP, SEAL], i: XSI });
    expect(project.read('other/index.ts')).toBe(fromFlags);
    expect(await configure({ 'a:b': SHOP })).toMatchObject({ status: 2, stderr: expect.stringContaining('"a:b"') });
  });
});

describe('in SOAP', async () => {
  const SOAP = 'http://schemas.xmlsoap.org/soap/envelope/';
  const parts = { input: '<part name="p" element="t:ask"/>', output: '<part name="p" element="t:ask"/>' };
  const content = element('ask', '<xs:element name="text" type="xs:string"/>');
  const desk = async (settings = {}, wsdl = wsdlOf(schema('urn:t', content, 'xmlns:desk="urn:t"'), parts)) =>
    (await build(new TestProject({ 'a.wsdl': wsdl }), { wsdl: 'a.wsdl', ...settings })).exports;
  const usual = await desk();

  /** The request and the reply of one call. */
  async function call(exports: Untyped, stub: object = {}, service: object = {}, text = 'hi'): Promise<string[]> {
    const ask = (request: { text: string }) => (request.text === 'fail' ? Promise.reject(new Error()) : request);
    const handler = exports.createDeskHandler({ ask }, { onError: () => {}, ...service });
    const wire: string[] = [];
    const transport = async (url: string, request: RequestInit) => {
      const response = await handler(new Request(url, request));
      wire.push(String(request.body), await response.clone().text());
      return response;
    };
    const called = new exports.DeskStub({ endpoint: 'http://127.0.0.1/', transport, ...stub }).ask({ text });
    if (text === 'fail') await expect(called).rejects.toMatchObject({ code: 'Server' });
    else expect(await called).toMatchObject({ text });
    return wire.map((xml) => xml.replace(/^<\?.*?\?>/, ''));
  }
  const envelope = (prefix: string, body: string) =>
    `<${prefix}:Envelope xmlns:${prefix}="${SOAP}"><${prefix}:Body>${body}</${prefix}:Body></${prefix}:Envelope>`;
  const REQUESTED = envelope('s', '<d:ask xmlns:d="urn:t"><d:text>hi</d:text></d:ask>');
  const prefixes = { s: SOAP, d: 'urn:t' };

  it('keeps its spelling where only documents have a new one', async () => {
    expect(usual.binding.marshal(new usual.Ask({ text: '' }))).toMatch(/^<desk:ask /);
    expect(await call(usual)).toEqual(Array(2).fill(envelope('soapenv', '<ask xmlns="urn:t"><text>hi</text></ask>')));
  });

  it('follows the options and the setting', async () => {
    expect(await call(usual, { prefixes }, { prefixes })).toEqual([REQUESTED, REQUESTED]);
    expect(await call(await desk({ prefixes }))).toEqual([REQUESTED, REQUESTED]);
  });

  it('has the prefix in faults, and in the headers of interceptors', async () => {
    const [, fault] = await call(usual, {}, { prefixes }, 'fail');
    expect(fault).toContain('<s:Fault><faultcode>s:Server</faultcode>');
    const interceptors = [security({ timestamp: true })];
    const [request] = await call(usual, { prefixes, interceptors }, { interceptors });
    expect(request).toContain('s:mustUnderstand="1"');
    expect(request).not.toContain('soapenv');
  });

  it('has it in an encoded message', async () => {
    const part = '<part name="text" type="xs:string"/>';
    const exports = await desk({}, wsdlOf('', { input: part, output: part }, 'rpc/encoded'));
    let sent = '';
    const transport = async (_url: string, { body }: RequestInit) => {
      sent = String(body);
      return new Response('', { status: 503 });
    };
    const stub = new exports.DeskStub({ endpoint: 'http://127.0.0.1/', transport, prefixes });
    await expect(stub.ask('hi')).rejects.toMatchObject({ status: 503 });
    expect(sent).toMatch(/<s:Body><d:Ask [^>]* s:encodingStyle=/);
  });

  it('refuses an envelope with no prefix, and warns of an unknown namespace', async () => {
    await expect(call(usual, { prefixes: { '': SOAP } })).rejects.toThrow();
    expect(() => usual.createDeskHandler({ ask: () => {} }, { prefixes: { '': SOAP } })).toThrow(issue('usage'));
    const warnings: BindingIssue[] = [];
    await call(usual, { prefixes: { d: 'urn:T' }, onWarning: (one: BindingIssue) => warnings.push(one) });
    expect(warnings).toEqual([issue('prefix-not-used')]);
  });
});
