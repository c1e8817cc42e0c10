import { type Command, InvalidArgumentError, Option } from 'commander';
import { CHOICES, LIMIT_NAMES, SETTING_KINDS, type SettingKey } from '../compiler/setting-kinds.js';
import type { Settings } from '../compiler/settings.js';
import type { Terminal } from './terminal.js';

/** What commander makes of the flags that `addSettings` adds. */
export interface SettingFlags extends Settings {
  readonly config?: string;
}

/** What commander makes of the flags that `addReporting` adds. */
export interface ReportFlags {
  readonly json?: boolean;
  readonly format?: 'text' | 'json' | 'github';
  readonly denyWarnings?: boolean;
  /** Only `check` has this. */
  readonly listUnbound?: boolean;
}

/** Corrections are too long for a command line. */
type FlagKey = Exclude<SettingKey, 'corrections'>;

const FLAGS: Readonly<Record<FlagKey, readonly [flag: string, description: string]>> = {
  wsdl: ['--wsdl <file|url>', 'the WSDL, or a folder, a glob or a zip that has it'],
  schema: ['--schema <xsd...>', 'XSD files, folders, globs, zips or URLs'],
  catalog: ['--catalog <file...>', 'OASIS XML catalogs'],
  classes: ['--classes <glob...>', 'your TypeScript sources'],
  binding: ['--binding <file...>', 'binding files'],
  converters: ['--converters <glob...>', 'more sources that call registerConverter'],
  bindingName: ['--binding-name <name>', 'also use the decorators whose `binding` option is this'],
  bindingOnly: ['--binding-only', 'with --binding-name, ignore the decorators that have no `binding` option'],
  tsconfig: ['--tsconfig <file>', 'the tsconfig.json (default: the nearest that includes the classes)'],
  operation: ['--operation <name...>', 'keep only these operations'],
  prune: ['--prune', 'keep only what your classes and the chosen operations reach'],
  service: ['--service <name>', 'keep only this service'],
  port: ['--port <name>', 'keep only this port'],
  out: ['-o, --out <dir>', 'the folder of the generated module (default: src/generated)'],
  databinding: [
    '-d, --databinding <kind>',
    'the style of generated code (default: jibx with classes or bindings, else adb)',
  ],
  dates: ['--dates <as>', 'the type of xs:dateTime in generated classes'],
  integers: ['--integers <as>', 'the type of xs:long and xs:integer in generated classes'],
  binary: ['--binary <as>', 'the type of xs:base64Binary in generated classes'],
  wildcards: ['--wildcards <as>', 'what xs:any holds in generated classes'],
  unwrap: ['--unwrap', "make a request wrapper's children the method's parameters"],
  package: ['--package <name>', 'add a package.json and a tsconfig.json to the output'],
  role: ['--role <role>', 'whether your classes call the service, implement it, or both'],
  accept: ['--accept <code...>', 'accept these diagnostic codes for every field, such as too-few'],
  prefixes: ['--prefixes <prefix=uri...>', 'the prefixes to write; =uri is the default namespace'],
  cdata: ['--cdata <Class.field...>', 'write these fields as CDATA sections'],
  downloads: ['--downloads <dir>', 'the folder where a downloaded contract is saved (default: contracts)'],
  offline: ['--offline', 'use only saved contracts, and never download'],
  limits: ['--limits <limits>', 'limits on loading, such as timeout=60000,maxImports=9000'],
  auth: ['--auth <scheme>', 'authenticate downloads with XMLBIND_USERNAME and XMLBIND_PASSWORD, or XMLBIND_TOKEN'],
  authOrigin: ['--auth-origin <url...>', 'more origins that get the credentials and the certificate'],
  ca: ['--ca <file>', 'more certificate authorities for downloads'],
  cert: ['--cert <file>', 'a client certificate for downloads, unlocked by XMLBIND_PASSPHRASE'],
  key: ['--key <file>', 'the private key, if the --cert file does not include it'],
  proxy: ['--proxy <url>', 'the proxy for downloads (default: HTTPS_PROXY or HTTP_PROXY)'],
};

export interface SettingChoice {
  /** The settings that mean nothing to the command. */
  readonly without?: readonly SettingKey[];
  /** The command has arguments, so a list flag takes one value each time and leaves the rest to them. */
  readonly hasArguments?: boolean;
}

/** Gives a command a flag for each setting, and `--config`. */
export function addSettings(command: Command, { without = [], hasArguments = false }: SettingChoice = {}): Command {
  for (const key of Object.keys(FLAGS) as FlagKey[]) {
    if (without.includes(key)) continue;
    const [flag, description] = FLAGS[key];
    const option = new Option(hasArguments ? flag.replace('...', '') : flag, description);
    const choices = CHOICES[key];
    if (choices) option.choices(choices);
    else if (option.required) option.argParser(parserFor(key));
    command.addOption(option);
    if (SETTING_KINDS[key].type === 'boolean') command.addOption(new Option(`--no-${option.name()}`).hideHelp());
  }
  return command
    .option('--config <file>', 'the config file (default: the nearest xmlbind.config.json)')
    .option('--contract <name>', 'use only this contract from the config file');
}

/** Adds the flags of a command whose result is its diagnostics. */
export function addReporting(command: Command): Command {
  return command
    .addOption(new Option('--json', 'the same as --format json').conflicts('format'))
    .addOption(new Option('--format <format>', 'how to print diagnostics').choices(['text', 'json', 'github']))
    .option('--deny-warnings', 'treat warnings as errors');
}

/** The config file's settings, overridden by the flags. */
export async function settingsOf(flags: SettingFlags, { cwd }: Terminal): Promise<Settings> {
  const { loadSettings } = await import('../compiler/config.js');
  return loadSettings({ ...flags, cwd });
}

function parserFor(key: SettingKey): (value: string, previous: unknown) => unknown {
  const { type } = SETTING_KINDS[key];
  return (value, previous) => {
    if (value === '') throw new InvalidArgumentError('It is empty.');
    if (type === 'list') return [...((previous ?? []) as string[]), value];
    if (type === 'prefixes') return withPrefix(previous as Settings['prefixes'], value);
    if (type === 'limits') return { ...(previous as object), ...parseLimits(value) };
    if (previous !== undefined && previous !== value) throw new InvalidArgumentError('The flag is given twice.');
    return value;
  };
}

function withPrefix(earlier: Settings['prefixes'], text: string): Settings['prefixes'] {
  const [, prefix, namespace] = /^([^=]*)=(.*)$/.exec(text) ?? [];
  if (prefix === undefined)
    throw new InvalidArgumentError('Write it as prefix=uri, or as =uri for the default namespace.');
  const others = earlier && Object.hasOwn(earlier, prefix) ? earlier[prefix] : undefined;
  return { ...earlier, [prefix]: others === undefined ? (namespace as string) : [others, namespace as string].flat() };
}

function parseLimits(text: string): Record<string, number> {
  const limits = text.split(',').map((pair) => {
    const [, name = '', count] = /^(\w+)=([1-9]\d*)$/.exec(pair) ?? [];
    if (!LIMIT_NAMES.includes(name))
      throw new InvalidArgumentError(
        `Write it as timeout=60000,maxImports=9000, with any of ${LIMIT_NAMES.join(', ')}.`,
      );
    return [name, Number(count)] as const;
  });
  return Object.fromEntries(limits);
}
