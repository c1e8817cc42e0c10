import { usageError } from '../codec/errors.js';
import type { WriteOptions } from '../codec/write/writer.js';
import type { PortPlan, ServicePlan, SoapVersion } from '../plan/service.js';
import type { Attachment, AttachmentInput } from './attachments/attachment.js';
import type { Transport } from './client/transport.js';
import type { EnvelopeReadOptions } from './envelope/read.js';
import type { HttpRequest, HttpResponse } from './http/message.js';
import type { PolicyHandling } from './security/policy.js';

/** One request with its response. Nothing in it is shared with another. */
export interface Exchange {
  readonly side: 'client' | 'service';
  readonly service: ServicePlan;
  /** The port in use. A service takes the first of its ports that has the request's SOAP version. */
  readonly port: PortPlan;
  /** The name of the method. A service knows it once the request has been read. */
  operation: string | undefined;
  /** The SOAP version. A service goes by the Content-Type until the request has been read. */
  soap: SoapVersion;
  /** The SOAP action. A service uses it to choose between operations whose requests have the same element. */
  action: string;
  /** Where a service sets it, the request must be for one of these methods. */
  candidates?: ReadonlySet<string>;
  /** The name of the declared fault that a service answers with. */
  faultName?: string | undefined;
  /** The attachments that no binary field holds. */
  readonly attachments: { sent: readonly AttachmentInput[]; received: Iterable<Attachment> };
  readonly securityPolicy?: PolicyHandling | undefined;
  /** The options for reading the message that is received. */
  reading: EnvelopeReadOptions;
  /** The options for writing the message that is sent. */
  writing: WriteOptions;
  /** Where `prepare` sets it in a stub, this call uses the transport that it gives. */
  adaptTransport?: ((transport: Transport) => Transport) | undefined;
  /** For what interceptors tell each other and the implementation, such as who signed the request. */
  readonly state: Map<unknown, unknown>;
}

/** Passes a request on: towards the wire in a client, and towards the implementation in a service. */
export type Next = (request: HttpRequest) => Promise<HttpResponse>;

/**
 * Sees and may replace the messages of a stub or a service. Interceptors are listed from the application to the
 * wire, so one list serves both ends: the first is the first to see what is sent, and the last to see what arrives.
 */
export interface Interceptor {
  /**
   * Set by `addressing` and `attachments`, which replace those that the contract brings. Wherever they are listed,
   * the first runs next to the application and the second next to the wire.
   */
  readonly feature?: 'addressing' | 'attachments';
  /** The header blocks that it takes care of, as `{namespace}localName`. */
  readonly understands?: readonly string[];
  /**
   * Set it if the interceptor changes no reply and reads at most its SOAP headers. `streamReply` then passes it only
   * the start of the reply. Otherwise `streamReply` waits for the whole reply.
   */
  readonly streams?: boolean;
  /** Runs before anything is written or read. */
  prepare?(exchange: Exchange): void;
  /** Runs in a service when the request has been read, before the method. A `SoapFault` thrown here is sent. */
  admit?(exchange: Exchange): void;
  /** A fault comes back from `next` as a response. In a service, a `SoapFault` thrown here is sent. */
  intercept?(request: HttpRequest, next: Next, exchange: Exchange): Promise<HttpResponse>;
}

/** The user's interceptors with those that the port's contract brings, from the application to the wire. */
export function interceptorsAt(port: PortPlan, listed: readonly Interceptor[] = []): Interceptor[] {
  const all = [...listed, ...((port.interceptors?.() ?? []) as Interceptor[])];
  const first = (wanted: Interceptor['feature']) => all.find(({ feature }) => feature === wanted) ?? [];
  return [first('addressing'), all.filter(({ feature }) => !feature), first('attachments')].flat();
}

/** The interceptors of one stub or service, in the order in which they see a request. */
export class InterceptorChain {
  readonly understood: ReadonlySet<string>;
  readonly streams: boolean;
  /** One of them sees the messages, and may count on a body that is written being a string. */
  readonly intercepts: boolean;
  readonly #interceptors: readonly Interceptor[];

  constructor(interceptors: readonly Interceptor[]) {
    this.#interceptors = interceptors;
    this.streams = interceptors.every(({ intercept, streams }) => streams || !intercept);
    this.intercepts = interceptors.some(({ intercept }) => intercept);
    this.understood = new Set(interceptors.flatMap((interceptor) => interceptor.understands ?? []));
  }

  /** Throws if there are attachments and nothing to send them with. */
  checkAttachments({ attachments }: Exchange): void {
    if (attachments.sent.length === 0 || this.#interceptors.some(({ feature }) => feature === 'attachments')) return;
    throw usageError("to send attachments, add attachments() from 'xmlbind/soap' to the interceptors");
  }

  prepare(exchange: Exchange): void {
    for (const interceptor of this.#interceptors) interceptor.prepare?.(exchange);
  }

  admit(exchange: Exchange): void {
    for (const interceptor of this.#interceptors) interceptor.admit?.(exchange);
  }

  /** @param recover Turns what an interceptor throws into the response that those around it see. */
  around(last: Next, exchange: Exchange, recover?: (error: unknown) => HttpResponse): Next {
    return this.#interceptors.reduceRight((next: Next, interceptor): Next => {
      const step: Next = async (request) => interceptor.intercept?.(request, next, exchange) ?? next(request);
      return recover ? (request) => step(request).catch(recover) : step;
    }, last);
  }
}
