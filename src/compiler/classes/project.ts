import { normalize, resolve } from 'node:path';
import { ts } from '#analyser';
import type { Importable } from '../code.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { DeclaredClass } from './declared-class.js';
import { callSignatureOf } from './members.js';
import type { ClassInfo, Signature } from './model.js';
import { declaredName, ExportFinder } from './program/exports.js';
import { Files, isInstalled, slashed } from './program/files.js';
import { declaresType, mayRegister } from './program/globals.js';
import { ProgramLoader } from './program/loader.js';
import { specifiersInto } from './program/packages.js';
import { messageOf, placeAt } from './program/places.js';
import { exportsOf } from './program/symbols.js';
import { type ImportStyle, importStyleOf, type Tsconfig, Tsconfigs } from './program/tsconfig.js';
import { TypeReader } from './types.js';

export interface ProjectOptions {
  readonly cwd: string;
  /** Globs of the sources. */
  readonly classes: readonly string[];
  /** Globs of more sources, which are read only for the converters that they register. */
  readonly converters?: readonly string[] | undefined;
  /** By default, the nearest tsconfig.json that includes the classes. */
  readonly tsconfig?: string | undefined;
  /** The folder of the generated module, which imports the classes of other packages by those packages' names. */
  readonly out?: string | undefined;
  /** Absolute paths of more files to load at once. `resolve` loads any other when it is asked to, but more slowly. */
  readonly files?: readonly string[] | undefined;
  /** The texts that count in place of those on disk, by absolute path. */
  readonly drafts?: ReadonlyMap<string, string> | undefined;
}

export interface ExportedFunction {
  readonly signature: Signature;
  readonly export: Importable;
}

/** Reads the user's TypeScript without running it. Throws a CompilerError if a glob or the tsconfig is of no use. */
export function openProject(options: ProjectOptions): ClassProject {
  return new ClassProject(options);
}

export class ClassProject {
  /** The classes, interfaces and object type aliases that the matched files declare, by file and line. */
  readonly classes: readonly ClassInfo[];
  /** The first syntax error of each of the user's files. `readDecorators` passes these on. */
  readonly diagnostics: readonly Diagnostic[];
  /** How generated code should import relative files. */
  readonly importStyle: ImportStyle;
  /** The files that may call `registerConverter`. One that the user named for its converters must. */
  readonly registering: {
    readonly reader: TypeReader;
    readonly files: readonly { readonly file: ts.SourceFile; readonly isNamed: boolean }[];
  };
  readonly #loader: ProgramLoader;
  readonly #tsconfigs: Tsconfigs;
  readonly #userFiles: ReadonlySet<string>;
  readonly #readers: TypeReader[] = [];
  readonly #infos = new Map<ts.Node | ts.Type, DeclaredClass>();
  readonly #byName = new Map<string, ClassInfo[]>();

