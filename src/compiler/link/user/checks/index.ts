import type { Place } from '../../../../contract/source.js';
import type { ComplexTypePlan } from '../../../../plan/plan.js';
import type { Assumption } from '../../assumptions.js';
import type { Draft } from '../../draft.js';
import type { Finding } from '../../findings.js';
import type { CheckContext } from '../context.js';
import type { FieldRequirement } from '../field-requirements.js';
import type { Embed, LinkedField } from '../object.js';
import { checkAccepted } from './accepted.js';
import { checkChoices, checkOptionalEmbeds, checkSharedFields } from './branches.js';
import { checkItems, checkLength, checkMapKeys, checkUniqueness } from './collections.js';
import { checkRefinedCollection, checkRefinedKeys } from './narrow-types.js';
import { checkGetter, checkOccurrence } from './occurrence.js';
import { checkOrder } from './order.js';

/** A finding about a field, which is placed at that field. */
export interface Mismatch
  extends Omit<Finding, 'place' | 'declared' | 'assumption'>,
    Pick<Assumption, 'isUnlikely' | 'isUnenforced'> {
  /** What the field can state in place of following the help. */
  readonly claim?: string | undefined;
}

export type FieldCheck = (
  linked: LinkedField,
  requirement: FieldRequirement,
  context: CheckContext,
) => Iterable<Mismatch>;

/** One object once all its members have their places. */
export interface LinkedObject {
  readonly fields: readonly LinkedField[];
  readonly embeds: readonly Embed[];
  readonly body: Draft<ComplexTypePlan>;
  /** Where the contract has the body's groups, and its elements that have no object. */
  readonly places: ReadonlyMap<object, Place | undefined>;
}

export type ObjectCheck = (object: LinkedObject, context: CheckContext) => void;

// A class is checked in three rounds.
// 1. Each member is checked as it is matched to its place, since what fits decides the plan: its value (../value.ts,
//    ../enums.ts, narrow-types.ts), its classes (../polymorphism.ts) and its nil (nil.ts).
//    ../leftovers.ts reports what found no match, and ../creation.ts, with unfilled.ts, what reading cannot fill.
// 2. FIELD_CHECKS run on each field, with all its places together.
// 3. OBJECT_CHECKS run on the fields together.

const FIELD_CHECKS: readonly FieldCheck[] = [
  checkOccurrence,
  checkItems,
  checkAccepted,
  checkGetter,
  checkLength,
  checkMapKeys,
  checkUniqueness,
  checkRefinedCollection,
  checkRefinedKeys,
];

const OBJECT_CHECKS: readonly ObjectCheck[] = [checkSharedFields, checkOptionalEmbeds, checkChoices, checkOrder];

export function checkField(linked: LinkedField, requirement: FieldRequirement, context: CheckContext): void {
  const { field, uses } = linked;
  for (const { claim, isUnlikely, isUnenforced, ...mismatch } of FIELD_CHECKS.flatMap((check) => [
    ...check(linked, requirement, context),
  ])) {
    if (mismatch.severity === 'warning' && field.accept.includes(mismatch.code)) continue;
    const assumption =
      claim === undefined ? undefined : { ...context.assumption(claim, field), isUnlikely, isUnenforced };
    context.report({ ...mismatch, assumption, place: field.place, declared: uses[0].declared });
  }
}

export function checkObject(object: LinkedObject, context: CheckContext): void {
  for (const check of OBJECT_CHECKS) check(object, context);
}
