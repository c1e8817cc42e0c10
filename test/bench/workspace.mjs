import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { keptFolder } from './options.mjs';

export const BENCH = fileURLToPath(new URL('.', import.meta.url));
export const REPOSITORY = resolve(BENCH, '../..');
export const CLI = join(REPOSITORY, 'dist/cli/main.js');

const FIRST_RELEASE = 'da5e3a9';
const TSC = join(REPOSITORY, 'node_modules/typescript/bin/tsc');

const corpus = resolve(process.env.XMLBIND_CORPUS ?? join(REPOSITORY, '../shared/corpus'));
export const ORDERS_WSDL = join(corpus, '../bench/orders.wsdl');
export const vendor = (path) => join(corpus, 'vendors', path);
export const standard = (path) => join(corpus, 'standards', path);

/** A user's project, removed at the end unless it is to be kept. */
export const WORKSPACE = keptFolder ? resolve(keptFolder) : mkdtempSync(join(tmpdir(), 'xmlbind-bench-'));
if (!keptFolder) process.on('exit', () => rmSync(WORKSPACE, { recursive: true, force: true }));

function createProject(folder, library) {
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  rmSync(join(folder, 'node_modules/xmlbind'), { force: true });
  symlinkSync(library, join(folder, 'node_modules/xmlbind'), 'junction');
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  return { folder, library };
}

const current = createProject(WORKSPACE, REPOSITORY);

/** A project that uses the first release, which is built from the history. */
export function releasedProject() {
  const library = join(WORKSPACE, FIRST_RELEASE);
  if (!existsSync(join(library, 'dist'))) {
    mkdirSync(library, { recursive: true });
    const run = (program, ...args) => execFileSync(program, args, { cwd: library, stdio: 'pipe' });
    run('git', '-C', REPOSITORY, 'archive', '--output', join(library, 'source.tar'), FIRST_RELEASE);
    run('tar', '-xf', 'source.tar');
    run('npm', 'ci', '--ignore-scripts', '--omit=dev', '--prefer-offline');
    run(process.execPath, TSC, '--noCheck', '--typeRoots', join(REPOSITORY, 'node_modules/@types'));
  }
  return createProject(join(WORKSPACE, 'released'), library);
}

export function save(name, content) {
  writeFileSync(join(WORKSPACE, name), content);
  return join(WORKSPACE, name);
}

/** Generates and compiles a module for a WSDL or a schema, and gives its path. */
export function generated(contract, operation, { folder, library } = current) {
  const out = join(folder, `stub-${createHash('sha1').update(`${contract} ${operation}`).digest('hex').slice(0, 8)}`);
  if (!existsSync(join(out, 'index.js'))) {
    const run = (...args) => execFileSync(process.execPath, args, { cwd: folder, stdio: 'pipe' });
    const source = [contract.endsWith('.xsd') ? '--schema' : '--wsdl', contract];
    const chosen = operation ? ['--operation', operation] : [];
    run(join(library, 'dist/cli/main.js'), 'generate', '--offline', ...source, '--out', out, ...chosen);
    run(TSC, '--target', 'es2022', '--module', 'nodenext', '--noCheck', join(out, 'index.ts'));
  }
  return join(out, 'index.js');
}
