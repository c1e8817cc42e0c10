import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { onProgress } from '../compiler/progress.js';
import { addCheck } from './check.js';
import { addDescribe } from './describe.js';
import type { ReportFlags } from './flags.js';
import { addGenerate } from './generate.js';
import { addInit } from './init.js';
import { addMock } from './mock.js';
import { addRoundtrip } from './roundtrip.js';
import { addSchema } from './schema.js';
import { StatusLine } from './status-line.js';
import { COULD_NOT_RUN, type CommandContext, FINE, type Terminal } from './terminal.js';
import { addWsdl2ts } from './wsdl2ts.js';

/** In the order of `--help`. Each imports its work only when it runs, so that help comes at once. */
const COMMANDS: readonly ((program: Command, context: CommandContext) => void)[] = [
  addCheck,
  addGenerate,
  addInit,
  addRoundtrip,
  addSchema,
  addDescribe,
  addMock,
  addWsdl2ts,
];

const EPILOGUE = `
Example:
  xmlbind generate --wsdl service.wsdl --classes 'src/**/*.ts' --out src/generated

Settings can also be given in xmlbind.config.json.
Exit status: 0 success, 1 errors found, 2 could not run.`;

/** Runs one command line, and gives its exit status. */
export async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  const status = new StatusLine(terminal);
  const stopListening = onProgress((step) => status.show(step));
  try {
    return await runCommand(args, status.terminal);
  } finally {
    stopListening();
    status.erase();
  }
}

async function runCommand(args: readonly string[], terminal: Terminal): Promise<number> {
  const context: CommandContext = { ...terminal, status: FINE };
  const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
  let flags: ReportFlags = {};
  const program = new Command('xmlbind')
    .description('Bind your own TypeScript classes to XML and SOAP.')
    .version(version)
    .enablePositionalOptions()
    .addHelpText('after', EPILOGUE)
    .configureOutput({ writeOut: terminal.stdout.write, writeErr: terminal.stderr.write })
    .showHelpAfterError('(add --help for the usage)')
    .exitOverride()
    .hook('preAction', (_, command) => {
      flags = command.opts();
    });
  for (const add of COMMANDS) add(program, context);
  try {
    await program.parseAsync(args, { from: 'user' });
    return context.status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? FINE : COULD_NOT_RUN;
    const { reportFailure } = await import('./report.js');
    reportFailure(error, flags, context);
    return COULD_NOT_RUN;
  }
}
