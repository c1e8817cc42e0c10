import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { applyEdits, modify } from 'jsonc-parser';
import { CONFIG_NAME, findConfig, loadSettings } from '../config.js';
import { SETTING_KINDS, type SettingKey } from '../setting-kinds.js';
import type { Settings } from '../settings.js';
import { type FileChange, newFile, withEdit } from './changes.js';

/** Makes the config file hold the settings, and leaves the rest of it as it is. */
export async function configChanges(
  settings: Settings,
  cwd: string,
  config: string | undefined,
): Promise<FileChange[]> {
  const keys = (Object.keys(SETTING_KINDS) as SettingKey[]).filter((key) => settings[key] !== undefined);
  const stored = (key: SettingKey): unknown => {
    const value = settings[key];
    return Array.isArray(value) && value.length === 1 ? value[0] : value;
  };
  const path = await findConfig({ cwd, config });
  if (path === undefined) {
    const all = Object.fromEntries(keys.map((key) => [key, stored(key)]));
    return [newFile(join(cwd, CONFIG_NAME), `${JSON.stringify(all, undefined, 2)}\n`)];
  }
  const known = await loadSettings({ cwd, config: path });
  const changed = keys.filter((key) => !isDeepStrictEqual(known[key], settings[key]));
  if (changed.length === 0) return [];
  const edit = (text: string): string => {
    const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
    const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length };
    return changed.reduce(
      (json, key) => applyEdits(json, modify(json, [key], stored(key), { formattingOptions })),
      text,
    );
  };
  return [await withEdit(path, edit)];
}
