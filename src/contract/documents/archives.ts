// A file inside a zip archive has the archive's path, a slash and its name there. Nothing is unpacked to disk.

import { readFile, stat } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { pastLimit } from '../../xml/limits.js';
import { LIMITS_HELP } from '../limits.js';
import { ContractError } from '../source.js';

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5);
}

/** Bytes that are not compressed with gzip stay as they are. */
export function gunzipped(bytes: Uint8Array, shownAs: string, limit: number): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge(shownAs, limit) : damaged(shownAs, error);
  }
}

/** Reads zip archives, each from disk only once. */
export class Archives {
  readonly #limit: number;
  /** For each file that has been asked about: the readers of the files in it, if it is an archive. */
  readonly #opened = new Map<string, Promise<Map<string, () => Uint8Array> | undefined>>();

  /** @param limit The most bytes that one file may unpack to. */
  constructor(limit: number) {
    this.#limit = limit;
  }

  /** The files at any depth of an archive, or of a folder in one. Undefined where the path is neither. */
  async list(path: string): Promise<string[] | undefined> {
    const files = await this.#around(path);
    const inside = [...(files?.keys() ?? [])].filter((one) => one.startsWith(path + sep));
    return inside.length > 0 || (await this.#opened.get(path)) ? inside : undefined;
  }

  async has(path: string): Promise<boolean> {
    return (await this.#around(path))?.has(path) ?? false;
  }

  async read(path: string): Promise<Uint8Array | undefined> {
    return (await this.#around(path))?.get(path)?.();
  }

  async #around(path: string): Promise<Map<string, () => Uint8Array> | undefined> {
    const entry = await stat(path).catch(() => undefined);
    if (!entry) return dirname(path) === path ? undefined : this.#around(dirname(path));
    if (!entry.isFile()) return undefined;
    const files = this.#opened.get(path) ?? this.#open(path);
    this.#opened.set(path, files);
    return files;
  }

  async #open(archive: string): Promise<Map<string, () => Uint8Array> | undefined> {
    const bytes = await readFile(archive).catch(() => undefined);
    if (!bytes || !isZip(bytes)) return undefined;
    const { unzipSync } = await import('fflate');
    const unzip = (filter: (file: { name: string; originalSize: number }) => boolean): Uint8Array[] => {
      try {
        return Object.values(unzipSync(bytes, { filter }));
      } catch (error) {
        throw damaged(archive, error);
      }
    };
    const files = new Map<string, () => Uint8Array>();
    unzip(({ name, originalSize }) => {
      const path = join(archive, name.replaceAll('\\', '/'));
      const read = (): Uint8Array => {
        if (originalSize > this.#limit) throw tooLarge(path, this.#limit);
        return unzip((file) => file.name === name)[0] ?? new Uint8Array();
      };
      if (!path.endsWith(sep)) files.set(path, read);
      return false;
    });
    return files;
  }
}

function tooLarge(name: string, limit: number): ContractError {
  return new ContractError(
    pastLimit(`${name} unpacks to more than ${limit} bytes`, 'maxBodyBytes'),
    undefined,
    LIMITS_HELP,
  );
}

function damaged(name: string, error: unknown): ContractError {
  const help = 'it may be damaged or have a password: unpack it yourself, and name the folder';
  return new ContractError(`the archive ${name} cannot be unpacked: ${(error as Error).message}`, undefined, help);
}
