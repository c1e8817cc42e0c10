import { builtInDatatype } from '../../codec/all-types.js';
import { listOf } from '../../codec/errors.js';
import type { Datatype } from '../../codec/values/datatype.js';
import { usualRepresentations } from '../../codec/values/representations.js';
import type { Facets } from '../../plan/simple.js';
import { NamespaceScope } from '../../xml/scope.js';
import { quote } from '../code.js';
import { BOTH, type ContractDifference, NARROWER, WIDER } from './change.js';

/** For each limit, the sign of a step that allows fewer values. */
const LIMITS = { minLength: 1, maxLength: -1, totalDigits: -1, fractionDigits: -1 } as const;
const BOUNDS = [
  ['minInclusive', 'minExclusive'],
  ['maxInclusive', 'maxExclusive'],
] as const;

/** @param hasLiterals The field's type lists its values, so the checker knows which of them matter. */
export function compareValues(
  label: string,
  before: Datatype,
  after: Datatype,
  hasLiterals: boolean,
): ContractDifference[] {
  if (before.item && after.item) {
    const items = compareValues(`an item of ${label}`, before.item, after.item, hasLiterals);
    return [...items, ...compareFacets(label, before, after, false)];
  }
  if (before.members && before.members.length === after.members?.length) {
    const members = before.members.flatMap((member, index) =>
      compareValues(label, member, after.members?.[index] ?? member, hasLiterals),
    );
    return [...members, ...compareEnumerations(label, before, after, hasLiterals)];
  }
  if (spell(before) !== spell(after)) return [compareKinds(label, before, after)];
  return [
    ...compareEnumerations(label, before, after, hasLiterals),
    ...compareFacets(label, before, after, hasLiterals),
  ];
}

function spell({ item, members, builtIn }: Datatype): string {
  if (item) return `a list of ${spell(item)}`;
  return members ? `a union of ${listOf(members.map(spell), 'and')}` : `xs:${builtIn}`;
}

/** Whether every text of one built-in type is also one of another. */
function isWithin(inner: Datatype, outer: Datatype): boolean {
  if (outer.members)
    return (inner.members ?? [inner]).every((one) => outer.members?.some((member) => isWithin(one, member)));
  if (
    outer.variety !== 'atomic' ||
    Object.keys(outer.facets).some((key) => !(key in (builtInDatatype(outer.builtIn)?.facets ?? {})))
  )
    return false;
  if (outer.builtIn === 'string' || (outer.builtIn === 'double' && inner.primitive === 'float')) return true;
  for (let step: Datatype | undefined = inner; step; step = step.base) if (step.builtIn === outer.builtIn) return true;
  return false;
}

function compareKinds(label: string, before: Datatype, after: Datatype): ContractDifference {
  const isHeldAlike =
    usualRepresentations(before).join() === usualRepresentations(after).join() && !before.item === !after.item;
  const refusesOldValues = isWithin(before, after) ? [] : NARROWER;
  return {
    code: 'changed-type',
    message: `${label} is now ${spell(after)}, and was ${spell(before)}`,
    breaks: isHeldAlike ? refusesOldValues : BOTH,
    // A date that becomes a dateTime is a string as before, and the code that takes it apart is still wrong.
    risks: [...refusesOldValues, ...(before.primitive === after.primitive ? [] : WIDER)],
    checked: true,
  };
}

function compareEnumerations(label: string, before: Datatype, after: Datatype, checked: boolean): ContractDifference[] {
  const [old, now] = [before.facets.enumeration, after.facets.enumeration];
  const lacking = (values: readonly string[], type: Datatype): string[] => {
    const keys = new Set(type.facets.enumeration?.map((value) => type.key(value, NamespaceScope.root)));
    return values.filter((value) => !keys.has(type.key(value, NamespaceScope.root)));
  };
  const any = (values: readonly string[]): string => listOf(values.map(quote), 'or');
  const code = 'changed-enumeration';
  if (!old) return now ? [{ code, message: `${label} may now only be ${any(now)}`, breaks: NARROWER, checked }] : [];
  if (!now) return [{ code, message: `${label} is no longer limited to ${any(old)}`, breaks: WIDER, checked: true }];
  const [removed, added] = [lacking(old, after), lacking(now, before)];
  const differences: ContractDifference[] = [];
  if (removed.length > 0)
    differences.push({ code, message: `${label} may no longer be ${any(removed)}`, breaks: NARROWER, checked });
  if (added.length > 0)
    differences.push({ code, message: `${label} may now also be ${any(added)}`, breaks: WIDER, checked: true });
  return differences;
}

function compareFacets(label: string, before: Datatype, after: Datatype, checked: boolean): ContractDifference[] {
  const [old, now] = [before.facets, after.facets];
  const differences: ContractDifference[] = [];
  /** @param isNarrower Undefined where that cannot be told. */
  const add = (from: string | undefined, to: string | undefined, isNarrower: boolean | undefined): void => {
    if (from === to) return;
    const message =
      to === undefined
        ? `${label} no longer has ${from}`
        : `${label} now has ${to}${from === undefined ? '' : `, and had ${from}`}`;
    const narrows = to === undefined ? false : from === undefined || isNarrower;
    differences.push({
      code: 'changed-facet',
      message,
      breaks: narrows ? NARROWER : [],
      risks: narrows === undefined ? NARROWER : [],
      checked,
    });
  };
  const stated = (facets: Facets, ...names: (keyof Facets)[]): string | undefined =>
    names.flatMap((name) => (facets[name] === undefined ? [] : `${name} ${facets[name]}`)).join(' and ') || undefined;
  add(stated(old, 'length'), stated(now, 'length'), true);
  for (const [name, sign] of Object.entries(LIMITS) as [keyof typeof LIMITS, number][]) {
    add(stated(old, name), stated(now, name), Math.sign((now[name] ?? 0) - (old[name] ?? 0)) === sign);
  }
  for (const names of BOUNDS) add(stated(old, ...names), stated(now, ...names), narrowsBound(before, after, names));
  add(patternsOf(before), patternsOf(after), undefined);
  if (old.whiteSpace !== now.whiteSpace) {
    const message = `${label} now has whiteSpace ${now.whiteSpace}, and had ${old.whiteSpace}`;
    differences.push({ code: 'changed-facet', message, breaks: [], risks: BOTH });
  }
  return differences;
}

/** The datatypes compare the bounds, since they know how dates and long numbers are ordered. */
function narrowsBound(
  before: Datatype,
  after: Datatype,
  [inclusive, exclusive]: (typeof BOUNDS)[number],
): boolean | undefined {
  const allows = (type: Datatype, text: string | undefined): boolean =>
    text !== undefined && type.validate(text, NamespaceScope.root) === undefined;
  if (allows(before, before.facets[inclusive])) return !allows(after, before.facets[inclusive]);
  if (allows(after, before.facets[exclusive])) return false;
  return allows(before, after.facets[exclusive] ?? after.facets[inclusive]) || undefined;
}

function patternsOf({ patterns }: Datatype): string | undefined {
  return patterns.length > 0 ? `the pattern ${patterns.map((step) => step.join('|')).join(' and ')}` : undefined;
}
