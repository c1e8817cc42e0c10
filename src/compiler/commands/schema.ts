import { resolve } from 'node:path';
import { closest } from '../../contract/suggest.js';
import type { ClassInfo } from '../classes/model.js';
import type { ClassProject } from '../classes/project.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic.js';
import { link } from '../link/link.js';
import type { Mappings } from '../mappings/model.js';
import { type InferredContract, inferContract } from '../schema/infer.js';
import { documentOf } from '../schema/output-element.js';
import { schemaFiles } from '../schema/output-files.js';
import { SchemaSet } from '../schema/schema-set.js';
import { readService } from '../schema/service.js';
import { wsdlOf } from '../schema/wsdl.js';
import type { Settings } from '../settings.js';
import { type FindingsOptions, findingsOf } from './command-findings.js';
import type { GenerateResult } from './generate.js';
import { surveyOutput, writeOutput } from './output-folder.js';

/** The options of `schema`. */
export interface SchemaOptions extends FindingsOptions {
  /**
   * The folder for the files. The `out` of the settings is the generated module's, and is not used.
   * @defaultValue `'schema'`
   */
  readonly out?: string | undefined;
  /**
   * The namespace of the service, and of the classes that state none. A service has by default the first that its
   * classes state, or else `urn:` and its name.
   */
  readonly namespace?: string | undefined;
  /**
   * The address in the WSDL. A handler that serves the WSDL puts its own there.
   * @defaultValue `http://localhost:8080/` and the service's name
   */
  readonly address?: string | undefined;
}

/** The result of `schema`. `removed` is always empty, because the folder may hold what another run has written. */
export type SchemaResult = GenerateResult;

/**
 * Writes an XSD for each namespace of the bound classes, and a WSDL if `settings.service` names a class or an
 * interface. Writes nothing if anything is an error. Throws a `CompilerError` where it cannot run.
 */
export async function schema(settings: Settings, options: SchemaOptions = {}): Promise<SchemaResult> {
  const cwd = resolve(settings.cwd ?? '.');
  const { inputs, diagnostics, texts } = await renderSchemaFiles(settings, options, cwd);
  const out = resolve(cwd, options.out ?? 'schema');
  const findings = findingsOf(diagnostics, options);
  if (findings.ok && texts.size === 0) {
    const help = 'put @XmlElement or @XmlType on a class, map one in a binding file, or give --service';
    throw new CompilerError('no class is bound to an element or a type', { help });
  }
  const surveyed = findings.ok ? await surveyOutput({ out, emit: () => texts }) : [];
  const files = surveyed.filter(({ state }) => state !== 'stale');
  if (findings.ok) await writeOutput(out, files, cwd);
  const paths = (current: boolean): string[] =>
    files.filter(({ state }) => (state === 'current') === current).map(({ path }) => path);
  return { ...findings, inputs, out, written: paths(false), unchanged: paths(true), removed: [] };
}

async function renderSchemaFiles(
  settings: Settings,
  { namespace: given, address }: SchemaOptions,
  cwd: string,
): Promise<{ inputs: readonly string[]; diagnostics: Diagnostic[]; texts: Map<string, string> }> {
  if (!settings.classes?.length && !settings.binding?.length) {
    throw new CompilerError('there are no classes to write a schema for', { help: 'give --classes or --binding' });
  }
  if (given !== undefined && !/^[a-z][a-z\d+.-]*:\S+$/i.test(given)) {
    throw new CompilerError(`the namespace "${given}" is not a URI`, { help: 'write it as urn:example:orders' });
  }
  if (address !== undefined && !URL.canParse(address)) {
    throw new CompilerError(`the address "${address}" is not a URL`, {
      help: 'write it as https://example.com/orders',
    });
  }
  const { readUserCode } = await import('../mappings/read.js');
  const { project, mappings, mappingOf, files, ...user } = await readUserCode(settings, cwd);
  const info = settings.service === undefined ? undefined : findService(project, settings.service);
  const service =
    info && readService(info, given ?? statedNamespace(mappings) ?? `urn:${encodeURIComponent(info.name)}`, mappingOf);
  const named = [...(service?.wrappers ?? []), ...mappings.named];
  const infer = (published: boolean): InferredContract =>
    inferContract({ ...mappings, named }, service?.namespace ?? given, published);
  const inferred = infer(true);
  const schemas = new SchemaSet(inferred);
  const diagnostics = [
    ...user.diagnostics,
    ...(service?.diagnostics ?? []),
    ...inferred.diagnostics,
    ...schemas.diagnostics,
  ];
  // Only the linker knows which fields cannot be bound at all, and the schema must not pass over those. It judges
  // them as with no contract, because a schema file may have to allow more than they hold.
  if (!hasErrors(diagnostics)) {
    diagnostics.push(...link({ ...infer(false), mappings, settings: { cwd } }).diagnostics);
  }
  const texts = schemaFiles(schemas);
  if (service) {
    const { name } = service.info;
    texts.set(
      `${name}.wsdl`,
      documentOf(wsdlOf(service, schemas, address ?? `http://localhost:8080/${encodeURIComponent(name)}`)),
    );
  }
  return { inputs: files, diagnostics, texts };
}

function findService(project: ClassProject, name: string): ClassInfo {
  const [found, other] = project.find(name);
  if (found && !other) return found;
  if (other) {
    throw new CompilerError(`several classes are called ${name}`, {
      place: other.place,
      help: 'narrow --classes to one of them',
    });
  }
  const meant = closest(
    name,
    project.classes.map((info) => info.name),
  );
  const help = meant === undefined ? 'add its file to --classes' : `did you mean ${meant}?`;
  throw new CompilerError(`there is no class or interface ${name} to be the service`, { help });
}

function statedNamespace({ named }: Mappings): string | undefined {
  const names = named.flatMap(({ element, typeName }) => element ?? typeName ?? []);
  return names.map((name) => name.namespace ?? name.impliedNamespace).find(Boolean);
}
