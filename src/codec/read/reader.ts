import { decodeXml } from '../../xml/decode.js';
import type { TextTarget } from '../../xml/decode-stream.js';
import { badLimit, isStackOverflow, type MeteredLimits, RESERVE, type XmlLimits } from '../../xml/limits.js';
import type { QName } from '../../xml/names.js';
import { XmlNode } from '../../xml/node.js';
import { type ParserOptions, type StartTag, type XmlHandler, XmlParser } from '../../xml/parser.js';
import { NamespaceScope } from '../../xml/scope.js';
import { XmlSyntaxError } from '../../xml/syntax-error.js';
import {
  BindingError,
  type BindingIssue,
  createIssue,
  type Subject,
  usageError,
  withReason,
  type XmlPlace,
} from '../errors.js';
import { fastPaths } from '../fast-paths.js';
import type { IssueCode } from '../issue-codes.js';
import type { KeptXmlRecorder } from '../keep/recorder.js';
import type { Model } from '../model/model.js';
import type { Particle } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { DEFAULT_DIGITS } from '../values/digits.js';
import type { ValueReading } from '../values/value-codec.js';
import { printOnce } from '../warnings.js';
import { type Binary, isInclude, type XopParts } from '../xop.js';
import type { Builder } from './builder.js';
import type { Sink } from './element.js';
import type { IdentityConstraints, Report } from './identity-constraints.js';
import { Ids } from './ids.js';
import { openInclude } from './include.js';
import type { References } from './references.js';
import type { SharedElement } from './shared.js';
import { reportFault, syntaxIssue } from './syntax-issue.js';
import { advice, checkTolerances, isTolerated, type Recovery, type Tolerance } from './tolerance.js';

/**
 * How much of a sender's departure from the contract is tolerated.
 * - `strict`: none.
 * - `default`: what the fields can still hold truthfully, with a warning.
 * - `lenient`: every slip that `tolerate` can name, with a warning.
 */
export type ReadMode = 'strict' | 'default' | 'lenient';

/** Bounds on what one document can make the reader do. */
export interface ReadLimits extends XmlLimits {
  /**
   * The most digits in a number, a date or a duration.
   * @defaultValue 10,000
   */
  readonly maxDigits?: number | undefined;
}

/** How a document or a message is read. */
export interface ReadOptions extends ReadLimits {
  /** @defaultValue `'default'` */
  readonly mode?: ReadMode | undefined;
  /** The slips that are accepted without a word, in any mode. Every other check stays on. */
  readonly tolerate?: readonly Tolerance[] | undefined;
  /** Without it, each distinct warning is printed once. */
  readonly onWarning?: ((warning: BindingIssue) => void) | undefined;
  /** What `xop:Include` elements refer to. A stub or a service sets it for a message that came by MTOM. */
  readonly xop?: XopParts | undefined;
}

/** XML as text, as bytes in the encoding that they declare, or as a tree. */
export type XmlInput = string | Uint8Array | XmlNode;

/** Handles the inside of one element. */
export interface Frame {
  /** Gives the frame for a child. */
  open(tag: StartTag): Frame;
  text(text: string): void;
  close(): void;
  /** Takes a comment or a processing instruction. */
  markup?(xml: string): void;
  /** Takes a child that has only text, in one step. False where that child must go through `open`. */
  leaf?(namespace: string, localName: string, text: string, scope: NamespaceScope): boolean;
  /** A text that is only white space would change nothing. */
  readonly ignoresSpace?: boolean;
  /** Takes the content that an `xop:Include` stands for. False where that is a child like another. */
  include?(load: () => Binary): boolean;
}

/** Takes a document piece by piece. */
export interface Feed extends TextTarget {
  close(): void;
}

/** Takes the values of some elements or groups in place of their fields. */
export interface Diversion {
  takes(particle: Particle): boolean;
  /** Whether taking it leaves nothing of the occurrence of the group around it. */
  empties(particle: Particle): boolean;
  /** For an element or a group that it takes. `builder` is that of the object around it. */
  sink(builder: Builder | undefined): ItemSink;
}

