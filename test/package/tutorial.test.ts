import { symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { read } from '../docs/pages.js';
import { runSamples } from '../docs/samples.js';
import { TestProject } from '../support/project.js';
import { tool } from './trial.js';

const PACKAGES = ['typescript', 'jest', 'ts-jest', '@types/jest'];
const PAGE = read('docs/tutorial-service.md');
const WITH_EXTENSIONS = PAGE.replaceAll("from './generated'", "from './generated/index'").replace(
  /(from '\.\/[\w/]+)'/g,
  "$1.js'",
);

it.each([
  ['commonjs', PAGE],
  ['module', WITH_EXTENSIONS],
])('follows the tutorial to a passing Jest run, in a package of the type %s', async (type, page) => {
  const devDependencies = Object.fromEntries(PACKAGES.map((name) => [name, '*']));
  const project = new TestProject({ 'package.json': JSON.stringify({ type, devDependencies }) });
  for (const name of PACKAGES) symlinkSync(tool(name), project.path(`node_modules/${name}`), 'junction');
  expect(await runSamples(page, project)).toBe(5);
});
