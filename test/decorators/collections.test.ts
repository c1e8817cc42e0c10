import { describe, expect, it } from 'vitest';
import { marshal, unmarshal } from '../../src/index.js';
import { element, expectDiagnostics, wsdl } from '../compiler/link/support.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';

const COLLECTION = `
export class Collection<T> {
  readonly #items = new Set<T>();
  constructor(readonly owner: object) {}
  add(item: T): void { this.#items.add(item); }
  *[Symbol.iterator](): IterableIterator<T> { yield* this.#items; }
}`;

const DECORATED = `import { XmlAttribute, XmlElement, XmlList } from 'xmlbind';${COLLECTION}
export class Site { @XmlElement() city = ''; }
export class Line { @XmlAttribute() sku = ''; }
@XmlElement('shop') export class Shop {
  @XmlElement('price', { key: '@sku', type: () => Number }) prices = new Map<string, number>();
  @XmlElement('entry', { wrapper: 'notes', key: 'k', value: 'v', type: () => String }) notes: Record<string, string> = {};
  @XmlElement('site', { key: '@use', type: () => Site }) sites = new Map<string, Site>();
  @XmlElement('stock', { key: 'sku', type: () => Line }) stock: Record<string, Line> = {};
  @XmlElement('line', { type: () => Line }) readonly lines = new Collection<Line>(this);
  @XmlElement('tag', { type: () => String }) tags = new Collection<string>(this);
  @XmlElement({ type: () => Number }) at: [number, number] = [0, 0];
  @XmlElement({ type: () => Number }) @XmlList() size: [number, number, number?] = [0, 0];
}`;

const BINDING = `<binding><mapping name="shop" class="Shop">
  <collection field="prices"><structure name="price">
    <value name="sku" style="attribute" field="key"/><value style="text" field="value"/></structure></collection>
  <collection name="notes" field="notes"><structure name="entry">
    <value name="k" field="key"/><value name="v" field="value"/></structure></collection>
  <collection field="sites"><structure name="site"><value name="use" style="attribute" field="key"/>
    <structure field="value"><value name="city" field="city"/></structure></structure></collection>
  <collection field="stock" key="sku"><structure name="stock" map-as="Line"/></collection>
  <collection field="lines"><structure name="line" map-as="Line"/></collection>
  <collection field="tags" add-method="add" iter-method="values"><value name="tag"/></collection>
  <collection field="at"><value name="at"/></collection>
  <value name="size" field="size"/>
</mapping>
<mapping abstract="true" class="Line"><value name="sku" style="attribute" field="sku"/></mapping></binding>`;

const decorated = await build(new TestProject({ 'model.ts': DECORATED }), { classes: ['model.ts'] });
const plain = DECORATED.replace(/@Xml\w+\((?:[^()]|\(\))*\)/g, '').replace(
  '  add(',
  '  values() { return [...this]; }\n  add(',
);
const filed = await build(new TestProject({ 'model.ts': plain, 'b.xml': BINDING }), {
  classes: ['model.ts'],
  binding: ['b.xml'],
});

const XML =
  '<shop><price sku="a">1.5</price><price sku="b">2</price>' +
  '<notes><entry><k>__proto__</k><v>x</v></entry><entry><k>b</k><v/></entry></notes>' +
  '<site use="home"><city>Ulm</city></site><stock sku="s"/><line sku="l"/><line sku="m"/><tag>t</tag>' +
  '<at>3</at><at>4</at><size>5 6</size></shop>';

describe.each([
  ['decorators with no compile step', { marshal, unmarshal } as Untyped, decorated, false],
  ['compiled decorators', decorated.exports.binding as Untyped, decorated, true],
  ['a binding file', filed.exports.binding as Untyped, filed, true],
])('collections, by %s', (_, binder, built, knowsTypes) => {
  const { Shop, Site, Line, Collection } = built.import('model.ts');
  const strictly = { onWarning: ({ message }: Untyped) => expect.fail(message) };
  const read = (xml: string) => binder.unmarshal(xml, Shop, strictly);

  it('reads and writes Maps, Records, collection classes and tuples', () => {
    const shop = read(XML);
    expect([...shop.prices]).toEqual([
      ['a', 1.5],
      ['b', 2],
    ]);
    expect(Object.entries(shop.notes)).toEqual([
      ['__proto__', 'x'],
      ['b', ''],
    ]);
    expect(shop.sites.get('home')).toStrictEqual(Object.assign(new Site(), { city: 'Ulm' }));
    expect(shop.stock.s).toBeInstanceOf(Line);
    expect([shop.at, shop.size]).toEqual([
      [3, 4],
      [5, 6],
    ]);
    expect(binder.marshal(shop, strictly)).toBe(XML);
  });

  it('fills the collection that the entity made', () => {
    const shop = read(XML);
    expect(shop.lines).toBeInstanceOf(Collection);
    expect(shop.lines.owner).toBe(shop);
    expect([...shop.lines].map(({ sku }: Untyped) => sku)).toEqual(['l', 'm']);
  });

  it('refuses what a collection would swallow', () => {
    expect(() => read(XML.replace('sku="b"', 'sku="a"'))).toThrow(/Shop.prices.*the key a comes twice/s);
    expect(() => read(XML.replace('<k>b', '<k>__proto__'))).toThrow(/comes twice/);
    expect(() => read(XML.replace('<tag>t</tag>', '$&$&'))).toThrow(/got 2 items, and has 1/);
    const shop = read(XML);
    shop.stock.s.sku = 'other';
    expect(() => binder.marshal(shop)).toThrow(/key s is not the sku/);
  });

  it.runIf(knowsTypes)('holds a tuple to its length', () => {
    expect(() => binder.unmarshal(XML.replace('<at>4</at>', ''), Shop, { onWarning() {} })).toThrow(/at least 2 items/);
    expect(() => read(XML.replace('5 6', '5 6 7 8'))).toThrow(/at most 3 items/);
    expect(() => binder.marshal(Object.assign(read(XML), { size: [1] }))).toThrow(/at least 2 items/);
  });
});

