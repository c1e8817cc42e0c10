import { inspect } from 'node:util';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { type SecurityOptions, SoapFault, security, senderOf } from '../../src/soap/index.js';
import { WSSE, WSU } from '../../src/soap/security/namespaces.js';
import { parseNode } from '../../src/xml/node.js';
import { tap } from './archive.js';
import { answering, type Context, envelope, item, RECEIPT, rejection, shopClient, shopHandler } from './shop.js';

const token = { username: 'zoë', password: ' s3cret<&> ' };
const users = { passwordOf: (username: string) => (username === 'zoë' ? token.password : undefined) };
const later = (milliseconds: number) => vi.setSystemTime(Date.now() + milliseconds);

afterEach(() => vi.useRealTimers());

function guarded(stub: SecurityOptions | undefined, service: SecurityOptions, request?: (text: string) => string) {
  const add = vi.fn((_: unknown, context: Context) => ({ total: senderOf(context).username?.length ?? 0 }));
  const onError = vi.fn();
  const handler = shopHandler({ add }, { interceptors: [security(service)], onError });
  const wire = tap(handler, request && { request });
  const options = { transport: wire.transport, mode: 'strict', interceptors: stub && [security(stub)] } as const;
  const call = (port = 'Old', more = {}) => shopClient({ ...options, port }).call('add', [item], more);
  return { ...wire, add, onError, call };
}

/** Sends the first request again in place of each later one. */
function replaying(edit = (text: string) => text) {
  let first: string | undefined;
  return (text: string): string => {
    if (first !== undefined) return edit(first);
    first = text;
    return text;
  };
}

describe('UsernameToken', () => {
  it.each(['text', 'digest'] as const)('tells the service who sent a %s token', async (type) => {
    const { call, requests } = guarded({ token: async () => ({ ...token, type }) }, { users });
    expect(await call()).toEqual({ total: 3 });
    expect(await call('New')).toEqual({ total: 3 });
    expect(requests[0]?.text.includes('s3cret')).toBe(type === 'text');
  });

  it.each([
    { password: 's3cret<&>' },
    { password: 'other', type: 'digest' },
    { username: 'nobody' },
    { username: 'nobody', password: '' },
    { username: 'nobody', password: '', type: 'digest' },
  ] as const)('gives the same answer to %j', async (wrong) => {
    const { call, add } = guarded({ token: { ...token, ...wrong } }, { users });
    const message = 'the username or the password is wrong';
    await expect(call()).rejects.toMatchObject({ code: 'FailedAuthentication', codeNamespace: WSSE, message });
    await expect(call('New')).rejects.toMatchObject({
      code: 'Sender',
      subcodes: [{ localName: 'FailedAuthentication' }],
    });
    expect(add).not.toHaveBeenCalled();
  });

  it('checks text against a hash, where a digest cannot be checked', async () => {
    const hashed = { users: { accepts: async (_: string, password: string) => password === token.password } };
    expect(await guarded({ token: { ...token, nonce: false } }, hashed).call()).toEqual({ total: 3 });
    await expect(guarded({ token: { ...token, password: '' } }, hashed).call()).rejects.toThrow('is wrong');
    await expect(guarded({ token: { ...token, type: 'digest' } }, hashed).call()).rejects.toMatchObject({
      code: 'UnsupportedSecurityToken',
    });
  });

  it.each([
    [/<wsse:Security.*Security>/, '', 'lacks a UsernameToken'],
    [/<wsse:Security.*Security>/, '$&$&', 'two Security headers'],
    ['<wsse:Security', '$& soapenv:actor="urn:other"', 'lacks a UsernameToken'],
    [/<wsse:Username>.*Username>/, '$&$&', 'more than one <Username>'],
    [/<wsse:Nonce.*Nonce>/, '', 'needs <Nonce> and <Created>'],
    [/Z<\/wsu:Created/, '</wsu:Created', 'not a time with a zone'],
    ['<soapenv:Header>', `$&${'<a>'.repeat(1001)}${'</a>'.repeat(1001)}`, 'nest more than 1000 deep'],
  ])('refuses a request in which %s is changed', async (from, to, message) => {
    const { call, add } = guarded({ token: { ...token, type: 'digest' } }, { users }, (text) => text.replace(from, to));
    await expect(call()).rejects.toThrow(message);
    expect(add).not.toHaveBeenCalled();
  });

  it("joins a Security header of the user's own", async () => {
    const { call, requests } = guarded({ token }, { users });
    await call('Old', { otherHeaders: [`<Security xmlns="${WSSE}"><ticket xmlns="urn:x"/></Security>`] });
    expect(requests[0]?.text).toMatch(/<Security [^>]*><wsse:UsernameToken.*<ticket/);
  });

  it('keeps the password out of errors, even if the service quotes it', async () => {
    const echo = (_: unknown, { xml }: Context) =>
      Promise.reject(new SoapFault(`cannot handle ${xml}`, { detail: parseNode(xml) }));
    const { transport } = tap(shopHandler({ add: echo }, { interceptors: [security({ users })] }));
    const call = (password: string) =>
      rejection(
        shopClient({ transport, interceptors: [security({ token: { ...token, password } })] }).call('add', [item]),
      );
    const errors = [await call(token.password), await call('s3cret\0')];
    expect(errors.map(({ message }) => message)).toEqual([
      expect.stringContaining('>***</wsse:'),
      'the password of the token has a character that XML cannot carry',
    ]);
    expect(inspect([errors, security({ token })], { depth: null, showHidden: true })).not.toContain('s3cret');
  });

  it('lets nobody into a service that was given a token in place of users', async () => {
    const { call, onError } = guarded({ token }, { token });
    await expect(call()).rejects.toThrow('internal error');
    expect(onError.mock.calls[0]?.[0].message).toContain('checks tokens with users');
  });
});

