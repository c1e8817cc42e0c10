import { compile } from '../compile.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic.js';
import { shownPath } from '../diagnostics/render.js';
import { isGenerated } from '../emit/header.js';
import type { Settings } from '../settings.js';
import { type Findings, type FindingsOptions, findingsOf } from './command-findings.js';
import type { StatedAssumption } from './fix.js';
import { linesOf, type OutputFile, surveyOutput } from './output-folder.js';

/** The options of `check`. */
export interface CheckOptions extends FindingsOptions {
  /**
   * The paths or URLs of an older WSDL or of older schemas. The diagnostics are then the changes since, in the parts
   * that you use, and only one that breaks your code is an error.
   */
  readonly against?: readonly string[] | undefined;
  /**
   * First states the assumptions that the help advises, in decorators, binding files and the config file. The
   * diagnostics are then those that are left.
   */
  readonly fix?: boolean | undefined;
  /** The path of the config file that `fix` may edit. By default, the nearest, or else a new one in `cwd`. */
  readonly config?: string | undefined;
}

/** What `check` has found, and what it has read. */
export interface CheckResult extends Findings {
  /** Every file that was read, as absolute paths. */
  readonly inputs: readonly string[];
  /** The absolute path of the generated module's folder. */
  readonly out: string;
  /** What `fix` has written. */
  readonly stated?: readonly StatedAssumption[] | undefined;
}

/**
 * Checks the classes against the contract, and the generated module, if there is one, against both. Throws a
 * `CompilerError` or a `ContractError` where it cannot run.
 */
export async function check(settings: Settings, options: CheckOptions = {}): Promise<CheckResult> {
  if (options.against?.length) {
    if (options.fix)
      throw new CompilerError('--fix cannot be combined with --against', { help: 'run check once for each' });
    const { drift } = await import('../drift/drift.js');
    const { diagnostics, inputs, out } = await drift(settings, options.against);
    return { ...findingsOf(diagnostics, options), inputs, out };
  }
  const fixed = options.fix ? await (await import('./fix.js')).fix(settings, options.config) : undefined;
  const compilation = fixed?.compilation ?? (await compile(settings));
  const { diagnostics, inputs, out } = compilation;
  const files = hasErrors(diagnostics) ? [] : await surveyOutput(compilation);
  return {
    ...findingsOf([...diagnostics, ...outOfDate(files, settings)], options),
    inputs,
    out,
    ...(fixed && { stated: fixed.stated }),
  };
}

/** All the files that differ have one cause, so they get one diagnostic. */
function outOfDate(files: readonly OutputFile[], { cwd }: Settings): Diagnostic[] {
  const ours = files.filter(({ found }) => isGenerated(found));
  const missing = files.find(({ state }) => state === 'absent');
  const file = ours.find(({ state }) => state !== 'current' && state !== 'other-comments') ?? (missing && ours[0]);
  if (!file) return [];
  const source = { path: file.path, text: file.found };
  const [found, wanted] = [linesOf(file.found), linesOf(file.wanted)];
  const index = Math.max(
    found.findIndex((line, at) => line !== wanted[at]),
    0,
  );
  const line = found[index] ?? '';
  let reason = `it lacks ${shownPath(missing?.path ?? '', cwd)}`;
  if (file.state === 'outdated') reason = 'it first differs on this line';
  else if (file.state === 'stale') reason = 'this file is no longer part of it';
  return [
    {
      severity: 'error',
      code: 'out-of-date',
      message: `the generated module is out of date: ${reason}`,
      place: { source, line: index + 1, column: line.length - line.trimStart().length + 1, length: line.trim().length },
      help: differsInExtension(line, wanted[index] ?? '')
        ? 'run `xmlbind generate`; its imports end as those in your own files do, which has changed'
        : 'run `xmlbind generate`, and give both commands the same settings',
    },
  ];
}

function differsInExtension(found: string, wanted: string): boolean {
  const bare = (line: string): string => line.replace(/\.[cm]?[jt]s(?=';$)/, '');
  return found !== wanted && bare(found) === bare(wanted);
}
