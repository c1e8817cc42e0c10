import { ANY_TYPE } from '../../contract/xsd/built-in-types.js';
import { contentOf } from '../../contract/xsd/derivation.js';
import { emptyType } from '../../contract/xsd/implied-components.js';
import type {
  AttributeUse,
  ComplexType,
  ElementDeclaration,
  Particle,
  SchemaType,
  SimpleType,
  Wildcard,
} from '../../contract/xsd/model.js';
import { clark, type QName } from '../../xml/names.js';
import { occurring, PARTICLES } from './particles.js';

type DeclaredElement = Particle & { readonly term: ElementDeclaration };

/** Makes one declaration that admits all that any of several do, and keeps as much of their structure as they share. */
export class CommonTypes {
  readonly #complete: (declaration: ElementDeclaration) => void;
  readonly #around: SchemaType[] = [];

  /** @param complete Gives its type to a declaration that is still waiting for one. */
  constructor(complete: (declaration: ElementDeclaration) => void) {
    this.#complete = complete;
  }

  element(all: readonly ElementDeclaration[]): ElementDeclaration {
    const first = all[0] as ElementDeclaration;
    if (all.every((one) => one === first)) return first;
    all.forEach(this.#complete);
    return {
      ...first,
      global: false,
      type: this.#type([...new Set(all.map(({ type }) => type))]),
      nillable: all.some(({ nillable }) => nillable),
      constraint: sharedConstraint(all),
    };
  }

  #type(types: readonly SchemaType[]): SchemaType {
    if (types.length === 1) return types[0] as SchemaType;
    if (types.every(isSimple)) return unionOf(types);
    // Only `xs:anyType` is the base of what `xsi:type` may name. It also ends the descent into types that hold themselves.
    const isOpen = (type: SchemaType): boolean =>
      type.kind === 'any' ||
      (type.kind === 'complex' &&
        (type.derived.length > 0 ||
          this.#around.includes(type) ||
          leavesIn(contentOf(type)).some(({ kind }) => kind === 'wildcard')));
    if (types.some(isOpen)) return ANY_TYPE;
    const all = types.map((type) => complexOf(type as ComplexType | SimpleType));
    this.#around.push(...all);
    const particle = this.#content(all.map((type) => inSequence(contentOf(type))));
    this.#around.length -= all.length;
    const texts = all.flatMap(({ text }) => text ?? []);
    const isText = !particle && texts.length === all.length;
    return {
      ...emptyType(all[0]?.place),
      attributes: commonAttributes(all),
      anyAttribute: all.find(({ anyAttribute }) => anyAttribute)?.anyAttribute,
      particle,
      text: isText ? unionOf(texts) : undefined,
      mixed: !isText && all.some(({ text, mixed }) => mixed || text !== undefined),
    };
  }

  #content(sequences: readonly (readonly Particle[])[]): Particle | undefined {
    const [only, other] = sequences.filter((sequence) => sequence.length > 0);
    if (!only) return undefined;
    if (!other) return { ...PARTICLES.group('sequence', only), min: 0 };
    const order = commonOrder(sequences);
    if (!order) {
      const namesakes = byName(leavesIn(sequences.flat()) as ElementDeclaration[], (one) => one.name);
      const branches = [...namesakes.values()].map((all) => occurring(this.element(all), 1, 1));
      return PARTICLES.withBounds(PARTICLES.group('choice', branches), 0, Infinity);
    }
    const namesakes = byName(sequences.flat() as DeclaredElement[], ({ term }) => term.name);
    const particles = order.map((name) => {
      const all = namesakes.get(name) as DeclaredElement[];
      const least = all.length < sequences.length ? 0 : Math.min(...all.map(({ min }) => min));
      return occurring(this.element(all.map(({ term }) => term)), least, Math.max(...all.map(({ max }) => max)));
    });
    return PARTICLES.group('sequence', particles);
  }
}

/** A type as one that can have attributes. */
export function complexOf(type: ComplexType | SimpleType | undefined): ComplexType {
  return type?.kind === 'complex' ? type : { ...emptyType(), text: type };
}

export function leavesIn(particles: readonly Particle[]): (ElementDeclaration | Wildcard)[] {
  return particles.flatMap(({ term }) => ('particles' in term ? leavesIn(term.particles) : term));
}

function isSimple(type: SchemaType): type is SimpleType {
  return type.kind !== 'complex' && type.kind !== 'any';
}

/** A string takes any text, so it is tried last. */
function unionOf(types: readonly SimpleType[]): SimpleType {
  const isString = (type: SimpleType): number => Number(type.kind === 'built-in' && type.name.localName === 'string');
  const members = [...new Set(types)].sort((a, b) => isString(a) - isString(b));
  if (members.length === 1) return members[0] as SimpleType;
  return { kind: 'union', name: undefined, members, place: undefined, documentation: undefined };
}

function commonAttributes(types: readonly ComplexType[]): AttributeUse[] {
  const uses = types.flatMap(({ attributes }) => attributes);
  return [...byName(uses, ({ name }) => name).values()].map((all) => ({
    ...(all[0] as AttributeUse),
    type: unionOf(all.map(({ type }) => type)),
    required: all.length === types.length && all.every(({ required }) => required),
    constraint: sharedConstraint(all),
  }));
}

function sharedConstraint(all: readonly Pick<AttributeUse, 'constraint'>[]): AttributeUse['constraint'] {
  const first = all[0]?.constraint;
  return all.every(({ constraint }) => constraint?.value === first?.value) ? first : undefined;
}

/** The particles, without the sequences that only hold them together. */
function inSequence(particles: readonly Particle[]): Particle[] {
  return particles.flatMap((particle) => {
    const { term, min, max } = particle;
    return term.kind === 'sequence' && min === 1 && max === 1 ? inSequence(term.particles) : particle;
  });
}

/** An order of names that each sequence keeps to. Undefined where they disagree, or one has a group or a name twice. */
function commonOrder(sequences: readonly (readonly Particle[])[]): string[] | undefined {
  const order: string[] = [];
  for (const sequence of sequences) {
    const names = sequence.flatMap(({ term }) => (term.kind === 'element' ? clark(term.name) : []));
    if (new Set(names).size < sequence.length) return undefined;
    let next = order.length;
    for (const name of names.toReversed()) {
      const index = order.indexOf(name);
      if (index >= next) return undefined;
      if (index < 0) order.splice(next, 0, name);
      else next = index;
    }
  }
  return order;
}

function byName<T>(all: readonly T[], nameOf: (one: T) => QName): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const one of all) groups.set(clark(nameOf(one)), [...(groups.get(clark(nameOf(one))) ?? []), one]);
  return groups;
}
