import { usageError } from '../../codec/errors.js';
import { bytesOf } from '../../codec/values/forms/blobs.js';
import { isBytes } from '../../codec/values/forms/forms.js';
import type { Binary, XopPackage } from '../../codec/xop.js';
import { concatBytes } from '../../xml/bytes.js';
import type { Bytes } from '../http/body.js';
import { checkedHeaders, mediaParameter } from '../http/headers.js';
import type { HttpMessage } from '../http/message.js';
import { randomUuid } from '../random.js';
import { type AttachmentInput, contentOf } from './attachment.js';

interface OutgoingPart {
  readonly headers: Readonly<Record<string, string>>;
  data: Uint8Array | Blob;
}

/** A store may free a Blob that nobody refers to, and a Blob that is made of others does not count. */
const sources = new WeakMap<Blob, unknown>();

/** Gathers the binary values of one message while it is written, and then packs it as `multipart/related`. */
export class MimePackage implements XopPackage {
  /** The fewest bytes that get a part of their own. */
  threshold = Infinity;
  /** Whether a Blob that cannot be written as text gets one whatever the threshold. */
  takesBlobs = true;
  readonly #included = new Map<string, OutgoingPart>();
  readonly #unique = randomUuid();

  add(value: Binary, stated: string | undefined): string | undefined {
    const data = isBytes(value) ? value : (bytesOf(value) ?? (value as Blob));
    if (isBytes(data) ? data.length < this.threshold : !this.takesBlobs) return undefined;
    const contentType = stated ?? (isBytes(value) ? undefined : value.type);
    const id = `${this.#included.size + 1}.${this.#unique}@xmlbind`;
    // It is a value of the message, and the XML still has it where a header cannot.
    const printable = contentType !== undefined && /^[ -~]+$/.test(contentType);
    this.#included.set(`cid:${id}`, this.#part({ id, contentType: printable ? contentType : undefined }, data));
    return `cid:${id}`;
  }

  get(href: string): Uint8Array | undefined {
    const data = this.#included.get(href)?.data;
    return isBytes(data) ? data : undefined;
  }

  blob(href: string): Blob | undefined {
    const data = this.#included.get(href)?.data;
    return isBytes(data) ? undefined : data;
  }

  async load(): Promise<void> {
    for (const part of this.#included.values()) {
      if (!isBytes(part.data)) part.data = new Uint8Array(await part.data.arrayBuffer());
    }
  }

  /** @param always Whether to send MTOM even if nothing is included. */
  pack<Message extends HttpMessage>(message: Message, attached: readonly AttachmentInput[], always: boolean): Message {
    const { body } = message;
    const envelope = typeof body === 'string' ? new TextEncoder().encode(body) : body;
    // A fault may have replaced the reply that the parts were gathered for.
    const referred = new Set((typeof body === 'string' ? body : new TextDecoder().decode(body)).match(/cid:[\w.@-]+/g));
    const included = [...this.#included].flatMap(([href, part]) => (referred.has(href) ? part : []));
    const isMtom = always || included.length > 0;
    if (body.length === 0 || (!isMtom && attached.length === 0)) return message;

    const original = message.headers['content-type'] ?? 'text/xml';
    const type = original.replace(/;.*/s, '');
    const action = mediaParameter(original, 'action');
    const actionParameter = action === undefined ? '' : `; action=${JSON.stringify(action)}`;
    const info = JSON.stringify(type + actionParameter);
    const id = `envelope.${this.#unique}@xmlbind`;
    const contentType = isMtom ? `application/xop+xml; charset=utf-8; type=${info}` : original;
    const parts = [
      this.#part({ id, contentType }, envelope),
      ...included,
      ...attached.map((attachment, index) => this.#part(attachment, contentOf(attachment), index)),
    ];
    if (new Set(parts.map(({ headers }) => headers['content-id'])).size < parts.length) {
      throw usageError('two attachments have the same id');
    }
    const boundary = `uuid:${randomUuid()}`;
    const kind = isMtom ? `type="application/xop+xml"; start-info=${info}` : `type="${type}"`;
    const outer = `multipart/related; ${kind}; start="<${id}>"; boundary="${boundary}"${actionParameter}`;
    const headers = { ...message.headers, 'content-type': outer, 'mime-version': '1.0' };
    return { ...message, headers, body: writeMultipart(parts, boundary) };
  }

  #part(
    { id, part, contentType, headers }: Omit<AttachmentInput, 'data'>,
    data: OutgoingPart['data'],
    index = 0,
  ): OutgoingPart {
    if (!isBytes(data) && !(data instanceof Blob)) {
      throw usageError('the data of an attachment must be a Uint8Array; for a large one, use blobAttachment()');
    }
    const fresh = `attachment${index + 1}.${this.#unique}@xmlbind`;
    const named = part === undefined ? undefined : `${encodeURIComponent(part)}=`;
    if (id && named && !id.startsWith(named)) throw usageError(`the attachment for the part ${part} cannot have an id`);
    const own = {
      'content-id': `<${id || (named ?? '') + fresh}>`,
      'content-type': contentType ?? 'application/octet-stream',
      'content-transfer-encoding': 'binary',
    };
    return { headers: { ...checkedHeaders(headers ?? {}), ...checkedHeaders(own) }, data };
  }
}

/**
 * The boundary is random, so no part has it. With a Blob among the parts the body is one, which is read as it is sent.
 */
function writeMultipart(parts: readonly OutgoingPart[], boundary: string): Uint8Array | Blob {
  const encoder = new TextEncoder();
  const chunks = parts.flatMap(({ headers, data }, index) => {
    const lines = Object.entries(headers).map(([name, value]) => `${usualSpelling(name)}: ${value}\r\n`);
    return [encoder.encode(`${index > 0 ? '\r\n' : ''}--${boundary}\r\n${lines.join('')}\r\n`), data];
  });
  chunks.push(encoder.encode(`\r\n--${boundary}--\r\n`));
  if (!chunks.every(isBytes)) {
    const blob = new Blob(chunks as (Bytes | Blob)[]);
    sources.set(blob, chunks);
    return blob;
  }
  return concatBytes(chunks);
}

/** Case should not matter, but handwritten receivers look for `Content-ID`. */
function usualSpelling(name: string): string {
  return name.replace(/\bid\b|\b[a-z]/g, (start) => start.toUpperCase());
}