describe('nonces', () => {
  const digest = { token: { ...token, type: 'digest' } } as const;

  it('are taken once, however they are spelt, and then go stale', async () => {
    const { call, add } = guarded(
      digest,
      { users },
      replaying((text) => text.replace('==<', '==\n<')),
    );
    await call();
    later(299_000);
    await expect(call()).rejects.toThrow("the request's nonce has been used before");
    later(3_600_000);
    await expect(call()).rejects.toMatchObject({ code: 'MessageExpired' });
    expect(add).toHaveBeenCalledOnce();
  });

  it('let one of many concurrent copies through', async () => {
    const { call, add } = guarded(digest, { users }, replaying());
    await Promise.allSettled(Array.from({ length: 10 }, () => call()));
    expect(add).toHaveBeenCalledOnce();
  });

  it("go to the user's store, but only those of known senders", async () => {
    const nonces = { add: vi.fn(async (_key: string, _expires: Date) => false) };
    await expect(guarded({ token: { ...token, password: '' } }, { users, nonces }).call()).rejects.toThrow('is wrong');
    expect(nonces.add).not.toHaveBeenCalled();
    await expect(guarded(digest, { users, nonces }).call()).rejects.toThrow('used before');
    expect(nonces.add.mock.calls[0]?.[1].getTime()).toBeGreaterThan(Date.now() + 300_000);
  });

  it('are not forgotten early when the store is full', async () => {
    const { call, onError } = guarded(digest, { users, maxNonces: 1 });
    await call();
    await expect(call()).rejects.toThrow('internal error');
    expect(onError.mock.calls[0]?.[0].message).toContain('raise maxNonces');
    later(361_000);
    expect(await call()).toEqual({ total: 3 });
  });
});

describe('Timestamp', () => {
  const delayed = (milliseconds: number) => (text: string) => {
    later(milliseconds);
    return text;
  };

  it.each([
    [{ maxAge: 1000 }, 1001, 'expired at'],
    [{ maxAge: 900_000 }, 300_001, 'longer ago than maxAge'],
    [{}, -90_000, 'further ahead than clockSkew'],
  ])('is refused with %j after %d ms', async (options, delay, message) => {
    await expect(
      guarded({ timestamp: true, ...options }, { timestamp: true }, delayed(delay)).call(),
    ).rejects.toMatchObject({ code: 'MessageExpired', message: expect.stringContaining(message) });
  });

  it('allows for a clock that is a little ahead, and is sent back', async () => {
    const { call, replies } = guarded({ timestamp: true }, { timestamp: true }, delayed(-30_000));
    await call();
    expect(replies[0]?.text).toContain('<wsu:Expires>');
  });

  it('is required by a service that asks for it', async () => {
    await expect(guarded(undefined, { timestamp: true }).call()).rejects.toThrow('lacks a Timestamp');
  });

  it('is checked in a reply', async () => {
    const stale = `<Timestamp xmlns="${WSU}"><Created>2001-01-01T00:00:00Z</Created></Timestamp>`;
    const reply = envelope(RECEIPT, `<Security xmlns="${WSSE}">${stale}</Security>`);
    await expect(
      answering(reply, {}, { interceptors: [security({ token })] }).call('add', [item]),
    ).rejects.toMatchObject({
      name: 'SecurityError',
      code: 'MessageExpired',
    });
  });
});

it('refuses options that would guard nothing', () => {
  expect(() => security({})).toThrow('needs one of');
  expect(() => security({ users, maxAge: Number.NaN })).toThrow('maxAge must be a number');
  expect(() => security({ users, maxAge: 0 })).toThrow('positive numbers');
  expect(() => security({ username: 'zoë' } as SecurityOptions)).toThrow('has no option "username"');
});

describe("a service's reply", () => {
  it.each([
    [true, undefined, true],
    [false, undefined, false],
    [true, false, false],
  ])('to a request with timestamp %s, under timestamp %s, has a Security header: %s', async (sent, timestamp, has) => {
    const { call, replies } = guarded({ token, timestamp: sent }, { users, timestamp });
    await call();
    expect(/:Security .*:Timestamp/.test(replies[0]?.text ?? '')).toBe(has);
    expect(replies[0]?.text.includes(':Security')).toBe(has);
  });

  it('is read by a strict stub that wrote its own Security header', async () => {
    const first = guarded({ token, timestamp: true }, { users });
    await first.call();
    const text = Buffer.from(first.requests[0]?.text ?? '', 'latin1').toString();
    const own = /<wsse:Security .*<\/wsse:Security>/s.exec(text)?.[0];
    const { call, replies } = guarded(undefined, { users });
    expect(await call('Old', { otherHeaders: [own] })).toEqual({ total: 3 });
    expect(replies[0]?.text).toContain(':Timestamp');
  });
});
