import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Contract } from '../../contract/contract.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic.js';
import type { FileChange } from '../edit/changes.js';
import { link } from '../link/link.js';
import { readUserCode } from '../mappings/read.js';
import type { Settings } from '../settings.js';
import { DecoratorForm } from './decorator-form.js';
import { FileForm } from './file-form.js';
import { type BindingForm, dataFieldsOf } from './form.js';
import { withProposals } from './mappings.js';
import { ClassMatcher } from './match-classes.js';
import { FieldMatcher } from './match-fields.js';
import { type Proposal, propose } from './propose.js';
import { Targets } from './targets.js';
import { Toolchain } from './toolchain.js';

export interface Adoption {
  readonly proposals: readonly Proposal[];
  readonly changes: readonly FileChange[];
  /** What was not matched, and what the toolchain lacks. */
  readonly advice: readonly Diagnostic[];
  /** What `check` will say once the changes are made, at the places that the files have now. */
  readonly findings: readonly Diagnostic[];
  /** The sources cannot be read well enough to edit them, or nothing in them is bound or matched. */
  readonly failed: boolean;
}

/** Works out how to bind the user's classes to a contract. It writes nothing. */
export async function adopt(contract: Contract, settings: Settings, cwd: string): Promise<Adoption> {
  const files = settings.binding ?? [];
  const [fresh, second] = files.filter((path) => !existsSync(resolve(cwd, path)));
  if (second)
    throw new CompilerError(`neither ${fresh} nor ${second} exists`, { help: 'init writes one binding file' });
  const user = await readUserCode({ ...settings, binding: files.filter((path) => path !== fresh) }, cwd);
  const broken = [...contract.problems, ...user.diagnostics];
  if (hasErrors(broken)) return { proposals: [], changes: [], advice: [], findings: broken, failed: true };

  const { classes } = user.project;
  const before = link({ contract, mappings: user.mappings, settings });
  const toolchain = new Toolchain(classes[0]?.place.source.path ?? resolve(cwd, 'index.ts'), cwd, settings.tsconfig);
  // A binding file that exists is the user's to edit.
  if (files.length > 0 && fresh === undefined) {
    return {
      proposals: [],
      changes: [],
      advice: [BINDING_EXISTS, ...toolchain.installation()],
      findings: [...broken, ...before.diagnostics],
      failed: false,
    };
  }
  const decorators = fresh === undefined ? new DecoratorForm(classes, toolchain.isLegacy) : undefined;
  const form: BindingForm = decorators ?? new FileForm(resolve(cwd, fresh ?? ''));
  const targets = new Targets(contract, settings);
  const matcher = new FieldMatcher(dataFieldsOf);
  // A mapping in a file takes the place of a class's decorators, so a class that has any is left to them.
  const isOpen = (info: (typeof classes)[number]): boolean =>
    !form.refuse(info) && (decorators !== undefined || !user.mappingOf(info)?.members.length);
  const matched = new ClassMatcher(classes.filter(isOpen), matcher, targets, before.bindings);
  const refused = classes
    .filter((info) => form.refuse(info) && matched.isWanted(info))
    .flatMap((info) => form.refuse(info) ?? []);
  const { proposals, diagnostics } = propose(matched, {
    targets,
    mappingOf: user.mappingOf,
    matcher,
    obstacleTo: (match) => form.obstacleTo(match),
  });
  const changes = await form.changes(proposals);
  const after = link({ contract, mappings: withProposals(user, proposals, form.origin), settings });
  const failed = after.bindings.size === 0;
  const unbound = matched.diagnostics.filter(
    ({ place }) => !classes.some((info) => info.place === place && user.mappingOf(info)?.members.length),
  );
  const tools = [
    ...toolchain.installation(),
    ...(decorators ? toolchain.decoratorProblems(decorators.parameterIn([...after.bindings.values()].flat())) : []),
  ];
  const isStrained = after.diagnostics.some(({ code }) => code === 'unbound-required' || code === 'optional-field');
  const scope = isStrained && !settings.operation?.length && targets.operations > 1 ? [ALL_OPERATIONS] : [];
  return {
    proposals,
    changes: failed ? [] : changes,
    advice: [...unbound, ...refused, ...diagnostics, ...scope, ...(failed ? [NO_MATCH] : tools)],
    findings: [...broken, ...after.diagnostics],
    failed,
  };
}

const BINDING_EXISTS: Diagnostic = {
  severity: 'note',
  code: 'binding-exists',
  message: 'init does not add to a binding file that exists',
  place: undefined,
  help: 'edit it by hand, or give one more --binding, a new file, for the classes that it lacks',
};

const ALL_OPERATIONS: Diagnostic = {
  severity: 'note',
  code: 'all-operations',
  message: 'a class must have all that the contract requires if any operation can send it',
  place: undefined,
  help: 'if you only read it, name the operations that you use with --operation',
};

const NO_MATCH: Diagnostic = {
  severity: 'error',
  code: 'no-match',
  message: 'no class could be matched to the contract',
  place: undefined,
  help: 'bind one class to its element or type by hand and run init again, or let `xmlbind generate` write classes',
};
