import { isAbsolute, relative } from 'node:path';
import type { Place } from '../../contract/source.js';
import { terminalSafe } from '../../xml/terminal-safe.js';
import { type Style, styled } from './colors.js';
import type { Diagnostic } from './diagnostic.js';
import { frameOf } from './frame.js';

/** The options of `renderDiagnostics`. */
export interface RenderOptions {
  /** The folder that paths are shown relative to. By default, the working directory. */
  readonly cwd?: string | undefined;
  /** Uses a terminal's colours. By default it does not. */
  readonly color?: boolean | undefined;
  /** Shows an `unbound-content` note in full, with all its items. By default it is one line. */
  readonly listUnbound?: boolean | undefined;
}

const SEVERITY_STYLE = { error: 'red', warning: 'yellow', note: 'cyan' } as const;

/** Diagnostics for people: each with its place, its line of source, the related places and the help. */
export function renderDiagnostics(diagnostics: readonly Diagnostic[], options: RenderOptions = {}): string {
  const rendered = diagnostics.map((diagnostic) => render(diagnostic, options));
  const isBrief = (index: number): boolean => rendered[index]?.length === 1 && diagnostics[index]?.items !== undefined;
  const gapBefore = (index: number): string => (index === 0 || (isBrief(index - 1) && isBrief(index)) ? '' : '\n');
  return rendered.map((lines, index) => `${gapBefore(index)}${lines.join('\n')}\n`).join('');
}

/** Such as `2 errors, 1 warning`, and `''` for none. */
export function countDiagnostics(diagnostics: readonly Diagnostic[]): string {
  return (['error', 'warning', 'note'] as const)
    .flatMap((severity) => {
      const count = diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
      return count === 0 ? [] : plural(count, severity);
    })
    .join(', ');
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Relative, unless it lies so far outside the folder that the absolute path is shorter. */
export function shownPath(path: string, cwd = process.cwd()): string {
  if (!isAbsolute(path)) return path;
  const near = relative(cwd, path) || '.';
  return near.length <= path.length ? near : path;
}

export function shownPlace({ source, line, column }: Place, cwd?: string): string {
  return `${shownPath(source.path, cwd)}:${line}:${column}`;
}

function render(
  { severity, code, message, place, related = [], help, items }: Diagnostic,
  options: RenderOptions,
): string[] {
  const paint = (text: string, ...styles: Style[]): string => (options.color ? styled(text, ...styles) : text);
  const digits = Math.max(...[place, ...related.map((other) => other.place)].map((it) => `${it?.line ?? 0}`.length));
  const margin = ' '.repeat(digits + 1);
  const hanging = (text: string, indent: string): string => text.split(/\r?\n/).map(terminalSafe).join(`\n${indent}`);
  const excerpt = (at: Place, mark: string, style: Style, label = ''): string[] => {
    const frame = frameOf(at);
    if (!frame) return label ? [`${margin} ${paint('=', 'blue')} ${terminalSafe(label)}`] : [];
    const underline = `${mark.repeat(frame.width)} ${terminalSafe(label)}`.trimEnd();
    return [
      paint(`${margin} |`, 'blue'),
      `${paint(`${`${at.line}`.padStart(digits + 1)} |`, 'blue')} ${frame.text}`.trimEnd(),
      `${paint(`${margin} |`, 'blue')} ${' '.repeat(frame.indent)}${paint(underline, 'bold', style)}`,
    ];
  };

  const where = place ? terminalSafe(shownPlace(place, options.cwd)) : 'xmlbind';
  const kind = paint(`${severity}[${code}]`, 'bold', SEVERITY_STYLE[severity]);
  const lines = [`${where}: ${kind}: ${paint(hanging(message, `${margin}   `), 'bold')}`];
  if (items && !options.listUnbound) return lines;
  if (place) lines.push(...excerpt(place, '^', SEVERITY_STYLE[severity]));
  for (const item of items ?? []) lines.push(`${margin} ${paint('-', 'blue')} ${terminalSafe(item)}`);
  for (const other of related) {
    lines.push(`${margin}${paint(':::', 'blue')} ${terminalSafe(shownPlace(other.place, options.cwd))}`);
    lines.push(...excerpt(other.place, '-', 'blue', other.label));
  }
  if (help)
    lines.push(`${margin} ${paint('=', 'blue')} ${paint('help', 'bold')}: ${hanging(help, `${margin}         `)}`);
  return lines;
}
