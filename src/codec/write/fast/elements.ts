/*
 * The fast path of writing. It handles only what is plainly valid, and reports nothing. At any doubt it hands one
 * element, or one particle, to the general writer, which calls it again for what is inside. Both work from the same
 * `PendingValues`, so the user's hooks, getters and converters run once.
 */
import type { QName } from '../../../xml/names.js';
import type { Body } from '../../model/complex-type.js';
import { keptOf } from '../../model/kept-link.js';
import type { Origin } from '../../model/origins.js';
import type { ElementParticle, Particle } from '../../model/particles.js';
import type { Field } from '../../model/shape.js';
import type { SimpleContent } from '../../model/simple-content.js';
import { typeAttribute } from '../attributes.js';
import { writeParticle } from '../content.js';
import { writeBody, writeElement } from '../element.js';
import { PendingValues } from '../pending-values.js';
import type { Tags } from '../prefix-map.js';
import { Streamed } from '../streamed.js';
import type { Writer } from '../writer.js';
import type { FastAttributes } from './attributes.js';
import { type Output, Packed } from './output.js';
import { Speller } from './values.js';

const SLASH = 0x2f;
const CLOSE = 0x3e;

/** For tests, which would pass just as well if the fast path wrote nothing. */
export const fastWritten = { elements: 0 };

/** What the fast path knows of an element. It is worked out at its first value, as its type is. */
export class FastElement {
  /** Set where a text is all there is to it. */
  readonly speller: Speller | undefined;
  /** Set where an object may be written as the declared type with no more ado. */
  readonly body: Body | undefined;
  /** Set where only an instance of this very class may. */
  readonly prototype: unknown;
  /** Those that `start` and `end` were made from. */
  tags: Tags | undefined;
  start!: Packed;
  end!: Packed;

  constructor({ name, plain, type, plan, subtypes }: ElementParticle) {
    this.speller = plain && name.localName !== 'SignatureValue' ? new Speller(plain) : undefined;
    if (type.kind !== 'complex' || type.plan.unwrap || type.plan.abstract || plan.marshaller) return;
    this.body = type.body.sharing ? undefined : type.body;
    if (subtypes.length + type.subtypes.length > 0) this.prototype = type.class?.prototype ?? {};
  }
}

interface Step {
  readonly particle: Particle;
  /** That of its field, for an element that has one to itself. Otherwise it is -1. */
  readonly index: number;
  readonly isOptional: boolean;
  /** It is such an element, and one value is enough for it. */
  readonly isSingle: boolean;
}

/** What the fast path knows of the inside of an element. */
export class FastBody {
  readonly declines: boolean;
  readonly attributes: FastAttributes | undefined;
  readonly text: Speller | undefined;
  readonly steps: readonly Step[];

  constructor({ attributes, text, texts, items, content }: Body, { model }: Writer) {
    this.declines = Boolean(texts || items || text?.field?.queued);
    this.attributes = attributes.length > 0 ? new (model.feature('FastAttributes'))(attributes) : undefined;
    this.text = text && new Speller(text.content);
    this.steps = stepsOf(content);
  }
}

function stepsOf(particle: Particle): Step[] {
  const { field, kind, min, max, needed } = particle;
  if ((kind === 'sequence' || kind === 'all') && !field && min === 1 && max === 1)
    return particle.children.flatMap(stepsOf);
  const index = kind === 'element' && field && !field.queued ? field.index : -1;
  return [{ particle, index, isOptional: index >= 0 && needed === 0, isSingle: index >= 0 && needed < 2 }];
}

/** For an element whose tags the general writer writes. */
export function markContent(writer: Writer, output: Output, body: Body, pending: PendingValues): string {
  body.fast ??= new FastBody(body, writer);
  const start = output.length;
  putSteps(writer, output, body.fast.steps, pending);
  return output.mark(start);
}

function putSteps(writer: Writer, output: Output, steps: readonly Step[], pending: PendingValues): void {
  const { values } = pending;
  const { isUnwatched } = writer;
  for (let at = 0; at < steps.length; at++) {
    const step = steps[at] as Step;
    const value = step.index < 0 ? undefined : values[step.index];
    if (value === undefined && step.isOptional) continue;
    const particle = step.particle as ElementParticle;
    if (isUnwatched && step.isSingle && typeof value !== 'object' && tryPutLeaf(writer, output, particle, value))
      continue;
    if (value === undefined || writer.omits(particle) || !tryPutField(writer, output, particle, pending, value))
      output.splice(output.length, writeParticle(writer, particle, pending));
  }
}

/** Most elements are no more than this, so it takes the fewest steps. */
function tryPutLeaf(writer: Writer, output: Output, particle: ElementParticle, value: unknown): boolean {
  const { fast } = particle;
  if (fast === undefined || fast.speller === undefined || (particle.field as Field).origins !== undefined) return false;
  const text = fast.speller.spell(writer, value);
  if (!text || fast.tags === undefined || !writer.reuses(fast.tags) || !output.leaf(fast.start, text, fast.end))
    return false;
  fastWritten.elements++;
  return true;
}

