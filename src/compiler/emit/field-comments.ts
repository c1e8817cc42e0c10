import type { DocumentedValues, GeneratedField, GeneratedObject } from '../link/generated/model.js';
import { docComment } from './comments.js';

/** No comment repeats a longer list, or the module would grow faster than the schema. */
const MAX_REPEATED_LINES = 16;

/** Writes the comments on the fields of one module: the contract's documentation, and what the type does not show. */
export class FieldComments {
  readonly #decorated: boolean;
  /** The long lists of values, each with the title by which the fields refer to it. */
  readonly #longLists = new Map<DocumentedValues, string>();

  /** @param decorated The fields have decorators, which already state the schema type. */
  constructor(decorated: boolean) {
    this.#decorated = decorated;
  }

  ofField({ name, documentation, note }: GeneratedField): string {
    const schemaType = !this.#decorated && note?.schemaType && `Schema type: ${note.schemaType}.`;
    const values = this.#valueLines(name, note?.enumerations ?? []).join('\n');
    return docComment([documentation, schemaType, values].filter(Boolean).join('\n\n'), '  ');
  }

  /** An object type has its fields on one line, so its own comment describes them. */
  ofObject({ fields }: GeneratedObject): string {
    const noted = fields.filter(({ note }) => note?.schemaType || note?.enumerations.length);
    if (noted.length > MAX_REPEATED_LINES) return '';
    const paragraphs = noted.map(({ name, note }) => {
      const title = note?.schemaType ? `\`${name}\` has the schema type ${note.schemaType}.` : `\`${name}\` is one of:`;
      return [title, ...this.#valueLines(name, note?.enumerations ?? [])].join('\n');
    });
    return docComment(paragraphs.join('\n\n'));
  }

  /** The comments that list the values of long enumerations. Call it after the others. */
  longLists(): string[] {
    // These document no declaration, so they are not TSDoc.
    return [...this.#longLists].map(([{ lines }, title]) =>
      docComment([`Values of ${title}:`, ...lines].join('\n'))
        .replace('/**', '/*')
        .trimEnd(),
    );
  }

  #valueLines(fieldName: string, enumerations: readonly DocumentedValues[]): string[] {
    const count = enumerations.reduce((sum, { lines }) => sum + lines.length, 0);
    if (count <= MAX_REPEATED_LINES) return enumerations.flatMap(({ lines }) => lines);
    const titles = enumerations.map((values) => {
      if (!this.#longLists.has(values)) this.#longLists.set(values, values.typeName ?? fieldName);
      return `"Values of ${this.#longLists.get(values)}"`;
    });
    const others = titles.length > 1 ? ' and the other members of the union' : '';
    return [`See ${titles[0]}${others}, after the types in this file.`];
  }
}
