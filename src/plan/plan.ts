import type { PrefixOptions } from './prefixes.js';
import type { PlanName, SimpleTypePlan, ValuePlan } from './simple.js';
import type { Slip } from './slips.js';

/** The version of the plan format that the compiler writes. */
export const PLAN_FORMAT = 1;

/** A class whose instances are `T`, whatever its constructor takes and whoever may call it. */
export interface Class<T = object> {
  readonly name: string;
  readonly prototype: T;
}

/**
 * What the reader and the writer need to know, as data. It is one tree for both the XML's grammar and the
 * objects' fields. References to user code are functions, so that modules may import each other.
 */
export interface Plan {
  readonly format: typeof PLAN_FORMAT;
  /** The prefixes that this plan's names use. They are written where nothing below says otherwise. */
  readonly namespaces: Readonly<Record<string, string>>;
  /** The prefix whose elements are written without it. */
  readonly defaultPrefix?: string;
  /** The prefixes that the settings or a binding file ask for, in documents and in SOAP messages. */
  readonly prefixes?: PrefixOptions;
  /** With it, a document's default namespace is that of its root, and `defaultPrefix` is only for SOAP. */
  readonly documents?: DocumentsPlan;
  /** The plan leaves out part of its contract, so a name that it lacks may still be valid. */
  readonly partial?: true;
  /** It was made with `prune`, so it may lack some subtypes of the types that it has. */
  readonly pruned?: true;
  /** There is no contract but the classes, so `keep` takes whatever they do not name for unbound content. */
  readonly implied?: true;
  /** By type, the subtypes that have no class. `keep` reads them as that type, and keeps what they add. */
  readonly keptSubtypes?: Readonly<Record<PlanName, readonly PlanName[]>>;
  /** Each object's `unbound` is complete, so one that has none declares only its bound fields. */
  readonly listsUnbound?: true;
  /** The optional code that this plan needs, such as `patternFacets`. */
  readonly features?: readonly object[];
  /** The elements that may be the root of a document or of a message part. */
  readonly elements: readonly ElementPlan[];
  /** The global attributes, by which those that a wildcard admits are validated. */
  readonly attributes?: readonly AttributePlan[];
  /** A complex type's key is the name of its class, with `#` and more where that is not unique. */
  readonly types: Readonly<Record<string, TypePlan>>;
}

/** How the contract's schemas spell their namespaces. Each namespace is named by its prefix in the plan. */
export interface DocumentsPlan {
  /** The usual prefix, where that is another. */
  readonly renamed?: Readonly<Record<string, string>>;
  /** The namespaces that usually have their prefix even on the root element. */
  readonly prefixedRoots?: readonly string[];
  /** The default namespaces of a binding file that states no prefix. They take the place of the root's. */
  readonly defaults?: readonly string[];
}

export type TypePlan = SimpleTypePlan | ComplexTypePlan;

/** A built-in type such as `xs:int` or `xs:anyType`, a key of the plan's `types`, or a type spelled out in place. */
export type TypeRef = string | TypePlan;

/** How the object for an element or a group is made. With nothing stated it is a plain object. */
export interface ObjectPlan {
  readonly class?: () => Class;
  /** Such objects are only read, or only written. */
  readonly direction?: 'input' | 'output';
  /** There is no object: the value is that of its only field, as an array is for its wrapper element. */
  readonly unwrap?: true;
  /** Makes the object in place of the class's constructor. */
  readonly factory?: (...values: never[]) => object;
  /**
   * The fields whose values the constructor or the factory takes, and which are then not set. A list stands for one
   * object with those fields, and null for a parameter that gets nothing.
   */
  readonly arguments?: readonly (string | readonly string[] | null)[];
  /** The `arguments` that the constructor does not store, so that their fields must be set as well. */
  readonly alsoSet?: readonly string[];
  /** Properties that tell the members of a union apart. They are set on reading, and compared on writing. */
  readonly discriminants?: Readonly<Record<string, string | number | boolean>>;
  /** Members that have one value in every instance, by which a copy shows its class. They are never set. */
  readonly literals?: Readonly<Record<string, string | number | boolean>>;
  /** The members that the class declares and nothing binds. Writing warns of any other key that it leaves out. */
  readonly unbound?: readonly string[];
  /** The members that are bound only in the object's own subclass, and have a value. */
  readonly subclassMembers?: (object: object) => readonly string[];
  /** The nested objects that have no element of their own. A field that is `in` one comes from this object's XML. */
  readonly embeds?: readonly EmbedPlan[];
  /** Runs on a new object before its fields are set. */
  readonly beforeRead?: Hook;
  readonly afterRead?: Hook;
  readonly beforeWrite?: Hook;
}

/**
 * The name of a method, or a function. It gets the enclosing object, whose fields are not yet set when reading, and
 * which does not yet exist then if its constructor takes arguments.
 */