function tryPutField(
  writer: Writer,
  output: Output,
  particle: ElementParticle,
  pending: PendingValues,
  value: unknown,
): boolean {
  const field = particle.field as Field;
  if (field.repeats) return tryPutItems(writer, output, particle, pending, value as unknown[]);
  const origin = pending.originOf(field, 0, value);
  if (particle.needed > 1 || origin?.omitted || Array.isArray(value)) return false;
  putElement(writer, output, particle, pending, value, origin, 0);
  return true;
}

function tryPutItems(
  writer: Writer,
  output: Output,
  particle: ElementParticle,
  pending: PendingValues,
  items: readonly unknown[],
): boolean {
  if (items.length < particle.needed || items.length > particle.max || items[0] instanceof Streamed) return false;
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    putElement(writer, output, particle, pending, item, pending.originOf(particle.field as Field, at, item), at + 1);
  }
  return true;
}

/** Writes one value of a field, with the margin before it. */
export function putElement(
  writer: Writer,
  output: Output,
  particle: ElementParticle,
  pending: PendingValues,
  value: unknown,
  origin: Origin | undefined,
  ordinal: number,
): void {
  const { speller } = particle.fast ?? learn(particle);
  if (writer.margin.length > 0) output.text(writer.margin);
  const text = origin ? undefined : speller?.spell(writer, value);
  if (text) {
    const { start, end } = tagged(writer, particle);
    if (output.leaf(start, text, end)) {
      fastWritten.elements++;
      if (writer.keys) showToKeys(writer, particle, text, ordinal);
      return;
    }
  }
  putEntering(writer, output, particle, pending, value, origin, ordinal);
}

function learn(particle: ElementParticle): FastElement {
  particle.fast ??= new FastElement(particle);
  return particle.fast;
}

export function tagged(writer: Writer, particle: ElementParticle): FastElement {
  const { fast } = particle;
  return fast?.tags !== undefined && writer.reuses(fast.tags) ? fast : retag(particle, writer.tagsOf(particle));
}

function retag(particle: ElementParticle, tags: Tags): FastElement {
  return Object.assign(learn(particle), { tags, start: new Packed(tags.start), end: new Packed(tags.end) });
}

function showToKeys(writer: Writer, particle: ElementParticle, text: string, ordinal: number): void {
  if (writer.keys?.ignores(particle.name) !== false) return;
  writer.enter(particle, ordinal);
  writer.keys.text(particle.plain as SimpleContent, text);
  writer.leave();
}

function putEntering(
  writer: Writer,
  output: Output,
  particle: ElementParticle,
  pending: PendingValues,
  value: unknown,
  origin: Origin | undefined,
  ordinal: number,
): void {
  const { body, prototype } = particle.fast as FastElement;
  const start = output.length;
  writer.enter(particle, ordinal);
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  if (body && isObject && !origin && (!prototype || Object.getPrototypeOf(value) === prototype) && !keptOf(value)) {
    const inner = new PendingValues(writer, body.shape, value, pending);
    if (!tryPutBody(writer, output, particle, body, inner, undefined))
      output.splice(start, writeBody(writer, particle, body, inner));
    inner.finish(writer);
  } else output.splice(start, writeElement(writer, particle, value, origin, pending));
  writer.leave();
}

/** Writes an element that has been entered. It gives false, with nothing written, if its attributes or its text are in doubt. */
export function tryPutBody(
  writer: Writer,
  output: Output,
  particle: ElementParticle,
  body: Body,
  pending: PendingValues,
  typeName: QName | undefined,
): boolean {
  if (pending.isSparse && (body.content.wide || body.wideAttributes)) return false;
  body.fast ??= new FastBody(body, writer);
  const { declines, attributes, steps, text: speller } = body.fast;
  const loose = body.anyAttribute?.field;
  if (declines || (loose && pending.has(loose))) return false;

  // The tags depend on the names among the values, so those are spelled first.
  const typed = typeName && typeAttribute(writer, typeName);
  const texts = attributes?.spell(writer, pending);
  if (attributes && !texts) return false;
  const text = particle.constraint ? undefined : speller?.spellField(writer, body.text?.field, pending);
  if (speller && !text) return false;

  const before = output.length;
  const { start, end, tags } = tagged(writer, particle);
  output.markup(start);
  output.length--;
  if (typed) output.text(typed);
  const isWritable = !texts || attributes?.put(writer, output, texts);
  output.byte(CLOSE);
  const inside = output.length;
  if (!isWritable || (text && !output.content(text))) {
    output.length = before;
    return false;
  }
  if (writer.keys) {
    if (texts) attributes?.showToKeys(writer, texts);
    if (text && body.text) writer.keys.text(body.text.content, text);
  }

  const { margin } = writer;
  const { inner, outer } = tags as Tags;
  if (steps.length > 0) {
    if (margin.length > 0) writer.margin = body.mixed || speller ? '' : margin + writer.indent;
    writer.defaultNamespace = inner;
    putSteps(writer, output, steps, pending);
    if (writer.margin.length > 0 && output.length > inside) output.text(margin);
    writer.margin = margin;
    writer.defaultNamespace = outer;
  }
  fastWritten.elements++;
  if (output.length > inside) output.markup(end);
  else {
    output.length--;
    output.byte(SLASH);
    output.byte(CLOSE);
  }
  return true;
}
