import type { BindingIssue } from '../../../src/codec/errors.js';
import type { IssueCode } from '../../../src/codec/issue-codes.js';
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
const WRONG_SHAPE: readonly IssueCode[] = [
  'wrong-type',
  'missing-value',
  'missing-content',
  'not-nillable',
  'no-place',
  'abstract-type',
  'forbidden-type',
  'user-code-failed',
];
const WRONG_COMBINATION: readonly IssueCode[] = ['conflicting-branches', 'missing-value', 'no-place'];
/** What the reader says of a value that a lossy field cannot hold. */
const UNHOLDABLE: readonly IssueCode[] = ['inexact-value', 'duplicate-item'];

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
        for (const { code, reason, message, className, field } of issues) {
          const member = `${className}.${field}`;
          const isCount = code === 'wrong-count';
          // A bound of one is a matter of shape: whether the field may be empty, or may be an array.
          const hasBound = (bound: string) => isCount && reason.includes(` ${bound} of `);
          const isCombination = WRONG_COMBINATION.includes(code) || hasBound('at least 1');
          if (isOpen && isCombination) continue;
          if (WRONG_SHAPE.includes(code) || hasBound('at most 1')) return message;
          if (!isCount && (isCombination || values.literals.has(member))) return message;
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
          problem = isLossy && UNHOLDABLE.includes((error as BindingIssue).code) ? undefined : String(error);
        }
        if (problem && !(await schemaErrors(xml, schema))) return problem;
      }
    }
  }
  return undefined;
}
