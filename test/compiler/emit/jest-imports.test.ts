import { expect, it } from 'vitest';
import { compileProject } from '../../support/compile.js';
import { SHOP } from '../../support/contracts.js';
import { TestProject } from '../../support/project.js';

const devDependencies = { jest: '30' };

it.each([
  [{ devDependencies }, ''],
  [{ devDependencies, type: 'module' }, '.js'],
  [{}, '.js'],
])('ends imports in the package %j with "%s", where no import of the user shows how', async (manifest, ending) => {
  const project = new TestProject({ ...SHOP, 'package.json': JSON.stringify(manifest) });
  const own = await compileProject(project, { wsdl: 'shop.wsdl', classes: ['src/catalog.ts'] });
  expect(own.emit().get('index.ts')).toContain(`from '../catalog${ending}';`);
  const generated = await compileProject(project, { wsdl: 'shop.wsdl', databinding: 'jaxbri' });
  expect(generated.emit().get('index.ts')).toContain(`from './classes${ending}';`);
});
