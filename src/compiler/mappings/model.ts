import type { Place } from '../../contract/source.js';
import type { ELEMENT_OPTIONS, FIELD_OPTIONS, TEXT_OPTIONS, VALUE_OPTIONS } from '../../decorators/option-table.js';
import type { CollectionPlan, MethodsPlan } from '../../plan/plan.js';
import type { PrefixOptions } from '../../plan/prefixes.js';
import type { Registration } from '../../plan/rules/converters.js';
import type { Selector, Test } from '../../plan/rules/selectors.js';
import type { ClassInfo, Signature, TsType } from '../classes/model.js';
import type { Code } from '../code.js';
import type { OptionSite } from '../edit/model.js';
import type { Passed } from './options.js';

/** What the user has said about their classes, by decorators or in binding files. */
export interface Mappings {
  /** The mappings that name a global element or a type. Others are reached through their members. */
  readonly named: readonly Mapping[];
  /** The decorated classes that name neither, so that one which nothing reaches can be pointed out. */
  readonly unnamed?: readonly Mapping[] | undefined;
  /** The converters from `registerConverter`, which generated classes use too. */
  readonly converters?: readonly RegisteredConverter[] | undefined;
  /** The prefix that the user wants for a namespace. `''` asks for the default namespace. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** The prefixes among these that one document can have together. */
  readonly requestedPrefixes?: PrefixOptions;
}

/** One way to bind one class. Mappings refer to each other in cycles. */
export interface Mapping extends Passed<'mapping'> {
  /** Where the fix goes, so that advice can be given in the user's own terms. */
  readonly origin: 'decorators' | 'binding-file';
  readonly owner: ClassInfo;
  readonly place: Place;
  /** Undefined where it can take no options, as an interface or a class of another package cannot. */
  readonly site?: OptionSite | undefined;
  readonly element?: BoundName | undefined;
  readonly typeName?: BoundName | undefined;
  /** It binds all its fields because the class that holds it does, so it is the `base` of no mapping with a type name. */
  readonly followsHolder?: boolean | undefined;
  /** More types of a contract that the class serves. */
  readonly otherTypeNames?: readonly BoundName[] | undefined;
  /** The type name only labels the mapping, as in a binding file, so a contract need not have it. */
  readonly typeNameIsLabel?: boolean | undefined;
  /** The mapping whose members this one's start with, and whose type this one's extends. */
  readonly base?: Mapping | undefined;
  /** In order, with the inherited ones first and as the very objects that the base has. */
  readonly members: readonly Member[];
  /** For decorators: the members as they are declared, before those that share a path are put together. */
  readonly declared?: readonly Member[] | undefined;
  readonly creation: Creation;
  readonly hooks: Hooks;
  /** Takes the place of the members. An expression for the marshaller. */
  readonly marshaller?: Code | undefined;
  /** The `direction` of its whole binding file. Unlike the class's own, that only steers the check. */
  readonly fileDirection?: 'sent' | 'received' | undefined;
  /** What the element of each of its objects must have, where a path's tests pick those. */
  readonly tested?: readonly PlacedTest[] | undefined;
  /** The mapping that this one repeats under another element's name. */
  readonly sameAs?: Mapping | undefined;
  /** Inherited fields whose decorators do not reach the class. That has been reported. */
  readonly lostFields?: readonly string[] | undefined;
  /** Part of it could not be read. That has been reported, so what the mapping seems to lack need not be. */
  readonly incomplete?: boolean | undefined;
}

/** The one way that a class travels, if its binding says so. */
export function directionOf({ direction, fileDirection }: Mapping): 'sent' | 'received' | undefined {
  return direction ? ({ input: 'received', output: 'sent' } as const)[direction] : fileDirection;
}

export interface BoundName {
  readonly localName: string;
  /** Only what the user stated for this very name, or for a whole binding file. Undefined leaves it to the contract. */
  readonly namespace: string | undefined;
  /** The namespace that it has where there is no contract, if none is stated. Undefined takes the enclosing one. */
  readonly impliedNamespace?: string | undefined;
  /** Which of the elements of that name are meant. Without it, all are. */
  readonly selector?: Selector | undefined;
  readonly place: Place;
}

