import type { ValueFlags } from '../../plan/value-flags.js';
import { sameName } from '../../xml/names.js';
import type { XmlNodeAttribute } from '../../xml/parser.js';
import type { Attribute, Body } from '../model/complex-type.js';
import { admits, type ElementParticle } from '../model/particles.js';
import type { SimpleContent } from '../model/simple-content.js';
import { dataAttributes } from '../read/attributes.js';
import { ValueError } from '../values/value-codec.js';
import { writeLooseAttributes } from '../write/attributes.js';
import { checkNillable } from '../write/element.js';
import type { PendingValues } from '../write/pending-values.js';
import { elementContentOf, elementTextOf, includeOf, planText, textOf } from '../write/value.js';
import type { Writer } from '../write/writer.js';
import type { Edits, InsertionRules } from './edits.js';
import type { ElementPart } from './parts.js';
import { type TagWriter, XSI_NIL } from './tag-writer.js';
import type { KeptWriteState } from './write-state.js';

/** Puts the values of one object into the attributes and the texts of kept elements. */
export class ValueWriter {
  readonly #writer: Writer;
  readonly #keeping: KeptWriteState;
  readonly #pending: PendingValues;
  readonly #edits: Edits;

  constructor(writer: Writer, keeping: KeptWriteState, pending: PendingValues, edits: Edits) {
    this.#writer = writer;
    this.#keeping = keeping;
    this.#pending = pending;
    this.#edits = edits;
  }

  attribute(part: ElementPart, attribute: Attribute, tag: TagWriter, at: InsertionRules): void {
    const { field, name, content, constraint, required } = attribute;
    if (!field) return;
    const slot = this.#edits.slots.find(part, attribute);
    const filling = slot && this.#edits.slotValues.get(slot);
    if (filling?.isUnchanged) return;
    const isNew = !slot && this.#edits.takes(field, at);
    if (!slot && !isNew) return;
    const value = isNew ? this.#edits.take(field) : filling?.value;
    try {
      if (value !== undefined)
        tag.set(
          name,
          this.#spelled(tag, () => textOf(this.#writer, content, value, constraint)),
        );
      else if (!required) tag.set(name, undefined);
      else if (!constraint?.fixed)
        throw new ValueError(
          'missing-value',
          `the attribute ${name.localName} is required, and the field is undefined`,
        );
    } catch (error) {
      this.#writer.failWith(error, field, `@${name.localName}`);
    }
  }

  /** Gives the attributes that have no field the texts that the binding states for them. */
  constants({ attributes }: Body, tag: TagWriter): void {
    for (const { field, name, content, constraint, assumed, required } of attributes) {
      const text = assumed ?? (required && constraint?.fixed ? constraint.text : undefined);
      if (!field && text !== undefined)
        tag.set(
          name,
          this.#spelled(tag, () => planText(this.#writer, content, text)),
        );
    }
  }

  otherAttributes(part: ElementPart, { anyAttribute, attributes }: Body, tag: TagWriter): void {
    const field = anyAttribute?.field;
    if (!field) return;
    const held = (this.#pending.values[field.index] ?? []) as XmlNodeAttribute[];
    this.#pending.values[field.index] = undefined;
    // This is only for its checks, since the prefixes are the tag's own.
    if (held.length > 0 && writeLooseAttributes(this.#writer, held, field, attributes) === '') return;
    for (const given of dataAttributes(part.tag)) {
      const isHeld =
        admits(anyAttribute.wildcard, given.namespace) && !attributes.some(({ name }) => sameName(name, given));
      if (isHeld && !held.some((one) => one && sameName(one, given))) tag.set(given, undefined);
    }
    for (const attribute of held) if (typeof attribute?.value === 'string') tag.set(attribute, attribute.value);
  }

  /** The element's new text: undefined where that stays, and null where the element is now nil. */
  text(part: ElementPart, particle: ElementParticle, { text }: Body, tag: TagWriter): string | null | undefined {
    const slot = this.#edits.slots.find(part, 'text');
    const filling = slot && this.#edits.slotValues.get(slot);
    if (!text || !slot || filling?.isUnchanged) return undefined;
    const { field, content, plan, nullable, assumed } = text;
    try {
      if (filling?.value === null && nullable) return this.nil(particle, tag);
      if (filling) return this.simple(particle, content, filling.value, tag, plan);
      const admitsEmpty = content.datatype.validate('', tag.scope) === undefined;
      if (particle.constraint || assumed !== undefined || (field?.absent !== 'error' && admitsEmpty)) return '';
      throw new ValueError('missing-value', `${particle.label} needs a text, and the field is undefined`);
    } catch (error) {
      return this.#writer.failWith(error, field);
    }
  }

  nil(particle: ElementParticle, tag: TagWriter): null {
    checkNillable(particle);
    tag.set(XSI_NIL, 'true');
    return null;
  }

  simple(
    particle: ElementParticle,
    content: SimpleContent,
    value: unknown,
    tag: TagWriter,
    flags: ValueFlags = particle.plan,
  ): string {
    const writer = this.#writer;
    const include = includeOf(writer, content, value, particle.constraint);
    if (include) return include;
    const text = this.#spelled(tag, () => elementTextOf(writer, content, value, particle.constraint));
    return elementContentOf(text, flags);
  }

  #spelled(tag: TagWriter, spell: () => string): string {
    this.#keeping.tag = tag;
    try {
      return spell();
    } finally {
      this.#keeping.tag = undefined;
    }
  }
}
