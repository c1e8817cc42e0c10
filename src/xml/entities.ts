import { isCharacter, PREDEFINED } from './characters.js';
import { pastLimit } from './limits.js';

const CHARACTER_OR_PARAMETER = /&#(x[\da-fA-F]+|\d+);|%[^\s\d%&;][^\s%&;]*;/g;
const REFERENCE = /&(?:#(x[\da-fA-F]+|\d+);|([^\s&;]+);)?/g;
const MOST_NESTED = 40;

/** Reports for the place that a parser has reached. */
export interface ParserErrors {
  fail(message: string): never;
  exceed(message: string): never;
  /** For a fault that leaves the sender's meaning plain. */
  tolerate(message: string): void;
}

/**
 * The entities that a DOCTYPE declares, each known by its reference: `&name;` or `%name;`. A value is looked at only
 * when it is used. External entities are never read.
 */
export class Entities {
  /** Undefined for an external entity. */
  readonly #literals = new Map<string, string | undefined>();
  readonly #inText = new Map<string, string>();
  readonly #inAttribute = new Map<string, string>();
  readonly #parser: ParserErrors;
  readonly #limit: number;
  #spent = 0;

  constructor(limit: number, parser: ParserErrors) {
    this.#parser = parser;
    this.#limit = limit;
  }

  /** Adds the general entities to a parser's table, as getters, so that each is expanded only where it is used. */
  defineIn(table: Record<string, string>, isInAttribute: () => boolean): void {
    for (const reference of this.#literals.keys()) {
      if (reference[0] !== '&') continue;
      const get = (): string => this.expand(reference, isInAttribute());
      Object.defineProperty(table, reference.slice(1, -1), { get, configurable: true });
    }
  }

  /** The first declaration counts. */
  declare(reference: string, literal: string | undefined): void {
    if (!this.#literals.has(reference) && !PREDEFINED.has(reference)) this.#literals.set(reference, literal);
  }

  isInternal(reference: string): boolean {
    return this.#literals.get(reference) !== undefined;
  }

  /** The text that a general entity stands for. `within` has the entities that it is used in. */
  expand(reference: string, inAttribute: boolean, within: readonly string[] = []): string {
    const expanded = inAttribute ? this.#inAttribute : this.#inText;
    const text =
      PREDEFINED.get(reference) ??
      expanded.get(reference) ??
      this.resolve(this.replacementText(reference, within), `the entity ${reference}`, inAttribute, [
        ...within,
        reference,
      ]);
    expanded.set(reference, text);
    this.spend(text.length);
    return text;
  }

  /** An entity's value with its character references replaced, which is then parsed where it is used (XML 1.0, 4.5). */
  replacementText(reference: string, within: readonly string[]): string {
    const subject = `the entity ${reference}`;
    const fail = (reason: string): never => this.#parser.fail(`${subject} ${reason}`);
    if (!this.#literals.has(reference)) fail('is not defined');
    const literal = this.#literals.get(reference) ?? fail('is external, and those are never read');
    if (within.includes(reference)) fail('contains itself');
    if (within.length > MOST_NESTED) fail(`is inside more than ${MOST_NESTED} others`);
    return literal.replace(CHARACTER_OR_PARAMETER, (found, number?: string) =>
      number ? this.#character(number, subject) : fail(`has ${found}, which may stand only between declarations`),
    );
  }

  /**
   * Replaces the references in a text. In an attribute, only a character reference keeps a tab or a line end (3.3.3).
   */
  resolve(text: string, subject: string, inAttribute: boolean, within: readonly string[] = []): string {
    if (text.includes('<')) this.#parser.fail(`${subject} holds markup, and only text is expanded`);
    const spaced = inAttribute ? text.replace(/[\t\n\r]/g, ' ') : text;
    let hasBareAmpersand = false;
    const resolved = spaced.replace(REFERENCE, (found, number?: string, name?: string) => {
      if (number) return this.#character(number, subject);
      if (name) return this.expand(found, inAttribute, within);
      hasBareAmpersand = true;
      return found;
    });
    if (hasBareAmpersand) this.#parser.tolerate(`${subject} has an & that starts no reference`);
    return resolved;
  }

  /** Counts characters that the DOCTYPE adds to the document. */
  spend(characters: number): void {
    this.#spent += characters;
    if (this.#spent <= this.#limit) return;
    const reason = `entities and attribute defaults expand to more than ${this.#limit} characters`;
    this.#parser.exceed(pastLimit(reason, 'maxEntityCharacters'));
  }

  #character(number: string, subject: string): string {
    const code = Number(`0${number}`);
    if (!isCharacter(code)) this.#parser.fail(`${subject} has &#${number};, which XML does not allow`);
    return String.fromCodePoint(code);
  }
}
