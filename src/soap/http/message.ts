import { BindingError, createIssue } from '../../codec/errors.js';
import { decodeXml } from '../../xml/decode.js';
import { XmlSyntaxError } from '../../xml/syntax-error.js';
import { type HttpHeaders, mediaParameter } from './headers.js';

/** An HTTP message as plain data, which costs far less than a `Request` or a `Response`. */
export interface HttpMessage {
  readonly headers: HttpHeaders;
  /** Text is sent as UTF-8. */
  readonly body: string | Uint8Array;
}

/** A request, as an interceptor sees it. */
export interface HttpRequest extends HttpMessage {
  readonly url: string;
}

/** A response, as an interceptor sees it. */
export interface HttpResponse extends HttpMessage {
  readonly status: number;
}

export function isMultipart({ headers }: HttpMessage): boolean {
  return /^\s*multipart\//i.test(headers['content-type'] ?? '');
}

/** Decodes a body by its byte-order mark, else the charset of its Content-Type, else its XML declaration. */
export function bodyText({ headers, body }: HttpMessage): string {
  if (typeof body === 'string') return body;
  try {
    return decodeXml(body, mediaParameter(headers['content-type'], 'charset'));
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    const reason = error.message.replace(/;.*/, '; the sender must name its real charset in the Content-Type');
    const place = { path: '', line: error.line, column: error.column };
    throw new BindingError(createIssue('malformed-xml', reason, undefined, place), { cause: error });
  }
}
