import { describeValue } from '../../codec/values/describe.js';
import type { XmlNode } from '../../xml/node.js';
import { withHeaderBlocks } from '../envelope/add-header-blocks.js';
import { childrenNamed, envelopeTree, headerBlocksOf, OUTGOING } from '../envelope/tree.js';
import { SoapFault } from '../fault.js';
import { escapeAction } from '../http/headers.js';
import type { HttpRequest, HttpResponse } from '../http/message.js';
import type { Exchange, Next } from '../interceptor.js';
import { randomUuid } from '../random.js';
import { senderFault } from '../service/protocol-faults.js';
import { blocksNamed, DIALECTS, type Dialect, HEADER_NAMES, NOWHERE, textBlock } from './dialects.js';

/** Each goes back with its whole namespace, so the reply could be far larger than the request. */
const MOST_PARAMETERS = 100;

/**
 * Checks a request's addressing headers, lets its action choose the operation, and addresses the reply.
 * @param required The version to ask for, if a request must have one.
 */
export async function serveAddressed(
  request: HttpRequest,
  next: Next,
  exchange: Exchange,
  required: Dialect | undefined,
): Promise<HttpResponse> {
  const tree = envelopeTree(request, 'header', exchange.reading);
  if (typeof tree === 'string') {
    if (!required) return next(request);
    throw new SoapFault(`the request cannot be read as a SOAP envelope: ${tree}`, { code: 'Client' });
  }
  const used = Object.values(DIALECTS).find(({ namespace }) => tree.blocks.some((b) => b.namespace === namespace));
  const dialect = used ?? required;
  if (!dialect) return next(request);
  const addressed = new AddressedRequest(dialect, tree.blocks, exchange);
  addressed.check();
  return addressed.answer(await next(request));
}

class AddressedRequest {
  readonly #dialect: Dialect;
  readonly #blocks: readonly XmlNode[];
  readonly #exchange: Exchange;

  constructor(dialect: Dialect, blocks: readonly XmlNode[], exchange: Exchange) {
    this.#dialect = dialect;
    this.#blocks = blocks;
    this.#exchange = exchange;
  }

  check(): void {
    const { invalid, missing, anonymous } = this.#dialect;
    for (const name of HEADER_NAMES) {
      if (name === 'RelatesTo' || blocksNamed(this.#blocks, this.#dialect, name).length < 2) continue;
      throw this.#fault(`the header ${name} occurs twice`, invalid, 'InvalidCardinality');
    }
    const action = this.#text('Action');
    if (!action) throw this.#fault('the request lacks the WS-Addressing header Action', missing);
    for (const name of ['ReplyTo', 'FaultTo']) {
      if (this.#referenceParameters(this.#block(name)).length > MOST_PARAMETERS) {
        throw this.#fault(`the header ${name} has more than ${MOST_PARAMETERS} reference parameters`, invalid);
      }
      const address = this.#addressOf(this.#block(name));
      if (address === anonymous || address === NOWHERE) continue;
      const reason = `this service answers only in the HTTP response; set the address of ${name} to ${anonymous}`;
      throw this.#fault(reason, invalid, 'OnlyAnonymousAddressSupported');
    }
    this.#dispatch(action);
  }

  answer(response: HttpResponse): HttpResponse {
    if (response.body.length === 0) return response;
    const failed = response.status >= 300;
    const target = (failed ? this.#block('FaultTo') : undefined) ?? this.#block('ReplyTo');
    if (this.#addressOf(target) === NOWHERE) {
      return { status: 202, headers: { ...response.headers, 'content-type': undefined }, body: '' };
    }
    const { service, operation, faultName = '' } = this.#exchange;
    const { output, faults = {} } = (operation && service.operations[operation]?.addressing) || {};
    const faultAction = (Object.hasOwn(faults, faultName) && faults[faultName]) || this.#dialect.faultAction;
    const action = failed ? faultAction : (output ?? `${this.#text('Action')}Response`);
    const own = headerBlocksOf(response, OUTGOING);
    const added = Object.entries(this.#replyHeaders(action)).flatMap(([name, xml]) =>
      blocksNamed(own, this.#dialect, name).length > 0 ? [] : xml,
    );
    return withHeaderBlocks(response, ...added, ...this.#referenceParameters(target));
  }

  /** The body must be that of an operation with this action, or a gateway that goes by the action could be fooled. */
  #dispatch(action: string): void {
    const exchange = this.#exchange;
    const actionOf = (name: string): string | undefined =>
      exchange.port.actions && Object.hasOwn(exchange.port.actions, name) ? exchange.port.actions[name] : undefined;
    const operations = Object.entries(exchange.service.operations).map(([name, plan]) => {
      const soapAction = actionOf(name) ?? plan.action;
      return { name, soapAction, input: plan.addressing?.input ?? soapAction };
    });
    // Where the contract names no action, any will do.
    const meant = operations.filter(({ input }) => input === action || input === '');
    if (meant.length === 0)
      throw this.#fault(`no operation has the action ${describeValue(action)}`, 'ActionNotSupported');
    const agreeing = ['', action, ...meant.map(({ soapAction }) => soapAction)].map(escapeAction);
    if (!agreeing.includes(escapeAction(exchange.action))) {
      throw this.#fault('HTTP and the header Action name different actions', this.#dialect.invalid, 'ActionMismatch');
    }
    exchange.action = action;
    exchange.candidates = new Set(meant.map(({ name }) => name));
  }

  #replyHeaders(action: string): Record<string, string> {
    const dialect = this.#dialect;
    const messageId = this.#text('MessageID');
    return {
      Action: textBlock(dialect, 'Action', action),
      MessageID: textBlock(dialect, 'MessageID', `urn:uuid:${randomUuid()}`),
      ...(messageId && { RelatesTo: textBlock(dialect, 'RelatesTo', messageId) }),
      To: textBlock(dialect, 'To', dialect.anonymous),
    };
  }

  /** What the caller wants to get back as header blocks. */
  #referenceParameters(target: XmlNode | undefined): XmlNode[] {
    const { namespace } = this.#dialect;
    const lists = ['ReferenceProperties', 'ReferenceParameters'].flatMap((name) =>
      childrenNamed(target, namespace, name),
    );
    // The caller must not get to write the reply's own addressing or security headers.
    const isForeign = (block: XmlNode): boolean => block.namespace !== namespace && block.localName !== 'Security';
    const parameters = lists.flatMap((list) => list.elements.filter(isForeign));
    const marker = { namespace, localName: 'IsReferenceParameter', prefix: 'wsa', value: 'true' };
    for (const block of this.#dialect === DIALECTS['1.0'] ? parameters : []) {
      if (block.attribute(marker) === undefined) block.attributes.push(marker);
    }
    return parameters;
  }

  #block(name: string): XmlNode | undefined {
    return blocksNamed(this.#blocks, this.#dialect, name)[0];
  }

  #text(name: string): string | undefined {
    return this.#block(name)?.text.trim();
  }

  #addressOf(target: XmlNode | undefined): string | undefined {
    const { namespace, anonymous } = this.#dialect;
    return target ? childrenNamed(target, namespace, 'Address')[0]?.text.trim() : anonymous;
  }

  #fault(reason: string, ...codes: string[]): SoapFault {
    const { namespace } = this.#dialect;
    const headers = Object.values(this.#replyHeaders(`${namespace}/fault`)).join('');
    const names = codes.map((localName) => ({ namespace, localName }));
    return senderFault(reason, this.#exchange.soap, names, headers);
  }
}
