import { ts } from '#analyser';
import { isInstalled } from './files.js';
import { isOwnFile } from './own-package.js';

const ANY_MEANING = ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Alias;

/**
 * Whether a declaration that a binding could reach names something which only more typings can supply, such as
 * `Buffer`. It follows names from the roots' declarations into other files, and never looks at mere statements.
 */
export function lacksGlobals(program: ts.Program, roots: ReadonlySet<string>): boolean {
  const checker = program.getTypeChecker();
  const pending = new Set<ts.Node>();
  const registering = new Set<ts.SourceFile>();
  for (const file of program.getSourceFiles()) {
    if (!roots.has(file.fileName) && (isInstalled(file.fileName) || file.isDeclarationFile)) continue;
    if (roots.has(file.fileName) && mayRegister(file.text)) {
      registering.add(file);
      for (const statement of file.statements.filter(ts.isVariableStatement)) pending.add(statement);
    }
    if (!isOwnFile(file.fileName)) for (const statement of file.statements.filter(declaresType)) pending.add(statement);
  }

  const isMissing = (name: ts.Identifier): boolean => {
    const found = checker.resolveName(name.text, name, ANY_MEANING, false);
    if (!found) return name.text !== 'const' && name.text !== '';
    const symbol = found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    if (checker.isUnknownSymbol(symbol)) return isImportedFromPackage(found);
    for (const declaration of symbol.declarations ?? []) {
      const file = declaration.getSourceFile();
      if (!isOwnFile(file.fileName) && !program.isSourceFileDefaultLibrary(file)) pending.add(declaration);
    }
    return false;
  };

  const visit = (node: ts.Node): boolean => {
    // What a converter returns is seldom stated, and may be a global such as URL.
    if (ts.isBlock(node) && registering.has(node.getSourceFile())) return !!ts.forEachChild(node, visit);
    // What stands beside a stated type has no bearing on it.
    if (ts.isBlock(node)) return ts.isGetAccessor(node.parent) && !node.parent.type && !!ts.forEachChild(node, visit);
    if ((ts.isPropertyDeclaration(node) || ts.isVariableDeclaration(node)) && node.type) return visit(node.type);
    if (ts.isImportDeclaration(node) || ts.isDecorator(node)) return false;
    return ts.isIdentifier(node) ? isReference(node) && isMissing(node) : !!ts.forEachChild(node, visit);
  };

  for (const node of pending) if (visit(node)) return true;
  return false;
}

export function mayRegister(source: string): boolean {
  return source.includes('registerConverter');
}

export function declaresType(statement: ts.Statement): boolean {
  return (
    ts.isClassDeclaration(statement) ||
    ts.isInterfaceDeclaration(statement) ||
    ts.isTypeAliasDeclaration(statement) ||
    ts.isModuleDeclaration(statement)
  );
}

function isReference(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isQualifiedName(parent)) return parent.left === name && !ts.findAncestor(parent, ts.isImportTypeNode);
  if (ts.isTypeReferenceNode(parent) || ts.isTypeQueryNode(parent)) return true;
  const leads =
    ts.isExpressionWithTypeArguments(parent) ||
    ts.isNewExpression(parent) ||
    ts.isCallExpression(parent) ||
    ts.isPropertyAccessExpression(parent);
  return leads && parent.expression === name;
}

/** Such a module may be one that typings declare, like `node:events`. */
function isImportedFromPackage(alias: ts.Symbol): boolean {
  const specifier = ts.findAncestor(alias.declarations?.[0], ts.isImportDeclaration)?.moduleSpecifier;
  return !specifier || (ts.isStringLiteral(specifier) && !ts.isExternalModuleNameRelative(specifier.text));
}
