import { fastPaths } from '../fast-paths.js';
import { keptOf } from '../model/kept-link.js';
import { fieldsOf, type Group } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { describeValue } from '../values/describe.js';
import { childrenFor, isGiven } from './choice.js';
import { writeOccurrence, writeParticle } from './content.js';
import { isSimpleChoice } from './fast/choices.js';
import { runsInto } from './grouping.js';
import { PendingValues } from './pending-values.js';
import type { Writer } from './writer.js';

/** Writes one occurrence of a group from the object that stands for it. */
export function writeGroupItem(
  writer: Writer,
  particle: Group,
  pending: PendingValues,
  value: unknown,
  index: number,
): string {
  const field = particle.field as Field;
  if (!particle.shape || (!particle.shape.unwrap && (typeof value !== 'object' || value === null))) {
    return writer.fail('wrong-type', `expected an object, and got ${describeValue(value)}`, field);
  }
  const inner = new PendingValues(writer, particle.shape, value, pending);
  const kept = particle.shape.unwrap ? undefined : keptOf(value)?.writeOccurrence(writer, particle, inner, value);
  const xml = kept ?? writeOccurrence(writer, particle, inner);
  inner.finish(writer);
  if (xml === '') {
    if (field.repeats && index >= particle.min)
      writer.warn('merged-items', `item ${index + 1} has no value, so XML cannot show that it is there`, field);
    return xml;
  }
  // Each element of such a choice is an occurrence.
  if (fastPaths.write && isSimpleChoice(particle)) return xml;
  const previous = pending.lastItem;
  // Up to its minimum, a reader must begin new occurrences.
  if (previous?.group === particle && index >= particle.min && runsInto(particle, previous.values, inner)) {
    writer.warn(
      'merged-items',
      `XML cannot show where item ${index + 1} begins, so it will be read as part of the one before`,
      field,
    );
  }
  pending.lastItem = { group: particle, values: inner };
  return xml;
}

export function writeSplit(writer: Writer, choice: Group, pending: PendingValues): string {
  const branches = childrenFor(choice, pending).filter((branch) =>
    fieldsOf(branch).some((field) => isGiven(field, pending)),
  );
  checkSplit(writer, choice, branches.length);
  return branches.map((branch) => writeParticle(writer, branch, pending)).join('');
}

/** Each branch that is written makes an object of its own when it is read. */
export function checkSplit(writer: Writer, choice: Group, branches: number): void {
  if (branches === 1) return;
  const reason = `an object has values for ${branches} branches of its choice, so it will be read back as that many objects`;
  writer.warn('order-lost', reason, choice.field);
}
