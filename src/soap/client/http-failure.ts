import { excerptOf, isHtml } from '../excerpt.js';
import type { HttpResponse } from '../http/message.js';
import { TransportError } from '../transport-error.js';
import { describeUrl } from './endpoint.js';
import { redirectOf } from './transport.js';

/** The error for a response that is no SOAP reply. */
export function httpFailure(url: string, response: HttpResponse, text: string): TransportError {
  const { status } = response;
  const excerpt = excerptOf(text);
  const target = redirectOf(response, url);
  let what = excerpt ? `${isHtml(text) ? 'an HTML page' : 'no SOAP reply'}: ${excerpt}` : 'no SOAP reply';
  if (target)
    what = `a redirect to ${describeUrl(target)}, which is not followed; if you trust it, make it the endpoint`;
  return new TransportError(`${describeUrl(url)} answered HTTP ${status} with ${what}`, {
    kind: 'http',
    status,
    excerpt,
  });
}
