import { rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { generate } from '../../../src/compiler/commands/generate.js';
import { Toolchain } from '../../../src/compiler/init/toolchain.js';
import { TestProject } from '../../support/project.js';
import { initIn, projectWith, typeOf } from './support.js';

function toolchainOf(manifest: object, compilerOptions: object = {}): Toolchain {
  const project = new TestProject({
    'package.json': JSON.stringify(manifest),
    'tsconfig.json': '{ "extends": "./base.json" }',
    'base.json': JSON.stringify({ compilerOptions: { target: 'ES2022', ...compilerOptions } }),
    'a.ts': '',
  });
  return new Toolchain(project.path('a.ts'), project.dir, undefined);
}

const uses = (name: string, range = '*'): object => ({ devDependencies: { [name]: range } });

it.each<[help: string, manifest: object, options?: object]>([
  ['run with tsx', { scripts: { start: 'node --watch src/main.ts' } }],
  ['--binding', {}, { erasableSyntaxOnly: true }],
  ['"target": "ES2022"', {}, { target: 'ESNext' }],
  ['"experimentalDecorators": true', uses('vitest')],
  ['update TypeScript', uses('typescript', '~5.0.4')],
  ['decoratorVersion', uses('@swc/jest')],
  ['legacyDecorator', uses('@swc/jest'), { experimentalDecorators: true }],
  ['@babel/plugin-proposal-decorators', uses('@babel/preset-typescript')],
])('advises %s', (help, manifest, options) => {
  expect(toolchainOf(manifest, options).decoratorProblems(undefined)).toMatchObject([
    { severity: 'warning', help: expect.stringContaining(help), place: { line: 1 } },
  ]);
});

it.each<[manifest: object, options?: object]>([
  [{ scripts: { start: 'node --import tsx src/main.ts', run: 'tsc && node dist/main.js' } }],
  [uses('typescript', '^5.0.0')],
  [uses('vitest'), { experimentalDecorators: true, target: 'ESNext' }],
])('has nothing against %j', (manifest, options) => {
  expect(toolchainOf(manifest, options).decoratorProblems(undefined)).toEqual([]);
});

it('notices that the package is not installed, and fails on a decorator that cannot compile', async () => {
  const project = projectWith(typeOf('Note', 'NoteText'), {
    'src/a.ts': 'export class Note { constructor(public text: string) {} }',
  });
  rmSync(project.path('node_modules/xmlbind'));
  expect((await initIn(project)).diagnostics).toMatchObject([
    { severity: 'warning', help: 'run `npm install xmlbind`' },
    { severity: 'error', code: 'toolchain', help: expect.stringContaining('experimentalDecorators') },
  ]);
});

it.each([
  ['the root', { 'package.json': '{ "workspaces": ["*"], "devDependencies": { "vitest": "*" } }' }],
  [
    'an app',
    { 'pnpm-workspace.yaml': '', 'apps/web/package.json': '{ "dependencies": { "core": "*", "next": "*" } }' },
  ],
])('warns, in the first generate too, of a tool that %s of a workspace has', async (_, files) => {
  const project = projectWith(typeOf('Note', 'Text'), {
    'core/package.json': '{ "name": "core", "type": "module" }',
    'core/a.ts': "export class Note { text = '' }",
    ...files,
  });
  const settings = { cwd: project.dir, schema: ['a.xsd'], classes: ['core/a.ts'], out: 'core/one' };
  const warning = [{ severity: 'warning', code: 'toolchain', help: expect.stringContaining('experimentalDecorators') }];
  expect((await initIn(project, settings, true)).diagnostics).toMatchObject(warning);
  expect((await generate({ ...settings, out: 'core/two' })).diagnostics).toMatchObject(warning);
});
