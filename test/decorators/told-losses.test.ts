import { describe, expect, it } from 'vitest';
import { type BindingIssue, marshal, unmarshal, XmlNode } from '../../src/index.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';

const SOURCE = `
import { XmlAnyAttribute, XmlElement, XmlGroup, XmlMixed, XmlNode, type XmlNodeAttribute } from 'xmlbind';

export class Name { @XmlElement() first = 'Ann'; }
@XmlElement('card') export class Card { @XmlGroup() get name() { return new Name(); } }
@XmlElement('note') export class Note { @XmlMixed() get content(): string[] { return ['hello']; } }
@XmlElement('open') export class Open { @XmlAnyAttribute() get others(): XmlNodeAttribute[] { return []; } }

const FLAGS = new Map([['Y', true], ['N', false]]);
const flag = { parse: (text: string) => FLAGS.get(text), format: (value: boolean | undefined) => (value ? 'Y' : 'N') };
@XmlElement('consent') export class Consent { @XmlElement({ converter: flag }) given?: boolean; }

const commas = { parse: (text: string) => text.split(','), format: (items: string[]) => items.join(',') };
@XmlElement('table') export class Table {
  @XmlElement({ converter: commas }) head?: string[];
  @XmlElement({ converter: commas }) keys: string[] = [];
  @XmlElement({ converter: commas, collection: 'array' }) row: string[][] = [];
}

@XmlElement('parcel') export class Parcel { @XmlElement({ type: () => XmlNode }) extra?: XmlNode; }`;

const BINDING = `<binding>
  <mapping name="loose" class="Name" ordered="false" allow-repeats="true"><value name="first" field="first"/></mapping>
</binding>`;

const project = new TestProject({
  'model.ts': SOURCE,
  'binding.xml': BINDING,
  'name.ts': "export class Name { first = ''; }",
});
const built = await build(project, { classes: ['model.ts'] });
const model = built.import('model.ts');

function read(binder: Untyped, xml: string, type?: unknown) {
  const codes: string[] = [];
  const options = { onWarning: ({ code }: BindingIssue) => codes.push(code) };
  const object = type ? binder.unmarshal(xml, type, options) : binder.unmarshal(xml, options);
  return { object, codes };
}

describe.each([
  ['with no compile step', { marshal, unmarshal } as Untyped],
  ['compiled', built.exports.binding as Untyped],
])('reading, %s', (_, binder) => {
  it.each([
    ['Card', '<card><first>Ann</first></card>', '<card><first>Bob</first></card>'],
    ['Note', '<note>hello</note>', '<note>bye</note>'],
    ['Open', '<open/>', '<open a="1"/>'],
  ])('warns where the lone getter of %s gives another value', (name, same, other) => {
    expect(read(binder, same, model[name]).codes).toEqual([]);
    expect(read(binder, other, model[name]).codes).toEqual(['getter-only']);
  });

  it('warns of a text that a converter gives nothing for', () => {
    expect(read(binder, '<consent><given>y</given></consent>', model.Consent).codes).toEqual(['dropped-content']);
    expect(read(binder, '<consent><given/></consent>', model.Consent).codes).toEqual([]);
  });

  it('gives an XmlNode to a field of that type, whatever xsi:type says', () => {
    const xml = `<parcel xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:s="http://www.w3.org/2001/XMLSchema"><extra i:type="s:int">7</extra></parcel>`;
    const { object } = read(binder, xml, model.Parcel);
    expect(object.extra).toBeInstanceOf(XmlNode);
    expect(binder.marshal(object)).toMatch(/:type="\w+:int"[^>]*>7</);
  });
});

it("warns where only an initial value says that a converter's array is an item", () => {
  const plain = read({ unmarshal }, '<table><head>a,b</head><row>1,2</row></table>', model.Table);
  expect([plain.object.head, plain.object.row, plain.codes]).toEqual([['a', 'b'], [['1', '2']], []]);
  expect(read({ unmarshal }, '<table><keys>a,b</keys></table>', model.Table).codes).toEqual(['ambiguous-content']);
});

it('warns of a value that allow-repeats replaces with another', async () => {
  const { binding } = (await build(project, { classes: ['name.ts'], binding: ['binding.xml'] })).exports;
  expect(read(binding, '<loose><first>a</first><first>a</first></loose>').codes).toEqual([]);
  expect(read(binding, '<loose><first>a</first><first>b</first></loose>').codes).toEqual(['dropped-content']);
});
