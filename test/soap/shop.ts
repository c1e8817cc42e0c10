import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { createServer as createSecureServer, type ServerOptions } from 'node:https';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';
import { Binding } from '../../src/codec/standard-binding.js';
import type { ServiceContext, ServiceOptions, ServicePlan, StubOptions, Transport } from '../../src/soap/index.js';
import { createHandler, SoapClient } from '../../src/soap/index.js';

export const SOAP_11 = 'http://schemas.xmlsoap.org/soap/envelope/';
export const SOAP_12 = 'http://www.w3.org/2003/05/soap-envelope';

export class Item {
  name = '';
  id = 0;
}

export class Receipt {
  total = 0;
}

export class Session {
  token = '';
}

export class OutOfStock {
  left = 0;
}

export class Banned extends Error {
  days = 0;
}

const member = (field: string, type: string) => ({ element: `s:${field}`, type, field });

export const binding = new Binding({
  format: 1,
  namespaces: { s: 'urn:shop' },
  elements: [
    { element: 's:add', type: 'Item' },
    { element: 's:receipt', type: 'Receipt' },
    { element: 's:ping', type: {} },
    { element: 's:pong', type: {} },
    { element: 's:note', type: 'xs:string' },
    { element: 's:text', type: 'xs:string' },
    { element: 's:count', type: 'xs:int' },
    { element: 's:session', type: 'Session' },
    { element: 's:outOfStock', type: 'OutOfStock' },
    { element: 's:banned', type: 'Banned' },
  ],
  types: {
    Item: { class: () => Item, content: [member('id', 'xs:int'), member('name', 'xs:string')] },
    Receipt: { class: () => Receipt, content: [member('total', 'xs:int')] },
    Session: { class: () => Session, content: [member('token', 'xs:string')] },
    OutOfStock: { class: () => OutOfStock, content: [member('left', 'xs:int')] },
    Banned: { class: () => Banned, content: [member('days', 'xs:int')] },
  },
});

const wrapper = (name: string, ...fields: string[]) => ({
  element: `s:${name}`,
  type: { content: fields.map((field) => ({ element: field, type: 'xs:int', field })) },
});

export const shop: ServicePlan = {
  name: 'Shop',
  ports: [
    { name: 'Old', soap: '1.1', address: 'http://127.0.0.1:1/shop' },
    { name: 'New', soap: '1.2', actions: { add: 'urn:add12' } },
  ],
  operations: {
    add: {
      action: 'urn:add',
      input: ['s:add'],
      output: ['s:receipt'],
      inputHeaders: { session: 's:session' },
      outputHeaders: { session: 's:session', remaining: 's:count' },
      faults: { OutOfStock: 's:outOfStock', Banned: 's:banned', Closed: 's:note' },
    },
    ping: { action: '', input: ['s:ping'], output: ['s:pong'] },
    notify: { action: 'urn:notify', input: ['s:note'] },
    shout: { action: 'urn:shout', input: ['s:text'], output: ['s:text'] },
    whisper: { action: 'urn:whisper', input: ['s:text'], output: ['s:text'] },
    swap: { action: 'urn:swap', input: ['s:count', 's:text'], output: ['s:text', 's:count'] },
    reset: { action: 'urn:reset', input: [], output: [] },
    sum: {
      action: '',
      rpc: true,
      input: [wrapper('sum', 'a', 'b')],
      output: [wrapper('sumResponse', 'total')],
      parameters: ['a', 'b'],
      result: 'total',
    },
    sum2: {
      action: '',
      rpc: true,
      input: [wrapper('sum', 'a', 'b', 'c')],
      output: [wrapper('sumResponse', 'total')],
      parameters: ['a', 'b', 'c'],
      result: 'total',
    },
  },
};

export type Context = ServiceContext<{ session: Session }, { session: Session; remaining: number }>;

export const implementation = {
  add: (item: Item, _context: Context): unknown => ({ total: item.id * 2 }),
  ping: () => {},
  notify: (_note: string): unknown => undefined,
  shout: (text: string) => text.toUpperCase(),
  whisper: (text: string) => text.toLowerCase(),
  swap: (count: number, text: string) => [text, count],
  reset: () => {},
  sum: (a: number, b: number) => a + b,
  sum2: (a: number, b: number, c: number) => a + b + c,
};

export const item = { name: 'pen', id: 21 };
export const ADD = '<add xmlns="urn:shop"><id>21</id><name>pen</name></add>';
export const RECEIPT = '<receipt xmlns="urn:shop"><total>42</total></receipt>';

export function envelope(body: string, header = '', namespace = SOAP_11): string {
  return `<e:Envelope xmlns:e="${namespace}">${header && `<e:Header>${header}</e:Header>`}<e:Body>${body}</e:Body></e:Envelope>`;
}

export function shopHandler(methods: Partial<typeof implementation> = {}, options?: ServiceOptions) {
  return createHandler(binding, shop, { ...implementation, ...methods }, options);
}

export function transportTo(handler: (request: Request) => Promise<Response>): Transport {
  return (url, request) => handler(new Request(url, request));
}

export function shopClient(options: StubOptions): SoapClient {
  return new SoapClient(binding, shop, { endpoint: 'http://127.0.0.1:1/shop', ...options });
}

/** A client of the shop's handler, with no socket between. */
export function connect(methods?: Partial<typeof implementation>, stub?: StubOptions, service?: ServiceOptions) {
  return shopClient({ transport: transportTo(shopHandler(methods, service)), ...stub });
}

/** A client that gets this answer to every call. */
export function answering(body: string | Uint8Array | null, init?: ResponseInit, options?: StubOptions): SoapClient {
  const headers = { 'content-type': 'text/xml', ...init?.headers };
  return shopClient({ transport: async () => new Response(body, { ...init, headers }), ...options });
}

export async function rejection<T = Error>(call: Promise<unknown>): Promise<T> {
  return call.then(
    (result) => Promise.reject(new Error(`expected a rejection, and got ${JSON.stringify(result)}`)),
    (error) => error,
  );
}

/** Listens on loopback until the test ends. */
export async function listen(listener: RequestListener, tls?: ServerOptions): Promise<{ url: string; server: Server }> {
  const server = (tls ? createSecureServer(tls, listener) : createServer(listener)).listen(0, '127.0.0.1');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  await once(server, 'listening');
  return { url: `${tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}/shop`, server };
}
