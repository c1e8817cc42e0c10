import type { Socket } from 'node:net';
// For the bare name, Bun gives a stand-in of its own that cannot dispatch.
import { buildConnector, Client, type Dispatcher, Pool } from 'undici/index.js';
import type { NodeTransportOptions } from './options.js';
import { proxyFor } from './proxy.js';
import { forwardThrough, tunnelThrough } from './proxy-dispatchers.js';
import { tidySocket } from './tidy-socket.js';

/** Makes the dispatchers of one transport, with its TLS options and its proxy, and closes them. */
export class Connections {
  readonly #options: NodeTransportOptions;
  readonly #pools = new Map<string, Dispatcher>();
  readonly #all: Dispatcher[] = [];

  constructor(options: NodeTransportOptions) {
    this.#options = options;
  }

  poolFor(url: URL): Dispatcher {
    let pool = this.#pools.get(url.origin);
    if (!pool) {
      const { connections = null, keepAlive = true } = this.#options;
      const limits = { connections, pipelining: keepAlive ? 1 : 0 };
      pool = this.#open(url, false, (origin, connect) => new Pool(origin, { connect: tidying(connect), ...limits }));
      this.#pools.set(url.origin, pool);
    }
    return pool;
  }

  /** A dispatcher that has one connection at a time, for authentication that is bound to it. */
  single(url: URL, onSocket: (socket: Socket) => void): Dispatcher {
    return this.#open(url, true, (origin, connect) => new Client(origin, { connect: tidying(connect, onSocket) }));
  }

  async close(): Promise<void> {
    await Promise.all(this.#all.splice(0).map((dispatcher) => dispatcher.destroy()));
  }

  #open(url: URL, isBound: boolean, make: DispatcherFactory): Dispatcher {
    // A resumed TLS session does not show the server's certificate, which a bound connection needs.
    const tls = { ...this.#options.tls, ...(isBound && { maxCachedSessions: 0 }) } as buildConnector.BuildOptions;
    const proxy = proxyFor(url, this.#options.proxy);
    // Most proxies open tunnels only to port 443.
    const isForwarded = !isBound && url.protocol === 'http:' && proxy?.protocol === 'http:';
    let dispatcher: Dispatcher;
    if (!proxy) dispatcher = make(url.origin, buildConnector(tls));
    else if (isForwarded) dispatcher = forwardThrough(proxy, url, make(proxy.origin, buildConnector({})));
    else dispatcher = tunnelThrough(proxy, tls, make);
    this.#all.push(dispatcher);
    return dispatcher;
  }
}

type DispatcherFactory = Parameters<typeof tunnelThrough>[2];

function tidying(connect: buildConnector.connector, onSocket?: (socket: Socket) => void): buildConnector.connector {
  return (target, callback) =>
    connect(target, (...outcome) => {
      const [, socket] = outcome;
      if (socket) {
        tidySocket(socket);
        onSocket?.(socket);
      }
      callback(...outcome);
    });
}
