import type { PrefixOptions } from '../../plan/prefixes.js';
import { badLimit, DEFAULT_DEPTH, isStackOverflow, type XmlLimits } from '../../xml/limits.js';
import { clark, isNCName, type QName, XMLNS } from '../../xml/names.js';
import { BindingError, type BindingIssue, createIssue, type IssueSubject, messageOf, usageError } from '../errors.js';
import { fastPaths } from '../fast-paths.js';
import type { IssueCode } from '../issue-codes.js';
import type { KeptWriteState } from '../keep/write-state.js';
import type { Model } from '../model/model.js';
import type { ElementParticle, Group, Particle } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { ValueError, type ValueWriteContext } from '../values/value-codec.js';
import { printOnce } from '../warnings.js';
import type { XopPackage } from '../xop.js';
import type { Output } from './fast/output.js';
import type { WrittenKeys } from './identity-constraints.js';
import type { PendingValues } from './pending-values.js';
import { DEFAULT_DECLARATION, declare, type PrefixMap, prefixMapOf, type Tags } from './prefix-map.js';
import type { WrittenReferences } from './references.js';
import type { Streamed } from './streamed.js';

/** How to handle the warnings of writing, such as for a value that is left out or a type that had to be guessed. */
export interface WriteWarningOptions {
  /** Called for each warning. Without it, each distinct warning is printed once. */
  readonly onWarning?: ((warning: BindingIssue) => void) | undefined;
  /** Makes each warning of writing a `BindingError`, so that nothing is written or sent. */
  readonly strictWriting?: boolean | undefined;
}

export interface WriteOptions extends Pick<XmlLimits, 'maxDepth'>, WriteWarningOptions {
  /** Puts each element on a line of its own, indented by this text or by so many spaces. `true` is two. */
  readonly indent?: boolean | number | string | undefined;
  /** Namespaces by the prefix to write them with, such as `{ '': uri, cfdi: uri }`. They override the settings. */
  readonly prefixes?: PrefixOptions | undefined;
  /** Takes binary values out of the XML. A stub or a service sets it for a message that goes by MTOM. */
  readonly xop?: XopPackage | undefined;
}

export interface WriterOptions extends Omit<WriteOptions, 'prefixes'> {
  /** The prefixes to write with. By default, the plan's own. */
  readonly prefixMap?: PrefixMap | undefined;
  /** Says which particles to leave out, however required. The root's children have the depth 1. */
  readonly omits?: ((particle: Particle, depth: number) => boolean) | undefined;
}

/** Marks the place of streamed items. XML cannot hold this character, so no value has it. */
export const GAP = '\0';

/** Streamed items, and where the writer was when it met them. */
export interface Gap {
  readonly items: Streamed['items'];
  readonly particle: Particle;
  /** Set where each item is one occurrence of a group that has no field of its own. */
  readonly field?: Field | undefined;
  readonly pending: PendingValues;
  readonly margin: string;
  readonly defaultNamespace: string;
  readonly path: readonly ElementParticle[];
  readonly ordinals: readonly number[];
}

/** The state of writing one document: where it is, what it has declared, and what has gone wrong. */
export class Writer implements ValueWriteContext {
  readonly model: Model;
  readonly prefixMap: PrefixMap;
  /** The default namespace around the next element. */
  defaultNamespace = '';
  /** A value of the element whose tags come next has been spelled as a name in no namespace. */
  hasBareName = false;
  indent: string;
  readonly xop: XopPackage | undefined;
  readonly warnings: WriteWarningOptions;
  /** What goes before the next start tag: nothing, or a line break and the indentation. */
  margin: string;
  /** Asks for the audit, which reads the document back to check what writing cannot, such as IDs and kept XML. */
  needsAudit = false;
  /** Set from the first element that has identity constraints. */
  keys: WrittenKeys | undefined;
  /** A signature was written, which `SignatureWatch` looks for in the text. */
  hasSignature = false;
  /** The objects with one of WCF's ids that have been written. */
  shared: Set<object> | undefined;
  /** Set where the document is streamed. */
  gaps: Gap[] | undefined;
  /** Set with `gaps`. Leaves one for a field's values, of which the first is `streamed`. */
  fieldGap: ((particle: Particle, pending: PendingValues, values: readonly unknown[]) => string) | undefined;
  /** Set with `gaps`. Leaves one for each streamed field of a group that repeats. */
  groupGaps: ((group: Group, pending: PendingValues) => string) | undefined;
  /** Set once kept XML has been written. */
  keeping: KeptWriteState | undefined;
  /** The open elements and the number of each among its namesakes. The first `depth` entries count. */
  path: ElementParticle[] = [];
  ordinals: number[] = [];
  depth = 0;
  /** Which of the prefix map's declarations the root needs, by index. */
  readonly used: boolean[] = [];
  /** The prefixes that it has given to namespaces which the plan lacks. */
  foreign: Map<string, string> | undefined;
  readonly #problems: BindingIssue[] | undefined;
  readonly #output: Output | undefined;
  readonly #maxDepth: number;
  readonly #omits: WriterOptions['omits'];

