import type { ComplexType, ElementDeclaration, Schema, SchemaType } from '../../../contract/xsd/model.js';
import type { ComplexTypePlan } from '../../../plan/plan.js';
import { type ClassInfo, inherits } from '../../classes/model.js';
import { type Code, code, typeUse } from '../../code.js';
import { directionOf, type Mapping, type Mappings } from '../../mappings/model.js';
import type { Draft } from '../draft.js';
import type { Direction, Finding, PendingFindings } from '../findings.js';
import type { BoundType, ElementBinding, Generator, UserClasses } from '../generated/generator.js';
import { firstBase } from '../generated/shapes.js';
import { named } from '../generated/type-code.js';
import type { ElementNode } from '../layout.js';
import type { ElementValuePlan, PlanBuilder } from '../plan-builder.js';
import { subtypesOf } from '../subtypes.js';
import { linkBody } from './body.js';
import { checkAcceptedByClass } from './checks/accepted.js';
import { checkNilText } from './checks/nil.js';
import { mayBeEmpty } from './content.js';
import { TOP_POSITION } from './content-position.js';
import type { LinkContext, TypeLinks } from './context.js';
import { exportOf } from './creation.js';
import { declarationsIn } from './fit.js';
import { type ImpliedTypes, NamedMappings } from './named-mappings.js';
import { ObjectLink } from './object.js';
import { namesOfType, OnlyInNames } from './only-in.js';
import { unusedFinding } from './unused.js';

export interface UserContext {
  readonly schema: Schema;
  readonly mappings: Mappings;
  readonly builder: PlanBuilder;
  readonly findings: PendingFindings;
  readonly impliedTypes: ImpliedTypes | undefined;
  readonly prune: boolean;
  /** The codes that the whole project accepts. */
  readonly accept: readonly string[];
}

/**
 * Links each of the user's classes once for each type that it is bound to. A pair gets its key in the plan before its
 * body is linked, so a recursive type finds itself. `linkBody` matches the members to the type, and `ObjectLink` then
 * checks each field over all of its uses and plans how the object is made.
 */
export class UserTypes implements UserClasses, TypeLinks {
  readonly named: NamedMappings;
  readonly onlyIn: OnlyInNames;
  /** The keys of the user's types, with the direction that their binding states. */
  readonly directions: Map<string, Direction | undefined> = new Map();
  /** For a type's key, those of the classes that its `xs:anyType` elements and its wildcards hold, which the plan does not name. */
  readonly untyped: Map<string, string[]> = new Map();
  /** The global elements whose objects the fields of wildcards hold. */
  readonly admitted: Set<ElementDeclaration> = new Set();
  /** The classes that have a place in the contract. */
  readonly #used = new Map<ClassInfo, Mapping>();
  readonly #context: LinkContext;
  readonly #findings: PendingFindings;
  readonly #prune: boolean;
  readonly #decorated: readonly Mapping[];
  readonly #generator: () => Generator;
  readonly #linked = new Map<SchemaType, { readonly mapping: Mapping; readonly bound: BoundType }[]>();
  /** The keys of the types that are being linked, the innermost last. */
  readonly #linking: string[] = [];
  readonly #deferred: (() => void)[] = [];

  constructor(
    { schema, mappings, builder, findings, impliedTypes, prune, accept }: UserContext,
    generator: () => Generator,
  ) {
    this.#context = { builder, inferred: impliedTypes !== undefined, types: this, accept };
    this.onlyIn = new OnlyInNames(impliedTypes ? undefined : schema);
    this.#findings = findings;
    this.#prune = prune;
    this.named = new NamedMappings(schema, mappings.named, impliedTypes, findings.about());
    this.#decorated = mappings.unnamed ?? [];
    this.#generator = generator;
  }

  get isEmpty(): boolean {
    return this.#linked.size === 0;
  }

