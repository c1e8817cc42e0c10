import { type Code, code, join, typeUse } from '../../code.js';
import type { ValueType } from './model.js';

/** One of the package's own types. */
export function packageType(name: string): Code {
  return typeUse({ from: 'xmlbind', name });
}

export function arrayOf(item: ValueType): ValueType {
  return { ...item, type: item.isUnion ? code`(${item.type})[]` : code`${item.type}[]`, isUnion: false, isArray: true };
}

export function orNull(value: ValueType): ValueType {
  return { ...value, type: code`${value.type} | null`, isUnion: true, isArray: false };
}

export function unionOf(members: readonly ValueType[]): ValueType {
  const distinct = [...new Map(members.map((member) => [JSON.stringify(member.type.parts), member])).values()];
  const [first] = distinct;
  if (first && distinct.length === 1) return first;
  const type = first
    ? join(
        distinct.map((member) => member.type),
        ' | ',
      )
    : code`never`;
  return { type, isUnion: true, isArray: false, hint: { type: undefined } };
}

export function named(type: Code, hint?: Code): ValueType {
  return { type, isUnion: false, isArray: false, hint: { type: hint } };
}
