import type { ModelGroup, Particle } from '../../contract/xsd/model.js';
import type { ParticleKind } from '../../plan/rules/content.js';
import { clark } from '../../xml/names.js';

export function occurring(term: Particle['term'], min: number, max: number): Particle {
  return { min, max, term, place: undefined, documentation: undefined };
}

/** Lets the shared rules work on schema components. */
export const PARTICLES: ParticleKind<Particle> = {
  view({ min, max, term }) {
    if (term.kind === 'element') {
      return { min, max, kind: 'element', name: clark(term.name), children: [], isSelected: !!term.selections };
    }
    if (term.kind === 'wildcard') return { min, max, kind: 'any', children: [] };
    return { min, max, kind: term.kind, children: term.particles, makesObjects: term.makesObjects === true };
  },
  group: (kind, particles) => occurring({ kind, name: undefined, particles }, 1, 1),
  withBounds: (particle, min, max) => ({ ...particle, min, max }),
  withChildren: (group, particles) => ({ ...group, term: { ...(group.term as ModelGroup), particles } }),
};
