import { expect, it } from 'vitest';
import { PAGES, read } from './pages.js';
import { OPT_IN, runSamples } from './samples.js';

it.each(PAGES.filter((path) => read(path).includes(OPT_IN)))('runs the samples of %s', async (path) => {
  expect(await runSamples(read(path))).toBeGreaterThan(0);
});

it.each([
  ['a type error', '```ts\n// src/a.ts\nexport const a: number = "";\n```', /TS2322/],
  ['other output', '```console\n$ node -p 1+1\n3\n```', /expected '2' to be '3'/],
  ['a program that prints something else', '```ts\nconsole.log(2);\n```\n```text output\n3\n```', /to be '3/],
  ['a command that fails', '```console\n$ node -e process.exit(1)\n```', /ended with 1/],
])('fails a page with %s', async (_, page, message) => {
  await expect(runSamples(page)).rejects.toThrow(message);
});
