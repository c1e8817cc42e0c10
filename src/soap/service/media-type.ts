import { describeValue } from '../../codec/values/describe.js';
import { SoapFault } from '../fault.js';
import type { HttpHeaders } from '../http/headers.js';

const SOAP_TYPE = /^\s*(text\/xml|application\/([\w.-]+\+)?xml|multipart\/related)\s*([;,]|$)/i;

/** Whether the Content-Type is one that an envelope travels with. */
export function hasSoapType(headers: HttpHeaders): boolean {
  return SOAP_TYPE.test(headers['content-type'] ?? '');
}

export function wrongMediaType({ 'content-type': type }: HttpHeaders): SoapFault {
  const given = type ? `the Content-Type ${describeValue(type)}` : 'no Content-Type';
  const reason = `the request has ${given}; post a SOAP envelope as text/xml, or as application/soap+xml for SOAP 1.2`;
  return new SoapFault(reason, { code: 'Client' });
}

/** False where the first character, after any space and byte-order mark, is not `<`. */
export function startsLikeXml(body: string | Uint8Array): boolean {
  const start = typeof body === 'string' ? body.slice(0, 256) : new TextDecoder().decode(body.subarray(0, 256));
  return /^[\s\0\uFFFD]*(<|$)/.test(start);
}
