import type { QName } from '../../xml/names.js';
import { attribute, type SourceNode, tokens } from '../documents/tree.js';
import { ANY_SIMPLE_TYPE } from './built-in-types.js';
import { placeIn, type SchemaContext } from './context.js';
import { schemaChildren } from './document.js';
import { readFacets, readValueDocumentation } from './facets.js';
import type { SimpleType } from './model.js';

export function readSimpleType(context: SchemaContext, node: SourceNode, name: QName | undefined): SimpleType {
  const { problems } = context.resolver;
  const common = { name, place: placeIn(context, node), documentation: node.documentation };
  const [variety] = schemaChildren(node, problems);
  if (!variety) {
    if (node.children.length === 0) {
      problems.error('invalid-contract', node, 'a <simpleType> needs a <restriction>, a <list> or a <union>');
    }
    return { kind: 'restriction', ...common, base: ANY_SIMPLE_TYPE, facets: {} };
  }
  if (variety.localName === 'union') return { kind: 'union', ...common, members: readMembers(context, variety) };
  const reference = variety.localName === 'list' ? 'itemType' : 'base';
  let inner = statedSimpleType(context, variety, reference);
  if (!inner) {
    const message = `this <${variety.localName}> needs the attribute "${reference}" or a <simpleType>`;
    problems.error('invalid-contract', variety, message);
    inner = ANY_SIMPLE_TYPE;
  }
  if (variety.localName === 'list') return { kind: 'list', ...common, item: inner };
  const facets = readFacets(variety, inner, problems);
  return {
    kind: 'restriction',
    ...common,
    base: inner,
    facets,
    valueDocumentation: readValueDocumentation(variety, inner),
  };
}

/** The type that `node` names in the attribute `reference`, or else the one that it holds. */
export function statedSimpleType(context: SchemaContext, node: SourceNode, reference: string): SimpleType | undefined {
  const inline = inlineSimpleTypes(context, node);
  const written = attribute(node, reference);
  return written ? findSimpleType(context, written, node) : inline[0];
}

export function inlineSimpleTypes(context: SchemaContext, node: SourceNode): SimpleType[] {
  return schemaChildren(node, context.resolver.problems)
    .filter((child) => child.localName === 'simpleType')
    .map((child) => context.resolver.nested(child, () => readSimpleType(context, child, undefined)));
}

function readMembers(context: SchemaContext, union: SourceNode): SimpleType[] {
  const named = tokens(attribute(union, 'memberTypes')).map((written) => findSimpleType(context, written, union));
  const members = [...new Set(named), ...inlineSimpleTypes(context, union)];
  if (members.length > 0) return members;
  context.resolver.problems.error('invalid-contract', union, 'this <union> has no members');
  return [ANY_SIMPLE_TYPE];
}

function findSimpleType(context: SchemaContext, written: string, node: SourceNode): SimpleType {
  const type = context.resolver.find('type', written, node, context);
  // Where only text can stand, xs:anyType can only have meant xs:anySimpleType.
  if (!type || type.kind === 'any') return ANY_SIMPLE_TYPE;
  if (type.kind !== 'complex') return type;
  context.resolver.problems.error(
    'invalid-contract',
    node,
    `${written} is a complex type, where a simple one is needed`,
  );
  return ANY_SIMPLE_TYPE;
}
