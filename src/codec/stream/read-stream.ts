import { StreamDecoder } from '../../xml/decode-stream.js';
import { pastLimit } from '../../xml/limits.js';
import type { ParserOptions } from '../../xml/parser.js';
import { usageError } from '../errors.js';
import type { Particle } from '../model/particles.js';
import type { ObjectBuilder } from '../read/builder.js';
import type { Diversion, Frame, ItemSink } from '../read/frame.js';
import type { ReadOptions } from '../read/options.js';
import type { Reader } from '../read/reader.js';
import { REFUSED } from '../read/tolerance.js';
import { openFeed } from './feed.js';
import type { ItemSelection } from './selection.js';

/** XML in pieces, such as a Node stream or the body of a `Response`. Bytes are in the encoding that they declare. */
export type XmlSource = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

/** How a document is read item by item. */
export interface StreamReadOptions extends ReadOptions {
  /**
   * The most bytes, or characters of a source of strings, from one item to the next.
   * @defaultValue 256 MiB
   */
  readonly maxBodyBytes?: number | undefined;
}

export const DEFAULT_BODY_BYTES = 256 * 1024 * 1024;

/** A source may hand over all that it has at once. */
const MOST_AT_ONCE = 64 * 1024;

/** Takes the selected elements' values away from their fields. What is inside an item stays there. */
export class ItemQueue implements Diversion {
  selected: ItemSelection | undefined;
  readonly items: unknown[] = [];
  #isInside = false;

  takes(particle: Particle): boolean {
    return !this.#isInside && this.selected?.particles.has(particle) === true;
  }

  empties(particle: Particle): boolean {
    return !this.#isInside && this.selected?.wholeOccurrences.has(particle) === true;
  }

  sink(builder: ObjectBuilder | undefined): ItemSink {
    this.#isInside = true;
    const accept = (_particle: Particle, value: unknown): void => {
      this.#isInside = false;
      if (value !== REFUSED) this.items.push(value);
    };
    return { builder, accept };
  }
}

export interface StreamOptions extends ParserOptions {
  /** What the transport says that the bytes are. */
  readonly charset?: string | undefined;
  readonly maxBodyBytes?: number;
}

/** Yields every item that comes before an error, however the source is cut. */
export async function* readItems(
  source: XmlSource,
  reader: Reader,
  document: Frame,
  queue: ItemQueue,
  options: StreamOptions = {},
): AsyncGenerator<unknown, void, undefined> {
  reader.diversion = queue;
  const feed = openFeed(reader, document, { ...options, copyText: true });
  const decoder = new StreamDecoder(feed, options.charset);
  const { maxBodyBytes = Infinity } = options;
  let sinceItem = 0;
  function* after(step: () => void): Generator<unknown> {
    try {
      step();
    } finally {
      if (queue.items.length > 0) sinceItem = 0;
      yield* queue.items.splice(0);
    }
  }
  const isWhole = typeof source === 'string' || source instanceof Uint8Array;
  for await (const chunk of isWhole ? [source] : source) {
    if (typeof chunk !== 'string' && !ArrayBuffer.isView(chunk)) {
      throw usageError('the source of XML must give strings or Uint8Arrays');
    }
    for (let start = 0; start < chunk.length; start += MOST_AT_ONCE) {
      const end = Math.min(start + MOST_AT_ONCE, chunk.length);
      if (sinceItem > maxBodyBytes) {
        throw reader.error(
          'limit-exceeded',
          pastLimit(`more than ${maxBodyBytes} bytes have come without an item`, 'maxBodyBytes'),
        );
      }
      sinceItem += end - start;
      yield* after(() =>
        typeof chunk === 'string' ? feed.write(chunk.slice(start, end)) : decoder.write(chunk.subarray(start, end)),
      );
    }
  }
  yield* after(() => {
    decoder.end();
    feed.close();
  });
}
