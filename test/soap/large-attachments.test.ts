import { createHash, randomBytes } from 'node:crypto';
import { openAsBlob, readdirSync, statSync, writeFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { marshal, unmarshal, XmlElement } from '../../src/index.js';
import { nodeTransport, temporaryFiles, toNodeListener, x509 } from '../../src/node/index.js';
import { type Attachment, attachments, blobAttachment, blobOf, security } from '../../src/soap/index.js';
import { makeKeys } from '../node/security/keys.js';
import { build, type Untyped } from '../support/compile.js';
import { temporaryFolder } from '../support/folders.js';
import { issue } from '../support/issues.js';
import { TestProject } from '../support/project.js';
import { ARCHIVE_WSDL, buildArchive, copier, PAGE, tap } from './archive.js';
import { listen, rejection } from './shop.js';

const LARGE = randomBytes(3_000_000);
const OTHER = randomBytes(1_500_000);

let blobs: Untyped;
let bytes: Untyped;
let served: string;
let received: string;

beforeAll(async () => {
  blobs = await buildArchive('blob');
  bytes = await buildArchive();
});
beforeEach(() => {
  [served, received] = [temporaryFolder(), temporaryFolder()];
});

const digest = (data: Uint8Array) => createHash('sha256').update(data).digest('hex');
const digestOf = async (blob: Blob) => digest(new Uint8Array(await blob.arrayBuffer()));
const storing = (directory: string, more?: object) => attachments({ store: temporaryFiles({ directory }), ...more });
const emptied = (directory: string) => vi.waitFor(() => expect(readdirSync(directory)).toEqual([]), 5000);

async function file(data: Uint8Array, path = join(temporaryFolder(), 'scan')): Promise<Blob> {
  writeFileSync(path, data);
  return openAsBlob(path, { type: 'application/pdf' });
}

/** Both ends hold less in memory than one large page has. */
const service = (methods: object = copier, mime?: object, options?: object) =>
  blobs.createArchiveServiceHandler(methods, { interceptors: [storing(served, mime)], maxBodyBytes: 1e6, ...options });
const stub = (options: object, mime?: object) =>
  new blobs.ArchiveServiceStub({ interceptors: [storing(received, mime)], maxBodyBytes: 1e6, ...options });
const over = async (handler: Untyped) => ({ endpoint: (await listen(toNodeListener(handler as never))).url });
const folder = async () => ({ name: 'deed', page: [await file(LARGE)] });

describe('Blob fields', () => {
  it.each<[string, (handler: Untyped) => Promise<object>]>([
    ['the listener', over],
    ['SOAP 1.2', async (handler) => ({ ...(await over(handler)), port: 'Soap12' })],
    ['a fetch handler', (handler) => over((request: Request) => (handler as (one: Request) => unknown)(request))],
    ['fetch', async (handler) => ({ ...(await over(handler)), transport: fetch })],
    ['nodeTransport', async (handler) => ({ ...(await over(handler)), transport: nodeTransport({ gzip: true }) })],
    ['no socket', async (handler) => ({ transport: handler })],
  ])('go both ways through %s', async (_, connect) => {
    const files: number[] = [];
    const copy = (original: never) => {
      files.push(readdirSync(served).length);
      return copier.copy(original);
    };
    const page = [await file(LARGE), new Blob([PAGE]), await file(OTHER), new Blob()];
    const result = await stub(await connect(service({ copy }))).copy({ name: 'Å', page });
    expect(await Promise.all(result.page.map(digestOf))).toEqual([new Uint8Array(), OTHER, PAGE, LARGE].map(digest));
    expect(result.page[1].type).toBe('application/pdf');
    expect([files, readdirSync(received).length]).toEqual([[2], 2]);
    await emptied(served);
  });

  it('need no store, and suit a peer that has bytes', async () => {
    const transport = bytes.createArchiveServiceHandler(copier);
    const { page } = await new blobs.ArchiveServiceStub({ transport }).copy(await folder());
    expect(await digestOf(page[0])).toBe(digest(LARGE));
  });

  it('go on as parts when they came as small ones', async () => {
    const { transport, replies } = tap(service());
    await stub({ transport }).copy({ name: 'a', page: [new Blob([PAGE], { type: 'image/png' })] });
    expect(replies[0]?.text).toMatch(/:Include .*Content-Type: image\/png/s);
  });

  it('are read from base64, and written so again', async () => {
    const { transport, replies } = tap(
      blobs.createArchiveServiceHandler(copier, { interceptors: [attachments({ mtom: false })] }),
    );
    const plain = new bytes.ArchiveServiceStub({ transport, interceptors: [attachments({ mtom: false })] });
    expect((await plain.copy({ name: 'a', page: [PAGE] })).page).toEqual([PAGE]);
    expect(replies[0]?.type).toMatch(/^text\/xml/);
  });

  it('are refused before anything is sent where MTOM is off', async () => {
    const transport = vi.fn();
    await expect(stub({ transport }, { mtom: false }).copy(await folder())).rejects.toEqual(issue('unwritable-value'));
    await expect(stub({ transport }).copy({ name: 'a', page: [PAGE] })).rejects.toEqual(issue('wrong-type'));
    expect(transport).not.toHaveBeenCalled();
  });

  it('can be declared in a class of your own', async () => {
    const project = new TestProject({
      'folder.ts': `import { XmlElement } from 'xmlbind';
        @XmlElement('original', { namespace: 'urn:archive' })
        export class Folder {
          @XmlElement('name') name = '';
          @XmlElement('page', { type: () => Blob }) pages: Blob[] = [];
        }`,
    });
    const built = await build(project, { wsdl: ARCHIVE_WSDL, classes: ['folder.ts'] });
    const original = Object.assign(new (built.import('folder.ts').Folder)(), { pages: [await file(LARGE)] });
    const copy = vi.fn(copier.copy);
    await new built.exports.ArchiveServiceStub({ transport: bytes.createArchiveServiceHandler({ copy }) }).copy(
      original,
    );
    expect(copy.mock.calls[0]?.[0].page.map(digest)).toEqual([digest(LARGE)]);
  });

  it('work with decorators alone', async () => {
    @XmlElement('scan')
    class Scan {
      @XmlElement('data', { type: () => Blob }) data?: Blob;
    }
    const scan = unmarshal('<scan><data>QUJD</data></scan>', Scan);
    expect(await scan.data?.text()).toBe('ABC');
    expect(marshal(scan)).toContain('<data>QUJD</data>');
  });

  describe('of a type with facets', () => {
    const project = () =>
      new TestProject({
        'a.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="Blob"><complexType><sequence>
          <element name="short"><simpleType><restriction base="base64Binary"><maxLength value="2"/></restriction></simpleType></element>
          <element name="marked"><simpleType><restriction base="base64Binary"><pattern value="QU.*"/></restriction></simpleType></element>
        </sequence></complexType></element></schema>`,
      });

    it('stay bytes where the text is needed, and are not confused with a class named Blob', async () => {
      const { compilation } = await build(project(), { schema: ['a.xsd'], binary: 'blob' });
      const source = [...compilation.emit().values()].join('');
      expect(source).toMatch(/short!?: globalThis\.Blob/);
      expect(source).toMatch(/marked!?: Uint8Array/);
    });

    it('are held to their length', async () => {
      const { exports } = await build(project(), { schema: ['a.xsd'], binary: 'blob' });
      const value = new exports.Blob({ short: new Blob(['abc']), marked: Buffer.from('ABC') });
      expect(() => exports.binding.marshal(value)).toThrow(issue('facet-violation'));
    });
  });
});

describe('SOAP with Attachments', () => {
  it('streams parts, which can be passed on', async () => {
    const post = (to: string, context: Untyped) => {
      context.reply.attachments.push(
        { ...context.attachments[0], id: undefined, part: 'receipt' },
        context.attachments[1],
      );
      return to;
    };
    const handler = bytes.createMailServiceHandler({ post }, { interceptors: [storing(served)], maxBodyBytes: 1e6 });
    const mail = new bytes.MailServiceStub({ ...(await over(handler)), interceptors: [storing(received)] });
    let got: readonly Attachment[] = [];
    await mail.post('Ada', {
      attachments: [blobAttachment(await file(LARGE), { part: 'letter' }), { id: 'note', data: PAGE }],
      onAttachments: (all: readonly Attachment[]) => {
        got = all;
      },
    });
    expect(got).toMatchObject([{ part: 'receipt', contentType: 'application/pdf' }, { id: 'note' }]);
    expect(await Promise.all(got.map(blobOf).map(digestOf))).toEqual([LARGE, PAGE].map(digest));
    for (const attachment of got) expect(() => attachment.data).toThrow(issue('usage'));
    await emptied(served);
  });
});

describe('the files of a store', () => {
  it('are private, and go with remove', async () => {
    const store = temporaryFiles({ directory: received });
    const blob = await store.save(new Blob([LARGE]).stream(), 'image/png');
    expect([await digestOf(blob), await digestOf(blob.slice(5, 9))]).toEqual([LARGE, LARGE.subarray(5, 9)].map(digest));
    const [name = ''] = readdirSync(received);
    if (process.platform !== 'win32') expect(statSync(join(received, name)).mode & 0o777).toBe(0o600);
    await store.remove(blob);
    expect(readdirSync(received)).toEqual([]);
    await expect(blob.arrayBuffer()).rejects.toThrow();
  });

  it('go when the method has not read them, or has failed', async () => {
    const client = stub(await over(service({ copy: ({ name }: never) => copier.copy({ name, page: [] }) })));
    expect((await client.copy(await folder())).page).toEqual([]);
    await expect(client.copy({ ...(await folder()), name: 'sealed' })).rejects.toThrow('it is sealed');
    expect(readdirSync(served)).toEqual([]);
  });

  it('go when the caller hangs up in the middle of its request', async () => {
    const [copy, onError] = [vi.fn(), vi.fn()];
    const { endpoint } = await over(service({ copy }, {}, { onError }));
    const request = httpRequest(endpoint, {
      method: 'POST',
      headers: { 'content-type': 'multipart/related; boundary=b' },
    });
    request.on('error', () => {}).write(Buffer.concat([Buffer.from('--b\r\n\r\n<a/>\r\n--b\r\n\r\n'), LARGE]));
    await vi.waitFor(() => expect(readdirSync(served)).toHaveLength(1), 5000);
    request.destroy();
    await emptied(served);
    expect([copy.mock.calls, onError.mock.calls]).toEqual([[], []]);
  });

  it('go when a reply is given up', async () => {
    const handler = service();
    const transport = async (url: string, init: RequestInit) => {
      const response: Response = await handler(url, init);
      expect(readdirSync(served)).toHaveLength(1);
      await response.body?.cancel();
      throw new Error('given up');
    };
    await expect(stub({ transport }).copy(await folder())).rejects.toThrow('given up');
    expect(readdirSync(served)).toEqual([]);
  });

  it('go when a call is aborted in the middle of the reply', async () => {
    const { url } = await listen((request, response) => {
      request.resume();
      response.writeHead(200, { 'content-type': 'multipart/related; boundary=b' });
      response.write(
        Buffer.concat([Buffer.from('--b\r\n\r\n<a/>\r\n--b\r\n\r\n'), LARGE, Buffer.from('\r\n--b\r\n\r\n'), LARGE]),
      );
    });
    const controller = new AbortController();
    const failure = rejection(stub({ endpoint: url }).copy({ name: 'a' }, { signal: controller.signal }));
    await vi.waitFor(() => expect(readdirSync(received)).toHaveLength(2), 5000);
    controller.abort(new Error('enough'));
    expect((await failure).message).toBe('enough');
    await emptied(received);
  });

  it('go when a reply is cut off', async () => {
    const { transport } = tap(service(), { reply: (text) => text.slice(0, -100) });
    await expect(stub({ transport }).copy(await folder())).rejects.toMatchObject({ kind: 'network' });
    expect(readdirSync(received)).toEqual([]);
  });
});

describe('limits and failures', () => {
  it('name maxStoredBytes at either end', async () => {
    const small = { maxStoredBytes: 2e6 };
    await expect(stub(await over(service(copier, small))).copy(await folder())).rejects.toMatchObject({
      name: 'SoapFault',
      message: expect.stringContaining('maxStoredBytes'),
    });
    await expect(stub(await over(service()), small).copy(await folder())).rejects.toMatchObject({
      kind: 'limit',
      message: expect.stringContaining('maxStoredBytes'),
    });
    await Promise.all([served, received].map(emptied));
  });

  it('count what is decompressed', async () => {
    const body = gzipSync(`--b\r\n\r\n<a/>\r\n--b\r\n\r\n${'x'.repeat(5e6)}\r\n--b--`);
    const headers = { 'content-type': 'multipart/related; boundary=b', 'content-encoding': 'gzip' };
    const response = await service(copier, { maxStoredBytes: 4e6 })('http://127.0.0.1/', {
      method: 'POST',
      headers,
      body,
    });
    expect(await response.text()).toContain('maxStoredBytes');
    expect(readdirSync(served)).toEqual([]);
  });

  it('hold the envelope and the small parts to maxBodyBytes', async () => {
    const client = stub(await over(service()));
    await expect(client.copy({ ...(await folder()), name: 'x'.repeat(2e6) })).rejects.toThrow('maxBodyBytes');
    const half = new Blob([LARGE.subarray(0, 600_000)]);
    await expect(client.copy({ name: 'a', page: [half, half] })).rejects.toThrow('maxBodyBytes');
  });

  it('never give a field of bytes a stored part as empty', async () => {
    const transport = bytes.createArchiveServiceHandler(copier);
    const client = new bytes.ArchiveServiceStub({ transport, interceptors: [storing(received)] });
    expect((await client.copy({ name: 'a', page: [PAGE] })).page).toEqual([PAGE]);
    await expect(client.copy({ name: 'a', page: [LARGE] })).rejects.toEqual(issue('invalid-attachment'));
  });

  it('report a store that fails to onError, and not to the caller', async () => {
    const onError = vi.fn();
    const store = temporaryFiles({ directory: join(served, 'missing') });
    await expect(stub(await over(service(copier, { store }, { onError }))).copy(await folder())).rejects.toThrow(
      'internal error',
    );
    expect(onError.mock.calls[0]?.[0]).toMatchObject({ code: 'ENOENT' });
  });

  it('fail where a file has changed since it was opened', async () => {
    const path = join(temporaryFolder(), 'scan');
    const page = [await file(LARGE, path)];
    writeFileSync(path, OTHER);
    const copy = vi.fn();
    await expect(stub(await over(service({ copy }))).copy({ name: 'a', page })).rejects.toMatchObject({
      kind: 'network',
    });
    expect(copy).not.toHaveBeenCalled();
    const print = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => print.mockRestore());
    const client = stub(await over(service({ copy: () => ({ name: 'a', page }) })));
    await expect(client.copy({ name: 'a' })).rejects.toMatchObject({ kind: 'network' });
    expect(print.mock.calls).toEqual([['xmlbind: an attachment could not be sent:', expect.anything()]]);
  });

  it('refuse options that would do nothing', () => {
    expect(() => attachments({ storeAbove: 1 })).toThrow(TypeError);
    expect(() => storing(served, { storeAbove: Number.NaN })).toThrow(TypeError);
  });
});

it('sends a file again after a 503, a redirect and a Digest challenge', async () => {
  const listener = toNodeListener(service());
  const challenge = { 'www-authenticate': 'Digest realm="r", nonce="n", qop="auth-int"' };
  const refusals: [number, object?][] = [[503], [307, { location: '/next' }], [401, challenge]];
  const { url } = await listen((request, response) => {
    const [status, headers] = refusals.shift() ?? [];
    if (status) request.resume().on('end', () => response.writeHead(status, { ...headers }).end());
    else void listener(request, response);
  });
  const transport = nodeTransport({ retry: { times: 1, delay: 1 }, digest: { username: 'a', password: 'b' } });
  const { page } = await stub({ endpoint: url, transport }).copy(await folder());
  expect([refusals, await digestOf(page[0])]).toEqual([[], digest(LARGE)]);
});

it('signs a Blob from memory, and takes no stored part as verified', async () => {
  const keys = await makeKeys('archive');
  const guard = () => security({ signatures: x509({ ...keys, trust: keys.certificate }) });
  const call = async (more: object[]) => {
    const transport = blobs.createArchiveServiceHandler(copier, { interceptors: [guard(), ...more] });
    return new blobs.ArchiveServiceStub({ transport, interceptors: [guard()] }).copy(await folder());
  };
  expect(await digestOf((await call([])).page[0])).toBe(digest(LARGE));
  await expect(call([storing(served)])).rejects.toThrow('storeAbove');
  expect(readdirSync(served)).toEqual([]);
});
