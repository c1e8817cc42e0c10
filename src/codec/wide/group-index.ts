import type { QName } from '../../xml/names.js';
import { fieldsOf, Group, type Leaf, leavesOf, type Particle } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import type { PendingValues } from '../write/pending-values.js';
import { rankNext } from '../write/ranking.js';
import { Streamed } from '../write/streamed.js';
import { firstFrom, isDense, NONE, NOWHERE, pick, positionsBy, positionsWhere } from './positions.js';

/** How far a reader has come in one occurrence of a group. */
interface CursorState {
  readonly index: number;
  readonly count: number;
  readonly counts: readonly number[] | undefined;
  readonly parent: CursorState | undefined;
  readonly group: Group;
}

type Positions<Key> = ReadonlyMap<Key, readonly number[]>;

const MOST_REMEMBERED = 1000;

/**
 * Finds the few children of a wide group that a name or an object's values concern. It only narrows the search: the
 * reader and the writer judge each child that it gives as they would in any group.
 */
export class GroupIndex {
  readonly #group: Group;
  /** The children by the local names in them. Those with a wildcard are under `*`. */
  readonly #byName: Positions<string>;
  readonly #required: readonly number[];
  #leavesByName: Positions<string> | undefined;
  #byField: Positions<Field> | undefined;
  #byLeaf: Positions<Leaf> | undefined;
  #fieldPositions: Positions<Field> | undefined;
  /** The children that may be written, or be missed, though no field has a value for them. */
  #alwaysRelevant: readonly number[] | undefined;
  readonly #expectations = new Map<string, string>();

  constructor(group: Group) {
    this.#group = group;
    this.#byName = positionsBy(group.children, (child) => leavesOf(child).map(keyOf));
    this.#required = positionsWhere(group.children, ({ needed }) => needed > 0);
  }

  /** The first child from a position on that has the name or a wildcard in it, or is required in a sequence. */
  next(from: number, localName: string, wildcards: boolean): number {
    const { kind, children } = this.#group;
    return Math.min(
      firstFrom(this.#byName.get(localName) ?? NOWHERE, from),
      wildcards ? firstFrom(this.#byName.get('*') ?? NOWHERE, from) : NONE,
      kind === 'sequence' ? this.nextRequired(from) : children.length,
    );
  }

  starts(name: QName, wildcards: boolean): boolean {
    const { children, kind } = this.#group;
    let index = this.next(0, name.localName, wildcards);
    for (; index < children.length; index = this.next(index + 1, name.localName, wildcards)) {
      const child = children[index] as Particle;
      if (child.starts(name, wildcards)) return true;
      if (kind === 'sequence' && child.needed > 0) break;
    }
    return false;
  }

  nextRequired(from: number): number {
    return firstFrom(this.#required, from);
  }

  /** The elements with a local name, and maybe the wildcards, at any depth. */
  leaves(localName: string, wildcards: boolean): Leaf[] {
    const { leaves } = this.#group;
    this.#leavesByName ??= positionsBy(leaves, (leaf) => [keyOf(leaf)]);
    const named = this.#leavesByName.get(localName) ?? NOWHERE;
    return pick(leaves, named.concat((wildcards && this.#leavesByName.get('*')) || NOWHERE));
  }

  /** Words what may come next once for each place in the content. */
  expectation(innermost: CursorState, word: () => string): string {
    let key = '';
    for (let at: CursorState | undefined = innermost; at; at = at.parent) {
      const { needed = 0, max = 0 } = at.group.children[at.index] ?? {};
      const counts = at.counts ? Object.entries(at.counts) : '';
      key += `${at.index} ${at.count < needed} ${at.count < max} ${counts};`;
    }
    const text = this.#expectations.get(key) ?? word();
    if (this.#expectations.size > MOST_REMEMBERED + this.#group.leaves.length) this.#expectations.clear();
    this.#expectations.set(key, text);
    return text;
  }

  /** Those of `fields` that the group binds, in its order. */
  bound(fields: readonly Field[]): Field[] {
    const own = this.#group.fields;
    this.#fieldPositions ??= positionsBy(own, (field) => [field]);
    const positions: number[] = [];
    for (const field of fields) positions.push(...(this.#fieldPositions.get(field) ?? NOWHERE));
    return pick(own, positions);
  }

  /** The children that can matter where only `fields` have values. */
  childrenWith(fields: readonly Field[]): readonly Particle[] {
    const { children } = this.#group;
    return isDense(fields.length, children.length) ? children : pick(children, this.positionsWith(fields));
  }

  positionsWith(fields: readonly Field[]): number[] {
    const { children, kind } = this.#group;
    this.#byField ??= positionsBy(children, fieldsOf);
    this.#alwaysRelevant ??= positionsWhere(
      children,
      (child) => isWrittenWithoutValue(child) || (kind !== 'choice' && isRequiredInSequence(child)),
    );
    const positions = this.#alwaysRelevant.slice();
    for (const field of fields) for (const position of this.#byField.get(field) ?? NOWHERE) positions.push(position);
    return positions;
  }

  /**
   * Where a field is shared among many children: those that its next value suits best, with those that other fields
   * have values for. The rest can be no more than possible.
   */
  bestCandidates(pending: PendingValues): Particle[] | undefined {
    if (!pending.shape.hasQueues) return undefined;
    const held = this.bound(pending.fields).filter((field) => pending.has(field));
    const shared = held.filter(({ isShared }) => isShared);
    if (shared.length === 0 || shared.some((field) => pending.peek(field) instanceof Streamed)) return undefined;
    const { children } = this.#group;
    this.#byLeaf ??= positionsBy(children, leavesOf);
    const positions = this.positionsWith(held.filter(({ isShared }) => !isShared));
    for (const field of shared) {
      for (const { leaf } of rankNext(pending, field).tied) positions.push(...(this.#byLeaf.get(leaf) ?? NOWHERE));
    }
    return pick(children, positions);
  }
}

function keyOf(leaf: Leaf): string {
  return leaf.kind === 'element' ? leaf.name.localName : '*';
}

/** Whether something in it is written for another reason than a value of its own fields. */
function isWrittenWithoutValue(particle: Particle): boolean {
  if (particle instanceof Group) return !particle.field && particle.children.some(isWrittenWithoutValue);
  return particle.kind === 'element' && (particle.plan.always ?? particle.guard ?? particle.selections) !== undefined;
}

/** Whether a sequence writes it, or complains, where it has no value. */
function isRequiredInSequence(particle: Particle): boolean {
  if (particle.field) return particle.needed > 0;
  return particle.min > 0 || (particle.kind === 'element' && particle.plan.assumed !== undefined);
}
