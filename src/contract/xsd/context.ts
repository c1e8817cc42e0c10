import { isNCName, type QName } from '../../xml/names.js';
import { attribute, placeOf, rawAttribute, type SourceNode, tokens } from '../documents/tree.js';
import { requiredAttribute } from '../references.js';
import type { Place } from '../source.js';
import type { SchemaDefinition } from './definitions.js';
import type { SchemaDocument } from './document.js';
import type { ValueConstraint } from './model.js';
import type { Resolver } from './resolver.js';

/** Where a name is used, which decides what it means. */
export interface ReferenceOrigin {
  readonly document: SchemaDocument;
  /** Within a redefinition, what its own name refers to. */
  readonly original: SchemaDefinition | undefined;
}

export interface SchemaContext extends ReferenceOrigin {
  readonly resolver: Resolver;
}

/** A component that is completed after others already refer to it. */
export type Unfinished<T> = { -readonly [Key in keyof T]: T[Key] };

export function placeIn({ document }: SchemaContext, node: SourceNode): Place | undefined {
  return document.builtIn ? undefined : placeOf(node);
}

/** The name of an element or attribute, which will be written into documents as it stands. */
export function declaredName({ resolver, document }: SchemaContext, node: SourceNode, global: boolean): QName {
  const localName = requiredAttribute(node, 'name', resolver.problems);
  if (localName && !isNCName(localName)) {
    resolver.problems.error('invalid-contract', node, `"${localName}" cannot be the name of an XML ${node.localName}`);
  }
  const form =
    attribute(node, 'form') ?? (node.localName === 'element' ? document.elementForm : document.attributeForm);
  return { namespace: global || form === 'qualified' ? document.namespace : '', localName: localName ?? 'unnamed' };
}

export function readConstraint(node: SourceNode): ValueConstraint | undefined {
  const fixed = rawAttribute(node, 'fixed');
  const value = fixed ?? rawAttribute(node, 'default');
  return value === undefined
    ? undefined
    : { kind: fixed === undefined ? 'default' : 'fixed', value, scope: node.scope };
}

/** The entries of `blockable` that the node's `block`, or else its schema's default, names. */
export function readBlock<T extends string>(
  { document }: SchemaContext,
  node: SourceNode,
  blockable: readonly T[],
): readonly T[] {
  const blocked = tokens(attribute(node, 'block') ?? document.blockDefault);
  return blocked.includes('#all') ? blockable : blockable.filter((kind) => blocked.includes(kind));
}
