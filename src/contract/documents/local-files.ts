// Vendors deliver a contract as a folder or a zip archive, whose imports often still name the server that they were
// saved from. This finds the entry among such files, and the copy that an import means.

import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { ContractLimits } from '../limits.js';
import { ContractError } from '../source.js';
import { Archives } from './archives.js';
import { isFile, readBytes, treeOf, UnavailableError } from './files.js';
import { kindOf } from './kind.js';
import { attribute, type SourceNode, type SourceTree } from './tree.js';

export type EntryKind = 'WSDL' | 'schema';

/** A file with such a name must be readable. Others count only if they turn out to be part of a contract. */
const CERTAIN = { WSDL: /\.wsdl$/i, schema: /\.xsd$/i } as const;
const POSSIBLE = /wsdl|xsd|\.(xml|svc|asmx|txt)$|^[^.]+$/i;
const HIDDEN = /(^|[/\\])(\.|__MACOSX|node_modules)/;
const MOST_LISTED = 8;

/** Reads files on disk and in zip archives, each once. */
export class LocalFiles {
  readonly #limits: ContractLimits;
  readonly #archives: Archives;
  readonly #trees = new Map<string, Promise<SourceTree>>();
  /** All in the folders, globs and archives that the user gave. */
  readonly #delivered = new Set<string>();

  constructor(limits: ContractLimits) {
    this.#limits = limits;
    this.#archives = new Archives(limits.maxBodyBytes);
  }

  async has(path: string): Promise<boolean> {
    return (await isFile(path)) || this.#archives.has(path);
  }

  read(path: string, shownAs: string, charset?: string): Promise<SourceTree> {
    const tree = this.#trees.get(path) ?? this.#read(path, shownAs, charset);
    this.#trees.set(path, tree);
    tree.catch(() => this.#trees.delete(path));
    return tree;
  }

  /** The files to start from. A folder or an archive must have one service's WSDL, and a glob takes all that it matches. */
  async entries(location: string, kind: EntryKind): Promise<string[]> {
    const path = resolve(location);
    const inFolder = await this.#list(path);
    const isGlob = !inFolder && /[*{]/.test(location) && !(await this.has(path));
    const listed = inFolder ?? (isGlob ? await matching(path) : undefined);
    if (!listed) {
      const archive = /^.*?\.zip(?=[/\\])/is.exec(path)?.[0];
      for (const one of (archive && (await this.#list(archive))) || []) this.#delivered.add(one);
      return [path];
    }
    for (const one of listed) this.#delivered.add(one);
    const found: { path: string; root: SourceNode }[] = [];
    for (const one of listed) {
      const root = CERTAIN[kind].test(one) ? (await this.read(one, one)).root : await this.#rootOf(one);
      if (root && kindOf(root) && (kindOf(root) === 'schema') === (kind === 'schema')) found.push({ path: one, root });
    }
    if (found.length === 0) {
      const help = kind === 'WSDL' ? 'use --schema for XSD files' : 'use --wsdl for a WSDL';
      throw new UnavailableError(`${location} ${isGlob ? 'matches' : 'holds'} no ${kind}`, listed[0] && help);
    }
    const having = (name: string) => found.filter(({ root }) => root.children.some((one) => one.localName === name));
    const outermost = [having('service'), having('binding')].find(({ length }) => length > 0) ?? found;
    const paths = outermost.map((one) => one.path);
    if (kind === 'schema' || isGlob || paths.length === 1) return paths;
    const names = paths.map((one) => relative(path, one));
    const shown = [...names.slice(0, MOST_LISTED), ...(names.length > MOST_LISTED ? ['…'] : [])].join(', ');
    const help = `name one, as in --wsdl ${join(basename(path), names[0] ?? '')}`;
    throw new UnavailableError(`${location} holds ${names.length} WSDLs: ${shown}`, help);
  }

  /**
   * The one file that can be meant by a URL or by a path that does not exist.
   * @param from The path of the file that refers to it.
   * @param namespace What it must have as its target, where the reference says so.
   */
  async copyOf(url: URL, from: string, namespace: string | undefined): Promise<string | undefined> {
    const file = url.pathname.slice(url.pathname.lastIndexOf('/') + 1);
    const isDelivered = this.#delivered.has(from);
    if (!url.search && !isDelivered) return undefined;
    const beside = isDelivered ? [...this.#delivered] : await filesIn(dirname(from));
    // `service.svc?xsd=xsd0` may be saved as `service.svc_xsd=xsd0.xml`, or as `xsd0.xsd`.
    for (const name of [file + url.search, ...url.searchParams.values()].map(lettersOf)) {
      const namesakes = beside.filter((path) => spellingsOf(path).includes(name));
      const fitting = await this.#having(namesakes, namespace);
      const [only, other] = fitting.length > 1 ? fitting.filter((path) => dirname(path) === dirname(from)) : fitting;
      if (only && !other) return only;
    }
    return undefined;
  }

  /** The one delivered schema of a namespace. */
  async schemaFor(namespace: string): Promise<string | undefined> {
    const schemas: string[] = [];
    for (const path of await this.#having([...this.#delivered], namespace))
      if ((await this.#rootOf(path))?.localName === 'schema') schemas.push(path);
    return schemas.length === 1 ? schemas[0] : undefined;
  }

  async #having(paths: readonly string[], namespace: string | undefined): Promise<string[]> {
    const found: string[] = [];
    for (const path of paths) {
      const root = await this.#rootOf(path);
      const isPart = root && kindOf(root);
      if (isPart && (namespace === undefined || namespace === (attribute(root, 'targetNamespace') ?? '')))
        found.push(path);
    }
    return found;
  }

  /** Undefined for what is no XML, such as the manual beside a contract. */
  async #rootOf(path: string): Promise<SourceNode | undefined> {
    if (!POSSIBLE.test(basename(path))) return undefined;
    try {
      return (await this.read(path, path)).root;
    } catch (error) {
      if (error instanceof ContractError) return undefined;
      throw error;
    }
  }

  async #read(path: string, shownAs: string, charset: string | undefined): Promise<SourceTree> {
    const packed = (await isFile(path)) ? undefined : await this.#archives.read(path);
    return treeOf(packed ?? (await readBytes(path, shownAs)), path, shownAs, this.#limits, charset);
  }

  async #list(path: string): Promise<string[] | undefined> {
    if ((await stat(path).catch(() => undefined))?.isDirectory()) return matching('**', path);
    return (await this.#archives.list(path))?.filter((one) => !HIDDEN.test(relative(path, one))).sort();
  }
}

/** @param folder By default, the part of the pattern before its first wildcard. */
async function matching(pattern: string, folder?: string): Promise<string[]> {
  const cwd = folder ?? pattern.replace(/[^/\\]*[*{].*/s, '');
  const rest = folder ? pattern : pattern.slice(cwd.length).replaceAll(sep, '/');
  const { glob } = await import('tinyglobby');
  const paths = await glob(rest, { cwd, ignore: ['**/node_modules/**', '**/__MACOSX/**'] });
  return paths.map((path) => resolve(cwd, path)).sort();
}

async function filesIn(folder: string): Promise<string[]> {
  return (await readdir(folder).catch(() => [])).map((name) => join(folder, name));
}

/** Browsers and file systems replace the punctuation of a URL in many ways, and may add an extension. */
function spellingsOf(path: string): string[] {
  return [basename(path), basename(path).replace(/\.(xml|xsd|wsdl)$/i, '')].map(lettersOf);
}

function lettersOf(name: string): string {
  return name.replace(/%[2-7][\da-f]|[^\p{L}\p{N}]/giu, '').toLowerCase();
}
