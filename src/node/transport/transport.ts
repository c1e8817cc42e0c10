import { promisify } from 'node:util';
import { TAKES_BYTES } from '../../soap/client/transport.js';
import { type DispatchRequest, type DispatchResponse, dispatch } from '../../soap/http/dispatch.js';
import { withBasic, withBearer, withHeader } from './authorization.js';
import { checkTransportOptions } from './check-options.js';
import type { Connections } from './connections.js';
import { openJar, withCookies } from './cookies.js';
import type { NodeTransportOptions, Send } from './options.js';
import { withRetries } from './retry.js';

/** Sends requests as `fetch` does with `redirect: 'manual'`. Stubs may share one, and then share its connections. */
export interface NodeTransport {
  (url: string | URL, request?: DispatchRequest): Promise<DispatchResponse>;
  /** Ends its connections and the calls on them. An idle connection never keeps the process alive. */
  close(): Promise<void>;
}

/**
 * A stub's `transport`, with authentication, cookies, certificates, proxies and retries. It follows no redirect, so its
 * credentials go only to the URLs that it is called with.
 */
export function nodeTransport(options: NodeTransportOptions = {}): NodeTransport {
  checkTransportOptions(options);
  let opened: Promise<OpenTransport> | undefined;
  let closed = false;
  const transport = async (url: string | URL, request: DispatchRequest = {}): Promise<DispatchResponse> => {
    opened ??= open(options);
    const { send } = await opened;
    if (closed) throw new Error('the transport is closed');
    return send(new URL(url), request);
  };
  const close = async (): Promise<void> => {
    closed = true;
    await (await opened)?.connections.close();
  };
  return Object.assign(transport, { close, [TAKES_BYTES]: () => true });
}

interface OpenTransport {
  readonly send: Send;
  readonly connections: Connections;
}

/** The libraries are loaded here, so that a program pays only for those that it uses. */
async function open(options: NodeTransportOptions): Promise<OpenTransport> {
  const { basic, bearer, digest, ntlm, cookies, gzip, retry } = options;
  const connections = new (await import('./connections.js')).Connections(options);
  const jar = await openJar(cookies);
  // Cookies lie beneath authentication, as a load balancer may set one in the middle of a handshake.
  const wire = (send: Send): Send => (jar ? withCookies(send, jar) : send);
  let send = ntlm
    ? (await import('./ntlm/handshake.js')).ntlmSender(connections, wire, ntlm, options.connections)
    : wire((url, request) => dispatch(connections.poolFor(url), url, request));
  if (basic) send = withBasic(send, basic);
  if (bearer) send = withBearer(send, bearer);
  if (digest) send = (await import('./digest/digest.js')).withDigest(send, digest);
  if (retry) send = withRetries(send, retry);
  if (gzip) send = withCompression(send, promisify((await import('node:zlib')).gzip));
  return { send, connections };
}

function withCompression(send: Send, gzip: (body: string | Uint8Array) => Promise<Uint8Array>): Send {
  return async (url, request) =>
    // A Blob is sent while it is read, and its length is known only as it is.
    !(request.body instanceof Blob) && request.body?.length
      ? send(url, { ...withHeader(request, 'content-encoding', 'gzip'), body: await gzip(request.body) })
      : send(url, request);
}
