import { listOf } from '../../codec/errors.js';
import { clark, type QName } from '../../xml/names.js';
import { areExclusive } from '../link/layout.js';
import { namespaceLabel } from '../link/user/wording.js';
import { BOTH, type ContractDifference, NARROWER, WIDER } from './change.js';
import { type ContentPart, labelOf } from './parts.js';

export type PartPair = readonly [before: ContentPart, after: ContentPart];

export interface Pairing {
  /** In the old order. */
  readonly pairs: readonly PartPair[];
  readonly removed: readonly ContentPart[];
  readonly added: readonly ContentPart[];
}

/**
 * By the whole name, then by the local name, and last the only two that are left if they stand in the same place. The
 * type comes first because the faults of an rpc operation often share one name.
 */
export function pairUp(before: readonly ContentPart[], after: readonly ContentPart[]): Pairing {
  const partners = new Map<ContentPart, ContentPart>();
  const added = new Set(after);
  const keys = [
    (part: ContentPart) => `${part.kind} ${clark(part.name)} ${part.type.name?.localName}`,
    (part: ContentPart) => `${part.kind} ${clark(part.name)}`,
    (part: ContentPart) => `${part.kind} ${part.name.localName}`,
    (part: ContentPart) => part.name.localName,
  ];
  for (const keyOf of keys) {
    const free = new Map<string, ContentPart[]>();
    for (const part of added) free.set(keyOf(part), [...(free.get(keyOf(part)) ?? []), part]);
    for (const part of before.filter((one) => !partners.has(one))) {
      const partner = free.get(keyOf(part))?.shift();
      if (partner && added.delete(partner)) partners.set(part, partner);
    }
  }
  const [gone, secondGone] = before.filter((part) => !partners.has(part));
  const [come, secondCome] = added;
  const isAlike = gone?.kind === come?.kind && gone?.type.name?.localName === come?.type.name?.localName;
  if (gone && come && !secondGone && !secondCome && isAlike && before.indexOf(gone) === after.indexOf(come)) {
    partners.set(gone, come);
    added.delete(come);
  }
  return {
    pairs: before.flatMap((part): PartPair[] => [partners.get(part) ?? []].flat().map((partner) => [part, partner])),
    removed: before.filter((part) => !partners.has(part)),
    added: [...added],
  };
}

/** All but the types. */
export function compareParts([before, after]: PartPair): ContractDifference[] {
  const label = labelOf(before);
  const differences = compareOccurrences(label, before, after);
  if (before.kind !== after.kind || before.name.localName !== after.name.localName) {
    const breaks = before.name.localName === after.name.localName ? [] : BOTH;
    differences.unshift({
      code: 'changed-name',
      message: `${labelOf(after)} has taken the place of ${label}`,
      breaks,
      regenerate: true,
      checked: true,
    });
  } else if (before.name.namespace !== after.name.namespace) {
    differences.push(namespaceChange(before.name, after.name));
  }
  if (before.nillable !== after.nillable) {
    const message = `${label} may ${after.nillable ? 'now' : 'no longer'} be nil`;
    differences.push({ code: 'changed-nillable', message, breaks: after.nillable ? WIDER : NARROWER, checked: true });
  }
  const [old, now] = [before, after].map(
    ({ constraint }) => constraint && `the ${constraint.kind} value "${constraint.value}"`,
  );
  if (old !== now) {
    const message = now ? `${label} now has ${now}${old ? `, and had ${old}` : ''}` : `${label} no longer has ${old}`;
    differences.push({ code: 'changed-default', message, breaks: [], risks: BOTH, checked: true });
  }
  return differences;
}

/** This names no part, so that a new version's namespace is one change and not one for each element. */
export function namespaceChange(before: QName, after: QName): ContractDifference {
  const message = `what was in ${namespaceLabel(before.namespace)} is now in ${namespaceLabel(after.namespace)}`;
  return { code: 'changed-namespace', message, breaks: [], regenerate: true, checked: true };
}

function compareOccurrences(label: string, before: ContentPart, after: ContentPart): ContractDifference[] {
  const differences: ContractDifference[] = [];
  const code = 'changed-occurrence';
  // An array's type says nothing of its length, so the checker leaves that to the run time.
  const isCount = before.max > 1 && after.max > 1;
  if (before.min !== after.min) {
    const wording = describeMinimum(before.min, after.min);
    const ifLowered = isCount ? [] : WIDER;
    const breaks = after.min > before.min ? NARROWER : ifLowered;
    differences.push({ code, message: `${label} ${wording}`, breaks, checked: !isCount });
  }
  if (before.max !== after.max) {
    const wording = describeMaximum(before.max, after.max);
    const ifStillRepeats = after.max < before.max ? NARROWER : [];
    const breaks = isCount ? ifStillRepeats : BOTH;
    differences.push({ code, message: `${label} ${wording}`, breaks, checked: !isCount });
  }
  return differences;
}

function timesOf(max: number): string {
  return Number.isFinite(max) ? `up to ${max} times` : 'any number of times';
}

/** How the parts stand to each other, each difference at the first pair that shows it. */
export function compareArrangement(
  pairs: readonly PartPair[],
  after: readonly ContentPart[],
): [PartPair, ContractDifference][] {
  const found = new Map<string, [PartPair, ContractDifference]>();
  const positions = new Map(after.map((part, index) => [part, index]));
  for (const [index, pair] of pairs.entries()) {
    const [old, now] = pair;
    const later = pairs.slice(index + 1);
    const rivals = later.filter(
      ([a, b]) => areExclusive(now.branches, b.branches) && !areExclusive(old.branches, a.branches),
    );
    if (rivals.length > 0 && !found.has('choice')) {
      const message = `${labelOf(now)} now rules out ${listOf(
        rivals.map(([, b]) => labelOf(b)),
        'and',
      )}`;
      found.set('choice', [pair, { code: 'changed-choice', message, breaks: NARROWER }]);
    }
    const [, moved] =
      later.find(
        ([, b]) =>
          !now.unordered &&
          !b.unordered &&
          !areExclusive(now.branches, b.branches) &&
          (positions.get(b) ?? 0) < (positions.get(now) ?? 0),
      ) ?? [];
    if (moved && !found.has('order')) {
      const message = `${labelOf(now)} now comes after ${labelOf(moved)}`;
      found.set('order', [pair, { code: 'changed-order', message, breaks: [], regenerate: true }]);
    }
  }
  return [...found.values()];
}

function describeMinimum(before: number, after: number): string {
  if (after === 0) return 'may now be absent';
  if (after === 1 && before === 0) return 'is now required';
  return `must now occur at least ${after} times, not ${before}`;
}

function describeMaximum(before: number, after: number): string {
  if (after === 1) return 'may no longer repeat';
  if (before === 1) return 'may now repeat';
  return `may now occur ${timesOf(after)}, not ${timesOf(before)}`;
}
