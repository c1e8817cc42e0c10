import type { Datatype } from '../../../codec/values/datatype.js';
import { builtInType } from '../../../contract/xsd/built-in-types.js';
import { contentOf } from '../../../contract/xsd/derivation.js';
import type { ComplexType, ElementDeclaration, SchemaType } from '../../../contract/xsd/model.js';
import type { ElementPlan } from '../../../plan/plan.js';
import { selectorText } from '../../../plan/rules/selectors.js';
import type { TsType } from '../../classes/model.js';
import { collectionOf } from '../../classes/model.js';
import { code, quote } from '../../code.js';
import { needsRegistered } from '../../mappings/converters.js';
import type { BoundField, ElementMember, Member } from '../../mappings/model.js';
import { fieldsOf } from '../../mappings/model.js';
import { ownContent } from '../../mappings/own-content.js';
import type { Draft } from '../draft.js';
import type { Report } from '../findings.js';
import { type ElementNode, isEmptiable, layOut, leavesOf } from '../layout.js';
import type { Holding } from '../plan-builder.js';
import { linkBody } from './body.js';
import { checkNil, checkNilAttributes, checkNilText } from './checks/nil.js';
import { type Position, TOP } from './content.js';
import type { CheckContext, LinkContext } from './context.js';
import { declarationsIn } from './fit.js';
import { flagOf, isAlwaysEmpty, withEmptyText } from './flag.js';
import { isNamed } from './implied.js';
import { ObjectLink } from './object.js';
import { checkObjectless, linkClasses } from './polymorphism.js';
import { type Entry, MemberScope } from './scope.js';
import { admitting, testOfText, testsInside } from './tested.js';
import { definite, has } from './ts-types.js';
import { checkFixed, linkValue, mismatch, type Site } from './value.js';
import { inTermsOf, spelledOut, typeLabel } from './wording.js';

/** Binds one member to one element. */
export function linkElement(
  given: ElementNode,
  entry: Entry<ElementMember>,
  scope: MemberScope,
  at: Position,
): Draft<ElementPlan> {
  const isTested = [entry, ...(entry.sharers ?? [])].some(({ member }) => member.tested);
  // What a test looks at is there in every element that passes it.
  const min = isTested ? Math.max(given.min, 1) : given.min;
  const { declaration } = given;
  const gains = scope.object.inferred && declaration.type.kind !== 'complex' && declaration.type.kind !== 'any';
  const type = gains ? admitting(declaration.type, testsInside(entry.member)) : declaration.type;
  const node = { ...given, min, declaration: type === declaration.type ? declaration : { ...declaration, type } };
  const plan = (entry.member.field ? linkField : linkFieldless)(node, entry, scope, at);
  return isTested ? Object.assign(plan, { always: true }) : plan;
}

function linkField(
  node: ElementNode,
  entry: Entry<ElementMember>,
  scope: MemberScope,
  at: Position,
): Draft<ElementPlan> {
  const { member, embed } = entry;
  const { object } = scope;
  const bound = member.field as BoundField;
  const own = scope.fieldOf(bound);
  const isEmpty = !object.inferred && isAlwaysEmpty(node.declaration.type, object);
  const isOptional = !at.repeats && node.max === 1 && (node.min === 0 || at.branches.size > 0);
  const flag = isEmpty && isOptional ? flagOf(own, member, embed?.group.mapping ?? object.mapping) : undefined;
  const field = flag ?? own;
  const isConverted = isEmpty && member.converter && node.declaration.type.kind === 'complex';
  const declaration = flag || isConverted ? withEmptyText(node.declaration) : node.declaration;
  const collection = collectionOf(field.type);
  const many =
    collection !== undefined &&
    (member.children ? member.holds !== undefined : at.repeats || !takesWhole(member, declaration.type, object));
  const whole = many ? collection.item : field.type;
  const held = member.holds ? { ...member.holds, nullable: whole.nullable } : whole;
  const fixed = declaration.constraint?.kind === 'fixed' ? declaration.constraint.value : undefined;
  const step = declaration.name.localName + selectorText(member.name.selector);
  const xml = `<${step}>`;
  const site: Site = {
    object,
    field,
    member,
    label: object.labelOf(bound, embed),
    xml,
    declared: node.place,
    fixed,
    path: [...at.path, step],
  };

  const custom = member.marshaller ?? member.mappings.find((mapping) => mapping.marshaller)?.marshaller;
  const holding = custom
    ? { ...object.types.unbound(declaration), marshaller: code`() => ${custom}` }
    : linkHeld(held, declaration, member, site);
  const { nillable } = declaration;
  const mayBeAbsent = !many && (node.min === 0 || at.branches.size > 0);
  if (!custom) checkNil(held, site, { nillable, mayBeAbsent, stated: member.nillable });
  if (!custom && nillable && held.nullable) checkNilAttributes(declaration.type, site);
  if (!custom && !member.converter && field.identity !== 'reference' && !member.children)
    for (const mapping of member.mappings)
      checkNilText(
        mapping,
        mapping.members,
        declaration,
        object.report,
        object.types.sharesNilText(mapping, declaration.type),
      );
  const nested = collection && collectionOf(collection.item);
  if (nested && nested.kind !== 'array' && !custom && !member.converter) {
    mismatch(site, undefined, `${site.label} has a ${nested.kind} inside a collection`, 'make the inner one an array');
  }
  const holdsNull = held.nullable || has(held, 'unknown');
  const nullable = holdsNull === nillable || (holdsNull && mayBeAbsent) ? undefined : holdsNull;
  const plan = object.builder.element(node, { field: field.name, ...holding, nullable, assumed: member.default });
  const tested = testOfText(member);
  checkTested(member, declaration.type, site, { many, isCustom: custom !== undefined });
  if (tested && !many) Object.assign(plan, { fixed: tested.value, default: undefined });
  const fills = collection !== undefined && (many || !(custom || member.converter));
  const supplied = member.default !== undefined;
  const use = {
    plan,
    member,
    label: xml,
    declared: node.place,
    many,
    fills,
    nillable,
    supplied,
    branches: at.branches,
  };
  object.use(field, embed, { ...use, fixed: fixed !== undefined || tested !== undefined, required: node.min > 0 });
  return plan;
}

