// Finds what many lists have in common, so that it can be written once.
//
// A schema names a group once and refers to it from many types, but the linker expands each reference. To find the groups
// again, items are partitioned by the set of lists that they occur in. A run is a longest stretch of a list whose items
// are all in one partition. Equal runs are counted, and one is shared if that saves enough. All this takes linear time.

/** A run with fewer members is never shared. */
const MIN_RUN_SIZE = 16;
/** How many members sharing must save, over all the uses of a run. */
const MIN_SAVING = 100;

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
  return size >= MIN_RUN_SIZE && (uses - 1) * size >= MIN_SAVING;
}

/** Cuts lists into shared runs and single items. Lists that have no shared run are left out of the result. */
export function findRuns<Item>(
  lists: readonly (readonly Item[])[],
  { keyOf, sizeOf = () => 1 }: Sharing<Item>,
): Map<readonly Item[], Piece<Item>[]> {
  const sizeOfAll = (items: readonly Item[]): number => items.reduce((sum, item) => sum + sizeOf(item), 0);
  const keyed = lists
    .filter((list) => sizeOfAll(list) >= MIN_RUN_SIZE)
    .map((list) => ({ list, keys: list.map(keyOf) }));
  const partitionOf = partition(keyed.map(({ keys }) => keys));
  const known = new Map<string, Run<Item> & { uses: number }>();
  const cut = keyed.map(({ list, keys }) => {
    const runs: (Run<Item> & { uses: number })[] = [];
    for (let start = 0, end = 1; start < keys.length; end++) {
      if (end < keys.length && partitionOf.get(keys[end]) === partitionOf.get(keys[start])) continue;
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

/** Partition refinement: keys get the same number if they occur in exactly the same lists. */
function partition(lists: readonly (readonly unknown[])[]): Map<unknown, number> {
  const partitionOf = new Map<unknown, number>();
  let count = 0;
  for (const list of lists) {
    const split = new Map<number | undefined, number>();
    for (const key of new Set(list)) {
      const before = partitionOf.get(key);
      if (!split.has(before)) split.set(before, count++);
      partitionOf.set(key, split.get(before) as number);
    }
  }
  return partitionOf;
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