export type Hook = string | ((object: object, parent: object | undefined) => void);

export interface EmbedPlan extends Omit<ObjectPlan, 'embeds' | 'unwrap'>, FieldPlan {
  readonly field: string;
}

export interface ComplexTypePlan extends ObjectPlan {
  /** The name that `xsi:type` knows the type by. */
  readonly name?: PlanName;
  readonly abstract?: true;
  /** The object, and each one inside it, keeps the XML that it was read from, and is written back into that. */
  readonly keep?: true;
  /** The element has neither an object nor a field. What is inside it binds to the enclosing object. */
  readonly inline?: true;
  /** The type whose attributes, text and content come before this one's. */
  readonly extends?: string;
  /** Every type that `xsi:type` may put in this one's place. */
  readonly subtypes?: readonly string[];
  /** For simple content: the simple type that this type may stand in for. */
  readonly derivesFrom?: string;
  readonly attributes?: readonly AttributePlan[];
  readonly anyAttribute?: WildcardPlan & FieldPlan;
  readonly text?: TextPlan;
  /** In mixed content: the texts that each have a place in `content`, in order. */
  readonly texts?: readonly PlacedTextPlan[];
  /** A sequence. */
  readonly content?: readonly ParticlePlan[];
  /**
   * Text may stand between the elements. With a field, that field is a list of the texts and of one object for
   * each element, and the fields that `content` names are those objects'.
   */
  readonly mixed?: ObjectPlan & FieldPlan;
}

/** Reaches a member that has no property name, such as `#secret`. */
export interface Accessor {
  get(object: object): unknown;
  set?(object: object, value: unknown): void;
}

/** Where a value is kept. Without a `field`, what is read is validated and dropped. */
export interface FieldPlan {
  /** It is an array where the XML can repeat within one object. The branches of a choice may share a field. */
  readonly field?: string;
  /**
   * What the field gets when the XML has nothing for it; `initial` leaves what the constructor put there. The
   * default is `error` for what the XML must have, and `undefined` otherwise.
   */
  readonly absent?: 'error' | 'undefined' | 'null' | 'initial' | 'empty';
  /** The field is a getter with no setter, so it is only written. */
  readonly computed?: true;
  /** The class may hold another value than it is given, and reading does not warn of that. */
  readonly mayChange?: true;
  /** Its values may be written in another order than they were read in, and reading does not warn of that. */
  readonly anyOrder?: true;
  /** The contract violations that reading accepts in the field, and in all that is inside it. */
  readonly tolerate?: readonly Slip[];
  readonly access?: () => Accessor;
  readonly methods?: MethodsPlan;
  /** The embedded object that has the field, or the constant, as a path such as `address.position`. */
  readonly in?: string;
  /** For a field that is written in several places: 1 at its second place, 2 at its third. On reading, all must agree. */
  readonly copy?: number;
  /**
   * Set where only one of the field and the XML repeats. `many` is a collection for a single element. For a single
   * field and a repeating element, `last` keeps the last value, and `one` refuses a second.
   */
  readonly holds?: 'one' | 'last' | 'many';
  /** What the field has in place of an array. */
  readonly collection?: CollectionPlan;
  /** The field's value is what references know its object by. */
  readonly id?: true;
  /** The field holds objects of these types, and the XML has their ids. */
  readonly refers?: readonly string[];
}

/** Names of the methods that reach a field in place of its property. */
export interface MethodsPlan {
  readonly get?: string;
  readonly set?: string;
  /** Says whether there is a value to write. */
  readonly test?: string;
  /** Is told whether a value was read. */
  readonly flag?: string;
  /** Takes one item. */
  readonly add?: string;
  /** Gives an iterable or an iterator of the items. */
  readonly iterate?: string;
  readonly size?: string;
  /** Gives the item at an index. */
  readonly load?: string;
  /** Takes an index and an item. */
  readonly store?: string;
}

export interface CollectionPlan {
  readonly kind: 'array' | 'Set' | 'Map' | 'Record' | 'object';
  /** For a tuple: the least and the most items. */
  readonly length?: readonly [number, number];
  /** The collection that a new object already has is filled, and `factory` serves only where there is none. */
  readonly inPlace?: true;
  /** For a Map or a Record: the property of each item that is its key. */
  readonly key?: string;
  /** For a Map or a Record: the property of each item that is its value. Without it, the item is. */
  readonly value?: string;
  /** Makes the empty collection. */
  readonly factory?: () => object;
  /** Methods of the collection itself. */
  readonly methods?: Pick<MethodsPlan, 'add' | 'iterate' | 'size' | 'load' | 'store'>;
}

/** Lexical values. A QName among them uses the plan's prefixes. */
export interface ValueConstraintPlan {
  readonly default?: string;
  readonly fixed?: string;
  /** The binding's own text. A field is read from it when the XML has none. With no field it is always written. */
  readonly assumed?: string;
}

