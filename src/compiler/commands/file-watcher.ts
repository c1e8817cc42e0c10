// Files are polled. The system's notifications stop for good once a watched file or its folder is deleted, as a
// change of branch or a code generator does.

import { readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Editors save in several steps, and a checkout changes many files. */
const SETTLE_MS = 100;
const SHORTEST_PAUSE_MS = 200;
/** A pause is this many times as long as a look at the files, so a large project costs no more of the processor. */
const PAUSE_FACTOR = 30;

/** A stamp for each file that exists, which changes when the file does. */
type Stamps = Map<string, string>;

/** Collects changes to files, those made while nobody is waiting too. */
export class FileWatcher {
  readonly #files = new Set<string>();
  readonly #folders = new Map<string, RegExp>();
  #seen: Stamps = new Map();

  /** The files need not exist yet. Those of installed packages are left out. */
  addFiles(paths: readonly string[]): void {
    for (const path of paths) {
      if (this.#files.has(path) || path.split(sep).includes('node_modules')) continue;
      this.#files.add(path);
      if (!this.#seen.has(path)) stamp(path, this.#seen);
    }
  }

  /** Follows the files with such names in a folder, at any depth. The folder need not exist yet. */
  addFolder(folder: string, names: RegExp): void {
    const known = this.#folders.get(folder);
    if (known?.source.includes(names.source)) return;
    this.#folders.set(folder, known ? new RegExp(`${known.source}|${names.source}`, 'i') : names);
    for (const path of filesIn(folder, names)) if (!this.#seen.has(path)) stamp(path, this.#seen);
  }

  /** Waits until a file has changed that is not among `own`, and the changes have settled. */
  async nextChange(own: readonly string[]): Promise<void> {
    const ignored = new Set(own);
    for (let start = performance.now(); isSame(this.#look(), this.#seen, ignored); start = performance.now()) {
      await sleep(Math.max(SHORTEST_PAUSE_MS, (performance.now() - start) * PAUSE_FACTOR));
    }
    await sleep(SETTLE_MS);
    this.#seen = this.#look();
  }

  #look(): Stamps {
    const stamps: Stamps = new Map();
    const inFolders = [...this.#folders].flatMap(([folder, names]) => filesIn(folder, names));
    for (const path of new Set([...this.#files, ...inFolders])) stamp(path, stamps);
    return stamps;
  }
}

function stamp(path: string, into: Stamps): void {
  try {
    const entry = statSync(path);
    if (entry.isFile()) into.set(path, `${entry.ino} ${entry.size} ${entry.mtimeMs} ${entry.ctimeMs}`);
  } catch {
    // What cannot be read counts as absent.
  }
}

function filesIn(folder: string, names: RegExp): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      if (/^\.|^node_modules$/.test(entry.name)) return [];
      if (entry.isDirectory()) return filesIn(join(folder, entry.name), names);
      return names.test(entry.name) ? join(folder, entry.name) : [];
    });
  } catch {
    return [];
  }
}

function isSame(a: Stamps, b: Stamps, ignored: ReadonlySet<string>): boolean {
  return [...a.keys(), ...b.keys()].every((path) => ignored.has(path) || a.get(path) === b.get(path));
}
