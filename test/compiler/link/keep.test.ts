import { beforeAll, describe, expect, it } from 'vitest';
import { type BindingIssue, marshal, marshalStream, streamed, unmarshal, unmarshalStream } from '../../../src/index.js';
import { build, type Untyped } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';
import { extractSchemas, hasXmllint, schemaErrors } from '../../support/xmllint.js';
import { element, expectDiagnostics, wsdl } from './support.js';

const optional = (name: string, type = 'string'): string => `<element name="${name}" type="${type}" minOccurs="0"/>`;

const CONTRACT = `
  ${element(
    'order',
    `<element name="id" type="t:Label"/><element name="created" type="date"/>
    ${optional('rate', 'decimal')}<element name="due" type="dateTime" minOccurs="0" nillable="true"/>
    <element name="note" type="t:Label" minOccurs="0" maxOccurs="3"/>
    <element name="remark" type="string" minOccurs="0" nillable="true"/>${optional('unit', 'QName')}
    <element name="quote" minOccurs="0"><complexType><sequence>
      <element name="number" type="string"/>${optional('day')}
    </sequence></complexType></element>
    <element name="shipping" minOccurs="0"><complexType><sequence>
      ${optional('carrier')}${optional('city')}${optional('dock')}
    </sequence></complexType></element>
    ${optional('buyer', 't:Party')}${optional('seller', 't:Vendor')}
    <choice><element name="card" type="string"/><element name="iban" type="string"/><element name="cash" type="string"/></choice>
    <element name="parcel" minOccurs="0" maxOccurs="unbounded"><complexType><sequence>
      <element name="code" type="string"/>${optional('weight')}
    </sequence></complexType></element>
    <element name="line" type="t:Line" minOccurs="0" maxOccurs="unbounded"/>
    <any namespace="##other" processContents="lax" minOccurs="0"/>`,
    '<attribute name="version" type="string"/><attribute name="status" type="string"/>',
  )}
  <element name="request"><complexType><sequence><element ref="t:order"/></sequence></complexType></element>
  <element name="reply"><complexType><sequence><element ref="t:order"/></sequence></complexType></element>
  <complexType name="Label"><simpleContent><extension base="string"><attribute name="lang" type="string"/></extension></simpleContent></complexType>
  <complexType name="Party"><sequence><element name="name" type="string"/>${optional('vat')}</sequence></complexType>
  <complexType name="Firm"><complexContent><extension base="t:Party"><sequence>${optional('register')}</sequence></extension></complexContent></complexType>
  <complexType name="Vendor"><sequence><element name="name" type="string"/>${optional('vat')}</sequence></complexType>
  <complexType name="Line"><sequence><element name="item" type="string"/>${optional('tax')}</sequence></complexType>`;

const CLASSES = `import { XmlAttribute, XmlElement } from 'xmlbind';
  export class Party { @XmlElement() name = ''; }
  export class Line { @XmlElement() item = ''; }
  @XmlElement('order', { namespace: 'urn:t', keep: true, accept: ['lossy-number', 'lossy-date'] }) export class Order {
    @XmlAttribute({ type: () => String }) status?: string;
    @XmlElement() id = '';
    @XmlElement({ type: () => Number }) rate?: number;
    @XmlElement({ type: () => Date, nillable: true }) due?: Date | null;
    @XmlElement('note', { type: () => String }) notes: string[] = [];
    @XmlElement('number', { path: 'quote', type: () => String }) quote?: string;
    @XmlElement({ path: 'shipping', type: () => String }) city?: string;
    @XmlElement({ type: () => Party }) buyer?: Party;
    @XmlElement({ type: () => Party }) seller?: Party;
    @XmlElement({ type: () => String }) card?: string;
    @XmlElement({ type: () => String }) iban?: string;
    @XmlElement('line', { type: () => Line }) lines: Line[] = [];
  }`;

const WITH_PARCELS = CLASSES.replace(
  "@XmlElement('line'",
  "@XmlElement('code', { path: 'parcel' }) parcels: string[] = [];\n$&",
);

