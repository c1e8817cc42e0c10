import { bindsAllFields, inSourceOrder } from '../../plan/rules/fields.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { BoundName, Mapping, Mappings, Member, RegisteredConverter } from '../mappings/model.js';
import { unite } from '../mappings/options.js';
import { readConverters } from './converters.js';
import { DeclaredClass } from './declared-class.js';
import { checkBases } from './decorators/bases.js';
import { creationOf, firstOptionsWith, hooksOf, membersWithoutFields } from './decorators/class-options.js';
import { type ClassSource, readClassSource, siteOf } from './decorators/class-source.js';
import { Evaluator } from './decorators/constants.js';
import { boundName, type DecoratorContext } from './decorators/context.js';
import { DiagnosticCollector, didYouMean } from './decorators/diagnostic-collector.js';
import { type DecoratedField, fieldName } from './decorators/fields.js';
import { impliedFields, publicMembersOf, transientIn } from './decorators/implied-fields.js';
import { NamedMappingIndex } from './decorators/named.js';
import { nest, type PlacedMember, stepsOf } from './decorators/paths.js';
import { memberFor } from './decorators/roles.js';
import { type DecoratorUse, UseReader } from './decorators/uses.js';
import { type ClassInfo, inherits, type Property } from './model.js';
import type { ClassProject } from './project.js';

export interface DecoratorOptions {
  /** Picks the decorators that have this name as their `binding` option, beside those that have none. */
  readonly bindingName?: string | undefined;
  /** Leaves out those that have none. */
  readonly bindingOnly?: boolean | undefined;
  /** The names of the classes that binding files map. */
  readonly mapped?: ReadonlySet<string> | undefined;
}

export interface DecoratorReading {
  readonly mappings: Mappings;
  /**
   * The diagnostics, including the project's syntax errors. `mappingOf` adds to these, and to the named mappings, for
   * a class that is new to it.
   */
  readonly diagnostics: Diagnostic[];
  /** A class with no decorators has a mapping with no members. */
  mappingOf(info: ClassInfo): Mapping | undefined;
  /** What `fields: 'all'` adds to a mapping of a binding file. */
  impliedMembers(info: ClassInfo, isTaken: (name: string) => boolean, namespace: string | undefined): Member[];
}

/** Turns the decorators on a project's classes, and on all that those reach, into mappings. */
export function readDecorators(project: ClassProject, options: DecoratorOptions = {}): DecoratorReading {
  const reader = new DecoratorReader(project, options);
  return {
    mappings: { named: reader.named.all, converters: reader.converters, prefixes: new Map() },
    diagnostics: reader.report.diagnostics,
    mappingOf: (info) => (info instanceof DeclaredClass ? reader.read(info) : undefined),
    impliedMembers: (info, isTaken, namespace) =>
      info instanceof DeclaredClass ? reader.impliedMembers(info, isTaken, namespace) : [],
  };
}

type MutableMapping = { -readonly [Key in keyof Mapping]: Mapping[Key] };

interface BoundMember extends PlacedMember {
  /** What it was made from, for a subclass that declares the field again with another type. */
  readonly from?: { readonly decorated: DecoratedField; readonly context: DecoratorContext };
}

interface ClassState {
  readonly owner: DeclaredClass;
  readonly source: ClassSource;
  /** It binds all its fields because the class that holds it does. */
  readonly follows: boolean;
  /** The first is the class's own. The others repeat it for further global elements. */
  readonly mappings: readonly [MutableMapping, ...MutableMapping[]];
  bound?: readonly BoundMember[];
}

/** A mapping is made at once and filled in later, so that classes may refer to each other in cycles of any length. */
class DecoratorReader {
  readonly named = new NamedMappingIndex();
  readonly report: DiagnosticCollector;
  readonly converters: readonly RegisteredConverter[];
  readonly #project: ClassProject;
  readonly #bindingName: string | undefined;
  readonly #onlyBinding: string | undefined;
  readonly #mapped: ReadonlySet<string>;
  readonly #sources = new Map<DeclaredClass, ClassSource>();
  readonly #states = new Map<ClassInfo, ClassState>();
  readonly #followers = new Map<ClassInfo, ClassState>();
  readonly #pending = new Set<ClassState>();

