import { Entities, type ParserErrors } from './entities.js';
import { isNCName } from './names.js';

interface RawAttribute {
  readonly name: string;
  readonly value: string;
}

/** What the `<!ATTLIST>` declarations say of one element. */
interface AttributeList {
  readonly types: Map<string, string>;
  /** The default values, as they are written. */
  readonly literals: Map<string, string>;
  /** The default values with their references replaced, once the element has occurred. */
  defaults?: readonly RawAttribute[];
}

/**
 * A comment, a processing instruction, a literal, an enumeration, a parameter entity, a word or one other character.
 */
const TOKEN = /<!--.*?-->|<\?.*?\?>|"[^"]*"|'[^']*'|\([^()"'>]*\)|%[^\s"'<>%;]+;|(?:<!)?[^\s"'<>()[\]%]+|\S/gs;
const ATTRIBUTE_TYPE = /^(CDATA|ID|IDREFS?|ENTITY|ENTITIES|NMTOKENS?|\(.+)$/s;

/** So many characters of defaults for each element are not counted, or every long stream would reach the limit. */
const FREE_DEFAULT_CHARACTERS = 256;

/**
 * The internal subset of a DOCTYPE, as far as XML 1.0 (5.1) has a processor that does not validate read it: entities,
 * and the defaults and types of attributes.
 */
export class Doctype {
  readonly entities: Entities;
  readonly #lists = new Map<string, AttributeList>();
  readonly #parser: ParserErrors;
  readonly #isStandalone: boolean;
  /** A parameter entity that was not read, and may have declared first what is declared after it. */
  #unread: string | undefined;

  constructor(text: string, isStandalone: boolean, limit: number, parser: ParserErrors) {
    this.entities = new Entities(limit, parser);
    this.#parser = parser;
    this.#isStandalone = isStandalone;
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      if (token !== '[') continue;
      this.#readDeclarations(text.slice(index + 1, text.lastIndexOf(']')), []);
      break;
    }
  }

  /** The attributes of an element with its defaults added, and each value normalized as its type says (3.3.3). */
  complete(element: string, written: RawAttribute[] = []): RawAttribute[] {
    const list = this.#lists.get(element);
    if (!list) return written;
    list.defaults ??= Array.from(list.literals, ([name, literal]) => ({
      name,
      value: this.entities.resolve(literal, `the default of ${name}`, true),
    }));
    const present = new Set(written.map(({ name }) => name));
    const added = list.defaults.filter(({ name }) => !present.has(name));
    const size = added.reduce((sum, { name, value }) => sum + `${name}=""`.length + value.length, 0);
    this.entities.spend(Math.max(size - FREE_DEFAULT_CHARACTERS, 0));
    return [...written, ...added].map(({ name, value }) => {
      const isText = (list.types.get(name) ?? 'CDATA') === 'CDATA';
      return { name, value: isText ? value : value.split(' ').filter(Boolean).join(' ') };
    });
  }

  /** @param within The parameter entities that `text` comes from. */
  #readDeclarations(text: string, within: readonly string[]): void {
    /** The tokens of the declaration that is open. */
    let tokens: string[] = [];
    for (const [token] of text.matchAll(TOKEN)) {
      if (tokens.length === 0) {
        if (/^<!(ENTITY|ATTLIST|ELEMENT|NOTATION)$/.test(token)) tokens.push(token);
        else if (/^%./.test(token)) this.#include(token, within);
        else if (!/^<(!--.*--|\?.*)>$/s.test(token)) this.#refuse([token]);
      } else if (token === '>') {
        this.#declare(tokens);
        tokens = [];
      } else if (token[0] === '<') this.#refuse(tokens);
      else tokens.push(token);
    }
    if (tokens.length > 0) this.#refuse(tokens);
  }

  #include(reference: string, within: readonly string[]): void {
    if (this.entities.isInternal(reference)) {
      const text = this.entities.replacementText(reference, within);
      this.entities.spend(text.length);
      this.#readDeclarations(text, [...within, reference]);
    } else if (!this.#isStandalone) this.#unread = reference;
  }

  #declare(tokens: readonly string[]): void {
    if (tokens[0] === '<!ENTITY') this.#declareEntity(tokens);
    else if (tokens[0] === '<!ATTLIST') this.#declareAttributes(tokens);
    else return;
    if (this.#unread)
      this.#parser.tolerate(`${this.#unread} is never read, and may override the declarations after it`);
    this.#unread = undefined;
  }

  #declareEntity(tokens: readonly string[]): void {
    const isParameter = tokens[1] === '%';
    const [name, value = '', ...rest] = tokens.slice(isParameter ? 2 : 1);
    const literal = literalOf(value);
    const isWellFormed = literal === undefined ? /^(SYSTEM|PUBLIC)$/.test(value) : rest.length === 0;
    if (!isWellFormed) this.#refuse(tokens);
    this.entities.declare(`${isParameter ? '%' : '&'}${name};`, literal);
  }

  #declareAttributes(tokens: readonly string[]): void {
    let position = 1;
    const next = (): string => tokens[position++] ?? this.#refuse(tokens);
    const nextAfter = (keyword: string): string => {
      const token = next();
      return token === keyword ? next() : token;
    };
    const element = next();
    const list = this.#lists.get(element) ?? { types: new Map(), literals: new Map() };
    this.#lists.set(element, list);
    while (position < tokens.length) {
      const [name, type, preset] = [next(), nextAfter('NOTATION'), nextAfter('#FIXED')];
      const literal = literalOf(preset);
      const hasPreset = literal !== undefined || /^#(IMPLIED|REQUIRED)$/.test(preset);
      if (!isName(element) || !isName(name) || !ATTRIBUTE_TYPE.test(type) || !hasPreset) this.#refuse(tokens);
      // The first declaration of an attribute counts.
      if (list.types.has(name)) continue;
      list.types.set(name, type);
      if (literal !== undefined) list.literals.set(name, literal);
    }
  }

  #refuse(tokens: readonly string[]): never {
    return this.#parser.fail(`the DOCTYPE has a malformed declaration: ${tokens.join(' ').slice(0, 60)}`);
  }
}

function isName(token: string): boolean {
  return isNCName(token.replaceAll(':', '_'));
}

/** What stands between the quotes. Undefined for any other token. */
function literalOf(token: string): string | undefined {
  return /^["']./s.test(token) ? token.slice(1, -1) : undefined;
}
