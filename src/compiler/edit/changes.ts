import { randomUUID } from 'node:crypto';
import { access, chmod, constants, mkdir, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { SourceText } from '../../contract/source.js';
import { decodeXml } from '../../xml/decode.js';
import { slashed } from '../classes/program/files.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import { shownPath } from '../diagnostics/render.js';
import { decode, encodingOf } from './encodings.js';
import type { Drafts } from './model.js';

export interface TextInsertion {
  /** In the decoded text, which has no byte-order mark. */
  readonly offset: number;
  readonly text: string;
  /** How many characters it takes the place of. By default, none. */
  readonly length?: number;
}

export interface FileChange {
  /** An absolute path. */
  readonly path: string;
  /** Undefined for a new file. */
  readonly before: Buffer | undefined;
  readonly after: Buffer;
}

export function newFile(path: string, text: string): FileChange {
  return { path, before: undefined, after: Buffer.from(text) };
}

export function draftsOf(changes: readonly FileChange[]): Drafts {
  return new Map(changes.map(({ path, after }) => [path, after]));
}

export async function withInsertions(source: SourceText, insertions: readonly TextInsertion[]): Promise<FileChange> {
  return spliced(source, await readFile(source.path), insertions);
}

/** Splices text into a file's bytes, so that all the others stay as they are, whatever their encoding. */
export function spliced({ path, text }: SourceText, before: Buffer, insertions: readonly TextInsertion[]): FileChange {
  // A binding file may declare an encoding of its own.
  const isDeclared = decode(before) !== text && /^\s*<\?xml/.test(text) && decodeXml(before) === text;
  if (decode(before) !== text && !isDeclared)
    throw new CompilerError(`${path} changed while it was being read`, { help: 'run the command again' });
  const encoding = isDeclared ? 'unknown' : encodingOf(before);
  const encode = (part: string): Buffer => {
    if (encoding === 'utf-8') return Buffer.from(part);
    if (encoding === 'unknown')
      return Buffer.from(part.replace(/[^\0-\x7f]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`));
    return encoding === 'utf-16le' ? Buffer.from(part, 'utf16le') : Buffer.from(part, 'utf16le').swap16();
  };
  const mark = encoding === 'unknown' ? 0 : before.length - encode(text).length;
  // Offsets are asked for in order, so each part of the text is encoded once.
  let reached = { offset: 0, byte: mark };
  const byteAt = (offset: number): number => {
    if (encoding === 'unknown') return afterAscii(before, text.slice(0, offset));
    const from = offset < reached.offset ? { offset: 0, byte: mark } : reached;
    reached = { offset, byte: from.byte + encode(text.slice(from.offset, offset)).length };
    return reached.byte;
  };
  const parts: Buffer[] = [];
  let done = 0;
  for (const insertion of insertions.toSorted((a, b) => a.offset - b.offset)) {
    const end = byteAt(insertion.offset);
    parts.push(before.subarray(done, end), encode(insertion.text));
    done = insertion.length ? byteAt(insertion.offset + insertion.length) : end;
  }
  return { path, before, after: Buffer.concat([...parts, before.subarray(done)]) };
}

/** Edits a file's text, and keeps its byte-order mark and the encoding that goes with it. */
export async function withEdit(path: string, edit: (text: string) => string): Promise<FileChange> {
  const before = await readFile(path);
  const encoding = encodingOf(before);
  const isWide = encoding.startsWith('utf-16');
  const mark = isWide || decode(before, true).startsWith('\ufeff') ? '\ufeff' : '';
  const after = Buffer.from(mark + edit(decode(before)), isWide ? 'utf16le' : 'utf8');
  return { path, before, after: encoding === 'utf-16be' ? after.swap16() : after };
}

/** A unified diff with git's prefixes, whose paths start from `cwd`. */
export function diffOf({ path, before, after }: FileChange, cwd: string): string {
  const name = slashed(relative(cwd, path));
  const [from, to] = [before ? decode(before, true) : '', decode(after, true)];
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(before ? `a/${name}` : '/dev/null', `b/${name}`, from, to, undefined, undefined, options);
}

/** Changes all the files, or throws and leaves them all as they were. */
export async function applyChanges(changes: readonly FileChange[], cwd: string): Promise<void> {
  const drafts: { change: FileChange; target: string; draft: string }[] = [];
  const replaced: typeof drafts = [];
  let current = cwd;
  try {
    for (const change of changes) {
      const { path, before, after } = change;
      current = path;
      const found = await readFile(path).catch(() => undefined);
      if (before ? !found?.equals(before) : found) {
        throw new CompilerError(`${shownPath(path, cwd)} changed meanwhile, so nothing was written`, {
          help: 'run the command again',
        });
      }
      const target = before ? await realpath(path) : path;
      if (before) await access(target, constants.W_OK);
      await mkdir(dirname(target), { recursive: true });
      const draft = join(dirname(target), `.${basename(target)}.${randomUUID()}.tmp`);
      drafts.push({ change, target, draft });
      await writeFile(draft, after, { flag: 'wx' });
      if (before) await chmod(draft, (await stat(target)).mode);
    }
    for (const one of drafts) {
      current = one.target;
      await rename(one.draft, one.target);
      replaced.push(one);
    }
  } catch (error) {
    await Promise.allSettled([
      ...drafts.map(({ draft }) => rm(draft)),
      undoChanges(replaced.map(({ change }) => change)),
    ]);
    if (error instanceof CompilerError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    throw new CompilerError(`${shownPath(current, cwd)} cannot be written (${code}), so no file was changed`);
  }
}

/** Puts back as much as it can. */
export async function undoChanges(changes: readonly FileChange[]): Promise<void> {
  await Promise.allSettled(changes.map(({ path, before }) => (before ? writeFile(path, before) : rm(path))));
}

/** ASCII characters survive any decoding one for one, so they can be counted off in the bytes. */
function afterAscii(bytes: Buffer, start: string): number {
  let offset = 0;
  for (let left = start.replace(/[^\0-\x7f]/g, '').length; left > 0; offset++) if ((bytes[offset] ?? 0) < 0x80) left--;
  // What ends in other characters, as a comment may, takes in their bytes too.
  if (/[^\0-\x7f]$/.test(start)) while ((bytes[offset] ?? 0) >= 0x80) offset++;
  return offset;
}
