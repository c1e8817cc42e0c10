import { describe, expect, it } from 'vitest';
import { marshalBytes, marshalStream, streamed, XmlElement, XmlNode } from '../../../src/index.js';
import { issue } from '../../support/issues.js';
import { execute } from '../../support/process.js';
import { hasXmllint } from '../../support/xmllint.js';
import { element, generated, joined, schema, XSI } from './support.js';

const FILES = {
  'main.xsd': schema(
    'urn:t',
    `${element(
      'memo',
      `<xs:element name="line" type="xs:string" maxOccurs="unbounded"/><xs:element name="html" type="xs:string" minOccurs="0" nillable="true"/>
      <xs:element name="note" type="Note" minOccurs="0"/><xs:any namespace="##other" processContents="skip" minOccurs="0"/>`,
      '<xs:attribute name="by" type="xs:string"/>',
    )}<xs:element name="anything"/>
    <xs:complexType name="Note"><xs:simpleContent><xs:extension base="xs:string"><xs:attribute name="lang"/></xs:extension></xs:simpleContent></xs:complexType>`,
  ),
};
const { binding, exports, project } = await generated(FILES, { cdata: ['Memo.html', 'Note.value'] });
const KEEPS = `import { XmlElement } from 'xmlbind';
  @XmlElement('memo', { keep: true }) export class Memo { @XmlElement() line: string[] = []; }`;
const keeping = (await generated({ ...FILES, 'a.ts': KEEPS }, { classes: ['a.ts'] })).binding;
const memo = (more: object = {}) => new exports.Memo({ line: ['a'], ...more });
const BODY = '<line>a</line></memo>';

describe('schemaLocation', () => {
  const schemaLocation = { 'urn:t': 'memo.xsd?a&b', 'urn:u': 'u.xsd' };
  const HINT = 'schemaLocation="urn:t memo.xsd?a&amp;b urn:u u.xsd"';

  it('is written on the root, whole or streamed', async () => {
    expect(binding.marshal(memo(), { schemaLocation })).toBe(
      `<memo xmlns="urn:t" xmlns:xsi="${XSI}" xsi:${HINT}>${BODY}`,
    );
    expect(binding.marshal(memo({ html: null }), { schemaLocation: { '': 'a.xsd' }, prefixes: { i: XSI } })).toContain(
      `<memo xmlns="urn:t" xmlns:i="${XSI}" i:noNamespaceSchemaLocation="a.xsd">`,
    );
    expect(await joined(marshalStream(memo({ line: streamed(['a']) }), { binding, schemaLocation }))).toContain(
      ` xsi:${HINT}>${BODY}`,
    );
  });

  it.each([
    ['an object', binding, 'memo', '<line>a</line>'],
    ['kept XML', keeping, 'memo', '<line>a</line>'],
    ['a tree', binding, 'anything', '<b/>'],
  ])('replaces the one that %s was read with', (_, one, root, content) => {
    const read = one.unmarshal(
      `<${root} xmlns="urn:t" xmlns:i="${XSI}" i:schemaLocation="urn:t old.xsd">${content}</${root}>`,
    );
    const hints = (options: object) => XmlNode.parse(one.marshal(read, options)).attributes.map(({ value }) => value);
    expect([{}, { schemaLocation: { 'urn:t': 'new.xsd' } }, { schemaLocation: {} }].map(hints)).toEqual([
      ['urn:t old.xsd'],
      ['urn:t new.xsd'],
      [],
    ]);
  });

  it.each([{ 'urn:t': 'my memo.xsd' }, { 'urn:t': '' }, 'urn:t memo.xsd'])('refuses %j', (given) => {
    expect(() => binding.marshal(memo(), { schemaLocation: given })).toThrow(issue('usage'));
  });
});

describe('a stylesheet', () => {
  const OLD = `<?xml-stylesheet href='old.xsl' type="text/xsl"?>`;
  const prolog = (xml: string) => xml.slice(0, xml.indexOf('<memo'));

  it('follows the declaration', async () => {
    const options = { declaration: true, stylesheet: ['a.xsl?x&y?>', { href: 'b.css', title: 'B', alternate: true }] };
    const expected = `<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet type="text/xsl" href="a.xsl?x&amp;y?&gt;"?>
<?xml-stylesheet type="text/css" href="b.css" title="B" alternate="yes"?>\n`;
    expect(prolog(binding.marshal(memo(), options))).toBe(expected);
    expect(prolog(await joined(marshalStream(memo(), { binding, ...options })))).toBe(expected);
    expect(() => binding.marshal(memo(), { stylesheet: {} })).toThrow(issue('usage'));
  });

  it.each([
    [binding, ''],
    [keeping, '<!--c-->\n'],
  ])('that was read is kept once, or replaced', (one, comment) => {
    const read = one.unmarshal(`<?xml version="1.0"?>${OLD}<!--c--><memo xmlns="urn:t">${BODY}`);
    expect([undefined, 'new.xsl', []].map((stylesheet) => prolog(one.marshal(read, { stylesheet })))).toEqual([
      `${OLD}\n${comment}`,
      `<?xml-stylesheet type="text/xsl" href="new.xsl"?>\n${comment}`,
      comment,
    ]);
  });
});

