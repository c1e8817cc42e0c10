import { rmSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { check, generate, watch } from '../../../src/compiler/index.js';
import { SHOP } from '../../support/contracts.js';
import { TestProject } from '../../support/project.js';

it('runs again when a missing contract appears, a class is added, or the config file changes', async () => {
  const config = (out: string) => ({
    'xmlbind.config.json': JSON.stringify({ wsdl: 'shop.wsdl', classes: 'src/**/*.ts', out }),
  });
  const project = new TestProject({ ...config('src/one'), 'src/empty.ts': '' });
  const events = watch({ cwd: project.dir }, generate);
  onTestFinished(async () => void (await events.return(undefined as never)));
  const next = async () => (await events.next()).value;

  expect(await next()).toMatchObject({ error: { message: expect.stringContaining('shop.wsdl does not exist') } });
  project.write({ 'shop.wsdl': SHOP['shop.wsdl'] });
  expect(await next()).toMatchObject({ result: { written: [project.path('src/one/index.ts')] } });
  project.write({ 'src/deep/catalog.ts': SHOP['src/catalog.ts'] });
  await next();
  expect(project.read('src/one/index.ts')).toContain('../deep/catalog.js');
  project.write(config('src/two'));
  expect(await next()).toMatchObject({ result: { written: [project.path('src/two/index.ts')] } });
});

it.each([
  ['an imported file', 'shared'],
  ['the folder of the classes', 'src'],
])('survives the deletion and the return of %s, and sees edits after that', async (_, folder) => {
  const files = {
    'shared/id.ts': 'export type Id = string;',
    'src/a.ts': `import { XmlElement } from 'xmlbind'; import type { Id } from '../shared/id.js';
      @XmlElement('a') export class A { @XmlElement() id!: Id }`,
  };
  const project = new TestProject(files);
  const events = watch({ cwd: project.dir, classes: ['src'] }, check);
  onTestFinished(async () => void (await events.return(undefined as never)));
  const passes = async () => {
    const { value } = await events.next();
    return 'result' in value && value.result.ok;
  };

  expect(await passes()).toBe(true);
  rmSync(project.path(folder), { recursive: true });
  expect(await passes()).toBe(false);
  project.write(files);
  expect(await passes()).toBe(true);
  project.write({ [`${folder}/${folder === 'src' ? 'b' : 'id'}.ts`]: 'class {' });
  expect(await passes()).toBe(false);
});
