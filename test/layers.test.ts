import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { globSync } from 'tinyglobby';
import { ts } from 'ts-morph';
import { expect, it } from 'vitest';
import { REPOSITORY } from './support/project.js';

/** What each folder of src/ may import besides itself: other folders, packages, and `node:` for Node's built-ins. */
const ALLOWED: Record<string, string[]> = {
  plan: [],
  xml: ['saxes', '#native'],
  codec: ['plan/', 'xml/', 'xspattern', '#native'],
  decorators: ['codec/', 'plan/', 'xml/', 'reflect-metadata'],
  'index.ts': ['decorators/', 'codec/', 'plan/', 'xml/'],
  soap: ['codec/', 'plan/', 'xml/', '#default-transport'],
  node: [
    'plan/',
    'soap/',
    'codec/',
    'xml/',
    'node:',
    'hash-wasm',
    'proxy-from-env',
    'tough-cookie',
    'undici',
    'xml-crypto',
    '@xmldom',
    '#forge',
  ],
  contract: ['plan/', 'xml/', 'node:', 'fastest-levenshtein', 'fflate', 'tinyglobby', 'xmlbuilder2'],
  compiler: [
    ...['contract/', 'decorators/', 'codec/', 'plan/', 'xml/', 'node:'],
    // Commands such as roundtrip and mock run the generated module.
    ...['index.ts/', 'soap/', 'node/'],
    ...['diff', 'jsonc-parser', 'string-width', 'tinyglobby', '#analyser', 'xmlbuilder2'],
  ],
  cli: ['compiler/', 'node:', 'commander'],
};

const SOURCE = join(REPOSITORY, 'src');
const folderOf = (path: string) => path.replace(/\/.*/, '').replace(/\.js$/, '.ts');

function targetOf(file: string, specifier: string): string {
  if (specifier.startsWith('.')) return `${folderOf(posix.join(posix.dirname(file), specifier))}/`;
  return specifier.startsWith('node:') ? 'node:' : specifier.replace(/\/.*/, '');
}

it('has imports that point one way', () => {
  const imports = globSync('**/*.ts', { cwd: SOURCE }).flatMap((file) =>
    ts
      .preProcessFile(readFileSync(join(SOURCE, file), 'utf8'))
      .importedFiles.map(({ fileName }) => ({ file, from: folderOf(file), to: targetOf(file, fileName) })),
  );
  expect(new Set(imports.map(({ from }) => from))).toEqual(new Set(Object.keys(ALLOWED)));
  expect(imports.filter(({ from, to }) => to !== `${from}/` && !ALLOWED[from]?.includes(to))).toEqual([]);
});

it('keeps the table of options out of the run time', () => {
  const users = globSync('**/*.ts', { cwd: SOURCE, ignore: 'compiler/**' }).flatMap(
    (file) => readFileSync(join(SOURCE, file), 'utf8').match(/^(import|export) [^;]*option-table\.js'/gm) ?? [],
  );
  expect(users.length).toBeGreaterThan(0);
  expect(users.filter((statement) => !/^\w+ type /.test(statement))).toEqual([]);
});

/** The modules that a file loads when it runs. An import of types alone is erased, and `import()` comes later. */
function valueImportsOf(file: string): string[] {
  const source = ts.createSourceFile(file, readFileSync(join(SOURCE, file), 'utf8'), ts.ScriptTarget.Latest);
  return source.statements.flatMap((statement) => {
    if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
    const isTypeOnly = ts.isImportDeclaration(statement) ? statement.importClause?.isTypeOnly : statement.isTypeOnly;
    const specifier = (statement.moduleSpecifier as ts.StringLiteral | undefined)?.text;
    if (isTypeOnly || !specifier?.startsWith('.')) return [];
    return posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts');
  });
}

/** The largest sets of files in which each one imports all the others, directly or not. */
function importCircles(files: readonly string[]): string[][] {
  const imports = new Map(files.map((file) => [file, valueImportsOf(file)]));
  const reached = new Map(files.map((file) => [file, new Set(imports.get(file))]));
  for (const found of reached.values()) {
    for (const file of found) for (const next of imports.get(file) ?? []) found.add(next);
  }
  const reaches = (from: string, to: string) => reached.get(from)?.has(to);
  return files.flatMap((file) => {
    const circle = files.filter((other) => reaches(file, other) && reaches(other, file));
    return circle[0] === file ? [circle] : [];
  });
}

/** The import circles that are true recursion, by their reasons. To break any other, move what its files share. */
const CIRCLES: Record<string, string[]> = {
  'in the model, a type has a content model, whose elements have types': [
    'codec/model/complex-type.ts',
    'codec/model/particles.ts',
  ],
  'the reader opens a frame for an element, and that frame opens its children': [
    'codec/read/complex-frame.ts',
    'codec/read/element.ts',
  ],
  'the writer descends from an element to its content, and the fast and general paths hand elements to each other': [
    'codec/write/content.ts',
    'codec/write/element.ts',
    'codec/write/fast/elements.ts',
    'codec/write/fast/nil.ts',
  ],
  'in a binding file, collections, structures and references to mappings contain each other': [
    'compiler/binding-file/collections.ts',
    'compiler/binding-file/references.ts',
    'compiler/binding-file/structures.ts',
  ],
  'the linker descends from a body to its elements, and into the body of each wrapper or path step': [
    'compiler/link/user/body.ts',
    'compiler/link/user/content.ts',
    'compiler/link/user/element-value.ts',
    'compiler/link/user/element.ts',
    'compiler/link/user/fieldless-element.ts',
    'compiler/link/user/selections.ts',
  ],
  'in a schema, a complex type has particles, whose elements may have complex types': [
    'contract/xsd/complex-types.ts',
    'contract/xsd/elements.ts',
    'contract/xsd/particles.ts',
  ],
};

it('has no import circles but those of true recursion', () => {
  const circles = importCircles(globSync('**/*.ts', { cwd: SOURCE }).sort());
  expect(circles.sort()).toEqual(Object.values(CIRCLES).sort());
});
