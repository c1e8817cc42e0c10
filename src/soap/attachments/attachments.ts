import { BindingError, createIssue, listOf, usageError } from '../../codec/errors.js';
import { printOnce } from '../../codec/warnings.js';
import { reserve } from '../../xml/limits.js';
import { httpFailure } from '../client/http-failure.js';
import type { Transport } from '../client/transport.js';
import { SoapFault } from '../fault.js';
import { chunksOf } from '../http/body.js';
import { actionOf, collectHeaders } from '../http/headers.js';
import { type HttpMessage, type HttpRequest, type HttpResponse, isMultipart } from '../http/message.js';
import type { Exchange, Interceptor, Next } from '../interceptor.js';
import { checkOptions, type OptionNames } from '../known-options.js';
import { TransportError } from '../transport-error.js';
import type { AttachmentInput } from './attachment.js';
import { MimeError } from './mime-error.js';
import { MimePackage } from './package.js';
import type { MimeLimits } from './read-multipart.js';
import { type AttachmentStore, Spool, type SpoolSettings } from './spool.js';
import { type Unpacked, unpack } from './unpack.js';

/** The options of `attachments`. */
export interface AttachmentOptions {
  /**
   * Whether to send binary fields by MTOM. By default a stub follows the contract, and a service answers as it was
   * called.
   */
  readonly mtom?: boolean | undefined;
  /**
   * Values with fewer bytes stay in the XML, as base64.
   * @defaultValue 1
   */
  readonly threshold?: number | undefined;
  /**
   * The most attachments in a message that is received. `maxBodyBytes` limits their size.
   * @defaultValue 10,000
   */
  readonly maxAttachments?: number | undefined;
  /**
   * The most bytes in the MIME headers of one of them.
   * @defaultValue 16 KiB
   */
  readonly maxPartHeaderBytes?: number | undefined;
  /** Where large attachments go as they arrive, in place of memory. They are then read as Blobs. */
  readonly store?: AttachmentStore | undefined;
  /**
   * An attachment with more bytes goes to the `store`.
   * @defaultValue 1 MiB
   */
  readonly storeAbove?: number | undefined;
  /**
   * With a `store`, the largest multipart message. `maxBodyBytes` then limits only what stays in memory.
   * @defaultValue 1 GiB
   */
  readonly maxStoredBytes?: number | undefined;
}

/** An interceptor that takes a service's multipart requests from the connection. */
export interface Spooling extends Interceptor {
  spool?(exchange: Exchange): Spool;
}

const OPTIONS: OptionNames<AttachmentOptions> = {
  mtom: true,
  threshold: true,
  maxAttachments: true,
  maxPartHeaderBytes: true,
  store: true,
  storeAbove: true,
  maxStoredBytes: true,
};

/**
 * Reads and writes MTOM and SOAP with Attachments. A generated stub or service has it already if its contract asks for
 * either. One that you list among the `interceptors` takes that one's place.
 */
export function attachments(options: AttachmentOptions = {}): Interceptor {
  checkOptions(options, OPTIONS, 'attachments');
  const { threshold = 1, maxAttachments = 10_000, maxPartHeaderBytes = 16_384 } = options;
  const limits = { maxAttachments, maxPartHeaderBytes };
  const spooling = spoolSettings(options, limits);
  const mtomOf = ({ port }: Exchange) => (options.mtom === undefined ? port.mtom : options.mtom && 'required');

  async function call(
    request: HttpRequest,
    next: Next,
    exchange: Exchange,
    outgoing: MimePackage,
  ): Promise<HttpResponse> {
    const plan = planOf(exchange);
    checkSent(plan?.inputAttachments, exchange);
    try {
      const response = await next(outgoing.pack(request, exchange.attachments.sent, mtomOf(exchange) === 'required'));
      const reply = readReply(request.url, response, exchange, limits);
      if (response.status < 300) checkReceived(plan?.outputAttachments, exchange);
      return reply;
    } catch (error) {
      await spoolOf(exchange)?.release();
      throw error;
    }
  }

  async function serve(
    request: HttpRequest,
    next: Next,
    exchange: Exchange,
    outgoing: MimePackage,
  ): Promise<HttpResponse> {
    const unpacked = readRequest(request, exchange, limits);
    const cameAsMtom = options.mtom !== false && unpacked?.isMtom === true;
    if (cameAsMtom || mtomOf(exchange) === 'required') outgoing.threshold = threshold;
    const response = await next(unpacked?.message ?? request);
    if (response.status < 300) checkSent(planOf(exchange)?.outputAttachments, exchange);
    return outgoing.pack(response, exchange.attachments.sent, cameAsMtom);
  }

  const interceptor: Spooling = {
    feature: 'attachments',
    ...(spooling && { spool: (exchange: Exchange) => openSpool(exchange, spooling) }),
    streams: true,
    prepare(exchange) {
      const xop = new MimePackage();
      if (exchange.side === 'client' && mtomOf(exchange)) xop.threshold = threshold;
      xop.takesBlobs = options.mtom !== false;
      if (spooling) exchange.adaptTransport = (transport) => withSpool(transport, exchange, spooling);
      exchange.writing = { ...exchange.writing, xop };
      exchange.state.set(MimePackage, xop);
    },
    admit: (exchange) => checkReceived(planOf(exchange)?.inputAttachments, exchange),
    intercept: (request, next, exchange) =>
      (exchange.side === 'client' ? call : serve)(
        request,
        next,
        exchange,
        exchange.state.get(MimePackage) as MimePackage,
      ),
  };
  return interceptor;
}

