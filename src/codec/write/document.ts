import { ANY_SHAPE } from '../../xml/limits.js';
import { XmlNode } from '../../xml/node.js';
import type { StartTag } from '../../xml/parser.js';
import { BindingError, type BindingIssue, createIssue } from '../errors.js';
import type { IssueCode } from '../issue-codes.js';
import { keptOf } from '../model/kept-link.js';
import type { Model } from '../model/model.js';
import type { Origin } from '../model/origins.js';
import type { ElementParticle } from '../model/particles.js';
import { validatingFrame } from '../read/document.js';
import { Reader } from '../read/reader.js';
import { printOnce } from '../warnings.js';
import { writeElement } from './element.js';
import { Output } from './fast/output.js';
import { Writer, type WriterOptions, type WriteWarningOptions } from './writer.js';

export interface DocumentWriteOptions extends WriterOptions {
  /** What the document that the value was read from said beside it. */
  readonly origin?: Origin | undefined;
  /** Its `xsi:schemaLocation` and the like. */
  readonly hints?: readonly unknown[] | undefined;
  /** Why the root element is a guess, if it is one. */
  readonly tie?: string | undefined;
  /** Collects every problem. Without it, the first is thrown. */
  readonly problems?: BindingIssue[] | undefined;
}

/** Writes one element that declares all the namespaces which it uses. */
export function writeDocument(
  model: Model,
  particle: ElementParticle,
  value: unknown,
  options: DocumentWriteOptions = {},
): string {
  return Output.lend((output) => output.toText(draftDocument(model, particle, value, options, output)));
}

/**
 * As `writeDocument`, but the XML may have marks for bytes that it has appended to `output`. Its first tag has none.
 */
export function draftDocument(
  model: Model,
  particle: ElementParticle,
  value: unknown,
  options: DocumentWriteOptions,
  output: Output,
): string {
  const { problems } = options;
  const writer = new Writer(model, options, output, problems);
  const start = output.length;
  let xml = writeRoot(writer, particle, value, options);
  writer.finish();
  if (writer.needsAudit || writer.hasSignature) xml = output.toText(xml, start);
  if (writer.needsAudit && !problems?.length) model.feature('auditDocument')(writer, particle, xml, options);
  return xml;
}

export function writeRoot(
  writer: Writer,
  particle: ElementParticle,
  value: unknown,
  options: DocumentWriteOptions,
): string {
  const { namespace } = particle.name;
  const { unprefixed } = writer.prefixMap;
  writer.defaultNamespace = namespace === '' || unprefixed.includes(namespace) ? namespace : (unprefixed[0] ?? '');
  writer.enter(particle, 0);
  if (options.tie) writer.warn('ambiguous-type', options.tie);
  let xml: string;
  try {
    xml = writeElement(writer, particle, value, options.origin ?? keptOf(value)?.originOf(value), undefined);
  } catch (error) {
    throw writer.explain(error);
  }
  writer.keys?.close();
  if (standsAlone(particle, value) || writer.keeping?.hasRoot) return xml;
  const end = xml.search(/[ />]/);
  // A root with a name in no namespace among its values has undone the default one.
  if (xml.startsWith(' xmlns=', end)) writer.defaultNamespace = '';
  const located = options.hints ? writer.model.feature('writeLooseAttributes')(writer, options.hints, undefined) : '';
  return xml.slice(0, end) + writer.declarations() + located + xml.slice(end);
}

/** A tree brings its own declarations. */
function standsAlone(particle: ElementParticle, value: unknown): boolean {
  return particle.plan.marshaller !== undefined || (particle.type.kind === 'anyType' && value instanceof XmlNode);
}

export function auditDocument(
  writer: Writer,
  particle: ElementParticle,
  xml: string,
  options: DocumentWriteOptions,
): void {
  const auditor = new Auditor(writer, options);
  auditor.read(xml, validatingFrame(auditor, particle));
}

/** Reads back what was written, for the rules that span a document and for the parts that no class describes. */
export class Auditor extends Reader {
  readonly #problems: BindingIssue[] | undefined;
  readonly #writer: Writer;
  readonly #overruled = new Set<string>();

  constructor(writer: Writer, { problems, xop, omits }: DocumentWriteOptions) {
    // A fault in kept XML is known again only if the audit gets past it as reading did.
    super(writer.model, { ...ANY_SHAPE, maxDigits: Infinity, mode: writer.keeping ? 'default' : 'strict', xop });
    this.#writer = writer;
    this.#problems = problems;
    this.omits = omits;
    this.givesAdvice = false;
  }

  override get dropsUnread(): boolean {
    return false;
  }

  /** Trees and kept XML have prefixes of their own. */
  override open(tag: StartTag): void {
    super.open(tag);
    const { namespace, prefix, localName } = tag;
    const requested = this.#writer.prefixMap.requestedFor(namespace) ?? prefix;
    if (requested === prefix || this.#overruled.has(namespace)) return;
    this.#overruled.add(namespace);
    const reason = `<${localName}> has the prefix "${prefix}" in place of "${requested}", as it is kept XML or an XmlNode, or holds a name in no namespace`;
    this.#warn('prefix-not-used', reason);
  }

  override report(found: BindingIssue): void {
    const issue = unplaced(found);
    if (this.#writer.keeping?.excuses(issue)) return;
    if (!this.#problems) throw new BindingError(issue);
    this.#problems.push(issue);
  }

  override reportUndeclared(what: string): void {
    if (!this.model.plan.partial) this.#warn('undeclared-content', undeclaredReason(what));
  }

  #warn(code: IssueCode, reason: string): void {
    warnOfWritten(this, unplaced(this.issue(code, reason, undefined)), this.#writer.warnings);
  }
}

/** Holds XML that the user has written to the contract, as the audit does with ours. */
export function auditText(model: Model, particle: ElementParticle, xml: string, options: WriteWarningOptions): void {
  const reader = new Reader(model, { mode: 'strict' });
  reader.givesAdvice = false;
  reader.reportUndeclared = (what) => {
    if (model.plan.partial) return;
    warnOfWritten(reader, reader.issue('undeclared-content', undeclaredReason(what), undefined), options);
  };
  reader.read(xml, validatingFrame(reader, particle));
}

/** It is only a warning, as the receiver may know a schema that the contract does not have. */
function undeclaredReason(what: string): string {
  return `${what} is not declared, and its wildcard is strict; correct the name, or add its schema to the contract`;
}

function warnOfWritten(reader: Reader, issue: BindingIssue, options: WriteWarningOptions): void {
  if (options.strictWriting) reader.report(issue);
  else (options.onWarning ?? printOnce)(issue);
}

/** Lines and columns would point into text that nobody has seen. */
function unplaced({ code, reason, path, className, field }: BindingIssue): BindingIssue {
  return createIssue(code, reason, { className, fieldName: field }, { path });
}
