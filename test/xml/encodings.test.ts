import { beforeAll, describe, expect, it } from 'vitest';
import { loadSettings } from '../../src/compiler/config.js';
import { configChanges } from '../../src/compiler/edit/config-file.js';
import { unmarshalStream } from '../../src/index.js';
import { element, generated, group, restriction, root } from '../codec/support.js';
import { runCli } from '../support/cli.js';
import type { Untyped } from '../support/compile.js';
import { schemaOf } from '../support/contracts.js';
import { TestProject } from '../support/project.js';

const CONTENT = root('notes', group('sequence', [element('größe', 'xs:string', 'maxOccurs="9"')]));
const notes = (text: string) => `<notes xmlns="urn:t">\n<größe>${text}</größe>\n</notes>`;
const declared = (encoding: string, xml: string) => `<?xml version="1.0" encoding="${encoding}"?>\n${xml}`;
const bytes = (text: string) => Buffer.from(text, 'latin1');
const wide = (text: string) => Buffer.from(text, 'utf16le');

const UNICODE: [string, (text: string) => Buffer][] = [
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16LE', (text) => wide(`\ufeff${text}`)],
  ['UTF-16BE', (text) => wide(`\ufeff${text}`).swap16()],
  ['CR LF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
];

const SAVED: typeof UNICODE = [
  ...UNICODE,
  ['UTF-16 without a mark', (xml) => wide(declared('UTF-16', xml))],
  ['UTF-8 that says UTF-16', (xml) => Buffer.from(declared('utf-16', xml))],
  ['UTF-8 with a mark that says Latin-1', (xml) => Buffer.from(`\ufeff${declared('ISO-8859-1', xml)}`)],
  ['Latin-1', (xml) => bytes(declared('ISO-8859-1', xml))],
  ['windows-1252', (xml) => bytes(declared('Cp1252', xml))],
  ['Latin-1 after blank lines', (xml) => bytes(`\r\n\n  ${declared('latin1', xml)}`)],
];

let exports: Untyped;

beforeAll(async () => {
  exports = await generated(CONTENT);
});

/** The texts, or the error, from the whole document and from a stream of single bytes. */
async function readings(document: Uint8Array): Promise<unknown[]> {
  const whole = async () => exports.binding.unmarshal(document).größe;
  const piecemeal = async () => {
    const source = Array.from(document, (byte) => Uint8Array.of(byte));
    const items = [];
    for await (const item of unmarshalStream(source, undefined, 'größe', { binding: exports.binding }))
      items.push(item);
    return items;
  };
  return Promise.all([whole, piecemeal].map((read) => read().catch(({ line, reason }) => `${line}: ${reason}`)));
}

describe('a document', () => {
  it.each(SAVED)('reads the same as %s', async (_, save) => {
    expect(await readings(save(notes('Café\nnoir')))).toEqual([['Café\nnoir'], ['Café\nnoir']]);
  });

  it.each<[string, string, string]>([
    ['windows-1252', '\x93\x80\x94', '“€”'],
    ['windows-1252', 'CAF\xc9\x99', 'CAFÉ™'],
    ['ISO-8859-1', 'caf\xe9\xa0\xbb', 'café\u00a0»'],
    ['ISO-8859-1', '\xe9 \xc3\xa9', 'é Ã©'],
    ['ISO-8859-15', '\xa4', '€'],
    ['windows-1251', '\xc5\xb8', 'Её'],
    ['Shift_JIS', '\x93\xfa\x96\x7b', '日本'],
    ['ks_c_5601-1987', '\xc7\xd1', '한'],
    ['Big5-HKSCS', '\xa4\xa4', '中'],
    ['GBK', '\xd6\xd0\xfe\x50', '中⺁'],
    ['ISO-8859-9', '\xf0\xfd', 'ğı'],
    ['windows-1254', '\x80\xf0', '€ğ'],
    ['KOI8-RU', '\xc4\xc1', 'да'],
    ['UTF-8', '\xf0\x9f\x98\x80', '😀'],
    ['UTF-8', 'a<!-- b -->c<![CDATA[<d>]]><?e f?>&#233;', 'ac<d>é'],
  ])('in %s reads %j as %j', async (encoding, written, text) => {
    const schema = await generated(root('a', group('sequence', [element('b', 'xs:string', 'maxOccurs="9"')])));
    const document = bytes(declared(encoding, `<p:a xmlns:p="urn:t"><b xmlns="urn:t">${written}</b></p:a>`));
    const source = Array.from(document, (byte) => Uint8Array.of(byte));
    const items = [];
    for await (const item of unmarshalStream(source, undefined, 'b', { binding: schema.binding })) items.push(item);
    expect([schema.binding.unmarshal(document).b, items]).toEqual([[text], [text]]);
  });

  it.each<[string, Uint8Array]>([
    ['3: malformed XML: the bytes here are not valid UTF-8', bytes(declared('UTF-8', notes('')))],
    ['2: malformed XML: the bytes here are not valid UTF-8', bytes(notes(''))],
    ['3: malformed XML: the bytes here are UTF-8, not ISO-8859-1', Buffer.from(declared('ISO-8859-1', notes('')))],
    ['3: malformed XML: the bytes here are UTF-8, not windows-1252', Buffer.from(declared('windows-1252', notes('')))],
    [
      '3: malformed XML: the byte 0x80 is no text in latin1, and is € in windows-1252',
      bytes(declared('latin1', notes('\x80'))),
    ],
    ['3: malformed XML: the byte 0x81 is no text in cp1252;', bytes(declared('cp1252', notes('\x81')))],
    ['2: malformed XML: the bytes here are not valid UTF-16LE', wide(`\ufeff${notes('\ud800')}`)],
    ['1: malformed XML: the encoding "EBCDIC" is not supported', bytes(declared('EBCDIC', notes('')))],
    ['1: malformed XML: the encoding "UTF-32" is not supported', bytes('\xff\xfe\0\0<\0\0\0')],
  ])('is refused at line %s', async (message, document) => {
    expect(await readings(document)).toEqual([expect.stringContaining(message), expect.stringContaining(message)]);
  });

  it.each([
    ['ks_c_5601-1987', '\x8c\x63'],
    ['EUC-KR', '\x81\x41'],
    ['Big5-HKSCS', '\x9d\xef'],
    ['Big5', '\x87\x40'],
    ['GB2312', '\xff'],
    ['KOI8-RU', '\xae'],
    ['ISO-8859-9', '\x80'],
    ['TIS-620', '\x85'],
    ['windows-874', '\xdb'],
    ['windows-1250', '\x81'],
    ['windows-1253', '\xaa'],
    ['Shift_JIS', '\x1c'],
    ['IBM819', '\x80'],
    ['ANSI_X3.4-1968', '\xe9'],
  ])('in %s is refused for %j, which a TextDecoder would misread', async (encoding, written) => {
    const refusal = expect.stringMatching(`^3: malformed XML: the byte.* ${encoding}`);
    const document = bytes(declared(encoding, `<notes xmlns="urn:t">\n${written}</notes>`));
    expect(await readings(document)).toEqual([refusal, refusal]);
  });

  it.each([
    ['xs:decimal', '1,5', 'use a point, not a comma'],
    ['xs:int', '1,500', 'write only digits'],
    ['xs:date', '31/12/2026', 'write it like 2026-12-31'],
    ['xs:boolean', 'True', 'write true, false, 1 or 0'],
  ])('with the %s %s is told to %s', async (type, text, advice) => {
    const { binding } = await generated(element('a', type));
    expect(() => binding.unmarshal(`<a xmlns="urn:t">${text}</a>`)).toThrow(advice);
  });

  it('is not normalized, and is told where that is all that sets a value apart', async () => {
    const { binding } = await generated(restriction('City', 'xs:string', 'enumeration=Köln') + element('a', 'City'));
    expect(() => binding.unmarshal('<a xmlns="urn:t">Ko\u0308ln</a>')).toThrow('composed in another way');
  });
});

it.each(SAVED)('a schema reads the same as %s', async (_, save) => {
  const project = new TestProject({ 'my types/ä b.xsd': save(schemaOf(`\n${CONTENT}`)), 'a b.xml': notes('é') });
  const { stdout, stderr } = await runCli(project, 'roundtrip', '--schema', 'my types/ä b.xsd', '--json', 'a b.xml');
  expect(stdout, stderr).toContain('"größe"');
});

describe('the config file', () => {
  const CONFIG = '{\n  "wsdl": "café.wsdl"\n}\n';

  it.each(UNICODE)('is read and added to as %s', async (_, save) => {
    const { dir } = new TestProject({ 'xmlbind.config.json': save(CONFIG) });
    expect(await loadSettings({ cwd: dir })).toEqual({ cwd: dir, wsdl: 'café.wsdl' });
    const [change] = await configChanges({ out: 'é' }, dir, undefined);
    expect(change?.after).toEqual(save(CONFIG.replace('"\n', '",\n  "out": "é"\n')));
  });

  it('must be Unicode, as it cannot declare anything else', async () => {
    const { dir } = new TestProject({ 'xmlbind.config.json': bytes(CONFIG) });
    await expect(loadSettings({ cwd: dir })).rejects.toThrow(/not valid UTF-8; save the file as UTF-8$/);
  });
});
