// Stating one assumption can bring the next to light, so `check --fix` goes in rounds. Each round edits the files in
// memory and compiles them again. Nothing is written until a round has no more to state.

import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Contract } from '../../contract/contract.js';
import type { Compilation } from '../compilation.js';
import { compile, readContract } from '../compile.js';
import { CONFIG_NAME, findConfig, loadContracts } from '../config.js';
import type { DiagnosticCode } from '../diagnostics/codes.js';
import { automaticFixes, type Fixable } from '../diagnostics/fixes.js';
import { applyChanges, draftsOf, type FileChange } from '../edit/changes.js';
import { configChanges } from '../edit/config-file.js';
import { optionChanges } from '../edit/option-changes.js';
import type { Settings } from '../settings.js';

/** An assumption that `check --fix` has added to a decorator, a binding file or the config file. */
export interface StatedAssumption {
  /** The code of the diagnostic that it removed. */
  readonly code: DiagnosticCode;
  /** What is enforced from now on, such as "<Id> is always sent". */
  readonly assumption: string;
  /** What states it: a field such as `Order.id`, a class, or `the project`. */
  readonly subject: string;
  /** The option as it is written, such as `required: true`. */
  readonly option: string;
  /** The absolute path of the file that has it. */
  readonly file: string;
}

export interface Fixed {
  /** The compilation of the files as they are after the changes. */
  readonly compilation: Compilation;
  /** The changes to sources and binding files. */
  readonly changes: readonly FileChange[];
  /** What the project accepts from now on, which the config file must say. */
  readonly accept: Settings['accept'];
  readonly stated: readonly StatedAssumption[];
}

export interface FixOptions {
  /** The path of the config file, if it is not the nearest. */
  readonly config: string | undefined;
  readonly contract: Contract | undefined;
  /** Changes that are not yet on disk, and that these build on. */
  readonly earlier: readonly FileChange[];
  /** Leaves alone what only the config file could state. */
  readonly sparesConfig?: boolean;
}

/** Far more than any project needs. Only an edit that has no effect, which is a bug, is offered so often. */
const MOST_ROUNDS = 50;

/**
 * States every assumption that is the first advice of an error or a warning. It changes all the files or none.
 * @param config The path of the config file, if it is not the nearest.
 */
export async function fix(settings: Settings, config: string | undefined): Promise<Fixed> {
  const cwd = resolve(settings.cwd ?? '.');
  const contract = await readContract(settings, cwd);
  const sparesConfig = await isOverridden(settings, cwd, config);
  const fixed = await planFixes(settings, { config, contract, earlier: [], sparesConfig });
  const { accept, changes } = fixed;
  const ofConfig =
    accept === settings.accept ? [] : await configChanges({ accept, contract: settings.contract }, cwd, config);
  await applyChanges([...changes, ...ofConfig], cwd);
  return fixed;
}

/** Works out the changes, and writes nothing. */
export async function planFixes(
  given: Settings,
  { config, contract, earlier, sparesConfig }: FixOptions,
): Promise<Fixed> {
  const cwd = resolve(given.cwd ?? '.');
  const configFile = (await findConfig({ cwd, config })) ?? join(cwd, CONFIG_NAME);
  const changes = new Map(earlier.map((change) => [change.path, change]));
  const applied: Fixable[] = [];
  let accept = given.accept;
  for (let count = 0; ; count++) {
    const drafts = draftsOf([...changes.values()]);
    const compilation = await compile({ ...given, accept }, { contract, drafts });
    const round = automaticFixes(compilation.diagnostics).filter((one) => !(sparesConfig && isForProject(one)));
    if (round.length === 0) {
      const stated = applied.map((one) => statedBy(one, configFile));
      return { compilation, changes: [...changes.values()], accept, stated };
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
async function isOverridden({ accept, contract }: Settings, cwd: string, config: string | undefined): Promise<boolean> {
  // A contract that is not among the file's has no list there.
  const [known, other] = await loadContracts({ cwd, config, contract });
  return other !== undefined || known?.contract !== contract || !isDeepStrictEqual(accept, known?.accept);
}

function statedBy({ code, fix }: Fixable, configFile: string): StatedAssumption {
  const { assumption, subject, option, edit } = fix;
  const file = edit.site.kind === 'config' ? configFile : edit.site.place.source.path;
  return { code, assumption, subject, option, file };
}