  #reported: Set<string> | undefined;

  #references: WrittenReferences | undefined;

  /** @param problems Collects every problem. Without it, the first is thrown. */
  constructor(model: Model, options: WriterOptions, output?: Output, problems?: BindingIssue[]) {
    const { indent = false, onWarning, strictWriting } = options;
    this.warnings = { onWarning, strictWriting };
    this.model = model;
    this.prefixMap = options.prefixMap ?? prefixMapOf(model);
    this.xop = options.xop;
    this.indent = typeof indent === 'string' ? indent : ' '.repeat(indent === true ? 2 : Number(indent));
    if (this.indent && /[^ \t]/.test(this.indent)) throw usageError('the indent may have only spaces and tabs');
    this.margin = this.indent && '\n';
    this.#output = fastPaths.write ? output : undefined;
    this.#problems = problems;
    this.#omits = options.omits;
    this.#maxDepth = options.maxDepth ?? DEFAULT_DEPTH;
    const mistake = options.maxDepth !== undefined && badLimit(options);
    if (mistake) throw usageError(mistake);
  }

  /** Where the fast path writes. Kept XML is adapted as text, so it has none. */
  get output(): Output | undefined {
    return this.keeping ? undefined : this.#output;
  }

  get isAtRoot(): boolean {
    return this.depth === 1;
  }

  enter(particle: ElementParticle, ordinal: number): void {
    if (this.depth >= this.#maxDepth && !particle.plain) throw this.#tooDeep('; if none does, raise maxDepth');
    this.hasSignature ||= particle.name.localName === 'SignatureValue';
    this.path[this.depth] = particle;
    this.ordinals[this.depth++] = ordinal;
    if (particle.hasConstraints) this.keys ??= new (this.model.feature('WrittenKeys'))(this);
    this.keys?.open(particle);
  }

  /** What to throw for an error that has ended the writing. Where groups nest, the call stack may end first. */
  explain(error: unknown): unknown {
    return isStackOverflow(error) ? this.#tooDeep('') : error;
  }

  #tooDeep(advice: string): BindingError {
    const reason = `objects are nested ${this.depth} deep, so one of them probably contains itself${advice}`;
    const { field } = this.path[this.depth - 1] ?? {};
    return new BindingError(
      createIssue('limit-exceeded', reason, field, { path: `${this.#pathTo(Math.min(this.depth, 4))}/…` }),
    );
  }

  omits(particle: Particle): boolean {
    return this.#omits?.(particle, this.depth) === true;
  }

  leave(): void {
    this.keys?.close();
    this.depth--;
  }

  /** To be called once the element's attributes and its own text have been spelled. */
  tagsOf(particle: ElementParticle): Tags {
    const { prefixMap, defaultNamespace, hasBareName } = this;
    if (particle.tags && this.reuses(particle.tags)) return particle.tags;
    const tags = prefixMap.tagsOf(particle.name, defaultNamespace, hasBareName);
    this.hasBareName = false;
    if (!hasBareName) particle.tags = tags;
    // The audit tells the user if this has overruled a request.
    else if (prefixMap.requestedFor(particle.name.namespace) === '') this.needsAudit = true;
    this.used[tags.declaration] = true;
    return tags;
  }

  /** Whether `tagsOf` would give these tags again. If so, they count as used. */
  reuses(tags: Tags): boolean {
    if (this.hasBareName || tags.map !== this.prefixMap || tags.outer !== this.defaultNamespace || tags.hasBareName)
      return false;
    this.used[tags.declaration] = true;
    return true;
  }

