import { describe, expect, it } from 'vitest';
import { type BindingIssue, unmarshalStream } from '../../src/index.js';
import { parseNode, type XmlNode } from '../../src/xml/node.js';
import { parseXml } from '../../src/xml/parser.js';
import { element, generated, group, root } from '../codec/support.js';
import { execute } from '../support/process.js';
import { hasXmllint } from '../support/xmllint.js';

const documentOf = (subset: string, body: string) => `<!DOCTYPE a [${subset}]>${body}`;

/** Each has a subset, a root, and the same root as it would be written without the subset. */
const MEANINGS: [subset: string, body: string, meant: string][] = [
  ['<!ATTLIST a b CDATA "1" c CDATA #FIXED \'2\' d CDATA #IMPLIED e ID #REQUIRED>', '<a/>', '<a b="1" c="2"/>'],
  ['<!ATTLIST a b CDATA "1">', '<a b=""><a/><a></a><a></a><c/></a>', '<a b=""><a b="1"/><a b="1"/><a b="1"/><c/></a>'],
  ['<!ATTLIST a b CDATA "1" b CDATA "2"><!ATTLIST a b CDATA "3" c CDATA "4">', '<a/>', '<a b="1" c="4"/>'],
  ['<!ATTLIST a b CDATA #IMPLIED><!ATTLIST a b NMTOKEN "1">', '<a><a b=" 2 "/></a>', '<a><a b=" 2 "/></a>'],
  ['<!ATTLIST a xmlns CDATA "urn:a">', '<a><b/></a>', '<a xmlns="urn:a"><b/></a>'],
  ['<!ATTLIST p:a xmlns:p CDATA #FIXED "urn:p" p:b CDATA "1">', '<p:a/>', '<p:a xmlns:p="urn:p" p:b="1"/>'],
  ['<!ATTLIST a b ( x | y ) " y " c NOTATION (n) "n"><!NOTATION n SYSTEM "n">', '<a/>', '<a b="y" c="n"/>'],
  ['<!ATTLIST a b NMTOKENS #IMPLIED>', '<a b=" x \n y&#32;&#32;z&#10; " c=" 1  2"/>', '<a b="x y z&#10;" c=" 1  2"/>'],
  ['<!ENTITY e "x"><!ATTLIST a b CDATA "&e;\n&#10;&lt;>]">', '<a/>', '<a b="x &#10;&lt;>]"/>'],
  ['<!ENTITY e "1&f;"><!ENTITY f "2&amp;"><!ENTITY f "3">', '<a>&e;</a>', '<a>12&amp;</a>'],
  ['<!ENTITY e "&#38;#60;&#38;#38;&#x26;f;&#233;"><!ENTITY f "x">', '<a>&e;</a>', '<a>&lt;&amp;xé</a>'],
  ['<!ENTITY e "1\n2&#9;3">', '<a b="&e;">&e;<c d="&e;"/></a>', '<a b="1 2 3">1\n2\t3<c d="1 2 3"/></a>'],
  ['<!ENTITY e "&f;"><!ENTITY f "&#10;">', '<a>&e;<c d="&e;"/></a>', '<a>\n<c d=" "/></a>'],
  ["<!ENTITY e '\"'>", '<a b="&e;"/>', '<a b="&quot;"/>'],
  ["<!ENTITY % p \"<!ATTLIST a b CDATA '1'><!ENTITY e '2'>\">%p;", '<a>&e;</a>', '<a b="1">2</a>'],
  ['<!ENTITY % p "<!ENTITY e \'unused\'>"><!ENTITY e "1">', '<a>&e;</a>', '<a>1</a>'],
  ['<!ENTITY % p "&#60;!ENTITY e \'1\'>"><!ENTITY % q "&#37;p;"> %q; <!ENTITY p "2">', '<a>&e;&p;</a>', '<a>12</a>'],
  ['<!-- <!ATTLIST a b CDATA "1"> --><?p <!ENTITY e "1"> ?><!ENTITY e "2">', '<a>&e;</a>', '<a>2</a>'],
  ['<!ELEMENT a ((b|c)*,d?)><!ELEMENT b (#PCDATA)><!ENTITY u SYSTEM "u" NDATA n>', '<a/>', '<a/>'],
];

const plain = ({ namespace, localName, attributes, children }: XmlNode): unknown => ({
  name: [namespace, localName],
  attributes: Object.fromEntries(attributes.map((one) => [`${one.namespace} ${one.localName}`, one.value])),
  children: children.map((child) => (typeof child === 'string' ? child : plain(child))),
});
const read = (xml: string) => plain(parseNode(xml));

