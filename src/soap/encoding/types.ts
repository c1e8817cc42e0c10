import type { ElementType, Model } from '../../codec/model/model.js';
import type { ElementParticle } from '../../codec/model/particles.js';
import { ENCODING_11, ENCODING_12, type QName, sameName } from '../../xml/names.js';

export function isEncodingName({ namespace }: QName): boolean {
  return namespace === ENCODING_11 || namespace === ENCODING_12;
}

/** The type that an element has, given the `xsi:type` that it states. */
export function actualType(model: Model, particle: ElementParticle, stated: QName | undefined): ElementType {
  const declared = particle.type;
  if (!stated || declared.kind === 'simple') return declared;
  if (declared.kind === 'anyType') return model.namedType(stated) ?? declared;
  return particle.subtypes.find(({ name }) => name && sameName(name, stated)) ?? declared;
}

/** The elements that a type declares, in its order. */
export function accessorsOf(type: ElementType | undefined): ElementParticle[] {
  return type?.kind === 'complex' ? type.body.content.leaves.filter((leaf) => leaf.kind === 'element') : [];
}

/** Tells the types that are SOAP arrays, whose content is one repeating element that a message may call anything. */
export type IsArray = (type: ElementType | undefined) => boolean;
