import type { ComplexTypePlan, ParticlePlan, TypeRef } from '../../plan/plan.js';
import type { Code } from '../code.js';

/** A part of a plan while it is compiled. Its functions are source code, and what is undefined is left out. */
export type Draft<T> = T extends (...values: never[]) => unknown
  ? Code
  : T extends readonly (infer Item)[]
    ? readonly Draft<Item>[]
    : T extends object
      ? { -readonly [K in keyof T]: Draft<T[K]> | (object extends Pick<T, K> ? undefined : never) }
      : T;

export interface Bounds {
  readonly min: number;
  readonly max: number;
}

export function childrenOf(plan: Draft<ParticlePlan>): readonly Draft<ParticlePlan>[] {
  if ('sequence' in plan) return plan.sequence;
  if ('choice' in plan) return plan.choice;
  return 'all' in plan ? plan.all : [];
}

/** What is inside an element that has no object. */
export function inlineBody(particle: Draft<ParticlePlan>): Draft<ComplexTypePlan> | undefined {
  const isInline = 'element' in particle && typeof particle.type === 'object' && 'inline' in particle.type;
  return isInline ? (particle.type as Draft<ComplexTypePlan>) : undefined;
}

export function groupPlan(
  kind: 'sequence' | 'choice' | 'all',
  children: readonly Draft<ParticlePlan>[],
): Draft<ParticlePlan> {
  if (kind === 'all') return { all: children };
  return kind === 'choice' ? { choice: children } : { sequence: children };
}

export function occursPlan({ min, max }: Bounds): { min?: number | undefined; max?: number | undefined } {
  return { min: min === 1 ? undefined : min, max: max === 1 ? undefined : max };
}

export function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}

/** How often the `wanted` parts of a body occur, taken together, in one object. */
export function occurrences(body: Draft<ComplexTypePlan>, wanted: ReadonlySet<object>): Bounds {
  const attributes = (body.attributes ?? []).filter((attribute) => wanted.has(attribute));
  return sum([
    ...attributes.map(({ required }) => ({ min: required ? 1 : 0, max: 1 })),
    ...(body.text && wanted.has(body.text) ? [{ min: 1, max: 1 }] : []),
    ...(body.texts ?? []).filter((text) => wanted.has(text)).map(({ optional }) => ({ min: optional ? 0 : 1, max: 1 })),
    ...(body.content ?? []).map((particle) => particleOccurrences(particle, wanted)),
  ]);
}

function particleOccurrences(plan: Draft<ParticlePlan>, wanted: ReadonlySet<object>): Bounds {
  const { min = 1, max = 1 } = plan;
  if (wanted.has(plan)) return { min, max };
  let inner: Bounds = { min: 0, max: 0 };
  if ('element' in plan) {
    inner = occurrences(inlineBody(plan) ?? {}, wanted);
  } else {
    const children = childrenOf(plan).map((child) => particleOccurrences(child, wanted));
    inner = 'choice' in plan && children.length > 0 ? widest(children) : sum(children);
    // Selections share out the occurrences of one element, and so have no more values than those can hold.
    const selected = 'selects' in plan && plan.selects;
    if (selected) {
      const inOne = (child: Draft<ParticlePlan>): number =>
        wanted.has(child) ? 1 : occurrences(inlineBody(child) ?? {}, wanted).max;
      const most = times(selected.max ?? 1, Math.max(0, ...childrenOf(plan).map(inOne)));
      inner = { ...inner, max: Math.min(inner.max, most) };
    }
  }
  return { min: times(min, inner.min), max: times(max, inner.max) };
}

function sum(all: readonly Bounds[]): Bounds {
  return all.reduce((total, { min, max }) => ({ min: total.min + min, max: total.max + max }), { min: 0, max: 0 });
}

function widest(all: readonly Bounds[]): Bounds {
  return all.reduce((a, b) => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }));
}

/** Calls `visit` with each key of the plan's `types` that a part of a plan names, built-in types included. */
export function eachTypeKey(part: unknown, visit: (key: string) => void): void {
  if (typeof part !== 'object' || part === null) return;
  for (const [name, value] of Object.entries(part)) {
    if (TYPE_KEYS.has(name)) {
      for (const ref of [value].flat() as TypeRef[]) {
        if (typeof ref === 'string') visit(ref);
        else eachTypeKey(ref, visit);
      }
    } else if (!['parts', 'discriminants', 'literals'].includes(name)) eachTypeKey(value, visit);
  }
}

const TYPE_KEYS = new Set(['type', 'extends', 'subtypes', 'derivesFrom', 'refers', 'restricts', 'list', 'union']);
