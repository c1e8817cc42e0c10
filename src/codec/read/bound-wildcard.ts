import { clark } from '../../xml/names.js';
import type { StartTag } from '../../xml/parser.js';
import type { AnyParticle, ElementParticle } from '../model/particles.js';
import { instanceAttribute } from './attributes.js';
import { openElement, type Sink } from './element.js';
import { type Frame, SKIP } from './frame.js';
import type { Reader } from './reader.js';
import { REFUSED } from './tolerance.js';

/** Reads an element that a wildcard admitted into its class. Gives undefined for one that stays an `XmlNode`. */
export function openBound(reader: Reader, wildcard: AnyParticle, tag: StartTag, sink: Sink): Frame | undefined {
  const declared = reader.model.globalElement(tag);
  const isNil = /^(true|1)$/.test(instanceAttribute(tag, 'nil') ?? '');
  if (declared && !isNil && isHeld(wildcard, declared)) {
    const accept: Sink['accept'] = (_leaf, value, origin) =>
      sink.accept(wildcard, value, { ...origin, value, element: declared.name });
    return openElement(reader, declared, tag, { builder: sink.builder, accept });
  }
  if (!wildcard.plan.objectsOnly) return undefined;
  const reason = `the field has no class for ${isNil ? 'the nil element ' : ''}${clark(tag)}`;
  reader.reject(
    'unknown-element',
    reason,
    { alternative: "add XmlNode to the field's type", outcome: 'the element is dropped', drops: true },
    wildcard.field,
  );
  sink.accept(wildcard, REFUSED);
  return SKIP;
}

export function isHeld({ plan: { objects } }: AnyParticle, { type, plan }: ElementParticle): boolean {
  if (objects !== true) return objects?.includes(plan.element) === true;
  return plan.marshaller !== undefined || (type.kind === 'complex' && type.class !== undefined);
}
