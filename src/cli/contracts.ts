import type { Settings } from '../compiler/settings.js';
import type { ReportFlags, SettingFlags } from './flags.js';
import { COULD_NOT_RUN, type CommandContext, FINE } from './terminal.js';

/** The settings of each contract that the flags choose. */
export async function contractsOf(flags: SettingFlags, { cwd }: CommandContext): Promise<Settings[]> {
  const { loadContracts } = await import('../compiler/config.js');
  return loadContracts({ ...flags, cwd });
}

/** Runs a command for each contract, even if one cannot run. The exit status is the worst of theirs. */
export async function forEachContract(
  contracts: readonly Settings[],
  flags: ReportFlags,
  context: CommandContext,
  command: (settings: Settings, context: CommandContext) => Promise<void>,
): Promise<void> {
  const { reportContract, reportFailure } = await import('./report.js');
  for (const settings of contracts) {
    const own: CommandContext = { ...context, status: FINE, contract: settings.contract };
    if (contracts.length > 1) reportContract(flags, own);
    try {
      await command(settings, own);
    } catch (error) {
      if (contracts.length === 1) throw error;
      reportFailure(error, flags, own);
      own.status = COULD_NOT_RUN;
    }
    context.status = Math.max(context.status, own.status);
  }
}

/** A command that is about services passes over the contracts that are only schemas, unless all are. */
export function withWsdl(contracts: readonly Settings[]): readonly Settings[] {
  const services = contracts.filter(({ wsdl }) => wsdl !== undefined);
  return services.length > 0 ? services : contracts;
}
