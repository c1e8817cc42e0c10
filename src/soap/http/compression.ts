import type { Bytes } from './body.js';

const CODING = /\b(?:gzip|deflate)\b/gi;
const MOST_CODINGS = 3;

type Chunks = AsyncIterable<Uint8Array>;
type Format = 'gzip' | 'deflate' | 'deflate-raw';

/** Undoes a Content-Encoding. Like `fetch`, it ignores one that it does not know, as servers put charsets there. */
export function decompressed(body: Chunks, encoding: string | undefined): Chunks {
  return encoding?.match(CODING)?.slice(-MOST_CODINGS).reduceRight(inflate, body) ?? body;
}

/** Senders confuse the three formats, and some label what they have not compressed, so the first byte decides. */
export function formatOf(firstByte: number, coding: string): Format | undefined {
  if (firstByte === 0x1f) return 'gzip';
  if (!/deflate/i.test(coding)) return undefined;
  return (firstByte & 0x0f) === 8 ? 'deflate' : 'deflate-raw';
}

async function* inflate(body: Chunks, coding: string): Chunks {
  const chunks = body[Symbol.asyncIterator]();
  try {
    let first = await chunks.next();
    while (first.value?.length === 0) first = await chunks.next();
    if (first.done) return;
    const start = first.value as Bytes;
    const source = new ReadableStream<Bytes>({
      start: (controller) => controller.enqueue(start),
      async pull(controller) {
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value as Bytes);
      },
    });
    const format = formatOf(start[0] as number, coding);
    yield* format ? source.pipeThrough<Uint8Array>(new DecompressionStream(format)) : source;
  } finally {
    await chunks.return?.();
  }
}
