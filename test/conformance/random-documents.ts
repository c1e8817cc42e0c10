import fc from 'fast-check';
import { sampleDocument } from '../../src/compiler/commands/sample/sample.js';
import { build } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { randomSchemas } from './property-schemas.js';

/** Four sample documents for each of so many random schemas, with the binding that is generated for it. */
export async function* randomDocuments(numRuns: number) {
  const project = new TestProject();
  for (const [seed, files] of fc.sample(randomSchemas, { seed: 1, numRuns }).entries()) {
    project.write(files);
    const { compilation, exports } = await build(project, { schema: ['main.xsd'] });
    const { contract } = compilation;
    const root = [...contract.schema.elements.values()].find(({ name }) => name.localName === 'root');
    for (let step = 0; root && step < 4; step++) {
      const xml = sampleDocument(contract, root, { seed: seed + step });
      yield { label: `schema ${seed}`, binding: exports.binding, xml };
    }
  }
}
