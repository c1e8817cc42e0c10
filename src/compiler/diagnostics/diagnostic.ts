import type { Place } from '../../contract/source.js';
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
  /** The first advice of the help, where `check --fix` can follow it. */
  readonly fix?: Fix | undefined;
}

/** An assumption that removes a diagnostic once it is stated, by accepting the diagnostic's code. */
export interface Fix {
  /** What is then enforced, such as "<Note> occurs at most once". */
  readonly assumption: string;
  /** The class that can state it for all its fields. */
  readonly owner: FixTarget;
  /** The field that can state it for itself, if one can. */
  readonly field?: FixTarget | undefined;
}

/** A class or a field that can state an assumption. */
export interface FixTarget {
  readonly name: string;
  /** Of its decorator or its name, or of its element in a binding file. */
  readonly place: Place;
  /** The codes that it accepts already. */
  readonly accept: readonly string[];
  /** What a field is bound to, for a decorator that has yet to be written. */
  readonly binds?: { readonly kind: 'element' | 'attribute'; readonly localName: string } | undefined;
}

/** A second place that a diagnostic shows. */
export interface RelatedPlace {
  readonly place: Place;
  readonly label: string;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === 'error');
}
