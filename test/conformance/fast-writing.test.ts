import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { planOf } from '../../src/compiler/commands/service-plans.js';
import { readEnvelope, writeEnvelope } from '../../src/soap/envelope/whole-envelope.js';
import { type Counted, expectSameWriting } from '../support/both-writers.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { CORPUS, hasCorpus } from '../support/requirements.js';
import { Tally } from '../support/tally.js';
import { Dice } from './mutation/dice.js';
import { loadFamilies } from './random-classes/load.js';
import { COPIES } from './random-classes/variations.js';
import { randomDocuments } from './random-documents.js';
import { STANDARDS } from './standards.js';
import { VENDORS, vendorPath, vendorSettings } from './vendors.js';

const lenient = { mode: 'lenient', onWarning: () => {} } as const;

const TEXTS = [
  '',
  ' a\tb\r\n',
  '<&>"\']]>',
  'é山😀\ufffd',
  '\x01',
  'a\ud800',
  '\uffff',
  'é&'.repeat(40),
  `${'x'.repeat(70)}\0`,
];
const ODD_VALUES = [...TEXTS, undefined, null, true, 0, -0, -1, 1.5, 1e-7, 1e21, 2 ** 31, NaN, 7n, [], [null], {}];

/** Puts an odd value somewhere in an object, under a key that it has or a new one. */
function spoil(root: object, dice: Dice): void {
  const objects = new Set([root]);
  for (const object of objects) {
    for (const value of Object.values(object))
      if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)) objects.add(value);
  }
  const object = dice.pick([...objects]);
  const key = dice.pick([...Object.keys(object), ...Object.keys(object), 'stray']);
  const wasText = typeof Reflect.get(object, key) === 'string';
  Reflect.set(object, key, structuredClone(dice.pick(wasText && dice.below(2) ? TEXTS : ODD_VALUES)));
}

/** Writes an object in several forms, and again as it is spoiled more and more. */
class Comparison {
  readonly whole = new Tally<Counted>();
  readonly spoiled = new Tally<Counted>();
  readonly #dice = new Dice(1);

  async document(label: string, binding: Untyped, value: object, more: object = {}): Promise<void> {
    const marshal = (options: object) => binding.marshal(value, { ...more, ...options });
    const xml = await expectSameWriting(this.whole, label, marshal);
    if (typeof xml === 'string') {
      const bytes = binding.marshalBytes(value, { ...more, declaration: false, onWarning: () => {} });
      expect(Buffer.from(xml).equals(bytes), label).toBe(true);
      const [, namespace = 'urn:none'] = /xmlns[^=]*="([^"]+)"/.exec(xml) ?? [];
      const prefixes = this.#dice.pick([{ '': namespace }, { own: namespace }]);
      await expectSameWriting(this.whole, label, (options) => marshal({ ...options, indent: true, prefixes }));
    }
    await this.spoiling(label, value, marshal, (options) => binding.validate(value, { ...more, ...options }));
  }

  async spoiling(label: string, value: object, ...writes: ((options: object) => unknown)[]): Promise<void> {
    for (let round = 0; round < 3; round++) {
      spoil(value, this.#dice);
      for (const write of writes) await expectSameWriting(this.spoiled, label, write);
    }
  }

  /** @param share Of the elements of the unspoiled documents, those that the fast path must have written. */
  expectAtLeast(compared: number, elements: number, share: number): void {
    this.whole.expectAtLeast({ compared, elements, 'fast elements': share * this.whole.of('elements') });
    this.spoiled.expectAtLeast({ compared: 1, refused: 0.3, warned: 0.05 }, compared);
  }
}

function tryRead<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

describe('the fast path writes, refuses and warns as the general writer does', () => {
  it.runIf(hasCorpus())('for the documents of standards', async () => {
    const comparison = new Comparison();
    for (const { settings, documents } of STANDARDS.filter(({ documents }) => documents.length > 0)) {
      const { binding } = (await build(new TestProject(), settings)).exports;
      for (const path of documents)
        await comparison.document(path, binding, binding.unmarshal(readFileSync(path), lenient));
    }
    comparison.expectAtLeast(214, 40_000, 0.85);
  });

  it.runIf(hasCorpus())("for vendors' messages", async () => {
    const comparison = new Comparison();
    for (const vendor of VENDORS.filter(({ messages }) => messages.length > 0)) {
      const operation = vendor.messages.flatMap((message) => message.operation ?? []);
      const { compilation, exports } = await build(new TestProject(), { ...vendorSettings(vendor), operation });
      const { binding } = exports;
      for (const { path } of vendor.messages) {
        const bytes = readFileSync(vendorPath(vendor, path));
        if (vendor.kind === 'schema') {
          await comparison.document(path, binding, binding.unmarshal(bytes, lenient));
          continue;
        }
        const services = compilation.stubs.map((stub) => planOf(stub, exports));
        const envelope = readEnvelope(binding, services, bytes, lenient);
        const write = (options: object) => writeEnvelope(envelope, options);
        await expectSameWriting(comparison.whole, path, write);
        await comparison.spoiling(path, envelope.body, write);
      }
    }
    comparison.expectAtLeast(100, 9000, 0.85);
  });

  it.runIf(hasCorpus())('for the W3C test suite', async () => {
    const comparison = new Comparison();
    const locate = (path: string): string => join(CORPUS, 'w3c-xsd', path);
    const cases: { schema: string; instance: string }[] = JSON.parse(readFileSync(locate('cases.json'), 'utf8'));
    const project = new TestProject();
    for (const schema of new Set(cases.map((one) => one.schema))) {
      const built = await build(project, { schema: [locate(schema)] }).catch(() => undefined);
      for (const { instance } of cases.filter((one) => one.schema === schema)) {
        const value = tryRead(() => built?.exports.binding.unmarshal(readFileSync(locate(instance)), lenient));
        if (value) await comparison.document(instance, built?.exports.binding, value);
      }
    }
    // Most of these elements are roots, or in the trees of wildcards.
    comparison.expectAtLeast(5400, 40_000, 0.15);
  });

  it('for random schemas', async () => {
    const comparison = new Comparison();
    for await (const { label, binding, xml } of randomDocuments(150))
      await comparison.document(label, binding, binding.unmarshal(xml, lenient));
    comparison.expectAtLeast(1200, 50_000, 0.6);
  });

  it("for random classes of the user's own, and copies of their objects", async () => {
    const comparison = new Comparison();
    const { accepted, module } = await loadFamilies(150);
    for (const family of accepted) {
      const dice = new Dice(family.seed);
      for (const copy of [(object: object) => object, ...Object.values(COPIES)]) {
        const value = tryRead(() => copy(family.instance(dice, module.import(family.file))) as object);
        const element = family.root.name;
        if (value) await comparison.document(`family ${family.seed}`, module.exports.binding, value, { element });
      }
    }
    comparison.expectAtLeast(1400, 12_000, 0.6);
  });
});
