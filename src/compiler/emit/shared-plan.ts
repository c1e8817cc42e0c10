// Moves what many types of a plan have in common into constants, so that the plan grows only as its schema does.
//
// 1. Each part of the plan gets a number by its structure, so that equal parts have equal numbers (hash consing).
// 2. The lists of particles, attributes, constraints and subtypes are collected, and runs.ts finds what they share.
// 3. The plan is rewritten with a spread of a constant in place of each shared run. A constant is declared at its
//    first use, after those that it uses itself.

import { groupBy } from '../../codec/group-by.js';
import { memoize } from '../../codec/memoize.js';
import { Code, code, typeUse } from '../code.js';
import { camelCase, type NamePool, pascalCase } from '../link/identifiers.js';
import { dataCode } from './data.js';
import { findRuns, isWorthSharing, Numbering, type Piece, type Run } from './runs.js';

type List = readonly unknown[];

interface ListKind {
  /** What the names of its constants end in. */
  readonly noun: string;
  readonly type: Code;
}

const kindOf = (noun: string, name: string): ListKind => ({ noun, type: typeUse({ from: 'xmlbind', name }) });
const PARTICLES = kindOf('Particles', 'ParticlePlan');
const SUBTYPES: ListKind = { noun: 'Types', type: code`string` };

/** The lists that many types can share through a group or a base type, by their keys in a plan. */
const LIST_KINDS: ReadonlyMap<string, ListKind> = new Map([
  ['content', PARTICLES],
  ['sequence', PARTICLES],
  ['choice', PARTICLES],
  ['all', PARTICLES],
  ['attributes', kindOf('Attributes', 'AttributePlan')],
  ['constraints', kindOf('Constraints', 'IdentityPlan')],
  ['subtypes', SUBTYPES],
]);

/** How many types may come before the part of a list of subtypes that is another such list. */
const MAX_HEAD_LENGTH = 8;

export class SharedPlan {
  /** Each comes after those that it uses. */
  readonly constants: Code[] = [];
  /** The types, with references to the constants. */
  readonly types: unknown;
  readonly #names: NamePool;
  readonly #omitted: ReadonlySet<string>;
  readonly #numbering = new Numbering();
  readonly #sizes: number[] = [];
  /** For each number, the first part that had it, which stands for all that are equal. */
  readonly #firsts = new Map<number, object>();
  readonly #lists: { readonly list: List; readonly kind: ListKind }[] = [];
  readonly #pieces = new Map<List, Piece<unknown>[]>();
  readonly #declared = new Map<Run<unknown>, string>();

