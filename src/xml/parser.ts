import type { SaxesAttributePlain } from 'saxes';
import { Doctype } from './doctype.js';
import {
  DEFAULT_ATTRIBUTES,
  DEFAULT_DEPTH,
  DEFAULT_ENTITY_CHARACTERS,
  DEFAULT_NAME_LENGTH,
  type MeteredLimits,
  pastLimit,
  RESERVE,
  tooDeep,
  XmlLimitError,
  type XmlLimits,
} from './limits.js';
import { mayDeclare, type QName } from './names.js';
import { Saxes } from './saxes.js';
import { NamespaceScope } from './scope.js';
import {
  DOCUMENT_START,
  internNamespace,
  isKept,
  LONGEST_KEPT,
  type Spelling,
  spellingOf,
  usualDeclarations,
} from './spellings.js';
import { positionAt, type TextPosition, XmlSlip, XmlSyntaxError } from './syntax-error.js';

/** An attribute as it stands in a document. Namespace declarations are not attributes. */
export interface XmlNodeAttribute extends QName {
  readonly prefix?: string;
  value: string;
}

export interface StartTag extends QName, TextPosition {
  readonly prefix: string;
  readonly attributes: readonly XmlNodeAttribute[];
  readonly scope: NamespaceScope;
}

export interface XmlHandler {
  open(tag: StartTag): void;
  /** One run of text may come in several calls. */
  text(text: string): void;
  close(): void;
  /** Gets each comment and each processing instruction, as XML. */
  markup?(xml: string): void;
  /** Is offered a whole element that has only text. If it says no, it gets that element by the other three. */
  leaf?(tag: StartTag, text: string): boolean;
}

export interface ParserOptions {
  readonly limits?: XmlLimits | undefined;
  /** SOAP forbids a DOCTYPE, and a text names what else does. Elsewhere its text entities are expanded, and its attribute defaults supplied. */
  readonly refuseDoctype?: boolean | string | undefined;
  /** Reads a DOCTYPE. It is handed in, so that a SOAP client is bundled without it, and then refuses any. */
  readonly Doctype?: typeof Doctype | undefined;
  /** Makes each value a text of its own. V8 otherwise keeps all that a value was cut from for as long as the value. */
  readonly copyText?: boolean | undefined;
  /** Is told of each fault that the parser can read past, and throws to stop it. Without it, an `XmlSlip` is thrown. */
  readonly onFault?: ((fault: XmlSyntaxError) => void) | undefined;
}

/** Stops saxes, which would go on to report each fault in what follows the root. */
const OVER = Symbol('over');
const METERED_CHARACTERS = 16_384;
const NO_ATTRIBUTES: readonly XmlNodeAttribute[] = [];

/**
 * Turns text into events with resolved names. saxes does the parsing; we resolve the namespaces, because its own
 * namespace mode is slower and keeps no scope for resolving QName values.
 */
export class XmlParser {
  readonly #saxes = new Saxes();
  readonly #handler: XmlHandler;
  readonly #maxDepth: number;
  readonly #maxNameLength: number;
  readonly #maxAttributes: number;
  readonly #onFault: ParserOptions['onFault'];
  readonly #reserve: MeteredLimits[typeof RESERVE];
  #doctype: Doctype | undefined;
  readonly #scopes: NamespaceScope[] = [];
  #scope = NamespaceScope.root;
  #attributes: SaxesAttributePlain[] | undefined;
  #lastName = DOCUMENT_START;
  /** A start tag that the handler has not got yet, because its element may be a leaf, and the text after it. */
  #held: StartTag | undefined;
  #heldText = '';
  /** saxes closes an element before it checks the end tag's name, so we pass the event on one step later. */
  #owesClose = false;
  #closedName = '';
  #started = false;
  /** Set where other text comes before any markup. */
  #leading: XmlSyntaxError | undefined;
  /** What is left comes after the root, and is not read. */
  #isOver = false;
  #skippedLines = 0;
  #tagLine = 1;
  #tagColumn = 1;
  #markupColumn = 1;

