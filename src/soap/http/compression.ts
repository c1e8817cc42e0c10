import type { Bytes } from './body.js';

const CODING = /\b(?:gzip|deflate)\b/gi;
const MOST_CODINGS = 3;

const ZLIB = { gzip: 'createGunzip', deflate: 'createInflate', 'deflate-raw': 'createInflateRaw' } as const;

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
    yield* format ? throughDecompressor(source, format) : source;
  } finally {
    await chunks.return?.();
  }
}

/** Node's DecompressionStream can throw an uncaught error when it is cancelled, as at a limit. Its zlib does not. */
function throughDecompressor(source: ReadableStream<Bytes>, format: Format): Chunks {
  const zlib = globalThis.process?.getBuiltinModule?.('node:zlib');
  if (!zlib) return source.pipeThrough<Uint8Array>(new DecompressionStream(format));
  // An error reaches the reader through the last stream.
  return process.getBuiltinModule('node:stream').pipeline(source.values(), zlib[ZLIB[format]](), () => {});
}
