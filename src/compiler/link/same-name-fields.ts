import { sameName } from '../../xml/names.js';
import { areExclusive, type Branches, type ElementNode } from './layout.js';

interface SharedField {
  readonly first: ElementNode;
  readonly uses: Branches[];
  /** How many slots were made before it. */
  readonly position: number;
}

/**
 * Decides which elements of one name can share a field with no loss. Generated classes are laid out by it, and the
 * checker asks it again when it meets them as the user's.
 */
export class SameNameFields {
  readonly #itemized: boolean;
  readonly #slots = new Map<string, SharedField[]>();
  /** Each use of a slot after its first. */
  readonly #shared: { readonly position: number; readonly branches: Branches }[] = [];
  #count = 0;

  /** @param itemized In mixed content, where each occurrence makes an object of its own. */
  constructor(itemized: boolean) {
    this.#itemized = itemized;
  }

  /** The first element of the field that holds `node`, which may be itself. Call it in the schema's order. */
  place(node: ElementNode, branches: Branches): ElementNode {
    const { localName } = node.declaration.name;
    const slots = this.#slots.get(localName) ?? [];
    const slot = slots.find((known) => isAlike(known.first, node) && this.#mayShare(known, node, branches));
    if (!slot) {
      this.#slots.set(localName, [...slots, { first: node, uses: [branches], position: this.#count++ }]);
      return node;
    }
    slot.uses.push(branches);
    this.#shared.push({ position: slot.position, branches });
    return slot.first;
  }

  /** Whether a field can serve another element too, and still say where its value stood. */
  #mayShare({ first, uses, position }: SharedField, node: ElementNode, branches: Branches): boolean {
    if (this.#itemized) {
      const [a, b] = [first.declaration.constraint, node.declaration.constraint];
      return a?.kind === b?.kind && a?.value === b?.value;
    }
    if (first.max > 1 !== node.max > 1 || !uses.every((use) => areExclusive(use, branches))) return false;
    // One pair of fields could not tell (a, b) from (b, a).
    return !this.#shared.some((use) => !areExclusive(use.branches, branches) && use.position > position);
  }
}

function isAlike({ declaration: a }: ElementNode, { declaration: b }: ElementNode): boolean {
  return (
    sameName(a.name, b.name) && a.type === b.type && a.nillable === b.nillable && a.block.join() === b.block.join()
  );
}
