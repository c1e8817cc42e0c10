import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '../../codec/errors.js';
import { toNodeListener } from '../../node/listener.js';
import { compile } from '../compile.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import type { Settings } from '../settings.js';
import { type Findings, findingsOf } from './command-findings.js';
import { loadModule } from './load-module.js';
import { contractDocuments } from './mock/documents.js';
import { type MockRequest, route } from './mock/route.js';
import { mockServices } from './mock/services.js';

/** The options of `mock`. */
export interface MockOptions {
  /** The TCP port. By default, any that is free. */
  readonly listen?: number | undefined;
  /** Varies the sample replies. The same seed always gives the same replies. */
  readonly seed?: number | undefined;
  /** Called for each SOAP request, once its reply is ready. */
  readonly onRequest?: ((request: MockRequest) => void) | undefined;
}

/** A mock service that is running. */
export interface MockResult extends Findings {
  /** The endpoint of all the services. Undefined where the contract has an error, and then nothing is served. */
  readonly url: string | undefined;
  /** An endpoint for each stub alone, for services that take the same requests. */
  readonly services: readonly { readonly stub: string; readonly url: string }[];
  /** Stops the server. */
  close(): Promise<void>;
}

/**
 * Serves a WSDL on loopback until it is closed: it validates each request, and answers with a valid sample. It goes by
 * the contract alone. Throws a `CompilerError` or a `ContractError` where it cannot run.
 */
export async function mock(settings: Settings, options: MockOptions = {}): Promise<MockResult> {
  if (settings.wsdl === undefined)
    throw new CompilerError('there is no WSDL to mock', { help: 'give one with --wsdl' });
  const {
    classes,
    binding,
    bindingOnly,
    databinding,
    unwrap,
    prune,
    dates,
    integers,
    binary,
    package: name,
    ...contractSettings
  } = settings;
  const compilation = await compile(contractSettings);
  const findings = findingsOf(compilation.diagnostics, {});
  if (!findings.ok) return { ...findings, url: undefined, services: [], close: async () => {} };
  if (compilation.stubs.length === 0) throw new CompilerError('the WSDL has no SOAP service to mock');

  const { exports } = await loadModule(compilation, settings);
  const services = mockServices(compilation, exports, contractDocuments(compilation.contract), options.seed);
  const server = createServer(toNodeListener(route(services, options.onRequest)));
  try {
    await once(server.listen(options.listen ?? 0, '127.0.0.1'), 'listening');
  } catch (error) {
    const help = 'give another port with --listen, or leave it out to get a free one';
    throw new CompilerError(`the mock cannot listen: ${messageOf(error)}`, { help });
  }
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  return {
    ...findings,
    url,
    services: services.map(({ stub, path }) => ({ stub, url: new URL(path, url).href })),
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
