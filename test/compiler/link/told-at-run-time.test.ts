import { expect, it } from 'vitest';
import type { BindingIssue } from '../../../src/index.js';
import { XmlNode } from '../../../src/index.js';
import { build } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';

const optional = (name: string) => `<xs:element name="${name}" type="xs:string" minOccurs="0"/>`;
const root = (name: string, content: string) =>
  `<xs:element name="${name}"><xs:complexType>${content}</xs:complexType></xs:element>`;

const project = new TestProject({
  'main.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
    ${root(
      'payment',
      `<xs:sequence><xs:element name="account" maxOccurs="unbounded"><xs:complexType>
        <xs:sequence>${optional('holder')}${optional('iban')}${optional('note')}</xs:sequence>
        <xs:attribute name="bank"/>
      </xs:complexType></xs:element></xs:sequence>`,
    )}
    ${root('open', '<xs:sequence><xs:any minOccurs="0"/></xs:sequence><xs:anyAttribute/>')}
    ${root('text', `<xs:sequence minOccurs="0" maxOccurs="unbounded">${optional('title')}${optional('body')}</xs:sequence>`)}
    <xs:element name="known" type="xs:string"/>
  </xs:schema>`,
  'model.ts': `
    import { XmlAnyAttribute, XmlAnyElement, XmlAttribute, XmlElement, XmlGroup, type XmlNode, type XmlNodeAttribute } from 'xmlbind';
    @XmlElement('payment', { accept: ['too-few'] }) export class Payment {
      @XmlElement({ path: 'account' }) holder?: string;
      @XmlElement({ path: 'account' }) iban?: string;
      @XmlAttribute({ path: 'account' }) bank?: string;
    }
    @XmlElement('open') export class Open {
      @XmlAnyElement() node?: XmlNode;
      @XmlAnyAttribute() others: XmlNodeAttribute[] = [];
    }
    export class Part { @XmlElement() title?: string; @XmlElement() body?: string; }
    @XmlElement('text') export class Text { @XmlGroup() parts: Part[] = []; }`,
});
const { binding } = (await build(project, { schema: ['main.xsd'], classes: ['model.ts'] })).exports;

function warningsOf(action: (options: object) => unknown): string[] {
  const codes: string[] = [];
  action({ onWarning: ({ code }: BindingIssue) => codes.push(code) });
  return codes;
}

const written = (element: string, object: object) =>
  warningsOf((options) => binding.marshal(object, { ...options, element }));

it.each([
  ['<account><holder>Ann</holder><iban>1</iban></account>', []],
  ['<account><holder>Ann</holder></account><account><note>x</note></account>', []],
  ['<account><holder>Ann</holder></account><account><iban>1</iban></account>', ['order-lost']],
  ['<account><iban>1</iban></account><account bank="B"/>', ['order-lost']],
])('warns only where single fields join the values of several elements: %s', (accounts, codes) => {
  expect(warningsOf((options) => binding.unmarshal(`<payment>${accounts}</payment>`, options))).toEqual(codes);
});

it('warns of writing a name that a strict wildcard has no declaration for', () => {
  const unknown = { node: XmlNode.parse('<knwon/>'), others: [] };
  expect(written('open', { node: XmlNode.parse('<known/>'), others: [] })).toEqual([]);
  expect(written('open', unknown)).toEqual(['undeclared-content']);
  expect(written('open', { others: [{ namespace: '', localName: 'a', value: '' }] })).toEqual(['undeclared-content']);
  expect(() => binding.marshal(unknown, { element: 'open', strictWriting: true })).toThrow(
    expect.objectContaining({ code: 'undeclared-content', path: '/open/knwon' }),
  );
});

it('warns of an item of a group that leaves no trace', () => {
  expect(written('text', { parts: [{ title: 'a' }, { title: 'b' }] })).toEqual([]);
  expect(written('text', { parts: [{}, { title: 'b' }] })).toEqual(['merged-items']);
});
