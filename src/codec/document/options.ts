import type { QName } from '../../xml/names.js';
import type { WriteOptions } from '../write/writer.js';

/** The pseudo-attributes of an `xml-stylesheet` instruction. */
export interface Stylesheet {
  readonly href: string;
  /** By default `text/css` for a `.css` file, and `text/xsl` for any other. */
  readonly type?: string | undefined;
  readonly title?: string | undefined;
  readonly media?: string | undefined;
  readonly alternate?: boolean | undefined;
}

/** How a document is written. */
export interface MarshalOptions extends WriteOptions {
  /**
   * The root element, as a local name or `{namespace}localName`. It is needed only for an object literal, and for a
   * class that is bound to several root elements or to none.
   */
  readonly element?: QName | string | undefined;
  /** Whether to start with an XML declaration. By default, bytes have one and a string does not. */
  readonly declaration?: boolean | undefined;
  /** Leaves out the root's `ds:Signature` and each that the schema requires, for `signDocument` to add. */
  readonly forSigning?: boolean | undefined;
  /**
   * Writes `xsi:schemaLocation`, from locations by namespace; use `''` for no namespace. It replaces any that was read.
   */
  readonly schemaLocation?: Readonly<Record<string, string>> | undefined;
  /**
   * Writes `xml-stylesheet` instructions, each from an `href` or a `Stylesheet`. They replace any that were read; `[]`
   * removes them.
   */
  readonly stylesheet?: string | Stylesheet | readonly (string | Stylesheet)[] | undefined;
}

/** The encodings that can be written. `latin1` and `Latin-1` are ISO-8859-1. */
export type OutputEncoding = EncodingName | Lowercase<EncodingName> | 'latin1';

/** The name of an encoding, as the XML declaration has it. */
export type EncodingName = 'UTF-8' | 'UTF-16' | 'ISO-8859-1' | 'Latin-1' | 'windows-1252' | 'US-ASCII';

/** How a document is written as bytes. */
export interface MarshalBytesOptions extends MarshalOptions {
  /**
   * The encoding of the bytes. A character that it lacks is written as a character reference.
   * @defaultValue `'UTF-8'`
   */
  readonly encoding?: OutputEncoding | undefined;
}
