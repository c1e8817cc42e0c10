// Generates a class for each complex type that the user has bound none to.
//
// Types refer to each other in cycles, so this takes two steps. Asking for a type only reserves its class, with a name
// and a key in the plan, and queues it. `finish` then gives each queued class its fields, which may queue more. So only
// the types that something reaches get a class. The result is a list of declarations, which compiler/emit writes out.

import type { Contract } from '../../../contract/contract.js';
import { extendedType } from '../../../contract/xsd/derivation.js';
import type { ComplexType, ElementDeclaration } from '../../../contract/xsd/model.js';
import type { ComplexTypePlan } from '../../../plan/plan.js';
import { type Code, code, typeUse, valueUse } from '../../code.js';
import type { RegisteredConverter } from '../../mappings/model.js';
import type { Settings } from '../../settings.js';
import type { Draft } from '../draft.js';
import { type NamePool, pascalCase, typeName } from '../identifiers.js';
import type { ElementValuePlan, PlanBuilder } from '../plan-builder.js';
import { subtypesOf } from '../subtypes.js';
import { bindBody } from './class-body.js';
import { FieldCache } from './field-cache.js';
import { type FieldHost, FieldScope } from './fields.js';
import { type Declaration, type GeneratedClass, importOf, type ValueType } from './model.js';
import { firstBase, nillableFamilies, wrappedItem } from './shapes.js';
import { SimpleValues } from './simple-values.js';
import { arrayOf, named, orNull, packageType, unionOf } from './type-code.js';
import { TypeNames } from './type-names.js';

/** A complex type as a key of the plan and as a TypeScript type. */
export interface BoundType {
  readonly key: string;
  readonly type: () => Code;
  /** Set where the class is generated. */
  readonly declaration?: GeneratedClass;
}

/** The user's classes, which take the place of generated ones. */
export interface UserClasses {
  /** Whether `forType` has a class for it. Asking links nothing. */
  binds(type: ComplexType): boolean;
  forType(type: ComplexType): BoundType | undefined;
  forElement(declaration: ElementDeclaration): ElementBinding | undefined;
}

/** How an element's value is typed in generated code, and held in the plan. */
export interface ElementBinding {
  readonly value: ValueType;
  readonly holding: ElementValuePlan;
  /** The class of the declared type, where that is generated. */
  readonly declaration?: GeneratedClass | undefined;
}

interface GeneratedType extends BoundType {
  readonly declaration: GeneratedClass;
  readonly plan: Draft<ComplexTypePlan>;
  /** The subtypes that the elements of this type have asked for. */
  readonly wanted: Set<ComplexType>;
  /** Set once it has its fields. */
  names?: NamePool;
}

export class Generator implements FieldHost {
  readonly builder: PlanBuilder;
  readonly names: TypeNames;
  readonly fieldCache: FieldCache;
  readonly values: SimpleValues;
  readonly declarations: Declaration[] = [];
  readonly #settings: Settings;
  readonly #users: UserClasses;
  readonly #entries = new Map<ComplexType, GeneratedType>();
  readonly #unfinished: ComplexType[] = [];
  readonly #wrappers = new Map<ComplexType, ElementBinding>();
  readonly #nillable: Set<ComplexType>;
  /** For each namespace, the namespaces that its classes have their base classes in. */
  readonly #bases = new Map<string, Set<string>>();

  constructor(
    contract: Contract,
    builder: PlanBuilder,
    users: UserClasses,
    settings: Settings,
    converters: readonly RegisteredConverter[],
  ) {
    this.builder = builder;
    this.names = new TypeNames(contract);
    this.fieldCache = new FieldCache(!settings.cdata?.length);
    this.values = new SimpleValues(builder, this.names, { ...settings, converters }, (made) =>
      this.declarations.push(made),
    );
    this.#settings = settings;
    this.#users = users;
    this.#nillable = nillableFamilies(contract.schema);
  }

  get bindsWildcards(): boolean {
    return this.#settings.wildcards === 'objects';
  }

  /** For the root of a document or a message, which is an object even where it only wraps an array. */
  root(declaration: ElementDeclaration): ElementBinding {
    const use = this.#use(declaration, declaration.name.localName, false);
    const elements = declaration.global ? use.declaration?.elements : undefined;
    if (elements && !elements.includes(declaration.name)) elements.push(declaration.name);
    return use;
  }

  element(declaration: ElementDeclaration, context: string, repeats: boolean): ElementBinding {
    return this.#use(declaration, context, !(repeats && this.#isDecorated));
  }

