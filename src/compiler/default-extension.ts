import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

interface ProjectManifest {
  readonly type?: unknown;
  readonly devDependencies?: { readonly jest?: unknown };
}

/**
 * What a relative import ends in where none of the user's own shows it. `.js` suits every toolchain but Jest, which
 * does not look for the `.ts` file. A CommonJS package needs no ending.
 */
export function defaultExtension(folder: string): '.js' | '' {
  const manifest = nearestManifest(folder);
  return manifest?.type !== 'module' && manifest?.devDependencies?.jest ? '' : '.js';
}

function nearestManifest(folder: string): ProjectManifest | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').trim());
  } catch {
    return dirname(folder) === folder ? undefined : nearestManifest(dirname(folder));
  }
}
