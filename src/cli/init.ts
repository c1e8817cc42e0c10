import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { InitResult } from '../compiler/commands/init.js';
import { styled } from '../compiler/diagnostics/colors.js';
import { addReporting, addSettings, type ReportFlags, type SettingFlags, settingsOf } from './flags.js';
import type { Context } from './terminal.js';

interface Flags extends SettingFlags, ReportFlags {
  readonly write?: boolean;
}

const EXAMPLES = `
Examples:
  xmlbind init --wsdl service.wsdl --classes 'src/**/*.ts'
  xmlbind init --wsdl service.wsdl --classes 'src/**/*.ts' --write
  xmlbind init --wsdl service.wsdl --classes 'src/**/*.ts' --binding binding.xml --write`;

export function addInit(program: Command, context: Context): void {
  addReporting(addSettings(program.command('init'), { without: ['databinding', 'package', 'bindingName'] }))
    .summary('bind the classes that you already have')
    .description(
      'Match your classes to the contract by name and shape, and show the decorators that bind them. With --binding, write that file and leave your source alone.',
    )
    .option('--write', 'make the changes, write xmlbind.config.json and generate the stub')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: Flags) => {
      const { init } = await import('../compiler/commands/init.js');
      const { reportAside, reportFindings } = await import('./report.js');
      const { shownPath } = await import('../compiler/diagnostics/render.js');
      const config = flags.config === undefined ? undefined : resolve(context.cwd, flags.config);
      const result = await init(await settingsOf(flags, context), { ...flags, config });
      const written = result.written.map((path) => shownPath(path, context.cwd));
      const classes = result.classes.map(({ place, ...rest }) => ({
        ...rest,
        file: shownPath(place.source.path, context.cwd),
      }));
      if (flags.json || flags.format === 'json') {
        return reportFindings(result, { text: '', fields: { classes, diff: result.diff, written } }, flags, context);
      }
      // Without --write, standard output is nothing but the patch.
      const shown = flags.write ? written.map((path) => `wrote ${path}\n`).join('') : result.diff;
      context.stdout.write(context.stdout.color ? painted(shown) : shown);
      reportAside(result, flags, context);
      context.stderr.write(`${nextStep(result, flags)}\n`);
    });
}

function painted(diff: string): string {
  return diff.replace(/^[+-].*/gm, (line) => styled(line, line.startsWith('+') ? 'green' : 'red'));
}

function nextStep({ ok, diff, written, diagnostics }: InitResult, { write }: Flags): string {
  if (!write && diff !== '') {
    return `nothing was written; add --write to make these changes${ok ? '' : ', and fix the errors by hand'}`;
  }
  if (!ok) return 'fix the errors by hand, then run init again';
  if (diagnostics.some(({ code }) => code === 'toolchain' || code === 'ambiguous-match'))
    return 'the warnings above need your hand';
  return written.length > 0 ? 'your classes are bound; `xmlbind check` keeps them so' : 'there is nothing to change';
}