/** The linker matches the parameters of the constructor or the factory to fields. */
export interface Creation {
  /** A subclass to make in place of the owner. */
  readonly class?: ClassInfo | undefined;
  /** A static method. */
  readonly factory?: { readonly of: ClassInfo; readonly method: string; readonly place: Place } | undefined;
  /** An exported function in place of a static method. `callee` is the expression to call. */
  readonly function?: { readonly callee: Code; readonly signature: Signature } | undefined;
  /** The fields that the parameters take, where the user stated them. */
  readonly arguments?: readonly (string | readonly string[])[] | undefined;
}

/** Names of methods that the front end has found to exist. */
export interface Hooks {
  readonly beforeRead?: string | undefined;
  readonly afterRead?: string | undefined;
  readonly beforeWrite?: string | undefined;
}

export type Member = ElementMember | AttributeMember | TextMember | GroupMember | WildcardMember | MixedMember;

/** Where an object keeps a value. Members that share a field have the same object. */
export interface BoundField extends Passed<'field'> {
  /** The property, or a name made from the methods. */
  readonly name: string;
  /** The place of the property, or of the line in a binding file that names it. */
  readonly place: Place;
  /** Undefined where it has no decorator or element of its own that could be edited. */
  readonly site?: OptionSite | undefined;
  /** Counts from 1 the further places that have the same value. */
  readonly copy?: number | undefined;
  /** Its decorator says `required: true`, of whichever elements it names. */
  readonly isAlwaysSent?: boolean | undefined;
  readonly documentation: string | undefined;
  /** An array type where methods reach the items one by one. */
  readonly type: TsType;
  readonly settable: boolean;
  readonly gettable: boolean;
  readonly hasInitializer: boolean;
  /** An expression for the `Accessor` of a `#private` member. */
  readonly access?: Code | undefined;
  readonly methods?: MethodsPlan | undefined;
  /** What the type does not tell about a collection. `factory` is an expression for a function. */
  readonly collection?: (Omit<Partial<CollectionPlan>, 'factory'> & { readonly factory?: Code }) | undefined;
  /** It is its object's id, or it holds objects that the XML names by their ids. */
  readonly identity?: 'id' | 'reference' | undefined;
}

/** What the user stated about a simple value. */
export interface ValueBinding extends Passed<'member', typeof VALUE_OPTIONS> {
  /** The local name of a built-in type. */
  readonly schemaType?: string | undefined;
  /** The built-in type that it has where there is no contract, if none is stated. A contract may say otherwise. */
  readonly impliedSchemaType?: string | undefined;
  /** The names of a numeric enum's members, where the converter reads and writes those. */
  readonly enumeration?: readonly string[] | undefined;
  /** The field's array is one `xs:list` value. */
  readonly list?: boolean | undefined;
  readonly converter?: BoundConverter | undefined;
  /**
   * If there is no `converter`, the converters that are registered for, or follow from, the type of its value or
   * items. The schema type picks one.
   */
  readonly registered?: readonly RegisteredConverter[] | undefined;
  /** The text that is always there. The member has no field then. */
  readonly fixed?: string | undefined;
}

export interface BoundConverter {
  /** An expression for a `Converter`. */
  readonly code: Code;
  /** The type that it is for, where that is known. */
  readonly type: TsType | undefined;
  /** What `format` takes and what `parse` gives, where those may be other types. */
  readonly takes?: TsType | undefined;
  readonly gives?: TsType | undefined;
  /** The halves that the user did not name, as the code that was assumed for each. */
  readonly assumed?: { readonly parse?: string | undefined; readonly format?: string | undefined } | undefined;
}

export interface RegisteredConverter extends BoundConverter, Registration {
  /** The name of the exported constant. */
  readonly name: string;
  readonly place: Place;
  readonly type: TsType;
}

/** A `required` that is not stated is left to the contract, or else to the field's type. */
interface Stated extends Passed<'member', typeof FIELD_OPTIONS> {
  readonly place: Place;
  /**
   * The namespace of the class that declares the member. With no contract, a class inside that states none takes it.
   */
  readonly classNamespace?: string | undefined;
}

