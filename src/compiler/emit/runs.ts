/** A run is written once if it has this many members, and its further uses would have this many in all. */
const LEAST_SIZE = 16;
const LEAST_SAVING = 100;

/** Items that stand together, in the same order, in several lists. */
export interface Run<Item> {
  readonly items: readonly Item[];
}

export interface Sharing<Item> {
  /** Equal for items that are written alike. */
  keyOf(item: Item): string | number;
  /** How many members an item has, itself included. */
  sizeOf?(item: Item): number;
}

/** An item that is written in place, or a run that is referred to. */
export type Piece<Item> = { readonly item: Item; readonly run?: undefined } | { readonly run: Run<Item> };

export function isWorthSharing(size: number, uses: number): boolean {
  return size >= LEAST_SIZE && (uses - 1) * size >= LEAST_SAVING;
}

/**
 * Cuts lists into pieces, so that what a schema says once, such as a group, is written once. A run is a stretch of
 * items that are all in just the same lists. Gives only the lists that have a run.
 */
export function findRuns<Item>(
  lists: readonly (readonly Item[])[],
  { keyOf, sizeOf = () => 1 }: Sharing<Item>,
): Map<readonly Item[], Piece<Item>[]> {
  const sizeOfAll = (items: readonly Item[]): number => items.reduce((sum, item) => sum + sizeOf(item), 0);
  const keyed = lists.filter((list) => sizeOfAll(list) >= LEAST_SIZE).map((list) => ({ list, keys: list.map(keyOf) }));
  const classes = classesOf(keyed.map(({ keys }) => keys));
  const known = new Map<string, Run<Item> & { uses: number }>();
  const cut = keyed.map(({ list, keys }) => {
    const runs: (Run<Item> & { uses: number })[] = [];
    for (let start = 0, end = 1; start < keys.length; end++) {
      if (end < keys.length && classes.get(keys[end]) === classes.get(keys[start])) continue;
      const key = JSON.stringify(keys.slice(start, end));
      const run = known.get(key) ?? { items: list.slice(start, end), uses: 0 };
      known.set(key, run);
      run.uses++;
      runs.push(run);
      start = end;
    }
    return { list, runs };
  });
  const shared = new Set([...known.values()].filter(({ items, uses }) => isWorthSharing(sizeOfAll(items), uses)));
  const found = new Map<readonly Item[], Piece<Item>[]>();
  for (const { list, runs } of cut) {
    if (!runs.some((run) => shared.has(run))) continue;
    found.set(
      list,
      runs.flatMap((run): Piece<Item>[] => (shared.has(run) ? [{ run }] : run.items.map((item) => ({ item })))),
    );
  }
  return found;
}

/** Numbers the keys, alike for those that are in the same lists. Each list splits the classes that it cuts across. */
function classesOf(lists: readonly (readonly unknown[])[]): Map<unknown, number> {
  const classes = new Map<unknown, number>();
  let count = 0;
  for (const list of lists) {
    const split = new Map<number | undefined, number>();
    for (const key of new Set(list)) {
      const before = classes.get(key);
      if (!split.has(before)) split.set(before, count++);
      classes.set(key, split.get(before) as number);
    }
  }
  return classes;
}

/** Gives each distinct text a small number. */
export class Numbering {
  readonly #numbers = new Map<string, number>();

  of(text: string): number {
    const number = this.#numbers.get(text) ?? this.#numbers.size;
    this.#numbers.set(text, number);
    return number;
  }
}
