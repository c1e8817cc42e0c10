import { builtInType } from '../../../contract/xsd/built-in-types.js';
import { contentOf, textTypeOf } from '../../../contract/xsd/derivation.js';
import type { AttributeUse, ComplexType, SchemaType, SimpleType } from '../../../contract/xsd/model.js';
import type { AttributePlan, ComplexTypePlan, FieldPlan, PlacedTextPlan, TextPlan } from '../../../plan/plan.js';
import { NamespaceScope } from '../../../xml/scope.js';
import type { Alternative, TsType } from '../../classes/model.js';
import { collectionOf } from '../../classes/model.js';
import type { AttributeMember, MixedMember, PlacedTest, TextMember, WildcardMember } from '../../mappings/model.js';
import { isRequired } from '../../schema/member-facts.js';
import { SimpleTypes } from '../../schema/simple-types.js';
import type { Draft } from '../draft.js';
import { type LayoutNode, layOut, leavesOf } from '../layout.js';
import { checkNil } from './checks/nil.js';
import { ContentLinker } from './content.js';
import { type ContentPosition, TOP_POSITION } from './content-position.js';
import { accessPlan } from './field.js';
import type { ValueSite } from './field-site.js';
import { matchImplied } from './implied-names.js';
import { Leftovers } from './leftovers.js';
import { entriesFor, type MemberEntry, type MemberScope } from './member-scope.js';
import { ObjectLink } from './object.js';
import { applyTests, withTestedMembers } from './tested.js';
import { nullishText } from './ts-types.js';
import { checkFixed, linkValue } from './value.js';
import { reportWrongFieldType } from './wildcard.js';

/** Binds the members of one scope to all that is inside an element of `type`. */
export function linkBody(
  declared: SchemaType,
  scope: MemberScope,
  at: ContentPosition = TOP_POSITION,
  tests: readonly PlacedTest[] = [],
): Draft<ComplexTypePlan> {
  const { repeats } = at;
  const type = scope.object.inferred ? withTestedMembers(declared, tests) : declared;
  const complex = type.kind === 'complex' ? type : undefined;
  const text = textTypeOf(type);
  const leftovers = new Leftovers(scope, type, at.path);
  const nodes = complex ? layOut(contentOf(complex)) : [];
  const isMixed = complex ? complex.mixed : type.kind === 'any';
  const [mixed] = isMixed ? scope.mixed : [];
  scope.inlineBases(
    new Set(leavesOf(nodes).flatMap((leaf) => (leaf.kind === 'any' ? [] : leaf.declaration.name.localName))),
  );
  matchImplied(scope, mixed ? [] : nodes, complex?.attributes);
  applyTests(scope, tests);
  const body: Draft<ComplexTypePlan> = {
    attributes: complex?.attributes.map((use) => linkAttribute(use, scope, leftovers, repeats, at.path)),
    ...(mixed
      ? linkMixed(mixed, nodes, scope, type)
      : { content: new ContentLinker(scope, leftovers).link(nodes, at) }),
  };
  const hasPlaces = isMixed && !mixed && scope.texts.some(({ member }) => member.placed);
  if (isMixed && !mixed) body.mixed = scope.texts.length > 0 && !hasPlaces ? undefined : {};
  const [beside] = isMixed && !mixed ? scope.texts : [];
  // A schema cannot give mixed text a type, and a class can.
  const implied = beside && scope.object.inferred ? new SimpleTypes().of(beside.member) : undefined;
  const written = text ?? implied ?? (beside && builtInType('string'));
  if (hasPlaces) body.texts = linkPlacedTexts(nodes, scope, repeats, type);
  else if (written) body.text = linkText(written, scope, leftovers, repeats, type);
  else if (isMixed && !mixed) leftovers.unbound({ kind: 'text', required: false, place: type.place });
  if (complex?.anyAttribute) body.anyAttribute = linkAnyAttribute(complex, scope);
  leftovers.report();
  return body;
}