  constructor(handler: XmlHandler, options: ParserOptions = {}) {
    this.#handler = handler;
    const { copyText, limits = {} } = options;
    this.#onFault = options.onFault;
    this.#reserve = (limits as MeteredLimits)[RESERVE];
    this.#maxAttributes = limits.maxAttributes ?? DEFAULT_ATTRIBUTES;
    this.#maxDepth = limits.maxDepth ?? DEFAULT_DEPTH;
    // A name that is kept is not looked at again.
    this.#maxNameLength = Math.max(limits.maxNameLength ?? DEFAULT_NAME_LENGTH, LONGEST_KEPT);
    this.#saxes.expected = DOCUMENT_START.next;
    this.#saxes.listen({
      openTagStart: ({ name }) => this.#markTag(name),
      attribute: (attribute) => {
        this.#attributes ??= [];
        const kept = copyText ? { name: attribute.name, value: copyOf(attribute.value) } : attribute;
        this.#limitAttributes(this.#attributes.push(kept));
      },
      openTag: ({ name }) => this.#open(name),
      closeTag: ({ name }) => this.#close(name),
      text: (text) => this.#text(copyText ? copyOf(text) : text),
      comment: (text) => this.#markup(`<!--${text}-->`),
      instruction: ({ target, body }) => this.#markup(`<?${target}${body && ' '}${body}?>`),
      doctype: (doctype) => {
        const refuser = typeof options.refuseDoctype === 'string' ? options.refuseDoctype : 'a SOAP message';
        if (options.refuseDoctype || !options.Doctype) return this.fail(`${refuser} must not have a DOCTYPE`);
        const limit = limits.maxEntityCharacters ?? DEFAULT_ENTITY_CHARACTERS;
        this.#useDoctype(new options.Doctype(doctype, this.#saxes.xmlDecl.standalone === 'yes', limit, this));
      },
      error: (error) => {
        const message = error.message.replace(/^\d+:\d+: /, '').replace(/\.$/, '');
        if (this.#held) this.#release(this.#held);
        if (this.#passes(message)) return;
        this.fail(message === 'unexpected close tag' ? `expected the end tag </${this.#closedName}>` : message);
      },
    });
  }

  write(text: string): this {
    this.#started ||= text[0] === '<';
    const markup = this.#started ? text : this.#skipToMarkup(text);
    // One text can fill the heap too, since saxes joins a piece to it for each entity and line end.
    const step = this.#reserve ? METERED_CHARACTERS : markup.length;
    for (let start = 0; start < markup.length; start += step) {
      this.#reserve?.(step * 16);
      this.#feed(markup.slice(start, start + step));
    }
    this.#catchUp();
    return this;
  }

