import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { contractsOf } from './contracts.js';
import { addReporting, addSettings } from './flags.js';
import type { CommandContext } from './terminal.js';
import { runOrWatch, type WatchFlags } from './watching.js';

interface CheckFlags extends WatchFlags {
  readonly against?: readonly string[];
  readonly fix?: boolean;
}

export function addCheck(program: Command, context: CommandContext): void {
  addReporting(addSettings(program.command('check')))
    .summary('check your classes against the contract')
    .description('Check your classes against the contract, and that the generated module is up to date.')
    .option(
      '--against <file|url...>',
      'compare with this older WSDL or XSD, and report the changes that break your code',
    )
    .addOption(
      new Option('--fix', 'add the options that the help lines advise, and list what they assume').conflicts('watch'),
    )
    .option('--list-unbound', 'list every unbound element and attribute, not just one line for each class')
    .option('--watch', 'check again whenever an input changes')
    .addHelpText('after', "\nExample:\n  xmlbind check --wsdl service.wsdl --classes 'src/**/*.ts'")
    .action(async (flags: CheckFlags) => {
      const { check } = await import('../compiler/commands/check.js');
      const { reportChecked } = await import('./report.js');
      const { isUrl, onlyContract } = await import('../compiler/config.js');
      const against = flags.against?.map((path) => (isUrl(path) ? path : resolve(context.cwd, path)));
      const config = flags.config === undefined ? undefined : resolve(context.cwd, flags.config);
      const text = against ? 'no change breaks the parts that you use' : 'check passed';
      if (against) onlyContract(await contractsOf(flags, context), '--against needs a single contract');
      await runOrWatch(
        flags,
        context,
        (settings) => check(settings, { ...flags, against, config }),
        (result, own) => reportChecked(result, text, flags, own),
      );
    });
}