function linkAttribute(
  use: AttributeUse,
  scope: MemberScope,
  leftovers: Leftovers,
  repeats: boolean,
  path: readonly string[],
): Draft<AttributePlan> {
  const plan = scope.object.builder.attribute(use);
  const entry = entriesFor(scope.attributes, use.name).find(({ used }) => !used);
  const label = `the attribute ${use.name.localName}${path.length > 0 ? ` of <${path.at(-1)}>` : ''}`;
  const required = use.required && !use.constraint;
  const tested = entry?.member.test;
  if (!entry?.member.field && entry?.member.fixed === undefined && !tested && (required || !entry)) {
    leftovers.unbound({
      kind: 'attribute',
      name: use.name,
      required,
      place: use.place,
      type: use.type,
      skipped: !!entry,
    });
  }
  if (!entry) return plan;
  const fixed = use.constraint?.kind === 'fixed' ? use.constraint.value : undefined;
  const site = { type: use.type, xml: label, declared: use.place, fixed };
  const supplied = use.constraint !== undefined || entry.member.default !== undefined;
  if (tested) {
    checkFixed(scope.object, { ...entry.member, fixed: tested.value, place: tested.place }, site);
    // An attribute that is left out passes the test if that asks for its default.
    Object.assign(plan, { fixed: tested.value, default: undefined });
    if (use.constraint?.value !== tested.value) plan.required = true;
  }
  const how = { repeats, required: use.required, supplied };
  bindValue(entry, plan, site, scope, tested ? { ...how, fixed: true } : how);
  plan.assumed = entry.member.fixed ?? entry.member.default;
  if (entry.member.fixed !== undefined) plan.fixed ??= entry.member.fixed;
  return plan;
}

function linkText(
  type: SimpleType,
  scope: MemberScope,
  leftovers: Leftovers,
  repeats: boolean,
  owner: SchemaType,
): Draft<TextPlan> {
  const { builder } = scope.object;
  const plan: Draft<TextPlan> = { type: builder.simpleType(type) };
  const [entry] = scope.texts;
  if (!entry) {
    const required = builder.datatype(type).validate('', NamespaceScope.root) !== undefined;
    leftovers.unbound({ kind: 'text', required, place: owner.place, type });
    return plan;
  }
  const { fixed, field, element } = entry.member;
  const site = { type, xml: element ? `<${element.localName}>` : 'the text', declared: owner.place };
  const emptiable = builder.datatype(type).validate('', NamespaceScope.root) === undefined;
  // Null in the text's field is how an object with attributes says that its element is nil.
  bindValue(entry, plan, site, scope, {
    repeats,
    required: !element || entry.member.required !== false,
    nillable: field?.type.nullable === true,
    fixed: emptiable,
    supplied: element !== undefined && entry.member.default !== undefined,
  });
  return Object.assign(plan, {
    fixed,
    assumed: entry.member.default,
    nullable: field?.type.nullable || undefined,
  });
}

/** Puts each text after the particles that hold the elements which the binding has before it. */
function linkPlacedTexts(
  nodes: readonly LayoutNode[],
  scope: MemberScope,
  repeats: boolean,
  owner: SchemaType,
): Draft<PlacedTextPlan>[] {
  return scope.texts.map((entry) => {
    const { member } = entry;
    const type = new SimpleTypes().of(member) ?? builtInType('string');
    const optional = !isRequired(member, entry.embed?.group.mapping ?? scope.object.mapping);
    const names = scope.elements.slice(0, entry.before).map((one) => one.member.name.localName);
    const plan = { type: scope.object.builder.simpleType(type), after: particlesHolding(names, nodes) };
    const how = { repeats, required: !optional, supplied: member.default !== undefined };
    bindValue(entry, plan, { type, xml: 'the text', declared: owner.place }, scope, how);
    const stated = { fixed: member.fixed, assumed: member.default, optional: optional || undefined };
    return Object.assign(plan, stated);
  });
}

/** How many of the first nodes it takes to hold elements of these names. */
function particlesHolding(names: readonly string[], nodes: readonly LayoutNode[]): number {
  const left = [...names];
  let count = 0;
  for (const [index, node] of nodes.entries()) {
    for (const leaf of leavesOf([node])) {
      const found = leaf.kind === 'any' ? -1 : left.indexOf((leaf.head ?? leaf.declaration).name.localName);
      if (found < 0) continue;
      left.splice(found, 1);
      count = index + 1;
    }
  }
  return count;
}

