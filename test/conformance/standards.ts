import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '../../src/compiler/settings.js';
import { CORPUS } from '../support/requirements.js';

interface Listed {
  name: string;
  schemas: string[];
  catalog?: string;
  documents: { path: string }[];
}

/** A contract of the corpus, with the paths of its valid documents. */
export interface CorpusContract {
  name: string;
  settings: Settings;
  documents: string[];
}

const manifest = join(CORPUS, 'standards/manifest.json');
const listed: Listed[] = existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : [];

export const STANDARDS: CorpusContract[] = listed.map(({ name, schemas, catalog, documents }) => {
  const locate = (path: string): string => join(CORPUS, 'standards', name, path);
  return {
    name,
    settings: { offline: true, schema: schemas.map(locate), catalog: catalog ? [locate(catalog)] : [] },
    documents: documents.map(({ path }) => locate(path)),
  };
});
