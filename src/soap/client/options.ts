import type { WriteWarningOptions } from '../../codec/write/writer.js';
import type { PrefixOptions } from '../../plan/prefixes.js';
import type { XmlNode } from '../../xml/node.js';
import type { Attachment, AttachmentInput } from '../attachments/attachment.js';
import type { RawXml } from '../envelope/raw-xml.js';
import type { EnvelopeReadOptions } from '../envelope/read.js';
import type { HttpHeaders } from '../http/headers.js';
import type { Interceptor } from '../interceptor.js';
import type { OptionNames } from '../known-options.js';
import type { PolicyHandling } from '../security/policy.js';
import type { Transport } from './transport.js';

/** The SOAP headers of a message that declares none. */
export type NoHeaders = Record<string, never>;

/** Those of a service's SOAP headers that one message declares. */
export type HeadersOf<All, Names extends keyof All> = Pick<All, Names>;

/** The public methods of a stub, without the private member that only the stub's class can have. */
export type MethodsOf<Stub> = Pick<Stub, keyof Stub>;

/** What a stub sets for all its calls, and a call may set for itself. */
export interface CommonOptions extends EnvelopeReadOptions, WriteWarningOptions {
  /**
   * Milliseconds for the whole call, up to the reply's last byte. `Infinity` waits for ever.
   * @defaultValue 60,000
   */
  readonly timeout?: number | undefined;
  /** Namespaces by the prefix to write them with, for the envelope, the declared headers and the body. */
  readonly prefixes?: PrefixOptions | undefined;
  /** HTTP headers to send. Those of a call are added to those of the stub. */
  readonly httpHeaders?: HttpHeaders | undefined;
  /**
   * The most bytes in a reply, after decompression.
   * @defaultValue 256 MiB
   */
  readonly maxBodyBytes?: number | undefined;
}

/** Where and how a stub makes its calls. */
export interface StubOptions extends CommonOptions {
  /** By default, the port's address in the WSDL. A user and password in it are sent as Basic authentication. */
  readonly endpoint?: string | URL | undefined;
  /** The name of the port, which sets the SOAP version. By default, the first that uses HTTP. */
  readonly port?: string | undefined;
  /** Replaces the global `fetch`. For credentials, certificates and proxies, see `nodeTransport` in `xmlbind/node`. */
  readonly transport?: Transport | undefined;
  /**
   * What to do if the options do not meet the contract's security policy: `warn`, `refuse`, or `elsewhere` if a
   * gateway or your own code meets it.
   * @defaultValue `'warn'`
   */
  readonly securityPolicy?: PolicyHandling | undefined;
  /** Interceptors that see or change each message, listed from the application to the wire. */
  readonly interceptors?: readonly Interceptor[] | undefined;
}

/**
 * The options of one call. `In` and `Out` are the SOAP headers that the operation declares for its request and its
 * reply.
 */
export interface CallOptions<In = NoHeaders, Out = NoHeaders> extends CommonOptions {
  /** Ends the call, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** The SOAP headers that the contract declares. */
  readonly headers?: In | undefined;
  /** Those of `headers` that are marked `mustUnderstand`. */
  readonly mustUnderstand?: readonly (keyof In)[] | undefined;
  /** Header blocks that the contract does not declare. */
  readonly otherHeaders?: readonly RawXml[] | undefined;
  /** Files to send beside the envelope, as SOAP with Attachments has it. MTOM needs none: it uses binary fields. */
  readonly attachments?: readonly AttachmentInput[] | undefined;
  /**
   * Called before the call settles with the attachments that no binary field holds. Without it, they cause a warning.
   */
  readonly onAttachments?: ((attachments: readonly Attachment[]) => void) | undefined;
  /** Runs before the call settles whenever a whole HTTP response arrived, be it a reply, a fault or neither. */
  readonly onResponse?: ((response: CallResponse<Out>) => void) | undefined;
}

export const READ_OPTIONS: OptionNames<EnvelopeReadOptions> = {
  mode: true,
  tolerate: true,
  onWarning: true,
  xop: true,
  maxDepth: true,
  maxAttributes: true,
  maxNameLength: true,
  maxDigits: true,
  maxBufferedElements: true,
};

const COMMON_OPTIONS: OptionNames<CommonOptions> = {
  ...READ_OPTIONS,
  strictWriting: true,
  prefixes: true,
  timeout: true,
  httpHeaders: true,
  maxBodyBytes: true,
};

export const STUB_OPTIONS: OptionNames<StubOptions> = {
  ...COMMON_OPTIONS,
  endpoint: true,
  port: true,
  transport: true,
  securityPolicy: true,
  interceptors: true,
};

export const CALL_OPTIONS: OptionNames<CallOptions> = {
  ...COMMON_OPTIONS,
  signal: true,
  headers: true,
  mustUnderstand: true,
  otherHeaders: true,
  attachments: true,
  onAttachments: true,
  onResponse: true,
};

/** All that came back besides the result. */
export interface CallResponse<Out = NoHeaders> {
  /** The HTTP status. */
  readonly status: number;
  readonly httpHeaders: HttpHeaders;
  /** The SOAP headers that the contract declares. */
  readonly headers: Partial<Out>;
  /** The SOAP headers that the contract does not declare. */
  readonly otherHeaders: readonly XmlNode[];
  /** The body of the response. */
  readonly xml: string;
  /** The envelope that the stub wrote, before any interceptor. */
  readonly requestXml: string;
}
