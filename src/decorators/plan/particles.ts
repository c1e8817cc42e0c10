import type { ParticlePlan } from '../../plan/plan.js';
import type { ParticleKind, ParticleView } from '../../plan/rules/content.js';

function termOf(plan: ParticlePlan): Pick<ParticleView<ParticlePlan>, 'kind' | 'name' | 'children'> {
  if ('element' in plan) return { kind: 'element', name: plan.element, children: [] };
  if ('selects' in plan && plan.selects) return termOf(plan.selects);
  if ('sequence' in plan) return { kind: 'sequence', children: plan.sequence };
  return 'choice' in plan ? { kind: 'choice', children: plan.choice } : { kind: 'any', children: [] };
}

/** Lets the shared rules work on plans. */
export const PLAN_PARTICLES: ParticleKind<ParticlePlan> = {
  view: (plan) => ({
    ...termOf(plan),
    min: plan.min ?? 1,
    max: ('selects' in plan && plan.selects?.max) || (plan.max ?? 1),
    isSelected: 'selects' in plan,
    makesObjects: 'class' in plan,
  }),
  group: (kind, children) => (kind === 'choice' ? { choice: children } : { sequence: children }),
  withBounds: (plan, min, max) => ({ ...plan, min, ...(!('selects' in plan) && { max }) }),
  withChildren: (group, sequence) => ({ ...group, sequence }),
};
