import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'jsonc-parser';
import { globSync } from 'tinyglobby';
import { ts } from '#analyser';
import type { Place, SourceText } from '../../contract/source.js';
import { positionAt } from '../../xml/syntax-error.js';
import { slashed } from '../classes/program/files.js';
import { Tsconfigs } from '../classes/program/tsconfig.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';

interface ToolchainManifest {
  readonly name?: string;
  readonly version?: string;
  readonly workspaces?: unknown;
  readonly scripts?: Record<string, string>;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
}

interface SwcConfig {
  readonly jsc?: {
    readonly parser?: { readonly decorators?: boolean };
    readonly transform?: { readonly legacyDecorator?: boolean; readonly decoratorVersion?: string };
  };
}

const SET_LEGACY = 'set "experimentalDecorators": true in tsconfig.json';
const COMPILE_FIRST =
  'build with tsc or run with tsx, or keep decorators out of your source with --binding binding.xml';
const LEGACY_TOOLS = ['vite', 'vitest', 'next', '@swc-node/register'];
const RUNS_TYPESCRIPT = /(^|[\s&;|])node\s(?![^&;|]*(--import|--loader|--require|-r)\b)[^&;|]*\.[cm]?ts\b/;

/** What builds and runs the user's source, as far as its files tell. */
export class Toolchain {
  readonly #folder: string;
  readonly #options: ts.CompilerOptions;
  readonly #tsconfigs: readonly SourceText[];
  readonly #source: SourceText | undefined;
  readonly #manifest: ToolchainManifest;

  /** @param file One of the user's sources. */
  constructor(file: string, cwd: string, tsconfig: string | undefined) {
    const { options, sources } = new Tsconfigs(cwd, tsconfig).of(slashed(file));
    this.#folder = dirname(file);
    this.#options = options;
    this.#tsconfigs = sources.map(read);
    this.#source = this.#nearest('package.json');
    this.#manifest = jsonOf<ToolchainManifest>(this.#source);
  }

  get isLegacy(): boolean {
    return this.#options.experimentalDecorators === true;
  }

  get emitsMetadata(): boolean {
    return this.#options.emitDecoratorMetadata === true;
  }

  get isolatesModules(): boolean {
    return this.#options.isolatedModules === true || this.#options.verbatimModuleSyntax === true;
  }

