/** A file as it was read. */
export interface SourceText {
  /** An absolute path. */
  readonly path: string;
  readonly text: string;
}

/** A place in a contract or in the user's source. Lines and columns start at 1. */
export interface Place {
  readonly source: SourceText;
  readonly line: number;
  readonly column: number;
  /** How many characters to underline. */
  readonly length?: number;
}

/** Something wrong with a contract. An error means that the part which it concerns cannot be relied on. */
export interface ContractProblem {
  readonly severity: 'error' | 'warning' | 'note';
  readonly code: ContractProblemCode;
  readonly message: string;
  readonly place: Place;
  /** How to fix it. */
  readonly help?: string;
}

export type ContractProblemCode =
  /** A QName that names no component. */
  | 'unresolved-name'
  /** An include or import that cannot be read. */
  | 'unresolved-import'
  /** A namespace that is used and never imported, but was found elsewhere in the contract. */
  | 'missing-import'
  | 'duplicate-definition'
  /** A pattern with `^` or `$`, which XML Schema takes for ordinary characters. */
  | 'anchored-pattern'
  /** A correction that changes nothing. */
  | 'unused-correction'
  /** Breaks the rules of XML Schema or WSDL so that no meaning can be given to it. */
  | 'invalid-contract'
  /** A SOAP port over another protocol, such as net.tcp. */
  | 'non-http-port'
  /** A port or an operation that is not SOAP, or that the client does not start. */
  | 'skipped-port';

/** The contract cannot be read at all: a file is missing or malformed, or is not what it was said to be. */
export class ContractError extends Error {
  override readonly name: string = 'ContractError';
  readonly place: Place | undefined;
  /** What to do about it. */
  readonly help: string | undefined;

  constructor(message: string, place?: Place, help?: string) {
    super(message);
    this.place = place;
    this.help = help;
  }
}