  constructor(project: ClassProject, { bindingName, bindingOnly, mapped = new Set() }: DecoratorOptions) {
    this.#mapped = mapped;
    this.report = new DiagnosticCollector(project.diagnostics);
    this.converters = readConverters(project, this.report);
    this.#project = project;
    this.#bindingName = bindingName;
    this.#onlyBinding = bindingOnly ? bindingName : undefined;
    for (const info of project.classes) {
      if (info instanceof DeclaredClass && info.classNode && this.#isDecorated(info)) this.#stateOf(info);
    }
    this.#finish();
    const known = new Set([...this.#sources.values()].flatMap(({ bindings }) => bindings));
    if (bindingName !== undefined && !bindingOnly && !known.has(bindingName) && this.report.failures === 0) {
      const otherwise =
        known.size > 0
          ? `the bindings are ${[...known].join(', ')}`
          : `add { binding: '${bindingName}' } to its decorators, or leave the name out`;
      this.report.error(
        'unknown-binding',
        undefined,
        `no decorator is part of a binding named "${bindingName}"`,
        didYouMean(bindingName, known, otherwise),
      );
    }
  }

  read(owner: DeclaredClass): Mapping {
    const [mapping] = this.#stateOf(owner).mappings;
    this.#finish();
    return mapping;
  }

  impliedMembers(owner: DeclaredClass, isTaken: (name: string) => boolean, namespace: string | undefined): Member[] {
    const { transient } = this.read(owner);
    const context = { ...this.#contextOf(owner, true), namespace };
    const fields = impliedFields((name) => isTaken(name) || transient.includes(name), context);
    const members = fields.flatMap((field) => memberFor(field, context) ?? []);
    this.#finish();
    return members;
  }

  #finish(): void {
    for (const state of this.#pending) this.#fill(state);
    this.#pending.clear();
  }

  #sourceOf(owner: DeclaredClass): ClassSource {
    const source =
      this.#sources.get(owner) ??
      readClassSource(
        owner,
        new UseReader(owner.reader.checker, this.report, this.#onlyBinding),
        this.#bindingName,
        this.report,
      );
    this.#sources.set(owner, source);
    return source;
  }

  #isDecorated(owner: DeclaredClass): boolean {
    const { types, elements, fields, failed } = this.#sourceOf(owner);
    return (
      failed ||
      types.length + elements.length + fields.length > 0 ||
      owner.superclasses.some((base) => this.#isDecorated(base))
    );
  }

  /** What the class states, or else the nearest of its bases. */
  #namespaceOf(owner: DeclaredClass): string | undefined {
    const { types, elements } = this.#sourceOf(owner);
    const own = firstOptionsWith([...types, ...elements], 'namespace')?.text('namespace')?.value;
    return own ?? owner.superclasses.map((base) => this.#namespaceOf(base)).findLast((each) => each !== undefined);
  }

  /** The class decorators of the class and of its bases, the nearest first. */
  #classUses(owner: DeclaredClass): DecoratorUse[] {
    const { types, elements } = this.#sourceOf(owner);
    return [...types, ...elements, ...owner.superclasses.toReversed().flatMap((base) => this.#classUses(base))];
  }

  /** @param isInside The class that holds it binds all its fields. */
  #bindsAll(owner: DeclaredClass, isInside: boolean): boolean {
    const uses = this.#classUses(owner);
    return bindsAllFields({
      stated: firstOptionsWith(uses, 'fields')?.passedTo('mapping').fields,
      isInside,
      hasClassDecorator: uses.some(({ options }) => options.text('name')?.value !== ''),
      isValue: () => !this.#isDecorated(owner) && owner.methods.has('toString'),
    });
  }

  #stateOf(owner: DeclaredClass, isInside = false): ClassState {
    const follows = isInside && this.#bindsAll(owner, true) && !this.#bindsAll(owner, false);
    const states = follows ? this.#followers : this.#states;
    const known = states.get(owner);
    if (known) return known;
    const source = this.#sourceOf(owner);
    const failures = this.report.failures;
    const nameOf = ({ options }: DecoratorUse): BoundName =>
      boundName(
        options.text('name') ?? { value: owner.name, place: owner.place },
        options.text('namespace')?.value,
        this.#namespaceOf(owner),
        this.report,
      );
    const [element, ...others] = source.elements.map(nameOf);
    const [typeName, ...otherTypeNames] = source.types
      .filter(({ options }) => options.text('name')?.value !== '')
      .map(nameOf);
    const incomplete =
      source.failed || this.report.failures > failures || this.report.isUnparsable(owner.place) || undefined;
    const first: MutableMapping = {
      ...unite('mapping', []),
      origin: 'decorators',
      owner,
      place: owner.place,
      site: siteOf(owner, source, this.#onlyBinding),
      element,
      typeName,
      otherTypeNames,
      followsHolder: follows,
      members: [],
      creation: {},
      hooks: {},
      incomplete,
    };
    const state: ClassState = {
      owner,
      source,
      follows,
      mappings: [first, ...others.map((name) => ({ ...first, element: name, sameAs: first }))],
    };
    states.set(owner, state);
    this.#pending.add(state);
    // A generic class lends its names to the first of its instantiations, whose fields have real types.
    if (element ?? typeName) this.named.add(state.mappings, owner.generic && this.#stateOf(owner.generic).mappings[0]);
    return state;
  }

  #fill(state: ClassState): readonly BoundMember[] {
    if (state.bound) return state.bound;
    state.bound = [];
    const { owner, source, follows, mappings } = state;
    const bases = owner.superclasses
      .filter((base) => this.#isDecorated(base))
      .map((base) => this.#stateOf(base, follows));
    const inherited = bases.flatMap((base) => this.#fill(base));
    const base = bases[0]?.mappings[0];
    const failures = this.report.failures;
    const bindsAll = this.#bindsAll(owner, follows);
    const context = this.#contextOf(owner, bindsAll);
    const uses = [...source.types, ...source.elements];
    const leftOut = transientIn(uses, source.fields, context);
    const transient = [...leftOut, ...bases.flatMap((each) => each.mappings[0].transient)];
    const taken = new Set([...transient, ...inherited.map(({ key }) => key)]);
    const fieldless = membersWithoutFields(uses, context);
    const all = [
      ...inherited.filter(({ key }) => !leftOut.includes(key)).flatMap((bound) => redeclared(bound, owner)),
      ...fieldless.filter(({ path }) => path.length === 0),
      ...(bindsAll ? withImplied(source.fields, taken, context) : source.fields).flatMap((decorated) =>
        bind(decorated, context),
      ),
      // A step stands where its first field does.
      ...fieldless.filter(({ path }) => path.length > 0),
    ];
    state.bound = overriding(all);
    const keys = new Set(state.bound.map(({ key }) => key));
    const filled = {
      ...unite('mapping', [
        ...uses.map(({ options }) => options.passedTo('mapping')),
        ...bases.toReversed().map((each) => each.mappings[0]),
      ]),
      base,
      transient,
      lostFields: this.#isDecorated(owner) ? checkBases(new Set([...keys, ...transient]), context) : undefined,
      members: nest(state.bound, base?.members),
      declared: state.bound.map(({ member }) => member),
      creation: creationOf(uses, context),
      hooks: hooksOf(uses, Object.assign({}, ...bases.map((each) => each.mappings[0].hooks)), context),
    };
    const failed = this.report.failures > failures || bases.some((each) => each.mappings[0].incomplete);
    for (const mapping of mappings) Object.assign(mapping, filled, failed && { incomplete: true });
    return state.bound;
  }

  #contextOf(owner: DeclaredClass, bindsAll: boolean): DecoratorContext {
    return {
      owner,
      namespace: this.#namespaceOf(owner),
      bindingName: this.#bindingName,
      onlyBinding: this.#onlyBinding,
      evaluator: new Evaluator(owner.reader.checker),
      report: this.report,
      mappingOf: (info) => this.#stateOf(info as DeclaredClass, bindsAll).mappings[0],
      isBound: (info) => this.#mapped.has(info.name) || (info instanceof DeclaredClass && this.#isDecorated(info)),
      hasSubclasses: (info) => this.#project.classes.some((other) => other !== info && inherits(other, info)),
      named: this.named,
      converters: this.converters,
      exportedSubclasses: () =>
        this.#project.classes.filter(
          (info) => info.kind === 'class' && inherits(info, owner.generic ?? owner) && info.export,
        ),
    };
  }
}

/** A member that is declared again keeps its place, and loses its copies. */
function overriding(all: readonly BoundMember[]): BoundMember[] {
  const byKey = new Map<string, BoundMember[]>();
  for (const bound of all) {
    byKey.set(bound.key, [...((bound.from?.decorated.copy && byKey.get(bound.key)) || []), bound]);
  }
  return [...byKey.values()].flat();
}

function withImplied(
  own: readonly DecoratedField[],
  taken: ReadonlySet<string>,
  context: DecoratorContext,
): DecoratedField[] {
  const nameOf = ({ property }: DecoratedField): string => property.name;
  const implied = impliedFields((name) => taken.has(name) || own.some((one) => nameOf(one) === name), context);
  return inSourceOrder(own, implied, publicMembersOf(context.owner), nameOf);
}

function bind(decorated: DecoratedField, context: DecoratorContext): BoundMember[] {
  const { property, role } = decorated;
  const member = memberFor(decorated, context);
  const key = fieldName(property, context);
  const failures = context.report.failures;
  const path = stepsOf(role.options.text('path'), context);
  return member && context.report.failures === failures ? [{ key, path, member, from: { decorated, context } }] : [];
}

/** A base's decorator still holds for a field that a subclass declares again without one. */
function redeclared(bound: BoundMember, owner: DeclaredClass): BoundMember[] {
  const property = bound.key.startsWith('#') ? undefined : owner.properties.get(bound.key);
  if (!bound.from || !property || isAlike(property, bound.from.decorated.property)) return [bound];
  const { decorated, context } = bound.from;
  const { options } = decorated.role;
  const [again] = bind(
    { ...decorated, property, role: { ...decorated.role, options: options.without('type') } },
    context,
  );
  return again ? [{ ...again, path: bound.path }] : [];
}

function isAlike(a: Property, b: Property): boolean {
  return (a.type === b.type || a.type.text === b.type.text) && a.settable === b.settable && a.gettable === b.gettable;
}
