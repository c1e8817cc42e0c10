import { expect, it } from 'vitest';
import { PACKAGE_PAGES, PAGES, read } from './pages.js';
import { OPT_IN, runSamples } from './samples.js';

it.each(PAGES.filter((path) => read(path).includes(OPT_IN)))('runs the samples of %s', async (path) => {
  expect(await runSamples(read(path))).toBeGreaterThan(0);
});

it('leaves no TypeScript sample untested', () => {
  const untested = PAGES.filter((path) => hasUntestedSample(read(path), PACKAGE_PAGES.includes(path)));
  expect(untested).toEqual([]);
  expect(PAGES.length).toBeGreaterThan(20);
});

it.each([
  ['on a page that is not followed', '```ts\n1;\n```'],
  ['that is indented', `${OPT_IN}\n- item\n  \`\`\`ts\n  1;\n  \`\`\``],
  ['under another name for the language', `${OPT_IN}\n\`\`\`typescript\n1;\n\`\`\``],
])('finds a sample %s', (_, page) => {
  expect(hasUntestedSample(page, false)).toBe(true);
});

/** @param isFollowedElsewhere Whether a package test follows the page, which then needs no comment. */
function hasUntestedSample(page: string, isFollowedElsewhere: boolean): boolean {
  const openings = page.match(/^[ >]*(```|~~~)+ *(tsx?|[cm]ts|typescript)\b.*$/gim) ?? [];
  const isFollowed = isFollowedElsewhere || page.includes(OPT_IN);
  return openings.some((opening) => !isFollowed || !/^```ts( fragment)?$/.test(opening));
}

it.each([
  ['a type error', '```ts\n// src/a.ts\nexport const a: number = "";\n```', /TS2322/],
  ['a fragment of no file', '```ts fragment\nconst a = 1;\n```', /in no compiled file/],
  ['other output', '```console\n$ node -p 1+1\n3\n```', /expected '2' to be '3'/],
  ['a program that prints something else', '```ts\nconsole.log(2);\n```\n```text output\n3\n```', /to be '3/],
  ['shared output that is not shown', '<!-- programs share a process -->\n```ts\nconsole.log(2);\n```', /expected '2/],
  ['a command that fails', '```console\n$ node -e process.exit(1)\n```', /ended with 1/],
])('fails a page with %s', async (_, page, message) => {
  await expect(runSamples(page)).rejects.toThrow(message);
});
