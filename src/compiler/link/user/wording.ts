import type { SchemaType } from '../../../contract/xsd/model.js';
import type { TsType } from '../../classes/model.js';
import type { BoundField, Mapping } from '../../mappings/model.js';
import type { Embed } from './object.js';
import { has, nonNullable } from './ts-types.js';

export function namespaceLabel(namespace: string): string {
  return namespace === '' ? 'no namespace' : `the namespace ${namespace}`;
}

export function typeLabel(type: SchemaType): string {
  if (type.kind === 'built-in' || type.kind === 'any') return `xs:${type.name.localName}`;
  if (type.name) return type.name.localName;
  if (type.kind === 'restriction') return typeLabel(type.base);
  return type.kind === 'complex' ? 'a complex type' : `a ${type.kind}`;
}

/** An alias of a union with what it stands for, since a contract may have a type of the same name. */
export function spelledOut({ text, alternatives }: TsType): string {
  const kinds = alternatives.flatMap((one) => (one.kind === 'primitive' && !one.literals ? one.representation : []));
  const isAlias = /^[\w.]+$/.test(text) && kinds.length === alternatives.length && kinds.join() !== text;
  return isAlias && kinds.length > 0 ? `${text} (${kinds.join(' | ')})` : text;
}

/** Such as `Product.price`, by the class that has the field. */
export function fieldLabel(mapping: Mapping, field: BoundField, embed: Embed | undefined): string {
  return `${(embed?.group.mapping ?? mapping).owner.name}.${field.name}`;
}

/** How to change a field's type so that it rules out one of the two. `any` and `unknown` have both. */
export function withoutNullish(type: TsType, blank: 'undefined' | 'null'): string {
  if (has(type, 'unknown')) return `declare the type that it holds in place of ${nonNullable(type).text}`;
  return blank === 'null' ? 'take null out of its type' : `make its type ${nonNullable(type).text}, with no \`?\``;
}

export function neverNull(label: string): string {
  return `${label} is never null when it is sent`;
}

/** Advice in the terms that the user binds in. */
export function inTermsOf({ origin }: Mapping, decorators: string, bindingFile: string): string {
  return origin === 'decorators' ? decorators : bindingFile;
}
