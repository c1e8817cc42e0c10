import { XS } from '../../xml/names.js';
import type { AnyType, BuiltInType } from './model.js';

export const SIMPLE_TYPE_NAMES: readonly string[] = `
  string normalizedString token language Name NCName ID IDREF IDREFS ENTITY ENTITIES NMTOKEN NMTOKENS
  boolean float double decimal integer long int short byte
  nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger
  unsignedLong unsignedInt unsignedShort unsignedByte
  duration dateTime date time gYear gYearMonth gMonth gMonthDay gDay
  base64Binary hexBinary anyURI QName NOTATION`
  .trim()
  .split(/\s+/);

/** The types that XML Schema 1.1 adds, each as a pattern on a type of 1.0. */
export const TYPES_OF_1_1: ReadonlyMap<string, { readonly base: string; readonly pattern: string }> = new Map([
  ['dateTimeStamp', { base: 'dateTime', pattern: '.*(Z|[+\\-][0-9]{2}:[0-9]{2})' }],
  ['dayTimeDuration', { base: 'duration', pattern: '[^YM]*(T.*)?' }],
  ['yearMonthDuration', { base: 'duration', pattern: '[^DT]*' }],
]);

function builtIn(localName: string): BuiltInType {
  return { kind: 'built-in', name: { namespace: XS, localName }, place: undefined, documentation: undefined };
}

export const ANY_TYPE: AnyType = { ...builtIn('anyType'), kind: 'any' };
export const ANY_SIMPLE_TYPE: BuiltInType = builtIn('anySimpleType');

/** The types of the `xs` namespace by local name. Each is one object, so types compare by identity. */
export const BUILT_IN_TYPES: ReadonlyMap<string, AnyType | BuiltInType> = new Map(
  [ANY_TYPE, ANY_SIMPLE_TYPE, ...SIMPLE_TYPE_NAMES.map(builtIn)].map((type) => [type.name.localName, type]),
);

/** The simple type of this name, or else `xs:anySimpleType`. */
export function builtInType(localName: string): BuiltInType {
  const found = BUILT_IN_TYPES.get(localName);
  return found?.kind === 'built-in' ? found : ANY_SIMPLE_TYPE;
}
