import { native } from '#native';
import { misreadingOf } from './misreadings.js';
import { DecodingError, latin1, singleByteDecoder, windows1252 } from './single-byte.js';
import { positionAt, XmlSyntaxError } from './syntax-error.js';

const START = { line: 1, column: 1 };
const DECLARED_ENCODING = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/;
const LATIN_1 = /^(iso[-_]?8859[-_]?1|latin[-_]?1|l1)$/i;
const UTF_8_DECODER = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const UTF_8_OR_ASCII = /^(utf-?8|(us-)?ascii|ansi_x3\.4-1968)$/i;
const REMEDY = 'save the file as UTF-8, or name its real encoding in <?xml version="1.0" encoding="…"?>';

/** How far into a document its declaration is looked for. */
export const DECLARATION_BYTES = 1024;

export interface ByteDecoder {
  /** Whether each piece must end between UTF-8 characters, because the decoder keeps no partial one. */
  readonly needsWholeCharacters: boolean;
  /** Throws a `DecodingError` for bytes that do not fit. A byte-order mark stays in the text. */
  decode(bytes: Uint8Array, hasMore: boolean): string;
}

/**
 * Decodes a document by its byte-order mark, else the transport's `charset`, else its XML declaration, else as
 * UTF-8 (the order of RFC 7303). Bytes that do not fit the encoding are an error and are never replaced.
 */
export function decodeXml(bytes: Uint8Array, charset?: string): string {
  const unmarked = (text: string): string => (text.charCodeAt(0) === 0xfeff ? text.slice(1) : text);
  try {
    return unmarked(decoderOf(bytes, charset).decode(bytes, false));
  } catch (error) {
    if (!(error instanceof DecodingError)) throw error;
    throw new XmlSyntaxError(error.message, positionAt(unmarked(error.before), Infinity));
  }
}

/** The decoder for the document that starts with these bytes. */
export function decoderOf(start: Uint8Array, charset: string | undefined): ByteDecoder {
  const label = markedEncoding(start) ?? charset ?? declaredEncoding(start) ?? 'UTF-8';
  const decoder = UTF_8_OR_ASCII.test(label) ? UTF_8_DECODER : textDecoder(LATIN_1.test(label) ? 'latin1' : label);
  const { encoding } = decoder;
  if (encoding === 'windows-1252') {
    // A TextDecoder gives this name to ISO-8859-1 too.
    const convert = label.includes('1252') ? windows1252 : latin1;
    return { needsWholeCharacters: true, decode: singleByteDecoder(label, convert) };
  }
  if (encoding === 'iso-8859-15') {
    return { needsWholeCharacters: true, decode: singleByteDecoder(label, (bytes) => decoder.decode(bytes)) };
  }
  const isUtf8 = encoding === 'utf-8';
  const misreading = isUtf8 ? undefined : misreadingOf(encoding, label);
  let isFirst = true;
  const decode = (bytes: Uint8Array, hasMore: boolean): string => {
    let text: string;
    try {
      text = isUtf8
        ? (native.decodeUtf8?.(bytes) ?? decoder.decode(bytes))
        : decoder.decode(bytes, { stream: hasMore });
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      // Other decoders lose their state when they fail, so the error points to the start of the piece.
      const [before = ''] = isUtf8 || isFirst ? new TextDecoder(encoding).decode(bytes).split('\ufffd', 1) : [];
      throw new DecodingError(`the bytes here are not valid ${label}; ${REMEDY}`, before);
    }
    isFirst = false;
    const misread = misreading ? text.search(misreading) : -1;
    if (misread < 0) return text;
    throw new DecodingError(`the bytes here are not a character in ${label}; ${REMEDY}`, text.slice(0, misread));
  };
  return { needsWholeCharacters: isUtf8, decode };
}

function markedEncoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'UTF-8';
  if ((first && third === 0 && fourth === 0) || (first === 0 && second === 0 && fourth)) return 'UTF-32';
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'UTF-16LE';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'UTF-16BE';
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, DECLARATION_BYTES);
  const declared = DECLARED_ENCODING.exec(latin1(start.subarray(0, start.indexOf(0x3e) + 1 || undefined)))?.[1];
  // .NET's StringWriter says UTF-16 in text that is then saved as UTF-8. Being readable here, it is not UTF-16.
  return declared && /^utf-?16/i.test(declared) ? undefined : declared;
}

function textDecoder(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    // GB18030 contains GBK, whose decoder in Node makes private characters of 0xFF and of some ideographs.
    const isGbk = new TextDecoder(encoding).encoding === 'gbk';
    return new TextDecoder(isGbk ? 'gb18030' : encoding, { fatal: true, ignoreBOM: true });
  } catch {
    throw new XmlSyntaxError(`the encoding "${encoding}" is not supported`, START);
  }
}
