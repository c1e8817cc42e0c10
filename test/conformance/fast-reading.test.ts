import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { fastPaths } from '../../src/codec/fast-paths.js';
import { ContentState } from '../../src/codec/read/fast/content.js';
import { ContentMatcher } from '../../src/codec/read/matcher.js';
import { planOf } from '../../src/compiler/commands/service-plans.js';
import { readEnvelope, writeEnvelope } from '../../src/soap/envelope/whole-envelope.js';
import { decodeXml } from '../../src/xml/decode.js';
import { editedText, editedXml } from '../robustness/fuzz/support.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { CORPUS, hasCorpus } from '../support/requirements.js';
import { Tally } from '../support/tally.js';
import { Dice } from './mutation/dice.js';
import { loadFamilies } from './random-classes/load.js';
import { randomDocuments } from './random-documents.js';
import { STANDARDS } from './standards.js';
import { VENDORS, vendorPath, vendorSettings } from './vendors.js';

const MODES = ['default', 'strict', 'lenient'];
const PIECES = [...'<>&"\'/=: \0\r\n]é😀', '<!--a-->', '<![CDATA[1]]>', '&#49;', '&#1;', '<?a?>', ' xmlns=""', '<a/>'];

interface Codec {
  read(xml: string, options: object): Untyped;
  write(value: Untyped, options: object): string;
}

/** The children that the automaton has placed, and the times that the matcher was asked. */
const placed = { fast: 0, general: 0 };
const originals = { fast: ContentState.prototype.next, general: ContentMatcher.prototype.next };
ContentState.prototype.next = function (...parameters) {
  const { general } = placed;
  const transition = originals.fast.apply(this, parameters);
  placed.general = general;
  if (transition) placed.fast++;
  return transition;
};
ContentMatcher.prototype.next = function (...parameters) {
  placed.general++;
  return originals.general.apply(this, parameters);
};
afterAll(() => {
  ContentState.prototype.next = originals.fast;
  ContentMatcher.prototype.next = originals.general;
});

function attempt<T>(action: () => T): { value?: T; error?: string } {
  try {
    return { value: action() };
  } catch (error) {
    return { error: `${(error as Untyped).code}: ${error}` };
  }
}

/** The object is shown with its classes and the order of its keys, and is written, which shows what is kept beside it. */
function outcomeOf({ read, write }: Codec, xml: string, mode: string, isFast: boolean) {
  const said: string[] = [];
  Object.assign(placed, { fast: 0, general: 0 });
  fastPaths.read = isFast;
  const { value, error } = attempt(() =>
    read(xml, { mode, onWarning: ({ code, message }) => said.push(`${code}: ${message}`) }),
  );
  fastPaths.read = true;
  const counts = { ...placed };
  const whole = { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: Infinity };
  const shown = inspect(value?.body ? [value.body, value.headers] : value, whole);
  return { counts, error, said, shown, written: value && attempt(() => write(value, { onWarning() {} })) };
}

class Comparison {
  readonly #tally = new Tally<'compared' | 'edited' | 'refused' | 'warned' | 'children' | 'fast children'>();
  #seed = 1;

