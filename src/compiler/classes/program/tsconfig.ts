import { dirname, join, normalize, resolve } from 'node:path';
import { ts } from '#analyser';
import { defaultExtension } from '../../default-extension.js';
import { CompilerError } from '../../diagnostics/cannot-run.js';
import { slashed } from './files.js';
import { messageOf, placeAt } from './places.js';

export interface Tsconfig {
  readonly options: ts.CompilerOptions;
  readonly fileNames: ReadonlySet<string>;
  readonly references: readonly ts.ProjectReference[];
  /** Its own path, and those of the files that it extends. */
  readonly sources: readonly string[];
}

/** How generated code spells the end of a relative import. */
export interface ImportStyle {
  readonly extension: '.js' | '.ts' | '';
}

const NO_TSCONFIG: Tsconfig = { options: {}, fileNames: new Set(), references: [], sources: [] };

/** A base that cannot be found or read, or that extends itself. Other complaints are about options, which may be newer or older than we are. */
const BROKEN_EXTENDS = new Set([5083, 6053, 18000]);

/** Finds the tsconfig that governs a file, as an editor does. */
export class Tsconfigs {
  readonly #parsed = new Map<string, Tsconfig>();
  readonly #stated: Tsconfig | undefined;

  constructor(cwd: string, stated: string | undefined) {
    if (stated === undefined) return;
    const path = resolve(cwd, stated);
    this.#stated = this.#parse(ts.sys.directoryExists(path) ? join(path, 'tsconfig.json') : path);
  }

  get sources(): string[] {
    return [...this.#parsed.values()].flatMap((config) => config.sources);
  }

  /** The nearest one that includes the file, itself or through its references, or else just the nearest. */
  of(file: string): Tsconfig {
    if (this.#stated) return this.#including(file, this.#stated, new Set()) ?? this.#stated;
    let nearest: Tsconfig | undefined;
    for (let folder = dirname(file), last = file; folder !== last; last = folder, folder = dirname(folder)) {
      const path = slashed(join(folder, 'tsconfig.json'));
      if (!this.#parsed.has(path) && !ts.sys.fileExists(path)) continue;
      const config = this.#parse(path);
      const including = this.#including(file, config, new Set());
      if (including) return including;
      nearest ??= config;
    }
    return nearest ?? NO_TSCONFIG;
  }

  /** For a file that is only imported, whose own tsconfig may need what is not installed here. */
  tolerantlyOf(file: string): Tsconfig | undefined {
    try {
      return this.of(file);
    } catch (error) {
      if (error instanceof CompilerError) return undefined;
      throw error;
    }
  }

  #including(file: string, config: Tsconfig, seen: Set<Tsconfig>): Tsconfig | undefined {
    if (config.fileNames.has(file)) return config;
    if (seen.has(config)) return undefined;
    seen.add(config);
    for (const path of config.references.map(ts.resolveProjectReferencePath).filter(ts.sys.fileExists)) {
      const including = this.#including(file, this.#parse(path), seen);
      if (including) return including;
    }
    return undefined;
  }

  #parse(path: string): Tsconfig {
    const key = slashed(path);
    const config = this.#parsed.get(key) ?? parse(key);
    this.#parsed.set(key, config);
    return config;
  }
}

function parse(path: string): Tsconfig {
  const text = ts.sys.readFile(path);
  if (text === undefined) {
    throw new CompilerError(`cannot read ${normalize(path)}`, {
      help: 'give --tsconfig the path of your tsconfig.json',
    });
  }
  const json: ts.TsConfigSourceFile = ts.parseJsonText(path, text);
  const parsed = ts.parseJsonSourceFileConfigFileContent(json, ts.sys, dirname(path), undefined, path);
  const fault = ts.getConfigFileParsingDiagnostics(parsed).find(({ code }) => code < 2000 || BROKEN_EXTENDS.has(code));
  if (fault) {
    throw new CompilerError(`cannot read ${normalize(path)}: ${messageOf(fault)}`, {
      place: fault.file && placeAt(fault.file, fault.start ?? 0, fault.length ?? 1),
      help: BROKEN_EXTENDS.has(fault.code)
        ? 'correct "extends", or install the package that it names'
        : 'correct the file, or name another with --tsconfig',
    });
  }
  return {
    options: parsed.options,
    fileNames: new Set(parsed.fileNames),
    references: parsed.projectReferences ?? [],
    sources: [path, ...(json.extendedSourceFiles ?? [])],
  };
}

/** Follows the user's own relative imports as far as the tsconfig allows, since their toolchain is known to take those. */
export function importStyleOf(options: ts.CompilerOptions, specifiers: readonly string[]): ImportStyle {
  const relative = specifiers.filter((specifier) => specifier.startsWith('.') && !/\.(json|css)$/.test(specifier));
  const uses = (ending: RegExp): boolean => relative.some((specifier) => ending.test(specifier));
  const allowsTs = options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions;
  if (uses(/\.[cm]?tsx?$/) && (allowsTs || !options.configFilePath)) return { extension: '.ts' };
  if (uses(/\.[cm]?jsx?$/)) return { extension: '.js' };
  if (relative.length > 0) return { extension: '' };
  if (allowsTs) return { extension: '.ts' };
  const bundled =
    options.moduleResolution === ts.ModuleResolutionKind.Bundler || options.module === ts.ModuleKind.Preserve;
  if (bundled || options.module === ts.ModuleKind.CommonJS) return { extension: '' };
  const { configFilePath } = options;
  return { extension: typeof configFilePath === 'string' ? defaultExtension(dirname(configFilePath)) : '.js' };
}
