import { resolve } from 'node:path';
import type { Contract } from '../../contract/contract.js';
import type { ElementDeclaration, SchemaType } from '../../contract/xsd/model.js';
import type { QName } from '../../xml/names.js';
import { clark } from '../../xml/names.js';
import type { Compilation } from '../compilation.js';
import { compile, readContract } from '../compile.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import { type Diagnostic, hasErrors } from '../diagnostics/diagnostic.js';
import { plural } from '../diagnostics/render.js';
import { selectServices } from '../link/selection.js';
import { directionOf } from '../mappings/model.js';
import type { Settings } from '../settings.js';
import { BOTH } from './change.js';
import { compareServices } from './compare-services.js';
import { TypeComparer } from './compare-types.js';
import { isSelected } from './operations.js';
import { rootPart } from './parts.js';
import { usedOperations } from './usage.js';
import { keyOf, verdictsOf } from './verdicts.js';
import { viewOfMapping } from './view.js';

/**
 * Reports what has changed since an older contract, in the parts that the user's classes and operations use.
 *
 * The project is compiled against both contracts. The two are then walked side by side from the used operations and
 * documents, once for each direction, since a change may break only what is sent or only what is received. Last,
 * `verdictsOf` pairs the changes with the diagnostics that only the new contract causes, to give each its severity.
 * @param against The older WSDL, or the older schemas, or both.
 */
export async function drift(
  settings: Settings,
  against: readonly string[],
): Promise<Pick<Compilation, 'diagnostics' | 'inputs' | 'out'>> {
  const contract = await readContract(settings, resolve(settings.cwd ?? '.'));
  if (!contract)
    throw new CompilerError('--against needs a contract to compare with', {
      help: 'give the new one with --wsdl or --schema',
    });
  const old = await compile(olderSettings(settings, against));
  const problem = old.contract.problems.find(({ severity }) => severity === 'error');
  if (problem) throw new CompilerError(`the old contract cannot be compared: ${problem.message}`, problem);
  const surviving = survivingSettings(settings, contract);
  const now = await compile(surviving);
  const inputs = [...new Set([...now.inputs, ...old.inputs])];
  if (hasErrors(now.contract.problems)) return { ...now, inputs };

  const comparers = {
    sent: new TypeComparer('sent', old.bindings),
    received: new TypeComparer('received', old.bindings),
  };
  const used = usedOperations(old, settings);
  compareServices(selectServices(old.contract.services, settings), now.contract.services, {
    used,
    settings,
    comparers,
  });
  const isGone = comparers.sent.changes.some(
    ({ code, breaks }) => /^changed-(operation|service)$/.test(code) && breaks.length > 0,
  );
  if (!settings.operation?.length && !isGone) compareDocuments(old, now.contract, Object.values(comparers));

  const known = new Set(old.diagnostics.map(identityOf));
  const contractFiles = new Set(now.contract.sources.map(({ path }) => path));
  const findings = now.diagnostics.filter(
    (one) => one.severity !== 'note' && !known.has(identityOf(one)) && !contractFiles.has(one.place?.source.path ?? ''),
  );
  // With none of the named operations left, the checker would take the classes for plain documents.
  const isChecked = Boolean(settings.operation?.length) === Boolean(surviving.operation?.length);
  const linked = isChecked ? [...now.bindings.values()].flat().map(({ owner }) => owner.name) : [];
  const changes = [...comparers.sent.changes, ...comparers.received.changes];
  const earlier = now.diagnostics.filter((one) => one.severity === 'error' && known.has(identityOf(one)));
  return {
    diagnostics: [...brokenAlready(earlier), ...verdictsOf(changes, isChecked ? findings : [], new Set(linked))],
    inputs,
    out: now.out,
  };
}

function olderSettings(settings: Settings, against: readonly string[]): Settings {
  const schema = against.filter((path) => settings.wsdl === undefined || /\.xsd$/i.test(path));
  const [wsdl, second] = against.filter((path) => !schema.includes(path));
  if (second !== undefined)
    throw new CompilerError('--against takes one WSDL', { help: 'any other file must end in .xsd' });
  if (wsdl === undefined && !settings.schema?.length) {
    throw new CompilerError('an XSD cannot be compared with a WSDL', {
      help: 'give --against the old WSDL, with the old schemas where it imports them from',
    });
  }
  return { ...settings, wsdl: wsdl ?? settings.wsdl, schema: schema.length > 0 ? schema : settings.schema };
}

/**
 * Drops the settings that name something which the contract no longer has. That is a change to report, not a reason to
 * stop.
 */
function survivingSettings(settings: Settings, { services }: Contract): Settings {
  const ports = services.flatMap((service) => service.ports);
  const operations = ports.flatMap((port) => port.operations);
  return {
    ...settings,
    service: services.some(({ name }) => name.localName === settings.service) ? settings.service : undefined,
    port: ports.some(({ name }) => name === settings.port) ? settings.port : undefined,
    operation: settings.operation?.filter((name) => operations.some((one) => isSelected(one, { operation: [name] }))),
  };
}

/** What no operation reaches is a plain document, and goes both ways. */
function compareDocuments(
  { contract, bindings }: Compilation,
  { schema }: Contract,
  comparers: readonly TypeComparer[],
): void {
  const isNew = (type: SchemaType): boolean => comparers.every((comparer) => !comparer.hasSeen(type));
  const usesAll = bindings.size === 0 && contract.services.length === 0;
  const isBound = ({ name, type }: ElementDeclaration): boolean =>
    bindings.get(type)?.some(({ element, typeName }) => (element ? element.localName === name.localName : typeName)) ===
    true;
  for (const element of [...contract.schema.elements.values()].filter(
    (one) => isNew(one.type) && (usesAll || isBound(one)),
  )) {
    const now = counterpart(element.name, schema.elements);
    for (const comparer of comparers)
      comparer.roots([rootPart(element)], now ? [rootPart(now)] : [], 'the contract', [element, { place: undefined }]);
  }
  for (const [type, mappings] of bindings) {
    const now = type.name && isNew(type) ? counterpart(type.name, schema.types) : undefined;
    for (const mapping of mappings.filter(({ typeName }) => typeName)) {
      const sides = comparers.filter(({ direction }) => [directionOf(mapping) ?? BOTH].flat().includes(direction));
      if (now) for (const comparer of sides) comparer.named(type, now, viewOfMapping(mapping));
    }
  }
}

/** The component of the same name, or else the only one of the same local name. */
function counterpart<T extends { readonly name: QName | undefined }>(
  name: QName,
  all: ReadonlyMap<string, T>,
): T | undefined {
  const same = all.get(clark(name));
  const [only, other] = same ? [same] : [...all.values()].filter((one) => one.name?.localName === name.localName);
  return other ? undefined : only;
}

function identityOf({ code, place, message }: Diagnostic): string {
  return [code, keyOf(place), message].join();
}

function brokenAlready(errors: readonly Diagnostic[]): Diagnostic[] {
  if (errors.length === 0) return [];
  const message = `your binding has ${plural(errors.length, 'error')} under both contracts, which may hide what a change breaks`;
  return [
    {
      severity: 'warning',
      code: 'broken-already',
      message,
      place: errors[0]?.place,
      help: 'run `xmlbind check` without --against',
    },
  ];
}
