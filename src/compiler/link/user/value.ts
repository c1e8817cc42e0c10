import { builtInDatatype } from '../../../codec/all-types.js';
import { listOf } from '../../../codec/errors.js';
import { type Datatype, derivesFrom, isInteger } from '../../../codec/values/datatype.js';
import { isChosenBy, lossOf } from '../../../codec/values/inferred-read.js';
import { representationsOf, usualRepresentations } from '../../../codec/values/representations.js';
import { closest } from '../../../contract/suggest.js';
import { SIMPLE_TYPE_NAMES } from '../../../contract/xsd/built-in-types.js';
import type { ValuePlan } from '../../../plan/simple.js';
import { valueFlagsOf } from '../../../plan/value-flags.js';
import { NamespaceScope } from '../../../xml/scope.js';
import { isAssignable } from '../../classes/assignable.js';
import type { Primitive, TsType } from '../../classes/model.js';
import { collectionOf } from '../../classes/model.js';
import { code } from '../../code.js';
import type { DiagnosticCode } from '../../diagnostics/codes.js';
import type { BoundConverter } from '../../mappings/model.js';
import type { Draft } from '../draft.js';
import type { Direction } from '../findings.js';
import { checkConvertedValue, checkRefinedValue } from './checks/narrow-types.js';
import { byNameAdvice, checkMemberNames, fitsByName, linkLiterals, linkUnionLiterals } from './enums.js';
import { idFieldOf } from './field.js';
import { type FieldSite, reportAssumable, reportMismatch, reportRisk, type ValueSite } from './field-site.js';
import type { ObjectLink } from './object.js';
import { registeredAt } from './registered.js';
import { has, nonNullable, nullishText } from './ts-types.js';
import { inTermsOf, spelledOut } from './wording.js';

/** Says how a field holds a simple value, and reports where its type and the schema's disagree. */
export function linkValue(held: TsType, site: ValueSite): Draft<ValuePlan> {
  return { ...linkRepresentation(held, site), ...valueFlagsOf(site.member) };
}

function linkRepresentation(held: TsType, site: ValueSite): Draft<ValuePlan> {
  const { member, object, label, xml } = site;
  const datatype = object.builder.datatype(site.type);
  if (member.list && !datatype.item && !object.inferred) {
    const message = `${label} is stated to be a list, and ${xml} is ${datatype.label}`;
    reportMismatch(
      site,
      undefined,
      message,
      inTermsOf(object.mapping, 'remove @XmlList', 'bind repeated elements with <collection>'),
      'stated-mismatch',
    );
    return {};
  }
  checkStated(datatype, site);
  if (member.converter) {
    return linkConverter(held, member.converter, datatype, site);
  }
  const collection = collectionOf(held);
  const registered = !collection || datatype.item ? registeredAt(site, collection !== undefined) : undefined;
  if (registered) {
    const type = (collection && datatype.item) ?? datatype;
    return { ...linkConverter(collection?.item ?? held, registered, type, site), perItem: collection && true };
  }
  checkRefinedValue(held, datatype, site);
  if (datatype.item && collection) {
    const nullish = has(collection.item, 'unknown') ? '' : nullishText(collection.item);
    if (nullish) {
      const message = `the items of ${label} may be ${nullish}`;
      const claim = `no item of ${label} is ${nullish} when it is sent`;
      reportAssumable(site, {
        code: 'type-mismatch',
        when: 'sent',
        message,
        claim,
        help: 'take that out of their type',
      });
    }
    return linkAtomic(idType(collection.item, site), datatype.item, site);
  }
  const type = idType(held, site);
  const [only, second] = type.alternatives;
  const isString = only?.kind === 'primitive' && only.representation === 'string' && !second;
  const hasLists = datatype.item !== undefined || datatype.members?.some((one) => one.item) === true;
  if (isString && (hasLists || (datatype.members && usualRepresentations(datatype).join() !== 'string'))) {
    return { lexical: true, ...linkLiterals(only, datatype, site) };
  }
  if (datatype.item) {
    const items = usualRepresentations(datatype).join(' | ');
    reportMismatch(
      site,
      undefined,
      `${label} is ${held.text}, and ${xml} is a list`,
      `give it ${aConverter(site)}, or make its type ${items}[] or string`,
    );
    return {};
  }
  return linkAtomic(type, datatype, site);
}

