import { readFileSync } from 'node:fs';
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
