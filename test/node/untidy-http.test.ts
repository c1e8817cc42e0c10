import { getEventListeners, once } from 'node:events';
import { connect as connectHttp2, createServer as createHttp2Server } from 'node:http2';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import express from 'express';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { nodeTransport, toNodeListener } from '../../src/node/index.js';
import { proxyFor } from '../../src/node/transport/proxy.js';
import type { Interceptor, SoapHandler, StubOptions, Transport } from '../../src/soap/index.js';
import { ADD, envelope, item, listen, RECEIPT, rejection, shopClient, shopHandler } from '../soap/shop.js';
import { privatePki } from '../support/certificates.js';
import { caller, guardedShop, proxyTo } from './support.js';

const { ca, server: certificate } = await privatePki();
const REPLY = envelope(RECEIPT);
const LENGTH = `Content-Length: ${REPLY.length}`;

/** Answers each request with these bytes, in pieces of `size`. */
async function scripted(response: string, size = response.length) {
  const sockets: Socket[] = [];
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.push(socket.on('error', () => {}));
    socket.on('data', async (data) => {
      if (!data.includes('Envelope>')) return;
      for (let start = 0; start < response.length; start += size) {
        socket.write(response.slice(start, start + size));
        await sleep(0);
      }
    });
  }).listen(0, '127.0.0.1');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, sockets };
}

describe('nodeTransport', () => {
  const CONTINUE = 'HTTP/1.1 100 Continue\r\n\r\n';
  const OK = `HTTP/1.1 200 OK\r\n${LENGTH}\r\n\r\n`;

  it.each([
    ['an unasked 100', CONTINUE + OK],
    ['several interim responses', `HTTP/1.1 100\r\nServer: IIS\r\n\r\nHTTP/1.1 102 Wait\r\n\r\n${CONTINUE}${OK}`],
    ['a folded header', `HTTP/1.1 200 OK\r\nContent-Type: text/xml;\r\n\tcharset=utf-8\r\n${LENGTH}\r\n\r\n`],
    ['bare line feeds', `HTTP/1.1 200 OK\nContent-Type: text/xml\n${LENGTH}\n\n`],
    ['a repeated length', `HTTP/1.1 200 OK\r\n${LENGTH}\r\nX: y\r\n${LENGTH}\r\n\r\n`],
    ['a length in a list', `HTTP/1.1 200 OK\r\n${LENGTH}, ${REPLY.length}\r\n\r\n`],
  ])('reads a reply with %s, however it is cut, and keeps the connection', async (_, head) => {
    for (const size of [undefined, 1, 7]) {
      const { url, sockets } = await scripted(head + REPLY, size);
      const call = caller(url, { connections: 1 });
      expect([await call(), await call(), sockets.length]).toEqual([42, 42, 1]);
    }
  });

  it.each([
    ['lengths that differ', `HTTP/1.1 200 OK\r\n${LENGTH}\r\nContent-Length: 3\r\n\r\n${REPLY}`],
    ['a head without end', `HTTP/1.1 200 OK\r\nX: ${'y'.repeat(300_000)}`],
    ['what is not HTTP', '220 mail'],
  ])('refuses %s', async (_, response) => {
    await expect(caller((await scripted(response)).url, {})()).rejects.toMatchObject({ kind: 'network' });
  });

  it('leaves alone a body that looks like a head', async () => {
    const body = `${CONTINUE}a\n b\n\n`;
    const { url } = await scripted(`HTTP/1.1 200 OK\r\nContent-Length: ${body.length}\r\n\r\n${body}`, 1);
    const response = await nodeTransport()(url, { method: 'POST', body: REPLY });
    expect(await text(response.body)).toBe(body);
  });

  it('reads past a 100 over TLS, and through a tunnel', async () => {
    const { url } = await guardedShop((_, response) => void response.writeContinue(), certificate);
    expect(await caller(url, { tls: { ca } })()).toBe(42);
    expect(await caller(url, { tls: { ca }, proxy: (await proxyTo(url)).proxy })()).toBe(42);
  });

  it('is named by the default transport, if that cannot read past a 100', async () => {
    const { url } = await scripted(CONTINUE + OK + REPLY);
    const outcome = await shopClient({ endpoint: url }).call('add', [item]).then(JSON.stringify, String);
    expect(outcome).toMatch(/unasked 100 Continue.*may have acted; nodeTransport|"total":42/);
  });

  it('capitalizes the headers that undici adds', async () => {
    const { url, requests } = await guardedShop();
    await caller(url, { basic: { username: 'a', password: 'b' } })();
    expect(requests[0]?.rawHeaders).toEqual(expect.arrayContaining(['Host', 'Content-Length', 'Authorization']));
  });
});

