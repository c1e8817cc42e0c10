import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { applyEdits, findNodeAtLocation, modify, parseTree } from 'jsonc-parser';
import { CONFIG_NAME, contractsOf, DEFAULT_OUT, hasContract, loadConfig, outFor } from '../config.js';
import { SETTING_KEYS, type SettingKey } from '../setting-kinds.js';
import type { Settings } from '../settings.js';
import { type FileChange, newFile, withEdit } from './changes.js';

/**
 * Makes the config file hold the settings, under the name of their contract if they have one, and leaves the rest of
 * it as it is. A file that has had one contract so far gets that under the name of the first of `otherContracts`.
 */
export async function configChanges(
  settings: Settings,
  cwd: string,
  config: string | undefined,
): Promise<FileChange[]> {
  const { contract, otherContracts = [] } = settings;
  const loaded = await loadConfig({ cwd, config });
  const first = contract !== undefined && hasContract(loaded.shared) ? otherContracts[0]?.contract : undefined;
  const file = first === undefined ? loaded : { ...loaded, shared: {} };
  const known: Settings =
    contract === undefined
      ? file.shared
      : (contractsOf(file).find((one) => one.contract === contract) ?? { ...file.shared, out: outFor(file, contract) });
  const changed = SETTING_KEYS.filter(
    (key) => settings[key] !== undefined && !isDeepStrictEqual(known[key], settings[key]),
  );
  if (changed.length === 0) return [];
  const stored = (key: SettingKey): unknown => {
    const value = settings[key];
    return Array.isArray(value) && value.length === 1 ? value[0] : value;
  };
  const edit = (old: string): string => {
    const indent = /^[ \t]+(?=")/m.exec(old)?.[0] ?? '  ';
    const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length };
    let text = old;
    const set = (path: string[], value: unknown): void => {
      text = applyEdits(text, modify(text, path, value, { formattingOptions }));
    };
    if (first !== undefined) {
      if (loaded.shared.out === undefined) set(['out'], DEFAULT_OUT);
      text = nested(text, first, indent);
    }
    for (const key of changed) set(contract === undefined ? [key] : ['contracts', contract, key], stored(key));
    return text;
  };
  return [
    loaded.path === undefined ? newFile(join(cwd, CONFIG_NAME), edit('{}\n')) : await withEdit(loaded.path, edit),
  ];
}

/** Moves the whole object under `contracts`, with its comments. */
function nested(text: string, name: string, indent: string): string {
  const root = parseTree(text);
  if (!root) return text;
  const newline = /\r?\n/.exec(text)?.[0] ?? '\n';
  const editors = findNodeAtLocation(root, ['$schema']);
  const object = text.slice(root.offset, root.offset + root.length);
  const own = editors ? object.replace(/\s*"\$schema"\s*:\s*"[^"]*"\s*,?/, '') : object;
  const lines = [
    '{',
    ...(editors ? [`${indent}"$schema": ${JSON.stringify(editors.value)},`] : []),
    `${indent}"contracts": {`,
    `${indent.repeat(2)}"${name}": ${own.replace(/\n(?!\r?\n)/g, `\n${indent.repeat(2)}`)}`,
    `${indent}}`,
    '}',
  ];
  return text.slice(0, root.offset) + lines.join(newline) + text.slice(root.offset + root.length);
}
