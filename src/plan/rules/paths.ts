/** A member, and the elements around it that have no object. */
export interface Placed<Step, Item> {
  readonly path: readonly Step[];
  readonly item: Item;
}

/** A member, or an element that has no object with all that is inside it. */
export type PathTree<Step, Item> =
  { readonly item: Item } | { readonly step: Step; readonly inside: readonly PathTree<Step, Item>[] };

/** Puts the members whose paths start alike into one element, which stands where the first of them does. */
export function mergePaths<Step, Item>(
  all: readonly Placed<Step, Item>[],
  keyOf: (step: Step) => string,
): PathTree<Step, Item>[] {
  const slots: ({ item: Item } | { step: Step; placed: Placed<Step, Item>[] })[] = [];
  const byKey = new Map<string, Placed<Step, Item>[]>();
  for (const { path, item } of all) {
    const [step, ...rest] = path;
    if (step === undefined) {
      slots.push({ item });
      continue;
    }
    const placed = byKey.get(keyOf(step)) ?? [];
    if (placed.length === 0) slots.push({ step, placed });
    placed.push({ path: rest, item });
    byKey.set(keyOf(step), placed);
  }
  return slots.map((slot) => ('item' in slot ? slot : { step: slot.step, inside: mergePaths(slot.placed, keyOf) }));
}
