import { resolve } from 'node:path';
import type { XmlBinding } from '../../codec/binding.js';
import { BindingError, type BindingIssue } from '../../codec/errors.js';
import type { ReadMode, ReadOptions } from '../../codec/read/options.js';
import { syntaxIssue } from '../../codec/read/syntax-issue.js';
import type { WriteOptions } from '../../codec/write/writer.js';
import type { Contract } from '../../contract/contract.js';
import type { Place, SourceText } from '../../contract/source.js';
import { readEnvelope, writeEnvelope } from '../../soap/envelope/whole-envelope.js';
import type { QName } from '../../xml/names.js';
import { XmlSyntaxError } from '../../xml/syntax-error.js';
import { compile } from '../compile.js';
import type { DiagnosticCode } from '../diagnostics/codes.js';
import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic.js';
import { announce } from '../progress.js';
import { readSource } from '../read-source.js';
import type { Settings } from '../settings.js';
import { type Findings, type FindingsOptions, findingsOf } from './command-findings.js';
import { compareDocuments, type Difference } from './compare/compare.js';
import { parseDocument } from './compare/document.js';
import { isMessage } from './compare/envelope-schema.js';
import { loadModule, type ModuleExports } from './load-module.js';
import { servicePlansIn } from './service-plans.js';

/** The options of `roundtrip`. */
export interface RoundtripOptions extends FindingsOptions {
  /** @defaultValue `'default'` */
  readonly mode?: ReadMode | undefined;
}

/** What became of each document. */
export interface RoundtripResult extends Findings {
  /** In the given order. Empty where the classes do not fit the contract. */
  readonly documents: readonly DocumentTrip[];
}

