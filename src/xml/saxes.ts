import { type SaxesAttributePlain, SaxesParser } from 'saxes';
import { isCharacter } from './characters.js';
import type { Doctype } from './doctype.js';
import type { ParserErrors } from './entities.js';
import { DEFAULT_ENTITY_CHARACTERS, reserveForText, XmlLimitError } from './limits.js';
import type { OpenElements } from './open-elements.js';
import type { ParserOptions, XmlHandler } from './parser.js';
import { copyOf, type Handover } from './scanner.js';
import { spellingOf } from './spellings.js';
import { type RecoverableXmlError, reportRecoverable, type TextPosition, XmlSyntaxError } from './syntax-error.js';

/** Stops saxes, which would go on to report each fault in what follows the root. */
const OVER = Symbol('over');

/** The start of markup in which `&` means nothing, a short character reference, or an `&` that starts no reference. */
const WATCHED = /<(?=[!?])|&(?=#(x[\da-fA-F]{1,4}|\d{1,5});|[^;\0- <&"']*[\0- <&"'])/g;
/** What may turn out to be one of those when the next piece comes. */
const UNDECIDED_END = /(?:<|&[^;\0- <&"']{0,32})$/;
const LONGEST_UNDECIDED = 33;
/** A service looks at its heap after each piece. */
const PIECE_LENGTH = 16_384;

/**
 * The general parser. It takes over where the scanner stops, and so words every error of syntax. We resolve the
 * namespaces, because saxes's own mode is slower and keeps no scope for resolving QName values.
 *
 * It is a subclass only for speed: these fields make V8 leave room for the handlers that `on` adds. In a plain
 * `SaxesParser`, an eighth handler makes every access to the parser slow.
 */
export class GeneralParser extends SaxesParser<{ xmlns: false }> {
  readonly #handler: XmlHandler;
  readonly #elements: OpenElements;
  readonly #options: ParserOptions;
  readonly #failures: ParserErrors = {
    fail: (message) => this.refuse(message),
    exceed: (message) => {
      this.#flushClose();
      throw new XmlLimitError(message, this.#place());
    },
    tolerate: (message) => {
      this.#flushClose();
      this.#options.onFault?.(new XmlSyntaxError(message, this.#place()));
    },
  };
  #doctype: Doctype | undefined;
  #attributes: SaxesAttributePlain[] = [];
  /** saxes closes an element before it checks the end tag's name, so we pass the event on one step later. */
  #hasPendingClose = false;
  #closedName = '';
  /** What is left comes after the root, and is not read. */
  #isOver = false;
  #isInStartTag = false;
  /** Inside a comment, a CDATA section, an instruction or the DOCTYPE. */
  #isInVerbatim = false;
  #tagLine = 1;
  #tagColumn = 1;
  /** The column of the next `<`, if no text comes before it. */
  #markupColumn: number;
  /** The piece that saxes is reading, and how many code units came before it. */
  #piece = '';
  #offset = 0;
  #undecided = '';

  constructor(handler: XmlHandler, elements: OpenElements, options: ParserOptions, handover: Handover) {
    super({ xmlns: false });
    this.#handler = handler;
    this.#elements = elements;
    this.#options = options;
    elements.failures = this.#failures;
    // With no handlers yet, this only brings saxes to the state in which the scanner stopped.
    let openTags = '';
    for (let open = elements.innermost; open; open = open.parent) openTags = `<${open.spelling.name}>${openTags}`;
    this.#send(handover.prolog + (openTags || (elements.hasRoot ? '<root/>' : '')));
    this.line = handover.line;
    this.column = handover.column;
    this.#markupColumn = handover.column + 1;
    this.#listen();
  }

  /** Null ends the document. */
  feed(text: string | null): void {
    if (this.#isOver) return;
    const all = this.#undecided + (text ?? '');
    this.#undecided = text === null ? '' : (UNDECIDED_END.exec(all.slice(-LONGEST_UNDECIDED))?.[0] ?? '');
    try {
      this.#sendChecked(all.slice(0, all.length - this.#undecided.length), all);
      if (text === null) this.close();
    } catch (error) {
      if (error !== OVER) throw error;
    }
    this.#flushClose();
  }

  /** Throws for the end of what has been fed. */
  failAtEnd(message: string): never {
    this.#send(this.#undecided);
    this.refuse(message);
  }

  refuse(message: string): never {
    throw new XmlSyntaxError(message, this.#place());
  }

  /**
   * Sends `text`, which `all` starts with, and looks at two kinds of `&` before saxes does. For a bare one, saxes would
   * take all up to the next semicolon for the name, and so blame a later line. And it would give a reference to a
   * control character as it is written, where that slip is tolerated.
   */
  #sendChecked(text: string, all: string): void {
    let sent = 0;
    for (const { 0: sign, 1: number, index } of all.matchAll(WATCHED)) {
      const code = Number(`0${number}`);
      if (index >= text.length || isCharacter(code)) continue;
      this.#send(text.slice(sent, index + 1));
      sent = index + 1;
      if (sign === '<') this.#isInVerbatim = true;
      else if (this.#isInVerbatim) continue;
      else if (number === undefined) this.fail('a & that starts no entity must be written as &amp;');
      else if (this.#elements.innermost && !(this.#elements.mayUndeclare && code > 0 && code < 32)) {
        sent += number.length + 2;
        this.#sendForbidden(code, `_${number}`);
      }
    }
    this.#send(text.slice(sent));
  }

  /** Sends an entity that is as long as the character's reference, and stands for the character. */
  #sendForbidden(code: number, entity: string): void {
    this.ENTITIES[entity] = String.fromCharCode(code);
    this.#send(`${entity};`);
    delete this.ENTITIES[entity];
    this.#reportCharacter(code);
  }

  #send(text: string): void {
    for (let start = 0; start < text.length; start += PIECE_LENGTH) {
      this.#offset += this.#piece.length;
      this.#piece = text.slice(start, start + PIECE_LENGTH);
      reserveForText(this.#options.limits, this.#piece);
      this.write(this.#piece);
    }
  }

  #listen(): void {
    const own = (text: string): string => (this.#options.copyText ? copyOf(text) : text);
    this.on('opentagstart', ({ name }) => this.#markTag(name));
    this.on('attribute', ({ name, value }) =>
      this.#elements.limitAttributes(this.#attributes.push({ name, value: own(value) })),
    );
    this.on('opentag', ({ name }) => this.#open(name));
    this.on('closetag', ({ name }) => {
      this.#endMarkup(1);
      this.#hasPendingClose = true;
      this.#closedName = name;
      this.#elements.close();
    });
    this.on('text', (text) => {
      this.#endMarkup(0);
      if (this.#elements.innermost) this.#handler.text(own(text));
    });
    this.on('cdata', (text) => {
      this.#endMarkup(1);
      this.#handler.text(own(text));
    });
    this.on('comment', (text) => {
      this.#endMarkup(2);
      this.#handler.markup?.(`<!--${text}-->`);
    });
    this.on('processinginstruction', ({ target, body }) => {
      this.#endMarkup(1);
      this.#handler.markup?.(`<?${target}${body && ' '}${body}?>`);
    });
    this.on('xmldecl', ({ version }) => {
      this.#endMarkup(1);
      this.#elements.mayUndeclare = version === '1.1';
    });
    this.on('doctype', (text) => this.#readDoctype(text));
    this.on('error', ({ message }) => this.#handleError(message.replace(/^\d+:\d+: /, '').replace(/\.$/, '')));
  }

  /** @param ahead How many columns after the current one the next `<` can stand. */
  #endMarkup(ahead: number): void {
    this.#flushClose();
    this.#isInVerbatim = false;
    this.#markupColumn = this.column + ahead;
  }

  /** saxes has no codes for its errors, so tests hold us to its wording. */
  #handleError(message: string): void {
    if (message === 'unexpected close tag') this.refuse(`expected the end tag </${this.#closedName}>`);
    this.#flushClose();
    const { hasRoot, innermost } = this.#elements;
    if (hasRoot && !innermost) {
      this.#reportRecoverable('stray-content', `something follows the root element: ${message}`);
      this.#isOver = true;
      throw OVER;
    }
    const code = this.#piece.charCodeAt(this.position - this.#offset - 1);
    if (message !== 'disallowed character' || !innermost || code === 0x3c) this.refuse(message);
    this.#reportCharacter(code);
  }

  #reportCharacter(code: number): void {
    const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    this.#flushClose();
    this.#reportRecoverable(
      'control-character',
      `XML does not allow the ${code < 32 ? 'control ' : ''}character ${name}`,
    );
  }

  #reportRecoverable(kind: RecoverableXmlError['kind'], message: string): void {
    reportRecoverable(kind, message, this.#place(), this.#options.onFault);
  }

  /** saxes has read one character past the name, which may have been a line break. */
  #markTag(name: string): void {
    const { line, column } = this;
    this.#tagLine = column === 0 ? line - 1 : line;
    this.#tagColumn = column === 0 ? this.#markupColumn : column - name.length - 1;
    this.#isInStartTag = true;
  }

  #open(name: string): void {
    this.#endMarkup(1);
    this.#isInStartTag = false;
    const attributes = this.#doctype?.complete(name, this.#attributes) ?? this.#attributes;
    this.#elements.limitAttributes(attributes.length);
    const written = attributes.map(({ name, value }) => ({ spelling: spellingOf(name), value }));
    if (attributes.length > 0) this.#attributes = [];
    const spelling = spellingOf(name);
    const tag = this.#elements.resolve(spelling, written, this.#tagLine, this.#tagColumn);
    this.#elements.open(spelling, tag);
    this.#handler.open(tag);
  }

  #flushClose(): void {
    if (!this.#hasPendingClose) return;
    this.#hasPendingClose = false;
    this.#handler.close();
  }

  #readDoctype(text: string): void {
    const { refuseDoctype, limits, Doctype } = this.#options;
    const refuser = typeof refuseDoctype === 'string' ? refuseDoctype : 'a SOAP message';
    if (refuseDoctype || (!Doctype && text.includes('['))) this.refuse(`${refuser} must not have a DOCTYPE`);
    this.#endMarkup(1);
    if (!Doctype) return;
    const limit = limits?.maxEntityCharacters ?? DEFAULT_ENTITY_CHARACTERS;
    this.#doctype = new Doctype(text, this.xmlDecl.standalone === 'yes', limit, this.#failures);
    this.#doctype.entities.defineIn(this.ENTITIES, () => this.#isInStartTag);
  }

  #place(): TextPosition {
    return { line: this.line, column: this.column };
  }
}
