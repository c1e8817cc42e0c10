import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ContractLimits } from '../limits.js';
import { CATALOG } from '../namespaces.js';
import { ContractError } from '../source.js';
import { isFile, pathOf, readTree } from './files.js';
import { attribute, baseOf, is, parseUrl, placeOf, type SourceNode } from './tree.js';

type Match = 'exact' | 'prefix' | 'suffix';

interface CatalogEntry {
  readonly match: Match;
  readonly text: string;
  readonly target: URL;
}

/**
 * For each kind of entry: how it matches, and the attributes with its text and its target. Tools disagree on whether
 * a schema location is a system identifier or a URI, and a namespace a public identifier, so all kinds serve for all.
 */
const ENTRY_KINDS: ReadonlyMap<string, readonly [Match, string, string]> = new Map([
  ['system', ['exact', 'systemId', 'uri']],
  ['uri', ['exact', 'name', 'uri']],
  ['public', ['exact', 'publicId', 'uri']],
  ['rewriteSystem', ['prefix', 'systemIdStartString', 'rewritePrefix']],
  ['rewriteURI', ['prefix', 'uriStartString', 'rewritePrefix']],
  ['systemSuffix', ['suffix', 'systemIdSuffix', 'uri']],
  ['uriSuffix', ['suffix', 'uriSuffix', 'uri']],
]);

/** The user's OASIS XML catalogs, in the order in which they are consulted. */
export class Catalogs {
  readonly #files = new Map<string, CatalogEntry[]>();
  readonly #limits: ContractLimits;

  private constructor(limits: ContractLimits) {
    this.#limits = limits;
  }

  static async read(paths: readonly string[], limits: ContractLimits): Promise<Catalogs> {
    const catalogs = new Catalogs(limits);
    for (const path of paths) await catalogs.#add(resolve(path), path);
    return catalogs;
  }

  locate(location: string): URL | undefined {
    return this.#find(location, ['exact', 'prefix', 'suffix']);
  }

  /** A namespace is no location, so rewriting its start would only invent a file. */
  locateNamespace(namespace: string): URL | undefined {
    return this.#find(namespace, ['exact']);
  }

  #find(identifier: string, matches: readonly Match[]): URL | undefined {
    const wanted = normalize(identifier);
    for (const entries of this.#files.values()) {
      for (const match of matches) {
        for (const entry of entries) {
          const target = entry.match === match ? apply(entry, wanted) : undefined;
          if (target) return target;
        }
      }
    }
    return undefined;
  }

  async #add(path: string, shownAs: string): Promise<void> {
    if (this.#files.has(path)) return;
    const { root } = await readTree(path, shownAs, this.#limits);
    if (!is(root, CATALOG, 'catalog')) {
      const help = `its root must be <catalog xmlns="${CATALOG}">`;
      throw new ContractError(`${shownAs} is not an OASIS XML catalog`, placeOf(root), help);
    }
    const entries: CatalogEntry[] = [];
    this.#files.set(path, entries);
    for (const node of entriesOf(root)) {
      const base = baseOf(node, pathToFileURL(path));
      const entry = readEntry(node, base);
      if (entry) entries.push(entry);
      else if (/^(nextCatalog|delegate)/.test(node.localName)) await this.#addNext(node, base);
    }
    entries.sort((a, b) => b.text.length - a.text.length);
  }

  /** The specification has a further catalog that is missing ignored. */
  async #addNext(node: SourceNode, base: URL): Promise<void> {
    const url = parseUrl(attribute(node, 'catalog') ?? '', base);
    const path = url && pathOf(url);
    if (path && (await isFile(path))) await this.#add(path, path);
  }
}

function entriesOf(parent: SourceNode): SourceNode[] {
  return parent.children
    .filter((node) => node.namespace === CATALOG)
    .flatMap((node) => (node.localName === 'group' ? entriesOf(node) : node));
}

function readEntry(node: SourceNode, base: URL): CatalogEntry | undefined {
  const kind = ENTRY_KINDS.get(node.localName);
  if (!kind) return undefined;
  const [match, textAttribute, targetAttribute] = kind;
  const text = attribute(node, textAttribute);
  const written = attribute(node, targetAttribute);
  const target = written === undefined ? undefined : parseUrl(written || './', base);
  if (text === undefined || !target) {
    const message = `this <${node.localName}> needs "${textAttribute}", and a URL or path in "${targetAttribute}"`;
    throw new ContractError(message, placeOf(node));
  }
  return { match, text: normalize(text), target };
}

function apply({ match, text, target }: CatalogEntry, wanted: string): URL | undefined {
  if (match === 'exact') return wanted === text ? target : undefined;
  if (match === 'suffix') return wanted.endsWith(text) ? target : undefined;
  const rewritten = wanted.startsWith(text) ? parseUrl(target.href + wanted.slice(text.length)) : undefined;
  // The rest comes from the contract, and must not climb out of the folder that the user opened to it.
  return rewritten?.href.startsWith(target.href) ? rewritten : undefined;
}

function normalize(identifier: string): string {
  return identifier.replace(/[^!-~]|["<>\\^`{|}]/gu, encodeURIComponent);
}
