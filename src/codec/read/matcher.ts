import type { QName } from '../../xml/names.js';
import { listOf } from '../errors.js';
import type { Placements } from '../keep/recorder.js';
import type { Body } from '../model/complex-type.js';
import type { Origin } from '../model/origins.js';
import { firstOf, Group, type Leaf, leavesOf, type Particle } from '../model/particles.js';
import type { AmbiguousMatcher } from './ambiguous-matcher.js';
import { ObjectBuilder } from './builder.js';
import type { ItemSink } from './frame.js';
import type { Reader } from './reader.js';

/*
 * Validates the children of one element against its content model, one child at a time.
 *
 * There is a `Cursor` for each group that is open, and it knows the child particle that matched last and how often. For
 * the next element, the innermost cursor looks for a child that can start with that name. If it has none and lacks
 * nothing, its group ends and the cursor around it is asked. From the child that is found, the matcher descends to the
 * element's own particle, and opens a cursor for each group on the way.
 *
 * This greedy walk is right wherever the name decides the particle. Other content models go to `AmbiguousMatcher`
 * first. After an unexpected element, recover.ts asks again with `relaxed`, which may pass over required particles.
 */

/** One occurrence of a group. The outermost is that of an element's whole content. */
export interface GroupOccurrence {
  readonly group: Group;
  readonly parent: GroupOccurrence | undefined;
}

interface Level {
  readonly index: number;
  readonly count: number;
  readonly counts: readonly number[] | undefined;
}

/** A place in a content model: the child of each open group that matched last, and how often. Outermost first. */
export type ContentPosition = readonly Level[];

/** Each count of a group with a bound is a place of its own, so a long run of them is not worth remembering. */
const MOST_COUNTED = 16;

/** The progress through one occurrence of a group. Occurrences are counted, so no bound is ever expanded. */
class Cursor implements GroupOccurrence {
  readonly group: Group;
  readonly parent: Cursor | undefined;
  /** The object that the group's children bind to. */
  readonly builder: ObjectBuilder | undefined;
  /** The child that matched last, and how often. */
  index = 0;
  count = 0;
  /** For `all`, how often each child matched. */
  readonly counts: number[] | undefined;
  /** Takes the group's object in place of its field. */
  sink: ItemSink | undefined;

  constructor(group: Group, parent: Cursor | undefined, builder: ObjectBuilder | undefined) {
    this.group = group;
    this.parent = parent;
    this.builder = builder;
    this.counts = group.kind === 'all' ? [] : undefined;
  }

  /** The child that takes `name` next, or -1. If `relaxed`, required particles may be passed over. */
  seek(name: QName, wildcards: boolean, relaxed: boolean): number {
    const { children, kind, wide } = this.group;
    const start = this.counts ? 0 : this.index;
    const end = kind === 'choice' && this.count > 0 ? this.index + 1 : children.length;
    for (let index = start; index < end; index++) {
      const child = children[index] as Particle;
      const count = this.#countOf(index);
      if (count < child.max && (relaxed ? contains(child, name, wildcards) : child.starts(name, wildcards)))
        return index;
      if (kind === 'sequence' && !relaxed && count < child.needed) break;
      if (wide && index > start) index = wide.next(index + 1, name.localName, wildcards) - 1;
    }
    return -1;
  }

  take(index: number): Particle {
    this.count = this.#countOf(index) + 1;
    this.index = index;
    if (this.counts) this.counts[index] = this.count;
    return this.group.children[index] as Particle;
  }

  /** The children before `end` that have not occurred often enough. */
  unmet(end: number = this.group.children.length): Particle[] | undefined {
    const { children, kind, wide } = this.group;
    let found: Particle[] | undefined;
    for (let index = this.counts ? 0 : this.index; index < (kind === 'choice' ? this.index + 1 : end); index++) {
      const child = children[index] as Particle;
      if (this.#countOf(index) < child.needed) {
        found ??= [];
        found.push(child);
      }
      if (wide) index = wide.nextRequired(index + 1) - 1;
    }
    return found;
  }

