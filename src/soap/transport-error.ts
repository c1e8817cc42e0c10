/**
 * Why a call got no SOAP reply.
 * - `network`: the connection failed or was cut.
 * - `timeout`: the whole reply did not arrive in time.
 * - `http`: the server answered with something else, such as an error status, a redirect or an HTML page.
 * - `limit`: the reply is larger than `maxBodyBytes`.
 */
export type TransportFailure = 'network' | 'timeout' | 'http' | 'limit';

/** The fields of a new `TransportError`. */
export interface TransportErrorOptions {
  readonly kind: TransportFailure;
  readonly status?: number | undefined;
  readonly statusText?: string | undefined;
  readonly challenge?: string | undefined;
  readonly excerpt?: string | undefined;
  readonly cause?: unknown;
}

/** A call got no SOAP reply. The service may still have acted on the request. */
export class TransportError extends Error {
  override readonly name: string = 'TransportError';
  /** What went wrong. */
  readonly kind: TransportFailure;
  /** The HTTP status, if one arrived. */
  readonly status: number | undefined;
  /** The reason phrase of that status. */
  readonly statusText: string | undefined;
  /** The authentication that is asked for, from `WWW-Authenticate` or, with a 407, `Proxy-Authenticate`. */
  readonly challenge: string | undefined;
  /** The start of what the server sent in place of a reply, as plain text. */
  readonly excerpt: string | undefined;

  constructor(message: string, options: TransportErrorOptions) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.kind = options.kind;
    this.status = options.status;
    this.statusText = options.statusText;
    this.challenge = options.challenge;
    this.excerpt = options.excerpt;
  }
}
