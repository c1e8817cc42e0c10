import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import { parseBytes } from '../../contract/documents/files.js';
import { attribute, placeOf, type SourceNode } from '../../contract/documents/tree.js';
import { type ContractLimits, contractLimits } from '../../contract/limits.js';
import { ContractError, type Place } from '../../contract/source.js';
import { closest } from '../../contract/suggest.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import type { Drafts } from '../edit/model.js';
import { CODE_ATTRIBUTES } from './vocabulary.js';

/** Binding files as they were parsed, before any class is looked up. */
export interface BindingFiles {
  readonly documents: readonly BindingDocument[];
  /** Every file that was read, as absolute paths. */
  readonly files: readonly string[];
  /** The absolute paths of the source files that names such as `./model.ts#Customer` point to. */
  readonly modules: readonly string[];
  /** The last part of the name of each class that has a `<mapping>`. */
  readonly mapped: ReadonlySet<string>;
}

export interface BindingDocument {
  readonly root: SourceNode;
  /** The files that it includes, unless an earlier file has included them. */
  readonly includes: readonly BindingDocument[];
}

/** Parses binding files and what they include. Throws a `CompilerError` for one that is missing or malformed. */
export function loadBindingFiles(
  paths: readonly string[],
  limits?: Partial<ContractLimits>,
  drafts?: Drafts,
): BindingFiles {
  const files = new Set<string>();
  const modules = new Set<string>();
  const mapped = new Set<string>();

  const load = (path: string, from: Place | undefined): BindingDocument[] => {
    if (files.has(path)) return [];
    files.add(path);
    const root = parse(path, from, contractLimits(limits), drafts?.get(path));
    collectModules(root, modules);
    for (const name of root.children.flatMap((child) => attribute(child, 'class') ?? []))
      mapped.add(name.trim().replace(/.*[.#$]/, ''));
    const includes = root.children
      .filter((child) => child.localName === 'include')
      .flatMap((include) => {
        const target = includedPath(include);
        return target === undefined ? [] : load(target, placeOf(include));
      });
    return [{ root, includes }];
  };

  const documents = paths.flatMap((path) => load(resolve(path), undefined));
  return { documents, files: [...files], modules: [...modules], mapped };
}

/** The source file that a relative specifier means. Like an import, it may name the compiled `.js` file. */
export function sourceFileOf(specifier: string, fromFile: string): string | undefined {
  if (!isPath(specifier)) return undefined;
  const path = resolve(dirname(fromFile), specifier);
  const [, stem = path, flavour = ''] = /^(.*)\.([cm]?)[jt]sx?$/.exec(path) ?? [];
  return [`${stem}.${flavour}ts`, `${stem}.tsx`, `${stem}.d.${flavour}ts`, resolve(path, 'index.ts')].find(existsSync);
}

/** How generated code may import a file that a path names inside an installed package. None for any other. */
export function packageSpecifiersOf(specifier: string): string[] {
  const [, name, file = ''] = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
  if (name === undefined || !isPath(specifier)) return [];
  const [, stem = file, flavour = ''] = /^(.*?)(?:\.d)?\.([cm]?)[jt]s$/.exec(file) ?? [];
  return [name, `${name}${stem}.${flavour}js`, `${name}${stem}`];
}

export function isPath(specifier: string): boolean {
  return specifier.startsWith('.') || isAbsolute(specifier);
}

function includedPath(include: SourceNode): string | undefined {
  const path = attribute(include, 'path');
  if (!path) return undefined;
  if (/^[a-z][a-z+.-]+:/i.test(path)) {
    const help = 'copy the file next to this one, and give its relative path';
    throw new CompilerError(`cannot include ${path}: only files can be included`, { place: placeOf(include), help });
  }
  return resolve(dirname(include.source.path), path);
}

function parse(path: string, from: Place | undefined, limits: ContractLimits, draft: Buffer | undefined): SourceNode {
  let root: SourceNode;
  try {
    root = parseBytes(draft ?? readFileSync(path), path, limits).root;
  } catch (error) {
    if (error instanceof ContractError) throw new CompilerError(error.message, error);
    throw unreadable(path, error as NodeJS.ErrnoException, from);
  }
  if (root.localName !== 'binding') {
    throw new CompilerError(`${basename(path)} is not a binding file: its root is <${root.localName}>`, {
      place: placeOf(root),
      help: 'a binding file starts with <binding>; pass a contract with --wsdl or --schema',
    });
  }
  return root;
}

function unreadable(path: string, { code }: NodeJS.ErrnoException, place: Place | undefined): CompilerError {
  if (code === 'EISDIR') return new CompilerError(`the binding file ${path} is a folder`, { place });
  if (code !== 'ENOENT') return new CompilerError(`the binding file ${path} cannot be read (${code})`, { place });
  const meant = closest(basename(path), existsSync(dirname(path)) ? readdirSync(dirname(path)) : []);
  return new CompilerError(`the binding file ${path} does not exist`, {
    place,
    help: meant && `did you mean ${meant}?`,
  });
}

function collectModules(node: SourceNode, modules: Set<string>): void {
  for (const { localName, value } of node.attributes) {
    const hash = value.lastIndexOf('#');
    if (hash < 0 || !CODE_ATTRIBUTES.has(localName)) continue;
    const specifier = value.slice(0, hash).trim();
    const file = sourceFileOf(specifier, node.source.path);
    if (file && packageSpecifiersOf(specifier).length === 0) modules.add(file);
  }
  for (const child of node.children) collectModules(child, modules);
}
