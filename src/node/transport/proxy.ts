import { getProxyForUrl } from 'proxy-from-env';
import type { NodeTransportOptions } from './options.js';

const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/;

/** The proxy that requests to a URL go through, if any. */
export function proxyFor(url: URL, option: NodeTransportOptions['proxy']): URL | undefined {
  if (option !== undefined) return option ? parseProxy(option, 'the proxy') : undefined;
  const named = LOOPBACK.test(url.hostname) ? '' : getProxyForUrl(url.href);
  return named ? parseProxy(withOwnScheme(named, url), 'the proxy that the environment names') : undefined;
}

/**
 * To a variable that has no scheme, proxy-from-env adds the target's. Such a proxy speaks plain HTTP, as curl assumes.
 */
function withOwnScheme(named: string, { protocol }: URL): string {
  const names = [`${protocol.slice(0, -1)}_proxy`, 'all_proxy'].flatMap((name) => [name, name.toUpperCase()]);
  const written = names.map((name) => process.env[name]).find(Boolean);
  return written === named ? named : `http://${written}`;
}

/** The error leaves the URL out, as it may hold a password. */
export function parseProxy(proxy: string | URL, what: string): URL {
  const url = URL.canParse(String(proxy)) ? new URL(proxy) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new TypeError(`${what} must be an http or https URL, such as http://proxy.example:3128`);
}
