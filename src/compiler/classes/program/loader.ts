import { ts } from '#analyser';
import { type Files, isInstalled, isLibFile, LIB_FOLDER } from './files.js';
import { lacksGlobals } from './globals.js';
import { isOwnFile, resolveOwnModule } from './own-package.js';
import type { Tsconfig, Tsconfigs } from './tsconfig.js';

/** A package as somebody imports it. */
export interface PackageEntry {
  readonly specifier: string;
  readonly path: string;
}

/**
 * With `strict`, a type allows null and undefined just where its source says so, whatever the user's own setting.
 * The language's library is the newest, and nothing global is loaded until it is missed.
 */
const ANALYSIS: ts.CompilerOptions = {
  strict: true,
  strictNullChecks: true,
  noImplicitAny: true,
  exactOptionalPropertyTypes: false,
  target: ts.ScriptTarget.ESNext,
  lib: ['lib.esnext.d.ts'],
  types: [],
  noLib: false,
  noResolve: false,
  libReplacement: false,
  importHelpers: false,
  allowJs: true,
  resolveJsonModule: true,
  disableSourceOfProjectReferenceRedirect: false,
};

/** Between them these find all that any version of TypeScript does. */
const FALLBACKS: readonly ts.CompilerOptions[] = [
  { module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler },
  { module: ts.ModuleKind.CommonJS, moduleResolution: ts.ModuleResolutionKind.Node10 },
];

/** Large parts of the language's library that add only globals of their own, whose absence is noticed. */
const RARE_LIBS = /\/lib\.es\w+\.(temporal|sharedmemory|float16)\.d\.ts$/;

/** The language's library and our own declarations do not change while the process lives. */
const permanent = new Map<string, ts.SourceFile>();

/** Makes programs that share their parsed files. */
export class ProgramLoader {
  /** The packages that the user imports come first. */
  readonly packages: PackageEntry[] = [];
  /** What the user's files import, by file. */
  readonly specifiers = new Map<string, Set<string>>();
  readonly parsed = new Map<string, ts.SourceFile>();
  readonly #cwd: string;
  readonly #files: Files;
  readonly #tsconfigs: Tsconfigs;
  readonly #main: Tsconfig;
  readonly #matched: readonly string[];
  readonly #resolutions = new Map<Tsconfig, [ts.CompilerOptions, ts.ModuleResolutionCache][]>();
  #importer: ts.SourceFile | undefined;
  #host: ts.ModuleResolutionHost = ts.sys;

  constructor(cwd: string, files: Files, tsconfigs: Tsconfigs, main: Tsconfig, matched: readonly string[]) {
    this.#cwd = cwd;
    this.#files = files;
    this.#tsconfigs = tsconfigs;
    this.#main = main;
    this.#matched = matched;
  }

  /**
   * Loads packages as if a file in the folder imported them, the first by preference. It takes a file, since the unbuilt
   * output of a referenced project can be found only while a program is being made.
   */
  importFrom(folder: string, specifiers: readonly string[]): void {
    const text = specifiers
      .toReversed()
      .map((specifier) => `import ${JSON.stringify(specifier)};`)
      .join('');
    if (text) this.#importer = ts.createSourceFile(`${folder}/xmlbind-imports.ts`, text, ts.ScriptTarget.ESNext);
  }

  /** A program of these files alone, which serves for their syntax. */
  parseOnly(roots: readonly string[]): ts.Program {
    return this.#create(roots, { noResolve: true, noLib: true, lib: [] });
  }

