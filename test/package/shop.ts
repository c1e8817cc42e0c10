import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { toNodeListener } from '../../src/node/index.js';
import { build } from '../support/compile.js';
import { SHOP } from '../support/contracts.js';
import { REPOSITORY, TestProject } from '../support/project.js';
import { fixture, Trial } from './trial.js';

const read = (path: string): string => readFileSync(join(REPOSITORY, path), 'utf8');

/** How the shop's classes are bound. */
export const FORMS = ['standard', 'legacy', 'binding file'] as const;
export type Form = (typeof FORMS)[number];

/** What fixtures/shopping.ts gives if every call went well. */
export const SHOPPED = 'product 7 was accepted; stock 2;  milk & <sugar> ☕ ; BindingError at price';

export async function shopListener(): Promise<RequestListener> {
  const { exports } = await build(new TestProject({ 'shop.wsdl': SHOP['shop.wsdl'] }), { wsdl: 'shop.wsdl' });
  return toNodeListener(
    exports.createShopServiceHandler({
      addItem: ({ itemId, itemName, price, tag }: Record<string, unknown>) => ({
        itemId,
        added: `${itemName} ${price} ${tag}` === 'Teapot 19.90 kitchen,tea',
      }),
      getStock: () => ({ itemCount: 2 }),
      echo: ({ text }: { text: string }) => ({ text }),
      leaveNote: () => {},
    }),
  );
}

/** Serves the shop at /shop on loopback until the test file ends, and gives the origin. */
export async function serveShop(otherwise?: RequestListener): Promise<string> {
  const shop = await shopListener();
  const server = createServer((request, response) =>
    (request.url === '/shop' || !otherwise ? shop : otherwise)(request, response),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterAll(() => void server.close());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

interface ShopOptions {
  readonly type?: 'module' | 'commonjs';
  readonly compilerOptions?: object;
  /** What the project's relative imports end in. */
  readonly extension?: '.js' | '.ts';
  readonly installed?: string;
}

/** A client of the shop with its stub generated. src/main.ts prints `SHOPPED`. */
export async function shopTrial(form: Form, origin: string, options: ShopOptions = {}): Promise<Trial> {
  const { type = 'module', extension = '.js' } = options;
  const source = (name: string): string => fixture(name).replace(/(?<=from '\..*)\.js'/g, `${extension}'`);
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    types: ['node'],
    strict: true,
    // This skips only TypeScript's own typings, which take most of its time.
    skipDefaultLibCheck: true,
    rootDir: 'src',
    outDir: 'dist',
    ...(form === 'legacy' && { experimentalDecorators: true }),
    ...options.compilerOptions,
  };
  const classes =
    form === 'binding file'
      ? {
          'src/catalog.ts': source('catalog.ts'),
          'src/notes.ts': source('notes.ts'),
          'shop.xml': read('bindings/shop.xml'),
        }
      : { 'src/catalog.ts': SHOP['src/catalog.ts'], 'src/notes.ts': read('examples/shop/src/notes.ts') };
  const trial = new Trial(
    {
      ...classes,
      'package.json': { type },
      'tsconfig.json': { compilerOptions, include: ['src'] },
      'shop.wsdl': SHOP['shop.wsdl'],
      'src/shopping.ts': source('shopping.ts'),
      'src/main.ts': source('main.ts').replace('ORIGIN', origin),
    },
    options.installed,
  );
  const binding = form === 'binding file' ? ['--binding', 'shop.xml'] : [];
  await trial.xmlbind(
    'generate',
    '--wsdl',
    'shop.wsdl',
    '--classes',
    'src/**/*.ts',
    ...binding,
    '--out',
    'src/generated',
  );
  return trial;
}
