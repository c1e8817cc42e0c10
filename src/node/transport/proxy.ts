import { getProxyForUrl } from 'proxy-from-env';
import type { NodeTransportOptions } from './options.js';

const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/;

/** The proxy that requests to a URL go through, if any. */
export function proxyFor(url: URL, option: NodeTransportOptions['proxy']): URL | undefined {
  if (option !== undefined) return option ? parseProxy(option, 'the proxy') : undefined;
  const named = LOOPBACK.test(url.hostname) ? '' : getProxyForUrl(url.href);
  return named ? parseProxy(asWritten(named), 'the proxy that the environment names') : undefined;
}

/** To a variable that has no scheme, proxy-from-env adds the target's. Such a proxy speaks plain HTTP, as curl assumes. */
function asWritten(named: string): string {
  const variables = Object.entries(process.env).filter(([name]) => /^(https?|all)_proxy$/i.test(name));
  return variables.some(([, value]) => value === named) ? named : named.replace(/^https:/, 'http:');
}

/** The error leaves the URL out, as it may hold a password. */
export function parseProxy(proxy: string | URL, what: string): URL {
  const url = URL.canParse(String(proxy)) ? new URL(proxy) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new TypeError(`${what} must be an http or https URL, such as http://proxy.example:3128`);
}
