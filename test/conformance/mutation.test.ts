import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import type { Compilation } from '../../src/compiler/compilation.js';
import type { Diagnostic } from '../../src/compiler/diagnostics/diagnostic.js';
import type { Settings } from '../../src/compiler/settings.js';
import { compileProject } from '../support/compile.js';
import { REPOSITORY, TestProject } from '../support/project.js';
import { hasCorpus } from '../support/requirements.js';
import { Tally } from '../support/tally.js';
import { extractSchemas, hasXmllint, schemaErrors } from '../support/xmllint.js';
import { Dice } from './mutation/dice.js';
import { classesAt, type Mutation, mutateClasses } from './mutation/mutate-classes.js';
import { mutateBindingFile, mutateContract } from './mutation/mutate-xml.js';
import { falsePass, type Trial } from './mutation/oracle.js';
import { VENDORS, vendorPath } from './vendors.js';

const SEED = Number(process.env.XMLBIND_SEED ?? 1);
const MUTANTS_EACH = 56;

/** A right binding. Its files are contract.wsdl, classes.ts and maybe binding.xml. */
interface Subject {
  name: string;
  files(): Promise<Record<string, string>>;
  operation?: string[];
}

const own = (path: string) => readFileSync(join(REPOSITORY, path), 'utf8');

function example(name: string, binding?: string): Subject {
  const models = readdirSync(join(REPOSITORY, `examples/${name}/src`)).filter((file) =>
    /(?<!main|shop)\.ts$/.test(file),
  );
  const sources = models.map((file) => own(`examples/${name}/src/${file}`));
  const classes = sources.map((text, index) => (index === 0 ? text : text.replace(/^import .*/, ''))).join('\n');
  const files = { 'contract.wsdl': own('examples/shop/shop.wsdl'), 'classes.ts': classes };
  return { name, files: async () => (binding ? { ...files, 'binding.xml': own(binding) } : files) };
}

function vendor(name: string, ...operation: string[]): Subject {
  const files = async () => {
    const found = VENDORS.find((one) => one.name === name);
    if (!found) throw new Error(`the corpus has no ${name}`);
    const siblings = readdirSync(vendorPath(found, '.')).filter((file) => file.endsWith('.xsd'));
    const read = (file: string) => readFileSync(vendorPath(found, file), 'utf8');
    const contract = {
      'contract.wsdl': read(found.entry),
      ...Object.fromEntries(siblings.map((file) => [file, read(file)])),
    };
    const settings = { wsdl: 'contract.wsdl', databinding: 'jaxbri', operation } as const;
    const classes = (await compileProject(new TestProject(contract), settings)).emit().get('classes.ts') ?? '';
    return { ...contract, 'classes.ts': classes };
  };
  return { name, files, operation };
}

const SUBJECTS = [
  example('shop'),
  example('shop-binding', 'bindings/shop.xml'),
  vendor('eu-vies'),
  vendor('cdyne-weather'),
  vendor('afip-wsfev1', 'FECAESolicitar'),
  vendor('afip-wsmtxca', 'autorizarComprobante'),
  vendor('sap-pi-storedata'),
  vendor('ups-landedcost'),
  vendor('google-admanager-lineitem', 'performLineItemAction'),
  vendor('salesforce-partner', 'describeLayout'),
];

const errorsOf = ({ diagnostics }: Compilation) => diagnostics.filter(({ severity }) => severity === 'error');

/** Whether an error is in the class that was changed, or that is bound to what was changed, or at a use of it. */
function isBlamed({ place }: Diagnostic, { subjects }: Mutation, bindingFile = ''): boolean {
  if (!place) return false;
  const { text, path } = place.source;
  const before = text.split('\n').slice(0, place.line).join('\n');
  const names = path.endsWith('.ts')
    ? classesAt(text, place.line)
    : [[...before.matchAll(/class="(\w+)"/g)].at(-1)?.[1] ?? ''];
  const plain = (name: string) => name.toLowerCase().replace(/^arrayof|[^a-z\d]/g, '');
  const boundTo = (name: string) =>
    (new RegExp(`name="(\\w+)" class="${name}"`).exec(bindingFile) ??
      new RegExp(`'(\\w+)'[^@]*?class ${name}\\b`).exec(text))?.[1] ?? '';
  const line = text
    .split('\n')
    .slice(Math.max(place.line - 2, 0), place.line)
    .join();
  const shown = [...names, ...names.map(boundTo), ...(line.match(/\w+/g) ?? [])].map(plain);
  return subjects.some((subject) => shown.some((name) => name.includes(plain(subject))));
}

