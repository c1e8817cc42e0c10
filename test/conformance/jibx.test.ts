import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { roundtrip, schema } from '../../src/compiler/index.js';
import { parseNode, type XmlNode } from '../../src/xml/node.js';
import { build, type Untyped } from '../support/compile.js';
import { throughJson } from '../support/json.js';
import { TestProject } from '../support/project.js';
import { CORPUS, hasCorpus } from '../support/requirements.js';
import { typeErrors } from '../support/tsc.js';
import { hasXmllint, schemaErrors } from '../support/xmllint.js';

const TUTORIAL = join(CORPUS, 'jibx-tutorial');

/** The file in jibx/ that has each example's classes. */
const CLASSES: Readonly<Record<string, readonly number[]>> = {
  customers: [1, 7, 18],
  accessors: [2],
  unordered: [3],
  flat: [5],
  addresses: [6, 12, 13],
  timetable: [8, 9, 10, 11],
  shipping: [14, 15],
  identities: [16, 17],
  hooks: [19],
  conversions: [20],
  marshaller: [21],
  versions: [22],
};

const NAME = { customerNumber: 123456789, firstName: 'John', lastName: 'Smith' };
const ADDRESS = { street: '12345 Happy Lane', city: 'Plunk', state: 'WA', zip: 98059 };
const PHONE = '888.555.1234';
const CUSTOMER = { person: NAME, ...ADDRESS, phone: PHONE };

/** Names, attributes and texts, without prefixes and indentation. */
function outline(node: XmlNode | string): unknown {
  if (typeof node === 'string') return node;
  const attributes = node.attributes.map(({ namespace, localName, value }) => [`{${namespace}}${localName}`, value]);
  const children = node.children.filter((child) => typeof child !== 'string' || child.trim() !== '');
  return [`{${node.namespace}}${node.localName}`, Object.fromEntries(attributes), ...children.map(outline)];
}

function expectSameXml(written: string, wanted: string): void {
  expect(outline(parseNode(written))).toEqual(outline(parseNode(wanted)));
}

/**
 * Compiles an example's unchanged binding file. Each document that it reads must be written back the same, and be
 * valid by the schema that `schema` writes, against which the binding must also pass and work.
 */
async function example(number: number, file = 'binding.xml') {
  const path = (name: string): string => join(TUTORIAL, `example${number}`, name);
  const source = Object.keys(CLASSES).find((name) => CLASSES[name]?.includes(number));
  const classes = readFileSync(new URL(`jibx/${source}.ts`, import.meta.url), 'utf8');
  // Only example 17 has an element for a plain Identity.
  const project = new TestProject({
    'model.ts': number === 16 ? classes.replace('class Identity', 'abstract $&') : classes,
  });
  const settings = { classes: ['model.ts'], binding: [path(file)] };
  const built = await build(project, settings);
  expect(built.compilation.diagnostics).toEqual([]);
  expect(await typeErrors(project, built.compilation)).toBe('');

  const { written: schemas, diagnostics } = await schema({ cwd: project.dir, ...settings });
  expect(diagnostics).toEqual([]);
  const checked = await build(project, { ...settings, schema: schemas });
  expect(checked.compilation.diagnostics.map(({ message }) => message)).toEqual([]);

  const { binding } = built.exports;
  const text = (name: string): string => readFileSync(path(name), 'utf8');
  const trip = async (input = 'data.xml', output = input, edit = (xml: string) => xml): Promise<Untyped> => {
    const value = binding.unmarshal(text(input), { mode: 'strict' });
    const xml = binding.marshal(value);
    expect(binding.marshal(throughJson(binding, value))).toBe(xml);
    expectSameXml(xml, edit(text(output)));
    const again = checked.exports.binding;
    expectSameXml(again.marshal(again.unmarshal(xml, { mode: 'strict' })), xml);
    if (hasXmllint()) expect(await schemaErrors(xml, schemas[0] ?? '')).toBe('');
    if (input === output) {
      const found = await roundtrip([path(input)], { cwd: project.dir, ...settings }, { mode: 'strict' });
      expect(found.diagnostics).toEqual([]);
    }
    return value;
  };
  return { binding, model: built.import('model.ts'), text, trip };
}

