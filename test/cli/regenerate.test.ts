import { expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { SHOP } from '../support/contracts.js';
import { succeed } from '../support/process.js';
import { REPOSITORY, TestProject } from '../support/project.js';

it('keeps the version and the other keys of a generated package', async () => {
  const project = new TestProject(SHOP);
  const run = (command: string, name: string) =>
    runCli(project, command, '--wsdl=shop.wsdl', '--out=out', `--package=${name}`);
  await run('generate', 'shop');
  const own = { version: '2.3.0', scripts: { build: 'tsc -b' }, dependencies: { xmlbind: '0.0.0', other: '1' } };
  const { generatedBy, ...rest } = JSON.parse(project.read('out/package.json'));
  project.write({ 'out/package.json': JSON.stringify({ private: true, ...rest, ...own, generatedBy }, undefined, 4) });
  await run('generate', 'store');
  expect(JSON.parse(project.read('out/package.json'))).toMatchObject({
    name: 'store',
    private: true,
    version: '2.3.0',
    scripts: { build: 'tsc -b', prepack: 'tsc' },
    dependencies: { xmlbind: rest.dependencies.xmlbind, other: '1' },
  });
  expect((await run('check', 'store')).status).toBe(0);
});

it('warns where the module was made with classes that this run lacks', async () => {
  const project = new TestProject(SHOP);
  const generate = (...args: string[]) => runCli(project, 'generate', '--wsdl', 'shop.wsdl', ...args);
  await generate('--classes', 'src/catalog.ts');
  expect((await generate('--deny-warnings')).status).toBe(1);
  expect((await generate()).stderr).toMatch(/warning\[dropped-classes\].*catalog\.js/);
  expect((await generate('-d', 'xmlbeans')).stderr).toBe('');
  expect((await generate()).stderr).toBe('');
});

it('takes a module that a formatter has rewritten for up to date, and no other', async () => {
  const project = new TestProject(SHOP);
  const [args, path] = [['--wsdl', 'shop.wsdl'], 'src/generated/index.ts'];
  await runCli(project, 'generate', ...args);
  const generated = project.read(path);
  const biome = `${REPOSITORY}/node_modules/@biomejs/biome/bin/biome`;
  await succeed(process.execPath, [biome, 'format', '--write', '--semicolons=as-needed', path], { cwd: project.dir });
  expect(project.read(path)).not.toBe(generated);
  expect((await runCli(project, 'check', ...args)).status).toBe(0);
  project.write({ [path]: project.read(path).replace('urn:example:shop', 'urn:example-shop') });
  expect((await runCli(project, 'check', ...args)).stderr).toContain('out-of-date');
});