  close(): void {
    if (this.#leading && !this.#started) throw this.#leading;
    this.#feed(null);
  }

  #feed(text: string | null): void {
    try {
      if (!this.#isOver) this.#saxes.write(text);
    } catch (error) {
      if (error !== OVER) throw error;
    }
  }

  /** Whether a fault that saxes has found is one to read past. It has no codes, so a test holds us to its wording. */
  #passes(message: string): boolean {
    if (this.#closedName !== '' && this.#scopes.length === 0 && message !== 'unexpected close tag') {
      this.#catchUp();
      this.#slip('stray-content', `something follows the root element: ${message}`);
      this.#isOver = true;
      throw OVER;
    }
    const code = this.#saxes.refusedCharacter(message);
    if (code === undefined || this.#scopes.length === 0) return false;
    const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    this.#catchUp();
    this.#slip('control-character', `XML does not allow the ${code < 32 ? 'control ' : ''}character ${name}`);
    return true;
  }

  #slip(kind: XmlSlip['kind'], message: string, position: TextPosition = this.#position()): void {
    const slip = new XmlSlip(kind, message, position);
    if (!this.#onFault) throw slip;
    this.#onFault(slip);
  }

  #open(name: string): void {
    this.#catchUp();
    if (this.#scopes.push(this.#scope) > this.#maxDepth) this.exceed(tooDeep(this.#maxDepth));
    this.#markupColumn = this.#saxes.column + 1;
    if (this.#doctype) this.#completeAttributes(this.#doctype, name);
    const tag = this.#resolve(name);
    if (tag.attributes.length === 0) this.#held = tag;
    else this.#handler.open(tag);
  }

  #text(text: string): void {
    this.#markupColumn = this.#saxes.column;
    if (this.#held && this.#heldText === '') this.#heldText = text;
    else {
      this.#catchUp();
      if (this.#scopes.length > 0) this.#handler.text(text);
    }
  }

  #markup(xml: string): void {
    if (!this.#handler.markup) return;
    this.#catchUp();
    this.#handler.markup(xml);
  }

  #close(name: string): void {
    if (this.#held && this.#handler.leaf?.(this.#held, this.#heldText)) {
      this.#held = undefined;
      this.#heldText = '';
    } else {
      this.#catchUp();
      this.#owesClose = true;
    }
    this.#closedName = name;
    this.#markupColumn = this.#saxes.column + 1;
    this.#scope = this.#scopes.pop() ?? NamespaceScope.root;
  }

  /** Passes on what has been held back. */
  #catchUp(): void {
    if (this.#held) this.#release(this.#held);
    else if (this.#owesClose) {
      this.#owesClose = false;
      this.#handler.close();
    }
  }

  #release(tag: StartTag): void {
    const text = this.#heldText;
    this.#held = undefined;
    this.#heldText = '';
    this.#handler.open(tag);
    if (text !== '') this.#handler.text(text);
  }

  /** Editors and servers leave blank lines before the declaration, where XML allows none, and some leave more. */
  #skipToMarkup(text: string): string {
    const stray = text.search(/[^\ufeff \t\r\n]/);
    const start = text.indexOf('<');
    if (stray !== start && !this.#leading) {
      const message = `this is not XML: it starts with ${JSON.stringify(text.slice(stray, stray + 20))}`;
      const position = { line: this.#skippedLines + positionAt(text, stray).line, column: 1 };
      this.#leading = new XmlSyntaxError(message, position);
    }
    this.#started = start >= 0;
    this.#skippedLines += positionAt(text, this.#started ? start : text.length).line - 1;
    if (this.#started && this.#leading) this.#slip('stray-content', this.#leading.message, this.#leading);
    return this.#started ? text.slice(start) : '';
  }

  /** saxes has read one character past the name, which may have been a line break. */
  #markTag(name: string): void {
    const { line, column } = this.#saxes;
    this.#tagLine = (column === 0 ? line - 1 : line) + this.#skippedLines;
    this.#tagColumn = column === 0 ? this.#markupColumn : column - name.length - 1;
  }

  #resolve(name: string): StartTag {
    const written = this.#attributes;
    const attributes = written ? this.#resolveAttributes(written) : NO_ATTRIBUTES;
    const last = this.#lastName;
    let spelling = last.next;
    if (spelling === undefined || spelling.name !== name) {
      spelling = this.#spellingOf(name);
      if (isKept(spelling)) last.next = spelling;
    }
    if (written && attributes.length === 0 && spelling.usual === undefined) spelling.usual = usualDeclarations(written);
    this.#lastName = spelling;
    this.#saxes.expected = spelling.next;
    const { prefix, localName } = spelling;
    return {
      namespace: prefix === '' ? this.#scope.defaultNamespace : this.#namespaceOf(spelling),
      localName,
      prefix,
      attributes,
      scope: this.#scope,
      line: this.#tagLine,
      column: this.#tagColumn,
    };
  }

