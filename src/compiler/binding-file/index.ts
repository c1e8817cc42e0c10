import type { DecoratorReading } from '../classes/decorators.js';
import type { ClassInfo } from '../classes/model.js';
import type { ClassProject } from '../classes/project.js';
import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic.js';
import type { Mapping, Mappings } from '../mappings/model.js';
import { ClassResolver } from './class-resolver.js';
import { Definitions } from './definitions.js';
import type { BindingFiles } from './load.js';
import { Overrides } from './override.js';
import { BindingFileReader } from './reader.js';

export { type BindingFiles, loadBindingFiles } from './load.js';

/** What the decorators say. */
export interface Decorated {
  readonly mappings: Mappings;
  mappingOf(info: ClassInfo): Mapping | undefined;
}

/** Turns binding files into mappings and adds the decorators'. A file's mapping replaces its class's decorators. */
export function readBindingFiles(
  files: BindingFiles,
  project: ClassProject,
  decorated: Decorated & Pick<DecoratorReading, 'impliedMembers'>,
): Decorated & { diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const mappingOf = (info: ClassInfo): Mapping | undefined => decorated.mappingOf(info);
  if (files.documents.length === 0) return { mappings: decorated.mappings, mappingOf, diagnostics };

  const names = new ClassResolver(project);
  const definitions = new Definitions(files.documents, names, diagnostics);
  const reader = new BindingFileReader(
    names,
    definitions,
    (info) => {
      const mapping = mappingOf(info);
      return mapping && (mapping.members.length > 0 || mapping.element || mapping.typeName) ? mapping : undefined;
    },
    decorated.impliedMembers,
    decorated.mappings.converters ?? [],
  );
  reader.readAll();

  const all = definitions.mappings.flatMap(({ mapping }) => mapping ?? []);
  const topLevel = definitions.mappings.flatMap(({ mapping, outer }) => (mapping && !outer.mapping ? [mapping] : []));
  const overrides = new Overrides(topLevel);
  const incomplete = hasErrors(diagnostics);
  for (const draft of reader.drafts) Object.assign(draft, { members: overrides.members(draft.members), incomplete });
  const kept = decorated.mappings.named.filter((mapping) => !overrides.replaces(mapping));
  return {
    mappings: {
      named: [
        ...all.filter(({ element, typeName }) => element ?? typeName),
        ...kept.map((mapping) => overrides.mapping(mapping)),
      ],
      converters: decorated.mappings.converters,
      prefixes: new Map([...decorated.mappings.prefixes, ...definitions.prefixes]),
      requestedPrefixes: definitions.requestedPrefixes,
    },
    mappingOf: (info) => {
      const found = topLevel.find(({ owner }) => owner === info) ?? mappingOf(info);
      return found && overrides.mapping(found);
    },
    diagnostics,
  };
}
