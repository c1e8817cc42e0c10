import { type buildConnector, type Dispatcher, Pool, ProxyAgent } from 'undici/index.js';
import { basicOf } from '../../soap/client/endpoint.js';
import { describeChallenge } from '../../soap/http/challenge.js';

/** As long as undici waits for any other connection. */
const TUNNEL_TIMEOUT = 10_000;

/** Hands whole requests to a proxy. undici's own agent would drop what the proxy says with a 407. */
export function forwardThrough(proxy: URL, target: URL, toProxy: Dispatcher): Dispatcher {
  const dispatch = toProxy.dispatch.bind(toProxy);
  const credentials = basicOf(proxy);
  toProxy.dispatch = (options, handler) => {
    const namesHost = Object.keys(options.headers ?? {}).some((name) => /^host$/i.test(name));
    const headers = {
      ...(!namesHost && { host: target.host }),
      'Proxy-Authorization': credentials,
      ...options.headers,
    };
    return dispatch({ ...options, path: target.origin + options.path, headers } as typeof options, handler);
  };
  return toProxy;
}

export function tunnelThrough(
  proxy: URL,
  tls: buildConnector.BuildOptions,
  make: (origin: string | URL, connect: buildConnector.connector) => Dispatcher,
): Dispatcher {
  const token = basicOf(proxy);
  const { ca } = tls as { ca?: string };
  return new ProxyAgent({
    uri: proxy.origin,
    ...(token && { token }),
    requestTls: tls,
    // The client's certificate is for the service alone.
    proxyTls: ca ? { ca } : {},
    clientFactory: (origin, options) => tunnelOpener(new Pool(origin, { ...options, headersTimeout: TUNNEL_TIMEOUT })),
    factory: (origin, options) => make(origin, (options as { connect: buildConnector.connector }).connect),
  });
}

/** Of a refusal, undici keeps only the status. */
function tunnelOpener(pool: Dispatcher): Dispatcher {
  const connect = pool.connect.bind(pool);
  return Object.assign(pool, {
    async connect(options: Dispatcher.ConnectOptions): Promise<Dispatcher.ConnectData> {
      const answer = await connect(options);
      if (answer.statusCode === 200) return answer;
      answer.socket.on('error', () => {}).destroy();
      const challenge = [answer.headers['proxy-authenticate'] ?? []].flat().join(', ');
      throw new Error(`the proxy refused a tunnel with HTTP ${answer.statusCode}${describeChallenge(challenge)}`);
    },
  });
}
