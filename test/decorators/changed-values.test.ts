import { describe, expect, it } from 'vitest';
import { type BindingIssue, unmarshal } from '../../src/index.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';

const SOURCE = `
import { XmlAttribute, XmlElement, XmlType } from 'xmlbind';

export const flag = { parse: (text: string) => text === 'Y', format: (value: boolean) => (value ? 'Y' : 'N') };
export const cents = { parse: (text: string) => Math.round(Number(text) * 100), format: (n: number) => (n / 100).toFixed(2) };
export const oneWay = { parse: (text: string) => text.length, format: (_: number): string => { throw new Error('no'); } };
export const asIs = { parse: (text: string) => text, format: (text: string) => text };

@XmlElement('flag') export class Flag { @XmlElement({ converter: flag }) v = false; }
@XmlElement('price') export class Price { @XmlElement({ converter: cents, schemaType: 'xs:decimal' }) v = 0; }
@XmlElement('flags') export class Flags { @XmlElement({ converter: flag, wrapper: 'all' }) v: boolean[] = []; }
@XmlElement('name') export class Name {
  @XmlElement({ converter: asIs, schemaType: 'xs:QName' }) v = '';
}
@XmlElement('count', { arguments: ['v'] }) export class Count {
  @XmlElement({ type: () => Number }) v: number;
  constructor(v: number) { this.v = v || 1; }
}
@XmlElement('level') export class Level {
  #v = 0;
  @XmlElement() get v() { return this.#v; }
  set v(v: number) { this.#v = Math.max(v, 0); }
}
@XmlElement('total') export class Total {
  @XmlElement() v = 0;
  @XmlElement() get twice() { return this.v * 2; }
  set twice(twice: number) { this.v = twice / 2; }
}
@XmlElement('tags') export class Tags {
  #v = new Set<string>();
  @XmlElement({ type: () => String }) get v() { return new Set(this.#v); }
  set v(v: Set<string>) { this.#v = new Set([...v].filter(Boolean)); }
}
@XmlType('', { factory: 'of', arguments: ['code'] }) export class Unit {
  static all = new Map<string, Unit>();
  @XmlAttribute({ type: () => String }) code = '';
  @XmlAttribute({ type: () => String }) v = '';
  static of(code: string) { return Unit.all.get(code) ?? Unit.all.set(code, Object.assign(new Unit(), { code })).get(code)!; }
}
@XmlElement('units') export class Units { @XmlElement({ type: () => Unit }) u: Unit[] = []; }

@XmlElement('meant', { afterRead: 'tidy' }) export class Meant {
  #v = '';
  @XmlElement({ accept: ['changed-value'] }) get v() { return this.#v; }
  set v(v: string) { this.#v = v.trim(); }
  @XmlElement({ converter: flag, wrapper: 'all', accept: ['changed-value'] }) f: boolean[] = [];
  @XmlElement({ converter: oneWay }) length = 0;
  tidy() { this.length++; }
}
@XmlElement('rough', { accept: ['changed-value'] }) export class Rough { @XmlElement({ converter: flag }) v = false; }`;

const PLAIN = `
export class Bean {
  #tags = new Set<string>();
  size = 0;
  constructor(private readonly key = '') {}
  getId() { return this.key; }
  withId(id: string) { return new Bean(id); }
  addTag(tag: string) { this.#tags.add(tag); }
  tags() { return [...this.#tags]; }
  hasSize() { return this.size !== 0; }
}
export class Sink { seen = ''; setNote(note: string) { this.seen = note; } }`;

const project = new TestProject({
  'model.ts': SOURCE,
  'plain.ts': PLAIN,
  'bean.xml': `<binding><mapping name="bean" class="Bean">
    <value name="id" get-method="getId" set-method="withId" usage="optional"/>
    <value name="size" field="size" test-method="hasSize" usage="optional"/>
    <collection add-method="addTag" iter-method="tags"><value name="tag"/></collection>
  </mapping></binding>`,
  'sink.xml': `<binding direction="input"><mapping name="sink" class="Sink">
    <value name="note" set-method="setNote"/>
  </mapping></binding>`,
});
const built = await build(project, { classes: ['model.ts'] });
const model = built.import('model.ts');

function warningsOf(binder: Untyped, xml: string, ...type: unknown[]): string[] {
  const found: string[] = [];
  binder.unmarshal(xml, ...type, { onWarning: ({ code, field }: BindingIssue) => found.push(`${code} ${field}`) });
  return found;
}

describe.each([
  ['with no compile step', { unmarshal } as Untyped],
  ['compiled', built.exports.binding as Untyped],
])("the user's code, %s", (_, binder) => {
  const read = (name: string, inside: string) =>
    warningsOf(binder, `<${name.toLowerCase()}>${inside}</${name.toLowerCase()}>`, model[name]);

  it.each([
    ['Flag', '<v>N</v>', '<v>U</v>'],
    ['Price', '<v>1.5</v>', '<v>1.005</v>'],
    ['Count', '<v>2</v>', '<v>0</v>'],
    ['Level', '<v>4</v>', '<v>-4</v>'],
    ['Total', '<v>3</v><twice>6</twice>', '<v>1</v><twice>6</twice>'],
    ['Units', '<u code="m" v="a"/><u code="m" v="a"/>', '<u code="m" v="b"/><u code="m" v="c"/>'],
    ['Tags', '<v>a</v><v>b</v>', '<v>a</v><v/>'],
  ])('gets a warning only where %s changes a value', (name, kept, changed) => {
    expect(read(name, kept)).toEqual([]);
    expect(read(name, changed)).toEqual(['changed-value v']);
  });

  it('gets one for each item that a converter changes', () => {
    expect(read('Flags', '<all><v>U</v><v>Y</v><v/></all>')).toHaveLength(2);
  });

  it('gets none for what is accepted, done by a hook, or never written', () => {
    expect(read('Meant', '<v> a </v><all><f>U</f></all><length>abc</length>')).toEqual([]);
    expect(read('Rough', '<v>U</v>')).toEqual([]);
  });
});

it('warns of a QName whose namespace a converter cannot see', async () => {
  project.write({
    'name.ts': SOURCE.replace("@XmlElement('name')", "@XmlElement('name', { namespace: 'urn:a' })"),
  });
  const { binding } = (await build(project, { classes: ['name.ts'] })).exports;
  expect(warningsOf(binding, '<name xmlns="urn:a"><v>x</v></name>')).toEqual(['changed-value v']);
  expect(warningsOf(built.exports.binding, '<name><v>x</v></name>')).toEqual([]);
});

it("warns where a binding file's methods do not keep a value", async () => {
  const { binding } = (await build(project, { classes: ['plain.ts'], binding: ['bean.xml'] })).exports;
  const count = (inside: string) => warningsOf(binding, `<bean>${inside}</bean>`).length;
  expect(count('<size>1</size><tag>a</tag><tag>b</tag>')).toBe(0);
  expect(['<id>7</id>', '<size>0</size>', '<tag>a</tag><tag>a</tag>'].map(count)).toEqual([1, 1, 1]);
});

it('says nothing of a field that has no getter', async () => {
  const { binding } = (await build(project, { classes: ['plain.ts'], binding: ['sink.xml'] })).exports;
  expect(warningsOf(binding, '<sink><note>a</note></sink>')).toEqual([]);
});

it('takes the acceptance from the project', async () => {
  const { binding } = (await build(project, { classes: ['model.ts'], accept: ['changed-value'] })).exports;
  expect(warningsOf(binding, '<flag><v>U</v></flag>')).toEqual([]);
  expect(warningsOf(binding, '<count><v>0</v></count>')).toEqual([]);
});
