import type { ElementPlan } from './plan.js';
import type { PlanName } from './simple.js';

/** The operations of one port type, and the ports that offer them. */
export interface ServicePlan {
  readonly name: string;
  /** The first is the default. */
  readonly ports: readonly PortPlan[];
  /** By the name of the method. */
  readonly operations: Readonly<Record<string, OperationPlan>>;
  /** Calls `soapEncoding`, where an operation is encoded. The plan brings it, so that no other stub has to bundle it. */
  readonly encoding?: () => object;
}

/** One way to reach a service. Only generated code makes one. */
export interface PortPlan {
  readonly name: string;
  readonly soap: SoapVersion;
  readonly address?: string;
  /** By the name of the method, where this port's differ from the operations' own. */
  readonly actions?: Readonly<Record<string, string>>;
  /** What the port's policy says of MTOM. */
  readonly mtom?: 'required' | 'optional';
  readonly addressing?: { readonly version: AddressingVersion; readonly optional?: true };
  /** Header blocks that each request has, as XML. */
  readonly referenceParameters?: readonly string[];
  /** The alternatives of the port's security policy, of which one must be met. */
  readonly policy?: readonly SecurityPolicy[];
  /** By the name of the method, where an operation's differ from those. */
  readonly policies?: Readonly<Record<string, readonly SecurityPolicy[]>>;
  /** Makes the interceptors that the contract calls for. The plan brings them, as it does the encoding. */
  readonly interceptors?: () => readonly object[];
}

/** One way to meet a port's WS-SecurityPolicy. */
export interface SecurityPolicy {
  readonly https?: true;
  /** How the caller proves itself to TLS or to HTTP. */
  readonly login?: 'certificate' | 'basic' | 'digest' | 'ntlm';
  /** A UsernameToken, with this type of password. */
  readonly token?: 'text' | 'digest';
  readonly timestamp?: true;
  /** The messages that are signed with an X.509 certificate. */
  readonly signature?: 'request' | 'both';
  /** Set where TLS protects the request, and its signature covers only these. */
  readonly signedParts?: readonly SignedPart[];
  /** Set where the algorithms are not the usual ones. */
  readonly hash?: 'sha1';
  /** How a signature names a certificate that is not sent. */
  readonly keyReference?: 'issuerSerial' | 'thumbprint' | 'subjectKeyIdentifier';
  /** The messages whose body is encrypted. */
  readonly encryption?: 'request' | 'reply' | 'both';
  readonly cipher?: Cipher;
  /** Set where the body's key is not encrypted by RSA-OAEP. */
  readonly keyTransport?: 'rsa-1_5';
  /** How an encrypted request names the service's certificate. */
  readonly recipientReference?: 'issuerSerial' | 'thumbprint' | 'keyIdentifier';
  /** The names of the assertions that xmlbind cannot meet. */
  readonly unsupported?: readonly string[];
}

/** What the body of a message is encrypted with. */
export type Cipher = `aes${128 | 192 | 256}-${'gcm' | 'cbc'}`;

/** What a signature can cover. A header block or a token is named as `{namespace}localName`. */
export type SignedPart = 'body' | 'timestamp' | `{${string}}${string}`;

/** The W3C's WS-Addressing, or the submission that came before it. */
export type AddressingVersion = '1.0' | '2004/08';

/** The version of SOAP that a port or a message has. */
export type SoapVersion = '1.1' | '1.2';

/** The messages of one operation. Only generated code makes one. */
export interface OperationPlan {
  readonly action: string;
  /** The elements of the request's body, which are the method's parameters. */
  readonly input: readonly PartPlan[];
  /** The elements of the reply's body. Several are returned as a tuple. Absent for a one-way operation. */
  readonly output?: readonly PartPlan[];
  /** The fields of the one input element, where they are the method's parameters instead. */
  readonly parameters?: readonly string[];
  /** The field of the one output element that the method returns instead, or null for none. */
  readonly result?: string | null;
  /** The parts are passed as XML text, validated but not bound. */
  readonly raw?: true;
  /** Each message is one wrapper element, whose name carries no data. */
  readonly rpc?: true;
  /** The messages follow the SOAP encoding, with `xsi:type`, arrays and references. */
  readonly encoded?: true;
  /** The request's header blocks, by the name of the property that holds each. */
  readonly inputHeaders?: Readonly<Record<string, PartPlan>>;
  readonly outputHeaders?: Readonly<Record<string, PartPlan>>;
  /** The detail of each declared fault, by the fault's name. */
  readonly faults?: Readonly<Record<string, PartPlan>>;
  /** The actions of WS-Addressing. Without `input`, the request's is the SOAP action. */
  readonly addressing?: {
    readonly input?: string;
    readonly output?: string;
    readonly faults?: Readonly<Record<string, string>>;
  };
  /** The names of the parts that travel as MIME attachments. */
  readonly inputAttachments?: readonly string[];
  readonly outputAttachments?: readonly string[];
}

/** One of the plan's `elements`, or an element that only this message has. */
export type PartPlan = PlanName | ElementPlan;
