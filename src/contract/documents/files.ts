import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decodeXml } from '../../xml/decode.js';
import { pastLimit, XmlLimitError } from '../../xml/limits.js';
import { XmlSyntaxError } from '../../xml/syntax-error.js';
import { type ContractLimits, LIMITS_HELP } from '../limits.js';
import { ContractError } from '../source.js';
import { closest } from '../suggest.js';
import { gunzipped } from './archives.js';
import { isCopiedFromViewer, lookalikeOf, looksLikeHtml, SAVE_THE_SOURCE, withoutViewerBanner } from './lookalikes.js';
import { parseTree, type SourceTree } from './tree.js';

/** A file or URL cannot be had. That ends the load for an entry, while an import may turn out not to be needed. */
export class UnavailableError extends ContractError {
  constructor(message: string, help?: string) {
    super(message, undefined, help);
  }
}

export function tooManyImports(limit: number, next: string): ContractError {
  const reason = `the contract imports more than ${limit} files, and the next is ${next}`;
  return new ContractError(pastLimit(reason, 'maxImports'), undefined, LIMITS_HELP);
}

/** Reads and parses a file. Messages call it `shownAs`. */
export async function readTree(path: string, shownAs: string, limits: ContractLimits): Promise<SourceTree> {
  return treeOf(await readBytes(path, shownAs), path, shownAs, limits);
}

/** Parses the bytes of a file, or says what they are in place of XML. */
export function treeOf(
  stored: Uint8Array,
  path: string,
  shownAs: string,
  limits: ContractLimits,
  charset?: string,
): SourceTree {
  const bytes = gunzipped(stored, shownAs, limits.maxBodyBytes);
  if (bytes.every((byte) => byte <= 32)) throw new UnavailableError(`${shownAs} is empty`);
  const lookalike = lookalikeOf(bytes);
  if (!lookalike) return parseBytes(bytes, path, limits, charset);
  const source = looksLikeHtml(bytes) ? { path, text: new TextDecoder().decode(bytes) } : undefined;
  throw new ContractError(`${shownAs} is ${lookalike.what}`, source && { source, line: 1, column: 1 }, lookalike.help);
}

export function parseBytes(bytes: Uint8Array, path: string, limits: ContractLimits, charset?: string): SourceTree {
  let text: string | undefined;
  try {
    text = decodeXml(bytes, charset);
    return parseTree({ path, text: withoutViewerBanner(text) }, limits);
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    const source = { path, text: text ?? new TextDecoder().decode(bytes) };
    const place = { source, line: error.line, column: error.column };
    if (error instanceof XmlLimitError) throw new ContractError(error.message, place, LIMITS_HELP);
    if (!isCopiedFromViewer(source.text)) throw new ContractError(error.message, place);
    const message = `this was copied from a browser's view, which does not show all of the XML: ${error.message}`;
    throw new ContractError(message, place, SAVE_THE_SOURCE);
  }
}

export async function readBytes(path: string, shownAs: string): Promise<Uint8Array> {
  try {
    return await readFile(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EISDIR') throw new UnavailableError(`${shownAs} is a folder, not a file`);
    if (code === 'ENOENT' || code === 'ENOTDIR') throw await missingFile(path, shownAs);
    throw new UnavailableError(`${shownAs} cannot be read (${code})`);
  }
}

export async function missingFile(path: string, shownAs: string): Promise<UnavailableError> {
  const meant = closest(basename(path), await readdir(dirname(path)).catch(() => []));
  return new UnavailableError(`${shownAs} does not exist`, meant && `did you mean ${meant}?`);
}

export async function isFile(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() ?? false;
}

/** Undefined where the URL names no file on this machine. */
export function pathOf(url: URL): string | undefined {
  try {
    return fileURLToPath(url);
  } catch {
    return undefined;
  }
}
