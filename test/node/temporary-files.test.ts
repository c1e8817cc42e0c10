import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../support/folders.js';
import { succeed } from '../support/process.js';
import { TestProject } from '../support/project.js';

const PROGRAM = `
import { readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { temporaryFiles } from 'xmlbind/node';

const directory = process.argv[2];
const save = (text) => temporaryFiles({ directory }).save(new Blob([text]).stream());
const slice = await save('sliced').then((blob) => blob.slice(1).slice(1));
await save('forgotten').then(() => {});
for (let round = 0; round < 5 || (round < 200 && readdirSync(directory).length > 1); round++) {
  await setTimeout(20);
  gc();
}
console.log(readdirSync(directory).length, await slice.text());
`;

it('deletes a file when its Blob is collected, and the rest at the exit', async () => {
  const directory = temporaryFolder();
  const { dir } = new TestProject({ 'main.mjs': PROGRAM });
  const printed = await succeed(process.execPath, ['--expose-gc', 'main.mjs', directory], { cwd: dir });
  expect(printed.trim()).toBe('1 iced');
  expect(readdirSync(directory)).toEqual([]);
});
