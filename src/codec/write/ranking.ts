/*
 * Decides which type, and which of the elements that share a field, a value is written as.
 *
 * An instance says what it is. A spread, a clone or a literal does not, so every candidate is ranked by the evidence
 * in `EVIDENCE`, strongest first. Candidates that are equal in all of it are tied. `PREFERENCES` picks among those, and
 * the caller reports the tie.
 */
import type { ValuePlan } from '../../plan/simple.js';
import { sameName } from '../../xml/names.js';
import { XmlNode } from '../../xml/node.js';
import { listOf } from '../errors.js';
import { memoize } from '../memoize.js';
import type { ComplexType } from '../model/complex-type.js';
import type { Origin } from '../model/origins.js';
import { admits, type Leaf } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { leafOfClass } from '../model/shape.js';
import type { SimpleContent } from '../model/simple-content.js';
import type { Properties } from '../properties.js';
import type { CandidateIndex } from '../wide/candidate-index.js';
import { WIDE } from '../wide/width.js';
import type { PendingValues } from './pending-values.js';
import { isData, isPlain } from './unbound-keys.js';

/** How a value can be told to belong to a candidate, from the weakest way to the strongest. */
export const Rank = {
  none: 0,
  /** A simple value breaks the type, or a literal member names another class. */
  contradicted: 1,
  /** The object has values under keys that the type does not know. */
  someKeys: 2,
  /** A marshaller, a converter or `xs:anyType` may take anything. */
  opaque: 3,
  allKeys: 4,
  validValue: 5,
  discriminant: 6,
  instance: 7,
} as const;

/** One way to write a value, and the evidence for it. */
export interface Candidate {
  readonly leaf: Leaf;
  readonly type: ComplexType | undefined;
  rank: number;
  /** The steps from an instance's own class up to the type's. */
  distance: number;
  /** The keys with data that the type does not know. */
  unknownValues: number;
  /** The literal members that the object has with their value, less those that it has with another. */
  literals: number;
  wasRead: boolean;
  /** The keys without data that the type does not know. A class's unset fields show in its copies. */
  unknownBlanks: number;
  lacksRequired: boolean;
  /** The keys with data that the type knows, and does not bind. */
  unboundValues: number;
}

type Criterion = (candidate: Candidate) => number;

const EVIDENCE: readonly Criterion[] = [
  ({ rank }) => rank,
  ({ distance }) => -distance,
  ({ unknownValues }) => -unknownValues,
  ({ wasRead }) => Number(wasRead),
  ({ literals }) => literals,
  ({ lacksRequired }) => -Number(lacksRequired),
  ({ unknownBlanks }) => -unknownBlanks,
];

const PREFERENCES: readonly Criterion[] = [
  ({ unboundValues }) => -unboundValues,
  (candidate) => Number(isDeclared(candidate)),
];

export interface Ranking {
  /** The candidates that could take the value at all. */
  readonly possible: readonly Candidate[];
  /** The candidates with the best evidence, in the order of the schema. */
  readonly tied: readonly Candidate[];
}

/** Ranks each of the leaves with each type that `typesOf` gives for it. */
export function rank(
  leaves: readonly Leaf[],
  value: unknown,
  origin: Origin | undefined,
  typesOf: (leaf: Leaf) => Iterable<ComplexType> = allowedTypes,
): Ranking {
  const all: Candidate[] = [];
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  for (const leaf of leaves) {
    const inPlace =
      leaf.kind === 'element' &&
      origin?.element !== undefined &&
      sameName(leaf.name, origin.element) &&
      leaf.selector === (origin.selector ?? '');
    if (!isObject || !holdsObjects(leaf)) {
      const found = valueRank(leaf, value, origin);
      const wasRead = inPlace && found > Rank.contradicted;
      all.push(candidate(leaf, undefined, wasRead ? Rank.instance : found, wasRead));
      continue;
    }
    for (const type of typesOf(leaf)) {
      const isAsRead = origin?.type ? type.name !== undefined && sameName(type.name, origin.type) : type === leaf.type;
      const wasRead = isAsRead && (origin?.element ? inPlace : origin?.type !== undefined);
      all.push(byClass(candidate(leaf, type, Rank.none, wasRead), type, value));
    }
  }
  if (isObject && !all.some((one) => one.rank === Rank.instance)) weighKeys(all, value as Properties);
  const possible = all.filter((one) => one.rank !== Rank.none);
  const best = bestBy(EVIDENCE, possible);
  // An element of the very type plainly beats one that would need an xsi:type for it.
  const needsXsiType = (one: Candidate): boolean =>
    !isDeclared(one) && best.some((other) => other.type === one.type && isDeclared(other));
  return { possible, tied: best.length > 1 ? best.filter((one) => !needsXsiType(one)) : best };
}

