import type { BindingIssue } from '../../../src/codec/errors.js';
import { loadModule } from '../../../src/compiler/commands/load-module.js';
import { sampleDocument } from '../../../src/compiler/commands/sample/sample.js';
import type { Compilation } from '../../../src/compiler/compilation.js';
import { readUserCode } from '../../../src/compiler/mappings/read.js';
import type { Settings } from '../../../src/compiler/settings.js';
import { bodyElements } from '../../../src/contract/wsdl/part-elements.js';
import type { Untyped } from '../../support/compile.js';
import type { TestProject } from '../../support/project.js';
import type { Tally } from '../../support/tally.js';
import { schemaErrors } from '../../support/xmllint.js';
import type { Dice } from './dice.js';
import { TypedValues } from './typed-values.js';

/** What the writer says of a value whose shape is wrong, rather than its text or its count. */
const WRONG_SHAPE =
  /^expected |is required, and|not nillable|needs a (value|text)|at most 1 of|no place for|cannot be written as|is abstract|does not let|no field is bound|failed: /;
const WRONG_COMBINATION = /are alternatives|^one of .* is required|is required, and|at least 1 of|no place for/;

export interface Trial {
  project: TestProject;
  settings: Settings;
  compilation: Compilation;
  /** For xmllint. */
  schema: string;
  dice: Dice;
  tally: Tally<'mutants' | 'rejected' | 'exercised' | 'written' | 'read'>;
}

/** Tries to break the promise of a check that has passed, and says how it did. */
export async function falsePass({ project, settings, compilation, schema, dice, tally }: Trial) {
  const loaded = await loadModule(compilation, { cwd: project.dir });
  const { binding } = loaded.exports as Untyped;
  const user = await readUserCode(settings, project.dir);
  const classes = user.project.classes.filter(({ kind }) => kind === 'class');
  const exports = Object.assign({}, ...[...new Set(classes.map(({ place }) => place.source.path))].map(loaded.import));
  const values = new TypedValues(classes, exports, dice);
  // The check has said that these classes' types allow combinations which the contract does not.
  const isOpen = compilation.diagnostics.some(({ code }) => code === 'open-choice' || code === 'order-lost');
  const isLossy = compilation.diagnostics.some(({ code }) => code.startsWith('lossy-'));

  for (const { operation } of compilation.stubs.flatMap(({ methods }) => methods)) {
    for (const direction of ['input', 'output'] as const) {
      const [element] = bodyElements(operation, operation[direction]);
      const owner = user.mappings.named.find(
        (mapping) => mapping.element?.localName === element?.name.localName,
      )?.owner;
      if (!element || !owner) continue;
      const isSent = (direction === 'input') === (settings.role !== 'service');

      for (let round = 0, valid = 0; (isSent || settings.role === 'both') && round < 25; round++) {
        const value = values.instance(owner);
        const issues: BindingIssue[] = binding.validate(value, { element: element.name });
        for (const { reason, message, className, field } of issues) {
          const member = `${className}.${field}`;
          if (isOpen && WRONG_COMBINATION.test(reason)) continue;
          const isCount = /needs at (least|most)/.test(reason);
          const isCombination = WRONG_COMBINATION.test(reason);
          if (WRONG_SHAPE.test(reason) || (!isCount && (isCombination || values.literals.has(member)))) return message;
          values.refuse(member);
        }
        if (issues.length > 0 || valid++ >= 2) continue;
        tally.add('written');
        const errors = await schemaErrors(binding.marshal(value, { element: element.name }), schema);
        if (errors) return errors;
      }

      for (let round = 0; (!isSent || settings.role === 'both') && round < 12; round++) {
        const xml = sampleDocument(compilation.contract, element, { seed: dice.below(1e9) });
        let problem: string | undefined;
        try {
          problem = values.lieIn(binding.unmarshal(xml, { mode: 'strict', onWarning: () => {} }));
          tally.add('read');
        } catch (error) {
          problem =
            isLossy && /2\^53|would change|comes twice|calendar/.test(String(error)) ? undefined : String(error);
        }
        if (problem && !(await schemaErrors(xml, schema))) return problem;
      }
    }
  }
  return undefined;
}
