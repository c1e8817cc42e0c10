import { type Datatype, isInteger } from './datatype.js';

/** Exact for short integers, which is all that it is compared with. */
export function integerRange(type: Datatype): { least: number; most: number } {
  let least = -Infinity;
  let most = Infinity;
  for (let step: Datatype | undefined = type; step && isInteger(step); step = step.base) {
    const { minInclusive, minExclusive, maxInclusive, maxExclusive, totalDigits = Infinity } = step.facets;
    const largest = 10 ** totalDigits - 1;
    least = Math.max(least, -largest, Number(minInclusive ?? least), Math.floor(Number(minExclusive ?? -Infinity)) + 1);
    most = Math.min(most, largest, Number(maxInclusive ?? most), Math.ceil(Number(maxExclusive ?? Infinity)) - 1);
  }
  return { least, most };
}
