/** Something that generated code names, and imports unless it is declared in the same file. */
export interface Importable {
  /** An absolute path of a source file, a package's specifier, or `generated:` and the name of an output module. */
  readonly from: string;
  /** The exported name, which may be `default`. */
  readonly name: string;
  /** The name to use for it where that is free. By default, `name`. */
  readonly local?: string;
}

export interface ImportUse {
  readonly target: Importable;
  readonly typeOnly: boolean;
}

/** A piece of TypeScript whose imports are named only once its file is known. */
export class Code {
  readonly parts: readonly (string | ImportUse)[];

  constructor(parts: readonly (string | ImportUse)[]) {
    this.parts = parts;
  }

  /** The code with every name as it is declared, for messages and for comparing. */
  toString(): string {
    return this.parts
      .map((part) => (typeof part === 'string' ? part : (part.target.local ?? part.target.name)))
      .join('');
  }
}

/** Strings are inserted as code, so text from outside must go through `quote` first. */
export function code(literals: TemplateStringsArray, ...values: readonly (string | Code)[]): Code {
  const parts: (string | ImportUse)[] = [];
  literals.forEach((literal, index) => {
    append(parts, literal);
    append(parts, values[index] ?? '');
  });
  return new Code(parts);
}

export function join(pieces: readonly (string | Code)[], separator: string): Code {
  const parts: (string | ImportUse)[] = [];
  pieces.forEach((piece, index) => {
    if (index > 0) append(parts, separator);
    append(parts, piece);
  });
  return new Code(parts);
}

function append(parts: (string | ImportUse)[], piece: string | Code): void {
  if (typeof piece !== 'string') for (const part of piece.parts) parts.push(part);
  else if (piece !== '') parts.push(piece);
}

export function valueUse(target: Importable): Code {
  return new Code([{ target, typeOnly: false }]);
}

export function typeUse(target: Importable): Code {
  return new Code([{ target, typeOnly: true }]);
}

/** A string literal that no text can break out of. */
export function quote(text: string): string {
  if (/^[ -&(-[\]-~]*$/.test(text)) return `'${text}'`;
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, forSingleQuotes)
    .replace(
      /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
      (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  return `'${escaped}'`;
}

/** Adapts a character or an escape from JSON, where it is the double quote that needs a backslash. */
function forSingleQuotes(token: string): string {
  if (token === "'") return "\\'";
  return token === '\\"' ? '"' : token;
}
