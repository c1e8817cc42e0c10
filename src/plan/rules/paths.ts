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

export function itemsIn<Step, Item>(trees: readonly PathTree<Step, Item>[]): Item[] {
  return trees.flatMap((tree) => ('item' in tree ? [tree.item] : itemsIn(tree.inside)));
}

/**
 * Lets an attribute with `path: 'Quantity'` share its element with the member that is bound to `Quantity`. That member
 * becomes the content of the step `Quantity`, so that `mergePaths` makes one element of the two.
 * @param contentOf Gives a member's element as a path of one step, with what the member is inside that.
 */
export function moveIntoSharedElements<Step, Item>(
  all: readonly Placed<Step, Item>[],
  keyOf: (step: Step) => string,
  isAttribute: (item: Item) => boolean,
  contentOf: (item: Item) => Placed<Step, Item> | undefined,
): readonly Placed<Step, Item>[] {
  const pathKey = (path: readonly Step[]): string => path.map(keyOf).join('/');
  const wanted = new Set(
    all.filter(({ path, item }) => path.length > 0 && isAttribute(item)).map(({ path }) => pathKey(path)),
  );
  if (wanted.size === 0) return all;
  return all.map((placed) => {
    const content = contentOf(placed.item);
    const path = [...placed.path, ...(content?.path ?? [])];
    return content && wanted.has(pathKey(path)) ? { path, item: content.item } : placed;
  });
}
