import type { Representation } from '../../../plan/simple.js';
import type { QName } from '../../../xml/names.js';
import type { FeatureSource } from '../../features.js';
import { type Datatype, isInteger } from '../datatype.js';
import type { ValueForm } from './form.js';
import { BIGINT, integerAsNumber } from './numbers.js';

const STRING: ValueForm<string> = {
  expected: 'a string',
  accepts: (value) => typeof value === 'string',
  parse: (text) => text,
  format: (value) => value,
};

const BOOLEAN: ValueForm<boolean> = {
  expected: 'a boolean',
  accepts: (value) => typeof value === 'boolean',
  parse: (text) => text === 'true' || text === '1',
  format: (value) => (value ? 'true' : 'false'),
  respell: (text) => [text === 'true' ? '1' : '0'],
};

/** @param representation One of the type's own. */
export function formOf(type: Datatype, representation: Representation, features: FeatureSource): ValueForm {
  switch (representation) {
    case 'string':
      return STRING;
    case 'boolean':
      return BOOLEAN;
    case 'bigint':
      return BIGINT;
    case 'number':
      return isInteger(type) ? integerAsNumber(type.builtIn) : features.feature('fractionForm')(type);
    case 'Date':
      return features.feature('dateForm')(type);
    case 'Uint8Array':
      return features.feature('bytesForm')(type);
    case 'Blob':
      return features.feature('blobForm')(type);
    case 'QName':
      return features.feature('nameForm');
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