function linkConverter(held: TsType, converter: BoundConverter, datatype: Datatype, site: FieldSite): Draft<ValuePlan> {
  const { enumeration } = site.member;
  checkConverter(held, converter, site);
  checkAssumed(converter, datatype, site);
  if (enumeration) checkMemberNames(enumeration, held, datatype, site);
  return { converter: code`() => ${converter.code}` };
}

function checkConverter(held: TsType, converter: BoundConverter, site: FieldSite): void {
  const { type, takes = type } = converter;
  // The text of an element with attributes is linked without the undefined and null of the field that holds it.
  const whole = site.object.unwrapped ? site.member.field?.type : undefined;
  const holdsNullish = (blank: 'optional' | 'nullable'): boolean =>
    !type?.[blank] || held[blank] || whole?.[blank] === true;
  const reads = !type || (isAssignable(type, held) && holdsNullish('optional') && holdsNullish('nullable'));
  const writes = !takes || (isAssignable(held, takes) && (!has(held, 'unknown') || has(takes, 'unknown')));
  if (reads) checkConvertedValue(held, converter, site);
  if (reads && writes) return;
  const message = `${site.label} is ${held.text}, and its converter is for ${(reads ? takes : type)?.text}`;
  reportMismatch(site, failingDirection({ reads, writes }), message, 'give both the same type', 'converter-type');
}

/** A class's constructor and `toString` may be for another format than the schema's, as those of dayjs are. */
function checkAssumed({ assumed = {} }: BoundConverter, datatype: Datatype, site: FieldSite): void {
  const { parse, format } = assumed;
  if (!parse && !format) return;
  const ways = [parse && `read by ${parse}`, format && `written by ${format}`].filter(Boolean).join(' and ');
  const functions = [parse && 'a deserializer', format && 'a serializer'].filter(Boolean).join(' and ');
  const { pattern, enumeration } = datatype.facets;
  const takesAny = datatype.primitive === 'string' && !pattern?.length && !enumeration;
  const message = `${site.label} is assumed to be ${ways}, and ${site.xml} is ${datatype.label}`;
  const when = failingDirection({ reads: !parse, writes: !format });
  const advice = `register a converter for its type${inTermsOf(site.object.mapping, '', `, or name ${functions}`)}`;
  reportRisk(site, when, 'assumed-conversion', message, advice, takesAny ? 'note' : 'warning');
}

function aConverter({ object }: FieldSite): string {
  return inTermsOf(object.mapping, 'a `converter`', 'a serializer and a deserializer');
}

/** Undefined where both fail. */
function failingDirection({ reads, writes }: { reads: boolean; writes: boolean }): Direction | undefined {
  if (reads) return 'sent';
  return writes ? 'received' : undefined;
}

