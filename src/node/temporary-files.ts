import { randomUUID } from 'node:crypto';
import { openAsBlob, rmSync } from 'node:fs';
import { rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import type { AttachmentStore } from '../soap/attachments/spool.js';
import { checkOptions, type OptionNames } from '../soap/known-options.js';

/** The options of `temporaryFiles`. */
export interface TemporaryFileOptions {
  /** An existing folder. By default, the system's for temporary files. */
  readonly directory?: string | undefined;
}

const OPTIONS: OptionNames<TemporaryFileOptions> = { directory: true };

const existing = new Set<string>();
const paths = new WeakMap<Blob, string>();
const forgotten = new FinalizationRegistry<string>((path) => void removeFile(path).catch(() => {}));
/** A slice or a stream reads the file too, and so keeps its Blob from being collected. */
const origins = new WeakMap<object, Blob>();

/**
 * A `store` for `attachments` that keeps each in a file which only this user can read. A file is deleted by `remove`,
 * or else when its Blob has been collected or the process exits.
 */
export function temporaryFiles(options: TemporaryFileOptions = {}): AttachmentStore {
  checkOptions(options, OPTIONS, 'temporaryFiles');
  const directory = resolve(options.directory ?? tmpdir());
  return {
    async save(content, type = '') {
      const path = resolve(directory, `xmlbind-${randomUUID()}`);
      if (existing.size === 0) process.on('exit', removeAll);
      existing.add(path);
      try {
        await writeFile(path, content, { flag: 'wx', mode: 0o600 });
        const blob = await openAsBlob(path, { type });
        if (blob.size !== (await stat(path)).size)
          throw new RangeError('this Node cannot make a Blob of 4 GiB or more');
        paths.set(blob, path);
        forgotten.register(blob, path, blob);
        return keptByItsReaders(blob);
      } catch (error) {
        await removeFile(path);
        throw error;
      }
    },
    async remove(blob) {
      const path = paths.get(blob);
      if (path === undefined) return;
      await removeFile(path);
      forgotten.unregister(blob);
    },
  };
}

function keptByItsReaders(blob: Blob): Blob {
  const { slice, stream } = Blob.prototype;
  const from = <Reader extends object>(reader: Reader): Reader => {
    origins.set(reader, blob);
    return reader;
  };
  return Object.defineProperties(blob, {
    slice: { value: (...range: Parameters<Blob['slice']>) => keptByItsReaders(from(slice.apply(blob, range))) },
    stream: { value: () => from(stream.call(blob)) },
  });
}

async function removeFile(path: string): Promise<void> {
  await rm(path, { force: true });
  if (existing.delete(path) && existing.size === 0) process.off('exit', removeAll);
}

function removeAll(): void {
  for (const path of existing) {
    try {
      rmSync(path, { force: true });
    } catch {
      // Windows keeps a file that is open, and the others should still go.
    }
  }
}