  /** The typings of Node and of the DOM take longer to load than all the rest, so each step is taken only if needed. */
  load(roots: readonly string[]): ts.Program {
    const lean = this.#create(roots, {}, RARE_LIBS);
    if (!lacksGlobals(lean, new Set(roots))) return lean;
    const { fileNames, options } = this.#main;
    const all = [...roots, ...[...fileNames, ...this.#matched].filter((path) => this.#declaresGlobals(path))];
    const types = [...new Set([...(options.types ?? ['*']), 'node'])];
    const withTypes = this.#create(all, { types });
    if (!lacksGlobals(withTypes, new Set(roots))) return withTypes;
    return this.#create(all, { types, lib: ['lib.esnext.d.ts', 'lib.dom.d.ts'] });
  }

  /** Our own output counts as absent, so that a binding never depends on what an earlier run wrote. */
  resolve(specifier: string, from: string, mode?: ts.ResolutionMode): ts.ResolvedModuleFull | undefined {
    const found =
      resolveOwnModule(specifier, from) ?? (isOwnFile(from) ? undefined : this.#search(specifier, from, mode));
    const foreign = isInstalled(from) || isOwnFile(from);
    if (!foreign) this.specifiers.set(from, (this.specifiers.get(from) ?? new Set<string>()).add(specifier));
    if (!found || this.#files.isGenerated(found.resolvedFileName)) return undefined;
    const path = found.resolvedFileName;
    if (found.isExternalLibraryImport && !ts.isExternalModuleNameRelative(specifier) && !specifier.startsWith('#')) {
      const known = this.packages.findIndex((entry) => entry.specifier === specifier && entry.path === path);
      if (known < 0) this.packages[foreign ? 'push' : 'unshift']({ specifier, path });
    }
    return found;
  }

  #search(specifier: string, from: string, mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined {
    const config = isInstalled(from) ? this.#main : (this.#tsconfigs.tolerantlyOf(from) ?? this.#main);
    let ways = this.#resolutions.get(config);
    if (!ways) {
      ways = [{}, ...FALLBACKS].map((fallback) => {
        const options = { ...config.options, ...ANALYSIS, ...fallback };
        return [options, ts.createModuleResolutionCache(this.#cwd, (name) => name, options)];
      });
      this.#resolutions.set(config, ways);
    }
    for (const [index, [options, cache]] of ways.entries()) {
      const way = index === 0 ? mode : undefined;
      const { resolvedModule } = ts.resolveModuleName(specifier, from, options, this.#host, cache, undefined, way);
      if (resolvedModule) return resolvedModule;
    }
    return undefined;
  }

  #declaresGlobals(path: string): boolean {
    if (this.#files.isGenerated(path)) return false;
    const text = this.#files.read(path) ?? '';
    return (
      /\.d\.[cm]?ts$/.test(path) || /\bdeclare\s+(global|module)\b/.test(text) || !/^\s*(import|export)\b/m.test(text)
    );
  }

  #create(rootNames: readonly string[], additions: ts.CompilerOptions, leftOut?: RegExp): ts.Program {
    const options = { ...this.#main.options, ...ANALYSIS, ...additions };
    const host: ts.CompilerHost & Pick<ts.WatchCompilerHost<ts.BuilderProgram>, 'useSourceOfProjectReferenceRedirect'> =
      {
        ...ts.createCompilerHost(options),
        getCurrentDirectory: () => this.#cwd,
        getDefaultLibLocation: () => LIB_FOLDER,
        getDefaultLibFileName: () => `${LIB_FOLDER}/lib.esnext.d.ts`,
        getSourceFile: (path, how) =>
          leftOut?.test(path) ? undefined : this.#parse(path, typeof how === 'object' ? how : { languageVersion: how }),
        // Referenced projects are read from their sources, so they need not be built.
        useSourceOfProjectReferenceRedirect: () => true,
        resolveModuleNameLiterals: (literals, from, _reference, used, file) =>
          literals.map((literal) => ({
            resolvedModule: this.resolve(literal.text, from, ts.getModeForUsageLocation(file, literal, used)),
          })),
      };
    // TypeScript teaches this very object to find the unbuilt outputs of referenced projects.
    this.#host = host;
    const all = this.#importer ? [...rootNames, this.#importer.fileName] : rootNames;
    return ts.createProgram({ rootNames: all, options, host, projectReferences: this.#main.references });
  }

  #parse(path: string, how: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    if (path === this.#importer?.fileName) return this.#importer;
    const fixed = isLibFile(path) || isOwnFile(path);
    const cache = fixed ? permanent : this.parsed;
    const known = cache.get(path);
    if (known) return known;
    const text = this.#files.read(path);
    if (text === undefined) return undefined;
    const documented = !fixed && !path.includes('/@types/node/');
    const jsDocParsingMode = documented ? ts.JSDocParsingMode.ParseAll : ts.JSDocParsingMode.ParseNone;
    const file = ts.createSourceFile(path, text, { ...how, jsDocParsingMode });
    // xmlbind/node asks for Node's typings, which no binding needs for its sake.
    if (isOwnFile(path)) file.typeReferenceDirectives = [];
    cache.set(path, file);
    return file;
  }
}