const FILE = `<binding xmlns:xb="urn:xmlbind:binding">
  <mapping name="order" class="Order" xb:keep="true" xb:accept="lossy-number lossy-date">
    <value name="status" field="status" style="attribute" usage="optional"/>
    <value name="id" field="id"/>
    <value name="rate" field="rate" usage="optional"/>
    <value name="due" field="due" usage="optional" nillable="true"/>
    <collection field="notes"><value name="note"/></collection>
    <structure name="quote" usage="optional"><value name="number" field="quote" usage="optional"/></structure>
    <structure name="shipping" usage="optional"><value name="city" field="city" usage="optional"/></structure>
    <structure name="buyer" field="buyer" usage="optional"><value name="name" field="name"/></structure>
    <structure name="seller" field="seller" usage="optional"><value name="name" field="name"/></structure>
    <value name="card" field="card" usage="optional"/><value name="iban" field="iban" usage="optional"/>
    <collection field="lines"><structure name="line"><value name="item" field="item"/></structure></collection>
  </mapping>
</binding>`;

const FIRST = '\n  <o:line><o:item>tea</o:item><o:tax>7</o:tax></o:line>';
const SECOND = '\n  <o:line><o:item>cup</o:item><o:tax>19</o:tax></o:line>';
const [ONE, TWO] = ['\n  <o:note lang="en">one</o:note>', '\n  <o:note lang="de">zwei</o:note>'];
const QUOTE = '\n  <o:quote><o:number>Q1</o:number><o:day>Monday</o:day></o:quote>';
const BUYER = '<o:buyer i:type="o:Firm"><o:name>Ann</o:name><o:vat>DE1</o:vat><o:register>B 7</o:register></o:buyer>';
const SELLER = '<o:seller><o:name>Bob</o:name><o:vat>FR2</o:vat></o:seller>';
const [P1, P2] = [1, 2].map((n) => `\n  <o:parcel><o:code>P${n}</o:code><o:weight>${n} kg</o:weight></o:parcel>`) as [
  string,
  string,
];
const XML = `<?xml-stylesheet href="order.xsl"?>
<o:order xmlns:o="urn:t" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:u="urn:units" version="2">
  <o:id lang="en">A-1</o:id>
  <!-- by the shop -->
  <o:created>2024-05-01</o:created>
  <o:rate>1.50</o:rate>
  <o:due>2024-06-01T12:00:00+02:00</o:due>${ONE}${TWO}
  <o:remark i:nil="true"/>
  <o:unit>u:kg</o:unit>${QUOTE}
  <o:shipping>
    <o:carrier>  Post &amp; Co </o:carrier>
    <o:dock>4</o:dock>
  </o:shipping>
  ${BUYER}
  ${SELLER}
  <o:card>4111</o:card>${P1}${P2}${FIRST}${SECOND}
  <x:extra xmlns:x="urn:x" x:of="u:g">some <b>text</b></x:extra>
</o:order>`;

const added = (name: string, content: string): string => `<o:${name}>${content}</o:${name}>`;

type Change = [name: string, change: (order: Untyped, own: Untyped) => unknown, from: string, to: string];

