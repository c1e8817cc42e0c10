import type { ComplexTypePlan, TypePlan } from '../../plan/plan.js';
import type { Settings } from '../settings.js';
import { type Draft, eachTypeKey } from './draft.js';
import type { Direction } from './findings.js';
import type { LinkedService } from './services.js';

const BOTH: readonly Direction[] = ['sent', 'received'];

/**
 * Which way each of the user's types travels. What no operation reaches goes the way that it, or a class around it,
 * states. The rest are plain documents, and go both ways.
 * @param stated Has the user's types, with the one direction that their binding allows, if it says so.
 * @param untyped The types that each holds without naming them.
 */
export function directionsOf(
  types: ReadonlyMap<string, Draft<TypePlan>>,
  services: readonly LinkedService[],
  stated: ReadonlyMap<string, Direction | undefined>,
  untyped: ReadonlyMap<string, readonly string[]>,
  role: NonNullable<Settings['role']>,
): Map<string, Set<Direction>> {
  const directions = new Map<string, Set<Direction>>();
  const spread = (start: unknown, direction: Direction): void => {
    const pending = [start];
    const reach = (key: string): void => {
      const known = directions.get(key) ?? new Set();
      if (!known.has(direction)) pending.push(types.get(key), { type: untyped.get(key) ?? [] });
      directions.set(key, known.add(direction));
    };
    for (const part of pending) eachTypeKey(part, reach);
  };
  if (stated.size === 0) return directions;

  for (const { request, reply } of services.flatMap(({ methods }) => methods)) {
    for (const direction of BOTH) {
      const requestDirection = role === 'service' ? 'received' : 'sent';
      const oneWay = direction === requestDirection ? request : reply;
      const uses = role === 'both' ? [...request, ...reply] : oneWay;
      for (const { holding } of uses) spread(holding, direction);
    }
  }
  const unreached = (): string[] => [...stated.keys()].filter((key) => !directions.has(key));
  for (const key of unreached()) {
    const only = stated.get(key);
    if (only) spread({ type: key }, only);
  }
  for (const key of unreached()) for (const direction of BOTH) spread({ type: key }, direction);
  return directions;
}

/** Passes the `direction` in a class's plan on to the user's classes inside it, unless those travel the other way too. */
export function passDirections(
  types: ReadonlyMap<string, Draft<TypePlan>>,
  own: ReadonlyMap<string, unknown>,
  directions: ReadonlyMap<string, ReadonlySet<Direction>>,
): void {
  const planOf = (key: string): Draft<ComplexTypePlan> => types.get(key) as Draft<ComplexTypePlan>;
  const directed = new Map(
    [...own.keys()].flatMap((key) => (planOf(key).direction ? [[key, planOf(key).direction]] : [])),
  );
  for (const [outer, direction] of directed) {
    eachTypeKey(types.get(outer), (key) => {
      if (directed.has(key) || directions.get(key)?.size !== 1) return;
      directed.set(key, direction);
      if (own.has(key)) planOf(key).direction = direction;
    });
  }
}
