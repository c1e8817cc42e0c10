import { writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { schema } from '../../src/compiler/commands/schema.js';
import { STRICT_OPTIONS, TestProject } from '../support/project.js';
import { Dice } from './mutation/dice.js';
import { Family } from './random-classes/family.js';
import { KeepTrial } from './random-classes/keep-trial.js';
import { Trial } from './random-classes/trial.js';

/** A long run sets these. Each family has about five classes. */
const FAMILIES = Number(process.env.XMLBIND_FAMILIES ?? 200);
const FIRST_SEED = Number(process.env.XMLBIND_SEED ?? 1);
const BATCH = 100;

/** Projects of many families each, in both dialects of decorators. */
function* batches() {
  for (let start = 0; start < FAMILIES; start += BATCH) {
    const length = Math.min(BATCH, FAMILIES - start);
    const families = Array.from({ length }, (_, index) => new Family(FIRST_SEED + start + index));
    const isLegacy = start % (2 * BATCH) > 0;
    const compilerOptions = { ...STRICT_OPTIONS, experimentalDecorators: isLegacy, emitDecoratorMetadata: isLegacy };
    const files = Object.fromEntries(families.map(({ file, source }) => [file, source]));
    yield { families, project: new TestProject({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) }) };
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

/** Writes the schema of the families that can have one, and loosens it. */
async function publishLoosely(project: TestProject, families: Family[]) {
  const publish = (chosen: Family[]) => schema({ cwd: project.dir, classes: chosen.map(({ file }) => file) });
  // A schema file can declare a name in a second namespace only once, and says so.
  const errors = (await publish(families)).diagnostics.filter(({ severity }) => severity === 'error');
  const accepted = families.filter(({ file }) => !errors.some(({ place }) => place?.source.path.endsWith(`/${file}`)));
  const { written, unchanged, diagnostics } = await publish(accepted);
  expect(diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message)).toEqual([]);
  const files = [...written, ...unchanged].map((path) => relative(project.dir, path));
  const dice = new Dice(accepted[0]?.seed ?? 0);
  for (const file of files) project.write({ [file]: loosen(project.read(file), dice) });
  return { accepted, files };
}

function expectNoFaults({ faults, counts }: Trial | KeepTrial, name: string): void {
  if (process.env.XMLBIND_REPORT) {
    writeFileSync(`${process.env.XMLBIND_REPORT}.${name}`, [JSON.stringify(counts), ...faults].join('\n\n'));
  }
  expect(faults.slice(0, 3)).toEqual([]);
}

describe('random decorated classes', { timeout: FAMILIES * 3000 }, () => {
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
    expect(counts.copies).toBeGreaterThan(4 * FAMILIES);
    expect([...features.values()].filter((count) => count >= FAMILIES / 100).length).toBeGreaterThanOrEqual(27);
  });

  it('lose nothing in silence under a contract that allows more', async () => {
    const trial = new Trial();
    for (const { project, families } of batches()) {
      const { accepted, files } = await publishLoosely(project, families);
      await trial.withContract(project, accepted, files);
    }
    expectNoFaults(trial, 'contract');
    const { counts } = trial;
    expect(counts.families).toBeGreaterThan(0.35 * FAMILIES);
    expect(counts.roundTrips).toBeGreaterThan(FAMILIES / 2);
    expect(counts.copies).toBeGreaterThan(2 * FAMILIES);
    expect(counts.told).toBeGreaterThan(FAMILIES / 2);
  });

  it.each(['no contract', 'a contract'])('keep what they do not bind, with %s', async (way) => {
    const trial = new KeepTrial();
    let prune = false;
    for (const { project, families } of batches()) {
      const published = way === 'no contract' ? undefined : await publishLoosely(project, families);
      const settings = published ? { schema: published.files, prune } : {};
      await trial.run(project, published?.accepted ?? families, settings);
      prune = !prune;
    }
    expectNoFaults(trial, `keep with ${way}`.replaceAll(' ', '-'));
    const { counts } = trial;
    expect(counts.families).toBeGreaterThan(0.3 * FAMILIES);
    expect(counts.unchanged).toBeGreaterThan(FAMILIES);
    expect(counts.changed).toBeGreaterThan(2 * FAMILIES);
    expect(counts.unboundChecked).toBeGreaterThan(FAMILIES / 2);
  });
});
