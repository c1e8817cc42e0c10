import type { Accessor, Class, CollectionPlan, FieldPlan } from '../../plan/plan.js';
import { entryParts } from '../../plan/rules/entries.js';
import { isNillable, isRequired, type MemberFacts, valueWhenAbsent } from '../../plan/rules/member.js';
import { ownOption } from '../classes.js';
import { registeredFor } from '../converters.js';
import { isDecorated, lineageOf } from '../metadata.js';
import type { FieldType } from '../options.js';
import { BoundClass } from './bound-class.js';
import { fieldlessOf } from './fieldless.js';
import { type BoundMember, memberError } from './members.js';
import { isValueClass } from './public-members.js';
import { isComplex } from './values.js';

type CollectionKind = CollectionPlan['kind'];

const COLLECTIONS = new Map<unknown, CollectionKind>([
  [Array, 'array'],
  [Set, 'Set'],
  [Map, 'Map'],
]);

function collectionKindOf(value: unknown): CollectionKind | undefined {
  if (Array.isArray(value)) return 'array';
  if (value instanceof Set) return 'Set';
  return value instanceof Map ? 'Map' : undefined;
}

/** The method by which a collection class, such as an ORM's, takes an item. */
function adderOf(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null || !(Symbol.iterator in value)) return undefined;
  const type = value.constructor as Class;
  if (isDecorated(type) || registeredFor(type).length > 0 || ArrayBuffer.isView(value)) return undefined;
  return ['add', 'push'].find((name) => typeof Reflect.get(value, name) === 'function');
}

/** What the run time can infer about one member, from its decorators and its value in a new instance. */
export class MemberInfo {
  readonly member: BoundMember;
  readonly bound: BoundClass;
  readonly initial: unknown;
  readonly collection: CollectionKind | undefined;
  /** The member is a getter with no setter, and the constructor does not take it either. */
  readonly computed: boolean;
  readonly #isArgument: boolean;
  readonly #accessor: Accessor;