function spoolSettings(options: AttachmentOptions, limits: MimeLimits): SpoolSettings | undefined {
  const { store, storeAbove = 2 ** 20, maxStoredBytes = 2 ** 30 } = options;
  if (store === undefined && (options.storeAbove ?? options.maxStoredBytes) === undefined) return undefined;
  if (typeof store?.save !== 'function' || typeof store.remove !== 'function') {
    throw new TypeError("to store attachments, set store to temporaryFiles() from 'xmlbind/node', or to one like it");
  }
  if (!(typeof storeAbove === 'number' && storeAbove >= 0)) {
    throw new TypeError('storeAbove must be a number that is not negative');
  }
  return { ...limits, store, storeAbove, maxStoredBytes };
}

function openSpool(exchange: Exchange, settings: SpoolSettings): Spool {
  const spool = new Spool(settings);
  exchange.state.set(Spool, spool);
  return spool;
}

function spoolOf({ state }: Exchange): Spool | undefined {
  return state.get(Spool) as Spool | undefined;
}

function withSpool(transport: Transport, exchange: Exchange, settings: SpoolSettings): Transport {
  return async (url, request) => {
    // A redirect or an interceptor may send the request again.
    await spoolOf(exchange)?.release();
    const response = await transport(url, request);
    const { status, statusText, headers } = response;
    const head = { headers: collectHeaders(headers), body: '' };
    if (!isMultipart(head)) return response;
    async function* body(): AsyncIterable<Uint8Array> {
      try {
        yield* openSpool(exchange, settings).filter(head.headers['content-type'], chunksOf(response.body));
      } catch (error) {
        throw error instanceof MimeError ? replyError(error, status) : error;
      }
    }
    return { status, statusText, headers, body: body() };
  };
}

function planOf({ service, operation }: Exchange) {
  return operation === undefined ? undefined : service.operations[operation];
}

function lacking(parts: readonly string[] = [], present: Iterable<AttachmentInput>): string {
  const found = new Set(Array.from(present, ({ part }) => part));
  const missing = parts.filter((part) => !found.has(part));
  return missing.length > 0 ? `the part ${listOf(missing, 'and')}` : '';
}

function checkSent(parts: readonly string[] | undefined, { operation, attachments }: Exchange): void {
  const missing = lacking(parts, attachments.sent);
  if (missing) throw usageError(`${operation} needs an attachment for ${missing}; add { part, data } to attachments`);
}

function checkReceived(parts: readonly string[] | undefined, { side, attachments, reading }: Exchange): void {
  const missing = lacking(parts, attachments.received);
  if (!missing) return;
  const reason = `the ${side === 'client' ? 'reply' : 'request'} lacks the attachment for ${missing}`;
  const issue = createIssue('missing-attachment', reason, undefined, { path: '' });
  if (reading.mode !== 'strict') (reading.onWarning ?? printOnce)(issue);
  else throw side === 'client' ? new BindingError(issue) : new SoapFault(reason, { code: 'Client' });
}

function receive<Message extends HttpMessage>(message: Message, exchange: Exchange, given: MimeLimits) {
  const limits = { ...given, reserve: (bytes: number) => reserve(exchange.reading, bytes) };
  const unpacked = unpack(message, limits, spoolOf(exchange)?.stored);
  exchange.reading = { ...exchange.reading, xop: unpacked.xop };
  exchange.attachments.received = unpacked.attachments;
  return unpacked;
}

function readReply(url: string, response: HttpResponse, exchange: Exchange, limits: MimeLimits): HttpResponse {
  if (!isMultipart(response) || response.body.length === 0) return response;
  try {
    return receive(response, exchange, limits).message;
  } catch (error) {
    if (!(error instanceof MimeError)) throw error;
    const { status, body } = response;
    if (error.kind === 'malformed' && status >= 300) {
      throw httpFailure(url, response, typeof body === 'string' ? body : new TextDecoder().decode(body));
    }
    throw replyError(error, status);
  }
}

function replyError(error: MimeError, status: number): TransportError {
  const kind = ({ truncated: 'network', malformed: 'http', limit: 'limit' } as const)[error.kind];
  const advice = kind === 'limit' ? '; raise it in attachments() to accept that' : '';
  return new TransportError(`the reply ${error.message}${advice}`, { kind, status });
}

function readRequest(request: HttpRequest, exchange: Exchange, limits: MimeLimits): Unpacked<HttpRequest> | undefined {
  if (!isMultipart(request)) return undefined;
  try {
    const unpacked = receive(request, exchange, limits);
    exchange.action = actionOf(unpacked.message.headers);
    return unpacked;
  } catch (error) {
    throw error instanceof MimeError ? new SoapFault(`the request ${error.message}`, { code: 'Client' }) : error;
  }
}
