import type { Group, Particle } from '../../model/particles.js';
import type { PendingValues } from '../pending-values.js';

/** Whether each branch of a choice is one element, with a field of its own for one value. */
export function isSimpleChoice(group: Group): boolean {
  group.isSimpleChoice ??=
    group.kind === 'choice' &&
    group.children.every(
      (branch) =>
        branch.kind === 'element' && !branch.plan.always && branch.field?.queued === false && !branch.field.repeats,
    );
  return group.isSimpleChoice;
}

/** The branch of such a choice that alone has a value. */
export function soleBranch({ children }: Group, { values }: PendingValues): Particle | undefined {
  let sole: Particle | undefined;
  for (let at = 0; at < children.length; at++) {
    const branch = children[at] as Particle;
    if (values[branch.field?.index as number] === undefined) continue;
    if (sole) return undefined;
    sole = branch;
  }
  return sole;
}
