import { DEFAULT_ATTRIBUTES, DEFAULT_ENTITY_CHARACTERS, DEFAULT_NAME_LENGTH } from '../xml/limits.js';

/** Limits on loading a contract. A limit that stubs also have goes by the same name there. */
export interface ContractLimits {
  /** Milliseconds to download one file, its redirects included. The default is 30,000. */
  readonly timeout: number;
  /** The size of one download, or of one file of an archive, after decompression. The default is 64 MiB. */
  readonly maxBodyBytes: number;
  /** How many files a contract may have beside its first. The default is 5,000. */
  readonly maxImports: number;
  /** How deep elements may nest, and definitions build on one another. The default is 500. */
  readonly maxDepth: number;
  /** The most attributes of one element, with its namespace declarations. The default is 10,000. */
  readonly maxAttributes: number;
  /** The most characters in a name or a namespace. The default is 1,000. */
  readonly maxNameLength: number;
  /** The most characters that the entities of one file may expand to. The default is 10,000,000. */
  readonly maxEntityCharacters: number;
  /** The most particles that groups may copy into one content model. The default is 10,000. */
  readonly maxGroupCopies: number;
}

export const CONTRACT_LIMITS: ContractLimits = {
  timeout: 30_000,
  maxBodyBytes: 64 * 1024 * 1024,
  maxImports: 5000,
  // The compiler recurses, with several calls for each level.
  maxDepth: 500,
  maxAttributes: DEFAULT_ATTRIBUTES,
  maxNameLength: DEFAULT_NAME_LENGTH,
  maxEntityCharacters: DEFAULT_ENTITY_CHARACTERS,
  maxGroupCopies: 10_000,
};

export function contractLimits(given: Partial<ContractLimits> = {}): ContractLimits {
  return {
    ...CONTRACT_LIMITS,
    ...Object.fromEntries(Object.entries(given).filter(([, limit]) => limit !== undefined)),
  };
}

export const LIMITS_HELP = 'set it with --limits NAME=NUMBER, or under "limits" in xmlbind.config.json';
