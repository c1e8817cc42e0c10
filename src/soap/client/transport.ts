import { messageOf } from '../../codec/errors.js';
import { type BodySource, type Bytes, readBody } from '../http/body.js';
import { checkedHeaders, collectHeaders, type HeaderList, type HttpHeaders } from '../http/headers.js';
import type { HttpRequest, HttpResponse } from '../http/message.js';
import { TransportError } from '../transport-error.js';
import { describeUrl } from './endpoint.js';

/** Sends one HTTP request. `fetch` is one, and so is anything that has the few parts of it named here. */
export type Transport = (url: string, request: TransportRequest) => Promise<TransportResponse>;

/** What a transport is to send. It suits `fetch` as it is. */
export interface TransportRequest {
  readonly method: 'POST';
  /** By their names in lower case. */
  readonly headers: Record<string, string>;
  /** The names that the user wrote with capitals, for a transport that can send them so. */
  readonly spellings?: readonly string[] | undefined;
  /** Where a Blob field or a `blobAttachment` is sent, it is a `Blob` instead, as `fetch` takes it. */
  readonly body: string | Bytes;
  /** The stub decides which redirects are safe. */
  readonly redirect: 'manual';
  /** When it fires, the transport must release the connection. */
  readonly signal: AbortSignal;
}

/** What a transport gives back. A standard `Response` is one. */
export interface TransportResponse {
  readonly status: number;
  /** The reason phrase. */
  readonly statusText?: string | undefined;
  readonly headers: HeaderList;
  /** After decompression. */
  readonly body: BodySource;
}

/**
 * Marks our own transports, while no code of the user's is beneath them. Such code may count on a body being a string.
 */
export const TAKES_BYTES: unique symbol = Symbol('takes bytes');

export function takesBytes(transport: Transport & { [TAKES_BYTES]?: () => boolean }): boolean {
  return transport[TAKES_BYTES]?.() === true;
}

const MOST_REDIRECTS = 5;

/**
 * Sends a request once. It follows only redirects that keep the POST and the origin, as the body may hold secrets.
 * @param given The user's headers, as they were spelt.
 */
export async function send(
  transport: Transport,
  request: HttpRequest,
  signal: AbortSignal,
  limit: number,
  given?: HttpHeaders,
): Promise<HttpResponse> {
  const headers = checkedHeaders(request.headers);
  const spellings = Object.keys({ ...given, ...request.headers }).filter((name) => /[A-Z]/.test(name));
  const init: TransportRequest = {
    method: 'POST',
    headers,
    body: request.body as Bytes,
    redirect: 'manual',
    signal,
    ...(spellings.length > 0 && { spellings }),
  };
  let { url } = request;
  for (let redirects = 0; ; redirects++) {
    const response = await exchange(transport, url, init, limit);
    const target = response.status === 307 || response.status === 308 ? redirectOf(response, url) : undefined;
    if (!target || target.origin !== new URL(url).origin || redirects === MOST_REDIRECTS) return response;
    url = target.href;
  }
}

export function redirectOf({ status, headers: { location } }: HttpResponse, from: string): URL | undefined {
  return status >= 300 && status < 400 && location && URL.canParse(location, from)
    ? new URL(location, from)
    : undefined;
}

async function exchange(
  transport: Transport,
  url: string,
  init: TransportRequest,
  limit: number,
): Promise<HttpResponse> {
  let status: number | undefined;
  try {
    init.signal.throwIfAborted();
    const response = await transport(url, init);
    status = response.status;
    const body = await readBody(response.body, limit);
    if (body) return { status, statusText: response.statusText, headers: collectHeaders(response.headers), body };
  } catch (error) {
    throw brokeOff(url, status, error);
  }
  throw tooLarge(url, status, limit);
}

export function brokeOff(url: string, status: number | undefined, error: unknown): TransportError {
  if (error instanceof TransportError) return error;
  const what =
    status === undefined ? `the request to ${describeUrl(url)} failed` : `the reply from ${describeUrl(url)} broke off`;
  return new TransportError(`${what}: ${rootCause(error)}`, { kind: 'network', status, cause: error });
}

export function tooLarge(url: string, status: number, limit: number): TransportError {
  const message = `the reply from ${describeUrl(url)} is larger than ${limit} bytes; raise maxBodyBytes to accept it`;
  return new TransportError(message, { kind: 'limit', status });
}

/** `fetch` says only "fetch failed", and keeps the reason in `cause`. */
function rootCause(error: unknown): string {
  let inner = error instanceof Error ? error.cause : undefined;
  if (error instanceof AggregateError) inner = error.errors[0];
  return inner instanceof Error ? rootCause(inner) : messageOf(error);
}
