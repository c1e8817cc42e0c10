import type { StartTag } from '../../xml/parser.js';
import { latin1 } from '../../xml/single-byte.js';
import { describeValue } from '../values/describe.js';
import { isBytes } from '../values/forms/forms.js';
import type { Binary } from '../xop.js';
import { type Frame, SKIP } from './frame.js';
import type { Reader } from './reader.js';

/** A part that could be included many times would let a small message fill the memory. */
const included = new WeakMap<Reader, Set<Binary>>();

/** Gives a frame the content that an `xop:Include` stands for: as bytes if it takes them, and else as base64. */
export function openInclude(reader: Reader, frame: Frame, tag: StartTag): Frame {
  const load = (): Binary => {
    const href = tag.attributes.find(({ localName }) => localName === 'href')?.value.trim() ?? '';
    const bytes = reader.options.xop?.blob?.(href) ?? reader.options.xop?.get(href);
    if (!bytes) throw reader.error('missing-attachment', `the message has no attachment ${describeValue(href)}`);
    const seen = included.get(reader) ?? new Set();
    if (seen.has(bytes))
      throw reader.error('invalid-attachment', `the attachment ${describeValue(href)} is included twice`);
    included.set(reader, seen.add(bytes));
    return bytes;
  };
  if (frame.include) return frame.include(load) ? SKIP : frame.open(tag);
  if (!reader.options.xop) return frame.open(tag);
  frame.text(includedText(reader, load()));
  return SKIP;
}

export function includedText(reader: Reader, part: Binary): string {
  // Few fields need the text, so the faster `encodeBase64` is not bundled for them.
  if (isBytes(part)) return btoa(latin1(part));
  throw reader.error(
    'invalid-attachment',
    'an attachment larger than storeAbove needs a Blob field that allows its length',
  );
}
