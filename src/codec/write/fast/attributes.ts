import type { Attribute } from '../../model/complex-type.js';
import { openingOf } from '../attributes.js';
import type { PendingValues } from '../pending-values.js';
import type { Writer } from '../writer.js';
import { IN_ATTRIBUTE, type Output, Packed } from './output.js';
import { Speller } from './values.js';

const QUOTE = 0x22;

interface Entry {
  readonly attribute: Attribute;
  /** That of its field, or -1. */
  readonly index: number;
  readonly isOptional: boolean;
  /** Unset where the prefix depends on the document. */
  readonly opening: Packed | undefined;
  /** Unset where any value is left to the general writer. */
  readonly speller: Speller | undefined;
}

/** By the position of each attribute. */
export type AttributeTexts = readonly (string | undefined)[];

export const NO_ATTRIBUTES: AttributeTexts = [];

/** The declared attributes of one type, as the fast path writes them. */
export class FastAttributes {
  readonly #entries: readonly Entry[];

  constructor(attributes: readonly Attribute[]) {
    this.#entries = attributes.map((attribute) => {
      const { field, name, required, assumed, constraint, content, opening } = attribute;
      return {
        attribute,
        index: field?.index ?? -1,
        isOptional: !required && (field !== undefined || assumed === undefined),
        opening: name.namespace === '' ? new Packed(opening) : undefined,
        speller: !field || field.queued || constraint?.fixed ? undefined : new Speller(content),
      };
    });
  }

  /** Gives undefined at any doubt. */
  spell(writer: Writer, pending: PendingValues): AttributeTexts | undefined {
    const entries = this.#entries;
    let texts: (string | undefined)[] | undefined;
    for (let position = 0; position < entries.length; position++) {
      const entry = entries[position] as Entry;
      const value = entry.index < 0 ? undefined : pending.values[entry.index];
      if (value === undefined && entry.isOptional) continue;
      const text = entry.speller?.spellField(writer, entry.attribute.field, pending);
      if (text === undefined) return undefined;
      texts ??= new Array(entries.length);
      texts[position] = text;
    }
    return texts ?? NO_ATTRIBUTES;
  }

  /** Gives false for a text that XML cannot carry. */
  put(writer: Writer, output: Output, texts: AttributeTexts): boolean {
    for (let position = 0; position < texts.length; position++) {
      const text = texts[position];
      if (text === undefined) continue;
      const { attribute, opening } = this.#entries[position] as Entry;
      if (opening) output.markup(opening);
      else output.text(openingOf(writer, attribute));
      if (!output.text(text, IN_ATTRIBUTE)) return false;
      output.byte(QUOTE);
    }
    return true;
  }

  showToKeys({ keys }: Writer, texts: AttributeTexts): void {
    for (const [position, { attribute }] of this.#entries.entries()) keys?.attributeText(attribute, texts[position]);
  }
}
