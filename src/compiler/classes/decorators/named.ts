import type { Mapping } from '../../mappings/model.js';
import { type ClassInfo, lineageOf } from '../model.js';

/** The mappings that name a global element or a type. */
export class NamedMappingIndex {
  readonly all: Mapping[] = [];
  #byAncestor: Map<ClassInfo, Mapping[]> | undefined;

  /** @param replacing The first of as many others, whose place these take if those are still there. */
  add(mappings: readonly Mapping[], replacing?: Mapping): void {
    const start = replacing ? this.all.indexOf(replacing) : this.all.length;
    if (start >= 0) this.all.splice(start, mappings.length, ...mappings);
    this.#byAncestor = undefined;
  }

  get elements(): Mapping[] {
    return this.all.filter(({ element }) => element);
  }

  /** The global elements of a class, and of all that extend or implement it. */
  elementsUnder(ancestor: ClassInfo): readonly Mapping[] {
    if (!this.#byAncestor) {
      this.#byAncestor = new Map();
      for (const mapping of this.elements) {
        for (const info of new Set(lineageOf(mapping.owner))) {
          const subclasses = this.#byAncestor.get(info) ?? [];
          subclasses.push(mapping);
          this.#byAncestor.set(info, subclasses);
        }
      }
    }
    return this.#byAncestor.get(ancestor) ?? [];
  }
}
