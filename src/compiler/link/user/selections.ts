import { contentOf } from '../../../contract/xsd/derivation.js';
import type { SchemaType, ValueConstraint } from '../../../contract/xsd/model.js';
import type { ElementPlan, ParticlePlan, TestPlan } from '../../../plan/plan.js';
import { overlapAmong, type Selector, sameTests, selectorText, type Test } from '../../../plan/rules/selectors.js';
import type { ElementMember } from '../../mappings/model.js';
import type { Draft } from '../draft.js';
import type { Finding } from '../findings.js';
import { type ElementNode, layOut, leavesOf } from '../layout.js';
import type { PlanBuilder } from '../plan-builder.js';
import type { ContentPosition } from './content-position.js';
import { linkElement } from './element.js';
import type { MemberEntry, MemberScope } from './member-scope.js';
import { inTermsOf } from './wording.js';

type SelectingEntry = MemberEntry<ElementMember>;

const ALL: Selector = { tests: [] };

/** Binds the members whose positions or tests share out the occurrences of one element. */
export function linkSelections(
  node: ElementNode,
  entries: readonly SelectingEntry[],
  scope: MemberScope,
  at: ContentPosition,
  isSkipped: boolean,
): Draft<ParticlePlan> {
  const { object } = scope;
  const { builder } = object;
  const inOrder = entries.toSorted((a, b) => (selectorOf(a).position ?? 0) - (selectorOf(b).position ?? 0));
  for (const finding of checkSelections(node, inOrder, scope, at)) object.report({ declared: node.place, ...finding });
  const sequence = inOrder.map((entry): Draft<ElementPlan> => {
    const { tests, position } = selectorOf(entry);
    const own = nodeOf(node, selectorOf(entry));
    const name = { ...entry.member.name, impliedNamespace: node.declaration.name.namespace };
    const named = { ...entry, member: { ...entry.member, name } };
    const plan = linkElement(own, named, scope, { ...at, repeats: at.repeats || own.max > 1 });
    const where = tests.map((test) => (object.inferred ? test : testPlan(test, node.declaration.type, builder)));
    return Object.assign(plan, { where: where.length > 0 ? where : undefined, position });
  });
  return object.locate(
    {
      selects: builder.element(node, object.types.skipped({ ...node, min: 0 })),
      sequence,
      warns: (object.inferred && !isSkipped) || undefined,
    },
    node.place,
  );
}

/** The occurrences that one selector picks. */
function nodeOf(node: ElementNode, selector: Selector): ElementNode {
  const { tests, position } = selector;
  const implied = node.declaration.selections?.get(selectorText(selector));
  if (implied?.term.kind === 'element') {
    const isBranch = node.max === 1;
    return {
      ...node,
      declaration: implied.term,
      min: isBranch || node.min === 0 ? 0 : implied.min,
      max: isBranch ? 1 : implied.max,
    };
  }
  return { ...node, min: tests.length === 0 && (position ?? 1) <= node.min ? 1 : 0, max: position ? 1 : node.max };
}

/** Whether the selections leave no occurrence out. */
export function selectsAll({ max }: ElementNode, entries: readonly SelectingEntry[]): boolean {
  const untested = entries.map(selectorOf).filter(({ tests }) => tests.length === 0);
  return untested.some(({ position }) => !position) || untested.length >= max;
}

function selectorOf({ member }: SelectingEntry): Selector {
  return member.name.selector ?? ALL;
}

function labelOf({ member: { name } }: SelectingEntry): string {
  return `<${name.localName}${selectorText(name.selector)}>`;
}

function* checkSelections(
  { min, max, declaration }: ElementNode,
  entries: readonly SelectingEntry[],
  { object }: MemberScope,
  at: ContentPosition,
): Iterable<Finding> {
  const xml = `<${declaration.name.localName}>`;
  const onlyRead = `if ${object.mapping.owner.name} is only read, state ${inTermsOf(object.mapping, "`direction: 'input'`", 'direction="input"')}`;
  const unbound = (message: string, place: Finding['place'], remedy: string): Finding => ({
    code: 'unbound-required',
    when: 'sent',
    message,
    place,
    help: `${onlyRead}; or else ${remedy}`,
    ifKept: () => ({
      severity: 'note',
      code: 'kept-only',
      when: 'sent',
      message: `${message}, so the rest must come from XML that was read`,
      place,
      help: `to write a new ${object.mapping.owner.name} too, ${remedy}`,
    }),
  });
  const overlap = overlapAmong(entries, selectorOf);
  if (overlap) {
    yield {
      code: 'unwritable-path',
      when: 'sent',
      message: `${labelOf(overlap[0])} and ${labelOf(overlap[1])} can select the same element, which would then be written twice`,
      place: overlap[1].member.name.place,
      other: { place: overlap[0].member.name.place, label: 'the other one' },
      help: `${onlyRead}; or else give both a test of one name, with different values`,
    };
  }
  for (const entry of entries) {
    const { position = 1 } = selectorOf(entry);
    const { place } = entry.member.name;
    const precedes = (other: SelectingEntry): boolean =>
      selectorOf(other).position === position - 1 && sameTests(selectorOf(other), selectorOf(entry));
    if (position > max && !at.repeats) {
      const message = `there is no ${labelOf(entry)}, since ${xml} occurs at most ${max === 1 ? 'once' : `${max} times`}`;
      yield { code: 'invalid-path', message, place, help: max === 1 ? 'leave the position out' : 'lower the position' };
    } else if (position > 1 && !entries.some(precedes)) {
      const message = `${labelOf(entry)} cannot be written without the one before it, which has no field`;
      yield unbound(message, place, 'bind that one too');
    }
  }
  const [first] = entries;
  if (first && entries.length < min && entries.every((entry) => selectorOf(entry).position)) {
    const message = `the contract requires ${xml} ${min} times, and fields hold ${entries.length}`;
    yield unbound(message, first.member.name.place, 'bind the others too');
  }
}

function testPlan({ path, value }: Test, start: SchemaType, builder: PlanBuilder): Draft<TestPlan> {
  let found: { type: SchemaType; constraint?: ValueConstraint | undefined } | undefined = { type: start };
  for (const step of path.split('/')) found = found && declarationOf(step, found.type);
  const type = found?.type.kind === 'complex' ? found.type.text : found?.type;
  return {
    path,
    value,
    type: type && type.kind !== 'any' ? builder.simpleType(type) : undefined,
    default: found?.constraint?.value,
  };
}

function declarationOf(step: string, type: SchemaType): { type: SchemaType } | undefined {
  if (type.kind !== 'complex') return undefined;
  if (step.startsWith('@')) return type.attributes.find(({ name }) => name.localName === step.slice(1));
  const elements = leavesOf(layOut(contentOf(type))).flatMap((leaf) =>
    leaf.kind === 'element' ? leaf.declaration : [],
  );
  return elements.find(({ name }) => name.localName === step);
}
