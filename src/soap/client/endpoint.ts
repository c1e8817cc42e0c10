import type { HttpHeaders } from '../http/headers.js';

export interface Endpoint {
  readonly url: string;
  /** Has the credentials that were in the URL. */
  readonly headers: HttpHeaders;
}

export function parseEndpoint(endpoint: string | URL | undefined, service: string): Endpoint {
  const example = `as in new ${service}Stub('https://example.com/soap')`;
  if (endpoint === undefined) throw new TypeError(`the contract gives ${service} no address; pass one, ${example}`);
  // In a browser, an endpoint may be relative to the page.
  const base = (globalThis as { location?: { href: string } }).location?.href;
  const url = URL.canParse(String(endpoint), base) ? new URL(endpoint, base) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new TypeError(`the endpoint of ${service} is not an http or https URL; pass one, ${example}`);
  }
  const authorization = basicOf(url);
  url.username = '';
  url.password = '';
  return { url: url.href, headers: authorization ? { authorization } : {} };
}

/** Basic authentication for the user and password of a URL. A `%` that starts no escape stands for itself. */
export function basicOf({ username, password }: URL): string | undefined {
  if (username === '' && password === '') return undefined;
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return `Basic ${btoa(bytes)}`;
}

/** Leaves out the credentials and the query, which may hold a key. */
export function describeUrl(url: string | URL): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}