const CHANGES: Change[] = [
  ['a value, whose attribute stays', (order) => (order.id = 'B<2'), '>A-1<', '>B&lt;2<'],
  ['a number', (order) => (order.rate = 2), '1.50', '2'],
  ['a Date in place', (order) => order.due.setUTCFullYear(2025), '2024-06-01T12:00:00+02:00', '2025-06-01T10:00:00Z'],
  ['a value to null', (order) => (order.due = null), '>2024-06-01T12:00:00+02:00</o:due>', ' i:nil="true"/>'],
  ['a value to nothing', (order) => (order.rate = undefined), '\n  <o:rate>1.50</o:rate>', ''],
  ['a new attribute', (order) => (order.status = 'open'), 'version="2"', 'version="2" status="open"'],
  ['a field of an inner object', (order) => (order.buyer.name = 'Eve'), 'Ann', 'Eve'],
  ['a copy of an inner object', (order) => (order.buyer = { ...order.buyer, name: 'Eve' }), 'Ann', 'Eve'],
  ['a new inner object', (order, own) => (order.buyer = new own.Party()), BUYER, added('buyer', '\n    <o:name/>\n  ')],
  [
    'an object to an element of another type',
    (order) => (order.buyer = order.seller),
    BUYER,
    SELLER.replaceAll('seller', 'buyer'),
  ],
  ['the order of objects', (order) => order.lines.reverse(), FIRST + SECOND, SECOND + FIRST],
  ['an object less', (order) => order.lines.shift(), FIRST, ''],
  ['a copy of an object more', (order) => order.lines.push({ ...order.lines[0] }), SECOND, SECOND + FIRST],
  [
    'an object more',
    (order) => order.lines.splice(1, 0, { item: 'pot' }),
    FIRST,
    `${FIRST}\n  ${added('line', '\n    <o:item>pot</o:item>\n  ')}`,
  ],
  ['the order of values', (order) => order.notes.reverse(), ONE + TWO, TWO + ONE],
  ['a value less', (order) => order.notes.shift(), ONE, ''],
  ['a value more', (order) => order.notes.unshift('new'), ONE, `\n  ${added('note', 'new')}${ONE}`],
  ['one value of several', (order) => (order.notes[1] = 'deux'), 'zwei', 'deux'],
  [
    'a branch',
    (order) => Object.assign(order, { card: undefined, iban: 'DE' }),
    '<o:card>4111</o:card>',
    added('iban', 'DE'),
  ],
];

