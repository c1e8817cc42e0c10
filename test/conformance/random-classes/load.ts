import { loadModule } from '../../../src/compiler/commands/load-module.js';
import { STRICT_OPTIONS, TestProject } from '../../support/project.js';
import { Family, SHARED } from './family.js';
import { compileAll } from './trial.js';

/** The first so many families, as far as the compiler accepts them, and the module that it generates for those. */
export async function loadFamilies(count: number) {
  const families = Array.from({ length: count }, (_, index) => new Family(index + 1));
  const project = new TestProject({
    ...Object.fromEntries(families.map(({ file, source }) => [file, source])),
    ...SHARED,
    'tsconfig.json': JSON.stringify({ compilerOptions: STRICT_OPTIONS }),
  });
  const { compilation, accepted } = await compileAll(project, families, {});
  return { accepted, module: await loadModule(compilation, { cwd: project.dir }) };
}
