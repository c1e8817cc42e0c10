import type { Command } from 'commander';
import { contractsOf, forEachContract, withWsdl } from './contracts.js';
import { addSettings, type SettingFlags } from './flags.js';
import type { CommandContext } from './terminal.js';

const EXAMPLES = `
Examples:
  xmlbind describe --wsdl service.wsdl
  xmlbind describe --wsdl service.wsdl --operation AddItem > request.xml`;

export function addDescribe(program: Command, context: CommandContext): void {
  addSettings(program.command('describe'), { without: ['package', 'operation'] })
    .summary('list the operations, or print a sample request')
    .description("List a WSDL's services, ports and operations with their TypeScript signatures.")
    .option('--operation <name>', 'print a valid sample request for this operation instead')
    .option('--json', 'print the list as JSON')
    .addHelpText('after', EXAMPLES)
    .action(
      async ({
        operation,
        json,
        ...flags
      }: Omit<SettingFlags, 'operation'> & { operation?: string; json?: boolean }) => {
        const { describe } = await import('../compiler/commands/describe.js');
        const { renderServices } = await import('../compiler/commands/render-services.js');
        const { onlyContract } = await import('../compiler/config.js');
        const { reportAside } = await import('./report.js');
        const contracts = withWsdl(await contractsOf(flags, context));
        if (operation !== undefined) onlyContract(contracts, 'a sample request needs a single contract');
        await forEachContract(contracts, { json: json === true }, context, async (settings, own) => {
          const result = await describe(settings, { sample: operation });
          const { services, sample } = result;
          const data = { contract: own.contract, services, sample };
          const text = json ? JSON.stringify(data, undefined, 2) : (sample ?? renderServices(services));
          own.stdout.write(`${text}\n`);
          reportAside(result, {}, own);
        });
      },
    );
}