/** What became of one document. */
export interface DocumentTrip {
  /** An absolute path. */
  readonly path: string;
  /** The objects, or undefined if the document was refused. */
  readonly value: unknown;
  /** What the objects were written as, or undefined if they could not be. */
  readonly xml: string | undefined;
  readonly differences: readonly Difference[];
  /** The differences as diagnostics, with the errors and warnings from reading and writing. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A document that has been read, and the way back. */
interface DocumentObjects {
  readonly value: unknown;
  write(): string;
}

/**
 * Reads XML documents or SOAP envelopes into objects, writes those again, and compares the two by value. It runs the
 * files of the bound classes. Throws a `CompilerError` or a `ContractError` where it cannot run.
 */
export async function roundtrip(
  documents: readonly string[],
  settings: Settings,
  options: RoundtripOptions = {},
): Promise<RoundtripResult> {
  const cwd = resolve(settings.cwd ?? '');
  const sources: SourceText[] = [];
  for (const path of documents) sources.push(await readSource(resolve(cwd, path), cwd));
  const compilation = await compile(settings);
  if (hasErrors(compilation.diagnostics)) return { ...findingsOf(compilation.diagnostics, options), documents: [] };
  announce('loading the module');
  const { exports } = await loadModule(compilation, settings);
  const trips = sources.map((source, index) => {
    announce(`document ${index + 1} of ${sources.length}`);
    return travel(source, compilation.contract, exports, { ...settings.limits, mode: options.mode });
  });
  // What the compiler only remarks on is for `check` to tell. Here it would bury what the documents show.
  return {
    ...findingsOf(
      trips.flatMap((trip) => trip.diagnostics),
      options,
    ),
    documents: trips,
  };
}

/** As `roundtrip`, where each document goes by the first of the contracts that can read it. */
export async function roundtripAmong(
  documents: readonly string[],
  contracts: readonly Settings[],
  options: RoundtripOptions,
): Promise<RoundtripResult> {
  const trips = new Map<string, DocumentTrip>();
  for (const settings of contracts) {
    const unread = documents.filter((path) => trips.get(path)?.value === undefined);
    if (unread.length === 0) break;
    const result = await roundtrip(unread, settings, options);
    if (contracts.length === 1 || result.documents.length === 0) return result;
    for (const trip of result.documents) {
      // Of those that refuse a document, the one that reads furthest is the one that it was meant for.
      const other = trips.get(trip.path);
      if (!other || trip.value !== undefined || isFurther(trip, other)) trips.set(trip.path, trip);
    }
  }
  const all = documents.flatMap((path) => trips.get(path) ?? []);
  const diagnostics = all.flatMap((trip) => trip.diagnostics);
  return { ...findingsOf(diagnostics, options), documents: all };
}

function isFurther(trip: DocumentTrip, other: DocumentTrip): boolean {
  const [a, b] = [trip, other].map(({ diagnostics }) => diagnostics.at(-1)?.place);
  return ((a?.line ?? 0) - (b?.line ?? 0) || (a?.column ?? 0) - (b?.column ?? 0)) > 0;
}

function travel(source: SourceText, contract: Contract, exports: ModuleExports, given: ReadOptions): DocumentTrip {
  const warnings: BindingIssue[] = [];
  let reading: DocumentObjects | undefined;
  let xml: string | undefined;
  let refusal: Diagnostic | undefined;
  let help: string | undefined;
  try {
    const options = { ...given, onWarning: (warning: BindingIssue) => void warnings.push(warning) };
    const root = parseDocument(source.text, given);
    const read = isMessage(contract, root) ? readMessage : readDocument;
    if (read === readDocument && contract.schema.elements.size === 0) help = bindingAdvice(root);
    reading = read(source.text, exports, options);
    xml = reading.write();
  } catch (error) {
    refusal = { ...diagnose('error', reading ? 'unwritable' : 'unreadable', issueOf(error), source), help };
  }
  const differences = xml === undefined ? [] : compareDocuments(contract, source.text, xml);
  const diagnostics = [...explain(differences, warnings, source), ...(refusal ? [refusal] : [])];
  return { path: source.path, value: reading?.value, xml, differences, diagnostics };
}

function bindingAdvice({ localName, namespace }: QName): string {
  const decorator = `@XmlElement('${localName}'${namespace && `, { namespace: '${namespace}' }`})`;
  return `put ${decorator} on its class and decorate the fields, or give a binding file or a contract that has it`;
}

function issueOf(error: unknown): BindingIssue {
  if (error instanceof BindingError) return error;
  if (!(error instanceof XmlSyntaxError)) throw error;
  return syntaxIssue(error, '');
}

function writing({ maxDepth, onWarning }: ReadOptions): Omit<WriteOptions, 'xop'> {
  return { indent: true, maxDepth, onWarning };
}

function readDocument(xml: string, exports: ModuleExports, options: ReadOptions): DocumentObjects {
  const binding = exports.binding as XmlBinding;
  const value = binding.unmarshal(xml, options);
  return { value, write: () => binding.marshal(value, writing(options)) };
}

function readMessage(xml: string, exports: ModuleExports, options: ReadOptions): DocumentObjects {
  const value = readEnvelope(exports.binding as XmlBinding, servicePlansIn(exports), xml, options);
  return { value, write: () => writeEnvelope(value, writing(options)) };
}

/** Where the reader has warned of what then differs, its warning is the explanation and no diagnostic of its own. */
function explain(
  differences: readonly Difference[],
  warnings: readonly BindingIssue[],
  source: SourceText,
): Diagnostic[] {
  const keyOf = ({ line, column, path }: Difference | BindingIssue): string =>
    `${line}:${column}${/\/@.*?([^:}]+)$/.exec(path)?.[1] ?? ''}`;
  const reasons = new Map(warnings.map((warning) => [keyOf(warning), warning]));
  const explained = new Set(differences.map((difference) => reasons.get(keyOf(difference))));
  return [
    ...warnings
      .filter((warning) => !explained.has(warning))
      .map((warning) => diagnose('warning', 'departure', warning, source)),
    ...differences.map(({ path, message, line, column }): Diagnostic => {
      const reason = reasons.get(keyOf({ path, message, line, column }))?.reason;
      const text = `${path}: ${message}${reason ? ` (${reason})` : ''}`;
      return { severity: 'error', code: 'difference', message: text, place: { source, line, column } };
    }),
  ].sort(({ place: a }, { place: b }) => (a && b ? a.line - b.line || a.column - b.column : 0));
}

function diagnose(
  severity: Diagnostic['severity'],
  code: DiagnosticCode,
  { path, reason, className, field, line, column }: BindingIssue,
  source: SourceText,
): Diagnostic {
  const place: Place = { source, line: line ?? 1, column: column ?? 1 };
  const member = field && ` (${[className, field].filter(Boolean).join('.')})`;
  return { severity, code, message: `${path && `${path}${member ?? ''}: `}${reason}`, place };
}
