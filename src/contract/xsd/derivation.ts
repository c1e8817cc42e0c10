import type { ComplexType, Particle, SchemaType, SimpleType } from './model.js';

/** The complex type whose content `type` continues. */
export function extendedType(type: ComplexType): ComplexType | undefined {
  return type.derivation === 'extension' && type.base?.kind === 'complex' ? type.base : undefined;
}

/** The particles of a type's whole content in order, from its first base to itself. */
export function contentOf(type: ComplexType): Particle[] {
  const base = extendedType(type);
  return [...(base ? contentOf(base) : []), ...(type.particle ? [type.particle] : [])];
}

/** The type of an element's text, where it has no children. */
export function textTypeOf(type: SchemaType): SimpleType | undefined {
  if (type.kind === 'any') return undefined;
  return type.kind === 'complex' ? type.text : type;
}
