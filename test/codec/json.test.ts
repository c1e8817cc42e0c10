import { describe, expect, it } from 'vitest';
import { type BindingIssue, RootElement, TypedValue, XmlNode } from '../../src/index.js';
import { issue } from '../support/issues.js';
import { throughJson } from '../support/json.js';
import { element, generated, group, read, restriction, root, XSI } from './support.js';

const OPTIONAL = 'minOccurs="0"';
const MANY = 'minOccurs="0" maxOccurs="unbounded"';
const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';

const extension = (name: string, content: string): string =>
  `<xs:complexType name="${name}"><xs:complexContent><xs:extension base="Payment">${group('sequence', [content])}</xs:extension></xs:complexContent></xs:complexType>`;

const module = await generated(
  [
    restriction('Code', 'xs:string', 'maxLength=3'),
    restriction('Prefixed', 'xs:QName', 'pattern=\\w+:\\w+'),
    restriction('Padded', 'xs:long', 'pattern=\\d{5}'),
    '<xs:simpleType name="Ratios"><xs:list itemType="xs:double"/></xs:simpleType>',
    '<xs:simpleType name="Limit"><xs:union memberTypes="xs:int xs:date"/></xs:simpleType>',
    `<xs:complexType name="Payment" abstract="true">${group('sequence', [element('amount', 'xs:decimal')])}</xs:complexType>`,
    extension('Card', element('last', 'xs:string', OPTIONAL)),
    extension('Cash', element('till', 'xs:int', OPTIONAL)),
    `<xs:complexType name="ArrayOfString">${group('sequence', [element('string', 'xs:string', MANY)])}</xs:complexType>`,
    `<xs:complexType name="Node">${group('sequence', [element('next', 'Node', OPTIONAL)])}</xs:complexType>`,
    element('node', 'Node'),
    element('count', 'xs:long'),
    root(
      'order',
      `${group('sequence', [
        element('id', 'xs:long'),
        element('code', 'Code', OPTIONAL),
        element('padded', 'Padded', OPTIONAL),
        element('size', 'xs:int', OPTIONAL),
        element('ratios', 'Ratios', OPTIONAL),
        element('limit', 'Limit', OPTIONAL),
        element('scan', 'xs:base64Binary', OPTIONAL),
        element('kind', 'Prefixed', OPTIONAL),
        element('note', 'xs:string', `${OPTIONAL} nillable="true"`),
        element('payment', 'Payment', 'minOccurs="0" maxOccurs="2"'),
        element('tags', 'ArrayOfString', OPTIONAL),
        element('value', 'xs:anyType', MANY),
        group('choice', [element('pickup', 'xs:boolean'), element('street', 'xs:string')], OPTIONAL),
        `<xs:any namespace="##other" processContents="lax" ${MANY}/>`,
      ])}<xs:attribute name="currency" type="xs:string" default="EUR"/>`,
    ),
  ].join(''),
);
const { binding, Order, Payment, Card, Cash, Node } = module;

const orderOf = (content: string, attributes = 'currency="USD"'): string =>
  `<order xmlns="urn:t" ${XSI} ${XS} ${attributes}><id>9007199254740993</id>${content}</order>`;

