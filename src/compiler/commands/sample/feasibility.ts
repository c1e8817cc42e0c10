import type { Datatype } from '../../../codec/values/datatype.js';
import { FACET_SCOPE } from '../../../codec/values/scopes.js';
import { ANY_TYPE } from '../../../contract/xsd/built-in-types.js';
import { contentOf, textTypeOf } from '../../../contract/xsd/derivation.js';
import { impliedElement } from '../../../contract/xsd/implied-components.js';
import type {
  ComplexType,
  Derivation,
  ElementDeclaration,
  Particle,
  Schema,
  SchemaType,
  SimpleType,
  Wildcard,
} from '../../../contract/xsd/model.js';
import { allows } from '../../../contract/xsd/wildcards.js';
import { clark } from '../../../xml/names.js';
import { datatypeOf } from '../declarations.js';
import { sampleText } from './values/text.js';

/** One way to fill an element's place. */
export interface Variant {
  readonly element: ElementDeclaration;
  readonly type: SchemaType;
  readonly nil: boolean;
}

const DEEPEST = 64;

/**
 * Knows what can be completed within a given depth, which is what makes a sample of a recursive type end. An element
 * fits a depth if one of its variants does, and a variant fits if its values can be written and its required content
 * fits one level less. The answers are cached by type and depth.
 */
export class Feasibility {
  readonly #schema: Schema;
  readonly #references: boolean;
  readonly #fits = new Map<ComplexType, boolean[]>();
  readonly #variants = new Map<ElementDeclaration | Wildcard, readonly Variant[]>();
  readonly #writable = new Map<SimpleType, boolean>();

  /** @param references Whether the document will have an ID for an IDREF to name. */
  constructor(schema: Schema, references: boolean) {
    this.#schema = schema;
    this.#references = references;
  }

  /** The least depth that a term needs, or undefined if nothing can fill it. */
  depthOf(term: Particle['term']): number | undefined {
    for (let depth = 0; depth <= DEEPEST; depth++) if (this.termFits(term, depth)) return depth;
    return undefined;
  }

  /** The plainest come first. */
  variantsOf(term: ElementDeclaration | Wildcard): readonly Variant[] {
    let variants = this.#variants.get(term);
    if (!variants) {
      const elements = term.kind === 'element' ? [term, ...term.substitutes] : this.#admittedBy(term);
      variants = elements.filter((element) => !element.abstract).flatMap(variantsOfElement);
      this.#variants.set(term, variants);
    }
    return variants;
  }

  particleFits({ min, term }: Particle, depth: number): boolean {
    return min === 0 || this.termFits(term, depth);
  }

  termFits(term: Particle['term'], depth: number): boolean {
    if (term.kind === 'element' || term.kind === 'wildcard') {
      return depth > 0 && this.variantsOf(term).some((variant) => this.variantFits(variant, depth));
    }
    const fits = (particle: Particle): boolean => this.particleFits(particle, depth);
    return term.kind === 'choice' ? term.particles.some(fits) : term.particles.every(fits);
  }

  variantFits({ element, type, nil }: Variant, depth: number): boolean {
    const attributes = type.kind === 'complex' ? type.attributes : [];
    if (attributes.some((use) => use.required && !use.constraint && !this.isWritable(use.type))) return false;
    if (nil) return true;
    const text = textTypeOf(type);
    if (text) return element.constraint !== undefined || this.isWritable(text);
    if (type.kind !== 'complex') return true;
    const known = this.#fits.get(type) ?? [];
    this.#fits.set(type, known);
    known[depth] ??= contentOf(type).every((particle) => this.particleFits(particle, depth - 1));
    return known[depth];
  }

  isWritable(type: SimpleType): boolean {
    let writable = this.#writable.get(type);
    if (writable === undefined) {
      const datatype = datatypeOf(type);
      writable =
        // An entity would have to be declared in a DTD.
        !involves(datatype, 'ENTITY') &&
        (this.#references || !involves(datatype, 'IDREF')) &&
        datatype.validate(sampleText(datatype), FACET_SCOPE) === undefined;
      this.#writable.set(type, writable);
    }
    return writable;
  }

  #admittedBy(wildcard: Wildcard): ElementDeclaration[] {
    const { elements } = this.#schema;
    if (wildcard.process === 'strict')
      return [...elements.values()].filter(({ name }) => allows(wildcard, name.namespace));
    const namespace = wildcard.only ? wildcard.only[0] : 'urn:example:any';
    if (namespace === undefined) return [];
    const name = { namespace, localName: 'anything' };
    while (elements.has(clark(name))) name.localName += '_';
    return [impliedElement(name, ANY_TYPE)];
  }
}

/** Whether a built-in type, or a primitive, is the type's own, its items' or one of its members'. */
export function involves(type: Datatype, name: string): boolean {
  const parts = type.item ? [type.item] : (type.members ?? []);
  return type.builtIn === name || parts.some((part) => involves(part, name));
}

function variantsOfElement(element: ElementDeclaration): Variant[] {
  const declared = element.type;
  const types =
    declared.kind === 'complex'
      ? withSubtypes(declared, [...element.block, ...declared.block]).filter((type) => !type.abstract)
      : [declared];
  const nils = element.nillable && element.constraint?.kind !== 'fixed' ? [false, true] : [false];
  return nils.flatMap((nil) => types.map((type) => ({ element, type, nil })));
}

function withSubtypes(type: ComplexType, blocked: readonly (Derivation | 'substitution')[]): ComplexType[] {
  const open = type.derived.filter(({ derivation }) => !blocked.includes(derivation));
  return [type, ...open.flatMap((subtype) => withSubtypes(subtype, blocked))];
}
