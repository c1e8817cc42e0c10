import { once } from 'node:events';
import { connect, createServer } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { toNodeListener } from '../../src/node/index.js';
import type { ServiceHandler, StubOptions } from '../../src/soap/index.js';
import { ADD, type Context, envelope, item, listen, shopClient, shopHandler } from '../soap/shop.js';

const WAYS: Record<string, (handler: ServiceHandler) => Promise<StubOptions>> = {
  'node:http': async (handler) => ({ endpoint: (await listen(toNodeListener(handler))).url }),
  'a wrapped handler': async (handler) => ({
    endpoint: (await listen(toNodeListener((request) => handler(request)))).url,
  }),
  'a handler as the transport': async (transport) => ({ transport }),
};

/** A service that hands out its context, and then does `work`. */
function watched(work: (context: Context) => unknown) {
  const [onError, started] = [vi.fn(), vi.fn<(context: Context) => void>()];
  const add = (_: unknown, context: Context): unknown => {
    started(context);
    return work(context);
  };
  const context = () => vi.waitUntil(() => started.mock.calls[0]?.[0], { timeout: 20_000 });
  return { handler: shopHandler({ add }, { onError }), onError, context };
}

describe.each(Object.entries(WAYS))("a context's signal, through %s,", (_, reach) => {
  async function leave({ handler, context }: ReturnType<typeof watched>): Promise<Context> {
    const caller = new AbortController();
    const call = shopClient(await reach(handler)).call('add', [item], { signal: caller.signal });
    const seen = await context();
    caller.abort();
    await expect(call).rejects.toThrow();
    return seen;
  }

  it('fires when the caller goes, and a method that stops for it has not failed', async () => {
    const stopped = vi.fn();
    const service = watched(({ signal }) => sleep(50_000, undefined, { signal }).finally(stopped));
    await leave(service);
    await vi.waitUntil(() => stopped.mock.calls.length, { timeout: 20_000 });
    await sleep(20);
    expect(service.onError).not.toHaveBeenCalled();
  });

  it('hides no other error', async () => {
    const failure = new Error('the rollback failed');
    const service = watched(({ signal }) => once(signal, 'abort').then(() => Promise.reject(failure)));
    await leave(service);
    await vi.waitFor(() => expect(service.onError).toHaveBeenCalledWith(failure, expect.anything()), 20_000);
  });

  it('has fired for a method that looks only later', async () => {
    const context = await leave(watched(() => new Promise(() => {})));
    await sleep(100);
    await vi.waitFor(() => expect(context.signal.aborted).toBe(true), 20_000);
  });

  it('does not fire for a call that is answered', async () => {
    const { handler, context } = watched(({ signal }) => ({ total: Number(signal.aborted) }));
    const client = shopClient({ ...(await reach(handler)) });
    expect(await client.call('add', [item])).toEqual({ total: 0 });
    await sleep(20);
    expect((await context()).signal.aborted).toBe(false);
  });
});

it('fires when a stream of HTTP/2 is cancelled', async () => {
  const { handler, context } = watched(() => new Promise(() => {}));
  const server = createServer(toNodeListener(handler) as () => void).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const session = connect(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  onTestFinished(() => void server.close() || session.destroy());
  const stream = session.request({ ':method': 'POST', 'content-type': 'text/xml' }).end(envelope(ADD));
  const { signal } = await context();
  expect(signal.aborted).toBe(false);
  stream.destroy();
  await once(signal, 'abort');
});
