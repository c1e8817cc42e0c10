import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { WINDOW } from '../../src/xml/code-units.js';
import { XmlParser } from '../../src/xml/parser.js';
import { GeneralParser } from '../../src/xml/saxes.js';

const NAMES = ['a', 'a', 'ab', 'ab', 'é', 'Файл', 'a-b.c', 'xml:a'];
const TEXTS = [
  'x',
  'some words',
  ' ',
  '\n',
  '\t',
  '\r',
  '\r\n',
  ']',
  ']]',
  '>',
  '山',
  '😀',
  '\x85',
  '\u2028',
  '\ufffd',
];
const REFERENCES = ['&amp;', '&lt;', '&quot;', '&#10;', '&#13;', '&#x1F600;', '&#65;'];
const MARKUP = [
  '<!--c-->',
  '<!--a-b\r\n<&-->',
  '<!---->',
  '<![CDATA[<&]]]>',
  '<![CDATA[]]>',
  '<![CDATA[\r\n😀]]>',
  '<?pi x?>',
  '<?pi?>',
  '<?xml-stylesheet \r\n a="?"\n?>',
  '<a/>',
  '<a\r\n/>',
  '<a ></a\n>',
  '<p:a xmlns:p="urn:p" p:b="1"/>',
];
const TAILS = [
  '',
  '',
  '',
  ' xmlns="urn:a" xmlns:p="urn:p"',
  "\r\n\tb = 'x\t\"\r\n&#9;&lt;>]]>😀'",
  ' b="" xml:lang="en" ',
];
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const PROLOGS = ['', DECLARATION, `${DECLARATION}\r\n`, "\n<?xml version='1.0' standalone='no' ?>", '<!--c-->\n'];
const EPILOGS = ['', '\r\n', '<!--c-->\n<?pi?>'];
/** Each is wrong in most places, or is right and left to saxes. */
const ODDITIES = [
  ...['<', '&', '& ', '&x;', '&#0;', '&#1;', '&#xD800;', '&#x110000;', '\0', '\x1f', '\uffff', '\udc00', ']]>', '"'],
  ...['</a>', '</ab>', '</>', '<a>', '<1>', '<a:b:c/>', '<q:a/>', '<𠀀/>', '<a b/>', '<a b=1/>', '<a/ >', '/', '='],
  ...['<a b="1" b="2"/>', '<a b="1"c="2"/>', '<a b="<"/>', '<a xmlns:p=""/>', '<a xmlns:xml="urn:x"/>', ' ', '\n'],
  '<a xmlns:p="u" xmlns:q="u" p:b="" q:b=""/>',
  ...['<!--a--b-->', '<!--\0-->', '<!-', '<![CDATA[', '<?XML?>', '<??>', '<?a:b?>', '<!DOCTYPE a>', DECLARATION],
  '<?xml version="1.1"?>',
];

const { element } = fc.letrec<{ element: string }>((tie) => {
  const child = fc.oneof(
    { maxDepth: 4 },
    { weight: 10, arbitrary: fc.constantFrom(...TEXTS, ...REFERENCES) },
    { weight: 12, arbitrary: tie('element') },
    { weight: 4, arbitrary: fc.constantFrom(...MARKUP) },
  );
  const parts = fc.tuple(fc.constantFrom(...NAMES), fc.constantFrom(...TAILS), fc.array(child, { maxLength: 5 }));
  return { element: parts.map(([tag, tail, inside]) => `<${tag}${tail}>${inside.join('')}</${tag}>`) };
});
const sound = fc
  .tuple(fc.constantFrom(...PROLOGS), element, fc.constantFrom(...EPILOGS))
  .map((parts) => parts.join(''));
const spoilt = fc.tuple(sound, fc.nat(), fc.constantFrom(...ODDITIES), fc.nat(1)).map(([xml, place, oddity, gap]) => {
  const at = place % (xml.length + 1);
  return xml.slice(0, at) + oddity + xml.slice(at + gap);
});
const cuts = fc.array(fc.nat(150), { maxLength: 3 }).map((places) => places.sort((a, b) => a - b));

/** Each event and each fault, with its place. */
function eventsOf(xml: string, places: number[] = [], options = {}) {
  const events: unknown[] = [];
  const fault = ({ name, message, line, column }) => events.push(`${name} ${line}:${column} ${message}`);
  const handler = {
    open: ({ scope, ...tag }) => events.push({ ...tag, declared: [...scope.declarations()] }),
    text: (text) => events.push({ text }),
    markup: (markup) => events.push({ markup }),
    close: () => events.push('close'),
  };
  try {
    const parser = new XmlParser(handler, { onFault: fault, ...options });
    for (const [index, start] of [0, ...places].entries()) parser.write(xml.slice(start, places[index]));
    parser.close();
  } catch (error) {
    fault(error);
  }
  return events;
}

