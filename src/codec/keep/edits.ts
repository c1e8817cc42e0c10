import { NamespaceScope } from '../../xml/scope.js';
import { ENTRY_KEY, keptOf } from '../model/kept-link.js';
import { fieldsOf, Group, type Leaf } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { isGiven } from '../write/choice.js';
import { failCount } from '../write/content.js';
import type { PendingValues } from '../write/pending-values.js';
import { preferred, rankField } from '../write/ranking.js';
import { Streamed } from '../write/streamed.js';
import { checkKept, isPlain } from '../write/unbound-keys.js';
import type { Writer } from '../write/writer.js';
import { type Container, type Part, placeOf } from './parts.js';
import { contentOf, hasUnbound, isFlattened, keyAsRead, keyOf, type Slot, Slots } from './slots.js';
import { asRead } from './tag-writer.js';

/*
 * Finds out what the user has changed in an object since it was read, by comparing keys (see value-keys.ts).
 *
 * The items of an array are paired with its slots in three passes: an equal value at the same index, then an equal
 * value anywhere, and last, only if nothing has moved, a changed value with the slot at its index. An item that gets a
 * slot keeps the unbound content around it. Where the pairing is a guess that could lose such content, there is a
 * warning.
 */

/** Which values without a slot a container can take. */
export interface InsertionRules {
  /** It repeats, so a new item of an array would be taken to belong with its neighbours. */
  readonly repeats: boolean;
  /** Another occurrence of the same particle takes the new values. */
  readonly isClosed: boolean;
}

/** What a slot is to hold. */
export interface SlotValue {
  readonly value: unknown;
  /** The position among the field's values. */
  readonly index: number;
  readonly isUnchanged: boolean;
}

/** A new item of an array, to be written like its neighbour. */
export interface Insertion {
  readonly kind: 'insertion';
  readonly beside: Slot;
  readonly value: unknown;
  readonly index: number;
}

/**
 * Compares the values of an object with the slots that they were read from. A value goes back to the slot that had
 * it, or else to the one at its index. The values that find no slot stay pending, and a slot that gets none is removed.
 */
export class Edits {
  readonly slots: Slots;
  readonly slotValues: Map<Slot, SlotValue> = new Map();
  /** What now stands in the place of each item of an array. */
  readonly places: Map<Part, (Part | Insertion)[]> = new Map();
  readonly #omittedCopies = new Set<Field>();
  readonly #writer: Writer;
  readonly #pending: PendingValues;

  constructor(writer: Writer, pending: PendingValues, root: Container) {
    this.#writer = writer;
    this.#pending = pending;
    this.slots = new Slots(root);
    for (const [field, slots] of this.slots.byField) {
      const value = pending.values[field.index];
      if (field.repeats) this.#editArray(field, slots, withKeptEntries((value ?? []) as unknown[], slots));
      else this.#editSingle(field, slots, value);
    }
    const { shape } = pending;
    for (const copy of shape.copies) this.#matchCopies(copy, shape.originalOf(copy));
  }

  /** Whether a field has a value with no slot, which can go here. */
  takes(field: Field, { repeats, isClosed }: InsertionRules): boolean {
    return !isClosed && !(repeats && field.repeats) && !this.#omittedCopies.has(field) && isGiven(field, this.#pending);
  }

  take(field: Field): unknown {
    const value = this.#pending.take(field);
    if (!field.queued) this.#pending.values[field.index] = undefined;
    return value;
  }

  isFilled(slot: Slot): boolean {
    const entries = slot.repeated && slot.movable ? this.places.get(slot.repeated) : undefined;
    return entries ? entries.length > 0 : this.slotValues.has(slot);
  }

  /** Whether values with no slot can go inside a part. */
  takesAnyIn({ particle }: Part, at: InsertionRules): boolean {
    if (!particle) return false;
    const fields = particle instanceof Group ? particle.fields : fieldsOf(particle);
    return fields.some((field) => this.takes(field, at));
  }

  /** Whether a container is valid without the values that it had. */
  standsAlone(container: Container): boolean {
    const { slots } = this;
    const isRequired = ({ part, holds }: Slot): boolean =>
      part === container && (holds === 'text' || (typeof holds === 'object' && holds.required));
    if (slots.inside(container).some(isRequired)) return false;
    const isChoice = container.particle?.kind === 'choice';
    return container.parts.every((part) => {
      if (slots.inside(part).length === 0 || (placeOf(part)?.min ?? 0) === 0) return true;
      const needsOne = isChoice || placeOf(part) !== part.particle;
      return isFlattened(part) && this.standsAlone(part) && (!needsOne || hasUnbound(part));
    });
  }

  /** Whether an optional embedded object has been set since the XML was read. */
  isNewEmbed(embed: Field): boolean {
    const isWithin = (field: Field | undefined): boolean =>
      field !== undefined && (field === embed || isWithin(field.embed));
    return embed.absent !== 'error' && this.#pending.has(embed) && ![...this.slots.byField.keys()].some(isWithin);
  }

