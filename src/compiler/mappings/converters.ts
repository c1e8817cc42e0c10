import { impliedSchemaType } from '../../plan/rules/converters.js';
import { type Alternative, type ClassInfo, collectionOf, inherits, type TsType } from '../classes/model.js';
import { nonNullable } from '../link/user/ts-types.js';
import type { RegisteredConverter, ValueBinding } from './model.js';

/** A string, a number or the like, with nothing that sets it apart from any other. */
export function isPlain({ alternatives }: TsType): boolean {
  return alternatives.every((one) => one.kind === 'primitive' && !one.literals && !one.refinement);
}

/** The type itself, or that of its items at any depth. */
export function innermost(type: TsType, seen = new Set<TsType>()): TsType {
  const item = seen.has(type) ? undefined : collectionOf(type)?.item;
  return item ? innermost(item, seen.add(type)) : type;
}

/** What the registered converters add to a value of this type, or to each of its items. */
export function registeredBinding(
  all: readonly RegisteredConverter[],
  type: TsType,
): Pick<ValueBinding, 'registered' | 'impliedSchemaType'> | undefined {
  const held = innermost(type);
  const registered = all.filter((converter) => isSameType(converter.type, held));
  if (registered.length === 0) return undefined;
  return isPlain(held) ? { registered } : { registered, impliedSchemaType: impliedSchemaType(registered)?.slice(3) };
}

/** Whether a value is text only because a converter is registered for its type. */
export function needsRegistered({ registered: [first] = [] }: Pick<ValueBinding, 'registered'>): boolean {
  return first !== undefined && !isPlain(first.type);
}

/** Node's typings declare the global URL as an interface that extends the class of that name. */
function isSameClass(a: ClassInfo, b: ClassInfo): boolean {
  const restates = (one: ClassInfo, base: ClassInfo): boolean => one.kind === 'interface' && inherits(one, base);
  return a === b || (a.name === b.name && (restates(a, b) || restates(b, a)));
}

/** Undefined and null are left aside. */
function isSameType(a: TsType, b: TsType): boolean {
  const isSame = (one: Alternative, other: Alternative): boolean => {
    if (one.kind === 'object') return other.kind === 'object' && isSameClass(one.info, other.info);
    if (one.kind !== 'primitive' || other.kind !== 'primitive') return false;
    if (one.representation !== other.representation || one.buffer !== other.buffer) return false;
    if (one.refinement || other.refinement) return nonNullable(a).text === nonNullable(b).text;
    return `${one.literals};${one.memberNames}` === `${other.literals};${other.memberNames}`;
  };
  return (
    a.alternatives.length > 0 &&
    a.alternatives.length === b.alternatives.length &&
    a.alternatives.every((one) => b.alternatives.some((other) => isSame(one, other)))
  );
}
