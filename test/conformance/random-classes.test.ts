import { writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fix } from '../../src/compiler/commands/fix.js';
import { schema } from '../../src/compiler/commands/schema.js';
import { STRICT_OPTIONS, TestProject } from '../support/project.js';
import { hasXmllint } from '../support/xmllint.js';
import { Dice } from './mutation/dice.js';
import { Family, SHARED } from './random-classes/family.js';
import { KeepTrial } from './random-classes/keep-trial.js';
import { SchemaTrial } from './random-classes/schema-trial.js';
import { Trial } from './random-classes/trial.js';

/** A long run sets these. Each family has about five classes. */
const FAMILIES = Number(process.env.XMLBIND_FAMILIES ?? 200);
const FIRST_SEED = Number(process.env.XMLBIND_SEED ?? 1);
const BATCH = 100;
/** The features of families that must not drop out unnoticed. */
const OPTIONS = [
  'required',
  'class accepts',
  'all fields',
  'transient',
  'registered converter',
  'Map',
  'Record',
  'tuple',
  'collection class',
];

/** The warnings by which `schema` says that XSD cannot describe a class. */
const BEYOND_XSD = ['ambiguous-content', 'dropped-subclass'];

/** Projects of many families each, in both dialects of decorators. */
function* batches(familyOf = (seed: number) => new Family(seed)) {
  for (let start = 0; start < FAMILIES; start += BATCH) {
    const length = Math.min(BATCH, FAMILIES - start);
    const families = Array.from({ length }, (_, index) => familyOf(FIRST_SEED + start + index));
    const isLegacy = start % (2 * BATCH) > 0;
    const compilerOptions = { ...STRICT_OPTIONS, experimentalDecorators: isLegacy, emitDecoratorMetadata: isLegacy };
    const files = Object.fromEntries(families.map(({ file, source }) => [file, source]));
    yield {
      families,
      project: new TestProject({ ...files, ...SHARED, 'tsconfig.json': JSON.stringify({ compilerOptions }) }),
    };
  }
}

/** Lets some elements and groups repeat, and adds some that no class knows, as a vendor's contract would. */
function loosen(xsd: string, dice: Dice): string {
  let added = 0;
  return xsd
    .replace(/<xs:(sequence|choice|element name="[pqr]\d*")( minOccurs="0")?>/g, (tag) =>
      dice.below(tag.includes('element') ? 6 : 40) === 0 ? tag.replace('>', ' maxOccurs="unbounded">') : tag,
    )
    .replace(/<\/xs:sequence>/g, (tag) =>
      dice.below(30) === 0 ? `<xs:element name="added${added++}" type="xs:string" minOccurs="0"/>${tag}` : tag,
    );
}

/** Allows what the fields cannot hold: absence, repetition, and more values of an enumeration. */
function widen(xsd: string, dice: Dice): string {
  const sometimes = (change: (found: string) => string) => (found: string) =>
    dice.below(8) === 0 ? change(found) : found;
  return xsd
    .replace(
      /<xs:element name="f\d+"(?![^>]*minOccurs)/g,
      sometimes((tag) => `${tag} minOccurs="0"`),
    )
    .replace(
      /<xs:element name="f\d+"(?![^>]*maxOccurs)/g,
      sometimes((tag) => `${tag} maxOccurs="2"`),
    )
    .replace(
      /(?<=name="f\d+"[^>]*) use="required"/g,
      sometimes(() => ''),
    )
    .replace(/<xs:restriction base="xs:string">(?=\s*<xs:enumeration)/g, '$&<xs:enumeration value="unheard"/>');
}

/**
 * Writes the schemas that the classes imply, and changes them.
 * @param unfit The warnings for which a family is left out, as it is for an error.
 */
async function publishAs(
  change: typeof loosen,
  project: TestProject,
  families: Family[],
  unfit: readonly string[] = [],
) {
  const publish = (chosen: Family[]) =>
    schema({ cwd: project.dir, classes: chosen.map(({ file }) => file), converters: Object.keys(SHARED) });
  // A schema file can declare a name in a second namespace only once, and says so.
  const errors = (await publish(families)).diagnostics.filter(
    ({ severity, code }) => severity === 'error' || unfit.includes(code),
  );
  const accepted = families.filter(({ file }) => !errors.some(({ place }) => place?.source.path.endsWith(`/${file}`)));
  const { written, unchanged, ok, diagnostics } = await publish(accepted);
  expect(diagnostics.flatMap(({ severity, message }) => (severity === 'error' ? message : []))).toEqual([]);
  expect(ok).toBe(true);
  const files = [...written, ...unchanged].map((path) => relative(project.dir, path));
  const dice = new Dice(accepted[0]?.seed ?? 0);
  for (const file of files) project.write({ [file]: change(project.read(file), dice) });
  return { accepted, files };
}

function expectNoFaults({ faults, counts }: Trial | KeepTrial | SchemaTrial, name: string): void {
  if (process.env.XMLBIND_REPORT) {
    writeFileSync(`${process.env.XMLBIND_REPORT}.${name}`, [JSON.stringify(counts), ...faults].join('\n\n'));
  }
  expect(faults.slice(0, 3)).toEqual([]);
}

