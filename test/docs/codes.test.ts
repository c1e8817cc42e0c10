import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';
import { DIAGNOSTIC_CODES } from '../../src/compiler/diagnostics/codes.js';
import { ACCEPTABLE } from '../../src/compiler/link/user/checks/accepted.js';
import { REPOSITORY } from '../support/project.js';
import { PAGES, read } from './pages.js';

/** The first cell of each row in the tables whose first column is headed Code. */
const ENTRIES = PAGES.flatMap((page) => [...read(page).matchAll(/^\| Code +\|.*\n.*\n((?:\|.*\n)+)/gm)])
  .flatMap(([, rows = '']) => rows.trim().split('\n'))
  .map((row) => row.split('|')[1] ?? '');

const codesIn = (cells: string[]) => cells.flatMap((cell) => cell.match(/[a-z-]+/g) ?? []).sort();

// tsc sees to it that no other code can be raised.
it('has one entry for each code, and none for any other', () => {
  expect(codesIn(ENTRIES)).toEqual(DIAGNOSTIC_CODES.toSorted());
});

it('marks the codes that a field can accept', () => {
  expect(codesIn(ENTRIES.filter((cell) => cell.includes('†')))).toEqual(ACCEPTABLE.toSorted());
});

it('lists no code that the source has stopped raising', () => {
  const source = globSync(['src/{cli,compiler,contract}/**/*.ts', '!**/diagnostics/codes.ts'], { cwd: REPOSITORY })
    .map(read)
    .join('\n')
    // A member of a union type raises nothing.
    .replace(/^ *\| '.*$/gm, '');
  expect(DIAGNOSTIC_CODES.filter((code) => !source.includes(`'${code}'`))).toEqual([]);
});

const ISSUE_CODES = [...read('src/codec/issue-codes.ts').matchAll(/\| '(.*)'/g)].map(([, code]) => code);

it('has one row for each run-time code, and none for any other', () => {
  const rows = [...read('docs/errors.md').matchAll(/^\| `([a-z-]+)` \|/gm)].map(([, code]) => code);
  expect(ISSUE_CODES.length).toBeGreaterThan(50);
  expect(rows).toEqual(['code', ...ISSUE_CODES]);
});

it('lists no run-time code that the source has stopped raising', () => {
  const files = globSync(['src/{codec,decorators,node,soap}/**/*.ts', '!**/issue-codes.ts'], { cwd: REPOSITORY });
  const source = files.map(read).join('\n');
  expect(ISSUE_CODES.filter((code) => !source.includes(`'${code}'`))).toEqual([]);
});
