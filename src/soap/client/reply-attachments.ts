import { createIssue, listOf } from '../../codec/errors.js';
import { printOnce } from '../../codec/warnings.js';
import { type HttpResponse, isMultipart } from '../http/message.js';
import type { Exchange } from '../interceptor.js';
import { TransportError } from '../transport-error.js';
import type { CallOptions } from './options.js';

/** A reply that is still multipart has met no interceptor that reads those. */
export function refuseMultipart(response: HttpResponse): void {
  if (!isMultipart(response) || response.body.length === 0) return;
  const reason =
    "the reply has MTOM or attachments; to read it, add attachments() from 'xmlbind/soap' to the interceptors";
  throw new TransportError(reason, { kind: 'http', status: response.status });
}

/** Hands over the attachments that no field holds, or says that they are lost. */
export function deliverAttachments(exchange: Exchange, onAttachments: CallOptions['onAttachments']): void {
  const received = [...exchange.attachments.received];
  if (onAttachments) onAttachments(received);
  else if (received.length > 0) {
    const types = listOf(
      [...new Set(received.map(({ contentType }) => JSON.stringify(contentType.split(';')[0])))],
      'and',
    );
    const reason = `no field holds the ${types} attached to the reply of ${exchange.operation}; pass onAttachments to get it`;
    (exchange.reading.onWarning ?? printOnce)(createIssue('dropped-content', reason, undefined, { path: '' }));
  }
}
