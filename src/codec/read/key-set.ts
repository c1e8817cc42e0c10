/**
 * The keys of one identity constraint. Each is in two parts, that of its first field and that of the rest, as joining
 * them would cost more than the look-up.
 */
export class KeySet {
  readonly #rests = new Map<string, string | Set<string>>();

  has(first: string, rest: string): boolean {
    const known = this.#rests.get(first);
    return typeof known === 'object' ? known.has(rest) : known === rest;
  }

  /** Gives whether the key is new. */
  add(first: string, rest: string): boolean {
    const known = this.#rests.get(first);
    if (typeof known === 'object') return known.size < known.add(rest).size;
    if (known === rest) return false;
    this.#rests.set(first, known === undefined ? rest : new Set([known, rest]));
    return true;
  }

  static union(sets: readonly KeySet[]): KeySet {
    if (sets.length === 1) return sets[0] as KeySet;
    const all = new KeySet();
    for (const set of sets) {
      for (const [first, known] of set.#rests)
        for (const rest of typeof known === 'object' ? known : [known]) all.add(first, rest);
    }
    return all;
  }
}
