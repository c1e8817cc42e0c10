import { loadModule } from '../../../src/compiler/commands/load-module.js';
import { marshal } from '../../../src/index.js';
import { XS } from '../../../src/xml/names.js';
import { execute } from '../../support/process.js';
import type { TestProject } from '../../support/project.js';
import { Dice } from '../mutation/dice.js';
import type { Family } from './family.js';
import { attempt, compileAll } from './trial.js';

/** Has xmllint judge what families write with no contract by the schemas that were published for them. */
export class SchemaTrial {
  readonly faults: string[] = [];
  readonly counts = { families: 0, valid: 0 };

  async run(project: TestProject, families: readonly Family[], schemas: readonly string[]): Promise<void> {
    const { compilation, accepted } = await compileAll(project, families, {});
    const module = await loadModule(compilation, { cwd: project.dir });
    this.counts.families += accepted.length;
    const documents: string[] = [];
    for (const family of accepted) {
      const dice = new Dice(family.seed);
      for (let round = 0; round < 4; round++) {
        const object = family.instance(dice, module.import(family.file));
        const { value, said } = attempt((options) => marshal(object, options));
        if (said) continue;
        const file = `seed-${family.seed}-${round}.xml`;
        project.write({ [file]: value as string });
        documents.push(file);
      }
    }
    // A subclass may have a namespace that its base's schema does not import.
    const imports = schemas.map((file) => {
      const [, namespace] = /targetNamespace=("[^"]*")/.exec(project.read(file)) ?? [];
      return `<import ${namespace ? `namespace=${namespace}` : ''} schemaLocation="${file}"/>`;
    });
    project.write({ 'all.xsd': `<schema xmlns="${XS}" targetNamespace="urn:all">${imports.join('')}</schema>` });
    await this.#judge(project, 'all.xsd', documents);
  }

  async #judge(project: TestProject, schema: string, documents: readonly string[]): Promise<void> {
    const paths = [schema, ...documents].map((file) => project.path(file));
    const { stderr } = await execute('xmllint', ['--noout', '--nonet', '--schema', ...paths]);
    const lines = stderr.split('\n');
    if (stderr.includes('failed to compile')) this.faults.push(stderr);
    for (const file of documents) {
      const said = lines.filter((line) => line.includes(file));
      if (said.some((line) => line.endsWith(' validates'))) this.counts.valid++;
      else this.faults.push([file, ...said, project.read(file)].join('\n'));
    }
  }
}