  item(wanted: string, namespace: string, fill: (scope: FieldScope) => void): ReturnType<FieldHost['item']> {
    const name = this.names.pool.take(typeName(wanted));
    const scope = new FieldScope(this, { owner: name.replace(/Item\d*$/, ''), namespace, isClass: this.#isDecorated });
    fill(scope);
    const { fields, choices } = scope;
    const declared = { name, namespace, documentation: undefined };
    const target = importOf(declared);
    if (this.#isDecorated) {
      const plain = { abstract: false, typeName: undefined, elements: [], base: undefined };
      this.declarations.push({ kind: 'class', ...declared, ...plain, fields, choices });
      return {
        value: named(typeUse(target), valueUse(target)),
        holding: { class: code`() => ${valueUse(target)}` } as Partial<ElementValuePlan>,
      };
    }
    const exact = choices.reduce((count, choice) => count * choice.length, 1) <= 1000 ? choices : [];
    this.declarations.push({ kind: 'object', ...declared, fields, choices: exact });
    return { value: named(typeUse(target)), holding: {} };
  }

  /** The user's class for a type, or else the generated one. */
  type(type: ComplexType, context = '', namespace = ''): BoundType {
    return this.#users.forType(type) ?? this.#entry(type, context, namespace);
  }

  /** Whether the type became a plain array, and has no class. */
  isWrapper(type: ComplexType): boolean {
    return this.#wrappers.has(type);
  }

  /** Whether nil is held as null in the text's field. The object itself cannot be null, since it holds attributes. */
  hasNullableText(type: ComplexType): boolean {
    const hasAttributes = type.attributes.length > 0 || type.anyAttribute !== undefined || type.derived.length > 0;
    return hasAttributes && this.#nillable.has(firstBase(type));
  }

  /** Gives fields to every class that has been asked for, and to those that these ask for in turn. */
  finish(): void {
    for (const type of this.#unfinished) this.#complete(type);
    this.#unfinished.length = 0;
  }

  #complete(type: ComplexType): void {
    const entry = this.#entries.get(type);
    if (!entry || entry.names) return;
    const { declaration, plan } = entry;
    const inherited = this.#superclassOf(type);
    const base = inherited && this.#entry(inherited, `${declaration.name}Base`, declaration.namespace);
    if (inherited) this.#complete(inherited);
    declaration.base = base?.declaration;
    const options = { owner: declaration.name, namespace: declaration.namespace, isClass: true };
    const scope = new FieldScope(this, { ...options, names: base?.names?.copy() });
    entry.names = scope.names;
    const nullableText = this.hasNullableText(type);
    const body = bindBody(type, { host: this, values: this.values, scope, declaration, inherited, nullableText });
    declaration.fields = scope.fields;
    declaration.choices = scope.choices;
    const subtypes = this.#settings.prune ? [] : subtypesOf(type).map((subtype) => this.type(subtype).key);
    Object.assign(plan, { extends: base?.key, subtypes: subtypes.length > 0 ? subtypes : undefined }, body);
  }

  /**
   * With `prune`, a type lists only the subtypes that the module turns out to have. A class that is there for another
   * element counts if it extends the type's, because TypeScript lets it stand wherever its base does.
   */
  listKeptSubtypes(): void {
    for (const [type, { plan, declaration, wanted }] of this.#entries) {
      const extendsIt = (heir?: GeneratedClass): boolean => !!heir && (heir === declaration || extendsIt(heir.base));
      const kept = subtypesOf(type).filter((one) => wanted.has(one) || extendsIt(this.#entries.get(one)?.declaration));
      if (kept.length > 0) plan.subtypes = kept.map((subtype) => this.type(subtype).key);
    }
  }

  /** With `prune`, a user who binds some of a family of types wants only those. */
  #wantedSubtypes(declaration: ElementDeclaration, type: ComplexType, declared: BoundType): ComplexType[] {
    const all = subtypesOf(type, declaration);
    if (!this.#settings.prune) return all;
    const bound = all.filter((subtype) => this.#users.binds(subtype));
    // An abstract type needs some subtype, whoever binds it.
    const isChosen = bound.some(({ abstract }) => !abstract) || (!declared.declaration && !type.abstract);
    return isChosen ? bound : all;
  }

  /** A value of `declared` or of any of the element's subtypes, some of whose classes may be the user's. */
  polymorphic(declaration: ElementDeclaration, type: ComplexType, declared: BoundType): ElementBinding {
    const subtypes = this.#wantedSubtypes(declaration, type, declared);
    for (const subtype of subtypes) this.#entries.get(type)?.wanted.add(subtype);
    const covered = new Set(declared.declaration ? [type] : []);
    const members = [declared];
    for (const subtype of subtypes) {
      const bound = this.type(subtype);
      const base = bound.declaration && this.#superclassOf(subtype);
      if (!base || !covered.has(base)) members.push(bound);
      if (bound.declaration) covered.add(subtype);
    }
    const restated =
      !declared.declaration ||
      (declaration.block.length > 0 && subtypesOf(type, declaration).length < subtypesOf(type).length);
    const keys = restated && type.derived.length > 0 ? subtypes.map((subtype) => this.type(subtype).key) : undefined;
    const hint = declared.declaration && members.length === 1 ? valueUse(importOf(declared.declaration)) : undefined;
    return {
      value: { ...unionOf(members.map((member) => named(member.type()))), hint: { type: hint } },
      holding: { type: declared.key, subtypes: keys },
      declaration: declared.declaration,
    };
  }

  get #isDecorated(): boolean {
    return this.#settings.databinding === 'jaxbri';
  }

  #use(declaration: ElementDeclaration, context: string, unwrap: boolean): ElementBinding {
    const use = this.#users.forElement(declaration) ?? this.#generated(declaration, context, unwrap);
    return declaration.nillable ? { ...use, value: orNull(use.value) } : use;
  }

  #generated(declaration: ElementDeclaration, context: string, unwrap: boolean): ElementBinding {
    const { type, name } = declaration;
    if (type.kind === 'any') return { value: named(packageType('AnyValue')), holding: { type: 'xs:anyType' } };
    if (type.kind !== 'complex') {
      const holding = { type: this.builder.simpleType(type), ...this.values.plan(type) };
      return { value: this.values.of(type), holding };
    }
    const wrapper = unwrap && !this.#users.forType(type) ? this.#wrapper(type, context) : undefined;
    return wrapper ?? this.polymorphic(declaration, type, this.type(type, context, name.namespace));
  }

  #wrapper(type: ComplexType, context: string): ElementBinding | undefined {
    const known = this.#wrappers.get(type);
    const node = known ? undefined : wrappedItem(type);
    if (!node) return known;
    const { declaration } = node;
    const name = this.names.fixed(type) ?? context;
    // A decorator can name one wrapper, and not one inside another.
    const item = this.#use(declaration, name + pascalCase(declaration.name.localName), !this.#isDecorated);
    const content = [this.builder.element(node, { field: 'items', ...item.holding })];
    const key = this.builder.addType(`${name}#items`, { ...this.builder.complexType(type), unwrap: true, content });
    const use = { value: { ...arrayOf(item.value), item: declaration }, holding: { type: key } };
    this.#wrappers.set(type, use);
    return use;
  }

  #entry(type: ComplexType, context: string, namespace: string): GeneratedType {
    let entry = this.#entries.get(type);
    if (!entry) {
      const declaration: GeneratedClass = {
        kind: 'class',
        name: this.names.of(type, context),
        namespace: type.name?.namespace ?? namespace,
        documentation: type.documentation,
        abstract: type.abstract,
        // An anonymous SOAP array only borrows the name of its base.
        typeName: this.names.fixed(type) === undefined ? undefined : type.name,
        elements: [],
        base: undefined,
        fields: [],
        choices: [],
      };
      const target = importOf(declaration);
      const plan = { class: code`() => ${valueUse(target)}`, ...this.builder.complexType(type) };
      const key = this.builder.addType(declaration.name, plan);
      entry = { key, type: () => typeUse(target), declaration, plan, wanted: new Set() };
      this.#entries.set(type, entry);
      this.declarations.push(declaration);
      this.#unfinished.push(type);
    }
    return entry;
  }

  /** A restriction or mixed content has fields that its base's would contradict, so its class stands alone. */
  #superclassOf(type: ComplexType): ComplexType | undefined {
    const base = extendedType(type);
    if (!base?.name || base.mixed || type.mixed || this.#users.forType(base)) return undefined;
    if (this.#settings.databinding !== 'xmlbeans') return base;
    const from = type.name?.namespace ?? this.#entries.get(type)?.declaration.namespace ?? '';
    // Modules that extend each other's classes cannot be loaded.
    const reached = new Set([base.name.namespace]);
    for (const namespace of reached) for (const next of this.#bases.get(namespace) ?? []) reached.add(next);
    if (from === base.name.namespace) return base;
    if (reached.has(from)) return undefined;
    this.#bases.set(from, (this.#bases.get(from) ?? new Set<string>()).add(base.name.namespace));
    return base;
  }
}
