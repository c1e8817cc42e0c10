import type { BindingIssue } from '../errors.js';
import type { Reader } from './reader.js';

/** Holds a document to the rules of `xs:ID` and `xs:IDREF`. */
export class Ids {
  readonly #reader: Reader;
  readonly #defined = new Set<string>();
  readonly #dangling = new Map<string, BindingIssue>();

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  see(kind: 'ID' | 'IDREF', text: string): void {
    const reader = this.#reader;
    if (reader.isRereading) return;
    for (const id of text.split(' ').filter(Boolean)) {
      reader.reserve(1024);
      if (kind === 'ID') {
        if (this.#defined.has(id)) reader.reportInvalid('duplicate-id', `the ID "${id}" is used twice`);
        this.#defined.add(id);
        this.#dangling.delete(id);
      } else if (!this.#defined.has(id) && !this.#dangling.has(id)) {
        this.#dangling.set(id, reader.issue('dangling-reference', `no element has the ID "${id}"`, reader.subject));
      }
    }
  }

  finish(): void {
    for (const issue of this.#dangling.values()) this.#reader.report(issue);
  }
}
