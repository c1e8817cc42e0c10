import { describe, expect, it, vi } from 'vitest';
import { issue } from '../support/issues.js';
import { element, generated, group, read, restriction, root, XSI } from './support.js';

const module = await generated(
  [
    restriction('Code', 'xs:string', 'maxLength=3'),
    restriction('Size', 'xs:string', 'enumeration=S enumeration=M enumeration=XL'),
    restriction('ShortSize', 'Size', 'length=1'),
    root(
      'order',
      `${group('sequence', [
        element('id'),
        element('code', 'Code', 'minOccurs="0"'),
        element('size', 'ShortSize', 'minOccurs="0"'),
        element('note', 'xs:string', 'minOccurs="0" nillable="true"'),
        element('line', 'xs:int', 'minOccurs="0" maxOccurs="2"'),
      ])}<xs:attribute name="unit" type="xs:string" default="kg"/>`,
    ),
    root(
      'runs',
      group('choice', [element('a', 'xs:int', 'minOccurs="3" maxOccurs="5"'), element('b')], 'maxOccurs="2"'),
    ),
    root(
      'either',
      group('choice', [
        group('sequence', [element('a'), element('b')]),
        group('sequence', [element('a'), element('c')]),
      ]),
    ),
  ].join(''),
);

const order = (content: string, attributes = ''): string =>
  `<order xmlns="urn:t" ${XSI}${attributes}>${content}</order>`;

it.each([
  ['absent', '', undefined],
  ['nil', '<note xsi:nil="true"/>', null],
  ['empty', '<note/>', ''],
])('tells what is %s from the others', (_, content, note) => {
  const { value, warnings } = read(module, order(`<id>1</id>${content}`), 'strict');
  expect([value.note, value.line, value.unit, warnings]).toEqual([note, [], 'kg', []]);
});

describe.each([
  ['an unknown element', order('<id>1</id><extra><id>2</id></extra>'), 'unknown-element', { id: 1 }],
  ['an unknown attribute', order('<id>1</id>', ' extra="1"'), 'unknown-attribute', { id: 1 }],
  ['another order', order('<line>2</line><id>1</id>'), 'misplaced-element', { id: 1, line: [2] }],
  ['a broken facet', order('<id>1</id><code>ABCD</code>'), 'facet-violation', { code: 'ABCD' }],
  ['an element too many', order(`<id>1</id>${'<line>2</line>'.repeat(3)}`), 'misplaced-element', { line: [2, 2, 2] }],
  ['stray text', order('x<id>1</id>'), 'unexpected-text', { id: 1 }],
] as const)('%s', (_, xml, code, kept) => {
  it('is an error in strict mode', () => {
    expect(() => read(module, xml, 'strict')).toThrow(issue(code));
  });

  it.each(['default', 'lenient'] as const)('is one warning in %s mode', (mode) => {
    expect(read(module, xml, mode).value).toMatchObject(kept);
    expect(read(module, xml, mode).warnings).toEqual([issue(code)]);
  });
});

describe.each([
  ['a missing value', '', 'make the field optional', 'id', undefined],
  ['nil', '<id xsi:nil="true"/>', 'add `| null`', 'id', undefined],
  ['an unparsable value', '<id>one</id>', "tolerate: ['malformed-value']", 'id', undefined],
  ['a second value', '<id>1</id><id>2</id>', 'a second value', 'id', 1],
  ['a new member of an enumeration', '<id>1</id><size>L</size>', 'add the value', 'size', 'L'],
  ['a member that a facet rules out', '<id>1</id><size>XL</size>', 'add the value', 'size', 'XL'],
])('%s', (_, content, advice, field, held) => {
  it('is an error, which by default says how to relax the field', () => {
    expect(() => read(module, order(content), 'strict')).toThrow(`Order.${field}: `);
    expect(() => read(module, order(content), 'default')).toThrow(advice);
  });

  it('is a warning in lenient mode', () => {
    const { value, warnings } = read(module, order(content), 'lenient');
    expect(value[field]).toBe(held);
    expect(warnings.at(-1)).toMatchObject({ className: 'Order', field });
  });
});

it('names the place in the XML, the class and the field', () => {
  const place = { path: '/order/line[2]', line: 3, column: 3, className: 'Order', field: 'line' };
  expect(() => read(module, order('\n  <id>1</id><line>1</line>\n  <line>x</line>'), 'default')).toThrow(
    expect.objectContaining({ name: 'BindingError', ...place }),
  );
});

it('prints each distinct warning once where nobody listens', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  for (const code of ['ABCD', 'ABCDE']) module.binding.unmarshal(order(`<id>1</id><code>${code}</code>`));
  expect(warn.mock.calls).toEqual([[expect.stringContaining('Order.code')]]);
  warn.mockRestore();
});

it.each([order('<id>1</id'), `<!DOCTYPE order>${order('<id>1</id>')}`.replace('1', '&e;')])(
  'refuses malformed XML even in lenient mode: %s',
  (xml) => expect(() => read(module, xml, 'lenient')).toThrow(issue('malformed-xml')),
);

describe('content whose elements do not say where they belong', () => {
  const runs = (count: number): string => `<runs xmlns="urn:t">${'<a>1</a>'.repeat(count)}</runs>`;

  it.each([
    [3, [3]],
    [5, [5]],
    [6, [3, 3]],
    [7, [4, 3]],
    [10, [5, 5]],
  ])('shares %i elements among the occurrences of (a{3,5} | b){1,2}', (count, lengths) => {
    const { value } = read(module, runs(count), 'strict');
    expect(value.aOrB.map(({ a }: { a: number[] }) => a.length)).toEqual(lengths);
    expect(module.binding.marshal(value)).toBe(runs(count));
  });

  it.each([0, 2, 11])('refuses %i of them', (count) => {
    expect(() => read(module, runs(count), 'strict')).toThrow('<a>');
  });

  it('takes the branch that a later element decides', () => {
    const xml = '<either xmlns="urn:t"><a>1</a><c>2</c></either>';
    const { value } = read(module, xml, 'strict');
    expect(value).toEqual({ a: 1, c: 2 });
    expect(module.binding.marshal(value)).toBe(xml);
  });
});
