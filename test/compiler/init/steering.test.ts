import { describe, expect, it } from 'vitest';
import { run } from '../../../src/cli/program.js';
import type { Diagnostic } from '../../../src/compiler/index.js';
import { runCli } from '../../support/cli.js';
import { TestProject } from '../../support/project.js';
import { projectWith, serviceOf, typeOf } from './support.js';

const OPTIONAL = 'minOccurs="0"';
const WSDL = serviceOf(
  typeOf(
    'Lead',
    `Name:string:${OPTIONAL}`,
    ...['Email', 'HomePhone', 'WorkPhone', 'Source'].map((name) => `${name}:string:${OPTIONAL}`),
    `Job:Job:${OPTIONAL}`,
    `Tag:Tag:${OPTIONAL} maxOccurs="9"`,
  ) +
    typeOf('Job', 'Role', 'Grade:int') +
    typeOf('Tag', 'Kind', 'Text'),
  'Lead',
);
const SOURCE = "export class Lead { name = ''; emailAddress = ''; phone?: string; title?: string; team?: string }";
const ARGS = ['init', '--wsdl', 'a.wsdl', '--classes', 'src'];

const projectOf = (source = SOURCE): TestProject => new TestProject({ 'a.wsdl': WSDL, 'src/a.ts': source });
const initJson = async (project: TestProject, ...flags: string[]) =>
  JSON.parse((await runCli(project, ...ARGS, '--json', ...flags)).stdout);

it('states assumptions, prunes, generates, and lists the near misses', async () => {
  const project = projectOf();
  const { status, stderr } = await runCli(project, ...ARGS, '--write');
  expect([status, project.has('src/generated/index.ts')]).toEqual([0, true]);
  expect(project.read('src/a.ts')).toContain("@XmlElement('Name', { required: true }) name = ''");
  expect(JSON.parse(project.read('xmlbind.config.json'))).toEqual({ wsdl: 'a.wsdl', classes: 'src', prune: true });
  expect(stderr).toContain('--match Lead.emailAddress=Email\n  --match Lead.phone=HomePhone (or WorkPhone)\n');
  expect((await runCli(project, 'check')).status).toBe(0);
});

it('does not prune a module that exists', async () => {
  const project = projectOf();
  await runCli(project, 'generate', '--wsdl', 'a.wsdl');
  expect((await initJson(project)).diff).not.toContain('prune');
});

it('accepts only the near misses that have one choice', async () => {
  const { classes, nearMisses } = await initJson(projectOf(), '--near-misses', 'accept');
  expect(classes[0].fields).toEqual({ name: 'Name', emailAddress: 'Email' });
  expect(nearMisses).toEqual([{ subject: 'Lead.phone', choices: ['HomePhone', 'WorkPhone'] }]);
});

it('offers a class its nearest type, and leaves that choice to the user', async () => {
  const project = projectOf("export class Buyer { name = ''; email = ''; a = 1; b = 2; c = 3 }");
  expect(await initJson(project, '--near-misses', 'accept')).toMatchObject({
    ok: false,
    nearMisses: [{ subject: 'Buyer', choices: ['Lead'] }],
  });
});

it('asks on a terminal, again after an answer that is none of the choices', async () => {
  const [questions, answers] = [[] as string[], ['n', '7', '2']];
  const project = projectOf();
  const silent = { color: false, write: () => {} };
  const ask = async (question: string) => answers[questions.push(question) - 1] ?? '';
  expect(await run([...ARGS, '--write'], { cwd: project.dir, stdout: silent, stderr: silent, ask })).toBe(0);
  expect(questions).toEqual([
    'Is Lead.emailAddress Email? [y/N] ',
    ...Array(2).fill(expect.stringContaining('2  WorkPhone')),
  ]);
  expect(project.read('src/a.ts')).toContain("name = ''; emailAddress = ''; @XmlElement('WorkPhone') phone");
});

