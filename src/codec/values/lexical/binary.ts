import { replaceBlanks } from './whitespace.js';

const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const HEX_DIGITS = '0123456789ABCDEF';
const PADDING = 0x3d;

/** The bits that padding leaves over must be zero. */
const BASE64_ENDING = /^(?:[^=]*|..[AEIMQUYcgkosw048]=|.[AQgw]==)$/;

const BASE64_VALUES = /* @__PURE__ */ digitValues(BASE64_DIGITS);
const HEX_VALUES = /* @__PURE__ */ digitValues(HEX_DIGITS, '0123456789abcdef');

function digitValues(...alphabets: string[]): Uint8Array {
  const values = new Uint8Array(128);
  for (const digits of alphabets)
    for (let value = 0; value < digits.length; value++) values[digits.charCodeAt(value)] = value;
  return values;
}

export function isHex(text: string): boolean {
  return text.length % 2 === 0 && !/[^0-9A-Fa-f]/.test(text);
}

export function decodeHex(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length / 2);
  for (let index = 0; index < bytes.length; index++) {
    bytes[index] =
      ((HEX_VALUES[text.charCodeAt(2 * index)] ?? 0) << 4) | (HEX_VALUES[text.charCodeAt(2 * index + 1)] ?? 0);
  }
  return bytes;
}

export function encodeHex(bytes: Uint8Array): string {
  const codes = new Uint8Array(bytes.length * 2);
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index] ?? 0;
    codes[2 * index] = HEX_DIGITS.charCodeAt(byte >> 4);
    codes[2 * index + 1] = HEX_DIGITS.charCodeAt(byte & 15);
  }
  return new TextDecoder().decode(codes);
}

export function withoutSpaces(text: string): string {
  return text.includes(' ') ? replaceBlanks(text, / /g, '') : text;
}

/** No expression here repeats a group, which would overflow the stack on a large attachment. */
export function isBase64(text: string): boolean {
  const digits = withoutSpaces(text);
  if (digits.length % 4 !== 0 || /[^A-Za-z0-9+/=]/.test(digits)) return false;
  const padding = digits.indexOf('=');
  return padding < 0 || (padding >= digits.length - 2 && BASE64_ENDING.test(digits.slice(-4)));
}

export function base64Length(text: string): number {
  const digits = withoutSpaces(text);
  return (digits.length / 4) * 3 - Number(digits.endsWith('=')) - Number(digits.endsWith('=='));
}

export function decodeBase64(text: string): Uint8Array {
  const digits = withoutSpaces(text);
  const bytes = new Uint8Array(base64Length(digits));
  const digit = (index: number): number => BASE64_VALUES[digits.charCodeAt(index)] ?? 0;
  // A typed array ignores the writes past its end that padding causes.
  for (let from = 0, to = 0; from < digits.length; from += 4, to += 3) {
    const bits = (digit(from) << 18) | (digit(from + 1) << 12) | (digit(from + 2) << 6) | digit(from + 3);
    bytes[to] = bits >> 16;
    bytes[to + 1] = bits >> 8;
    bytes[to + 2] = bits;
  }
  return bytes;
}

export function encodeBase64(bytes: Uint8Array): string {
  const codes = new Uint8Array(Math.ceil(bytes.length / 3) * 4);
  for (let from = 0, to = 0; from < bytes.length; from += 3, to += 4) {
    const bits = ((bytes[from] ?? 0) << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    codes[to] = BASE64_DIGITS.charCodeAt(bits >> 18);
    codes[to + 1] = BASE64_DIGITS.charCodeAt((bits >> 12) & 63);
    codes[to + 2] = BASE64_DIGITS.charCodeAt((bits >> 6) & 63);
    codes[to + 3] = BASE64_DIGITS.charCodeAt(bits & 63);
  }
  codes.fill(PADDING, Math.ceil((bytes.length * 4) / 3));
  return new TextDecoder().decode(codes);
}
