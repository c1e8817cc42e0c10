import type { SecurityPolicy } from '../../plan/service.js';
import type { QName } from '../../xml/names.js';
import type { Place } from '../source.js';
import type { Component, ElementDeclaration, SchemaType } from '../xsd/model.js';

/** A `wsdl:service` with its SOAP ports. SOAP bindings that no service uses get one, named after their port type. */
export interface Service extends Component {
  readonly name: QName;
  readonly ports: readonly Port[];
}

export interface Port extends Component {
  readonly name: string;
  /** Undefined where the contract gives none, or an empty one. */
  readonly address: string | undefined;
  readonly soapVersion: '1.1' | '1.2';
  /** False for net.tcp, JMS and the like. */
  readonly isHttp: boolean;
  /** Ports that offer the same operations have the same port type. */
  readonly portType: QName;
  /** In the port type's order. Ports of one binding share the array. */
  readonly operations: readonly Operation[];
  readonly policy: PortPolicy;
}

export interface PortPolicy {
  readonly mtom?: 'required' | 'optional' | undefined;
  readonly addressing?: { readonly version: '1.0' | '2004/08'; readonly required: boolean } | undefined;
  /** The header blocks that the port's endpoint reference asks for, as XML. */
  readonly referenceParameters: readonly string[];
  /** The policy of each operation, by its name. */
  readonly operations: ReadonlyMap<string, OperationPolicy>;
}

export interface OperationPolicy {
  /** One of them must be met. */
  readonly alternatives: readonly SecurityPolicy[];
  /** The assertions and extensions that leave no alternative which can be met. */
  readonly unsupported: readonly { readonly name: string; readonly place: Place }[];
}

/** The actions of WS-Addressing. A request has the `stated` one, or else its SOAP action, or else `input`. */
export interface Actions {
  readonly stated: string | undefined;
  readonly input: string;
  readonly output: string | undefined;
  readonly faults: ReadonlyMap<string, string>;
}

export interface Operation extends Component {
  /** Not unique where the port type overloads it. */
  readonly name: string;
  readonly soapAction: string;
  readonly actions: Actions;
  readonly style: 'document' | 'rpc';
  readonly input: Message;
  /** Undefined for a one-way operation. */
  readonly output: Message | undefined;
  readonly faults: readonly Fault[];
}

export interface Message extends Component {
  readonly use: 'literal' | 'encoded';
  /** The namespace of the rpc wrapper: that of `soap:body`, or else the port type's. */
  readonly namespace: string;
  /** The parts that travel in the body, so none that is bound to a header or to a MIME part. */
  readonly body: readonly Part[];
  readonly headers: readonly Part[];
  /** Where the binding makes it `multipart/related`: the names of the parts that are attachments. */
  readonly attachments?: readonly string[] | undefined;
}

/** Has either an element or a type. */
export interface Part extends Component {
  readonly name: string;
  readonly element: ElementDeclaration | undefined;
  readonly type: SchemaType | undefined;
  /** For a header that has a type: the namespace of the element that carries it. */
  readonly namespace?: string | undefined;
}

export interface Fault extends Component {
  readonly name: string;
  readonly detail: Part | undefined;
}
