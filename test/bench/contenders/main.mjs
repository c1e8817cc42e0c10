// Does one stack's work on request, and prints the milliseconds that it takes once.
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

const CONCURRENT_CALLS = 16;

const [stack, work, json] = process.argv.slice(2);
const job = JSON.parse(json);
const BATCH_MS = job.isQuick ? 100 : 250;
const { [work]: prepare } = await import(`./${stack}.mjs`);
const run = await prepare({ ...job, bytes: job.message && readFileSync(job.message) });

const first = await run();
const show = (_, value) => (typeof value === 'bigint' ? String(value) : value);
console.log(JSON.stringify(first instanceof Uint8Array ? Buffer.from(first).toString() : first, show));

async function time() {
  const begin = performance.now();
  const used = process.cpuUsage();
  let count = 0;
  const loop = async () => {
    for (; performance.now() - begin < BATCH_MS; count++) {
      const result = run();
      if (result instanceof Promise) await result;
    }
  };
  await Promise.all(Array.from({ length: work === 'call' ? CONCURRENT_CALLS : 1 }, loop));
  const { user, system } = process.cpuUsage(used);
  return (job.isQuick ? (user + system) / 1000 : performance.now() - begin) / count;
}

let kept;

function heldBytes() {
  kept = undefined;
  globalThis.gc();
  const before = process.memoryUsage().heapUsed;
  kept = run();
  globalThis.gc();
  return kept ? process.memoryUsage().heapUsed - before : 0;
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(line === 'memory' ? heldBytes() : await time());
}
process.exit();
