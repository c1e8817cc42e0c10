// A path's tests are constants inside the element that they pick. They go down into it a step at a time. Where a member
// binds that step, it is held to the test, and where none does, a member with no field is made for it. The names and
// the values are then checked as those of any other member.

import { builtInType } from '../../../contract/xsd/built-in-types.js';
import { emptyType, impliedElement, impliedType } from '../../../contract/xsd/implied-components.js';
import type { SchemaType } from '../../../contract/xsd/model.js';
import { selectorText } from '../../../plan/rules/selectors.js';
import type { ElementMember, Mapping, PlacedTest } from '../../mappings/model.js';
import { declarationsIn } from './fit.js';
import type { MemberScope } from './member-scope.js';

/** The tests that hold inside a member's element. */
export function testsInside({ name, tested = [] }: ElementMember): PlacedTest[] {
  const own =
    name.selector?.tests.map((test) => ({ ...test, place: name.place, namespace: name.impliedNamespace ?? '' })) ?? [];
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

/** Where classes imply the contract, a type gains what the tests look at, after its own members. */
export function withTestedMembers(type: SchemaType, tests: readonly PlacedTest[]): SchemaType {
  return tests.reduce((known, { path, place, namespace }): SchemaType => {
    const [step = '', ...rest] = path.split('/');
    const localName = step.replace(/^@/, '');
    const base =
      known.kind === 'complex' ? known : { ...emptyType(place), text: known.kind === 'any' ? undefined : known };
    const string = builtInType('string');
    if (step.startsWith('@')) {
      const added = {
        name: { namespace: '', localName },
        type: string,
        required: true,
        constraint: undefined,
        place,
        documentation: undefined,
      };
      return base.attributes.some(({ name }) => name.localName === localName)
        ? known
        : { ...base, attributes: [...base.attributes, added] };
    }
    if (declarationsIn({ ...base, attributes: [] }).some((one) => one.localName === localName)) return known;
    const { particle } = impliedType('sequence', [
      impliedElement({ namespace, localName }, rest.length > 0 ? emptyType(place) : string, place),
    ]);
    return { ...base, base, derivation: 'extension', particle };
  }, type);
}
