import { resolve } from 'node:path';
import type { Place, SourceText } from '../../contract/source.js';
import { readContract } from '../compile.js';
import { loadConfig } from '../config.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { applyChanges, diffOf, type FileChange, undoChanges } from '../edit/changes.js';
import { configChanges } from '../edit/config-file.js';
import { decode } from '../edit/encodings.js';
import { type Attempt, bestAttempt } from '../init/attempt.js';
import { InitDecisions, type NearMiss, type SteeringOptions } from '../init/decisions.js';
import { dataFieldsOf } from '../init/form.js';
import { asContractOf, isNew } from '../init/new-contract.js';
import { relocated } from '../init/outline.js';
import { pathTo } from '../init/slots.js';
import { fieldsOf } from '../mappings/model.js';
import type { Settings } from '../settings.js';
import { type Findings, type FindingsOptions, findingsOf } from './command-findings.js';
import type { StatedAssumption } from './fix.js';
import { writeModule } from './generate.js';

/** The options of `init`. */
export interface InitOptions extends FindingsOptions, SteeringOptions {
  /** Makes the changes and generates the module. By default, nothing is written. */
  readonly write?: boolean | undefined;
  /** The path of the config file. By default, the nearest `xmlbind.config.json`, or else a new one in `cwd`. */
  readonly config?: string | undefined;
}

/** What init adds to the binding of one class. */
export interface AdoptedClass {
  readonly name: string;
  readonly place: Place;
  /** The global element that it is bound to, if any. */
  readonly element: string | undefined;
  /** The named type that it is bound to, if any. */
  readonly type: string | undefined;
  /** For each field, its place in the XML, such as `lines/line` or `@id`. */
  readonly fields: Readonly<Record<string, string>>;
  /** The fields that stay out of the XML. */
  readonly unbound: readonly string[];
}

/**
 * The result of `init`. Its diagnostics cover unmatched classes and fields, the toolchain, and a `check` of the
 * outcome.
 */
export interface InitResult extends Findings {
  readonly classes: readonly AdoptedClass[];
  /** Likely matches that were too uncertain to bind. Confirm one with `match`. */
  readonly nearMisses: readonly NearMiss[];
  /** The assumptions that it writes, as `check --fix` would. */
  readonly stated: readonly StatedAssumption[];
  /** The generated stubs, with the methods that each has. */
  readonly stubs: readonly { readonly name: string; readonly methods: readonly string[] }[];
  /** The operations that `prune` leaves out, because none of your classes is in their messages. */
  readonly pruned: readonly string[];
  /** The changes to the sources, the binding file and the config file, as a unified diff. */
  readonly diff: string;
  /** The absolute paths of the files that were written, the generated ones included. */
  readonly written: readonly string[];
}

/**
 * Matches existing classes to the contract, and binds them with decorators, or in the file of `settings.binding` that
 * does not exist yet. Throws a `CompilerError` or a `ContractError` where it cannot run, and has then changed no file.
 */
export async function init(given: Settings, options: InitOptions = {}): Promise<InitResult> {
  const cwd = resolve(given.cwd ?? '.');
  const attempt = await attemptFor({ ...given, cwd }, options);
  const { fixed, advice } = attempt;
  const summary = summaryOf(attempt);
  if (!fixed) return { ...findingsOf(ordered(advice), options), ...summary, diff: '', written: [] };
  const settings = { ...attempt.settings, accept: fixed.accept };
  const changes = [...fixed.changes, ...(await configChanges(settings, cwd, options.config))];
  const diff = changes.map((change) => diffOf(change, cwd)).join('');
  if (!options.write) {
    const diagnostics = [...advice, ...movedTo('before', fixed.compilation.diagnostics, changes)];
    return { ...findingsOf(ordered(diagnostics), options), ...summary, diff, written: [] };
  }
  await applyChanges(changes, cwd);
  const generated = await writeModule(fixed.compilation, settings, options).catch(async (error: unknown) => {
    await undoChanges(changes);
    throw error;
  });
  const checked = generated.diagnostics.filter(({ code }) => code !== 'toolchain');
  return {
    ...findingsOf(ordered([...movedTo('after', advice, changes), ...checked]), options),
    ...summary,
    diff,
    written: [...changes.map(({ path }) => path), ...generated.written],
  };
}

