import { createHash, X509Certificate } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { answerChallenge } from '../../src/node/transport/ntlm/answer.js';
import { readChallenge } from '../../src/node/transport/ntlm/messages.js';
import { privatePki } from '../support/certificates.js';
import { caller, guardedShop, proxyTo } from './support.js';
import { CHALLENGE, field, ntlm, TARGET_INFO, windows } from './windows.js';

describe('the answer to a challenge', () => {
  const circumstances = { nonce: Buffer.alloc(8, 0xaa), now: Date.UTC(1601, 0) };

  it.each([ntlm, { ...ntlm, username: 'Domain\\User', domain: undefined }])(
    "is that of the specification's example, for $username",
    async (credentials) => {
      const message = await answerChallenge(credentials, readChallenge(CHALLENGE), circumstances);
      expect(field(message, 0).toString('hex')).toBe('86c35097ac9cec102554764a57cccc19aaaaaaaaaaaaaaaa');
      expect(field(message, 1).toString('hex')).toBe(
        `68cd0ab851e51c96aabc927bebef6a1c01010000000000000000000000000000aaaaaaaaaaaaaaaa00000000${TARGET_INFO}00000000`,
      );
      expect([2, 3, 4].map((index) => field(message, index).toString('utf16le'))).toEqual([
        'Domain',
        'User',
        'COMPUTER',
      ]);
    },
  );

  it('is refused for a challenge that is cut anywhere', () => {
    for (let length = 0; length < CHALLENGE.length; length++) {
      expect(() => readChallenge(CHALLENGE.subarray(0, length))).toThrow('malformed');
    }
  });
});

describe('the handshake', () => {
  it('happens once for each connection, however many calls share them', async () => {
    const { url, requests, connections } = await guardedShop(windows());
    expect(await Promise.all(Array.from({ length: 20 }, caller(url, { ntlm, connections: 3 })))).toEqual(
      Array(20).fill(42),
    );
    expect([connections(), requests.length]).toEqual([3, 23]);
  });

  it('is repeated on a new connection', async () => {
    const gate = windows();
    const { url, connections } = await guardedShop(
      (request, response) => gate(request, response) ?? void response.setHeader('connection', 'close'),
    );
    const call = caller(url, { ntlm });
    expect([await call(), await call(), connections()]).toEqual([42, 42, 2]);
  });

  it('goes by the name Negotiate where only that is offered', async () => {
    expect(await caller((await guardedShop(windows('Negotiate'))).url, { ntlm })()).toBe(42);
  });

  it('tries a wrong password once', async () => {
    const { url, requests } = await guardedShop(windows());
    await expect(caller(url, { ntlm: { ...ntlm, password: 'wrong' } })()).rejects.toMatchObject({ status: 401 });
    expect(requests).toHaveLength(2);
  });

  it('sends a request once to a server that asks for nothing', async () => {
    const { url, requests } = await guardedShop();
    expect([await caller(url, { ntlm })(), requests.length]).toEqual([42, 1]);
  });

  it('says so where the server does not keep the connection', async () => {
    const gate = windows();
    const { url } = await guardedShop((request, response) => gate(request, response.setHeader('connection', 'close')));
    await expect(caller(url, { ntlm })()).rejects.toThrow('needs keep-alive');
  });

  it("is bound to the server's certificate, through a proxy too", async () => {
    const { ca, server } = await privatePki();
    const answers: Buffer[] = [];
    const { url } = await guardedShop(windows('NTLM', answers), server);
    for (const proxy of [false as const, (await proxyTo(url)).proxy]) {
      expect(await caller(url, { ntlm, proxy, tls: { ca } })()).toBe(42);
    }
    const fingerprint = new X509Certificate(server.cert).fingerprint256.replaceAll(':', '');
    const binding = createHash('md5')
      .update(`${'\0'.repeat(16)}\x35\0\0\0tls-server-end-point:`)
      .update(fingerprint, 'hex');
    const expected = expect.stringContaining(`0a001000${binding.digest('hex')}`);
    expect(answers.map((answer) => answer.toString('hex'))).toEqual([expected, expected]);
  });
});
