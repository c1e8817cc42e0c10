/** A place in a text. Both numbers start at 1. */
export interface TextPosition {
  readonly line: number;
  readonly column: number;
}

/** The input is not well-formed XML, or its bytes cannot be decoded. */
export class XmlSyntaxError extends Error implements TextPosition {
  override readonly name: string = 'XmlSyntaxError';
  readonly line: number;
  readonly column: number;

  constructor(message: string, position: TextPosition) {
    super(message);
    this.line = position.line;
    this.column = Math.max(position.column, 1);
  }
}

export function positionAt(text: string, offset: number): TextPosition {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** A fault that a parser can read past if it is told to. */
export class RecoverableXmlError extends XmlSyntaxError {
  readonly kind: 'control-character' | 'stray-content';

  constructor(kind: RecoverableXmlError['kind'], message: string, position: TextPosition) {
    super(message, position);
    this.kind = kind;
  }
}

/** Throws, unless there is an `onFault` and that lets the parser go on. */
export function reportRecoverable(
  kind: RecoverableXmlError['kind'],
  message: string,
  position: TextPosition,
  onFault: ((fault: XmlSyntaxError) => void) | undefined,
): void {
  const slip = new RecoverableXmlError(kind, message, position);
  if (!onFault) throw slip;
  onFault(slip);
}
