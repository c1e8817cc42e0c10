import { BindingError } from '../../codec/errors.js';
import { ENVELOPE } from '../envelope/stray.js';
import { excerptOf, isHtml } from '../excerpt.js';
import { challengeOf, describeChallenge } from '../http/challenge.js';
import type { HttpResponse } from '../http/message.js';
import { TransportError } from '../transport-error.js';
import { describeUrl } from './endpoint.js';
import { redirectOf } from './transport.js';

const BODY = /<(?:[\w.-]+:)?Body\b[^<>]*>/;
const FAULT = /^\s*(<\?xml[^>]*>\s*)?<([\w.-]+:)?Fault[\s>]/i;

/** What a response says outside its body. */
export function headOf(response: HttpResponse) {
  return { status: response.status, statusText: response.statusText || undefined, challenge: challengeOf(response) };
}

/**
 * The error for a response that is no SOAP reply.
 * @param cause Why its body, which looks like XML, could not be read.
 */
export function httpFailure(url: string, response: HttpResponse, text: string, cause?: BindingError): TransportError {
  const head = headOf(response);
  const fault = faultText(text);
  const excerpt = fault ?? excerptOf(contentOf(text));
  const target = redirectOf(response, url);
  let what = excerpt && isHtml(contentOf(text)) ? 'an HTML page' : 'no SOAP reply';
  if (fault) what = 'a fault that cannot be read';
  if (excerpt) what += `: ${excerpt}`;
  if (target)
    what = `a redirect to ${describeUrl(target)}, which is not followed; if you trust it, make it the endpoint`;
  if (cause) what += `; ${cause.message}`;
  const phrase = head.status === 200 && head.statusText === 'OK' ? undefined : excerptOf(head.statusText ?? '');
  const status = phrase ? `${head.status} (${phrase})` : head.status;
  const message = `${describeUrl(url)} answered HTTP ${status} with ${what}${describeChallenge(head.challenge)}`;
  return new TransportError(message, { kind: 'http', ...head, excerpt, cause });
}

/** Adds the words of a fault that a flaw in its XML keeps from being read. */
export function withFaultText(error: BindingError, text: string): BindingError {
  const fault = faultText(text);
  if (!fault) return error;
  return new BindingError({ ...error, message: `${error.message}; the reply has a fault: ${fault}` }, { cause: error });
}

/** Leaves out the start of an envelope, whose declarations would fill an excerpt. */
function contentOf(text: string): string {
  const body = BODY.exec(text);
  return body && ENVELOPE.test(text.slice(0, body.index)) ? text.slice(body.index + body[0].length) : text;
}

function faultText(text: string): string | undefined {
  const content = contentOf(text);
  return FAULT.test(content) ? excerptOf(content.replace(/<!\[CDATA\[|\]\]>/g, ''), true) : undefined;
}
