import { describe, expect, it } from 'vitest';
import { execute } from '../support/process.js';
import { serveShop, shopTrial } from './shop.js';
import { CURRENT_NODE, fixture, NODE_21, OLDEST_NODE, Trial, tool } from './trial.js';

const origin = await serveShop((_, response) => void response.writeHead(404).end());

describe('classes that are required, and a stub that is imported,', async () => {
  const trial = await shopTrial('standard', origin);
  const esbuild = (...flags: string[]) => trial.run(tool('.bin/esbuild'), '--target=es2022', ...flags);
  trial.write({
    'catalog.cjs': await esbuild('src/catalog.ts', '--format=cjs'),
    'notes.cjs': await esbuild('src/notes.ts', '--format=cjs'),
    'stub.mjs': (await esbuild('src/generated/index.ts')).replace(/"\.\.\/(\w+)\.js"/g, '"./$1.cjs"'),
    'mixed.mjs': fixture('mixed.mjs'),
  });
  // Node finds the names of a CommonJS module only in some forms.
  for (const name of ['catalog.cjs', 'notes.cjs'])
    trial.write({ [name]: `${trial.read(name)}0 && (module.exports = { Product, Receipt, Stock, Note });` });

  it.each([
    ['the oldest Node', OLDEST_NODE, []],
    ['the same with no require of ES modules', OLDEST_NODE, ['--no-experimental-require-module']],
    ['Node 21', NODE_21, []],
    ['the current Node', CURRENT_NODE, []],
    ['Bun', tool('.bin/bun'), ['--no-install']],
  ])('share decorators and errors on %s', async (_, program, flags) => {
    expect(await trial.run(program, ...flags, 'mixed.mjs', `${origin}/shop`)).toBe('true,true,true,true,true\n');
  });
});

describe('a library that requires xmlbind has the copy that the application imports', () => {
  const files = {
    'node_modules/library/package.json': {},
    'node_modules/library/index.js': "exports.BindingError = require('xmlbind').BindingError;",
    'main.mjs': `import { BindingError } from 'xmlbind';
      import library from 'library';
      console.log('the same:', library.BindingError === BindingError);`,
    'main.test.mjs': "it('runs', () => import('./main.mjs'));",
  };

  it('under Vitest', async () => {
    const flags = ['run', '--globals', '--disable-console-intercept'];
    expect(await new Trial(files).node(tool('vitest/vitest.mjs'), ...flags)).toMatch(/the same: \S*true/);
  });

  it.each([['--platform=browser'], ['--platform=node', '--conditions=own']])(
    'in a bundle with %s',
    async (...flags) => {
      const trial = new Trial(files);
      await trial.run(tool('.bin/esbuild'), 'main.mjs', '--bundle', '--outfile=out.cjs', ...flags);
      expect(await trial.node('out.cjs')).toBe('the same: true\n');
    },
  );
});

it('runs the commands on Node 21, with a line of source that has wide characters', async () => {
  const trial = await shopTrial('standard', origin);
  const xmlbind = async (...args: string[]): Promise<string> => {
    const { stdout, stderr } = await execute(NODE_21, ['../node_modules/.bin/xmlbind', ...args], { cwd: trial.dir });
    return stdout + stderr;
  };
  trial.write({
    'wide.ts': "import { XmlElement } from 'xmlbind';\n/* 注文 */ @XmlElement('Gone') export class Order {}",
    'plain.ts': "export class EchoRequest { text = ''; }",
  });
  const contract = ['--wsdl', 'shop.wsdl'];
  expect(await xmlbind('check', ...contract, '--classes', 'wide.ts')).toContain(`| ${' '.repeat(23)}^`);
  expect(await xmlbind('describe', ...contract)).toContain('addItem(');
  expect(await xmlbind('init', ...contract, '--classes', 'plain.ts')).toContain('+@XmlElement(');
  expect(await xmlbind('schema', '--classes', 'src/catalog.ts')).toContain('wrote ');
});
