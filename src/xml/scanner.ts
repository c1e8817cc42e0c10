import { isCharacter, PREDEFINED } from './characters.js';
import { CodeUnits, type PackedName, WINDOW } from './code-units.js';
import type { ParserErrors } from './entities.js';
import { isBlank } from './escape.js';
import { reserveForText } from './limits.js';
import type { OpenElements, WrittenAttribute } from './open-elements.js';
import type { ParserOptions, StartTag, XmlHandler } from './parser.js';

/*
 * The fast path's tokenizer. It reads well-formed XML 1.0 that has no DOCTYPE, and reports no errors. At anything
 * else it stops, and saxes goes on from that place.
 *
 * It works in steps: a run of text, and the tag, the leaf or the other markup after it. A step is read whole before the handler
 * hears of any of it. So a step that fails has had no effect, and nothing is ever done twice.
 */

const TAB = 0x09;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const BANG = 0x21;
const QUOTE = 0x22;
const AMPERSAND = 0x26;
const APOSTROPHE = 0x27;
const SLASH = 0x2f;
const SEMICOLON = 0x3b;
const LESS = 0x3c;
const EQUALS = 0x3d;
const GREATER = 0x3e;
const QUESTION = 0x3f;
const BRACKET = 0x5d;
const FIRST_SURROGATE = 0xd800;
/** In place of a closing character, for the inside of a comment, an instruction or a CDATA section. */
const VERBATIM = -1;

/** For each code up to `]`, 1 if it stands for itself wherever it is. */
const IS_PLAIN = Uint8Array.from({ length: BRACKET + 1 }, (_, code) =>
  Number(code >= SPACE && ![QUOTE, AMPERSAND, APOSTROPHE, LESS, BRACKET].includes(code)),
);

const DECLARATION =
  /^<\?xml +version=(["'])1\.0\1(?: +encoding=(["'])[a-zA-Z][\w.-]*\2)?(?: +standalone=(["'])(?:yes|no)\3)? *\?>/;
const INSTRUCTION = /<\?(?![xX][mM][lL][\s?])([a-zA-Z_][\w.-]*)(?=[ \t\r\n]|\?>)/y;
const UNFINISHED_TAG = /^[ \t\r\n]*(<[^>]*)?$/;
const CHARACTER_REFERENCE = /^&#(?:x[\da-fA-F]+|\d+);$/;
const LONGEST_REFERENCE = 12;

/** Finding a repeated name among more would take too long here. */
const MOST_ATTRIBUTES = 64;
/** Few steps are longer. */
const MARGIN = 512;
/** The scanner needs a copy of a whole step, and saxes does not. */
const LONGEST_STEP = 32 * WINDOW;
/** A step that is cut off is read again with each piece, up to this many characters more than the document has. */
const REREAD_ALLOWANCE = 65_536;

const STOP = Symbol('stop');

function stop(): never {
  throw STOP;
}

const STOP_AT_ANY_FAULT: ParserErrors = { fail: stop, exceed: stop, tolerate: stop };

/** Where the scanner has stopped. */
export interface Handover {
  /** The XML declaration and, for any markup that has gone by, an empty comment. */
  readonly prolog: string;
  readonly rest: string;
  readonly line: number;
  /** Of the last character before `rest`. */
  readonly column: number;
}

export class Scanner {
  readonly #handler: XmlHandler;
  readonly #elements: OpenElements;
  readonly #options: ParserOptions;
  readonly #copiesText: boolean;
  /** What has been written and not yet read. */
  #rest = '';
  /** The start of that, while it is scanned. The indices below are into it. */
  #source = '';
  #units!: CodeUnits;
  #array!: Uint16Array;
  #at = 0;
  #line: number;
  /** The index at which the line would start if each character were one code unit. */
  #lineStart = 0;
  /** From here on, a `<` shows that the step was not merely cut off. */
  #tokenEnd = 0;
  /** The name that was read last, and whether its element has ended. */
  #previous: PackedName | undefined;
  #isAfter = false;
  #prolog = '';
  #allowance = REREAD_ALLOWANCE;

  constructor(handler: XmlHandler, elements: OpenElements, options: ParserOptions, line: number) {
    this.#handler = handler;
    this.#elements = elements;
    this.#line = line;
    this.#options = options;
    this.#copiesText = options.copyText === true;
    elements.failures = STOP_AT_ANY_FAULT;
  }

