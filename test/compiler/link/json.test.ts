import { describe, expect, it } from 'vitest';
import { fromJson, toJson, XmlElement } from '../../../src/index.js';
import { element, group, root } from '../../codec/support.js';
import { build } from '../../support/compile.js';
import { schemaOf } from '../../support/contracts.js';
import { issue } from '../../support/issues.js';
import { throughJson } from '../../support/json.js';
import { TestProject } from '../../support/project.js';

const sequence = (...children: string[]): string => group('sequence', children);
const text = (name: string, more = ''): string => element(name, 'xs:string', more);

const SCHEMA = schemaOf(
  [
    `<xs:complexType name="Line">${sequence(text('sku'), text('secret'))}</xs:complexType>`,
    root('reply', sequence(text('status'), text('traceId'), element('at', 'xs:dateTime'))),
    root('request', sequence(element('price', 'xs:decimal'), text('urgent'), text('tag', 'maxOccurs="9"'))),
    root('invoice', sequence(text('id'), text('created'), element('line', 'Line', 'maxOccurs="9"'))),
    root('card', group('choice', [text('phone'), element('ext', 'xs:long')], 'maxOccurs="9"')),
  ].join(''),
);

const CLASSES = `import { XmlElement, XmlElements } from 'xmlbind';
  export class Cents { constructor(readonly count: number) {} }
  export const cents = { parse: (text: string) => new Cents(Math.round(Number(text) * 100)), format: (value: Cents) => (value.count / 100).toFixed(2) };
  export const yesNo = { parse: (text: string) => text === 'Y', format: (value: boolean): string => (value ? 'Y' : 'N') };

  @XmlElement('reply', { direction: 'input', arguments: ['status'] }) export class Reply {
    @XmlElement({ type: () => String }) readonly status: string;
    @XmlElement({ schemaType: 'xs:dateTime' }) at = new Date(0);
    cached = true;
    constructor(status: string) { this.status = status; }
  }
  @XmlElement('request', { direction: 'output' }) export class Request {
    @XmlElement({ converter: cents }) price = new Cents(1990);
    @XmlElement({ converter: yesNo }) urgent = true;
    @XmlElement('tag', { type: () => String }) tags = new Set(['a', 'b']);
  }
  @XmlElement('card') export class Card {
    @XmlElements([{ name: 'phone', type: () => String }, { name: 'ext', type: () => BigInt }])
    numbers: (string | bigint)[] = [];
  }
  export class Line { @XmlElement() sku = ''; }
  @XmlElement('invoice', { keep: true }) export class Invoice {
    @XmlElement() id = '';
    @XmlElement('line', { type: () => Line }) lines: Line[] = [];
  }`;

const project = new TestProject({ 'a.xsd': SCHEMA, 'a.ts': CLASSES });
const built = await build(project, { schema: ['a.xsd'], classes: ['a.ts'] });
const [{ binding }, { Reply, Request, Invoice, Line, Card }] = [built.exports, built.import('a.ts')];

describe.each([
  ['a generated binding', binding],
  ['the decorators alone', { toJson, fromJson }],
])('JSON, by %s,', (_, binder) => {
  it('carries a reply that could not be written as XML, without its unbound fields', () => {
    const xml = '<reply xmlns="urn:t"><status>ok</status><traceId>1</traceId><at>2027-01-31T10:00:00Z</at></reply>';
    const reply = binding.unmarshal(xml, Reply);
    expect(binder.toJson(reply)).toEqual({ status: 'ok', at: '2027-01-31T10:00:00Z' });
    expect(throughJson(binder, reply)).toStrictEqual(reply);
    expect(() => binder.fromJson({ status: 'ok', cached: false }, Reply)).toThrow(issue('unbound-key'));
  });

  it('carries a request that could not be read from XML, with its converters and its Set', () => {
    expect(binder.toJson(new Request())).toEqual({ price: '19.90', urgent: true, tags: ['a', 'b'] });
    const request = binder.fromJson({ price: '0.05', urgent: false, tags: ['c'] }, Request);
    expect(binding.marshal(request)).toBe(
      '<request xmlns="urn:t"><price>0.05</price><urgent>N</urgent><tag>c</tag></request>',
    );
    expect(() => binder.fromJson({ price: '1.00', urgent: true, tags: ['c', 'c'] }, Request)).toThrow(
      issue('duplicate-item'),
    );
  });
});

