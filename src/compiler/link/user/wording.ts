import type { SchemaType } from '../../../contract/xsd/model.js';
import type { DiagnosticCode } from '../../diagnostics/codes.js';
import type { BoundField, Mapping } from '../../mappings/model.js';
import type { Embed } from './object.js';

export function namespaceLabel(namespace: string): string {
  return namespace === '' ? 'no namespace' : `the namespace ${namespace}`;
}

export function typeLabel(type: SchemaType): string {
  if (type.kind === 'built-in' || type.kind === 'any') return `xs:${type.name.localName}`;
  if (type.name) return type.name.localName;
  if (type.kind === 'restriction') return typeLabel(type.base);
  return type.kind === 'complex' ? 'a complex type' : `a ${type.kind}`;
}

/** Such as `Product.price`, by the class that has the field. */
export function fieldLabel(mapping: Mapping, field: BoundField, embed: Embed | undefined): string {
  return `${(embed?.group.mapping ?? mapping).owner.name}.${field.name}`;
}

/** How to silence one warning for one field. */
export function accepting(mapping: Mapping, code: DiagnosticCode): string {
  return `accept this with ${acceptOption(mapping.origin, code)}`;
}

export function acceptOption(origin: Mapping['origin'], code: DiagnosticCode): string {
  if (origin === 'decorators') return `\`accept: ['${code}']\``;
  return `xb:accept="${code}", given xmlns:xb="urn:xmlbind:binding"`;
}

export function neverNull(label: string): string {
  return `${label} is never null when it is sent`;
}

/** Advice in the terms that the user binds in. */
export function inTermsOf({ origin }: Mapping, decorators: string, bindingFile: string): string {
  return origin === 'decorators' ? decorators : bindingFile;
}
