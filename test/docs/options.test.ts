import { expect, it } from 'vitest';
import * as decorators from '../../src/decorators/decorators.js';
import * as optionTable from '../../src/decorators/option-table.js';
import { PAGES, read } from './pages.js';
import { OPT_IN } from './samples.js';

const DECORATORS = Object.keys(decorators).map((name) => `@${name}`);
const OPTIONS = Object.entries(optionTable)
  .filter(([name]) => name.endsWith('_OPTIONS'))
  .flatMap(([, table]) => Object.keys(table));

/** A decorator and its arguments, which may have one level of parentheses, as in `type: () => Line`. */
const DECORATOR_CALL = /(@Xml\w+)\(((?:[^()]|\([^()]*\))*)\)/g;

/** The decorators and their options in a program. The same words in a comment or another object do not count. */
function usedInProgram(text: string): string[] {
  const calls = [...text.replace(/\/\/.*/g, '').matchAll(DECORATOR_CALL)];
  return calls.flatMap(([, decorator = '', given = '']) => [
    decorator,
    ...(given.match(/(?<=[{,]\s+)\w+(?=:)/g) ?? []),
  ]);
}

/** What the tested samples of a page use, in those sections that also show XML. */
function shownOn(page: string): string[] {
  if (!page.includes(OPT_IN)) return [];
  return page.split(/^#+ /m).flatMap((section) => {
    const fences = [...section.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)]
      .map(([, info = '', text = '']) => ({ info, text }))
      .filter(({ info }) => !info.endsWith(' fragment'));
    if (!fences.some(({ text }) => /<\/[\w:]+>|\/>/.test(text))) return [];
    return fences.flatMap(({ info, text }) => {
      if (info === 'ts') return usedInProgram(text);
      const isBindingFile = /^<!-- \S+ -->\n<binding/.test(text);
      return isBindingFile ? [...text.matchAll(/ xb:(\w+)=/g)].map(([, name = '']) => name) : [];
    });
  });
}

it('shows every decorator and every option in a tested sample, with its XML', () => {
  const shown = new Set(PAGES.map(read).flatMap(shownOn));
  const wanted = new Set([...DECORATORS, ...OPTIONS]);
  expect(wanted.size).toBeGreaterThan(40);
  expect([...wanted].filter((name) => !shown.has(name))).toEqual([]);
});

it('lists every option of a decorator in the index', () => {
  const [, index = ''] = /^## Index of options$([\s\S]*?)^## /m.exec(read('docs/decorators.md')) ?? [];
  const listed = [...index.matchAll(/^\| \[(.*?)\]/gm)].flatMap(([, names = '']) => names.match(/\w+/g) ?? []);
  const wanted = new Set(OPTIONS.filter((name) => !(name in optionTable.BINDING_FILE_OPTIONS)));
  expect(listed.sort()).toEqual([...wanted].sort());
});

it('counts only a sample that is tested and has XML', () => {
  const program = "class A { @XmlText({ cdata: true }) a = { keep: true }; } // @XmlID({ path: 'b' })\n";
  const page = (info: string, output: string) => `\`\`\`${info}\n${program}\`\`\`\n\`\`\`xml output\n${output}\n\`\`\``;
  expect(shownOn(`${OPT_IN}\n${page('ts', '<a/>')}`)).toEqual(['@XmlText', 'cdata']);
  expect(shownOn(`${OPT_IN}\n${page('ts', 'true')}`)).toEqual([]);
  expect(shownOn(`${OPT_IN}\n${page('ts fragment', '<a/>')}`)).toEqual([]);
  expect(shownOn(page('ts', '<a/>'))).toEqual([]);
});
