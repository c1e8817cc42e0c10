import { usageError } from '../../codec/errors.js';
import type { Bytes } from '../http/body.js';

/** A file that travels beside the envelope, as SOAP with Attachments has it. */
export interface Attachment {
  /** The Content-ID without its angle brackets. A `swaRef` field holds it as `cid:` and this, percent-encoded. */
  readonly id: string;
  /** The WSDL part that the contract binds to it with `mime:content`. */
  readonly part: string | undefined;
  readonly contentType: string;
  /** All its MIME headers, by their names in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  /** The content. If `attachments()` has a `store`, reading this throws; use `blobOf` instead. */
  readonly data: Uint8Array;
}

/** An attachment to send. Give it the `id` that a `swaRef` field refers to, or the `part` that the contract names. */
export interface AttachmentInput {
  /** Its Content-ID. By default one is made. */
  readonly id?: string | undefined;
  /** The WSDL part that it is the value of. */
  readonly part?: string | undefined;
  /** @defaultValue `'application/octet-stream'` */
  readonly contentType?: string | undefined;
  /** Further MIME headers, such as `content-disposition`. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
  readonly data: Uint8Array;
}

/** The attachment that a `cid:` URL refers to, such as the value of a `swaRef` field. */
export function findAttachment(attachments: readonly Attachment[], reference: string): Attachment | undefined {
  return idsOf(reference)
    .map((id) => attachments.find((attachment) => attachment.id === id))
    .find(Boolean);
}

/** The Content-IDs that a URL may mean. Some senders forget to percent-encode the URL, and others encode both. */
export function idsOf(reference: string): string[] {
  if (!/^cid:/i.test(reference)) return [];
  const written = reference.slice('cid:'.length);
  return [percentDecoded(written), written];
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The property has a symbol for its name, and so survives a spread. */
const BLOB = Symbol.for('xmlbind.blob');

type Content = Pick<AttachmentInput, 'data'> & { readonly [BLOB]?: () => Blob };

/** An attachment to send that is read from a Blob while it goes, such as a file from `openAsBlob` of `node:fs`. */
export function blobAttachment(blob: Blob, description: Omit<AttachmentInput, 'data'> = {}): AttachmentInput {
  if (!(blob instanceof Blob))
    throw usageError('blobAttachment takes a Blob; openAsBlob of node:fs makes one of a file');
  return withBlob({ ...description, contentType: description.contentType ?? (blob.type || undefined) }, () => blob);
}

/** The content of any attachment as a Blob, whether it is in a store or in memory. */
export function blobOf(attachment: AttachmentInput): Blob {
  const content = contentOf(attachment);
  return content instanceof Blob ? content : new Blob([content as Bytes], { type: attachment.contentType ?? '' });
}

export function withBlob<Description extends object>(
  description: Description,
  blob: () => Blob,
): Description & Content {
  const get = (): never => {
    throw usageError("this attachment is a Blob, and has no data; read it with blobOf() from 'xmlbind/soap'");
  };
  return Object.defineProperty({ ...description, [BLOB]: blob }, 'data', { get }) as Description & Content;
}

/** A copy that has been given `data` means that. */
export function contentOf(attachment: Content): Uint8Array | Blob {
  const blob = attachment[BLOB];
  return blob && !Object.keys(attachment).includes('data') ? blob() : attachment.data;
}
