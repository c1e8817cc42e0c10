import { ts } from '#analyser';

/** Whether two modules differ only as a formatter makes them: in layout, quotes, parentheses and optional punctuation. */
export function isSameCode(a: string, b: string): boolean {
  return outlineOf(a) === outlineOf(b);
}

function outlineOf(text: string): string {
  const parts: unknown[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isParenthesizedExpression(node) || ts.isParenthesizedTypeNode(node)) {
      node.forEachChild(visit);
      return;
    }
    const { kind } = node;
    const isWord = ts.isIdentifier(node) || ts.isPrivateIdentifier(node) || ts.isLiteralExpression(node);
    const isKey = isWord && (node.parent as ts.NamedDeclaration).name === node;
    const word = isWord || ts.isTemplateLiteralToken(node) ? (node as ts.LiteralLikeNode).text : '';
    parts.push(isKey ? 'key' : kind, word, 'operator' in node && node.operator);
    node.forEachChild(visit);
    parts.push(')');
  };
  visit(ts.createSourceFile('index.ts', text, ts.ScriptTarget.ESNext, true));
  return JSON.stringify(parts);
}
