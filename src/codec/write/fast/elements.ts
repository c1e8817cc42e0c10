/*
 * The fast path of writing. It handles only what is plainly valid, and reports nothing. At any doubt it hands one
 * element, or one particle, to the general writer, which calls it again for what is inside. Both work from the same
 * `PendingValues`, so the user's hooks, getters and converters run once.
 */
import type { QName } from '../../../xml/names.js';
import type { Body } from '../../model/complex-type.js';
import { keptOf } from '../../model/kept.js';
import type { Origin } from '../../model/origins.js';
import { type ElementParticle, Group, type Particle } from '../../model/particles.js';
import type { Field } from '../../model/shape.js';
import type { SimpleContent } from '../../model/simple-content.js';
import { typeAttribute } from '../attributes.js';
import { isLeftOut, writeParticle } from '../content.js';
import { writeBody, writeElement } from '../element.js';
import { PendingValues } from '../pending-values.js';
import type { Tags } from '../prefix-map.js';
import { Streamed } from '../streamed.js';
import type { Writer } from '../writer.js';
import type { FastAttributes } from './attributes.js';
import { IN_TEXT, type Output, Packed } from './output.js';
import { Speller, spellField } from './values.js';

const NONE: readonly string[] = [];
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
  tags: Tags | undefined;
  start!: Packed;
  end!: Packed;

  constructor({ name, plain, type, plan, subtypes }: ElementParticle) {
    this.speller = plain && name.localName !== 'SignatureValue' ? new Speller(plain) : undefined;
    const isUsual = type.kind === 'complex' && !type.plan.unwrap && !type.plan.abstract && !plan.marshaller;
    this.body = isUsual && !type.body.sharing ? type.body : undefined;
    this.prototype = isUsual && subtypes.length + type.subtypes.length > 0 && (type.class?.prototype ?? {});
  }
}

interface Step {
  readonly particle: Particle;
  /** Set for an element that has a field to itself. */
  readonly field: Field | undefined;
  readonly needed: number;
  /** That of its field, if it may be left out. */
  readonly optionalIndex: number;
}

/** What the fast path knows of the inside of an element. */
export class FastBody {
  readonly declines: boolean;
  readonly attributes: FastAttributes | undefined;
  readonly text: Speller | undefined;
  readonly steps: readonly Step[];

  constructor({ shape, attributes, text, texts, items, content }: Body) {
    const hasOddText = text && (!text.field || text.field.queued || text.plan.cdata);
    this.attributes = attributes.length > 0 ? new (shape.features.feature('FastAttributes'))(attributes) : undefined;
    this.declines = Boolean(texts || items || hasOddText || this.attributes?.declines);
    this.text = text && new Speller(text.content);
    this.steps = content.children.flatMap(stepsOf);
  }
}

function stepsOf(particle: Particle): Step[] {
  const { field, kind, min, max, needed } = particle;
  if (particle instanceof Group && kind !== 'choice' && !field && min === 1 && max === 1)
    return particle.children.flatMap(stepsOf);
  const own = kind === 'element' && !field?.queued ? field : undefined;
  return [{ particle, field: own, needed, optionalIndex: own && needed === 0 ? own.index : -1 }];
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
  particle.fast ??= new FastElement(particle);
  if (writer.margin !== '') output.text(writer.margin);
  const text = origin ? undefined : particle.fast.speller?.spell(writer, value);
  if (text !== undefined && text !== '') {
    const { start, end } = tagged(writer, particle);
    if (output.leaf(start, text, end, IN_TEXT)) {
      fastWritten.elements++;
      if (writer.keys) showToKeys(writer, particle, text, ordinal);
      return;
    }
  }
  putEntering(writer, output, particle, pending, value, origin, ordinal);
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
    if (!tryPutBody(writer, output, particle, body, inner))
      output.splice(start, writeBody(writer, particle, body, inner));
    inner.finish(writer);
  } else output.splice(start, writeElement(writer, particle, value, origin, pending));
  writer.leave();
}

function tagged(writer: Writer, particle: ElementParticle): FastElement {
  const tags = writer.tagsOf(particle);
  return particle.fast?.tags === tags ? particle.fast : retag(particle, tags);
}

