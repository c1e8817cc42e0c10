import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { describe, expect, it, vi } from 'vitest';
import { Binding } from '../../src/index.js';
import { nodeTransport } from '../../src/node/index.js';
import { logging, SoapClient, SoapFault, type StubOptions, security, streamReply } from '../../src/soap/index.js';
import { collect } from '../codec/stream/orders.js';
import { envelope, listen } from './shop.js';

class Row {
  id = 0;
}

const rows = [
  { element: 'row', field: 'rows', type: 'Row', min: 0, max: Number.POSITIVE_INFINITY },
  { element: 'count', field: 'count', type: 'xs:int' },
];
const binding = new Binding({
  format: 1,
  namespaces: {},
  elements: [{ element: 'table', type: { content: rows } }],
  types: { Row: { class: () => Row, content: [{ element: 'id', field: 'id', type: 'xs:int' }] } },
});
const service = {
  name: 'Tables',
  ports: [{ name: 'Port', soap: '1.1' as const }],
  operations: { list: { action: '', input: [], output: ['table'] } },
};

const [START = '', END = ''] = envelope('<table>|<count>2</count></table>').split('|');
const row = (id: number | string) => `<row><id>${id}</id></row>`;
const ids = (found: Row[]) => found.map(({ id }) => id);

/** Streams from a server that answers as it is told. */
async function streamFrom(answer: (response: ServerResponse) => unknown, options: StubOptions = {}) {
  const { url, server } = await listen((_, response) => void answer(response));
  const closed = once(server, 'request').then(([, response]) => once(response, 'close'));
  const client = new SoapClient(binding, service, { endpoint: url, ...options });
  return { closed, stream: streamReply(Row, (streaming) => client.call('list', [], streaming)) };
}

describe.each([
  ['the default transport', {}],
  ['nodeTransport', { transport: nodeTransport({ proxy: false }) }],
  ['fetch', { transport: fetch }],
  [
    'a token and a log',
    { interceptors: [security({ token: { username: 'a', password: 'b' } }), logging({ log() {} })] },
  ],
])('streamReply, with %s', (_, options: StubOptions) => {
  it('gives each item before the next is sent, and then the rest', async () => {
    let open: ServerResponse | undefined;
    const { stream } = await streamFrom((response) => {
      open = response;
      response.write(START + row(1));
    }, options);
    const found: Row[] = [];
    for await (const item of stream) if (found.push(item) === 1) open?.end(row(2) + END);
    expect(found).toStrictEqual([1, 2].map((id) => Object.assign(new Row(), { id })));
    expect(stream.rest).toEqual({ rows: [], count: 2 });
  });

  it('holds the server back, and hangs up when the loop is left', async () => {
    let open: ServerResponse | undefined;
    let drains = 0;
    const flood = () => {
      drains++;
      while (open?.write(row(1).repeat(4000)));
    };
    const { stream, closed } = await streamFrom((response) => {
      open = response.on('drain', flood);
      response.write(START);
      flood();
    }, options);
    for await (const _ of stream) {
      let before = -1;
      const isStalled = () => {
        const isSame = before === drains;
        before = drains;
        return isSame;
      };
      await vi.waitUntil(isStalled, { interval: 100, timeout: 20_000 });
      expect(open?.writableNeedDrain).toBe(true);
      break;
    }
    await closed;
  });

  it('gives the items before a cut or a stall, and then the right error', async () => {
    for (const kind of ['network', 'timeout']) {
      let open: ServerResponse | undefined;
      const timeout = kind === 'timeout' ? 1000 : undefined;
      const begin = (response: ServerResponse) => {
        open = response;
        response.write(START + row(1));
      };
      const { stream, closed } = await streamFrom(begin, { ...options, timeout });
      const items = stream[Symbol.asyncIterator]();
      expect((await items.next()).value).toEqual({ id: 1 });
      if (kind === 'network') open?.destroy();
      await expect(items.next()).rejects.toMatchObject({ name: 'TransportError', kind });
      await closed;
    }
  });
});

describe('streamReply', () => {
  const FAULT = envelope('<e:Fault><faultcode>e:Server</faultcode><faultstring>no</faultstring></e:Fault>');

  it.each([200, 500])('throws a fault that has status %i', async (status) => {
    const { stream } = await streamFrom((response) => response.writeHead(status).end(FAULT));
    await expect(collect(stream)).rejects.toBeInstanceOf(SoapFault);
  });

  it('takes a page for a failure of the transport', async () => {
    const { stream } = await streamFrom((response) => response.end('<html><body><p>Log in</p></body></html>'));
    await expect(collect(stream)).rejects.toMatchObject({ kind: 'http', excerpt: expect.stringContaining('Log in') });
  });

  it('names the place of a bad item', async () => {
    const { stream } = await streamFrom((response) => response.end(START + row(1) + row('x') + END));
    const found: Row[] = [];
    await expect(collect(stream, found)).rejects.toMatchObject({ path: '/Envelope/Body/table/row[2]/id', field: 'id' });
    expect(ids(found)).toEqual([1]);
  });

  it('limits the bytes of one item, and not those of the reply', async () => {
    const answer = (...pieces: string[]) => ({
      maxBodyBytes: 200,
      transport: async () => ({
        status: 200,
        headers: new Headers(),
        body: ReadableStream.from(pieces.map((piece) => Buffer.from(piece))),
      }),
    });
    const many = await streamFrom(() => {}, answer(START, ...Array(50).fill(row(1)), END));
    expect(await collect(many.stream)).toHaveLength(50);
    const large = await streamFrom(
      () => {},
      answer(`${START}<row><id>`, ...Array(50).fill('          '), '1</id></row>', END),
    );
    await expect(collect(large.stream)).rejects.toMatchObject({ kind: 'limit' });
  });

  it('reads what an interceptor has made of the whole reply', async () => {
    const intercept = async (request, next) => {
      const response = await next(request);
      return { ...response, body: Buffer.from(response.body).toString().replace(row(1), row(5)) };
    };
    const { stream } = await streamFrom((response) => response.end(START + row(1) + row(2) + END), {
      interceptors: [{ intercept }],
    });
    expect(ids(await collect(stream))).toEqual([5, 2]);
  });

  it('says so when its options are not passed on', async () => {
    await expect(collect(streamReply(Row, async () => 1))).rejects.toThrow('must pass its options');
  });
});
