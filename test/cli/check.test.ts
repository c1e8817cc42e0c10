import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { SHOP } from '../support/contracts.js';
import { TestProject } from '../support/project.js';

const CONFIG = { 'xmlbind.config.json': '{ "wsdl": "shop.wsdl", "classes": "src/**/*.ts", "role": "both" }' };

function shopWith(from: string, to: string): TestProject {
  return new TestProject({ ...SHOP, ...CONFIG, 'src/catalog.ts': SHOP['src/catalog.ts'].replace(from, to) });
}

it('passes right classes, given as the shell expands a glob, and writes nothing', async () => {
  const project = new TestProject({ ...SHOP, 'src/a.ts': '' });
  const outcome = await runCli(project, 'check', '--classes', 'src/a.ts', 'src/catalog.ts', '--wsdl', 'shop.wsdl');
  expect(outcome).toEqual({ status: 0, stdout: 'check passed\n', stderr: '' });
  expect(project.has('src/generated')).toBe(false);
});

describe('a misspelt name', () => {
  const project = shopWith("'itemName'", "'itemNmae'");

  it('is shown with both places and the fix', async () => {
    const { status, stdout, stderr } = await runCli(project, 'check');
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(/^src\/catalog\.ts:6:\d+: error\[[a-z-]+\]: .*itemNmae/);
    expect(stderr).toMatch(/::: shop\.wsdl:\d+:\d+.*did you mean itemName\?\n\n1 error\n$/s);
  });

  it('is given as JSON', async () => {
    const { stdout, stderr } = await runCli(project, 'check', '--json');
    expect(JSON.parse(stdout)).toMatchObject({ ok: false, diagnostics: [{ severity: 'error', line: 6 }] });
    expect(stderr).toBe('');
  });

  it('is given to GitHub', async () => {
    expect((await runCli(project, 'check', '--format', 'github')).stdout).toMatch(
      /^::error file=.*catalog\.ts,line=6,.*\n$/,
    );
  });
});

it('fails on a warning only under --deny-warnings', async () => {
  const project = shopWith("price = '0'", 'price = 0');
  expect(await runCli(project, 'check')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/1 warning\n--fix removes 1 of these/),
  });
  expect(await runCli(project, 'generate', '--deny-warnings')).toMatchObject({ status: 1 });
  expect(project.has('src/generated')).toBe(false);
});

it('fails when the generated module is out of date, line endings aside', async () => {
  const project = new TestProject(SHOP);
  const run = (command: string) => runCli(project, command, '--wsdl', 'shop.wsdl');
  await run('generate');
  project.write({ 'src/generated/index.ts': project.read('src/generated/index.ts').replaceAll('\n', '\r\n') });
  expect(await run('check')).toMatchObject({ status: 0 });
  project.write({ 'shop.wsdl': SHOP['shop.wsdl'].replace('itemCount', 'total') });
  const { status, stderr } = await run('check');
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /^src\/generated\/index\.ts:\d+:\d+: error\[out-of-date\].*itemCount.*run `xmlbind generate`/s,
  );
});

it('fails when the generated module lacks a file', async () => {
  const project = new TestProject(SHOP);
  await runCli(project, 'generate', '--wsdl', 'shop.wsdl', '-d', 'xmlbeans');
  rmSync(project.path('src/generated/example-shop.ts'));
  const { stderr } = await runCli(project, 'check', '--wsdl', 'shop.wsdl', '-d', 'xmlbeans');
  expect(stderr).toContain('it lacks src/generated/example-shop.ts');
});

it('says so when only the style of imports has changed', async () => {
  const project = new TestProject({
    'shop.wsdl': SHOP['shop.wsdl'],
    'src/product.ts': `import { XmlElement } from 'xmlbind';
      @XmlElement('AddItemRequest') export class Product {
        @XmlElement('itemName') name = ''; @XmlElement('itemId') id = 0; @XmlElement() price = '';
      }`,
  });
  const run = (command: string) => runCli(project, command, '--wsdl', 'shop.wsdl', '--classes', 'src/*.ts');
  await run('generate');
  project.write({ 'src/use.ts': "export { Product } from './product';" });
  expect((await run('check')).stderr).toMatch(/out-of-date.*its imports end as those in your own files do/s);
  await run('generate');
  expect(await run('check')).toMatchObject({ status: 0 });
});
