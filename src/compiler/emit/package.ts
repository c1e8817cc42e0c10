import { readFileSync } from 'node:fs';
import { applyEdits, modify, parse } from 'jsonc-parser';
import { CODE_ROOT } from '../installation.js';
import { GENERATED_KEY } from './header.js';

/** The files that let the output build and pack by itself. */
export function packageFiles(name: string, decorated: boolean): [string, string][] {
  const own = JSON.parse(readFileSync(new URL('../package.json', CODE_ROOT), 'utf8')) as {
    version: string;
    devDependencies: { typescript: string };
  };
  const manifest = {
    name,
    version: '1.0.0',
    type: 'module',
    types: './dist/index.d.ts',
    exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' } },
    files: ['dist'],
    scripts: { build: 'tsc', prepack: 'tsc' },
    dependencies: { xmlbind: `^${own.version}` },
    devDependencies: { typescript: own.devDependencies.typescript },
  };
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    strict: true,
    declaration: true,
    experimentalDecorators: decorated || undefined,
    rootDir: '.',
    outDir: 'dist',
  };
  const json = (value: object): string => `${JSON.stringify({ [GENERATED_KEY]: 'xmlbind', ...value }, undefined, 2)}\n`;
  return [
    ['package.json', json(manifest)],
    ['tsconfig.json', json({ compilerOptions, include: ['*.ts'] })],
  ];
}

/** The keys that follow from the settings. Of the others, the user's value counts. */
const OWN_KEYS = ['name', 'dependencies.xmlbind', 'compilerOptions.experimentalDecorators'];

/** One of those files as the user has edited it, with our own keys brought up to date and the missing ones added. */
export function withUserKeys(wanted: string, found: string): string {
  const indent = /^[ \t]+(?=")/m.exec(found)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length };
  let text = found.replace(/^\ufeff/, '');
  const merge = (ours: object, theirs: Record<string, unknown>, outer: readonly string[]): void => {
    for (const [key, value] of Object.entries(ours)) {
      const [path, old] = [[...outer, key], theirs[key]];
      if (old === undefined || (OWN_KEYS.includes(path.join('.')) && old !== value))
        text = applyEdits(text, modify(text, path, value, { formattingOptions }));
      else if (isObject(value) && isObject(old) && key !== 'exports') merge(value, old, path);
    }
  };
  merge(JSON.parse(wanted), parse(text), []);
  return text;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
