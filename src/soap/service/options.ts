import type { ReadMode } from '../../codec/read/options.js';
import type { WriteWarningOptions } from '../../codec/write/writer.js';
import type { PrefixOptions } from '../../plan/prefixes.js';
import type { XmlNode } from '../../xml/node.js';
import type { Attachment, AttachmentInput } from '../attachments/attachment.js';
import { type NoHeaders, READ_OPTIONS } from '../client/options.js';
import type { TransportRequest } from '../client/transport.js';
import type { RawXml } from '../envelope/raw-xml.js';
import type { EnvelopeReadOptions } from '../envelope/read.js';
import type { HttpHeaders } from '../http/headers.js';
import type { Exchange, Interceptor } from '../interceptor.js';
import type { OptionNames } from '../known-options.js';
import type { PolicyHandling } from '../security/policy.js';

/** A WSDL and the files that it imports, as texts by their relative paths or URLs. The WSDL comes first. */
export type WsdlDocuments = Readonly<Record<string, string>>;

/** How a service reads requests and presents itself. */
export interface ServiceOptions extends EnvelopeReadOptions, WriteWarningOptions {
  /**
   * How strictly a request is held to the contract.
   * @defaultValue `'strict'`
   */
  readonly mode?: ReadMode | undefined;
  /** Namespaces by the prefix to write them with, for the envelope, the declared headers and the body. */
  readonly prefixes?: PrefixOptions | undefined;
  /** The one port to serve. By default, requests in the SOAP version of any port are answered. */
  readonly port?: string | undefined;
  /**
   * The most bytes in a request.
   * @defaultValue 32 MiB
   */
  readonly maxBodyBytes?: number | undefined;
  /**
   * The part of Node's free heap that reading one request may take. `Infinity` lifts the limit.
   * @defaultValue 0.7, and 0.9 of a heap over 1,500 MiB
   */
  readonly maxHeapShare?: number | undefined;
  /**
   * The HTTP status of a SOAP 1.2 fault that blames the sender. The standard says 400, but WCF reads only 500.
   * @defaultValue 400
   */
  readonly senderFaultStatus?: 400 | 500 | undefined;
  /**
   * Refuses a request whose Content-Type is not one of SOAP's. Any web page can post such a request across origins.
   * @defaultValue false
   */
  readonly strictContentType?: boolean | undefined;
  /** Gets each error that the caller is not told about. Without it, they go to `console.error`. */
  readonly onError?: ((error: unknown, exchange: Exchange) => void) | undefined;
  /** What `?wsdl` serves: the text of a WSDL, or that and its imports. */
  readonly wsdl?: string | WsdlDocuments | undefined;
  /** The service's public URL, for the WSDL that it serves. By default, the URL that the WSDL was asked at. */
  readonly address?: string | URL | undefined;
  /**
   * What to do if the options do not meet the contract's security policy: `warn`, `refuse`, or `elsewhere` if a
   * gateway or your own code meets it.
   * @defaultValue `'warn'`
   */
  readonly securityPolicy?: PolicyHandling | undefined;
  /** Interceptors that see or change each message, listed from the application to the wire. */
  readonly interceptors?: readonly Interceptor[] | undefined;
}

export const SERVICE_OPTIONS: OptionNames<ServiceOptions> = {
  ...READ_OPTIONS,
  strictWriting: true,
  prefixes: true,
  port: true,
  maxBodyBytes: true,
  maxHeapShare: true,
  senderFaultStatus: true,
  strictContentType: true,
  onError: true,
  wsdl: true,
  address: true,
  securityPolicy: true,
  interceptors: true,
};

/** One request. `In` and `Out` are the SOAP headers that the operation declares for its request and its reply. */
export interface ServiceContext<In = NoHeaders, Out = NoHeaders> {
  /** The name of the method. */
  readonly operation: string;
  readonly url: string;
  readonly httpHeaders: HttpHeaders;
  /** The SOAP headers that the contract declares. A caller may leave out any of them. */
  readonly headers: Partial<In>;
  readonly otherHeaders: readonly XmlNode[];
  /** The attachments of the request that no binary field holds. */
  readonly attachments: readonly Attachment[];
  /** The request's envelope. */
  readonly xml: string;
  /** Fires when the caller has gone before its answer was sent. */
  readonly signal: AbortSignal;
  /** What interceptors have found out. */
  readonly state: ReadonlyMap<unknown, unknown>;
  /** What is put here is sent with the result, or with a fault that the method throws. */
  readonly reply: {
    headers: Partial<Out>;
    otherHeaders: RawXml[];
    httpHeaders: Record<string, string>;
    attachments: AttachmentInput[];
  };
}

/** Answers SOAP requests wherever `Request` and `Response` exist. For `node:http`, see `toNodeListener`. */
export type SoapHandler = (request: Request) => Promise<Response>;

/** A service's own handler, which is also a stub's `transport`. A call then reaches the service with no socket. */
export type ServiceHandler = {
  // Declared as a method, whose parameters are compared loosely, so that a variable of this type can take a wrapper.
  send(url: string | Request, request?: TransportRequest): Promise<Response>;
}['send'] &
  SoapHandler;
