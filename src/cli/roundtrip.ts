import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { contractsOf } from './contracts.js';
import { addSettings, type SettingFlags } from './flags.js';
import type { CommandContext } from './terminal.js';

interface RoundtripFlags extends SettingFlags {
  readonly strict?: boolean;
  readonly lenient?: boolean;
  readonly json?: boolean;
  readonly denyWarnings?: boolean;
}

const EXAMPLES = `
Examples:
  xmlbind roundtrip --wsdl service.wsdl --json reply.xml
  xmlbind roundtrip --classes 'src/**/*.ts' orders/*.xml`;

export function addRoundtrip(program: Command, context: CommandContext): void {
  addSettings(program.command('roundtrip'), { without: ['package'], hasArguments: true })
    .summary('read documents into objects, write them again and compare')
    .description('Read XML documents or SOAP envelopes into objects, write them again, and report what differs.')
    .argument('<document...>', 'XML files')
    .addOption(new Option('--strict', 'reject any document that is not valid').conflicts('lenient'))
    .option('--lenient', 'warn, rather than fail, where a field cannot hold a value')
    .option('--json', 'print the objects in place of the XML')
    .option('--deny-warnings', 'treat warnings as errors')
    .addHelpText('after', EXAMPLES)
    .action(async (args: string[], flags: RoundtripFlags) => {
      const { roundtripAmong } = await import('../compiler/commands/roundtrip.js');
      const { objectsToJson } = await import('../compiler/commands/objects-to-json.js');
      const { reportAside } = await import('./report.js');
      const { documents, settings } = sortArguments(args, flags);
      const result = await roundtripAmong(
        documents.map((path) => resolve(context.cwd, path)),
        await contractsOf(settings, context),
        { mode: readModeOf(flags), denyWarnings: flags.denyWarnings },
      );
      for (const { value, xml } of result.documents) {
        const text = flags.json ? objectsToJson(value) : xml;
        if (text !== undefined) context.stdout.write(`${text}\n`);
      }
      reportAside(result, {}, context);
    });
}

/** A glob that the shell has expanded leaves all but its first file among the arguments. */
function sortArguments(
  args: readonly string[],
  flags: RoundtripFlags,
): { documents: string[]; settings: SettingFlags } {
  const take = (given: readonly string[] | undefined, extension: RegExp): string[] =>
    given && !args.every((path) => extension.test(path)) ? args.filter((path) => extension.test(path)) : [];
  const classes = take(flags.classes, /\.[cm]?tsx?$/);
  const schema = take(flags.schema, /\.xsd$/i);
  return {
    documents: args.filter((path) => !classes.includes(path) && !schema.includes(path)),
    settings: { ...flags, classes: flags.classes?.concat(classes), schema: flags.schema?.concat(schema) },
  };
}

function readModeOf({ strict, lenient }: RoundtripFlags): 'strict' | 'lenient' | 'default' {
  if (strict) return 'strict';
  return lenient ? 'lenient' : 'default';
}