const fieldCandidates = /* @__PURE__ */ memoize(({ leaves }: Field) => candidateIndex(leaves, allowedTypes));

/** Undefined unless there are very many candidates. */
export function candidateIndex(
  leaves: readonly Leaf[],
  typesOf: (leaf: Leaf) => readonly ComplexType[],
): CandidateIndex | undefined {
  const count = leaves.reduce((sum, leaf) => sum + typesOf(leaf).length, 0);
  const features = leaves.find((leaf) => leaf.kind === 'element')?.owner.features;
  const Index = count > WIDE ? features?.optionalFeature('CandidateIndex') : undefined;
  return Index && new Index(leaves, typesOf);
}

const instanceRankings = new WeakMap<Leaf, Ranking>();

/** Ranks the elements that share a field. All instances of one element's own class rank alike. */
export function rankField(field: Field, value: unknown, origin: Origin | undefined): Ranking {
  const own = origin ? undefined : leafOfClass(field, value);
  const known = own && instanceRankings.get(own);
  if (known) return known;
  const ranking = fieldCandidates(field)?.rank(value, origin) ?? rank(field.leaves, value, origin);
  if (own) instanceRankings.set(own, ranking);
  return ranking;
}

/** Those of the tied candidates that come first where one must be picked. */
export function preferred({ tied }: Ranking): readonly Candidate[] {
  return bestBy(PREFERENCES, tied);
}

/** Why a copy cannot be written as `chosen`: it has values that only other candidates have a place for. */
export function whyAmbiguous(ranking: Ranking, chosen: Candidate, value: unknown): string | undefined {
  if (chosen.rank !== Rank.someKeys) return undefined;
  const strays = Object.keys(value as object).filter(
    (key) => isData((value as Properties)[key]) && !chosen.type?.body.shape.keys.has(key),
  );
  const binds = (one: Candidate, key: string): boolean =>
    one.rank === Rank.someKeys && one.type?.body.shape.keys.get(key) === 'bound';
  const rivals = ranking.possible.filter((one) => strays.some((key) => binds(one, key)));
  if (rivals.length === 0) return undefined;
  const lost = strays.filter((key) => rivals.some((one) => binds(one, key)));
  return `${describeCandidates([chosen, ...rivals])}, and none has all of its keys: ${nameOf(chosen)} would lose ${listOf(lost, 'and')}`;
}

export function describeCandidates(candidates: readonly Candidate[]): string {
  return `the value could be ${listOf([...new Set(candidates.map(nameOf))], 'or')}`;
}

export function nameOf({ leaf, type }: Candidate): string {
  return type?.className ? `${type.className} in ${leaf.label}` : leaf.label;
}

function bestBy(criteria: readonly Criterion[], candidates: readonly Candidate[]): readonly Candidate[] {
  let best = candidates;
  for (const criterion of criteria) {
    if (best.length < 2) break;
    const top = best.reduce((most, one) => Math.max(most, criterion(one)), -Infinity);
    best = best.filter((one) => criterion(one) === top);
  }
  return best;
}

function candidate(leaf: Leaf, type: ComplexType | undefined, rank: number, wasRead: boolean): Candidate {
  return {
    leaf,
    type,
    rank,
    wasRead,
    distance: 0,
    unknownValues: 0,
    literals: 0,
    unknownBlanks: 0,
    lacksRequired: false,
    unboundValues: 0,
  };
}

function isDeclared({ leaf, type }: Candidate): boolean {
  return !type || (leaf.kind === 'element' && leaf.type === type);
}

