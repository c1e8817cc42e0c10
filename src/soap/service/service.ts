import { BindingError, listOf } from '../../codec/errors.js';
import type { Model } from '../../codec/model/model.js';
import { overridePrefixes } from '../../codec/write/prefix-options.js';
import type { PrefixOptions } from '../../plan/prefixes.js';
import type { PortPlan, ServicePlan, SoapVersion } from '../../plan/service.js';
import { type MeteredLimits, RESERVE } from '../../xml/limits.js';
import type { Spooling } from '../attachments/attachments.js';
import type { Spool } from '../attachments/spool.js';
import { MessageIndex } from '../envelope/message-index.js';
import { type Message, type Operation, operationsOf, outputOf, parametersOf } from '../envelope/operation.js';
import { portOf } from '../envelope/ports.js';
import { EnvelopeWriter, envelopePrefix } from '../envelope/write.js';
import { codesOf12, declaredName, faultOfClass, writeFault } from '../envelope/write-fault.js';
import { SoapFault } from '../fault.js';
import type { BodySource } from '../http/body.js';
import { actionOf, checkedHeaders, type HttpHeaders } from '../http/headers.js';
import { bodyText, type HttpRequest, type HttpResponse, isMultipart } from '../http/message.js';
import { type Exchange, InterceptorChain, interceptorsAt } from '../interceptor.js';
import { VERSIONS } from '../versions.js';
import { decompress } from './decompress.js';
import { heapMeter } from './heap.js';
import { hasSoapType, startsLikeXml, wrongMediaType } from './media-type.js';
import type { ServiceContext, ServiceOptions } from './options.js';
import { printFailure } from './print-failure.js';
import { badRequest, hidesOwnError, ProtocolFault } from './protocol-faults.js';
import { type AcceptedRequests, RequestReader } from './request.js';
import { readSpooled } from './spooled.js';
import { PublishedWsdl } from './wsdl.js';

/** A request whose body has not been read. */
export interface Incoming {
  readonly method: string;
  readonly url: string;
  readonly headers: HttpHeaders;
  /** Gives undefined past `limit` bytes. */
  body(limit: number): Promise<string | Uint8Array | undefined>;
  /** In place of `body`, for a request that need not fit in memory. */
  stream(): BodySource;
  /** Gives the same signal each time. It is asked for only when needed, since making one slows a small call. */
  signal(): AbortSignal;
}

/** A response that is yet to be sent. */
export interface Outgoing extends Omit<HttpResponse, 'body'> {
  readonly body: HttpResponse['body'] | Blob;
  /** To be called once a Blob has been sent or given up, since it may read the request's own attachments. */
  readonly release?: (() => Promise<void>) | undefined;
}

type Implementation = Readonly<Record<string, (...parameters: unknown[]) => unknown>>;
type AnyServiceContext = ServiceContext<object, object>;

/** Ports differ in the interceptors that their policies bring. */
interface PortRoute {
  readonly port: PortPlan;
  readonly chain: InterceptorChain;
  readonly offer: AcceptedRequests;
  readonly spooling: Spooling | undefined;
}

export const DEFAULT_BODY_BYTES = 32 * 1024 * 1024;

/** Answers requests that are plain data, so that each adapter pays only for its own kind of HTTP. */
export class Service {
  readonly plan: ServicePlan;
  readonly #model: Model;
  readonly #prefixes: PrefixOptions | undefined;
  readonly #methods: Implementation;
  readonly #options: ServiceOptions;
  readonly #routes: readonly PortRoute[];
  readonly #wsdl: PublishedWsdl | undefined;

