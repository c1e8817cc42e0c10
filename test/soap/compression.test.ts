import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished, vi } from 'vitest';
import { chunksOf } from '../../src/soap/http/body.js';
import { decompressed } from '../../src/soap/http/compression.js';

it('lets a slow reader give up a compressed body, with no uncaught error', async () => {
  const uncaught = vi.fn();
  process.on('uncaughtException', uncaught);
  onTestFinished(() => void process.off('uncaughtException', uncaught));
  const body = gzipSync('x'.repeat(5e6));
  let read = 0;
  for (let wanted = 2; wanted < 12; wanted++) {
    let count = 0;
    for await (const _ of decompressed(chunksOf(body), 'gzip')) {
      if (++count === wanted) break;
      if (count === 1) await setTimeout(30);
    }
    read += count;
  }
  await setTimeout(100);
  expect([read, uncaught.mock.calls]).toEqual([65, []]);
});
