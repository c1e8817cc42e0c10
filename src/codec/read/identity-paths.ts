/*
 * The paths of the identity constraints that one element declares.
 *
 * All their selectors make one automaton over element names, whose states are built when a document first reaches them.
 * So an element costs one look-up, however many constraints there are.
 */
import type { IdentityPlan } from '../../plan/plan.js';
import type { QName } from '../../xml/names.js';
import { intern } from '../../xml/spellings.js';
import type { PlanNames } from '../model/plan-names.js';

/** What is undefined may be anything. */
type NameTest = { readonly [Part in keyof QName]: string | undefined };

/** One alternative of a selector or a field. */
export interface Path {
  readonly anyDepth: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute: NameTest | undefined;
}

export interface Constraint {
  readonly plan: IdentityPlan;
  readonly index: number;
  readonly fields: readonly (readonly Path[])[];
  /** How far below a selected element a field may be an attribute, and how far an element. Negative for nowhere. */
  readonly attributeReach: number;
  readonly elementReach: number;
  /** For a keyref: the key that it refers to, if the same element declares that. */
  referred: Constraint | undefined;
}

/** A selector's alternative, some of whose steps have matched. */
interface PartialMatch {
  readonly id: number;
  readonly constraint: Constraint;
  /** The step that comes next, and where it leads. Neither is set at the end. */
  readonly test?: NameTest;
  readonly next?: PartialMatch;
}

export interface SelectorState {
  readonly progress: readonly PartialMatch[];
  /** The constraints that select the element, in the order of the schema. */
  readonly selected: readonly Constraint[];
  /** By the number of a child's name. */
  readonly transitions: (SelectorState | undefined)[];
  /** The first few children that were met. Comparing their names is quicker than numbering one. */
  readonly recent: RecentChild[];
}

interface RecentChild extends QName {
  readonly target: SelectorState;
}

const MOST_RECENT = 12;

const compiled = new WeakMap<readonly IdentityPlan[], ConstraintSet>();

export class ConstraintSet {
  readonly constraints: readonly Constraint[];
  readonly byName: ReadonlyMap<string, Constraint>;
  readonly hasKeyrefs: boolean;
  /** That of the declaring element. */
  readonly start: SelectorState;
  /** The alternatives that may begin at any depth. */
  readonly #floating: PartialMatch[] = [];
  readonly #states = new Map<string, SelectorState>();
  /** Numbers the names that the selectors tell apart, by local name and then by namespace. Any other has 0. */
  readonly #numbers = new Map<string | undefined, Map<string, number>>();
  /** Those for tests such as `a:*`. */
  readonly #byNamespace: ReadonlyMap<string, number> | undefined;
  #count = 0;

  static of(plans: readonly IdentityPlan[], names: PlanNames): ConstraintSet {
    const set = compiled.get(plans) ?? new ConstraintSet(plans, names);
    compiled.set(plans, set);
    return set;
  }

