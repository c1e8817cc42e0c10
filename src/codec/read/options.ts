import type { XmlLimits } from '../../xml/limits.js';
import type { XmlNode } from '../../xml/node.js';
import type { BindingIssue } from '../errors.js';
import type { XopParts } from '../xop.js';
import type { Tolerance } from './tolerance.js';

/**
 * How strictly XML is held to the contract.
 * - `strict`: any violation is an error.
 * - `default`: a violation is an error if a field cannot hold what came for it, and otherwise a warning.
 * - `lenient`: every violation whose code `tolerate` accepts is a warning.
 */
export type ReadMode = 'strict' | 'default' | 'lenient';

/** Limits that protect the reader from a hostile document. */
export interface ReadLimits extends XmlLimits {
  /**
   * The most digits in a number, a date or a duration.
   * @defaultValue 10,000
   */
  readonly maxDigits?: number | undefined;
}

/** How a document or a message is read. */
export interface ReadOptions extends ReadLimits {
  /**
   * How strictly the XML is held to the contract.
   * @defaultValue `'default'`
   */
  readonly mode?: ReadMode | undefined;
  /** The codes of the violations to accept, in any mode, such as `['boolean-case']`. Every other check stays on. */
  readonly tolerate?: readonly Tolerance[] | undefined;
  /** Called for each warning. Without it, each distinct warning is printed once. */
  readonly onWarning?: ((warning: BindingIssue) => void) | undefined;
  /** What `xop:Include` elements refer to. A stub or a service sets it for a message that came by MTOM. */
  readonly xop?: XopParts | undefined;
}

/** XML as text, as bytes in the encoding that they declare, or as a tree. */
export type XmlInput = string | Uint8Array | XmlNode;
