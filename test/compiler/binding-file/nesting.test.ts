import { describe, expect, it } from 'vitest';
import { bind, findings } from './support.js';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const schema = (content: string) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${content}</xs:schema>`;

describe('map-as of a mapping that has a name', () => {
  const model = `export class Item { title = ''; } export class Book extends Item { isbn = ''; }`;
  const binding = `<binding>
    <mapping name="item" class="Item"><value name="title" field="title"/></mapping>
    <mapping name="book" class="Book" extends="Item">
      <structure map-as="Item"/><value name="isbn" field="isbn"/>
    </mapping>
  </binding>`;

  it('nests its element', async () => {
    const { trip } = await bind(model, binding);
    expect(trip('<book><item><title>A</title></item><isbn>1</isbn></book>')).toEqual({ title: 'A', isbn: '1' });
  });

  it("has no element where the contract extends the base's type", async () => {
    const xsd = schema(`<xs:element name="item" type="Item"/><xs:element name="book" type="Book"/>
      <xs:complexType name="Item"><xs:sequence><xs:element name="title" type="xs:string"/></xs:sequence></xs:complexType>
      <xs:complexType name="Book"><xs:complexContent><xs:extension base="Item">
        <xs:sequence><xs:element name="isbn" type="xs:string"/></xs:sequence>
      </xs:extension></xs:complexContent></xs:complexType>`);
    const { trip } = await bind(model, binding, { 'a.xsd': xsd }, { schema: ['a.xsd'] });
    expect(trip('<book><title>A</title><isbn>1</isbn></book>')).toEqual({ title: 'A', isbn: '1' });
  });
});

it('binds simple items in a structure, mappings of lists, and items known by an interface or a mapping', async () => {
  const { trip } = await bind(
    `export interface Pet { name: string; }
    export class Dog implements Pet { name = ''; }
    export class Cat implements Pet { name = ''; }
    export class Home { tags: string[] = []; rows: number[][] = []; pets: Pet[] = []; any: unknown[] = []; }`,
    `<binding>
      <mapping name="row" class="java.util.ArrayList"><collection><value name="n"/></collection></mapping>
      <mapping name="dog" class="Dog"><value style="text" field="name"/></mapping>
      <mapping name="cat" class="Cat"><value style="text" field="name"/></mapping>
      <mapping name="tags" class="Home">
        <collection field="tags"><structure name="tag"><value style="attribute" name="name"/></structure></collection>
      </mapping>
      <mapping name="rows" class="Home"><collection field="rows"/></mapping>
      <mapping name="pets" class="Home"><collection field="pets"/></mapping>
    </binding>`,
  );
  expect(trip('<tags><tag name="a"/><tag name="b"/></tags>').tags).toEqual(['a', 'b']);
  expect(trip('<rows><row><n>1</n><n>2</n></row><row/></rows>').rows).toEqual([[1, 2], []]);
  const { pets } = trip('<pets><cat>a</cat><dog>b</dog></pets>');
  expect(pets.map((pet: object) => pet.constructor.name)).toEqual(['Cat', 'Dog']);
});

it('holds null among unknown items whose mapping is nillable', async () => {
  const { binding } = await bind(
    'export class Tree { kids: unknown[] = []; }',
    `<binding><mapping name="tree" class="Tree" nillable="true">
      <collection field="kids" item-type="Tree"/>
    </mapping></binding>`,
  );
  expect(binding.unmarshal(`<tree ${XSI}><tree xsi:nil="true"/><tree/></tree>`).kids).toEqual([null, { kids: [] }]);
});

describe('texts among elements', () => {
  const model = 'export class Line { before?: string; count?: number; after?: string; }';
  const binding = `<binding><mapping name="line" class="Line">
    <value style="text" field="before" usage="optional"/>
    <value name="n" field="count" usage="optional"/>
    <value style="text" field="after" usage="optional"/>
  </mapping></binding>`;

  it('keep their places, and writing warns where two would merge', async () => {
    const bound = await bind(model, binding);
    expect(bound.trip('<line>a &amp; <n>1</n> b</line>')).toEqual({ before: 'a & ', count: 1, after: ' b' });
    expect(bound.trip('<line><n>1</n>b</line>')).toEqual({ count: 1, after: 'b' });
    const codes: string[] = [];
    const line = Object.assign(new bound.model.Line(), { before: 'a', after: 'b' });
    bound.binding.marshal(line, { onWarning: ({ code }: { code: string }) => codes.push(code) });
    expect(codes).toEqual(['merged-items']);
  });

  it('need a contract that allows text there', async () => {
    const xsd = schema(`<xs:element name="line"><xs:complexType><xs:sequence>
      <xs:element name="n" type="xs:int" minOccurs="0"/></xs:sequence></xs:complexType></xs:element>`);
    const found = await findings(model, binding, { 'a.xsd': xsd }, { schema: ['a.xsd'] });
    expect(found).toEqual([expect.stringMatching(/^2 .*text/), expect.stringMatching(/^4 .*text/)]);
  });
});

describe('a marshaller with no name in the file', () => {
  const model = (name: string) => `import { type Marshaller, XmlNode } from 'xmlbind';
    export class Note { words: string[] = []; }
    export class Words implements Marshaller<string[]> {
      ${name}
      marshal(words: string[]): XmlNode { return new XmlNode({ namespace: '', localName: 'x' }, [words.join(' ')]); }
      unmarshal(node: XmlNode): string[] { return node.text.split(' '); }
    }`;
  const binding = `<binding><mapping name="note" class="Note">
    <structure field="words" marshaller="Words" unmarshaller="Words"/>
  </mapping></binding>`;

  it('names its own element', async () => {
    const { trip } = await bind(model("readonly elementName = 'words';"), binding);
    expect(trip('<note><words>a b</words></note>').words).toEqual(['a', 'b']);
  });

  it('is told to, where it does not', async () => {
    expect(await findings(model(''), binding)).toEqual([expect.stringMatching(/^2 missing-binding.*elementName/)]);
  });
});
