import { listOf } from '../../../codec/errors.js';
import type { Datatype } from '../../../codec/values/datatype.js';
import { representationsOf } from '../../../codec/values/representations.js';
import { closest } from '../../../contract/suggest.js';
import type { ValuePlan } from '../../../plan/simple.js';
import { NamespaceScope } from '../../../xml/scope.js';
import type { Primitive, TsType } from '../../classes/model.js';
import { quote } from '../../code.js';
import type { Draft } from '../draft.js';
import { type FieldSite, reportAssumable, reportMismatch, reportRisk } from './field-site.js';
import { nonNullable } from './ts-types.js';
import { inTermsOf } from './wording.js';

type Literals = NonNullable<Primitive['literals']>;

/** Holds an enum or a literal union to the schema's values, in both directions. */
export function linkLiterals({ literals }: Primitive, datatype: Datatype, site: FieldSite): Draft<ValuePlan> {
  if (!literals) return {};
  const lacking = lackingOf(literals, site.fixed === undefined ? valuesOf(datatype) : [site.fixed], datatype);
  const extra = checkSent(literals, lacking, datatype, site);
  checkReceived(literals, lacking, datatype, site, isSlip(literals, extra, lacking));
  const isTheEnumeration =
    datatype.primitive === 'string' && site.fixed === undefined && extra.length === 0 && lacking?.length === 0;
  return isTheEnumeration ? {} : { oneOf: literals };
}

/** Like `linkLiterals`, for a field with several representations, of which each takes some of a union's members. */
export function linkUnionLiterals(held: readonly Primitive[], union: Datatype, site: FieldSite): Draft<ValuePlan> {
  for (const { literals } of held) if (literals) checkSent(literals, [], union, site);
  const listed = site.fixed === undefined ? union.facets.enumeration : [site.fixed];
  const leaves = (type: Datatype): readonly Datatype[] => type.members?.flatMap(leaves) ?? [type];
  const members = leaves(union);
  for (const member of members.filter(({ item }) => !item)) {
    const [holder] = representationsOf(member).flatMap((wanted) => held.filter((one) => one.representation === wanted));
    if (!holder?.literals) continue;
    const values = (listed ?? valuesOf(member))?.filter(
      (text) => isValid(text, union) && members.find((one) => isValid(text, one)) === member,
    );
    checkReceived(holder.literals, lackingOf(holder.literals, values, member), member, site);
  }
  const oneOf = held.flatMap(({ literals = [] }) => literals);
  return oneOf.length > 0 && site.field.accept.includes('enum-mismatch') ? { oneOf } : {};
}

/**
 * Holds a numeric enum that is written by its members' names to the schema's values. The converter refuses what does
 * not fit, so a mismatch is an error only where no member fits at all.
 */
export function checkMemberNames(names: readonly string[], held: TsType, datatype: Datatype, site: FieldSite): void {
  const { label, xml, object } = site;
  const { text } = nonNullable(held);
  const byNumber = inTermsOf(
    object.mapping,
    'to write its value, remove `enumBy`',
    site.member.enumBy
      ? 'to write its value, remove xb:enumBy'
      : 'to write its number, state enum-value-method="valueOf"',
  );
  if (!names.some((name) => isValid(name, datatype))) {
    const message = `${label} is written as ${spell(names, names)}, and ${xml} allows none of those`;
    const help =
      isValid('0', datatype) || datatype.primitive === 'decimal' ? byNumber : 'name the members as the contract does';
    reportMismatch(site, undefined, message, help, 'enum-mismatch');
    return;
  }
  const allowed = site.fixed === undefined ? valuesOf(datatype) : [site.fixed];
  const lacking = lackingOf(names, allowed, datatype);
  const lenient = { ...site, severity: 'warning' } as const;
  checkSent(names, lacking, datatype, lenient);
  checkReceived(names, lacking, datatype, lenient);
  if (held.alternatives.length > 1) {
    reportMismatch(
      lenient,
      'sent',
      `${label} is ${text}, and only its numeric members are written`,
      'name a serializer and a deserializer',
      'enum-mismatch',
    );
  }
  if (!object.inferred || site.member.enumBy) return;
  const message = `${label} is a numeric enum, which a binding file writes by name and decorators write by number`;
  reportRisk(site, undefined, 'assumed-conversion', message, byNumber, 'note');
}

/** Whether an enum whose values do not fit would fit by its members' names. */
export function fitsByName([only, other]: readonly Primitive[], datatype: Datatype): boolean {
  return !other && only?.memberNames?.some((name) => isValid(name, datatype)) === true;
}

export function byNameAdvice({ object }: FieldSite): string {
  return `to write the names of its members, state ${inTermsOf(object.mapping, "`enumBy: 'name'`", 'xb:enumBy="name"')}`;
}