  constructor(model: Model, plan: ServicePlan, implementation: object, options: ServiceOptions) {
    if (![undefined, 400, 500].includes(options.senderFaultStatus)) {
      throw new TypeError('senderFaultStatus must be 400 or 500');
    }
    this.plan = plan;
    this.#model = model;
    const prefixes = overridePrefixes(model.plan.prefixes, options.prefixes);
    this.#prefixes = prefixes;
    // What it refuses must not wait for a request, whose fault could not be written either.
    for (const { soap } of plan.ports) envelopePrefix(VERSIONS[soap], { prefixes });
    this.#methods = implementation as Implementation;
    this.#options = { ...options, mode: options.mode ?? 'strict' };
    this.#wsdl = options.wsdl === undefined ? undefined : new PublishedWsdl(options.wsdl, options.address);
    const operations = operationsOf(model, plan);
    const offer = {
      model,
      ports: options.port === undefined ? plan.ports : [portOf(plan, options.port)],
      requests: new MessageIndex(operations.map((operation) => operation.input)),
      encoding: operations.find((operation) => operation.encoding)?.encoding,
    };
    this.#routes = offer.ports.map((port) => {
      const interceptors: Spooling[] = interceptorsAt(port, options.interceptors).toReversed();
      const chain = new InterceptorChain(interceptors);
      const spooling = interceptors.find(({ spool }) => spool);
      return { port, chain, offer: { ...offer, understood: chain.understood }, spooling };
    });
  }

  /** Rejects only if the request's body cannot be read. */
  async respond(incoming: Incoming): Promise<Outgoing> {
    const { method, headers } = incoming;
    if (method !== 'POST') return this.#describe(incoming);
    const route = this.#route(headers);
    const exchange = this.#begin(route.port, headers);
    const spool = route.spooling && isMultipart({ headers, body: '' }) ? route.spooling.spool?.(exchange) : undefined;
    const response: Outgoing = await this.#answer(incoming, route, exchange, spool);
    if (spool && response.body instanceof Blob) return { ...response, release: () => spool.release() };
    if (spool) await spool.release();
    return response;
  }

  async #answer(
    incoming: Incoming,
    route: PortRoute,
    exchange: Exchange,
    spool: Spool | undefined,
  ): Promise<HttpResponse> {
    const { url, headers } = incoming;
    const limit = this.#options.maxBodyBytes ?? DEFAULT_BODY_BYTES;
    const sent = spool || Number(headers['content-length']) > limit ? undefined : await incoming.body(limit);
    const recover = (error: unknown): HttpResponse => this.#failure(error, exchange);
    try {
      const encoding = headers['content-encoding'];
      let body = encoding && typeof sent === 'object' ? await decompress(sent, encoding, limit) : sent;
      if (spool) body = await readSpooled(spool, headers, incoming.stream(), limit);
      if (body === undefined) {
        const reason = `the request is larger than this service's maxBodyBytes of ${limit}`;
        return { ...this.#fault(new SoapFault(reason, { code: 'Client' }), exchange), status: 413 };
      }
      if (this.#options.strictContentType && !hasSoapType(headers)) return this.#unsupported(headers, exchange);
      route.chain.prepare(exchange);
      const last = (request: HttpRequest) => this.#process(route, request, exchange, incoming).catch(recover);
      const response = await route.chain.around(last, exchange, recover)({ url, headers, body });
      return { status: response.status, headers: checkedHeaders(response.headers), body: response.body };
    } catch (error) {
      return recover(error);
    }
  }

  #describe({ method, url }: Incoming): HttpResponse {
    const reads = method === 'GET' || method === 'HEAD';
    const headers = { 'content-type': 'text/plain; charset=utf-8' };
    if (reads && /\?wsdl\b/i.test(url)) {
      return this.#wsdl?.respond(url) ?? { status: 404, headers, body: 'this service publishes no such document\n' };
    }
    const uses = ['takes SOAP requests by POST', ...(this.#wsdl ? ['has its contract at ?wsdl'] : [])];
    return { status: 405, headers: { ...headers, allow: 'POST' }, body: `${this.plan.name} ${listOf(uses, 'and')}\n` };
  }

  #route(headers: HttpHeaders): PortRoute {
    const announced: SoapVersion = /application\/soap\+xml/i.test(headers['content-type'] ?? '') ? '1.2' : '1.1';
    return this.#routes.find(({ port }) => port.soap === announced) ?? (this.#routes[0] as PortRoute);
  }

  #begin(port: PortPlan, headers: HttpHeaders): Exchange {
    const { maxDepth, onWarning, strictWriting, maxHeapShare } = this.#options;
    const metered: MeteredLimits = { [RESERVE]: maxHeapShare === Infinity ? undefined : heapMeter(maxHeapShare) };
    return {
      side: 'service',
      service: this.plan,
      port,
      operation: undefined,
      soap: port.soap,
      action: actionOf(headers),
      attachments: { sent: [], received: [] },
      securityPolicy: this.#options.securityPolicy,
      reading: Object.assign(metered, this.#options),
      writing: { maxDepth, onWarning, strictWriting, prefixes: this.#prefixes },
      state: new Map(),
    };
  }

  async #process(
    { chain, offer }: PortRoute,
    request: HttpRequest,
    exchange: Exchange,
    incoming: Incoming,
  ): Promise<HttpResponse> {
    // Careless callers post envelopes as anything, so by default the type matters only for what is no XML.
    if (!hasSoapType(request.headers) && !startsLikeXml(request.body))
      return this.#unsupported(request.headers, exchange);
    const { message, values, headers, otherHeaders, xml } = this.#read(offer, request, exchange);
    const { operation } = message as Message;
    chain.admit(exchange);
    const context: AnyServiceContext = {
      operation: operation.name,
      url: request.url,
      httpHeaders: request.headers,
      headers,
      otherHeaders,
      attachments: [...exchange.attachments.received],
      xml,
      get signal() {
        return incoming.signal();
      },
      state: exchange.state,
      reply: { headers: {}, otherHeaders: [], httpHeaders: {}, attachments: [] },
    };
    let result: unknown;
    try {
      const method = this.#methods[operation.name];
      if (typeof method !== 'function') throw new TypeError(`the implementation has no method ${operation.name}`);
      result = await method.call(this.#methods, ...parametersOf(operation, values), context);
    } catch (error) {
      if (isAbortOf(incoming.signal(), error)) throw new SoapFault('the caller has gone');
      const fault = this.#fault(faultFor(error, operation), exchange, operation, context.reply);
      exchange.attachments.sent = context.reply.attachments;
      chain.checkAttachments(exchange);
      return fault;
    }
    const { httpHeaders } = context.reply;
    if (!operation.plan.output) return { status: 202, headers: httpHeaders, body: '' };
    const writer = new EnvelopeWriter(this.#model, VERSIONS[exchange.soap], exchange.writing);
    const body = writer.message(operation.output, context.reply, outputOf(operation, result), !chain.intercepts);
    exchange.attachments.sent = context.reply.attachments;
    chain.checkAttachments(exchange);
    return { status: 200, headers: { 'content-type': writer.version.contentType, ...httpHeaders }, body };
  }

  #read(offer: AcceptedRequests, request: HttpRequest, exchange: Exchange): RequestReader {
    if (isMultipart(request)) {
      const reason = 'this service takes no MTOM or attachments, as attachments() is not among its interceptors';
      throw new SoapFault(reason, { code: 'Client' });
    }
    try {
      return new RequestReader(offer, bodyText(request), exchange).read();
    } catch (error) {
      if (!(error instanceof BindingError)) throw error;
      if (hidesOwnError(error)) this.#report(error, exchange);
      throw badRequest(error);
    }
  }

  #fault(
    fault: SoapFault,
    exchange: Exchange,
    operation?: Operation,
    reply?: AnyServiceContext['reply'],
  ): HttpResponse {
    const writer = new EnvelopeWriter(this.#model, VERSIONS[exchange.soap], exchange.writing);
    exchange.faultName = operation && fault.detail !== undefined ? declaredName(operation, fault) : undefined;
    const headers =
      fault instanceof ProtocolFault
        ? fault.headerXml.replaceAll('<soapenv:', `<${writer.prefix}:`)
        : writer.headers(operation?.output, reply ?? {});
    return {
      status:
        exchange.soap === '1.2' && codesOf12(fault)[0] === 'Sender' ? (this.#options.senderFaultStatus ?? 400) : 500,
      headers: { 'content-type': writer.version.contentType, ...reply?.httpHeaders },
      body: writer.wrap(headers, writeFault(writer, fault, operation)),
    };
  }

  #unsupported(headers: HttpHeaders, exchange: Exchange): HttpResponse {
    return { ...this.#fault(wrongMediaType(headers), exchange), status: 415 };
  }

  #failure(error: unknown, exchange: Exchange): HttpResponse {
    try {
      if (error instanceof SoapFault) return this.#fault(error, exchange);
      this.#report(error, exchange);
    } catch (unwritable) {
      this.#report(unwritable, exchange);
    }
    return this.#fault(new SoapFault('internal error'), exchange);
  }

  #report(error: unknown, exchange: Exchange): void {
    const print = (what: unknown): void => printFailure(`${exchange.operation ?? this.plan.name} failed`, what);
    // A broken error handler must not cost the caller its answer, nor end the process.
    (async () => (this.#options.onError ?? print)(error, exchange))().catch(print);
  }
}

/** A method that stops because its signal has fired has not failed. Node's own functions wrap the reason. */
function isAbortOf({ aborted, reason }: AbortSignal, error: unknown): boolean {
  return aborted && (error === reason || (error as Error | undefined)?.cause === reason);
}

/** Throws again what is neither a fault nor an error that the operation declares. */
function faultFor(error: unknown, operation: Operation): SoapFault {
  if (error instanceof SoapFault) return error;
  const faultName = faultOfClass(operation, error);
  if (faultName === undefined) throw error;
  return new SoapFault((error instanceof Error && error.message) || faultName, { detail: error, faultName });
}