export function holdsObjects(leaf: Leaf): leaf is Leaf & { readonly type: ComplexType } {
  return leaf.kind === 'element' && leaf.type.kind === 'complex' && !leaf.type.plan.unwrap && !leaf.plan.marshaller;
}

function allowedTypes(leaf: Leaf): ComplexType[] {
  return leaf.kind === 'element' ? [leaf.type as ComplexType, ...leaf.subtypes] : [];
}

/** Ranks any value but an object in an element of a complex type. */
function valueRank(leaf: Leaf, value: unknown, origin: Origin | undefined): number {
  if (leaf.kind === 'any') {
    if (value instanceof XmlNode) return admits(leaf.plan, value.namespace) ? Rank.validValue : Rank.none;
    return leaf.plan.objects && leaf.model.feature('admitsObject')(leaf, value, origin) ? Rank.opaque : Rank.none;
  }
  if (value === null) return leaf.nillable ? Rank.opaque : Rank.none;
  const { type, plan } = leaf;
  if (plan.marshaller || type.kind === 'anyType') return Rank.opaque;
  if (type.kind !== 'complex') return textRank(type, plan, value);
  if (!type.plan.unwrap) return Rank.none;
  if (Array.isArray(value)) return Rank.validValue;
  // A simple value has a complex type where its element has attributes too, such as those of a test.
  const { text } = type.body;
  return text?.field ? textRank(text.content, text.plan, value) : Rank.none;
}

function textRank(content: SimpleContent, { converter }: ValuePlan, value: unknown): number {
  if (!content.codec.accepts(value)) return Rank.none;
  if (!canWrite(content, value)) return Rank.contradicted;
  return converter && typeof value === 'object' && isPlain(value as object) ? Rank.opaque : Rank.validValue;
}

function canWrite({ codec }: SimpleContent, value: unknown): boolean {
  try {
    codec.write(value, { qualify: ({ localName }) => localName });
    return true;
  } catch {
    return false;
  }
}

function byClass(found: Candidate, type: ComplexType, value: object): Candidate {
  const { discriminants } = type.plan;
  for (const name in discriminants) if ((value as Properties)[name] !== discriminants[name]) return found;
  let distance = 0;
  for (let prototype = Object.getPrototypeOf(value); prototype; prototype = Object.getPrototypeOf(prototype)) {
    if (prototype === type.class?.prototype) return Object.assign(found, { rank: Rank.instance, distance });
    distance++;
  }
  if (discriminants) found.rank = Rank.discriminant;
  else if (!type.class || isPlain(value)) found.rank = Rank.allKeys;
  return found;
}

function weighKeys(candidates: readonly Candidate[], value: Properties): void {
  const keys = Object.keys(value);
  const confirmed = new Set(
    candidates.flatMap(({ type }) =>
      keys.filter((key) => isData(value[key]) && type?.plan.literals?.[key] === value[key]),
    ),
  );
  for (const one of candidates) {
    if (!one.type || one.rank === Rank.none) continue;
    const { shape } = one.type.body;
    let isContradicted = false;
    for (const key of keys) {
      const use = shape.keys.get(key);
      if (isData(value[key])) {
        if (!use) one.unknownValues++;
        else if (use === 'unbound') one.unboundValues++;
      } else if (!use) one.unknownBlanks++;
      const literal = one.type.plan.literals?.[key];
      if (literal === undefined) continue;
      one.literals += literal === value[key] ? 1 : -1;
      isContradicted ||= literal !== value[key] && confirmed.has(key);
    }
    one.lacksRequired = shape.own.some(
      ({ absent, direct, name, plan }) =>
        absent === 'error' && direct && !('fixed' in plan) && value[name] === undefined,
    );
    if (isContradicted) one.rank = Rank.contradicted;
    else if (one.rank === Rank.allKeys && one.unknownValues > 0) one.rank = Rank.someKeys;
  }
}

/** Ranks the elements that share a field for the field's next value. */
export function rankNext(pending: PendingValues, field: Field): Ranking {
  pending.rankings ??= [];
  let ranking = pending.rankings[field.index];
  if (!ranking) {
    const value = pending.peek(field);
    ranking = rankField(field, value, pending.originOf(field, pending.taken(field), value));
    pending.rankings[field.index] = ranking;
  }
  return ranking;
}
