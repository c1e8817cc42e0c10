import { resolve } from 'node:path';
import { readDecorators } from '../classes/decorators.js';
import type { ClassInfo } from '../classes/model.js';
import { type ClassProject, openProject } from '../classes/project.js';
import { mayHaveSetters } from '../classes/setters.js';
import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic.js';
import { decode } from '../edit/encodings.js';
import type { Drafts } from '../edit/model.js';
import type { Settings } from '../settings.js';
import type { Mapping, Mappings } from './model.js';

export interface UserCode {
  readonly mappings: Mappings;
  readonly diagnostics: readonly Diagnostic[];
  /** Every file that was read. */
  readonly files: readonly string[];
  /** What the project's relative imports end in. */
  readonly extension: '.js' | '.ts' | '';
  /** Whether any of the classes that have been looked at may run code when a field is set. */
  mayHaveSetters(): boolean;
}

/** What it takes to look up one more class, such as a service. */
export interface UserClasses {
  readonly project: ClassProject;
  mappingOf(info: ClassInfo): Mapping | undefined;
}

/** Runs both front ends: the decorators, and the binding files, which override them. */
export async function readUserCode(
  { classes = [], binding = [], converters, tsconfig, out, bindingName, bindingOnly, limits }: Settings,
  cwd: string,
  drafts: Drafts = new Map(),
): Promise<UserCode & UserClasses> {
  const fileReader = binding.length > 0 ? await import('../binding-file/index.js') : undefined;
  const bindingFiles = fileReader?.loadBindingFiles(
    binding.map((path) => resolve(cwd, path)),
    limits,
    drafts,
  );
  const texts = new Map([...drafts].map(([path, bytes]) => [path, decode(bytes)]));
  const project = openProject({
    cwd,
    classes,
    converters,
    tsconfig,
    out,
    files: bindingFiles?.modules ?? [],
    drafts: texts,
  });
  const decorated = readDecorators(project, { bindingName, bindingOnly, mapped: bindingFiles?.mapped });
  const overridden = bindingFiles && fileReader?.readBindingFiles(bindingFiles, project, decorated);
  const { mappings } = overridden ?? decorated;
  const isNamed = new Set(mappings.named.map(({ owner }) => owner.generic ?? owner));
  const unnamed = project.classes.flatMap(
    (info) => (info.kind === 'class' && !isNamed.has(info) && decorated.mappingOf(info)) || [],
  );
  const found = [...decorated.diagnostics, ...(overridden?.diagnostics ?? [])];
  return {
    project,
    mappingOf: (info) => (overridden ?? decorated).mappingOf(info),
    mappings: { ...mappings, unnamed: hasErrors(found) ? [] : unnamed },
    diagnostics: found,
    files: [...(bindingFiles?.files ?? []), ...project.files],
    extension: project.importStyle.extension,
    mayHaveSetters: () => project.seen.some(mayHaveSetters),
  };
}
