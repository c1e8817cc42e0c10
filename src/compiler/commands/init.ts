import { resolve } from 'node:path';
import type { Place } from '../../contract/source.js';
import { readContract } from '../compile.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { applyChanges, diffOf, undoChanges } from '../edit/changes.js';
import { configChanges } from '../edit/config-file.js';
import { type Adoption, adopt } from '../init/adopt.js';
import { pathTo } from '../init/slots.js';
import type { Settings } from '../settings.js';
import { type Findings, type FindingsOptions, findingsOf } from './findings.js';
import { generate } from './generate.js';

/** The options of `init`. */
export interface InitOptions extends FindingsOptions {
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
}

/** The diagnostics are what was not matched, what the toolchain lacks, and all that `check` says of the result. */
export interface InitResult extends Findings {
  readonly classes: readonly AdoptedClass[];
  /** The changes to the sources, the binding file and the config file, as a unified diff. */
  readonly diff: string;
  /** The absolute paths of the files that were written, the generated ones included. */
  readonly written: readonly string[];
}

/**
 * Matches existing classes to the contract, and binds them with decorators, or in the file of `settings.binding` that
 * does not exist yet. Throws a `CompilerError` or a `ContractError` where it cannot run, and has then changed no file.
 */
export async function init(settings: Settings, options: InitOptions = {}): Promise<InitResult> {
  const cwd = resolve(settings.cwd ?? '.');
  if (!settings.classes?.length) {
    throw new CompilerError('init needs your classes', { help: "name their files, as in --classes 'src/**/*.ts'" });
  }
  const contract = await readContract(settings, cwd);
  if (!contract)
    throw new CompilerError('init needs a contract', {
      help: 'give --wsdl or --schema; with neither, decorate the classes or write a binding file',
    });
  const adoption = await adopt(contract, settings, cwd);
  const changes = adoption.failed ? [] : [...adoption.changes, ...(await configChanges(settings, cwd, options.config))];
  const result = { classes: summaryOf(adoption), diff: changes.map((change) => diffOf(change, cwd)).join('') };
  if (!options.write || adoption.failed) {
    return { ...findingsOf(ordered([...adoption.advice, ...adoption.findings]), options), ...result, written: [] };
  }
  await applyChanges(changes, cwd);
  const generated = await generate(settings, options).catch(async (error: unknown) => {
    await undoChanges(changes);
    throw error;
  });
  // Decorators have moved the lines that the advice points at.
  const isMoved = adoption.changes.some(({ before }) => before);
  const { advice } = isMoved ? await adopt(contract, settings, cwd) : adoption;
  const diagnostics = ordered([...advice, ...generated.diagnostics.filter(({ code }) => code !== 'toolchain')]);
  return {
    ...findingsOf(diagnostics, options),
    ...result,
    written: [...changes.map(({ path }) => path), ...generated.written],
  };
}

function summaryOf({ proposals }: Adoption): AdoptedClass[] {
  return proposals.map(({ owner, element, typeName, fields }) => ({
    name: owner.name,
    place: owner.place,
    element: element?.localName,
    type: typeName?.localName,
    fields: Object.fromEntries(
      fields.map(({ property, slot, item }) => [property.name, pathTo(slot) + (item ? `/${item.name}` : '')]),
    ),
  }));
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
