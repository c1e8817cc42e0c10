// Decides how the content of an element becomes the value of a field: as a simple value, an object or a collection.

import type { Datatype } from '../../../codec/values/datatype.js';
import { builtInType } from '../../../contract/xsd/built-in-types.js';
import { contentOf } from '../../../contract/xsd/derivation.js';
import type { ComplexType, ElementDeclaration, SchemaType } from '../../../contract/xsd/model.js';
import type { TsType } from '../../classes/model.js';
import { collectionOf } from '../../classes/model.js';
import { quote } from '../../code.js';
import { needsRegistered } from '../../mappings/converters.js';
import type { BoundField, ElementMember, Member } from '../../mappings/model.js';
import { layOut, leavesOf } from '../layout.js';
import type { ElementValuePlan } from '../plan-builder.js';
import { linkBody } from './body.js';
import { TOP_POSITION } from './content-position.js';
import type { CheckContext } from './context.js';
import { type FieldSite, reportMismatch } from './field-site.js';
import { declarationsIn } from './fit.js';
import { isAlwaysEmpty } from './flag.js';
import { isNamed } from './implied-names.js';
import { ObjectLink } from './object.js';
import { checkObjectless, linkClasses } from './polymorphism.js';
import { testsInside } from './tested.js';
import { has, nonNullable } from './ts-types.js';
import { linkValue } from './value.js';
import { inTermsOf, spelledOut, typeLabel } from './wording.js';

/** Whether one occurrence of the element holds a field's whole collection. */
export function holdsWholeCollection(member: ElementMember, type: SchemaType, { builder }: CheckContext): boolean {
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

export function linkElementValue(
  held: TsType,
  declaration: ElementDeclaration,
  member: ElementMember,
  site: FieldSite,
): ElementValuePlan {
  const { type } = declaration;
  const { builder, types } = site.object;
  if (member.children) return linkWrapper(held, type, member.children, site);
  if (has(held, 'unresolved')) {
    // The compiler does not read its own output, so a field of a generated type is known by that type's name.
    const generated = types.generated(declaration);
    const names = new Set(generated.value.type.toString().match(/[\p{ID_Continue}$]+/gu));
    if (type.kind !== 'any' && names.has(nonNullable(held).text.replace(/^.*\.|\[\]$/g, ''))) return generated.holding;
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
    return linkWrapper(held, type, [text], site);
  }
  const item = collectionOf(held) && onlyItem(type);
  if (item) {
    const name = { ...member.name, localName: item, namespace: undefined, selector: undefined };
    return linkWrapper(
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
  reportMismatch(
    site,
    undefined,
    `${site.label} is ${spelledOut(held)}, and ${site.xml} has ${type.name ? `the complex type ${typeLabel(type)}` : 'a complex type'}`,
    help,
  );
  return types.unbound(declaration);
}

/** The help for a field that holds no class, where the element has children or attributes and no text. */
function adviceForComplex(held: TsType, type: ComplexType, { object, xml, path: steps = [] }: FieldSite): string {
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

/** Links an element that has no object of its own. Its value is that of its content, such as an array of its items. */
function linkWrapper(
  held: TsType,
  type: SchemaType,
  members: readonly Member[],
  { object, field, member, path = [] }: FieldSite,
): ElementValuePlan {
  checkObjectless(type, field.place, field, object);
  const standIn: BoundField = { ...field, type: nonNullable(held), settable: true, gettable: true };
  const inner = new ObjectLink(object, object.mapping, object.report, standIn);
  const body = linkBody(
    type,
    inner.scope(members),
    { ...TOP_POSITION, path },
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

function linkUntyped(held: TsType, member: ElementMember, site: FieldSite): ElementValuePlan {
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
    reportMismatch(site, 'received', `${site.label} is ${text}, and ${site.xml} may hold anything`, help);
  for (const mapping of member.mappings) types.holdUntyped(mapping);
  const hasTypes = member.mappings.every((mapping) => types.named.typeOf(mapping));
  const writable = (one: TsType['alternatives'][number]): boolean =>
    isString(one) || ['unknown', 'XmlNode', 'TypedValue'].includes(one.kind) || (one.kind === 'object' && hasTypes);
  if (!alternatives.every(writable))
    reportMismatch(
      site,
      'sent',
      `${site.label} is ${text}, and ${site.xml} has no schema type that says how to write it`,
      help,
    );
  return { type: alternatives.every(isString) ? 'xs:string' : 'xs:anyType' };
}
