import { ts } from '#analyser';
import { quote } from '../code.js';
import type { TextInsertion } from './changes.js';
import type { OptionEdit } from './model.js';

/** Writes into one source file as its author would. */
export class SourceStyle {
  readonly #file: ts.SourceFile;
  readonly #newline: string;
  readonly #isDoubleQuoted: boolean;
  /** The decorators in use, with the names that they have in this file. */
  readonly #names = new Map<string, string>();
  readonly #missing: string[] = [];

  /** @param neighbours Show the style where the file itself has no string. */
  constructor(file: ts.SourceFile, neighbours: readonly ts.SourceFile[]) {
    this.#file = file;
    this.#newline = /\r\n|\n|\r/.exec(file.text)?.[0] ?? '\n';
    const sample = hasString(file) ? file : neighbours.find(hasString);
    this.#isDoubleQuoted = sample !== undefined && firstIn(sample, ts.isStringLiteral)?.getText()[0] === '"';
    for (const { name, propertyName, isTypeOnly } of this.#ownImports.flatMap(({ elements }) => elements)) {
      if (!isTypeOnly) this.#names.set((propertyName ?? name).text, name.text);
    }
  }

  string(text: string): string {
    return this.#isDoubleQuoted ? JSON.stringify(text) : quote(text);
  }

  value(value: OptionEdit['value']): string {
    if (value instanceof Map) return `{ ${this.entries(value).join(', ')} }`;
    if (typeof value === 'object') return `[${value.map((item) => this.string(item)).join(', ')}]`;
    return typeof value === 'string' ? this.string(value) : String(value);
  }

  entries(map: ReadonlyMap<string, string>): string[] {
    return [...map].map(([key, text]) => `${/^[a-z]\w*$/i.test(key) ? key : this.string(key)}: ${this.string(text)}`);
  }

  /** A call of one of xmlbind's decorators, which `imports` then brings in. */
  decorator(name: string, args: readonly string[]): string {
    if (!this.#names.has(name)) {
      const isTaken = firstIn(this.#file, (node): node is ts.Identifier => ts.isIdentifier(node) && node.text === name);
      const local = isTaken ? `Bind${name}` : name;
      this.#names.set(name, local);
      this.#missing.push(isTaken ? `${name} as ${local}` : name);
    }
    return `@${this.#names.get(name)}(${args.join(', ')})`;
  }

  /** Above a class, and beside a member unless that has a decorator above it already. */
  before(node: ts.Node, decorators: readonly string[]): TextInsertion {
    const { text } = this.#file;
    const offset = node.getStart();
    const lead = text.slice(offset - this.#file.getLineAndCharacterOfPosition(offset).character, offset);
    const [first] = (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
    // A class's decorators must all be on one side of `export`.
    if (first && first.getStart() > offset) return { offset: first.getStart(), text: `${decorators.join(' ')} ` };
    const isAbove =
      lead.trim() === '' && (ts.isClassLike(node) || (!!first && /^[ \t]*[\r\n]/.test(text.slice(first.end))));
    return { offset, text: decorators.map((one) => one + (isAbove ? this.#newline + lead : ' ')).join('') };
  }

  imports(): TextInsertion[] {
    const names = this.#missing.toSorted().join(', ');
    if (names === '') return [];
    const last = this.#ownImports[0]?.elements.at(-1);
    if (last) return [{ offset: last.end, text: `, ${names}` }];
    const { statements, text } = this.#file;
    const count = statements.findIndex((one) => !isPreamble(one));
    const previous = statements[count - 1];
    const sample =
      previous ?? firstIn(this.#file, (node) => ts.isPropertyDeclaration(node) || ts.isVariableStatement(node));
    const end = sample && !sample.getText().endsWith(';') ? '' : ';';
    const line = `import { ${names} } from ${this.string('xmlbind')}${end}`;
    if (!previous) return [{ offset: this.#endOfHeader(), text: line + this.#newline.repeat(2) }];
    return [
      {
        offset: ts.getTrailingCommentRanges(text, previous.end)?.at(-1)?.end ?? previous.end,
        text: this.#newline + line,
      },
    ];
  }

  get #ownImports(): ts.NamedImports[] {
    return this.#file.statements.filter(ts.isImportDeclaration).flatMap(({ moduleSpecifier, importClause }) => {
      const isOurs = ts.isStringLiteral(moduleSpecifier) && moduleSpecifier.text === 'xmlbind';
      const names = importClause?.phaseModifier === undefined ? importClause?.namedBindings : undefined;
      return isOurs && names && ts.isNamedImports(names) ? names : [];
    });
  }

  /** After a licence and directives, and before the comments that belong to the first statement. */
  #endOfHeader(): number {
    const { text, statements } = this.#file;
    let offset = statements[0]?.getStart() ?? 0;
    for (const { pos, end } of (ts.getLeadingCommentRanges(text, 0) ?? []).toReversed()) {
      const isDirective = /^\/\/\/|@ts-nocheck|@jsx|@license|eslint-disable(?!-)/.test(text.slice(pos, end));
      if (isDirective || /\n\s*\n/.test(text.slice(end, offset))) break;
      offset = pos;
    }
    return offset;
  }
}

function hasString(file: ts.SourceFile): boolean {
  return /['"]/.test(file.text) && firstIn(file, ts.isStringLiteral) !== undefined;
}

function isPreamble(node: ts.Statement): boolean {
  const isDirective = ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  return isDirective || ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node);
}

function firstIn<T extends ts.Node>(node: ts.Node, matches: (node: ts.Node) => node is T): T | undefined {
  return matches(node) ? node : ts.forEachChild(node, (child) => firstIn(child, matches));
}