describe('an object that was read', () => {
  it.each<[string, string, object]>([
    ['the spelling that a pattern wants', '<padded>00012</padded>', { padded: '00012' }],
    ['numbers that JSON lacks', '<ratios>1.5 INF NaN -0</ratios>', { ratios: [1.5, 'INF', 'NaN', '-0'] }],
    ['a member of a union', '<limit>5</limit>', { limit: 5 }],
    ['bytes', '<scan>AQID</scan>', { scan: 'AQID' }],
    ['a QName', '<kind xmlns:k="urn:k">k:big</kind>', { kind: '{urn:k}big' }],
    ['nil', '<note xsi:nil="true"/>', { note: null }],
    [
      'subtypes with the same values',
      '<payment xsi:type="Card"><amount>1.50</amount></payment><payment xsi:type="Cash"><amount>1.50</amount></payment>',
      { payment: ['Card', 'Cash'].map(($type) => ({ $type, amount: '1.50' })) },
    ],
    ['an empty wrapper', '<tags/>', { tags: [] }],
    [
      'values of any type',
      '<value xsi:type="xs:long">7</value><value xsi:type="Cash"><amount>1</amount></value>',
      {
        value: [
          { $type: 'xs:long', $value: '7' },
          { $type: '{urn:t}Cash', amount: '1' },
        ],
      },
    ],
    ['wildcard content', '<x xmlns="urn:x" a="1"/>', { any: [{ $xml: '<x xmlns="urn:x" a="1"/>' }] }],
  ])('keeps %s', (_, content, json) => {
    const { value } = read(module, orderOf(content), 'strict');
    expect(binding.toJson(value)).toMatchObject({ id: '9007199254740993', ...json });
    const copy = throughJson(binding, value);
    expect(copy).toBeInstanceOf(Order);
    expect(binding.marshal(copy)).toBe(binding.marshal(value));
  });

  it('shows a default, and does not send it unless it is changed', () => {
    const { value } = read(module, orderOf('', ''), 'strict');
    const json = binding.toJson(value);
    expect(json.currency).toBe('EUR');
    expect(binding.marshal(binding.fromJson(json, Order))).toBe(binding.marshal(value));
    expect(binding.marshal(binding.fromJson({ ...json, currency: 'CHF' }, Order))).toContain('currency="CHF"');
    expect(binding.marshal(binding.fromJson(json, Order, { origin: false }))).toContain('currency="EUR"');
    expect(binding.toJson(value, { origin: false })).not.toHaveProperty('$origin');
  });

  it('becomes JSON with the faults that reading let pass, and comes back in the same mode', () => {
    const { value } = read(module, orderOf('<code>long</code><padded>123456</padded>'), 'default');
    const json = binding.toJson(value);
    expect(json).toMatchObject({ code: 'long', padded: '123456' });
    expect(() => binding.fromJson(json, Order)).toThrow(issue('facet-violation'));
    const warnings: BindingIssue[] = [];
    expect(
      binding.fromJson(json, Order, { mode: 'default', onWarning: (one: BindingIssue) => warnings.push(one) }),
    ).toEqual(value);
    expect(warnings.map(({ path }) => path)).toEqual(['/code', '/padded']);
  });

  it('keeps the stylesheet and the schema location of its document', () => {
    const xml = `<?xml-stylesheet href="a.xsl"?>${orderOf('', 'xsi:schemaLocation="urn:t a.xsd"')}`;
    const { value } = read(module, xml, 'strict');
    expect(binding.marshal(throughJson(binding, value))).toMatch(/^<\?xml-stylesheet href="a.xsl".*"urn:t a.xsd"/s);
    const $origin = { stylesheets: ['<?xml-stylesheet ?><a/><?b ?>'] };
    expect(() => binding.fromJson({ id: 1, $origin }, Order)).toThrow(issue('malformed-xml'));
  });

  it('may be a root with a simple value', () => {
    const json = binding.toJson(binding.unmarshal('<count xmlns="urn:t">7</count>'));
    expect(json).toEqual({ $element: '{urn:t}count', $value: '7' });
    expect(binding.fromJson(json)).toEqual(new RootElement('{urn:t}count', 7n));
  });
});

describe('toJson', () => {
  it('names a subclass, so that its base can read it', () => {
    const json = binding.toJson([new Card({ amount: '1' }), new Cash({ amount: '1' })]);
    expect(json.map((one: unknown) => binding.fromJson(one, Payment).constructor)).toEqual([Card, Cash]);
  });

  it('takes a literal, and warns of a key that nothing binds', () => {
    const literal = { id: 1n, value: ['text', new TypedValue('xs:int', 1), new XmlNode('value')] };
    const json = binding.toJson(literal, { element: 'order' });
    expect(binding.marshal(binding.fromJson(json, Order))).toBe(binding.marshal(literal, { element: 'order' }));
    expect(() => binding.toJson({ id: 1n, sise: 2 }, { element: 'order', strictWriting: true })).toThrow(
      issue('unbound-key'),
    );
  });

  it('names the place of a value that its field cannot have', () => {
    const order = new Order({ id: 1n, payment: [new Cash({ amount: 1.5 })] });
    expect(() => binding.toJson(order)).toThrow(issue('wrong-type', { path: '/payment/0/amount', field: 'amount' }));
    expect(() => binding.toJson(null)).toThrow(issue('usage'));
  });

  it('refers to an object that contains itself', () => {
    const node = new Node({ next: new Node() });
    node.next.next = node;
    expect(binding.toJson(node)).toEqual({ $id: 1, next: { next: { $ref: 1 } } });
    const copy = throughJson(binding, node);
    expect(copy.next.next).toBe(copy);
    expect(() => binding.fromJson({ next: { $ref: 1 } }, Node)).toThrow(issue('dangling-reference', { path: '/next' }));
    expect(() => binding.fromJson({ $id: 1, next: { $id: 1 } }, Node)).toThrow(issue('duplicate-id'));
  });

  it.each([undefined, Infinity])('stops at a depth, with maxDepth %s', (maxDepth) => {
    const node = Array.from({ length: 50_000 }).reduce((next) => new Node({ next }), new Node());
    expect(() => binding.toJson(node, { maxDepth })).toThrow(issue('limit-exceeded'));
  });
});