  constructor(member: BoundMember, bound: BoundClass) {
    const { name } = member;
    this.member = member;
    this.bound = bound;
    this.#isArgument = bound.arguments?.flat().includes(member.field) === true;
    this.#accessor = member.access ?? {
      get: (object) => Reflect.get(object, name),
      set: (object, value) => Object.assign(object, { [name]: value }),
    };
    this.initial = this.#valueIn(bound.sample);
    this.collection = this.#collectionKind();
    this.computed = !this.#isArgument && !this.#isSettable() && this.collection !== 'object';
    if (this.computed && member.access) {
      this.markUnreadable(
        'a decorator cannot tell whether a #private getter has a setter; decorate a field, or a public getter',
      );
    }
  }

  #collectionKind(): CollectionKind | undefined {
    const { options, modifiers, designType } = this.member;
    const known = options.collection ?? collectionKindOf(this.initial) ?? COLLECTIONS.get(designType);
    if (known) return known;
    if (options.key !== undefined) return this.initial?.constructor === Object ? 'Record' : 'Map';
    if (adderOf(this.initial) && !options.converter && !options.marshaller) return 'object';
    return options.wrapper !== undefined || modifiers.has('XmlList') ? 'array' : undefined;
  }

  /** Where the XML has the keys and the values of a Map or a Record, unless its values have their keys. */
  get entry(): ReturnType<typeof entryParts> {
    const { role, options } = this.member;
    if (role !== 'XmlElement' || (this.collection !== 'Map' && this.collection !== 'Record')) return undefined;
    const holdsObjects = Boolean(options.converter ?? options.marshaller) || this.holdsObjects;
    return entryParts({ key: options.key, value: options.value, holdsObjects });
  }

  get holdsObjects(): boolean {
    return !this.member.options.converter && isComplex(this.type) && !this.isMadeFromText(this.type);
  }

  /** Nothing here shows what a constructor takes, so the user must accept that it is the text of `toString`. */
  isMadeFromText(type: FieldType | undefined): boolean {
    return isComplex(type) && isValueClass(type as Class) && this.accepts('assumed-conversion');
  }

  /** The type of the value, or of a collection's items. */
  get type(): FieldType | undefined {
    const { options, designType } = this.member;
    if (options.type) return this.resolve(options.type);
    if (this.collection) return undefined;
    const { initial } = this;
    const ofInitial: unknown = initial === undefined || initial === null ? undefined : initial.constructor;
    return [designType, ofInitial].find((type) => typeof type === 'function' && type !== Object) as Class | undefined;
  }

  /** Whether the XML must have the member's one element, attribute or group. */
  get required(): boolean {
    return isRequired(this.#facts(false));
  }

  get nillable(): boolean {
    return this.member.role === 'XmlElement' && isNillable(this.#facts(false));
  }

  /** Whether the member, its class or a base of that accepts a code. */
  accepts(code: string): boolean {
    const ofClasses = lineageOf(this.bound.class).map((owner) => ownOption(owner, 'accept', this.bound.binding));
    return [this.member.options.accept, ...ofClasses].some((codes) => codes?.includes(code));
  }

  #facts(repeats: boolean): MemberFacts {
    const { role, options } = this.member;
    return {
      required: options.required,
      nillable: role === 'XmlElement' ? options.nillable : undefined,
      hasDefault: options.default !== undefined,
      repeats,
      // On a class, this code says nothing of which members have a `?`.
      mayBeUndefined: !this.#isArgument && this.initial === undefined && !options.accept?.includes('required-field'),
      mayBeNull: !repeats && this.initial === null,
      // An argument that is left out gets whatever its parameter's default is.
      hasInitial: !this.#isArgument && this.initial !== undefined,
      isRead: () => !this.computed,
      mayBeNil: () => role === 'XmlElement' && !this.#needsAttributes([]),
    };
  }

  /** A nil element must still have its required attributes, and null has no values for them. */
  #needsAttributes(within: readonly FieldType[]): boolean {
    const { options, modifiers } = this.member;
    if (this.collection || options.converter || options.marshaller || modifiers.has('XmlIDREF')) return false;
    const type = this.type as Class;
    if (typeof type !== 'function' || !isDecorated(type) || within.includes(type)) return false;
    const held = new BoundClass(type, this.bound.binding);
    return (
      fieldlessOf(type, held.binding).some(({ name, fixed }) => name.startsWith('@') && fixed !== undefined) ||
      held.members.some((member) => {
        const { role, options } = member;
        if (options.path !== undefined || (role !== 'XmlAttribute' && role !== 'XmlGroup')) return false;
        const info = new MemberInfo(member, held);
        return info.required && (role === 'XmlAttribute' || info.#needsAttributes([...within, type]));
      })
    );
  }

  resolve(type: () => FieldType): FieldType {
    // A class given in place of the arrow would be called without `new`, and String would give ''.
    const found: unknown = typeof type === 'function' && !Object.hasOwn(type, 'prototype') ? type() : callSafely(type);
    if (typeof found === 'function' || (typeof found === 'object' && found !== null)) return found as FieldType;
    throw this.error('`type` must be a function that gives a class, an enum or a list, as in `type: () => Address`');
  }

  /** For a member whose whole value goes to one place, even if that value is a collection. */
  single(): FieldPlan {
    const { member } = this;
    const isKindKnown =
      this.initial != null || (member.designType ?? Object) !== Object || this.collection !== undefined;
    const isConverted = member.options.converter ?? member.options.marshaller;
    const access = isKindKnown || isConverted ? member.access : this.#rejectingCollections();
    return { ...this.#plan(access), absent: this.#absent(false) };
  }

  /** For a collection whose items each have an element or a group. */
  repeated(): FieldPlan {
    return { ...this.#plan(this.member.access), ...this.collectionPlan(), absent: this.#absent(true) };
  }

  collectionPlan(): { collection?: CollectionPlan } {
    const { collection: kind } = this;
    const { key } = this.member.options;
    const made = this.#collectionFactory();
    if (kind === undefined || (kind === 'array' && !made)) return {};
    if (kind === 'object')
      return { collection: { kind, inPlace: true, methods: { add: adderOf(this.initial) ?? '' } } };
    if (kind !== 'Map' && kind !== 'Record') return { collection: { kind, ...made } };
    if (this.entry) return { collection: { kind, key: 'key', value: 'value', ...made } };
    if (key !== undefined) return { collection: { kind, key, ...made } };
    throw this.error(
      `a ${kind} needs a key; name a property of its items, as in \`key: 'id'\`, or an attribute, as in \`key: '@id'\`, or add a \`marshaller\``,
    );
  }

  /** A member that starts as a subclass of Array, Set or Map keeps that class. */
  #collectionFactory(): Pick<CollectionPlan, 'factory'> | undefined {
    if (!this.collection || collectionKindOf(this.initial) !== this.collection) return undefined;
    const prototype: object = Object.getPrototypeOf(this.initial);
    if (Object.getPrototypeOf(Object.getPrototypeOf(prototype)) === null) return undefined;
    const subclass = prototype.constructor as new () => unknown[] | Set<unknown>;
    const base = { array: Array, Set, Map }[this.collection as 'array' | 'Set' | 'Map'];
    // Where its constructor needs arguments or adds items, it cannot be run, and only its methods are kept.
    const isSimple = callSafely(() => [...new subclass()].length) === 0;
    return { factory: () => Reflect.construct(isSimple ? subclass : base, [], subclass) };
  }

  /** Reaches the member, with `adapt` applied to what is written. */
  adapted(adapt: (value: unknown) => unknown): Accessor {
    return { ...this.#accessor, get: (object) => adapt(this.#accessor.get(object)) };
  }

  error(reason: string): Error {
    return memberError(this.member, reason);
  }

  /** Notes why the member cannot be read. */
  markUnreadable(reason: string): void {
    this.bound.readErrors.push(memberError(this.member, reason));
  }

  #plan(access: Accessor | undefined): FieldPlan {
    return {
      field: this.member.field,
      ...(access && { access: () => access }),
      ...(this.computed && { computed: true }),
      ...(this.accepts('changed-value') && { mayChange: true }),
      ...(this.accepts('order-lost') && { anyOrder: true }),
      ...(this.member.options.tolerate && { tolerate: this.member.options.tolerate }),
      ...(this.member.modifiers.has('XmlID') && { id: true }),
    };
  }

  #absent(repeats: boolean): NonNullable<FieldPlan['absent']> {
    const facts = this.#facts(repeats);
    const isCertain = isRequired(facts);
    const absent = valueWhenAbsent({
      ...facts,
      isCertain,
      // Without types, only the option `required` can say that undefined is no value for the member.
      mayBeUndefined: !isCertain,
      nullIsAbsence: facts.mayBeNull && !this.nillable,
      holdsCollection: false,
    });
    // A getter that throws on a new instance shows no initial value, and is not to be cleared.
    return absent === 'undefined' && !this.#isArgument ? 'initial' : absent;
  }

  /** For a member that may or may not be a collection. It is taken for a single value, and throws if that proves wrong. */
  #rejectingCollections(): Accessor {
    const check = (value: unknown): unknown => {
      const kind = collectionKindOf(value);
      if (kind === undefined) return value;
      const remedy = {
        XmlAttribute: 'add @XmlList()',
        XmlText: 'add @XmlList()',
        XmlAnyElement: 'start it as `[]`',
      }[this.member.role as string];
      throw this.error(`it holds a collection; ${remedy ?? `add \`collection: '${kind}'\``}`);
    };
    return {
      ...this.adapted(check),
      set: (object, value) => {
        check(this.#valueIn(object));
        this.#accessor.set?.(object, value);
      },
    };
  }

  #isSettable(): boolean {
    const { access, name } = this.member;
    if (access) return access.set !== undefined;
    for (let holder = this.bound.class.prototype; holder; holder = Object.getPrototypeOf(holder)) {
      const descriptor = Object.getOwnPropertyDescriptor(holder, name);
      if (descriptor) return descriptor.set !== undefined || descriptor.writable === true;
    }
    return true;
  }

  /** A getter may throw while its state is unset. */
  #valueIn(object: object | undefined): unknown {
    return object && callSafely(() => this.#accessor.get(object));
  }
}

function callSafely(action: () => unknown): unknown {
  try {
    return action();
  } catch {
    return undefined;
  }
}
