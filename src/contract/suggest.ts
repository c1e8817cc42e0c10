import { distance } from 'fastest-levenshtein';

/** The candidate that `wanted` is most likely a misspelling of, if any is near enough. A difference of case counts least. */
export function closest(wanted: string, candidates: Iterable<string>): string | undefined {
  const folded = wanted.toLowerCase();
  const limit = Math.max(wanted.length < 3 ? 0 : 1, Math.floor(wanted.length / 3));
  let best: string | undefined;
  let bestScore = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    if (candidate === wanted || Math.abs(candidate.length - wanted.length) > limit) continue;
    const edits = editsBetween(folded, candidate.toLowerCase());
    if (edits > limit) continue;
    // Case only breaks ties, so its share stays below one edit.
    const score = edits + distance(wanted, candidate) / (wanted.length + candidate.length);
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}

/** Swapped neighbours, as in "nmae", are one typo although Levenshtein counts two. */
function editsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  if (edits !== 2 || a.length !== b.length) return edits;
  const first = a.split('').findIndex((character, index) => character !== b[index]);
  return a[first] === b[first + 1] && a[first + 1] === b[first] ? 1 : 2;
}