function retag(particle: ElementParticle, tags: Tags): FastElement {
  particle.fast ??= new FastElement(particle);
  return Object.assign(particle.fast, { tags, start: new Packed(tags.start), end: new Packed(tags.end) });
}

function putEnd(output: Output, end: Packed, inside: number): void {
  fastWritten.elements++;
  if (output.length > inside) output.markup(end);
  else {
    output.length--;
    output.byte(SLASH);
    output.byte(CLOSE);
  }
}

/** Writes an element that has been entered. It gives false, with nothing written, if its attributes or its text are in doubt. */
export function tryPutBody(
  writer: Writer,
  output: Output,
  particle: ElementParticle,
  body: Body,
  pending: PendingValues,
  typeName?: QName,
): boolean {
  if (pending.isSparse && (body.content.wide || body.wideAttributes)) return false;
  body.fast ??= new FastBody(body);
  const { declines, attributes, steps, text: speller } = body.fast;
  const loose = body.anyAttribute?.field;
  if (declines || (loose && pending.has(loose))) return false;

  // The tags depend on the names among the values, so those are spelled first.
  const typed = typeName ? typeAttribute(writer, typeName) : '';
  const texts = attributes ? attributes.spell(writer, pending) : NONE;
  const text = speller && !particle.constraint ? spellField(writer, speller, body.text?.field as Field, pending) : '';
  if (!texts || text === undefined || (speller && text === '')) return false;

  const start = output.length;
  const element = tagged(writer, particle);
  output.markup(element.start);
  const { inner, outer } = element.tags as Tags;
  let isWritable = true;
  if (typed || texts.length > 0) {
    output.length--;
    if (typed) output.text(typed);
    if (attributes) isWritable = attributes.put(writer, output, texts);
    output.byte(CLOSE);
  }
  const inside = output.length;
  if (!isWritable || (speller && !output.text(text, IN_TEXT))) {
    output.length = start;
    return false;
  }

  const { keys } = writer;
  if (keys) {
    for (const [index, attribute] of body.attributes.entries()) keys.attribute(attribute, texts[index]);
    if (body.text) keys.text(body.text.content, text);
  }

  // An element of the same place further down may change them.
  const { end } = element;
  const { margin } = writer;
  writer.margin = margin === '' || body.mixed || speller ? '' : margin + writer.indent;
  writer.defaultNamespace = inner;
  if (steps.length > 0) putSteps(writer, output, steps, pending);
  if (writer.margin !== '' && output.length > inside) output.text(margin);
  writer.margin = margin;
  writer.defaultNamespace = outer;
  putEnd(output, end, inside);
  return true;
}

/** For an element whose tags the general writer writes. */
export function markContent(writer: Writer, output: Output, body: Body, pending: PendingValues): string {
  body.fast ??= new FastBody(body);
  const start = output.length;
  putSteps(writer, output, body.fast.steps, pending);
  return output.mark(start);
}

function putSteps(writer: Writer, output: Output, steps: readonly Step[], pending: PendingValues): void {
  const { values } = pending;
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index] as Step;
    if (step.optionalIndex >= 0 && values[step.optionalIndex] === undefined) continue;
    const { particle, field, needed } = step;
    const value = field && values[field.index];
    if (field && value !== undefined && !writer.omits(particle)) {
      const element = particle as ElementParticle;
      if (field.repeats) {
        const items = value as unknown[];
        if (items.length >= needed && items.length <= element.max && !(items[0] instanceof Streamed)) {
          for (let at = 0; at < items.length; at++) {
            const item = items[at];
            putElement(writer, output, element, pending, item, pending.originOf(field, at, item), at + 1);
          }
          continue;
        }
      } else if (needed < 2) {
        const origin = pending.originOf(field, 0, value);
        if (needed > 0 || !isLeftOut(element, field, value, origin?.omitted))
          putElement(writer, output, element, pending, value, origin, 0);
        continue;
      }
    }
    output.splice(output.length, writeParticle(writer, particle, pending));
  }
}
