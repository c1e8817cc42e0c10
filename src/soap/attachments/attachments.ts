import { BindingError, createIssue, listOf, usageError } from '../../codec/errors.js';
import { printOnce } from '../../codec/warnings.js';
import { reserve } from '../../xml/limits.js';
import { httpFailure } from '../client/http-failure.js';
import { SoapFault } from '../fault.js';
import { actionOf } from '../http/headers.js';
import { type HttpMessage, type HttpRequest, type HttpResponse, isMultipart } from '../http/message.js';
import type { Exchange, Interceptor, Next } from '../interceptor.js';
import { checkOptions, type OptionNames } from '../known-options.js';
import { TransportError } from '../transport-error.js';
import type { AttachmentInput } from './attachment.js';
import { MimeError } from './mime-error.js';
import { Package } from './package.js';
import type { MimeLimits } from './read-multipart.js';
import { type Unpacked, unpack } from './unpack.js';

/** The options of `attachments`. */
export interface AttachmentOptions {
  /** Whether to send binary fields by MTOM. By default a stub does as the contract says, and a service as its caller. */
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
}

const OPTIONS: OptionNames<AttachmentOptions> = {
  mtom: true,
  threshold: true,
  maxAttachments: true,
  maxPartHeaderBytes: true,
};

/**
 * Reads and writes MTOM and SOAP with Attachments. A generated stub or service has it already if its contract asks for
 * either. One that you list among the `interceptors` takes that one's place.
 */
export function attachments(options: AttachmentOptions = {}): Interceptor {
  checkOptions(options, OPTIONS, 'attachments');
  const { threshold = 1, maxAttachments = 10_000, maxPartHeaderBytes = 16_384 } = options;
  const limits = { maxAttachments, maxPartHeaderBytes };
  const mtomOf = ({ port }: Exchange) => (options.mtom === undefined ? port.mtom : options.mtom && 'required');

  async function call(request: HttpRequest, next: Next, exchange: Exchange, outgoing: Package): Promise<HttpResponse> {
    const plan = planOf(exchange);
    checkSent(plan?.inputAttachments, exchange);
    const response = await next(outgoing.pack(request, exchange.attachments.sent, mtomOf(exchange) === 'required'));
    const reply = readReply(request.url, response, exchange, limits);
    if (response.status < 300) checkReceived(plan?.outputAttachments, exchange);
    return reply;
  }

  async function serve(request: HttpRequest, next: Next, exchange: Exchange, outgoing: Package): Promise<HttpResponse> {
    const unpacked = readRequest(request, exchange, limits);
    const cameAsMtom = options.mtom !== false && unpacked?.isMtom === true;
    if (cameAsMtom || mtomOf(exchange) === 'required') outgoing.threshold = threshold;
    const response = await next(unpacked?.message ?? request);
    if (response.status < 300) checkSent(planOf(exchange)?.outputAttachments, exchange);
    return outgoing.pack(response, exchange.attachments.sent, cameAsMtom);
  }

  return {
    feature: 'attachments',
    streams: true,
    prepare(exchange) {
      const xop = new Package();
      if (exchange.side === 'client' && mtomOf(exchange)) xop.threshold = threshold;
      exchange.writing = { ...exchange.writing, xop };
      exchange.state.set(Package, xop);
    },
    admit: (exchange) => checkReceived(planOf(exchange)?.inputAttachments, exchange),
    intercept: (request, next, exchange) =>
      (exchange.side === 'client' ? call : serve)(request, next, exchange, exchange.state.get(Package) as Package),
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
  const unpacked = unpack(message, limits);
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
    const kind = ({ truncated: 'network', malformed: 'http', limit: 'limit' } as const)[error.kind];
    const advice = kind === 'limit' ? '; raise it in attachments() to accept that' : '';
    throw new TransportError(`the reply ${error.message}${advice}`, { kind, status });
  }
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
