// One end of a call that sends a file and gets it back. It tells its parent the peak of its resident memory.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { openAsBlob } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { nodeTransport, temporaryFiles, toNodeListener } from '../../../dist/node/index.js';
import { attachments, blobAttachment, blobOf } from '../../../dist/soap/index.js';
import { listen } from './loopback.mjs';

const [side, json] = process.argv.slice(2);
const job = JSON.parse(json);
const generated = await import(pathToFileURL(job.module));
const interceptors = [attachments({ store: temporaryFiles() })];

async function service() {
  const post = (to, context) => {
    context.reply.attachments.push(blobAttachment(blobOf(context.attachments[0]), { part: 'receipt' }));
    return to;
  };
  const handler =
    job.work === 'mtom'
      ? generated.createArchiveServiceHandler({ copy: (folder) => folder }, { interceptors })
      : generated.createMailServiceHandler({ post }, { interceptors });
  const server = createServer(toNodeListener(job.adapted ? (request) => handler(request) : handler));
  process.send((await listen(server))());
  await once(process, 'message');
}

async function call(file) {
  const options = { endpoint: job.url, interceptors, transport: job.adapted ? nodeTransport() : undefined };
  if (job.work === 'mtom') {
    return (await new generated.ArchiveServiceStub(options).copy({ name: 'scan', page: [file] })).page[0];
  }
  let receipt;
  await new generated.MailServiceStub(options).post('Ada', {
    attachments: [blobAttachment(file, { part: 'letter' })],
    onAttachments: ([first]) => {
      receipt = blobOf(first);
    },
  });
  return receipt;
}

async function client() {
  // At its first call Node compiles its HTTP parser, which takes some 30 MB for a moment, whatever is sent.
  await call(new Blob(['first']));
  await setTimeout(2000);
  const begin = performance.now();
  const copy = await call(await openAsBlob(job.file));
  const milliseconds = performance.now() - begin;
  const hash = createHash('sha256');
  for await (const chunk of copy.stream()) hash.update(chunk);
  return { milliseconds, digest: hash.digest('hex') };
}

const result = await { service, client }[side]();
process.send({ ...result, residentBytes: process.resourceUsage().maxRSS * 1024 }, () => process.exit());