  /** Whether a start tag needs no indentation, no identity check and no test for being left out. */
  get isUnwatched(): boolean {
    return this.margin === '' && this.keys === undefined && this.#omits === undefined;
  }

  qualify(name: QName): string {
    const kept = this.keeping?.qualify(name);
    if (kept !== undefined) return kept;
    this.hasBareName ||= name.namespace === '';
    return this.prefixed(name);
  }

  /** Spells any name with a prefix, which is declared on the root. */
  prefixed(name: QName): string {
    if (!isNCName(name.localName) || name.namespace === XMLNS)
      throw new ValueError('unwritable-value', `"${clark(name)}" is not an XML name`);
    if (name.namespace === '') return name.localName;
    const known = this.prefixMap.prefixOf(name.namespace);
    if (known) {
      this.used[known.declaration] = true;
      return `${known.prefix}:${name.localName}`;
    }
    this.foreign ??= new Map();
    let prefix = this.foreign.get(name.namespace) ?? this.prefixMap.requested.get(name.namespace);
    for (let count = this.foreign.size + 1; prefix === undefined; count += 1000) {
      if (this.prefixMap.scope.namespaceOf(`q${count}`) === undefined) prefix = `q${count}`;
    }
    this.foreign.set(name.namespace, prefix);
    return `${prefix}:${name.localName}`;
  }

  /** The namespace declarations that the root needs for what has been written. */
  declarations(): string {
    const { declarations } = this.prefixMap;
    let text = this.used[DEFAULT_DECLARATION] && this.defaultNamespace ? declare('', this.defaultNamespace) : '';
    for (let index = 1; index < this.used.length; index++) if (this.used[index]) text += declarations[index];
    for (const [namespace, prefix] of this.foreign ?? []) text += declare(prefix, namespace);
    return text;
  }

  get references(): WrittenReferences {
    this.#references ??= new (this.model.feature('WrittenReferences'))(this);
    return this.#references;
  }

  finish(): void {
    this.#references?.finish();
  }

  /**
   * Throws, or collects the problem and gives the text to go on with.
   * @param step What the problem is about inside the current element, such as `@id`.
   */
  fail(code: IssueCode, reason: string, subject?: IssueSubject, step?: string, cause?: unknown): '' {
    this.report(this.issue(code, reason, subject, step), cause);
    return '';
  }

  /** The XML is valid, and may not say all that the object does. */
  warn(code: IssueCode, reason: string, subject?: IssueSubject, step?: string): void {
    const { onWarning = printOnce, strictWriting } = this.warnings;
    const issue = this.issue(code, reason, subject, step);
    if (strictWriting) this.report(issue);
    else onWarning(issue);
  }

  /** Reports what a codec or the user's code has thrown, at the current place. */
  failWith(error: unknown, subject?: IssueSubject, step?: string, doing?: string): '' {
    if (error instanceof ValueError) return this.fail(error.code, error.message, subject, step, error.cause);
    if (error instanceof BindingError) {
      this.report(
        error.path === '' ? this.issue(error.code, error.reason, { ...error, fieldName: error.field }, step) : error,
        error.cause,
      );
      return '';
    }
    if (doing === undefined || this.explain(error) !== error) throw error;
    return this.fail('user-code-failed', `${doing} failed: ${messageOf(error)}`, subject, step, error);
  }

  report(issue: BindingIssue, cause?: unknown): void {
    if (!this.#problems) throw new BindingError(issue, { cause });
    // Each round of a repeating group may lack the same thing.
    this.#reported ??= new Set();
    if (!this.#reported.has(issue.message)) this.#problems.push(issue);
    this.#reported.add(issue.message);
  }

  issue(code: IssueCode, reason: string, subject: IssueSubject | undefined, step?: string): BindingIssue {
    const outer = this.path.slice(0, this.depth).findLast((particle) => particle.field?.className);
    const path = this.#pathTo(this.depth) + (step ? `/${step}` : '');
    return createIssue(code, reason, subject?.className ? subject : outer?.field, { path });
  }

  #pathTo(depth: number): string {
    const step = ({ name }: ElementParticle, index: number): string =>
      `/${name.localName}${this.ordinals[index] ? `[${this.ordinals[index]}]` : ''}`;
    return this.path.slice(0, depth).map(step).join('');
  }
}
