import type { Place } from '../../contract/source.js';
import type { DiagnosticCode } from '../diagnostics/codes.js';
import type { Direction } from '../link/findings.js';

/** One difference between two versions of a contract. */
export interface ContractDifference {
  readonly code: Extract<DiagnosticCode, `changed-${string}`>;
  readonly message: string;
  /** The directions in which code that was right for the old contract may be wrong for the new. */
  readonly breaks: readonly Direction[];
  /** The directions in which it may break, where the contracts alone cannot tell. */
  readonly risks?: readonly Direction[];
  /** The messages differ, and generating the module again is all that it takes. */
  readonly regenerate?: boolean;
  /** Where one of the user's classes is bound, the checker can tell better whether it breaks. */
  readonly checked?: boolean;
}

/** The user's side of one part of the contract. */
export interface UserBinding {
  /** Such as `Order.total`. */
  readonly label: string;
  /** The first is the one to show. */
  readonly places: readonly Place[];
  /** The part is in a class of the user's, and not in a generated one that such a class holds. */
  readonly isBound: boolean;
  /** The class that the checker must have seen for its silence to count. */
  readonly owner: string | undefined;
  /** Its type lists its values. */
  readonly hasLiterals?: boolean;
  /** Its values pass through a converter, of which the checker cannot tell what texts it takes and gives. */
  readonly hasConverter?: boolean;
}

/** A difference where the user meets it. */
export interface Change extends ContractDifference {
  readonly before: Place | undefined;
  readonly after: Place | undefined;
  readonly direction: Direction;
  readonly holder: UserBinding | undefined;
}

export const BOTH: readonly Direction[] = ['sent', 'received'];
export const NARROWER: readonly Direction[] = ['sent'];
export const WIDER: readonly Direction[] = ['received'];
