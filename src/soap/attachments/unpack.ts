import { describeValue } from '../../codec/values/describe.js';
import type { XopParts } from '../../codec/xop.js';
import type { HttpMessage } from '../http/message.js';
import { type Attachment, idsOf, percentDecoded } from './attachment.js';
import { MimeError } from './mime-error.js';
import { mimeParameter, withoutComments } from './mime-headers.js';
import { type MimeLimits, type MimePart, readMultipart } from './read-multipart.js';

export interface Unpacked<Message> {
  /** The envelope, as if it had come alone. */
  readonly message: Message;
  readonly isMtom: boolean;
  readonly xop: XopParts;
  /** Those that no `xop:Include` has taken so far. */
  readonly attachments: ReadonlySet<Attachment>;
}

const XOP_TYPE = /^\s*application\/xop\+xml/i;

/** Takes a `multipart/related` message (RFC 2387) apart. */
export function unpack<Message extends HttpMessage>(message: Message, limits: MimeLimits): Unpacked<Message> {
  const outer = message.headers['content-type'];
  const boundary = mimeParameter(outer, 'boundary');
  if (!boundary) throw new MimeError('malformed', 'is multipart, and its Content-Type names no boundary');
  const body = typeof message.body === 'string' ? new TextEncoder().encode(message.body) : message.body;
  const parts = readMultipart(body, boundary, limits).map(toAttachment);
  const byId = indexed(parts);
  const start = mimeParameter(outer, 'start');
  const root = start === undefined ? parts[0] : byId.get(unbracketed(start));
  if (!root) throw new MimeError('malformed', 'is multipart, and lacks the part with the envelope');
  byId.delete(root.id);

  const attachments = new Set(parts.filter((part) => part !== root));
  const get = (href: string): Uint8Array | undefined => {
    const found = idsOf(href)
      .map((id) => byId.get(id))
      .find(Boolean);
    if (found) attachments.delete(found);
    return found?.data;
  };
  const headers = { ...message.headers, 'content-type': envelopeType(outer, root), 'content-length': undefined };
  const isMtom = XOP_TYPE.test(root.contentType);
  return { message: { ...message, headers, body: root.data }, isMtom, xop: { get }, attachments };
}

function toAttachment({ headers, data }: MimePart): Attachment {
  const id = unbracketed(headers['content-id'] ?? '');
  // The WS-I Attachments Profile spells the id of a mime:content part as `part=unique@domain`.
  const part = /^([^=@]+)=[^@]*@/.exec(id)?.[1];
  const contentType = headers['content-type'] ?? 'text/plain';
  return { id, part: part && percentDecoded(part), contentType, headers, data };
}

function unbracketed(id: string): string {
  // An id that lacks its brackets is taken as it stands.
  return (id.includes('<') ? withoutComments(id) : id).replace(/^<|>$/g, '');
}

function indexed(parts: readonly Attachment[]): Map<string, Attachment> {
  const byId = new Map<string, Attachment>();
  for (const part of parts) {
    if (byId.has(part.id)) throw new MimeError('malformed', `has two MIME parts with the id ${describeValue(part.id)}`);
    if (part.id !== '') byId.set(part.id, part);
  }
  return byId;
}

/** Toolkits disagree on which of three places has the action of SOAP 1.2. */
function envelopeType(outer: string | undefined, { contentType, headers }: Attachment): string {
  const inner = XOP_TYPE.test(contentType) ? mimeParameter(contentType, 'type') : headers['content-type'];
  const places = [contentType, inner, mimeParameter(outer, 'start-info'), outer];
  const parameters = ['charset', 'action'].flatMap((name) => {
    const value = places.map((place) => mimeParameter(place, name)).find(Boolean);
    return value === undefined ? [] : `; ${name}=${JSON.stringify(value)}`;
  });
  return withoutComments(inner ?? 'text/xml').replace(/\s*;.*/s, '') + parameters.join('');
}
