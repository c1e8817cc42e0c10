import { Collector } from './collect.js';
import type { Contract, ContractLocation } from './contract.js';
import { applyCorrections } from './corrections/apply.js';
import { Finder } from './corrections/paths.js';
import { describeRoot, kindOf } from './documents/kind.js';
import { type ContractDocument, Library } from './documents/library.js';
import type { EntryKind } from './documents/local-files.js';
import { placeOf, type SourceNode } from './documents/tree.js';
import { redact } from './documents/urls.js';
import { Problems } from './problems.js';
import { reachedParts } from './reach.js';
import { ContractError, type ContractProblem, type Place } from './source.js';
import { usualPrefixes } from './usual-prefixes.js';
import { readServices } from './wsdl/services.js';
import { shapeSoapArrays } from './wsdl/soap-arrays.js';
import { readServices2 } from './wsdl/version-2/services.js';
import { Resolver } from './xsd/resolver.js';

/**
 * Loads a WSDL and schemas with all that they import. Throws `ContractError` if a file that it was given cannot be
 * read, or if any file is malformed. Everything else that is wrong is in the result's `problems`.
 */
export async function loadContract(location: ContractLocation): Promise<Contract> {
  const library = await Library.open(location);
  const problems = new Problems();
  const collector = new Collector(library, problems);
  // All are listed first, because an import may be among the files of a later one.
  const entries: [string, EntryKind][] = [];
  const given = { WSDL: [location.wsdl ?? []].flat(), schema: location.schemas ?? [] };
  for (const kind of ['WSDL', 'schema'] as const) {
    for (const one of given[kind]) {
      if (one.trim() === '') throw new ContractError(`the path of the ${kind} is empty`);
      for (const path of await library.entries(one, kind)) entries.push([path, kind]);
    }
  }
  let start: Place | undefined;
  for (const [path, kind] of entries) {
    const file = await readEntry(library, path, kind);
    start ??= placeOf(file.root);
    await collector.add(file);
  }
  collector.finish();
  const { wsdl, wsdl2 } = collector;
  const finder = new Finder(collector.schemas, wsdl.all('message'));
  const stale = start ? applyCorrections(location.corrections ?? {}, finder, start) : [];

  const resolver = new Resolver(collector.schemas, problems, library.limits);
  const services = [...readServices(collector.wsdl, resolver), ...readServices2(collector.wsdl2, resolver)];
  const schema = resolver.finish();
  shapeSoapArrays(schema, services);
  const { sources, links, prefixes } = library;
  const found = [...stale, ...problems.list(sources)];
  const contract = {
    schema,
    services,
    prefixes,
    usualPrefixes: usualPrefixes(library.roots),
    sources,
    links,
    problems: found,
  };
  if (found.every(({ severity }) => severity !== 'error')) return contract;
  const abstract = [...wsdl.all('portType'), ...wsdl2.all('interface')];
  const definitions = [...finder.tops, ...abstract, ...wsdl.all('binding'), ...wsdl2.all('binding')].map(
    ({ node }) => node,
  );
  return { ...contract, problemsFor: problemsIn(definitions, problems, found) };
}

/** Keeps the trees alive, and so is made only for a contract that has errors. */
function problemsIn(definitions: SourceNode[], problems: Problems, found: ContractProblem[]): Contract['problemsFor'] {
  return (choice) => {
    const reached = reachedParts(definitions, choice);
    return found.map((problem) => problems.within(reached, problem));
  };
}

async function readEntry(library: Library, location: string, expected: EntryKind): Promise<ContractDocument> {
  const file = await library.entry(location);
  const kind = kindOf(file.root);
  const actual = kind && (kind === 'schema' ? 'schema' : 'WSDL');
  if (actual === expected) return file;
  const name = redact(location);
  const place = placeOf(file.root);
  if (!actual) throw new ContractError(`${name} is not a ${expected}: ${describeRoot(file.root)}`, place);
  const help = actual === 'schema' ? 'use --schema for an XSD' : 'use --wsdl for a WSDL';
  throw new ContractError(`${name} is a ${actual}, not a ${expected}`, place, help);
}
