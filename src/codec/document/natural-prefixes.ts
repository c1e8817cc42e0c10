import type { ComplexTypePlan, DocumentsPlan, ElementPlan, ParticlePlan, Plan, TypeRef } from '../../plan/plan.js';
import type { PrefixOptions } from '../../plan/prefixes.js';
import type { Model } from '../model/model.js';
import type { ElementParticle } from '../model/particles.js';
import { PrefixMap, prefixMapOf, type UsualPrefixes } from '../write/prefix-map.js';
import { overridePrefixes } from '../write/prefix-options.js';

const byRoot = new WeakMap<ElementParticle, { readonly usual: UsualPrefixes; readonly map: PrefixMap }>();

/** The prefixes of a document with this root. A plan without `documents` keeps the spelling of its SOAP messages. */
export function documentPrefixes(model: Model, root: ElementParticle, given: PrefixOptions | undefined): PrefixMap {
  const { documents, prefixes: stated } = model.plan;
  const requested = overridePrefixes(stated, given);
  if (!documents) return prefixMapOf(model, requested);
  let known = byRoot.get(root);
  if (!known) {
    const usual = { defaults: defaultsOf(model, root, documents), renamed: documents.renamed };
    known = { usual, map: new PrefixMap(model, stated, usual) };
    byRoot.set(root, known);
  }
  return requested === stated ? known.map : new PrefixMap(model, requested, known.usual);
}

function defaultsOf(
  { names, plan }: Model,
  root: ElementParticle,
  { defaults, prefixedRoots }: DocumentsPlan,
): string[] {
  if (defaults) return defaults.flatMap((prefix) => names.scope.namespaceOf(prefix) ?? []);
  const prefix = names.prefixes.get(root.name.namespace) ?? '';
  return prefixedRoots?.includes(prefix) || hasUnqualified(plan, root.plan, prefix) ? [] : [root.name.namespace];
}

/**
 * Whether the root, or an element of its namespace below it, has a child in no namespace, which would need `xmlns=""`.
 */
function hasUnqualified({ types }: Plan, root: ElementPlan, prefix: string): boolean {
  const reached = new Set<TypeRef>([root.type]);
  for (const ref of reached) {
    const type = (typeof ref === 'string' ? types[ref] : ref) as ComplexTypePlan | undefined;
    for (const related of [type?.extends ?? [], type?.subtypes ?? []].flat()) reached.add(related);
    for (const { element, type: inner } of (type?.content ?? []).flatMap(elementsIn)) {
      if (!element.includes(':')) return true;
      if (element.startsWith(`${prefix}:`)) reached.add(inner);
    }
  }
  return false;
}

function elementsIn(particle: ParticlePlan): ElementPlan[] {
  if ('element' in particle) return [particle];
  if ('sequence' in particle) return particle.sequence.flatMap(elementsIn);
  if ('choice' in particle) return particle.choice.flatMap(elementsIn);
  return 'all' in particle ? particle.all.flatMap(elementsIn) : [];
}
