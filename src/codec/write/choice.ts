import { listOf } from '../errors.js';
import { fastPaths } from '../fast-paths.js';
import { fieldsOf, firstOf, Group, type Leaf, type Particle } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { isSimpleChoice, soleBranch } from './fast/choices.js';
import type { PendingValues } from './pending-values.js';
import { wasEmpty } from './pending-values.js';
import { nameOf as candidateName, describeCandidates, preferred, Rank, rankNext, whyAmbiguous } from './ranking.js';
import { Streamed } from './streamed.js';
import type { Writer } from './writer.js';

/** How well the values that are still to be written match a particle. */
const Match = {
  nothing: 0,
  /** The particle can take a value. */
  possible: 1,
  /** A value of a shared field suits it, and suits no other element better. */
  tied: 2,
  /** It is also the one that is picked among those that are tied. */
  preferred: 3,
} as const;

/** The children of a group that can matter for an object. In a wide group, an index leaves out the rest. */
export function childrenFor({ children, wide }: Group, pending: PendingValues): readonly Particle[] {
  if (!wide || pending.hadEmptyElements) return children;
  const { fields, shape } = pending;
  return wide.childrenWith(shape.hasQueues ? fields.filter((field) => pending.has(field)) : fields);
}

export function matchOf(particle: Particle, pending: PendingValues): number {
  const { field } = particle;
  if (particle.kind === 'element') {
    if (particle.selections) return matchOf(particle.selections, pending);
    if (particle.plan.always && (!particle.guard || pending.has(particle.guard))) return Match.possible;
  }
  if (field) {
    if (!pending.has(field)) return Match.nothing;
    if (!field.isShared || particle instanceof Group) return Match.possible;
    return pending.features.feature('sharedMatch')(particle, field, pending);
  }
  if (particle.kind === 'element' && particle.guard && particle.guard.absent !== 'error') {
    return pending.has(particle.guard) ? Match.possible : Match.nothing;
  }
  if (!(particle instanceof Group)) {
    return fieldsOf(particle).some((inner) => isGiven(inner, pending)) ? Match.possible : Match.nothing;
  }
  const likeliest = bestMatch(particle.wide?.bestCandidates(pending) ?? [], pending);
  return likeliest || bestMatch(childrenFor(particle, pending), pending);
}

function bestMatch(particles: readonly Particle[], pending: PendingValues): number {
  let best: number = Match.nothing;
  for (const particle of particles) best = Math.max(best, matchOf(particle, pending));
  return best;
}

export function sharedMatch(leaf: Leaf, field: Field, pending: PendingValues): number {
  if (pending.peek(field) instanceof Streamed) return Match.preferred;
  const ranking = rankNext(pending, field);
  const isHere = (candidate: { readonly leaf: Leaf }): boolean => candidate.leaf === leaf;
  if (ranking.tied.some(isHere)) return preferred(ranking).some(isHere) ? Match.preferred : Match.tied;
  return ranking.possible.some(isHere) ? Match.possible : Match.nothing;
}

/** Whether the next value of a shared field is written here, rather than left for a later element. */
export function takesNext(leaf: Leaf, field: Field, pending: PendingValues, isNeeded: boolean): boolean {
  const match = sharedMatch(leaf, field, pending);
  if (match !== Match.possible) return match !== Match.nothing;
  // An instance loses nothing in the element of its base, where xsi:type names its class.
  const { possible, tied } = rankNext(pending, field);
  return isNeeded || (!tied[0]?.wasRead && possible.some((one) => one.leaf === leaf && one.rank === Rank.instance));
}

/** Reports it if the next value of a shared field, which is about to be written as `leaf`, is not plainly that. */
export function checkElement(writer: Writer, leaf: Leaf, field: Field, pending: PendingValues): void {
  const ranking = rankNext(pending, field);
  if (ranking.tied.length === 1 && ranking.tied[0]?.rank === Rank.instance) return;
  const chosen = ranking.tied.find((one) => one.leaf === leaf) ?? ranking.possible.find((one) => one.leaf === leaf);
  if (!chosen || leaf.kind !== 'element') return;
  const step = leaf.name.localName + (field.repeats ? `[${pending.taken(field) + 1}]` : '');
  const refusal = whyAmbiguous(ranking, chosen, pending.peek(field));
  if (refusal) {
    writer.fail('ambiguous-type', refusal, field, step);
    return;
  }
  const rivals = ranking.tied.filter(
    (one) =>
      one.leaf.kind === 'element' &&
      (one.leaf.plan.element !== leaf.plan.element || one.leaf.selector !== leaf.selector),
  );
  if (rivals.length === 0) return;
  const advice = chosen.type ? '; use an instance of a class that only one of them has' : '';
  const reason = `${describeCandidates([chosen, ...rivals])}, and is written as ${candidateName(chosen)}${advice}`;
  writer.warn('ambiguous-type', reason, field, step);
}

