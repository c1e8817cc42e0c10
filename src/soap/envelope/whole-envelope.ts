import { modelOf, type XmlBinding } from '../../codec/binding.js';
import type { Model } from '../../codec/model/model.js';
import type { Origin } from '../../codec/model/origins.js';
import { overridePrefixes } from '../../codec/write/prefix-options.js';
import type { WriteOptions } from '../../codec/write/writer.js';
import type { ServicePlan, SoapVersion } from '../../plan/service.js';
import { clark, type QName } from '../../xml/names.js';
import type { XmlNode } from '../../xml/node.js';
import type { StartTag } from '../../xml/parser.js';
import type { SoapFault } from '../fault.js';
import { bodyText } from '../http/message.js';
import { VERSIONS, type Version, versionOf } from '../versions.js';
import { findHeader, isMandatory } from './header-blocks.js';
import { bestFits, describeBody, MessageIndex } from './message-index.js';
import { type Message, type Operation, operationsOf } from './operation.js';
import { EnvelopeReader, type EnvelopeReadOptions } from './read.js';
import { EnvelopeWriter } from './write.js';
import { writeFault } from './write-fault.js';

/** A whole envelope as objects, outside any call. */
export interface Envelope {
  readonly soap: SoapVersion;
  readonly kind: 'request' | 'response' | 'fault';
  /** The name of the method. For a fault, the first that declares it, if any does. */
  readonly operation: string | undefined;
  readonly headers: Readonly<Record<string, unknown>>;
  readonly mustUnderstand: readonly string[];
  readonly otherHeaders: readonly XmlNode[];
  /** The value of each element of the body. */
  readonly body: readonly unknown[];
  readonly fault: SoapFault | undefined;
}

interface EnvelopeOrigin {
  readonly model: Model;
  readonly operation: Operation | undefined;
  readonly message: Message | undefined;
  readonly origins: readonly (Origin | undefined)[];
}

const sources = new WeakMap<Envelope, EnvelopeOrigin>();

export function isEnvelope(root: QName): boolean {
  return root.localName === 'Envelope' && versionOf(root.namespace) !== undefined;
}

/** Reads a request, a reply or a fault of any of the services. */
export function readEnvelope(
  binding: XmlBinding,
  services: readonly ServicePlan[],
  xml: string | Uint8Array,
  options: EnvelopeReadOptions = {},
): Envelope {
  const model = modelOf(binding);
  const operations = services.flatMap((service) => operationsOf(model, service));
  const reader = new AnyMessageReader(model, operations, bodyText({ headers: {}, body: xml }), options).read();
  const operation = reader.message?.operation ?? reader.declaredFault?.operation;
  const message = reader.message ?? operation?.output;
  const fault = reader.fault();
  const envelope: Envelope = {
    soap: (reader.version as Version).name,
    kind: fault ? 'fault' : (message as Message).direction,
    operation: operation?.name,
    headers: reader.headers,
    mustUnderstand: reader.mandatoryHeaders(message),
    otherHeaders: reader.otherHeaders,
    body: reader.values,
    fault,
  };
  sources.set(envelope, { model, operation, message, origins: reader.origins });
  return envelope;
}

/** Writes an envelope that `readEnvelope` gave. An encoded one comes out with its references expanded. */
export function writeEnvelope(envelope: Envelope, options?: WriteOptions): string {
  const source = sources.get(envelope);
  if (!source) throw new TypeError('only an envelope from readEnvelope can be written');
  const { model, operation, message, origins } = source;
  const prefixes = overridePrefixes(model.plan.prefixes, options?.prefixes);
  const writer = new EnvelopeWriter(model, VERSIONS[envelope.soap], { ...options, prefixes });
  const body = envelope.fault
    ? writeFault(writer, envelope.fault, operation)
    : writer.body(message as Message, envelope.body, origins);
  return writer.envelope(writer.headers(message, envelope), body);
}

class AnyMessageReader extends EnvelopeReader {
  readonly #operations: readonly Operation[];

  constructor(model: Model, operations: readonly Operation[], xml: string, options: EnvelopeReadOptions) {
    super(model, xml, options, operations.find((operation) => operation.encoding)?.encoding);
    this.#operations = operations;
  }

  mandatoryHeaders(message: Message | undefined): string[] {
    const mandatory = this.headerBlocks.filter((block) => this.version && isMandatory(block, this.version));
    return mandatory.flatMap((block) => findHeader(message, block)?.[0] ?? []);
  }

  protected choose(first: StartTag | undefined): Message {
    const messages = this.#operations.flatMap(({ plan, input, output }) => (plan.output ? [input, output] : [input]));
    const [message] = bestFits(new MessageIndex(messages).find(first), this.xml, this.reader.options);
    if (!message) throw this.reader.error('unknown-operation', `no operation takes or returns ${describeBody(first)}`);
    return message;
  }

  protected faultSources(): readonly Operation[] {
    return this.#operations;
  }

  /** A fault that no operation declares leaves open which headers are due. */
  protected undeclaredHeader(block: StartTag): void {
    if (this.message || this.declaredFault)
      this.reader.reportInvalid('unknown-header', `unknown header ${clark(block)}`);
  }
}
