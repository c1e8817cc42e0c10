import { normalize } from 'node:path';
import { ts } from '#analyser';
import type { Importable } from '../../code.js';
import { isInstalled } from './files.js';
import type { PackageEntry } from './loader.js';
import { exportsOf } from './symbols.js';

/** Finds how generated code can import a declaration. */
export class ExportFinder {
  readonly #program: ts.Program;
  readonly #packages: readonly PackageEntry[];
  readonly #userFiles: ReadonlySet<string>;
  readonly #names = new Map<ts.SourceFile, Map<ts.Node, string>>();

  /** @param userFiles Those that are imported by path even where a package also exports them. */
  constructor(program: ts.Program, packages: readonly PackageEntry[], userFiles: ReadonlySet<string>) {
    this.#program = program;
    this.#packages = packages;
    this.#userFiles = userFiles;
  }

  of(declaration: ts.Declaration, local: string): Importable | undefined {
    const file = declaration.getSourceFile();
    const byPath = isInstalled(file.fileName) ? [] : [{ specifier: normalize(file.fileName), path: file.fileName }];
    const entries = this.#userFiles.has(file.fileName) && byPath.length > 0 ? byPath : [...this.#packages, ...byPath];
    for (const { specifier, path } of entries) {
      const module = this.#program.getSourceFile(path);
      const name = module && this.#namesIn(module).get(declaration);
      if (name !== undefined) return name === local ? { from: specifier, name } : { from: specifier, name, local };
    }
    return undefined;
  }

  #namesIn(file: ts.SourceFile): Map<ts.Node, string> {
    let names = this.#names.get(file);
    if (names) return names;
    names = new Map();
    for (const [name, symbol] of exportsOf(this.#program.getTypeChecker(), file)) {
      for (const declaration of symbol.declarations ?? []) {
        if (!names.has(declaration) || name === symbol.name) names.set(declaration, name);
      }
    }
    this.#names.set(file, names);
    return names;
  }
}

/** The name in the source, which for a default export is not the symbol's. */
export function declaredName(declaration: ts.Declaration): string | undefined {
  const name = ts.getNameOfDeclaration(declaration);
  return name && ts.isIdentifier(name) ? name.text : undefined;
}
