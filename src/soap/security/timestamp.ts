import { describeValue } from '../../codec/values/describe.js';
import type { XmlNode } from '../../xml/node.js';
import { SecurityError } from './error.js';
import { onlyChild } from './header.js';
import { WSU } from './namespaces.js';

/** In milliseconds. */
export interface Freshness {
  readonly maxAge: number;
  readonly clockSkew: number;
}

const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;

export function writeTimestamp({ maxAge }: Freshness): string {
  const now = Date.now();
  return `<wsu:Timestamp>${writeTime('Created', now)}${writeTime('Expires', now + maxAge)}</wsu:Timestamp>`;
}

function writeTime(name: string, time: number): string {
  return `<wsu:${name}>${iso(time)}</wsu:${name}>`;
}

/** Throws unless a Timestamp or a UsernameToken is fresh, and gives the time at which it no longer is. */
export function checkFresh(element: XmlNode, { maxAge, clockSkew }: Freshness): Date {
  const what = `the ${element.localName}`;
  const now = Date.now();
  const created = timeOf(element, 'Created');
  if (created === undefined) throw new SecurityError('InvalidSecurity', `${what} lacks <Created>`);
  const expires = timeOf(element, 'Expires') ?? Infinity;
  const expired = (reason: string) => new SecurityError('MessageExpired', `${what} ${reason}; it is ${iso(now)} here`);
  if (expires <= now) throw expired(`expired at ${iso(expires)}`);
  if (created + maxAge <= now) throw expired(`was created at ${iso(created)}, longer ago than maxAge`);
  if (created > now + clockSkew) throw expired(`was created at ${iso(created)}, further ahead than clockSkew`);
  return new Date(created + maxAge);
}

function timeOf(parent: XmlNode, name: string): number | undefined {
  const text = onlyChild(parent, WSU, name)?.text.trim();
  if (text === undefined) return undefined;
  const time = INSTANT.test(text) ? Date.parse(text) : Number.NaN;
  if (!Number.isNaN(time)) return time;
  throw new SecurityError('InvalidSecurity', `<${name}> has ${describeValue(text)}, which is not a time with a zone`);
}

function iso(time: number): string {
  return new Date(time).toISOString();
}