describe.runIf(hasCorpus())("JiBX's tutorial", () => {
  it('has classes here for each of its 21 examples', () => {
    const numbers = readdirSync(TUTORIAL).flatMap((name) => /^example(\d+)$/.exec(name)?.[1] ?? []);
    expect(numbers).toHaveLength(21);
    expect(Object.values(CLASSES).flat().map(String).sort()).toEqual(numbers.sort());
  });

  it('1: binds a structure and values', async () => {
    const { trip, model } = await example(1);
    const customer = await trip();
    expect(customer).toEqual(CUSTOMER);
    expect(customer).toBeInstanceOf(model.Customer);
    expect(customer.person).toBeInstanceOf(model.Person);
  });

  it('2: uses attributes, text, an optional value and methods', async () => {
    const customer = await (await example(2)).trip();
    expect(customer.person.getNumber()).toBe(123456789);
    const person = { firstName: 'John', lastName: 'Smith' };
    expect(customer).toEqual({ ...CUSTOMER, person, zip: null, areaCode: '888' });
  });

  it("3: reads any order, and writes the binding's", async () => {
    expect(await (await example(3)).trip('data.xml', 'out.xml')).toStrictEqual(CUSTOMER);
  });

  it('5: flattens an element into its parent object', async () => {
    expect(await (await example(5)).trip()).toEqual({ ...NAME, ...ADDRESS, phone: PHONE });
  });

  it.each([
    [6, 'groups flat elements into an object'],
    [12, 'refers to a mapping'],
    [13, 'refers to a mapping'],
  ])('%i: %s', async (number) => {
    const { trip, model } = await example(number);
    const customer = await trip();
    expect(customer).toEqual({ ...NAME, address: ADDRESS, phone: PHONE });
    expect(customer.address).toBeInstanceOf(model.Address);
  });

  it('7: skips an element, and writes it empty', async () => {
    expect(await (await example(7)).trip('data.xml', 'out.xml')).toMatchObject({ ...ADDRESS, phone: PHONE });
  });

  it.each([8, 10])('%i: fills an array and a Set', async (number) => {
    const { trip, model } = await example(number);
    const { carriers, airports, notes } = await trip();
    expect(carriers[1]).toEqual({
      code: 'CL',
      rating: 9,
      url: expect.stringContaining('classy'),
      name: 'Classy Skylines',
    });
    expect(airports).toBeInstanceOf(Set);
    expect([...airports].map((airport) => [airport instanceof model.Airport, airport.code])).toEqual([
      [true, 'BOS'],
      [true, 'SEA'],
      [true, 'LAX'],
    ]);
    expect(notes).toHaveLength(number === 8 ? 2 : 0);
  });

  it('9: keeps two classes in one collection from a factory', async () => {
    const { trip, model } = await example(9);
    const { children } = await trip();
    const kinds = children.map((child: Untyped) => `${child.constructor.name} ${child.code}`);
    expect(kinds).toEqual(['Carrier NL', 'Carrier CL', 'Airport BOS', 'Airport SEA', 'Airport LAX']);
    expect(model.TimeTable.listsMade, 'one for the XML and one for the JSON').toBe(2);
  });

  it('11: resolves references to the very objects', async () => {
    const { carriers, airports, routes } = await (await example(11)).trip();
    const [boston, seattle] = airports;
    expect(routes[0].from).toBe(boston);
    expect(routes[0].to).toBe(seattle);
    expect(routes[1].from).toBe(seattle);
    expect(routes[0].flights[0].carrier).toBe(carriers[1]);
    expect(routes[1].flights[1]).toEqual({ carrier: carriers[0], number: 508, departure: '4:38p', arrival: '6:12p' });
  });

  it.each([14, 15])('%i: reuses abstract mappings, with an element and without', async (number) => {
    const { trip, model } = await example(number);
    expect(await trip('data1.xml')).toEqual({ ...NAME, shipAddress: ADDRESS, phone: PHONE });
    const subscriber = await trip('data2.xml');
    expect(subscriber).toEqual({ name: 'John Smith', mailAddress: ADDRESS });
    expect(subscriber.mailAddress).toBeInstanceOf(model.Address);
    expect((await trip('data3.xml')).billAddress).toEqual({ ...ADDRESS, street: '54321 Happy Lane' });
  });

  it.each([16, 17])('%i: picks the subclass by its element', async (number) => {
    const { trip, model } = await example(number);
    const { identity: person } = await trip('data1.xml');
    expect([person.constructor, person]).toEqual([model.Person, NAME]);
    const { identity: company } = await trip('data2.xml');
    const fields = { name: 'John Smith Enterprises', taxId: '91-234851', customerNumber: 311233459 };
    expect([company.constructor, company]).toEqual([model.Company, fields]);
    if (number === 17) expect((await trip('data3.xml')).identity.constructor).toBe(model.Identity);
  });

  it('18: uses two namespaces, with the prefixes of the file', async () => {
    const { trip, binding } = await example(18);
    const customer = await trip();
    expect(customer).toEqual(CUSTOMER);
    expect(binding.marshal(customer)).toMatch(/<customer .*<ns2:person ns2:cust-num="123456789"/s);
  });

  it('19: runs the factory and the hooks', async () => {
    const { trip, binding } = await example(19);
    // The double 6 is written without its point.
    const order = await trip('data.xml', 'data.xml', (xml) => xml.replace('6.0', '6'));
    expect(order).toMatchObject({ madeBy: 'the factory', total: 6 });
    expect(order.customer.person.customer).toBe(order.customer);
    expect(order.items[0].summary).toBe('5 of 4832');
    order.items.pop();
    expect(binding.marshal(order)).toContain('<total>4.5</total>');
  });

  it('20: holds the total as whole cents', async () => {
    const orders = [2393901, 3119013, 3221010, 4390901, 6501931];
    expect(await (await example(20)).trip()).toEqual({ ...NAME, ...ADDRESS, total: 81842, orders });
  });

  it.each([0, 1, 2, 3])('21: has a custom marshaller for a Map, in binding%i.xml', async (variant) => {
    const { trip, model } = await example(21, `binding${variant}.xml`);
    const { customerMap } = await trip(`data${variant % 2}.xml`);
    expect([...customerMap.keys()]).toEqual(['38193', '39122', '83132', '12958']);
    expect(customerMap.get('38193')).toBeInstanceOf(model.Customer);
    expect(customerMap.get('38193')).toEqual({ name: { firstName: 'John', lastName: 'Smith' }, ...ADDRESS });
  });

  it('22: picks a binding by the version attribute', async () => {
    const [first, second, third] = await Promise.all([0, 1, 2].map((index) => example(22, `binding${index}.xml`)));
    const byVersion: Untyped = { '1.0': first, '1.1': second, '1.2': third };
    for (const [index, version] of ['1.0', '1.1', '1.2'].entries()) {
      const xml = first?.text(`data${index}.xml`) ?? '';
      const picked = byVersion[parseNode(xml).attribute('version') ?? '1.0'];
      expect(await picked.trip(`data${index}.xml`)).toEqual({ ...CUSTOMER, version, rating: index === 0 ? 0 : 10 });
    }
    const upgraded = { ...second?.binding.unmarshal(second.text('data1.xml')), version: '1.2' };
    expectSameXml(
      third?.binding.marshal(Object.assign(new third.model.Customer(), upgraded)),
      third?.text('data2.xml') ?? '',
    );
  });
});
