import { representationsOf } from '../../codec/values/representations.js';
import { textTypeOf } from '../../contract/xsd/derivation.js';
import type { SchemaType } from '../../contract/xsd/model.js';
import { type ClassInfo, classesOf, collectionOf, type Property, type TsType } from '../classes/model.js';
import { PlanBuilder } from '../link/plan-builder.js';
import { fieldLikeness, isLooselySimilar, isSameThing, LIKENESS, stemOf, wordsOf } from './name-likeness.js';
import { type BindingSlot, itemOf, pathTo, slotAt, slotsInside, slotsOf } from './slots.js';

export interface FieldMatch {
  readonly property: Property;
  readonly slot: BindingSlot;
  /** Where the slot is a wrapper: the element of the collection's items. */
  readonly item: BindingSlot | undefined;
  /** The field's type can hold the slot's. Otherwise only the names agree, and `check` asks for an edit. */
  readonly fits: boolean;
}

/** A field that fits several slots equally well, or a slot that several fields fit. */
export interface Tie {
  readonly property: Property;
  readonly slots: readonly BindingSlot[];
  readonly rivals: readonly Property[];
}

/** The result of matching the fields of one class to one schema type. */
export interface ClassMatch {
  readonly matches: readonly FieldMatch[];
  readonly ties: readonly Tie[];
  /** The type's own slots that no field has taken. */
  readonly free: readonly BindingSlot[];
}

/** Rates how well a field matches a slot, with zero for not at all. A round settles its highest pairs first. */
type Rating = (property: Property, slot: BindingSlot) => number;

const TEXT_NAMES = new Set(['value', 'text', 'content']);

/**
 * Pairs fields with slots in rounds, from the surest evidence to the weakest. A round rates every open pair and goes
 * through the ratings from the highest. A pair is a match if neither side has another pair of that rating, and is
 * otherwise a tie, which the user has to decide. Either way, both sides are closed to later rounds.
 */
export class FieldMatcher {
  readonly fieldsOf: (info: ClassInfo) => readonly Property[];
  readonly #pathOf: (info: ClassInfo, field: string) => string | undefined;
  readonly #builder = new PlanBuilder(new Map(), () => {});
  readonly #byName = new Map<ClassInfo, Map<SchemaType, ClassMatch>>();

  /** @param pathOf Where the user has said that a field belongs. */
  constructor(
    fieldsOf: (info: ClassInfo) => readonly Property[],
    pathOf: (info: ClassInfo, field: string) => string | undefined,
  ) {
    this.fieldsOf = fieldsOf;
    this.#pathOf = pathOf;
  }

  /** Matches fields by their names alone, which is quick and never looks into another class. */
  byName(info: ClassInfo, type: SchemaType): ClassMatch {
    const known = this.#byName.get(info) ?? new Map<SchemaType, ClassMatch>();
    this.#byName.set(info, known);
    const match = known.get(type) ?? this.#matchNames(info, type);
    known.set(type, match);
    return match;
  }

  #matchNames(info: ClassInfo, type: SchemaType): ClassMatch {
    const matches = this.fieldsOf(info).flatMap((property) => {
      const path = this.#pathOf(info, property.name);
      const slot = path === undefined ? undefined : slotAt(type, path);
      return slot ? this.#pair(property, slot) : [];
    });
    const taken = new Set(matches.map(({ slot }) => pathTo(slot).replace(/\[.*/s, '')));
    const free = slotsOf(type).filter((slot) => !taken.has(pathTo(slot)));
    return this.#round(info, { matches, ties: [], free }, free, this.#nameRating(contextOf(info, type)));
  }

