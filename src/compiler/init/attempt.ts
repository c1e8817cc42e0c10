import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Contract } from '../../contract/contract.js';
import { type Fixed, planFixes } from '../commands/fix.js';
import { compile } from '../compile.js';
import { DEFAULT_OUT } from '../config.js';
import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic.js';
import { failureOf } from '../diagnostics/failure.js';
import { draftsOf } from '../edit/changes.js';
import type { Drafts } from '../edit/model.js';
import { claimedBy } from '../mappings/other-contracts.js';
import type { Settings } from '../settings.js';
import { Adopter, type Adoption } from './adopt.js';
import { Backtracker } from './backtracker.js';
import type { InitDecisions } from './decisions.js';
import { DecoratorForm } from './decorator-form.js';

/** One way to bind the classes, with its assumptions stated and checked. */
export interface Attempt extends Adoption {
  /** Undefined where the sources cannot be read well enough to edit them, or nothing in them is bound or matched. */
  readonly fixed: Fixed | undefined;
  readonly settings: Settings;
}

export interface AttemptContext {
  readonly contract: Contract;
  readonly decisions: InitDecisions;
  /** The path of the config file, if it is not the nearest. */
  readonly config: string | undefined;
  /** The config file has yet to get the contract. */
  readonly isNew: boolean;
}

/** Binds as much as can be bound with no error. If that is nothing, returns all that matches, with its errors. */
export async function bestAttempt(given: Settings, context: AttemptContext): Promise<Attempt> {
  const adopter = await Adopter.open(context.contract, given, context.decisions);
  // A program may call what pruning would take out of its module, and that module may not be checked in.
  const isInUse =
    existsSync(resolve(given.cwd ?? '', given.out ?? DEFAULT_OUT, 'index.ts')) ||
    (!context.isNew && adopter.bindings.size > 0);
  const settings = { ...given, prune: given.prune ?? (isInUse ? undefined : true) };
  if (adopter.faults.length > 0)
    return { proposals: [], matched: new Map(), nearMisses: [], advice: adopter.faults, fixed: undefined, settings };
  const adoption = await adopter.settle();
  const mayClash = context.isNew && !settings.bindingOnly && Boolean(settings.otherContracts?.length);
  const apart = { ...settings, bindingName: settings.contract, bindingOnly: true };
  if (mayClash && (await meetsOtherDecorators(adopter, adoption, settings))) return bestAttempt(apart, context);
  const first = await attempt(adopter, adoption, settings, context);
  const best = (await backtrack(adopter, first, context)) ?? first;
  if (mayClash && (await changesOtherContracts(best))) return bestAttempt(apart, context);
  const rest = best.fixed ? adopter.toolchainProblems(best.proposals) : [NO_MATCH];
  return { ...best, advice: [...best.advice, ...rest, ...scopeNotes(best, adopter)] };
}

async function attempt(
  { form, bindings }: Adopter,
  adoption: Adoption,
  settings: Settings,
  { contract, config }: AttemptContext,
): Promise<Attempt> {
  if (form && adoption.proposals.length === 0 && (bindings.size === 0 || !(form instanceof DecoratorForm)))
    return { ...adoption, settings, fixed: undefined };
  const earlier = (await form?.changes(adoption.proposals)) ?? [];
  return { ...adoption, settings, fixed: await planFixes(settings, { config, contract, earlier }) };
}

/** Withdraws the matches that cause errors and tries again, until none is left. Returns undefined if that fails. */
async function backtrack(adopter: Adopter, first: Attempt, context: AttemptContext): Promise<Attempt | undefined> {
  const { form, targets } = adopter;
  const backtracker = new Backtracker();
  for (let last = first; form && last.fixed; ) {
    const errors = last.fixed.compilation.diagnostics.filter(({ severity }) => severity === 'error');
    // A near miss of a class that was taken back may be just what it lacks.
    const { advice, nearMisses } = first;
    if (errors.length === 0) return { ...last, nearMisses, advice: [...advice, ...backtracker.warnings] };
    const { proposals } = last;
    if (
      !backtracker.from(errors, {
        proposals,
        form,
        decisions: context.decisions,
        hasOperations: targets.operations > 0,
      })
    )
      break;
    last = await attempt(adopter, adopter.match(backtracker), first.settings, context);
  }
  return undefined;
}

/** Whether the decorators that were written for other contracts would count for this one. */
async function meetsOtherDecorators(
  { user, bindings, form }: Adopter,
  { matched }: Adoption,
  { otherContracts = [] }: Settings,
): Promise<boolean> {
  const bound = [...bindings.values()].flat();
  const own = new Set(bound.map(({ owner }) => owner));
  // A binding file passes over the classes that have decorators, so those are not among the matched.
  const wanted = form instanceof DecoratorForm ? [...matched.keys()] : user.project.classes;
  if (wanted.some((info) => !own.has(info) && user.mappingOf(info)?.members.length)) return true;
  const named = bound.filter(({ element, typeName }) => element ?? typeName);
  for (const other of otherContracts) {
    if ((await claimedBy(other, named, ({ place }) => place.source.path)).length > 0) return true;
  }
  return false;
}

/** Whether the new decorators would count for another contract. */
async function changesOtherContracts({ fixed, settings }: Attempt): Promise<boolean> {
  const { otherContracts = [], ...own } = settings;
  const drafts = draftsOf(fixed?.changes ?? []);
  for (const other of otherContracts.filter(({ classes, bindingOnly }) => classes?.length && !bindingOnly)) {
    const beside = otherContracts.filter((one) => one !== other);
    const before = await outcomeOf({ ...other, otherContracts: beside }, new Map());
    if (before !== (await outcomeOf({ ...other, otherContracts: [...beside, own] }, drafts))) return true;
  }
  return false;
}

/** The generated module as one text, or else the errors that prevent it. */
async function outcomeOf(settings: Settings, drafts: Drafts): Promise<string> {
  try {
    const { diagnostics, emit } = await compile(settings, { drafts });
    return JSON.stringify(hasErrors(diagnostics) ? diagnostics.map(({ message }) => message) : [...emit()]);
  } catch (error) {
    const failure = failureOf(error);
    if (!failure) throw error;
    return failure.message;
  }
}

function scopeNotes({ fixed, settings }: Attempt, { targets }: Adopter): Diagnostic[] {
  const lacksRequired = fixed?.compilation.diagnostics.some(({ code }) => code === 'unbound-required');
  return lacksRequired && !settings.operation?.length && targets.operations > 1 ? [ALL_OPERATIONS] : [];
}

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
  help: 'say what one is with --match CLASS=NAME, by a type, an element or an operation, or let `xmlbind generate` write classes',
};
