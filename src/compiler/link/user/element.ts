import { textTypeOf } from '../../../contract/xsd/derivation.js';
import type { SchemaType } from '../../../contract/xsd/model.js';
import type { ElementPlan } from '../../../plan/plan.js';
import { selectorText } from '../../../plan/rules/selectors.js';
import { collectionOf } from '../../classes/model.js';
import { code } from '../../code.js';
import type { BoundField, ElementMember } from '../../mappings/model.js';
import type { Draft } from '../draft.js';
import type { Report } from '../findings.js';
import type { ElementNode } from '../layout.js';
import { linkBody } from './body.js';
import { checkNil, checkNilAttributes, checkNilText } from './checks/nil.js';
import { type ContentPosition, TOP_POSITION } from './content-position.js';
import { holdsWholeCollection, linkElementValue } from './element-value.js';
import { type FieldSite, reportMismatch } from './field-site.js';
import { linkFieldless } from './fieldless-element.js';
import { flagOf, isAlwaysEmpty, withEmptyText } from './flag.js';
import type { MemberEntry, MemberScope } from './member-scope.js';
import { ObjectLink } from './object.js';
import { testOfText, testsInside, withTestedMembers } from './tested.js';
import { has } from './ts-types.js';
import { checkFixed } from './value.js';
import { inTermsOf } from './wording.js';

/** Binds one member to one element. `element-value.ts` links what a field holds, and `fieldless-element.ts` the rest. */
export function linkElement(
  given: ElementNode,
  entry: MemberEntry<ElementMember>,
  scope: MemberScope,
  at: ContentPosition,
): Draft<ElementPlan> {
  const isTested = [entry, ...(entry.sharers ?? [])].some(({ member }) => member.tested);
  // What a test looks at is there in every element that passes it.
  const min = isTested ? Math.max(given.min, 1) : given.min;
  const { declaration } = given;
  // An inferred simple type has to gain the attributes and elements that the tests look at.
  const needsTestedMembers =
    scope.object.inferred && declaration.type.kind !== 'complex' && declaration.type.kind !== 'any';
  const type = needsTestedMembers ? withTestedMembers(declaration.type, testsInside(entry.member)) : declaration.type;
  const node = { ...given, min, declaration: type === declaration.type ? declaration : { ...declaration, type } };
  const plan = entry.member.field ? linkField(node, entry, scope, at) : linkFieldless(node, entry, scope, at);
  return isTested ? Object.assign(plan, { always: true }) : plan;
}

function linkField(
  node: ElementNode,
  entry: MemberEntry<ElementMember>,
  scope: MemberScope,
  at: ContentPosition,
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
    (member.children
      ? member.holds !== undefined
      : at.repeats || !holdsWholeCollection(member, declaration.type, object));
  const whole = many ? collection.item : field.type;
  const held = member.holds ? { ...member.holds, nullable: whole.nullable } : whole;
  const fixed = declaration.constraint?.kind === 'fixed' ? declaration.constraint.value : undefined;
  const step = declaration.name.localName + selectorText(member.name.selector);
  const xml = `<${step}>`;
  const site: FieldSite = {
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
    : linkElementValue(held, declaration, member, site);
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
    reportMismatch(
      site,
      undefined,
      `${site.label} has a ${nested.kind} inside a collection`,
      'make the inner one an array',
    );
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
  site: FieldSite,
  how: { many: boolean; isCustom: boolean },
): void {
  const { object } = site;
  const [ofText, inside] = [testOfText(member), testsInside(member)];
  const text = textTypeOf(type);
  if (ofText && text)
    checkFixed(object, { ...member, fixed: ofText.value, place: ofText.place }, { ...site, type: text });
  const isValue = type.kind !== 'complex' && member.mappings.length === 0;
  if (inside.length > 0 && (isValue || how.isCustom)) {
    // This only finds the names that the type lacks.
    const wrongNames: Report = (finding) => {
      if (!finding.when && !finding.severity) object.report(finding);
    };
    linkBody(type, new ObjectLink(object, object.mapping, wrongNames).scope([]), TOP_POSITION, inside);
  }
  const testOfItem = how.many ? member.tested?.[0] : undefined;
  const test = how.isCustom ? (inside[0] ?? ofText) : testOfItem;
  if (!test) return;
  object.report({
    code: 'unwritable-path',
    when: 'sent',
    message: `a test in the path looks at a value that ${site.label} ${how.isCustom ? 'leaves to a marshaller' : 'holds several of'}, so writing cannot set it to "${test.value}"`,
    place: test.place,
    declared: site.declared,
    help: `test something else, or state ${inTermsOf(object.mapping, "`direction: 'input'`", 'direction="input"')}`,
  });
}
