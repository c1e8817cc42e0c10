import type { Command } from 'commander';
import { addReporting, addSettings } from './flags.js';
import type { CommandContext } from './terminal.js';
import { runOrWatch, type WatchFlags } from './watching.js';

const EXAMPLES = `
Examples:
  xmlbind generate --wsdl service.wsdl --classes 'src/**/*.ts' --out src/generated
  xmlbind generate --schema invoice.xsd -d xmlbeans`;

export function addGenerate(program: Command, context: CommandContext): void {
  addReporting(addSettings(program.command('generate')))
    .summary('check, then write the typed stub')
    .description(
      'Check your classes against the contract, then write the stub and the classes that you have not bound.',
    )
    .option('--watch', 'generate again whenever an input changes')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: WatchFlags) => {
      const { generate } = await import('../compiler/commands/generate.js');
      const { reportGenerated } = await import('./report.js');
      await runOrWatch(
        flags,
        context,
        (settings) => generate(settings, flags),
        (result, own) => reportGenerated(result, flags, own),
      );
    });
}
