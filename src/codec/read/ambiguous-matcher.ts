import type { QName } from '../../xml/names.js';
import type { Origin } from '../model/origins.js';
import { Group, type Leaf, type Particle } from '../model/particles.js';

/*
 * Runs a content model as a nondeterministic automaton. It keeps every interpretation of the elements so far, less
 * those that another makes needless, and each links to the one before it. At the end, `best` follows those links back,
 * and `ContentMatcher` repeats the moves to hand out the values.
 */

/** Inside one occurrence of a group: the child that matched last, and how often it has. */
interface GroupPosition {
  readonly group: Group;
  readonly index: number;
  readonly count: number;
  readonly outer: GroupPosition | undefined;
}

/** How one element moves through a content model. */
export interface Move {
  /** How many occurrences of groups it ends. */
  readonly exits: number;
  /** The child that it takes of the group that it is then in, and of each group that it enters. */
  readonly path: readonly number[];
}

/** One way to understand the elements so far. */
interface Interpretation extends Move {
  readonly place: GroupPosition;
  readonly previous: Interpretation | undefined;
}

type PendingValue = [value: unknown, origin: Origin | undefined];

/** Bounds the work for each element. Only a minOccurs in the hundreds, in a repeating group, gets near it. */
const MAX_INTERPRETATIONS = 256;

/**
 * Follows every way through a content model in which an element's place depends on those after it. In
 * `(a{3,5} | b)*`, the fourth `a` starts a new occurrence if there are six, and does not if there are five.
 */
export class AmbiguousMatcher {
  /** The greediest comes first. */
  #interpretations: readonly Interpretation[];
  /** The value of each element so far. They wait here until it is known where the elements belong. */
  readonly #values: (PendingValue | undefined)[] = [];

  constructor(content: Group) {
    const place = { group: content, index: 0, count: 0, outer: undefined };
    this.#interpretations = [{ place, exits: 0, path: [], previous: undefined }];
  }

  /** Moves on, and gives a leaf that reads the element as all those do that may turn out to be its own. */
  next(name: QName, wildcards: boolean): Leaf | undefined {
    const found: Interpretation[] = [];
    let first: Leaf | undefined;
    const advance = (from: GroupPosition, exits: number, above: readonly number[], previous: Interpretation): void => {
      for (const place of successors(from, name, wildcards)) {
        const child = childAt(place);
        if (!child.starts(name, wildcards)) continue;
        const path = [...above, place.index];
        if (child instanceof Group) advance({ group: child, index: 0, count: 0, outer: place }, exits, path, previous);
        else {
          first ??= child;
          const isNew = found.length < MAX_INTERPRETATIONS && !found.some((known) => allowsAllOf(known.place, place));
          if (isNew && readingKeyOf(first) === readingKeyOf(child)) found.push({ place, exits, path, previous });
        }
      }
    };
    for (const interpretation of this.#interpretations) {
      let place: GroupPosition | undefined = interpretation.place;
      for (let exits = 0; place; exits++) {
        advance(place, exits, [], interpretation);
        place = mayEnd(place) ? place.outer : undefined;
      }
    }
    if (!first) return undefined;
    this.#interpretations = found;
    this.#values.push(undefined);
    return first;
  }

  /** Takes the value of the last element. */
  add(value: unknown, origin: Origin | undefined): void {
    this.#values.splice(-1, 1, [value, origin]);
  }

  /** The move and the value of each element, by an interpretation that lacks nothing if there is one. */
  best(): [Move, PendingValue | undefined][] {
    const moves: Move[] = [];
    let interpretation = this.#interpretations.find(({ place }) => isComplete(place)) ?? this.#interpretations[0];
    for (; interpretation?.previous; interpretation = interpretation.previous) moves.push(interpretation);
    return moves.reverse().map((move, position) => [move, this.#values[position]]);
  }
}

function childAt({ group, index }: GroupPosition): Particle {
  return group.children[index] as Particle;
}

/** The places in the same occurrence that one more child can lead to. */
function successors(from: GroupPosition, name: QName, wildcards: boolean): GroupPosition[] {
  const { group, outer } = from;
  const end = group.kind === 'choice' && from.count > 0 ? from.index + 1 : group.children.length;
  const places: GroupPosition[] = [];
  for (let index = from.index; index < end; index++) {
    const child = group.children[index] as Particle;
    const count = index === from.index ? from.count : 0;
    if (count < child.max) places.push({ group, index, count: count + 1, outer });
    if (group.kind === 'sequence' && count < child.needed) break;
    if (group.wide) index = group.wide.next(index + 1, name.localName, wildcards) - 1;
  }
  return places;
}

function mayEnd(place: GroupPosition): boolean {
  const { group, index, count } = place;
  if (count < childAt(place).needed) return false;
  if (group.kind === 'choice') return true;
  if (group.wide) return group.wide.nextRequired(index + 1) >= group.children.length;
  return group.children.every((child, at) => at <= index || child.needed === 0);
}

function isComplete(place: GroupPosition | undefined): boolean {
  return !place || (mayEnd(place) && isComplete(place.outer));
}

/** Whether whatever may follow `other` may also follow `place`. */
function allowsAllOf(place: GroupPosition | undefined, other: GroupPosition | undefined): boolean {
  if (!place || !other) return place === other;
  if (place.group !== other.group || place.index !== other.index) return false;
  const { needed, max } = childAt(place);
  const lacksNoMore = place.count >= Math.min(needed, other.count);
  const hasAsMuchRoom = max === Number.POSITIVE_INFINITY || place.count <= other.count;
  return lacksNoMore && hasAsMuchRoom && allowsAllOf(place.outer, other.outer);
}

/** What says where an element stands and where its value goes, rather than how it is read. */
const PLACING: ReadonlySet<string> = new Set(
  'min max field in absent access methods computed holds collection only except'.split(' '),
);

const readingKeys = new WeakMap<Leaf, string>();

/** Equal for two leaves that make the same value of an element. */
function readingKeyOf(leaf: Leaf): string {
  let readingKey = readingKeys.get(leaf);
  if (readingKey === undefined) {
    const said = Object.entries(leaf.plan).filter(([key]) => !PLACING.has(key));
    readingKey = JSON.stringify([leaf.field !== undefined, Object.fromEntries(said)], spell);
    readingKeys.set(leaf, readingKey);
  }
  return readingKey;
}

/** The keys whose function only gives a piece of the user's code. */
const REFERENCES: ReadonlySet<string> = new Set(['converter', 'marshaller', 'class']);

const serials = new WeakMap<object, number>();
let lastSerial = 0;

/**
 * Closures with one source text may give different things, so a reference counts as what it gives. A stub may also
 * spell a converter out in place. That is new each time and closes over nothing, so its text is what it means.
 */
function spell(key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'function') return value;
  const target: object | undefined = REFERENCES.has(key) ? value() : undefined;
  if (!target || target !== value()) return String(value);
  if (!serials.has(target)) serials.set(target, ++lastSerial);
  return serials.get(target);
}
