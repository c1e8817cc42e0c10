import { decodeXml } from '../../xml/decode.js';
import { isStackOverflow, type MeteredLimits, RESERVE } from '../../xml/limits.js';
import type { QName } from '../../xml/names.js';
import { XmlNode } from '../../xml/node.js';
import { type ParserOptions, type StartTag, type XmlHandler, XmlParser } from '../../xml/parser.js';
import { NamespaceScope } from '../../xml/scope.js';
import { XmlSyntaxError } from '../../xml/syntax-error.js';
import {
  BindingError,
  type BindingIssue,
  createIssue,
  type IssueSubject,
  usageError,
  type XmlPlace,
} from '../errors.js';
import { fastPaths } from '../fast-paths.js';
import type { IssueCode } from '../issue-codes.js';
import type { Model } from '../model/model.js';
import type { Particle } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { DEFAULT_DIGITS } from '../values/digits.js';
import type { ValueReadContext } from '../values/value-codec.js';
import { isInclude } from '../xop.js';
import { type Diversion, type Frame, SKIP } from './frame.js';
import type { IdentityConstraints, ReportIssue } from './identity-constraints.js';
import { Ids } from './ids.js';
import { openInclude } from './include.js';
import { IssueReporter } from './issue-reporter.js';
import type { ReadOptions, XmlInput } from './options.js';
import type { References } from './references.js';
import type { SharedElement } from './shared.js';
import { reportFault, syntaxIssue } from './syntax-issue.js';

/** A path names this many steps at each end. Otherwise each warning would cost as much as the document is deep. */
const PATH_END = 16;

/**
 * Reads a document with no tree in between. Each open element has a `Frame`, and the parser's events go to the
 * innermost one. A frame gives the frame for each child, and hands its value to a `Sink` when its element closes.
 * The reader itself keeps that stack, and the path that issues name.
 */
export class Reader extends IssueReporter implements XmlHandler, ValueReadContext {
  readonly maxDigits: number;
  readonly isFast: boolean = fastPaths.read;
  /** The open elements, outermost first. */
  readonly tags: StartTag[] = [];
  /** Set while an attribute's value is read. */
  attribute: QName | undefined;

  scope: NamespaceScope = NamespaceScope.root;
  identity: IdentityConstraints | undefined;
  diversion: Diversion | undefined;

  /** The comments and the processing instructions before the root element, and those after it. */
  readonly outside: readonly [string[], string[]] = [[], []];
  /** The text that is being read, if it came whole. */
  source: string | undefined;
  /** Says which required particles may be absent. */
  omits: ((particle: Particle, depth: number) => boolean) | undefined;
  /** Pruned content has gone by, so an ID or a key that was not seen may still be in the document. */
  hasSkipped = false;
  /** The current element has been read before, so its IDs are known. */
  isRereading = false;

  /** The elements that have one of WCF's ids. */
  shared: Map<string, SharedElement> | undefined;
  /** Classes whose direction is `output` are made too. */
  readonly readsOutput: boolean = false;
  readonly #reserve: MeteredLimits[typeof RESERVE];
  #ids: Ids | undefined;
  #references: References | undefined;
  #frame: Frame = SKIP;
  readonly #outerFrames: Frame[] = [];
  readonly #ordinals: number[] = [];
  readonly #subjects: (IssueSubject | undefined)[] = [];

  constructor(model: Model, options: ReadOptions) {
    super(model, options);
    this.#reserve = (options as MeteredLimits)[RESERVE];

    this.maxDigits = options.maxDigits ?? DEFAULT_DIGITS;
  }

  /** Reads a whole document, whose root element `document` gets as its child. */
  read(input: XmlInput, document: Frame, options?: ParserOptions): void {
    this.#frame = document;
    try {
      if (input instanceof XmlNode) this.model.feature('replay')(input, this);
      else {
        this.source = textOf(input);
        this.begin(document, options).write(this.source).close();
      }
    } catch (error) {
      throw this.explain(error);
    }
    this.finish();
  }

  /**
   * Makes the parser for a document. `read` and `openFeed` pass its errors to `explain`, and call `finish` at its end.
   */
  begin(document: Frame, { refuseDoctype, copyText }: ParserOptions = {}): XmlParser {
    this.#frame = document;
    const onFault = (fault: XmlSyntaxError): void => reportFault(this, fault);
    const Doctype = this.model.optionalFeature('Doctype');
    return new XmlParser(this, {
      refuseDoctype,
      Doctype,
      copyText,
      onFault,
      limits: this.options,
      skipScanner: !this.isFast,
    });
  }

