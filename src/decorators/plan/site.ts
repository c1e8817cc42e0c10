import type { Class, EmbedPlan, FieldPlan, ParticlePlan } from '../../plan/plan.js';
import type { Content } from './content.js';
import type { Planner } from './planner.js';

/** Where the members of an object go. */
export interface PlanSite {
  readonly planner: Planner;
  /** The namespace of elements that state none. */
  readonly namespace: string;
  readonly content: Content;
  /** The particles of `content`, unless the members are in a group that may be absent. */
  readonly siblings: ParticlePlan[];
  /** Collects the objects that are embedded in the outermost one. */
  readonly embeds: EmbedPlan[];
  /** The embedded object that has the members, and which of a member's places this is. */
  readonly within: Pick<FieldPlan, 'in' | 'copy'>;
  /** The classes of the objects that share this element, outermost first. */
  readonly classes: readonly Class[];
  /** The members are in a group that may be absent, whose attributes the element therefore need not have. */
  readonly optional: boolean;
}