afterEach(() => vi.restoreAllMocks());

function compare(documents, numRuns: number, options = {}) {
  const feed = vi.spyOn(GeneralParser.prototype, 'feed');
  let alone = 0;
  const property = fc.property(documents, cuts, (xml: string, places) => {
    const general = eventsOf(xml, places, { ...options, skipScanner: true });
    feed.mockClear();
    expect(eventsOf(xml, places, options)).toEqual(general);
    if (feed.mock.calls.length === 0) alone++;
  });
  fc.assert(property, { seed: 1, numRuns });
  return alone;
}

it('reads sound documents without saxes, and gives its events and positions wherever the text is cut', () => {
  expect(compare(sound, 4000)).toBeGreaterThan(3800);
});

it('hands the rest over to saxes with no change to any event, error or position', () => {
  expect(compare(spoilt, 12_000)).toBeLessThan(4000);
});

it('stops where saxes does at a limit', () => {
  expect(compare(sound, 1000, { limits: { maxDepth: 2, maxAttributes: 1 } })).toBeLessThan(700);
});

it('does not read a long text again and again as its pieces come', () => {
  const feed = vi.spyOn(GeneralParser.prototype, 'feed');
  const xml = `<a>${'x'.repeat(100_000)}</a>`;
  const places = Array.from({ length: 999 }, (_, index) => (index + 1) * 100);
  expect(eventsOf(xml, places)[1]).toEqual({ text: 'x'.repeat(100_000) });
  expect(feed.mock.calls.length).toBeGreaterThan(900);
});

it.each(['<a>\nTea & Co</a>', '<a\nb="x?y&z"/>', '<a>\nR&D</a>', '<a>\nA&B&amp;</a>'])(
  'refuses the bare ampersand of %j where it stands, wherever the text is cut',
  (xml) => {
    const column = xml.indexOf('&') - xml.indexOf('\n');
    for (let cut = 0; cut < xml.length; cut++) {
      expect(eventsOf(`${xml}\n\n<!-- ; -->`, [cut]).at(-1)).toContain(`2:${column} a & that starts no entity`);
    }
  },
);

it('gives the character of a tolerated reference, and leaves the same text alone where it is no reference', () => {
  const xml = '<a>&amp;#1;&#1;<![CDATA[&#1; & ]]><!--&#1;--></a>';
  for (let cut = 0; cut < xml.length; cut++) {
    expect(eventsOf(xml, [cut]).slice(1)).toEqual([
      'XmlSyntaxError 1:15 XML does not allow the control character U+0001',
      { text: '&#1;\x01' },
      { text: '&#1; & ' },
      { markup: '<!--&#1;-->' },
      'close',
    ]);
  }
});

it('does not take a < in an attribute for a character that may be tolerated', () => {
  expect(eventsOf('<a><b c="<"/></a>').at(-1)).toBe('XmlSyntaxError 1:10 disallowed character');
});

it('gives the same events wherever a window of a long document ends', () => {
  const feed = vi.spyOn(GeneralParser.prototype, 'feed');
  const rows = fc
    .sample(element, { seed: 1, numRuns: 12 })
    .filter((row) => !/\]\]+>/.test(row.replace(/<!\[CD.*?>|'x.*?'/gs, '')));
  const content = rows.join('\r\n');
  expect(content.length).toBeGreaterThan(600);
  for (let shift = 0; shift < 1200; shift += 3) {
    const xml = `<r><pad>${'x'.repeat(WINDOW - shift)}</pad>${content}</r>`;
    const general = eventsOf(xml, [], { skipScanner: true });
    feed.mockClear();
    expect(JSON.stringify(eventsOf(xml))).toBe(JSON.stringify(general));
    expect(feed).not.toHaveBeenCalled();
  }
});

it('lets a handler parse another document meanwhile', () => {
  const seen: string[] = [];
  const text = (found: string) =>
    seen.push(found, ...eventsOf('<inner>other</inner>').flatMap((one) => one.text ?? []));
  new XmlParser({ open() {}, text, close() {} }).write('<a><b>1</b><b>2</b></a>').close();
  expect(seen).toEqual(['1', 'other', '2', 'other']);
});
