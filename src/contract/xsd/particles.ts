import type { QName } from '../../xml/names.js';
import { spellCorrection } from '../corrections/model.js';
import { pathOf } from '../corrections/paths.js';
import { attribute, type SourceNode } from '../documents/tree.js';
import { requiredAttribute } from '../references.js';
import { placeIn, type SchemaContext } from './context.js';
import { schemaChildren } from './document.js';
import { findElement, readElement } from './elements.js';
import { limitExpansion } from './expansion.js';
import type { ModelGroup, Particle } from './model.js';
import { readWildcard } from './wildcards.js';

/** Undefined for a particle that may not occur, and for a group that cannot be found. */
export function readParticle(context: SchemaContext, node: SourceNode): Particle | undefined {
  const min = readOccurs(context, node, 'minOccurs');
  const max = readOccurs(context, node, 'maxOccurs');
  if (max === 0) return undefined;
  if (min > max) {
    const help = node.localName === 'element' ? `put ${spellCorrection(pathOf(node), { repeats: true })}` : undefined;
    context.resolver.problems.error(
      'invalid-contract',
      node,
      `minOccurs is ${min}, but maxOccurs is only ${max}`,
      help,
    );
  }
  const term = readTerm(context, node);
  return (
    term && { min, max: Math.max(min, max), term, place: placeIn(context, node), documentation: node.documentation }
  );
}

export function readGroupDefinition(context: SchemaContext, node: SourceNode, name: QName | undefined): ModelGroup {
  const [compositor] = schemaChildren(node, context.resolver.problems);
  return compositor ? readModelGroup(context, compositor, name) : { kind: 'sequence', name, particles: [] };
}

function readTerm(context: SchemaContext, node: SourceNode): Particle['term'] | undefined {
  const { resolver } = context;
  switch (node.localName) {
    case 'element': {
      const reference = attribute(node, 'ref');
      return reference ? findElement(resolver, reference, node, context) : readElement(context, node, false);
    }
    case 'group': {
      const reference = requiredAttribute(node, 'ref', resolver.problems);
      return reference ? resolver.find('group', reference, node, context) : undefined;
    }
    case 'any':
      return readWildcard(node, context.document.namespace);
    default:
      return resolver.nested(node, () => readModelGroup(context, node, undefined));
  }
}

function readModelGroup(context: SchemaContext, node: SourceNode, name: QName | undefined): ModelGroup {
  const particles: Particle[] = [];
  for (const child of schemaChildren(node, context.resolver.problems)) {
    const particle = readParticle(context, child);
    if (particle) particles.push(particle);
  }
  const group = { kind: node.localName as ModelGroup['kind'], name, particles };
  limitExpansion(group, node, context.resolver.limits.maxGroupCopies);
  return group;
}

function readOccurs(context: SchemaContext, node: SourceNode, name: 'minOccurs' | 'maxOccurs'): number {
  const written = attribute(node, name);
  if (written === undefined) return 1;
  if (/^(\+?\d+|-0+)$/.test(written)) return Math.abs(Number(written));
  const isMax = name === 'maxOccurs';
  // The drafts of XML Schema wrote "*".
  if (!isMax || (written !== 'unbounded' && written !== '*')) {
    const message = `${name} must be a whole number${isMax ? ' or "unbounded"' : ''}, not "${written}"`;
    context.resolver.problems.error('invalid-contract', node, message);
  }
  return isMax ? Number.POSITIVE_INFINITY : 0;
}
