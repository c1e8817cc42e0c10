import type { Binary, BlobLike } from '../../xop.js';
import type { Datatype } from '../datatype.js';
import { decodeBase64, encodeBase64 } from '../lexical/binary.js';
import { ValueError } from '../value-codec.js';
import type { ValueForm } from './form.js';

/** A Blob can only be read by waiting, which the writer cannot. So those that were made here keep their bytes. */
const contents = new WeakMap<BlobLike, Uint8Array>();

/** The content types of the MIME parts that are in memory. */
export const partTypes: WeakMap<Uint8Array, string> = new WeakMap();

export function toBlob(part: Binary): BlobLike {
  if (!ArrayBuffer.isView(part)) return part;
  const blob = new Blob([part as Uint8Array<ArrayBuffer>], { type: partTypes.get(part) ?? '' });
  contents.set(blob, part);
  return blob;
}

/** Undefined for a Blob whose bytes are not at hand. */
export function bytesOf(blob: BlobLike): Uint8Array | undefined {
  return blob.size === 0 ? new Uint8Array() : contents.get(blob);
}

export function blobForm(type: Datatype): ValueForm<BlobLike> {
  return {
    expected: 'a Blob',
    accepts: (value) => value instanceof Blob,
    parse: (text) => toBlob(decodeBase64(text)),
    format(blob) {
      const bytes = bytesOf(blob);
      if (bytes) return encodeBase64(bytes);
      checkLength(type, blob.size);
      const help = 'send it in an element with attachments(), or make the field a Uint8Array';
      throw new ValueError('unwritable-value', `this Blob can travel only by MTOM, and not as text; ${help}`);
    },
  };
}

function checkLength({ facets, label }: Datatype, size: number): void {
  const { length, minLength = length ?? 0, maxLength = length ?? Infinity } = facets;
  if (size >= minLength && size <= maxLength) return;
  const bound = size < minLength ? `at least ${minLength}` : `at most ${maxLength}`;
  throw new ValueError('facet-violation', `the Blob has ${size} bytes, and ${label} takes ${bound}`);
}