export interface ItemSink extends Sink {
  accept(particle: Particle, value: unknown): void;
}

/** A path names this many steps at each end. Otherwise each warning would cost as much as the document is deep. */
const PATH_END = 16;

export const SKIP: Frame = { open: () => SKIP, text: () => {}, close: () => {} };

/** Hands a parser's events to a stack of frames, and knows where in the document it is. */
export class Reader implements XmlHandler, ValueReading {
  readonly model: Model;
  readonly options: ReadOptions;
  readonly mode: ReadMode;
  readonly maxDigits: number;
  readonly isFast: boolean = fastPaths.read;
  /** The open elements, outermost first. */
  readonly tags: StartTag[] = [];
  /** Set while an attribute's value is read. */
  attribute: QName | undefined;
  /** What the value that is being read belongs to. */
  subject: Subject | undefined;
  scope: NamespaceScope = NamespaceScope.root;
  identity: IdentityConstraints | undefined;
  diversion: Diversion | undefined;
  /** Set inside an element of a class with `keep`. */
  recorder: KeptXmlRecorder | undefined;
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
  /** Errors say how to get past them, which is of no use where they go to the sender. */
  givesAdvice = true;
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
  readonly #subjects: (Subject | undefined)[] = [];
  readonly onWarning: (warning: BindingIssue) => void;

  constructor(model: Model, options: ReadOptions) {
    this.model = model;
    this.options = options;
    this.#reserve = (options as MeteredLimits)[RESERVE];
    this.mode = options.mode ?? 'default';
    this.maxDigits = options.maxDigits ?? DEFAULT_DIGITS;
    this.onWarning = options.onWarning ?? printOnce;
    const mistake = badLimit(options);
    if (mistake) throw usageError(mistake);
    if (options.tolerate !== undefined) checkTolerances(options.tolerate);
    if (!['strict', 'default', 'lenient'].includes(this.mode)) {
      throw usageError(`the mode must be 'strict', 'default' or 'lenient', not '${this.mode}'`);
    }
  }

  /** Reads a whole document, whose root element `document` gets as its child. */
  read(input: XmlInput, document: Frame, options?: ParserOptions): void {
    this.#frame = document;
    try {
      if (input instanceof XmlNode) this.model.feature('replay')(input, this);
      else {
        this.source = textOf(input);
        this.#parser(options).write(this.source).close();
      }
    } catch (error) {
      throw this.#explain(error);
    }
    this.#finish();
  }

  /** Reads a document that comes in pieces. */
  begin(document: Frame, options?: ParserOptions): Feed {
    this.#frame = document;
    const parser = this.#parser(options);
    const attempt = <T>(step: () => T): T => {
      try {
        return step();
      } catch (error) {
        throw this.#explain(error);
      }
    };
    return {
      write: (text) => attempt(() => void parser.write(text)),
      fail: (message) => attempt(() => parser.fail(message)),
      close: () => {
        attempt(() => parser.close());
        this.#finish();
      },
    };
  }

  #parser({ refuseDoctype, copyText }: ParserOptions = {}): XmlParser {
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

