import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { contractNames } from '../../../src/compiler/emit/contract-names.js';
import { element, group, root, unqualifiedSchema } from '../../codec/support.js';
import { runCli } from '../../support/cli.js';
import { build } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';

const numbers = (count: number) => Array.from({ length: count }, (_, index) => index);
const value = (text: string | number, documentation: string) =>
  `<xs:enumeration value="${text}"><xs:annotation><xs:documentation>${documentation}</xs:documentation></xs:annotation></xs:enumeration>`;
const restriction = (name: string, base: string, facets: string) =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
const holding = (type: string) => root('r', group('sequence', [element('a', type)]));

async function moduleOf(content: string) {
  const { compilation } = await build(new TestProject({ 'a.xsd': unqualifiedSchema(content) }), { schema: ['a.xsd'] });
  return compilation.emit().get('index.ts') as string;
}

describe("the contract's name", () => {
  const cwd = resolve('/projects/shop');

  it.each([
    ['contracts/a.wsdl', 'contracts/a.wsdl'],
    [resolve(cwd, 'contracts/a.wsdl'), 'contracts/a.wsdl'],
    [resolve('/home/ann/a.wsdl'), 'a.wsdl'],
    ['file:///home/ann/a.wsdl', 'a.wsdl'],
    ['https://ann:secret@example.com/a.svc?singleWsdl', 'https://example.com/a.svc?singleWsdl'],
    ['https://example.com/a;jsessionid=secret?code=secret&wsdl#secret', 'https://example.com/a?wsdl'],
    ['https://example.com/a?secret', 'https://example.com/a'],
    ['a\nb.wsdl', 'a b.wsdl'],
  ])('for %j is %s', (wsdl, name) => {
    expect(contractNames({ wsdl }, cwd)).toEqual([name]);
  });

  it('does not depend on the order of the schemas', () => {
    expect(contractNames({ wsdl: 'z.wsdl', schema: ['b.xsd', 'a.xsd'] }, cwd)).toEqual(['z.wsdl', 'a.xsd', 'b.xsd']);
  });
});

describe('the documentation of enumeration values', () => {
  it('is inherited by a restriction, and cannot end its comment', async () => {
    const all = restriction('All', 'xs:string', value('a', 'First */ one.') + value('b', 'Second.'));
    const code = await moduleOf(all + restriction('Some', 'All', '<xs:enumeration value="a"/>') + holding('Some'));
    expect(code).toContain("/** - `a`: First *\\/ one. */\nexport type Some = 'a';");
  });

  it('stands once after the types where it is long', async () => {
    const values = numbers(20).map((index) => value(index, `Level ${index}.`));
    const code = await moduleOf(restriction('Level', 'xs:int', values.join('')) + holding('Level'));
    expect(code).toContain('See "Values of Level", after the types in this file.');
    expect(code).toMatch(/\/\*\n \* Values of Level:\n \* - `0`: Level 0\.\n.* - `19`: Level 19\.\n \*\//s);
  });
});

it('names no schema type for a field that classes share, where their schema types differ', async () => {
  const shared = numbers(20).map((index) => element(`e${index}`, 'xs:int'));
  const types = numbers(10).map((index) =>
    root(`r${index}`, group('sequence', [...shared, element('day', index === 5 ? 'xs:time' : 'xs:date')])),
  );
  const code = await moduleOf(types.join(''));
  expect(code).toContain('  /** Schema type: `xs:int`. */\n  e19: number;\n  day: string;\n}');
});

describe('a module that has the right code and other comments', () => {
  const SCHEMA = unqualifiedSchema(restriction('Level', 'xs:int', value(1, 'Low.')) + holding('Level'));

  async function withoutComments(file: string, ...flags: string[]) {
    const project = new TestProject({ 'a.xsd': SCHEMA });
    const path = `src/generated/${file}`;
    const run = (command: string) => runCli(project, command, '--schema', 'a.xsd', ...flags);
    await run('generate');
    const generated = project.read(path);
    const earlier = generated.replace(/^\/\/ Contract.*\n/m, '').replace(/^ {2}\/\*\*.*?\*\/\n/gms, '');
    expect(generated).toContain('Low.');
    expect(earlier).not.toContain('Low.');
    project.write({ [path]: earlier });
    return { run, generated, earlier, read: () => project.read(path) };
  }

  it('passes check, and is refreshed by generate', async () => {
    const { run, generated, read } = await withoutComments('index.ts');
    expect(await run('check')).toMatchObject({ status: 0 });
    expect(await run('generate')).toMatchObject({ status: 0 });
    expect(read()).toBe(generated);
  });

  it("is left alone where it is the user's to edit", async () => {
    const { run, earlier, read } = await withoutComments('classes.ts', '-d', 'jaxbri');
    expect(await run('generate')).toMatchObject({ status: 0 });
    expect(read()).toBe(earlier);
  });
});
