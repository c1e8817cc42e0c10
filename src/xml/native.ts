/*
 * What Node does much faster than the web's APIs can. Its modules are asked for and not imported, so this file loads
 * anywhere, and each caller has a way of its own. A bundle for browsers gets browser-native.ts in its place.
 */

export interface Native {
  /** Gives undefined for bytes that are not valid UTF-8, and where a `TextDecoder` is as fast. */
  decodeUtf8?(bytes: Uint8Array): string | undefined;
  /** Gives a function that copies a text's code units to the start of `units`. */
  unitWriter?(units: Uint16Array): (text: string) => void;
  /**
   * Gives a function that copies a text into `bytes`, which must have room for it and four more. That says whether the
   * text is all ASCII, with no character that XML may need to escape unless it `isMarkup`.
   */
  asciiWriter?(bytes: Uint8Array): (text: string, at: number, isMarkup: boolean) => boolean;
  /** A copy that may share its memory with other small ones. */
  pooledCopy?(bytes: Uint8Array): Uint8Array;
  isProxy?(value: unknown): boolean;
}

/** Below this many bytes, a `TextDecoder` is as fast. */
const WORTH_TRANSCODING = 512;
const EACH_BYTE = 0x01010101;

function nodeNative(): Native {
  const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  const buffers = globalThis.process?.getBuiltinModule?.('node:buffer');
  if (!isLittleEndian || !buffers?.transcode) return {};
  const { Buffer, isAscii, isUtf8, transcode } = buffers;
  return {
    decodeUtf8(bytes) {
      // A `TextDecoder` is fast for ASCII too, and stores it in half the memory.
      if (bytes.length < WORTH_TRANSCODING || isAscii(bytes) || !isUtf8(bytes)) return undefined;
      return transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
    },
    unitWriter(units) {
      const target = Buffer.from(units.buffer);
      return (text) => void target.write(text, 'utf16le');
    },
    asciiWriter(bytes) {
      const target = Buffer.from(bytes.buffer);
      const view = new DataView(bytes.buffer);
      return (text, at, isMarkup) => {
        const { length } = text;
        // With room for one character of any width, only ASCII gives as many bytes as there are characters.
        if (target.write(text, at, length + 4) !== length) return false;
        return isMarkup || !hasSpecial(view, at, at + length);
      };
    },
    pooledCopy: (bytes) => Buffer.from(bytes),
    isProxy: globalThis.process.getBuiltinModule('node:util').types.isProxy,
  };
}

/** Looks for a control character, `"`, `&`, `<` or `>` among four or more bytes of ASCII, four at a time. */
function hasSpecial(view: DataView, start: number, end: number): boolean {
  // Where a subtraction takes a byte below zero, it sets that byte's highest bit.
  let borrows = 0;
  for (let at = start; at < end; at += 4) {
    const word = view.getInt32(Math.min(at, end - 4), true);
    const quoteOrAmpersand = (word | (4 * EACH_BYTE)) ^ (0x26 * EACH_BYTE);
    const bracket = (word | (2 * EACH_BYTE)) ^ (0x3e * EACH_BYTE);
    borrows |= (word - 0x20 * EACH_BYTE) | (quoteOrAmpersand - EACH_BYTE) | (bracket - EACH_BYTE);
  }
  return (borrows & (0x80 * EACH_BYTE)) !== 0;
}

export const native: Native = /* @__PURE__ */ nodeNative();
