import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { npmInstall, STALE_FILE } from './install.js';
import { SHOPPED, serveShop, shopTrial } from './shop.js';
import { CURRENT_NODE, fixture, installation, NODE_21, OLDEST_NODE, Trial, tool, tsc } from './trial.js';

const { clone, tarball, installed } = installation;
const ENTRIES = ['xmlbind', 'xmlbind/soap', 'xmlbind/node', 'xmlbind/compiler'];
const origin = await serveShop();

describe('the tarball', () => {
  it('passes publint', async () => {
    expect(await new Trial({}).run(tool('.bin/publint'), 'run', '--strict', tarball)).toContain('All good');
  });

  it('passes Are The Types Wrong in every mode', async () => {
    expect(await new Trial({}).run(tool('.bin/attw'), tarball)).toContain('No problems found');
  });

  it('has nothing from an earlier build, and nothing that users have no use for', async () => {
    const paths = (await new Trial({}).run('tar', '-tzf', tarball)).trim().replaceAll('package/', '').split('\n');
    expect(paths).toContain('dist/index.js');
    expect(paths).not.toContain(STALE_FILE);
    const wanted = /^(dist\/|docs\/|src\/commonjs\/|bindings\/\w+\.xsd$|(package\.json|README\.md|LICENSE)$)/;
    expect(paths.filter((path) => !wanted.test(path))).toEqual([]);
  });

  it('pins saxes, whose parser it extends', () => {
    const { dependencies } = JSON.parse(readFileSync(join(installed, 'node_modules/xmlbind/package.json'), 'utf8'));
    expect(dependencies.saxes).toBe('6.0.0');
  });
});

it.each([
  ['the tarball', tarball],
  ['a git URL', `git+${pathToFileURL(clone)}`],
])("calls a service when installed from %s, and leaves the user's tsc alone", async (name, source) => {
  const folder = join(installed, '..', name);
  await npmInstall(folder, 'typescript@5.9.3', '@types/node@20', source);
  const trial = await shopTrial('standard', origin, { installed: folder });
  const own = join(folder, 'node_modules/.bin/tsc');
  expect(await trial.run(own, '--version')).toBe('Version 5.9.3\n');
  await trial.run(own);
  expect(await trial.node('dist/main.js')).toBe(`${SHOPPED}\n`);
});

it('brings no TypeScript of its own where the user would find it', () => {
  expect(readdirSync(join(installed, 'node_modules'))).not.toContain('typescript');
  expect(readdirSync(join(installed, 'node_modules/.bin'))).not.toContain('tsc');
});

it.each([
  ['oldest', OLDEST_NODE],
  ['21st', NODE_21],
  ['current', CURRENT_NODE],
])('gives `require` and `import` the same exports on the %s Node', async (_, node) => {
  const trial = new Trial({ 'same.cjs': fixture('same-exports.cjs') });
  expect(await trial.run(node, 'same.cjs', ...ENTRIES)).toBe(`${ENTRIES.join('\n')}\n`);
});

describe('importing', () => {
  const loadedBy = async (entry: string): Promise<string[]> =>
    JSON.parse(await new Trial({ 'loaded.mjs': fixture('loaded-by.mjs') }).run(CURRENT_NODE, 'loaded.mjs', entry));
  const isCompiler = (url: string): boolean => /ts-morph|xmlbind\/dist\/(compiler|contract|cli)\//.test(url);

  it.each(['xmlbind', 'xmlbind/soap'])('%s loads neither the compiler nor any of Node', async (entry) => {
    const urls = await loadedBy(entry);
    expect(urls).toContainEqual(expect.stringContaining('/xmlchars/'));
    expect(urls.filter((url) => isCompiler(url) || url.startsWith('node:'))).toEqual([]);
  });

  it('xmlbind/node does not load the compiler', async () => {
    const urls = await loadedBy('xmlbind/node');
    expect(urls).toContain('node:crypto');
    expect(urls.filter(isCompiler)).toEqual([]);
  });
});

describe.each(['5.0', '5.9', '6', '7'])('the typings, under TypeScript %s with no skipLibCheck', (version) => {
  const check = (entries: string[], extensions: string[], options: object): Promise<string> => {
    const text = entries.map((entry, index) => `export * as entry${index} from '${entry}';`).join('\n');
    const compilerOptions = {
      target: 'ES2022',
      strict: true,
      skipDefaultLibCheck: true,
      noEmit: true,
      types: [],
      ...options,
    };
    const sources = Object.fromEntries(extensions.map((extension) => [`all.${extension}`, text]));
    return new Trial({ ...sources, 'tsconfig.json': { compilerOptions } }).node(tsc(version));
  };

  it('compile for Node, without the DOM', async () => {
    expect(await check(ENTRIES, ['mts', 'cts'], { module: 'Node16', lib: ['ES2022'] })).toBe('');
  });

  it('compile for browsers, without the typings of Node', async () => {
    const options = { module: 'ESNext', moduleResolution: 'Bundler', lib: ['ES2022', 'DOM'] };
    expect(await check(ENTRIES.slice(0, 2), ['ts'], options)).toBe('');
  });
});
