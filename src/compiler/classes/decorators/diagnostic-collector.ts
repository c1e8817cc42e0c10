import type { Place } from '../../../contract/source.js';
import { closest } from '../../../contract/suggest.js';
import type { DiagnosticCode } from '../../diagnostics/codes.js';
import type { Diagnostic, RelatedPlace } from '../../diagnostics/diagnostic.js';

/** Collects diagnostics, once each, however often a shared constant or a generic class is read. */
export class DiagnosticCollector {
  readonly diagnostics: Diagnostic[];
  /** Counts repeats too, so that a reader can tell whether its own part went wrong. */
  failures = 0;
  readonly #seen = new Set<string>();
  readonly #unparsable: ReadonlySet<string | undefined>;

  /** @param syntaxErrors Nothing more is said about their files. */
  constructor(syntaxErrors: readonly Diagnostic[]) {
    this.diagnostics = [...syntaxErrors];
    this.#unparsable = new Set(syntaxErrors.map(({ place }) => place?.source.path));
  }

  error(
    code: DiagnosticCode,
    place: Place | undefined,
    message: string,
    help: string,
    related?: RelatedPlace,
  ): undefined {
    this.failures++;
    this.#add({ severity: 'error', code, message, place, help, ...(related && { related: [related] }) });
  }

  warning(code: DiagnosticCode, place: Place, message: string, help: string): void {
    this.#add({ severity: 'warning', code, message, place, help });
  }

  isUnparsable(place: Place): boolean {
    return this.#unparsable.has(place.source.path);
  }

  #add(diagnostic: Diagnostic): void {
    const { code, place } = diagnostic;
    const key = [code, place?.source.path, place?.line, place?.column].join(':');
    if (this.#seen.has(key) || this.#unparsable.has(place?.source.path)) return;
    this.#seen.add(key);
    this.diagnostics.push(diagnostic);
  }
}

export function didYouMean(wanted: string, candidates: Iterable<string>, otherwise: string): string {
  const near = closest(wanted, candidates);
  return near === undefined ? otherwise : `did you mean ${near}?`;
}
