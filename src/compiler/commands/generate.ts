import { basename, parse, resolve } from 'node:path';
import { listOf } from '../../codec/errors.js';
import type { Compilation } from '../compilation.js';
import { compile } from '../compile.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { shownPath } from '../diagnostics/render.js';
import { isGenerated } from '../emit/header.js';
import { announce } from '../progress.js';
import type { Settings } from '../settings.js';
import type { CheckResult } from './check.js';
import { type FindingsOptions, findingsOf } from './command-findings.js';
import { type OutputFile, surveyOutput, writeOutput } from './output-folder.js';

/** The result of `generate`. The lists hold absolute paths, and are empty unless `ok`. */
export interface GenerateResult extends CheckResult {
  /** The files that are new or have changed. */
  readonly written: readonly string[];
  /** The files that were up to date. */
  readonly unchanged: readonly string[];
  /** Generated files that are no longer part of the module. */
  readonly removed: readonly string[];
}

/**
 * Checks the classes against the contract, and writes the module if nothing is an error. Throws a `CompilerError` or
 * a `ContractError` where it cannot run, as when a file that it did not write is in the way.
 */
export async function generate(settings: Settings, options: FindingsOptions = {}): Promise<GenerateResult> {
  return writeModule(await compile(settings), settings, options);
}

/** The last step of `generate`. */
export async function writeModule(
  compilation: Compilation,
  settings: Settings,
  options: FindingsOptions,
): Promise<GenerateResult> {
  const { inputs, out } = compilation;
  announce('writing the module');
  const surveyed = findingsOf(compilation.diagnostics, options).ok ? await surveyOutput(compilation) : [];
  const findings = findingsOf([...compilation.diagnostics, ...droppedClasses(surveyed, settings)], options);
  const files = findings.ok ? surveyed : [];
  if (findings.ok) await writeOutput(out, files, settings.cwd);
  const paths = (...states: OutputFile['state'][]): string[] =>
    files.filter(({ state }) => states.includes(state)).map(({ path }) => path);
  const isFirst = files.length > 0 && files.every(({ state }) => state === 'absent');
  return {
    ok: findings.ok,
    diagnostics: [...findings.diagnostics, ...(isFirst ? await toolchainProblems(compilation, settings) : [])],
    inputs,
    out,
    written: paths('absent', 'outdated', 'other-comments'),
    unchanged: paths('current'),
    removed: paths('stale'),
  };
}

/** A module that has held the user's classes would get generated ones of the same names, with no word from tsc. */
function droppedClasses(files: readonly OutputFile[], { classes, binding, cwd }: Settings): Diagnostic[] {
  const index = files.find(({ path, state }) => state === 'outdated' && basename(path) === 'index.ts');
  if (!index || classes?.length || binding?.length) return [];
  const importsOf = (text: string): string[] =>
    Array.from(text.matchAll(/^import [^'"]*['"]([^'"]+)/gm), ([, from = '']) => from);
  const own = new Set(files.filter(({ found }) => isGenerated(found)).map(({ path }) => `./${parse(path).name}`));
  const isUsers = (from: string): boolean => !/^xmlbind(\/|$)/.test(from) && !own.has(from.replace(/\.[jt]s$/, ''));
  const kept = importsOf(index.wanted);
  const lost = [...new Set(importsOf(index.found))].filter((from) => isUsers(from) && !kept.includes(from));
  if (lost.length === 0) return [];
  return [
    {
      severity: 'warning',
      code: 'dropped-classes',
      message: `${shownPath(index.path, cwd)} was made with ${listOf(lost, 'and')}, and this run has no classes`,
      place: undefined,
      help: 'if that is a mistake, run again with --classes or --binding, and keep them in xmlbind.config.json',
    },
  ];
}

/** These are inferred from the project's files, so they are told only once and never fail the run. */
async function toolchainProblems({ bindings }: Compilation, { cwd = '', tsconfig }: Settings): Promise<Diagnostic[]> {
  const decorated = [...bindings.values()].flat().find(({ origin }) => origin === 'decorators');
  if (!decorated) return [];
  const { Toolchain } = await import('../init/toolchain.js');
  const toolchain = new Toolchain(decorated.place.source.path, resolve(cwd), tsconfig);
  const [bundler, target] = [toolchain.bundlerProblem(), toolchain.targetProblem()];
  if (bundler) return [bundler];
  // Tools other than tsc ignore the target.
  return target ? [{ ...target, severity: 'note' }] : [];
}
