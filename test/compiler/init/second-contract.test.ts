import { expect, it } from 'vitest';
import { init, loadSettings } from '../../../src/compiler/index.js';
import { runCli } from '../../support/cli.js';
import { TestProject } from '../../support/project.js';
import { elementOf, serviceOf, typeOf } from './support.js';

const SOURCE = `export class Row { id = '' }
export class User extends Row { name = ''; email = '' }
export class Duty { country = ''; rate = 0 }`;

/** The contract `crm` is bound, and has its module. */
async function projectWith(second: string): Promise<{ project: TestProject; module: string }> {
  const project = new TestProject({
    'crm.wsdl': serviceOf(typeOf('User', 'Name', 'Email'), 'User'),
    'Tax_1.2.wsdl': second,
    'src/a.ts': SOURCE,
    'xmlbind.config.json': '{\n  "$schema": "x",\n  // why\n  "operation": "Ask"\n}\n',
  });
  await runCli(project, 'init', '--wsdl', 'crm.wsdl', '--classes', 'src', '--write');
  return { project, module: project.read('src/generated/index.ts') };
}

it('adds a contract beside the first, whose module and settings stay', async () => {
  const { project, module } = await projectWith(serviceOf(typeOf('Duty', 'Country', 'Rate:int'), 'Duty'));
  expect((await runCli(project, 'init', '--wsdl', 'Tax_1.2.wsdl', '--write')).status).toBe(0);
  expect(project.read('xmlbind.config.json')).toBe(`{
  "$schema": "x",
  "contracts": {
    "crm": {
      // why
      "operation": "Ask",
      "wsdl": "crm.wsdl",
      "classes": "src",
      "prune": true,
      "out": "src/generated"
    },
    "tax": {
      "wsdl": "Tax_1.2.wsdl",
      "classes": "src",
      "prune": true
    }
  }
}
`);
  expect(project.read('src/generated/index.ts')).toBe(module);
  expect(project.read('src/generated/tax/index.ts')).toContain('request: Duty');
  expect(await runCli(project, 'check')).toMatchObject({ status: 0, stderr: 'contract crm\ncontract tax\n' });
  expect(await runCli(project, 'init')).toMatchObject({ status: 0, stdout: '' });
});

it.each([
  ['the same class', serviceOf(typeOf('User', 'ID', 'name:string:minOccurs="0"'), 'User'), "'ID', { binding: 'erp' }"],
  [
    'a class of the same name only',
    serviceOf(typeOf('Duty', 'Country', 'Rate:int') + typeOf('User', 'Login') + elementOf('User'), 'Duty'),
    "'Rate', { binding: 'erp' }",
  ],
])('keeps the decorators apart where the second has %s', async (_, second, decorator) => {
  const { project, module } = await projectWith(second);
  expect((await runCli(project, 'init', '--wsdl', 'Tax_1.2.wsdl', '--contract', 'erp', '--write')).status).toBe(0);
  expect(project.read('src/a.ts')).toContain(decorator);
  expect(await loadSettings({ cwd: project.dir, contract: 'erp' })).toMatchObject({
    bindingName: 'erp',
    bindingOnly: true,
  });
  expect((await runCli(project, 'generate')).stdout).not.toContain('wrote');
  expect(project.read('src/generated/index.ts')).toBe(module);
  expect(await runCli(project, 'init')).toMatchObject({ status: 0, stdout: '' });
});

it('does the same for a program, and refuses the folder of the first', async () => {
  const { project } = await projectWith(serviceOf(typeOf('Duty', 'Country', 'Rate:int'), 'Duty'));
  const { written } = await init(await loadSettings({ cwd: project.dir, wsdl: 'Tax_1.2.wsdl' }), { write: true });
  expect(written.at(-1)).toBe(project.path('src/generated/tax/index.ts'));
  project.write({ 'third.wsdl': project.read('crm.wsdl') });
  const outcome = await runCli(project, 'init', '--wsdl', 'third.wsdl', '--out', 'src/generated', '--write');
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining('would both be generated') });
});
