import { sep } from 'node:path';
import type { Place } from '../../contract/source.js';
import { terminalSafe } from '../../xml/terminal-safe.js';
import type { Diagnostic } from './diagnostic.js';
import { shownPath, shownPlace } from './render.js';

export interface JsonPlace {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly length?: number | undefined;
}

/** A diagnostic as `--json` prints it. */
export interface JsonDiagnostic
  extends JsonPlace,
    Pick<Diagnostic, 'severity' | 'code' | 'message' | 'help' | 'items'> {
  readonly related: readonly (JsonPlace & { readonly label: string })[];
}

export function toJson(
  { severity, code, message, place, related = [], help, items }: Diagnostic,
  cwd: string,
): JsonDiagnostic {
  const spell = (at: Place | undefined): JsonPlace =>
    at ? { file: shownPath(at.source.path, cwd), line: at.line, column: at.column, length: at.length } : {};
  const others = related.map((other) => ({ ...spell(other.place), label: other.label }));
  return { severity, code, message, ...spell(place), related: others, help, items };
}

/** A workflow command, which GitHub Actions shows as an annotation. Its path is relative to `root`. */
export function toGithubCommand(
  { severity, code, message, place, related = [], help }: Diagnostic,
  root: string,
): string {
  const properties = {
    ...(place && {
      file: shownPath(place.source.path, root).replaceAll(sep, '/'),
      line: place.line,
      col: place.column,
      endColumn: place.column + (place.length ?? 0),
    }),
    title: code,
  };
  const lines = [
    ...message.split('\n'),
    ...related.map((other) => `${shownPlace(other.place, root)}: ${other.label}`),
    ...(help ? `help: ${help}`.split('\n') : []),
  ];
  const spelled = Object.entries(properties).map(([key, value]) => `${key}=${escaped(`${value}`, /[%:,]/g)}`);
  const body = lines.map((line) => escaped(line, /%/g)).join('%0A');
  return `::${severity === 'note' ? 'notice' : severity} ${spelled.join(',')}::${body}`;
}

function escaped(text: string, special: RegExp): string {
  return terminalSafe(text).replace(special, encodeURIComponent);
}
