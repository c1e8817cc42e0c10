import { ts } from '#analyser';
import type { DeclaredClass } from './declared-class.js';
import { ownName } from './program/own-package.js';
import { hasModifier, symbolAt } from './program/symbols.js';

/** False only where the source shows that no property of a class is an accessor when the program runs. */
export function mayHaveSetters({ classNode, type, reader: { checker } }: DeclaredClass): boolean {
  if (!classNode) return false;
  // Another library's decorator may put an accessor in place of a field.
  const isForeign = ({ expression }: ts.Decorator): boolean =>
    ownName(symbolAt(checker, ts.isCallExpression(expression) ? expression.expression : expression)) === undefined;
  const isOpaque = (node: ts.Declaration): boolean =>
    node.getSourceFile().isDeclarationFile ||
    hasModifier(node, ts.ModifierFlags.Ambient | ts.ModifierFlags.Accessor) ||
    (ts.canHaveDecorators(node) && (ts.getDecorators(node) ?? []).some(isForeign));
  const isPlain = (member: ts.Declaration): boolean => {
    if (ts.isMethodDeclaration(member)) return true;
    const owner = ts.findAncestor(member, ts.isClassLike);
    const isField = ts.isPropertyDeclaration(member) || ts.isParameter(member);
    return isField && owner !== undefined && !isOpaque(member) && !isOpaque(owner);
  };
  return isOpaque(classNode) || !type.getProperties().every(({ declarations }) => declarations?.every(isPlain));
}