  get bindings(): ReadonlyMap<SchemaType, readonly Mapping[]> {
    return new Map([...this.#linked].map(([type, linked]) => [type, linked.map(({ mapping }) => mapping)]));
  }

  hasLinked(type: SchemaType): boolean {
    return this.#linked.has(type);
  }

  binds(type: ComplexType): boolean {
    return this.named.byType.has(type);
  }

  forType(type: ComplexType): BoundType | undefined {
    const mapping = this.named.byType.get(type);
    return mapping && this.link(mapping, type);
  }

  forElement(declaration: ElementDeclaration): ElementBinding | undefined {
    const mapping = this.named.byElement.get(declaration);
    if (!mapping) return undefined;
    const { type } = declaration;
    if (mapping.marshaller) {
      const holding = { ...this.unbound(declaration), marshaller: code`() => ${mapping.marshaller}` };
      return { value: named(mapping.owner.export ? this.#typeOf(mapping) : code`unknown`), holding };
    }
    const bound = this.link(mapping, type, declaration);
    checkNilText(
      mapping,
      mapping.members,
      declaration,
      this.#findings.about(bound.key),
      this.sharesNilText(mapping, type),
    );
    if (type.kind === 'complex') return this.#generator().polymorphic(declaration, type, bound);
    return { value: named(bound.type()), holding: { type: bound.key } };
  }

  sharesNilText(mapping: Mapping, type: SchemaType): boolean {
    if (type.kind !== 'complex' || (type.name && !this.named.typeOf(mapping))) return false;
    return [type, firstBase(type)].some((one) => this.#generator().hasNullableText(one));
  }

  generated(declaration: ElementDeclaration): ElementBinding {
    return this.#generator().element(declaration, declaration.name.localName, false);
  }

  unbound(declaration: ElementDeclaration): ElementBinding['holding'] {
    // A copy is no global element, so the class of one is not picked for it.
    const { type, subtypes } = this.generated({ ...declaration }).holding;
    return subtypes ? { type, subtypes } : { type };
  }

  skipped({ declaration, min }: ElementNode): ElementValuePlan {
    const { type, constraint } = declaration;
    // The writer supplies a required fixed text, and needs its type to spell it.
    if (!this.#prune || (min > 0 && constraint?.kind === 'fixed')) return this.unbound(declaration);
    const needsAttribute = type.kind === 'complex' && type.attributes.some(({ required }) => required);
    const isEmptiable = min === 0 || (constraint ? !needsAttribute : mayBeEmpty(type, this.#context));
    return { type: 'xs:anyType', pruned: isEmptiable || 'nonempty' };
  }

  typesWith({ owner }: Mapping, localName: string): string[] {
    const { byElement, byType } = this.named;
    const served = new Map<SchemaType, ElementDeclaration | undefined>();
    for (const [type, linked] of this.#linked)
      if (linked.some(({ mapping }) => mapping.owner === owner)) served.set(type, undefined);
    for (const [type, mapping] of byType) if (mapping.owner === owner) served.set(type, undefined);
    for (const [element, mapping] of byElement) if (mapping.owner === owner) served.set(element.type, element);
    return [...served]
      .filter(([type]) => declarationsIn(type).some((one) => one.localName === localName))
      .flatMap(([type, element]) => (type.name ?? element?.name)?.localName ?? []);
  }

  link(mapping: Mapping, type: SchemaType, declaration?: ElementDeclaration): BoundType {
    const linked = this.#linked.get(type) ?? [];
    this.#linked.set(type, linked);
    const known = linked.find(({ mapping: other }) => (other.sameAs ?? other) === (mapping.sameAs ?? mapping));
    if (known) return known.bound;

    const plan: Draft<ComplexTypePlan> = { direction: mapping.direction, keep: mapping.keep || undefined };
    const key = this.#context.builder.addType(mapping.owner.name, plan);
    const bound = { key, type: () => this.#typeOf(mapping) };
    linked.push({ mapping, bound });
    this.directions.set(key, directionOf(mapping));
    const object = new ObjectLink(
      { ...this.#context, typeNames: namesOfType(type, declaration) },
      mapping,
      this.#findings.about(key),
    );
    if (directionOf(mapping)) object.report(misdirection(mapping));
    checkAcceptedByClass(mapping, object.report);
    this.#linking.push(key);
    const body = linkBody(type, object.scope(mapping.members), TOP_POSITION, mapping.tested);
    this.#linking.pop();
    const subtypes = type.kind === 'complex' ? [...this.subclasses([mapping], subtypesOf(type)).values()] : [];
    const isAbstract = type.kind === 'complex' && type.abstract;
    Object.assign(
      plan,
      object.finish(body, isAbstract),
      type.kind === 'complex' && this.#context.builder.complexType(type),
    );
    Object.assign(plan, { subtypes: subtypes.length > 0 ? subtypes : undefined }, body);
    return bound;
  }

  holdAdmitted(declaration: ElementDeclaration, mapping: Mapping): void {
    this.admitted.add(declaration);
    if (!mapping.marshaller) this.holdUntyped(mapping, declaration.type);
  }

  holdUntyped(mapping: Mapping, type: SchemaType | undefined = this.named.typeOf(mapping)): void {
    const holder = this.#linking.at(-1);
    if (holder === undefined || !type) return;
    const { key } = this.link(mapping, type);
    this.untyped.set(holder, [...(this.untyped.get(holder) ?? []), key]);
  }

  subclasses(bases: readonly Mapping[], types: readonly ComplexType[]): Map<ComplexType, string> {
    const found = new Map<ComplexType, string>();
    for (const type of types) {
      const mapping = this.named.byType.get(type);
      if (mapping && bases.some(({ owner }) => inherits(mapping.owner, owner)))
        found.set(type, this.link(mapping, type).key);
    }
    return found;
  }

  markUsed(mapping: Mapping): void {
    this.#used.set(mapping.owner.generic ?? mapping.owner, mapping);
  }

  resolveKeys(targets: readonly Mapping[], then: (keys: string[]) => void): void {
    this.#deferred.push(() => {
      const all = [...this.#linked.values()].flat();
      const linked = targets.flatMap(({ owner }) => all.filter(({ mapping }) => inherits(mapping.owner, owner)));
      then([...new Set(linked.map(({ bound }) => bound.key))]);
    });
  }

  linkNamedTypes(): void {
    for (const type of this.named.byType.keys()) this.forType(type);
  }

  /** Where the whole contract is linked and nothing else is wrong, a class that has no place in it is a surprise. */
  unused(): Finding[] {
    return this.#decorated.flatMap((mapping) => unusedFinding(mapping, this.#used) ?? []);
  }

  finish(): void {
    for (const action of this.#deferred) action();
  }

  #typeOf({ owner }: Mapping): Code {
    const target = exportOf(owner, this.#findings.about());
    const parameters = owner.typeParameters > 0 ? `<${Array(owner.typeParameters).fill('unknown').join(', ')}>` : '';
    return target ? code`${typeUse(target)}${parameters}` : code`unknown`;
  }
}

/** The finding for a class that is sent although it is input only, or received although it is output only. */
function misdirection(mapping: Mapping): Finding {
  const { owner, place } = mapping;
  const [stated, when] =
    directionOf(mapping) === 'sent' ? (['output', 'received'] as const) : (['input', 'sent'] as const);
  return {
    code: 'stated-mismatch',
    when,
    message: `the binding of ${owner.name} is only for ${stated}, and it is ${when}`,
    place,
    help: 'remove `direction`, state it on the class that holds this one too, or correct --role',
  };
}
