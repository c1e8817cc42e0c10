import { allValueFeatures } from '../../codec/all-values.js';
import { memoize } from '../../codec/memoize.js';
import type { Datatype } from '../../codec/values/datatype.js';
import { Datatypes } from '../../codec/values/datatypes.js';
import { facetProblem } from '../../codec/values/facet-problem.js';
import { representationsOf } from '../../codec/values/representations.js';
import { spellCorrection } from '../../contract/corrections/model.js';
import { textTypeOf } from '../../contract/xsd/derivation.js';
import type {
  AttributeDeclaration,
  ComplexType,
  IdentityConstraint,
  IdentityPath,
  NameTest,
  SimpleType,
  ValueConstraint,
  Wildcard,
} from '../../contract/xsd/model.js';
import type {
  AttributePlan,
  ComplexTypePlan,
  ElementPlan,
  IdentityPlan,
  TypePlan,
  ValueConstraintPlan,
  WildcardPlan,
} from '../../plan/plan.js';
import { Prefixes } from '../../plan/prefixes.js';
import type { PlanName, SimpleTypePlan, SimpleTypeRef } from '../../plan/simple.js';
import type { QName } from '../../xml/names.js';
import { NamespaceScope } from '../../xml/scope.js';
import { type Draft, occursPlan } from './draft.js';
import type { Report } from './findings.js';
import type { ElementNode } from './layout.js';

/** What an element's field adds to the plan of its declaration. */
export type ElementValuePlan = Pick<Draft<ElementPlan>, 'type'> & Partial<Draft<ElementPlan>>;

/** Turns what the contract says into parts of a plan. It knows nothing of classes. */
export class PlanBuilder {
  readonly prefixes: Prefixes;
  readonly types: Map<string, Draft<TypePlan>> = new Map();
  /** Somewhere any element may stand, and so any type may be named by `xsi:type`. */
  isOpen = false;
  keptSubtypes: Record<PlanName, PlanName[]> | undefined;
  readonly #report: Report;
  readonly #simple = new Map<SimpleType, SimpleTypeRef>();
  readonly #datatypes = new Datatypes((key) => this.types.get(key) as SimpleTypePlan | undefined, allValueFeatures);
  readonly #identities = memoize((all: readonly IdentityConstraint[]) => all.map((one) => this.#identity(one)));
  #scratch: PlanBuilder | undefined;

  constructor(preferred: ReadonlyMap<string, string>, report: Report) {
    this.prefixes = new Prefixes(preferred);
    this.#report = report;
  }

  /** Adds a type under `name`, with a number if that is taken. The plan may be filled in later. */
  addType(name: string, plan: Draft<TypePlan>): string {
    let key = name;
    for (let count = 2; this.types.has(key); count++) key = `${name}#${count}`;
    this.types.set(key, plan);
    return key;
  }

  name({ namespace, localName }: QName): PlanName {
    return this.prefixes.elementName(namespace, localName);
  }

  /** Lets `keep` read the subtypes that have no class as their base. */
  keepSubtypes({ name }: ComplexType, subtypes: readonly ComplexType[]): undefined {
    if (!name) return;
    const base = this.name(name);
    const added = subtypes.flatMap((subtype) => (subtype.name && !subtype.abstract ? this.name(subtype.name) : []));
    this.keptSubtypes = {
      ...this.keptSubtypes,
      [base]: [...new Set([...(this.keptSubtypes?.[base] ?? []), ...added])],
    };
  }

  datatype(type: SimpleType): Datatype {
    return this.#datatypes.get(this.simpleType(type));
  }

  /** Unlike `datatype`, it adds nothing to the plan. */
  admitsEmpty(type: SimpleType): boolean {
    this.#scratch ??= new PlanBuilder(new Map(), () => {});
    return this.#scratch.datatype(type).validate('', NamespaceScope.root) === undefined;
  }

  simpleType(type: SimpleType): SimpleTypeRef {
    if (type.kind === 'built-in') {
      if (type.name.localName === 'QName' || type.name.localName === 'NOTATION') this.prefixes.forbidDefault();
      return `xs:${type.name.localName}`;
    }
    let ref = this.#simple.get(type);
    if (ref === undefined) {
      const plan = this.#simplePlan(type);
      const name = type.name && this.name(type.name);
      // The colon keeps these keys apart from the names of classes.
      ref = name === undefined ? plan : this.addType(name.includes(':') ? name : `:${name}`, { name, ...plan });
      this.#simple.set(type, ref);
    }
    return ref;
  }

