import type { QName } from '../../xml/names.js';
import type { Place } from '../source.js';
import type { ComplexType, ElementDeclaration, ModelGroup, Particle, SchemaType } from './model.js';

/** A local element that no schema spells out, with every default. */
export function impliedElement(name: QName, type: SchemaType, place?: Place): ElementDeclaration {
  return {
    kind: 'element',
    name,
    type,
    global: false,
    nillable: false,
    abstract: false,
    constraint: undefined,
    block: [],
    substitutes: [],
    identityConstraints: [],
    place,
    documentation: undefined,
  };
}

export function emptyType(place?: Place): ComplexType & { derived: ComplexType[] } {
  return {
    kind: 'complex',
    name: undefined,
    abstract: false,
    base: undefined,
    derivation: 'restriction',
    derived: [],
    block: [],
    attributes: [],
    anyAttribute: undefined,
    text: undefined,
    particle: undefined,
    mixed: false,
    soapArray: undefined,
    place,
    documentation: undefined,
  };
}

/** A type that has just these elements, each of which occurs as `occurs` says. */
export function impliedType(
  kind: ModelGroup['kind'],
  elements: readonly ElementDeclaration[],
  place?: Place,
  occurs: Pick<Particle, 'min' | 'max'> = { min: 1, max: 1 },
): ComplexType {
  const placed = { place, documentation: undefined };
  const particles = elements.map((term) => ({ ...occurs, ...placed, term }));
  return { ...emptyType(place), particle: { min: 1, max: 1, ...placed, term: { kind, name: undefined, particles } } };
}