function isValid(text: string, datatype: Datatype): boolean {
  return datatype.validate(text, NamespaceScope.root) === undefined;
}

function lackingOf(
  literals: Literals,
  allowed: readonly string[] | undefined,
  datatype: Datatype,
): string[] | undefined {
  const held = new Set(literals.map((one) => datatype.key(String(one), NamespaceScope.root)));
  return allowed?.filter((text) => !held.has(datatype.key(text, NamespaceScope.root)));
}

function spell(texts: readonly string[], [like]: Literals): string {
  return listOf(
    texts.map((text) => (typeof like === 'string' ? quote(text) : text)),
    'or',
  );
}

/** Gives the literals that the schema does not allow. */
function checkSent(
  literals: Literals,
  lacking: readonly string[] | undefined,
  datatype: Datatype,
  site: FieldSite,
): string[] {
  const key = (text: string): string => datatype.key(text, NamespaceScope.root);
  const isFixed = (text: string): boolean => site.fixed === undefined || key(text) === key(site.fixed);
  // A field may have the schema's own enumeration. A fixed value is then left to run time, as it is for a string.
  const listed = lacking?.length === 0 ? enumerated(datatype).map(key) : [];
  const isAllowed = (text: string): boolean =>
    isValid(text, datatype) && datatype.normalize(text) === text && (isFixed(text) || listed.includes(key(text)));
  const extra = literals.map(String).filter((text) => !isAllowed(text));
  if (extra.length > 0) {
    const meant = closest(extra[0] ?? '', lacking ?? []);
    const isWhollyOther = literals.length > 1 && extra.length === literals.length;
    const help = sentAdvice(meant && spell([meant], literals), isWhollyOther);
    const message = `${site.label} may be ${spell(extra, literals)}, which ${site.xml} does not allow`;
    const claim = isWhollyOther
      ? `${site.label} is never sent`
      : `${site.label} is never ${spell(extra, literals)} when it is sent`;
    const isUnlikely = isSlip(literals, extra, lacking);
    reportAssumable(site, { code: 'enum-mismatch', when: 'sent', message, claim, help, isUnlikely });
  }
  return extra;
}

const MAP_VALUES = 'to keep your own values, map them with `converter: { parse, format }`';

/** @param isWhollyOther None of the field's values is the contract's, as where it spells them all in another way. */
function sentAdvice(meant: string | undefined, isWhollyOther: boolean): string {
  if (isWhollyOther) return `${MAP_VALUES}; or use the contract's values${meant ? `, such as ${meant}` : ''}`;
  return meant ? `did you mean ${meant}?` : 'take that out of its type';
}

/** Whether the type looks misspelt, or meant for something else, rather than narrower or wider on purpose. */
function isSlip(literals: Literals, extra: readonly string[], lacking: readonly string[] = []): boolean {
  return extra.length === literals.length || extra.some((text) => closest(text, lacking) !== undefined);
}

/** @param lacking Undefined where the schema's values are too many to list. */
function checkReceived(
  literals: Literals,
  lacking: readonly string[] | undefined,
  datatype: Datatype,
  site: FieldSite,
  isUnlikely = false,
): void {
  const { label, xml } = site;
  const claim = `${xml} is always ${
    spell(
      literals.map(String).filter((text) => isValid(text, datatype)),
      literals,
    ) || 'a value of its type'
  }`;
  const report = (message: string, help: string): void =>
    reportAssumable(site, { code: 'enum-mismatch', when: 'received', message, claim, help, isUnlikely });
  if (!lacking) {
    const message = `${label} holds only ${spell(literals.map(String), literals)}, and ${xml} may be any ${datatype.label}`;
    report(message, `make its type ${typeof literals[0]}`);
  } else if (lacking.length > 0) {
    const message = `${xml} may be ${spell(lacking, literals)}, which ${label} cannot hold`;
    const isWhollyOther = literals.length > 1 && !literals.some((one) => isValid(String(one), datatype));
    report(message, isWhollyOther ? `${MAP_VALUES}; or add that to its type` : 'add that to its type');
  }
}

function enumerated({ facets, members = [] }: Datatype): readonly string[] {
  return facets.enumeration ?? members.flatMap(enumerated);
}

/** All the values of a type, where they are few. */
export function valuesOf(datatype: Datatype): readonly string[] | undefined {
  if (datatype.facets.enumeration) return datatype.facets.enumeration.filter((text) => isValid(text, datatype));
  if (datatype.primitive === 'boolean') return ['true', 'false'];
  const members = datatype.members?.map(valuesOf);
  return members?.every((values) => values !== undefined) ? members.flat() : undefined;
}