  /** Reads a document, and `edits` variants of it with faults of structure, value and syntax. */
  add(label: string, codec: Codec, xml: string, edits: number): void {
    const { fast, general } = this.#compare(label, codec, xml, 'default');
    this.#tally.add('compared');
    this.#tally.add('children', general);
    this.#tally.add('fast children', general - fast);
    const structural = attempt(() => editedXml([xml], ['1'])).value;
    const textual = editedText([xml], PIECES);
    const variants = structural ? fc.oneof(structural, structural, textual) : textual;
    for (const variant of fc.sample(variants, { seed: this.#seed, numRuns: edits })) {
      this.#compare(`${label}:\n${variant}`, codec, variant, MODES[this.#seed++ % MODES.length] as string);
      this.#tally.add('edited');
    }
  }

  /** Gives how often each way of reading asked the matcher. */
  #compare(label: string, codec: Codec, xml: string, mode: string) {
    const { counts: without, ...general } = outcomeOf(codec, xml, mode, false);
    const { counts, ...fast } = outcomeOf(codec, xml, mode, true);
    expect(fast, label).toEqual(general);
    expect(without.fast).toBe(0);
    if (fast.error) this.#tally.add('refused');
    if (fast.said.length > 0) this.#tally.add('warned');
    return { fast: counts.general, general: without.general };
  }

  /** @param share Of the children in the unedited documents, those that must have needed no matcher. */
  expectAtLeast(compared: number, children: number, share: number): void {
    const tally = this.#tally;
    tally.expectAtLeast({ compared, children, edited: compared, 'fast children': share * tally.of('children') });
    tally.expectAtLeast({ refused: 0.2, warned: 0.1 }, tally.of('edited'));
  }
}

const documents = (binding: Untyped, more: object = {}): Codec => ({
  read: (xml, options) => binding.unmarshal(xml, options),
  write: (value, options) => binding.marshal(value, { ...more, ...options }),
});

const textOf = (path: string): string =>
  attempt(() => decodeXml(readFileSync(path))).value ?? readFileSync(path, 'utf8');

describe('the fast path reads, refuses and warns as saxes and the general reader do', () => {
  it.runIf(hasCorpus())('for the documents of standards', async () => {
    const comparison = new Comparison();
    for (const standard of STANDARDS.filter(({ documents }) => documents.length > 0)) {
      const { binding } = (await build(new TestProject(), standard.settings)).exports;
      for (const path of standard.documents) comparison.add(path, documents(binding), textOf(path), 6);
    }
    comparison.expectAtLeast(107, 20_000, 0.9);
  });

  it.runIf(hasCorpus())("for vendors' messages", async () => {
    const comparison = new Comparison();
    for (const vendor of VENDORS.filter(({ messages }) => messages.length > 0)) {
      const operation = vendor.messages.flatMap((message) => message.operation ?? []);
      const { compilation, exports } = await build(new TestProject(), { ...vendorSettings(vendor), operation });
      const { binding } = exports;
      const services = compilation.stubs.map((stub) => planOf(stub, exports));
      const envelopes: Codec = {
        read: (xml, options) => readEnvelope(binding, services, xml, options),
        write: (envelope, options) => writeEnvelope(envelope, options),
      };
      const codec = vendor.kind === 'schema' ? documents(binding) : envelopes;
      for (const { path } of vendor.messages) comparison.add(path, codec, textOf(vendorPath(vendor, path)), 9);
    }
    comparison.expectAtLeast(91, 6000, 0.9);
  });

  it.runIf(hasCorpus())('for the W3C test suite', async () => {
    const comparison = new Comparison();
    const locate = (path: string): string => join(CORPUS, 'w3c-xsd', path);
    const cases: { schema: string; instance: string }[] = JSON.parse(readFileSync(locate('cases.json'), 'utf8'));
    const project = new TestProject();
    for (const schema of new Set(cases.map((one) => one.schema))) {
      const { binding } = (await build(project, { schema: [locate(schema)] })).exports;
      for (const { instance } of cases.filter((one) => one.schema === schema))
        comparison.add(instance, documents(binding), textOf(locate(instance)), 3);
    }
    comparison.expectAtLeast(3300, 20_000, 0.4);
  });

  it('for random schemas', async () => {
    const comparison = new Comparison();
    for await (const { label, binding, xml } of randomDocuments(150)) comparison.add(label, documents(binding), xml, 6);
    // Most of their content is in groups that make objects, which only the matcher reads.
    comparison.expectAtLeast(600, 30_000, 0.08);
  });

  it("for random classes of the user's own", async () => {
    const comparison = new Comparison();
    const { accepted, module } = await loadFamilies(150);
    for (const family of accepted) {
      const dice = new Dice(family.seed);
      const codec = documents(module.exports.binding, { element: family.root.name });
      for (let round = 0; round < 4; round++) {
        const xml = attempt(() => codec.write(family.instance(dice, module.import(family.file)), { onWarning() {} }));
        if (xml.value) comparison.add(`family ${family.seed}`, codec, xml.value, 6);
      }
    }
    comparison.expectAtLeast(500, 5000, 0.8);
  });
});
