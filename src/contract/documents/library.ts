import { realpath } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { XS } from '../../xml/names.js';
import type { ContractLocation } from '../contract.js';
import { type ContractLimits, contractLimits } from '../limits.js';
import type { SourceText } from '../source.js';
import { Catalogs } from './catalog.js';
import { DownloadFolder, type KeptFile } from './download-folder.js';
import { isFile, missingFile, pathOf, tooManyImports, UnavailableError } from './files.js';
import { type EntryKind, LocalFiles } from './local-files.js';
import { RemoteFiles } from './remote.js';
import { attribute, baseOf, childrenNamed, parseUrl, type SourceNode, type SourceTree } from './tree.js';
import { isHttp, publicUrl, redact } from './urls.js';

export interface ContractDocument extends SourceTree {
  /** What its references are relative to. It is an http(s) URL if, and only if, the document was downloaded. */
  readonly url: URL;
  /** For a local copy that a catalog supplied, the URL that it stands for. */
  readonly standsFor: URL | undefined;
}

const URL_START = /^(https?|file):\/\//i;

/** Finds the documents that locations name, and reads each once however it is reached. */
export class Library {
  readonly links = new Map<SourceText, Map<string, SourceText>>();
  readonly limits: ContractLimits;
  readonly #catalogs: Catalogs;
  readonly #local: LocalFiles;
  readonly #remote: RemoteFiles;
  readonly #documents = new Map<string, ContractDocument>();

  private constructor(catalogs: Catalogs, location: ContractLocation) {
    this.limits = contractLimits(location.limits);
    this.#catalogs = catalogs;
    this.#local = new LocalFiles(this.limits);
    this.#remote = new RemoteFiles(location);
  }

  static async open(location: ContractLocation): Promise<Library> {
    return new Library(await Catalogs.read(location.catalogs ?? [], contractLimits(location.limits)), location);
  }

