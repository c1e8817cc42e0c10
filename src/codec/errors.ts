import type { Slip } from '../plan/slips.js';
import { needStack } from '../xml/limits.js';
import { terminalSafe } from '../xml/terminal-safe.js';
import type { IssueCode } from './issue-codes.js';

/** Something that does not fit between XML and an object. */
export interface BindingIssue {
  /** The kind of issue. Unlike the wording, it is the same in every release. */
  readonly code: IssueCode;
  /** The reason with its place, ready to print. */
  readonly message: string;
  /** The cause alone, with no class or place. */
  readonly reason: string;
  /** The place in the XML, such as `/order/line[2]/@sku`. */
  readonly path: string;
  /** The line in XML that was read, counted from 1. */
  readonly line: number | undefined;
  /** The column in that line, counted from 1. */
  readonly column: number | undefined;
  /** The class that the XML is bound to there, if any. */
  readonly className: string | undefined;
  /** The field of that class, if the issue is about one. */
  readonly field: string | undefined;
}

/** The class, and maybe the field, that an issue is about. */
export interface IssueSubject {
  readonly className: string | undefined;
  readonly fieldName?: string | undefined;
  /** The slips that are tolerated in it. */
  readonly tolerates?: readonly Slip[] | undefined;
}

export interface XmlPlace {
  readonly path: string;
  readonly line?: number;
  readonly column?: number;
}

const SECRET_NAME = /(pass(word|wd|phrase|code)|pwd|secret|token|api[-_]?key)(\[\d+\])?$/i;
const QUOTED_VALUE = /"(?:[^"\\]|\\.)*"|(?<=^|the number |the bigint )[-+]?\d\S*/g;

/** A reason may quote what the sender chose. A long one keeps this many characters at each end. */
const REASON_END = 1000;

export function createIssue(
  code: IssueCode,
  given: string,
  subject: IssueSubject | undefined,
  place: XmlPlace,
): BindingIssue {
  // The check is not cheap, and the stack is deep only where the path is long or not known.
  if (place.path === '' || place.path.length >= 64) needStack();
  const { className, fieldName: field } = subject ?? {};
  const { path, line, column } = place;
  // Errors end up in logs.
  const masked = SECRET_NAME.test(path) || SECRET_NAME.test(field ?? '') ? given.replace(QUOTED_VALUE, '***') : given;
  const short = masked.length > 2 * REASON_END ? `${masked.slice(0, REASON_END)}…${masked.slice(-REASON_END)}` : masked;
  // A usage error quotes nothing that a sender wrote, and may take several lines.
  const reason = code === 'usage' ? short : terminalSafe(short);
  const member = [className, field].filter(Boolean).join('.');
  const where = [path, line && `line ${line}, column ${column}`].filter(Boolean).join(', ');
  const message = `${member && `${member}: `}${reason}${where && ` (at ${where})`}`;
  return { code, message, reason, path, line: line || undefined, column: column || undefined, className, field };
}

/** A new issue at the place of an earlier one. */
export function withReason(place: BindingIssue, code: IssueCode, reason: string): BindingIssue {
  const { className, field, path, line = 0, column = 0 } = place;
  return createIssue(code, reason, { className, fieldName: field }, { path, line, column });
}

/** An object cannot be written as valid XML, or XML cannot be read into its class. */
export class BindingError extends Error implements BindingIssue {
  override readonly name: string = 'BindingError';
  /** The kind of error. It is `unspecified` if the issue that the error was made from has none. */
  readonly code: IssueCode;
  /** The cause alone, with no class or place. */
  readonly reason: string;
  /** The place in the XML, such as `/order/line[2]/@sku`. It is empty for a mistake in the use of xmlbind. */
  readonly path: string;
  /** The line on which the element starts in XML that was read, counted from 1. */
  readonly line: number | undefined;
  /** The column in that line, counted from 1. */
  readonly column: number | undefined;
  /** The class that the XML is bound to there, if any. */
  readonly className: string | undefined;
  /** The field of that class, if the error is about one. */
  readonly field: string | undefined;

  constructor(
    issue: Omit<BindingIssue, 'code'> & { readonly code?: IssueCode | undefined },
    options?: { readonly cause?: unknown },
  ) {
    super(issue.message, options?.cause === undefined ? undefined : options);
    this.code = issue.code ?? 'unspecified';
    this.reason = issue.reason;
    this.path = issue.path;
    this.line = issue.line;
    this.column = issue.column;
    this.className = issue.className;
    this.field = issue.field;
  }
}

/** The error for a mistake that is found before there is any XML. */
export function usageError(reason: string, subject?: IssueSubject, code: IssueCode = 'usage'): BindingError {
  return new BindingError(createIssue(code, reason, subject, { path: '' }));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Joins names as a sentence does, and cuts a long list short. */
export function listOf(names: readonly string[], conjunction: 'or' | 'and'): string {
  const shown = names.length > 8 ? [...names.slice(0, 7), `${names.length - 7} more`] : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}