export interface TextPlan extends FieldPlan, ValuePlan {
  readonly type: string | SimpleTypePlan;
  /** The field is null where the element is nil and has attributes. */
  readonly nullable?: true;
  /** The text that is always there, where no field has it. */
  readonly fixed?: string;
  /** The binding's own text, which the field is read from when the element is empty. */
  readonly assumed?: string;
}

export interface PlacedTextPlan extends TextPlan {
  /** How many of the particles in `content` come before it. */
  readonly after: number;
  /** Where it is empty, the field gets nothing. */
  readonly optional?: true;
}

/** An attribute of a complex type, or a global one. */
export interface AttributePlan extends FieldPlan, ValuePlan, ValueConstraintPlan {
  readonly attribute: PlanName;
  readonly type: string | SimpleTypePlan;
  readonly required?: true;
}

/** One part of a content model. */
export type ParticlePlan = ElementPlan | AnyPlan | GroupPlan;

/** How often a particle occurs. Both bounds are 1 by default, and `max` may be `Infinity`. */
export interface Occurs {
  readonly min?: number;
  readonly max?: number;
}

export interface ElementPlan extends Occurs, FieldPlan, ValuePlan, ValueConstraintPlan {
  readonly element: PlanName;
  readonly type: TypeRef;
  readonly nillable?: true;
  /** Whether the field can hold null. By default, whether the element is nillable. */
  readonly nullable?: boolean;
  /** Replaces the `subtypes` of a complex type. */
  readonly subtypes?: readonly string[];
  /** For any other type: the ways in which the type that `xsi:type` names may not be derived from it. */
  readonly block?: readonly ('extension' | 'restriction')[];
  readonly constraints?: readonly IdentityPlan[];
  /** A `Marshaller`, which turns the whole element into the field's value and back. */
  readonly marshaller?: () => object;
  /** An `xs:anyType` is read as an `XmlNode`, whatever its `xsi:type` names. */
  readonly asNode?: true;
  /** The plan lacks the element's type, so its inside is not validated. `nonempty` says that it is invalid if empty. */
  readonly pruned?: true | 'nonempty';
  /** It is required and has no field, so it can only be written as `keep` has kept it. */
  readonly keptOnly?: true;
  /** It is written whenever the element around it is, even where no field has a value for it. */
  readonly always?: true;
  /** In a group that `selects`: it stands for the occurrences that pass these tests. */
  readonly where?: readonly TestPlan[];
  /** In a group that `selects`: it stands for this one of those that pass, counted from 1. */
  readonly position?: number;
}

/** Holds where what `path` leads to has `value`. The steps are local names, and the last may be `@name`. */
export interface TestPlan {
  readonly path: string;
  readonly value: string;
  /** The type by which values are compared. Without it, their texts are compared. */
  readonly type?: string | SimpleTypePlan;
  /** The text of an attribute that is absent, or of an element that is empty. */
  readonly default?: string;
}

/** Allows the namespaces in `only`, or else all but those in `except`. No namespace is `''`. */
export interface WildcardPlan {
  /** Whether what is admitted must have a declaration, is validated if it has one, or is not validated. */
  readonly any: 'strict' | 'lax' | 'skip';
  readonly only?: readonly string[];
  readonly except?: readonly string[];
}

export interface AnyPlan extends Occurs, FieldPlan, WildcardPlan {
  /** The global elements that are read as objects rather than as `XmlNode`s. With `true`, all that have a class. */
  readonly objects?: true | readonly PlanName[];
  /** The field cannot hold an `XmlNode`, so any other element is refused. */
  readonly objectsOnly?: true;
}

/** With a field, each occurrence of the group is an object of its own. Without, it binds to the enclosing one. */
export type GroupPlan = Occurs &
  FieldPlan &
  ObjectPlan & {
    /** An object with values for several branches of its choice is written as one occurrence for each. */
    readonly splits?: true;
    /**
     * The group stands for this one element, which has no field. Its members are that element again, and each binds
     * the occurrences that it picks. One that none picks is validated and dropped.
     */
    readonly selects?: ElementPlan;
    /** With `selects`: reading warns of each dropped occurrence, since the user has not said to skip them. */
    readonly warns?: true;
  } & (
    | { readonly sequence: readonly ParticlePlan[] }
    | { readonly choice: readonly ParticlePlan[] }
    | { readonly all: readonly ParticlePlan[] }
  );

/** Paths are like `.//a:b/*` and `a:*\/@c`, with the plan's prefixes and with `|` between alternatives. */
export interface IdentityPlan {
  readonly kind: 'unique' | 'key' | 'keyref';
  readonly name: PlanName;
  readonly refer?: PlanName;
  readonly selector: string;
  readonly fields: readonly string[];
}

export function isSimpleTypePlan(type: TypePlan): type is SimpleTypePlan {
  return 'restricts' in type || 'list' in type || 'union' in type;
}