async function attemptFor(given: Settings & { readonly cwd: string }, options: InitOptions): Promise<Attempt> {
  const { cwd } = given;
  const config = await loadConfig({ cwd, config: options.config });
  const settings = await asContractOf(config, given);
  if (!settings.classes?.length) {
    throw new CompilerError('init needs your classes', { help: "name their files, as in --classes 'src/**/*.ts'" });
  }
  const contract = await readContract(settings, cwd);
  if (!contract)
    throw new CompilerError('init needs a contract', {
      help: 'give --wsdl or --schema; with neither, decorate the classes or write a binding file',
    });
  const decisions = new InitDecisions(options);
  return bestAttempt(settings, { contract, decisions, config: options.config, isNew: isNew(config, settings) });
}

function summaryOf({
  proposals,
  nearMisses,
  fixed,
  settings,
}: Attempt): Omit<InitResult, keyof Findings | 'diff' | 'written'> {
  const { stubs = [], contract, bindings } = fixed?.compilation ?? {};
  const kept = new Set(stubs.flatMap(({ methods }) => methods.map(({ operation }) => operation.name)));
  const offered = contract?.services.flatMap(({ ports }) => ports.flatMap(({ operations }) => operations)) ?? [];
  const isChosen = Boolean(settings.operation?.length || settings.service || settings.port);
  const mappings = [...(bindings?.values() ?? [])].flat();
  const bound = new Map(mappings.map(({ owner, members }) => [`${owner.place.source.path} ${owner.name}`, members]));
  const classes = proposals.map(({ owner, element, typeName, fields }) => {
    const earlier = bound.get(`${owner.place.source.path} ${owner.name}`)?.flatMap(fieldsOf) ?? [];
    const names = new Set([...earlier, ...fields.map(({ property }) => property)].map(({ name }) => name));
    return {
      name: owner.name,
      place: owner.place,
      element: element?.localName,
      type: typeName?.localName,
      fields: Object.fromEntries(
        fields.map(({ property, slot, item }) => [property.name, pathTo(slot) + (item ? `/${item.name}` : '')]),
      ),
      unbound: dataFieldsOf(owner).flatMap(({ name, settable }) => (settable && !names.has(name) ? name : [])),
    };
  });
  return {
    classes,
    nearMisses,
    stated: fixed?.stated ?? [],
    stubs: stubs.map(({ className, methods }) => ({ name: className, methods: methods.map(({ name }) => name) })),
    pruned: isChosen ? [] : [...new Set(offered.map(({ name }) => name))].filter((name) => !kept.has(name)),
  };
}

/** Decorators move the lines of a source, so a place must be found again in the version that is on disk. */
function movedTo(
  version: 'before' | 'after',
  diagnostics: readonly Diagnostic[],
  changes: readonly FileChange[],
): Diagnostic[] {
  const sources = new Map(
    changes.flatMap(({ path, [version]: bytes }): [string, SourceText][] =>
      bytes ? [[path, { path, text: decode(bytes) }]] : [],
    ),
  );
  return diagnostics.map((diagnostic) => {
    const { place } = diagnostic;
    const source = place && sources.get(place.source.path);
    return source ? { ...diagnostic, place: relocated(place, source) } : diagnostic;
  });
}

/** What must be done comes last, where a terminal still shows it. */
function ordered(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const weight = ({ severity }: Diagnostic): number => ['note', 'warning', 'error'].indexOf(severity);
  const path = ({ place }: Diagnostic): string => place?.source.path ?? '';
  return diagnostics.toSorted(
    (a, b) =>
      weight(a) - weight(b) || path(a).localeCompare(path(b), 'en') || (a.place?.line ?? 0) - (b.place?.line ?? 0),
  );
}
