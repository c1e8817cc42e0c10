import { builtInDatatype } from '../../codec/all-types.js';
import { listOf } from '../../codec/errors.js';
import { standardFeatures } from '../../codec/standard-binding.js';
import { valueCodec } from '../../codec/values/codec.js';
import type { Datatype } from '../../codec/values/datatype.js';
import { isChosenBy, lossOf } from '../../codec/values/inferred-read.js';
import { representationsOf } from '../../codec/values/representations.js';
import type { Accessor, Class } from '../../plan/plan.js';
import { bestConverters, impliedSchemaType } from '../../plan/rules/converters.js';
import { DEFAULT_SCHEMA_TYPES } from '../../plan/rules/member.js';
import type { Converter, Representation, SimpleTypeRef, ValuePlan } from '../../plan/simple.js';
import { registeredFor } from '../converters.js';
import { isDecorated } from '../metadata.js';
import type { FieldType, ValueOptions } from '../options.js';
import type { MemberInfo } from './member-info.js';

export type SimpleValue = ValuePlan & { readonly type: SimpleTypeRef };

const KINDS = new Map<unknown, Representation>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
  [BigInt, 'bigint'],
  [Date, 'Date'],
  [Uint8Array, 'Uint8Array'],
  [globalThis.Blob ?? {}, 'Blob'],
]);

/** Whether the type is a class with members, rather than that of a simple value or an enum. */
export function isComplex(type: FieldType | undefined): boolean {
  if (typeof type !== 'function' || KINDS.has(type)) return false;
  return isDecorated(type as Class) || registeredFor(type).length === 0;
}

/** Gives undefined where the type is not known. */
export function simpleValue(
  info: MemberInfo,
  type: FieldType | undefined,
  { schemaType, converter }: Pick<ValueOptions, 'schemaType' | 'converter'>,
): SimpleValue | undefined {
  const datatype = schemaType && datatypeOf(info, schemaType);
  if (converter) {
    const mayChange = info.accepts('changed-value');
    return { type: schemaType ?? 'xs:string', converter: () => converter, ...(mayChange && { mayChange }) };
  }
  if (type === undefined) return schemaType === 'xs:QName' ? { type: schemaType } : undefined;
  const converted = byEnumNames(info, type, schemaType) ?? registeredValue(info, type, schemaType);
  if (converted) return converted;
  if (info.isMadeFromText(type)) {
    const Value = type as new (text: string) => object;
    return convertedValue(info, { parse: (text) => new Value(text), format: ownText }, schemaType);
  }
  const oneOf = typeof type === 'function' ? undefined : enumValues(info, type);
  const kind = KINDS.get(oneOf ? oneOf[0]?.constructor : type);
  if (!kind) {
    throw info.error(
      `@${info.member.role} holds a simple value here; add a \`converter\` for the ${(type as Class).name}`,
    );
  }
  if (datatype) checkKind(info, datatype, kind);
  // A built-in list is one string, unless the member says that it holds the items.
  const lexical = datatype?.item && !info.member.modifiers.has('XmlList');
  const loss = lossOf(kind);
  const inferred = loss && !isChosenBy(schemaType) && !oneOf && !info.accepts(loss);
  return {
    type: schemaType ?? `xs:${DEFAULT_SCHEMA_TYPES[kind]}`,
    ...(lexical ? { lexical } : { as: kind }),
    ...(oneOf && { oneOf }),
    ...(inferred && { inferred }),
  };
}

/** A copy that has lost its class would give "[object Object]". */
function ownText(value: unknown): string {
  if (Object(value).toString !== Object.prototype.toString) return String(value);
  throw new Error('it is a plain object, with no toString of its own');
}

function registeredValue(info: MemberInfo, type: FieldType, stated: string | undefined): SimpleValue | undefined {
  const candidates = info.member.options.enumBy ? [] : registeredFor(type);
  const kind = KINDS.get(type);
  const usual = kind ? `xs:${DEFAULT_SCHEMA_TYPES[kind]}` : impliedSchemaType(candidates);
  const schemaType = stated ?? usual ?? 'xs:string';
  const [found, tied] = bestConverters(candidates, [schemaType], kind !== undefined);
  if (tied) throw info.error('several converters are registered for its type; state `schemaType` or `converter`');
  return found && convertedValue(info, found.converter, schemaType);
}

