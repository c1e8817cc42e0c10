import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { InitOptions, InitResult } from '../compiler/commands/init.js';
import { styled } from '../compiler/diagnostics/colors.js';
import type { NearMiss } from '../compiler/init/decisions.js';
import { forEachContract } from './contracts.js';
import { addReporting, addSettings, type ReportFlags, type SettingFlags } from './flags.js';
import { type CommandContext, FINDINGS, FINE } from './terminal.js';

interface InitFlags extends SettingFlags, ReportFlags, Omit<InitOptions, 'ask' | 'config' | 'denyWarnings'> {
  readonly verbose?: boolean;
}

const EXAMPLES = `
Examples:
  xmlbind init --wsdl service.wsdl --classes 'src/**/*.ts'
  xmlbind init --wsdl service.wsdl --classes 'src/**/*.ts' --match Order=PlaceOrder Order.total=Sums/Gross --write
  xmlbind init --wsdl service.wsdl --classes 'src/**/*.ts' --binding binding.xml --write`;

const MOST_FILES = 4;

export function addInit(program: Command, context: CommandContext): void {
  const without = ['databinding', 'package', 'bindingName', 'bindingOnly'] as const;
  addReporting(addSettings(program.command('init'), { without }))
    .summary('bind the classes that you already have')
    .description(
      'Match your classes to the contract by name and shape, and show the decorators that bind them. With --binding, write that file and leave your source alone.',
    )
    .option('--write', 'make the changes, write xmlbind.config.json and generate the stub')
    .option('--match <pair...>', 'Class=NAME for a type, an element or an operation, or Class.field=PATH', pairs)
    .option('--ignore <name...>', 'leave out this Class or Class.field')
    .option('--fixed <pair...>', 'Class.PATH=TEXT for a constant', pairs)
    .addOption(
      new Option(
        '--near-misses <answer>',
        'what to do with uncertain matches (by default, --write asks on a terminal)',
      ).choices(['accept', 'refuse']),
    )
    .option('--verbose', 'show the whole report, and every diagnostic')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: InitFlags) => {
      const { init } = await import('../compiler/commands/init.js');
      const { contractsToInit } = await import('../compiler/init/new-contract.js');
      const config = flags.config === undefined ? undefined : resolve(context.cwd, flags.config);
      const asks = flags.write && !flags.nearMisses && !flags.json && !flags.format && context.ask;
      const ask = asks ? (nearMiss: NearMiss) => choose(nearMiss, asks) : undefined;
      const contracts = await contractsToInit({ ...flags, cwd: context.cwd });
      await forEachContract(contracts, flags, context, async (settings, own) =>
        report(await init(settings, { ...flags, config, ask }), flags, own),
      );
    });
}

/** The `=` of a test inside a path does not end the key. */
function pairs(text: string, previous: Record<string, string> = {}): Record<string, string> {
  const [, key, value] = /^((?:[^=[]|\[[^\]]*\])+)=(.*)$/s.exec(text) ?? [];
  if (key === undefined || value === undefined) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  if (Object.hasOwn(previous, key)) throw new InvalidArgumentError(`${key} is given twice.`);
  return { ...previous, [key]: value };
}

async function choose(
  { subject, choices }: NearMiss,
  ask: NonNullable<CommandContext['ask']>,
): Promise<string | undefined> {
  const menu = choices.map((choice, index) => `  ${index + 1}  ${choice}\n`).join('');
  const question = choices[1]
    ? `${menu}Which is ${subject}? [number, or none] `
    : `Is ${subject} ${choices[0]}? [y/N] `;
  for (;;) {
    const answer = (await ask(question)).trim();
    if (/^(no?|none)?$/i.test(answer)) return undefined;
    const choice = !choices[1] && /^y(es)?$/i.test(answer) ? choices[0] : choices[Number(answer) - 1];
    if (choice) return choice;
  }
}

async function report(result: InitResult, flags: InitFlags, context: CommandContext): Promise<void> {
  const { reportAside, reportFindings } = await import('./report.js');
  const { renderReport } = await import('../compiler/init/report.js');
  const { shownPath } = await import('../compiler/diagnostics/render.js');
  const { cwd, stdout, stderr } = context;
  const written = result.written.map((path) => shownPath(path, cwd));
  if (flags.json || flags.format === 'json') {
    const { nearMisses, stubs, pruned, diff } = result;
    const classes = result.classes.map(({ place, ...rest }) => ({ ...rest, file: shownPath(place.source.path, cwd) }));
    const stated = result.stated.map((one) => ({ ...one, file: shownPath(one.file, cwd) }));
    const fields = { classes, nearMisses, stated, stubs, pruned, diff, written };
    return reportFindings(result, { text: '', fields }, flags, context);
  }
  const isFull = flags.verbose === true || flags.format === 'github';
  const few = isFull || written.length <= MOST_FILES ? written : [`${written.length - 2} files`, ...written.slice(-2)];
  // Without --write, standard output is nothing but the patch.
  const shown = flags.write ? few.map((path) => `wrote ${path}\n`).join('') : result.diff;
  stdout.write(stdout.color ? painted(shown) : shown);
  context.status = result.ok ? FINE : FINDINGS;
  if (isFull) reportAside(result, flags, context);
  const hint = isFull || result.diagnostics.length + result.stated.length === 0 ? '' : ' (--verbose shows all)';
  stderr.write(`${renderReport(result, { cwd, isFull })}${nextStep(result, flags)}${hint}\n`);
}

function painted(diff: string): string {
  return diff.replace(/^[+-].*/gm, (line) => styled(line, line.startsWith('+') ? 'green' : 'red'));
}

function nextStep({ ok, diff, written, diagnostics }: InitResult, { write }: InitFlags): string {
  if (!write && diff !== '') {
    return `nothing was written; add --write to make these changes${ok ? '' : ', and fix the errors by hand'}`;
  }
  if (!ok) return 'fix the errors by hand, then run init again';
  if (diagnostics.some(({ code }) => code === 'toolchain' || code === 'ambiguous-match'))
    return 'the warnings above must be resolved by hand';
  return written.length > 0
    ? 'your classes are bound; run `xmlbind check` whenever they or the contract change'
    : 'there is nothing to change';
}
