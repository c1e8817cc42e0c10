import { resolve } from 'node:path';
import type { Contract } from '../contract/contract.js';
import { loadContract } from '../contract/load.js';
import { asChosen } from './chosen-parts.js';
import type { Compilation, StubSummary } from './compilation.js';
import { DEFAULT_OUT } from './config.js';
import { defaultExtension } from './default-extension.js';
import { CompilerError } from './diagnostics/cannot-run.js';
import { type Diagnostic, hasErrors } from './diagnostics/diagnostic.js';
import { Downloads } from './download-transport.js';
import type { Drafts } from './edit/model.js';
import { contractNames } from './emit/contract-names.js';
import { emit } from './emit/emit.js';
import { compare } from './emit/module.js';
import { type StubNames, signatureOf, stubNames } from './emit/stub.js';
import { link } from './link/link.js';
import type { UserCode } from './mappings/read.js';
import { announce } from './progress.js';
import type { Databinding, Settings } from './settings.js';

const NO_USER_CODE: UserCode = {
  mappings: { named: [], prefixes: new Map() },
  diagnostics: [],
  files: [],
  extension: '.js',
  mayHaveSetters: () => false,
};

/** What a command that compiles several times has at hand. */
export interface Preloaded {
  readonly contract?: Contract | undefined;
  readonly drafts?: Drafts;
}

/** Reads the contract and the classes, and links them. Throws where it cannot run at all. */
export async function compile(given: Settings, preloaded: Preloaded = {}): Promise<Compilation> {
  const cwd = resolve(given.cwd ?? '.');
  const hasClasses = Boolean(given.classes?.length || given.binding?.length);
  const settings = { ...given, cwd, databinding: databindingOf(given, hasClasses) };
  if (given.prune && !hasClasses && !given.operation) {
    const help = 'give --classes, --binding or --operation';
    throw new CompilerError('with no classes and no chosen operation, --prune would leave nothing', { help });
  }
  if (given.bindingOnly && given.bindingName === undefined)
    throw new CompilerError('--binding-only needs the name of a binding', { help: 'give it with --binding-name' });
  const loaded = preloaded.contract ?? (await readContract(settings, cwd));
  if (hasClasses) announce('reading your classes');
  // The TypeScript analyser takes longer to load than most contracts take to compile.
  const user =
    hasClasses || given.converters?.length
      ? await (await import('./mappings/read.js')).readUserCode(settings, cwd, preloaded.drafts)
      : NO_USER_CODE;
  const {
    contract,
    diagnostics: implied,
    impliedTypes,
  } = loaded
    ? { contract: asChosen(loaded, settings, user.mappings), diagnostics: [], impliedTypes: undefined }
    : (await import('./schema/infer.js')).inferContract(user.mappings);

  // A contract that has errors has stand-ins for what it lacks, and the classes would be blamed for those.
  let mappings = hasErrors(contract.problems) || hasErrors(implied) ? NO_USER_CODE.mappings : user.mappings;
  if (loaded && hasClasses)
    mappings = await (await import('./mappings/other-contracts.js')).ownMappings(mappings, loaded, settings);
  announce(hasClasses ? 'checking your classes' : 'deriving classes');
  const linked = link({ contract, impliedTypes, mappings, settings });
  const names = stubNames(linked.services, linked.names);
  const out = resolve(cwd, settings.out ?? DEFAULT_OUT);
  const { databinding } = settings;
  const extension = user === NO_USER_CODE && settings.package === undefined ? defaultExtension(out) : user.extension;
  return {
    diagnostics: sorted([...contract.problems, ...user.diagnostics, ...implied, ...linked.diagnostics]),
    contract,
    bindings: linked.bindings,
    stubs: linked.services.map(
      ({ service, ports, methods }, index): StubSummary => ({
        service: service.name.localName,
        className: (names[index] as StubNames).stub,
        ports,
        methods: methods.map((method) => ({
          name: method.name,
          signature: signatureOf(method),
          operation: method.operation,
        })),
      }),
    ),
    inputs: [...new Set([...contract.sources.map(({ path }) => path), ...user.files])],
    out,
    emit: () =>
      emit(linked, {
        out,
        extension,
        databinding,
        package: settings.package,
        contracts: contractNames(settings, cwd),
        stubs: names,
        hasSetters: user.mayHaveSetters(),
      }),
  };
}

function databindingOf(settings: Settings, hasClasses: boolean): Databinding {
  const { databinding = hasClasses ? 'jibx' : 'adb', wsdl, schema } = settings;
  if (!hasClasses && wsdl === undefined && !schema?.length) {
    throw new CompilerError('there is nothing to compile', { help: 'give --wsdl, --schema, --classes or --binding' });
  }
  if (hasClasses && databinding !== 'jibx') {
    const help = 'use --databinding jibx, or leave out --classes and --binding';
    throw new CompilerError(`the databinding ${databinding} does not use your classes`, { help });
  }
  if (settings.package === undefined) return databinding;
  if (hasClasses || settings.converters?.length) {
    const own = hasClasses ? 'classes' : 'converters';
    const help = `generate into the package that has your ${own} instead`;
    throw new CompilerError(`a generated package cannot build by itself if it imports your ${own}`, { help });
  }
  if (!/^(@[a-z\d][\w.-]*\/)?[a-z\d][a-z\d._-]*$/.test(settings.package)) {
    const help = 'use lower-case letters, digits, dots and hyphens, with or without a @scope/';
    throw new CompilerError(`${JSON.stringify(settings.package)} is not a valid npm package name`, { help });
  }
  return databinding;
}

/** Undefined where the settings name no contract. */
export async function readContract(settings: Settings, cwd: string): Promise<Contract | undefined> {
  const { wsdl, schema = [], catalog = [], downloads = 'contracts', offline, limits } = settings;
  if (wsdl === undefined && schema.length === 0) return undefined;
  const locate = (location: string): string =>
    /^(https?|file):/i.test(location) || location === '' ? location : resolve(cwd, location);
  announce('reading the contract');
  const network = new Downloads(settings, cwd);
  return loadContract({
    wsdl: wsdl === undefined ? undefined : locate(wsdl),
    schemas: schema.map(locate),
    catalogs: catalog.map(locate),
    downloads: resolve(cwd, downloads),
    offline,
    limits,
    corrections: settings.corrections,
    fetch: settings.transport ?? network.transport,
  }).finally(() => network.close());
}

function sorted(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted(
    ({ place: a }, { place: b }) =>
      compare(a?.source.path ?? '', b?.source.path ?? '') ||
      (a?.line ?? 0) - (b?.line ?? 0) ||
      (a?.column ?? 0) - (b?.column ?? 0),
  );
}