function byEnumNames(info: MemberInfo, type: FieldType, schemaType: string | undefined): SimpleValue | undefined {
  if (info.member.options.enumBy !== 'name') return undefined;
  if (typeof type === 'function' || Array.isArray(type))
    throw info.error('`enumBy` needs the enum, as in `type: () => Speed`');
  const members = enumMembers(type);
  const refuse = (reason: string): never => {
    throw new Error(reason);
  };
  const converter: Converter = {
    parse: (text) =>
      members.find(([name]) => name === text)?.[1] ??
      refuse(`expected one of ${members.map(([name]) => name).join(', ')}`),
    format: (value) => members.find((member) => member[1] === value)?.[0] ?? refuse('it is no member of the enum'),
  };
  const value = convertedValue(info, converter, schemaType);
  // No name is empty, so an empty text cannot stand for a missing value.
  return schemaType ? value : { ...value, type: { restricts: 'xs:string', minLength: 1 } };
}

/** Unlike the option `converter`, these convert each item of a list. */
function convertedValue(info: MemberInfo, converter: Converter, schemaType = 'xs:string'): SimpleValue {
  datatypeOf(info, schemaType);
  const perItem = info.member.modifiers.has('XmlList');
  const mayChange = info.accepts('changed-value');
  return { type: schemaType, converter: () => converter, ...(perItem && { perItem }), ...(mayChange && { mayChange }) };
}

/** The type of a member with `@XmlList`, whose items are `item`. */
export function listValue(item: SimpleValue): SimpleValue {
  const isList = typeof item.type === 'string' && builtInDatatype(item.type.slice(3))?.item;
  return isList ? item : { ...item, type: { list: item.type } };
}

/** What to add to a member whose type is not known. */
export function unknownTypeMessage(info: MemberInfo): string {
  const whose = info.collection ? 'the type of its items' : 'its type';
  return `${whose} is not known without the compiler; add \`type: () => X\` to @${info.member.role}, where X is a class, an enum, String, Number, Boolean, BigInt, Date or Uint8Array`;
}

/**
 * Gives a member of unknown type as text, for writing alone. A simple value says all there is to know, but an object
 * does not, since it may be of a subclass.
 */
export function untypedAccessor(info: MemberInfo, asArray: boolean): Accessor {
  const textOf = (value: unknown): unknown => {
    if (value === undefined || value === null) return value;
    const kind = KINDS.get(value instanceof Uint8Array ? Uint8Array : value.constructor);
    if (!kind) throw info.error(unknownTypeMessage(info));
    const datatype = datatypeOf(info, info.member.options.schemaType ?? `xs:${DEFAULT_SCHEMA_TYPES[kind]}`);
    checkKind(info, datatype, kind);
    const codec = valueCodec(datatype, datatype.item ? { lexical: true } : { as: kind }, standardFeatures);
    return codec.write(value, { qualify: ({ localName }) => localName });
  };
  return info.adapted((value) => {
    if (!asArray || value === undefined) return textOf(value);
    if (value === null && info.collection) return value;
    if (value === null && info.initial === null && !info.nillable) return undefined;
    return Array.isArray(value) || value instanceof Set ? [...value].map(textOf) : [textOf(value)];
  });
}

function datatypeOf(info: MemberInfo, schemaType: string): Datatype {
  const datatype = schemaType.startsWith('xs:') ? builtInDatatype(schemaType.slice(3)) : undefined;
  if (datatype) return datatype;
  throw info.error(`the schemaType ${schemaType} is not a built-in simple type`);
}

function checkKind(info: MemberInfo, datatype: Datatype, as: Representation): void {
  const able = representationsOf(datatype);
  if (able.includes(as)) return;
  throw info.error(
    `${datatype.label} is held as ${listOf(able, 'or')}, not as ${as}; change the member's type or its \`schemaType\`, or add a \`converter\``,
  );
}

function enumMembers(type: object): [string, string | number][] {
  // A numeric enum also maps each number back to its name.
  const isReverse = ([key, value]: [string, unknown]): boolean => {
    const number: unknown = Reflect.get(type, String(value));
    return typeof number === 'number' && String(number) === key;
  };
  return Object.entries(type).filter((entry) => !isReverse(entry));
}

function enumValues(info: MemberInfo, type: object): (string | number)[] {
  const values = Array.isArray(type) ? type : enumMembers(type).map(([, value]) => value);
  const isAll = (kind: string): boolean => values.length > 0 && values.every((value) => typeof value === kind);
  if (isAll('string') || isAll('number')) return values;
  throw info.error('the values of `type` must be all strings or all numbers; for anything else, add a `converter`');
}
