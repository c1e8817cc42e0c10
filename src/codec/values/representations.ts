import type { Representation } from '../../plan/simple.js';
import { type Datatype, isInteger } from './datatype.js';

const SMALL_INTEGERS: ReadonlySet<string> = new Set([
  'int',
  'short',
  'byte',
  'unsignedInt',
  'unsignedShort',
  'unsignedByte',
]);

/** The kinds of value that can hold an atomic type or a list's item, the usual one first. For a union, any member's. */
export function representationsOf(type: Datatype): Representation[] {
  if (type.item) return representationsOf(type.item);
  if (type.members) return [...new Set([...usualRepresentations(type), ...type.members.flatMap(representationsOf)])];
  return atomicRepresentations(type);
}

/** The kinds of value that can hold an atomic type, the usual one first. */
export function atomicRepresentations(type: Datatype): Representation[] {
  if (isInteger(type))
    return SMALL_INTEGERS.has(type.builtIn) ? ['number', 'bigint', 'string'] : ['bigint', 'number', 'string'];
  switch (type.primitive) {
    case 'boolean':
      return ['boolean', 'string'];
    case 'decimal':
      return ['string', 'number'];
    case 'float':
    case 'double':
      return ['number', 'string'];
    case 'dateTime':
    case 'date':
      return ['string', 'Date'];
    case 'hexBinary':
      return ['Uint8Array', 'string'];
    case 'base64Binary':
      return ['Uint8Array', 'string', 'Blob'];
    case 'QName':
    case 'NOTATION':
      return ['QName'];
    default:
      return ['string'];
  }
}

/** The kinds of value that reading yields where the field asks for none. */
export function usualRepresentations(type: Datatype): Representation[] {
  if (type.item) return usualRepresentations(type.item);
  return type.members ? [...new Set(type.members.flatMap(usualRepresentations))] : representationsOf(type).slice(0, 1);
}
