// Init never replaces a contract that the config file has. It adds one beside it.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  checkOut,
  contractsOf,
  DEFAULT_OUT,
  hasContract,
  isSameContract,
  isUrl,
  type LoadedConfig,
  loadConfig,
  loadContracts,
  nameFor,
  outFor,
  overridden,
  type SettingsRequest,
} from '../config.js';
import { CONTRACT_NAME, CONTRACT_NAME_HELP } from '../config-reader.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import { SETTING_KEYS, type SettingKey } from '../setting-kinds.js';
import type { Settings } from '../settings.js';

/**
 * The settings that describe the project, which a second contract copies from the first. Credentials are not copied.
 */
const OF_THE_PROJECT: readonly SettingKey[] = ['classes', 'converters', 'tsconfig', 'downloads', 'offline', 'proxy'];

/** As `loadContracts`, where a WSDL or a schema that the config file lacks is a new contract. */
export async function contractsToInit(request: SettingsRequest): Promise<Settings[]> {
  const config = await loadConfig(request);
  const { given, shared, contracts } = config;
  const isOnly = contracts.size === 0 && !hasOtherContract(config, given) && request.contract === undefined;
  const isListed = contracts.has(request.contract ?? '') || isKnown(config, given);
  if (isOnly || isListed || !hasContract(given)) return loadContracts(request);
  const { cwd } = given;
  const others = hasContract(shared)
    ? [{ out: DEFAULT_OUT, ...shared, cwd, contract: nameFor(shared, [request.contract ?? '']) }]
    : contractsOf(config);
  const taken = others.map(({ contract = '' }) => contract);
  const contract = request.contract ?? nameFor(given, taken);
  if (!CONTRACT_NAME.test(contract))
    throw new CompilerError(`"${contract}" is not a valid contract name`, { help: CONTRACT_NAME_HELP });
  const inherited = hasContract(shared)
    ? Object.fromEntries(OF_THE_PROJECT.flatMap((key) => (shared[key] === undefined ? [] : [[key, shared[key]]])))
    : shared;
  const settings = { ...overridden({ ...inherited, out: outFor(config, contract) }, given), contract };
  checkOut(settings, others);
  return [{ ...settings, otherContracts: others }];
}

/** The same for the settings of a program, which may have the config file's mixed in. */
export async function asContractOf(config: LoadedConfig, settings: Settings): Promise<Settings> {
  if (settings.contract !== undefined) return settings;
  if (config.contracts.size === 0 && !hasOtherContract(config, settings)) return settings;
  const own = SETTING_KEYS.filter((key) => !isDeepStrictEqual(settings[key], config.shared[key]));
  const given = Object.fromEntries(own.map((key) => [key, settings[key]]));
  const { cwd, transport } = settings;
  const [first = settings] = await contractsToInit({ ...given, cwd, transport, config: config.path });
  return first;
}

/** Whether the config file has yet to get this contract. */
export function isNew({ shared, contracts }: LoadedConfig, { contract }: Settings): boolean {
  return contract === undefined ? !hasContract(shared) : !contracts.has(contract);
}

function isKnown({ shared, contracts }: LoadedConfig, settings: Settings): boolean {
  return [shared, ...contracts.values()].some((known) => isSameContract(known, settings));
}

/** One whose file is gone has been renamed, and is replaced. */
function hasOtherContract({ shared, given: { cwd } }: LoadedConfig, settings: Settings): boolean {
  const entry = shared.wsdl ?? shared.schema?.[0];
  const isThere =
    entry !== undefined && (isUrl(entry) || /[*{]|\.zip./i.test(entry) || existsSync(resolve(cwd, entry)));
  return isThere && !isSameContract(shared, settings);
}
