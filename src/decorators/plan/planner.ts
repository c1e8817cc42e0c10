import { type BindingError, type BindingIssue, createIssue, listOf, usageError } from '../../codec/errors.js';
import type { ParticlePlan } from '../../plan/plan.js';
import { type Class, type ComplexTypePlan, type ElementPlan, PLAN_FORMAT, type Plan } from '../../plan/plan.js';
import { Prefixes } from '../../plan/prefixes.js';
import { ambiguityIn, describeAmbiguity } from '../../plan/rules/content.js';
import { inheritedNamespace } from '../../plan/rules/member.js';
import type { PlanName } from '../../plan/simple.js';
import { isNCName, XML } from '../../xml/names.js';
import { declared, inheritedOption, namedType } from '../classes.js';
import { subclassesOf } from '../metadata.js';
import { BoundClass } from './bound-class.js';
import { addMembers, newSite } from './objects.js';
import { PLANS } from './particles.js';
import { bindsAll } from './public-members.js';

export type Refuse = (reason: string) => Error;

export interface DecoratedPlan {
  readonly plan: Plan;
  /** Why the plan serves only for writing. */
  readonly obstacle: BindingError | undefined;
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
  /** Those that bind all their fields because the class that holds them does. */
  readonly #inside = new Map<Class, BoundClass>();
  /** A class that states no namespace has a type for each namespace that it is used in. */
  readonly #ids = new Map<BoundClass, Map<string, string>>();
  readonly #types = new Map<string, ComplexTypePlan>();
  readonly #variants = new Map<string, () => ComplexTypePlan>();
  readonly #elements = new Map<PlanName, ElementPlan>();
  readonly #obstacles: BindingError[] = [];
  readonly #warnings: BindingIssue[] = [];

  constructor(binding: string | undefined) {
    this.binding = binding;
  }

  elementName(namespace: string, localName: string, refuse: Refuse): PlanName {
    return this.#prefixes.elementName(namespace, checked(localName, refuse));
  }

  attributeName(namespace: string, localName: string, refuse: Refuse): PlanName {
    return this.#prefixes.name(namespace, checked(localName, refuse));
  }

  namespaceOf(owner: Class, enclosing: string): string {
    return inheritedOption(owner, 'namespace', this.binding) ?? enclosing;
  }

  /** @param isInside The class that holds it binds all its fields. */
  bound(owner: Class, isInside = false): BoundClass {
    const follows = bindsAll(owner, this.binding, isInside) && !bindsAll(owner, this.binding, false);
    const known = follows ? this.#inside : this.#classes;
    const bound = known.get(owner) ?? new BoundClass(owner, this.binding, follows);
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

  /** A type, with its subtypes, as `change` makes it. That waits for the end, since the type may not be complete yet. */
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
    const rivals = ambiguityIn(content, PLANS);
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
      declared(owner, 'XmlElement', this.binding).map(({ name, namespace }) => ({
        element: this.elementName(namespace ?? this.namespaceOf(owner, enclosing), name ?? owner.name, refuser(owner)),
        ...this.typeOf(owner, enclosing),
      })),
    );
  }

  /** Gives the names of its global elements. */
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
    return { plan, obstacle: together(this.#obstacles), warnings: this.#warnings };
  }

  #typeId(owner: Class, enclosing: string, isInside = false): string {
    const kind = {
      isType: namedType(owner, this.binding) !== undefined,
      isElement: declared(owner, 'XmlElement', this.binding).length > 0,
    };
    const namespace = inheritedNamespace(kind, this.namespaceOf(owner, enclosing), enclosing);
    const bound = this.bound(owner, isInside);
    const ids = this.#ids.get(bound) ?? new Map<string, string>();
    const known = ids.get(namespace);
    if (known !== undefined) return known;
    const id = `${owner.name}#${this.#types.size}`;
    this.#ids.set(bound, ids.set(namespace, id));
    // The place is taken first, since the members may lead back here.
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
      named && this.elementName(this.namespaceOf(owner, namespace), named.name ?? owner.name, refuser(owner));
    const subtypes = subclassesOf(owner)
      .filter((subclass) => namedType(subclass, this.binding))
      .map((subclass) => this.#typeId(subclass, namespace));
    return {
      ...bound.objectPlan(),
      ...this.#refusal(bound),
      ...(name && { name }),
      ...(inheritedOption(owner, 'keep', this.binding) && { keep: true }),
      subtypes,
      embeds: site.embeds,
      ...site.content.finish(this, owner),
    };
  }

  /** A class with subclasses may be abstract, so what keeps it from being read counts only once the XML has one. */
  #refusal({ class: owner, obstacles }: BoundClass): Pick<ComplexTypePlan, 'factory'> {
    const obstacle = together(obstacles);
    if (obstacle && subclassesOf(owner).length > 0) {
      return {
        factory: () => {
          throw obstacle;
        },
      };
    }
    this.#obstacles.push(...obstacles);
    return {};
  }
}

function refuser(owner: Class): Refuse {
  return (reason) => usageError(reason, { className: owner.name });
}

function checked(localName: string, refuse: Refuse): string {
  if (isNCName(localName)) return localName;
  const option = localName.startsWith('xml:') ? `\`namespace: '${XML}'\`` : 'the `namespace`';
  const advice = localName.includes(':') ? `leave out the prefix, and state ${option}` : 'state one with `name`';
  throw refuse(`"${localName}" is not an XML name; ${advice}`);
}

/** Each cause once, with all its places, so that one run tells all that must change. */
function together(obstacles: readonly BindingError[]): BindingError | undefined {
  const [first] = obstacles;
  if (!first) return undefined;
  const placeOf = ({ className, field }: BindingError): string => [className, field].filter(Boolean).join('.');
  const lines = [...new Set(obstacles.map(({ reason }) => reason))].map((reason, index) => {
    const [place, ...others] = new Set(obstacles.filter((one) => one.reason === reason).map(placeOf));
    // The error's own message starts with the first place.
    return `${index > 0 ? `${place}: ` : ''}${reason}${others.length > 0 ? `; so too for ${listOf(others, 'and')}` : ''}`;
  });
  return usageError(lines.join('\n'), { className: first.className, fieldName: first.field });
}