  get sources(): SourceText[] {
    return Array.from(this.#documents.values(), ({ root }) => root.source);
  }

  get roots(): SourceNode[] {
    return Array.from(this.#documents.values(), ({ root }) => root);
  }

  get prefixes(): Map<string, string> {
    const first = new Map<string, string>();
    for (const { prefixes } of this.#documents.values()) {
      for (const [namespace, prefix] of prefixes) if (!first.has(namespace)) first.set(namespace, prefix);
    }
    return first;
  }

  /** The files that a folder, a glob or a zip archive stands for. A file or a URL stands for itself. */
  async entries(location: string, kind: EntryKind): Promise<string[]> {
    if (URL_START.test(location)) return [location];
    const paths = await this.#local.entries(location, kind);
    return paths[0] === resolve(location) ? [location] : paths;
  }

  /** Reads a path or URL that the user gave. */
  async entry(location: string): Promise<ContractDocument> {
    if (!URL_START.test(location)) return this.#readFile(resolve(location), redact(location));
    const url = parseUrl(location);
    if (!url) throw new UnavailableError(`${redact(location)} is not a valid URL`);
    const mapped = this.#catalogs.locate(location) ?? this.#catalogs.locate(publicUrl(url));
    return mapped ? this.#readUrl(mapped, url) : this.#readUrl(url);
  }

  /** Reads what the catalogs have for the location written at `node`, if anything. */
  async mapped(location: string, node: SourceNode, from: ContractDocument): Promise<ContractDocument | undefined> {
    const bases = from.standsFor ? [from.url, from.standsFor] : [from.url];
    const urls = bases.flatMap((base) => parseUrl(location, baseOf(node, base)) ?? []);
    for (const identifier of [location, ...urls.map(publicUrl)]) {
      const target = this.#catalogs.locate(identifier);
      if (target) return this.#link(from, location, await this.#readUrl(target, urls.find(isHttp)));
    }
    return undefined;
  }

  async mappedNamespace(namespace: string): Promise<ContractDocument | undefined> {
    const target = this.#catalogs.locateNamespace(namespace);
    if (target) return this.#readUrl(target);
    const path = this.#hasInline(namespace) ? undefined : await this.#local.schemaFor(namespace);
    return path === undefined ? undefined : this.#readFile(path, path);
  }

  /** The schemas inside a WSDL import each other with no location. */
  #hasInline(namespace: string): boolean {
    const inner = [...this.#documents.values()].flatMap(({ root }) => childrenNamed(root, root.namespace, 'types'));
    return inner.some(({ children }) => children.some((one) => attribute(one, 'targetNamespace') === namespace));
  }

  /** Reads the location written at `node`, taking it at its word. */
  async referenced(location: string, node: SourceNode, from: ContractDocument): Promise<ContractDocument> {
    return location.startsWith('#') ? from : this.#link(from, location, await this.#follow(location, node, from));
  }

  #link({ root: { source } }: ContractDocument, location: string, target: ContractDocument): ContractDocument {
    this.links.set(source, (this.links.get(source) ?? new Map()).set(location, target.root.source));
    return target;
  }

  async #follow(location: string, node: SourceNode, from: ContractDocument): Promise<ContractDocument> {
    const base = baseOf(node, from.url);
    const url = parseUrl(location, base);
    if (url && isHttp(url)) {
      const copy = (await this.#remote.has(url)) ? undefined : await this.#copyOf(url, node, from);
      return copy ?? this.#readUrl(url);
    }
    const shownAs = redact(location);
    if (isHttp(from.url)) {
      const help = 'if you trust the file, map the location to it with --catalog';
      throw new UnavailableError(`${shownAs} is not read: a downloaded contract may refer only to http(s) URLs`, help);
    }
    const paths = pathsFor(location, url, base);
    for (const path of paths) if (await this.#local.has(path)) return this.#readFile(path, shownAs);
    const original = from.standsFor && parseUrl(location, baseOf(node, from.standsFor));
    if (original && isHttp(original)) return this.#readUrl(original);
    const copy = url && (await this.#copyOf(url, node, from));
    if (copy) return copy;
    if (paths[0] && url?.protocol === 'file:') throw await missingFile(paths[0], shownAs);
    throw new UnavailableError(`${shownAs} is neither a file nor an http(s) URL`, 'map it to a file with --catalog');
  }

  /** The saved or delivered file that a location means, although it names another place. */
  async #copyOf(url: URL, node: SourceNode, from: ContractDocument): Promise<ContractDocument | undefined> {
    if (isHttp(from.url)) return undefined;
    const namespace = attribute(node, 'namespace');
    const path =
      (await this.#local.copyOf(url, from.root.source.path, namespace)) ??
      (namespace === undefined || node.namespace !== XS ? undefined : await this.#local.schemaFor(namespace));
    return path === undefined ? undefined : this.#readFile(path, path, { standsFor: isHttp(url) ? url : undefined });
  }

  async #readUrl(url: URL, standsFor?: URL): Promise<ContractDocument> {
    if (isHttp(url)) {
      const kept = await this.#remote.get(url);
      return this.#readFile(kept.path, kept.url, { kept });
    }
    const path = pathOf(url);
    if (path === undefined) throw new UnavailableError(`${publicUrl(url)} is neither a file nor an http(s) URL`);
    const withQuery = path + url.search;
    return this.#readFile((await isFile(withQuery)) ? withQuery : path, path, { standsFor });
  }

  async #readFile(
    path: string,
    shownAs: string,
    origin: { kept?: KeptFile; standsFor?: URL | undefined } = {},
  ): Promise<ContractDocument> {
    const key = await realpath(path).catch(() => path);
    const known = this.#documents.get(key);
    if (known) return known;
    if (this.#documents.size > this.limits.maxImports) throw tooManyImports(this.limits.maxImports, shownAs);
    const kept = origin.kept ?? (await DownloadFolder.originOf(path));
    const tree = await this.#local.read(path, shownAs, kept?.charset);
    const document = kept
      ? { ...tree, url: new URL(kept.finalUrl), standsFor: undefined }
      : { ...tree, url: pathToFileURL(path), standsFor: origin.standsFor };
    this.#documents.set(key, document);
    return document;
  }
}

/** A location should be a URL, but people also write plain paths, and save files under names like `a?xsd=1`. */
function pathsFor(location: string, url: URL | undefined, base: URL): string[] {
  const sibling = pathOf(parseUrl('_', base) ?? base);
  const literal = sibling && resolve(dirname(sibling), location.replaceAll('\\', '/'));
  const decoded = url && pathOf(url);
  return (url?.search ? [literal] : [decoded, literal]).filter((path) => path !== undefined);
}
