import { resolve } from 'node:path';
import { decodeXml } from '../../xml/decode.js';
import type { ContractLocation } from '../contract.js';
import { type ContractLimits, contractLimits, LIMITS_HELP } from '../limits.js';
import { ContractError } from '../source.js';
import { DownloadFolder, type KeptFile } from './download-folder.js';
import { type Download, Downloader } from './downloader.js';
import { parseBytes, UnavailableError } from './files.js';
import { type DocumentKind, describeRoot, kindOf } from './kind.js';
import { lookalikeOf, looksLikeHtml } from './lookalikes.js';
import type { SourceNode } from './tree.js';
import { publicUrl } from './urls.js';

/** Turns URLs into files of the download folder, asking the network only for those that it lacks. */
export class RemoteFiles {
  readonly #location: ContractLocation;
  readonly #downloader: Downloader;
  readonly #asked = new Map<string, Promise<KeptFile>>();
  #folder: DownloadFolder | undefined;

  constructor(location: ContractLocation) {
    this.#location = location;
    this.#downloader = new Downloader(location);
  }

  get(url: URL): Promise<KeptFile> {
    this.#downloader.rememberCredentials(url);
    const key = publicUrl(url);
    const file = this.#asked.get(key) ?? this.#findOrDownload(url, key);
    this.#asked.set(key, file);
    return file;
  }

  /** Whether the download folder has it already. */
  async has(url: URL): Promise<boolean> {
    return (await (await this.#openFolder()).find(publicUrl(url))) !== undefined;
  }

  async #openFolder(): Promise<DownloadFolder> {
    this.#folder ??= await DownloadFolder.open(resolve(this.#location.downloads));
    return this.#folder;
  }

  async #findOrDownload(url: URL, key: string): Promise<KeptFile> {
    const folder = await this.#openFolder();
    const kept = await folder.find(key);
    if (kept) return kept;
    if (this.#location.offline) {
      const help = 'run once online to keep a copy, or map the URL to a file with --catalog';
      throw new UnavailableError(`${key} has not been downloaded, and this run is offline`, help);
    }
    const download = await this.#downloader.download(url);
    const finalUrl = publicUrl(download.url);
    const kind = inspect(download, key, contractLimits(this.#location.limits));
    const path = folder.pathFor(finalUrl, kind === 'schema' ? 'xsd' : 'wsdl');
    const file = { url: key, finalUrl, path, charset: charsetThatMatters(download) };
    await folder.keep(file, download.bytes);
    return file;
  }
}

/** Refuses whatever is not a contract, so that an error page never gets into the folder. */
function inspect(download: Download, url: string, limits: ContractLimits): DocumentKind {
  if (download.bytes.length === 0) throw new UnavailableError(`${url} answered with nothing`);
  if (looksLikeHtml(download.bytes)) {
    const help = 'it may want a login; a service usually has its WSDL at its own address plus ?wsdl';
    throw new UnavailableError(`${url} answered with an HTML page`, help);
  }
  const lookalike = lookalikeOf(download.bytes);
  if (lookalike) throw new UnavailableError(`${url} answered with ${lookalike.what}`, lookalike.help);
  const root = rootOf(download, url, limits);
  const kind = kindOf(root);
  if (!kind) throw new UnavailableError(`${url} is neither a WSDL nor a schema: ${describeRoot(root)}`);
  return kind;
}

function rootOf({ bytes, charset }: Download, url: string, limits: ContractLimits): SourceNode {
  try {
    return parseBytes(bytes, url, limits, charset).root;
  } catch (error) {
    if (!(error instanceof ContractError && error.place)) throw error;
    const { line, column } = error.place;
    const fault = error.help === LIMITS_HELP ? 'is refused' : 'is not well-formed';
    throw new UnavailableError(`${url} ${fault} at line ${line}, column ${column}: ${error.message}`, error.help);
  }
}

function charsetThatMatters({ bytes, charset }: Download): string | undefined {
  try {
    return charset && decodeXml(bytes) !== decodeXml(bytes, charset) ? charset : undefined;
  } catch {
    return charset;
  }
}
