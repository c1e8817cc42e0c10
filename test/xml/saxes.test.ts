import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { Saxes } from '../../src/xml/saxes.js';
import { usualDeclarations } from '../../src/xml/spellings.js';

const NAMES = ['a', 'ab', 'p:a', 'é', '𠀀'];
const TEXTS = ['x', ' ', '\n', '\t', '\r', '\r\n', ']', ']]', '>', '&amp;', '&#10;', '山', '😀', '\x85', '\u2028'];
const MARKUP = ['<!--c-->', '<![CDATA[<]]>', '<?pi x?>', '<a/>', '<a b="1"></a>', '<a ></a\n>'];
const USUAL = usualDeclarations([
  { name: 'xmlns', value: 'urn:a' },
  { name: 'xmlns:p', value: 'urn:p' },
]);
const TAILS = ['', '', '', ' xmlns="urn:a" xmlns:p="urn:p"', ' xmlns="urn:a" xmlns:p="urn:p"', ' xmlns="urn:a"'];
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const PROLOGS = ['', '<?xml version="1.1"?>', DECLARATION, DECLARATION, DECLARATION.repeat(2), '<!--c-->'];
const FLAWS = ['<', '&', '\0', '\uffff', '</a>', '</ab>', '</>', '<a>', '<1>'];

const name = fc.constantFrom(...NAMES);
const { element } = fc.letrec<{ element: string }>((tie) => {
  const child = fc.oneof(
    { maxDepth: 4 },
    { weight: 12, arbitrary: fc.constantFrom(...TEXTS) },
    { weight: 12, arbitrary: tie('element') },
    { weight: 2, arbitrary: fc.constantFrom(...MARKUP) },
    { weight: 1, arbitrary: fc.constantFrom(...FLAWS) },
  );
  const children = fc.array(child, { maxLength: 5 });
  const parts = fc.tuple(name, fc.constantFrom(...TAILS), children);
  return { element: parts.map(([tag, tail, inside]) => `<${tag}${tail}>${inside.join('')}</${tag}>`) };
});

/** Each event with its position, up to the first error. */
function eventsOf(parser, pieces: string[], guesses: string[] = []) {
  const events: unknown[] = [];
  let shortened = 0;
  let repeated = 0;
  const guess = () => {
    if (guesses.length > 0) parser.expected = { name: guesses[events.length % guesses.length], usual: USUAL };
  };
  guess();
  parser.on('attribute', (attribute) => {
    events.push([attribute.name, attribute.value]);
    if (attribute === USUAL?.attributes[0]) repeated++;
  });
  for (const kind of ['opentagstart', 'opentag', 'closetag', 'text', 'cdata']) {
    parser.on(kind, (what) => {
      events.push([kind, what.name ?? what, parser.line, parser.column]);
      if (what === parser.expected) shortened++;
      if (kind === 'opentag') guess();
    });
  }
  try {
    for (const piece of pieces) parser.write(piece);
    parser.close();
  } catch (error) {
    events.push(String(error));
  }
  return { events, shortened, repeated };
}

it('gives the events, positions and errors of saxes itself, whatever is expected and wherever the text is cut', () => {
  let shortened = 0;
  let repeated = 0;
  const document = fc.tuple(
    fc.constantFrom(...PROLOGS),
    fc.constantFrom('', '', '', '\n', 'x'),
    element,
    fc.constantFrom('', '\n', '<a></a>', '<!DOCTYPE a>', DECLARATION),
  );
  const guesses = fc.array(name, { minLength: 1, maxLength: 3 });
  const property = fc.property(document, fc.nat(200), guesses, (parts, cut, guessed) => {
    const xml = parts.join('');
    const pieces = [xml.slice(0, cut), xml.slice(cut)];
    const ours = eventsOf(new Saxes(), pieces, guessed);
    shortened += ours.shortened;
    repeated += ours.repeated;
    const theirs = eventsOf(new SaxesParser(), pieces).events;
    // We refuse a bare ampersand where it stands, and saxes does so further on.
    if (String(ours.events.at(-1)).endsWith('&amp;')) expect(theirs.at(-1)).toMatch(/^Error/);
    const length = String(ours.events.at(-1)).endsWith('&amp;') ? -1 : undefined;
    expect(ours.events.slice(0, length)).toEqual(theirs.slice(0, length));
  });
  fc.assert(property, { seed: 1, numRuns: 10_000 });
  expect(shortened).toBeGreaterThan(200);
  expect(repeated).toBeGreaterThan(100);
});

it.each(['<a>\nTea & Co</a>', '<a\nb="x?y&z"/>', '<a>\nR&D</a>', '<a>\nA&B&amp;</a>'])(
  'refuses the bare ampersand of %j where it stands',
  (xml) => {
    const column = xml.indexOf('&') - xml.indexOf('\n');
    expect(() => new Saxes().write(`${xml}\n\n<!-- ; -->`).close()).toThrow(`2:${column}: a & that starts no entity`);
  },
);

it.each(['a&b', 'a"b', 'a<b', 'a b', 'a\nb', '𠀀', 'a'.repeat(300)])('expects no declaration of %j again', (value) => {
  expect(usualDeclarations([{ name: 'xmlns', value }])).toBeNull();
});
