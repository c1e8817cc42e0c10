import { resolve } from 'node:path';
import type { Command } from 'commander';
import { SETTING_KINDS, type SettingKey } from '../compiler/setting-kinds.js';
import { contractsOf, forEachContract } from './contracts.js';
import { addReporting, addSettings, type ReportFlags, type SettingFlags } from './flags.js';
import type { CommandContext } from './terminal.js';

interface SchemaFlags extends SettingFlags, ReportFlags {
  readonly namespace?: string;
  readonly address?: string;
}

const USED: readonly SettingKey[] = ['classes', 'binding', 'bindingName', 'bindingOnly', 'tsconfig'];

const EXAMPLES = `
Examples:
  xmlbind schema --classes 'src/**/*.ts'
  xmlbind schema --classes 'src/**/*.ts' --service OrderService --namespace urn:example:orders`;

export function addSchema(program: Command, context: CommandContext): void {
  const without = (Object.keys(SETTING_KINDS) as SettingKey[]).filter((key) => !USED.includes(key));
  addReporting(addSettings(program.command('schema'), { without }))
    .summary('write the XSD for your classes, or a WSDL for your service')
    .description('Write an XSD for each namespace of your bound classes, and a WSDL for a service class or interface.')
    .option('--service <name>', 'the class or interface whose public methods are the operations')
    .option('--namespace <uri>', 'the namespace of the service, and of classes that declare none')
    .option('--address <url>', "the service's address in the WSDL")
    .option('-o, --out <dir>', 'the folder for the files (default: schema)')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: SchemaFlags) => {
      const { schema } = await import('../compiler/commands/schema.js');
      const { reportGenerated } = await import('./report.js');
      // Here --out is the folder of the schemas, and not that of a generated module.
      const { out: folder, ...rest } = flags;
      const contracts = await contractsOf(rest, context);
      await forEachContract(contracts, flags, context, async (settings, own) => {
        const base = folder === undefined ? resolve(settings.cwd ?? '', 'schema') : resolve(context.cwd, folder);
        const isApart = settings.contract !== undefined && (contracts.length > 1 || folder === undefined);
        const out = isApart ? resolve(base, settings.contract ?? '') : base;
        reportGenerated(await schema(settings, { ...flags, out }), flags, own);
      });
    });
}
