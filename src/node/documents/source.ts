import { BindingError, usageError } from '../../codec/errors.js';
import { syntaxIssue } from '../../codec/read/syntax-issue.js';
import { decodeXml } from '../../xml/decode.js';
import { isSignature } from '../../xml/names.js';
import { XmlNode } from '../../xml/node.js';
import { type Markup, parseXml, type StartTag, type XmlHandler } from '../../xml/parser.js';
import type { NamespaceScope } from '../../xml/scope.js';
import { XmlSyntaxError } from '../../xml/syntax-error.js';
import type { DocumentSignatureOptions } from './options.js';

/**
 * An `XmlNode` with what only a signed document needs: the comments, the instructions and the ancestors that canonical
 * XML depends on, and the place in the text at which a signature is spliced in.
 */
export class SourceElement extends XmlNode {
  readonly parent: SourceElement | undefined;
  readonly scope: NamespaceScope;
  /** Its children, with the comments and the instructions among them. */
  readonly content: (SourceElement | Markup | string)[] = [];
  /** How many tags come before its start tag, and before its end tag. An empty-element tag counts as two. */
  readonly startTag: number;
  endTag = 0;

  constructor(tag: StartTag, parent: SourceElement | undefined, startTag: number) {
    super(tag, [], [...tag.attributes]);
    this.prefix = tag.prefix;
    this.namespaces = tag.scope.declarations(parent?.scope);
    this.scope = tag.scope;
    this.parent = parent;
    this.startTag = startTag;
  }

  override get elements(): SourceElement[] {
    return super.elements as SourceElement[];
  }

  /** The local names from the root to here. */
  get path(): string {
    return this.parent ? `${this.parent.path}/${this.localName}` : this.localName;
  }

  /** An element contains itself. */
  contains(other: SourceElement): boolean {
    return this.startTag <= other.startTag && other.endTag <= this.endTag;
  }
}

/** A document to sign or to verify. One parser reads it, so what is digested and what is used cannot differ. */
export class SourceDocument implements XmlHandler {
  /** In document order. */
  readonly all: SourceElement[] = [];
  readonly signatures: SourceElement[] = [];
  /** The processing instructions before the root element, and those after it. */
  readonly outside: readonly [string[], string[]] = [[], []];
  readonly #ids = new Map<string, SourceElement[]>();
  readonly #idAttribute: string | undefined;
  #open: SourceElement | undefined;
  #tags = 0;

  constructor(xml: string | Uint8Array, options: DocumentSignatureOptions = {}) {
    if (typeof xml !== 'string' && !(xml instanceof Uint8Array))
      throw usageError('the XML must be a string or a Uint8Array');
    this.#idAttribute = options.idAttribute;
    try {
      parseXml(typeof xml === 'string' ? xml : decodeXml(xml), this, {
        limits: options,
        refuseDoctype: 'a signed document',
      });
    } catch (error) {
      throw error instanceof XmlSyntaxError ? new BindingError(syntaxIssue(error, '')) : error;
    }
  }

  get root(): SourceElement {
    return this.all[0] as SourceElement;
  }

  withId(id: string): readonly SourceElement[] {
    return this.#ids.get(id) ?? [];
  }

  open(tag: StartTag): void {
    const element = new SourceElement(tag, this.#open, this.#tags++);
    this.#add(element);
    this.all.push(element);
    this.#open = element;
    if (isSignature(tag)) this.signatures.push(element);
    for (const { localName, value } of tag.attributes) {
      if (localName !== this.#idAttribute && !/^(Id|ID|id)$/.test(localName)) continue;
      const holders = this.#ids.get(value) ?? [];
      if (holders.at(-1) !== element) holders.push(element);
      this.#ids.set(value, holders);
    }
  }

  text(text: string): void {
    if (text !== '') this.#add(text);
  }

  markup(markup: string): void {
    if (this.#open) this.#open.content.push({ markup });
    else if (markup.startsWith('<?')) this.outside[this.all.length > 0 ? 1 : 0].push(markup);
  }

  close(): void {
    const element = this.#open as SourceElement;
    element.endTag = this.#tags++;
    this.#open = element.parent;
  }

  #add(child: SourceElement | string): void {
    this.#open?.children.push(child);
    this.#open?.content.push(child);
  }
}
