import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Output } from '../../src/codec/write/fast/output.js';
import { toNodeListener } from '../../src/node/index.js';
import { type Interceptor, SoapClient, type StubOptions } from '../../src/soap/index.js';
import { binding, item, shop, shopHandler } from './shop.js';

/** Makes one call over loopback, and gives how many of its two envelopes went as bytes. */
async function envelopesAsBytes(options: StubOptions): Promise<number> {
  const server = createServer(toNodeListener(shopHandler()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const toBytes = vi.spyOn(Output.prototype, 'toBytes');
  onTestFinished(() => {
    toBytes.mockRestore();
    server.close();
  });
  const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const onResponse = vi.fn();
  await new SoapClient(binding, shop, { ...options, endpoint }).call('add', [item], { onResponse });
  expect(onResponse.mock.calls[0]?.[0].requestXml).toMatch(/^<\?xml .*Envelope>$/);
  return toBytes.mock.calls.length;
}

it('sends a request and its reply as bytes', async () => {
  expect(await envelopesAsBytes({})).toBe(2);
});

it("gives an interceptor and a transport of the user's a string", async () => {
  const kinds: string[] = [];
  const interceptor: Interceptor = {
    intercept(request, next) {
      kinds.push(typeof request.body);
      return next(request);
    },
  };
  await envelopesAsBytes({ interceptors: [interceptor] });
  await envelopesAsBytes({
    transport(url, request) {
      kinds.push(typeof request.body);
      return fetch(url, request);
    },
  });
  expect(kinds).toEqual(['string', 'string']);
});
