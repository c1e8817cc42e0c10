import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { REPOSITORY } from '../support/project.js';

/** The README and the manual, by their paths from the repository's root. */
export const PAGES = globSync(['*.md', 'docs/*.md'], { cwd: REPOSITORY }).sort();

/** The pages whose samples need packages that only the package tests install. test/package follows them. */
export const PACKAGE_PAGES = ['docs/tutorial-service.md', 'docs/xades-and-schematron.md'];

export function read(path: string): string {
  return readFileSync(join(REPOSITORY, path), 'utf8').replaceAll('\r\n', '\n');
}