describe.each([
  ['decorators', CLASSES, {}],
  ['decorators, pruned', CLASSES, { prune: true }],
  ['a binding file', CLASSES.replace(/@Xml\w+\((?:[^()]|\(\))*\)/g, ''), { binding: ['binding.xml'] }],
  ['decorators with no contract', CLASSES, { wsdl: undefined }],
  ['decorators with no compile step', CLASSES, undefined],
])('keep, by %s', (_, source, settings) => {
  const hasContract = settings !== undefined && !('wsdl' in settings);
  let own: Untyped;
  let binding: Untyped;
  let schema: string;
  let warnings: BindingIssue[];
  const options = { onWarning: (warning: BindingIssue) => void warnings.push(warning) };
  const read = (xml = XML): Untyped => {
    warnings = [];
    return binding.unmarshal(xml, own.Order, options);
  };
  const write = (order: object): string => binding.marshal(order, options);

  beforeAll(async () => {
    const project = new TestProject({ 'contract.wsdl': wsdl(CONTRACT), 'classes.ts': source, 'binding.xml': FILE });
    const built = await build(project, { wsdl: 'contract.wsdl', classes: ['classes.ts'], ...settings });
    expect(built.compilation.diagnostics.filter(({ code }) => /^unbound-/.test(code))).toEqual([]);
    [binding, own] = [settings ? built.exports.binding : { marshal, unmarshal }, built.import('classes.ts')];
    if (hasContract) schema = extractSchemas(built.compilation.contract);
  });

  const said = (): string[] => warnings.map(({ code }) => code).filter((code) => !code.startsWith('lossy-'));

  it('writes an unchanged object, and a spread of it, as it was read', () => {
    expect(write(read())).toBe(XML);
    expect(write({ ...read(), id: 'B' })).toBe(XML.replace('A-1', 'B'));
    expect(said()).toEqual([]);
  });

  it.each(CHANGES)('changes %s and nothing else', async (_name, change, from, to) => {
    const order = read();
    change(order, own);
    const xml = write(order);
    const expected = XML.replace(from, to);
    // Only a contract can tell where an element goes among those that no class knows.
    if (hasContract || !to.includes('iban')) expect(xml).toBe(expected);
    else expect(xml.split('\n').sort()).toEqual(expected.split('\n').sort());
    expect(said()).toEqual([]);
    if (hasContract && hasXmllint()) expect(await schemaErrors(xml, schema)).toBe('');
  });

  it('shows only the bound fields', () => {
    expect(JSON.stringify(read().lines)).toBe('[{"item":"tea"},{"item":"cup"}]');
  });

  it('sets and clears a value inside a path, among its unbound neighbours', () => {
    const xml = write(Object.assign(read(), { city: 'Oslo' }));
    const before = hasContract ? '<o:dock>' : '<o:carrier>';
    expect(xml).toBe(XML.replace(before, `${added('city', 'Oslo')}\n    ${before}`));
    expect(write(Object.assign(read(xml), { city: undefined }))).toBe(XML);
    expect(said()).toEqual([]);
  });

  it('tells where it cannot know which item a changed value was', () => {
    expect(write(Object.assign(read(), { notes: ['other'] }))).toBe(
      XML.replace(ONE + TWO, `\n  ${added('note', 'other')}`),
    );
    expect(said()).toEqual(['dropped-content']);
  });

  it('names a required field that was cleared', () => {
    const order = read();
    order.lines[1].item = undefined;
    expect(() => write(order)).toThrow(
      expect.objectContaining({ code: 'missing-value', field: 'item', path: '/order/line[2]/item' }),
    );
  });

  it('streams items with what they keep, and writes them back in their place', async () => {
    const chosen = { ...options, binding: settings && binding } as object;
    const items = unmarshalStream([XML.slice(0, 500), XML.slice(500)], own.Order, own.Line, chosen);
    const lines: unknown[] = [];
    for await (const line of items) lines.push(line);
    const order = items.rest as Untyped;
    expect(write(order)).toBe(XML.replace(FIRST + SECOND, ''));
    order.lines = streamed([...lines.reverse(), { item: 'pot' }]);
    let xml = '';
    for await (const piece of marshalStream(order, chosen)) xml += piece;
    expect(xml).toBe(
      XML.replace(FIRST + SECOND, `${SECOND}${FIRST}\n  ${added('line', '\n    <o:item>pot</o:item>\n  ')}`),
    );
  });

  if (!hasContract) return;

  it('removes a path that needs its cleared value, and says what goes with it', () => {
    expect(write(Object.assign(read(), { quote: undefined }))).toBe(XML.replace(QUOTE, ''));
    expect(warnings.at(-1)).toMatchObject({ code: 'dropped-content', field: 'quote' });
  });

  it('keeps an unbound branch until another is set', () => {
    const xml = XML.replaceAll('o:card', 'o:cash');
    const order = read(xml);
    expect(write(order)).toBe(xml);
    expect(write({ ...order, iban: 'DE' })).toBe(xml.replace('<o:cash>4111</o:cash>', added('iban', 'DE')));
    expect(said()).toEqual(['dropped-content']);
  });

  it.each([
    [{ iban: 'DE' }, 'conflicting-branches'],
    [{ card: undefined }, 'missing-value'],
    [{ notes: ['1', '2', '3', '4'] }, 'wrong-count'],
    [{ id: null }, 'not-nillable'],
    [{ rate: 'high' }, 'wrong-type'],
  ])('refuses %j with %s', (change, code) => {
    expect(() => write({ ...read(), ...change })).toThrow(expect.objectContaining({ code }));
  });

  it('refuses a new object that lacks what is required', () => {
    expect(() => write(Object.assign(new own.Order(), { card: '1' }))).toThrow(
      expect.objectContaining({
        code: 'missing-content',
        message: expect.stringMatching(/Order.*<created>.*was read/),
      }),
    );
  });

  it('writes back a fault that reading let pass, and warns again', () => {
    const xml = XML.replace('<o:rate>', '<o:novelty>1</o:novelty><o:rate>');
    const order = read(xml);
    expect(write(order)).toBe(xml);
    expect(said()).toEqual(['unknown-element', 'unknown-element']);
    expect(() => binding.marshal(order, { strictWriting: true })).toThrow(
      expect.objectContaining({ code: 'unknown-element' }),
    );
    expect(() => binding.unmarshal(xml, { mode: 'strict', ...options })).toThrow('novelty');
  });

  it('refuses an xsi:type that is no subtype', () => {
    expect(() => read(XML.replace('o:Firm', 'o:Line'))).toThrow(expect.objectContaining({ code: 'forbidden-type' }));
  });
});