describe('an internal subset', () => {
  it.each(MEANINGS)('applies %j to %j', (subset, body, meant) => {
    expect(read(documentOf(subset, body))).toEqual(read(meant));
  });

  it.runIf(hasXmllint()).each(MEANINGS)('means the same to xmllint: %j', async (subset, body, meant) => {
    const flags = ['--noent', '--dtdattr', '--dropdtd', '--nonet', '-'];
    const { stdout } = await execute('xmllint', flags, { input: documentOf(subset, body) });
    expect(read(stdout)).toEqual(read(meant));
  });

  // This is the rule of section 3.3.3, from which libxml2 departs.
  it('keeps in an attribute the line end of a character reference that an entity leaves standing', () => {
    expect(parseNode(documentOf('<!ENTITY e "&#38;#10;">', '<a b="&e;"/>')).attribute('b')).toBe('\n');
  });

  it('is found after an external identifier with a bracket', () => {
    expect(read('<!DOCTYPE a SYSTEM "[" [<!ATTLIST a b CDATA "1">] ><a/>')).toEqual(read('<a b="1"/>'));
  });

  it.each([
    ['<!ENTITY e "&#60;b/>">', 'the entity &e; holds markup'],
    ['<!ENTITY e "&#38;e;">', 'the entity &e; contains itself'],
    ['<!ENTITY e "&#0;">', 'has &#0;, which XML does not allow'],
    ['<!ENTITY % p "1"><!ENTITY e "%p;">', 'has %p;, which may stand only between declarations'],
    ['<!ENTITY % p "&#37;p;">%p;', 'the entity %p; contains itself'],
    ['<!ATTLIST a b CDATA "&f;">', 'the entity &f; is not defined'],
    ['<!ATTLIST a b CDATA "<">', 'the default of b holds markup'],
    ['<!ATTLIST a b "1">', 'malformed declaration: <!ATTLIST a b "1"'],
    ['<!ATTLIST a b TEXT "1">', 'malformed declaration'],
    ['<!ATTLIST a %p; CDATA "1">', 'malformed declaration'],
    ['<!ELEMENT a ANY <!ATTLIST a b CDATA "1">', 'malformed declaration'],
    ['<!attlist a b CDATA "1">', 'malformed declaration'],
    ['<!ENTITY e>', 'malformed declaration'],
  ])('is refused as %j', (subset, message) => {
    expect(() => parseNode(documentOf(subset, '<a>&e;</a>'))).toThrow(message);
  });

  it('holds defaults and parameter entities to the limits', () => {
    const repeated = (size: number) =>
      documentOf(`<!ATTLIST b c CDATA "${'x'.repeat(size)}">`, `<a>${'<b/>'.repeat(100)}</a>`);
    expect(parseNode(repeated(200), { maxEntityCharacters: 1000 }).children).toHaveLength(100);
    expect(() => parseNode(repeated(300), { maxEntityCharacters: 1000 })).toThrow('maxEntityCharacters');
    const two = documentOf('<!ATTLIST a b CDATA "" c CDATA "">', '<a/>');
    expect(() => parseNode(two, { maxAttributes: 1 })).toThrow('maxAttributes');
    const levels = Array.from({ length: 30 }, (_, n) => `<!ENTITY % p${n + 1} "${`&#37;p${n};`.repeat(9)}">`);
    const nested = documentOf(`<!ENTITY % p0 "">${levels.join('')}%p30;`, '<a/>');
    expect(() => parseNode(nested, { maxEntityCharacters: 100_000 })).toThrow('maxEntityCharacters');
  });

  it('is applied to a stream of single bytes', async () => {
    const { binding } = await generated(root('a', group('sequence', [element('b', 'xs:string', 'maxOccurs="9"')])));
    const xml = documentOf('<!ATTLIST a xmlns CDATA "urn:t"><!ENTITY e "1\t2">', '<a><b>&e;</b></a>');
    const source = Array.from(Buffer.from(xml), (byte) => Uint8Array.of(byte));
    const items = [];
    for await (const item of unmarshalStream(source, undefined, 'b', { binding, mode: 'strict' })) items.push(item);
    expect(items).toEqual(['1\t2']);
  });
});

describe('a fault that leaves the meaning plain', () => {
  const declaring = (declaration: string) => `<a xmlns="urn:t" ${declaration}>x&amp;</a>`;
  const USE = '<a xmlns="urn:t">x&e;</a>';
  const UNREAD = documentOf('<!ENTITY % p SYSTEM "p.dtd">%p;<!ENTITY e "&amp;">', USE);

  it.each([
    [declaring('xmlns:p=""'), 'xmlns:p="" is not allowed in XML 1.0'],
    [declaring('xmlns:xml="urn:x"'), 'xmlns:xml="urn:x" rebinds'],
    [declaring('xmlns:xmlns="urn:x"'), 'xmlns:xmlns="urn:x" rebinds'],
    [declaring('xmlns:p="http://www.w3.org/XML/1998/namespace"'), 'that XML reserves'],
    [declaring('xmlns:p="http://www.w3.org/2000/xmlns/"'), 'that XML reserves'],
    [documentOf('<!ENTITY e "&#38;">', USE), 'the entity &e; has an & that starts no reference'],
    [UNREAD, '%p; is never read, and may override the declarations after it'],
  ])('is a warning, and an error in strict mode: %s', async (xml, reason) => {
    const { binding } = await generated(element('a', 'xs:string'));
    const issue = { code: 'malformed-xml', line: 1, reason: expect.stringContaining(reason) };
    const warnings: BindingIssue[] = [];
    expect(binding.unmarshal(xml, { onWarning: (one: BindingIssue) => warnings.push(one) }).value).toBe('x&');
    expect(warnings).toMatchObject([issue]);
    expect(() => binding.unmarshal(xml, { mode: 'strict' })).toThrow(expect.objectContaining(issue));
  });

  it.each([
    declaring('xmlns:xml="http://www.w3.org/XML/1998/namespace"'),
    '<a xmlns=""/>',
    `<?xml version="1.1"?>${declaring('xmlns:p=""')}`,
    `<?xml version="1.0" standalone="yes"?>${UNREAD}`,
    documentOf('<!ENTITY e "1"><!ENTITY % p SYSTEM "p.dtd">%p;', USE),
  ])('is not found in %s', (xml) => {
    const faults: Error[] = [];
    const handler = { open() {}, text() {}, close() {} };
    parseXml(xml, handler, { onFault: (fault) => faults.push(fault) });
    expect(faults).toEqual([]);
  });

  it('is not written back with a node', () => {
    const node = parseNode('<a><xml:b xmlns:xml="urn:x" xmlns:p=""><xmlns:c xmlns:xmlns="urn:y"/></xml:b></a>');
    expect(node.toString()).toBe('<a><ns1:b xmlns:ns1="urn:x"><ns2:c xmlns:ns2="urn:y"/></ns1:b></a>');
  });
});
