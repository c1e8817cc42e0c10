import { memoize } from '../../../codec/memoize.js';
import type { ElementDeclaration } from '../../../contract/xsd/model.js';
import type { ParticlePlan } from '../../../plan/plan.js';
import type { QName } from '../../../xml/names.js';
import { code } from '../../code.js';
import { childrenOf, type Draft, groupPlan, occurrences, occursPlan } from '../draft.js';
import { memberName, NamePool, pascalCase } from '../identifiers.js';
import {
  type Branches,
  type ElementNode,
  type GroupNode,
  isGroup,
  type LayoutNode,
  leavesOf,
  within,
} from '../layout.js';
import type { ElementValuePlan, PlanBuilder } from '../plan-builder.js';
import { SameNameFields } from '../same-name-fields.js';
import type { FieldAndPlan, FieldCache } from './field-cache.js';
import type { Choice, FieldSource, GeneratedField, ValueType } from './model.js';
import { arrayOf, named, packageType, unionOf } from './type-code.js';

/** What the fields of one object need from the generator. */
export interface FieldHost {
  readonly builder: PlanBuilder;
  readonly fieldCache: FieldCache;
  /** A wildcard holds the elements that have a class as objects. */
  readonly bindsWildcards: boolean;
  /** @param context What to name an anonymous type after. */
  element(
    declaration: ElementDeclaration,
    context: string,
    repeats: boolean,
  ): { value: ValueType; holding: ElementValuePlan };
  /** Declares the type of the objects that a repeating group or mixed content makes. */
  item(
    name: string,
    namespace: string,
    fill: (scope: FieldScope) => void,
  ): { value: ValueType; holding: Partial<ElementValuePlan> };
}

export interface ScopeOptions {
  readonly owner: string;
  readonly namespace: string;
  /** An instance of a class starts with all its arrays. A plain object has only the arrays of its own branch. */
  readonly isClass: boolean;
  readonly names?: NamePool | undefined;
}

interface SharedField {
  readonly field: GeneratedField;
  readonly plans: Draft<ParticlePlan>[];
}

/** Past this, a type that spells out every combination costs the TypeScript compiler more than it helps. */
const MAX_BRANCHES = 300;

export const memberNameOf: (name: QName) => string = memoize(({ localName }) => memberName(localName));

/** The fields of one generated object. */
export class FieldScope {
  readonly fields: GeneratedField[] = [];
  readonly choices: Choice[] = [];
  readonly names: NamePool;
  readonly #host: FieldHost;
  readonly #options: ScopeOptions;
  /** The fields that several elements of one name share, by the first of those elements. */
  readonly #slots = new Map<ElementNode, SharedField>();
  readonly #fieldOf = new Map<LayoutNode, GeneratedField>();
  /** The local names that several of its elements have. */
  readonly #repeatedNames = new Set<string>();
  #namesakes = new SameNameFields(false);
  #itemized = false;

  constructor(host: FieldHost, options: ScopeOptions) {
    this.#host = host;
    this.#options = options;
    this.names = options.names ?? new NamePool();
  }

  add(name: string, value: ValueType, optional: boolean, source: FieldSource, documentation?: string): GeneratedField {
    const field = fieldOf(name, value, optional, source, documentation);
    this.fields.push(field);
    return field;
  }