/** A value that only stands in for what the XML left out is no reason to write the elements around it. */
export function isGiven(field: Field, pending: PendingValues): boolean {
  if (!pending.has(field)) return false;
  const value = pending.peek(field);
  return !pending.originOf(field, 0, value)?.omitted || (Array.isArray(value) && value.length > 0);
}

/** Whether all that a particle requires is there. */
function isSatisfied(particle: Particle, pending: PendingValues): boolean {
  if (particle.field) return particle.needed === 0 || matchOf(particle, pending) > 0;
  if (!(particle instanceof Group)) return particle.kind === 'element' || particle.needed === 0;
  if (particle.min === 0 && matchOf(particle, pending) === 0) return true;
  const satisfied = (child: Particle): boolean => isSatisfied(child, pending);
  if (particle.kind !== 'choice') return childrenFor(particle, pending).every(satisfied);
  return (particle.wide && childrenFor(particle, pending).some(satisfied)) || particle.children.some(satisfied);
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
  const matching = childrenFor(particle, pending).filter((child) => matchOf(child, pending) > 0);
  const suits = (child: Particle): boolean => suitsLengths(child, pending);
  return particle.kind === 'choice' && matching.length > 0 ? matching.some(suits) : matching.every(suits);
}

/** Whether the object's XML had an empty inline element here, which can be written again with no other value. */
export function hadEmpty(particle: Particle, pending: PendingValues): boolean {
  if (!(particle instanceof Group)) return wasEmpty(pending, particle) !== undefined;
  const had = (child: Particle): boolean => hadEmpty(child, pending);
  if (!pending.hadEmptyElements || particle.field || !particle.children.some(had)) return false;
  return particle.kind === 'choice' || particle.children.every((child) => child.needed === 0 || had(child));
}

/** The branch of a choice that an object's values call for. */
export function chooseBranch(writer: Writer, choice: Group, pending: PendingValues): Particle | undefined {
  const sole = fastPaths.write && !choice.wide && isSimpleChoice(choice) && soleBranch(choice, pending);
  if (sole) return sole;
  // An array that is empty may be all that its field can say for a wrapper which is absent.
  const isEmpty = (field: Field): boolean =>
    field.absent === 'empty' && (pending.values[field.index] as unknown[]).length === 0;
  const { wide } = choice;
  const held = (wide?.bound(pending.fields) ?? choice.fields).filter((field) => pending.has(field) && !isEmpty(field));
  let best: Particle | undefined;
  let bestMerits: readonly number[] = [];
  const weigh = (branches: readonly Particle[]): void => {
    best = undefined;
    for (const branch of branches) {
      const match = matchOf(branch, pending);
      if (match === Match.nothing) continue;
      const fields = fieldsOf(branch);
      const coversAll = held.every((field) => fields.includes(field));
      const hasRoom = !choice.sharesArrays && suitsLengths(branch, pending);
      // In order: it binds every field that has a value, lacks nothing required, suits the arrays' lengths, and matches
      // best.
      const merits = [Number(coversAll), Number(isSatisfied(branch, pending)), Number(hasRoom), match];
      if (!best || outranks(merits, bestMerits)) [best, bestMerits] = [branch, merits];
    }
  };
  weigh(wide?.bestCandidates(pending) ?? []);
  const isUnbeatable = best && outranks(bestMerits, [1, 1, Number(!choice.sharesArrays), Match.possible]);
  if (!isUnbeatable) weigh(childrenFor(choice, pending));
  if (!best) return held.length > 0 ? undefined : emptyBranch(writer, choice, pending);

  const chosen = fieldsOf(best);
  const rivals = held.filter((field) => !field.queued && !chosen.includes(field));
  if (rivals.length > 0) {
    const names = listOf([...held.filter((field) => chosen.includes(field)).slice(0, 1), ...rivals].map(nameOf), 'and');
    writer.fail('conflicting-branches', `${names} are alternatives, so only one may be set`, rivals[0]);
  }
  return best;
}

/** The first merit in which two branches differ decides. */
function outranks(merits: readonly number[], others: readonly number[]): boolean {
  const at = merits.findIndex((merit, index) => merit !== others[index]);
  return at >= 0 && (merits[at] as number) > (others[at] as number);
}

function emptyBranch(writer: Writer, choice: Group, pending: PendingValues): Particle | undefined {
  const asRead = pending.hadEmptyElements && choice.children.find((branch) => hadEmpty(branch, pending));
  if (asRead) return asRead;
  if (choice.needed < choice.min || choice.children.some((branch) => branch.needed === 0)) return undefined;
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
