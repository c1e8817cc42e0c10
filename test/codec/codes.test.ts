import { describe, expect, it } from 'vitest';
import { Binding, BindingError, type IssueCode } from '../../src/index.js';

const optional = (name: string, type: string, more = {}) => ({ element: name, field: name, type, min: 0, ...more });

const binding = new Binding({
  format: 1,
  namespaces: {},
  elements: [{ element: 'r', type: 'R' }],
  types: {
    Colour: { restricts: 'xs:string', enumeration: ['red'] },
    R: {
      content: [
        { element: 'id', field: 'id', type: 'xs:byte' },
        optional('flag', 'xs:boolean'),
        optional('at', 'xs:dateTime', { as: 'Date' }),
        optional('colour', 'Colour'),
        optional('shade', 'Colour', { as: 'string' }),
        optional('note', 'xs:string', { max: 2, holds: 'one' }),
      ],
    },
  },
});

function firstCode(action: (onWarning: (warning: { code: IssueCode }) => void) => unknown): IssueCode | undefined {
  const codes: IssueCode[] = [];
  try {
    action(({ code }) => codes.push(code));
  } catch (error) {
    codes.push((error as BindingError).code);
  }
  return codes[0];
}

const withId = (content: string) => `<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><id>1</id>${content}</r>`;

describe.each(['strict', 'default', 'lenient'] as const)('in %s mode', (mode) => {
  it.each([
    ['malformed-xml', '<r><id>1</r>'],
    ['control-character', withId('<note>\u0001</note>')],
    ['control-character', withId('<note>&#1;</note>')],
    ['stray-content', `Notice: ${withId('')}`],
    ['stray-content', `${withId('')}0`],
    ['stray-content', `${withId('')}<br/>`],
    ['unknown-root', '<s/>'],
    ['wrong-namespace', '<r xmlns="urn:x"/>'],
    ['wrong-namespace', withId('<note xmlns="urn:x"/>')],
    ['unknown-element', withId('<other/>')],
    ['unknown-attribute', withId('<note lang="en"/>')],
    ['unexpected-text', withId('text')],
    ['misplaced-element', withId('<note/><flag>1</flag>')],
    ['missing-value', '<r/>'],
    ['second-value', withId('<note/><note/>')],
    ['unexpected-nil', withId('<note i:nil="true"/>')],
    ['unknown-type', withId('<note i:type="Other"/>')],
    ['empty-value', '<r><id/></r>'],
    ['empty-value', withId('<at> </at>')],
    ['boolean-case', withId('<flag>True</flag>')],
    ['malformed-value', withId('<flag>yes</flag>')],
    ['space-in-date-time', withId('<at>2026-01-02 03:04:05Z</at>')],
    ['date-for-date-time', withId('<at>2026-01-02+01:00</at>')],
    ['malformed-value', withId('<at>2026-02-30</at>')],
    ['lossy-date', withId('<at>2026-01-02T03:04:05</at>')],
    ['facet-violation', '<r><id>300</id></r>'],
    ['unknown-enum-value', withId('<colour>blue</colour>')],
    ['unknown-enum-value', withId('<shade>blue</shade>')],
  ])('gives %s for %j', (code, xml) => {
    expect(firstCode((onWarning) => binding.unmarshal(xml, { mode, onWarning }))).toBe(code);
  });
});

it.each([
  ['missing-value', {}],
  ['wrong-type', { id: '1' }],
  ['not-nillable', { id: null }],
  ['facet-violation', { id: 300 }],
  ['unknown-enum-value', { id: 1, colour: 'blue' }],
  ['control-character', { id: 1, note: '\u0001' }],
])('gives %s on writing %j', (code, value) => {
  expect(firstCode(() => binding.marshal(value, { element: 'r' }))).toBe(code);
  expect(binding.validate(value, { element: 'r' })).toMatchObject([{ code }]);
});

it('makes an error from an issue that has no code', () => {
  const place = { path: '/r', line: undefined, column: undefined, className: undefined, field: undefined };
  expect(new BindingError({ message: 'no', reason: 'no', ...place })).toMatchObject({ code: 'unspecified', ...place });
});