/** With no field, no `fixed` and no `children`, the element is skipped. */
export interface ElementMember extends Stated, ValueBinding, Passed<'member', typeof ELEMENT_OPTIONS> {
  readonly kind: 'element';
  readonly name: BoundName;
  readonly field?: BoundField | undefined;
  /** The name is only the field's. A contract may spell it otherwise, or have it as an attribute. */
  readonly implied?: boolean | undefined;
  /** The part of the field's type, or of its items' type, that this element holds. By default, all of it. */
  readonly holds?: TsType | undefined;
  /** For each class that it holds, how that is bound. Subclasses with a type name are found among the named ones. */
  readonly mappings: readonly Mapping[];
  /** It stands for the global element that its one mapping names. */
  readonly reference?: boolean | undefined;
  /**
   * The element has no object. Without a field, these bind to the enclosing object. With one, the element is the
   * wrapper of that collection, and these are its items, which have the same field. With `holds` too, it is
   * the wrapper of one item, which is an array or a simple value.
   */
  readonly children?: readonly Member[] | undefined;
  /** It is a step of a `path`, which it shares with whatever else has that step. */
  readonly step?: boolean | undefined;
  /** It is the element of a base's mapping, with that mapping's members as `children`. A contract may leave it out. */
  readonly nestsBase?: boolean | undefined;
  /** It was found by its class alone, so a contract need not have it here. */
  readonly ifDeclared?: boolean | undefined;
  /** An expression for a `Marshaller`. */
  readonly marshaller?: Code | undefined;
  /** What the tests of an element around it ask of it. An empty path stands for its own text. */
  readonly tested?: readonly PlacedTest[] | undefined;
  /** It may come again although its field holds one value, and then the last counts. */
  readonly lastCounts?: boolean | undefined;
}

export interface PlacedTest extends Test {
  /** The namespace of its elements, where there is no contract. */
  readonly namespace: string;
  readonly place: Place;
}

export function isPathStep(member: Member): member is ElementMember & { readonly children: readonly Member[] } {
  return member.kind === 'element' && member.step === true;
}

/** With no field and no `fixed`, the attribute is skipped. */
export interface AttributeMember extends Stated, ValueBinding {
  readonly kind: 'attribute';
  /** The value that a test of its element asks for. */
  readonly test?: PlacedTest | undefined;
  readonly name: BoundName;
  readonly field?: BoundField | undefined;
  /** For a reference: how each class that it can refer to is bound. */
  readonly mappings?: readonly Mapping[] | undefined;
}

export interface TextMember extends Stated, ValueBinding, Passed<'member', typeof TEXT_OPTIONS> {
  readonly kind: 'text';
  /** It follows an element, so each text around it has its own place among the elements too. */
  readonly placed?: boolean | undefined;
  /** The user bound it as this element, whose attributes other fields hold. */
  readonly element?: BoundName | undefined;
  readonly field?: BoundField | undefined;
  /** For a reference: how each class that it can refer to is bound. */
  readonly mappings?: readonly Mapping[] | undefined;
}

export type GroupMember = Compositor | ObjectGroup;

/** Says how members are arranged where no contract does. Elements inside that share a collection repeat with it. */
export interface Compositor extends Stated {
  readonly kind: 'sequence' | 'choice' | 'all';
  readonly members: readonly Member[];
  /** Unknown elements among them are dropped without a word. */
  readonly flexible?: boolean | undefined;
}

/** A nested object that has no element. If the field is a collection, each is one occurrence of a repeating group. */
export interface ObjectGroup extends Stated {
  readonly kind: 'group';
  readonly field: BoundField;
  readonly mapping: Mapping;
}

export interface WildcardMember extends Stated {
  readonly kind: 'any-element' | 'any-attribute';
  readonly field: BoundField;
}

/** Mixed content in order: an array of strings, and of objects that each hold one element. */
export interface MixedMember extends Stated {
  readonly kind: 'mixed';
  readonly field: BoundField;
  /** Undefined where the array holds only strings. */
  readonly mapping: Mapping | undefined;
}

/** The fields of its own object that a member binds. */
export function fieldsOf(member: Member): BoundField[] {
  if ('members' in member) return member.members.flatMap(fieldsOf);
  if (member.field) return [member.field];
  return member.kind === 'element' ? (member.children ?? []).flatMap(fieldsOf) : [];
}
