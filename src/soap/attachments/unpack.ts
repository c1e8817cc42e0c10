import { describeValue } from '../../codec/values/describe.js';
import { partTypes, toBlob } from '../../codec/values/forms/blobs.js';
import type { XopParts } from '../../codec/xop.js';
import type { HttpMessage } from '../http/message.js';
import { type Attachment, idsOf, percentDecoded, withBlob } from './attachment.js';
import { MimeError } from './mime-error.js';
import { mimeParameter, withoutComments } from './mime-headers.js';
import { type MimeLimits, type MimePart, readMultipart } from './read-multipart.js';

export interface Unpacked<Message> {
  /** The envelope, as if it had come alone. */
  readonly message: Message;
  readonly isMtom: boolean;
  readonly xop: XopParts;
  /** Those that no `xop:Include` has taken so far. */
  readonly attachments: Iterable<Attachment>;
}

const XOP_TYPE = /^\s*application\/xop\+xml/i;

/**
 * Takes a `multipart/related` message (RFC 2387) apart.
 * @param stored With a store, the content of the parts that went there, by their index.
 */
export function unpack<Message extends HttpMessage>(
  message: Message,
  limits: MimeLimits,
  stored?: ReadonlyMap<number, Blob>,
): Unpacked<Message> {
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

  const blobs = new Map(Array.from(stored ?? [], ([index, blob]) => [parts[index], blob]));
  const attachments = new Map<Attachment, Attachment>();
  for (const part of parts) if (part !== root) attachments.set(part, stored ? asBlob(part, blobs.get(part)) : part);
  const take = (href: string): Attachment | undefined => {
    const found = idsOf(href)
      .map((id) => byId.get(id))
      .find(Boolean);
    if (found) attachments.delete(found);
    return found;
  };
  const xop: XopParts = {
    get(href) {
      const part = take(href);
      return blobs.has(part) ? undefined : part?.data;
    },
    blob: (href) => blobs.get(take(href)),
  };
  const headers = { ...message.headers, 'content-type': envelopeType(outer, root), 'content-length': undefined };
  const isMtom = XOP_TYPE.test(root.contentType);
  return {
    message: { ...message, headers, body: root.data },
    isMtom,
    xop,
    attachments: { [Symbol.iterator]: () => attachments.values() },
  };
}

function toAttachment({ headers, data }: MimePart): Attachment {
  const id = unbracketed(headers['content-id'] ?? '');
  // The WS-I Attachments Profile spells the id of a mime:content part as `part=unique@domain`.
  const part = /^([^=@]+)=[^@]*@/.exec(id)?.[1];
  const contentType = headers['content-type'] ?? 'text/plain';
  partTypes.set(data, headers['content-type'] ?? '');
  return { id, part: part && percentDecoded(part), contentType, headers, data };
}

/** Small ones have no `data` either, so that no program works only until a large one comes. */
function asBlob({ data, ...description }: Attachment, stored: Blob | undefined): Attachment {
  let blob = stored;
  return withBlob(description, () => (blob ??= toBlob(data) as Blob));
}

export function unbracketed(id: string): string {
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
