import type { XmlLimits } from '../../xml/limits.js';
import type { XmlNode } from '../../xml/node.js';
import type { BindingIssue } from '../errors.js';
import type { XopParts } from '../xop.js';
import type { Tolerance } from './tolerance.js';

/**
 * How much of a sender's departure from the contract is tolerated.
 * - `strict`: none.
 * - `default`: what the fields can still hold truthfully, with a warning.
 * - `lenient`: every slip that `tolerate` can name, with a warning.
 */
export type ReadMode = 'strict' | 'default' | 'lenient';

/** Bounds on what one document can make the reader do. */
export interface ReadLimits extends XmlLimits {
  /**
   * The most digits in a number, a date or a duration.
   * @defaultValue 10,000
   */
  readonly maxDigits?: number | undefined;
}

/** How a document or a message is read. */
export interface ReadOptions extends ReadLimits {
  /** @defaultValue `'default'` */
  readonly mode?: ReadMode | undefined;
  /** The slips that are accepted without a word, in any mode. Every other check stays on. */
  readonly tolerate?: readonly Tolerance[] | undefined;
  /** Without it, each distinct warning is printed once. */
  readonly onWarning?: ((warning: BindingIssue) => void) | undefined;
  /** What `xop:Include` elements refer to. A stub or a service sets it for a message that came by MTOM. */
  readonly xop?: XopParts | undefined;
}

/** XML as text, as bytes in the encoding that they declare, or as a tree. */
export type XmlInput = string | Uint8Array | XmlNode;
