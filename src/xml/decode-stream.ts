import { concatBytes } from './bytes.js';
import { type ByteDecoder, DECLARATION_BYTES, decoderOf } from './decode.js';
import { DecodingError } from './single-byte.js';
import { XmlSyntaxError } from './syntax-error.js';

/** Takes decoded text, and knows where in the document that has got to. */
export interface TextTarget {
  write(text: string): void;
  fail(message: string): never;
}

const NO_BYTES = new Uint8Array(0);

/** Decodes a document that comes in pieces, by the rules of `decodeXml`. */
export class StreamDecoder {
  readonly #target: TextTarget;
  readonly #charset: string | undefined;
  #decoder: ByteDecoder | undefined;
  /** The document's start until that tells the encoding, and from then on the first bytes of a UTF-8 character. */
  #waiting: Uint8Array = NO_BYTES;

  constructor(target: TextTarget, charset?: string) {
    this.#target = target;
    this.#charset = charset;
  }

  write(more: Uint8Array): void {
    const bytes = this.#waiting.length === 0 ? more : concatBytes([this.#waiting, more]);
    const knowsEncoding =
      this.#decoder || bytes.length >= DECLARATION_BYTES || (bytes.length > 3 && bytes.includes(0x3e));
    if (knowsEncoding) this.#decode(bytes, true);
    else this.#waiting = Uint8Array.from(bytes);
  }

  end(): void {
    this.#decode(this.#waiting, false);
  }

  #decode(bytes: Uint8Array, hasMore: boolean): void {
    const decoder = this.#decoder ?? this.#choose(bytes);
    const whole = decoder.needsWholeCharacters && hasMore ? bytes.subarray(0, wholeLength(bytes)) : bytes;
    this.#waiting = Uint8Array.from(bytes.subarray(whole.length));
    let text: string;
    try {
      text = decoder.decode(whole, hasMore);
    } catch (error) {
      if (!(error instanceof DecodingError)) throw error;
      this.#target.write(error.before);
      this.#target.fail(error.message);
    }
    this.#target.write(text);
  }

  #choose(start: Uint8Array): ByteDecoder {
    try {
      this.#decoder = decoderOf(start, this.#charset);
      return this.#decoder;
    } catch (error) {
      if (error instanceof XmlSyntaxError) this.#target.fail(error.message);
      throw error;
    }
  }
}

/** The length of the bytes without a last UTF-8 character that may be cut short. */
function wholeLength(bytes: Uint8Array): number {
  for (let index = bytes.length - 1; index >= Math.max(bytes.length - 3, 0); index--) {
    const byte = bytes[index] as number;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return index;
  }
  return bytes.length;
}
