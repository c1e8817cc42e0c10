import { type BindingError, usageError } from '../../codec/errors.js';
import { isData } from '../../codec/write/unbound-keys.js';
import type { Class, ObjectPlan } from '../../plan/plan.js';
import { OWN_TYPE } from '../../plan/rules/member.js';
import { classDecoratorsOf, inheritedOption, ownOption } from '../classes.js';
import { lineageOf } from '../metadata.js';
import { type BoundMember, boundMembers, transientIn } from './members.js';

type Factory = (...values: never[]) => object;

/** What the decorators and one new instance tell of a class. */
export class BoundClass {
  readonly class: Class;
  readonly members: readonly BoundMember[];
  /** Shows the initial values. There is none where the constructor refuses to run without arguments. */
  readonly sample: object | undefined;
  /** The fields that the constructor or the factory takes. */
  readonly arguments: ObjectPlan['arguments'];
  /** Why it cannot be read, although it can be written. */
  readonly readErrors: BindingError[] = [];
  readonly binding: string | undefined;
  /** It binds all its fields because the class that holds it does. */
  readonly isInside: boolean;
  readonly #factory: Factory | undefined;
  /** The members that each subclass binds beyond these. */
  readonly #added = new WeakMap<Class, readonly BoundMember[]>();

  constructor(owner: Class, binding: string | undefined, isInside = false) {
    this.class = owner;
    this.binding = binding;
    this.isInside = isInside;
    this.members = boundMembers(owner, binding, isInside);
    this.#factory = this.#findFactory();
    this.arguments = ownOption(owner, 'arguments', binding)?.map((wanted) =>
      typeof wanted === 'string' ? this.#argument(wanted) : wanted.map((name) => this.#argument(name)),
    );
    this.sample = this.#makeSample();
    if (!this.arguments) this.#checkParameters();
  }

  objectPlan(): ObjectPlan {
    const { class: owner, arguments: passed } = this;
    const factory = this.#factory?.bind(owner);
    const [beforeRead, afterRead, beforeWrite] = (['beforeRead', 'afterRead', 'beforeWrite'] as const).map((hook) =>
      this.#findHook(hook),
    );
    const direction = inheritedOption(owner, 'direction', this.binding);
    return {
      class: () => owner,
      ...(direction && { direction }),
      ...(factory && { factory }),
      ...(passed && { arguments: passed }),
      ...(beforeRead && { beforeRead }),
      ...(afterRead && { afterRead }),
      ...(beforeWrite && { beforeWrite }),
      ...this.#unboundMembers(),
      subclassMembers: (object) => this.#subclassMembers(object),
    };
  }

  /** With no types to look at, an unbound text or number that an instance starts with is taken for a literal. */
  #unboundMembers(): Pick<ObjectPlan, 'unbound' | 'literals'> {
    if (!this.sample) return {};
    const unbound = Object.entries(this.sample).filter(([key]) => !this.#binds(key));
    const literals = unbound.filter(([, value]) => typeof value === 'number' || (typeof value === 'string' && value));
    const transient = lineageOf(this.class).flatMap((one) => transientIn(one, this.binding));
    return { unbound: [...unbound.map(([key]) => key), ...transient], literals: Object.fromEntries(literals) };
  }

  #subclassMembers(object: object): string[] {
    const { constructor: subclass } = object;
    const added =
      this.#added.get(subclass) ??
      boundMembers(subclass, this.binding, this.isInside).filter(({ field }) => !this.#binds(field));
    this.#added.set(subclass, added);
    const names = added
      .filter(({ access, name }) => isData(access ? access.get(object) : Reflect.get(object, name)))
      .map(({ name }) => name);
    return classDecoratorsOf(subclass as Class, 'XmlType', this.binding).length > 0 ? [OWN_TYPE, ...names] : names;
  }

  #binds(field: string): boolean {
    return this.members.some((member) => member.field === field);
  }

  #findFactory(): Factory | undefined {
    const name = ownOption(this.class, 'factory', this.binding);
    const found: unknown = name === undefined ? undefined : Reflect.get(this.class, name);
    if (name === undefined || typeof found === 'function') return found as Factory | undefined;
    throw this.#error(`\`factory\` names ${name}, which is not a static method`);
  }

  #findHook(hook: 'beforeRead' | 'afterRead' | 'beforeWrite'): string | undefined {
    const name = inheritedOption(this.class, hook, this.binding);
    if (name === undefined || typeof Reflect.get(this.sample ?? this.class.prototype, name) === 'function') return name;
    throw this.#error(`\`${hook}\` names ${name}, which is not a method`);
  }

  #argument(name: string): string {
    const member = [name, `#${name}`]
      .map((wanted) => this.members.findLast((one) => one.name === wanted))
      .find((found) => found !== undefined);
    if (member) return member.field;
    throw this.#error(`\`arguments\` names ${name}, which is not a bound member`);
  }

  #makeSample(): object | undefined {
    try {
      return this.#factory ? this.#factory.call(this.class) : new (this.class as new () => object)();
    } catch {
      return undefined;
    }
  }

  #checkParameters(): void {
    const maker = this.#factory ? 'factory' : 'constructor';
    const { length } = this.#factory ?? (this.class as new () => object);
    // An inherited constructor has the length 0, whatever it passes on.
    const inherited = inheritedOption(this.class, 'arguments', this.binding) ?? [];
    if (length === 0 && this.sample && (this.#factory || inherited.length === 0)) return;
    this.readErrors.push(
      this.#error(
        `the ${maker} ${length > 0 ? 'has' : 'may have'} parameters; list the fields that they take in the class ` +
          "decorator, as in `@XmlType({ arguments: ['id'] })`, or write `arguments: []` if it needs none",
      ),
    );
  }

  #error(reason: string): BindingError {
    return usageError(reason, { className: this.class.name });
  }
}
