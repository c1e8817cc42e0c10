// A path's tests are constants inside the element that they pick. They go down into it a step at a time. Where a member
// binds that step, it is held to the test, and where none does, a member with no field is made for it. The names and
// the values are then checked as those of any other member.

import { selectorText } from '../../../plan/rules/selectors.js';
import type { ElementMember, Mapping, PlacedTest } from '../../mappings/model.js';
import type { MemberScope } from './scope.js';

/** The tests that hold inside a member's element. */
export function testsInside({ name, tested = [] }: ElementMember): PlacedTest[] {
  const own = name.selector?.tests.map((test) => ({ ...test, place: name.place })) ?? [];
  return [...own, ...tested.filter(({ path }) => path !== '')];
}

/** The test of the text of a member's element. */
export function testOfText({ tested }: ElementMember): PlacedTest | undefined {
  return tested?.find(({ path }) => path === '');
}

export function applyTests(scope: MemberScope, tests: readonly PlacedTest[]): void {
  for (const test of tests) {
    const [step = '', ...rest] = test.path.split('/');
    const { place, value } = test;
    const name = { localName: step.replace(/^@/, ''), namespace: undefined, place };
    const isNamed = ({ member }: { member: Pick<ElementMember, 'name'> }): boolean =>
      member.name.localName === name.localName && !member.name.selector;
    const fresh = { embed: undefined, used: false };
    if (step.startsWith('@')) {
      const entry = scope.attributes.find(isNamed);
      if (entry) Object.assign(entry, { member: { ...entry.member, test } });
      else scope.attributes.push({ member: { kind: 'attribute', name, place, test }, ...fresh });
      continue;
    }
    const entry = scope.elements.find(isNamed);
    const member: ElementMember = entry?.member ?? { kind: 'element', name, place, mappings: [] };
    const isFree = !member.field && !member.children && member.fixed === undefined;
    const filling = rest.length > 0 ? { step: true, children: [] } : { fixed: value };
    const tested = [...(member.tested ?? []), { ...test, path: rest.join('/') }];
    const held = { ...member, ...(isFree && filling), tested };
    if (entry) Object.assign(entry, { member: held });
    else scope.elements.push({ member: held, ...fresh });
  }
}

const variants = new WeakMap<Mapping, Map<string, Mapping>>();

/** A class as it is bound inside an element that passes the tests. It is the same each time, since it may hold itself. */
export function testedMapping(mapping: Mapping, tests: readonly PlacedTest[]): Mapping {
  if (tests.length === 0) return mapping;
  const known = variants.get(mapping) ?? new Map<string, Mapping>();
  const key = selectorText({ tests });
  const variant = known.get(key) ?? { ...mapping, sameAs: undefined, tested: tests };
  variants.set(mapping, known.set(key, variant));
  return variant;
}