/** Holds a field's element to the tests that concern it, where nothing inside it does. */
function checkTested(
  member: ElementMember,
  type: SchemaType,
  site: Site,
  how: { many: boolean; isCustom: boolean },
): void {
  const { object } = site;
  const [ofText, inside] = [testOfText(member), testsInside(member)];
  const text = type.kind === 'complex' ? type.text : type.kind === 'any' ? undefined : type;
  if (ofText && text)
    checkFixed(object, { ...member, fixed: ofText.value, place: ofText.place }, { ...site, type: text });
  const isValue = type.kind !== 'complex' && member.mappings.length === 0;
  if (inside.length > 0 && (isValue || how.isCustom)) {
    // This only finds the names that the type lacks.
    const wrongNames: Report = (finding) => void (finding.when || finding.severity || object.report(finding));
    linkBody(type, new ObjectLink(object, object.mapping, wrongNames).scope([]), TOP, inside);
  }
  const [test] = how.isCustom ? [...inside, ...(ofText ? [ofText] : [])] : how.many ? (member.tested ?? []) : [];
  if (!test) return;
  object.report({
    code: 'unwritable-path',
    when: 'sent',
    message: `a test looks at what ${site.label} ${how.isCustom ? 'leaves to a marshaller' : 'holds several of'}, so writing cannot make it "${test.value}"`,
    place: test.place,
    declared: site.declared,
    help: `test something else, or state ${inTermsOf(object.mapping, "`direction: 'input'`", 'direction="input"')}`,
  });
}

/** Whether one occurrence of the element holds a field's whole collection. */
function takesWhole(member: ElementMember, type: SchemaType, { builder }: CheckContext): boolean {
  if (member.holds) return collectionOf(member.holds) !== undefined;
  if (member.marshaller || member.list) return true;
  if (member.converter) return !member.converter.type || collectionOf(member.converter.type) !== undefined;
  if (type.kind === 'any') return false;
  const text = type.kind === 'complex' ? type.text : type;
  if (text)
    return (
      isList(builder.datatype(text)) &&
      !member.mappings.some(({ members }) => members.length > 0 && member.field?.identity !== 'reference')
    );
  const item = type.kind === 'complex' ? onlyItem(type) : undefined;
  const bindsItem = ({ members }: { members: readonly Member[] }): boolean =>
    members.some((one) => one.kind === 'element' && isNamed(one, item ?? ''));
  return item !== undefined && !member.mappings.some(bindsItem);
}

function isList({ item, members }: Datatype): boolean {
  return item !== undefined || members?.every(isList) === true;
}

/** The name of the one repeating element that is all of a type's content. */
function onlyItem(type: ComplexType): string | undefined {
  const [node, second] = layOut(contentOf(type));
  if (!node || second || node.max === 1) return undefined;
  const names = leavesOf([node]).map((leaf) =>
    leaf.kind === 'element' ? (leaf.head ?? leaf.declaration).name.localName : '*',
  );
  return new Set(names).size === 1 && names[0] !== '*' ? names[0] : undefined;
}