  #simplePlan(type: Exclude<SimpleType, { kind: 'built-in' }>): SimpleTypePlan {
    if (type.kind === 'list') return { list: this.simpleType(type.item) };
    if (type.kind === 'union') return { union: type.members.map((member) => this.simpleType(member)) };
    const plan = { restricts: this.simpleType(type.base), ...type.facets };
    const problem = facetProblem(plan, this.datatype(type.base));
    if (problem !== undefined) {
      const path = type.name?.localName ?? 'Type/element';
      const facet = /\b(pattern|(min|max)[A-Z]\w+)\b/.exec(problem)?.[0] ?? 'pattern';
      const help = `this facet is not enforced; to drop it, put ${spellCorrection(path, { dropFacets: [facet] })}`;
      this.#report({ severity: 'warning', code: 'invalid-facet', message: problem, place: type.place, help });
    }
    return plan;
  }

  /** What a complex type's plan has whoever binds it. */
  complexType(type: ComplexType): Draft<ComplexTypePlan> {
    let base = type.base;
    while (base?.kind === 'complex') base = base.base;
    const derivesFrom = type.name && type.text && base ? this.simpleType(base) : undefined;
    return {
      name: type.name && this.name(type.name),
      abstract: type.abstract || undefined,
      derivesFrom: typeof derivesFrom === 'string' ? derivesFrom : undefined,
    };
  }

  element(node: Pick<ElementNode, 'declaration' | 'min' | 'max'>, holding: ElementValuePlan): Draft<ElementPlan> {
    const { name, type, nillable, constraint, block, identityConstraints } = node.declaration;
    if (holding.pruned) return { element: this.name(name), ...holding, ...occursPlan(node) };
    if (type.kind === 'any') {
      this.isOpen = true;
      this.prefixes.forbidDefault();
    }
    const text = textTypeOf(type);
    const blocked = block.filter((way) => way !== 'substitution');
    const { field, type: ref, ...rest } = holding;
    return {
      element: this.name(name),
      field,
      type: ref,
      ...occursPlan(node),
      nillable: nillable || undefined,
      ...this.#constraint(constraint, text),
      block: type.kind !== 'complex' && blocked.length > 0 ? blocked : undefined,
      constraints: identityConstraints.length > 0 ? this.#identities(identityConstraints) : undefined,
      ...rest,
    };
  }

  attribute(use: AttributeDeclaration & { readonly required?: boolean }, field?: string): Draft<AttributePlan> {
    return {
      attribute: this.prefixes.name(use.name.namespace, use.name.localName),
      field,
      type: this.simpleType(use.type),
      required: use.required || undefined,
      ...this.#constraint(use.constraint, use.type),
    };
  }

  wildcard({ process, only, except }: Wildcard): Draft<WildcardPlan> {
    this.isOpen = true;
    return { any: process, only, except: only || except.length === 0 ? undefined : except };
  }

  #constraint(constraint: ValueConstraint | undefined, type: SimpleType | undefined): Draft<ValueConstraintPlan> {
    if (!constraint) return {};
    const datatype = type && this.datatype(type);
    const primitive = (datatype?.item ?? datatype)?.primitive;
    const isName = primitive === 'QName' || primitive === 'NOTATION';
    const hasNames = datatype !== undefined && representationsOf(datatype).includes('QName');
    const respell = (word: string): string => {
      const name = isName || word.includes(':') ? constraint.scope.resolve(word) : undefined;
      return name ? this.name(name) : word;
    };
    return { [constraint.kind]: hasNames ? constraint.value.replace(/\S+/g, respell) : constraint.value };
  }

  #identity({ kind, name, refer, selector, fields }: IdentityConstraint): Draft<IdentityPlan> {
    const spell = ({ namespace, localName = '*' }: NameTest): string =>
      namespace === undefined ? '*' : this.prefixes.name(namespace, localName);
    const path = ({ anyDepth, steps, attribute }: IdentityPath): string =>
      (anyDepth ? './/' : '') +
      ([...steps.map(spell), ...(attribute ? [`@${spell(attribute)}`] : [])].join('/') || '.');
    return {
      kind,
      name: spell(name),
      refer: refer && spell(refer),
      selector: selector.map(path).join('|'),
      fields: fields.map((field) => field.map(path).join('|')),
    };
  }
}
