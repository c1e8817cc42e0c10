import { type SaxesAttributePlain, SaxesParser } from 'saxes';
import type { UsualAttributes } from './spellings.js';

interface Named {
  readonly name: string;
}

/** A start tag that saxes has accepted. It may come again bare, or with the same attributes. */
interface Familiar extends Named {
  readonly usual?: UsualAttributes | null | undefined;
}

interface Instruction {
  readonly target: string;
  readonly body: string;
}

interface Listeners {
  openTagStart(tag: Named): void;
  attribute(attribute: SaxesAttributePlain): void;
  openTag(tag: Named): void;
  closeTag(tag: Named): void;
  /** Gets CDATA too. */
  text(text: string): void;
  comment?(text: string): void;
  instruction?(instruction: Instruction): void;
  doctype(doctype: string): void;
  error(error: Error): void;
}

/** What saxes keeps private. Its version is pinned for this, and a test compares our events with its own. */
interface Internals {
  readonly chunk: string;
  /** The index in `chunk` of the next character. */
  i: number;
  /** What an entity or the end of a chunk has cut off from the current text. */
  readonly text: string;
  /** Not 0 after a `]`. */
  readonly forbiddenState: number;
  readonly currentXMLVersion: string;
  readonly tags: Named[];
  state: number;
  /** The state in which the entity that is being read was met. */
  readonly entityReturnState: number | undefined;
  sawRoot: boolean;
  xmlDeclPossible: boolean;
  /** The index in `chunk` of the character that was read last. */
  readonly prevI: number;
  parseEntity(entity: string): string;
  sBegin(): void;
  sText(): void;
  sEntity(): void;
  _init(): void;
}

type Parser = Omit<SaxesParser<{ xmlns: false }>, '_init'>;

const TAB = 0x09;
const LINE_FEED = 0x0a;
const SPACE = 0x20;
const AMPERSAND = 0x26;
const SLASH = 0x2f;
const LESS = 0x3c;
const GREATER = 0x3e;
const BRACKET = 0x5d;
const FIRST_SURROGATE = 0xd800;

