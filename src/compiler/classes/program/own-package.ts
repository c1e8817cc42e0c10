import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ts } from '#analyser';
import { CODE_ROOT, RUNS_FROM_SOURCES } from '../../installation.js';
import { slashed } from './files.js';

const ROOT = slashed(fileURLToPath(CODE_ROOT));
const EXTENSION = RUNS_FROM_SOURCES ? ts.Extension.Ts : ts.Extension.Dts;

const ENTRY = /^xmlbind(?:\/(soap|node|compiler))?$/;

/** The entries so far, and the files that they export from. All that a class can name is declared in those. */
const exporting = new Set<string>();

/**
 * Imports of xmlbind always mean the copy that is running, so it need not be installed beside the classes. Its inner
 * files count as absent: they are larger than the language's library, and have no bearing on a binding.
 */
export function resolveOwnModule(specifier: string, from: string): ts.ResolvedModuleFull | undefined {
  const entry = ENTRY.exec(specifier);
  const path = entry ? `${ROOT}${entry[1] ? `${entry[1]}/` : ''}index${EXTENSION}` : sibling(from, specifier);
  if (entry && !exporting.has(path)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(path, 'utf8'));
    for (const { fileName } of importedFiles) exporting.add(sibling(path, fileName));
    exporting.add(path);
  }
  if (!entry && !(isOwnFile(from) && exporting.has(path))) return undefined;
  return { resolvedFileName: path, extension: EXTENSION, isExternalLibraryImport: true };
}

function sibling(file: string, specifier: string): string {
  return posix.join(file, '..', specifier).replace(/\.js$/, EXTENSION);
}

export function isOwnFile(path: string): boolean {
  return path.startsWith(ROOT);
}

/** The name of what xmlbind itself declares, such as `XmlElement`. */
export function ownName(symbol: ts.Symbol | undefined): string | undefined {
  const declaration = symbol?.declarations?.[0];
  return declaration && isOwnFile(declaration.getSourceFile().fileName) ? symbol.name : undefined;
}
