import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { globSync } from 'tinyglobby';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { toNodeListener } from '../../src/node/index.js';
import { privatePki } from '../support/certificates.js';
import { build } from '../support/compile.js';
import { execute } from '../support/process.js';
import { REPOSITORY, TestProject } from '../support/project.js';
import { CURRENT_NODE, fixture, installation, OLDEST_NODE, Trial, tool } from './trial.js';

const cwd = join(REPOSITORY, 'examples/nest');
const paths = globSync(['*', 'src/*'], { cwd });
const EXAMPLE = Object.fromEntries(paths.map((path) => [path, readFileSync(join(cwd, path), 'utf8')]));
const NEST = tool('@nestjs/cli/bin/nest.js');

const { exports } = await build(new TestProject({ 'a.wsdl': EXAMPLE['courier.wsdl'] ?? '' }), { wsdl: 'a.wsdl' });
const book = ({ weightInGrams }: { weightInGrams: number }) => ({
  trackingNumber: BigInt(weightInGrams),
  label: new Uint8Array([1, 2, 3]),
});
const server = createServer(toNodeListener(exports.createCourierHandler({ book }))).listen(0, '127.0.0.1');
await once(server, 'listening');
afterAll(() => server.close().closeAllConnections());
const COURIER_URL = `http://127.0.0.1:${(server.address() as AddressInfo).port}/courier`;

/** The example with its stub generated, and with links to the packages that it depends on. */
async function example(more: Record<string, string | object> = {}): Promise<Trial> {
  const trial = new Trial({
    ...EXAMPLE,
    'courier.wsdl': EXAMPLE['courier.wsdl']?.replace(/http:..127[^"]*/, COURIER_URL) ?? '',
    ...more,
  });
  const { dependencies, devDependencies } = JSON.parse(trial.read('package.json'));
  for (const name of Object.keys({ ...dependencies, ...devDependencies })) {
    const link = join(trial.dir, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(
      name === 'xmlbind' ? join(installation.installed, 'node_modules/xmlbind') : tool(name),
      link,
      'junction',
    );
  }
  await trial.xmlbind('generate', '--deny-warnings');
  return trial;
}

/** Starts what was built, and books a parcel. */
async function expectBooking({ dir }: Trial): Promise<void> {
  const app = spawn(process.execPath, ['dist/main.js'], { cwd: dir, env: { ...process.env, COURIER_URL, PORT: '0' } });
  onTestFinished(() => void app.kill());
  const failure = text(app.stderr);
  const started = await Promise.race([once(app.stdout, 'data'), failure]);
  const [url = ''] = /http:\/\/127\.0\.0\.1:\d+\/parcels/.exec(`${started}`) ?? expect.unreachable(`${started}`);
  const body = JSON.stringify({ recipient: 'Ann', postCode: '10115', grams: 750 });
  const response = await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  expect(await response.json()).toEqual({ trackingNumber: '750', label: 'AQID' });
}

it('passes its tests under the Jest settings that NestJS gives a new project', async () => {
  const template = readFileSync(tool('@nestjs/schematics/dist/lib/application/files/ts/package.json'), 'utf8');
  const trial = await example({
    'src/under-jest.spec.ts': fixture('under-jest.spec.ts').replace('process.env.COURIER_URL', `'${COURIER_URL}'`),
    'pki.json': await privatePki(),
  });
  expect(JSON.parse(template).jest).toMatchObject(JSON.parse(trial.read('package.json')).jest);
  for (const node of [OLDEST_NODE, CURRENT_NODE]) {
    const flags = ['--runInBand', '--colors=false', '--cacheDirectory', join(trial.dir, 'cache')];
    const { status, stderr } = await execute(node, [tool('jest/bin/jest.js'), ...flags], { cwd: trial.dir });
    expect(stderr).toMatch(/Tests: +7 passed, 7 total/);
    expect(status).toBe(0);
  }
});

it('is built by webpack, as NestJS sets that up', async () => {
  const trial = await example();
  await trial.node(NEST, 'build', '--webpack');
  expect(trial.read('dist/main.js')).toContain('require("xmlbind/soap")');
  await expectBooking(trial);
});

it('is built by webpack with xmlbind in the bundle, once', async () => {
  // The first build has checked the types.
  const config = `module.exports = (options) => ({
    ...options,
    externals: [({ request }, done) => (request.startsWith('@nestjs/') ? done(null, 'commonjs ' + request) : done())],
    plugins: [],
  });`;
  const trial = await example({ 'webpack.config.js': config });
  await trial.node(NEST, 'build', '--webpack');
  expect(trial.read('dist/main.js').match(/class BindingError extends Error/g)).toHaveLength(1);
  await expectBooking(trial);
});
