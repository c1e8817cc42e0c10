import { describe, expect, it } from 'vitest';
import { type BindingIssue, marshal, unmarshal } from '../../src/index.js';
import { build, compileProject, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';

const SOURCE = `
import { XmlAttribute, XmlElement, XmlElements, XmlGroup, XmlType } from 'xmlbind';

export class Line {
  @XmlElement() n = 0;
  @XmlElement({ type: () => String }) tag: string[] = [];
  index = 0;
}
@XmlElement('r', { arguments: ['line'] }) export class Ranked {
  @XmlElement({ type: () => Line }) line: Line[];
  constructor(line: Line[] = []) {
    this.line = line.sort((a, b) => a.n - b.n);
    for (const [index, one] of line.entries()) Object.assign(one, { index, n: Math.abs(one.n) }).tag.sort();
  }
}
@XmlElement('r1') export class Day {
  #at = new Date(0);
  @XmlElement() get at() { return this.#at; }
  set at(at: Date) { at.setUTCHours(0); this.#at = at; }
}
export class Name { @XmlElement() first = ''; }
@XmlElement('r2', { arguments: ['name'] }) export class Trimmed {
  @XmlGroup({ type: () => Name }) name: Name;
  constructor(name = new Name()) { this.name = Object.assign(name, { first: name.first.trim() }); }
}
@XmlElement('r3') export class Table {
  @XmlElement('e', { key: '@k', value: '.', type: () => String }) all: Record<string, string> = {};
  @XmlElement('f', { key: '@k', value: '.', type: () => String, accept: ['order-lost'] }) any: Record<string, string> = {};
}
@XmlElement('r4') export class Book {
  @XmlElement("e[@side='debit']", { type: () => String }) debits: string[] = [];
  @XmlElement("e[@side='credit']", { type: () => String }) credits: string[] = [];
}
@XmlElement('r5') export class Phones {
  @XmlElement('n', { path: "p[@k='home']", type: () => String }) home: string[] = [];
}
@XmlElement('r6') export class Street {
  @XmlElement('l[1]', { type: () => String }) one?: string;
}
@XmlElement('r7') export class Taxes {
  @XmlElement('n', { path: "t[@k='VAT']", type: () => String }) vat?: string;
}
export const unknown = { parse: (text: string) => (text === 'N/A' ? null : text), format: (text: string | null) => text ?? 'N/A' };
@XmlElement('r8') export class Answer { @XmlElement({ converter: unknown }) v: string | null = null; }
@XmlElement('r9') export class Stamp { @XmlElement({ schemaType: 'xs:dateTime' }) at = new Date(0); }

@XmlType('Party') export class Party { @XmlAttribute() id = ''; }
@XmlType('Firm') export class Firm extends Party {}
@XmlElement('r10') export class Deal { @XmlElement('a') @XmlElement('b') party = new Party(); }
@XmlElement('r11', { arguments: ['unit'] }) export class Price {
  @XmlAttribute({ required: false }) unit: string;
  constructor(unit = 'EUR') { this.unit = unit; }
}
@XmlType('', { beforeWrite: 'count' }) export class Batch {
  @XmlAttribute() size = 0;
  count() { this.size = 1; }
}
@XmlElement('r12') export class Upload { @XmlElement() batch = new Batch(); }
@XmlElement('r14', { arguments: ['party'] }) export class Flattened {
  @XmlElement() party: Party;
  constructor(party = new Party()) { this.party = Object.assign(new Party(), party); }
}
export class Secret { @XmlAttribute() accessor code = ''; }
@XmlElement('r15', { arguments: ['secret'] }) export class Safe {
  @XmlElement() secret: Secret;
  constructor(secret = new Secret()) { this.secret = new Secret(); this.secret.code = secret.code.trim(); }
}
export class Code { constructor(readonly text: string) {} toString() { return this.text; } }
@XmlElement('r16') export class Label { @XmlElement({ accept: ['assumed-conversion'] }) code = new Code('a'); }
export class Credit { kind = 'credit'; @XmlAttribute() sum = '1'; }
export class Debit { kind = 'debit'; @XmlAttribute() sum = '1'; }
@XmlElement('r17') export class Entry {
  @XmlElements([{ name: 'credit', type: () => Credit }, { name: 'debit', type: () => Debit }])
  side: Credit | Debit = { ...new Debit() };
}
export class Step { @XmlElement() n = 0; }
@XmlElement('r18', { arguments: ['loose', 'wrapped', 'byKey'] }) export class Renumbered {
  @XmlGroup({ type: () => Step, collection: 'array' }) loose: Step[];
  @XmlElement('s', { type: () => Step, wrapper: 'w', required: false }) wrapped?: Step[] | undefined;
  @XmlElement('e', { type: () => String, key: '@k', value: '.', collection: 'Record' }) byKey: Record<string, string>;
  constructor(loose: Step[], wrapped: Step[] | undefined, byKey: Record<string, string>) {
    for (const steps of [loose, wrapped]) steps?.forEach((step, index) => { step.n = index; });
    delete byKey['old'];
    this.loose = loose; this.wrapped = wrapped; this.byKey = byKey;
  }
}
export class Sorted {
  #all: string[] = [];
  add(one: string) { this.#all = [...this.#all, one].sort(); }
  [Symbol.iterator]() { return this.#all.values(); }
}
@XmlElement('r19') export class Index { @XmlElement({ type: () => String }) v = new Sorted(); }
@XmlElement('r20') export class Spread {
  #step = { n: 0 };
  @XmlElement({ type: () => Step }) get step(): Step { return this.#step; }
  set step(step: Step) { this.#step = { ...step, n: Math.abs(step.n) }; }
}
@XmlElement('r21', { keep: true }) export class Weights { @XmlElement({ type: () => String }) w: string[] = []; }
@XmlElement('r22', { keep: true }) export class Titles {
  @XmlElement('t', { type: () => String, key: '@lang', value: '.' }) map = new Map<string, string>();
  @XmlElement('t', { type: () => String, key: '@lang', value: '.', wrapper: 'w' }) record: Record<string, string> = {};
}
export class Note { @XmlAttribute() by = ''; }
export class Item {
  @XmlElement({ type: () => Note }) note?: Note; @XmlAttribute() id = ''; }
@XmlElement('r13', { keep: true }) export class Kept { @XmlElement({ type: () => Item }) item: Item[] = []; }`;

const built = await build(new TestProject({ 'model.ts': SOURCE }), { classes: ['model.ts'] });
const model = built.import('model.ts');
const { binding } = built.exports;

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';

function codesOf(action: (options: object) => unknown): string[] {
  const codes: string[] = [];
  action({ onWarning: ({ code }: BindingIssue) => codes.push(code) });
  return codes;
}

describe.each([
  ['with no compile step', { marshal, unmarshal } as Untyped],
  ['compiled', binding as Untyped],
])('changes that are easy to miss, %s', (_, binder) => {
  const line = (n: number, tags = ''): string =>
    `<line><n>${n}</n>${[...tags].map((tag) => `<tag>${tag}</tag>`).join('')}</line>`;
  const entries = (name: string, key: string, ...keys: string[]): string =>
    keys.map((one) => `<${name} ${key}="${one}">x</${name}>`).join('');

  it.each([
    ['an array that is sorted in place', 'Ranked', 'r', line(1) + line(2), line(2) + line(1), 'changed-value'],
    ['an item that its holder changes', 'Ranked', 'r', line(1), line(-1), 'changed-value'],
    ["an item's array", 'Ranked', 'r', line(1, 'ab'), line(1, 'ba'), 'changed-value'],
    ['a Date', 'Day', 'r1', '<at>2030-01-01T00:00:00Z</at>', '<at>2030-01-01T09:00:00Z</at>', 'changed-value'],
    ["a group's member", 'Trimmed', 'r2', '<first>a</first>', '<first> a</first>', 'changed-value'],
    [
      'whole numbers as keys',
      'Table',
      'r3',
      entries('e', 'k', 'b', 'a') + entries('f', 'k', '2', '1'),
      entries('e', 'k', '2', '1'),
      'order-lost',
    ],
    [
      'arrays that tests share out',
      'Book',
      'r4',
      entries('e', 'side', 'debit', 'debit', 'credit'),
      entries('e', 'side', 'debit', 'credit', 'debit'),
      'order-lost',
    ],
    [
      'a tested step that repeats',
      'Phones',
      'r5',
      '<p k="home"><n>1</n><n>2</n></p>',
      '<p k="home"><n>1</n></p>'.repeat(2),
      'order-lost',
    ],
    [
      'a subtype that is copied as its base',
      'Flattened',
      'r14',
      '<party id="1"/>',
      `<party id="1" ${XSI} i:type="Firm"/>`,
      'changed-value',
    ],
    ['state behind an accessor', 'Safe', 'r15', '<secret code="a"/>', '<secret code=" a"/>', 'changed-value'],
    ["a repeating group's items", 'Renumbered', 'r18', '<n>0</n>', '<n>5</n>', 'changed-value'],
    ["a wrapper's items", 'Renumbered', 'r18', '<w><s><n>0</n></s></w>', '<w><s><n>5</n></s></w>', 'changed-value'],
    [
      "a Record's entries",
      'Renumbered',
      'r18',
      entries('e', 'k', 'new'),
      entries('e', 'k', 'new', 'old'),
      'changed-value',
    ],
    ['a collection that sorts', 'Index', 'r19', '<v>a</v><v>b</v>', '<v>b</v><v>a</v>', 'changed-value'],
    [
      'a spread only if it differs',
      'Spread',
      'r20',
      '<step><n>1</n></step>',
      '<step><n>-1</n></step>',
      'changed-value',
    ],
    ['a position with no field', 'Street', 'r6', '<l>a</l>', '<l>a</l><l>b</l>', 'dropped-content'],
    ['null from a converter', 'Answer', 'r8', '<v>yes</v>', '<v>N/A</v>', 'changed-value'],
    [
      'an offset, whatever the schemaType',
      'Stamp',
      'r9',
      '<at>2030-01-01T09:00:00Z</at>',
      '<at>2030-01-01T09:00:00+02:00</at>',
      'lossy-date',
    ],
  ])('reading warns of %s', (_what, name, root, kept, lost, code) => {
    const read = (inside: string) =>
      codesOf((options) => binder.unmarshal(`<${root}>${inside}</${root}>`, model[name], options));
    expect([read(kept), read(lost)]).toEqual([[], [code]]);
  });

  it('a tested step with only its constant is written again, and a second match is refused', () => {
    const xml = '<r7><t k="VAT"/></r7>';
    expect(binder.marshal(binder.unmarshal(xml, model.Taxes))).toBe(xml);
    const twice = `<r7>${'<t k="VAT"><n>1</n></t>'.repeat(2)}</r7>`;
    expect(() => binder.unmarshal(twice, model.Taxes)).toThrow(expect.objectContaining({ code: 'second-value' }));
  });

  it('the places of one field must agree on its subtype', () => {
    const xml = `<r10 ${XSI}><a id="1"/><b id="1" i:type="Firm"/></r10>`;
    expect(() => binder.unmarshal(xml, model.Deal)).toThrow(expect.objectContaining({ code: 'conflicting-values' }));
  });

  it("a constructor's default is an initial value", () => {
    expect(binder.unmarshal('<r11/>', model.Price).unit).toBe('EUR');
  });

  it('a cloned value is refused, rather than written as [object Object]', () => {
    const label = new model.Label();
    expect(binder.marshal(label)).toBe('<r16><code>a</code></r16>');
    label.code = structuredClone(label.code);
    expect(() => binder.marshal(label)).toThrow(expect.objectContaining({ code: 'converter-failed' }));
  });

  it('a kind that is not readonly tells what a copy is', () => {
    expect(binder.marshal(new model.Entry(), { strictWriting: true })).toBe('<r17><debit sum="1"/></r17>');
  });

  it('writing warns where it must guess which of two equal items was removed', () => {
    const shifted = (unit: string) => {
      const weights = binder.unmarshal(`<r21><w unit="kg">1</w><w unit="${unit}">1</w></r21>`, model.Weights);
      weights.w.shift();
      return codesOf((options) => binder.marshal(weights, options));
    };
    expect([shifted('kg'), shifted('g')]).toEqual([[], ['dropped-content']]);
  });

  it('what an entry keeps goes with its key', () => {
    const [en, de] = ['<t lang="en" by="Ann">a</t>', '<t lang="de" by="Bo">b</t>'];
    const titles = binder.unmarshal(`<r22>${en}${de}<w>${en}${de}</w></r22>`, model.Titles);
    titles.map.delete('en');
    titles.record = { ...titles.record, de: 'c', fr: 'd' };
    expect(binder.marshal(titles, { strictWriting: true })).toBe(
      `<r22>${de}<w>${en}<t lang="de" by="Bo">c</t><t lang="fr">d</t></w></r22>`,
    );
  });

  it('writing warns of a hook that a copy lacks', () => {
    const upload = new model.Upload();
    expect(codesOf((options) => binder.marshal(upload, options))).toEqual([]);
    upload.batch = { ...upload.batch };
    expect(codesOf((options) => binder.marshal(upload, options))).toEqual(['incomplete-copy']);
  });

  it('writing warns of a clone that has lost what was kept, and not of a spread or an added literal', () => {
    const kept = binder.unmarshal('<r13><item id="1"><note by="a" colour="red"/></item></r13>', model.Kept);
    const [item] = kept.item;
    const written = (...items: object[]) =>
      codesOf((options) => binder.marshal(Object.assign(kept, { item: items }), options));
    expect(written({ ...item }, { id: '2' })).toEqual([]);
    expect(written(structuredClone(item))).toEqual(['incomplete-copy']);
  });
});

it('warns once of a whole document that was cloned', () => {
  const kept = binding.unmarshal('<r13><item id="1"/><note/></r13>', model.Kept);
  const written = (copy: object) => codesOf((options) => binding.marshal(copy, { ...options, element: 'r13' }));
  expect([written({ ...kept }), written(structuredClone(kept))]).toEqual([[], ['incomplete-copy']]);
});

it.each([
  ['a union', '<simpleType><union memberTypes="date dateTime"/></simpleType>', ''],
  ['a stated schemaType', '<simpleType><restriction base="dateTime"/></simpleType>', "{ schemaType: 'xs:dateTime' }"],
])('the check warns of the zone that a Date loses, with %s', async (_, type, options) => {
  const project = new TestProject({
    'r.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType>
      <attribute name="at" use="required">${type}</attribute></complexType></element></schema>`,
    'r.ts': `import { XmlAttribute, XmlElement } from 'xmlbind';
      @XmlElement('r') export class R { @XmlAttribute(${options}) at = new Date(0); }`,
  });
  const { diagnostics } = await compileProject(project, { schema: ['r.xsd'], classes: ['r.ts'] });
  expect(diagnostics.map(({ code }) => code)).toEqual(['lossy-date']);
});
