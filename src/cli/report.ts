import type { CheckResult } from '../compiler/commands/check.js';
import type { Findings } from '../compiler/commands/command-findings.js';
import type { GenerateResult } from '../compiler/commands/generate.js';
import type { Diagnostic } from '../compiler/diagnostics/diagnostic.js';
import { failureOf } from '../compiler/diagnostics/failure.js';
import { automaticFixes } from '../compiler/diagnostics/fixes.js';
import { toGithubCommand, toJson } from '../compiler/diagnostics/formats.js';
import { terminalSafe } from '../compiler/diagnostics/frame.js';
import { countDiagnostics, renderDiagnostics, shownPath } from '../compiler/diagnostics/render.js';
import type { ReportFlags } from './flags.js';
import { type CommandContext, FINDINGS, FINE, type Stream } from './terminal.js';

/** The fields that `--json` prints beside `ok` and `diagnostics`, and the line that people get in their place. */
export interface Summary {
  readonly text: string;
  readonly fields?: object;
}

/** Prints the findings as the command's result, and sets the exit status. */
export function reportFindings(
  findings: Findings,
  summary: Summary,
  flags: ReportFlags,
  context: CommandContext,
): void {
  context.status = findings.ok ? FINE : FINDINGS;
  printDiagnostics(findings, flags, context, context.stdout, summary.fields);
  if (findings.ok && !isJson(flags)) context.stdout.write(`${summary.text}\n`);
}

/** Prints the findings of a command that needs standard output for something else, and sets the exit status. */
export function reportAside(findings: Findings, flags: ReportFlags, context: CommandContext): void {
  context.status = findings.ok ? FINE : FINDINGS;
  if (findings.diagnostics.length > 0) printDiagnostics(findings, flags, context, context.stderr);
}

/** What `--fix` wrote comes last, where a terminal still shows it. */
export function reportChecked(result: CheckResult, text: string, flags: ReportFlags, context: CommandContext): void {
  const stated = result.stated?.map((one) => ({ ...one, file: shownPath(one.file, context.cwd) }));
  const files = [...new Set(stated?.map(({ file }) => file))];
  const lines = files.flatMap((path) => [
    `wrote ${path}`,
    ...(stated ?? [])
      .filter(({ file }) => file === path)
      .map(({ subject, option, assumption }) => `  ${subject} assumes that ${assumption} (${option})`),
  ]);
  const list = lines.map(terminalSafe);
  reportFindings(result, { text: [...list, text].join('\n'), fields: { stated } }, flags, context);
  if (isJson(flags)) return;
  if (!result.ok) context.stdout.write(list.map((line) => `${line}\n`).join(''));
  const isAbridged = ({ items = [], message }: Diagnostic): boolean => items.some((item) => !message.includes(item));
  if (!flags.listUnbound && result.diagnostics.some(isAbridged))
    context.stderr.write('--list-unbound shows every unbound element and attribute\n');
  const { length } = stated ? [] : automaticFixes(result.diagnostics);
  if (length > 0)
    context.stderr.write(`--fix removes ${length} of these by stating assumptions, and leaves your types alone\n`);
}

export function reportGenerated(result: GenerateResult, flags: ReportFlags, context: CommandContext): void {
  const shown = (paths: readonly string[]): string[] => paths.map((path) => shownPath(path, context.cwd));
  const fields = { written: shown(result.written), unchanged: shown(result.unchanged), removed: shown(result.removed) };
  const lines = [...fields.written.map((path) => `wrote ${path}`), ...fields.removed.map((path) => `removed ${path}`)];
  const text = lines.join('\n') || `${shownPath(result.out, context.cwd)} is up to date`;
  reportFindings(result, { text, fields }, flags, context);
}

/** Heads what is printed for one of several contracts. In JSON, each line names its own. */
export function reportContract(flags: ReportFlags, { contract, stderr }: CommandContext): void {
  if (contract !== undefined && !isJson(flags)) stderr.write(`contract ${contract}\n`);
}

/** Says why a command could not run. Only a bug of ours gets a stack trace. */
export function reportFailure(error: unknown, flags: ReportFlags, terminal: CommandContext): void {
  const failure: Diagnostic = failureOf(error) ?? {
    severity: 'error',
    code: 'internal',
    message: error instanceof Error ? (error.stack ?? error.message) : String(error),
    place: undefined,
    help: 'this is a bug in xmlbind; please report it with the input that causes it',
  };
  const { cwd, stdout, stderr } = terminal;
  if (isJson(flags) || flags.format === 'github')
    printDiagnostics({ ok: false, diagnostics: [failure] }, flags, terminal, stdout);
  else stderr.write(renderDiagnostics([failure], { cwd, color: stderr.color }));
}

function isJson({ json, format }: ReportFlags): boolean {
  return json === true || format === 'json';
}

/** What is meant for people goes to standard error, and what is meant for programs to `data`. */
function printDiagnostics(
  findings: Findings,
  flags: ReportFlags,
  terminal: CommandContext,
  data: Stream,
  fields?: object,
): void {
  const { ok, diagnostics } = findings;
  const { cwd, stderr, contract } = terminal;
  if (isJson(flags)) {
    data.write(
      `${JSON.stringify({ contract, ok, diagnostics: diagnostics.map((it) => toJson(it, cwd)), ...fields })}\n`,
    );
    return;
  }
  if (diagnostics.length === 0) return;
  if (flags.format === 'github') {
    const root = process.env.GITHUB_WORKSPACE ?? cwd;
    for (const diagnostic of diagnostics) data.write(`${toGithubCommand(diagnostic, root)}\n`);
  }
  stderr.write(
    `${renderDiagnostics(diagnostics, { cwd, color: stderr.color, listUnbound: flags.listUnbound })}\n${countDiagnostics(diagnostics)}\n`,
  );
}
