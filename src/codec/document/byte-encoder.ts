import { WINDOWS_1252 } from '../../xml/single-byte.js';
import { listOf, usageError } from '../errors.js';
import type { EncodingName } from './options.js';

/** Turns a document into bytes, whole or in pieces that do not end inside markup. */
export interface ByteEncoder {
  /** The name for the XML declaration. */
  readonly name: EncodingName;
  encode(xml: string): Uint8Array;
}

/** Gives undefined for a character that the encoding lacks. */
type ByteOf = (code: number) => number | undefined;

const ascii: ByteOf = (code) => (code < 0x80 ? code : undefined);
// Readers take the bytes 0x80 to 0x9F for windows-1252, whatever is declared.
const latin1: ByteOf = (code) => (code >= 0xa0 && code <= 0xff ? code : ascii(code));
const windows1252: ByteOf = (code) => {
  const index = code > 0xff ? WINDOWS_1252.indexOf(String.fromCodePoint(code)) : -1;
  return index < 0 ? latin1(code) : 0x80 + index;
};

export function encoderFor(encoding = 'UTF-8'): ByteEncoder {
  switch (String(encoding).toLowerCase()) {
    case 'utf-8':
      return { name: 'UTF-8', encode: (xml) => new TextEncoder().encode(xml) };
    case 'utf-16':
      return utf16();
    case 'iso-8859-1':
    case 'latin-1':
    case 'latin1':
      return singleByte('ISO-8859-1', latin1);
    case 'windows-1252':
      return singleByte('windows-1252', windows1252);
    case 'us-ascii':
      return singleByte('US-ASCII', ascii);
    default: {
      const names = listOf(['UTF-8', 'UTF-16', 'ISO-8859-1', 'windows-1252', 'US-ASCII'], 'or');
      throw usageError(`the encoding "${encoding}" cannot be written; use ${names}`);
    }
  }
}

/** Little-endian, after the byte-order mark that XML requires. */
function utf16(): ByteEncoder {
  let mark = '\ufeff';
  const encode = (xml: string): Uint8Array => {
    const text = mark + xml;
    mark = '';
    const view = new DataView(new ArrayBuffer(text.length * 2));
    for (let index = 0; index < text.length; index++) view.setUint16(index * 2, text.charCodeAt(index), true);
    return new Uint8Array(view.buffer);
  };
  return { name: 'UTF-16', encode };
}

const PIECE = /<!\[CDATA\[.*?\]\]>|<!--.*?-->|<\?.*?\?>|<[^>]*>|[^<]+/gs;
const NOT_ASCII = /[^\0-\x7f]/gu;

function singleByte(name: EncodingName, byteOf: ByteOf): ByteEncoder {
  const lacks = (character: string): boolean => byteOf(character.codePointAt(0) as number) === undefined;

  /** A pair such as `Ã©` gets a reference too, since a reader would take it for mislabelled UTF-8. */
  const referring = (text: string, before = '', after = ''): string =>
    text.replace(NOT_ASCII, (character, index: number) => {
      const next = byteOf(text.charCodeAt(index + 1)) ?? 0;
      const isDoubtful = /[\xc2-\xc5\xce-\xd1\xe2-\xf0]/.test(character) && next >= 0x80 && next <= 0xbf;
      return lacks(character) || isDoubtful ? `${before}&#${character.codePointAt(0)};${after}` : character;
    });

  const literal = (markup: string): string => {
    const character = markup.match(NOT_ASCII)?.find(lacks);
    if (character === undefined) return markup;
    const reason = `${name} lacks "${character}", and a name, a comment or an instruction cannot have a character reference: ${markup.slice(0, 60)}`;
    throw usageError(reason, undefined, 'unwritable-value');
  };

  const fit = (piece: string): string => {
    if (piece.search(NOT_ASCII) < 0) return piece;
    if (!piece.startsWith('<')) return referring(piece);
    if (piece.startsWith('<![CDATA[')) return referring(piece, ']]>', '<![CDATA[');
    const hasValues = !/^<(!|\?(?!xml-stylesheet ))/.test(piece);
    return literal(hasValues ? piece.replace(/"[^"]*"|'[^']*'/g, (value) => referring(value)) : piece);
  };

  const encode = (xml: string): Uint8Array => {
    const text = xml.search(NOT_ASCII) < 0 ? xml : xml.replace(PIECE, fit);
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = byteOf(text.charCodeAt(index)) as number;
    return bytes;
  };
  return { name, encode };
}