  #resolveAttributes(written: readonly SaxesAttributePlain[]): readonly XmlNodeAttribute[] {
    this.#attributes = undefined;
    let declared: Map<string, string> | undefined;
    for (const { name, value } of written) {
      if (!isDeclaration(name)) continue;
      declared ??= new Map();
      const prefix = name === 'xmlns' ? '' : this.#spellingOf(name).localName;
      const namespace = internNamespace(this.#short(value));
      if (!mayDeclare(prefix, namespace)) this.#reportDeclaration(name, namespace);
      declared.set(prefix, namespace);
    }
    if (declared) this.#scope = this.#scope.extend(declared);
    if (declared?.size === written.length) return NO_ATTRIBUTES;

    const attributes: XmlNodeAttribute[] = [];
    for (const { name, value } of written) {
      if (isDeclaration(name)) continue;
      const spelling = this.#spellingOf(name);
      const { prefix, localName } = spelling;
      if (prefix === '') attributes.push({ namespace: '', localName, value });
      else attributes.push({ namespace: this.#namespaceOf(spelling), localName, prefix, value });
    }
    if (attributes.length > 1) this.#refuseTwins(attributes);
    return attributes;
  }

  #reportDeclaration(name: string, namespace: string): void {
    if (namespace !== '') this.tolerate(`${name}="${namespace}" rebinds a prefix or a namespace that XML reserves`);
    else if (this.#saxes.xmlDecl.version !== '1.1') this.tolerate(`${name}="" is not allowed in XML 1.0`);
  }

  #limitAttributes(count: number): void {
    const limit = this.#maxAttributes;
    if (count > limit) this.exceed(pastLimit(`an element has more than ${limit} attributes`, 'maxAttributes'));
  }

  /** saxes cannot see that two prefixes stand for one namespace. */
  #refuseTwins(attributes: readonly XmlNodeAttribute[]): void {
    let seen: Set<string> | undefined;
    for (const { prefix, localName, namespace } of attributes) {
      if (prefix === undefined) continue;
      const key = `${localName} ${namespace}`;
      if (seen?.has(key)) this.fail(`duplicate attribute: ${prefix}:${localName}`);
      seen = (seen ?? new Set()).add(key);
    }
  }

  #spellingOf(name: string): Spelling {
    return spellingOf(this.#short(name)) ?? this.fail(`malformed name: ${name}`);
  }

  /** A name is written once, and may be repeated in a key or a warning for each element inside. */
  #short(name: string): string {
    const limit = this.#maxNameLength;
    if (name.length <= limit) return name;
    return this.exceed(pastLimit(`a name or a namespace has more than ${limit} characters`, 'maxNameLength'));
  }

  #namespaceOf({ prefix, name }: Spelling): string {
    return this.#scope.namespaceOf(prefix) || this.fail(`the prefix of ${name} is not declared`);
  }

  #useDoctype(doctype: Doctype): void {
    const saxes = this.#saxes;
    this.#doctype = doctype;
    const { entities } = this.#doctype;
    for (const name of entities.names) {
      const get = (): string => entities.expand(`&${name};`, saxes.isInAttribute);
      Object.defineProperty(saxes.ENTITIES, name, { get, configurable: true });
    }
  }

  #completeAttributes(doctype: Doctype, element: string): void {
    const attributes = doctype.complete(element, this.#attributes);
    this.#limitAttributes(attributes.length);
    if (attributes.length > 0) this.#attributes = attributes;
  }

  tolerate(message: string): void {
    this.#catchUp();
    this.#onFault?.(new XmlSyntaxError(message, this.#position()));
  }

  /** Throws for the place that has been reached. */
  fail(message: string): never {
    throw new XmlSyntaxError(message, this.#position());
  }

  exceed(message: string): never {
    this.#catchUp();
    throw new XmlLimitError(message, this.#position());
  }

  #position(): TextPosition {
    return { line: this.#saxes.line + this.#skippedLines, column: this.#saxes.column };
  }
}

/** V8 copies a short cut anyway, and joins two texts before it cuts from them. */
function copyOf(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

function isDeclaration(name: string): boolean {
  return name.startsWith('xmlns') && (name.length === 5 || name[5] === ':');
}

export function parseXml(text: string, handler: XmlHandler, options?: ParserOptions): void {
  new XmlParser(handler, { ...options, Doctype }).write(text).close();
}
