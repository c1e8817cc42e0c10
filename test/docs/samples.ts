import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect } from 'vitest';
import { runCli } from '../support/cli.js';
import { execute, type Outcome } from '../support/process.js';
import { REPOSITORY, STRICT_OPTIONS, TestProject } from '../support/project.js';

/**
 * A page that has this comment is followed from top to bottom in an empty project, as a reader would.
 *
 * - A fence whose first line is a comment with a path, `// src/a.ts` or `<!-- a.xml -->`, is that file.
 * - Any other `ts` fence is a program of its own in src/, which must compile and run. A fence marked `output` after
 *   its language is what the last such program prints. All programs of a page share one compilation.
 * - In a `console` fence, each `$ ` line is run: `xmlbind`, `tsc`, `jest` or `node`, with or without `npx`. It must
 *   print the lines below it, where `…` stands for any text, and may fail only if those have an `error`.
 * - A `ts fragment` fence is an excerpt: its lines must stand together, with any indentation, in a file in src/.
 * - Other fences are left alone.
 * - A fence inside an HTML comment counts like any other, so a page can hide a file that only its samples need.
 *
 * At the end all TypeScript must compile. `<!-- copy examples/shop/shop.wsdl to shop.wsdl -->` brings in a file, and
 * `<!-- in src/a.ts, replace one with other -->` changes a word in one. `<!-- install dayjs -->` adds a package
 * that this repository has.
 */
export const OPT_IN = '<!-- samples are tested -->';

/** For a page with many short programs, whose time would go into starting Node. Each must show all that it prints. */
const ONE_PROCESS = '<!-- programs share a process -->';

const COPY = /^<!-- copy (?<from>\S+) to (?<to>\S+) -->$/;
const EDIT = /^<!-- in (?<edited>\S+), replace (?<before>\S+) with (?<after>\S+) -->$/;
const INSTALL = /^<!-- install (?<installed>\S+) -->$/;
const FENCE = /^```(?<info>.*)\n(?<text>[\s\S]*?)^```$/;
const STEP = new RegExp([COPY, EDIT, INSTALL, FENCE].map(({ source }) => source).join('|'), 'gm');
const FILE_NAME = /^(?:\/\/|<!--) ([\w./-]+\.\w+)(?: -->)?\n/;
const TSC = join(REPOSITORY, 'node_modules/typescript/bin/tsc');
/** In the project, where only a package test puts it. */
const JEST = 'node_modules/jest/bin/jest.js';
const TSCONFIG = { compilerOptions: { ...STRICT_OPTIONS, noUnusedLocals: false, rootDir: 'src', outDir: 'dist' } };

/** Follows a page, and gives the number of commands and programs that it ran. */
export async function runSamples(page: string, project = new TestProject()): Promise<number> {
  project.write({ 'tsconfig.json': JSON.stringify({ ...TSCONFIG, include: ['src'] }) });
  const programs: string[] = [];
  const outputs = new Map<number, string>();
  const excerpts: string[] = [];
  let commands = 0;
  let isCompiled = true;
  for (const { groups = {} } of page.replaceAll('\r\n', '\n').matchAll(STEP)) {
    const { from, to, installed, edited, before = '', after = '', info = '', text = '' } = groups;
    const [line = '', name] = FILE_NAME.exec(text) ?? [];
    if (info === 'ts fragment') excerpts.push(text);
    if (info.endsWith(' fragment')) continue;
    if (from && to) project.write({ [to]: readFileSync(join(REPOSITORY, from)) });
    else if (installed) project.install(installed);
    else if (edited) project.write({ [edited]: project.read(edited).replace(before, after) });
    else if (info.endsWith(' output')) outputs.set(programs.length - 1, text);
    else if (name) project.write({ [name]: text.slice(line.length) });
    else if (info === 'ts') project.write({ [`src/sample${programs.push(text)}.ts`]: text });
    else if (info === 'console') {
      for (const entry of text.split(/^\$ /m).slice(1)) {
        await expectOutput(project, entry);
        isCompiled ||= /^(npx )?tsc\n/.test(entry);
        commands++;
      }
    }
    if (info === 'ts') isCompiled = false;
  }
  if (!isCompiled) await expectOutput(project, 'tsc');
  expectExcerpts(project, excerpts);
  if (page.includes(ONE_PROCESS)) await expectJointOutput(project, programs, outputs);
  else await expectEachOutput(project, programs, outputs);
  return commands + programs.length;
}

async function expectEachOutput(project: TestProject, programs: string[], outputs: Map<number, string>): Promise<void> {
  for (const [index, text] of programs.entries()) {
    const outcome = await run(project, `node dist/sample${index + 1}.js`);
    expect(outcome, text).toMatchObject({ status: 0, stderr: '' });
    if (outputs.has(index)) expect(outcome.stdout, text).toBe(outputs.get(index));
  }
}

async function expectJointOutput(
  project: TestProject,
  programs: string[],
  outputs: Map<number, string>,
): Promise<void> {
  project.write({
    'dist/samples.js': programs.map((_, index) => `await import('./sample${index + 1}.js');`).join('\n'),
  });
  const { status, stdout, stderr } = await run(project, 'node dist/samples.js');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toBe([...outputs.values()].join(''));
}

function expectExcerpts(project: TestProject, excerpts: readonly string[]): void {
  const unindented = (text: string) => text.replace(/^[ \t]+/gm, '');
  const sources = globSync('src/**/*.ts', { cwd: project.dir }).map((path) => unindented(project.read(path)));
  const strays = excerpts.filter((excerpt) => !sources.some((source) => source.includes(unindented(excerpt))));
  expect(strays, 'fragments that are in no compiled file').toEqual([]);
}

/** @param entry A command, and below it what it prints. */
async function expectOutput(project: TestProject, entry: string): Promise<void> {
  const [command = '', ...lines] = entry.split('\n');
  const shown = lines.join('\n').trim();
  const { status, stdout, stderr } = await run(project, command);
  const printed = (stderr + stdout).trim();
  const pattern = shown.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replace(/\s*…\s*/g, '[^]*');
  if (!new RegExp(`^${pattern}$`).test(printed)) expect(printed, command).toBe(shown);
  expect(status !== 0, `${command} ended with ${status}`).toBe(/\berror\b/.test(shown));
}

function run(project: TestProject, command: string): Promise<Outcome> {
  const words = [...command.replace(/^npx /, '').matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
  const [program, ...args] = words;
  if (program === 'xmlbind') return runCli(project, ...args);
  if (program === 'jest') return execute(process.execPath, [JEST, '--colors=false', ...args], { cwd: project.dir });
  if (program !== 'tsc' && program !== 'node') throw new Error(`a sample cannot run ${program}; use an sh fence`);
  return execute(process.execPath, program === 'tsc' ? [TSC, ...args] : args, { cwd: project.dir });
}