describe('keep', () => {
  const compiled = (source: string) =>
    build(new TestProject({ 'contract.wsdl': wsdl(CONTRACT), 'classes.ts': source }), {
      wsdl: 'contract.wsdl',
      classes: ['classes.ts'],
    });

  it('moves and removes the whole of a repeated path with its one value', async () => {
    const { binding } = (await compiled(WITH_PARCELS)).exports;
    const order = binding.unmarshal(XML, { onWarning: () => {} });
    const fresh = `\n  ${added('parcel', '\n    <o:code>P3</o:code>\n  ')}`;
    expect(binding.marshal({ ...order, parcels: ['P2', 'P3', 'P1'] })).toBe(XML.replace(P1 + P2, P2 + fresh + P1));
    expect(binding.marshal({ ...order, parcels: ['P2'] })).toBe(XML.replace(P1, ''));
  });

  it('carries a reply into the next request, with the prefixes that the envelope declared', async () => {
    const { exports } = await compiled(CLASSES);
    const [, declarations = '', rest = ''] = /<o:order( xmlns.*units")(.*)/s.exec(XML) ?? [];
    const sent: string[] = [];
    const transport = async (_url: unknown, request: RequestInit): Promise<Response> => {
      sent.push(await new Response(request.body).text());
      const envelope = `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"${declarations}><e:Body><o:reply><o:order${rest}</o:reply></e:Body></e:Envelope>`;
      return new Response(envelope, { headers: { 'content-type': 'text/xml' } });
    };
    const onWarning = (): void => {};
    const Stub = Object.entries(exports).find(([name]) => name.endsWith('Stub'))?.[1];
    const stub = new Stub({ endpoint: 'http://127.0.0.1/', transport, onWarning });
    const { order } = await stub.ask({ order: exports.binding.unmarshal(XML, { onWarning }) });
    await stub.ask({ order: { ...order, id: 'B' } });
    expect(sent[0]).toContain(`<o:order${declarations}${rest}`);
    expect(sent[0]).not.toContain('stylesheet');
    expect(sent[1]).toContain(`<o:order${declarations}${rest.replace('A-1', 'B')}`);
  });

  it('warns where a changed object of a group would be read back as two', async () => {
    const source = `import { XmlElement, XmlGroup } from 'xmlbind';
      export class Entry { @XmlElement({ type: () => String }) a?: string; @XmlElement({ type: () => String }) b?: string; }
      @XmlElement('log', { keep: true }) export class Log { @XmlGroup({ type: () => Entry }) entries: Entry[] = []; }`;
    const { Log } = (await build(new TestProject({ 'log.ts': source }), { classes: ['log.ts'] })).import('log.ts');
    const xml = '<log><b>1</b><a>2</a></log>';
    const log: Untyped = unmarshal<object>(xml, Log);
    expect(marshal(log, { strictWriting: true })).toBe(xml);
    log.entries[0].a = '0';
    expect(() => marshal(log, { strictWriting: true })).toThrow(expect.objectContaining({ code: 'order-lost' }));
  });

  it('is noted where only an object that was read can be written, and drops nothing', () =>
    expectDiagnostics(
      element('a', '<element name="b" type="t:Line"/><element name="c" type="string"/><element name="d" type="int"/>') +
        `<complexType name="Line"><sequence><element name="item" type="string"/>${optional('tax')}</sequence></complexType>`,
      `
      export class Line { @XmlElement() tax?: string; } //! kept-only: the required <item>, so only an object that was read
      @XmlElement('a', { keep: true }) export class A { //! kept-only: the required <c> and <d>
        @XmlElement() b = new Line();
      }`,
    ));
});
