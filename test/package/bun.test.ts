import type { ServerOptions } from 'node:https';
import { expect, it } from 'vitest';
import { type Gate, guardedShop, proxyTo } from '../node/support.js';
import { ntlm, windows } from '../node/windows.js';
import { privatePki } from '../support/certificates.js';
import { SHOP } from '../support/contracts.js';
import { shopListener } from './shop.js';
import { fixture, Trial, tool } from './trial.js';

const shop = await shopListener();
const { ca, server, client } = await privatePki();

async function behind(gate: Gate = () => {}, tls?: ServerOptions): Promise<string> {
  return (await guardedShop((request, response) => gate(request, response) ?? shop(request, response) ?? true, tls))
    .url;
}

function demanding(header: string, value: string): Gate {
  return ({ headers }, response) => (headers[header] === value ? undefined : response.writeHead(403).end());
}

it('has every option of nodeTransport on Bun, and a signal in its services', async () => {
  const [plain, mutual] = [await behind(), await behind(undefined, { ...server, ca, requestCert: true })];
  const [forwarding, tunnelling] = [await proxyTo(plain), await proxyTo(mutual)];
  const cookies: unknown[] = [];
  let attempts = 0;
  const answered = {
    'the default transport': { endpoint: plain },
    'no options': { endpoint: plain, options: {} },
    basic: {
      endpoint: await behind(demanding('authorization', `Basic ${btoa('a:b')}`)),
      options: { basic: { username: 'a', password: 'b' } },
    },
    bearer: { endpoint: await behind(demanding('authorization', 'Bearer t')), options: { bearer: 't' } },
    gzip: { endpoint: await behind(demanding('content-encoding', 'gzip')), options: { gzip: true } },
    connections: {
      endpoint: await behind(demanding('connection', 'close')),
      options: { keepAlive: false, connections: 1 },
    },
    cookies: {
      endpoint: await behind(({ headers }, response) => {
        cookies.push(headers.cookie);
        response.setHeader('set-cookie', 'id=1');
      }),
      options: { cookies: true },
    },
    retry: {
      endpoint: await behind((_, response) => (attempts++ === 0 ? response.writeHead(503).end() : undefined)),
      options: { retry: { times: 1, delay: 1 } },
    },
    certificates: { endpoint: mutual, options: { tls: { ca, ...client } } },
    proxy: { endpoint: plain, options: { proxy: forwarding.proxy } },
    tunnel: { endpoint: mutual, options: { proxy: tunnelling.proxy, tls: { ca, ...client } } },
    ntlm: { endpoint: await behind(windows()), options: { ntlm } },
    'ntlm over TLS': { endpoint: await behind(windows(), server), options: { ntlm, tls: { ca } } },
  };
  const refused = {
    'an unknown authority': { endpoint: await behind(undefined, server), options: {} },
    silence: { endpoint: await behind(() => true), options: {}, timeout: 200 },
  };
  const trial = new Trial({
    'shop.wsdl': SHOP['shop.wsdl'],
    'calls.json': { ...answered, ...refused },
    'main.mjs': fixture('on-bun.mjs'),
  });
  await trial.xmlbind('generate', '--wsdl', 'shop.wsdl');
  expect(JSON.parse(await trial.run(tool('.bin/bun'), '--no-install', 'main.mjs'))).toEqual({
    ...Object.fromEntries(Object.keys(answered).map((name) => [name, 2])),
    'an unknown authority': 'TransportError network',
    silence: 'TransportError timeout',
    'Bun.serve': true,
    'node:http': true,
  });
  expect(cookies).toEqual([undefined, 'id=1']);
  expect([forwarding.seen[0], tunnelling.seen[0]]).toEqual([`POST ${plain}`, `CONNECT ${new URL(mutual).host}`]);
});