  /**
   * Matches in four rounds: by name; by shape, which finds the text and the fields whose class fits an element; by
   * name inside child elements; and by bare name beside a match of the third round.
   */
  match(info: ClassInfo, type: SchemaType): ClassMatch {
    const named = this.byName(info, type);
    const shaped = this.#round(info, named, named.free, (property, slot) => Number(this.#hasShape(property, slot)));
    const byName = this.#nameRating(contextOf(info, type));
    const inside = openInside(type, shaped);
    const deep = this.#round(info, shaped, inside, (property, slot) => {
      if (slot.isAssumed && collectionOf(property.type)) return LIKENESS.none;
      // `shippingCity` may spell out shipping/city or shippingAddress/city, and then says more than `city`.
      const likeness = this.#nameRating(wordsAround(slot))(property, slot);
      if ((likeness === LIKENESS.none && slot.kind !== 'text') || !this.#pair(property, slot).fits)
        return LIKENESS.none;
      if (Math.floor(likeness) === LIKENESS.qualified)
        return wordsOf(property.name).length > wordsOf(slot.name).length ? 2 : 0;
      if (slot.isAssumed) return LIKENESS.none;
      if (slot.kind === 'text')
        return Number(byName(property, { ...slot, kind: 'element', name: slot.path.at(-1) ?? '' }) > 0);
      return Number(likeness > 0 && (wordsOf(slot.name).length > 1 || this.#isNeeded(slot, shaped.free)));
    });
    // Where one field has led into an element, a bare name counts there too.
    const entered = new Set(deep.matches.flatMap(({ slot }) => [slot.path.join('/'), pathTo(slot)]));
    const taken = new Set([...deep.matches.map(({ slot }) => slot), ...deep.ties.flatMap(({ slots }) => slots)]);
    const beside = inside.filter((slot) => entered.has(slot.path.join('/')) && !taken.has(slot));
    return this.#round(info, deep, beside, (property, slot) =>
      this.#pair(property, slot).fits && slot.kind !== 'text' ? byName(property, slot) : LIKENESS.none,
    );
  }

  /** The free slots that a field with no match may have been meant for. */
  nearMisses(property: Property, type: SchemaType, over: ClassMatch): BindingSlot[] {
    const isNear = (slot: BindingSlot): boolean =>
      !slot.isAssumed && isLooselySimilar(property.name, slot.name) && this.#pair(property, slot).fits;
    const own = over.free.filter(isNear);
    const near = own.length > 0 ? own : openInside(type, over).filter(isNear);
    const same = near.filter(({ name }) => isSameThing(property.name, name));
    // Any other id is that of another thing.
    if (same.length > 0 || wordsOf(property.name).join() === 'id') return same;
    // A name's last word says what it is: `WorkPhone` is a phone, and `PhoneType` is not.
    const alike = near.filter(({ name }) => wordsOf(name).at(-1) === wordsOf(property.name).at(-1));
    return alike.length > 0 ? alike : near;
  }

