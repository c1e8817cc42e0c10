import type { Socket } from 'node:net';
// For the bare name, Bun gives a stand-in of its own that cannot dispatch.
import { buildConnector, Client, type Dispatcher, Pool, ProxyAgent } from 'undici/index.js';
import type { NodeTransportOptions } from './options.js';
import { proxyFor } from './proxy.js';

/** As long as undici waits for any other connection. */
const TUNNEL_TIMEOUT = 10_000;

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
      pool = this.#open(url, false, (origin, options) => new Pool(origin, { ...options, ...limits }));
      this.#pools.set(url.origin, pool);
    }
    return pool;
  }

  /** A dispatcher that has one connection at a time, for authentication that is bound to it. */
  single(url: URL, onSocket: (socket: Socket) => void): Dispatcher {
    return this.#open(url, true, (origin, options) => {
      const connect: buildConnector.connector = (target, callback) =>
        options.connect(target, (...outcome) => {
          if (outcome[1]) onSocket(outcome[1]);
          callback(...outcome);
        });
      return new Client(origin, { connect });
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.#all.splice(0).map((dispatcher) => dispatcher.destroy()));
  }

  #open(url: URL, isBound: boolean, make: Factory): Dispatcher {
    // A resumed TLS session does not show the server's certificate, which a bound connection needs.
    const tls = { ...this.#options.tls, ...(isBound && { maxCachedSessions: 0 }) } as buildConnector.BuildOptions;
    const proxy = proxyFor(url, this.#options.proxy);
    const dispatcher = proxy
      ? new ProxyAgent({
          uri: proxy.href,
          requestTls: tls,
          // The client's certificate is for the service alone.
          proxyTls: this.#options.tls?.ca ? { ca: this.#options.tls.ca } : {},
          // Most proxies open tunnels only to port 443.
          proxyTunnel: isBound,
          clientFactory: (origin, options) => new Pool(origin, { ...options, headersTimeout: TUNNEL_TIMEOUT }),
          factory: (origin, options) => make(origin, { connect: (options as FactoryOptions).connect }),
        })
      : make(url.origin, { connect: buildConnector(tls) });
    this.#all.push(dispatcher);
    return dispatcher;
  }
}

type FactoryOptions = { readonly connect: buildConnector.connector };
type Factory = (origin: string | URL, options: FactoryOptions) => Dispatcher;
