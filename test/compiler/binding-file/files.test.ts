import { describe, expect, it } from 'vitest';
import { loadBindingFiles } from '../../../src/compiler/binding-file/index.js';
import { TestProject } from '../../support/project.js';
import { bind, findings } from './support.js';

const SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:o" targetNamespace="urn:o" elementFormDefault="qualified">
  <xs:element name="order" type="Order"/>
  <xs:complexType name="Order">
    <xs:sequence>
      <xs:element name="id" type="xs:short"/>
      <xs:element name="state"><xs:simpleType><xs:restriction base="xs:string">
        <xs:enumeration value="Open"/><xs:enumeration value="Done"/>
      </xs:restriction></xs:simpleType></xs:element>
      <xs:element name="line" type="xs:token" minOccurs="0" maxOccurs="unbounded"/>
    </xs:sequence>
  </xs:complexType>
</xs:schema>`;

describe('binding files', () => {
  it('include each other, and share mappings, formats and namespaces', async () => {
    const { trip } = await bind(
      'export class Order { to = new Address(); }\nexport class Address { city = ""; kind = ""; }',
      `<binding xmlns:c="urn:common" package="a.b" force-classes="true">
        <namespace uri="urn:order" default="elements"/>
        <include path="common/address.xml"/>
        <mapping name="order" class="Order"><structure name="to" field="to" map-as="c:address"/></mapping>
      </binding>`,
      {
        'common/address.xml': `<binding>
          <namespace uri="urn:common" prefix="c" default="elements"/>
          <include path="../binding.xml"/>
          <mapping abstract="true" type-name="address" class="../model.ts#Address">
            <value name="city" field="city"/>
            <value name="kind" ns="urn:order" field="kind"/>
          </mapping>
        </binding>`,
      },
    );
    const xml = '<order xmlns="urn:order" xmlns:c="urn:common"><to><c:city>Rome</c:city><kind>home</kind></to></order>';
    expect(trip(xml)).toEqual({ to: { city: 'Rome', kind: 'home' } });
  });

  it.each(['money', './node_modules/money/index.d.ts'])(
    'bind %s, a package that has only .d.ts files',
    async (module) => {
      const { trip } = await bind(
        'export {};',
        `<binding><mapping name="sum" class="${module}#Money"><value name="c" field="currency"/></mapping></binding>`,
        {
          'node_modules/money/package.json':
            '{ "name": "money", "type": "module", "main": "index.js", "types": "index.d.ts" }',
          'node_modules/money/index.d.ts':
            'export declare class Money { readonly currency: string; constructor(currency: string); sign(): string; }',
          'node_modules/money/index.js':
            'export class Money { constructor(c) { this.currency = c; } sign() { return this.currency[0]; } }',
        },
        { classes: [] },
      );
      expect(trip('<sum><c>EUR</c></sum>').sign()).toBe('E');
    },
  );

  it('override decorators, and mix with them', async () => {
    const { trip, binding } = await bind(
      `import { XmlElement } from 'xmlbind';
      @XmlElement('old') export class Address { @XmlElement() city = ''; @XmlElement() zip = ''; }
      export class Plain { text = ''; }
      @XmlElement('letter') export class Letter { @XmlElement() to = new Address(); @XmlElement() body = new Plain(); }
      @XmlElement('note') export class Note { @XmlElement() text = ''; }
      export class Box { letter = new Letter(); }`,
      `<binding>
        <mapping name="address" class="Address"><value name="town" field="city" style="attribute"/></mapping>
        <mapping abstract="true" class="Plain"><value style="text" field="text"/></mapping>
        <mapping name="memo" class="Note"/>
        <mapping name="box" class="Box"><structure field="letter"/></mapping>
      </binding>`,
    );
    expect(trip('<box><letter><to town="Rome"/><body>hi</body></letter></box>').letter.to).toEqual({
      city: 'Rome',
      zip: '',
    });
    expect(trip('<memo><text>a</text></memo>')).toEqual({ text: 'a' });
    expect(() => binding.unmarshal('<old/>')).toThrow('<old>');
  });

  it("leave order, namespace and types to a contract, in the style of JiBX's generator", async () => {
    const { trip } = await bind(
      `export enum State { Open, Done }
      export class Order {
        #lines: string[] = [];
        id = 0;
        state = State.Open;
        getLineList(): string[] { return this.#lines; }
        setLineList(lines: string[]): void { this.#lines = lines; }
      }`,
      `<binding xmlns:tns="urn:o" name="binding" trim-whitespace="true">
        <format label="tns:state" type="a.Order$State"/>
        <mapping abstract="true" type-name="tns:Order" class="a.Order">
          <collection get-method="getLineList" set-method="setLineList" usage="optional" create-type="java.util.ArrayList">
            <value name="line" type="java.lang.String"/>
          </collection>
          <value style="element" name="state" field="state" format="tns:state"/>
          <value style="element" name="id" field="id" type="int"/>
        </mapping>
        <mapping class="a.Order" name="order"><structure map-as="tns:Order"/></mapping>
      </binding>`,
      { 'order.xsd': SCHEMA },
      { schema: ['order.xsd'] },
    );
    const order = trip('<order xmlns="urn:o"><id>1</id><state>Done</state><line>a</line></order>');
    expect([order.id, order.state, order.getLineList()]).toEqual([1, 1, ['a']]);
  });

  it('accept a warning for one field, and no other', async () => {
    const found = await findings(
      'export class Sums { a = 0; b = 0; c = new Set<number>(); d = 0; e = 0; }',
      `<binding xmlns:xb="urn:xmlbind:binding"><mapping name="sums" class="Sums">
        <value name="a" field="a" xb:accept="lossy-number"/>
        <value name="b" field="b"/>
        <collection field="c" xb:accept="lossy-collection"><value name="c" xb:accept="lossy-number"/></collection>
        <structure xb:accept="lossy-date lossy-number"><value name="d" field="d"/></structure>
        <value name="e" field="e" xb:accept="lossy-number lossy-dates"/>
      </mapping></binding>`,
      {
        'sums.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="sums"><xs:complexType><xs:sequence>
          ${[...'abcde'].map((name) => `<xs:element name="${name}" type="xs:long" maxOccurs="${name === 'c' ? 9 : 1}"/>`).join('')}
        </xs:sequence></xs:complexType></xs:element></xs:schema>`,
      },
      { schema: ['sums.xsd'] },
    );
    expect(found.sort()).toEqual([
      expect.stringContaining('3 lossy-number: Sums.b'),
      expect.stringMatching(/^6 invalid-option: .*did you mean lossy-date/),
    ]);
  });

  it('need only what their direction uses', async () => {
    const { binding, model } = await bind(
      `export class Report { constructor(readonly source: URL) {} total(): number { return 3; } }
      export class Ack { ok = false; accept(flag: boolean): void { this.ok = flag; } }
      export function yes(text: string): boolean { return text === 'Y'; }`,
      '<binding direction="output"><mapping name="report" class="Report"><value name="total" get-method="total"/></mapping></binding>',
      {
        'in.xml': `<binding direction="input">
          <mapping name="ack" class="Ack"><value style="text" set-method="accept" deserializer="./model.ts#yes"/></mapping>
        </binding>`,
      },
      { binding: ['binding.xml', 'in.xml'] },
    );
    expect(binding.marshal(new model.Report())).toBe('<report><total>3</total></report>');
    expect(() => binding.unmarshal('<report><total>3</total></report>')).toThrow('source');
    const onWarning = ({ message }: { message: string }) => expect.fail(message);
    expect(binding.unmarshal('<ack>Y</ack>', { onWarning }).ok).toBe(true);
  });

  it('name one class to marshal and another to unmarshal', async () => {
    const { trip } = await bind(
      `import { type MarshallerContext, XmlNode } from 'xmlbind';
      export class Point { constructor(readonly x: number) {} }
      export class Path { points: Point[] = []; grid: number[][] = []; }
      export class Writer { marshal({ x }: Point, { name }: MarshallerContext): XmlNode { return new XmlNode(name, ['#'.repeat(x)]); } }
      export class Reader { unmarshal({ text }: XmlNode): Point { return new Point(text.length); } }
      export class Rows {
        marshal(row: number[], { name }: MarshallerContext): XmlNode { return new XmlNode(name, [row.join()]); }
        unmarshal({ text }: XmlNode): number[] { return text.split(',').map(Number); }
      }`,
      `<binding>
        <mapping name="p" class="Point" marshaller="Writer" unmarshaller="Reader"/>
        <mapping name="path" class="Path">
          <collection field="points"/>
          <collection field="grid"><structure name="row" marshaller="Rows"/></collection>
        </mapping>
      </binding>`,
    );
    expect(trip('<path><p>##</p><p>#</p><row>1,2</row><row>3</row></path>')).toEqual({
      points: [{ x: 2 }, { x: 1 }],
      grid: [[1, 2], [3]],
    });
    expect(trip('<p>###</p>')).toEqual({ x: 3 });
  });

  it.each([
    ['bindings.xml', '', /bindings\.xml does not exist/],
    ['binding.xml', '<binding><mapping></binding>', /mapping|close/],
    ['binding.xml', '<schema/>', /is not a binding file/],
    ['binding.xml', '<binding><include path="gone.xml"/></binding>', /gone\.xml does not exist/],
    ['binding.xml', '<binding><include path="classpath:/a.xml"/></binding>', /only files can be included/],
  ])('cannot be loaded from %s with %s', (name, text, message) => {
    const project = new TestProject({ 'binding.xml': text });
    expect(() => loadBindingFiles([project.path(name)])).toThrow(message);
  });
});
