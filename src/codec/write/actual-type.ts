import { listOf } from '../errors.js';
import { memoize } from '../memoize.js';
import type { ComplexType } from '../model/complex-type.js';
import type { Origin } from '../model/origins.js';
import type { ElementParticle } from '../model/particles.js';
import { describeValue } from '../values/describe.js';
import { ValueError } from '../values/value-codec.js';
import {
  type Candidate,
  candidateIndex,
  describeCandidates,
  nameOf,
  preferred,
  Rank,
  type Ranking,
  rank,
  whyAmbiguous,
} from './ranking.js';
import type { Writer } from './writer.js';

/** The type that a value is written with: the declared one, or a subtype. Throws a ValueError if there is none. */
export function actualType(
  writer: Writer,
  particle: ElementParticle,
  declared: ComplexType,
  value: unknown,
  origin: Origin | undefined,
): ComplexType {
  const { unwrap, abstract } = declared.plan;
  if (unwrap) return declared;
  if (typeof value !== 'object' || Array.isArray(value)) {
    const expected = declared.class ? `a ${declared.className}` : 'an object';
    throw new ValueError('wrong-type', `expected ${expected}, and got ${describeValue(value)}`);
  }
  const alone = particle.subtypes.length === 0 && declared.subtypes.length === 0;
  if (!abstract && (alone || (!origin?.type && Object.getPrototypeOf(value) === declared.class?.prototype))) {
    return declared;
  }
  return writer.model.feature('chooseSubtype')(writer, particle, declared, value, origin);
}

const hierarchyOf = /* @__PURE__ */ memoize((particle: ElementParticle) => {
  const declared = particle.type as ComplexType;
  // The subtypes that the element blocks are ranked too, so that their values are refused rather than cut down.
  const types = [...new Set([declared, ...particle.subtypes, ...declared.subtypes])];
  return { types, index: candidateIndex([particle], () => types), allowed: new Set(particle.subtypes) };
});

export function chooseSubtype(
  writer: Writer,
  particle: ElementParticle,
  declared: ComplexType,
  value: unknown,
  origin: Origin | undefined,
): ComplexType {
  const { types, index, allowed } = hierarchyOf(particle);
  const ranking = index?.rank(value, origin) ?? rank([particle], value, origin, () => types);
  const best = choose(writer, particle, ranking, value as object)?.type ?? declared;
  if (best !== declared && !allowed.has(best)) {
    const reason = `the schema does not let ${best.className} replace ${declared.className} in ${particle.label}`;
    throw new ValueError('forbidden-type', reason);
  }
  if (!best.plan.abstract) return best;
  const choices = particle.subtypes.flatMap((subtype) => (subtype.plan.abstract ? [] : (subtype.className ?? [])));
  const advice = choices.length > 0 ? `use an instance of ${listOf(choices, 'or')}` : 'no subtype of it is bound';
  throw new ValueError('abstract-type', `the type of ${particle.label} is abstract: ${advice}`);
}

function choose(writer: Writer, particle: ElementParticle, ranking: Ranking, value: object): Candidate | undefined {
  const [first] = preferred(ranking);
  if (!first || first.rank === Rank.instance) return first;
  // Nothing in the value points to a subtype.
  if (first.type === particle.type && first.type.plan.abstract) return first;
  const refusal = whyAmbiguous(ranking, first, value);
  if (refusal) throw new ValueError('ambiguous-type', refusal);
  const isAllowed = ({ type }: Candidate): boolean =>
    type === particle.type || hierarchyOf(particle).allowed.has(type as ComplexType);
  const tied = ranking.tied.filter((one) => isAllowed(one) && !one.type?.plan.abstract);
  if (tied.length === 1) return tied[0];
  if (tied.length === 0) {
    // The likeliest type cannot be written here, which is an error only if a value depends on it.
    const declared = first.rank === Rank.discriminant ? undefined : declaredIfLossless(particle, ranking, first);
    if (declared) writer.warn('ambiguous-type', guess(declared, [first]), particle.field);
    return declared ?? first;
  }

  const chosen =
    first.rank === Rank.discriminant
      ? first
      : (baseOfAll(particle, tied) ?? declaredIfLossless(particle, ranking, first));
  if (!chosen) throw new ValueError('ambiguous-type', `${describeCandidates(tied)}; use an instance of one`);
  const rivals = tied.filter((one) => one !== chosen && mayBeCopyOf(one, value));
  if (rivals.length > 0) writer.warn('ambiguous-type', guess(chosen, rivals), particle.field);
  return chosen;
}

function guess(chosen: Candidate, rivals: readonly Candidate[]): string {
  return `${describeCandidates([chosen, ...rivals])}, and is written as ${nameOf(chosen)}; use an instance of one`;
}

function baseOfAll(particle: ElementParticle, tied: readonly Candidate[]): Candidate | undefined {
  return tied.find(
    ({ type }) =>
      type === particle.type ||
      tied.every((one) => one.type === type || type?.subtypes.includes(one.type as ComplexType)),
  );
}

/** The declared type, if it has a place for as many of the values as `best` has. */
function declaredIfLossless(particle: ElementParticle, { possible }: Ranking, best: Candidate): Candidate | undefined {
  const declared = possible.find(({ type }) => type === particle.type && !type.plan.abstract);
  return declared?.unknownValues === best.unknownValues ? declared : undefined;
}

/** An instance has its literal members, and an array for each element that repeats. So has its copy. */
function mayBeCopyOf({ type }: Candidate, value: object): boolean {
  if (!type?.class) return true;
  const arrays = type.body.shape.own.filter(({ absent, direct }) => absent === 'empty' && direct);
  return [...arrays.map(({ name }) => name), ...Object.keys(type.plan.literals ?? {})].every((key) => key in value);
}
