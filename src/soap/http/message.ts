import { BindingError, createIssue } from '../../codec/errors.js';
import { decodeXml } from '../../xml/decode.js';
import { XmlSyntaxError } from '../../xml/syntax-error.js';
import { type HttpHeaders, mediaParameters } from './headers.js';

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
  /** The reason phrase of a response that was received. */
  readonly statusText?: string | undefined;
}

export function isMultipart({ headers }: HttpMessage): boolean {
  return /^\s*multipart\//i.test(headers['content-type'] ?? '');
}

/** Decodes a body by its byte-order mark, else the charset of its Content-Type, else its XML declaration. */
export function bodyText({ headers, body }: HttpMessage): string {
  if (typeof body === 'string') return body;
  try {
    const charsets = mediaParameters(headers['content-type']).flatMap(
      ([name, value]) => (name === 'charset' && value) || [],
    );
    const text = decodeXml(body, charsets[0]);
    // The header may be repeated, and which of two charsets is meant cannot be guessed.
    const other = charsets.find((charset) => charset !== charsets[0] && decodeXml(body, charset) !== text);
    if (other)
      throw new XmlSyntaxError(`the charset is given as ${charsets[0]} and as ${other};`, { line: 1, column: 1 });
    return text;
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    const reason = error.message.replace(/;.*/, '; the sender must name its real charset in the Content-Type');
    const place = { path: '', line: error.line, column: error.column };
    throw new BindingError(createIssue('malformed-xml', reason, undefined, place), { cause: error });
  }
}
