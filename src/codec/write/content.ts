import type { IssueSubject } from '../errors.js';
import { type ElementParticle, fieldsOf, Group, type Particle } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { describeValue } from '../values/describe.js';
import { instanceAttribute } from './attributes.js';
import { childrenFor, hadEmpty, matchOf } from './choice.js';
import { taggedLeaf, writeElement, writeEntered } from './element.js';
import { putElement } from './fast/elements.js';
import type { PendingValues } from './pending-values.js';
import { wasEmpty } from './pending-values.js';
import { Streamed } from './streamed.js';
import { asContent, planText } from './value.js';
import type { Writer } from './writer.js';

/*
 * Writing walks the content model, and each particle takes its values from the object's `PendingValues`.
 *
 * - A particle with a field of its own writes that field's value, or its items.
 * - A field that serves several particles is a queue, and each takes from the front as many values as suit it.
 * - A group or an element with no field is written while there are values for what is inside it, or the schema needs
 *   it.
 * - A choice writes the branch that choice.ts picks.
 */

const LONGEST_RUN = 8 * 1024;
const START = /^/;

/** Writes one occurrence of a group. It follows the schema, so the order of the fields never matters. */
export function writeOccurrence(writer: Writer, group: Group, pending: PendingValues): string {
  if (group.splits) return writer.model.feature('writeSplit')(writer, group, pending);
  if (group.kind === 'choice') {
    const branch = writer.model.feature('chooseBranch')(writer, group, pending);
    return branch ? writeParticle(writer, branch, pending) : '';
  }
  let xml = '';
  for (const child of childrenFor(group, pending)) xml += writeParticle(writer, child, pending);
  return xml;
}

export function writeParticle(writer: Writer, particle: Particle, pending: PendingValues): string {
  if (writer.omits(particle)) return '';
  const { field } = particle;
  if (!field) return writer.model.feature('writeFieldless')(writer, particle, pending);
  if (field.queued) return writer.model.feature('writeQueued')(writer, particle, field, pending);
  const value = pending.values[field.index];
  if (value === undefined) return particle.needed > 0 ? writeMissing(writer, particle, field, pending) : '';
  if (!field.repeats) {
    if (particle.needed > 1) failCount(writer, particle, 1);
    return writeItem(writer, particle, pending, value, 0);
  }
  const items = value as unknown[];
  if (items[0] instanceof Streamed) return leaveGap(writer, particle, pending, items);
  if (items.length < particle.needed || items.length > particle.max) failCount(writer, particle, items.length);
  let xml = '';
  let run = '';
  for (let index = 0; index < items.length; index++) {
    if (run.length > LONGEST_RUN) {
      xml += flattened(run);
      run = '';
    }
    const item = writeItem(writer, particle, pending, items[index], index);
    // So long an item has had its own runs flattened.
    if (item.length <= LONGEST_RUN) run += item;
    else [xml, run] = [xml + run + item, ''];
  }
  return xml + run;
}

/** V8 keeps a joined text as a tree of its pieces until it is searched, and those would all outlive a collection. */
function flattened(text: string): string {
  START.test(text);
  return text;
}

function leaveGap(writer: Writer, particle: Particle, pending: PendingValues, values: readonly unknown[]): string {
  return (
    writer.fieldGap?.(particle, pending, values) ??
    writer.fail('usage', 'only marshalStream can write streamed() items', particle.field)
  );
}

/** Takes from the front of a field's values as many as suit this place. */
export function writeQueued(writer: Writer, particle: Particle, field: Field, pending: PendingValues): string {
  let xml = '';
  let count = 0;
  if (pending.peek(field) instanceof Streamed) return leaveGap(writer, particle, pending, [pending.take(field)]);
  for (; count < particle.max && pending.has(field); count++) {
    if (field.isShared && !(particle instanceof Group)) {
      const isNeeded = count < particle.needed;
      if (!writer.model.feature('takesNext')(particle, field, pending, isNeeded)) break;
      // Where the schema leaves no choice, the value's position says what it is.
      if (!(isNeeded && particle.certain)) writer.model.feature('checkElement')(writer, particle, field, pending);
    }
    const index = pending.taken(field);
    xml += writeItem(writer, particle, pending, pending.take(field), index);
  }
  if (count >= particle.needed) return xml;
  return count === 0 ? writeMissing(writer, particle, field, pending) : failCount(writer, particle, count);
}

export function writeItem(
  writer: Writer,
  particle: Particle,
  pending: PendingValues,
  value: unknown,
  index: number,
): string {
  const field = particle.field as Field;
  if (particle.kind === 'element') {
    const origin = pending.originOf(field, index, value);
    if (particle.min === 0 && !field.repeats && isLeftOut(particle, field, value, origin?.omitted)) return '';
    const ordinal = field.repeats ? index + 1 : 0;
    const { output } = writer;
    if (output) {
      const start = output.length;
      putElement(writer, output, particle, pending, value, origin, ordinal);
      return output.mark(start);
    }
    writer.enter(particle, ordinal);
    const xml = writer.margin + writeElement(writer, particle, value, origin, pending);
    writer.leave();
    return xml;
  }
  if (particle.kind === 'any')
    return writer.margin + writer.model.feature('writeAdmitted')(writer, particle, value, pending, index);
  return writer.model.feature('writeGroupItem')(writer, particle, pending, value, index);
}