it('holds tuples to a contract, and says what to do about types that cannot be bound', async () => {
  const repeated = (name: string, min: number, max: number | string) =>
    `<element name="${name}" type="double" minOccurs="${min}" maxOccurs="${max}"/>`;
  await expectDiagnostics(
    element(
      'a',
      repeated('two', 2, 2) +
        repeated('more', 2, 'unbounded') +
        repeated('three', 3, 3) +
        repeated('rest', 1, 'unbounded'),
    ) + element('b', repeated('c', 0, 9) + repeated('d', 0, 9) + repeated('e', 0, 9)),
    `
    @XmlElement('a') export class A {
      @XmlElement() two: [number, number] = [0, 0];
      @XmlElement() more: [number, number] = [0, 0]; //! lossy-collection: has 2 items, and <more> occurs 2 or more times
      @XmlElement() three: [number, number] = [0, 0]; //! type-mismatch: give the tuple 3 items
      @XmlElement() rest: [number, ...number[]] = [0];
    }
    @XmlElement('b') export class B {
      @XmlElement() c!: Promise<number[]>; //! wrong-field-type: a plain field of the type number[]
      @XmlElement() d!: [string, number]; //! wrong-field-type: must have one type
    }`,
  );
});

it('finds an instantiation of a generic class by its alias', async () => {
  const { exports, import: load } = await build(
    new TestProject({
      'm.ts': 'export class Page<T> { items: T[] = []; }\nexport type Names = Page<string>;',
      'b.xml':
        '<binding><mapping name="p" class="Names"><collection field="items"><value name="n"/></collection></mapping></binding>',
    }),
    { classes: ['m.ts'], binding: ['b.xml'] },
  );
  expect(exports.binding.unmarshal('<p><n>a</n></p>', load('m.ts').Page).items).toEqual(['a']);
});

it('writes the entries of a Map or a Record as they came, with what they keep', async () => {
  const model = `import { XmlElement } from 'xmlbind';
    export class Site { @XmlElement({ path: 'address' }) city?: string; }
    @XmlElement('shop', { keep: true }) export class Shop {
      @XmlElement('site', { key: '@use' }) sites: Record<string, Site> = {};
      @XmlElement('price', { key: '@sku' }) prices = new Map<string, number>();
    }`;
  const { binding } = (await build(new TestProject({ 'model.ts': model }), { classes: ['model.ts'] })).exports;
  const xml =
    '<shop><site use="home"><address/></site><price sku="a" unit="kg">1</price><price sku="b" unit="l">2</price></shop>';
  const shop = binding.unmarshal(xml);
  expect(binding.marshal(shop)).toBe(xml);
  shop.prices.delete('a');
  shop.prices.set('b', 3).set('c', 4);
  expect(binding.marshal(shop)).toContain('</site><price sku="b" unit="l">3</price><price sku="c">4</price></shop>');
});

it('reports a Record with no key once', async () => {
  await expectDiagnostics(
    element('shop', element('site', '<element name="city" type="string"/>').replace('>', ' maxOccurs="9">')),
    `export class Site { @XmlElement() city = ''; }
    @XmlElement('shop', { accept: ['lossy-collection'] }) export class Shop {
      @XmlElement() site: Record<string, Site> = {}; //! missing-map-key: { key: 'city' }
    }`,
  );
});

it('keeps a document that lacks a wrapper whose path repeats', async () => {
  const inside = (name: string, content: string, max = 1) =>
    element(name, content).replace('>', ` minOccurs="0" maxOccurs="${max}">`);
  const tags = inside('tags', '<element name="tag" type="string" minOccurs="0" maxOccurs="9"/>');
  const project = new TestProject({
    'c.wsdl': wsdl(element('shop', inside('shelf', tags, 9))),
    'model.ts': `import { XmlElement } from 'xmlbind';
      @XmlElement('shop', { keep: true, accept: ['too-few'] }) export class Shop {
        @XmlElement({ path: 'shelf', wrapper: 'tags', required: false }) tag: string[] = [];
      }`,
  });
  const { binding } = (await build(project, { wsdl: 'c.wsdl', classes: ['model.ts'] })).exports;
  for (const xml of ['<shop xmlns="urn:t"/>', '<shop xmlns="urn:t"><shelf/></shop>'])
    expect(binding.marshal(binding.unmarshal(xml))).toBe(xml);
});
