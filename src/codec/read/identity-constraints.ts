import type { IdentityPlan } from '../../plan/plan.js';
import type { BindingIssue } from '../errors.js';
import { compilePath, type PathTest } from './identity-paths.js';
import type { Reader } from './reader.js';

/** One constraint, inside one element that declares it. */
interface Scope {
  readonly plan: IdentityPlan;
  readonly depth: number;
  /** Rises with each declaring element, so those inside this one have a higher number. */
  readonly serial: number;
  readonly selector: PathTest;
  readonly fields: readonly PathTest[];
  readonly keys: Set<string>;
  /** For a keyref: what to report for each key, if nothing turns out to have it. */
  readonly references: Map<string, BindingIssue>;
  /** Some of its values are in pruned content, so `keys` is not all of them. */
  incomplete?: true;
}

export interface FieldValue {
  /** Equal for equal values. */
  readonly key: string;
  readonly text: string;
}

/** An element that a selector picked, and the values that its fields have found so far. */
interface Target {
  readonly scope: Scope;
  readonly depth: number;
  readonly values: (FieldValue | 'nil' | undefined)[];
  /** It, or one of its fields, is in pruned content. */
  pruned?: true;
}

/** Checks `xs:unique`, `xs:key` and `xs:keyref` as the elements go by. */
export class IdentityConstraints {
  readonly #reader: Reader;
  readonly #scopes: Scope[] = [];
  readonly #targets: Target[] = [];
  /** The keys of finished scopes, which a keyref of an enclosing element may still refer to. */
  readonly #finished: Scope[] = [];
  readonly #paths = new Map<string, PathTest>();
  #serial = 0;

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  open(): void {
    for (const scope of this.#scopes) this.#select(scope);
  }

  /** The current element declares these. */
  enter(plans: readonly IdentityPlan[]): void {
    const serial = ++this.#serial;
    for (const plan of plans) {
      const scope: Scope = {
        plan,
        serial,
        depth: this.#reader.tags.length,
        selector: this.#path(plan.selector),
        fields: plan.fields.map((field) => this.#path(field)),
        keys: new Set(),
        references: new Map(),
      };
      this.#scopes.push(scope);
      this.#select(scope);
    }
  }

  /** The value of the current attribute or element. */
  see(value: FieldValue | 'nil' | 'complex' | 'pruned'): void {
    const reader = this.#reader;
    for (const target of this.#targets) {
      const { scope, depth, values } = target;
      if (value === 'pruned') {
        const isField = scope.fields.some((matches) => matches(reader.tags, depth, reader.attribute));
        if (isField || depth === reader.tags.length) target.pruned = true;
        continue;
      }
      scope.fields.forEach((matches, index) => {
        if (!matches(reader.tags, depth, reader.attribute)) return;
        const field = `the field ${scope.plan.fields[index]} of ${describe(scope)}`;
        if (value === 'complex') reader.reportInvalid('identity-constraint', `${field} has no simple value`);
        else if (values[index]) reader.reportInvalid('identity-constraint', `${field} has more than one value`);
        else values[index] = value;
      });
    }
  }

  close(): void {
    const depth = this.#reader.tags.length;
    while (this.#targets.at(-1)?.depth === depth) this.#record(this.#targets.pop() as Target);
    const ending: Scope[] = [];
    while (this.#scopes.at(-1)?.depth === depth) ending.push(this.#scopes.pop() as Scope);
    this.#finished.push(...ending);
    for (const scope of ending) this.#resolveReferences(scope);
    if (!this.#scopes.some((scope) => scope.plan.kind === 'keyref')) this.#finished.length = 0;
  }

  #select(scope: Scope): void {
    const { tags } = this.#reader;
    if (scope.selector(tags, scope.depth)) this.#targets.push({ scope, depth: tags.length, values: [] });
  }

  #record({ scope, values, pruned }: Target): void {
    if (pruned) {
      scope.incomplete = true;
      return;
    }
    const reader = this.#reader;
    const found = values.filter((value) => typeof value === 'object');
    if (found.length < scope.fields.length) {
      if (scope.plan.kind === 'key')
        reader.reportInvalid(
          'identity-constraint',
          `${describe(scope)} needs a value for ${scope.plan.fields.join(' and ')}`,
        );
      return;
    }
    const key = JSON.stringify(found.map((value) => value.key));
    const shown = found.map((value) => JSON.stringify(value.text)).join(', ');
    if (scope.plan.kind === 'keyref') {
      scope.references.set(
        key,
        reader.issue('identity-constraint', `${describe(scope)} refers to ${shown}, which is no key`, undefined),
      );
    } else if (scope.keys.has(key))
      reader.reportInvalid('identity-constraint', `${describe(scope)} has ${shown} twice`);
    else scope.keys.add(key);
  }

  #resolveReferences(keyref: Scope): void {
    if (keyref.references.size === 0) return;
    const referred = this.#finished.filter(
      ({ serial, plan }) => serial >= keyref.serial && plan.name === keyref.plan.refer,
    );
    const mayBePruned = referred.length === 0 ? this.#reader.hasSkipped : referred.some(({ incomplete }) => incomplete);
    if (mayBePruned) return;
    for (const scope of referred) for (const key of scope.keys) keyref.references.delete(key);
    for (const issue of keyref.references.values()) this.#reader.report(issue);
  }

  #path(path: string): PathTest {
    let test = this.#paths.get(path);
    if (!test) {
      test = compilePath(path, this.#reader.model.names);
      this.#paths.set(path, test);
    }
    return test;
  }
}

function describe({ plan }: Scope): string {
  return `the ${plan.kind} constraint ${plan.name.slice(plan.name.indexOf(':') + 1)}`;
}