  /** The generated module imports xmlbind, however the classes are bound. */
  installation(): Diagnostic[] {
    const isThere = this.#manifest.name === 'xmlbind' || this.#installed('xmlbind') !== undefined;
    if (isThere || (this.#declared('xmlbind') && this.#nearest('.pnp.cjs'))) return [];
    return [
      problem(
        'xmlbind is not installed in this project, and your program will import it',
        placeIn([this.#source], 'dependencies'),
        'run `npm install xmlbind`',
      ),
    ];
  }

  /** @param parameter A constructor's parameter that gets a decorator. */
  decoratorProblems(parameter: Place | undefined): Diagnostic[] {
    const dialect = this.isLegacy ? undefined : this.#dialect(parameter);
    return [this.#stripping(), dialect, this.#swc(), this.#babel()].filter((one) => one !== undefined);
  }

  #typeScriptBefore(major: number, minor: number): boolean {
    // A caret allows the newest of a major version.
    const version =
      this.#installed('typescript')?.version ?? this.#declared('typescript')?.replace(/^\^(\d+)\..*/, '$1.99');
    const [, first, second] = /(\d+)\.(\d+)/.exec(version ?? '') ?? [];
    return Number(first) < major || (Number(first) === major && Number(second) < minor);
  }

  #stripping(): Diagnostic | undefined {
    const [script] = Object.entries(this.#manifest.scripts ?? {}).find(([, line]) => RUNS_TYPESCRIPT.test(line)) ?? [];
    if (script !== undefined) {
      const message = `the script "${script}" leaves TypeScript to Node, which strips types and cannot run decorators`;
      return problem(message, placeIn([this.#source], script), COMPILE_FIRST);
    }
    if (!this.#options.erasableSyntaxOnly) return undefined;
    const message = 'erasableSyntaxOnly prepares your source for type stripping, which cannot run decorators';
    return problem(message, placeIn(this.#tsconfigs, 'erasableSyntaxOnly'), COMPILE_FIRST);
  }

  /** All of these have one fix, so only the first is told. */
  #dialect(parameter: Place | undefined): Diagnostic | undefined {
    if (parameter) {
      const message = 'standard decorators cannot be used on a constructor parameter';
      // The others are inferred from the project's files, and this one is certain not to compile.
      return { ...problem(message, parameter, `${SET_LEGACY}, or use --binding binding.xml`), severity: 'error' };
    }
    if (this.#typeScriptBefore(5, 2)) {
      const message = 'this TypeScript is too old for standard decorators, which need 5.2';
      return problem(message, placeIn([this.#source], 'typescript'), `${SET_LEGACY}, or update TypeScript`);
    }
    return this.bundlerProblem() ?? this.targetProblem();
  }

  /** In a workspace, the tool may be a dependency of the root, or of a package that imports this one. */
  bundlerProblem(): Diagnostic | undefined {
    // The examples lie inside this package, and are not built with its tools.
    if (this.isLegacy || this.#manifest.name === 'xmlbind') return undefined;
    for (const source of [this.#source, ...this.#workspace()]) {
      const tool = LEGACY_TOOLS.find((name) => declaredIn(jsonOf<ToolchainManifest>(source), name));
      if (tool) return problem(`${tool} may not compile standard decorators`, placeIn([source], tool), SET_LEGACY);
    }
    return undefined;
  }

  /** The manifests of the workspace's root, and of its packages that depend on this one. */
  #workspace(): SourceText[] {
    const root = foldersAround(this.#folder).find(
      (folder) =>
        existsSync(join(folder, 'package.json')) &&
        (existsSync(join(folder, 'pnpm-workspace.yaml')) ||
          jsonOf<ToolchainManifest>(read(join(folder, 'package.json'))).workspaces),
    );
    if (root === undefined) return [];
    const { name = '' } = this.#manifest;
    const members = globSync('**/package.json', { cwd: root, absolute: true, deep: 3, ignore: '**/node_modules/**' });
    const users = members
      .sort()
      .map(read)
      .filter((source) => declaredIn(jsonOf<ToolchainManifest>(source), name));
    return [read(join(root, 'package.json')), ...users];
  }

  /** `tsc --init` sets such a target. */
  targetProblem(): Diagnostic | undefined {
    if (this.isLegacy || this.#options.target !== ts.ScriptTarget.ESNext) return undefined;
    const message = 'with the target ESNext, decorators are left in the output, and Node cannot run them';
    return problem(message, placeIn(this.#tsconfigs, 'target'), `set "target": "ES2022", or ${SET_LEGACY}`);
  }

  #swc(): Diagnostic | undefined {
    const config = this.#nearest('.swcrc');
    const tool = ['@swc/cli', '@swc/jest', 'swc-loader'].find((name) => this.#declared(name));
    const { parser, transform } = jsonOf<SwcConfig>(config).jsc ?? {};
    const hasDialect = this.isLegacy ? transform?.legacyDecorator : transform?.decoratorVersion === '2023-11';
    if (!(config ?? tool) || (parser?.decorators && hasDialect)) return undefined;
    const dialect = this.isLegacy ? 'legacyDecorator to true' : 'decoratorVersion to "2023-11"';
    const help = `in .swcrc, set jsc.parser.decorators to true and jsc.transform.${dialect}`;
    return problem(
      'SWC is not set up for decorators',
      config ? placeIn([config], 'jsc') : placeIn([this.#source], tool ?? ''),
      help,
    );
  }

  #babel(): Diagnostic | undefined {
    const [preset, plugin] = ['@babel/preset-typescript', '@babel/plugin-proposal-decorators'] as const;
    if (!this.#declared(preset) || this.#declared(plugin)) return undefined;
    const help = `add ${plugin}, with { "version": "${this.isLegacy ? 'legacy' : '2023-11'}" }`;
    return problem('Babel has no plugin for decorators', placeIn([this.#source], preset), help);
  }

  #declared(name: string): string | undefined {
    return declaredIn(this.#manifest, name);
  }

  #installed(name: string): ToolchainManifest | undefined {
    const source = this.#nearest(join('node_modules', name, 'package.json'));
    return source && jsonOf<ToolchainManifest>(source);
  }

  #nearest(name: string): SourceText | undefined {
    const folder = foldersAround(this.#folder).find((one) => existsSync(join(one, name)));
    return folder === undefined ? undefined : read(join(folder, name));
  }
}

/** The folder itself comes first. */
function foldersAround(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersAround(dirname(folder))];
}

function declaredIn({ dependencies, devDependencies }: ToolchainManifest, name: string): string | undefined {
  const range = dependencies?.[name] ?? devDependencies?.[name];
  return typeof range === 'string' ? range : undefined;
}

function read(path: string): SourceText {
  return { path, text: readFileSync(path, 'utf8').replace(/^\ufeff/, '') };
}

function jsonOf<T>(source: SourceText | undefined): Partial<T> {
  return (source && parse(source.text)) ?? {};
}

/** Where the first of the JSON files has a key. */
function placeIn(sources: readonly (SourceText | undefined)[], key: string): Place | undefined {
  for (const source of sources) {
    const offset =
      source?.text.search(new RegExp(`(?<=^[^/\\n]*|[{,]\\s*)"${key.replace(/\W/g, '\\$&')}"\\s*:`, 'm')) ?? -1;
    if (source && offset >= 0) return { source, ...positionAt(source.text, offset), length: key.length + 2 };
  }
  return undefined;
}

function problem(message: string, place: Place | undefined, help: string): Diagnostic {
  return { severity: 'warning', code: 'toolchain', message, place, help };
}
