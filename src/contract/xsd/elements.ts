import { attribute, flag, placeOf, type SourceNode } from '../documents/tree.js';
import { expandName } from '../references.js';
import { ANY_TYPE } from './built-in-types.js';
import { readComplexType } from './complex-types.js';
import {
  declaredName,
  placeIn,
  type ReferenceOrigin,
  readBlock,
  readConstraint,
  type SchemaContext,
  type Unfinished,
} from './context.js';
import { schemaChildren } from './document.js';
import { impliedElement } from './implied-components.js';
import type { ElementDeclaration, SchemaType } from './model.js';
import type { Resolver } from './resolver.js';
import { readSimpleType } from './simple-types.js';

const BLOCKABLE = ['extension', 'restriction', 'substitution'] as const;

export function readElement(outer: SchemaContext, node: SourceNode, global: boolean): ElementDeclaration {
  // Inside an element, even a redefinition's own name means the redefinition.
  const context = outer.original ? { ...outer, original: undefined } : outer;
  const { resolver } = context;
  const children = schemaChildren(node, resolver.problems);
  const inlineType = children.find(isType);
  const element: Unfinished<ElementDeclaration> = {
    kind: 'element',
    name: declaredName(context, node, global),
    global,
    type: ANY_TYPE,
    nillable: flag(node, 'nillable') ?? false,
    abstract: flag(node, 'abstract') ?? false,
    constraint: readConstraint(node),
    block: readBlock(context, node, BLOCKABLE),
    substitutes: [],
    identityConstraints: children
      .filter((child) => !isType(child))
      .flatMap((child) => resolver.identityConstraints.read(context, child) ?? []),
    place: placeIn(context, node),
    documentation: node.documentation,
  };
  resolver.later(() => {
    const type = statedType(context, node, inlineType);
    if (type) element.type = type;
    const reference = global && attribute(node, 'substitutionGroup');
    const head = reference && resolver.find('element', reference, node, context);
    if (head) resolver.substitutionGroups.add(element, { head, node, takesHeadType: !type });
  });
  return element;
}

/** A global element, or a placeholder once its absence has been reported. */
export function findElement(
  resolver: Resolver,
  written: string,
  node: SourceNode,
  origin?: ReferenceOrigin,
): ElementDeclaration {
  const found = resolver.find('element', written, node, origin);
  if (found) return found;
  const name = expandName(node, written) ?? { namespace: '', localName: written.slice(written.indexOf(':') + 1) };
  return { ...impliedElement(name, ANY_TYPE, placeOf(node)), global: true };
}

function isType(node: SourceNode): boolean {
  return node.localName === 'complexType' || node.localName === 'simpleType';
}

function statedType(
  context: SchemaContext,
  element: SourceNode,
  inline: SourceNode | undefined,
): SchemaType | undefined {
  const written = attribute(element, 'type');
  if (!inline) return written ? (context.resolver.find('type', written, element, context) ?? ANY_TYPE) : undefined;
  if (written) {
    const message = `this element has both type="${written}" and a type of its own`;
    context.resolver.problems.warning('invalid-contract', element, message, 'its own type is used');
  }
  return (inline.localName === 'simpleType' ? readSimpleType : readComplexType)(context, inline, undefined);
}
