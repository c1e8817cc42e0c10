// How the options `key` and `value` bind a Map or a Record.

/** A place inside an entry's element: `@name` is an attribute, `.` its own content, and any other name a child. */
export type EntryPart =
  { readonly kind: 'attribute' | 'element'; readonly name: string } | { readonly kind: 'content' };

export interface EntryFacts {
  readonly key: string | undefined;
  readonly value: string | undefined;
  /** The values are objects with bound members, and not simple values. */
  readonly holdsObjects: boolean;
}

/** Where the XML has the key and the value of each entry. Undefined where `key` names a property of the values. */
export function entryParts({ key, value, holdsObjects }: EntryFacts): { key: EntryPart; value: EntryPart } | undefined {
  if (key === undefined || (holdsObjects && value === undefined && partOf(key).kind === 'element')) return undefined;
  return { key: partOf(key), value: partOf(value ?? '.') };
}

function partOf(text: string): EntryPart {
  if (text === '.') return { kind: 'content' };
  return text.startsWith('@') ? { kind: 'attribute', name: text.slice(1) } : { kind: 'element', name: text };
}
