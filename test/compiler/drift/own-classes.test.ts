import { expect, it } from 'vitest';
import type { Diagnostic } from '../../../src/compiler/diagnostics/diagnostic.js';
import { schemaOf, wsdlOf } from '../../support/contracts.js';
import { changesIn, spell } from './support.js';

const WSDL = wsdlOf(
  schemaOf(`
    <xs:element name="Query"><xs:complexType><xs:sequence>
      <xs:element name="customer" type="xs:string"/>
      <xs:element name="limit" type="xs:int"/>
      <xs:element name="trace" type="xs:string" minOccurs="0"/>
    </xs:sequence></xs:complexType></xs:element>
    <xs:complexType name="Account"><xs:sequence>
      <xs:element name="owner" type="xs:string"/>
      <xs:element name="branch" type="xs:token"/>
      <xs:element name="audit" type="xs:boolean"/>
    </xs:sequence></xs:complexType>
    <xs:element name="Reply" type="Account"/>`),
  { input: '<part name="p" element="t:Query"/>', output: '<part name="p" element="t:Reply"/>' },
);

const source = `import { XmlElement, XmlType } from 'xmlbind';
@XmlElement() export class Query {
  @XmlElement() customer = '';
  @XmlElement() limit = 0;
}
@XmlType('Account', { namespace: 'urn:t' }) export class Account {
  @XmlElement() owner = '';
  @XmlElement() branch?: string;
}`;

const located = (one: Diagnostic): string => `${one.place?.line} ${spell(one)}`;

it('blames the field that a change breaks, clears one that copes, and is silent about what is unbound', async () => {
  const changes = await changesIn(
    WSDL,
    [
      ['name="customer"', 'name="client"'],
      ['"trace" type="xs:string" minOccurs="0"', '"trace" type="xs:string"'],
      [/name="(owner|branch)"/g, '$& minOccurs="0"'],
      ['xs:boolean', 'xs:int'],
    ],
    { source },
  );
  expect(changes.map(located).sort()).toEqual([
    '2 error[changed-occurrence]: <trace> is now required, which breaks Query',
    '3 error[changed-name]: <client> has taken the place of <customer>, which breaks Query.customer',
    '7 error[changed-occurrence]: <owner> may now be absent, which breaks Account.owner',
    '8 note[changed-occurrence]: <branch> may now be absent',
  ]);
  expect(changes.find(({ place }) => place?.line === 7)).toMatchObject({
    help: expect.stringContaining('owner?: string'),
    related: [{ label: 'in the old contract' }, { label: 'in the new contract' }],
  });
});

it('does not clear the fields of a class that no longer finds its type', async () => {
  const changes = await changesIn(
    WSDL,
    [
      [/urn:t/g, 'urn:t2'],
      [/<xs:element name="branch".*/, ''],
    ],
    { source },
  );
  expect(changes.map(located).sort()).toEqual([
    '6 error[changed-namespace]: what was in the namespace urn:t is now in the namespace urn:t2, which breaks Account',
    '8 error[changed-content]: the type Account no longer has <branch>, which breaks what Account.branch receives',
  ]);
});

it('says when the classes fit neither contract', async () => {
  const changes = await changesIn(WSDL, [['xs:boolean', 'xs:int']], { source: source.replace('= 0', '= true') });
  expect(changes).toMatchObject([{ severity: 'warning', code: 'broken-already', place: { line: 4 } }]);
});

it.each([
  ['a new value that arrives', 'output', ['<xs:enumeration value="C"/>', '$&<xs:enumeration value="R"/>'], 'warning'],
  ['any value that arrives', 'output', [/<xs:enumeration.*"D"\/>/, ''], 'warning'],
  ['a lost value that is sent', 'input', ['<xs:enumeration value="C"/>', ''], 'error'],
  ['a new value that is not sent', 'input', ['<xs:enumeration value="C"/>', '$&<xs:enumeration value="R"/>'], 'note'],
] as const)('cannot clear a converter of %s', async (_, direction, edit, severity) => {
  const schema = schemaOf(`<xs:element name="Word" type="xs:string"/>
    <xs:element name="Entry"><xs:complexType><xs:sequence><xs:element name="side"><xs:simpleType>
      <xs:restriction base="xs:string"><xs:enumeration value="C"/><xs:enumeration value="D"/></xs:restriction>
    </xs:simpleType></xs:element></xs:sequence></xs:complexType></xs:element>`);
  const word = '<part name="p" element="t:Word"/>';
  const wsdl = wsdlOf(schema, { input: word, output: word, [direction]: '<part name="p" element="t:Entry"/>' });
  const source = `import { XmlElement } from 'xmlbind';
    export const side = { parse: (text: string) => text === 'C', format: (value: boolean): string => (value ? 'C' : 'D') };
    @XmlElement() export class Entry { @XmlElement('side', { converter: side }) isCredit = false }`;
  expect(await changesIn(wsdl, [edit], { source })).toMatchObject([
    { severity, code: 'changed-enumeration', place: { line: 3 } },
  ]);
});