it.each([[[]], [['--binding', 'binding.xml']]])('follows the flags, with %j', async (form) => {
  const project = projectOf(SOURCE.replace('Lead', 'Prospect'));
  const match = ['Prospect=ask', 'Prospect.title=Job/Role', "Prospect.team=Tag[Kind='a/b=c']/Text"];
  const flags = [
    '--match',
    ...match,
    '--ignore',
    'Prospect.name',
    '--fixed',
    'Prospect.Source=web',
    'Prospect.Job/Grade=1',
    '--write',
  ];
  expect(await initJson(project, ...flags, ...form)).toMatchObject({
    ok: true,
    classes: [{ element: 'Lead', unbound: ['name', 'emailAddress', 'phone'] }],
  });
  const content =
    '<Source>web</Source><Job><Role>Cook</Role><Grade>1</Grade></Job><Tag><Kind>a/b=c</Kind><Text>Red</Text></Tag>';
  project.write({ 'a.xml': `<Lead xmlns="urn:t">${content}</Lead>` });
  const trip = await runCli(project, 'roundtrip', '--json', 'a.xml');
  expect([trip.status, JSON.parse(trip.stdout)]).toMatchObject([0, { title: 'Cook', team: 'Red' }]);
  expect(JSON.parse((await runCli(project, 'init', '--json')).stdout).diff).toBe('');
});

it('adds to the decorator of a class that is bound already', async () => {
  const project = projectOf();
  await initJson(project, '--write', '--fixed', 'Lead.Source=web');
  const { ok } = await initJson(
    project,
    '--write',
    '--fixed',
    'Lead.Job/Role=none',
    'Lead.Job/Grade=1',
    '--ignore',
    'Lead.title',
  );
  expect(ok).toBe(true);
  expect(project.read('src/a.ts')).toContain(
    "{ fixed: { Source: 'web', 'Job/Role': 'none', 'Job/Grade': '1' }, transient: ['title'] }",
  );
});

it.each([
  ['--match Led=Lead', 'did you mean Lead?'],
  ['--match Lead=Jobs', 'did you mean Job?'],
  ['--match Lead.titel=Source', 'did you mean title?'],
  ['--match Lead.title=Job/Rol', 'did you mean Job/Role?'],
  ['--match Lead', 'Write it as NAME=VALUE'],
  ['--fixed Lead=1', 'names no path'],
  ['--ignore Lead --fixed Lead.Source=web', 'Lead is matched to nothing'],
])('refuses %s', async (flags, message) => {
  const project = projectOf();
  const outcome = await runCli(project, ...ARGS, '--write', ...flags.split(' '));
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(project.read('src/a.ts')).toBe(SOURCE);
});

describe.each([[[]], [['--binding', 'binding.xml']]])('what no assumption mends, with %j', (form) => {
  const source = `export class Lead { name = ''; email = false; job?: Job }
    export class Job { role = ''; since = 0 }`;

  it('is left out with a warning at its line, and the stub is generated', async () => {
    const project = projectOf(source);
    const { ok, diagnostics, stubs } = await initJson(project, '--write', ...form);
    expect([ok, stubs]).toEqual([true, [{ name: 'DeskStub', methods: ['ask'] }]]);
    const lineOf = (text: string) =>
      project
        .read('src/a.ts')
        .split('\n')
        .findIndex((line) => line.includes(text)) + 1;
    expect(
      diagnostics.filter(({ severity, code }: Diagnostic) => severity === 'warning' && code !== 'unbound-field'),
    ).toMatchObject([
      { code: 'unmatched-field', line: lineOf('email'), message: expect.stringContaining('Lead.email') },
      { code: 'unmatched-class', line: lineOf('class Job'), message: expect.stringContaining('<Grade>') },
    ]);
  });

  it('is an error where a flag has asked for it', async () => {
    const { ok, diagnostics } = await initJson(projectOf(source), '--match', 'Lead.email=Email', ...form);
    expect([ok, diagnostics.some(({ code }: Diagnostic) => /type-mismatch$/.test(code))]).toEqual([false, true]);
  });
});

it('keeps the report of many classes to a screen', async () => {
  const names = Array.from({ length: 40 }, (_, index) => `Thing${index}`);
  const project = projectWith(
    names
      .map((name) => typeOf(name, `Name:string:${OPTIONAL} nillable="true"`, 'Day:date', `Email:string:${OPTIONAL}`))
      .join(''),
    {
      'src/a.ts': names
        .map((name) => `export class ${name} { name = ''; day = new Date(); emailAddress = '' }`)
        .join('\n'),
    },
  );
  const linesOf = async (...flags: string[]) =>
    (await runCli(project, 'init', '--schema', 'a.xsd', '--classes', 'src', ...flags)).stderr.split('\n').length;
  expect(await linesOf()).toBeLessThan(30);
  expect(await linesOf('--verbose')).toBeGreaterThan(200);
});
