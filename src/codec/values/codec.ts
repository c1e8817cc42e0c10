import type { ValuePlan } from '../../plan/simple.js';
import type { FeatureSource } from '../features.js';
import type { IssueCode } from '../issue-codes.js';
import { atomicCodec } from './atomic-codec.js';
import type { Datatype } from './datatype.js';
import { describeChoices, literal } from './describe.js';
import { representationsOf } from './representations.js';
import { type PartCodec, type ValueCodec, ValueError } from './value-codec.js';

/** The codec for a simple type as one field holds it. */
export function valueCodec(type: Datatype, plan: ValuePlan, features: FeatureSource): ValueCodec {
  if (plan.converter) {
    const item = plan.perItem && type.item;
    const codec = features.feature('converterCodec')(item || type, plan.converter, plan);
    return item ? features.feature('listCodec')(type, codec) : codec;
  }
  return plan.lexical
    ? limited(features.feature('lexicalCodec')(type), plan, features)
    : partCodec(type, plan, features);
}

function partCodec(type: Datatype, plan: ValuePlan, features: FeatureSource): PartCodec {
  if (type.item) return features.feature('listCodec')(type, partCodec(type.item, plan, features));
  if (type.members) return features.feature('membersCodec')(type, plan, features);
  return limited(atomicCodec(type, plan, features), plan, features);
}

/** The codec for a union, from one for each of its members. */
export function membersCodec(type: Datatype, plan: ValuePlan, features: FeatureSource): PartCodec {
  const members = (type.members ?? []).map((member) => ({
    type: member,
    codec: partCodec(member, memberPlan(member, plan), features),
  }));
  return features.feature('unionCodec')(type, members, plan);
}

/** A member that cannot be held as the union's field asks keeps its usual kind. */
function memberPlan(member: Datatype, { as, ...rest }: ValuePlan): ValuePlan {
  return as && representationsOf(member).includes(as) ? { ...rest, as } : rest;
}

function limited(codec: PartCodec, { oneOf }: ValuePlan, features: FeatureSource): PartCodec {
  return oneOf ? features.feature('enumCodec')(codec, oneOf) : codec;
}

/** Narrows a codec to the members of the field's enum. */
export function enumCodec(codec: PartCodec, oneOf: NonNullable<ValuePlan['oneOf']>): PartCodec {
  const allowed = new Set<unknown>(oneOf);
  const member = (value: unknown): unknown => {
    // In a union such as `'none' | number`, the list limits only the values of its own kind.
    if (allowed.has(value) || oneOf.every((one) => typeof one !== typeof value)) return value;
    throw new ValueError('unknown-enum-value', `${literal(value)} is not one of ${describeChoices(oneOf)}`);
  };
  return {
    ...codec,
    read(text, reading) {
      // Held back, so that a new member is reported once, and not as a broken facet too.
      const invalid: [IssueCode, string][] = [];
      const value = member(
        codec.read(text, {
          scope: reading.scope,
          reportInvalid: (...problem) => void invalid.push(problem),
          reportLoss: (...loss) => reading.reportLoss(...loss),
        }),
      );
      for (const problem of invalid) reading.reportInvalid(...problem);
      return value;
    },
    write: (value, writing) => codec.write(codec.accepts(value) ? member(value) : value, writing),
  };
}