function linkHeld(held: TsType, declaration: ElementDeclaration, member: ElementMember, site: Site): Holding {
  const { type } = declaration;
  const { builder, types } = site.object;
  if (member.children) return unwrapped(held, type, member.children, site);
  if (has(held, 'unresolved')) {
    // The compiler does not read its own output, so a field of a generated type is known by that type's name.
    const generated = types.generated(declaration);
    const names = new Set(generated.value.type.toString().match(/[\p{ID_Continue}$]+/gu));
    if (type.kind !== 'any' && names.has(definite(held).text.replace(/^.*\.|\[\]$/g, ''))) return generated.holding;
  }
  const isValue = member.converter !== undefined || needsRegistered(member) || site.field.identity === 'reference';
  if (type.kind === 'any' && !isValue) return linkUntyped(held, member, site);
  const classes = isValue ? [] : held.alternatives.filter((one) => one.kind === 'object');
  const isPlainValue =
    type.kind !== 'complex' &&
    member.mappings.every(({ members }) => members.every((one) => one.kind === 'element' && one.implied));
  if (classes.length > 0 && classes.length === held.alternatives.length && !isPlainValue)
    return linkClasses(declaration, member, site);
  if (type.kind !== 'complex') {
    const simple = type.kind === 'any' ? builtInType('string') : type;
    return { type: builder.simpleType(simple), ...linkValue(held, { ...site, type: simple }) };
  }
  if (type.text) {
    const { list, converter, registered, enumeration, enumBy, schemaType, mappings } = member;
    const text = {
      kind: 'text',
      place: member.place,
      field: site.field,
      list,
      converter,
      registered,
      enumeration,
      enumBy,
      schemaType,
      mappings,
    } as Member;
    return unwrapped(held, type, [text], site);
  }
  const item = collectionOf(held) && onlyItem(type);
  if (item) {
    const name = { ...member.name, localName: item, namespace: undefined, selector: undefined };
    return unwrapped(
      held,
      type,
      [
        {
          ...member,
          name,
          tested: undefined,
          implied: undefined,
          holds: undefined,
          required: undefined,
          nillable: undefined,
        },
      ],
      site,
    );
  }
  const help = adviceForComplex(held, type, site);
  mismatch(
    site,
    undefined,
    `${site.label} is ${spelledOut(held)}, and ${site.xml} has ${type.name ? `the complex type ${typeLabel(type)}` : 'a complex type'}`,
    help,
  );
  return types.unbound(declaration);
}

/** For a field that holds no class, where the element has children or attributes and no text. */
function adviceForComplex(held: TsType, type: ComplexType, { object, xml, path: steps = [] }: Site): string {
  const { mapping } = object;
  if (has(held, 'unresolved')) return 'import or declare that type';
  if (has(held, 'unknown'))
    return `name the class that it holds with ${inTermsOf(mapping, '`type: () => Class`', 'type="…" on a <structure>')}`;
  if (isAlwaysEmpty(type, object)) {
    const converter = inTermsOf(mapping, 'a `converter`', 'a serializer and a deserializer');
    return `give it ${converter} for the empty text; a boolean needs none if ${xml} is optional and no constructor takes it`;
  }
  const [inner, other] = declarationsIn(type).filter((one) => one.type.kind !== 'complex');
  const name = inner && !other ? inner.localName : '…';
  const decorator = type.attributes.some((one) => one.name.localName === name) ? 'XmlAttribute' : 'XmlElement';
  const path = `\`@${decorator}('${name}', { path: ${quote(steps.join('/'))} })\``;
  const how = inTermsOf(mapping, path, `<structure name="${xml.slice(1, -1)}"> around its <value name="${name}">`);
  return `reach inside the element with ${how}, or make its type a class with bound members`;
}

/** For an element whose value is just that of what is inside it, as a wrapper's is the array of its items. */
function unwrapped(
  held: TsType,
  type: SchemaType,
  members: readonly Member[],
  { object, field, member, path = [] }: Site,
): Holding {
  checkObjectless(type, field.place, field, object);
  const standIn: BoundField = { ...field, type: definite(held), settable: true, gettable: true };
  const inner = new ObjectLink(object, object.mapping, object.report, standIn);
  const body = linkBody(
    type,
    inner.scope(members),
    { ...TOP, path },
    member.kind === 'element' ? testsInside(member) : [],
  );
  inner.settle(body);
  object.dropped.push(...inner.dropped);
  return {
    type: {
      name: type.kind === 'complex' && type.name ? object.builder.name(type.name) : undefined,
      unwrap: true,
      ...body,
    },
  };
}

