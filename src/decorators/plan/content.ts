import type { AttributePlan, Class, ComplexTypePlan, ElementPlan, ParticlePlan } from '../../plan/plan.js';
import { withSkipped } from '../../plan/rules/content.js';
import type { PlanName } from '../../plan/simple.js';
import { PLAN_PARTICLES } from './particles.js';
import type { Planner } from './planner.js';
import { gatherSelections } from './selections.js';

type ErrorFactory = (reason: string) => Error;
type Singular = 'text' | 'mixed' | 'anyAttribute';

const DECORATORS = { text: '@XmlText', mixed: '@XmlMixed', anyAttribute: '@XmlAnyAttribute' } as const;

/** Collects what is inside one element. */
export class Content {
  readonly particles: ParticlePlan[] = [];
  readonly #attributes: AttributePlan[] = [];
  readonly #skipped: PlanName[] = [];
  readonly #singular: { -readonly [Key in Singular]?: NonNullable<ComplexTypePlan[Key]> } = {};
  #mixedElements: readonly ParticlePlan[] | undefined;
  #strayElementsError: (() => Error) | undefined;

  addAttribute(plan: AttributePlan, makeError: ErrorFactory): void {
    if (this.#attributes.some(({ attribute }) => attribute === plan.attribute)) {
      throw makeError(`the attribute ${plan.attribute.split(':').at(-1)} is bound twice`);
    }
    this.#attributes.push(plan);
  }

  /** Lets an element stand anywhere among the others, and drops it. */
  skip(element: PlanName): void {
    this.#skipped.push(element);
  }

  set<Key extends Singular>(key: Key, plan: NonNullable<ComplexTypePlan[Key]>, makeError: ErrorFactory): void {
    const rivals: Singular[] = key === 'anyAttribute' ? [key] : ['text', 'mixed'];
    const rival = rivals.find((other) => this.#singular[other]);
    if (rival) throw makeError(`another member of the same element already has ${DECORATORS[rival]}`);
    this.#singular[key] = plan;
  }

  /** Mixed content brings its own elements, and leaves no room for others. */
  setMixed(
    plan: NonNullable<ComplexTypePlan['mixed']>,
    elements: readonly ParticlePlan[],
    makeError: ErrorFactory,
  ): void {
    this.set('mixed', plan, makeError);
    this.#mixedElements = elements;
    this.#strayElementsError = () => makeError('@XmlMixed holds all child elements; move the others to its `type`');
  }

  /** @param planner Is told where an element could be for more than one place. */
  finish(planner: Planner, owner: Class): ComplexTypePlan {
    if (this.#strayElementsError && this.particles.length > 0) throw this.#strayElementsError();
    const particles = gatherSelections(this.#mixedElements ?? this.particles, this.#skipped);
    planner.checkAmbiguity(particles, owner);
    const isSelected = (name: PlanName): boolean =>
      particles.some((one) => 'selects' in one && one.selects?.element === name);
    const skipped = this.#skipped
      .filter((name) => !isSelected(name))
      .map((element): ElementPlan => ({ element, type: 'xs:anyType', nillable: true }));
    return {
      attributes: this.#attributes,
      ...this.#singular,
      content: withSkipped(particles, skipped, PLAN_PARTICLES),
    };
  }
}

export function isOptional(particle: ParticlePlan): boolean {
  return particle.min === 0;
}

/** Whether an element that has no object of its own must be there for the sake of what is inside it. */
export function hasRequiredContent({ attributes, text, content }: ComplexTypePlan): boolean {
  const isNeeded = (particle: ParticlePlan): boolean =>
    !isOptional(particle) && !('element' in particle && particle.fixed !== undefined && particle.field === undefined);
  return (
    text?.absent === 'error' ||
    attributes?.some(({ required, field }) => required && field) ||
    content?.some(isNeeded) === true
  );
}
