// Follows each help that a program can follow: the edit that it carries, and each remedy that its words spell out.

import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { compile } from '../../../src/compiler/compile.js';
import type { Diagnostic } from '../../../src/compiler/diagnostics/diagnostic.js';
import { optionChanges } from '../../../src/compiler/edit/option-changes.js';
import { ACCEPTABLE } from '../../../src/compiler/link/user/checks/accepted.js';
import type { Settings } from '../../../src/compiler/settings.js';
import { TestProject } from '../../support/project.js';
import { CASES } from './help/cases.js';
import { REMEDIES } from './help/remedies.js';
import { element, wsdl } from './support.js';

const IMPORTS = "import { XmlAttribute, XmlElement, XmlElements, XmlType } from 'xmlbind';";
const numbered = (text: string, index: number) => text.replaceAll('#', String(index));
const CONTRACT = wsdl(
  CASES.map((one, index) => numbered(element('e#', one.content) + (one.types ?? ''), index)).join(''),
);
const SOURCES = CASES.map(({ classes = '', base, members }, index) =>
  numbered(
    `${IMPORTS} ${classes} @XmlElement('e#') export class C# ${base ? `extends ${base} ` : ''}{ ${members} }`,
    index,
  ),
);

interface Attempt {
  readonly diagnostic: Diagnostic;
  readonly remedy: RegExp | 'edit';
  readonly after: Buffer;
}

const shown = ({ code, message }: Diagnostic) => `${code}: ${message}`;

/** Each case has a file of its own, so one compilation tries a help of every case. */
async function follow(project: TestProject, files: readonly string[], given: Settings) {
  const settings = { ...given, cwd: project.dir, offline: true, wsdl: 'contract.wsdl' };
  const first = await compile(settings);
  const about = (file: string, all: readonly Diagnostic[]) =>
    all.filter(({ place }) => basename(place?.source.path ?? '') === file);
  const attempts = new Map<string, Attempt[]>();
  for (const file of files) {
    const own: Attempt[] = [];
    for (const diagnostic of about(file, first.diagnostics)) {
      const [change] = await optionChanges(diagnostic.fix ? [diagnostic.fix.edit] : []);
      if (change) own.push({ diagnostic, remedy: 'edit', after: change.after });
      for (const [remedy, apply] of file.endsWith('.ts') ? REMEDIES : []) {
        const found = remedy.exec(diagnostic.help ?? '');
        if (found) own.push({ diagnostic, remedy, after: Buffer.from(apply(project.read(file), found, diagnostic)) });
      }
    }
    attempts.set(file, own);
  }
  const faults = files.filter((file) => !attempts.get(file)?.length).map((file) => `no help for ${project.read(file)}`);
  for (let round = 0; ; round++) {
    const tried = [...attempts].flatMap(([file, { [round]: one }]) => (one ? { file, ...one } : []));
    if (tried.length === 0) return { faults, attempts: [...attempts.values()].flat() };
    const drafts = new Map(tried.map(({ file, after }) => [project.path(file), after]));
    const { diagnostics } = await compile(settings, { contract: first.contract, drafts });
    for (const { file, diagnostic, remedy, after } of tried) {
      const others = about(file, first.diagnostics).filter((one) => one !== diagnostic);
      // A message may name the type that has just been changed.
      const isOld = (one: Diagnostic) => others.some((old) => old.code === one.code);
      // What a class that is only read leaves out is noted, and that is the remedy's meaning.
      const isMeant = (one: Diagnostic) => one.code === 'unbound-content' && after.includes("direction: 'input'");
      const left = about(file, diagnostics).filter(
        (one) => shown(one) === shown(diagnostic) || !(isOld(one) || isMeant(one)),
      );
      if (left.length > 0)
        faults.push([shown(diagnostic), diagnostic.help, remedy, after, ...left.map(shown)].join('\n'));
    }
  }
}

it('mends a decorated class, and brings no new finding', { timeout: 180_000 }, async () => {
  const files = Object.fromEntries(SOURCES.map((source, index) => [`case${index}.ts`, source]));
  const project = new TestProject({ 'contract.wsdl': CONTRACT, ...files });
  const { faults, attempts } = await follow(project, Object.keys(files), { classes: ['case*.ts'] });
  expect(faults).toEqual([]);
  expect(attempts.length).toBeGreaterThan(90);
  const used = new Set(attempts.map(({ remedy }) => remedy));
  expect(REMEDIES.filter(([remedy]) => !used.has(remedy))).toEqual([]);
  const edited = new Set(attempts.filter(({ remedy }) => remedy === 'edit').map(({ diagnostic }) => diagnostic.code));
  expect(ACCEPTABLE.filter((code) => !edited.has(code))).toEqual(['assumed-conversion']);

  // Only a value that the class lacks, or a slip, is a reason to start with the type.
  const retyping = attempts.filter(({ diagnostic }) => /^(make|declare|take|add `\|)/.test(diagnostic.help ?? ''));
  expect([...new Set(retyping.map(({ diagnostic }) => diagnostic.message))]).toEqual([
    expect.stringContaining('must occur at least 2 times'),
  ]);
  expect(attempts.filter(({ diagnostic }) => / is (\w+), and \S+ is \1$/.test(diagnostic.message))).toEqual([]);
});

it('mends a binding file, and brings no new finding', { timeout: 180_000 }, async () => {
  const simple = CASES.flatMap(({ members, classes, content }, index) =>
    /^@XmlElement\(\) (get )?v[^@[<]*$/.test(members) && !classes && /^<element name="v" type="[^>]*>$/.test(content)
      ? index
      : [],
  );
  const mapping = (index: number) =>
    `<binding><mapping name="e${index}" class="C${index}"><value name="v" field="v"/></mapping></binding>`;
  const files = Object.fromEntries(simple.map((index) => [`case${index}.xml`, mapping(index)]));
  const source = simple.map((index) => SOURCES[index]?.replace(IMPORTS, '').replace(/@XmlElement\(.*?\)/g, ''));
  const project = new TestProject({ 'contract.wsdl': CONTRACT, 'classes.ts': source.join('\n'), ...files });
  const { faults, attempts } = await follow(project, Object.keys(files), {
    classes: ['classes.ts'],
    binding: Object.keys(files),
  });
  expect(faults.filter((fault) => !fault.startsWith('no help'))).toEqual([]);
  expect(attempts.length).toBeGreaterThan(15);
});
