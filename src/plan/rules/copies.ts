/** One of the decorators of a member. */
export interface Placement {
  readonly decorator: string;
  readonly name: string | undefined;
  readonly namespace: string | undefined;
  readonly path: string | undefined;
}

const COPYING = ['XmlElement', 'XmlAttribute', 'XmlText'];

/**
 * A member with several decorators is written in several places. Returns the first two decorators that conflict: they
 * name the same place, or one of them is of a kind that cannot be repeated.
 */
export function conflictingDecorators<T>(all: readonly T[], placementOf: (one: T) => Placement): [T, T] | undefined {
  const keyOf = (one: T): string => JSON.stringify({ ...placementOf(one), decorator: undefined });
  const copies = (one: T): boolean => COPYING.includes(placementOf(one).decorator);
  for (const [index, one] of all.entries()) {
    const rival = all.slice(0, index).find((other) => !copies(one) || !copies(other) || keyOf(one) === keyOf(other));
    if (rival) return [rival, one];
  }
  return undefined;
}
