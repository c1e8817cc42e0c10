import { createHash } from 'node:crypto';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { answerChallenge } from '../../src/node/transport/digest/answer.js';
import { type AuthChallenge, parseChallenges } from '../../src/node/transport/digest/challenges.js';
import { rejection } from '../soap/shop.js';
import { caller, guardedShop } from './support.js';

const digest = { username: 'ann', password: 'hunter2' };
const fieldsOf = (header = '') => Object.fromEntries(parseChallenges(header)[0]?.parameters ?? []);

describe('an answer', () => {
  // The example of RFC 7616, section 3.9.1.
  const nonce = '7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v';
  const cnonce = 'f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ';
  const answerTo = (parameters: string) => {
    const [challenge] = parseChallenges(`Digest realm="http-auth@example.org", nonce="${nonce}", ${parameters}`);
    const attempt = { method: 'GET', uri: '/dir/index.html', body: 'é', count: 1, cnonce };
    return fieldsOf(
      answerChallenge(challenge as AuthChallenge, { username: 'Mufasa', password: 'Circle of Life' }, attempt),
    );
  };

  it.each([
    ['MD5', '8ca523f5e9506fed4657c9700eebdbec'],
    ['SHA-256', '753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1'],
  ])('with %s is that of the RFC', (algorithm, response) => {
    const fields = answerTo(`qop="auth, auth-int", algorithm=${algorithm}, opaque="a\\"b"`);
    expect(fields).toMatchObject({ response, algorithm, qop: 'auth', nc: '00000001', opaque: 'a"b' });
  });

  it('covers the body if the server takes only auth-int', () => {
    const md5 = (text: string) => createHash('md5').update(text).digest('hex');
    const [secret, request] = [
      md5('Mufasa:http-auth@example.org:Circle of Life'),
      md5(`GET:/dir/index.html:${md5('é')}`),
    ];
    expect(answerTo('qop=auth-int').response).toBe(md5(`${secret}:${nonce}:00000001:${cnonce}:auth-int:${request}`));
  });
});

it('challenges are told apart from their parameters', () => {
  const challenges = parseChallenges('Negotiate, Basic realm="a, Digest b=c",DIGEST Realm = "r" , stale=TRUE');
  expect(challenges.map(({ scheme, parameters }) => [scheme, Object.fromEntries(parameters)])).toEqual([
    ['negotiate', {}],
    ['basic', { realm: 'a, Digest b=c' }],
    ['digest', { realm: 'r', stale: 'TRUE' }],
  ]);
});

describe('the transport', () => {
  /** A shop that answers with what `challengeFor` gives, or else lets the request in. */
  async function challenging(challengeFor: (fields: Record<string, string>) => string | undefined, info?: string) {
    const { url, requests } = await guardedShop(({ headers }, response) => {
      const challenge = challengeFor(fieldsOf(headers.authorization));
      if (challenge) return response.writeHead(401, { 'www-authenticate': challenge }).end(headers.authorization);
      return void (info && response.setHeader('authentication-info', info));
    });
    const seen = () =>
      requests
        .map(({ headers }) => fieldsOf(headers.authorization))
        .map(({ nonce, nc }) => nonce && `${nonce} ${Number(nc)}`);
    return { call: caller(url, { digest }), seen };
  }
  const offer = (nonce: unknown, more = '') => `Digest realm="r", qop="auth", nonce="${nonce}"${more}`;

  it('counts the uses of a nonce, even among first calls at once', async () => {
    const { call, seen } = await challenging(({ nonce }) => (nonce ? undefined : offer('a')));
    await Promise.all([call(), call()]);
    await call();
    expect(seen().sort()).toEqual(['a 1', 'a 2', 'a 3', undefined, undefined]);
  });

  it('takes the next nonce that the server names', async () => {
    const { call, seen } = await challenging(
      ({ nonce }) => (nonce ? undefined : offer('a')),
      'qop=auth, nextnonce="b"',
    );
    await call().then(call);
    expect(seen()).toEqual([undefined, 'a 1', 'b 1']);
  });

  it('gets many calls through a server that takes each nonce once, and never says stale', async () => {
    const unused = new Set<string>();
    let issued = 0;
    const { call } = await challenging(({ nonce = '' }) => {
      if (unused.delete(nonce)) return undefined;
      unused.add(String(++issued));
      return offer(issued);
    });
    await call();
    expect(await Promise.all(Array.from({ length: 12 }, call))).toEqual(Array(12).fill(42));
  });

  it('answers the first challenge that it knows', async () => {
    const offers = `Basic realm="r", ${offer('a', ', algorithm=SHA-3')}, ${offer('b', ', algorithm="sha-256"')}, ${offer('c')}`;
    const { call, seen } = await challenging(({ nonce }) => (nonce ? undefined : offers));
    expect([await call(), seen()]).toEqual([42, [undefined, 'b 1']]);
  });

  it.each([
    ['tries a wrong password once', offer('a'), 2],
    ['gives up on nonces that are always stale', offer('a', ', stale=true'), 4],
    ['never falls back to Basic', 'Basic realm="r"', 1],
  ])('%s', async (_, challenge, requests) => {
    const { call, seen } = await challenging(() => challenge);
    const error = await rejection(call());
    expect(error).toMatchObject({ kind: 'http', status: 401, challenge });
    expect(inspect(error)).not.toMatch(/hunter2|response="\w/);
    expect(seen()).toHaveLength(requests);
  });
});
