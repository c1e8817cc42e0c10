import type { ConnectionOptions } from 'node:tls';
import type { DispatchRequest, DispatchResponse } from '../../soap/http/dispatch.js';

/** The options of `nodeTransport`. */
export interface NodeTransportOptions {
  /** HTTP Basic. It is sent with every request, without waiting for a challenge. */
  readonly basic?: Credentials | undefined;
  /** A token, or a function that is asked for one before each request, and once more if the answer is 401. */
  readonly bearer?: string | TokenSource | undefined;
  /** HTTP Digest. The first request to a path is sent twice, to learn the server's challenge. */
  readonly digest?: Credentials | undefined;
  /** NTLMv2. The domain may also be written into the name, as `DOMAIN\user`. */
  readonly ntlm?: NtlmCredentials | undefined;
  /** Keeps cookies and sends them back: in memory, or in your own jar. */
  readonly cookies?: boolean | CookieJar | undefined;
  /** Node's TLS options, such as `ca`, `cert`, `key`, `pfx` and `passphrase`. They hold contents, not paths. */
  readonly tls?: ConnectionOptions | undefined;
  /**
   * The URL of a proxy, or false for none. By default `HTTPS_PROXY`, `HTTP_PROXY`, `ALL_PROXY` and `NO_PROXY` decide,
   * except that loopback addresses are reached directly.
   */
  readonly proxy?: string | URL | false | undefined;
  /**
   * False opens a connection for each request.
   * @defaultValue true
   */
  readonly keepAlive?: boolean | undefined;
  /** The most connections to one origin. Further requests wait. By default there is no limit. */
  readonly connections?: number | undefined;
  /** Compresses requests with gzip, which the service must accept. Replies are decompressed in any case. */
  readonly gzip?: boolean | undefined;
  /** When to send a failed request again. By default there are no retries. */
  readonly retry?: RetryOptions | undefined;
}

/** A user and a password for HTTP. */
export interface Credentials {
  readonly username: string;
  readonly password: string;
}

/** A Windows account. */
export interface NtlmCredentials extends Credentials {
  readonly domain?: string | undefined;
  readonly workstation?: string | undefined;
}

/** `refused` is the token that has just got a 401. If another is returned, the request is sent again with that. */
export type TokenSource = (state: { readonly refused: string | undefined }) => string | Promise<string>;

/** The part of tough-cookie's `CookieJar` that is used. */
export interface CookieJar {
  getCookieString(url: string): string | Promise<string>;
  setCookie(cookie: string, url: string, options: { ignoreError: true }): unknown;
}

/** When a request is sent again. */
export interface RetryOptions {
  /** How often a request may be sent again. The call's timeout covers all the attempts. */
  readonly times: number;
  /**
   * Milliseconds before the first retry, doubled for each further one, with jitter. `Retry-After` takes its place.
   * @defaultValue 200
   */
  readonly delay?: number | undefined;
  /**
   * HTTP statuses; `'connect'`, where the request has not left; and `'network'`, where the service may have acted.
   * @defaultValue `['connect', 429, 503]`
   */
  readonly on?: readonly (number | 'connect' | 'network')[] | undefined;
}

/** One layer of the transport, which adds its feature to the layer beneath. */
export type Send = (url: URL, request: DispatchRequest) => Promise<DispatchResponse>;
