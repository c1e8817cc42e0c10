import { listOf } from '../../codec/errors.js';
import type { SchemaType } from '../../contract/xsd/model.js';
import { type ClassInfo, classesOf, collectionOf, inherits, lineageOf, type Property } from '../classes/model.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { matchFlag } from './decisions.js';
import type { ClassMatch, FieldMatch, Tie } from './match-fields.js';
import type { ProposalContext } from './propose.js';
import { type BindingSlot, labelOf, pathTo, slotAt } from './slots.js';

/** One field of one class, over all the types of that class. */
export interface FieldOutcome {
  readonly owner: ClassInfo;
  readonly property: Property;
  readonly match?: FieldMatch;
  readonly uncertainty?: Diagnostic;
  readonly choices?: readonly string[];
}

const NEVER_TRAVELS = 'it is neither written nor read, and needs no change';
const NO_KEY = { reason: 'init cannot tell the keys of a Map', help: 'bind it by hand, with `key`' };

function isTaken({ slot }: FieldMatch, bound: ReadonlySet<string>): boolean {
  const around = slot.path.map((_, index) => slot.path.slice(0, index + 1).join('/'));
  return [pathTo(slot), `${pathTo(slot)}/`, ...around].some((path) => bound.has(path));
}

/** @param bound What the class has bound already, as paths. */
export function outcomeOfField(
  owner: ClassInfo,
  property: Property,
  types: ReadonlyMap<SchemaType, ClassMatch>,
  bound: ReadonlySet<string>,
  { targets, matcher, form }: ProposalContext,
): FieldOutcome {
  const all = [...types].map(([type, over]) => {
    const match = over.matches.find((one) => one.property === property && !isTaken(one, bound));
    return { type, over, match };
  });
  const [{ type, over, match }] = all as [(typeof all)[number]];
  const label = `${owner.name}.${property.name}`;
  const tie = all.flatMap((one) => one.over.ties.filter((each) => each.property === property))[0];
  if (tie) return { owner, property, uncertainty: ambiguity(label, tie), choices: tie.slots.map(pathTo) };
  const left = (reason: string, help: string, choices: readonly string[] = []): FieldOutcome => ({
    owner,
    property,
    uncertainty: leftUnbound(owner, property, reason, help),
    choices,
  });
  const other = all.find((one) => spell(one.match) !== spell(match));
  if (other) {
    const reason = `it matches ${spell(match)} in ${targets.labelOf(type)}, and ${spell(other.match)} in ${targets.labelOf(other.type)}`;
    return left(reason, 'use a class for each of the two, or bind them in a binding file');
  }
  const limitation = match && (collectionOf(property.type)?.kind === 'Map' ? NO_KEY : form.limitationFor(owner, match));
  if (limitation) return left(`it matches ${spell(match)}, but ${limitation.reason}`, limitation.help);
  if (match) return { owner, property, match };
  const near = matcher
    .nearMisses(property, type, over)
    .filter((slot) => !bound.has(pathTo(slot)) && all.every((one) => slotAt(one.type, pathTo(slot))));
  const offered = near.length > 0 ? near : over.free;
  const reason = `nothing in ${targets.labelOf(type)} has its name or its shape`;
  if (offered.length === 0) return left(`all of ${targets.labelOf(type)} is taken by other fields`, NEVER_TRAVELS);
  const names = listOf(offered.map(labelOf), 'or');
  if (classesOf(property.type).length > 1)
    return left(reason, `bind a choice of elements by hand, with @XmlElements, among ${names}`);
  if (!near[0]) return left(reason, `if it belongs in the XML, add --match ${label}=NAME, with ${names}`);
  return left(reason, `if it means ${names}, add ${matchFlag(label, pathTo(near[0]))}`, near.map(pathTo));
}

function ambiguity(label: string, { property, slots, rivals }: Tie): Diagnostic {
  const others = rivals.map(({ name }) => name);
  return {
    severity: 'warning',
    code: 'ambiguous-match',
    message: `${label} may mean ${listOf(slots.map(labelOf), 'or')}${others[0] ? `, and so may ${listOf(others, 'and')}` : ''}`,
    place: property.place,
    related: slots.slice(0, 3).flatMap(({ place }) => (place ? { place, label: 'it may mean this' } : [])),
    help: `say which you mean, as with ${matchFlag(label, pathTo(slots[0] as BindingSlot))}`,
  };
}

function leftUnbound(owner: ClassInfo, { name, place }: Property, reason: string, help: string): Diagnostic {
  const message = `${owner.name}.${name} is left unbound: ${reason}`;
  return { severity: 'note', code: 'unmatched-field', message, place, help };
}

function spell(match: FieldMatch | undefined): string {
  return match ? `${labelOf(match.slot)}${match.item ? ` of <${match.item.name}>` : ''}` : 'nothing';
}

/** A shared field has one decorator, so the match that most of its classes have wins. The others leave it unbound. */
export function keepMajorityMatch(verdicts: readonly FieldOutcome[]): readonly FieldOutcome[] {
  const counts = new Map<string, number>();
  for (const { match } of verdicts) if (match) counts.set(spell(match), (counts.get(spell(match)) ?? 0) + 1);
  const [[usual] = []] = [...counts].sort(([, a], [, b]) => b - a);
  const others = verdicts.filter(({ match }) => spell(match) !== usual);
  if (usual === undefined || others.length === 0) return verdicts;
  const keeping = verdicts.filter(({ match }) => spell(match) === usual);
  // What a class leaves out, its subclasses and all its instantiations do too.
  const isStuck = others.some(({ owner }) => keeping.some((one) => inherits(one.owner, owner.generic ?? owner)));
  return verdicts.map((verdict) => {
    const { owner, property, match } = verdict;
    if (!match || (!isStuck && spell(match) === usual)) return verdict;
    const other = (spell(match) === usual ? others : keeping)[0] as FieldOutcome;
    const reason = `it matches ${spell(match)} here, and ${spell(other.match)} in ${other.owner.name}, which shares its declaration`;
    return {
      owner,
      property,
      uncertainty: leftUnbound(owner, property, reason, 'bind them in a file, with --binding binding.xml'),
    };
  });
}

/** An inherited field that is unmatched in the same way in all its classes is reported once, for their base class. */
export function mergeInheritedWarnings(verdicts: readonly FieldOutcome[]): readonly FieldOutcome[] {
  const [first, second] = verdicts;
  const isAlike = verdicts.every(({ match, choices }) => !match && String(choices) === String(first?.choices));
  if (!first || !second || !isAlike) return verdicts;
  const base = lineageOf(first.owner).findLast(
    (one) => one.kind === 'class' && one.export && one.properties.has(first.property.name),
  );
  const isCommon = base && verdicts.every(({ owner }) => inherits(owner, base));
  return isCommon ? [{ ...first, owner: base }] : verdicts;
}