describe('fromJson', () => {
  it('takes JSON that a person wrote', () => {
    const order = binding.fromJson({ id: 5, padded: '00012', payment: [{ amount: '2', till: 1 }] }, Order);
    expect(order).toMatchObject({ id: 5n, padded: 12n, currency: 'EUR', value: [], payment: [expect.any(Cash)] });
  });

  it.each<[object, BindingIssue['code'], string]>([
    [{ id: undefined }, 'missing-value', ''],
    [{ id: 2 ** 53 }, 'inexact-value', '/id'],
    [{ id: '1x' }, 'malformed-value', '/id'],
    [{ id: '1'.repeat(20_000) }, 'limit-exceeded', '/id'],
    [{ id: null }, 'unexpected-nil', '/id'],
    [{ size: '5' }, 'wrong-type', '/size'],
    [{ size: 1.5 }, 'malformed-value', '/size'],
    [{ size: 2 ** 40 }, 'facet-violation', '/size'],
    [{ code: 5 }, 'wrong-type', '/code'],
    [{ code: '\0' }, 'control-character', '/code'],
    [{ ratios: ['1 2'] }, 'unwritable-value', '/ratios'],
    [{ scan: '*' }, 'malformed-value', '/scan'],
    [{ sise: 1 }, 'unbound-key', '/sise'],
    [JSON.parse('{ "__proto__": { "size": 1 } }'), 'unbound-key', '/__proto__'],
    [{ payment: {} }, 'wrong-type', '/payment'],
    [{ payment: [{ amount: '1' }] }, 'ambiguous-type', '/payment/0'],
    [{ payment: [{ $type: 'Payment', amount: '1' }] }, 'abstract-type', '/payment/0'],
    [{ payment: [{ $type: 'Node' }] }, 'unknown-type', '/payment/0'],
    [{ payment: [{ $type: 'Cash', amount: 0.1 }] }, 'wrong-type', '/payment/0/amount'],
    [{ payment: Array(3).fill({ $type: 'Cash', amount: '1' }) }, 'wrong-count', ''],
    [{ pickup: true, street: 'a' }, 'conflicting-branches', ''],
    [{ value: [{ $type: 'xs:gone', $value: 1 }] }, 'unknown-type', '/value/0'],
    [{ any: ['<x/>'] }, 'wrong-type', '/any/0'],
    [{ any: [{ $xml: '<x xmlns="urn:x">' }] }, 'malformed-xml', '/any/0/x'],
    [{ any: [{ $xml: '<x xmlns="urn:t"/>' }] }, 'wrong-namespace', '/any/0/x'],
    [{ $origin: { xml: '<order/>' } }, 'dropped-content', ''],
  ])('refuses the change %# with its code and its place', (change, code, path) => {
    expect(() => binding.fromJson({ id: '1', ...change }, Order)).toThrow(issue(code, { path }));
  });

  it('refuses what is no object, and a class that is not bound', () => {
    expect(() => binding.fromJson('{}', Order)).toThrow(/JSON\.parse/);
    for (const json of [null, [], new Date()]) expect(() => binding.fromJson(json, Order)).toThrow(issue('wrong-type'));
    expect(() => binding.fromJson({}, class Other {})).toThrow(issue('usage'));
  });

  it.each([undefined, Infinity])('stops at a depth, with maxDepth %s', (maxDepth) => {
    const json = Array.from({ length: 50_000 }).reduce((next) => ({ next }), {});
    expect(() => binding.fromJson(json, Node, { maxDepth })).toThrow(issue('limit-exceeded'));
  });

  it('leaves a refused value out in lenient mode, and keeps its place in an array', () => {
    const lenient = { mode: 'lenient', onWarning: () => {} } as const;
    const order = binding.fromJson({ id: 'x', tags: ['a', 5, 'c'] }, Order, lenient);
    expect([order.id, order.tags]).toEqual([undefined, ['a', undefined, 'c']]);
    expect(binding.toJson(order).tags).toEqual(['a', { $missing: true }, 'c']);
    expect(throughJson(binding, order, Order, lenient)).toEqual(order);
  });
});