describe('random decorated classes', { timeout: 60_000 + FAMILIES * 3000 }, () => {
  it('mean the same with and without the compiler, and lose nothing in silence', async () => {
    const trial = new Trial();
    for (const { project, families } of batches()) await trial.withoutContract(project, families);
    expectNoFaults(trial, 'plain');
    const { counts, features } = trial;
    expect(counts.families).toBeGreaterThan(0.9 * FAMILIES);
    expect(counts.classes).toBeGreaterThan(3 * FAMILIES);
    expect(counts.compared).toBeGreaterThan(6 * FAMILIES);
    expect(counts.bothRefused).toBeGreaterThan(FAMILIES);
    expect(counts.roundTrips).toBeGreaterThan(6 * FAMILIES);
    expect(counts.json).toBeGreaterThan(6 * FAMILIES);
    expect(counts.copies).toBeGreaterThan(4 * FAMILIES);
    expect([...features.values()].filter((count) => count >= FAMILIES / 100).length).toBeGreaterThanOrEqual(36);
    expect(OPTIONS.filter((feature) => !features.has(feature))).toEqual([]);
  });

  it.runIf(hasXmllint())('get a schema that admits what they write', async () => {
    const trial = new SchemaTrial();
    for (const { project, families } of batches()) {
      const { accepted, files } = await publishAs((xsd) => xsd, project, families, BEYOND_XSD);
      await trial.run(project, accepted, files);
    }
    expectNoFaults(trial, 'schema');
    expect(trial.counts.families).toBeGreaterThan(0.85 * FAMILIES);
    expect(trial.counts.valid).toBeGreaterThan(3 * FAMILIES);
  });

  it('lose nothing in silence under a contract that allows more', async () => {
    const trial = new Trial();
    for (const { project, families } of batches()) {
      const { accepted, files } = await publishAs(loosen, project, families);
      await trial.withContract(project, accepted, { schema: files });
    }
    expectNoFaults(trial, 'contract');
    const { counts } = trial;
    expect(counts.families).toBeGreaterThan(0.45 * FAMILIES);
    expect(counts.roundTrips).toBeGreaterThan(FAMILIES / 2);
    expect(counts.json).toBeGreaterThan(FAMILIES / 2);
    expect(counts.copies).toBeGreaterThan(2 * FAMILIES);
    expect(counts.told).toBeGreaterThan(FAMILIES / 2);
  });

  it.each(['no contract', 'a contract'])('keep what they do not bind, with %s', async (way) => {
    const trial = new KeepTrial();
    let prune = false;
    for (const { project, families } of batches()) {
      const published = way === 'no contract' ? undefined : await publishAs(loosen, project, families);
      const settings = published ? { schema: published.files, prune } : {};
      await trial.run(project, published?.accepted ?? families, settings);
      prune = !prune;
    }
    expectNoFaults(trial, `keep with ${way}`.replaceAll(' ', '-'));
    const { counts } = trial;
    expect(counts.families).toBeGreaterThan(0.45 * FAMILIES);
    expect(counts.unchanged).toBeGreaterThan(FAMILIES);
    expect(counts.changed).toBeGreaterThan(2 * FAMILIES);
    expect(counts.unboundChecked).toBeGreaterThan(FAMILIES / 2);
  });

  it('enforce the assumptions that --fix, a class or the project states', async () => {
    const trial = new Trial();
    const stated = new Set<string>();
    for (const [index, { project, families }] of [...batches()].entries()) {
      const { accepted, files } = await publishAs(widen, project, families);
      const accept = index % 2 === 1 ? ['required-field', 'too-few', 'enum-mismatch'] : undefined;
      const settings = { schema: files, classes: accepted.map(({ file }) => file), converters: Object.keys(SHARED) };
      const fixed = accept ? undefined : await fix({ ...settings, cwd: project.dir, offline: true }, undefined);
      for (const { code } of fixed?.stated ?? []) stated.add(code);
      await trial.withContract(project, accepted, { schema: files, accept });
    }
    expectNoFaults(trial, 'assumed');
    const { counts, refusals } = trial;
    expect([...stated]).toEqual(expect.arrayContaining(['required-field', 'too-few', 'enum-mismatch']));
    expect(counts.families).toBeGreaterThan(0.75 * FAMILIES);
    expect(counts.roundTrips).toBeGreaterThan(FAMILIES / 2);
    for (const code of ['missing-value', 'second-value', 'unknown-enum-value'])
      expect(refusals.get(code), code).toBeGreaterThan(FAMILIES / 20);
  });

  it('go only the way that their direction states', async () => {
    const trial = new Trial();
    for (const { project, families } of batches((seed) => new Family(seed, seed % 2 ? 'input' : 'output')))
      await trial.withDirection(project, families);
    expectNoFaults(trial, 'direction');
    expect(trial.counts.input).toBeGreaterThan(FAMILIES / 2);
    expect(trial.counts.output).toBeGreaterThan(FAMILIES / 2);
  });
});
