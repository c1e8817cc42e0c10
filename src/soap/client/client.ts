import { defaultTransport } from '#default-transport';
import { modelOf, type XmlBinding } from '../../codec/binding.js';
import type { Model } from '../../codec/model/model.js';
import { writtenText } from '../../codec/write/fast/output.js';
import { overridePrefixes } from '../../codec/write/prefix-options.js';
import type { Plan } from '../../plan/plan.js';
import type { PortPlan, ServicePlan } from '../../plan/service.js';
import { Operation } from '../envelope/operation.js';
import { actionAt, portOf } from '../envelope/ports.js';
import { EnvelopeWriter } from '../envelope/write.js';
import { actionHeaders } from '../http/headers.js';
import type { HttpRequest } from '../http/message.js';
import { type Exchange, InterceptorChain, interceptorsAt } from '../interceptor.js';
import { checkOptions } from '../known-options.js';
import { VERSIONS } from '../versions.js';
import { within } from './deadline.js';
import { type Endpoint, parseEndpoint } from './endpoint.js';
import { CALL_OPTIONS, type CallOptions, type CommonOptions, STUB_OPTIONS, type StubOptions } from './options.js';
import { Reply } from './reply.js';
import { deliverAttachments, refuseMultipart } from './reply-attachments.js';
import { STREAM_HOOK, type StreamHook } from './stream-hook.js';
import { send, takesBytes } from './transport.js';

const DEFAULT_TIMEOUT = 60_000;
const DEFAULT_BODY_BYTES = 256 * 1024 * 1024;

/** Makes the calls of a generated stub. It keeps nothing from one call to the next. */
export class SoapClient {
  readonly #model: Model;
  readonly #service: ServicePlan;
  readonly #options: StubOptions;
  readonly #port: PortPlan;
  readonly #endpoint: Endpoint;
  readonly #chain: InterceptorChain;
  readonly #operations = new Map<string, Operation>();
  /** A Proxy that also wraps what a stub holds is `this` in `call`, and has none of the fields above. */
  private readonly unproxied = (): SoapClient => this;

  constructor(binding: XmlBinding | Plan, service: ServicePlan, options: string | URL | StubOptions = {}) {
    this.#model = modelOf(binding);
    this.#service = service;
    const given = typeof options === 'string' || options instanceof URL ? { endpoint: options } : options;
    checkOptions(given, STUB_OPTIONS, `the stub of ${service.name}`);
    this.#options = { ...given };
    this.#port = portOf(service, this.#options.port);
    this.#endpoint = parseEndpoint(this.#options.endpoint ?? this.#port.address, service.name);
    this.#chain = new InterceptorChain(interceptorsAt(this.#port, this.#options.interceptors));
  }

  /**
   * Calls the operation that has this method name.
   * @throws BindingError if the request does not fit the contract, before anything is sent, or if the reply does not.
   * @throws SoapFault if the service answers with one.
   * @throws TransportError if no SOAP reply arrives.
   */
  call<Result, In extends object, Out>(
    method: string,
    parameters: readonly unknown[],
    options: CallOptions<In, Out> = {},
  ): Promise<Result> {
    return this.unproxied().#call(method, parameters, options);
  }

  async #call<Result, In extends object, Out>(
    method: string,
    parameters: readonly unknown[],
    options: CallOptions<In, Out>,
  ): Promise<Result> {
    const operation = this.#operation(method);
    checkOptions(options, CALL_OPTIONS, `a call of ${method}`);
    const settings = overlay(this.#options, options);
    const exchange = this.#begin(operation, settings, options.attachments);
    const version = VERSIONS[exchange.soap];
    const writer = new EnvelopeWriter(this.#model, version, exchange.writing);
    const { transport: wire = defaultTransport } = this.#options;
    const asBytes = !this.#chain.intercepts && takesBytes(wire);
    const body = writer.message(operation.input, options, operation.inputOf(parameters), asBytes);
    const { url } = this.#endpoint;
    const headers = {
      ...actionHeaders(version, exchange.action),
      ...this.#endpoint.headers,
      ...lowerCased(this.#options),
      ...lowerCased(options),
    };

    const { timeout = DEFAULT_TIMEOUT, maxBodyBytes = DEFAULT_BODY_BYTES } = settings;
    const deadline = { url, timeout, signal: options.signal };
    const tap = (options as { [STREAM_HOOK]?: StreamHook })[STREAM_HOOK];
    // An encoded value may refer to any other in the reply.
    const transport = tap && this.#chain.streams && !operation.encoding ? tap.holdBack(wire) : wire;
    const given = { ...this.#options.httpHeaders, ...options.httpHeaders };
    const response = await within(deadline, (signal) => {
      const last = (request: HttpRequest) =>
        send(exchange.adaptTransport?.(transport) ?? transport, request, signal, maxBodyBytes, given);
      return this.#chain.around(last, exchange)({ url, headers, body });
    });

    refuseMultipart(response);
    const { understood } = this.#chain;
    const call = { operation, version, url, options: exchange.reading, understood, requestBody: body };
    const reply = tap ? await tap.read(call, response, { ...deadline, maxBodyBytes }) : new Reply(call, response);
    try {
      return reply.result() as Result;
    } finally {
      deliverAttachments(exchange, options.onAttachments);
      options.onResponse?.({
        status: response.status,
        httpHeaders: response.headers,
        headers: reply.headers as Partial<Out>,
        otherHeaders: reply.otherHeaders,
        xml: reply.xml,
        requestXml: writtenText(body),
      });
    }
  }

  #operation(method: string): Operation {
    let operation = this.#operations.get(method);
    if (!operation) {
      operation = new Operation(this.#model, this.#service, method);
      this.#operations.set(method, operation);
    }
    return operation;
  }

  #begin(operation: Operation, reading: CommonOptions, sent: CallOptions['attachments'] = []): Exchange {
    const { maxDepth, onWarning, strictWriting, prefixes } = reading;
    const exchange: Exchange = {
      side: 'client',
      service: this.#service,
      port: this.#port,
      operation: operation.name,
      soap: this.#port.soap,
      action: actionAt(this.#port, operation),
      attachments: { sent, received: [] },
      securityPolicy: this.#options.securityPolicy,
      reading,
      writing: { maxDepth, onWarning, strictWriting, prefixes: overridePrefixes(this.#model.plan.prefixes, prefixes) },
      state: new Map(),
    };
    this.#chain.checkAttachments(exchange);
    this.#chain.prepare(exchange);
    return exchange;
  }
}

/** What a call leaves undefined comes from the stub. What it tolerates is added to the stub's. */
function overlay(stub: CommonOptions, call: CommonOptions): CommonOptions {
  const given = Object.entries(call).filter(([, value]) => value !== undefined);
  if (given.length === 0) return stub;
  const both = stub.tolerate && call.tolerate && { tolerate: [...stub.tolerate, ...call.tolerate] };
  return { ...stub, ...Object.fromEntries(given), ...both };
}

function lowerCased({ httpHeaders }: CommonOptions): CommonOptions['httpHeaders'] {
  return (
    httpHeaders && Object.fromEntries(Object.entries(httpHeaders).map(([name, value]) => [name.toLowerCase(), value]))
  );
}
