import { Doctype } from './doctype.js';
import type { XmlLimits } from './limits.js';
import type { QName } from './names.js';
import { OpenElements } from './open-elements.js';
import { GeneralParser } from './saxes.js';
import { Scanner } from './scanner.js';
import type { NamespaceScope } from './scope.js';
import { positionAt, reportRecoverable, type TextPosition, XmlSyntaxError } from './syntax-error.js';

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
  /**
   * Takes an element that has only text in one call. If it returns false, `open`, `text` and `close` are called
   * instead.
   */
  leaf?(namespace: string, localName: string, text: string, scope: NamespaceScope): boolean;
  /** While it is true, a text that is only white space need not be passed. */
  readonly ignoresSpace?: boolean | undefined;
}

export interface ParserOptions {
  readonly limits?: XmlLimits | undefined;
  /**
   * Makes a DOCTYPE an error. A string names the kind of document in the message, which by default is a SOAP message.
   */
  readonly refuseDoctype?: boolean | string | undefined;
  /**
   * The class that reads a DOCTYPE. It is passed in so that a bundle can go without it, and then refuses an internal
   * subset.
   */
  readonly Doctype?: typeof Doctype | undefined;
  /** Makes each value a text of its own. V8 otherwise keeps all that a value was cut from for as long as the value. */
  readonly copyText?: boolean | undefined;
  /**
   * Is told of each fault that the parser can read past, and throws to stop it. Without it, an `RecoverableXmlError` is
   * thrown.
   */
  readonly onFault?: ((fault: XmlSyntaxError) => void) | undefined;
  /** Leaves the whole document to saxes. */
  readonly skipScanner?: boolean | undefined;
}

/**
 * Turns text into events with resolved names. The scanner reads for as long as all is usual, and saxes reads the rest.
 */
export class XmlParser {
  readonly #handler: XmlHandler;
  readonly #options: ParserOptions;
  readonly #elements: OpenElements;
  /** The scanner is made at the first `<`. */
  #scanner: Scanner | undefined;
  #general: GeneralParser | undefined;
  /** The error for text that comes before the first markup. */
  #leading: XmlSyntaxError | undefined;
  #skippedLines = 0;

  constructor(handler: XmlHandler, options: ParserOptions = {}) {
    this.#handler = handler;
    this.#options = options;
    this.#elements = new OpenElements(options.limits ?? {});
  }

  write(piece: string): this {
    const text = this.#scanner || piece[0] === '<' ? piece : this.#skipToMarkup(piece);
    if (text === '') return this;
    const scanner = this.#scanner ?? this.#start();
    if (this.#general || this.#options.skipScanner) this.#handOver().feed(text);
    else if (!scanner.write(text)) this.#handOver();
    return this;
  }

  close(): void {
    if (this.#leading && !this.#scanner) throw this.#leading;
    if (this.#general || !this.#scanner?.isComplete) this.#handOver().feed(null);
  }

  /** Throws for the place that has been reached. */
  fail(message: string): never {
    return this.#handOver().failAtEnd(message);
  }

  #start(): Scanner {
    this.#scanner = new Scanner(this.#handler, this.#elements, this.#options, this.#skippedLines + 1);
    return this.#scanner;
  }

  #handOver(): GeneralParser {
    if (!this.#general) {
      const { handover } = this.#scanner ?? this.#start();
      this.#general = new GeneralParser(this.#handler, this.#elements, this.#options, handover);
      this.#general.feed(handover.rest);
    }
    return this.#general;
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
    this.#skippedLines += positionAt(text, start < 0 ? text.length : start).line - 1;
    if (start < 0) return '';
    if (this.#leading) reportRecoverable('stray-content', this.#leading.message, this.#leading, this.#options.onFault);
    return text.slice(start);
  }
}

export function parseXml(text: string, handler: XmlHandler, options?: ParserOptions): void {
  new XmlParser(handler, { ...options, Doctype }).write(text).close();
}

/** A comment or a processing instruction, as XML. */
export interface Markup {
  readonly markup: string;
}
