/** Bytes that do not fit their encoding. */
export class DecodingError extends Error {
  /** What was decoded before them. */
  readonly before: string;

  /** @param message The cause, then a semicolon and the remedy for a file. */
  constructor(message: string, before: string) {
    super(message);
    this.before = before;
  }
}

// Bytes 0x80 to 0x9F. Node 20.19's TextDecoder reads them as Latin-1, so we cannot leave them to it.
export const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';
const CONTROLS = /[\x80-\x9f]/g;

/** Without the sequences that Western text has too, such as `É®` and `é` before a no-break space. */
const UTF_8_CHARACTER = /^(?:[\xc2-\xc5\xce-\xd1]|\xe2[\x80-\xbf]|[\xe3-\xef][\x80-\x9f\xa1-\xbf]|\xf0\x9f)[\x80-\xbf]/;

/**
 * Every byte decodes in these encodings, so a wrong label would garble text without a word. Two signs give one away:
 * the first character past ASCII is UTF-8, or a byte stands for a control character.
 */
export function singleByteDecoder(
  label: string,
  convert: (bytes: Uint8Array) => string,
): (bytes: Uint8Array) => string {
  let isAsciiSoFar = true;
  return (bytes) => {
    const text = convert(bytes);
    const first = isAsciiSoFar ? text.search(/[\x80-\uffff]/) : -1;
    if (first >= 0) {
      isAsciiSoFar = false;
      if (UTF_8_CHARACTER.test(latin1(bytes.subarray(first, first + 3)))) {
        throw new DecodingError(
          `the bytes here are UTF-8, not ${label}; declare encoding="UTF-8"`,
          text.slice(0, first),
        );
      }
    }
    const control = text.search(CONTROLS);
    if (control < 0) return text;
    const byte = bytes[control] as number;
    const meant = windows1252(Uint8Array.of(byte));
    const guess = meant === text[control] ? '' : `, and is ${meant} in windows-1252`;
    const cause = `the byte 0x${byte.toString(16).toUpperCase()} is no text in ${label}${guess}`;
    throw new DecodingError(`${cause}; declare the file's real encoding`, text.slice(0, control));
  };
}

export function windows1252(bytes: Uint8Array): string {
  return latin1(bytes).replace(CONTROLS, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}

export function latin1(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + 8192));
  }
  return text;
}
