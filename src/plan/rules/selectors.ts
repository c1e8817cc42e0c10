/** Holds where what `path` leads to has `value`. The steps are local names, and the last may be `@name`. */
export interface Test {
  readonly path: string;
  readonly value: string;
}

/** Picks among the elements of one name: those that pass all the tests, or the one at a position among those. */
export interface Selector {
  readonly tests: readonly Test[];
  readonly position?: number | undefined;
}

export interface Step {
  readonly name: string;
  readonly selector?: Selector | undefined;
}

const PREDICATE = /\[\s*(?:(\d+)|([^\s=[\]'"]+)\s*=\s*(?:'([^']*)'|"([^"]*)"))\s*\]/y;

export const STEP_SYNTAX = "write a position as Line[2], and a test as Party[Role/Code='x'] or Party[@role='x']";

/** Splits at each `/` that is not inside a predicate. */
export function splitPath(path: string): string[] {
  const steps = [''];
  for (const [piece] of path.matchAll(/\[(?:'[^']*'|"[^"]*"|[^\]])*\]|./gs)) {
    if (piece === '/') steps.push('');
    else steps[steps.length - 1] += piece;
  }
  return steps;
}

/** Gives the reason where the predicates cannot be read. The name is left for the caller to judge. */
export function parseStep(step: string): Step | string {
  const start = step.indexOf('[');
  if (start < 0) return { name: step };
  const tests: Test[] = [];
  let position: number | undefined;
  for (PREDICATE.lastIndex = start; PREDICATE.lastIndex < step.length; ) {
    const rest = step.slice(PREDICATE.lastIndex);
    const [found, digits, path, single, double] = PREDICATE.exec(step) ?? [];
    if (!found) return `${rest} in "${step}" is neither a position nor a test`;
    if (position !== undefined) return `the position in "${step}" must come last`;
    if (path === undefined) position = Number(digits);
    else tests.push({ path, value: single ?? double ?? '' });
    if (position === 0) return `positions count from 1, and "${step}" has 0`;
    if (path !== undefined && /@.*\/|[^/]@/.test(path)) return `an attribute must be the last step of ${path}`;
  }
  return {
    name: step.slice(0, start),
    selector: { tests: tests.sort((a, b) => (a.path < b.path ? -1 : 1)), position },
  };
}

/** The predicates in one spelling, so that those which mean the same are equal. */
export function selectorText({ tests = [], position }: Partial<Selector> = {}): string {
  const quoted = (value: string): string => (value.includes("'") ? `"${value}"` : `'${value}'`);
  return tests.map(({ path, value }) => `[${path}=${quoted(value)}]`).join('') + (position ? `[${position}]` : '');
}

export function sameTests(a: Selector, b: Selector): boolean {
  return selectorText({ tests: a.tests }) === selectorText({ tests: b.tests });
}

/** The first two that can pick the same element. Writing would make two of it. */
export function overlapAmong<T>(all: readonly T[], selectorOf: (one: T) => Selector): [T, T] | undefined {
  const overlap = (a: Selector, b: Selector): boolean => {
    if (sameTests(a, b)) return !a.position || !b.position || a.position === b.position;
    return !a.tests.some((one) => b.tests.some((other) => one.path === other.path && one.value !== other.value));
  };
  for (const [index, one] of all.entries()) {
    const rival = all.slice(0, index).find((other) => overlap(selectorOf(one), selectorOf(other)));
    if (rival) return [rival, one];
  }
  return undefined;
}
