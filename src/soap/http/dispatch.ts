import { onAbort } from './abort.js';
import { ChunkQueue } from './chunk-queue.js';
import { decompressed } from './compression.js';
import { withHeaderCase } from './header-case.js';
import type { HeaderList } from './headers.js';

/** The part of undici's `Dispatcher` that is used. */
export interface Dispatcher {
  dispatch(options: object, handler: object): boolean;
}

export interface DispatchRequest {
  readonly method?: string | undefined;
  /** Their names are in lower case. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** How to spell some of those names. */
  readonly spellings?: readonly string[] | undefined;
  readonly body?: string | Uint8Array | Blob | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface DispatchResponse {
  readonly status: number;
  readonly statusText?: string | undefined;
  readonly headers: ResponseHeaders;
  /** After decompression. Read it to its end or leave the loop, to free the connection. */
  readonly body: AsyncIterable<Uint8Array>;
}

/** A header as undici gives it, in a `Buffer`. */
type RawText = { toString(encoding: 'latin1'): string };

/** The parts of the standard `Headers` that a response needs. */
export class ResponseHeaders implements HeaderList {
  readonly #entries: [name: string, value: string][] = [];

  constructor(raw: readonly RawText[]) {
    for (let index = 0; index + 1 < raw.length; index += 2) {
      const [name, value] = [raw[index], raw[index + 1]] as [RawText, RawText];
      this.#entries.push([name.toString('latin1').toLowerCase(), value.toString('latin1')]);
    }
  }

  /** The values of the header that has this name in lower case. */
  all(wanted: string): string[] {
    return this.#entries.filter(([name]) => name === wanted).map(([, value]) => value);
  }

  get(name: string): string | null {
    return this.all(name.toLowerCase()).join(', ') || null;
  }

  forEach(visit: (value: string, name: string) => void): void {
    for (const [name, value] of this.#entries) visit(value, name);
  }
}

/** Sends one request through undici's lowest interface, in the form that all its versions since 5 take. */
export function dispatch(dispatcher: Dispatcher, url: URL, request: DispatchRequest): Promise<DispatchResponse> {
  const { method = 'GET', body = null, signal } = request;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    let abort: ((reason?: unknown) => void) | undefined;
    let chunks: ChunkQueue | undefined;
    const onError = (error: unknown): void => {
      stopListening();
      // A parser's error holds the bytes that it stopped at, and those may hold a cookie.
      if (error instanceof Error && error.name === 'HTTPParserError') Reflect.deleteProperty(error, 'data');
      if (chunks) chunks.end({ error });
      else reject(error);
    };
    const stopListening = onAbort(signal, () => {
      onError(signal?.reason);
      abort?.();
    });
    const usual = { accept: '*/*', 'accept-encoding': 'gzip', 'user-agent': 'xmlbind' };
    const headers = withHeaderCase({ ...usual, ...request.headers }, request.spellings);
    // The caller's signal is the only clock, so undici's own are off.
    const timeouts = { headersTimeout: 0, bodyTimeout: 0 };
    dispatcher.dispatch(
      { origin: url.origin, path: url.pathname + url.search, method, headers, body, ...timeouts },
      {
        onConnect(stop: typeof abort): void {
          abort = stop;
          if (signal?.aborted) stop?.();
        },
        onHeaders(status: number, raw: readonly RawText[], resume: () => void, statusText?: string): boolean {
          if (status < 200) return true;
          const headers = new ResponseHeaders(raw);
          chunks = new ChunkQueue(resume, () => abort?.());
          resolve({ status, statusText, headers, body: decompressed(chunks, headers.all('content-encoding').join()) });
          return true;
        },
        onData: (chunk: Uint8Array): boolean => chunks?.push(chunk) ?? true,
        onComplete(): void {
          stopListening();
          chunks?.end();
        },
        onError,
      },
    );
  });
}
