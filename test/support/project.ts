import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from './folders.js';

export type Files = Readonly<Record<string, string | Uint8Array>>;

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));

/** The strictest settings that a user may have. */
export const STRICT_OPTIONS = {
  target: 'ES2022',
  module: 'NodeNext',
  types: ['node'],
  strict: true,
  exactOptionalPropertyTypes: true,
  noImplicitOverride: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
};

/** A user's project in a temporary folder, which is removed after the test file. `xmlbind` resolves to dist/. */
export class TestProject {
  readonly dir = temporaryFolder();

  /** It has a package.json for ES modules and a strict tsconfig.json, unless `files` brings its own. */
  constructor(files: Files = {}) {
    mkdirSync(this.path('node_modules/@types'), { recursive: true });
    symlinkSync(REPOSITORY, this.path('node_modules/xmlbind'), 'junction');
    symlinkSync(join(REPOSITORY, 'node_modules/@types/node'), this.path('node_modules/@types/node'), 'junction');
    this.write({
      'package.json': '{ "type": "module" }',
      'tsconfig.json': JSON.stringify({ compilerOptions: STRICT_OPTIONS }),
      ...files,
    });
  }

  /** Adds one of the repository's own packages. */
  install(name: string): void {
    symlinkSync(join(REPOSITORY, 'node_modules', name), this.path(`node_modules/${name}`), 'junction');
  }

  path(name: string): string {
    return join(this.dir, name);
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  has(name: string): boolean {
    return existsSync(this.path(name));
  }
}
