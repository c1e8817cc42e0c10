import { describe, expect, it, vi } from 'vitest';
import { bodyText, type CallResponse, type Interceptor, SoapFault, withHeaderBlocks } from '../../src/soap/index.js';
import { issue } from '../support/issues.js';
import { answering, type Context, connect, envelope, item, RECEIPT, rejection, Session } from './shop.js';

type Response = CallResponse<{ session: Session; remaining: number }>;

async function echoSession(_: unknown, { headers, reply }: Context) {
  await new Promise((resolve) => setTimeout(resolve, Math.random() * 5));
  reply.headers = { ...headers, remaining: 9 };
  reply.httpHeaders['X-Till'] = '4';
  return { total: 1 };
}

describe('SOAP headers', () => {
  it.each(['Old', 'New'])('travel both ways as objects on the port %s', async (port) => {
    const onResponse = vi.fn<(response: Response) => void>();
    const options = { headers: { session: { token: 't' } }, mustUnderstand: ['session' as const], onResponse };
    await connect({ add: echoSession }, { port, mode: 'strict' }).call('add', [item], options);
    expect(onResponse.mock.calls[0]?.[0]).toMatchObject({
      status: 200,
      httpHeaders: { 'x-till': '4' },
      headers: { session: expect.any(Session), remaining: 9 },
      xml: expect.stringContaining('<s:token>t</s:token>'),
      requestXml: expect.stringContaining('<s:session soapenv:mustUnderstand="1"'),
    });
  });

  it('never mix between 1,000 concurrent calls on one stub', async () => {
    const client = connect({ add: echoSession });
    const tokens = Array.from({ length: 1000 }, (_, index) => `token ${index}`);
    const echoed: unknown[] = [];
    await Promise.all(
      tokens.map((token, index) => {
        const onResponse = ({ headers }: Response) => {
          echoed[index] = headers.session?.token;
        };
        return client.call('add', [item], { headers: { session: { token } }, onResponse });
      }),
    );
    expect(echoed).toEqual(tokens);
  });

  it('come with a fault too', async () => {
    const onResponse = vi.fn();
    const add = (_: unknown, { reply }: Context) => {
      reply.headers.remaining = 0;
      throw new SoapFault('slow down');
    };
    await rejection(connect({ add }).call('add', [item], { onResponse }));
    expect(onResponse.mock.calls[0]?.[0]).toMatchObject({ status: 500, headers: { remaining: 0 } });
  });

  it('that are undeclared reach an implementation as nodes', async () => {
    const add = (_: unknown, { otherHeaders }: Context) => ({ total: Number(otherHeaders[0]?.text) });
    expect(await connect({ add }).call('add', [item], { otherHeaders: ['<n xmlns="urn:x">7</n>'] })).toEqual({
      total: 7,
    });
  });

  it('that are undeclared in a reply are a warning, or an error in strict mode', async () => {
    const onWarning = vi.fn();
    const client = answering(envelope(RECEIPT, '\n<n xmlns="urn:x"/><m e:actor="urn:other"/>'));
    await client.call('add', [item], { onWarning });
    expect(onWarning.mock.calls).toMatchObject([
      [{ reason: 'unknown header {urn:x}n', path: '/Envelope/Header/n', line: 2 }],
    ]);
    await expect(client.call('add', [item], { mode: 'strict' })).rejects.toThrow(issue('unknown-header'));
  });
});

describe('interceptors', () => {
  const stamp = '<stamp xmlns="urn:x">$&amp;</stamp>';

  it('are listed from the application to the wire at both ends', async () => {
    const seen: string[] = [];
    const interceptors = ['near', 'far'].map(
      (name): Interceptor => ({
        async intercept(request, next, exchange) {
          seen.push(`${exchange.side} ${name}`);
          const response = await next(request);
          seen.push(`${exchange.operation} ${response.status}`);
          return response;
        },
      }),
    );
    await connect({}, { interceptors }, { interceptors }).call('ping', []);
    expect(seen).toEqual(['client near', 'client far', 'service far', 'service near', ...Array(4).fill('ping 200')]);
  });

  it('add header blocks, answer for them, and tell the implementation', async () => {
    const stamping: Interceptor = {
      understands: ['{urn:x}stamp'],
      intercept: (request, next) => next(withHeaderBlocks(request, stamp)),
    };
    const checking: Interceptor = {
      async intercept(request, next, { state }) {
        state.set('stamped', bodyText(request).includes(stamp));
        return withHeaderBlocks(await next(request), stamp);
      },
    };
    const add = (_: unknown, { state, headers }: Context) => ({
      total: state.get('stamped') && headers.session ? 1 : 0,
    });
    const client = connect({ add }, { interceptors: [stamping], mode: 'strict' }, { interceptors: [checking] });
    expect(await client.call('add', [item], { headers: { session: { token: '' } } })).toEqual({ total: 1 });
  });

  it('set how a message is written', async () => {
    const onResponse = vi.fn();
    const indenting: Interceptor = {
      prepare: (exchange) => {
        exchange.writing = { indent: 1 };
      },
    };
    await connect({}, { interceptors: [indenting] }).call('add', [item], { onResponse });
    expect(onResponse.mock.calls[0]?.[0].requestXml).toContain('\n <s:id>');
  });

  it('refuse a request with a fault, which those around them see', async () => {
    const statuses: number[] = [];
    const guard: Interceptor = { intercept: () => Promise.reject(new SoapFault('who?', { code: 'Client' })) };
    const log: Interceptor = {
      async intercept(request, next) {
        const response = await next(request);
        statuses.push(response.status);
        return response;
      },
    };
    const add = vi.fn();
    await expect(connect({ add }, {}, { interceptors: [guard, log] }).call('add', [item])).rejects.toThrow('who?');
    expect([statuses, add.mock.calls]).toEqual([[500], []]);
  });
});