  constructor(types: Readonly<Record<string, object>>, names: NamePool, omitted: ReadonlySet<string>) {
    this.#names = names;
    this.#omitted = omitted;
    for (const type of Object.values(types)) this.#collect(type);
    const sharing = {
      keyOf: (item: unknown) => this.#numberOf(item),
      sizeOf: (item: unknown) => this.#sizes[this.#numberOf(item)] ?? 1,
    };
    for (const [kind, found] of groupBy(this.#lists, ({ kind }) => kind)) {
      const lists = found.map(({ list }) => list);
      const chained = kind === SUBTYPES ? findTails(lists as string[][]) : new Map<List, Piece<unknown>[]>();
      const others = lists.filter((list) => !chained.has(list));
      for (const [list, pieces] of [...chained, ...findRuns(others, sharing)]) this.#pieces.set(list, pieces);
    }
    this.types = Object.fromEntries(Object.entries(types).map(([key, type]) => [key, this.#rewrite(type)]));
  }

  /** Equal for parts that are written alike. */
  #numberOf(part: unknown): number {
    return typeof part === 'object' && part !== null
      ? this.#numberOfObject(part)
      : this.#numbering.of(`${typeof part} ${part}`);
  }

  readonly #numberOfObject = memoize((part: object): number => {
    if (part instanceof Code) return this.#numbering.of(`code ${JSON.stringify(part.parts)}`);
    const isList = Array.isArray(part);
    const keys = isList ? [] : Object.keys(part).filter((key) => Reflect.get(part, key) !== undefined);
    const numbers = (isList ? part : keys.map((key) => Reflect.get(part, key))).map((value) => this.#numberOf(value));
    const number = this.#numbering.of(JSON.stringify([isList, keys, numbers]));
    this.#sizes[number] = numbers.reduce((size, inner) => size + (this.#sizes[inner] ?? 0), isList ? 0 : 1);
    return number;
  });

  /** Notes the lists in a part. Those in an item that has been seen before are going to be shared with that item. */
  #collect(part: object): void {
    for (const [key, value] of Object.entries(part)) {
      if (!isData(value)) continue;
      const kind = Array.isArray(value) ? LIST_KINDS.get(key) : undefined;
      if (!kind) this.#collect(value);
      else {
        this.#lists.push({ list: value as List, kind });
        for (const item of value as List) {
          if (!isData(item) || this.#firsts.has(this.#numberOf(item))) continue;
          this.#firsts.set(this.#numberOf(item), item);
          this.#collect(item);
        }
      }
    }
  }

  #rewrite(part: unknown): unknown {
    if (!isData(part)) return part;
    if (Array.isArray(part)) return part.map((item) => this.#rewrite(item));
    const entries = Object.entries(part).map(([key, value]) => {
      const kind = Array.isArray(value) ? LIST_KINDS.get(key) : undefined;
      return [key, kind ? this.#list(value, kind) : this.#rewrite(value)];
    });
    return Object.fromEntries(entries);
  }

  #list(list: List, kind: ListKind): unknown {
    const pieces = this.#pieces.get(list);
    if (!pieces) return list.map((item) => this.#item(item));
    const [only, second] = pieces;
    if (only?.run && !second) return code`${this.#constant(only.run, kind)}`;
    return pieces.map((piece) => (piece.run ? code`...${this.#constant(piece.run, kind)}` : this.#item(piece.item)));
  }

  #item(item: unknown): unknown {
    return isData(item) ? this.#rewrite(this.#firsts.get(this.#numberOf(item))) : item;
  }

  #constant(run: Run<unknown>, kind: ListKind): string {
    let name = this.#declared.get(run);
    if (name === undefined) {
      const value = this.#list(run.items, kind);
      const [first, last] = [nameAtEnd(run.items, 0), nameAtEnd(run.items, -1)];
      name = this.#names.take(camelCase(first) + (first === last ? '' : `To${pascalCase(last)}`) + kind.noun);
      this.#declared.set(run, name);
      this.constants.push(code`const ${name}: readonly ${kind.type}[] = ${dataCode(value, this.#omitted)};`);
    }
    return name;
  }
}

/**
 * Finds the lists of subtypes that end in another such list. In a chain of extensions, a type's subtypes are its child
 * and then all the subtypes of that child.
 */
function findTails(lists: readonly (readonly string[])[]): Map<List, Piece<unknown>[]> {
  const pieces = new Map<List, Piece<unknown>[]>();
  const runs = new Map<string, Run<unknown>>();
  const long = lists.filter(({ length }) => isWorthSharing(length, 2));
  const byContent = groupBy(long, (list) => list.join(' '));
  const runOf = (key: string): Run<unknown> => {
    const alike = byContent.get(key) ?? [];
    const run = runs.get(key) ?? { items: [...(alike[0] ?? [])] };
    runs.set(key, run);
    return run;
  };
  const tails = new Map<string, Piece<unknown>[]>();
  for (const [key, [list = []]] of byContent) {
    for (let head = 1; head <= MAX_HEAD_LENGTH && !tails.has(key); head++) {
      const tail = list.slice(head).join(' ');
      if (byContent.has(tail)) tails.set(key, [...list.slice(0, head).map((item) => ({ item })), { run: runOf(tail) }]);
    }
  }
  for (const [key, alike] of byContent) {
    const own = tails.get(key);
    if (!own && !runs.has(key)) continue;
    if (own) pieces.set(runOf(key).items, own);
    for (const list of alike) pieces.set(list, [{ run: runOf(key) }]);
  }
  return pieces;
}

/** The name of the first or the last thing in a list, at any depth. */
function nameAtEnd(list: List, end: 0 | -1): string {
  const item = list.at(end);
  if (!isData(item)) return String(item ?? '');
  const { element, attribute, name, sequence, choice, all } = item as Record<string, unknown>;
  const inner = sequence ?? choice ?? all;
  return Array.isArray(inner)
    ? nameAtEnd(inner, end)
    : String(element ?? attribute ?? name ?? 'any').replace(/.*:/, '');
}

function isData(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Code);
}
