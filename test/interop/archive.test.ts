import { randomBytes } from 'node:crypto';
import { openAsBlob, readdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { readWsdl, temporaryFiles, toNodeListener } from '../../src/node/index.js';
import { attachments, blobAttachment, blobOf } from '../../src/soap/index.js';
import { ARCHIVE_WSDL, buildArchive, copier, PAGE, postman, tap } from '../soap/archive.js';
import type { Untyped } from '../support/compile.js';
import { temporaryFolder } from '../support/folders.js';
import { TestProject } from '../support/project.js';
import { hasJaxWs, startJaxWs } from './peers/jaxws.js';
import { type PeerProcess, serve } from './peers/peer.js';

describe.runIf(hasJaxWs())('MTOM, attachments and WS-Addressing with JAX-WS', () => {
  let generated: Untyped;
  let java: PeerProcess;

  beforeAll(async () => {
    generated = await buildArchive();
    java = await startJaxWs(ARCHIVE_WSDL, new URL('peers/archive/Server.java', import.meta.url));
  });
  afterAll(() => java?.stop());

  describe.each(['Soap11', 'Soap12'])('as the server of %s', (port) => {
    const stub = (options?: object) =>
      new generated.ArchiveServiceStub({ endpoint: `${java.url}/${port}`, port, mode: 'strict', ...options });

    it('takes and gives binary fields as parts, and relates its reply', async () => {
      const large = Uint8Array.from({ length: 300_000 }, (_, index) => index * 7);
      const { transport, requests, replies } = tap(fetch);
      const copy = await stub({ transport }).copy({ name: 'Å', page: [PAGE, large] });
      expect(copy.name).toBe('Å');
      expect(copy.page.map(Buffer.compare.bind(null, large))).toEqual([0, -1]);
      expect(copy.page[1]).toEqual(PAGE);
      for (const wire of [requests[0], replies[0]]) expect(wire?.text.match(/:Include /g)).toHaveLength(2);
      expect(replies[0]?.text).toContain(`${requests[0]?.text.match(/>urn:uuid:[\w-]+</)}/RelatesTo>`);
    });

    it('fails with a declared fault', async () => {
      await expect(stub().copy({ name: 'sealed', page: [] })).rejects.toMatchObject({ detail: 'until May' });
    });
  });

  it('takes and gives the parts that the contract binds to MIME', async () => {
    const onAttachments = vi.fn();
    const stub = new generated.MailServiceStub({ endpoint: `${java.url}/Mail`, mode: 'strict' });
    expect(await stub.post('Å', { attachments: [{ part: 'letter', data: PAGE }], onAttachments })).toBe('sent to Å');
    expect(onAttachments.mock.calls[0]?.[0]).toMatchObject([{ part: 'receipt', data: PAGE }]);
  });

  it('is a client of our services, by the policy that we publish', async () => {
    const wsdl = await readWsdl(ARCHIVE_WSDL);
    const copy = vi.fn(copier.copy);
    const archive = toNodeListener(generated.createArchiveServiceHandler({ copy }, { wsdl }));
    const mail = toNodeListener(generated.createMailServiceHandler(postman, { wsdl }));
    const service = await serve((request, response) =>
      (request.url?.includes('/mail') ? mail : archive)(request, response),
    );
    const lines = await fetch(new URL(`/call?${service.url}`, java.url))
      .then((response) => response.text())
      .finally(service.stop);
    const page = '[0, 13, 10, 45, 45, -1, 13]';
    const copied = [`Å [[1], ${page}]`, 'it is sealed until May'];
    expect(lines.split('\n')).toEqual([...copied, ...copied, `sent to Å ${page}`]);
    for (const [, context] of copy.mock.calls as Untyped[][]) expect(context?.xml).toMatch(/MessageID.*:Include /s);
  });

  describe('with large attachments as Blobs', () => {
    const scan = randomBytes(20_000_000);
    const isScan = async (blob: Blob) => scan.equals(new Uint8Array(await blob.arrayBuffer()));
    let blobs: Untyped;
    let file: Blob;

    beforeAll(async () => {
      blobs = await buildArchive('blob');
      file = await openAsBlob(new TestProject({ scan }).path('scan'));
    });

    /** No large attachment can pass through memory. */
    const storing = (directory: string) => ({
      interceptors: [attachments({ store: temporaryFiles({ directory }) })],
      maxBodyBytes: 100_000,
    });

    it.each(['Soap11', 'Soap12'])('takes and gives files by MTOM in %s', async (port) => {
      const stub = new blobs.ArchiveServiceStub({
        endpoint: `${java.url}/${port}`,
        port,
        ...storing(temporaryFolder()),
      });
      const { page } = await stub.copy({ name: 'Å', page: [file, new Blob(['small']), file] });
      expect(await Promise.all([isScan(page[0]), page[1].text(), isScan(page[2])])).toEqual([true, 'small', true]);
    });

    it('takes and gives a file that the contract binds to MIME', async () => {
      const onAttachments = vi.fn();
      const stub = new blobs.MailServiceStub({ endpoint: `${java.url}/Mail`, ...storing(temporaryFolder()) });
      await stub.post('Å', { attachments: [blobAttachment(file, { part: 'letter' })], onAttachments });
      expect(await isScan(blobOf(onAttachments.mock.calls[0]?.[0][0]))).toBe(true);
    });

    it('sends files to our services in chunks, and gets them back', async () => {
      const directory = temporaryFolder();
      const options = { wsdl: await readWsdl(ARCHIVE_WSDL), ...storing(directory) };
      const post = (to: string, context: Untyped) => {
        context.reply.attachments.push(blobAttachment(blobOf(context.attachments[0]), { part: 'receipt' }));
        return to;
      };
      const archive = toNodeListener(blobs.createArchiveServiceHandler(copier, options));
      const mail = toNodeListener(blobs.createMailServiceHandler({ post }, options));
      const service = await serve((request, response) =>
        (request.url?.includes('/mail') ? mail : archive)(request, response),
      );
      const said = await fetch(new URL(`/call?${service.url}/large`, java.url))
        .then((response) => response.text())
        .finally(service.stop);
      expect(said).toBe('true true true');
      await vi.waitFor(() => expect(readdirSync(directory)).toEqual([]));
    });
  });
});
