import { describe, expect, it } from 'vitest';
import { marshalStream, streamed, unmarshalStream } from '../../../src/index.js';
import type { Untyped } from '../../support/compile.js';
import { issue } from '../../support/issues.js';
import { element, generated, joined, schema } from '../document/support.js';

const TYPES = `<xs:complexType name="Row"><xs:attribute name="id" type="xs:int" use="required"/><xs:anyAttribute namespace="##other" processContents="skip"/></xs:complexType>
  <xs:complexType name="Figure"><xs:attribute name="id" type="xs:int"/></xs:complexType>
  <xs:complexType name="Circle"><xs:complexContent><xs:extension base="Figure"/></xs:complexContent></xs:complexType>
  <xs:complexType name="Square"><xs:complexContent><xs:extension base="Figure"/></xs:complexContent></xs:complexType>
  <xs:element name="Shape" type="Figure" abstract="true"/>
  <xs:element name="circle" type="Circle" substitutionGroup="Shape"/>
  <xs:element name="square" type="Square" substitutionGroup="Shape"/>`;
const BRANCHES = '<xs:element name="row" type="Row"/><xs:element name="note" type="xs:string"/>';
const main = schema(
  '',
  TYPES +
    element(
      'export',
      `<xs:choice maxOccurs="unbounded">${BRANCHES}<xs:element ref="Shape"/></xs:choice><xs:element name="end" type="xs:int"/>`,
    ) +
    element('few', `<xs:choice minOccurs="2" maxOccurs="3">${BRANCHES}</xs:choice>`) +
    element(
      'twice',
      `<xs:choice maxOccurs="unbounded">${BRANCHES}</xs:choice><xs:element name="end" type="xs:int"/><xs:element name="note" type="xs:string"/>`,
    ) +
    element('pairs', `<xs:sequence maxOccurs="unbounded">${BRANCHES}</xs:sequence>`) +
    element('drawing', '<xs:element ref="Shape" maxOccurs="unbounded"/>') +
    element(
      'sketch',
      '<xs:element name="all" minOccurs="0"><xs:complexType><xs:sequence><xs:element ref="Shape" minOccurs="0" maxOccurs="2"/></xs:sequence></xs:complexType></xs:element>',
    ),
);
const { binding, exports } = await generated({ 'main.xsd': main });
const { Row, Circle, Square, Figure } = exports;
const EXPORT = '<export><row id="1"/><note>a</note><circle id="2"/><row id="3"/><end>9</end></export>';
const PAIRS = '<pairs><row id="1"/><note>a</note><row id="2"/><note>b</note></pairs>';
const DRAWING = '<drawing><square id="1"/><circle id="2"/><square id="3"/></drawing>';

async function read(xml: string, selector: Parameters<typeof unmarshalStream>[2], one = binding) {
  const stream = unmarshalStream([...xml], undefined, selector, { binding: one, mode: 'strict' });
  const items: Untyped[] = [];
  for await (const item of stream) items.push(item as Untyped);
  return { items, rest: stream.rest as Untyped };
}
const write = async (value: object, one = binding) =>
  (await joined(marshalStream(value, { binding: one, strictWriting: true }))).replace(/ xmlns:(xs|xsi)="[^"]*"/g, '');

describe('reading', () => {
  it('takes the elements of one branch, and leaves no empty item for them', async () => {
    const { items, rest } = await read(EXPORT, Row);
    expect(items).toEqual([new Row({ id: 1 }), new Row({ id: 3 })]);
    expect(binding.marshal(rest)).toBe('<export><note>a</note><circle id="2"/><end>9</end></export>');
  });

  it('takes several branches, which may be all of a required choice', async () => {
    const { items, rest } = await read(EXPORT, [Row, 'note', Figure]);
    expect(items.map((item) => item.id ?? item)).toEqual([1, 'a', 2, 3]);
    expect(Object.values(rest)).toEqual([[], 9]);
  });

  it('does so where a name has two places', async () => {
    const { items, rest } = await read('<twice><row id="1"/><note>a</note><end>9</end><note>z</note></twice>', Row);
    expect([items.length, binding.marshal(rest)]).toEqual([
      1,
      '<twice><note>a</note><end>9</end><note>z</note></twice>',
    ]);
  });

  it.each([EXPORT, PAIRS, DRAWING])('gives the items of a field in %s, which can be streamed back', async (xml) => {
    const whole = binding.unmarshal(xml);
    const [field = ''] = Object.keys(whole);
    const { items, rest } = await read(xml, field);
    expect([items, rest[field]]).toEqual([whole[field], []]);
    expect(await write(Object.assign(rest, { [field]: streamed(items) }))).toBe(xml);
  });

  it('takes a substitution group by the class of its head', async () => {
    expect((await read(DRAWING, Figure)).items.map((item) => item.constructor)).toEqual([Square, Circle, Square]);
  });

  it('gives each item before the source has ended', async () => {
    let sent = 0;
    function* source() {
      yield '<export>';
      while (sent < 1000) yield `<row id="${++sent}"/>`;
    }
    for (const selector of [Row, Object.keys(new exports.Export({ end: 1 }))[0]]) {
      sent = 0;
      for await (const _ of unmarshalStream(source(), undefined, selector, { binding })) break;
      expect(sent).toBeLessThanOrEqual(2);
    }
  });

  it('does not tear an element out of a sequence, and names the field to select', async () => {
    await expect(read(PAIRS, Row)).rejects.toEqual(issue('usage', { reason: expect.stringContaining("'rowAndNote'") }));
  });

  it('counts the occurrences', async () => {
    await expect(read('<few><row id="1"/></few>', Row)).rejects.toEqual(issue('missing-content'));
    await expect(read(`<few>${'<row id="1"/>'.repeat(4)}</few>`, Row)).rejects.toEqual(issue('misplaced-element'));
  });
});

