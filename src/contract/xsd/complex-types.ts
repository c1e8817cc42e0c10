import type { QName } from '../../xml/names.js';
import { attribute, flag, type SourceNode } from '../documents/tree.js';
import { requiredAttribute } from '../references.js';
import { inheritAttributes, readAttributeSet } from './attributes.js';
import { ANY_SIMPLE_TYPE, ANY_TYPE } from './built-in-types.js';
import { placeIn, readBlock, type SchemaContext } from './context.js';
import { schemaChildren } from './document.js';
import { readFacets, readValueDocumentation } from './facets.js';
import type { ComplexType, Derivation, Particle, SchemaType, SimpleType } from './model.js';
import { readParticle } from './particles.js';
import { inlineSimpleTypes } from './simple-types.js';
import { readSoapArray } from './soap-arrays.js';
import { LAX_WILDCARD } from './wildcards.js';

/** How a type comes from its base. One that names none restricts `xs:anyType`. */
interface DerivationStep {
  /** The `extension` or `restriction`, or else the `complexType` itself. */
  readonly node: SourceNode;
  readonly children: readonly SourceNode[];
  readonly derivation: Derivation;
  /** Undefined where it cannot be found, which has been reported. */
  readonly base: SchemaType | undefined;
}

type TypeContent = Pick<ComplexType, 'text' | 'particle' | 'mixed'>;

const BLOCKABLE = ['extension', 'restriction'] as const;
const HOLDS_ELEMENTS = /^(sequence|choice|all|group)$/;
const UNPLACED = { place: undefined, documentation: undefined };
const ANY_ELEMENTS: Particle = { min: 0, max: Number.POSITIVE_INFINITY, term: LAX_WILDCARD, ...UNPLACED };

export function readComplexType(context: SchemaContext, node: SourceNode, name: QName | undefined): ComplexType {
  const children = schemaChildren(node, context.resolver.problems);
  const wrapper = children.find((child) => child.localName.endsWith('Content'));
  const step: DerivationStep = wrapper
    ? readStep(context, wrapper, children)
    : { node, children, derivation: 'restriction', base: ANY_TYPE };
  const mixed = (wrapper && flag(wrapper, 'mixed')) ?? flag(node, 'mixed') ?? false;
  const { base, derivation } = step;
  return {
    kind: 'complex',
    name,
    abstract: flag(node, 'abstract') ?? false,
    base: base?.kind === 'any' ? undefined : base,
    derivation,
    derived: [],
    block: readBlock(context, node, BLOCKABLE),
    ...inheritAttributes(readAttributeSet(context, step.children), base, derivation),
    ...(wrapper?.localName === 'simpleContent' ? simpleContent(context, step) : complexContent(context, step, mixed)),
    soapArray: readSoapArray(context, step.node, base),
    place: placeIn(context, node),
    documentation: node.documentation ?? wrapper?.documentation ?? step.node.documentation,
  };
}

/** Fills in `derived`, once all types have been read. */
export function linkDerivedTypes(types: Iterable<SchemaType>): void {
  for (const type of types) {
    if (type.kind !== 'complex') continue;
    for (let base = type.base; base?.kind === 'complex'; base = base.name ? undefined : base.base) {
      (base.derived as ComplexType[]).push(type);
    }
  }
}

/** Attributes that were put beside the wrapper, in place of inside it, are taken as they were meant. */
function readStep(context: SchemaContext, wrapper: SourceNode, siblings: readonly SourceNode[]): DerivationStep {
  const { resolver } = context;
  const strays = siblings.filter((sibling) => sibling !== wrapper);
  const [node] = schemaChildren(wrapper, resolver.problems);
  if (!node) {
    if (wrapper.children.length === 0) {
      const message = `this <${wrapper.localName}> needs an <extension> or a <restriction>`;
      resolver.problems.error('invalid-contract', wrapper, message);
    }
    return { node: wrapper, children: strays, derivation: 'restriction', base: undefined };
  }
  const written = requiredAttribute(node, 'base', resolver.problems);
  return {
    node,
    children: [...schemaChildren(node, resolver.problems), ...strays],
    derivation: node.localName as Derivation,
    base: written ? resolver.find('type', written, node, context) : undefined,
  };
}

