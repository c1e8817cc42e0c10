import type { QName } from '../../xml/names.js';
import type { IssueCode } from '../issue-codes.js';
import type { NameResolver } from './datatype.js';

/** Thrown for a value that the field cannot hold, or that cannot be written. The caller adds the place. */
export class ValueError extends Error {
  override readonly name: string = 'ValueError';
  readonly code: IssueCode;

  constructor(code: IssueCode, message: string, cause?: unknown) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
  }
}

export interface ValueReadContext {
  /** The prefixes in force, for QName values. */
  readonly scope: NameResolver;
  /** The value breaks a facet or its type's range, but the field can hold it. Throws in strict mode. */
  reportInvalid(code: IssueCode, message: string): void;
  /** The value is valid, and the field keeps less than all of it. */
  reportLoss(code: IssueCode, message: string): void;
  /** Announces work that may take so many bytes of a service's heap. */
  reserve?(bytes: number): void;
}

export interface ValueWriteContext {
  /** Spells a QName with a prefix that is in force. */
  qualify(name: QName): string;
}

/** Reads and writes one simple type as one kind of JavaScript value. */
export interface ValueCodec {
  /** Throws a ValueError where the field cannot hold the text's value. */
  read(text: string, reading: ValueReadContext): unknown;
  /** Gives valid text, not yet escaped, that reads back as `value`. Throws a ValueError otherwise. */
  write(value: unknown, writing: ValueWriteContext): string;
  /** Whether `value` is the right kind of JavaScript value, facets aside. Chooses between branches. */
  accepts(value: unknown): boolean;
  /** The written text never needs escaping. */
  readonly plain: boolean;
}

/** A codec that can be part of a list or union, whose own facets may rule out the text that it would write. */
export interface PartCodec extends ValueCodec {
  /** The valid texts for a value that it accepts, the plainest first. */
  spellings(value: unknown, writing: ValueWriteContext): Iterable<string>;
}
