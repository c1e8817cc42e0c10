import { createIssue, usageError } from '../../codec/errors.js';
import { describeValue } from '../../codec/values/describe.js';
import { printOnce } from '../../codec/warnings.js';
import { sameName } from '../../xml/names.js';
import { parseNode, type XmlNode } from '../../xml/node.js';
import { withHeaderBlocks } from '../envelope/add-header-blocks.js';
import { headerBlocksOf, OUTGOING } from '../envelope/tree.js';
import { mandatoryAttribute } from '../envelope/write.js';
import { actionHeaders } from '../http/headers.js';
import type { HttpRequest, HttpResponse } from '../http/message.js';
import type { Exchange, Next } from '../interceptor.js';
import { randomUuid } from '../random.js';
import { UNSIGNED_BLOCKS } from '../security/namespaces.js';
import { TransportError } from '../transport-error.js';
import { VERSIONS } from '../versions.js';
import { blocksNamed, type Dialect, textBlock } from './dialects.js';

interface CallSettings {
  readonly dialect: Dialect;
  readonly required: boolean;
  readonly to: string | undefined;
}

/** Adds the headers that the caller has not given, and makes sure that the reply is to this request. */
export async function addressCall(
  request: HttpRequest,
  next: Next,
  exchange: Exchange,
  { dialect, required, to }: CallSettings,
): Promise<HttpResponse> {
  const { operation = '', service } = exchange;
  const plan = service.operations[operation];
  const version = VERSIONS[exchange.soap];
  const blocks = headerBlocksOf(request, OUTGOING);
  const given = (name: string): string | undefined => blocksNamed(blocks, dialect, name)[0]?.text.trim();
  const action = given('Action') ?? plan?.addressing?.input ?? exchange.action;
  if (action === '') throw usageError(`the contract gives ${operation} no action; pass a wsa:Action in otherHeaders`);
  const messageId = given('MessageID') ?? `urn:uuid:${randomUuid()}`;

  const mandatory = required ? mandatoryAttribute(exchange) : '';
  const replyTo = `<wsa:ReplyTo xmlns:wsa="${dialect.namespace}"><wsa:Address>${dialect.anonymous}</wsa:Address></wsa:ReplyTo>`;
  const added = Object.entries({
    Action: textBlock(dialect, 'Action', action, mandatory),
    MessageID: textBlock(dialect, 'MessageID', messageId),
    ...(plan?.output && { ReplyTo: replyTo }),
    To: textBlock(dialect, 'To', to ?? request.url, mandatory),
  }).flatMap(([name, xml]) => (given(name) === undefined ? xml : []));
  const isGiven = (parameter: XmlNode): boolean => blocks.some((block) => sameName(block, parameter));
  added.push(
    ...(exchange.port.referenceParameters ?? []).filter((xml) => blocks.length === 0 || !isGiven(parseNode(xml))),
  );
  // HTTP must name the same action as the envelope.
  const headers =
    action === exchange.action ? request.headers : { ...request.headers, ...actionHeaders(version, action) };
  exchange.action = action;

  const response = await next(withHeaderBlocks({ ...request, headers }, ...added));
  // What is not signed proves nothing, and may still show that the reply is to another request.
  const unsigned = (exchange.state.get(UNSIGNED_BLOCKS) ?? []) as XmlNode[];
  const received = [...headerBlocksOf(response, exchange.reading), ...unsigned];
  const related = blocksNamed(received, dialect, 'RelatesTo').find(isReplyRelation);
  if (!related && required && plan?.output && response.status < 300) {
    const reason = 'the reply has no RelatesTo, so nothing shows that it answers this request';
    const { onWarning = printOnce, tolerate } = exchange.reading;
    if (!tolerate?.includes('missing-content'))
      onWarning(createIssue('missing-content', reason, undefined, { path: '' }));
  }
  const answered = related?.text.trim() ?? messageId;
  if (answered === messageId || answered.endsWith('/unspecified')) return response;
  const reason = `the reply answers the message ${describeValue(answered)}, and this request was ${messageId}`;
  throw new TransportError(reason, { kind: 'http', status: response.status });
}

function isReplyRelation(block: XmlNode): boolean {
  return /(^|[/:])reply$/i.test(block.attribute('RelationshipType')?.trim() ?? 'reply');
}
