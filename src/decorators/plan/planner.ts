// The run-time planner, which makes a plan from decorators alone, for use with no compile step.
//
// It cannot see TypeScript's types. `BoundClass` makes one instance of each class, and `MemberInfo` infers each member's
// type, and whether it is required, from its initial value there. objects.ts then adds the members to the element's
// content. Every decision that the compiler makes too comes from plan/rules.
//
// Writing needs less knowledge than reading, since the values are at hand. So a member that cannot be read is no
// error yet: it is collected in `readErrors`, and thrown only when the plan is used for reading.

import { type BindingError, type BindingIssue, createIssue, listOf, usageError } from '../../codec/errors.js';
import type { ParticlePlan } from '../../plan/plan.js';
import { type Class, type ComplexTypePlan, type ElementPlan, PLAN_FORMAT, type Plan } from '../../plan/plan.js';
import { Prefixes } from '../../plan/prefixes.js';
import { ambiguityIn, describeAmbiguity } from '../../plan/rules/content.js';
import { inheritedNamespace } from '../../plan/rules/member.js';
import type { PlanName } from '../../plan/simple.js';
import { isNCName, XML } from '../../xml/names.js';
import { classDecoratorsOf, inheritedOption, namedType } from '../classes.js';
import { subclassesOf } from '../metadata.js';
import { BoundClass } from './bound-class.js';
import { addMembers, newSite } from './objects.js';
import { PLAN_PARTICLES } from './particles.js';
import { bindsAll } from './public-members.js';

export type ErrorFactory = (reason: string) => Error;

export interface DecoratedPlan {
  readonly plan: Plan;
  /** Set where the plan can write but not read, and says why. */
  readonly readError: BindingError | undefined;
  /** What the compiler would have warned of. */
  readonly warnings: readonly BindingIssue[];
}

/** Makes the plan for the documents whose root is of a class or its subclasses, from the decorators alone. */
export function planOf(root: Class, binding: string | undefined): DecoratedPlan {
  const planner = new Planner(binding);
  const namespace = planner.namespaceOf(root, '');
  planner.addRoot(root, namespace);
  return planner.finish(namespace);
}

/** Holds the parts of a plan while it is made. */
export class Planner {
  readonly binding: string | undefined;
  readonly #prefixes = new Prefixes();
  readonly #classes = new Map<Class, BoundClass>();
  /** The classes that bind all their fields because the class that holds them does. */
  readonly #inside = new Map<Class, BoundClass>();
  /** A class that states no namespace has a type for each namespace that it is used in. */
  readonly #ids = new Map<BoundClass, Map<string, string>>();
  readonly #types = new Map<string, ComplexTypePlan>();
  readonly #variants = new Map<string, () => ComplexTypePlan>();
  readonly #elements = new Map<PlanName, ElementPlan>();
  readonly #readErrors: BindingError[] = [];
  readonly #warnings: BindingIssue[] = [];

  constructor(binding: string | undefined) {
    this.binding = binding;
  }

  elementName(namespace: string, localName: string, makeError: ErrorFactory): PlanName {
    return this.#prefixes.elementName(namespace, validName(localName, makeError));
  }

  attributeName(namespace: string, localName: string, makeError: ErrorFactory): PlanName {
    return this.#prefixes.name(namespace, validName(localName, makeError));
  }

  namespaceOf(owner: Class, enclosing: string): string {
    return inheritedOption(owner, 'namespace', this.binding) ?? enclosing;
  }

  /** @param isInside The class that holds it binds all its fields. */
  bound(owner: Class, isInside = false): BoundClass {
    const inheritsAllFields = bindsAll(owner, this.binding, isInside) && !bindsAll(owner, this.binding, false);
    const known = inheritsAllFields ? this.#inside : this.#classes;
    const bound = known.get(owner) ?? new BoundClass(owner, this.binding, inheritsAllFields);
    known.set(owner, bound);
    return bound;
  }

  typeOf(owner: Class, enclosing: string, isInside = false): { readonly type: string } {
    return { type: this.#typeId(owner, enclosing, isInside) };
  }

  /** The entries of a Map are plain objects, whose class only says how they are bound. */
  entryType(entry: Class, enclosing: string, isInside = false): { readonly type: string } {
    const type = this.#typeId(entry, enclosing, isInside);
    const { class: _, ...plain } = this.#types.get(type) ?? {};
    this.#types.set(type, plain);
    return { type };
  }

  /** Reserves a changed copy of a type and its subtypes. It is made in `finish`, since the type may not be complete yet. */
  variantOf(id: string, label: string, change: (type: ComplexTypePlan) => ComplexTypePlan): string {
    const variant = id + label;
    if (this.#variants.has(variant)) return variant;
    this.#variants.set(variant, () => {
      const type = this.#types.get(id) ?? {};
      return { ...change(type), subtypes: (type.subtypes ?? []).map((one) => this.variantOf(one, label, change)) };
    });
    return variant;
  }

  checkAmbiguity(content: readonly ParticlePlan[], owner: Class): void {
    const rivals = ambiguityIn(content, PLAN_PARTICLES);
    if (!rivals) return;
    const [one, other] = rivals.map((leaf) => leaf.field ?? 'a path') as [string, string];
    const element = 'element' in rivals[0] ? `<${rivals[0].element.replace(/.*:/, '')}>` : undefined;
    const { message, help } = describeAmbiguity(element, one, rivals[0] === rivals[1] ? undefined : other);
    const issue = createIssue('ambiguous-content', `${message}; ${help}`, { className: owner.name }, { path: '' });
    this.#warnings.push(issue);
  }

