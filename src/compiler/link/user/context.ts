import type { ComplexType, ElementDeclaration, SchemaType } from '../../../contract/xsd/model.js';
import type { BoundField, Mapping } from '../../mappings/model.js';
import type { Assumption } from '../assumptions.js';
import type { Report } from '../findings.js';
import type { BoundType, ElementBinding } from '../generated/generator.js';
import type { ElementNode } from '../layout.js';
import type { ElementValuePlan, PlanBuilder } from '../plan-builder.js';
import type { NamedMappings } from './named-mappings.js';
import type { OnlyInNames } from './only-in.js';

/** All that a check sees besides its subject. It can report, and cannot link anything. */
export interface CheckContext {
  readonly builder: Pick<PlanBuilder, 'datatype'>;
  /** The contract was made from the mappings, so it is no place to point at. */
  readonly inferred: boolean;
  /** The class that is being linked. */
  readonly mapping: Mapping;
  readonly report: Report;
  /** For a wrapper element: the field that stands for the array, whichever the members name. */
  readonly unwrapped: BoundField | undefined;
  /** What a field, or with none its class, can state to remove a finding. */
  assumption(claim: string, field?: BoundField): Assumption;
}

/** What linking one class needs from the rest of the linker. */
export interface LinkContext {
  readonly builder: PlanBuilder;
  readonly inferred: boolean;
  readonly types: TypeLinks;
  /** What `onlyIn` may call the type that is being linked. */
  readonly typeNames?: readonly string[] | undefined;
  /** The codes that the whole project accepts. */
  readonly accept: readonly string[];
}

/** Reaches the other types, which are linked when they are first asked for. */
export interface TypeLinks {
  readonly named: NamedMappings;
  readonly onlyIn: OnlyInNames;
  /** @param declaration The element that has the type, by whose name a type with none goes. */
  link(mapping: Mapping, type: SchemaType, declaration?: ElementDeclaration): BoundType;
  /** The names of the types that a class is known so far to serve, and that have a place of this name. */
  typesWith(mapping: Mapping, localName: string): string[];
  /** The entries of `types` whose classes are subclasses of one of `bases`, with their keys. */
  subclasses(bases: readonly Mapping[], types: readonly ComplexType[]): Map<ComplexType, string>;
  /** Whether a class serves every element of its type, and some element of that type's family needs a null text. */
  sharesNilText(mapping: Mapping, type: SchemaType): boolean;
  /** How a generated class would hold the element. */
  generated(declaration: ElementDeclaration): ElementBinding;
  /** The type by which an element that has no class of the user's is validated. */
  unbound(declaration: ElementDeclaration): ElementValuePlan;
  /** Like `unbound`, for an element that nothing in the binding needs, whose type `prune` leaves out. */
  skipped(node: ElementNode): ElementValuePlan;
  /** Notes that the type that is being linked holds a class in an `xs:anyType` element, so that both travel together. */
  holdUntyped(mapping: Mapping): void;
  /**
   * Like `holdUntyped`, for a global element in an `xs:any`, which the plan must then have whatever else reaches it.
   */
  holdAdmitted(declaration: ElementDeclaration, mapping: Mapping): void;
  /** Notes that a class has a place in the contract. */
  markUsed(mapping: Mapping): void;
  /** Once every type is linked, gives the keys of those that `targets` or their subclasses are linked to. */
  resolveKeys(targets: readonly Mapping[], then: (keys: string[]) => void): void;
}
