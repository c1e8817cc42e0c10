interface NodeBuffer {
  toString(encoding: 'utf16le'): string;
  write(text: string, encoding: 'utf16le'): number;
}

/** What we use of Node's buffer module. */
interface Buffers {
  readonly Buffer: { from(memory: ArrayBufferLike): NodeBuffer };
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  transcode?(bytes: Uint8Array, from: 'utf8', to: 'utf16le'): NodeBuffer;
}

const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
/** Node's own conversions are up to twenty times as fast as the web's. They are not imported, so bundlers do not see them. */
const buffers = isLittleEndian
  ? (globalThis as { process?: { getBuiltinModule?(id: string): Buffers } }).process?.getBuiltinModule?.('node:buffer')
  : undefined;

/** Below this many bytes, a `TextDecoder` is as fast. */
const WORTH_TRANSCODING = 512;

/** Gives undefined for bytes that are not valid UTF-8, and where the platform has no faster way than a `TextDecoder`. */
export function tryDecodeUtf8(bytes: Uint8Array): string | undefined {
  if (bytes.length < WORTH_TRANSCODING || !buffers?.transcode || !buffers.isUtf8(bytes)) return undefined;
  // A text of ASCII is stored in half the memory, if it is decoded as such.
  if (buffers.isAscii(bytes)) return undefined;
  return buffers.transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
}

/** Gives a function that copies a text's code units to the start of `units`. */
export function copierTo(units: Uint16Array): (text: string) => void {
  const target = buffers?.Buffer.from(units.buffer);
  if (target) return (text) => void target.write(text, 'utf16le');
  return (text) => {
    for (let index = 0; index < text.length; index++) units[index] = text.charCodeAt(index);
  };
}
