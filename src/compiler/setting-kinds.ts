import { CONTRACT_LIMITS } from '../contract/limits.js';
import type { Settings } from './settings.js';

export type SettingKey = Exclude<keyof Settings, 'cwd' | 'transport' | 'contract' | 'otherContracts'>;

export interface SettingKind {
  readonly type: 'string' | 'list' | 'boolean' | 'limits' | 'prefixes' | 'corrections';
  /** Its values are paths, globs or URLs. */
  readonly path?: true;
}

/** What each setting holds, for the config file and the flags alike. */
export const SETTING_KINDS: Readonly<Record<SettingKey, SettingKind>> = {
  wsdl: { type: 'string', path: true },
  schema: { type: 'list', path: true },
  catalog: { type: 'list', path: true },
  classes: { type: 'list', path: true },
  binding: { type: 'list', path: true },
  converters: { type: 'list', path: true },
  bindingName: { type: 'string' },
  bindingOnly: { type: 'boolean' },
  tsconfig: { type: 'string', path: true },
  operation: { type: 'list' },
  prune: { type: 'boolean' },
  service: { type: 'string' },
  port: { type: 'string' },
  out: { type: 'string', path: true },
  databinding: { type: 'string' },
  dates: { type: 'string' },
  integers: { type: 'string' },
  binary: { type: 'string' },
  wildcards: { type: 'string' },
  unwrap: { type: 'boolean' },
  package: { type: 'string' },
  role: { type: 'string' },
  accept: { type: 'list' },
  prefixes: { type: 'prefixes' },
  cdata: { type: 'list' },
  corrections: { type: 'corrections' },
  downloads: { type: 'string', path: true },
  offline: { type: 'boolean' },
  limits: { type: 'limits' },
  auth: { type: 'string' },
  authOrigin: { type: 'list' },
  ca: { type: 'string', path: true },
  cert: { type: 'string', path: true },
  key: { type: 'string', path: true },
  proxy: { type: 'string' },
};

export const SETTING_KEYS = Object.keys(SETTING_KINDS) as SettingKey[];

export const CHOICES: Readonly<Partial<Record<SettingKey, readonly string[]>>> = {
  databinding: ['jibx', 'adb', 'xmlbeans', 'jaxbri', 'none'],
  dates: ['string', 'date', 'instant'],
  integers: ['bigint', 'string'],
  binary: ['bytes', 'blob'],
  wildcards: ['nodes', 'objects'],
  role: ['client', 'service', 'both'],
  auth: ['basic', 'bearer', 'digest', 'ntlm'],
} satisfies { readonly [Key in SettingKey]?: readonly Settings[Key][] };

export const LIMIT_NAMES: readonly string[] = [...Object.keys(CONTRACT_LIMITS), 'maxDigits'];