function linkUntyped(held: TsType, member: ElementMember, site: Site): Holding {
  const { builder, types } = site.object;
  const { alternatives, text } = held;
  const isString = (one: TsType['alternatives'][number]): boolean =>
    one.kind === 'primitive' && one.representation === 'string';
  if (member.schemaType !== undefined) {
    const type = builtInType(member.schemaType);
    return { type: builder.simpleType(type), ...linkValue(held, { ...site, type }) };
  }
  if (alternatives.every(({ kind }) => kind === 'XmlNode')) return { type: 'xs:anyType', asNode: true };
  const help = `${inTermsOf(site.object.mapping, 'state what the element holds with `schemaType`', 'name a marshaller')}, or make its type AnyValue`;
  if (!has(held, 'unknown'))
    mismatch(site, 'received', `${site.label} is ${text}, and ${site.xml} may hold anything`, help);
  for (const mapping of member.mappings) types.holdUntyped(mapping);
  const hasTypes = member.mappings.every((mapping) => types.named.typeOf(mapping));
  const writable = (one: TsType['alternatives'][number]): boolean =>
    isString(one) || ['unknown', 'XmlNode', 'TypedValue'].includes(one.kind) || (one.kind === 'object' && hasTypes);
  if (!alternatives.every(writable))
    mismatch(site, 'sent', `${site.label} is ${text}, and ${site.xml} has no type to write that by`, help);
  return { type: alternatives.every(isString) ? 'xs:string' : 'xs:anyType' };
}

/** For an element that is flattened into its parent's object, or holds a fixed text. */
function linkFieldless(
  node: ElementNode,
  entry: Entry<ElementMember>,
  { object }: MemberScope,
  at: Position,
): Draft<ElementPlan> {
  const { declaration } = node;
  const { member, embed, sharers = [] } = entry;
  const { type, constraint, name } = declaration;
  const { builder, types } = object;
  const step = name.localName + selectorText(member.name.selector);
  const xml = `<${step}>`;
  const all = [entry, ...sharers];
  const tests = [
    ...testsInside(member),
    ...sharers.flatMap((one) => testsInside({ ...one.member, name: { ...one.member.name, selector: undefined } })),
  ];
  const children = member.children ?? (tests.length > 0 ? [ownContent(member) ?? []].flat() : undefined);
  if (children) {
    checkObjectless(type, member.place, undefined, object);
    checkNilText(embed?.group.mapping ?? object.mapping, children, declaration, object.report);
    const lists = all.map((one) => ({ members: one.member.children ?? children, embed: one.embed }));
    const body = linkBody(type, new MemberScope(object, lists), { ...at, path: [...at.path, step] }, tests);
    const typeName = type.kind === 'complex' && type.name ? builder.name(type.name) : undefined;
    const plan = builder.element(node, { type: { name: typeName, inline: true, ...body } });
    const text = all.map((one) => testOfText(one.member)).find(Boolean);
    if (text) Object.assign(plan, { fixed: text.value, default: undefined });
    // No field can call for a step that has only constants.
    const isConstant = member.required !== false && all.every((one) => fieldsOf(one.member).length === 0);
    if (isConstant && all.some((one) => hasConstant(one.member)))
      Object.assign(plan, { always: true, in: embed?.path });
    return object.locate(plan, node.place);
  }
  const plan = builder.element(node, types.unbound(declaration));
  const text = type.kind === 'complex' ? type.text : type.kind === 'any' ? builtInType('string') : type;
  const fixed = constraint?.kind === 'fixed' ? constraint.value : undefined;
  if (text) checkFixed(object, member, { type: text, xml, declared: node.place, fixed });
  else
    object.report({
      code: 'type-mismatch',
      message: `${xml} holds elements, so it cannot have a fixed text`,
      place: member.place,
      declared: node.place,
      help: 'bind a field to it',
    });
  // One occurrence passes a test, so the others may differ.
  const onlyValue = member.tested && node.max > 1 ? undefined : member.fixed;
  return { ...plan, fixed: plan.fixed ?? onlyValue, default: undefined, assumed: member.fixed, in: embed?.path };
}

function hasConstant(member: Member): boolean {
  if (member.kind === 'element' && member.children) return member.children.some(hasConstant);
  return 'fixed' in member && member.fixed !== undefined;
}

export function mayBeEmpty(type: SchemaType, { builder }: LinkContext): boolean {
  if (type.kind === 'any') return true;
  const text = type.kind === 'complex' ? type.text : type;
  if (text && !builder.admitsEmpty(text)) return false;
  if (type.kind !== 'complex') return true;
  return (
    !type.abstract && !type.attributes.some(({ required }) => required) && layOut(contentOf(type)).every(isEmptiable)
  );
}