describe.each<[string, StubOptions]>([
  ['the default transport', {}],
  ['nodeTransport', { transport: nodeTransport() }],
])('%s', (_, options) => {
  it('spells SOAPAction so, and other headers as the user does', async () => {
    const { url, requests } = await guardedShop();
    const interceptor: Interceptor = {
      intercept: (request, next) => next({ ...request, headers: { ...request.headers, traceID: '1' } }),
    };
    const httpHeaders = { 'X-API-key': 'old', plain: '1' };
    const client = shopClient({ endpoint: url, ...options, httpHeaders, interceptors: [interceptor] });
    await client.call('add', [item]);
    await client.call('add', [item], { httpHeaders: { SoapAction: '"urn:add"', 'x-api-key': 'new' } });
    const [first, second] = requests.map(({ rawHeaders }) => rawHeaders);
    expect(first).toEqual(expect.arrayContaining(['SOAPAction', 'Content-Type', 'X-API-key', 'plain', 'traceID']));
    expect(second).toContain('SoapAction');
    expect(requests[1]?.headers).toMatchObject({ soapaction: '"urn:add"', 'x-api-key': 'new' });
  });

  it.each<[string, string | string[], (text: string) => Uint8Array]>([
    ['zlib', 'deflate', deflateSync],
    ['raw deflate', 'Deflate', deflateRawSync],
    ['gzip', 'deflate', gzipSync],
    ['gzip', ['gzip', 'gzip'], gzipSync],
    ['two codings', 'deflate, x-gzip', (xml) => gzipSync(deflateSync(xml))],
    ['plain text', 'gzip', Buffer.from],
  ])('reads %s that is labelled %j', async (_, label, compress) => {
    const { url } = await listen((_, response) => response.setHeader('content-encoding', label).end(compress(REPLY)));
    expect(await shopClient({ endpoint: url, ...options }).call('add', [item])).toEqual({ total: 42 });
  });

  it('reads a repeated Content-Type, unless its charsets give different texts', async () => {
    const shout = async (...charsets: string[]) => {
      const types = charsets.map((charset) => `text/xml; charset=${charset}`);
      const reply = Buffer.from(envelope('<text xmlns="urn:shop">é</text>'), 'latin1');
      const { url } = await listen((_, response) => response.setHeader('content-type', types).end(reply));
      return shopClient({ endpoint: url, ...options }).call('shout', ['']);
    };
    expect(await shout('iso-8859-1', 'latin1')).toBe('é');
    const error = await rejection(shout('iso-8859-1', 'iso-8859-7'));
    expect(error).toMatchObject({
      code: 'malformed-xml',
      message: expect.stringContaining('iso-8859-1 and as iso-8859-7'),
    });
  });

  it('keeps the reason phrase and the challenge', async () => {
    const challenge = ['Digest realm="pay", nonce="abc"', 'Basic realm="pay"'];
    const { url } = await listen((_, response) =>
      response.writeHead(401, 'Account locked', { 'www-authenticate': challenge }).end(),
    );
    expect(await rejection(shopClient({ endpoint: url, ...options }).call('ping', []))).toMatchObject({
      statusText: 'Account locked',
      challenge: challenge.join(', '),
      message: `${url} answered HTTP 401 (Account locked) with no SOAP reply; it asks for authentication: ${challenge.join(', ')}`,
    });
  });
});

it("a transport of the user's own still gets names in lower case", async () => {
  const transport = vi.fn<Transport>(async () => new Response(REPLY));
  await shopClient({ transport, httpHeaders: { 'X-Key': '1' } }).call('add', [item]);
  const headers = { soapaction: '"urn:add"', 'x-key': '1' };
  expect(transport.mock.calls[0]?.[1]).toMatchObject({ headers, spellings: ['X-Key'] });
});

