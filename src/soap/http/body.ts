import { concatBytes } from '../../xml/bytes.js';

/** The part of the standard `ReadableStream` that is used. */
export interface ByteStream {
  getReader(): {
    read(): Promise<{ readonly done: boolean; readonly value?: Uint8Array | undefined }>;
    cancel(): Promise<void>;
  };
}

/** A body as `fetch` gives it, as a Node stream, or whole. */
export type BodySource = ByteStream | AsyncIterable<Uint8Array> | Uint8Array | null;

/** Bytes that `fetch` takes as a body, spelt so that every version of TypeScript accepts it. */
export type Bytes = ReturnType<Uint8Array['slice']>;

/** Reads a whole body. Past `limit` bytes it closes the source and gives undefined. */
export async function readBody(source: BodySource, limit: number): Promise<Uint8Array | undefined> {
  if (source === null) return new Uint8Array();
  if (ArrayBuffer.isView(source)) return source.length > limit ? undefined : source;
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunksOf(source)) {
    length += chunk.length;
    if (length > limit) return undefined;
    chunks.push(chunk);
  }
  return concatBytes(chunks);
}

export function chunksOf(source: BodySource): AsyncIterable<Uint8Array> {
  return source !== null && Symbol.asyncIterator in source ? source : iterate(source);
}

/** Not every browser can iterate a stream. */
async function* iterate(source: ByteStream | Uint8Array | null): AsyncIterable<Uint8Array> {
  if (source === null) return;
  if (ArrayBuffer.isView(source)) return yield source;
  const reader = source.getReader();
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) if (step.value) yield step.value;
  } finally {
    await reader.cancel();
  }
}