function linkAtomic(held: TsType, datatype: Datatype, site: ValueSite): Draft<ValuePlan> {
  const { label, xml } = site;
  const possible = representationsOf(datatype);
  const usual = usualRepresentations(datatype);
  // A union's list members are held as arrays.
  const flat = held.alternatives.flatMap((one) => ('item' in one && datatype.members ? one.item.alternatives : [one]));
  const primitives = flat.filter((one) => one.kind === 'primitive');
  const fitting = possible.flatMap((wanted) => primitives.filter(({ representation }) => representation === wanted));
  const [chosen] = fitting;
  const schemaLabel = `${datatype.label === nonNullable(held).text ? 'of the simple type ' : ''}${datatype.label}`;
  const message = `${label} is ${spelledOut(nonNullable(held))}, and ${xml} is ${schemaLabel}`;
  const converter = aConverter(site);
  const retype = `give it ${converter}, or make its type ${datatype.members ? usual.join(' | ') : listOf(possible, 'or')}`;
  const help = !chosen && fitsByName(primitives, datatype) ? byNameAdvice(site) : retype;
  const tooWide = (): void => {
    const kinds = chosen ? fitting.map(({ representation }) => representation) : usual;
    const claim = `${label} is always a ${listOf(kinds, 'or')} when it is sent`;
    reportAssumable(site, { code: 'type-mismatch', when: 'sent', message, claim, help });
  };
  if (!chosen) {
    if (has(held, 'unresolved'))
      reportMismatch(
        site,
        undefined,
        `the type ${held.text} of ${label} cannot be found`,
        'import or declare it',
        'unresolved-type',
      );
    else if (has(held, 'unknown')) tooWide();
    else reportMismatch(site, undefined, message, help);
    return {};
  }
  if (fitting.some(({ buffer }) => buffer)) {
    const advice = `give it ${converter}, or make its type Uint8Array`;
    reportMismatch(site, 'received', `${label} is a Buffer, and binary values are read as Uint8Array`, advice);
  }
  if (datatype.members) {
    if (fitting.length < flat.length) tooWide();
    const isHeld = (member: Datatype): boolean =>
      fitting.some(({ representation }) => representationsOf(member).includes(representation));
    const lacking = usual.filter((wanted) => !fitting.some(({ representation }) => representation === wanted));
    const as =
      lacking.length > 0
        ? (fitting.find(({ representation }) => !usual.includes(representation)) ?? chosen).representation
        : undefined;
    const isPartial = !datatype.members.every(isHeld);
    if (isPartial) {
      const labels = (members: readonly Datatype[]): string[] => members.map((member) => member.label);
      const others = listOf(labels(datatype.members.filter((member) => !isHeld(member))), 'or');
      const claim = `${xml} is always ${listOf(labels(datatype.members.filter(isHeld)), 'or')}`;
      reportAssumable(site, {
        code: 'type-mismatch',
        when: 'received',
        message: `${message}, which may be ${others}`,
        claim,
        help,
      });
    }
    if (as === 'Date') warnIfLossy({ kind: 'primitive', representation: as }, datatype, site);
    return {
      as: as ?? openString(fitting, datatype),
      only: isPartial ? [...new Set(fitting.map(({ representation }) => representation))] : undefined,
      ...(fitting.length === 1 ? linkLiterals(chosen, datatype, site) : linkUnionLiterals(fitting, datatype, site)),
    };
  }
  if (flat.length > 1) tooWide();
  warnIfLossy(chosen, datatype, site);
  const as = chosen.representation === usual[0] ? openString([chosen], datatype) : chosen.representation;
  const loss = lossOf(chosen.representation);
  const inferred = site.object.inferred && loss && !chosen.literals && !isAccepted(loss, site);
  return { as, inferred: inferred || undefined, ...linkLiterals(chosen, datatype, site) };
}

/** A plain string can hold a member that the enumeration lacks, which the reader must be told. */
function openString(held: readonly Primitive[], datatype: Datatype): 'string' | undefined {
  const isEnumerated = (type: Datatype): boolean =>
    type.facets.enumeration !== undefined || type.members?.some(isEnumerated) === true;
  return held.length === 1 && held[0]?.representation === 'string' && !held[0].literals && isEnumerated(datatype)
    ? 'string'
    : undefined;
}

/** A reference is written as the id of the object that it is to. */
function idType(held: TsType, site: FieldSite): TsType {
  if (site.field.identity !== 'reference') return held;
  const id = idFieldOf(site.member);
  if (id) return nonNullable(id.type);
  const help = `mark the field that is its id with ${inTermsOf(site.object.mapping, '@XmlID()', 'ident="def"')}`;
  reportMismatch(
    site,
    undefined,
    `${site.label} refers to ${nonNullable(held).text} by id, and that class has no id`,
    help,
    'unknown-reference',
  );
  return { ...held, alternatives: [{ kind: 'primitive', representation: 'string' }] };
}

