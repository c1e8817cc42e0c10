import { unescape as decodePercents } from 'node:querystring';
import { pastLimit } from '../../xml/limits.js';
import type { ContractLocation, DownloadResponse, DownloadTransport } from '../contract.js';
import { type ContractLimits, contractLimits, LIMITS_HELP } from '../limits.js';
import { tooManyImports, UnavailableError } from './files.js';
import { parseUrl } from './tree.js';
import { isHttp, publicUrl } from './urls.js';

export interface Download {
  /** Where the redirects ended. */
  readonly url: URL;
  readonly bytes: Uint8Array;
  readonly charset: string | undefined;
}

const MAX_REDIRECTS = 10;
const REDIRECTS: ReadonlySet<number> = new Set([301, 302, 303, 307, 308]);
const CREDENTIALS_HELP =
  'give credentials with --auth or a certificate with --cert; an origin that only an import or a redirect names also needs --auth-origin';

/** Fetches files within limits. A user and password in a URL become Basic authentication, for that origin only. */
export class Downloader {
  readonly #fetch: DownloadTransport;
  readonly #limits: ContractLimits;
  readonly #authorizations = new Map<string, string>();
  #count = 0;

  constructor({ fetch: customFetch, limits }: ContractLocation) {
    this.#fetch = customFetch ?? fetch;
    this.#limits = contractLimits(limits);
  }

  rememberCredentials({ origin, username, password }: URL): void {
    if ((username === '' && password === '') || this.#authorizations.has(origin)) return;
    const credentials = Buffer.from(`${decodePercents(username)}:${decodePercents(password)}`);
    this.#authorizations.set(origin, `Basic ${credentials.toString('base64')}`);
  }

  async download(url: URL): Promise<Download> {
    const { maxImports, timeout } = this.#limits;
    if (this.#count++ > maxImports) throw tooManyImports(maxImports, publicUrl(url));
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(), timeout);
    try {
      return await this.#follow(url, controller.signal);
    } catch (error) {
      const failure = controller.signal.aborted
        ? new UnavailableError(`it took more than ${timeout} ms`, 'try again, or raise timeout with --limits')
        : explain(error);
      throw new UnavailableError(`${publicUrl(url)} cannot be downloaded: ${failure.message}`, failure.help);
    } finally {
      clearTimeout(timer);
    }
  }

  async #follow(start: URL, signal: AbortSignal): Promise<Download> {
    let url = start;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await this.#request(url, signal);
      if (response.status >= 200 && response.status < 300) {
        const charset = /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(response.headers.get('content-type') ?? '')?.[1];
        return { url, bytes: await this.#readBody(response), charset };
      }
      await response.body?.[Symbol.asyncIterator]().return?.();
      const location = REDIRECTS.has(response.status) ? response.headers.get('location') : null;
      if (location === null) throw refusal(response);
      const next = parseUrl(location, url);
      if (!next || !isHttp(next)) throw new UnavailableError('it redirects to something other than an http(s) URL');
      url = next;
    }
    throw new UnavailableError(`it redirects more than ${MAX_REDIRECTS} times`);
  }

  #request(url: URL, signal: AbortSignal): Promise<DownloadResponse> {
    const authorization = this.#authorizations.get(url.origin);
    const headers = { accept: 'application/xml, text/xml, */*;q=0.5', ...(authorization ? { authorization } : {}) };
    const send = this.#fetch;
    return send(url.origin + url.pathname + url.search, { headers, redirect: 'manual', signal });
  }

  async #readBody(response: DownloadResponse): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    const { maxBodyBytes } = this.#limits;
    let size = 0;
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (size > maxBodyBytes) {
        throw new UnavailableError(pastLimit(`it is larger than ${maxBodyBytes} bytes`, 'maxBodyBytes'), LIMITS_HELP);
      }
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }
}

function refusal({ status, statusText, headers }: DownloadResponse): UnavailableError {
  const help = status === 401 || status === 403 ? CREDENTIALS_HELP : undefined;
  const challenge = headers.get(status === 407 ? 'proxy-authenticate' : 'www-authenticate');
  const said = `${statusText ? ` (${statusText})` : ''}${challenge ? `, and asks for authentication: ${challenge}` : ''}`;
  const printable = said.slice(0, 300).replace(/\p{Cc}/gu, ' ');
  return new UnavailableError(`the server answered with status ${status}${printable}`, help);
}

/** `fetch` says only "fetch failed", and keeps the reason in `cause`. */
function explain(error: unknown): UnavailableError {
  if (error instanceof UnavailableError) return error;
  const reason = error instanceof Error && error.cause instanceof Error ? error.cause : error;
  const { message, code } = (reason ?? {}) as Partial<NodeJS.ErrnoException>;
  return new UnavailableError(
    message?.trim() || code || String(reason),
    /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(String(code))
      ? 'if a private CA has signed its certificate, name that with --ca'
      : 'if you have a copy, map the URL to it with --catalog',
  );
}
