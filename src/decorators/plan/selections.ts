// Plans the steps of a path that have a position or a test, such as `Line[2]` or `Party[Role/Code='x']`.
//
// An element that is written must pass its own tests, so `withTestConstants` adds each tested value to its type as a
// fixed text. On reading, the steps with one name compete for the same elements, so `gatherSelections` puts them into
// one group that hands each element to the step that picks it.

import type { AttributePlan, ComplexTypePlan, ElementPlan, ParticlePlan } from '../../plan/plan.js';
import { parseStep, STEP_SYNTAX, selectorText, type Test } from '../../plan/rules/selectors.js';
import type { PlanName } from '../../plan/simple.js';
import type { ErrorFactory, Planner } from './planner.js';

/** The name of an element, with its position and its tests. */
export type Selected = Pick<ElementPlan, 'element' | 'where' | 'position'>;

/** Where the constants of tests are planned. */
export interface TestSite {
  readonly planner: Planner;
  readonly namespace: string;
  readonly makeError: ErrorFactory;
}

export function parseSelection(step: string, { planner, namespace, makeError }: TestSite): Selected {
  const parsed = parseStep(step);
  if (typeof parsed === 'string') throw makeError(`${parsed}; ${STEP_SYNTAX}`);
  const { tests = [], position } = parsed.selector ?? {};
  const element = planner.elementName(namespace, parsed.name, makeError);
  return { element, ...(tests.length > 0 && { where: tests }), ...(position && { position }) };
}

export function keyOf({ element, where = [], position }: Selected): string {
  return element + selectorText({ tests: where, position });
}

/** Adds to an element the constants that its own tests ask for. */
export function withTestConstants(plan: ParticlePlan, site: TestSite): ParticlePlan {
  if ('choice' in plan) return { ...plan, choice: plan.choice.map((branch) => withTestConstants(branch, site)) };
  if (!('element' in plan)) return plan;
  return (plan.where ?? []).reduce((element, test) => elementWithConstant(element, test, site), plan);
}

function elementWithConstant(plan: ElementPlan, test: Test, site: TestSite): ElementPlan {
  if (test.path === '') return { ...plan, fixed: test.value };
  if (plan.marshaller) return plan;
  const { type, field, converter, as, oneOf, lexical, inferred, ...rest } = plan;
  if (typeof type === 'string' && !type.startsWith('xs:'))
    return {
      ...plan,
      type: site.planner.variantOf(type, selectorText({ tests: [test] }), (one) => typeWithConstant(one, test, site)),
    };
  if (typeof type === 'object' && 'content' in type) return { ...plan, type: typeWithConstant(type, test, site) };
  // A simple value gets attributes only as the text of a complex type.
  const value = { type, converter, as, oneOf, lexical, inferred };
  const inner = field
    ? { unwrap: true, text: { ...value, field: 'items' } }
    : { inline: true, text: { type, fixed: plan.fixed } };
  return {
    ...rest,
    field,
    type: typeWithConstant({ ...inner, content: [] } as ComplexTypePlan, test, site),
  } as ElementPlan;
}

function typeWithConstant(type: ComplexTypePlan, { path, value }: Test, site: TestSite): ComplexTypePlan {
  const { planner, namespace, makeError } = site;
  const { attributes = [], content = [] } = type;
  const [step = '', ...rest] = path.split('/');
  if (step.startsWith('@')) {
    const known = attributes.find(({ attribute }) => localNameOf(attribute) === step.slice(1));
    const plain: AttributePlan = known ?? {
      attribute: planner.attributeName('', step.slice(1), makeError),
      type: 'xs:string',
    };
    const held = { ...plain, fixed: value, required: true } as const;
    return {
      ...type,
      attributes: known ? attributes.map((one) => (one === known ? held : one)) : [...attributes, held],
    };
  }
  const hold = (element: ElementPlan): ElementPlan => ({
    ...elementWithConstant(element, { path: rest.join('/'), value }, site),
    min: 1,
    always: true,
  });
  const known = content.find((one): one is ElementPlan => 'element' in one && localNameOf(one.element) === step);
  if (known) return { ...type, content: content.map((one) => (one === known ? hold(known) : one)) };
  const inside = rest.length > 0 ? ({ inline: true, content: [] } as const) : 'xs:string';
  return {
    ...type,
    content: [...content, hold({ element: planner.elementName(namespace, step, makeError), type: inside })],
  };
}

function localNameOf(name: PlanName): string {
  return name.replace(/.*:/, '');
}

/**
 * Puts the elements of one name that have positions or tests into one group, which stands where the first does.
 * @param skipped The elements whose other occurrences are dropped without a word.
 */
export function gatherSelections(
  particles: readonly ParticlePlan[],
  skipped: readonly PlanName[],
  inChoice = false,
): ParticlePlan[] {
  const elements = particles.filter((one) => 'element' in one);
  return particles.flatMap((particle): ParticlePlan[] => {
    if ('selects' in particle) return [particle];
    if ('choice' in particle) return [{ ...particle, choice: gatherSelections(particle.choice, skipped, true) }];
    if ('sequence' in particle) return [{ ...particle, sequence: gatherSelections(particle.sequence, skipped) }];
    if (!('element' in particle)) return [particle];
    const { element } = particle;
    const namesakes = elements.filter((one) => one.element === element);
    if (!namesakes.some(({ where, position }) => where ?? position)) return [particle];
    if (namesakes[0] !== particle) return [];
    const sequence = namesakes
      .toSorted((a, b) => (a.position ?? 0) - (b.position ?? 0))
      .map((one) => (inChoice ? { ...one, min: 0 } : one));
    const selects: ElementPlan = {
      element,
      type: 'xs:anyType',
      pruned: true,
      ...(!inChoice && { min: 0, max: Infinity }),
    };
    const isNeeded = inChoice || sequence.some(({ min }) => min !== 0);
    return [{ selects, sequence, min: isNeeded ? 1 : 0, ...(!skipped.includes(element) && { warns: true }) }];
  });
}