  /** The global elements of a class and of its subclasses. */
  elementsOf(base: Class, enclosing: string): ElementPlan[] {
    return [base, ...subclassesOf(base)].flatMap((owner) =>
      classDecoratorsOf(owner, 'XmlElement', this.binding).map(({ name, namespace }) => ({
        element: this.elementName(
          namespace ?? this.namespaceOf(owner, enclosing),
          name ?? owner.name,
          errorFactoryFor(owner),
        ),
        ...this.typeOf(owner, enclosing),
      })),
    );
  }

  /** Adds a class that can be a document's root, and returns the names of its global elements. */
  addRoot(owner: Class, enclosing: string): PlanName[] {
    this.typeOf(owner, enclosing);
    const plans = this.elementsOf(owner, enclosing);
    for (const plan of plans) if (!this.#elements.has(plan.element)) this.#elements.set(plan.element, plan);
    return plans.map(({ element }) => element);
  }

  finish(mainNamespace: string): DecoratedPlan {
    for (const [id, make] of this.#variants) this.#types.set(id, make());
    const plan: Plan = {
      format: PLAN_FORMAT,
      ...this.#prefixes.settle(mainNamespace),
      partial: true,
      implied: true,
      elements: [...this.#elements.values()],
      types: Object.fromEntries(this.#types),
    };
    return { plan, readError: combineErrors(this.#readErrors), warnings: this.#warnings };
  }

  #typeId(owner: Class, enclosing: string, isInside = false): string {
    const kind = {
      isType: namedType(owner, this.binding) !== undefined,
      isElement: classDecoratorsOf(owner, 'XmlElement', this.binding).length > 0,
    };
    const namespace = inheritedNamespace(kind, this.namespaceOf(owner, enclosing), enclosing);
    const bound = this.bound(owner, isInside);
    const ids = this.#ids.get(bound) ?? new Map<string, string>();
    const known = ids.get(namespace);
    if (known !== undefined) return known;
    const id = `${owner.name}#${this.#types.size}`;
    this.#ids.set(bound, ids.set(namespace, id));
    // The id is reserved first, since a member may refer back to this type.
    this.#types.set(id, {});
    this.#types.set(id, this.#typePlan(bound, namespace));
    return id;
  }

  /** A subclass's type has all of its members itself, since its initial values may differ from those of its base. */
  #typePlan(bound: BoundClass, namespace: string): ComplexTypePlan {
    const { class: owner } = bound;
    const site = newSite(this, namespace);
    addMembers(bound, site);
    const named = namedType(owner, this.binding);
    const name =
      named && this.elementName(this.namespaceOf(owner, namespace), named.name ?? owner.name, errorFactoryFor(owner));
    const subtypes = subclassesOf(owner)
      .filter((subclass) => namedType(subclass, this.binding))
      .map((subclass) => this.#typeId(subclass, namespace));
    return {
      ...bound.objectPlan(),
      ...this.#deferReadErrors(bound),
      ...(name && { name }),
      ...(inheritedOption(owner, 'keep', this.binding) && { keep: true }),
      subtypes,
      embeds: site.embeds,
      ...site.content.finish(this, owner),
    };
  }

  /** A class with subclasses may be abstract, so what keeps it from being read counts only once the XML has one. */
  #deferReadErrors({ class: owner, readErrors }: BoundClass): Pick<ComplexTypePlan, 'factory'> {
    const readError = combineErrors(readErrors);
    if (readError && subclassesOf(owner).length > 0) {
      return {
        factory: () => {
          throw readError;
        },
      };
    }
    this.#readErrors.push(...readErrors);
    return {};
  }
}

function errorFactoryFor(owner: Class): ErrorFactory {
  return (reason) => usageError(reason, { className: owner.name });
}

function validName(localName: string, makeError: ErrorFactory): string {
  if (isNCName(localName)) return localName;
  const option = localName.startsWith('xml:') ? `\`namespace: '${XML}'\`` : 'the `namespace`';
  const advice = localName.includes(':') ? `leave out the prefix, and state ${option}` : 'state one with `name`';
  throw makeError(`"${localName}" is not an XML name; ${advice}`);
}

/** Joins errors into one that lists each cause with all its places, so that one run shows everything to fix. */
function combineErrors(readErrors: readonly BindingError[]): BindingError | undefined {
  const [first] = readErrors;
  if (!first) return undefined;
  const placeOf = ({ className, field }: BindingError): string => [className, field].filter(Boolean).join('.');
  const lines = [...new Set(readErrors.map(({ reason }) => reason))].map((reason, index) => {
    const [place, ...others] = new Set(readErrors.filter((one) => one.reason === reason).map(placeOf));
    // The error's own message starts with the first place.
    return `${index > 0 ? `${place}: ` : ''}${reason}${others.length > 0 ? `; the same goes for ${listOf(others, 'and')}` : ''}`;
  });
  return usageError(lines.join('\n'), { className: first.className, fieldName: first.field });
}