function bindValue(
  entry: MemberEntry<AttributeMember | TextMember>,
  plan: Draft<AttributePlan | TextPlan>,
  site: Pick<ValueSite, 'type' | 'xml' | 'declared' | 'fixed'>,
  scope: MemberScope,
  how: { repeats: boolean; required: boolean; supplied?: boolean; nillable?: boolean; fixed?: boolean },
): void {
  entry.used = true;
  const { member, embed } = entry;
  const { object } = scope;
  checkFixed(object, member, site);
  if (!member.field) return;
  const field = scope.fieldOf(member.field);
  const collection = collectionOf(field.type);
  const many = how.repeats && collection !== undefined;
  const held: TsType = many ? collection.item : field.type;
  const full = { ...site, object, field, member, label: object.labelOf(member.field, embed) };
  Object.assign(plan, linkValue(held, full));
  if (member.kind === 'attribute') checkNil(held, full, { nillable: false, mayBeAbsent: !how.required && !many });
  const fills = collection !== undefined && (many || !member.converter);
  const fixed = how.fixed ?? site.fixed !== undefined;
  object.use(field, embed, { plan, member, label: site.xml, declared: site.declared, many, fills, ...how, fixed });
}

function linkAnyAttribute({ anyAttribute }: ComplexType, scope: MemberScope): Draft<ComplexTypePlan>['anyAttribute'] {
  const { object } = scope;
  const plan = anyAttribute && object.builder.wildcard(anyAttribute);
  const [entry] = scope.anyAttributes;
  if (!plan || !entry) return plan;
  const { field } = entry.member;
  const isAttribute = ({ kind }: Alternative): boolean => kind === 'XmlNodeAttribute';
  checkArray(entry, scope, 'XmlNodeAttribute[]', isAttribute, isAttribute);
  return { ...plan, ...holderPlan(entry), absent: field.type.optional ? undefined : 'empty' };
}

function linkMixed(
  entry: MemberEntry<MixedMember>,
  nodes: readonly LayoutNode[],
  scope: MemberScope,
  type: SchemaType,
): Draft<ComplexTypePlan> {
  const { object } = scope;
  const { mapping } = entry.member;
  const isText = (one: Alternative): boolean =>
    one.kind === 'primitive' && one.representation === 'string' && !one.literals;
  checkArray(entry, scope, 'an array of strings and of objects', isText, (one) => isText(one) || one.kind === 'object');
  const inner = new ObjectLink(object, mapping ?? object.mapping, object.report);
  const items = inner.scope(mapping?.members ?? []);
  matchImplied(items, nodes);
  const leftovers = new Leftovers(items, type);
  const content = new ContentLinker(items, leftovers).link(nodes, { ...TOP_POSITION, itemized: true });
  leftovers.report();
  return { mixed: { ...holderPlan(entry), ...(mapping && inner.finish({ content }, false, true)) }, content };
}

/** Checks a field that is read as an array of what is `needed`, and written only if each item is `allowed`. */
function checkArray(
  entry: MemberEntry<WildcardMember | MixedMember>,
  scope: MemberScope,
  wanted: string,
  needed: (item: Alternative) => boolean,
  allowed: (item: Alternative) => boolean,
): void {
  const array = collectionOf(entry.member.field.type);
  if (array?.kind !== 'array' || !array.item.alternatives.some(needed)) reportWrongFieldType(entry, scope, wanted);
  else if (nullishText(array.item) || !array.item.alternatives.every(allowed))
    reportWrongFieldType(entry, scope, wanted, 'sent');
}

function holderPlan(entry: MemberEntry<WildcardMember | MixedMember>): Draft<FieldPlan> {
  entry.used = true;
  const { field } = entry.member;
  return { field: field.name, in: entry.embed?.path, computed: !field.settable || undefined, ...accessPlan(field) };
}
