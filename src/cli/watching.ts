import type { CheckResult } from '../compiler/commands/check.js';
import type { Settings } from '../compiler/settings.js';
import { contractsOf, forEachContract } from './contracts.js';
import type { ReportFlags, SettingFlags } from './flags.js';
import type { CommandContext } from './terminal.js';

export interface WatchFlags extends SettingFlags, ReportFlags {
  readonly watch?: boolean;
}

/** Runs a command for each contract and reports its result: once, or under `--watch` until the process is stopped. */
export async function runOrWatch<Result extends CheckResult>(
  flags: WatchFlags,
  context: CommandContext,
  command: (settings: Settings) => Promise<Result>,
  report: (result: Result, context: CommandContext) => void,
): Promise<void> {
  if (!flags.watch) {
    return forEachContract(await contractsOf(flags, context), flags, context, async (settings, own) =>
      report(await command(settings), own),
    );
  }
  const { watch } = await import('../compiler/commands/watch.js');
  const { reportContract, reportFailure } = await import('./report.js');
  for await (const event of watch({ ...flags, cwd: context.cwd }, command)) {
    const own = { ...context, contract: event.contract };
    reportContract(flags, own);
    if ('result' in event) report(event.result, own);
    else reportFailure(event.error, flags, own);
    if (!event.remaining) context.stderr.write(`[${new Date().toLocaleTimeString()}] watching for changes\n\n`);
  }
}
