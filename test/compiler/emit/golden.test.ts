import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { compileProject } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';
import { typeErrors } from '../../support/tsc.js';

const WSDL = readFileSync(new URL('golden/parcels.wsdl', import.meta.url));

// The copies end in .txt, so that no formatter or compiler takes them for the project's own source.
it.each([
  ['adb', 'index.ts'],
  ['jaxbri', 'classes.ts'],
] as const)('generates the golden copy of -d %s', async (databinding, file) => {
  const project = new TestProject({ 'contracts/parcels.wsdl': WSDL });
  const compilation = await compileProject(project, { wsdl: 'contracts/parcels.wsdl', databinding });
  expect(compilation.diagnostics).toEqual([]);
  await expect(compilation.emit().get(file)).toMatchFileSnapshot(`golden/${file}.txt`);
  expect(await typeErrors(project, compilation)).toBe('');
});
