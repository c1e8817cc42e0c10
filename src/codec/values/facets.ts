import type { Facets } from '../../plan/simple.js';
import type { FeatureSource } from '../features.js';
import { groupBy } from '../group-by.js';
import { memoize } from '../memoize.js';
import type { Check, Datatype, PatternCompiler } from './datatype.js';
import { counted, describeChoices, describeValue, shorten } from './describe.js';
import { parseDecimal } from './lexical/decimal.js';
import type { Measure, Primitive } from './lexical/primitives.js';
import { splitList } from './lexical/whitespace.js';
import { FACET_SCOPE } from './scopes.js';

export const BOUNDS = ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive'] as const;
export type Bound = (typeof BOUNDS)[number];

const BOUND_RULES: Record<Bound, { readonly words: string; readonly rival: Bound; holds(order: number): boolean }> = {
  minInclusive: { words: 'at least', rival: 'minExclusive', holds: (order) => order >= 0 },
  minExclusive: { words: 'more than', rival: 'minInclusive', holds: (order) => order > 0 },
  maxInclusive: { words: 'at most', rival: 'maxExclusive', holds: (order) => order <= 0 },
  maxExclusive: { words: 'less than', rival: 'maxInclusive', holds: (order) => order < 0 },
};

const ITEMS: Measure = { unit: 'item', count: (text) => splitList(text).length };

type OpenFacets = { -readonly [Name in keyof Facets]: Facets[Name] };

export function primitiveOf(type: Datatype): Primitive | undefined {
  return type.texts;
}

export function measureOf(type: Datatype): Measure | undefined {
  return type.variety === 'list' ? ITEMS : primitiveOf(type)?.measure;
}

/** Says why a bound cannot be applied to a base type. */
export function boundProblem(value: string, base: Datatype): string | undefined {
  return primitiveOf(base)?.compare ? base.malformed(base.normalize(value), FACET_SCOPE) : `${base.label} has no order`;
}

/** The facets of one step with their values normalized, and without those that mean nothing for the base. */
export function usableFacets(step: Facets, base: Datatype): Facets {
  const facets: OpenFacets = {};
  const copy = <Name extends keyof Facets>(...names: Name[]): void => {
    for (const name of names) if (step[name] !== undefined) facets[name] = step[name];
  };
  if (base.primitive === 'string') copy('whiteSpace');
  if (base.primitive === 'decimal') copy('totalDigits', 'fractionDigits');
  if (measureOf(base)) copy('length', 'minLength', 'maxLength');
  if (step.pattern?.length) copy('pattern');
  if (step.enumeration?.length) facets.enumeration = step.enumeration.map((value) => base.normalize(value));
  for (const bound of BOUNDS) {
    const value = step[bound];
    if (value !== undefined && boundProblem(value, base) === undefined) facets[bound] = base.normalize(value);
  }
  return facets;
}

export function inheritFacets(own: Facets, inherited: Facets): Facets {
  const facets: OpenFacets = { ...inherited };
  for (const bound of BOUNDS) if (own[bound] !== undefined) delete facets[BOUND_RULES[bound].rival];
  return { ...facets, ...own };
}

/** The checks for the usable facets of one step, those with the most helpful messages first. */
export function facetChecks(facets: Facets, base: Datatype, label: string, features: FeatureSource): Check[] {
  const hasLength = (facets.length ?? facets.minLength ?? facets.maxLength) !== undefined;
  return [
    facets.enumeration && features.feature('enumerationCheck')(facets.enumeration, base),
    hasLength ? features.feature('lengthCheck')(facets, base, label) : undefined,
    ...BOUNDS.map((bound) => boundCheck(bound, facets[bound], base, label)),
    digitsCheck(facets, label),
    facets.pattern && features.feature('patternCheck')(facets.pattern, features.feature('patternMatcher')),
  ].filter((check) => check !== undefined);
}

const byComposedForm = /* @__PURE__ */ memoize((values: readonly string[]) =>
  groupBy(values, (value) => value.normalize()),
);

export function notOneOf(text: string, values: readonly string[]): string {
  const isLookalike = byComposedForm(values)
    .get(text.normalize())
    ?.some((value) => value !== text);
  const hint = isLookalike ? ', though it looks so: its accents are composed in another way' : '';
  return `${describeValue(text)} is not one of ${describeChoices(values)}${hint}`;
}

export function enumerationCheck(values: readonly string[], base: Datatype): Check {
  let keys: Set<string> | undefined;
  const keyOf: Datatype['key'] = base.primitive === 'string' ? (text) => text : (text, scope) => base.key(text, scope);
  return (text, scope) => {
    keys ??= new Set(values.map((value) => keyOf(value, FACET_SCOPE)));
    return keys.has(keyOf(text, scope)) ? undefined : notOneOf(text, values);
  };
}

export function lengthCheck(facets: Facets, base: Datatype, label: string): Check | undefined {
  const { length, minLength = 0, maxLength = Infinity } = facets;
  const measure = measureOf(base);
  if (!measure || (length === undefined && minLength === 0 && maxLength === Infinity)) return undefined;
  const demand = (count: number): string | undefined => {
    if (length !== undefined && count !== length) return `needs exactly ${length}`;
    if (count < minLength) return `needs at least ${minLength}`;
    return count > maxLength ? `allows at most ${maxLength}` : undefined;
  };
  return (text) => {
    const count = measure.count(text);
    const unmet = demand(count);
    return unmet && `${describeValue(text)} has ${counted(count, measure.unit)}, but ${label} ${unmet}`;
  };
}

function boundCheck(bound: Bound, limit: string | undefined, base: Datatype, label: string): Check | undefined {
  const compare = primitiveOf(base)?.compare;
  if (limit === undefined || !compare) return undefined;
  const { words, holds } = BOUND_RULES[bound];
  return (text) => {
    const order = compare(text, limit);
    if (holds(order)) return undefined;
    const fault = Number.isNaN(order) ? 'cannot be compared with the bound' : 'is out of range';
    return `${shorten(text)} ${fault}: ${label} must be ${words} ${shorten(limit)}`;
  };
}

function digitsCheck({ totalDigits = Infinity, fractionDigits = Infinity }: Facets, label: string): Check | undefined {
  if (totalDigits === Infinity && fractionDigits === Infinity) return undefined;
  return (text) => {
    const { whole, fraction } = parseDecimal(text);
    if (fraction.length > fractionDigits) {
      return `${shorten(text)} has ${counted(fraction.length, 'digit')} after the point, but ${label} allows at most ${fractionDigits}`;
    }
    const digits = whole.length + fraction.length;
    if (digits <= totalDigits) return undefined;
    return `${shorten(text)} has ${counted(digits, 'digit')}, but ${label} allows at most ${totalDigits}`;
  };
}

export function patternCheck(patterns: readonly string[], compilePattern: PatternCompiler): Check {
  const matchers = patterns.map((source) => compilePattern(source));
  return (text) => {
    for (const matches of matchers) if (matches(text)) return undefined;
    return `${describeValue(text)} does not match the pattern ${patterns.map(shorten).join(' or ')}`;
  };
}