  #explain(error: unknown): unknown {
    if (isStackOverflow(error))
      return this.error('limit-exceeded', 'elements nest too deep for the call stack; lower maxDepth');
    if (!(error instanceof XmlSyntaxError)) return error;
    return new BindingError(syntaxIssue(error, this.path()), { cause: error });
  }

  #finish(): void {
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

  /** Gives the inside of the current element, which has gone by, to `frame`. `send` calls this reader as a parser does. */
  reread(frame: Frame, send: () => void): void {
    this.#frame = frame;
    send();
    frame.close();
  }

  /** Says which field the current element is for, and its number among its namesakes if it can repeat. */
  locate(subject: Subject | undefined, ordinal: number): void {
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

  /** The XML breaks the contract in a way that the fields can live with. */
  reportInvalid(code: IssueCode, reason: string, subject: Subject | undefined = this.subject): void {
    this.report(this.issue(code, reason, subject), subject);
  }

  report(issue: BindingIssue, subject?: Subject, outcome?: string): void {
    if (this.recorder?.excuses(issue) || this.toleratesByName(issue.code, subject)) return;
    if (this.mode === 'strict') throw new BindingError(this.#advised(issue, { ...(outcome && { outcome }) }));
    this.onWarning(issue);
  }

  /** Whether the user has named a code for this place. */
  toleratesByName(code: IssueCode, subject: Subject | undefined = this.subject): boolean {
    return isTolerated(code, this.options.tolerate ?? [], this.#subjectsAround(subject));
  }

  /** Whether reading goes on after a slip that it would otherwise refuse or drop. */
  tolerates(code: IssueCode, subject?: Subject): boolean {
    return this.mode === 'lenient' || this.toleratesByName(code, subject);
  }

  /** The innermost field that is named in a class. The text of an element with attributes has none of its own. */
  fieldAround(subject: Subject | undefined): Field | undefined {
    return this.#subjectsAround(subject).findLast((one) => one?.fieldName) as Field | undefined;
  }

  #subjectsAround(subject: Subject | undefined): (Subject | undefined)[] {
    return [...this.#subjects.slice(0, this.tags.length), subject];
  }

  /** Whether what is reported and not read is gone. Strict mode throws, and `keep` holds on to it. */
  get dropsUnread(): boolean {
    return this.mode !== 'strict' && this.recorder === undefined;
  }

  /** Gives whether a slip is tolerated. If it is not, what it is about is dropped, and the warning says so. */
  recovers(code: IssueCode, reason: string, outcome: string, subject?: Subject): boolean {
    const isRead = this.tolerates(code, subject);
    const loss = isRead || !this.dropsUnread ? '' : `, so it is dropped${this.#advice(code, { outcome })}`;
    this.report(this.issue(code, reason + loss, subject), subject, outcome);
    return isRead;
  }

  /**
   * A strict wildcard admitted something that has no declaration. It is kept whole, and its schema may just not be
   * part of the contract, so only strict mode minds.
   */
  reportUndeclared(what: string): void {
    if (this.mode === 'strict' && !this.model.plan.partial)
      this.reportInvalid('undeclared-content', `${what} is not declared`);
  }

  /** The XML is valid, and the field keeps less than all of it. */
  reportLoss(code: IssueCode, reason: string, subject: Subject | undefined = this.subject): void {
    const issue = this.issue(code, reason, subject);
    if (!this.recorder?.excuses(issue)) this.onWarning(issue);
  }

  /** A field cannot hold what the XML has. Returns only where the code is tolerated. */
  reject(code: IssueCode, reason: string, way: Recovery, subject?: Subject, cause?: unknown): void {
    this.rejectIssue(this.issue(code, reason, subject), way, subject, cause);
  }

  /** As `reject`, for an issue that has its place already. */
  rejectIssue(issue: BindingIssue, way: Recovery, subject?: Subject, cause?: unknown): void {
    const isNamed = this.toleratesByName(issue.code, subject);
    if (!isNamed && this.mode !== 'lenient') throw new BindingError(this.#advised(issue, way), { cause });
    if (!this.recorder?.excuses(issue) && (way.drops || !isNamed)) this.onWarning(issue);
  }

  #advised(issue: BindingIssue, way: Partial<Recovery>): BindingIssue {
    return withReason(issue, issue.code, issue.reason + this.#advice(issue.code, way));
  }

  #advice(code: IssueCode, way: Partial<Recovery>): string {
    return this.givesAdvice ? advice(code, way) : '';
  }

  error(code: IssueCode, reason: string, subject?: Subject, cause?: unknown): BindingError {
    return new BindingError(this.issue(code, reason, subject), { cause });
  }

  issue(code: IssueCode, reason: string, subject: Subject | undefined): BindingIssue {
    return createIssue(code, reason, subject?.className ? subject : this.#innermostSubject(), this.#place());
  }

  /** For what may turn out to be wrong with the current element. */
  deferReport(): Report {
    const subject = this.#innermostSubject();
    const place = this.#place();
    return (code, reason) => this.report(createIssue(code, reason, subject, place));
  }

  #innermostSubject(): Subject | undefined {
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