function simpleContent(context: SchemaContext, step: DerivationStep): TypeContent {
  const { node, base, derivation } = step;
  const { problems } = context.resolver;
  const elements = step.children.find((child) => HOLDS_ELEMENTS.test(child.localName) && child.children.length > 0);
  if (elements) problems.error('invalid-contract', elements, 'simple content cannot have elements');
  if (base?.kind === 'complex' && !base.text && !(base.mixed && derivation === 'restriction')) {
    const message = `${attribute(node, 'base')} has no simple content to build on`;
    problems.error('invalid-contract', node, message, 'use <complexContent>');
  }
  const inherited = textOf(base) ?? ANY_SIMPLE_TYPE;
  const text = derivation === 'restriction' ? restrictText(context, node, inherited) : inherited;
  return { text, particle: undefined, mixed: false };
}

function restrictText(context: SchemaContext, restriction: SourceNode, inherited: SimpleType): SimpleType {
  const base = inlineSimpleTypes(context, restriction)[0] ?? inherited;
  const facets = readFacets(restriction, base, context.resolver.problems);
  if (Object.keys(facets).length === 0) return base;
  const place = placeIn(context, restriction);
  const valueDocumentation = readValueDocumentation(restriction, base);
  return { kind: 'restriction', name: undefined, base, facets, place, documentation: undefined, valueDocumentation };
}

function complexContent(context: SchemaContext, step: DerivationStep, mixed: boolean): TypeContent {
  const { node, base, derivation } = step;
  const particle = ownParticle(context, step);
  const text = textOf(base);
  if (text && !particle) return { text, particle, mixed: false };
  if (text) {
    const message = `${attribute(node, 'base')} has simple content, so elements cannot be added to it`;
    context.resolver.problems.error('invalid-contract', node, message);
  }
  if (derivation === 'extension' && base?.kind === 'any') return extendAnyType(particle, mixed);
  const baseIsMixed = derivation === 'extension' && base?.kind === 'complex' && base.mixed;
  return { text: undefined, particle, mixed: mixed || baseIsMixed };
}

function extendAnyType(particle: Particle | undefined, mixed: boolean): TypeContent {
  // Only mixed content may follow that of xs:anyType. Those who add plain elements mean a type with no base.
  if (particle && !mixed) return { text: undefined, particle, mixed };
  return { text: undefined, particle: sequenceOf(particle ? [ANY_ELEMENTS, particle] : [ANY_ELEMENTS]), mixed: true };
}

function ownParticle(context: SchemaContext, { children }: DerivationStep): Particle | undefined {
  const [node, surplus] = children.filter((child) => HOLDS_ELEMENTS.test(child.localName));
  if (surplus) {
    const message = `a type has only one content model, and this <${surplus.localName}> is a second`;
    context.resolver.problems.error('invalid-contract', surplus, message, 'put both into one <sequence>');
  }
  const particle = node && readParticle(context, node);
  return particle && !isEmpty(particle) ? particle : undefined;
}

/** A choice among nothing that must be made is not empty content: it is content that nothing satisfies. */
function isEmpty({ term, min }: Particle): boolean {
  return 'particles' in term && term.particles.length === 0 && (term.kind !== 'choice' || min === 0);
}

function sequenceOf(particles: readonly Particle[]): Particle {
  return { min: 1, max: 1, term: { kind: 'sequence', name: undefined, particles }, ...UNPLACED };
}

function textOf(type: SchemaType | undefined): SimpleType | undefined {
  if (type?.kind === 'any') return undefined;
  return type?.kind === 'complex' ? type.text : type;
}
