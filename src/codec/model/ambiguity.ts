import { clark } from '../../xml/names.js';
import type { Group, Particle } from './particles.js';

/**
 * Whether taking the first place that fits can refuse valid content. It can where a repeating group has a minimum
 * above one to share its elements among, and where a schema breaks the rule that a name decides the particle.
 */
export function isAmbiguous(content: Group): boolean {
  const particles = particlesIn(content);
  // What is inside an inline element, or is picked by a test, binds as it is read, so it cannot wait for a decision.
  const bindsAtOnce = (one: Particle): unknown => one.kind === 'element' && (one.inline ?? one.selections);
  if (particles.some((one) => one.kind === 'all' || bindsAtOnce(one))) return false;
  const names = particles.flatMap((one) => (one.kind === 'element' ? clark(one.name) : []));
  const isCounted = (one: Particle): boolean =>
    'children' in one && one.max > 1 && particlesIn(one).some(({ needed }) => needed > 1);
  return new Set(names).size < names.length || particles.some(isCounted);
}

function particlesIn(particle: Particle): Particle[] {
  return 'children' in particle ? [particle, ...particle.children.flatMap(particlesIn)] : [particle];
}
