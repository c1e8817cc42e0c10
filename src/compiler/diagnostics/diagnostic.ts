import type { Place } from '../../contract/source.js';
import type { OptionEdit } from '../edit/model.js';
import type { DiagnosticCode } from './codes.js';

/** An error, a warning or a note, with the place that causes it. */
export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  /** Identifies the kind of diagnostic. Codes are stable across releases, and messages are not. */
  readonly code: DiagnosticCode;
  readonly message: string;
  /** Where the problem is. It is undefined if the problem concerns no file. */
  readonly place: Place | undefined;
  /** The other side of the mismatch, such as the declaration in the WSDL. */
  readonly related?: readonly RelatedPlace[] | undefined;
  /** How to fix it. */
  readonly help?: string | undefined;
  /** The option that the help names, as an edit. */
  readonly fix?: Fix | undefined;
  /** The full list, where the message shows only its first items. */
  readonly items?: readonly string[] | undefined;
}

/** An option that removes a diagnostic and leaves the user's types as they are. */
export interface Fix {
  /** The assumption that the option states, such as "<Note> occurs at most once". */
  readonly assumption: string;
  /** What takes the option: a field such as `Order.id`, a class, or `the project`. */
  readonly subject: string;
  /** The option as it is written, such as `required: true`. */
  readonly option: string;
  readonly edit: OptionEdit;
  /**
   * Whether `check --fix` applies it. It does if the run time enforces the assumption and nothing suggests a mistake.
   */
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