it('calls share one listener on their signal, and all end by it', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const stalled = shopClient({ transport: () => new Promise(() => {}) });
  const calls = Array.from({ length: 30 }, () => rejection(stalled.call('ping', [], { signal })));
  await shopClient({ transport: shopHandler() }).call('ping', [], { signal });
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  controller.abort('enough');
  expect(await Promise.all(calls)).toEqual(Array(30).fill('enough'));
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

describe('a proxy', () => {
  it('speaks plain HTTP if its variable has no scheme', () => {
    onTestFinished(() => void vi.unstubAllEnvs());
    for (const name of Object.keys(process.env)) if (/proxy/i.test(name)) vi.stubEnv(name, undefined);
    const originFor = (name: string, value: string) => {
      vi.stubEnv(name, value);
      return proxyFor(new URL('https://a.invalid'), undefined)?.origin;
    };
    expect(originFor('ALL_PROXY', 'all.invalid:1')).toBe('http://all.invalid:1');
    expect(originFor('HTTPS_PROXY', 'https://tls.invalid:2')).toBe('https://tls.invalid:2');
    vi.stubEnv('HTTP_PROXY', 'https://tls.invalid:2');
    expect(originFor('HTTPS_PROXY', 'tls.invalid:2')).toBe('http://tls.invalid:2');
  });

  it.each(['http', 'https'])(
    'for %s gets a password with a bare percent sign, and its challenge is kept',
    async (scheme) => {
      const target = await guardedShop(undefined, scheme === 'https' ? certificate : undefined);
      const seen: unknown[] = [];
      const { url, server } = await listen(({ headers }, response) => {
        seen.push(headers['proxy-authorization']);
        response.writeHead(407, { 'proxy-authenticate': 'NTLM' }).end();
      });
      server.on('connect', ({ headers }, socket) => {
        seen.push(headers['proxy-authorization']);
        socket.on('error', () => {}).end('HTTP/1.1 407 Who\r\nProxy-Authenticate: NTLM\r\n\r\n');
      });
      const error = await rejection(caller(target.url, { proxy: url.replace('//', '//ann:100%sure%21@') })());
      expect(error.message).toMatch(/HTTP 407.*; it asks for authentication: NTLM$/);
      expect(seen).toEqual([`Basic ${btoa('ann:100%sure!')}`]);
    },
  );
});

it('a server that closes an idle connection as a request arrives needs a retry, or no keep-alive', async () => {
  const used = new WeakSet<Socket>();
  const { url } = await guardedShop(({ socket }) => (used.has(socket) ? socket.destroy() : void used.add(socket)));
  const twice = async (options: Parameters<typeof caller>[1]) => {
    const call = caller(url, { connections: 1, ...options });
    return [await call(), await call().catch(String)];
  };
  expect(await twice({})).toEqual([42, expect.stringMatching(/other side closed|ECONNRESET/)]);
  expect(await twice({ retry: { times: 1, delay: 0, on: ['network'] } })).toEqual([42, 42]);
  expect(await twice({ keepAlive: false })).toEqual([42, 42]);
});

describe('a service', () => {
  const post = (url: string, body: Uint8Array, encoding: string) =>
    fetch(url, { method: 'POST', body, headers: { 'content-type': 'text/xml', 'content-encoding': encoding } });

  it('reads deflate, within its limit, whether or not a parser has undone it', async () => {
    const listener = toNodeListener(shopHandler({}, { maxBodyBytes: 1000 }));
    const { url } = await listen(listener);
    const parsing = await listen(express().use(express.raw({ type: '*/*' }), listener));
    for (const [to, compress] of [
      [url, deflateSync],
      [url, deflateRawSync],
      [parsing.url, deflateSync],
    ] as const) {
      expect(await (await post(to, compress(envelope(ADD)), 'deflate')).text()).toContain('>42<');
    }
    expect((await post(url, deflateRawSync(envelope(ADD + ' '.repeat(5000))), 'deflate')).status).toBe(413);
    const damaged = deflateSync(envelope(ADD)).fill(255, 2, 9);
    expect(await (await post(url, damaged, 'deflate')).text()).toContain('not valid deflate');
  });

  const refuse = () => new Response('log in', { status: 401 });
  it.each<[string, number, SoapHandler]>([
    ['does not read', 401, async () => refuse()],
    ['only copies', 401, async (request) => request.clone() && refuse()],
    ['starts to read', 401, async (request) => Promise.resolve(request.body?.getReader().read()).then(refuse)],
    ['finds too large', 413, shopHandler({}, { maxBodyBytes: 100 })],
  ])('takes the next call on a connection after a body that a wrapper %s', async (_, status, first) => {
    const handler = shopHandler();
    const wrapper: SoapHandler = (request) => (request.headers.has('x-first') ? first(request) : handler(request));
    const { url } = await listen(toNodeListener(wrapper));
    const client = shopClient({ endpoint: url, timeout: 4000, transport: nodeTransport({ connections: 1 }) });
    const refused = client.call('shout', ['x'.repeat(400_000)], { httpHeaders: { 'x-first': '1' } });
    await expect(refused).rejects.toMatchObject({ status });
    await sleep(50);
    expect(await client.call('add', [item])).toEqual({ total: 42 });
  });

  it('lets a wrapper answer first and read later', async () => {
    let later: Promise<string> | undefined;
    const wrapper: SoapHandler = async (request) => {
      later = sleep(100).then(() => request.text());
      return new Response(null, { status: 202 });
    };
    await shopClient({ endpoint: (await listen(toNodeListener(wrapper))).url }).call('notify', ['x'.repeat(30_000)]);
    expect(await later).toMatch(/x{30000}.*Envelope>$/);
  });

  it.each(['bare', 'wrapped'])('that is %s publishes the :authority of HTTP/2', async (kind) => {
    const handler = shopHandler({}, { wsdl: '<definitions><address location=""/></definitions>' });
    const listener = toNodeListener(kind === 'bare' ? handler : (request) => handler(request));
    const server = createHttp2Server(listener as () => void).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const session = connectHttp2(origin);
    onTestFinished(() => void server.close() || session.destroy());
    expect(await text(session.request({ ':path': '/shop?wsdl' }))).toContain(`location="${origin}/shop"`);
    const call = session.request({ ':method': 'POST', 'content-type': 'text/xml' }).end(envelope(ADD));
    expect(await text(call)).toContain('>42<');
  });
});
