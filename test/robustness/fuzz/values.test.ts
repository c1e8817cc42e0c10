import fc from 'fast-check';
import { expect, it } from 'vitest';
import { builtInDatatype } from '../../../src/codec/all-types.js';
import { standardFeatures } from '../../../src/codec/standard-binding.js';
import { valueCodec } from '../../../src/codec/values/codec.js';
import type { Datatype } from '../../../src/codec/values/datatype.js';
import { PatternAutomaton } from '../../../src/codec/values/patterns/automaton.js';
import { parsePattern } from '../../../src/codec/values/patterns/syntax.js';
import { representationsOf } from '../../../src/codec/values/representations.js';
import { ValueError } from '../../../src/codec/values/value-codec.js';
import { NamespaceScope } from '../../../src/xml/scope.js';
import { Tally } from '../../support/tally.js';
import { AWKWARD, editedText, fuzz, pick, unlessRefused } from './support.js';

const SAMPLES: Record<string, string[]> = {
  'decimal float double': ['-12.50', '.5', '1E-320', '123456789012345678.9', '3.4028236e38', '-INF'],
  'integer long int byte unsignedLong negativeInteger': ['+0', '-128', '9007199254740993', '18446744073709551615'],
  dateTime: ['2024-02-29T24:00:00+14:00', '-0001-12-31T23:59:59.9999Z', '275760-09-13T00:00:00Z'],
  'date gYearMonth gYear': ['2026-12-31-05:30', '2026-12', '-12026Z'],
  'time gMonthDay gDay gMonth': ['23:59:00.120Z', '--02-29', '---31+01:00', '--12'],
  duration: ['-P1Y2M3DT4H5M6.70S', 'PT0S'],
  'base64Binary hexBinary': ['QUJD RA==', 'QUI=', '0aFF'],
  'boolean QName NCName language anyURI NMTOKENS token normalizedString': [
    'true',
    'xml:a',
    'en-GB',
    'a://b/%20#c',
    'a b',
  ],
};
const PIECES = [...'0159+-.:eETZPM= \t\n\u00a0٣', '00', '24', '60', ...AWKWARD];
const scope = NamespaceScope.root;
const writing = {
  qualify: ({ namespace, localName }: { namespace: string; localName: string }) =>
    namespace ? `xml:${localName}` : localName,
};

it.each(Object.entries(SAMPLES))(
  'a text for %s is refused, or has a value that survives being written',
  (names, samples) => {
    const types = names.split(' ').map((name) => builtInDatatype(name) as Datatype);
    const tally = new Tally();
    const property = fc.asyncProperty(editedText(samples, PIECES), fc.nat(), async (text, position) => {
      const type = pick(types, position);
      const isValid = type.validate(text, scope) === undefined;
      for (const as of representationsOf(type)) {
        const codec = valueCodec(type, { as }, standardFeatures);
        const remarks: string[] = [];
        const reading = {
          scope,
          reportInvalid: () => remarks.push('departs'),
          reportLoss: () => remarks.push('loses'),
        };
        const value = await unlessRefused(() => codec.read(text, reading), ValueError);
        tally.add(value === undefined ? 'refused' : 'read');
        if (value === undefined) continue;
        if (isValid) tally.add('written');
        expect(remarks.includes('departs'), `${type.label} as ${as}`).toBe(!isValid);
        if (isValid) expect(codec.read(codec.write(value, writing), reading), `${type.label} as ${as}`).toEqual(value);
      }
    });
    // A text seldom fits the one of several calendar types that it is tried as.
    const written = /gYear|gDay/.test(names) ? 0.04 : 0.18;
    return fuzz(property, tally, { written, refused: 0.15 });
  },
);

it('a pattern is refused, or matches as a regular expression does', () => {
  const patterns = editedText(
    ['(a|bc)*d?', '[a-c]{2,3}(b+|[^a]){0,2}', '((a?){2}b*)+'],
    [...'ab()|*+?[]{},-\\.', '{2}', '{0}'],
  );
  const tally = new Tally();
  const property = fc.asyncProperty(patterns, fc.array(fc.stringMatching(/^[a-d]{0,6}$/)), async (source, texts) => {
    const pattern = await unlessRefused(() => parsePattern(source), SyntaxError);
    // The two languages give other meanings to these.
    const peer = /\\|\^(?<!\[\^)|-\[/.test(source)
      ? undefined
      : await unlessRefused(() => new RegExp(`^(?:${source})$`, 'u'), SyntaxError);
    if (!pattern) return tally.add('refused');
    const automaton = new PatternAutomaton(pattern);
    const matches = texts.map((text) => automaton.matches(text));
    if (!peer) return;
    expect(matches).toEqual(texts.map((text) => peer.test(text)));
    for (const isMatch of matches) tally.add(isMatch ? 'matches' : 'misses');
  });
  return fuzz(property, tally, { matches: 0.2, misses: 0.6, refused: 0.3 });
});