  /** A field may stand in several places. Those that the XML left out stay out while the value is unchanged. */
  #matchCopies(copy: Field, original: Field): void {
    const [first, again] = [original, copy].map((field) => this.slots.byField.get(field)?.[0]);
    const read = first ?? again;
    const filling = read && this.slotValues.get(read);
    const isSame = filling && (filling.isUnchanged || keptOf(filling.value)?.part === read.part);
    if (isSame && !(first && again)) this.#omittedCopies.add(first ? copy : original);
    if (!first || !again || isSimple(again) || !this.slotValues.has(again)) return;
    const inside = ({ part }: Slot): string =>
      part.kind === 'element'
        ? asRead({ kind: 'group', particle: undefined, parts: part.parts }, part.tag.scope).replace(/\s+/g, '')
        : '';
    if (inside(first) !== inside(again))
      this.#writer.warn(
        'dropped-content',
        'the field is bound in several places whose kept XML differs; only that of the first is kept',
        copy,
      );
  }

  #editSingle(field: Field, slots: readonly Slot[], value: unknown): void {
    const counted = field.plan.holds === 'last' ? slots.at(-1) : slots[0];
    if (!counted || (counted.part.kind === 'element' && counted.part.lost === 'streamed')) return;
    const read = this.#keyAsRead(counted);
    const isUnchanged =
      Object.is(keyOf(counted, value), read) || (value === undefined && read === null && field.absent === 'null');
    this.#checkClone(value, [counted]);
    if (!isUnchanged && (value === undefined || !this.#suits(counted, value, 0))) return;
    for (const slot of slots) {
      const holdsObject = !isSimple(slot) && slot === counted && value !== undefined;
      this.slotValues.set(slot, { value, index: 0, isUnchanged: slot !== counted || (isUnchanged && !holdsObject) });
    }
    this.#pending.values[field.index] = undefined;
  }

  #editArray(field: Field, slots: readonly Slot[], values: readonly unknown[]): void {
    const { sources, unchanged } = this.#pair(field, slots, values);
    const fill = (slot: Slot, index: number): void => {
      const isUnchanged = sources[index] === slot && unchanged.has(slot) && (isSimple(slot) || values[index] == null);
      this.slotValues.set(slot, { value: values[index], index, isUnchanged });
    };
    const paired = new Set(sources);
    const places = slots.filter((slot) => paired.has(slot));
    const [only, another] = field.leaves;
    if (only && !another && !field.queued && !(values[0] instanceof Streamed)) {
      const isWrong = values.length > only.max || (values.length > 0 && values.length < only.needed);
      if (isWrong && values.length !== slots.length) failCount(this.#writer, only, values.length);
    }

    if (slots.every(({ movable }) => movable)) {
      for (const slot of slots) this.places.set(slot.repeated as Part, []);
      let next = 0;
      let beside = places[0] ?? (slots[0] as Slot);
      for (const [index, source] of sources.entries()) {
        if (source) {
          beside = places[next++] as Slot;
          fill(source, index);
        }
        const entry = source?.repeated ?? { kind: 'insertion', beside, value: values[index], index };
        this.places.get(beside.repeated as Part)?.push(entry);
      }
      this.#pending.values[field.index] = undefined;
      return;
    }

    // The slots share their elements with others, so values can be removed, and added at the end, but not moved.
    const isInOrder = places.every((slot, index) => sources[index] === slot);
    const filled = isInOrder ? places : slots.slice(0, values.length);
    filled.forEach(fill);
    if (!isInOrder && slots.some(({ repeated }) => repeated && hasUnbound(repeated)))
      this.#writer.warn('order-lost', 'items have moved, and the unbound content beside them has not', field);
    this.#pending.values[field.index] = values.length > filled.length ? values.slice(filled.length) : undefined;
  }

  /** The slot that each item came from, if any. */
  #pair(field: Field, slots: readonly Slot[], values: readonly unknown[]) {
    const keys = new Map(slots.map((slot) => [slot, this.#keyAsRead(slot)]));
    const unchanged = new Set<Slot>();
    const sources = values.map((value, index) => {
      const slot = slots[index];
      const isInPlace = slot && values.length >= slots.length && Object.is(keyOf(slot, value), keys.get(slot));
      if (isInPlace) unchanged.add(slot);
      return isInPlace ? slot : undefined;
    });
    const free = new Map<unknown, Slot[]>();
    for (const slot of slots.toReversed()) {
      if (!unchanged.has(slot) && !free.get(keys.get(slot))?.push(slot)) free.set(keys.get(slot), [slot]);
    }
    const kinds = [...new Map(slots.map((slot) => [contentOf(slot), slot])).values()];
    let hasMoved = values.length < slots.length;
    for (const [index, value] of values.entries()) {
      if (sources[index]) continue;
      const slot = kinds
        .map((kind) => free.get(keyOf(kind, value)))
        .find((found) => found?.length)
        ?.pop();
      if (!slot) continue;
      sources[index] = slot;
      unchanged.add(slot);
      hasMoved ||= slot !== slots[index];
    }
    // What is left is an item that was changed, or a new one in the place of another.
    const left = slots.filter((slot) => !unchanged.has(slot) && !isStreamMarker(slot));
    if (values.length < slots.length && left.some((slot) => this.#hasEqualItemWithOtherXml(slot, keys, unchanged))) {
      const reason = 'one of several equal items was removed, so the unbound content of the wrong one may be kept';
      this.#writer.warn('dropped-content', reason, field);
    }
    for (const [index, value] of values.entries()) {
      const slot = slots[index];
      if (sources[index] || value instanceof Streamed) continue;
      this.#checkClone(value, left);
      if (!hasMoved && slot && !unchanged.has(slot) && !isStreamMarker(slot) && this.#suits(slot, value, index)) {
        sources[index] = slot;
      } else if (hasMoved && !keptOf(value) && left.some(keepsBesideValue)) {
        const reason = `items were changed and also moved or removed, so item ${index + 1} is written as a new one, without unbound content`;
        this.#writer.warn('dropped-content', reason, field);
      }
    }
    return { sources, unchanged };
  }

  /** Whether an item that stays has the same value as one that goes, and other XML around it. */
  #hasEqualItemWithOtherXml(gone: Slot, keys: ReadonlyMap<Slot, unknown>, staying: ReadonlySet<Slot>): boolean {
    if (!isSimple(gone)) return false;
    const xmlOf = ({ part, repeated = part }: Slot): string => asRead(repeated, NamespaceScope.root).trim();
    return [...staying].some(
      (slot) =>
        Object.is(keys.get(slot), keys.get(gone)) &&
        (keepsBesideValue(slot) || keepsBesideValue(gone)) &&
        xmlOf(slot) !== xmlOf(gone),
    );
  }

  /** A plain object that takes the place of one with unbound content may well be its clone. */
  #checkClone(value: unknown, replaced: readonly Slot[]): void {
    if (typeof value !== 'object' || value === null) return;
    if (!isPlain(value) || keptOf(value)) return;
    const part = replaced.find((slot) => keepsInside(slot.part))?.part;
    const shape = part?.kind === 'element' ? part.body?.shape : part?.particle?.shape;
    if (shape) checkKept(this.#writer, shape, value);
  }

  #keyAsRead(slot: Slot): unknown {
    return keyAsRead(slot, this.#writer.model.names.scope);
  }

  /** Whether a changed value can have the element, or the kind of item, that a slot had. */
  #suits({ field, part, holds }: Slot, value: unknown, index: number): boolean {
    if (holds !== 'part') return true;
    if (!part.particle) return (part.kind === 'text') === (typeof value === 'string');
    if (!field.isShared || part.kind !== 'element') return true;
    const ranking = rankField(field, value, this.#pending.originOf(field, index, value));
    const isHere = ({ leaf }: { readonly leaf: Leaf }): boolean => leaf === part.particle;
    return (typeof value === 'object' ? preferred(ranking) : ranking.tied).some(isHere);
  }
}

/** An object is the same one however its fields have changed, so only a simple value is known to be as it was read. */
function isSimple(slot: Slot): boolean {
  const { part } = slot;
  return contentOf(slot) !== undefined || part.kind === 'text' || (part.kind === 'element' && !part.body);
}

/**
 * A copy of a Map or a Record has none of the entries that were read, so each new one takes what was kept for its key.
 */
function withKeptEntries(values: readonly unknown[], slots: readonly Slot[]): readonly unknown[] {
  const key = (values[0] as { [ENTRY_KEY]?: string } | null | undefined)?.[ENTRY_KEY];
  if (key === undefined) return values;
  const read = slots.flatMap(({ part }) => (part.kind === 'element' && part.object) || []);
  const byKey = new Map(read.map((entry) => [Reflect.get(entry, key), entry]));
  return (values as object[]).map((entry) => ({ ...byKey.get(Reflect.get(entry, key)), ...entry }));
}

function keepsInside(part: Part): boolean {
  if (part.kind === 'text' || (part.kind === 'element' && !part.body)) return false;
  return hasUnbound(part) || part.parts.some(keepsInside);
}

function isStreamMarker({ part }: Slot): boolean {
  return part.kind === 'element' && part.lost === 'streamed';
}

/** Whether the XML around a value has more than the value can take with it. */
function keepsBesideValue(slot: Slot): boolean {
  const { part, repeated } = slot;
  if (repeated && repeated !== part && hasUnbound(repeated)) return true;
  return contentOf(slot) !== undefined && hasUnbound(part);
}
