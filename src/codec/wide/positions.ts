export const NOWHERE: readonly number[] = [];

/** Comes after every position, and is still a small integer. */
export const NONE: number = 2 ** 29;

/** The positions in `items` by each key that `keysOf` gives, in rising order. */
export function positionsBy<Item, Key>(
  items: readonly Item[],
  keysOf: (item: Item) => readonly Key[],
): ReadonlyMap<Key, readonly number[]> {
  const found = new Map<Key, number[]>();
  items.forEach((item, position) => {
    for (const key of keysOf(item)) {
      const positions = found.get(key);
      if (!positions) found.set(key, [position]);
      else if (positions.at(-1) !== position) positions.push(position);
    }
  });
  return found;
}

export function positionsWhere<Item>(items: readonly Item[], test: (item: Item) => unknown): number[] {
  return items.flatMap((item, position) => (test(item) ? position : []));
}

/** The first of some rising positions that is at least `from`, or `NONE`. */
export function firstFrom(positions: readonly number[], from: number): number {
  let low = 0;
  for (let high = positions.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((positions[middle] as number) < from) low = middle + 1;
    else high = middle;
  }
  return positions[low] ?? NONE;
}

/** The items at some positions, each once and in their own order. It sorts `positions`. */
export function pick<Item>(items: readonly Item[], positions: number[]): Item[] {
  if (positions.length > 1) positions.sort((a, b) => a - b);
  const picked: Item[] = [];
  for (let at = 0; at < positions.length; at++) {
    if (at === 0 || positions[at] !== positions[at - 1]) picked.push(items[positions[at] as number] as Item);
  }
  return picked;
}

/** Whether going through all `total` items is about as quick as looking up `count` of them. */
export function isDense(count: number, total: number): boolean {
  return count * 4 > total;
}