  /** The children that may come next. */
  expected(): Particle[] {
    const { children, kind } = this.group;
    const [blocker] = kind === 'sequence' ? (this.unmet() ?? []) : [];
    let end = blocker ? children.indexOf(blocker) + 1 : children.length;
    if (kind === 'choice') end = this.index + 1;
    const start = this.counts ? 0 : this.index;
    return children.filter((child, index) => index >= start && index < end && this.#countOf(index) < child.max);
  }

  #countOf(index: number): number {
    if (this.counts) return this.counts[index] ?? 0;
    return index === this.index ? this.count : 0;
  }
}

function contains(particle: Particle, name: QName, wildcards: boolean): boolean {
  const likely = particle instanceof Group ? particle.wide?.leaves(name.localName, wildcards) : undefined;
  return (likely ?? leavesOf(particle)).some((leaf) => leaf.starts(name, wildcards));
}

/**
 * Follows one element's children through its content model, and makes an object for each occurrence of a group
 * that has a field. A named element wins over a wildcard, which settles the ambiguity that real schemas have.
 */
export class ContentMatcher {
  readonly #root: Cursor;
  readonly #reader: Reader;
  readonly #assumed: Body['assumed'];
  readonly #placements: Placements | undefined;
  #cursor: Cursor;
  /** Required particles that were passed over, and have not turned up since. */
  #missing: Particle[] | undefined;
  #restarted = false;
  /** That of a group's object which a stream has left nothing for. */
  #emptied: ObjectBuilder | undefined;
  /** Set for an ambiguous content model, until it must be settled where the elements belong. */
  #ambiguous: AmbiguousMatcher | undefined;

  constructor(
    { content, isAmbiguous, assumed }: Body,
    builder: ObjectBuilder | undefined,
    reader: Reader,
    placements?: Placements,
  ) {
    this.#placements = placements;
    this.#assumed = assumed;
    this.#root = new Cursor(content, undefined, builder);
    this.#cursor = this.#root;
    this.#reader = reader;
    this.#ambiguous = isAmbiguous ? new (reader.model.feature('AmbiguousMatcher'))(content) : undefined;
  }

  /** The object that the last matched leaf binds to. */
  get builder(): ObjectBuilder | undefined {
    return this.#cursor.builder;
  }

  get restarted(): boolean {
    return this.#restarted;
  }

