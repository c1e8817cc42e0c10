import { clark } from '../../xml/names.js';
import { BindingError } from '../errors.js';
import type { Origin } from '../model/origins.js';
import { type AnyParticle, admits } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { type Root, rootsOf } from '../roots.js';
import { describeValue } from '../values/describe.js';
import { ValueError } from '../values/value-codec.js';
import { writeElement } from './element.js';
import type { PendingValues } from './pending-values.js';
import type { Writer } from './writer.js';

const ADVICE = 'say which with `new RootElement(name, value)`';

/** Writes an object in the place of a wildcard, as the global element that it would be the root of. */
export function writeBound(
  writer: Writer,
  wildcard: AnyParticle,
  given: unknown,
  pending: PendingValues,
  index: number,
): string {
  const field = wildcard.field as Field;
  const { particle, value, origin, tie } = elementFor(wildcard, given, pending.originOf(field, index, given));
  if (!admits(wildcard.plan, particle.name.namespace))
    throw new ValueError('wrong-namespace', `expected ${wildcard.label}, and got ${clark(particle.name)}`);
  // A wildcard may hide what it admits from the constraints around it.
  writer.keys?.requestAudit();
  writer.enter(particle, 0);
  if (tie)
    writer.warn(
      'ambiguous-type',
      `the object fits several global elements, and is written as ${particle.label}; ${ADVICE}`,
      field,
    );
  const xml = writeElement(writer, particle, value, origin, pending);
  writer.leave();
  return xml;
}

/** For a field that several wildcards or elements share. */
export function admitsObject(wildcard: AnyParticle, value: unknown, origin: Origin | undefined): boolean {
  try {
    return admits(wildcard.plan, elementFor(wildcard, value, origin).particle.name.namespace);
  } catch {
    return false;
  }
}

export function elementFor({ model }: AnyParticle, value: unknown, origin: Origin | undefined): Root {
  const read = origin?.element && model.globalElement(origin.element);
  if (read) return { particle: read, value, origin };
  try {
    return rootsOf(model).forWriting(value, undefined);
  } catch (error) {
    if (!(error instanceof BindingError)) throw error;
    if (error.code === 'ambiguous-type')
      throw new ValueError(error.code, `${describeValue(value)} could be several global elements; ${ADVICE}`);
    const reason = `expected an XmlNode or an object that is bound to a global element, and got ${describeValue(value)}`;
    throw new ValueError('wrong-type', reason);
  }
}