describe('writing', () => {
  it('counts the occurrences', async () => {
    for (const count of [1, 4]) {
      const rowOrNote = streamed(Array(count).fill({ note: 'a' }));
      await expect(write(new exports.Few({ rowOrNote }))).rejects.toEqual(issue('wrong-count'));
    }
  });

  it('declares in an item the namespaces that the plan lacks', async () => {
    const row = new Row({ id: 1, otherAttributes: [{ namespace: 'urn:x', localName: 'a', value: 'v' }] });
    expect(await write(new exports.Pairs({ rowAndNote: streamed([{ row, note: 'n' }]) }))).toBe(
      '<pairs><row xmlns:q1="urn:x" id="1" q1:a="v"/><note xmlns:q1="urn:x">n</note></pairs>',
    );
  });
});

describe.each([false, true])('own classes with an array for each branch, and keep: %s', async (keep) => {
  const source = `import { XmlAttribute, XmlElement } from 'xmlbind';
    export class Line { @XmlAttribute() id = 0; }
    @XmlElement('export', { keep: ${keep}, skip: ['circle', 'square'], accept: ['order-lost'] })
    export class Tables {
      @XmlElement('row') rows: Line[] = [];
      @XmlElement('note') notes: string[] = [];
      @XmlElement() end = 0;
    }`;
  const own = await generated({ 'main.xsd': main, 'a.ts': source }, { classes: ['a.ts'] });

  it('are streamed both ways', async () => {
    const { items, rest } = await read(
      '<export><row id="1"/><row id="2"/><note>a</note><end>9</end></export>',
      'row',
      own.binding,
    );
    expect(await write(Object.assign(rest, { rows: streamed(items) }), own.binding)).toBe(
      '<export><row id="1"/><row id="2"/><note>a</note><end>9</end></export>',
    );
    const made = Object.assign(new (own.import('a.ts').Tables)(), {
      rows: streamed([{ id: 5 }]),
      notes: streamed(['b']),
    });
    expect(await write(made, own.binding)).toBe('<export><row id="5"/><note>b</note><end>0</end></export>');
  });
});

describe('own classes with one array for a substitution group', async () => {
  const source = `import { XmlAttribute, XmlElement, XmlElementRef } from 'xmlbind';
    export abstract class Form { @XmlAttribute() id?: number; }
    @XmlElement('circle') export class Round extends Form {}
    @XmlElement('square') export class Box extends Form {}
    @XmlElement('drawing', { accept: ['too-few'] }) export class Picture { @XmlElementRef() forms: Form[] = []; }
    @XmlElement('sketch') export class Draft { @XmlElementRef({ wrapper: 'all' }) forms: Form[] = []; }`;
  const own = await generated({ 'main.xsd': main, 'a.ts': source }, { classes: ['a.ts'] });
  const { Form, Round, Box, Picture, Draft } = own.import('a.ts');
  const holding = (owner: object, items: object[]) => Object.assign(owner, { forms: streamed(items) });

  it.each([Form, 'forms'])('are streamed both ways', async (selector) => {
    const { items, rest } = await read(DRAWING, selector, own.binding);
    expect(items.map((item) => item.constructor)).toEqual([Box, Round, Box]);
    expect(await write(holding(rest, items), own.binding)).toBe(DRAWING);
  });

  it('have their occurrences counted', async () => {
    const draft = (count: number) => write(holding(new Draft(), Array(count).fill(new Round())), own.binding);
    expect(await draft(2)).toBe('<sketch><all><circle/><circle/></all></sketch>');
    await expect(draft(3)).rejects.toEqual(issue('misplaced-element'));
    await expect(write(holding(new Picture(), []), own.binding)).rejects.toEqual(issue('missing-content'));
  });

  it('name the place of a bad item, and need marshalStream', async () => {
    const picture = holding(new Picture(), [new Round(), Object.assign(new Round(), { id: 'x' })]);
    await expect(write(picture, own.binding)).rejects.toEqual(issue('wrong-type', { path: '/drawing/circle[2]/@id' }));
    expect(() => own.binding.marshal(picture)).toThrow(issue('usage'));
  });
});
