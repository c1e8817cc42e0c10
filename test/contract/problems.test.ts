import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failureOf, folderWith, load, loadSchema, problemsOf, wsdl, xsd } from './support.js';

describe('names', () => {
  test('all unresolved names come in one run, each with advice', async () => {
    const contract = await loadSchema(`<xs:element name="a" type="t:Adress"/>
      <xs:element name="b" type="string"/>
      <xs:element name="c" type="xs:datetime"/>
      <xs:element name="d" type="t:a"/>
      <xs:element name="e" type="xsd:int"/>
      <xs:complexType name="Address"><xs:simpleContent><xs:extension base="o:Gone"/></xs:simpleContent></xs:complexType>`);
    expect(problemsOf(contract)).toEqual([
      'main.xsd:2 error unresolved-name: there is no type Adress in the namespace urn:t (did you mean t:Address? If it is not your schema, put "corrections": { "Adress": { "type": "{urn:t}Address" } } in the config file)',
      'main.xsd:3 error unresolved-name: there is no type string without a namespace (did you mean xs:string? If it is not your schema, put "corrections": { "string": { "type": "xs:string" } } in the config file)',
      'main.xsd:4 error unresolved-name: there is no type datetime in the namespace http://www.w3.org/2001/XMLSchema (did you mean xs:dateTime? If it is not your schema, put "corrections": { "datetime": { "type": "xs:dateTime" } } in the config file)',
      'main.xsd:5 error unresolved-name: there is no type a in the namespace urn:t (a is an element, not a type; or put "corrections": { "a": { "type": "xs:anyType" } } in the config file)',
      'main.xsd:6 error unresolved-name: the prefix of xsd:int is not declared (did you mean xs:int?)',
      'main.xsd:7 error unresolved-name: there is no type Gone in the namespace urn:o (import its schema, or pass it with --schema; or put "corrections": { "Gone": { "type": "xs:string" } } in the config file)',
    ]);
  });

  test('a failed import is one error if it is needed, and a warning if not', async () => {
    const contract = await load({
      'main.xsd': xsd(`<xs:import namespace="urn:o" schemaLocation="Other.xsd"/>
        <xs:import namespace="urn:unused" schemaLocation="unused.xsd"/><xs:import namespace="urn:idle"/>
        <xs:element name="a" type="o:A"/><xs:element name="b" type="o:B"/>`),
      'othr.xsd': '',
    });
    expect(problemsOf(contract)).toEqual([
      'main.xsd:2 error unresolved-import: Other.xsd does not exist (did you mean othr.xsd?)',
      'main.xsd:3 warning unresolved-import: unused.xsd does not exist',
    ]);
  });

  test('a namespace that is used and never imported is found, with one warning', async () => {
    const schemas =
      xsd('<xs:element name="a" type="o:O"/><xs:element name="b" type="o:O"/>') +
      xsd('<xs:complexType name="O"/>', 'targetNamespace="urn:o"');
    const contract = await load({ 'main.wsdl': wsdl(`<types>${schemas}</types>`) });
    expect(contract.problems).toMatchObject([{ severity: 'warning', code: 'missing-import' }]);
    expect(contract.schema.elements.get('{urn:t}b')?.type.kind).toBe('complex');
  });
});

describe('schemas with no meaning', () => {
  const extend = (name: string, base: string): string =>
    `<xs:complexType name="${name}"><xs:complexContent><xs:extension base="t:${base}"/></xs:complexContent></xs:complexType>`;

  test.each([
    ['the type A is derived from itself: A → B → A', extend('A', 'B') + extend('B', 'A')],
    [
      'the type U is derived from itself: U → U',
      '<xs:simpleType name="U"><xs:union memberTypes="t:U"/></xs:simpleType>',
    ],
    [
      'the group G contains itself: G → G',
      '<xs:group name="G"><xs:choice><xs:group ref="t:G"/></xs:choice></xs:group>',
    ],
    [
      'the attribute group G contains itself: G → G',
      '<xs:attributeGroup name="G"><xs:attributeGroup ref="t:G"/></xs:attributeGroup>',
    ],
    [
      'the element a is in its own substitution group',
      '<xs:element name="a" substitutionGroup="t:b"/><xs:element name="b" substitutionGroup="t:a"/>',
    ],
    ['<elment> is not allowed in <schema>', '<xs:elment name="a"/>'],
    ['"a b" cannot be the name of an XML element', '<xs:element name="a b"/>'],
    [
      'maxOccurs must be a whole number or "unbounded", not "many"',
      '<xs:complexType name="T"><xs:sequence maxOccurs="many"/></xs:complexType>',
    ],
  ])('%s', async (message, content) => {
    expect((await loadSchema(content)).problems).toMatchObject([
      { severity: 'error', code: 'invalid-contract', message },
    ]);
  });

  test('derivation thousands deep is refused before the stack overflows', async () => {
    const chain = Array.from({ length: 5000 }, (_, n) => extend(`T${n}`, `T${n + 1}`)).join('');
    expect((await failureOf(loadSchema(chain))).message).toBe(
      'definitions build on one another more than 500 deep; raise maxDepth to accept it',
    );
  });
});

describe('files that cannot be used', () => {
  test.each([
    [' \n', /main\.wsdl is empty$/, undefined],
    ['<definitions>\n<types></definitions>', /^expected the end tag <\/types>$/, 2],
    ['{"openapi":"3"}', /^this is not XML/, 1],
    ['<!doctype html><p>Sign in', /main\.wsdl is an HTML page$/, 1],
    ['\n<order/>', /is not a WSDL: its root element is <order>$/, 2],
    [xsd(''), /is a schema, not a WSDL$/, 1],
  ])('the WSDL %j is refused', async (content, message, line) => {
    const error = await failureOf(load({ 'main.wsdl': content }));
    expect(error.message).toMatch(message);
    expect(error.place?.line).toBe(line);
  });

  test('a missing file and a folder are told apart', async () => {
    const folder = folderWith({ 'shop.wsdl': '' });
    expect(await failureOf(load({}, { wsdl: join(folder, 'shop.wdsl') }))).toMatchObject({
      message: `${join(folder, 'shop.wdsl')} does not exist`,
      help: 'did you mean shop.wsdl?',
    });
    expect((await failureOf(load({}, { catalogs: [folder] }))).message).toContain('is a folder, not a file');
  });

  test('a malformed import gives its own position', async () => {
    const { place } = await failureOf(
      load({ 'main.xsd': xsd('<xs:include schemaLocation="b.xsd"/>'), 'b.xsd': xsd('\n<xs:element name=a/>') }),
    );
    expect([basename(place?.source.path ?? ''), place?.line]).toEqual(['b.xsd', 3]);
  });
});
