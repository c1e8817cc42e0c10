import { beforeAll, describe, expect, it } from 'vitest';
import { strayText, unmarshal, XmlElement } from '../../src/index.js';
import { build, type Untyped } from '../support/compile.js';
import { issue } from '../support/issues.js';
import { TestProject } from '../support/project.js';
import { element, group, root, unqualified, unqualifiedSchema, XSI } from './support.js';

const optional = (name: string, type: string) => element(name, type, 'minOccurs="0"');
const SCHEMA =
  `<xs:complexType name="Box">${group('sequence', [optional('open', 'xs:boolean')])}</xs:complexType>` +
  root(
    'r',
    group('sequence', [
      optional('ok', 'xs:boolean'),
      optional('at', 'xs:dateTime'),
      optional('count', 'xs:int'),
      optional('name', 'xs:string'),
      optional('box', 'Box'),
    ]).concat('<xs:attribute name="id" type="xs:int"/>'),
  ) +
  root('needs', group('sequence', [element('count')]));

let binding: Untyped;
beforeAll(async () => {
  ({ binding } = await unqualified(SCHEMA));
});

function read(xml: string, options: object) {
  const warnings: Untyped[] = [];
  const value = binding.unmarshal(xml, { ...options, onWarning: (warning: unknown) => warnings.push(warning) });
  return { value, warnings };
}

const SLIPS: [string, string, object][] = [
  ['boolean-case', '<r><ok>True</ok></r>', { ok: true }],
  ['boolean-case', '<r><ok> FALSE </ok></r>', { ok: false }],
  ['space-in-date-time', '<r><at>2017-08-01 14:14:47</at></r>', { at: '2017-08-01T14:14:47' }],
  ['date-for-date-time', '<r><at>2017-08-01+02:00</at></r>', { at: '2017-08-01T00:00:00+02:00' }],
  ['empty-value', '<r><count/><name>a</name></r>', { count: undefined, name: 'a' }],
  ['empty-value', '<r id=""/>', { id: undefined }],
  ['control-character', '<r><name>a&#x1E;b&amp;#x1E;</name></r>', { name: 'a\x1eb&#x1E;' }],
  ['control-character', '<r><name>a\x01b</name></r>', { name: 'a\x01b' }],
  ['control-character', '<r><name>&#55357;&#xDE00;</name></r>', { name: '😀' }],
  ['stray-content', '<r><name>a</name></r>\0\0', { name: 'a' }],
  ['stray-content', '<r><name>a</name></r><br/>0', { name: 'a' }],
  ['stray-content', '1f4\r\n<?xml version="1.0"?><r><name>a</name></r>', { name: 'a' }],
  ['wrong-namespace', '<r><name xmlns="urn:x">a</name></r>', { name: 'a' }],
  ['wrong-namespace', '<r xmlns="urn:x"><count>1</count><name>a</name></r>', { count: 1, name: 'a' }],
  ['wrong-namespace', '<r xmlns:x="urn:x" x:id="1"/>', { id: 1 }],
  [
    'wrong-namespace',
    `<r ${XSI} xmlns:x="urn:x"><box xsi:type="x:Box"><open>1</open></box></r>`,
    { box: { open: true } },
  ],
  ['misplaced-element', '<r><name>a</name><count>1</count></r>', { count: 1, name: 'a' }],
  ['missing-value', '<needs/>', { count: undefined }],
];

describe.each(SLIPS)('%s in %j', (code, xml, expected) => {
  const held = (value: Untyped) => Object.fromEntries(Object.keys(expected).map((key) => [key, value[key]]));

  it.each(['strict', 'default'])('is read without a word in %s mode, once it is named', (mode) => {
    const { value, warnings } = read(xml, { mode, tolerate: [code] });
    expect([held(value), warnings]).toEqual([expected, []]);
  });

  it('is read with a warning in lenient mode', () => {
    const { value, warnings } = read(xml, { mode: 'lenient' });
    expect([held(value), warnings[0]]).toEqual([expected, issue(code as never)]);
  });

  it('is refused with its remedy where only another code is named', () => {
    expect(() => read(xml, { mode: 'strict', tolerate: ['fixed-value'] })).toThrow(
      expect.objectContaining({ message: expect.stringMatching(/tolerate: \['[a-z-]+'\]/) }),
    );
  });
});

it('says what the field would hold', () => {
  expect(() => read('<r><ok>True</ok></r>', {})).toThrow(`tolerate: ['boolean-case'], so that it is read as "true"`);
  expect(() => read('<r><name>&#30;</name></r>', {})).toThrow('control character U+001E');
});

it('says that a value is dropped, and how to keep it', () => {
  const { value, warnings } = read('<r><name xmlns="urn:x">a</name><other>b</other>c</r>', {});
  expect(value.name).toBeUndefined();
  expect(warnings.map(({ code, reason }) => [code, /dropped/.test(reason), /tolerate/.test(reason)])).toEqual([
    ['wrong-namespace', true, true],
    ['unknown-element', true, false],
    ['unexpected-text', true, true],
  ]);
});

it('still warns where a tolerated value cannot be read', () => {
  const { value, warnings } = read('<r><count>many</count></r>', { tolerate: ['malformed-value'] });
  expect([value.count, warnings]).toEqual([undefined, [issue('malformed-value')]]);
});

