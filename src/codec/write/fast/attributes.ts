import type { Attribute } from '../../model/complex-type.js';
import { openingOf } from '../attributes.js';
import type { PendingValues } from '../pending-values.js';
import type { Writer } from '../writer.js';
import { IN_ATTRIBUTE, type Output, Packed } from './output.js';
import { Speller, spellField } from './values.js';

const NONE: readonly string[] = [];
const QUOTE = 0x22;

interface FastAttribute {
  readonly attribute: Attribute;
  readonly opening: Packed;
  /** Unset where any value is left to the general writer. */
  readonly speller: Speller | undefined;
}

/** The attributes of one type, as the fast path writes them. */
export class FastAttributes {
  /** One of them is always left to the general writer. */
  readonly declines: boolean;
  readonly #all: readonly FastAttribute[];

  constructor(attributes: readonly Attribute[]) {
    this.declines = attributes.some(({ field, required, assumed }) =>
      field ? field.queued : required || assumed !== undefined,
    );
    this.#all = attributes.map((attribute) => ({
      attribute,
      opening: new Packed(attribute.opening),
      speller: attribute.constraint?.fixed ? undefined : new Speller(attribute.content),
    }));
  }

  /** The text of each, or undefined if any is in doubt. */
  spell(writer: Writer, pending: PendingValues): readonly (string | undefined)[] | undefined {
    const all = this.#all;
    let texts: (string | undefined)[] | undefined;
    for (let index = 0; index < all.length; index++) {
      const { attribute, speller } = all[index] as FastAttribute;
      const { field } = attribute;
      if (!field || (pending.values[field.index] === undefined && !attribute.required)) continue;
      const text = spellField(writer, speller, field, pending);
      if (text === undefined) return undefined;
      texts ??= new Array(all.length);
      texts[index] = text;
    }
    return texts ?? NONE;
  }

  /** Gives false at a character that XML cannot carry. */
  put(writer: Writer, output: Output, texts: readonly (string | undefined)[]): boolean {
    for (let index = 0; index < texts.length; index++) {
      const text = texts[index];
      if (text === undefined) continue;
      const { attribute, opening } = this.#all[index] as FastAttribute;
      if (attribute.name.namespace === '') output.markup(opening);
      else output.text(openingOf(writer, attribute));
      if (!output.text(text, IN_ATTRIBUTE)) return false;
      output.byte(QUOTE);
    }
    return true;
  }
}
