import { listOf } from '../errors.js';
import { fieldsOf, firstOf, Group, type Particle } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { fitOf } from './fit.js';
import type { PendingValues } from './pending-values.js';
import type { Writer } from './writer.js';

/** How well the values that are still to be written suit a particle. 0 means that there is none for it. */
export function offer(particle: Particle, pending: PendingValues): number {
  const { field } = particle;
  if (field) {
    if (!pending.has(field)) return 0;
    return field.labels.length > 1 && !(particle instanceof Group) ? fitOf(particle, pending.peek(field)) : 1;
  }
  if (!(particle instanceof Group)) return fieldsOf(particle).some((inner) => isGiven(inner, pending)) ? 1 : 0;
  let best = 0;
  for (const child of particle.children) best = Math.max(best, offer(child, pending));
  return best;
}

/** A value that only stands in for what the XML left out is no reason to write the elements around it. */
function isGiven(field: Field, pending: PendingValues): boolean {
  if (!pending.has(field)) return false;
  const value = pending.peek(field);
  return !pending.originOf(field, 0, value)?.omitted || (Array.isArray(value) && value.length > 0);
}

/** Whether all that a particle requires is there. */
function isSatisfied(particle: Particle, pending: PendingValues): boolean {
  if (particle.field) return particle.needed === 0 || offer(particle, pending) > 0;
  if (!(particle instanceof Group)) return particle.kind === 'element' || particle.needed === 0;
  if (particle.min === 0 && offer(particle, pending) === 0) return true;
  const satisfied = (child: Particle): boolean => isSatisfied(child, pending);
  return particle.kind === 'choice' ? particle.children.some(satisfied) : particle.children.every(satisfied);
}

/** Whether each array has a length that its place allows. Branches that share a field may differ only in that. */
function suitsLengths(particle: Particle, pending: PendingValues): boolean {
  const { field } = particle;
  if (field) {
    if (!field.repeats || !pending.has(field)) return true;
    const length = (pending.values[field.index] as unknown[]).length - pending.taken(field);
    return length >= particle.needed && length <= particle.max;
  }
  if (!(particle instanceof Group)) return true;
  const offered = particle.children.filter((child) => offer(child, pending) > 0);
  const suits = (child: Particle): boolean => suitsLengths(child, pending);
  return particle.kind === 'choice' && offered.length > 0 ? offered.some(suits) : offered.every(suits);
}

/** The branch of a choice that an object's values call for. */
export function chooseBranch(writer: Writer, choice: Group, pending: PendingValues): Particle | undefined {
  // An array that is empty may be all that its field can say for a wrapper which is absent.
  const isEmpty = (field: Field): boolean =>
    field.absent === 'empty' && (pending.values[field.index] as unknown[]).length === 0;
  const held = choice.fields.filter((field) => pending.has(field) && !isEmpty(field));
  let best: Particle | undefined;
  let bestScore = 0;
  for (const branch of choice.children) {
    const fit = offer(branch, pending);
    if (fit === 0) continue;
    const fields = fieldsOf(branch);
    const covers = held.every((field) => fields.includes(field));
    const suits = !choice.sharesArrays && suitsLengths(branch, pending);
    const score = fit + (suits ? 1e4 : 0) + (isSatisfied(branch, pending) ? 2e4 : 0) + (covers ? 4e4 : 0);
    if (score > bestScore) [best, bestScore] = [branch, score];
  }
  if (!best) return held.length > 0 ? undefined : emptyBranch(writer, choice, pending);

  const chosen = fieldsOf(best);
  const rivals = held.filter((field) => !field.queued && !chosen.includes(field));
  if (rivals.length > 0) {
    const names = listOf([...held.filter((field) => chosen.includes(field)).slice(0, 1), ...rivals].map(nameOf), 'and');
    writer.fail('conflicting-branches', `${names} are alternatives, so only one may be set`, rivals[0]);
  }
  return best;
}

function emptyBranch(writer: Writer, choice: Group, pending: PendingValues): Particle | undefined {
  if (choice.children.some((branch) => branch.needed === 0)) return undefined;
  if (choice.fields.some((field) => pending.hasFailed(field))) return undefined;
  // A branch that no field is bound to is meant only where none of the others has one.
  const unbound =
    choice.fields.length === 0
      ? (choice.children.find(hasConstant) ?? choice.children.find((branch) => isSatisfied(branch, pending)))
      : undefined;
  if (unbound) return unbound;
  const [first] = choice.fields;
  const labels = listOf([...new Set(choice.children.flatMap(firstOf).map((leaf) => leaf.label))], 'or');
  const advice = choice.fields.length > 1 ? `: set ${listOf(choice.fields.map(nameOf), 'or')}` : '';
  const subject = choice.fields.length > 1 ? { className: first?.className } : first;
  writer.fail(
    'missing-value',
    labels ? `one of ${labels} is required${advice}` : 'the schema has a choice with no branches',
    subject,
  );
  return undefined;
}

/** Whether the binding states a text for one of its elements. */
function hasConstant(particle: Particle): boolean {
  if (particle instanceof Group) return particle.children.some(hasConstant);
  return particle.kind === 'element' && particle.plan.assumed !== undefined;
}

function nameOf(field: Field): string {
  return field.name;
}
