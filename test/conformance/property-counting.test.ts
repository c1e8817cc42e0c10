import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BindingError } from '../../src/index.js';
import { element, generated, group, root } from '../codec/support.js';
import { Tally } from '../support/tally.js';

/** One content model in two notations. */
interface Model {
  readonly xsd: string;
  readonly pattern: string;
}

const bounds = fc.tuple(fc.nat(3), fc.nat(3)).map(([min, more]) => {
  const max = more === 3 ? undefined : Math.max(1, min + more);
  return { xsd: `minOccurs="${min}" maxOccurs="${max ?? 'unbounded'}"`, pattern: `{${min},${max ?? ''}}` };
});

const leaves: fc.Arbitrary<Model> = fc
  .tuple(fc.constantFrom('a', 'b'), bounds)
  .map(([name, occurs]) => ({ xsd: element(name, 'xs:int', occurs.xsd), pattern: name + occurs.pattern }));

function groupsOf(child: fc.Arbitrary<Model>): fc.Arbitrary<Model> {
  const children = fc.array(child, { minLength: 1, maxLength: 2 });
  return fc.tuple(fc.constantFrom('sequence', 'choice'), children, bounds).map(([kind, parts, occurs]) => ({
    xsd: group(
      kind,
      parts.map(({ xsd }) => xsd),
      occurs.xsd,
    ),
    pattern: `(?:${parts.map(({ pattern }) => pattern).join(kind === 'choice' ? '|' : '')})${occurs.pattern}`,
  }));
}

/** Every word of a and b with up to 7 letters. */
const WORDS = Array.from({ length: 255 }, (_, index) =>
  (index + 1).toString(2).slice(1).replaceAll('0', 'a').replaceAll('1', 'b'),
);

// libxml2 miscounts nested repetitions, so a regular expression is the judge here.
it('accepts just the content that nested bounds allow, and writes it back', async () => {
  const models = fc.noBias(groupsOf(fc.oneof(leaves, groupsOf(leaves))));
  const tally = new Tally();
  const property = fc.asyncProperty(models, async ({ xsd, pattern }) => {
    const { binding } = await generated(root('r', xsd));
    const allowed = new RegExp(`^${pattern}$`);
    const rewritten = (word: string): string | undefined => {
      let value: object;
      try {
        value = binding.unmarshal(`<r xmlns="urn:t">${word.replace(/./g, '<$&>1</$&>')}</r>`, { mode: 'strict' });
      } catch (error) {
        if (error instanceof BindingError) return undefined;
        throw error;
      }
      return (binding.marshal(value).match(/(?<=<)[ab]/g) ?? []).join('');
    };
    expect(WORDS.filter((word) => rewritten(word) !== (allowed.test(word) ? word : undefined))).toEqual([]);
    for (const word of WORDS) tally.add(allowed.test(word) ? 'accepted' : 'refused');
  });
  await fc.assert(property, { seed: Number(process.env.XMLBIND_SEED ?? 1), numRuns: 100 });
  tally.expectAtLeast({ accepted: 600, refused: 12_000 });
});
