import { concatBytes } from '../../xml/bytes.js';
import { MimeError } from './mime-error.js';
import { mimeParameter } from './mime-headers.js';
import { isUnencoded, type MimeLimits, type MimePart, splitPart, transferEncoding } from './read-multipart.js';
import { type BoundaryLine, splitMultipart } from './split-multipart.js';
import { unbracketed } from './unpack.js';

/** Holds the attachments that are too large for memory. `temporaryFiles` of `xmlbind/node` makes one. */
export interface AttachmentStore {
  /** Takes the content to its end, and gives a Blob that reads it again. If that throws, nothing may be left behind. */
  save(content: AsyncIterable<Uint8Array>, contentType?: string): Promise<Blob>;
  /** Frees what `save` gave. */
  remove(blob: Blob): Promise<void>;
}

export interface SpoolSettings extends MimeLimits {
  readonly store: AttachmentStore;
  readonly storeAbove: number;
  readonly maxStoredBytes: number;
}

/**
 * Takes the large parts of one message from the connection into a store. What it lets through is the same multipart
 * message with those parts empty, so the usual reader judges it, and `maxBodyBytes` limits only what is in memory.
 */
export class Spool {
  /** By the index of their part. */
  readonly stored: Map<number, Blob> = new Map();
  readonly #settings: SpoolSettings;
  readonly #removals: Promise<void>[] = [];

  constructor(settings: SpoolSettings) {
    this.#settings = settings;
  }

  async *filter(contentType: string | undefined, chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
    const boundary = mimeParameter(contentType, 'boundary');
    if (!boundary) return yield* chunks;
    const start = mimeParameter(contentType, 'start');
    const pieces = splitMultipart(this.#limited(chunks), boundary);
    let line: BoundaryLine | undefined;
    async function* upToBoundary(): AsyncGenerator<Uint8Array> {
      line = undefined;
      for (let piece = await pieces.next(); !piece.done; piece = await pieces.next()) {
        if ('closes' in piece.value) {
          line = piece.value;
          return;
        }
        if (piece.value.length > 0) yield piece.value;
      }
    }
    try {
      yield* upToBoundary();
      for (let index = 0, isOver = false; line; index++) {
        isOver ||= line.closes || index > this.#settings.maxAttachments;
        yield line.bytes;
        const isEnvelope = ({ headers }: MimePart): boolean =>
          start === undefined ? index === 0 : unbracketed(headers['content-id'] ?? '') === unbracketed(start);
        yield* isOver ? upToBoundary() : this.#part(upToBoundary(), index, isEnvelope);
      }
    } finally {
      await pieces.return(undefined);
    }
  }

  /** Never rejects, as the message has had its answer or its error. */
  async release(): Promise<void> {
    for (const blob of this.stored.values()) this.#removals.push((async () => this.#settings.store.remove(blob))());
    this.stored.clear();
    await Promise.allSettled(this.#removals);
  }

  async *#limited(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
    const limit = this.#settings.maxStoredBytes;
    let length = 0;
    for await (const chunk of chunks) {
      length += chunk.length;
      if (length > limit) throw new MimeError('limit', `has more than ${limit} bytes, the limit set by maxStoredBytes`);
      yield chunk;
    }
  }

  async *#part(
    rest: AsyncGenerator<Uint8Array>,
    index: number,
    isEnvelope: (part: MimePart) => boolean,
  ): AsyncIterable<Uint8Array> {
    const { store, storeAbove, maxPartHeaderBytes } = this.#settings;
    const start = await take(rest, 1 + maxPartHeaderBytes + storeAbove);
    // It starts with the line feed of its boundary.
    const part = splitPart(start.subarray(1), this.#settings);
    const { headers, data } = part;
    if (data.length <= storeAbove || isEnvelope(part) || !isUnencoded(transferEncoding(headers))) {
      yield start;
      return yield* rest;
    }
    yield Uint8Array.from(start.subarray(0, start.length - data.length));
    let size: number | undefined;
    async function* content(): AsyncIterable<Uint8Array> {
      let length = data.length;
      yield data;
      for await (const chunk of rest) {
        length += chunk.length;
        yield chunk;
      }
      size = length;
    }
    const blob = await store.save(content(), headers['content-type']);
    this.stored.set(index, blob);
    if (!(blob instanceof Blob) || blob.size !== size) {
      throw new TypeError('the store must read all of an attachment, and give a Blob of that size');
    }
  }
}

/** More than `count` bytes, or all that there are. */
async function take(chunks: AsyncIterator<Uint8Array>, count: number): Promise<Uint8Array> {
  const taken: Uint8Array[] = [];
  for (let length = 0; length <= count; ) {
    const { done, value } = await chunks.next();
    if (done) break;
    taken.push(value);
    length += value.length;
  }
  return concatBytes(taken);
}