it('names the element of each value in a field that holds several', () => {
  const xml = '<card xmlns="urn:t"><ext>1</ext><phone>1</phone></card>';
  const json = binding.toJson(binding.unmarshal(xml, Card));
  expect(json.numbers).toEqual(['ext', 'phone'].map(($element) => ({ $element, $value: '1' })));
  const card = binding.fromJson(json, Card);
  expect([card.numbers, binding.marshal(card)]).toEqual([[1n, '1'], xml]);
  const withNumber = (number: unknown) => () => binding.fromJson({ numbers: [number] }, Card);
  expect(withNumber({ $element: 'pager', $value: '1' })).toThrow(issue('unknown-element', { path: '/numbers/0' }));
  expect(withNumber('1')).toThrow(issue('ambiguous-type'));
  expect(withNumber(true)).toThrow(issue('wrong-type'));
  expect(withNumber(1)().numbers).toEqual([1n]);
});

it('asks for the type of a field that the decorators alone cannot know', () => {
  class Loose {}
  XmlElement()(Loose.prototype, 'size');
  expect(() => toJson(Object.assign(new Loose(), { size: 1 }))).toThrow(/add `type: /);
});

describe('kept XML', () => {
  const line = (sku: string): string => `<line><sku>${sku}</sku><secret>of ${sku}</secret></line>`;
  const invoice = (id: string, ...skus: string[]): string =>
    `<!-- top -->\n<invoice xmlns="urn:t"><id>${id}</id><created>today</created>${skus.map(line).join('')}</invoice>`;
  const jsonOf = (xml: string) => JSON.parse(JSON.stringify(binding.toJson(binding.unmarshal(xml, Invoice))));

  it('follows the objects when the JSON is edited', () => {
    const json = jsonOf(invoice('1', 'a', 'b', 'c'));
    expect(JSON.stringify(json).match(/of a/g)).toHaveLength(1);
    const edited = binding.fromJson({ ...json, id: '2', lines: json.lines.slice(1).reverse() }, Invoice);
    expect(binding.marshal(edited, { strictWriting: true })).toBe(invoice('2', 'c', 'b'));
  });

  it('goes with an object that is converted alone, or came from another document', () => {
    const [first, second] = [invoice('1', 'a'), invoice('2', 'b', 'c')].map((xml) => binding.unmarshal(xml, Invoice));
    first.lines.push(second.lines[0], throughJson(binding, second.lines[1]));
    const written = binding.marshal(throughJson(binding, first));
    expect(written.replaceAll('<line xmlns="urn:t">', '<line>')).toBe(invoice('1', 'a', 'b', 'c'));
  });

  it('is missed where a part has been cut out of the JSON', () => {
    const [part] = jsonOf(invoice('1', 'a')).lines;
    expect(() => binding.fromJson(part, Line)).toThrow(issue('dropped-content'));
    expect(binding.fromJson(part, Line, { origin: false }).sku).toBe('a');
  });

  it("is not taken for that of another document's part", () => {
    const [first, second] = [jsonOf(invoice('1', 'a')), jsonOf(invoice('2', 'b'))];
    expect(() => binding.fromJson({ ...first, lines: second.lines }, Invoice)).toThrow(issue('dropped-content'));
  });

  it('is validated, and can be left out', () => {
    const json = jsonOf(invoice('1', 'a'));
    const $origin = { xml: json.$origin.xml.replace('<created>', '<admin/><created>') };
    expect(() => binding.fromJson({ ...json, $origin }, Invoice)).toThrow(issue('unknown-element'));
    const object = binding.unmarshal(invoice('1', 'a'), Invoice);
    expect(binding.toJson(object, { origin: false })).toEqual({ id: '1', lines: [{ sku: 'a' }] });
  });
});