  /** A bare name such as `id` is found inside nearly any element, so it counts only inside one that must be there. */
  #isNeeded({ path }: BindingSlot, outer: readonly BindingSlot[]): boolean {
    return outer.length === 1 || outer.some(({ name, required }) => required && name === path[0]);
  }

  #nameRating(context: ReadonlySet<string>): Rating {
    return (property, slot) => {
      const { name, type } = property;
      const isFlag = type.alternatives.every((one) => one.kind === 'primitive' && one.representation === 'boolean');
      const field = { name, isFlag, isCollection: collectionOf(type) !== undefined };
      const item = field.isCollection && !slot.repeats ? itemOf(slot.type) : undefined;
      const likeness =
        slot.kind === 'text'
          ? Number(TEXT_NAMES.has(wordsOf(name).join(''))) * LIKENESS.inflected
          : fieldLikeness(field, slot.name, context) || Number(!!item && fieldLikeness(field, item.name, context) > 0);
      if (likeness === LIKENESS.none) return likeness;
      // Between equal names, the type decides.
      if (this.#pair(property, slot).fits) return likeness + 0.5;
      return likeness >= LIKENESS.respelled ? likeness : 0;
    };
  }

  #hasShape(property: Property, slot: BindingSlot): boolean {
    if (!this.#pair(property, slot).fits) return false;
    if (slot.kind === 'text') return true;
    const [info, other] = classesOf(property.type);
    if (!info || other) return false;
    const fitting = this.byName(info, heldType(property.type, slot)).matches.filter(({ fits }) => fits);
    return isDecisive(fitting.length, this.fieldsOf(info));
  }

  #round(info: ClassInfo, before: ClassMatch, slots: readonly BindingSlot[], rate: Rating): ClassMatch {
    const [matches, ties] = [[...before.matches], [...before.ties]];
    const settled = new Set<Property | BindingSlot>([...matches, ...ties].map(({ property }) => property));
    const pairs = this.fieldsOf(info)
      .filter((property) => !settled.has(property) && this.#pathOf(info, property.name) === undefined)
      .flatMap((property) => slots.map((slot) => ({ property, slot, rating: rate(property, slot) })))
      .filter(({ rating }) => rating > 0);
    for (const rating of new Set(pairs.map((pair) => pair.rating).sort((a, b) => b - a))) {
      const level = pairs.filter(
        (pair) => pair.rating === rating && !settled.has(pair.property) && !settled.has(pair.slot),
      );
      for (const property of new Set(level.map((pair) => pair.property))) {
        const own = level.filter((pair) => pair.property === property).map(({ slot }) => slot);
        const rivals = level.filter((pair) => pair.property !== property && own.includes(pair.slot));
        if (own.length === 1 && rivals.length === 0) matches.push(this.#pair(property, own[0] as BindingSlot));
        else ties.push({ property, slots: own, rivals: [...new Set(rivals.map((pair) => pair.property))] });
      }
      for (const { property, slot } of level) settled.add(property).add(slot);
    }
    const isEntered = (slot: BindingSlot): boolean => matches.some((match) => match.slot.path[0] === slot.name);
    return { matches, ties, free: before.free.filter((slot) => !settled.has(slot) && !isEntered(slot)) };
  }

  #pair(property: Property, slot: BindingSlot): FieldMatch {
    const item = collectionOf(property.type) && !slot.repeats ? itemOf(slot.type) : undefined;
    return { property, slot, item, fits: this.#fits(property.type, item ?? slot) };
  }

  #fits(held: TsType, { kind, type, repeats }: BindingSlot): boolean {
    const collection = collectionOf(held);
    const text = textTypeOf(type);
    const datatype = text && this.#builder.datatype(text);
    if (collection && !repeats && !datatype?.item) return false;
    return (collection?.item ?? held).alternatives.some((one) => {
      if (type.kind === 'any') return true;
      if (one.kind === 'object') return kind === 'element' && type.kind === 'complex';
      if ('item' in one) return itemOf(type) !== undefined || datatype?.item !== undefined;
      return one.kind === 'primitive' && !!datatype && representationsOf(datatype).includes(one.representation);
    });
  }
}

/** Whether so many fitting fields show, with no help from the class's name, that a type is meant. */
export function isDecisive(fitting: number, fields: readonly Property[]): boolean {
  return fitting >= 2 && fitting * 3 >= fields.filter(({ settable }) => settable).length * 2;
}

/** The type that a field's classes stand for, inside any wrappers. */
export function heldType(held: TsType, { type, repeats }: BindingSlot): SchemaType {
  const inner = repeats ? (collectionOf(held)?.item ?? held) : held;
  const item = collectionOf(inner) && itemOf(type);
  return item ? heldType(inner, item) : type;
}

/** What no field has taken inside the type's elements. Of an element that a simple field holds, those are the attributes. */
function openInside(type: SchemaType, { matches, ties }: ClassMatch): BindingSlot[] {
  const taken = new Set([...matches.map(({ slot }) => slot), ...ties.flatMap(({ slots }) => slots)].map(pathTo));
  const isSimple = ({ property }: FieldMatch): boolean =>
    property.type.alternatives.every(({ kind }) => kind === 'primitive');
  const simple = new Set(matches.filter(isSimple).map(({ slot }) => pathTo(slot)));
  return slotsOf(type).flatMap((outer) => {
    const inner = slotsInside(outer);
    if (taken.has(pathTo(outer)))
      return simple.has(outer.name)
        ? inner.filter((slot) => slot.kind === 'attribute' && !taken.has(pathTo(slot)))
        : [];
    const isEntered = matches.some(({ slot }) => slot.path[0] === outer.name);
    return isEntered ? inner.filter((slot) => !taken.has(pathTo(slot)) && !taken.has(slot.path.join('/'))) : inner;
  });
}

const knownWords = new WeakMap<BindingSlot, ReadonlySet<string>>();

function wordsAround(slot: BindingSlot): ReadonlySet<string> {
  const words = knownWords.get(slot) ?? new Set(slot.path.flatMap(wordsOf).map(stemOf));
  knownWords.set(slot, words);
  return words;
}

function contextOf(info: ClassInfo, type: SchemaType): Set<string> {
  return new Set([info.name, type.name?.localName ?? ''].flatMap(wordsOf).map(stemOf));
}
