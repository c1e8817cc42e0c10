import type { Datatype } from '../../../codec/values/datatype.js';
import { builtInType } from '../../../contract/xsd/built-in-types.js';
import { contentOf } from '../../../contract/xsd/derivation.js';
import type { ComplexType, ElementDeclaration, SchemaType } from '../../../contract/xsd/model.js';
import type { ElementPlan } from '../../../plan/plan.js';
import type { TsType } from '../../classes/model.js';
import { collectionOf } from '../../classes/model.js';
import { code } from '../../code.js';
import { needsRegistered } from '../../mappings/converters.js';
import type { BoundField, ElementMember, Member } from '../../mappings/model.js';
import type { Draft } from '../draft.js';
import { type ElementNode, isEmptiable, layOut, leavesOf } from '../layout.js';
import type { Holding } from '../plan-builder.js';
import { linkBody } from './body.js';
import { checkNil, checkNilAttributes, checkNilText } from './checks/nil.js';
import { type Position, TOP } from './content.js';
import type { CheckContext, LinkContext } from './context.js';
import { isNamed } from './implied.js';
import { ObjectLink } from './object.js';
import { checkObjectless, linkClasses } from './polymorphism.js';
import { type Entry, MemberScope } from './scope.js';
import { definite, has } from './ts-types.js';
import { checkFixed, linkValue, mismatch, type Site } from './value.js';
import { inTermsOf, typeLabel } from './wording.js';

/** Binds one member to one element. */
export function linkElement(
  node: ElementNode,
  entry: Entry<ElementMember>,
  scope: MemberScope,
  at: Position,
): Draft<ElementPlan> {
  const { declaration } = node;
  const { member, embed } = entry;
  const { object } = scope;
  if (!member.field) return linkFieldless(node, entry, scope, at);
  const field = scope.fieldOf(member.field);
  const collection = collectionOf(field.type);
  const many =
    collection !== undefined &&
    (member.children ? member.holds !== undefined : at.repeats || !takesWhole(member, declaration.type, object));
  const whole = many ? collection.item : field.type;
  const held = member.holds ? { ...member.holds, nullable: whole.nullable } : whole;
  const fixed = declaration.constraint?.kind === 'fixed' ? declaration.constraint.value : undefined;
  const xml = `<${declaration.name.localName}>`;
  const site: Site = {
    object,
    field,
    member,
    label: object.labelOf(member.field, embed),
    xml,
    declared: node.place,
    fixed,
    path: [...at.path, declaration.name.localName],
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
  object.use(field, embed, { ...use, fixed: fixed !== undefined, required: node.min > 0 });
  return plan;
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
    const name = { ...member.name, localName: item, namespace: undefined };
    return unwrapped(
      held,
      type,
      [{ ...member, name, implied: undefined, holds: undefined, required: undefined, nillable: undefined }],
      site,
    );
  }
  const help = has(held, 'unresolved')
    ? 'import or declare that type'
    : `make its type a class with bound members, or ${inTermsOf(site.object.mapping, 'reach inside the element with `path`', 'reach inside the element with a structure')}`;
  mismatch(
    site,
    undefined,
    `${site.label} is ${held.text}, and ${site.xml} has ${type.name ? `the complex type ${typeLabel(type)}` : 'a complex type'}`,
    help,
  );
  return types.unbound(declaration);
}

/** For an element whose value is just that of what is inside it, as a wrapper's is the array of its items. */
function unwrapped(
  held: TsType,
  type: SchemaType,
  members: readonly Member[],
  { object, field, path = [] }: Site,
): Holding {
  checkObjectless(type, field.place, field, object);
  const standIn: BoundField = { ...field, type: definite(held), settable: true, gettable: true };
  const inner = new ObjectLink(object, object.mapping, object.report, standIn);
  const body = linkBody(type, inner.scope(members), { ...TOP, path });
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
  const help = `make its type AnyValue, or ${inTermsOf(site.object.mapping, 'state what the element holds with `schemaType`', 'name a marshaller')}`;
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
  const xml = `<${name.localName}>`;
  if (member.children) {
    checkObjectless(type, member.place, undefined, object);
    checkNilText(embed?.group.mapping ?? object.mapping, member.children, declaration, object.report);
    const lists = [entry, ...sharers].map((one) => ({ members: one.member.children ?? [], embed: one.embed }));
    const body = linkBody(type, new MemberScope(object, lists), { ...at, path: [...at.path, name.localName] });
    const typeName = type.kind === 'complex' && type.name ? builder.name(type.name) : undefined;
    return object.locate(builder.element(node, { type: { name: typeName, inline: true, ...body } }), node.place);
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
  return { ...plan, fixed: plan.fixed ?? member.fixed, default: undefined, assumed: member.fixed, in: embed?.path };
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
