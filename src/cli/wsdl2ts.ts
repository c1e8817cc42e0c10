import type { Command } from 'commander';
import { settingsOf } from './flags.js';
import type { CommandContext } from './terminal.js';

const FLAGS = `
Flags:
  -uri <file|url>       the WSDL
  -o <dir>              the folder that gets src/ (default: the current one)
  -p <a.b.c>            put the module in src/a/b/c (default: src/generated)
  -d <kind>             adb, xmlbeans, jibx, jaxbri or none
  -Ebindingfile <file>  a binding file
  -s, -a                both give methods that return promises; await is the blocking form
  -uw                   make a request wrapper's children the method's parameters
  -ss                   check your classes for the service's side
  -sn <name>            keep only this service
  -pn <name>            keep only this port

Example:
  xmlbind wsdl2ts -uri service.wsdl -p com.example.shop -d adb -s`;

export function addWsdl2ts(program: Command, context: CommandContext): void {
  program
    .command('wsdl2ts')
    .summary("generate, with WSDL2Java's command line")
    .description("Generate as `xmlbind generate` does, with the command line of Axis2's WSDL2Java.")
    .usage('-uri <file|url> [flags]')
    .argument('[flags...]')
    // commander cannot read long flags that have one dash.
    .allowUnknownOption()
    .addHelpText('after', FLAGS)
    .action(async (args: string[]) => {
      const { wsdl2javaSettings } = await import('../compiler/commands/wsdl2java.js');
      const settings = await settingsOf(wsdl2javaSettings(args), context);
      const { generate } = await import('../compiler/commands/generate.js');
      const { reportGenerated } = await import('./report.js');
      reportGenerated(await generate(settings), {}, context);
    });
}