  /** Turns a syntax error or a stack overflow into a `BindingError` at the current place. */
  explain(error: unknown): unknown {
    if (isStackOverflow(error))
      return this.error('limit-exceeded', 'elements nest too deep for the call stack; lower maxDepth');
    if (!(error instanceof XmlSyntaxError)) return error;
    return new BindingError(syntaxIssue(error, this.path()), { cause: error });
  }

  /** Checks the references that had to wait for the end of the document. */
  finish(): void {
    this.#references?.finish();
    if (!this.hasSkipped) this.#ids?.finish();
  }

  open(tag: StartTag): void {
    this.reserve(1024);
    const depth = this.tags.length;
    this.tags[depth] = tag;
    this.#ordinals[depth] = 0;
    this.#subjects[depth] = undefined;
    this.identity?.open(tag);
    this.#outerFrames[depth] = this.#frame;
    this.#frame = isInclude(tag) ? openInclude(this, this.#frame, tag) : this.#frame.open(tag);
  }

  text(text: string): void {
    this.#frame.text(text);
  }

  get ignoresSpace(): boolean {
    return this.#frame.ignoresSpace === true;
  }

  markup(xml: string): void {
    if (this.tags.length > 0) this.#frame.markup?.(xml);
    else this.outside[this.#ordinals.length > 0 ? 1 : 0].push(xml);
  }

  close(): void {
    this.#frame.close();
    this.identity?.close();
    this.tags.pop();
    this.#frame = this.#outerFrames[this.tags.length] ?? SKIP;
  }

  leaf(namespace: string, localName: string, text: string, scope: NamespaceScope): boolean {
    if (this.identity?.ignores({ namespace, localName }) === false) return false;
    return this.#frame.leaf?.(namespace, localName, text, scope) === true;
  }

  /**
   * Gives the inside of the current element, which has gone by, to `frame`. `send` calls this reader as a parser does.
   */
  reread(frame: Frame, send: () => void): void {
    this.#frame = frame;
    send();
    frame.close();
  }

  /** Says which field the current element is for, and its number among its namesakes if it can repeat. */
  locate(subject: IssueSubject | undefined, ordinal: number): void {
    const depth = this.tags.length - 1;
    this.#subjects[depth] = subject;
    this.#ordinals[depth] = ordinal;
  }

  /** Announces work that may take so many bytes of a service's heap. */
  reserve(bytes: number): void {
    this.#reserve?.(bytes);
  }

  get ids(): Ids {
    this.#ids ??= new Ids(this);
    return this.#ids;
  }

  get references(): References {
    this.#references ??= new (this.model.feature('References'))(this);
    return this.#references;
  }

  get constraints(): IdentityConstraints {
    this.identity ??= new (this.model.feature('IdentityConstraints'))(this);
    return this.identity;
  }

  /** The innermost field that is named in a class. The text of an element with attributes has none of its own. */
  fieldAround(subject: IssueSubject | undefined): Field | undefined {
    return this.around(subject).findLast((one) => one?.fieldName) as Field | undefined;
  }

  protected around(subject: IssueSubject | undefined): (IssueSubject | undefined)[] {
    return [...this.#subjects.slice(0, this.tags.length), subject];
  }

  error(code: IssueCode, reason: string, subject?: IssueSubject, cause?: unknown): BindingError {
    return new BindingError(this.issue(code, reason, subject), { cause });
  }

  issue(code: IssueCode, reason: string, subject: IssueSubject | undefined): BindingIssue {
    return createIssue(code, reason, subject?.className ? subject : this.#innermostSubject(), this.#place());
  }

  /** Gives a function that reports at the current element, for what is found to be wrong only later. */
  deferReport(): ReportIssue {
    const subject = this.#innermostSubject();
    const place = this.#place();
    return (code, reason) => this.report(createIssue(code, reason, subject, place));
  }

  #innermostSubject(): IssueSubject | undefined {
    return this.#subjects.findLast((outer, depth) => depth < this.tags.length && outer?.className);
  }

  #place(): XmlPlace {
    const { line = 0, column = 0 } = this.tags.at(-1) ?? {};
    return { path: this.path(), line, column };
  }

  path(): string {
    const { length } = this.tags;
    let path = '';
    for (let depth = 0; depth < length; depth++) {
      if (depth === PATH_END && length > 2 * PATH_END) {
        path += '/…';
        depth = length - PATH_END;
      }
      const ordinal = this.#ordinals[depth];
      path += `/${this.tags[depth]?.localName}${ordinal ? `[${ordinal}]` : ''}`;
    }
    return path + (this.attribute ? `/@${this.attribute.localName}` : '');
  }
}

function textOf(input: string | Uint8Array): string {
  if (typeof input === 'string') return input;
  if (input instanceof Uint8Array) return decodeXml(input);
  throw usageError('the XML must be a string, a Uint8Array or an XmlNode');
}
