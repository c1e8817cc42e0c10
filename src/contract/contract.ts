import type { Corrections } from './corrections/model.js';
import type { ContractLimits } from './limits.js';
import type { ContractProblem, SourceText } from './source.js';
import type { UsualPrefix } from './usual-prefixes.js';
import type { Service } from './wsdl/model.js';
import type { Schema } from './xsd/model.js';

/** A WSDL or a set of schemas, loaded into one resolved graph. */
export interface Contract {
  readonly schema: Schema;
  readonly services: readonly Service[];
  /** For each namespace, the first prefix that the contract declares for it. Two namespaces may have the same. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** The customary prefix of each namespace for which the schemas have a meaningful one. */
  readonly usualPrefixes?: ReadonlyMap<string, UsualPrefix>;
  /** Every file that was read, in the order of reading. */
  readonly sources: readonly SourceText[];
  /** For each file, the files that the locations written in it led to. */
  readonly links?: ReadonlyMap<SourceText, ReadonlyMap<string, SourceText>>;
  readonly problems: readonly ContractProblem[];
  /** Where it has errors: gives the problems again, with warnings for the errors that the choice does not reach. */
  readonly problemsFor?: ((choice: ContractChoice) => readonly ContractProblem[]) | undefined;
}

/** The parts of a contract that are used, by their local names. */
export interface ContractChoice {
  readonly operations: readonly string[];
  /** Global elements and types. */
  readonly components: readonly string[];
  /** Only those of the operations count that reach one of the components. */
  readonly isPruned: boolean;
}

export interface ContractLocation {
  /** A path or an http(s) URL. */
  readonly wsdl?: string | undefined;
  /** Paths or http(s) URLs. They also supply what the WSDL imports with no location. */
  readonly schemas?: readonly string[] | undefined;
  /** Paths of OASIS XML catalogs. */
  readonly catalogs?: readonly string[] | undefined;
  /** The folder that keeps downloaded files. What it holds is used without asking the network. */
  readonly downloads: string;
  /** Refuse to download, so that a URL which is neither kept nor in a catalog is a problem. */
  readonly offline?: boolean | undefined;
  /** Replaces the global `fetch`. */
  readonly fetch?: DownloadTransport | undefined;
  readonly limits?: Partial<ContractLimits> | undefined;
  readonly corrections?: Corrections | undefined;
}

/** Sends one GET, and follows no redirect. `fetch` is one, and so is a `nodeTransport`. */
export type DownloadTransport = (
  url: string,
  request: { readonly headers: Record<string, string>; readonly redirect: 'manual'; readonly signal: AbortSignal },
) => Promise<DownloadResponse>;

export interface DownloadResponse {
  readonly status: number;
  readonly statusText?: string | undefined;
  readonly headers: { get(name: string): string | null };
  /** After decompression. */
  readonly body: AsyncIterable<Uint8Array> | null;
}