  /** Moves on to the leaf that takes `name`, or stays where it is if there is none. */
  next(name: QName, wildcards: boolean, relaxed: boolean): Leaf | undefined {
    if (this.#ambiguous && !relaxed) return this.#ambiguous.next(name, wildcards);
    this.#settle();
    for (let cursor: Cursor | undefined = this.#cursor; cursor; cursor = cursor.parent) {
      const index = cursor.seek(name, wildcards, relaxed);
      if (index >= 0) {
        this.#leaveUntil(cursor);
        return this.#descend(index, name, wildcards, relaxed);
      }
      if (!relaxed && cursor.unmet()) break;
    }
    return undefined;
  }

  /**
   * Where it is, for `resume`. Undefined inside a group that makes objects. Counts that can no longer matter are left
   * out, and so is how often the last element has repeated, once that is often enough.
   */
  get progress(): ContentPosition | undefined {
    const levels: Level[] = [];
    for (let cursor: Cursor | undefined = this.#cursor; cursor; cursor = cursor.parent) {
      const { group, index, count, counts } = cursor;
      const { needed, max } = group.children[index] as Particle;
      const isOpenEnded = !counts && (max === Infinity || cursor === this.#cursor);
      const kept = isOpenEnded ? Math.min(count, Math.max(needed, 1)) : count;
      if (group.field || kept > MOST_COUNTED) return undefined;
      levels.unshift({ index, count: kept, counts: counts?.slice() });
    }
    return levels;
  }

  /** Whether the last element took the same place as the one before it, in a count that `progress` leaves out. */
  get isRepeat(): boolean {
    return this.#cursor.count > 1 && !this.#cursor.counts;
  }

  /** Moves a new matcher to where another was. `run` is how often the last element has come in a row. */
  resume(progress: ContentPosition, run = 1): this {
    progress.forEach(({ index, count, counts = [] }, depth) => {
      if (depth > 0) this.#enter(this.#cursor.group.children[this.#cursor.index] as Group);
      Object.assign(this.#cursor, { index, count });
      Object.assign(this.#cursor.counts ?? [], counts);
    });
    if (run > 1) this.#cursor.count = run;
    return this;
  }

  /** Takes the value of the element that matched last. */
  add(leaf: Leaf, value: unknown, origin: Origin | undefined): void {
    if (this.#ambiguous) this.#ambiguous.add(value, origin);
    else if (leaf.field) this.#cursor.builder?.add(leaf.field, value, origin);
  }

  /** Starts over, for an element that comes too late. What has been read stays. */
  restart(): void {
    this.finish();
    this.#restarted = true;
    this.#root.index = 0;
    this.#root.count = 0;
  }

  /** Gives the required particles that never came. */
  finish(): readonly Particle[] | undefined {
    this.#settle();
    this.#leaveUntil(this.#root);
    this.#noteMissing(this.#root.unmet());
    return this.#missing;
  }

  /** Says what may come next. */
  expectation(): string {
    this.#settle();
    const word = (): string => {
      const labels = new Set<string>();
      for (let cursor: Cursor | undefined = this.#cursor; cursor; cursor = cursor.parent) {
        for (const { label } of cursor.expected().flatMap(firstOf)) labels.add(label);
        if (cursor.unmet()) break;
      }
      return `expected ${listOf([...labels], 'or') || 'no more elements'}`;
    };
    return this.#root.group.wide?.expectation(this.#cursor, word) ?? word();
  }

  #descend(first: number, name: QName, wildcards: boolean, relaxed: boolean): Leaf {
    for (let index = first; ; index = this.#cursor.seek(name, wildcards, relaxed)) {
      const cursor = this.#cursor;
      if (relaxed && cursor.group.kind === 'sequence') this.#noteMissing(cursor.unmet(index));
      const particle = cursor.take(index);
      if (!(particle instanceof Group)) {
        if (this.#restarted) this.#missing = this.#missing?.filter((missed) => !leavesOf(missed).includes(particle));
        this.#place(particle);
        return particle;
      }
      this.#enter(particle);
    }
  }

  #enter(group: Group): void {
    const { builder } = this.#cursor;
    const inner = builder && group.shape ? new ObjectBuilder(group.shape, this.#reader, builder) : builder;
    const { diversion } = this.#reader;
    if (diversion?.empties(group)) this.#emptied = builder;
    this.#cursor = new Cursor(group, this.#cursor, inner);
    if (builder && diversion?.takes(group)) this.#cursor.sink = diversion.sink(builder);
  }

  #place(leaf: Leaf): void {
    this.#placements?.place(leaf, this.#cursor);
    if (this.#reader.diversion?.empties(leaf)) this.#emptied = this.#cursor.builder;
  }

  /** Commits to one interpretation of the elements so far, and hands out their values. */
  #settle(): void {
    const moves = this.#ambiguous?.best();
    if (!moves) return;
    this.#ambiguous = undefined;
    for (const [{ exits, path }, given] of moves) {
      for (let count = 0; count < exits; count++) this.#leaveUntil(this.#cursor.parent ?? this.#root);

      for (const index of path) {
        const particle = this.#cursor.take(index);
        if (particle instanceof Group) this.#enter(particle);
        else {
          this.#place(particle);
          if (given) this.add(particle, ...given);
        }
      }
    }
  }

  #leaveUntil(outer: Cursor): void {
    while (this.#cursor !== outer) {
      const { group, builder, sink, parent = outer } = this.#cursor;
      this.#noteMissing(this.#cursor.unmet());
      if (group.field && builder && builder !== this.#emptied) {
        builder.assume(this.#assumed);
        this.#missing = this.#missing?.filter((missed) => !builder.missesAny(missed));
        const built = builder.build();
        this.#placements?.group(built, this.#cursor);
        if (sink) sink.accept(group, built);
        else parent.builder?.add(group.field, built);
      }
      this.#cursor = parent;
    }
  }

  #noteMissing(particles: Particle[] | undefined): void {
    if (!particles || this.#restarted) return;
    this.#missing = [...new Set([...(this.#missing ?? []), ...particles])];
  }
}
