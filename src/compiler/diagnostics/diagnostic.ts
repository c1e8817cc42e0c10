import type { Place } from '../../contract/source.js';
import type { OptionEdit } from '../edit/model.js';
import type { DiagnosticCode } from './codes.js';

/** One cause of trouble, at the line that causes it. */
export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  /** Stays the same from release to release, as the message may not. */
  readonly code: DiagnosticCode;
  readonly message: string;
  /** Undefined only for what concerns no file. */
  readonly place: Place | undefined;
  /** The other side of the mismatch, such as the declaration in the WSDL. */
  readonly related?: readonly RelatedPlace[] | undefined;
  /** How to fix it. */
  readonly help?: string | undefined;
  /** The option that the help names, as an edit. */
  readonly fix?: Fix | undefined;
  /** All that the message lists, of which it may show only the first. */
  readonly items?: readonly string[] | undefined;
}

/** An option that removes a diagnostic and leaves the user's types as they are. */
export interface Fix {
  /** What the user says with it, such as "<Note> occurs at most once". */
  readonly assumption: string;
  /** What takes the option: a field such as `Order.id`, a class, or `the project`. */
  readonly subject: string;
  /** As it is written, such as `required: true`. */
  readonly option: string;
  readonly edit: OptionEdit;
  /** The run time enforces it, and nothing points to a slip, so `check --fix` applies it. */
  readonly isAutomatic: boolean;
}

/** A second place that a diagnostic shows. */
export interface RelatedPlace {
  readonly place: Place;
  readonly label: string;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === 'error');
}
