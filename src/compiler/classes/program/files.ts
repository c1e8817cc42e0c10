import { statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { convertPathToPattern, globSync } from 'tinyglobby';
import { Project, ts } from '#analyser';
import { CompilerError } from '../../diagnostics/cannot-run.js';
import { isGenerated } from '../../emit/header.js';

/** Where ts-morph keeps the `lib.*.d.ts` files that it bundles. They are not on disk. */
export const LIB_FOLDER = '/node_modules/typescript/lib';

const SOURCE = /\.([cm]?ts|tsx)$/;
let bundled: ts.ModuleResolutionHost | undefined;

/** TypeScript names files with forward slashes on every system. */
export function slashed(path: string): string {
  return path.replaceAll(sep, '/');
}

export function isLibFile(path: string): boolean {
  return path.startsWith(`${LIB_FOLDER}/`);
}

export function isInstalled(path: string): boolean {
  return path.includes('/node_modules/');
}

/** Reads each file once, in whichever encoding its byte-order mark names. */
export class Files {
  readonly #texts = new Map<string, string | undefined>();

  /** @param drafts The texts that count in place of those on disk, by path. */
  constructor(drafts: ReadonlyMap<string, string> = new Map()) {
    for (const [path, text] of drafts) this.#texts.set(slashed(path), text);
  }

  read(path: string): string | undefined {
    if (isLibFile(path)) {
      bundled ??= new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
      return bundled.readFile(path);
    }
    if (!this.#texts.has(path)) this.#texts.set(path, ts.sys.readFile(path));
    return this.#texts.get(path);
  }

  isGenerated(path: string): boolean {
    return isGenerated(this.read(path) ?? '');
  }

  /** The sources that the globs match, sorted. A glob that starts with `!` takes files away. */
  match(globs: readonly string[], cwd: string): string[] {
    const excluded = globs.filter((glob) => glob.startsWith('!')).map((glob) => toPattern(glob.slice(1), cwd));
    const matched = new Set<string>();
    for (const glob of globs.filter((each) => !each.startsWith('!'))) {
      const ignore = glob.includes('node_modules') ? excluded : [...excluded, '**/node_modules/**'];
      const sources = globSync(toPattern(glob, cwd), { cwd, ignore, absolute: true }).filter((path) =>
        SOURCE.test(path),
      );
      const written = sources.filter((path) => !this.isGenerated(path));
      if (written.length === 0) {
        throw new CompilerError(
          `"${glob}" matches ${sources.length > 0 ? 'only generated files' : 'no TypeScript file'}`,
          {
            help: `name your own sources from ${cwd}, in quotes, as in --classes 'src/**/*.ts'`,
          },
        );
      }
      for (const path of written) matched.add(ts.sys.realpath ? slashed(ts.sys.realpath(path)) : path);
    }
    return [...matched].sort();
  }
}

/** The name of a real file or folder means itself, even with brackets in it. */
function toPattern(glob: string, cwd: string): string {
  try {
    statSync(resolve(cwd, glob));
    return convertPathToPattern(glob);
  } catch {
    return slashed(glob);
  }
}
