import type { Facets } from '../../plan/simple.js';
import type { QName } from '../../xml/names.js';
import type { NamespaceScope } from '../../xml/scope.js';
import type { Place } from '../source.js';

/** The components of all a contract's schemas, with every reference resolved. Keys are `{namespace}localName`. */
export interface Schema {
  readonly elements: ReadonlyMap<string, ElementDeclaration>;
  readonly attributes: ReadonlyMap<string, AttributeDeclaration>;
  /** The named types that the contract defines. Those of the `xs` namespace are not among them. */
  readonly types: ReadonlyMap<string, SchemaType>;
}

export interface Component {
  /** Undefined for what is built in. */
  readonly place: Place | undefined;
  /** The text of `xs:documentation`, without its indentation. */
  readonly documentation: string | undefined;
}

export type SchemaType = SimpleType | ComplexType | AnyType;

/** `xs:anyType`. Types that extend or restrict it are ordinary complex types with no base. */
export interface AnyType extends Component {
  readonly kind: 'any';
  readonly name: QName;
}

export type SimpleType = BuiltInType | RestrictedType | ListType | UnionType;

/** Any simple type of the `xs` namespace: primitive, derived, list, or `anySimpleType`. */
export interface BuiltInType extends Component {
  readonly kind: 'built-in';
  readonly name: QName;
}

export interface RestrictedType extends Component {
  readonly kind: 'restriction';
  readonly name: QName | undefined;
  readonly base: SimpleType;
  /** This step's own facets. Enumerated QNames are already resolved, to `{namespace}localName`. */
  readonly facets: Facets;
  /** The documentation of this step's enumeration values, by value. */
  readonly valueDocumentation?: ReadonlyMap<string, string> | undefined;
}

export interface ListType extends Component {
  readonly kind: 'list';
  readonly name: QName | undefined;
  readonly item: SimpleType;
}

export interface UnionType extends Component {
  readonly kind: 'union';
  readonly name: QName | undefined;
  readonly members: readonly SimpleType[];
}

export type Derivation = 'extension' | 'restriction';

export interface ComplexType extends Component {
  readonly kind: 'complex';
  /** Undefined for an anonymous type, and for the original of a redefined one. */
  readonly name: QName | undefined;
  readonly abstract: boolean;
  /** Undefined where the base is `xs:anyType`. */
  readonly base: ComplexType | SimpleType | undefined;
  readonly derivation: Derivation;
  /** The named complex types whose base this is, in order of definition, looking through redefined originals. */
  readonly derived: readonly ComplexType[];
  readonly block: readonly Derivation[];
  /** All that apply, the inherited ones first and as the very objects that the base has. */
  readonly attributes: readonly AttributeUse[];
  /** The effective wildcard: attribute groups intersected, and united with the base's in an extension. */
  readonly anyAttribute: Wildcard | undefined;
  /** The type of simple content, with this type's facets applied. The base's own object where they add none. */
  readonly text: SimpleType | undefined;
  /** The content that this type states. In an extension it follows the base's: see `contentOf`. */
  readonly particle: Particle | undefined;
  /** Effective: an extension that adds no content is as mixed as its base. */
  readonly mixed: boolean;
  /** For a restriction of `soapenc:Array`, the item type that `wsdl:arrayType` names and its count of `[]`. */
  readonly soapArray: { readonly item: SchemaType; readonly depth: number } | undefined;
}

/** A `default` or `fixed` value, with the prefixes that were in scope in case it is a QName. */
export interface ValueConstraint {
  readonly kind: 'default' | 'fixed';
  readonly value: string;
  readonly scope: NamespaceScope;
}

export interface AttributeDeclaration extends Component {
  readonly name: QName;
  readonly type: SimpleType;
  readonly constraint: ValueConstraint | undefined;
}

/** A declaration as one type uses it, with the use's own constraint in place of the declaration's. */
export interface AttributeUse extends AttributeDeclaration {
  readonly required: boolean;
}

export interface ElementDeclaration extends Component {
  readonly kind: 'element';
  readonly name: QName;
  readonly global: boolean;
  readonly type: SchemaType;
  readonly nillable: boolean;
  readonly abstract: boolean;
  readonly constraint: ValueConstraint | undefined;
  readonly block: readonly (Derivation | 'substitution')[];
  /** The elements that may stand in its place, at any depth: none abstract, none blocked, and not itself. */
  readonly substitutes: readonly ElementDeclaration[];
  readonly identityConstraints: readonly IdentityConstraint[];
  /** In a contract that classes imply: the element as each position or test has it, by the text of those. */
  readonly selections?: ReadonlyMap<string, Particle>;
}

/** `max` may be `Infinity` and is never 0: such particles are left out. */
export interface Particle {
  readonly min: number;
  readonly max: number;
  readonly term: ElementDeclaration | ModelGroup | Wildcard;
  /** For a reference, where the reference stands. */
  readonly place: Place | undefined;
  /** For a reference, its own documentation. */
  readonly documentation: string | undefined;
}

export interface ModelGroup {
  readonly kind: 'sequence' | 'choice' | 'all';
  /** The name of the `xs:group` that defines it. */
  readonly name: QName | undefined;
  readonly particles: readonly Particle[];
  /** In a contract that classes imply: each occurrence is one of their objects, so the group is never simplified. */
  readonly makesObjects?: boolean;
}

/** Allows the namespaces in `only`, or else all but those in `except`. No namespace is `''`. */
export interface Wildcard {
  readonly kind: 'wildcard';
  readonly only: readonly string[] | undefined;
  readonly except: readonly string[];
  readonly process: 'strict' | 'lax' | 'skip';
}

export interface IdentityConstraint {
  readonly kind: 'unique' | 'key' | 'keyref';
  readonly name: QName;
  readonly refer: QName | undefined;
  /** Alternatives, as in `a|b`. */
  readonly selector: readonly IdentityPath[];
  readonly fields: readonly (readonly IdentityPath[])[];
}

export interface IdentityPath {
  /** Starts with `.//`. */
  readonly anyDepth: boolean;
  /** The child steps, without those that are `.`. */
  readonly steps: readonly NameTest[];
  readonly attribute: NameTest | undefined;
}

/** An undefined part matches everything. */
export interface NameTest {
  readonly namespace: string | undefined;
  readonly localName: string | undefined;
}
