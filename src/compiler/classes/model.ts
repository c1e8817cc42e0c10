import type { Place } from '../../contract/source.js';
import type { Representation } from '../../plan/simple.js';
import type { Importable } from '../code.js';

/** A class, an interface or an object type of the user's. There is one for each, so `===` compares them. */
export interface ClassInfo {
  /** For an object type that has no name, one made from where it stands. */
  readonly name: string;
  readonly kind: 'class' | 'interface';
  readonly abstract: boolean;
  readonly place: Place;
  readonly documentation: string | undefined;
  /** Undefined where it is not exported. */
  readonly export: Importable | undefined;
  /** How many type parameters have no default. */
  readonly typeParameters: number;
  /** For a generic type with its arguments filled in, such as `Page<Item>`: the declaration, `Page<T>`. */
  readonly generic?: ClassInfo | undefined;
  /** What it extends or implements. A class's superclass is first. */
  readonly bases: readonly ClassInfo[];
  /** Fields, parameter properties and accessors, with the inherited ones first. Private names start with `#`. */
  readonly properties: ReadonlyMap<string, Property>;
  readonly methods: ReadonlyMap<string, Signature>;
  readonly staticMethods: ReadonlyMap<string, Signature>;
  /** Its own or the inherited one. Undefined where it has none. */
  readonly construct: Signature | undefined;
  /** False where its constructors plainly put none of their arguments into this field. */
  mayFill(field: string): boolean;
}

export interface Property {
  readonly name: string;
  /** The place of its name. */
  readonly place: Place;
  readonly documentation: string | undefined;
  readonly type: TsType;
  /** False for a getter with no setter. A `readonly` field can still be set. */
  readonly settable: boolean;
  /** False for a setter with no getter. */
  readonly gettable: boolean;
  /** What the setter takes, where it states another type than the getter. */
  readonly setterType?: TsType | undefined;
  readonly isAccessor: boolean;
  /** It is declared with the keyword `accessor`. */
  readonly isAutoAccessor?: boolean | undefined;
  readonly isPublic: boolean;
  readonly hasInitializer: boolean;
  /** Its initial value, where that is a string in quotes. */
  readonly initialText?: string | undefined;
  /** It is declared with a `?`. */
  readonly questionMark?: boolean | undefined;
}

export interface Signature {
  readonly name: string;
  readonly place: Place;
  readonly documentation: string | undefined;
  readonly isPublic: boolean;
  readonly parameters: readonly Parameter[];
  /** It is a method with a `?`. */
  readonly optional?: boolean | undefined;
  /** The class, where all that it does is to return a new instance. */
  readonly constructs?: ClassInfo | undefined;
  /** It returns a Promise. */
  readonly async?: boolean | undefined;
  /** The return type, with any Promise unwrapped. */
  readonly returns: TsType;
}

export interface Parameter {
  /** Empty for a destructuring pattern. */
  readonly name: string;
  readonly place: Place;
  readonly type: TsType;
  /** It has a `?`, a default or a `...`. */
  readonly optional: boolean;
  /** The function's body never mentions it. */
  readonly unused?: boolean | undefined;
}

/** A TypeScript type, as the union of what it can be. */
export interface TsType {
  /** As the user would write it. */
  readonly text: string;
  /** It allows undefined or is void. Without `strictNullChecks`, only where the source says so. */
  readonly optional: boolean;
  readonly nullable: boolean;
  readonly alternatives: readonly Alternative[];
}

export type Alternative = Primitive | ObjectType | Collection | Special;

/** All the literals and enum members of one representation are one alternative. */
export interface Primitive {
  readonly kind: 'primitive';
  readonly representation: Representation;
  /** The only values that it allows. `true | false` has none. */
  readonly literals?: readonly (string | number | bigint | boolean)[];
  /** For an enum, the name of each literal's member. */
  readonly memberNames?: readonly string[];
  /** It allows less than its representation in a way that no list says, as a brand or a template literal does. */
  readonly refinement?: { readonly admits: (text: string) => boolean };
  /** It is Node's `Buffer`, so a plain `Uint8Array` will not do as its value. */
  readonly buffer?: true;
}

export interface ObjectType {
  readonly kind: 'object';
  readonly info: ClassInfo;
  /** It is a collection class, such as an ORM's, and can be bound as this. */
  readonly items?: Collection | undefined;
}

/** Readonly or not. */
export interface Collection {
  readonly kind: 'array' | 'Set' | 'Map';
  readonly item: TsType;
  readonly key?: TsType;
  /** It must be more than a collection of such items, as one with a brand or a first item must. */
  readonly refined?: true;
  /** The tuple, the Record or the collection class that it stands for. */
  readonly declared?: Alternative;
  /** For a tuple: the least and the most items. */
  readonly length?: readonly [number, number];
  /** For a collection class: the method that takes an item. */
  readonly add?: string;
}

export interface Special {
  /**
   * `unknown` also stands for `any` and `object`. `unresolved` is a type that the compiler could not find, and
   * `unsupported` is a function, a symbol, a tuple and the like. The others are the package's own types.
   */
  readonly kind: 'unknown' | 'unresolved' | 'unsupported' | 'XmlNode' | 'XmlNodeAttribute' | 'TypedValue';
  /** It is a Record, or a tuple of one type, and can be bound as this. */
  readonly items?: Collection;
  /** What it is, where the advice depends on that. */
  readonly what?: 'Promise' | 'mixed tuple';
}

/** Whether `info` is `ancestor`, or extends or implements it at any depth. */
export function inherits(info: ClassInfo, ancestor: ClassInfo): boolean {
  return info === ancestor || info.generic === ancestor || info.bases.some((base) => inherits(base, ancestor));
}

/** The class itself, and then all that it extends or implements. */
export function lineageOf(info: ClassInfo): ClassInfo[] {
  return [info, ...(info.generic ? [info.generic] : []), ...info.bases.flatMap(lineageOf)];
}

/** The collection that a type is, if it is nothing else. */
export function collectionOf(type: TsType): Collection | undefined {
  const [only, ...others] = type.alternatives;
  return only && 'item' in only && others.length === 0 ? only : undefined;
}

/**
 * A tuple, a Record or a collection class as the collection that binding fills. Any other type stays as it is.
 * A converter or a marshaller takes such a value whole, so this is not for a field that has one.
 * @param isBound Whether a class has bound members of its own, and so is an object although it has items.
 */
export function asCollection(type: TsType, isBound: (info: ClassInfo) => boolean): TsType {
  const [only, other] = type.alternatives;
  if (!only || other || !('items' in only) || !only.items) return type;
  if (only.kind === 'object' && isBound(only.info)) return type;
  return { ...type, alternatives: [{ ...only.items, declared: only }] };
}

/** The classes and interfaces among a type's alternatives, and among those of its items. */
export function classesOf(type: TsType, seen = new Set<TsType>()): ClassInfo[] {
  if (seen.has(type)) return [];
  seen.add(type);
  const found = type.alternatives.flatMap((alternative) => {
    if (alternative.kind === 'object') return [alternative.info];
    return 'item' in alternative ? classesOf(alternative.item, seen) : [];
  });
  return [...new Set(found)];
}
