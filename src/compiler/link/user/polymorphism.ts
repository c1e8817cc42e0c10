import { listOf } from '../../../codec/errors.js';
import { usualRepresentations } from '../../../codec/values/representations.js';
import type { Place } from '../../../contract/source.js';
import { textTypeOf } from '../../../contract/xsd/derivation.js';
import type { ComplexType, ElementDeclaration, SchemaType } from '../../../contract/xsd/model.js';
import { collectionOf, inherits } from '../../classes/model.js';
import type { BoundField, ElementMember, Mapping } from '../../mappings/model.js';
import type { ElementValuePlan } from '../plan-builder.js';
import { isDerivedFrom, subtypesOf } from '../subtypes.js';
import { type FieldSite, reportAssumable, reportMismatch } from './field-site.js';
import { declarationsIn, isMeantForAnother } from './fit.js';
import type { ObjectLink } from './object.js';
import { testedMapping, testsInside } from './tested.js';
import { nonNullable } from './ts-types.js';
import { inTermsOf, typeLabel } from './wording.js';

/** Binds the classes that a field can hold to an element's type, and to the types that may replace it. */
export function linkClasses(declaration: ElementDeclaration, member: ElementMember, site: FieldSite): ElementValuePlan {
  const { mappings } = member;
  const tests = testsInside(member);
  const { builder, types, report, mapping: owner } = site.object;
  const { type } = declaration;
  const keyOf = (mapping: Mapping, bound: SchemaType): string =>
    types.link(testedMapping(mapping, tests), bound, declaration).key;
  const [first] = mappings;
  if (!first) return types.unbound(declaration);
  const isUndecorated = ({ origin, owner, members, incomplete }: Mapping): boolean =>
    origin === 'decorators' &&
    owner.kind === 'interface' &&
    owner.properties.size > 0 &&
    members.length === 0 &&
    !incomplete;
  if (owner.origin === 'decorators' && mappings.some(isUndecorated) && declarationsIn(type).length > 0) {
    reportUndecorated(site);
    return types.unbound(declaration);
  }
  // A class that names its type is held to that type below.
  const isUntyped = type.kind !== 'complex' || !types.named.typeOf(first);
  if (mappings.length === 1 && isUntyped && isMeantForAnother(first, type, types.named.homeOf(first))) {
    reportOtherClass(first, type, site);
    return types.unbound(declaration);
  }
  if (type.kind !== 'complex') {
    const other = mappings.find((mapping) => !inherits(mapping.owner, first.owner));
    if (other) {
      const message = `${site.label} may be ${first.owner.name} or ${other.owner.name}, and nothing in ${site.xml} tells them apart`;
      reportMismatch(
        site,
        'sent',
        message,
        `${onlyOne(first, declaration, site)}; otherwise bind each to an element of its own`,
        'wrong-type',
      );
    }
    return { type: keyOf(first, type) };
  }

  const subtypes = subtypesOf(type, declaration);
  const typeOf = (mapping: Mapping): ComplexType | undefined => types.named.typeOf(mapping, [type, ...subtypes]);
  const named = types.named.byType.get(type);
  const inherited = named && mappings.some((mapping) => inherits(named.owner, mapping.owner)) ? named : undefined;
  const declared =
    mappings.find((mapping) => typeOf(mapping) === type) ??
    mappings.find((mapping) => !typeOf(mapping) || mapping.typeNameIsLabel) ??
    inherited;
  for (const mapping of mappings) {
    const own = typeOf(mapping);
    if (mapping === declared || (own && subtypes.includes(own))) continue;
    const isAncestor = own !== undefined && isDerivedFrom(type, own);
    const message = own
      ? `${mapping.owner.name} is bound to the type ${typeLabel(own)}, and ${site.xml} has ${typeLabel(type)}`
      : `${site.label} may be ${declared?.owner.name} or ${mapping.owner.name}, and nothing in ${site.xml} tells them apart`;
    const help = own
      ? `make its type a class that is bound to ${typeLabel(type)}`
      : `${onlyOne(declared ?? first, declaration, site)}; otherwise bind each to ${subtypes.length > 0 ? `a type, with ${inTermsOf(owner, '@XmlType', 'type-name')}, or to ` : ''}an element of its own`;
    report({
      code: 'wrong-type',
      when: isAncestor && declared ? 'sent' : undefined,
      message,
      place: site.field.place,
      declared: site.declared,
      help,
    });
    if (!declared) return types.unbound(declaration);
  }

  const held = types.subclasses(mappings, subtypes);
  if (declared) checkSubclasses(declared, [type, ...subtypesOf(type)], site);
  const lacking = [...(declared ? [] : [type]), ...subtypes.filter((subtype) => !held.has(subtype))].filter(
    ({ abstract }) => !abstract,
  );
  if (lacking.length > 0) {
    const names = listOf(lacking.map(typeLabel), 'or');
    report({
      code: 'unbound-subtype',
      when: 'received',
      message: `${site.xml} may have the type ${names}, and ${site.label} can hold no class that is bound to that`,
      place: site.field.place,
      declared: lacking[0]?.place,
      help: `bind a subclass of ${first.owner.name} to ${lacking.length > 1 ? 'each' : 'it'}, with ${inTermsOf(owner, `@XmlType(${types.named.argumentsFor(lacking[0] ?? type)})`, 'type-name')}`,
      assumption: site.object.assumption(`${site.xml} never has the type ${names}`, site.field),
      ifKept: declared && !type.abstract ? () => builder.keepSubtypes(type, lacking) : undefined,
    });
  }
  if (type.abstract && declared && !declared.owner.abstract && declared.owner.kind === 'class') {
    const message = `${site.label} may hold a plain ${declared.owner.name}, and the type ${typeLabel(type)} is abstract`;
    const help = `make ${declared.owner.name} an abstract class`;
    const claim = `${site.label} always holds a subclass when it is sent`;
    reportAssumable(site, { code: 'abstract-type', when: 'sent', message, claim, help, isUnlikely: held.size === 0 });
  }
  // With no class for the declared type, only its subtypes can be read or written.
  const key = declared ? keyOf(declared, type) : { ...builder.complexType(type), abstract: true as const };
  const isUsual =
    declared && mappings.length === 1 && declared === first && declaration.block.length === 0 && tests.length === 0;
  const keys = [...held.keys()].map((subtype) => keyOf(types.named.byType.get(subtype) as Mapping, subtype));
  return { type: key, subtypes: isUsual || type.derived.length === 0 ? undefined : keys };
}

