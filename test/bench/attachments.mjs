import assert from 'node:assert/strict';
import { execFileSync, fork } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { figure, heading, target } from './report.mjs';
import { BENCH, CLI, REPOSITORY, save, WORKSPACE } from './workspace.mjs';

const MEGABYTES = 200;
const RUNS = [
  ['MTOM', { work: 'mtom' }],
  ['SOAP with Attachments', { work: 'swa' }],
  ['MTOM through nodeTransport and a fetch handler', { work: 'mtom', adapted: true }],
];

function randomFile() {
  const file = save('scan.bin', '');
  const hash = createHash('sha256');
  for (let count = 0; count < MEGABYTES; count++) {
    const chunk = randomBytes(1e6);
    appendFileSync(file, chunk);
    hash.update(chunk);
  }
  return { file, digest: hash.digest('hex') };
}

function generatedWithBlobs() {
  const run = (...args) => execFileSync(process.execPath, args, { cwd: WORKSPACE, stdio: 'pipe' });
  const wsdl = join(REPOSITORY, 'test/soap/contracts/archive.wsdl');
  run(CLI, 'generate', '--offline', '--wsdl', wsdl, '--binary', 'blob', '--out', 'archive');
  const flags = ['--target', 'es2022', '--module', 'nodenext', '--noCheck'];
  run(join(REPOSITORY, 'node_modules/typescript/bin/tsc'), ...flags, 'archive/index.ts');
  return join(WORKSPACE, 'archive/index.js');
}

const start = (side, job) => fork(join(BENCH, 'contenders/attachments.mjs'), [side, JSON.stringify(job)]);

function report(child) {
  return new Promise((resolve, reject) => {
    child.once('message', resolve).once('close', (status) => reject(new Error(`a process ended with ${status}`)));
  });
}

export async function attachments() {
  const { file, digest } = randomFile();
  const module = generatedWithBlobs();
  for (const [title, job] of RUNS) {
    heading(`A file of ${MEGABYTES} MB there and back: ${title}`);
    const service = start('service', { ...job, module });
    const [url] = await once(service, 'message');
    const client = await report(start('client', { ...job, module, file, url }));
    service.send('stop');
    const served = await report(service);
    assert.equal(client.digest, digest);
    figure('time', client.milliseconds / 1000, 's');
    target("the client's resident memory, in MB", client.residentBytes / 1e6, { most: 150 });
    target("the service's resident memory, in MB", served.residentBytes / 1e6, { most: 150 });
  }
}
