import { randomUUID } from 'node:crypto';
import { lstat, mkdir, readdir, readFile, rename, rm, rmdir, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import type { Compilation } from '../compilation.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import { shownPath } from '../diagnostics/render.js';
import { isGenerated } from '../emit/header.js';
import { withUserKeys } from '../emit/package.js';

/** One file of the output folder, as it is and as it should be. */
export interface OutputFile {
  /** An absolute path. */
  readonly path: string;
  /**
   * `other-comments` has the right code, so `check` passes it and `generate` refreshes it. `foreign` is something in
   * the way that we did not write. `stale` is ours, and no longer part of the output.
   */
  readonly state: 'absent' | 'current' | 'other-comments' | 'outdated' | 'foreign' | 'stale';
  readonly found: string;
  readonly wanted: string;
}

/** tsc copies our header into its .js and .d.ts files, which are not ours. */
const COULD_BE_OURS = /(?<!\.d)\.ts$|^(package|tsconfig)\.json$/;

/** Compares a compilation's output with what its folder holds. */
export async function surveyOutput(compilation: Pick<Compilation, 'out' | 'emit'>): Promise<OutputFile[]> {
  const { out } = compilation;
  const files = new Map<string, OutputFile>();
  for (const [name, wanted] of compilation.emit()) {
    const path = join(out, name);
    if (!path.startsWith(join(out, sep))) throw new CompilerError(`${name} would lie outside the output folder`);
    files.set(path, await survey(out, path, wanted));
  }
  // Where names ignore case, a listing may spell one of these files in another way.
  const identities = new Set(await Promise.all([...files.keys()].map(identityOf)));
  for (const [path, found] of await generatedFilesIn(
    out,
    (folder) => folder === out || files.has(join(folder, 'index.ts')),
  )) {
    if (!identities.has(await identityOf(path))) files.set(path, { path, state: 'stale', found, wanted: '' });
  }
  return [...files.values()];
}

/** Brings the folder up to date, or throws before anything in it has changed. */
export async function writeOutput(out: string, files: readonly OutputFile[], cwd: string | undefined): Promise<void> {
  if ((await stat(out).catch(() => undefined))?.isDirectory() === false) {
    throw new CompilerError(`${shownPath(out, cwd)} is a file, not a folder`, { help: 'give --out a folder' });
  }
  const foreign = files.find(({ state }) => state === 'foreign');
  if (foreign) throw refusal(foreign, cwd);
  const drafts = files
    .filter(({ state }) => state === 'absent' || state === 'outdated' || state === 'other-comments')
    .map((file) => ({ ...file, draft: join(dirname(file.path), `.${basename(file.path)}.${randomUUID()}.tmp`) }));
  try {
    for (const { draft, wanted } of drafts) {
      await mkdir(dirname(draft), { recursive: true });
      await writeFile(draft, wanted, { flag: 'wx' });
    }
    for (const { draft, path } of drafts) await rename(draft, path);
  } catch (error) {
    await Promise.allSettled(drafts.map(({ draft }) => rm(draft)));
    throw new CompilerError(`${shownPath(out, cwd)} cannot be written (${(error as NodeJS.ErrnoException).code})`);
  }
  for (const { path } of files.filter(({ state }) => state === 'stale')) {
    await rm(path);
    if ((await readdir(dirname(path))).length === 0) await rmdir(dirname(path));
  }
}

/** Git and editors may change line endings and add a byte-order mark. */
export function linesOf(text: string): string[] {
  return text.replace(/^\ufeff/, '').split(/\r?\n/);
}

async function survey(out: string, path: string, generated: string): Promise<OutputFile> {
  for (let step = path; step !== out; step = dirname(step)) {
    const entry = await lstat(step).catch(() => undefined);
    // A link could lead out of the folder.
    if (entry && !(step === path ? entry.isFile() : entry.isDirectory())) {
      return { path: step, state: 'foreign', found: '', wanted: generated };
    }
  }
  if ((await identityOf(path)) === undefined) return { path, state: 'absent', found: '', wanted: generated };
  const found = await readFile(path, 'utf8');
  const wanted = path.endsWith('.json') && isGenerated(found) ? withUserKeys(generated, found) : generated;
  if (await isSame(path, found, wanted)) return { path, state: 'current', found, wanted };
  const hasSameCode = path.endsWith('.ts') && (await isSame(path, withoutComments(found), withoutComments(wanted)));
  if (isGenerated(found)) return { path, state: hasSameCode ? 'other-comments' : 'outdated', found, wanted };
  // The classes of `-d jaxbri` have no header. Those of an earlier release only lack some comments, and stay as they are.
  const isUnedited = hasSameCode && !isGenerated(wanted) && onlyLacksWords(found, wanted);
  return { path, state: isUnedited ? 'current' : 'foreign', found, wanted };
}

function onlyLacksWords(found: string, wanted: string): boolean {
  const words = found.match(/\w+/g) ?? [];
  let matched = 0;
  for (const [word] of wanted.matchAll(/\w+/g)) if (word === words[matched]) matched++;
  return matched === words.length;
}

/** Removes the comments that start a line. No generated string spans lines, so none is touched. */
function withoutComments(source: string): string {
  return linesOf(source)
    .join('\n')
    .replace(/^[ \t]*(\/\/[^\n]*|\/\*.*?\*\/)\n?/gms, '');
}

async function isSame(path: string, found: string, wanted: string): Promise<boolean> {
  if (linesOf(found).join('\n') === linesOf(wanted).join('\n')) return true;
  // The analyser is slow to load, and most files that differ do so in more than a formatter would change.
  const lettersOf = (text: string): string => text.replace(/[^a-z1-9]/gi, '').toLowerCase();
  if (!path.endsWith('.ts') || lettersOf(found) !== lettersOf(wanted)) return false;
  return (await import('./same-code.js')).isSameCode(found, wanted);
}

async function identityOf(path: string): Promise<string | undefined> {
  const entry = await lstat(path, { bigint: true }).catch(() => undefined);
  return entry && (entry.ino === 0n ? path : `${entry.dev}:${entry.ino}`);
}

/** Leaves out a folder that has a generated `index.ts` of its own, because that is another contract's output. */
async function generatedFilesIn(folder: string, isOurs: (folder: string) => boolean): Promise<[string, string][]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const found = new Map<string, string>();
  for (const { name } of entries.filter((entry) => entry.isFile() && COULD_BE_OURS.test(entry.name))) {
    const text = await readFile(join(folder, name), 'utf8').catch(() => '');
    if (isGenerated(text)) found.set(join(folder, name), text);
  }
  if (found.has(join(folder, 'index.ts')) && !isOurs(folder)) return [];
  const inner = entries.filter((entry) => entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name));
  const below = await Promise.all(inner.map(({ name }) => generatedFilesIn(join(folder, name), isOurs)));
  return [...found, ...below.flat()];
}

function refusal({ path, found, wanted }: OutputFile, cwd: string | undefined): CompilerError {
  const name = shownPath(path, cwd);
  if (isGenerated(wanted) || found === '') {
    return new CompilerError(`${name} was not generated by xmlbind, so nothing was written`, {
      help: 'move it away, or choose another folder with --out',
    });
  }
  return new CompilerError(
    `${name} is yours to edit and differs from what would be generated, so nothing was written`,
    {
      help: `go on with --classes ${name} in place of -d jaxbri, or delete the file to start again`,
    },
  );
}
