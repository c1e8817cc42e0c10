import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { REPOSITORY } from '../support/project.js';
import { FORMS, type Form, SHOPPED, serveShop, shopTrial } from './shop.js';
import { CURRENT_NODE, fixture, NODE_21, OLDEST_NODE, type Trial, tool, tsc } from './trial.js';

/** Builds src/all.ts, and gives the arguments with which Node runs it. */
type Toolchain = (trial: Trial, form: Form) => Promise<string[]>;

const byTsc =
  (version: string): Toolchain =>
  async (trial) => {
    await trial.node(tsc(version));
    return ['dist/all.js'];
  };

const TOOLCHAINS: Readonly<Record<string, Toolchain>> = {
  'TypeScript 5.0': byTsc('5.0'),
  'TypeScript 5.2': byTsc('5.2'),
  'TypeScript 5.9': byTsc('5.9'),
  'TypeScript 6': byTsc('6'),
  'TypeScript 7': byTsc('7'),
  tsx: async () => [tool('tsx/dist/cli.mjs'), 'src/all.ts'],
  async 'esbuild, bundled and minified'(trial) {
    const flags = ['--bundle', '--minify', '--platform=node', '--target=es2022', '--outfile=all.cjs'];
    await trial.run(tool('.bin/esbuild'), 'src/all.ts', ...flags);
    return ['all.cjs'];
  },
  async SWC(trial, form) {
    const transform = { standard: { decoratorVersion: '2023-11' }, legacy: { legacyDecorator: true } }[form as string];
    const parser = { syntax: 'typescript', decorators: transform !== undefined };
    trial.write({ '.swcrc': { jsc: { target: 'es2022', parser, transform } } });
    await trial.node(tool('@swc/cli/bin/swc.js'), 'src', '--out-dir', 'dist', '--strip-leading-paths');
    return ['dist/all.js'];
  },
  async 'Vitest 4'(trial) {
    trial.write({ 'src/all.test.ts': "import { done } from './all.js';\nit('shops', () => done);" });
    return [tool('vitest/vitest.mjs'), 'run', '--globals', '--disable-console-intercept'];
  },
};

/** The cells of the manual's table, by the name of their row. */
const TABLE = new Map(
  readFileSync(join(REPOSITORY, 'docs/toolchains.md'), 'utf8')
    .split('\n')
    .map((line) => line.split('|').map((cell) => cell.trim()))
    .filter((cells) => ['yes', 'no'].includes(cells[2] ?? ''))
    .map(([, name, ...cells]) => [name, cells]),
);

/** What a toolchain that the table denies a form says, so that no other failure passes for that. */
const REFUSALS: Readonly<Record<string, RegExp>> = {
  'TypeScript 5.0': /use TypeScript 5\.2 or later/,
  'Vitest 4': /SyntaxError/,
};

const origin = await serveShop();

it('has a trial for each row of the table', () => {
  expect([...TABLE.keys()]).toEqual([...Object.keys(TOOLCHAINS), "Node's type stripping"]);
});

describe.each(FORMS)('%s', async (form) => {
  const isDecorated = form !== 'binding file';
  const works = (name: string): boolean => TABLE.get(name)?.[FORMS.indexOf(form)] === 'yes';
  const shop = await shopTrial(form, origin);
  shop.write({
    'src/all.ts': `import './round-trip.js';\nexport { done } from './main.js';`,
    'src/round-trip.ts': isDecorated ? fixture('round-trip.ts') : 'export {};',
  });

  it.each(Object.keys(TOOLCHAINS))('is built and run by %s as the table says', async (name) => {
    const trial = shop.copy();
    const args = await (TOOLCHAINS[name] as Toolchain)(trial, form);
    for (const node of [OLDEST_NODE, CURRENT_NODE]) {
      if (!works(name)) {
        await expect(trial.run(node, ...args)).rejects.toThrow(REFUSALS[name] ?? 'a known refusal');
        continue;
      }
      const output = await trial.run(node, ...args);
      expect(output).toContain(SHOPPED);
      if (isDecorated) expect(output).toContain('<order id="a"><line quantity="3"/></order>');
    }
  });

  it("is run by Node's type stripping as the table says", async () => {
    const compilerOptions = {
      erasableSyntaxOnly: true,
      verbatimModuleSyntax: true,
      rewriteRelativeImportExtensions: true,
    };
    const trial = await shopTrial(form, origin, { compilerOptions, extension: '.ts' });
    const output = trial.run(CURRENT_NODE, 'src/main.ts');
    if (works("Node's type stripping")) expect(await output).toBe(`${SHOPPED}\n`);
    else await expect(output).rejects.toThrow('SyntaxError');
  });
});

it.each([
  ['5.2', 'Node16'],
  ['5.9', 'CommonJS'],
  ['6', 'Node18'],
  ['7', 'NodeNext'],
])('serves CommonJS under TypeScript %s with the module %s', async (version, module) => {
  const trial = await shopTrial('standard', origin, { type: 'commonjs', compilerOptions: { module } });
  await trial.node(tsc(version));
  expect(trial.read('dist/generated/index.js')).toContain('require("xmlbind")');
  for (const node of [OLDEST_NODE, NODE_21, CURRENT_NODE])
    expect(await trial.run(node, 'dist/main.js')).toBe(`${SHOPPED}\n`);
});

it.each([
  ['oldest', OLDEST_NODE],
  ['21st', NODE_21],
  ['current', CURRENT_NODE],
])('generates the same stub on the %s Node', async (_, node) => {
  const trial = await shopTrial('standard', origin);
  const flags = ['--wsdl', 'shop.wsdl', '--classes', 'src/**/*.ts', '--out', 'src/again'];
  await trial.run(node, '../node_modules/.bin/xmlbind', 'generate', ...flags);
  expect(trial.read('src/again/index.ts')).toBe(trial.read('src/generated/index.ts'));
});
