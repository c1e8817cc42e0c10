import { resolve } from 'node:path';
import { CONFIG_NAME, findConfig, isUrl, loadContracts, type SettingsRequest } from '../config.js';
import { failureOf } from '../diagnostics/failure.js';
import type { Settings } from '../settings.js';
import type { CheckResult } from './check.js';
import { FileWatcher } from './file-watcher.js';
import type { GenerateResult } from './generate.js';

/** The outcome of one run under `watch`. */
export type WatchEvent<Result> = ({ readonly result: Result } | { readonly error: unknown }) & {
  /** Its name under `contracts` in the config file. */
  readonly contract?: string | undefined;
  /** How many contracts are yet to run for the same change. */
  readonly remaining?: number | undefined;
};

const SOURCES = /\.[cm]?tsx?$/i;
const DOCUMENTS = /\.(wsdl|xsd|xml)$|[?_](wsdl|xsd)/i;

/**
 * Runs `check` or `generate` for each contract now, and again whenever the config file, a contract or the classes
 * change. A run that throws is an event like any other. It ends when the loop over it is left.
 */
export async function* watch<Result extends CheckResult & Partial<GenerateResult>>(
  request: SettingsRequest,
  command: (settings: Settings) => Promise<Result>,
): AsyncGenerator<WatchEvent<Result>, never> {
  const watcher = new FileWatcher();
  const failed = (error: unknown): { error: unknown } => {
    const place = failureOf(error)?.place;
    if (place) watcher.addFiles([place.source.path]);
    return { error };
  };
  for (;;) {
    watcher.addFiles([(await findConfig(request)) ?? resolve(request.cwd ?? '', CONFIG_NAME)]);
    const loaded = await loadContracts(request).catch(failed);
    const contracts = 'error' in loaded ? [] : loaded;
    if ('error' in loaded) yield loaded;
    const own: string[] = [];
    for (const [index, settings] of contracts.entries()) {
      followSettings(watcher, settings);
      const event = await command(settings).then((result) => ({ result }), failed);
      if ('result' in event) {
        const { inputs, written = [], removed = [] } = event.result;
        watcher.addFiles(inputs);
        own.push(...written, ...removed);
      }
      const { contract } = settings;
      yield contract === undefined ? event : { ...event, contract, remaining: contracts.length - index - 1 };
    }
    await watcher.nextChange(own);
  }
}

/** Also covers what cannot be read yet, and files that do not exist yet. */
function followSettings(watcher: FileWatcher, settings: Settings): void {
  const { cwd = '', wsdl = [], tsconfig = [], schema = [], catalog = [], binding = [] } = settings;
  const { classes = [], converters = [] } = settings;
  const paths = [wsdl, tsconfig, schema, catalog, binding].flat().filter((path) => !isUrl(path));
  watcher.addFiles(paths.map((path) => resolve(cwd, path.replace(/(?<=\.zip)[/\\].*/is, ''))));
  for (const glob of [wsdl, schema].flat().filter((path) => !isUrl(path)))
    watcher.addFolder(resolve(cwd, glob.replace(/[^/\\]*[*{].*/s, '')), DOCUMENTS);
  for (const glob of [...classes, ...converters].filter((it) => !it.startsWith('!')))
    watcher.addFolder(resolve(cwd, glob.replace(/[^/\\]*([*?[{(].*|\.[cm]?tsx?)$/s, '')), SOURCES);
}