  constructor({
    cwd: folder,
    classes: globs,
    converters = [],
    tsconfig,
    out = '.',
    files: extra = [],
    drafts,
  }: ProjectOptions) {
    const cwd = slashed(resolve(folder));
    const files = new Files(drafts);
    const [ofClasses, ofConverters] = [files.match(globs, cwd), files.match(converters, cwd)];
    const matched = [...new Set([...ofClasses, ...ofConverters])];
    const roots = [...matched, ...extra.map(slashed)];
    this.#tsconfigs = new Tsconfigs(cwd, tsconfig);
    const home = slashed(resolve(cwd, out));
    const specifiers = (path: string): string[] => specifiersInto(path, home, files);
    const own = new Set(roots.filter((path) => specifiers(path).length === 0));
    // The tsconfig of another package knows neither how this one refers to it nor how the module is compiled.
    const main = mostUsed((own.size > 0 ? [...own] : [`${home}/index.ts`]).map((path) => this.#tsconfigs.of(path)));
    this.#userFiles = new Set([
      ...matched.filter((path) => own.has(path) && !path.endsWith('.d.ts')),
      ...main.fileNames,
    ]);
    this.#loader = new ProgramLoader(cwd, files, this.#tsconfigs, main, matched);
    // A file that declares no type, such as a server's entry, would bring in its packages' typings for nothing.
    const syntax = this.#loader.parseOnly(matched);
    const declaring = ofClasses
      .flatMap((path) => syntax.getSourceFile(path) ?? [])
      .filter((file) => file.statements.some(declaresType));
    const registering = matched.filter((path) => ofConverters.includes(path) || mayRegister(files.read(path) ?? ''));
    const sources = [...declaring.map(({ fileName }) => fileName), ...registering, ...extra.map(slashed)];
    this.#loader.importFrom(home, [...new Set(sources.flatMap(specifiers))]);
    const reader = this.#load(sources);
    this.registering = {
      reader,
      files: registering.flatMap((path) => {
        const file = reader.program.getSourceFile(path);
        return file ? { file, isNamed: ofConverters.includes(path) } : [];
      }),
    };
    this.classes = [...new Set(declaring.flatMap((file) => declaredIn(file, reader)))];
    for (const info of this.classes) this.#byName.set(info.name, [...this.find(info.name), info]);
    for (const [name, info] of declaring.flatMap((file) => instantiationsIn(file, reader))) {
      if (!this.#byName.has(name)) this.#byName.set(name, [info]);
    }
    this.diagnostics = [...this.#loader.parsed.values()]
      .filter(({ fileName }) => !isInstalled(fileName) && /\.[cm]?tsx?$/.test(fileName))
      .flatMap((file) => syntaxErrorIn(file, syntax));
    this.importStyle = importStyleOf(
      main.options,
      [...own].flatMap((path) => [...(this.#loader.specifiers.get(path) ?? [])]),
    );
  }

  /** The user's sources and tsconfig files that have been read. */
  get files(): readonly string[] {
    const paths = new Set([...this.#loader.parsed.keys(), ...this.#tsconfigs.sources]);
    return [...paths]
      .filter((path) => !isInstalled(path))
      .map(normalize)
      .sort();
  }

  /** The entries of `classes` that have this name. */
  find(name: string): ClassInfo[] {
    return [...(this.#byName.get(name) ?? [])];
  }

  /** What `import { exportName } from 'specifier'` would give in a file, which may be of any kind. */
  resolve(specifier: string, exportName: string, fromFile: string): ClassInfo | undefined {
    const found = this.#exported(specifier, exportName, fromFile);
    return found?.reader.classNamed(found.symbol);
  }

  /** Finds an exported function, or a constant that holds one. */
  resolveFunction(specifier: string, exportName: string, fromFile: string): ExportedFunction | undefined {
    const found = this.#exported(specifier, exportName, fromFile);
    const declaration = found?.symbol.valueDeclaration;
    if (!declaration) return undefined;
    const { reader, symbol } = found;
    const signature = callSignatureOf(reader, symbol, reader.checker.getTypeOfSymbol(symbol));
    const importable = reader.exports.of(declaration, declaredName(declaration) ?? 'defaultExport');
    return signature && importable && { signature, export: importable };
  }

  #exported(specifier: string, name: string, from: string): { reader: TypeReader; symbol: ts.Symbol } | undefined {
    const path = this.#loader.resolve(specifier, slashed(from))?.resolvedFileName;
    if (path === undefined) return undefined;
    const reader = this.#readers.find(({ program }) => program.getSourceFile(path)) ?? this.#load([path]);
    const file = reader.program.getSourceFile(path);
    const symbol = file && exportsOf(reader.checker, file).get(name);
    return symbol && { reader, symbol };
  }

  /** Every class that has been looked at. */
  get seen(): readonly DeclaredClass[] {
    return [...new Set(this.#infos.values())];
  }

  #load(roots: readonly string[]): TypeReader {
    const program = this.#loader.load(roots);
    const reader = new TypeReader(
      program,
      new ExportFinder(program, this.#loader.packages, this.#userFiles),
      this.#infos,
    );
    this.#readers.push(reader);
    return reader;
  }
}

function mostUsed(configs: readonly Tsconfig[]): Tsconfig {
  const counts = new Map<Tsconfig, number>();
  for (const config of configs) counts.set(config, (counts.get(config) ?? 0) + 1);
  return [...counts].reduce((most, next) => (next[1] > most[1] ? next : most))[0];
}

function declaredIn(node: ts.Node, reader: TypeReader): ClassInfo[] {
  if (ts.isSourceFile(node) || ts.isModuleBlock(node))
    return node.statements.flatMap((each) => declaredIn(each, reader));
  if (ts.isModuleDeclaration(node)) return node.body ? declaredIn(node.body, reader) : [];
  if (!ts.isClassDeclaration(node) && !ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node)) return [];
  const { checker } = reader;
  const symbol = node.name ? checker.getSymbolAtLocation(node.name) : checker.getTypeAtLocation(node).symbol;
  const info = symbol && reader.classNamed(symbol);
  // An alias of a class declares nothing new.
  return info && (!ts.isTypeAliasDeclaration(node) || info.name === node.name.text) ? [info] : [];
}

/** The aliases such as `type Users = Page<User>`, which are the only name that such a type has. */
function instantiationsIn(file: ts.SourceFile, reader: TypeReader): [string, ClassInfo][] {
  return file.statements.filter(ts.isTypeAliasDeclaration).flatMap(({ name }): [string, ClassInfo][] => {
    const symbol = reader.checker.getSymbolAtLocation(name);
    const info = symbol && reader.classNamed(symbol);
    return info?.generic ? [[name.text, info]] : [];
  });
}

function syntaxErrorIn(file: ts.SourceFile, program: ts.Program): Diagnostic[] {
  return program
    .getSyntacticDiagnostics(file)
    .slice(0, 1)
    .map((error) => ({
      severity: 'error',
      code: 'syntax-error',
      message: messageOf(error),
      place: placeAt(file, error.start, error.length),
      help: 'correct the syntax, or leave this file out of --classes',
    }));
}
