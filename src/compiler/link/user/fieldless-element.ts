import { builtInType } from '../../../contract/xsd/built-in-types.js';
import { textTypeOf } from '../../../contract/xsd/derivation.js';
import type { ElementPlan } from '../../../plan/plan.js';
import { selectorText } from '../../../plan/rules/selectors.js';
import type { ElementMember, Member } from '../../mappings/model.js';
import { fieldsOf } from '../../mappings/model.js';
import { ownContent } from '../../mappings/own-content.js';
import type { Draft } from '../draft.js';
import type { ElementNode } from '../layout.js';
import { linkBody } from './body.js';
import { checkNilText } from './checks/nil.js';
import type { ContentPosition } from './content-position.js';
import { type MemberEntry, MemberScope } from './member-scope.js';
import { checkObjectless } from './polymorphism.js';
import { testOfText, testsInside } from './tested.js';
import { checkFixed } from './value.js';

/** Links an element that is flattened into its parent's object, or holds a fixed text. */
export function linkFieldless(
  node: ElementNode,
  entry: MemberEntry<ElementMember>,
  { object }: MemberScope,
  at: ContentPosition,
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
  const text = type.kind === 'any' ? builtInType('string') : textTypeOf(type);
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
