import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { loadContracts, loadSettings } from '../../src/compiler/index.js';
import { BINARY, runCli } from '../support/cli.js';
import { schemaOf, wsdlOf } from '../support/contracts.js';
import { type Files, TestProject } from '../support/project.js';

const wsdlFor = (name: string): string =>
  wsdlOf(
    schemaOf(`<xs:element name="${name}"><xs:complexType><xs:sequence>
      <xs:element name="id" type="xs:string"/></xs:sequence></xs:complexType></xs:element>`),
    { input: `<part name="p" element="t:${name}"/>`, output: `<part name="p" element="t:${name}"/>` },
  );
const classFor = (name: string): string =>
  `import { XmlElement } from 'xmlbind';\n@XmlElement('${name}') export class ${name} { @XmlElement() id = ''; }`;
const CONTRACTS = { crm: { wsdl: 'crm.wsdl' }, tax: { wsdl: 'tax.wsdl', out: 'src/levy' } };

function projectWith(files: Files = {}, config: object = { classes: 'src', contracts: CONTRACTS }): TestProject {
  return new TestProject({
    'crm.wsdl': wsdlFor('User'),
    'tax.wsdl': wsdlFor('Duty'),
    'src/user.ts': classFor('User'),
    'src/duty.ts': classFor('Duty'),
    'xmlbind.config.json': JSON.stringify(config),
    ...files,
  });
}

const linesOf = (json: string) =>
  json
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

it('generates each contract into its own folder, with only its own classes', async () => {
  const project = projectWith();
  expect(await runCli(project, 'generate')).toMatchObject({ status: 0, stderr: 'contract crm\ncontract tax\n' });
  expect(project.read('src/generated/crm/index.ts').match(/(user|duty)\.js/g)).toEqual(['user.js']);
  expect(project.read('src/levy/index.ts').match(/(user|duty)\.js/g)).toEqual(['duty.js']);
  expect(linesOf((await runCli(project, 'check', '--json', '--contract', 'tax')).stdout)).toEqual([
    { contract: 'tax', ok: true, diagnostics: [] },
  ]);
});

it('still reports a name that no contract has, and goes on after one that cannot run', async () => {
  const contracts = { gone: { wsdl: 'gone.wsdl' }, ...CONTRACTS };
  const project = projectWith({ 'src/typo.ts': classFor('Usr') }, { classes: 'src', contracts });
  const { status, stdout } = await runCli(project, 'check', '--json');
  expect(status).toBe(2);
  expect(linesOf(stdout)).toMatchObject([
    { contract: 'gone', diagnostics: [{ code: 'cannot-run' }] },
    { contract: 'crm', diagnostics: [{ code: 'unknown-element', file: 'src/typo.ts' }] },
    { contract: 'tax', diagnostics: [{ code: 'unknown-element', file: 'src/typo.ts' }] },
  ]);
});

it('takes each document through the contract that reads it, and describes all', async () => {
  const document = (name: string) => ({ [`${name}.xml`]: `<${name} xmlns="urn:t"><id>${name}</id></${name}>` });
  const project = projectWith({ ...document('Duty'), ...document('User') });
  const trip = await runCli(project, 'roundtrip', '--json', 'Duty.xml', 'User.xml');
  expect(trip).toMatchObject({ status: 0, stdout: expect.stringMatching(/"Duty".*"User"/s) });
  expect((await runCli(project, 'describe')).stdout).toMatch(/request: User.*request: Duty/s);
});

it('mocks each contract on a port of its own', async () => {
  const child = spawn(process.execPath, [BINARY, 'mock', '--json'], { cwd: projectWith().dir });
  onTestFinished(() => void child.kill());
  const roots: Record<string, string | undefined> = {};
  for await (const line of createInterface({ input: child.stdout })) {
    const { contract, url } = JSON.parse(line);
    roots[contract] = /User|Duty/.exec(await (await fetch(`${url}?wsdl`)).text())?.[0];
    if (contract === 'tax') break;
  }
  expect(roots).toEqual({ crm: 'User', tax: 'Duty' });
});

it('chooses a contract by its WSDL, and keeps one that is not listed apart', async () => {
  const { dir: cwd } = projectWith();
  expect(await loadSettings({ cwd, wsdl: './tax.wsdl' })).toMatchObject({ contract: 'tax', classes: ['src'] });
  expect(await loadContracts({ cwd, wsdl: 'v2/Tax.svc?wsdl' })).toMatchObject([{ out: 'src/generated/tax-2' }]);
});

it.each<[args: string[], message: string, config?: object]>([
  [['check', '--contract', 'crn'], 'did you mean crm?'],
  [['check', '--against', 'tax.wsdl'], 'choose crm or tax with --contract'],
  [['generate', '--out', 'gen'], 'would both be generated into gen'],
  [['check', '--contract', 'crm'], 'list it under "contracts"', { wsdl: 'crm.wsdl' }],
  [['check'], '"wsdl" cannot be used together with "contracts"', { wsdl: 'crm.wsdl', contracts: CONTRACTS }],
  [['check'], '"../a" is not a valid contract name', { contracts: { '../a': {} } }],
  [['check'], 'the contract "a" has no key "wdsl"', { contracts: { a: { wdsl: 'a' } } }],
  [['check'], '"contracts" must be an object', { contracts: {} }],
])('refuses %j: %s', async (args, message, config) => {
  const outcome = await runCli(projectWith({}, config), ...args);
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
