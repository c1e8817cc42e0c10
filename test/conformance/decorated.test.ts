import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareDocuments } from '../../src/compiler/commands/compare/compare.js';
import { roundtrip } from '../../src/compiler/commands/roundtrip.js';
import { sampleDocument } from '../../src/compiler/commands/sample/sample.js';
import type { Diagnostic } from '../../src/compiler/diagnostics/diagnostic.js';
import type { Settings } from '../../src/compiler/settings.js';
import { build, compileProject } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { hasCorpus } from '../support/requirements.js';
import { typeErrors } from '../support/tsc.js';
import { randomSchemas } from './property-schemas.js';
import { type CorpusContract, STANDARDS } from './standards.js';
import { VENDORS, vendorPath, vendorSettings } from './vendors.js';

/** These would double the time, and run with XMLBIND_LARGE=1. */
const LARGEST = process.env.XMLBIND_LARGE ? [] : ['netsuite', 'ubl21-invoice', 'vmware-vim25', 'workday-hr'];

const CONTRACTS: CorpusContract[] = [
  ...STANDARDS,
  ...VENDORS.map((vendor) => ({
    name: vendor.name,
    settings: vendorSettings(vendor),
    documents: vendor.messages.filter(({ valid }) => valid).map(({ path }) => vendorPath(vendor, path)),
  })),
].filter(({ name }) => !LARGEST.includes(name));

/** Writes the classes of `-d jaxbri` into the project, and gives the settings that take them as the user's own. */
async function keepClasses(project: TestProject, settings: Settings) {
  const kept = await compileProject(project, { ...settings, databinding: 'jaxbri', out: 'kept' });
  project.write({ 'kept/classes.ts': kept.emit().get('classes.ts') ?? '' });
  const own: Settings = { ...settings, cwd: project.dir, classes: ['kept/classes.ts'], role: 'both' };
  return { kept, own };
}

/** The errors and warnings about the classes, and whatever says that they drop something. */
function complaints(diagnostics: readonly Diagnostic[]): string[] {
  return diagnostics
    .filter(({ severity, code }) => (severity !== 'note' && code !== 'missing-import') || code === 'unbound-content')
    .slice(0, 10)
    .map(({ code, message, place }) => `${place?.line} ${code}: ${message}`);
}

describe.runIf(hasCorpus())('the decorated classes of -d jaxbri', () => {
  const checked = { contracts: 0, documents: 0 };

  it.each(CONTRACTS)('compile, pass the check and carry the documents of $name', async ({ settings, documents }) => {
    const project = new TestProject();
    const { kept, own } = await keepClasses(project, settings);
    expect((await typeErrors(project, kept)).slice(0, 2000)).toBe('');
    expect(complaints((await compileProject(project, own)).diagnostics)).toEqual([]);
    checked.contracts++;
    if (documents.length === 0) return;

    const trips = (await roundtrip(documents, own)).documents;
    expect(trips.map(({ xml, differences }) => [typeof xml, differences])).toEqual(documents.map(() => ['string', []]));
    checked.documents += trips.length;
  });

  it('were checked for the corpus', () => {
    console.log(`${checked.contracts} contracts and ${checked.documents} documents go through decorated classes`);
    expect(checked).toEqual({
      contracts: CONTRACTS.length,
      documents: CONTRACTS.flatMap((one) => one.documents).length,
    });
    expect(checked.contracts).toBeGreaterThanOrEqual(38 - LARGEST.length);
    expect(checked.documents).toBeGreaterThanOrEqual(150);
  });
});

/** For a longer search: XMLBIND_SEED=7 XMLBIND_RUNS=5000. */
it('the decorated classes of random schemas pass the check and carry their documents', async () => {
  const seed = Number(process.env.XMLBIND_SEED ?? 1);
  const numRuns = Number(process.env.XMLBIND_RUNS ?? 60);
  let carried = 0;
  for (const files of fc.sample(randomSchemas, { seed, numRuns })) {
    const project = new TestProject(files);
    const { own } = await keepClasses(project, { schema: ['main.xsd'] });
    const { compilation, exports } = await build(project, own);
    const { contract, diagnostics } = compilation;
    // Null cannot give the required attributes of a nil element, and the check is right to say so.
    expect(complaints(diagnostics.filter(({ code }) => code !== 'nil-with-attributes'))).toEqual([]);
    const roots = [...contract.schema.elements.values()].filter(({ name }) => name.localName === 'root');
    for (const input of roots.flatMap((root) => [0, 1].map((step) => sampleDocument(contract, root, { seed: step })))) {
      const read = exports.binding.unmarshal(input, { mode: 'strict', onWarning: () => {} });
      expect(compareDocuments(contract, input, exports.binding.marshal(read, { strictWriting: true }))).toEqual([]);
      carried++;
    }
  }
  expect(carried).toBe(numRuns * 2);
});
