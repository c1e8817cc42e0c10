import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { REPOSITORY } from '../support/project.js';
import { read } from './pages.js';

const PAGE = read('docs/CONTRIBUTING.md');

const quotedIn = (text: string) => [...text.matchAll(/`([^`\n]+)`/g)].map(([, quoted = '']) => quoted);

it('names only files that exist', () => {
  const paths = quotedIn(PAGE).filter((quoted) => /^(src|test|docs|bindings)\/\S*$/.test(quoted));
  expect(paths.length).toBeGreaterThan(40);
  expect(paths.filter((path) => !existsSync(join(REPOSITORY, path)))).toEqual([]);
});

it('names only places that those files have', () => {
  const rows = [...PAGE.matchAll(/\| `([\w/.-]+\.(?:ts|md))` \| ([^|]*)\|/g)];
  const places = rows.flatMap(([, path = '', cell = '']) => quotedIn(cell).map((place) => ({ path, place })));
  expect(places.length).toBeGreaterThan(30);
  expect(places.filter(({ path, place }) => !read(path).includes(place))).toEqual([]);
});
