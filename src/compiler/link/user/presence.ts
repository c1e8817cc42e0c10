import type { ComplexTypePlan, ParticlePlan } from '../../../plan/plan.js';
import { childrenOf, type Draft, inlineBody } from '../draft.js';
import type { Direction } from '../findings.js';

/** Asks whether XML that has all of `given` must have one of `wanted`. */
export interface PresenceQuery {
  readonly wanted: ReadonlySet<object>;
  readonly given: ReadonlySet<object>;
  /** A sender can take only the branches that it has fields for, and never says nil for an element with no object. */
  readonly direction: Direction;
}

/**
 * Answers a query by walking the plan. A sequence guarantees a wanted part if any child does, and a choice if every
 * branch that can be taken does. An optional particle guarantees nothing, unless it holds a given part: then it is
 * known to be there, and in a choice only the branches with that part count. The walk stops at other objects.
 */
export function isAlwaysPresent(body: Draft<ComplexTypePlan>, query: PresenceQuery): boolean {
  const { wanted } = query;
  if (body.text && wanted.has(body.text)) return true;
  if (body.texts?.some((text) => !text.optional && wanted.has(text))) return true;
  if (body.attributes?.some((attribute) => attribute.required && wanted.has(attribute))) return true;
  return body.content?.some((particle) => guarantees(particle, query)) === true;
}

function guarantees(particle: Draft<ParticlePlan>, query: PresenceQuery): boolean {
  const { wanted, given, direction } = query;
  const { min = 1, max = 1 } = particle;
  if (wanted.has(particle)) return min > 0;
  if (particle.field !== undefined) return false;
  const holdsGiven = (inner: Draft<ParticlePlan>): boolean => contains(inner, (part) => given.has(part));
  const isEntered = given.size > 0 && holdsGiven(particle);
  if (min === 0 && !isEntered) return false;
  const inline = inlineBody(particle);
  if (inline) {
    const mayBeNil = direction === 'received' && 'nillable' in particle && particle.nillable && !isEntered;
    return !mayBeNil && isAlwaysPresent(inline, query);
  }
  const children = childrenOf(particle);
  const isGuaranteeing = (child: Draft<ParticlePlan>): boolean => guarantees(child, query);
  const [only, other] = children;
  // A sender has no other way to write an element that is required.
  if (direction === 'sent' && 'selects' in particle && particle.selects && particle.selects.min !== 0 && only && !other)
    return wanted.has(only) || isAlwaysPresent(inlineBody(only) ?? {}, query);
  if (!('choice' in particle)) return children.some(isGuaranteeing);
  if (isEntered)
    return max > 1
      ? children.filter(holdsGiven).some(isGuaranteeing)
      : children.filter(holdsGiven).every(isGuaranteeing);
  const isOpen = (child: Draft<ParticlePlan>): boolean =>
    isEmptiable(child) || contains(child, ({ field }) => field !== undefined);
  const open = direction === 'sent' ? children.filter(isOpen) : children;
  return open.length > 0 && open.every(isGuaranteeing);
}

function contains(particle: Draft<ParticlePlan>, test: (part: { field?: string | undefined }) => boolean): boolean {
  if (test(particle)) return true;
  const { attributes = [], text, content = childrenOf(particle) } = inlineBody(particle) ?? {};
  return attributes.some(test) || (text !== undefined && test(text)) || content.some((child) => contains(child, test));
}

function isEmptiable(particle: Draft<ParticlePlan>): boolean {
  if (particle.min === 0 || 'element' in particle || 'any' in particle) return particle.min === 0;
  return 'choice' in particle ? particle.choice.some(isEmptiable) : childrenOf(particle).every(isEmptiable);
}