/** The advice for a union of classes that has one element. */
function onlyOne({ owner }: Mapping, { name }: ElementDeclaration, { object }: FieldSite): string {
  const decorator = `\`@XmlElements([{ name: '${name.localName}', type: () => ${owner.name} }], { accept: ['unbound-branch'] })\``;
  const how = inTermsOf(object.mapping, decorator, `type="${owner.name}" xb:accept="unbound-branch"`);
  return `if it is always ${owner.name} here, bind just that with ${how}`;
}

/** An interface, or a type such as `Partial<T>`, cannot have decorators, so the remedy is at the field that holds it. */
function reportUndecorated(site: FieldSite): void {
  const { text } = nonNullable(collectionOf(site.field.type)?.item ?? site.field.type);
  const source = /^(?:Partial|Readonly|Required)<([\w.]+)>/.exec(text)?.[1];
  const named = `name a decorated class that fits it with \`type: () => ${source ?? 'Class'}\``;
  const all = `state \`fields: 'all'\` on ${site.object.mapping.owner.name} to bind its properties by name`;
  const help = `${source ? named : `${all}, ${named}`}, or describe it in a binding file`;
  const message = `${site.label} holds ${text}, which is not a class and so has no decorators`;
  reportMismatch(site, undefined, message, help, 'unbound-class');
}

/** An instance of a subclass whose type may not stand here is written as its base. */
function checkSubclasses(base: Mapping, allowed: readonly ComplexType[], site: FieldSite): void {
  const { types, report } = site.object;
  // Where the field has an element for each class, the subclass may have one of its own.
  if (site.member.kind === 'element' && site.member.holds) return;
  const isAllowed = (subclass: Mapping): boolean =>
    allowed.some((type) => types.named.byType.get(type)?.owner === subclass.owner);
  for (const [subclass, type] of types.named.typedSubclassesOf([base])) {
    if (isAllowed(subclass) || subclass.members.every((member) => base.members.includes(member))) continue;
    const assumption = site.object.assumption('the field never holds one', site.field);
    report({
      severity: 'warning',
      code: 'dropped-subclass',
      when: 'sent',
      message: `${site.label} may hold a ${subclass.owner.name}, which is written as its base ${base.owner.name}, since its type ${typeLabel(type)} is not derived from that of ${site.xml}`,
      place: site.field.place,
      declared: type.place,
      help: `bind ${subclass.owner.name} to a derived type`,
      assumption: { ...assumption, isUnlikely: true, isUnenforced: true },
    });
  }
}

function reportOtherClass({ owner }: Mapping, type: SchemaType, site: FieldSite): void {
  const names = [...new Set(declarationsIn(type).map(({ localName }) => localName))];
  const text = textTypeOf(type);
  const help =
    text && names.length === 0
      ? `give it ${inTermsOf(site.object.mapping, 'a `converter`', 'a serializer and a deserializer')}, or make its type ${usualRepresentations(site.object.builder.datatype(text)).join(' | ')}`
      : `make its type a class that binds ${listOf(names, 'and') || 'nothing'}`;
  const message = `${site.label} holds ${owner.name}, whose members ${site.xml} does not have: it is ${typeLabel(type)}`;
  reportMismatch(site, undefined, message, help, 'wrong-type');
}

/**
 * An element with no object of its own has nothing that could tell a subtype.
 * @param field Undefined for a step of a path, where only the class can state that there is none.
 */
export function checkObjectless(
  type: SchemaType,
  place: Place,
  field: BoundField | undefined,
  object: ObjectLink,
): void {
  if (type.kind !== 'complex') return;
  const names = subtypesOf(type)
    .filter(({ abstract }) => !abstract)
    .map(typeLabel);
  if (!type.abstract && names.length === 0) return;
  const claim = `no subtype replaces ${typeLabel(type)}`;
  object.report({
    code: type.abstract ? 'abstract-type' : 'unbound-subtype',
    when: type.abstract ? undefined : 'received',
    message: `the type ${typeLabel(type)} ${type.abstract ? 'is abstract' : `may be replaced by ${listOf(names, 'or')}`}, and no class is bound to its element here`,
    place,
    declared: type.place,
    help: `hold the element in a class of its own, with a subclass for each subtype`,
    assumption: type.abstract ? undefined : object.assumption(claim, field),
    ifKept: type.abstract ? undefined : () => object.builder.keepSubtypes(type, subtypesOf(type)),
  });
}
