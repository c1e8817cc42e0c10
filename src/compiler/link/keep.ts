import type { ComplexTypePlan, TypePlan } from '../../plan/plan.js';
import { type Draft, eachTypeKey } from './draft.js';

/**
 * Passes the `keep` in a class's plan on to the user's classes inside it, and gives the keys of all those.
 * @param own Has the keys of the user's types.
 * @param untyped The types that each holds without naming them.
 */
export function passKeep(
  types: ReadonlyMap<string, Draft<TypePlan>>,
  own: ReadonlyMap<string, unknown>,
  untyped: ReadonlyMap<string, readonly string[]>,
): Set<string> {
  const planOf = (key: string): Draft<ComplexTypePlan> => types.get(key) as Draft<ComplexTypePlan>;
  const reached = new Set([...own.keys()].filter((key) => planOf(key).keep));
  for (const key of reached)
    eachTypeKey([types.get(key), { type: untyped.get(key) ?? [] }], (inner) => reached.add(inner));
  const kept = new Set([...reached].filter((key) => own.has(key)));
  for (const key of kept) planOf(key).keep = true;
  return kept;
}
