import { readdirSync, readFileSync } from 'node:fs';
import { applyPatch, parsePatch } from 'diff';
import { beforeAll, describe, expect, it } from 'vitest';
import { applyChanges, newFile } from '../../../src/compiler/edit/changes.js';
import { runCli } from '../../support/cli.js';
import type { Outcome } from '../../support/process.js';
import { TestProject } from '../../support/project.js';
import { initIn, projectWith, typeOf } from './support.js';

const TYPES = ['Alpha', 'Beta', 'Gamma', 'Delta'].map((name) => typeOf(name, `${name}Key`)).join('');
const ALPHA = "export class Alpha { key = '' }\n";

describe('decorators', () => {
  /** What init inserts stands «between these marks». */
  const marked = {
    'src/windows.ts':
      '\ufeff// Licence\r\n\r\n«import { XmlElement, XmlType } from "xmlbind"\r\n\r\n»/** Größe */\r\n«@XmlType("Alpha")\r\n»export class Alpha {\r\n\t// why\r\n\t«@XmlElement("AlphaKey") »key   =  "" // aligned\r\n}',
    'src/partly.ts':
      "import { XmlElement as El«, XmlType» } from 'xmlbind';\n«@XmlType('Beta')\n»export class Beta {\n  «@El('BetaKey') »key = '';\n}\n",
    'src/taken.ts':
      "«import { XmlElement as BindXmlElement, XmlType } from 'xmlbind';\n\n»export const XmlElement = 1;\n«@XmlType('Gamma')\n»export class Gamma { «@BindXmlElement('GammaKey') »key = ''; }\n",
    'src/latin1.ts':
      "«import { XmlElement, XmlType } from 'xmlbind';\n\n»// é\n«@XmlType('Delta')\n»export class Delta { /* ü */ «@XmlElement('DeltaKey') »key = ''; }\n",
  };
  const files = (drop: RegExp): Record<string, Buffer> =>
    Object.fromEntries(
      Object.entries(marked).map(([path, text]) => [
        path,
        Buffer.from(text.replace(drop, ''), path.includes('latin1') ? 'latin1' : 'utf8'),
      ]),
    );
  const [before, after] = [files(/«.*?»/gs), files(/[«»]/g)];
  const project = projectWith(TYPES, { ...before, 'xmlbind.config.json': '{\n\t"out": "gen"\n}\n' });
  const onDisk = () => Object.fromEntries(Object.keys(marked).map((path) => [path, readFileSync(project.path(path))]));
  const run = (...args: string[]) => runCli(project, 'init', '--schema', 'a.xsd', '--classes', 'src', ...args);
  let shown: Outcome;
  let untouched: object;
  let written: Outcome;

  beforeAll(async () => {
    shown = await run();
    untouched = onDisk();
    written = await run('--write');
  });

  it('are only shown without --write, as a patch that applies', () => {
    expect(untouched).toEqual(before);
    const patch = parsePatch(shown.stdout).find(({ newFileName }) => newFileName === 'b/src/windows.ts');
    expect(patch && applyPatch(String(before['src/windows.ts']), patch)).toBe(String(after['src/windows.ts']));
    expect(shown.stderr).toContain('nothing was written');
  });

  it('follow each file’s style, and leave every other byte as it was', () => {
    expect(written.status, written.stderr).toBe(0);
    const spelled = (all: Record<string, Buffer>) => Object.values(all).map((bytes) => bytes.toString('latin1'));
    expect(spelled(onDisk())).toEqual(spelled(after));
  });

  it('come with the settings and the module', () => {
    expect(project.read('xmlbind.config.json')).toBe(
      '{\n\t"out": "gen",\n\t"schema": "a.xsd",\n\t"classes": "src",\n\t"prune": true\n}\n',
    );
    expect(project.read('gen/index.ts')).toContain("from '../src/windows.js'");
  });

  it('change nothing on a second run', async () => {
    const { stdout } = await runCli(project, 'init', '--write', '--json');
    expect(JSON.parse(stdout)).toMatchObject({ ok: true, diagnostics: [], classes: [], diff: '', written: [] });
  });
});

it('writes a binding file once, also for an interface, and leaves the source alone', async () => {
  const source = `${ALPHA}export interface Beta { key: string }\n`;
  const project = projectWith(TYPES, { 'src/a.ts': source });
  const settings = { binding: ['xml/binding.xml'], prune: true };
  expect(await initIn(project, settings, true)).toMatchObject({ ok: true, diagnostics: [] });
  expect(project.read('src/a.ts')).toBe(source);
  expect(project.read('xml/binding.xml')).toMatch(/class="..\/src\/a.ts#Beta".*\s*<value name="BetaKey" field="key"/);
  expect(await initIn(project, settings, true)).toMatchObject({
    written: [],
    diagnostics: [{ code: 'binding-exists' }],
  });
});

describe('nothing is left half-written', () => {
  it('when the module cannot be generated', async () => {
    const project = projectWith(TYPES, { 'src/a.ts': ALPHA, 'src/generated/index.ts': 'export {};' });
    await expect(initIn(project, {}, true)).rejects.toThrow('nothing was written');
    expect([project.read('src/a.ts'), project.has('xmlbind.config.json')]).toEqual([ALPHA, false]);
  });

  it.each([
    ['syntax-error', `${ALPHA}class B { x = ; }`],
    ['no-match', 'export class Logger { level = 0 }'],
  ])('on a %s', async (code, source) => {
    const project = projectWith(TYPES, { 'src/a.ts': source });
    const { diagnostics, written } = await initIn(project, {}, true);
    expect([diagnostics.at(-1)?.code, written, project.read('src/a.ts')]).toEqual([code, [], source]);
  });

  it('when one of the files cannot be written, or has changed meanwhile', async () => {
    const project = new TestProject({ 'src/a.ts': 'old', file: '' });
    const edit = { path: project.path('src/a.ts'), before: Buffer.from('old'), after: Buffer.from('new') };
    const apply = (path: string) => applyChanges([edit, newFile(project.path(path), 'x')], project.dir);
    await expect(apply('file/b.xml')).rejects.toThrow('cannot be written');
    await expect(apply('file')).rejects.toThrow('changed meanwhile');
    expect([project.read('src/a.ts'), readdirSync(project.path('src'))]).toEqual(['old', ['a.ts']]);
  });
});
