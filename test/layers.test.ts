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
