import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCli } from '../../support/cli.js';
import { schemaOf, wsdlOf } from '../../support/contracts.js';
import { succeed } from '../../support/process.js';
import { type Files, REPOSITORY, TestProject } from '../../support/project.js';

const PART = '<part name="p" element="t:Note"/>';
const WSDL = wsdlOf(
  schemaOf(`<xs:element name="Note"><xs:complexType><xs:sequence>
    <xs:element name="NoteID" type="xs:int"/><xs:element name="Text" type="xs:string"/>
  </xs:sequence></xs:complexType></xs:element>`),
  { input: PART, output: PART },
);
const NOTE = "export class Note { id = 0; text = '' }";
const HEIR = "export class Note extends Entity { text = '' }";
const ENTITY = 'export class Entity { id = 0 }';

const TSC = [join(REPOSITORY, 'node_modules/typescript/bin/tsc'), '--build'];
const BUNDLE = [join(REPOSITORY, 'node_modules/.bin/vite'), 'build', '--ssr', 'src/main.ts', '--logLevel', 'error'];

function tsconfig(compilerOptions: object, rest: object = {}): string {
  const usual = { target: 'ES2022', strict: true, types: ['node'], rootDir: 'src', outDir: 'dist' };
  return JSON.stringify({ compilerOptions: { ...usual, ...compilerOptions }, include: ['src'], ...rest });
}

const main = (note: string, generated = './generated/index.js'): Files => ({
  'src/main.ts': `import { Note } from '${note}';
    import * as generated from '${generated}';
    const { binding } = generated;
    const copy = binding.unmarshal(binding.marshal(Object.assign(new Note(), { id: 7, text: 'hi' })), Note);
    console.log(copy instanceof Note, copy.id, copy.text, Object.keys(generated).some((name) => name.endsWith('Stub')));`,
});

const workspace = (source: string): Files => ({
  'package.json': '{ "name": "app", "type": "module" }',
  'tsconfig.json': tsconfig({ module: 'nodenext' }, { references: [{ path: 'core' }] }),
  'core/package.json': '{ "name": "core", "type": "module", "exports": "./dist/index.js" }',
  'core/tsconfig.json': tsconfig({ module: 'nodenext', composite: true }),
  'core/src/index.ts': "export * from './model.js';",
  'core/src/model.ts': source,
});

interface Layout {
  readonly files: Files;
  readonly flags?: readonly string[];
  readonly bundled?: boolean;
}

const LAYOUTS: Record<string, Layout> = {
  'CommonJS with experimentalDecorators, extends and a barrel': {
    files: {
      'package.json': '{}',
      'tsconfig.json': tsconfig({}, { extends: './base.json' }),
      'base.json': '{ "compilerOptions": { "module": "commonjs", "experimentalDecorators": true } }',
      'src/model/note.ts': NOTE,
      'src/model/index.ts': "export * from './note';",
      ...main('./model', './generated'),
    },
  },
  'CommonJS under nodenext': {
    files: {
      'package.json': '{}',
      'tsconfig.json': tsconfig({ module: 'nodenext' }),
      'src/note.ts': NOTE,
      ...main('./note.js'),
    },
  },
  'CommonJS classes among ES modules': {
    files: { 'tsconfig.json': tsconfig({ module: 'nodenext' }), 'src/note.cts': NOTE, ...main('./note.cjs') },
  },
  'imports that end in .ts, and a default export': {
    files: {
      'tsconfig.json': tsconfig({ module: 'nodenext', rewriteRelativeImportExtensions: true }),
      'src/note.ts': NOTE.replace('export', 'export default'),
      'src/model.ts': "export { default as Note } from './note.ts';",
      ...main('./model.ts', './generated/index.ts'),
    },
  },
  'a bundler, with paths and a renamed import': {
    bundled: true,
    files: {
      'tsconfig.json': tsconfig({
        module: 'preserve',
        noEmit: true,
        experimentalDecorators: true,
        paths: { '@/*': ['./src/*'] },
      }),
      'vite.config.js': 'export default { resolve: { tsconfigPaths: true }, ssr: { external: true } };',
      'src/base.ts': ENTITY.replace('Entity', 'Base'),
      'src/note.ts': `import { Base as Entity } from '@/base';\n${HEIR}`,
      ...main('@/note', '@/generated'),
    },
  },
  'classes in a referenced package that is not built yet': {
    flags: ['--classes', 'core/src'],
    files: { ...workspace(NOTE), ...main('core') },
  },
  'a base class in a referenced package, with a binding file': {
    flags: ['--classes', 'src', '--binding', 'binding.xml'],
    files: { ...workspace(ENTITY), 'src/note.ts': `import { Entity } from 'core';\n${HEIR}`, ...main('./note.js') },
  },
};

it.each(Object.entries(LAYOUTS))('the module builds and runs in %s', async (_, { files, flags, bundled }) => {
  const project = new TestProject({ 'a.wsdl': WSDL, ...files });
  if (project.has('core')) symlinkSync(project.path('core'), project.path('node_modules/core'), 'junction');
  const node = (...args: string[]): Promise<string> => succeed(process.execPath, args, { cwd: project.dir });

  const outcome = await runCli(project, 'init', '--write', '--wsdl', 'a.wsdl', ...(flags ?? ['--classes', 'src']));
  expect(outcome).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^bound:\n.*\nDeskStub: ask\nyour classes are bound/s),
  });
  await node(...TSC);
  if (bundled) await node(...BUNDLE);
  expect(await node('dist/main.js')).toBe('true 7 hi true\n');
  expect(await runCli(project, 'check')).toMatchObject({ status: 0, stderr: '' });
});