/** A value that only stands in for an absent element is not written as one. */
export function isLeftOut(
  particle: ElementParticle,
  field: Field,
  value: unknown,
  omitted: boolean | undefined,
): boolean {
  if ((field.absent !== 'empty' && field.absent !== 'initial') || !Array.isArray(value)) return omitted === true;
  const { type } = particle;
  return value.length === 0 && (omitted === true || (type.kind === 'complex' && type.body.content.needed > 0));
}

export function writeFieldless(writer: Writer, particle: Particle, pending: PendingValues): string {
  const isGroup = particle instanceof Group;
  if (particle.kind === 'element' && particle.guard && particle.min === 0 && !pending.has(particle.guard)) return '';
  if (particle.kind === 'element' && particle.selections)
    return writer.model.feature('writeSelected')(writer, particle, pending, (one) =>
      writeParticle(writer, one, pending),
    );
  if (!isGroup && (particle.kind === 'any' || !particle.inline)) return writeUnbound(writer, particle);
  const gaps = (isGroup && writer.groupGaps?.(particle, pending)) || '';
  let xml = gaps;
  for (let count = 0; count < particle.max; count++) {
    const required =
      !gaps && (count < particle.needed || (count === 0 && (particle.min > 0 || hadEmpty(particle, pending))));
    if (!required && matchOf(particle, pending) === 0) break;
    const before = pending.progress;
    xml += writeOnce(writer, particle, pending);
    // Going round again would only repeat this occurrence.
    if (pending.progress === before && (count + 1 >= particle.needed || fieldsOf(particle).length > 0)) break;
  }
  return xml;
}

/** Writes one occurrence of a group, or of an element that has no object. */
export function writeOnce(writer: Writer, particle: Particle, pending: PendingValues): string {
  if (particle instanceof Group) return writeOccurrence(writer, particle, pending);
  return particle.kind === 'element' ? writer.model.feature('writeInline')(writer, particle, pending) : '';
}

export function writeInline(writer: Writer, particle: ElementParticle, pending: PendingValues): string {
  if (wasEmpty(pending, particle) === 'nil' && matchOf(particle, pending) === 0) {
    if (particle.plan.constraints || writer.keys) writer.needsAudit = true;
    return writer.margin + taggedLeaf(writer, particle, instanceAttribute(writer, 'nil', 'true'), '');
  }
  writer.enter(particle, 0);
  const xml = particle.inline ? writer.margin + writeEntered(writer, particle, particle.inline.body, pending) : '';
  writer.leave();
  return xml;
}

/** What the schema needs and no field has is written with its fixed text or empty, which the audit then judges. */
export function writeUnbound(writer: Writer, particle: Particle): string {
  if (particle.kind !== 'element')
    return particle.needed > 0 ? writer.fail('missing-content', 'no field is bound to a required element') : '';
  const { plan, type, constraint } = particle;
  const count = plan.assumed === undefined ? particle.min : Math.max(particle.min, 1);
  if (count === 0) return '';
  if (plan.keptOnly) {
    const reason = `${particle.label} is required and no field is bound to it, so only an object that was read with it can be written`;
    return writer.fail('missing-content', reason, particle.owner);
  }
  if (plan.pruned === 'nonempty')
    return writer.fail('missing-content', `${particle.label} is required with content, and no field is bound to it`);
  const text = plan.assumed ?? (constraint?.fixed ? constraint.text : undefined);
  if (text === undefined || type.kind !== 'simple' || writer.keys?.ignores(particle.name) === false)
    writer.needsAudit = true;
  const content = text === undefined ? '' : asContent(type.kind === 'simple' ? planText(writer, type, text) : text);
  return (writer.margin + taggedLeaf(writer, particle, '', content)).repeat(count);
}

function writeMissing(writer: Writer, particle: Particle, field: Field, pending: PendingValues): string {
  if (pending.hasFailed(field)) return '';
  if (particle.kind === 'element' && particle.constraint?.fixed && !field.repeats)
    return writer.model.feature('writeUnbound')(writer, particle);
  if (field.repeats) return failCount(writer, particle, 0);
  if (field.queued && pending.has(field)) {
    const value = pending.take(field);
    return writer.fail(
      'wrong-type',
      `${describeValue(value)} cannot be written as ${labelOf(particle)}`,
      field,
      stepOf(particle),
    );
  }
  let subject: IssueSubject = field;
  for (let outer = field.embed; outer; outer = outer.embed) if (!pending.has(outer)) subject = outer;
  const held = field.absent === 'null' ? 'null or undefined' : 'undefined';
  return writer.fail(
    'missing-value',
    `${labelOf(particle)} is required, and the field is ${held}`,
    subject,
    stepOf(particle),
  );
}

export function failCount(writer: Writer, particle: Particle, count: number): string {
  const bound = count > particle.max ? `at most ${particle.max}` : `at least ${particle.min}`;
  const reason = `the schema needs ${bound} of ${labelOf(particle)}, and the field has ${count}`;
  return writer.fail('wrong-count', reason, particle.field, stepOf(particle));
}

function labelOf(particle: Particle): string {
  return particle instanceof Group ? 'the group' : particle.label;
}

function stepOf(particle: Particle): string | undefined {
  return particle.kind === 'element' ? particle.name.localName : undefined;
}
