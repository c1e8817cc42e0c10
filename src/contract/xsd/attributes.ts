import { clark } from '../../xml/names.js';
import { attribute, type SourceNode } from '../documents/tree.js';
import { requiredAttribute } from '../references.js';
import { ANY_SIMPLE_TYPE } from './built-in-types.js';
import { declaredName, placeIn, readConstraint, type SchemaContext } from './context.js';
import type { AttributeDeclaration, AttributeUse, ComplexType, Derivation, SchemaType, Wildcard } from './model.js';
import { statedSimpleType } from './simple-types.js';
import { intersect, LAX_WILDCARD, readWildcard, unite } from './wildcards.js';

/** What a type or an attribute group itself says about attributes. Keys are Clark names. */
export interface AttributeSet {
  readonly uses: ReadonlyMap<string, AttributeUse>;
  readonly prohibited: ReadonlySet<string>;
  readonly wildcard: Wildcard | undefined;
}

export function readAttributeDeclaration(
  context: SchemaContext,
  node: SourceNode,
  global: boolean,
): AttributeDeclaration {
  return {
    name: declaredName(context, node, global),
    type: statedSimpleType(context, node, 'type') ?? ANY_SIMPLE_TYPE,
    constraint: readConstraint(node),
    place: placeIn(context, node),
    documentation: node.documentation,
  };
}

export function readAttributeSet(context: SchemaContext, nodes: readonly SourceNode[]): AttributeSet {
  const uses = new Map<string, AttributeUse>();
  const prohibited = new Set<string>();
  const wildcards: Wildcard[] = [];
  const add = (use: AttributeUse, node: SourceNode): void => {
    const first = uses.get(clark(use.name));
    if (!first) uses.set(clark(use.name), use);
    else if (first.type !== use.type) {
      const message = `the attribute ${use.name.localName} is declared twice, with different types`;
      context.resolver.problems.warning('duplicate-definition', node, message, 'the first declaration is used');
    }
  };
  for (const node of nodes) {
    if (node.localName === 'attribute') {
      const use = readUse(context, node);
      if (use && attribute(node, 'use') === 'prohibited') prohibited.add(clark(use.name));
      else if (use) add(use, node);
    } else if (node.localName === 'attributeGroup') {
      // A group's prohibitions are left behind: the specification gives them no effect.
      const written = requiredAttribute(node, 'ref', context.resolver.problems);
      const group = written ? context.resolver.find('attribute group', written, node, context) : undefined;
      for (const use of group?.uses.values() ?? []) add(use, node);
      if (group?.wildcard) wildcards.push(group.wildcard);
    } else if (node.localName === 'anyAttribute') {
      wildcards.unshift(readWildcard(node, context.document.namespace));
    }
  }
  return { uses, prohibited, wildcard: wildcards.length > 0 ? wildcards.reduce(intersect) : undefined };
}

function readUse(context: SchemaContext, node: SourceNode): AttributeUse | undefined {
  const required = attribute(node, 'use') === 'required';
  const reference = attribute(node, 'ref');
  if (!reference) return { ...readAttributeDeclaration(context, node, false), required };
  const declaration = context.resolver.find('attribute', reference, node, context);
  if (!declaration) return undefined;
  return {
    ...declaration,
    constraint: readConstraint(node) ?? declaration.constraint,
    place: placeIn(context, node),
    documentation: node.documentation ?? declaration.documentation,
    required,
  };
}

/** Combines a type's own attributes with those of its base. */
export function inheritAttributes(
  own: AttributeSet,
  base: SchemaType | undefined,
  derivation: Derivation,
): Pick<ComplexType, 'attributes' | 'anyAttribute'> {
  const inherited = base?.kind === 'complex' ? base.attributes : [];
  if (derivation === 'restriction') {
    const kept = inherited.filter(({ name }) => !own.uses.has(clark(name)) && !own.prohibited.has(clark(name)));
    return { attributes: [...kept, ...own.uses.values()], anyAttribute: own.wildcard };
  }
  const taken = new Set(inherited.map(({ name }) => clark(name)));
  const added = [...own.uses.values()].filter(({ name }) => !taken.has(clark(name)));
  const declaredWildcard = base?.kind === 'complex' ? base.anyAttribute : undefined;
  const wildcard = base?.kind === 'any' ? LAX_WILDCARD : declaredWildcard;
  return {
    attributes: [...inherited, ...added],
    anyAttribute: own.wildcard && wildcard ? unite(own.wildcard, wildcard) : (own.wildcard ?? wildcard),
  };
}
