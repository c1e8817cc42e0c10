import { expect } from 'vitest';

/** Counts what a generated test has checked, so that it cannot pass by skipping its inputs or having them all refused. */
export class Tally<Kind extends string = string> {
  readonly #counts = new Map<Kind, number>();

  add(kind: Kind, count = 1): void {
    this.#counts.set(kind, this.of(kind) + count);
  }

  of(kind: Kind): number {
    return this.#counts.get(kind) ?? 0;
  }

  /** Fails unless each kind has reached its floor. With `runs`, the floors are for one run, on average. */
  expectAtLeast(floors: Partial<Record<Kind, number>>, runs = 1): void {
    expect(runs, 'runs').toBeGreaterThan(0);
    for (const [kind, floor] of Object.entries(floors) as [Kind, number][]) {
      expect(this.of(kind), kind).toBeGreaterThanOrEqual(floor * runs);
    }
  }
}
