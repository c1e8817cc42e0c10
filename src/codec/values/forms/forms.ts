import type { Representation } from '../../../plan/simple.js';
import { isNCName, type QName } from '../../../xml/names.js';
import type { FeatureSource } from '../../features.js';
import { type Datatype, isInteger } from '../datatype.js';
import { describeValue } from '../describe.js';
import { decodeBase64, decodeHex, encodeBase64, encodeHex } from '../lexical/binary.js';
import { ValueError } from '../value-codec.js';
import type { Form } from './form.js';
import { BIGINT, DECIMAL_AS_NUMBER, floatingAsNumber, integerAsNumber } from './numbers.js';

const STRING: Form<string> = {
  expected: 'a string',
  accepts: (value) => typeof value === 'string',
  parse: (text) => text,
  format: (value) => value,
};

const BOOLEAN: Form<boolean> = {
  expected: 'a boolean',
  accepts: (value) => typeof value === 'boolean',
  parse: (text) => text === 'true' || text === '1',
  format: (value) => (value ? 'true' : 'false'),
  respell: (text) => [text === 'true' ? '1' : '0'],
};

const HEX: Form<Uint8Array> = {
  expected: 'a Uint8Array',
  accepts: isBytes,
  parse: decodeHex,
  format: encodeHex,
  respell: (text) => [text.toLowerCase()],
};

const BASE64: Form<Uint8Array> = {
  expected: 'a Uint8Array',
  accepts: isBytes,
  parse: decodeBase64,
  format: encodeBase64,
};

const NAME: Form<QName> = {
  expected: 'a { namespace, localName }',
  accepts: isQName,
  parse: (text, reading) => reading.scope.resolve(text) as QName,
  format(value, writing) {
    if (!isNCName(value.localName))
      throw new ValueError('malformed-value', `${describeValue(value.localName)} is not a local name`);
    return writing.qualify(value);
  },
};

/** @param representation One of the type's own. */
export function formOf(type: Datatype, representation: Representation, features: FeatureSource): Form {
  switch (representation) {
    case 'string':
      return STRING;
    case 'boolean':
      return BOOLEAN;
    case 'bigint':
      return BIGINT;
    case 'number':
      if (type.primitive === 'float' || type.primitive === 'double') return floatingAsNumber(type.primitive);
      return isInteger(type) ? integerAsNumber(type.builtIn) : DECIMAL_AS_NUMBER;
    case 'Date':
      return features.feature('dateForm')(type);
    case 'Uint8Array':
      return type.primitive === 'hexBinary' ? HEX : BASE64;
    case 'QName':
      return NAME;
  }
}

/** Unlike `instanceof` alone, this knows a Date from another realm. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || Object.prototype.toString.call(value) === '[object Date]';
}

/** Unlike `instanceof`, this knows an array from another realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}

export function isQName(value: unknown): value is QName {
  const name = value as Partial<QName> | null | undefined;
  return typeof name?.namespace === 'string' && typeof name.localName === 'string';
}