  bind(nodes: readonly LayoutNode[]): Draft<ParticlePlan>[] {
    this.#findRepeatedNames(nodes);
    const content = nodes.map((node) => this.#bind(node, true, new Map()));
    for (const { field, plans } of this.#slots.values()) {
      if (plans.length < 2 || occurrences({ content }, new Set(plans)).min === 0) continue;
      field.optional = false;
      for (const plan of plans) if (plan.max === undefined) plan.absent = 'error';
    }
    for (const node of nodes) this.#findChoices(node, false);
    return content;
  }

  /** For mixed content, where each element makes an object that has just its field. */
  bindItems(nodes: readonly LayoutNode[]): Draft<ParticlePlan>[] {
    this.#itemized = true;
    this.#namesakes = new SameNameFields(true);
    this.#findRepeatedNames(nodes);
    const content = nodes.map((node) => this.#bind(node, false, new Map()));
    if (this.fields.length <= MAX_BRANCHES) this.choices.push(this.fields.map((field) => [{ field, optional: false }]));
    return content;
  }

  #bind(node: LayoutNode, certainly: boolean, branches: Branches): Draft<ParticlePlan> {
    const certain = certainly && node.min > 0;
    const repeats = node.max > 1 && !this.#itemized;
    if (isGroup(node) && !repeats) {
      const always = certain && node.kind !== 'choice';
      const children = node.children.map((child) => this.#bind(child, always, within(branches, node, child)));
      return { ...occursPlan(node), ...groupPlan(node.kind, children) };
    }
    const optional = repeats ? !this.#options.isClass && branches.size > 0 : !certain;
    const absent = repeats && optional ? 'undefined' : undefined;
    if (node.kind === 'element') return this.#element(node, { repeats, optional, branches }, absent);
    if (isGroup(node)) return { ...this.#group(node, optional), absent };

    const known = this.#itemized ? this.fields.find(({ source }) => source.kind === 'any-element') : undefined;
    const objects = this.#host.bindsWildcards || undefined;
    const value = unionOf([named(packageType('XmlNode')), ...(objects ? [named(code`object`)] : [])]);
    const source = { kind: 'any-element', repeats } as const;
    const field =
      known ?? this.add(this.names.take('any'), repeats ? arrayOf(value) : value, optional, source, node.documentation);
    this.#fieldOf.set(node, field);
    return { ...this.#host.builder.wildcard(node.wildcard), field: field.name, ...occursPlan(node), absent, objects };
  }

  #element(
    node: ElementNode,
    { repeats, optional, branches }: { repeats: boolean; optional: boolean; branches: Branches },
    absent: 'undefined' | undefined,
  ): Draft<ParticlePlan> {
    const { declaration, min, max } = node;
    const { localName } = declaration.name;
    const hasNamesakes = this.#repeatedNames.has(localName);
    const slot = hasNamesakes ? this.#slots.get(this.#namesakes.place(node, branches)) : undefined;
    const name = slot?.field.name ?? this.names.take(memberNameOf(declaration.name));
    const documentation = node.documentation ?? declaration.documentation;
    const make = (): FieldAndPlan<Draft<ParticlePlan>> => {
      const { value, holding } = this.#host.element(declaration, this.#options.owner + pascalCase(localName), repeats);
      const source = sourceOf(declaration, value, repeats);
      return {
        field: fieldOf(name, repeats ? arrayOf(value) : value, optional, source, documentation),
        plan: this.#host.builder.element(node, { field: name, ...holding, absent }),
      };
    };
    // `bind` later changes a field that elements of one name share, so that must not be cached.
    const { field, plan } = hasNamesakes
      ? make()
      : this.#host.fieldCache.get(declaration, [name, min, max, repeats, optional, documentation], make);
    if (slot) slot.plans.push(plan);
    else this.fields.push(field);
    if (hasNamesakes && !slot) this.#slots.set(node, { field, plans: [plan] });
    this.#fieldOf.set(node, slot?.field ?? field);
    return plan;
  }

  #findRepeatedNames(nodes: readonly LayoutNode[]): void {
    const seen = new Set<string>();
    for (const leaf of leavesOf(nodes)) {
      if (leaf.kind === 'any') continue;
      const { localName } = leaf.declaration.name;
      (seen.has(localName) ? this.#repeatedNames : seen).add(localName);
    }
  }

  #group(node: GroupNode, optional: boolean): Draft<ParticlePlan> {
    const name = this.names.take(groupName(node));
    const { owner, namespace } = this.#options;
    let children: readonly Draft<ParticlePlan>[] = [];
    const itemName = owner + (/^items\d*$/.test(name) ? 'Item' : `${pascalCase(name)}Item`);
    const { value, holding } = this.#host.item(itemName, namespace, (scope) => {
      const [once] = scope.bind([{ ...node, min: 1, max: 1 }]);
      children = once ? childrenOf(once) : [];
    });
    this.#fieldOf.set(
      node,
      this.add(name, arrayOf(value), optional, { kind: 'group', repeats: true }, node.documentation),
    );
    return { field: name, ...holding, ...occursPlan(node), ...groupPlan(node.kind, children) } as Draft<ParticlePlan>;
  }

  #findChoices(node: LayoutNode, optional: boolean): void {
    if (!isGroup(node) || this.#fieldOf.has(node)) return;
    if (node.kind !== 'choice') {
      for (const child of node.children) this.#findChoices(child, optional || node.min === 0);
      return;
    }
    const branches = this.#branchesOf(optional ? { ...node, min: 0 } : node);
    if (branches && branches.length > 1) this.choices.push(branches);
  }

  #branchesOf(node: LayoutNode): Choice | undefined {
    const field = this.#fieldOf.get(node);
    if (field || !isGroup(node)) return field && [[{ field, optional: node.min === 0 }]];
    let found: Choice[number][] = node.kind === 'choice' ? [] : [[]];
    for (const child of node.children) {
      const inner = this.#branchesOf(child);
      if (!inner) return undefined;
      if (node.kind === 'choice') found.push(...inner);
      else found = found.flatMap((start) => inner.map((end) => [...start, ...end]));
      if (found.length > MAX_BRANCHES) return undefined;
    }
    return node.min === 0 ? [...found, []] : found;
  }
}

function groupName(node: GroupNode): string {
  if (node.name !== undefined) return memberName(node.name);
  const names = leavesOf(node.children).map((leaf) => (leaf.kind === 'any' ? 'any' : leaf.declaration.name.localName));
  const joined = memberName(names.map(memberName).join(node.kind === 'choice' ? ' or ' : ' and '));
  return names.length > 0 && names.length <= 3 && joined.length <= 32 ? joined : 'items';
}

export function fieldOf(
  name: string,
  { type, isArray, hint, note }: ValueType,
  optional: boolean,
  source: FieldSource,
  documentation?: string,
): GeneratedField {
  return { name, type, optional, isArray, documentation, note, source: { value: hint, ...source } };
}

function sourceOf({ name, nillable }: ElementDeclaration, { item }: ValueType, repeats: boolean): FieldSource {
  if (!item) return { kind: 'element', name, nillable, repeats };
  return { kind: 'element', name: item.name, wrapper: name, nillable: item.nillable, repeats: true };
}
