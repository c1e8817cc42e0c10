import type { QName } from '../xml/names.js';
import type { SimpleContent, ValueConstraint } from './model/simple-content.js';

export const XOP = 'http://www.w3.org/2004/08/xop/include';

/** A `Blob`, named so that no program needs that type to compile. */
export interface BlobLike {
  readonly size: number;
  readonly type: string;
}

/** The content of a part. */
export type Binary = Uint8Array | BlobLike;

/** The parts of a XOP package, which hold binary content outside the XML. */
export interface XopParts {
  /** The bytes that an `xop:Include` refers to. */
  get(href: string): Uint8Array | undefined;
  /** The part that it refers to, where that is not in memory. */
  blob?(href: string): BlobLike | undefined;
}

export interface XopPackage extends XopParts {
  /** Gives the `href` of a new part, or undefined to have the bytes written as base64. */
  add(bytes: Binary, contentType: string | undefined): string | undefined;
  /** Reads the Blobs that were added into memory, so that `get` has them. */
  load?(): Promise<void>;
}

export function isInclude({ namespace, localName }: QName): boolean {
  return localName === 'Include' && namespace === XOP;
}

/** Whether these bytes are the field's value as they are, and valid by a rule that needs no text. */
export function passesAsBytes(
  { holdsBytes, datatype }: SimpleContent,
  part: Binary,
  constraint: ValueConstraint | undefined,
): boolean {
  const { facets, patterns } = datatype;
  if (!holdsBytes || constraint || facets.enumeration || patterns.length > 0) return false;
  const length = 'size' in part ? part.size : part.length;
  const { minLength = 0, maxLength = Infinity } = facets;
  return length >= minLength && length <= maxLength && length === (facets.length ?? length);
}