describe.runIf(hasCorpus() && hasXmllint())('single changes to a right binding', () => {
  const total = { mutants: 0, rejected: 0, written: 0, read: 0 };

  afterAll(() => {
    const { mutants, rejected, written, read } = total;
    console.log(`${mutants} mutants: ${rejected} rejected; the others wrote ${written} and read ${read} documents`);
  });

  it.each(SUBJECTS)('$name: none passes falsely, and each refusal is blamed on the change', async (subject) => {
    const dice = new Dice(SEED);
    const files = await subject.files();
    const project = new TestProject(files);
    const binding = 'binding.xml' in files ? ['binding.xml'] : [];
    const base: Settings = { wsdl: 'contract.wsdl', classes: ['classes.ts'], binding, operation: subject.operation };
    const right = await compileProject(project, { ...base, role: 'both' });
    expect(errorsOf(right)).toEqual([]);
    const schema = extractSchemas(right.contract);
    const baseline: Trial['tally'] = new Tally();
    const untouched = {
      project,
      settings: { ...base, role: 'both' },
      compilation: right,
      schema,
      dice,
      tally: baseline,
    } as const;
    expect(await falsePass(untouched)).toBeUndefined();
    baseline.expectAtLeast({ written: 4, read: 24 });

    const used = new Set(`${files['classes.ts']} ${files['binding.xml']}`.match(/[\w.-]+/g));
    const contracts = Object.keys(files).filter((name) => /\.(wsdl|xsd)$/.test(name));
    const failures: string[] = [];
    const tally: Trial['tally'] = new Tally();
    const documents = () => tally.of('written') + tally.of('read');
    for (let count = 0, tries = 0; count < MUTANTS_EACH; tries++) {
      expect(tries).toBeLessThan(MUTANTS_EACH * 50);
      const file = dice.below(2) === 0 ? dice.pick(contracts) : (binding[0] ?? 'classes.ts');
      const text = files[file] ?? '';
      const isContract = contracts.includes(file);
      const mutation = isContract
        ? mutateContract(text, used, dice)
        : (binding[0] ? mutateBindingFile : mutateClasses)(text, dice);
      if (!mutation) continue;
      project.write({ ...files, [file]: mutation.text });
      const settings = { ...base, role: dice.pick(['client', 'service', 'both'] as const) };
      const compilation = await compileProject(project, settings);
      const changed = isContract ? extractSchemas(compilation.contract) : schema;
      if (isContract && /failed to compile/.test(await schemaErrors('<a/>', changed))) continue;

      count++;
      tally.add('mutants');
      const errors = errorsOf(compilation);
      if (errors.length > 0) tally.add('rejected');
      const before = documents();
      const stray = errors.find((error) => !isBlamed(error, mutation, files['binding.xml']));
      const problem =
        errors.length === 0
          ? await falsePass({ project, settings, compilation, schema: changed, dice, tally })
          : stray && `blamed on line ${stray.place?.line}: ${stray.message}`;
      if (documents() > before) tally.add('exercised');
      if (problem) failures.push(`${mutation.description} in ${mutation.subjects}, as ${settings.role}: ${problem}`);
    }
    expect(failures.join('\n')).toBe('');
    // About half of the fewest that any subject has.
    tally.expectAtLeast({ mutants: MUTANTS_EACH, rejected: 15, exercised: 8, written: 14, read: 96 });
    tally.expectAtLeast({ exercised: 0.8 }, MUTANTS_EACH - tally.of('rejected'));
    for (const kind of ['mutants', 'rejected', 'written', 'read'] as const) total[kind] += tally.of(kind);
  });
});