/** saxes's number for its state between tags. */
const IN_TEXT = 13;
/** It says only what saxes assumes. */
const USUAL_DECLARATION = /^<\?xml version="1\.0" encoding="(?:UTF|utf)-8"\?>/;
const UNFINISHED_ENTITY = /[^;\0- <&"']*[\0- <&"']/y;

/**
 * saxes, with a short path for what it has seen before: the usual declaration, and plain text up to the end tag that is
 * due or up to a start tag that it has already accepted. That path gives the same events, and leaves all else to saxes.
 */
export class Saxes extends (SaxesParser as unknown as new () => Parser & Internals) {
  // `on` would add these one by one, and past seven of them V8 makes every access to the parser slow.
  attributeHandler: ((attribute: SaxesAttributePlain) => void) | undefined;
  cdataHandler: ((text: string) => void) | undefined;
  commentHandler: ((text: string) => void) | undefined;
  piHandler: ((instruction: Instruction) => void) | undefined;
  doctypeHandler: ((doctype: string) => void) | undefined;
  errorHandler: ((error: Error) => void) | undefined;
  closeTagHandler: ((tag: Named) => void) | undefined;
  openTagHandler: ((tag: Named) => void) | undefined;
  openTagStartHandler: ((tag: Named) => void) | undefined;
  textHandler: ((text: string) => void) | undefined;
  /** The start tag that is likely to come next. */
  expected: Familiar | undefined;
  #referred: number | undefined;

  /**
   * Do not write `parser.textHandler = () => …` instead. V8 puts a function that is written straight into a property
   * among its old objects, from where it keeps the whole message alive until a full collection.
   */
  listen(listeners: Listeners): void {
    this.openTagStartHandler = listeners.openTagStart;
    this.attributeHandler = listeners.attribute;
    this.openTagHandler = listeners.openTag;
    this.closeTagHandler = listeners.closeTag;
    this.textHandler = listeners.text;
    this.cdataHandler = listeners.text;
    this.commentHandler = listeners.comment;
    this.piHandler = listeners.instruction;
    this.doctypeHandler = listeners.doctype;
    this.errorHandler = listeners.error;
  }

  /** Whether the entity that is being read stands in an attribute's value. */
  get isInAttribute(): boolean {
    return this.entityReturnState !== IN_TEXT;
  }

  /** The character that an error is about, if XML does not allow it, written out or as a reference. */
  refusedCharacter(message: string): number | undefined {
    if (message === 'disallowed character') return this.chunk.codePointAt(this.prevI);
    return message === 'malformed character entity' ? this.#referred : undefined;
  }

  /** Where its error is read past, saxes would give a reference as it is written. */
  override parseEntity(entity: string): string {
    const [, hex, digits] = (entity[0] === '#' && /^#(?:x([\da-fA-F]{1,4})|(\d{1,5}))$/.exec(entity)) || [];
    this.#referred = hex ? Number.parseInt(hex, 16) : digits ? Number(digits) : undefined;
    const text = super.parseEntity(entity);
    return this.#referred === undefined ? text : String.fromCodePoint(this.#referred);
  }

  /** saxes would get ready for a second document, and we read only one. */
  override _init(): void {
    if (!this.closed) super._init();
  }

  override sBegin(): void {
    const declaration = USUAL_DECLARATION.exec(this.chunk)?.[0];
    if (declaration === undefined) super.sBegin();
    else {
      this.i = declaration.length;
      this.column = declaration.length;
      this.xmlDeclPossible = false;
      this.state = IN_TEXT;
    }
  }

  override sText(): void {
    const isClean = this.text === '' && this.forbiddenState === 0 && this.currentXMLVersion === '1.0';
    const isAtRoot = !this.sawRoot && this.chunk.charCodeAt(this.i) === LESS;
    if (isClean && (this.tags.length > 0 || isAtRoot)) while (this.#passTextAndTag());
    super.sText();
  }

  /** saxes would take all up to the next semicolon for the name, and so blame a later line. */
  override sEntity(): void {
    UNFINISHED_ENTITY.lastIndex = this.i;
    if (UNFINISHED_ENTITY.test(this.chunk)) this.fail('a & that starts no entity must be written as &amp;');
    super.sEntity();
  }

  /** Changes nothing where it gives false. */
  #passTextAndTag(): boolean {
    const { chunk, tags, i: start } = this;
    let { line } = this;
    let lineStart = start - this.column;
    let end = start;
    for (; end < chunk.length; end++) {
      const code = chunk.charCodeAt(end);
      if (code === LESS) break;
      if (code === LINE_FEED) {
        line++;
        lineStart = end + 1;
      } else if (!isPlain(code)) return false;
    }
    if (end + 1 >= chunk.length) return false;
    const isEndTag = chunk.charCodeAt(end + 1) === SLASH;
    // The root's end tag changes more of the parser's state.
    const tag = isEndTag ? (tags.length > 1 ? tags[tags.length - 1] : undefined) : this.expected;
    const nameStart = end + (isEndTag ? 2 : 1);
    if (tag === undefined || !hasName(chunk, nameStart, tag.name)) return false;
    const nameEnd = nameStart + tag.name.length;
    const isBare = chunk.charCodeAt(nameEnd) === GREATER;
    const usual = isBare || isEndTag ? undefined : this.expected?.usual;
    if (!isBare && !(usual && chunk.slice(nameEnd, nameEnd + usual.text.length) === usual.text)) return false;

    this.line = line;
    this.column = end + 1 - lineStart;
    if (end > start) this.textHandler?.(chunk.slice(start, end));
    this.i = nameEnd + 1;
    this.column = this.i - lineStart;
    if (isEndTag) {
      tags.pop();
      this.closeTagHandler?.(tag);
    } else {
      this.openTagStartHandler?.(tag);
      if (usual) this.#passAttributes(usual);
      this.sawRoot = true;
      this.openTagHandler?.(tag);
      tags.push(tag);
    }
    return true;
  }

  /** The first character of their text has been passed with the name. */
  #passAttributes({ text, attributes }: UsualAttributes): void {
    this.i += text.length - 1;
    this.column += text.length - 1;
    for (const attribute of attributes) this.attributeHandler?.(attribute);
  }
}

/** Stands for itself in text, and is one column wide. */
function isPlain(code: number): boolean {
  if (code > BRACKET) return code < FIRST_SURROGATE;
  return code >= SPACE ? code !== AMPERSAND && code !== BRACKET : code === TAB;
}

/** Whether `chunk` has `name` at `start`, and something after it. */
function hasName(chunk: string, start: number, name: string): boolean {
  if (start + name.length >= chunk.length) return false;
  for (let index = 0; index < name.length; index++) {
    const code = name.charCodeAt(index);
    if (code !== chunk.charCodeAt(start + index) || code >= FIRST_SURROGATE) return false;
  }
  return true;
}
