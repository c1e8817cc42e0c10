import { expect, it } from 'vitest';
import { loadSettings } from '../../src/compiler/config.js';
import { TestProject } from '../support/project.js';

const withConfig = (content: string | Uint8Array): TestProject =>
  new TestProject({ 'xmlbind.config.json': content, 'src/deep/a.ts': '' });

it('finds the file upwards, and takes a string for a list', async () => {
  const project = withConfig('{ "$schema": "x", "wsdl": "a.wsdl", "classes": "src/*.ts", /* why */ "unwrap": true, }');
  expect(await loadSettings({ cwd: project.path('src/deep') })).toEqual({
    cwd: project.dir,
    wsdl: 'a.wsdl',
    classes: ['src/*.ts'],
    unwrap: true,
  });
});

it('lets given settings override it, with their paths relative to where they were given', async () => {
  const project = withConfig('{ "wsdl": "a.wsdl", "classes": ["x.ts"], "unwrap": true, "out": "gen" }');
  const given = { wsdl: 'http://127.0.0.1/a?wsdl', classes: ['*.ts', '!../b.ts'], operation: ['Add'], unwrap: false };
  expect(await loadSettings({ ...given, cwd: project.path('src/deep'), out: undefined })).toEqual({
    ...given,
    cwd: project.dir,
    classes: ['src/deep/*.ts', '!src/b.ts'],
    out: 'gen',
  });
});

it('reads the file that is named, and says if that is missing', async () => {
  const project = new TestProject({ 'conf/one.json': '{ "limits": { "maxImports": 3 } }' });
  const settings = await loadSettings({ cwd: project.dir, config: 'conf/one.json' });
  expect(settings).toEqual({ cwd: project.path('conf'), limits: { maxImports: 3 } });
  await expect(loadSettings({ cwd: project.dir, config: 'conf/on.json' })).rejects.toMatchObject({
    message: 'conf/on.json does not exist',
    help: 'did you mean one.json?',
  });
});

it.each(['utf8', 'utf16le'] as const)('reads %s with a byte-order mark', async (encoding) => {
  const { dir } = withConfig(Buffer.from('\ufeff{ "wsdl": "ü.wsdl" }', encoding));
  expect(await loadSettings({ cwd: dir })).toMatchObject({ wsdl: 'ü.wsdl' });
});

it.each([
  ['{\n  "wdsl": "a" }', '2:3 the config file has no key "wdsl"', 'did you mean "wsdl"?'],
  ['{ "role": "sevice" }', '1:11 "role" cannot be "sevice"', 'did you mean "service"?'],
  ['{ "dates": "temporal" }', '1:12 "dates" cannot be "temporal"', 'use one of string, date, instant'],
  ['{ "classes": ["a", 1] }', '1:20 "classes" must be a string or a list of strings', undefined],
  ['{ "unwrap": "yes" }', '1:13 "unwrap" must be true or false', undefined],
  ['{ "out": "" }', '1:10 this value is empty', undefined],
  ['{ "out": "a", "out": "b" }', '1:15 "out" is set twice', undefined],
  ['{ "limits": { "maxDepth": 0 } }', '1:27 "maxDepth" must be a whole number above 0', undefined],
  ['{ "out": "a" "wsdl": "b" }', '1:14 this is not JSON: comma expected', undefined],
  ['', '1:1 this is not JSON: value expected', undefined],
  ['[]', '1:1 the config file must be an object', expect.stringContaining('wsdl, schema')],
])('refuses %j at its position', async (content, problem, help) => {
  const error = await loadSettings({ cwd: withConfig(content).dir }).catch((thrown) => thrown);
  expect([`${error.place.line}:${error.place.column} ${error.message}`, error.help]).toEqual([problem, help]);
});
