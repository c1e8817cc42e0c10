import { describe, expect, it } from 'vitest';
import { attachments, security } from '../../src/soap/index.js';
import { runCli } from '../support/cli.js';
import { build } from '../support/compile.js';
import { SHOP } from '../support/contracts.js';
import { TestProject } from '../support/project.js';
import { typeErrors } from '../support/tsc.js';
import { item, OutOfStock, rejection, shopClient, shopHandler } from './shop.js';

/** Wraps every object that is reached through it, as tracers and reactive stores do. */
function deepProxy<T extends object>(target: T): T {
  return new Proxy(target, {
    get(object, key, receiver) {
      const value = Reflect.get(object, key, receiver);
      return Object(value) === value ? deepProxy(value as object) : value;
    },
  });
}

describe('a stub', async () => {
  const { exports } = await build(new TestProject(SHOP), { wsdl: 'shop.wsdl' });
  const transport = exports.createShopServiceHandler({ getStock: () => ({ itemCount: 3 }) });
  const stub = new exports.ShopServiceStub({ endpoint: 'http://ann:hunter2@127.0.0.1:1/shop', transport });

  it.each([
    ['a Proxy', new Proxy(stub, {})],
    ['a Proxy that wraps all that it holds', deepProxy(stub)],
    ['an object that inherits from it', Object.create(stub)],
  ])('works behind %s', async (_, wrapped) => {
    expect(await wrapped.getStock()).toEqual({ itemCount: 3 });
  });

  it('shows no credentials when it is logged', () => {
    expect(JSON.stringify(stub)).toBe('{"$client":{}}');
  });
});

describe('a handler as a transport', () => {
  it('runs the interceptors of both sides', async () => {
    const interceptors = [attachments(), security({ timestamp: true })];
    const client = shopClient({ interceptors, transport: shopHandler({}, { interceptors }) });
    expect(await client.call('add', [item])).toEqual({ total: 42 });
    expect(await client.call('notify', ['x'])).toBeUndefined();
  });

  it('carries faults', async () => {
    const transport = shopHandler({ add: () => Promise.reject(new OutOfStock()) });
    expect(await rejection(shopClient({ transport }).call('add', [item]))).toHaveProperty('detail', new OutOfStock());
  });
});

it('has types that take a fake, and a handler as a transport or in place of a wrapper', async () => {
  const main = `import type { SoapHandler } from 'xmlbind/soap';
    import { createShopServiceHandler, type ShopService, type ShopServiceClient, ShopServiceStub } from './generated/index.js';
    declare const shop: ShopService;
    declare const guarded: (inner: SoapHandler) => SoapHandler;
    declare const serve: (handler: (request: Request, server: { port: number }) => Promise<Response>) => void;
    let handler = createShopServiceHandler(shop);
    serve(handler);
    export const real: ShopServiceClient = new ShopServiceStub({ transport: handler });
    handler = guarded(handler);
    // @ts-expect-error a wrapper takes only a Request
    new ShopServiceStub({ transport: guarded(handler) });
    export class Fake implements ShopServiceClient {
      addItem = real.addItem;
      leaveNote = real.leaveNote;
      async getStock() { return { itemCount: 1 }; }
      // @ts-expect-error the reply has a text
      async echo() { return {}; }
    }`;
  const project = new TestProject({ 'shop.wsdl': SHOP['shop.wsdl'], 'src/main.ts': main });
  expect(await runCli(project, 'generate', '--wsdl', 'shop.wsdl')).toMatchObject({ status: 0 });
  expect(await typeErrors(project)).toBe('');
});
