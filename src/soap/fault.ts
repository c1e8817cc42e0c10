import type { Class } from '../plan/plan.js';
import { parseClark, type QName } from '../xml/names.js';
import type { XmlNode } from '../xml/node.js';
import { VERSIONS } from './versions.js';

const STANDARD_CODE = /^(Client|Server|Sender|Receiver|MustUnderstand|VersionMismatch|DataEncodingUnknown)(\.|$)/;

/** What a fault says besides its reason. */
export interface SoapFaultOptions<Detail = unknown> {
  /**
   * `Client` or `Server`, which SOAP 1.2 sends as `Sender` and `Receiver`, or your own as `{namespace}localName`.
   * @defaultValue `'Server'`
   */
  readonly code?: string | QName | undefined;
  /** Finer codes, from the general to the specific. Only SOAP 1.2 carries them. */
  readonly subcodes?: readonly (string | QName)[] | undefined;
  /** The value of one of the operation's declared faults. */
  readonly detail?: Detail | undefined;
  /** The name of that fault in the WSDL. It is needed only where the detail's class does not tell. */
  readonly faultName?: string | undefined;
  /** Entries of the detail that the contract does not declare. */
  readonly otherDetails?: readonly XmlNode[] | undefined;
  /** What else the `Fault` element held. It is never sent. */
  readonly otherElements?: readonly XmlNode[] | undefined;
  /** The URI of the node that failed. */
  readonly actor?: string | undefined;
  /** The role in which it was acting. Only SOAP 1.2 carries it. */
  readonly role?: string | undefined;
  /** The language of the reason. */
  readonly language?: string | undefined;
  /** The HTTP status that the fault arrived with. */
  readonly status?: number | undefined;
  /** The reason phrase that it arrived with. */
  readonly statusText?: string | undefined;
  /** The `WWW-Authenticate` that it arrived with. */
  readonly challenge?: string | undefined;
  /** The underlying error. It is never sent. */
  readonly cause?: unknown;
}

/** A SOAP fault, whose reason is the `message`. A stub throws those it receives, and a service sends those thrown. */
export class SoapFault<Detail = unknown> extends Error {
  override readonly name: string = 'SoapFault';
  /** The local name of the code as it was sent, such as `Client`, `Sender` or `Server.userException`. */
  readonly code: string;
  /** The namespace of `code`. */
  readonly codeNamespace: string;
  /** In SOAP 1.2, the finer codes, outermost first. */
  readonly subcodes: readonly QName[];
  /** The bound detail, or undefined if the fault has none that the contract declares. */
  readonly detail: Detail;
  /** The name that the WSDL gives the fault. */
  readonly faultName: string | undefined;
  /** The entries of the detail that are not bound. */
  readonly otherDetails: readonly XmlNode[];
  /** What else the `Fault` element holds: a vendor's own children, and the reason in other languages. */
  readonly otherElements: readonly XmlNode[];
  /** The node that raised the fault. */
  readonly actor: string | undefined;
  /** In SOAP 1.2, the role that the node had. */
  readonly role: string | undefined;
  /** The language of the reason. */
  readonly language: string | undefined;
  /** The HTTP status that the fault arrived with. */
  readonly status: number | undefined;
  /** The reason phrase of that status. */
  readonly statusText: string | undefined;
  /** The authentication that the server asks for, from `WWW-Authenticate`. */
  readonly challenge: string | undefined;

  constructor(reason: string, options: SoapFaultOptions<Detail> = {}) {
    super(reason, options.cause === undefined ? undefined : { cause: options.cause });
    const code = codeOf(options.code ?? 'Server');
    this.code = code.localName;
    this.codeNamespace = code.namespace;
    this.subcodes = (options.subcodes ?? []).map(codeOf);
    this.detail = options.detail as Detail;
    this.faultName = options.faultName;
    this.otherDetails = options.otherDetails ?? [];
    this.otherElements = options.otherElements ?? [];
    this.actor = options.actor;
    this.role = options.role;
    this.language = options.language;
    this.status = options.status;
    this.statusText = options.statusText;
    this.challenge = options.challenge;
  }

  /** Whether an error is a fault whose detail is an instance of `detail`. It narrows the error's type. */
  static is<Detail extends object>(error: unknown, detail: Class<Detail>): error is SoapFault<Detail> {
    return error instanceof SoapFault && Object.prototype.isPrototypeOf.call(detail.prototype, error.detail);
  }
}

function codeOf(code: string | QName): QName {
  if (typeof code !== 'string') return code;
  return STANDARD_CODE.test(code) ? { namespace: VERSIONS['1.1'].namespace, localName: code } : parseClark(code);
}
