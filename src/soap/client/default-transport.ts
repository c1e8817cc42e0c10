import { type Dispatcher, dispatch } from '../http/dispatch.js';
import { TransportError } from '../transport-error.js';
import { describeUrl } from './endpoint.js';
import { TAKES_BYTES, type Transport } from './transport.js';

/** Where Node's `fetch` and every copy of undici keep the dispatcher that they share. */
const GLOBAL_DISPATCHER = Symbol.for('undici.globalDispatcher.1');

let inspected: { readonly fetch: unknown; readonly isNodes: boolean } | undefined;

/**
 * The global `fetch`. Node's own spends most of a small call on web streams, so the request goes straight to the
 * dispatcher beneath it. A `fetch` that a test or a tracer has replaced is always called.
 */
export const defaultTransport: Transport = (url, request) => {
  const dispatcher = dispatcherOfFetch();
  if (!dispatcher) return fetch(url, request);
  return dispatch(dispatcher, new URL(url), request).catch((error: unknown) => {
    throw explained(error, url);
  });
};

// A mock's matchers are given the body as it is.
Object.assign(defaultTransport, { [TAKES_BYTES]: () => dispatcherOfFetch()?.constructor.name === 'Agent' });

/** undici's words for a response that it will not read give no hint that another transport does. */
function explained(cause: unknown, url: string): unknown {
  if (!(cause instanceof Error)) return cause;
  const isInterim = cause.message === 'bad response';
  if (!isInterim && cause.name !== 'HTTPParserError') return cause;
  const reason = isInterim ? 'bad response, which is what Node calls an unasked 100 Continue' : cause.message;
  const help = 'the service may have acted; nodeTransport() of xmlbind/node reads more of what servers send';
  return new TransportError(`the request to ${describeUrl(url)} failed: ${reason}; ${help}`, {
    kind: 'network',
    cause,
  });
}

function dispatcherOfFetch(): Dispatcher | undefined {
  if (inspected?.fetch !== fetch) {
    inspected = { fetch, isNodes: String(fetch).includes('internal/deps/undici') };
    // Node makes the dispatcher when one of fetch's classes is first used.
    if (inspected.isNodes) new Headers();
  }
  return inspected.isNodes ? Reflect.get(globalThis, GLOBAL_DISPATCHER) : undefined;
}
