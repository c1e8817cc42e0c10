import { ts } from '#analyser';
import { isLibFile } from './files.js';

/** What a name stands for in the end, through every import and export. */
function unaliased(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function symbolAt(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  return symbol && unaliased(checker, symbol);
}

/** The name of what the language itself declares, such as `Date`. */
export function builtInName(symbol: ts.Symbol | undefined): string | undefined {
  return symbol?.declarations?.some((each) => isLibFile(each.getSourceFile().fileName)) ? symbol.name : undefined;
}

/** The DOM's library declares it, and so do Node's typings. */
export function isBlob(symbol: ts.Symbol | undefined): boolean {
  if (symbol?.name !== 'Blob') return false;
  const files = symbol.declarations?.map((each) => each.getSourceFile().fileName) ?? [];
  return files.some((file) => isLibFile(file) || file.includes('/@types/node/'));
}

export function documentationOf(checker: ts.TypeChecker, of: ts.Symbol | ts.Signature | undefined): string | undefined {
  return ts.displayPartsToString(of?.getDocumentationComment(checker)).replace(/\r\n?/g, '\n').trim() || undefined;
}

export function hasModifier(declaration: ts.Declaration, flags: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(declaration) & flags) !== 0;
}

/** A module's exports by name. What `export =` gives is its default. */
export function exportsOf(checker: ts.TypeChecker, file: ts.SourceFile): Map<string, ts.Symbol> {
  const module = checker.getSymbolAtLocation(file);
  if (!module) return new Map();
  const exported = new Map(checker.getExportsOfModule(module).map((each) => [each.name, unaliased(checker, each)]));
  const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  if (whole && !exported.has('default')) exported.set('default', unaliased(checker, whole));
  return exported;
}

/** TypeScript gives an `any` of its own to a name that it cannot find. */
export function isUnresolved(type: ts.Type): boolean {
  return (type.flags & ts.TypeFlags.Any) !== 0 && 'intrinsicName' in type && type.intrinsicName !== 'any';
}