function isAccepted(loss: DiagnosticCode, { field, member }: FieldSite): boolean {
  return field.accept.includes(loss) || isChosenBy(member.schemaType);
}

function hasTime({ primitive, members }: Datatype): boolean {
  return members ? members.some(hasTime) : primitive === 'dateTime';
}

function warnIfLossy({ representation, literals }: Primitive, datatype: Datatype, site: FieldSite): void {
  const lose = (code: DiagnosticCode, loss: string, exact: string, claim?: string): void => {
    if (site.object.inferred || isAccepted(code, site)) return;
    const message = `${site.label} is a ${representation}, and ${site.xml} is ${datatype.label}: ${loss}`;
    const help = `make its type ${exact}`;
    const stated = { claim: claim ?? 'that loss does not matter', isUnenforced: !claim };
    reportAssumable(site, { severity: 'warning', code, when: 'received', message, help, ...stated });
  };
  if (representation === 'Date')
    lose(
      'lossy-date',
      hasTime(datatype)
        ? 'the time zone and digits past the millisecond are lost'
        : 'the time zone is lost, and a Date that is sent must be midnight UTC',
      'string',
    );
  if (representation !== 'number' || datatype.primitive !== 'decimal' || literals) return;
  const { totalDigits = Number.POSITIVE_INFINITY } = datatype.facets;
  const refuses = (text: string): boolean => datatype.validate(text, NamespaceScope.root) !== undefined;
  if (totalDigits <= 15 || (isInteger(datatype) && refuses('9007199254740992') && refuses('-9007199254740992'))) return;
  const claim = `${site.xml} always fits a number`;
  if (isInteger(datatype)) lose('lossy-number', 'a value past 2^53 is refused', 'bigint or string', claim);
  else lose('lossy-number', 'a value with more than 15 digits may be refused', 'string', claim);
}

function checkStated(datatype: Datatype, site: FieldSite): void {
  const { member, label, xml, object } = site;
  const stated = member.schemaType === undefined ? undefined : builtInDatatype(member.schemaType);
  if (member.schemaType !== undefined && !stated) {
    const meant = closest(member.schemaType, SIMPLE_TYPE_NAMES);
    const help = meant ? `did you mean xs:${meant}?` : 'name a built-in simple type, such as xs:date';
    reportMismatch(site, undefined, `there is no type xs:${member.schemaType}`, help, 'invalid-option');
  }
  if (object.inferred) return;
  if (stated && ![datatype, datatype.item].some((one) => one && derivesFrom(one, stated))) {
    reportMismatch(
      site,
      undefined,
      `${label} is stated to be ${stated.label}, and ${xml} is ${datatype.label}`,
      'remove `schemaType`, which the contract supplies',
      'stated-mismatch',
    );
  }
}

/** The binding's own fixed or default text must be one that the contract allows. */
export function checkFixed(
  object: ObjectLink,
  member: FieldSite['member'],
  site: Pick<ValueSite, 'type' | 'xml' | 'declared' | 'fixed'>,
): void {
  const text = member.fixed ?? member.default;
  if (text === undefined) return;
  const datatype = object.builder.datatype(site.type);
  const key = (value: string): string => datatype.key(value, NamespaceScope.root);
  const differs = site.fixed !== undefined && key(site.fixed) !== key(text);
  const problem = differs ? `the contract fixes it as "${site.fixed}"` : datatype.validate(text, NamespaceScope.root);
  if (problem === undefined) return;
  const message = `${site.xml} cannot be "${text}": ${problem}`;
  object.report({
    code: 'stated-mismatch',
    message,
    place: member.place,
    declared: site.declared,
    help: 'correct the text',
  });
}
