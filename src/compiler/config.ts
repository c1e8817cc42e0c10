import { dirname, isAbsolute, join, posix, relative, resolve, sep } from 'node:path';
import { listOf } from '../codec/errors.js';
import { isFile } from '../contract/documents/files.js';
import { closest } from '../contract/suggest.js';
import { type Config, parseConfig } from './config-reader.js';
import { CompilerError } from './diagnostics/cannot-run.js';
import { readSource } from './read-source.js';
import { SETTING_KEYS, SETTING_KINDS } from './setting-kinds.js';
import type { Settings } from './settings.js';

export const CONFIG_NAME = 'xmlbind.config.json';
export const DEFAULT_OUT = 'src/generated';

/** Settings that override those of a config file. */
export interface SettingsRequest extends Settings {
  /** The path of the config file. By default, the nearest `xmlbind.config.json` from `cwd` upwards. */
  readonly config?: string | undefined;
}

/** A config file, or the lack of one, and the request's settings with their paths relative to it. */
export interface LoadedConfig extends Config {
  readonly path: string | undefined;
  readonly given: Settings & { readonly cwd: string };
}

/**
 * The config file's settings, with the given ones in their place. With a config file, `cwd` becomes its folder. Where
 * that has several contracts, `contract` must name one.
 */
export async function loadSettings(given: SettingsRequest = {}): Promise<Settings> {
  return onlyContract(await loadContracts(given));
}

/** As `loadSettings`, for each contract of the config file, or for the one that `contract`, `wsdl` or `schema` names. */
export async function loadContracts(request: SettingsRequest = {}): Promise<Settings[]> {
  const config = await loadConfig(request);
  const { shared, contracts, given } = config;
  const name = request.contract ?? [...contracts].find(([, one]) => isSameContract(one, given))?.[0];
  if (name !== undefined && !contracts.has(name)) throw noSuchContract(name, [...contracts.keys()]);
  if (contracts.size === 0) return [overridden(shared, given)];
  if (name === undefined && hasContract(given)) {
    const out = outFor(config, nameFor(given, [...contracts.keys()]));
    return [{ ...overridden({ ...shared, out }, given), otherContracts: contractsOf(config) }];
  }
  const all = contractsOf(config);
  const chosen = all
    .filter(({ contract }) => name === undefined || contract === name)
    .map((one) => ({ ...overridden(one, given), otherContracts: all.filter((other) => other !== one) }));
  for (const one of chosen) checkOut(one, [...one.otherContracts, ...chosen]);
  return chosen;
}

export async function loadConfig(request: SettingsRequest): Promise<LoadedConfig> {
  const cwd = resolve(request.cwd ?? '');
  const path = await findConfig(request);
  const folder = path === undefined ? cwd : dirname(path);
  const config = path === undefined ? { shared: {}, contracts: new Map() } : parseConfig(await readSource(path, cwd));
  const given: Record<string, unknown> = request.transport ? { transport: request.transport } : {};
  for (const key of SETTING_KEYS) {
    const value = request[key];
    if (value === undefined) continue;
    const move = (one: string): string => (SETTING_KINDS[key].path ? rebase(one, relative(folder, cwd)) : one);
    if (typeof value === 'string') given[key] = move(value);
    else given[key] = Array.isArray(value) ? value.map(move) : value;
  }
  return { ...config, path, given: { ...given, cwd: folder } };
}

/** The absolute path of the config file that `loadSettings` reads, if there is one. */
export async function findConfig({ cwd = '', config }: SettingsRequest): Promise<string | undefined> {
  if (config !== undefined) return resolve(cwd, config);
  for (let folder = resolve(cwd); ; folder = dirname(folder)) {
    if (await isFile(join(folder, CONFIG_NAME))) return join(folder, CONFIG_NAME);
    if (dirname(folder) === folder) return undefined;
  }
}

/** The settings of each of the `contracts`, as the file has them. */
export function contractsOf(config: LoadedConfig): Settings[] {
  const { cwd, transport } = config.given;
  return [...config.contracts].map(([contract, own]) => ({
    ...overridden({ ...config.shared, out: outFor(config, contract) }, own),
    ...(transport && { transport }),
    cwd,
    contract,
  }));
}

export function onlyContract(all: readonly Settings[], why = 'the config file has several contracts'): Settings {
  const [only, other] = all;
  if (only && !other) return only;
  const names = all.map(({ contract = '' }) => contract);
  throw new CompilerError(why, { help: `choose ${listOf(names, 'or')} with --contract` });
}

export function overridden(settings: Settings, by: Settings): Settings {
  return { ...settings, ...by, ...(by.limits && { limits: { ...settings.limits, ...by.limits } }) };
}

export function hasContract({ wsdl, schema }: Settings): boolean {
  return wsdl !== undefined || Boolean(schema?.length);
}

/** Whether the settings name the same WSDL or, with none given, one of the same schemas. */
export function isSameContract(known: Settings, given: Settings): boolean {
  const locate = (path: string): string => (isUrl(path) ? path : resolve(given.cwd ?? '', path));
  const [ours, theirs] = given.wsdl === undefined ? [known.schema, given.schema] : [[known.wsdl ?? []], [given.wsdl]];
  return theirs?.some((path) => ours?.flat().map(locate).includes(locate(path))) ?? false;
}

/** A name for a contract that has none, such as `tax` for `wsdl/Tax.svc?wsdl`. */
export function nameFor({ wsdl, schema = [] }: Settings, taken: readonly string[]): string {
  const steps = (wsdl ?? schema[0] ?? '').replace(/\?(?=\w+(=|$)).*/, '').split(/[/\\]/);
  const file = steps.findLast((step) => /^[\p{L}\p{N}]/u.test(step)) ?? 'main';
  const stem = (/^[\p{L}\p{N}]+([-_]\p{L}[\p{L}\p{N}]*)*/u.exec(file)?.[0] ?? file).toLowerCase();
  let name = stem;
  for (let count = 2; taken.includes(name); count++) name = `${stem}-${count}`;
  return name;
}

export function outFor({ shared }: Config, name: string): string {
  return posix.join(shared.out ?? DEFAULT_OUT, name);
}

export function isUrl(location: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(location);
}

/** Each would replace the other's module. */
export function checkOut({ contract, cwd = '', out = '' }: Settings, others: readonly Settings[]): void {
  const rival = others.find((one) => one.contract !== contract && resolve(cwd, one.out ?? '') === resolve(cwd, out));
  if (!rival) return;
  throw new CompilerError(`the contracts ${contract} and ${rival.contract} would both be generated into ${out}`, {
    help: 'give each an "out" of its own, or choose one with --contract',
  });
}

function noSuchContract(name: string, names: readonly string[]): CompilerError {
  if (names.length === 0)
    return new CompilerError(`there is no contract ${name}`, { help: `list it under "contracts" in ${CONFIG_NAME}` });
  const meant = closest(name, names);
  const help = meant ? `did you mean ${meant}?` : `it has ${listOf(names, 'and')}`;
  return new CompilerError(`the config file has no contract ${name}`, { help });
}

function rebase(path: string, prefix: string): string {
  if (path.startsWith('!')) return `!${rebase(path.slice(1), prefix)}`;
  return prefix === '' || isUrl(path) || isAbsolute(path) ? path : join(prefix, path).replaceAll(sep, '/');
}