  private constructor(plans: readonly IdentityPlan[], names: PlanNames) {
    this.constraints = plans.map((plan, index) => constraintOf(plan, index, names));
    this.byName = new Map(this.constraints.map((one) => [one.plan.name, one]));
    for (const one of this.constraints) one.referred = this.byName.get(one.plan.refer ?? '');
    this.hasKeyrefs = plans.some(({ kind }) => kind === 'keyref');
    const anchored: PartialMatch[] = [];
    let id = 0;
    for (const constraint of this.constraints) {
      for (const { anyDepth, steps } of parsePaths(constraint.plan.selector, names)) {
        let progress: PartialMatch = { id: id++, constraint };
        for (const test of steps.toReversed()) {
          progress = { id: id++, constraint, test, next: progress };
          this.#number(test);
        }
        (anyDepth ? this.#floating : anchored).push(progress);
      }
    }
    this.#byNamespace = this.#numbers.get(undefined);
    this.start = this.#state(anchored);
  }

  /** The state of a child. */
  next(state: SelectorState, name: QName): SelectorState {
    const { localName, namespace } = name;
    const { recent } = state;
    for (let index = 0; index < recent.length; index++) {
      const known = recent[index] as RecentChild;
      if (known.localName === localName && known.namespace === namespace) return known.target;
    }
    const number = this.#numbers.get(localName)?.get(namespace) ?? this.#byNamespace?.get(namespace) ?? 0;
    state.transitions[number] ??= this.#advance(state, name);
    const target = state.transitions[number];
    if (recent.length < MOST_RECENT)
      recent.push({ localName: intern(localName), namespace: intern(namespace), target });
    return target;
  }

  #advance({ progress }: SelectorState, name: QName): SelectorState {
    const passed = [...progress, ...this.#floating].filter(({ test }) => test && passes(test, name));
    return this.#state(passed.map(({ next }) => next as PartialMatch));
  }

  #number({ localName, namespace }: NameTest): void {
    if (namespace === undefined) return;
    const known = this.#numbers.get(localName) ?? new Map<string, number>();
    if (!known.has(namespace)) this.#numbers.set(localName, known.set(namespace, ++this.#count));
  }

  #state(progress: PartialMatch[]): SelectorState {
    const key = progress
      .sort((a, b) => a.id - b.id)
      .map(({ id }) => id)
      .join();
    let state = this.#states.get(key);
    if (!state) {
      const ended = [...progress, ...this.#floating].filter(({ next }) => !next);
      const selected = [...new Set(ended.map(({ constraint }) => constraint))].sort((a, b) => a.index - b.index);
      state = { progress, selected, transitions: new Array(this.#count + 1), recent: [] };
      this.#states.set(key, state);
    }
    return state;
  }
}

/** Whether a field of the element at `from` is the element at `depth`, or else `attribute` of that. */
export function isField(
  paths: readonly Path[],
  names: readonly QName[],
  from: number,
  depth: number,
  attribute: QName | undefined,
): boolean {
  for (let index = 0; index < paths.length; index++) {
    const path = paths[index] as Path;
    if (attribute ? !path.attribute || !passes(path.attribute, attribute) : path.attribute) continue;
    const { steps } = path;
    const start = depth - steps.length;
    if (path.anyDepth ? start < from : start !== from) continue;
    let matched = 0;
    while (matched < steps.length && passes(steps[matched] as NameTest, names[start + matched + 1] as QName)) matched++;
    if (matched === steps.length) return true;
  }
  return false;
}

function passes({ localName, namespace }: NameTest, name: QName): boolean {
  return (
    (localName === undefined || localName === name.localName) &&
    (namespace === undefined || namespace === name.namespace)
  );
}

/** Stands for any depth, and is still a small integer. */
const FAR = 2 ** 28;

function constraintOf(plan: IdentityPlan, index: number, names: PlanNames): Constraint {
  const fields = plan.fields.map((field) => parsePaths(field, names));
  const reach = (ofAttributes: boolean): number => {
    const paths = fields.flat().filter(({ attribute }) => ofAttributes === (attribute !== undefined));
    return Math.max(-1, ...paths.map(({ anyDepth, steps }) => (anyDepth ? FAR : steps.length)));
  };
  return { plan, index, fields, attributeReach: reach(true), elementReach: reach(false), referred: undefined };
}

function parsePaths(source: string, names: PlanNames): Path[] {
  return source.split('|').map((path) => {
    const steps = path.split('/').filter((step) => step !== '' && step !== '.');
    const attribute = steps.at(-1)?.startsWith('@') ? nameTest(steps.pop()?.slice(1) ?? '', names) : undefined;
    return { anyDepth: path.startsWith('.//'), steps: steps.map((step) => nameTest(step, names)), attribute };
  });
}

function nameTest(step: string, names: PlanNames): NameTest {
  if (step === '*') return { namespace: undefined, localName: undefined };
  const name = names.resolve(step);
  return name.localName === '*' ? { namespace: name.namespace, localName: undefined } : name;
}
