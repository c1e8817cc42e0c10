import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { BodySource } from '../soap/http/body.js';
import type { HttpHeaders } from '../soap/http/headers.js';
import { isMultipart } from '../soap/http/message.js';
import { serviceOf } from '../soap/service/handler.js';
import type { SoapHandler } from '../soap/service/options.js';
import { printFailure } from '../soap/service/print-failure.js';
import type { Service } from '../soap/service/service.js';
import { requestStream } from './request-stream.js';

/** Takes a request of `node:http`, or of a framework on top of it. It never rejects. */
export type NodeListener = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** What Express adds to a request. */
interface FrameworkRequest extends IncomingMessage {
  readonly originalUrl?: string;
  readonly protocol?: string;
  readonly body?: unknown;
}

/**
 * Adapts a service's handler to `createServer` of `node:http`, to `app.use` of Express, and to Fastify's raw objects.
 */
export function toNodeListener(handler: SoapHandler): NodeListener {
  const service = serviceOf(handler);
  return async (request, response) => {
    try {
      await (service ? serve(service, request, response) : serveThroughFetch(handler, request, response));
    } catch (error) {
      // A caller that has hung up is no error of ours.
      if (request.socket?.destroyed === false) printFailure('a request could not be answered', error);
      if (response.headersSent) response.destroy();
      else response.writeHead(500, { connection: 'close' }).end();
    }
  };
}

async function serve(service: Service, request: FrameworkRequest, response: ServerResponse): Promise<void> {
  let signal: AbortSignal | undefined;
  const { status, headers, body, release } = await service.respond({
    method: request.method ?? 'GET',
    url: urlOf(request),
    headers: request.headers as HttpHeaders,
    body: (limit) => readRequest(request, limit),
    stream: () => streamRequest(request),
    signal: () => (signal ??= callerSignal(request, response)),
  });
  if (body instanceof Blob) {
    response.writeHead(status, { ...headers, 'content-length': body.size });
    return sendStream(() => body.stream(), response).finally(release);
  }
  // A spread with a property after it takes V8 much longer.
  response.writeHead(status, Object.assign({}, headers, { 'content-length': Buffer.byteLength(body) })).end(body);
}

async function serveThroughFetch(
  handler: SoapHandler,
  request: FrameworkRequest,
  response: ServerResponse,
): Promise<void> {
  const { method = 'GET' } = request;
  const body = method === 'GET' || method === 'HEAD' ? null : (parsedBody(request) ?? requestStream(request, response));
  // `Request` refuses the pseudo-headers of HTTP/2.
  const headers = Object.entries(request.headers).filter(([name]) => !name.startsWith(':'));
  const init = { method, headers, body, duplex: 'half', signal: callerSignal(request, response) };
  const given = new Request(urlOf(request), init as RequestInit);
  // A request that has been collected no longer follows its signal, and a wrapper may keep only a copy of it.
  response.once('close', () => given);
  const answer = await handler(given);
  const stream =
    isMultipart({ headers: { 'content-type': answer.headers.get('content-type') ?? '' }, body: '' }) && answer.body;
  const bytes = stream ? undefined : new Uint8Array(await answer.arrayBuffer());
  for (const [name, value] of answer.headers) response.appendHeader(name, value);
  response.statusCode = answer.status;
  if (stream) await sendStream(() => stream, response);
  else response.end(bytes);
}

/** A failure to read ends the connection, so that the caller cannot take a part for the whole. */
async function sendStream(open: () => ReadableStream<Uint8Array>, response: ServerResponse): Promise<void> {
  async function* chunks(): AsyncIterable<Uint8Array> {
    let isReading = true;
    try {
      for await (const chunk of open()) {
        isReading = false;
        yield chunk;
        isReading = true;
      }
    } catch (error) {
      if (isReading) printFailure('an attachment could not be sent', error);
      throw error;
    }
  }
  await pipeline(chunks(), response).catch(() => response.destroy());
}

/** What is left unread is dropped, so that the caller can still get its answer. */
function streamRequest(request: FrameworkRequest): BodySource {
  const parsed = parsedBody(request);
  if (parsed !== undefined) return typeof parsed === 'string' ? Buffer.from(parsed) : parsed;
  return (async function* () {
    try {
      yield* request.iterator({ destroyOnReturn: false });
    } finally {
      request.resume();
    }
  })();
}

/** Fires if the connection ends before the response does. */
function callerSignal(request: IncomingMessage, response: ServerResponse): AbortSignal {
  const controller = new AbortController();
  const onClose = (): void => {
    if (!response.writableEnded) controller.abort();
  };
  if (request.socket.destroyed) onClose();
  else response.once('close', onClose);
  return controller.signal;
}

function urlOf(request: FrameworkRequest): string {
  const protocol = request.protocol ?? ('encrypted' in request.socket ? 'https' : 'http');
  const host = request.headers[':authority'] ?? request.headers.host ?? 'localhost';
  return `${protocol}://${host}${request.originalUrl ?? request.url}`;
}

/** The body, if a framework's parser has already taken it from the stream. */
function parsedBody({ readableEnded, body }: FrameworkRequest): string | Uint8Array | undefined {
  if (!readableEnded) return undefined;
  if (typeof body === 'string' || body instanceof Uint8Array) return body;
  throw new TypeError('a body parser has consumed the request; mount the service before it');
}

/** Past the limit the rest is read and dropped, so that the caller can still get its answer. */
function readRequest(request: FrameworkRequest, limit: number): Promise<string | Uint8Array | undefined> {
  return new Promise((resolve, reject) => {
    const parsed = parsedBody(request);
    if (parsed !== undefined) return resolve(Buffer.byteLength(parsed) > limit ? undefined : parsed);
    const chunks: Buffer[] = [];
    let length = 0;
    request.on('data', (chunk: Buffer) => {
      length += chunk.length;
      if (length <= limit) chunks.push(chunk);
      else {
        chunks.length = 0;
        resolve(undefined);
      }
    });
    request.on('end', () => resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)));
    request.on('error', reject);
  });
}
