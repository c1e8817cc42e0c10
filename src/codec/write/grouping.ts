import { fieldsOf, Group, type Particle } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import type { PendingValues } from './pending-values.js';

/**
 * XML does not mark where an occurrence of a group ends, so a reader fills each as far as it can. This tells whether
 * it would take the start of `next` for more of `previous`, as it takes `{ a }, { b }` of `(a?, b?)*` for `{ a, b }`.
 */
export function runsInto(group: Group, previous: PendingValues, next: PendingValues): boolean {
  const { children } = group;
  const last = givenPositions(group, previous).at(-1) ?? -1;
  const first = givenPositions(group, next)[0] ?? -1;
  const child = children[last];
  if (!child || first < last) return false;
  if (group.kind === 'choice') {
    if (first !== last) return false;
  } else if (children.some(({ needed }, index) => needed > 0 && (index > last || index < first))) return false;
  if (first > last) return true;
  if (!child.field) return child instanceof Group && runsInto(child, previous, next);
  // A minimum above one may leave the reader only one way to share the elements out.
  return (
    child.field.repeats && child.needed < 2 && (previous.values[child.field.index] as unknown[]).length < child.max
  );
}

/** The positions of the children that have a value, in rising order. */
function givenPositions({ children, wide }: Group, { fields, values }: PendingValues): number[] {
  const isGiven = (field: Field): boolean => values[field.index] !== undefined;
  const positions = wide?.positionsWith(fields.filter(isGiven)).sort((a, b) => a - b) ?? [...children.keys()];
  return positions.filter((position) => fieldsOf(children[position] as Particle).some(isGiven));
}
