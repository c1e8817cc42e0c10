import { listOf } from '../../codec/errors.js';
import type { Model } from '../../codec/model/model.js';
import type { PortPlan } from '../../plan/service.js';
import { clark } from '../../xml/names.js';
import type { StartTag } from '../../xml/parser.js';
import type { Encoding } from '../envelope/encoding.js';
import { findHeader, isForUs, isMandatory } from '../envelope/header-blocks.js';
import { bestFits, describeBody, type MessageIndex } from '../envelope/message-index.js';
import type { Message, Operation } from '../envelope/operation.js';
import { actionAt } from '../envelope/ports.js';
import { EnvelopeReader } from '../envelope/read.js';
import { SoapFault } from '../fault.js';
import { escapeAction } from '../http/headers.js';
import type { Exchange } from '../interceptor.js';
import { XENC } from '../security/namespaces.js';
import type { Version } from '../versions.js';
import { notUnderstood, versionMismatch } from './protocol-faults.js';

/** What a service takes. */
export interface AcceptedRequests {
  readonly model: Model;
  readonly ports: readonly PortPlan[];
  readonly requests: MessageIndex;
  readonly encoding: Encoding | undefined;
  /** The header blocks that interceptors take care of. */
  readonly understood: ReadonlySet<string>;
}

/** Reads a request, and notes its version and operation in the exchange as soon as they are known. */
export class RequestReader extends EnvelopeReader {
  readonly #offer: AcceptedRequests;
  readonly #exchange: Exchange;

  constructor(offer: AcceptedRequests, xml: string, exchange: Exchange) {
    super(offer.model, xml, exchange.reading, offer.encoding);
    this.reader.givesAdvice = false;
    this.#offer = offer;
    this.#exchange = exchange;
  }

  protected override checkRoot(root: StartTag, version: Version | undefined): void {
    const { ports } = this.#offer;
    if (version && ports.some((port) => port.soap === version.name)) this.#exchange.soap = version.name;
    else if (root.localName !== 'Envelope') super.checkRoot(root, version);
    else {
      // Whoever sends SOAP 1.1 can read no other fault (SOAP 1.2, appendix A).
      if (version?.name === '1.1') this.#exchange.soap = '1.1';
      throw versionMismatch(ports);
    }
  }

  protected choose(first: StartTag | undefined): Message {
    const { candidates, reading } = this.#exchange;
    const found = this.#offer.requests.find(first);
    const allowed = candidates
      ? found.filter(({ operation }) => candidates.has(operation.name))
      : this.#byAction(found);
    const fitting = bestFits(allowed, this.xml, reading);
    const [message] = fitting;
    const which = candidates ? 'operation with this action' : 'operation';
    if (!message && first?.namespace === XENC) {
      throw new SoapFault('the request is encrypted, and this service does not decrypt', { code: 'Client' });
    }
    if (!message) throw new SoapFault(`no ${which} takes ${describeBody(first)}`, { code: 'Client' });
    if (fitting.length > 1) this.#refuseToGuess(fitting, first);
    this.#exchange.operation = message.operation.name;
    const unknown = this.headerBlocks.filter((block) => this.#isNotUnderstood(block, message));
    if (unknown.length > 0) throw notUnderstood(unknown, this.#exchange.soap);
    return message;
  }

  protected faultSources(): readonly Operation[] {
    return [];
  }

  /** SOAP lets a receiver ignore a block that is not mandatory. */
  protected undeclaredHeader(): void {}

  #byAction(candidates: readonly Message[]): readonly Message[] {
    if (candidates.length < 2) return candidates;
    const action = escapeAction(this.#exchange.action);
    const matching = candidates.filter(({ operation }) =>
      this.#offer.ports.some((port) => escapeAction(actionAt(port, operation)) === action),
    );
    return matching.length > 0 ? matching : candidates;
  }

  /** Where the actions are alike too, no caller could say more, and the first operation is taken. */
  #refuseToGuess(fitting: readonly Message[], first: StartTag | undefined): void {
    const actions = new Set(fitting.map(({ operation }) => JSON.stringify(operation.plan.action)));
    if (actions.size < 2) return;
    const reason = `several operations take ${describeBody(first)}; set the action to ${listOf([...actions], 'or')}`;
    throw new SoapFault(reason, { code: 'Client' });
  }

  #isNotUnderstood(block: StartTag, message: Message): boolean {
    const { version } = this;
    if (!version || !isMandatory(block, version) || !isForUs(block, version)) return false;
    return !findHeader(message, block) && !this.#offer.understood.has(clark(block));
  }
}
