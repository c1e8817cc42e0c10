import type { Datatype } from '../datatype.js';
import type { ValueForm } from '../forms/form.js';
import { isBytes } from '../forms/forms.js';
import {
  base64Length,
  decodeBase64,
  decodeHex,
  encodeBase64,
  encodeHex,
  isBase64,
  isHex,
  withoutSpaces,
} from '../lexical/binary.js';
import type { Primitive } from '../lexical/primitives.js';

const HEX_TEXTS: Primitive = {
  test: isHex,
  key: (text) => text.toUpperCase(),
  hint: () => 'write two hexadecimal digits for each byte',
  measure: { unit: 'byte', count: (text) => text.length / 2 },
};

const BASE64_TEXTS: Primitive = {
  test: isBase64,
  key: withoutSpaces,
  hint: (text) =>
    /[^A-Za-z0-9+/= ]/.test(text) ? 'use only A-Z, a-z, 0-9, + and /' : 'its length or padding is wrong',
  measure: { unit: 'byte', count: base64Length },
};

const HEX: ValueForm<Uint8Array> = {
  expected: 'a Uint8Array',
  accepts: isBytes,
  parse: decodeHex,
  format: encodeHex,
  respell: (text) => [text.toLowerCase()],
};

const BASE64: ValueForm<Uint8Array> = {
  expected: 'a Uint8Array',
  accepts: isBytes,
  parse: decodeBase64,
  format: encodeBase64,
};

export function binaryPrimitive(name: string): Primitive {
  return name === 'hexBinary' ? HEX_TEXTS : BASE64_TEXTS;
}

export function bytesForm(type: Datatype): ValueForm<Uint8Array> {
  return type.primitive === 'hexBinary' ? HEX : BASE64;
}
