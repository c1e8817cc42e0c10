import type { Class } from '../../plan/plan.js';
import { internalsOf, type XmlBinding } from '../binding.js';
import { type ByteEncoder, encoderFor } from '../document/byte-encoder.js';
import { DocumentFraming } from '../document/framing.js';
import type { MarshalBytesOptions } from '../document/options.js';
import { DocumentFrame } from '../read/document.js';
import { Reader } from '../read/reader.js';
import { type ItemStream, itemStream } from './item-stream.js';
import { DEFAULT_BODY_BYTES, ItemQueue, readItems, type StreamReadOptions, type XmlSource } from './read-stream.js';
import { type ItemSelector, selectItems } from './selection.js';
import { StreamWriter } from './write-stream.js';

// These are no methods of Binding, which a bundler could not leave out.

export function writeStream(
  binding: XmlBinding,
  value: object,
  options: MarshalBytesOptions,
): AsyncIterable<string> | AsyncIterable<Uint8Array> {
  const { model, roots } = internalsOf(binding);
  const root = roots.forWriting(value, options.element);
  const encoder = options.encoding === undefined ? undefined : encoderFor(options.encoding);
  const declaration = options.declaration ?? encoder !== undefined;
  const form = new DocumentFraming(model, root, { ...options, declaration }, encoder?.name);
  const pieces = new StreamWriter(model, root, form).pieces(encoder?.name === 'UTF-8');
  return encoder ? encoded(pieces, encoder) : (pieces as AsyncIterable<string>);
}

async function* encoded(
  pieces: AsyncIterable<string | Uint8Array>,
  { encode }: ByteEncoder,
): AsyncIterable<Uint8Array> {
  for await (const piece of pieces) yield typeof piece === 'string' ? encode(piece) : piece;
}

export function readStream<Item, Root>(
  binding: XmlBinding,
  source: XmlSource,
  root: Class<Root> | undefined,
  items: ItemSelector<Item>,
  options: StreamReadOptions,
): ItemStream<Item, Root> {
  const { model, roots } = internalsOf(binding);
  const find = roots.finder(root as Class | undefined);
  const reader = new Reader(model, options);
  const { maxBodyBytes = DEFAULT_BODY_BYTES } = options;
  const queue = new ItemQueue();
  const document = new DocumentFrame(reader, (tag) => {
    const particle = find(tag, reader);
    queue.selected = selectItems([particle], items);
    return particle;
  });
  return itemStream(async function* () {
    yield* readItems(source, reader, document, queue, { maxBodyBytes }) as AsyncIterable<Item>;
    return roots.result(document.result, root as Class | undefined) as Root;
  });
}