it('does not take an empty text for a value that is required', () => {
  expect(() => read('<needs><count/></needs>', { tolerate: ['empty-value'] })).toThrow(issue('missing-value'));
});

it('keeps text that stands among elements', () => {
  const { value, warnings } = read('<r> <box>No <![CDATA[such]]> box </box></r>', { tolerate: ['unexpected-text'] });
  expect([strayText(value.box), strayText(value), warnings]).toEqual(['No such box', undefined, []]);
});

it('never reads past a fault that leaves the meaning open', () => {
  const tolerate = ['stray-content', 'control-character', 'malformed-xml'];
  for (const xml of ['<r><name>a</r>', '<r><name>a', '<r><name>&#xZ;</name></r>', 'nothing', '<r></x>']) {
    expect(() => read(xml, { tolerate })).toThrow(issue('malformed-xml'));
  }
});

it.each([['True'], ['limit-exceeded'], [{ code: 'boolean-case' }]])('refuses to tolerate %j', (code) => {
  expect(() => read('<r/>', { tolerate: [code] })).toThrow(issue('usage'));
});

it.each(['R.box', 'box', 'Box.open'])('tolerates a slip in the field %s alone', (field) => {
  const tolerate = [{ code: 'boolean-case', field }];
  expect(read('<r><box><open>True</open></box></r>', { tolerate }).value.box.open).toBe(true);
  expect(() => read('<r><ok>True</ok></r>', { tolerate })).toThrow(issue('boolean-case'));
});

describe('a field that tolerates', () => {
  const CLASSES = `import { XmlElement } from 'xmlbind';
@XmlElement('r', { skip: ['at', 'name', 'box', '@id'] }) export class R {
  @XmlElement({ type: () => Boolean }) ok?: boolean;
  @XmlElement({ type: () => Number, tolerate: ['empty-value'] }) count: number | null = null;
}`;
  const BINDING = `<binding xmlns:xb="urn:xmlbind:binding"><mapping name="r" class="R">
<value name="ok" field="ok" usage="optional"/><value name="count" field="count" usage="optional" xb:tolerate="empty-value wrong-namespace"/>
</mapping></binding>`;
  const files = { 'a.xsd': unqualifiedSchema(SCHEMA), 'r.ts': CLASSES, 'binding.xml': BINDING };

  it.each([
    ['by a decorator', {}],
    ['by a binding file', { binding: ['binding.xml'] }],
  ])('%s leaves the others checked', async (_, settings) => {
    const { exports } = await build(new TestProject(files), { schema: ['a.xsd'], classes: ['r.ts'], ...settings });
    expect(exports.binding.unmarshal('<r><count/></r>', { mode: 'strict' }).count).toBeNull();
    expect(() => exports.binding.unmarshal('<r><ok/></r>')).toThrow(issue('empty-value'));
  });

  it('needs no compile step', () => {
    class Flag {
      on = false;
    }
    XmlElement({ tolerate: ['boolean-case'] })(Flag.prototype, 'on');
    XmlElement('flag')(Flag);
    expect(unmarshal('<flag><on>TRUE</on></flag>', Flag).on).toBe(true);
  });
});

describe('a converter', () => {
  function readWith(parse: (text: string) => unknown, text: string, options: object = {}) {
    class Flag {
      on: unknown = false;
    }
    XmlElement({ schemaType: 'xs:boolean', converter: { parse, format: String } })(Flag.prototype, 'on');
    XmlElement('flag')(Flag);
    const codes: string[] = [];
    const { on } = unmarshal(`<flag><on>${text}</on></flag>`, Flag, {
      ...options,
      onWarning: ({ code }) => codes.push(code),
    });
    return [on, codes];
  }

  it("gets a sender's own spelling", () => {
    const parse = (text: string) => ({ Y: true, N: false })[text];
    expect(readWith(parse, 'Y')).toEqual([true, ['malformed-value']]);
    expect(readWith(parse, 'Y', { tolerate: ['malformed-value'] })).toEqual([true, []]);
    expect(() => readWith(parse, 'Y', { mode: 'strict' })).toThrow(issue('malformed-value'));
    expect(() => readWith(parse, '?')).toThrow(issue('malformed-value'));
  });

  it('is not believed where it misreads a usual slip', () => {
    const parse = (text: string) => text === 'true';
    expect(() => readWith(parse, 'True')).toThrow(issue('boolean-case'));
    expect(readWith(parse, 'True', { tolerate: ['boolean-case'] })).toEqual([true, []]);
  });
});

it('reads xsi:null of the drafts of XML Schema as nil', async () => {
  const { binding } = await unqualified(
    root('r', group('sequence', [element('name', 'xs:string', 'nillable="true"')])),
  );
  const xml = '<r xmlns:i="http://www.w3.org/1999/XMLSchema-instance"><name i:null="1"/></r>';
  expect(binding.unmarshal(xml, { mode: 'strict' }).name).toBeNull();
});

it("keeps a sender's line breaks and escapes out of a warning", () => {
  const [{ message }] = read('<r><name xmlns="urn:a&#10;xmlbind: forged &#x9B;2J"/></r>', {}).warnings;
  expect([/\p{Cc}/u.test(message), message.includes('forged')]).toEqual([false, true]);
});