  /** Reads as far as it can. Gives false if more input would not help. */
  write(piece: string): boolean {
    this.#allowance += piece.length - this.#rest.length;
    this.#rest += piece;
    if (this.#allowance < 0) return false;
    for (let size = WINDOW; size <= LONGEST_STEP; size = this.#at === 0 ? size * 2 : WINDOW) {
      const isLast = this.#rest.length <= size;
      // Stopping is slow, so we try not to meet the end of a window, or the line end after the root.
      if (isLast) this.#scan(this.#rest, this.#rest.length - Number(this.#rest.endsWith('>\n')));
      else this.#scan(this.#rest.slice(0, size), size - MARGIN);
      this.#rest = this.#rest.slice(this.#at);
      this.#lineStart -= this.#at;
      if (!this.#isCutOff()) return false;
      if (isLast) return true;
    }
    return false;
  }

  /** Whether what has been written is a whole document. */
  get isComplete(): boolean {
    return this.#elements.hasRoot && !this.#isInRoot && isBlank(this.#rest);
  }

  get #isInRoot(): boolean {
    return this.#elements.innermost !== undefined;
  }

  get handover(): Handover {
    return { prolog: this.#prolog, rest: this.#rest, line: this.#line, column: 0 - this.#lineStart };
  }

  /** Takes the steps that start before `end`. It stays at the start of one that fails. */
  #scan(source: string, end: number): void {
    reserveForText(this.#options.limits, source);
    this.#source = source;
    this.#units = CodeUnits.of(source);
    this.#array = this.#units.array;
    this.#at = 0;
    let at = 0;
    let line = this.#line;
    let lineStart = this.#lineStart;
    try {
      while (at < end) {
        this.#step();
        at = this.#at;
        line = this.#line;
        lineStart = this.#lineStart;
      }
      this.#tokenEnd = source.length;
    } catch (error) {
      if (error !== STOP) throw error;
      this.#moveTo(at, line, lineStart);
    } finally {
      this.#units.release();
    }
  }

  /** Around the root, saxes places a fault by where a piece ends, so there it must get each piece as it comes. */
  #isCutOff(): boolean {
    const source = this.#source;
    if (this.#tokenEnd >= source.length) return true;
    return this.#isInRoot ? !source.includes('<', this.#tokenEnd) : UNFINISHED_TAG.test(source.slice(this.#at));
  }

  #moveTo(at: number, line: number, lineStart: number): void {
    this.#at = at;
    this.#line = line;
    this.#lineStart = lineStart;
  }

  #step(): void {
    const start = this.#at;
    // It stays undefined for indentation, which few handlers want.
    const text = this.#array[start] === LESS ? undefined : this.#textUnlessSpace();
    const end = this.#at;
    this.#tokenEnd = end + 1;
    const next = this.#array[end + 1];
    if (next === SLASH) {
      const name = this.#elements.innermost?.packed;
      if (name === undefined || !this.#passEndTag(name)) stop();
      if (end > start) this.#passText(text, start, end);
      this.#previous = name;
      this.#isAfter = true;
      this.#elements.close();
      this.#handler.close();
    } else if (next === BANG || next === QUESTION) {
      const isText = this.#isInRoot && this.#source.startsWith('<![CDATA[', end);
      const content = isText ? this.#section(end + 9, ']]>') : this.#markup();
      if (end > start) this.#passText(text, start, end);
      if (isText) this.#handler.text(content);
      else if (content !== '') this.#handler.markup?.(content);
    } else this.#element(text, start, end);
  }

  #textUnlessSpace(): string | undefined {
    const at = this.#at;
    const line = this.#line;
    const lineStart = this.#lineStart;
    this.#tokenEnd = at;
    if (this.#skipSpace() === LESS) return undefined;
    if (!this.#isInRoot) stop();
    this.#moveTo(at, line, lineStart);
    return this.#characters(LESS, this.#source.length);
  }

  #passText(text: string | undefined, start: number, end: number): void {
    const handler = this.#handler;
    if (text !== undefined) handler.text(text);
    else if (!handler.ignoresSpace && this.#isInRoot)
      handler.text(this.#own(this.#source.slice(start, end).replace(/\r\n?/g, '\n')));
  }

  /** Reads a start tag, and all of its element if that is a leaf. The arguments are about the text before it. */
  #element(before: string | undefined, start: number, end: number): void {
    const elements = this.#elements;
    const isRoot = !this.#isInRoot;
    if (isRoot && elements.hasRoot) stop();
    const line = this.#line;
    const column = ++this.#at - this.#lineStart;
    const name = this.#nextName();
    const { spelling } = name;
    let tag: StartTag | undefined;
    if (this.#array[this.#at] !== GREATER) tag = elements.resolve(spelling, this.#attributes(), line, column);
    const namespace = tag ? '' : elements.namespaceOfBare(spelling);
    const text = this.#array[this.#at++] === SLASH ? this.#endEmptyTag() : this.#leafText(name);

    if (end > start) this.#passText(before, start, end);
    if (isRoot) elements.hasRoot = true;
    if (text !== undefined) {
      this.#previous = name;
      this.#isAfter = true;
      if (!tag && this.#handler.leaf?.(namespace, spelling.localName, text, elements.scope)) return;
    }
    this.#start(name, tag ?? elements.resolve(spelling, undefined, line, column), text);
  }

  /** With a text, the element ends too. */
  #start(name: PackedName, tag: StartTag, text: string | undefined): void {
    const handler = this.#handler;
    if (text === undefined) this.#elements.open(name.spelling, tag, name);
    handler.open(tag);
    if (text) handler.text(text);
    if (text !== undefined) handler.close();
  }

  #endEmptyTag(): string {
    return this.#array[this.#at++] === GREATER ? '' : stop();
  }

  /** Reads a text and the end tag after it. Stays where it is if the element has more, or seems to be indented. */
  #leafText(name: PackedName): string | undefined {
    const at = this.#at;
    const line = this.#line;
    const lineStart = this.#lineStart;
    const first = this.#array[at] as number;
    if (first < SPACE || (first === LESS && this.#array[at + 1] !== SLASH)) return undefined;
    this.#tokenEnd = at;
    const text = this.#characters(LESS, this.#source.length);
    if (this.#array[this.#at + 1] === SLASH && this.#passEndTag(name)) return text;
    this.#moveTo(at, line, lineStart);
    return undefined;
  }

  /** Ends at the tag's `>` or `/`. */
  #attributes(): WrittenAttribute[] | undefined {
    let attributes: WrittenAttribute[] | undefined;
    for (;;) {
      const before = this.#at;
      const code = this.#skipSpace();
      if (code === GREATER || code === SLASH) return attributes;
      if (this.#at === before) stop();
      const attribute = this.#attribute();
      if (!attributes) attributes = [attribute];
      else {
        for (const other of attributes) if (other.spelling.name === attribute.spelling.name) stop();
        if (attributes.push(attribute) > MOST_ATTRIBUTES) stop();
      }
      this.#elements.limitAttributes(attributes.length);
    }
  }

  #attribute(): WrittenAttribute {
    const { spelling } = this.#nextName();
    if (this.#skipSpace() !== EQUALS) stop();
    this.#at++;
    const quote = this.#skipSpace();
    if (quote !== QUOTE && quote !== APOSTROPHE) stop();
    this.#at++;
    const value = this.#characters(quote, this.#source.length);
    this.#at++;
    return { spelling, value };
  }

  #passEndTag(name: PackedName): boolean {
    if (!this.#units.has(this.#at + 2, name)) return false;
    this.#at += name.length + 2;
    if (this.#array[this.#at] !== GREATER && this.#skipSpace() !== GREATER) return false;
    this.#at++;
    return true;
  }

  #nextName(): PackedName {
    const previous = this.#previous;
    let name = this.#isAfter ? previous?.after : previous?.inside;
    if (
      name !== undefined &&
      this.#units.has(this.#at, name) &&
      endsName(this.#array[this.#at + name.length] as number)
    )
      this.#at += name.length;
    else {
      name = this.#name();
      if (previous) previous[this.#isAfter ? 'after' : 'inside'] = name;
    }
    this.#previous = name;
    this.#isAfter = false;
    return name;
  }

  #name(): PackedName {
    const array = this.#array;
    const start = this.#at;
    let at = start;
    let hash = 0;
    for (; ; at++) {
      const code = array[at] as number;
      if (endsName(code)) break;
      hash = ((hash << 5) - hash + code) & 0xffffff;
    }
    this.#at = at;
    return (at < this.#source.length && this.#units.name(start, at, hash)) || stop();
  }

  /** Gives a comment or a processing instruction as XML, and nothing for the declaration. */
  #markup(): string {
    const source = this.#source;
    const declaration = this.#prolog === '' && !this.#elements.hasRoot && DECLARATION.exec(source)?.[0];
    let xml = '';
    if (declaration) this.#at = declaration.length;
    else if (source.startsWith('<!--', this.#at)) {
      xml = `<!--${this.#section(this.#at + 4, '--')}-->`;
      this.#tokenEnd = this.#at;
      if (this.#array[this.#at++] !== GREATER) stop();
    } else {
      INSTRUCTION.lastIndex = this.#at;
      const target = INSTRUCTION.exec(source)?.[1] ?? stop();
      this.#at = INSTRUCTION.lastIndex;
      this.#skipSpace();
      const body = this.#section(this.#at, '?>');
      xml = `<?${target}${body && ' '}${body}?>`;
    }
    this.#prolog ||= `${declaration || ''}<!---->`;
    return xml;
  }

  /** The text from `start` up to `closer`, in which `<` and `&` mean nothing. */
  #section(start: number, closer: string): string {
    const end = this.#source.indexOf(closer, start);
    if (end < 0) {
      this.#tokenEnd = this.#source.length;
      stop();
    }
    this.#at = start;
    const text = this.#characters(VERBATIM, end);
    this.#at = end + closer.length;
    this.#tokenEnd = this.#at;
    return text;
  }

  /** Reads up to `closer`, which is `<` for text and the quote for an attribute's value. */
  #characters(closer: number, end: number): string {
    const array = this.#array;
    let start = this.#at;
    let text = '';
    for (let at = start; at < end; at++) {
      const code = array[at] as number;
      if (code > BRACKET ? code < FIRST_SURROGATE : IS_PLAIN[code] === 1) continue;
      this.#at = at;
      if (code === closer) {
        const last = this.#source.slice(start, at);
        return this.#own(text === '' ? last : text + last);
      }
      const replacement = this.#special(code, closer);
      if (replacement !== undefined) {
        text += this.#source.slice(start, at) + replacement;
        start = this.#at + 1;
      }
      at = this.#at;
    }
    return closer === VERBATIM ? this.#own(text + this.#source.slice(start, end)) : stop();
  }

  /** Moves to the last code unit of a character or a reference. Gives what it stands for, unless that is itself. */
  #special(code: number, closer: number): string | undefined {
    const inAttribute = closer === QUOTE || closer === APOSTROPHE;
    if (code === AMPERSAND) return closer === VERBATIM ? undefined : this.#reference();
    if (code === LINE_FEED || code === CARRIAGE_RETURN) {
      if (code === CARRIAGE_RETURN && this.#array[this.#at + 1] === LINE_FEED) this.#at++;
      this.#line++;
      this.#lineStart = this.#at + 1;
      if (inAttribute) return ' ';
      return code === LINE_FEED ? undefined : '\n';
    }
    if (code === TAB) return inAttribute ? ' ' : undefined;
    if (code === LESS && inAttribute) stop();
    if (code === BRACKET && closer === LESS && this.#source.startsWith(']]>', this.#at)) stop();
    const point = this.#source.codePointAt(this.#at) as number;
    if (!isCharacter(point)) stop();
    if (point > 0xffff) {
      this.#at++;
      this.#lineStart++;
    }
    return undefined;
  }

  #reference(): string {
    const array = this.#array;
    const start = this.#at;
    let end = start + 3;
    while (end < start + LONGEST_REFERENCE && array[end] !== SEMICOLON) end++;
    const reference = this.#source.slice(start, end + 1);
    this.#at = end;
    const named = PREDEFINED.get(reference);
    if (named !== undefined) return named;
    const point = CHARACTER_REFERENCE.test(reference) ? Number(`0${reference.slice(2, -1)}`) : stop();
    return isCharacter(point) ? String.fromCodePoint(point) : stop();
  }

  /** Gives the code of the first character that is no white space. */
  #skipSpace(): number {
    const array = this.#array;
    for (let at = this.#at; ; at++) {
      const code = array[at] as number;
      if (code === SPACE || code === TAB) continue;
      if (code === LINE_FEED || (code === CARRIAGE_RETURN && array[at + 1] !== LINE_FEED)) {
        this.#line++;
        this.#lineStart = at + 1;
      } else if (code !== CARRIAGE_RETURN) {
        this.#at = at;
        return code;
      }
    }
  }

  #own(text: string): string {
    return this.#copiesText ? copyOf(text) : text;
  }
}

function endsName(code: number): boolean {
  return code <= GREATER && (code >= EQUALS || code <= SPACE || code === SLASH);
}

/** A text that keeps no larger one alive. V8 copies a short cut anyway, and joins two texts before it cuts from them. */
export function copyOf(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}
