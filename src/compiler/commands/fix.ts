// Stating one assumption can bring the next to light, so `check --fix` goes in rounds. Each round edits the files in
// memory and compiles them again. Nothing is written until a round has no more to state.

import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Compilation } from '../compilation.js';
import { compile, readContract } from '../compile.js';
import { loadSettings } from '../config.js';
import type { DiagnosticCode } from '../diagnostics/codes.js';
import { automaticFixes, type Fixable } from '../diagnostics/fixes.js';
import { applyChanges, type FileChange } from '../edit/changes.js';
import { configChanges } from '../edit/config-file.js';
import type { Drafts } from '../edit/model.js';
import { optionChanges } from '../edit/options.js';
import type { Settings } from '../settings.js';

/** An assumption that `check` has written down. */
export interface StatedAssumption {
  /** Of the diagnostic that it removed. */
  readonly code: DiagnosticCode;
  /** What is enforced from now on, such as "<Id> is always sent". */
  readonly assumption: string;
  /** What states it: a field such as `Order.id`, a class, or `the project`. */
  readonly subject: string;
  /** As it is written, such as `required: true`. */
  readonly option: string;
  /** The absolute path of the file that has it. */
  readonly file: string;
}

export interface Fixed {
  /** Of the files as they are after the changes. */
  readonly compilation: Compilation;
  readonly changes: readonly FileChange[];
  readonly stated: readonly StatedAssumption[];
}

/** Far more than any project needs. Only an edit that has no effect, which is a bug, is offered so often. */
const MOST_ROUNDS = 50;

/**
 * States every assumption that is the first advice of an error or a warning. It changes all the files or none.
 * @param config The path of the config file, if it is not the nearest.
 */
export async function fix(settings: Settings, config: string | undefined): Promise<Fixed> {
  const fixed = await planFixes(settings, config);
  await applyChanges(fixed.changes, resolve(settings.cwd ?? '.'));
  return fixed;
}

/**
 * Works out the changes, and writes nothing.
 * @param earlier Changes that are not yet on disk, and that these build on.
 */
export async function planFixes(
  given: Settings,
  config: string | undefined,
  earlier: readonly FileChange[] = [],
): Promise<Fixed> {
  const cwd = resolve(given.cwd ?? '.');
  const contract = await readContract(given, cwd);
  const changes = new Map(earlier.map((change) => [change.path, change]));
  const applied: Fixable[] = [];
  let accept = given.accept;
  for (let count = 0; ; count++) {
    const drafts: Drafts = new Map([...changes].map(([path, { after }]) => [path, after]));
    const compilation = await compile({ ...given, accept }, { contract, drafts });
    const offered = automaticFixes(compilation.diagnostics);
    const isHidden = offered.some(isForProject) && (await isOverridden(given, cwd, config));
    const round = offered.filter((one) => !(isHidden && isForProject(one)));
    if (round.length === 0) {
      const ofConfig =
        accept === given.accept ? [] : await configChanges({ accept, contract: given.contract }, cwd, config);
      const stated = applied.map((one) => statedBy(one, ofConfig[0]?.path ?? ''));
      return { compilation, changes: [...changes.values(), ...ofConfig], stated };
    }
    if (count === MOST_ROUNDS) throw new Error(`stating an assumption does not remove "${round[0]?.message}"`);
    applied.push(...round);
    for (const change of await optionChanges(
      round.map(({ fix }) => fix.edit),
      drafts,
    )) {
      changes.set(change.path, { ...(changes.get(change.path) ?? change), after: change.after });
    }
    const codes = round.filter(isForProject).map(({ code }) => code);
    if (codes.length > 0) accept = [...new Set([...(accept ?? []), ...codes])];
  }
}

function isForProject({ fix }: Fixable): boolean {
  return fix.edit.site.kind === 'config';
}

/** `--accept` takes the place of the config file's list, so to add to that would change nothing. */
async function isOverridden(
  { accept, contract, wsdl, schema }: Settings,
  cwd: string,
  config: string | undefined,
): Promise<boolean> {
  return !isDeepStrictEqual(accept, (await loadSettings({ cwd, config, contract, wsdl, schema })).accept);
}

function statedBy({ code, fix }: Fixable, configFile: string): StatedAssumption {
  const { assumption, subject, option, edit } = fix;
  const file = edit.site.kind === 'config' ? configFile : edit.site.place.source.path;
  return { code, assumption, subject, option, file };
}