describe('bytes', () => {
  const TEXT = 'Ã© é € \u0081\u0085 Ž ж 😀 ]]> \r';
  const ENCODINGS = ['UTF-8', 'UTF-16', 'ISO-8859-1', 'windows-1252', 'US-ASCII'] as const;
  const value = () => memo({ by: TEXT, line: [TEXT], html: TEXT });

  it.each(ENCODINGS)('in %s are read back, and are the same when streamed', async (encoding) => {
    const many = Array(3000).fill(TEXT);
    const bytes = binding.marshalBytes(memo({ ...value(), line: many }), { encoding, stylesheet: 'ж.xsl' });
    const pieces: Uint8Array[] = [];
    const stream = marshalStream(memo({ ...value(), line: streamed(many) }), {
      binding,
      encoding,
      stylesheet: 'ж.xsl',
    });
    for await (const piece of stream) pieces.push(piece);
    expect(pieces.length).toBeGreaterThan(2);
    for (const one of [bytes, Buffer.concat(pieces)])
      expect(binding.unmarshal(one, { mode: 'strict' })).toMatchObject({ by: TEXT, line: many, html: TEXT });
  });

  it.runIf(hasXmllint()).each(ENCODINGS)('in %s have the same text for xmllint', async (encoding) => {
    project.write({ 'memo.xml': binding.marshalBytes(value(), { encoding }) });
    const xpath = 'concat(/*/@by, "|", /*/*[1], "|", /*/*[2], "|")';
    const { stdout } = await execute('xmllint', ['--nonet', '--xpath', xpath, project.path('memo.xml')]);
    expect(stdout.trim()).toBe(`${TEXT}|`.repeat(3));
  });

  it('have a character reference only for what the encoding lacks', () => {
    const written = (encoding: string) =>
      Buffer.from(binding.marshalBytes(memo({ line: ['€é😀'] }), { encoding })).toString('latin1');
    expect(written('latin1')).toBe(
      '<?xml version="1.0" encoding="ISO-8859-1"?>\n<memo xmlns="urn:t"><line>&#8364;é&#128512;</line></memo>',
    );
    expect(written('windows-1252')).toContain('<line>\x80é&#128512;</line>');
    expect(written('UTF-16').slice(0, 4)).toBe('\xff\xfe<\0');
  });

  it('are refused for an unknown encoding, and for a name that it cannot hold', () => {
    expect(() => binding.marshalBytes(memo(), { encoding: 'koi8-r' })).toThrow(issue('usage'));
    const named = memo({ any: new XmlNode('{urn:x}ж') });
    expect(() => binding.marshalBytes(named, { encoding: 'latin1' })).toThrow(issue('unwritable-value'));
  });

  it('come from decorators alone too', () => {
    class Empty {}
    XmlElement('é')(Empty);
    expect([...marshalBytes(new Empty(), { encoding: 'ISO-8859-1', declaration: false })]).toEqual([60, 0xe9, 47, 62]);
  });
});

describe('the setting cdata', () => {
  it('holds for the chosen fields only', () => {
    const xml = binding.marshal(memo({ line: ['<'], html: '<b>]]></b>', note: { value: '&' } }));
    expect(xml).toContain('<line>&lt;</line><html><![CDATA[<b>]]]]><![CDATA[></b>]]></html><note><![CDATA[&]]></note>');
    expect(binding.unmarshal(xml).html).toBe('<b>]]></b>');
  });

  it.each([
    ['Memo.htm', 'did you mean Memo.html?'],
    ['Memo.by', 'name the class that declares the field with the text, as Class.field'],
    ['Memo.note', 'name the class that declares the field with the text, as Class.field'],
  ])('refuses %s', async (name, help) => {
    await expect(generated(FILES, { cdata: [name] })).rejects.toMatchObject({ help });
  });
});
