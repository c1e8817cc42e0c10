import { usageError } from '../../codec/errors.js';
import type { Version } from '../versions.js';

/** HTTP headers by their names in lower case. Several values are joined by commas, and cookies by line breaks. */
export type HttpHeaders = Readonly<Record<string, string | undefined>>;

/** The part of the standard `Headers` that is used. */
export interface HeaderList {
  forEach(visit: (value: string, name: string) => void): void;
}

const NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;
const PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g;

export function collectHeaders(list: HeaderList): HttpHeaders {
  const headers: Record<string, string> = Object.create(null);
  list.forEach((value, written) => {
    const name = written.toLowerCase();
    // A cookie may have commas of its own.
    headers[name] = name in headers ? `${headers[name]}${name === 'set-cookie' ? '\n' : ', '}${value}` : value;
  });
  return headers;
}

/** Readies headers for sending. Of two spellings of a name, the later wins. */
export function checkedHeaders(headers: HttpHeaders): Record<string, string> {
  const checked: Record<string, string> = {};
  for (const name of Object.keys(headers)) {
    const value = headers[name];
    if (value === undefined) continue;
    if (!NAME.test(name)) throw usageError(`${JSON.stringify(name)} is not the name of an HTTP header`);
    // The value may be a secret, so it is not quoted.
    if (!VALUE.test(value)) throw usageError(`the HTTP header ${name} has a character that HTTP cannot carry`);
    checked[name.toLowerCase()] = value;
  }
  return checked;
}

/** The parameters of a Content-Type, with their names in lower case. */
export function mediaParameters(contentType = ''): [name: string, value: string][] {
  const parameters: [string, string][] = [];
  // `matchAll` would copy the expression for each message.
  for (let match = PARAMETER.exec(contentType); match; match = PARAMETER.exec(contentType)) {
    const [, name = '', quoted, plain = ''] = match;
    // A comma at the end comes from joining a header that was repeated.
    parameters.push([name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? plain.replace(/,$/, '')]);
  }
  return parameters;
}

export function mediaParameter(contentType: string | undefined, wanted: string): string | undefined {
  return mediaParameters(contentType).find(([name]) => name === wanted)?.[1] || undefined;
}

/** An action is a URI, so what a quoted string cannot carry is percent-encoded. */
export function escapeAction(action: string): string {
  return action.replace(/[^\x20\x21\x23-\x5b\x5d-\x7e]+/g, (text) =>
    Array.from(new TextEncoder().encode(text), (byte) => `%${byte.toString(16).padStart(2, '0').toUpperCase()}`).join(
      '',
    ),
  );
}

export function actionHeaders({ name, contentType }: Version, action: string): HttpHeaders {
  const quoted = `"${escapeAction(action)}"`;
  if (name === '1.1') return { 'content-type': contentType, soapaction: quoted };
  return { 'content-type': action === '' ? contentType : `${contentType}; action=${quoted}` };
}

export function actionOf(headers: HttpHeaders): string {
  return headers.soapaction?.replace(/^"|"$/g, '') || (mediaParameter(headers['content-type'], 'action') ?? '');
}
