import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { messageOf } from '../../codec/errors.js';
import { Tsconfigs } from '../classes/program/tsconfig.js';
import type { Compilation } from '../compilation.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import type { Settings } from '../settings.js';
import { IMPORT_META, Transpiler } from './transpiler.js';

export type ModuleExports = Record<string, unknown>;

/** A compilation's output, running in this process. */
export interface LoadedModule {
  /** What `index.ts` exports. */
  readonly exports: ModuleExports;
  /** Gives the exports of one of the user's files, with the very classes that the output uses. */
  import(path: string): ModuleExports;
}

/** The output must share its classes with the code that uses it, whichever copy the user has installed. */
const ENTRIES: Readonly<Record<string, () => Promise<unknown>>> = {
  xmlbind: () => import('../../index.js'),
  'xmlbind/soap': () => import('../../soap/index.js'),
  'xmlbind/node': () => import('../../node/index.js'),
};

let entries: Promise<ReadonlyMap<string, unknown>> | undefined;

async function importEntries(): Promise<ReadonlyMap<string, unknown>> {
  return new Map(await Promise.all(Object.entries(ENTRIES).map(async ([name, load]) => [name, await load()] as const)));
}

/** Runs a compilation's output, and the user's files that it imports, without writing anything. */
export async function loadModule(
  compilation: Pick<Compilation, 'out' | 'emit'>,
  settings: Pick<Settings, 'cwd' | 'tsconfig'> = {},
): Promise<LoadedModule> {
  const cwd = resolve(settings.cwd ?? '');
  const output = new Map([...compilation.emit()].map(([path, text]) => [join(compilation.out, path), text]));
  const transpiler = new Transpiler(output, new Tsconfigs(cwd, settings.tsconfig));
  entries ??= importEntries();
  const loader = new ModuleLoader(cwd, output, transpiler, await entries);
  return {
    exports: loader.run(join(compilation.out, 'index.ts')),
    import: (path) => loader.run(resolve(cwd, path)),
  };
}

/** A small CommonJS loader for TypeScript. Node loads all that is not TypeScript. */
class ModuleLoader {
  readonly #modules = new Map<string, { exports: ModuleExports }>();
  readonly #cwd: string;
  readonly #output: ReadonlyMap<string, string>;
  readonly #transpiler: Transpiler;
  readonly #entries: ReadonlyMap<string, unknown>;

  constructor(
    cwd: string,
    output: ReadonlyMap<string, string>,
    transpiler: Transpiler,
    entries: ReadonlyMap<string, unknown>,
  ) {
    this.#cwd = cwd;
    this.#output = output;
    this.#transpiler = transpiler;
    this.#entries = entries;
  }

  run(path: string): ModuleExports {
    const known = this.#modules.get(path);
    if (known) return known.exports;
    const module = { exports: {} };
    this.#modules.set(path, module);
    try {
      const script = this.#transpiler.transpile(path, this.#output.get(path) ?? readFileSync(path, 'utf8'));
      const globals = {
        module,
        exports: module.exports,
        require: (specifier: string) => this.#require(specifier, path),
        __filename: path,
        __dirname: dirname(path),
        [IMPORT_META]: { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) },
      };
      // The inner function lets a file declare a `require` or a `__dirname` of its own.
      const body = `(() => {${script}\n})()`;
      compileFunction(body, Object.keys(globals), { filename: path })(...Object.values(globals));
    } catch (error) {
      if (error instanceof CompilerError) throw error;
      const [reason] = messageOf(error).split('\n');
      throw new CompilerError(`${relative(this.#cwd, path)} cannot be loaded: ${reason}`, {
        help: 'this command runs the files of the bound classes and all that they import, without top-level await',
      });
    }
    return module.exports;
  }

  #require(specifier: string, importer: string): unknown {
    if (this.#entries.has(specifier)) return this.#entries.get(specifier);
    const path = isBuiltin(specifier) ? undefined : this.#transpiler.resolve(specifier, importer);
    if (path && /\.[cm]?tsx?$/.test(path)) return this.run(path);
    return createRequire(importer)(path ?? specifier);
  }
}
