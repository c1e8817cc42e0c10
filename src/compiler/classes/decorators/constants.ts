import { ts } from '#analyser';
import { builtInName, hasModifier, symbolAt } from '../program/symbols.js';

/** What an expression is known to be without running it. `node` is where that is spelled out. */
export type Constant = { readonly node: ts.Node } & (
  | { readonly kind: 'literal'; readonly value: string | number | boolean | null | undefined }
  | { readonly kind: 'list'; readonly items: readonly Constant[] }
  | { readonly kind: 'record'; readonly entries: ReadonlyMap<string, RecordEntry> }
  | { readonly kind: 'opaque' }
);

export interface RecordEntry {
  readonly key: ts.Node;
  /** As it is written, for what has a type but no constant value, such as a converter. */
  readonly source: ts.Node;
  value(): Constant;
}

/** Works out constant expressions, across files. */
export class Evaluator {
  readonly #checker: ts.TypeChecker;
  readonly #open = new Set<ts.Node>();

  constructor(checker: ts.TypeChecker) {
    this.#checker = checker;
  }

  evaluate(expression: ts.Node): Constant {
    const node = unwrapped(expression);
    if (this.#open.has(node)) return { kind: 'opaque', node };
    this.#open.add(node);
    const found = this.#bySyntax(node);
    this.#open.delete(node);
    return found.kind === 'opaque' ? (this.#byType(this.#checker.getTypeAtLocation(node), node) ?? found) : found;
  }

  /** The expression that a name is a constant for, at any remove. */
  definition(expression: ts.Node, seen = new Set<ts.Node>()): ts.Node {
    const node = unwrapped(expression);
    const next = seen.has(node) ? undefined : this.#initializer(node);
    return next ? this.definition(next, seen.add(node)) : node;
  }

  #bySyntax(node: ts.Node): Constant {
    const literal = (value: string | number | boolean | null | undefined): Constant => ({
      kind: 'literal',
      value,
      node,
    });
    if (ts.isStringLiteralLike(node)) return literal(node.text);
    if (ts.isNumericLiteral(node)) return literal(Number(node.text));
    if (node.kind === ts.SyntaxKind.TrueKeyword) return literal(true);
    if (node.kind === ts.SyntaxKind.FalseKeyword) return literal(false);
    if (node.kind === ts.SyntaxKind.NullKeyword) return literal(null);
    if (ts.isIdentifier(node) && node.text === 'undefined') return literal(undefined);
    if (ts.isTemplateExpression(node)) {
      let text = node.head.text;
      for (const span of node.templateSpans) {
        const part = this.evaluate(span.expression);
        if (part.kind !== 'literal') return { kind: 'opaque', node: span.expression };
        text += `${part.value}${span.literal.text}`;
      }
      return literal(text);
    }
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
      const [left, right] = [this.evaluate(node.left), this.evaluate(node.right)];
      if (left.kind !== 'literal' || right.kind !== 'literal') {
        return { kind: 'opaque', node: left.kind === 'literal' ? node.right : node.left };
      }
      if (typeof left.value === 'number' && typeof right.value === 'number') return literal(left.value + right.value);
      return literal(`${left.value}${right.value}`);
    }
    if (ts.isArrayLiteralExpression(node)) return this.list(node.elements, node);
    if (ts.isObjectLiteralExpression(node)) return this.#record(node);
    const initializer = this.#initializer(node);
    const found = initializer && this.evaluate(initializer);
    return found && found.kind !== 'opaque' ? found : { kind: 'opaque', node };
  }

  list(elements: readonly ts.Expression[], node: ts.Node): Constant {
    const items: Constant[] = [];
    for (const element of elements) {
      const item = this.evaluate(ts.isSpreadElement(element) ? element.expression : element);
      if (!ts.isSpreadElement(element)) items.push(item);
      else if (item.kind === 'list') items.push(...item.items);
      else return { kind: 'opaque', node: element.expression };
    }
    return { kind: 'list', items, node };
  }

  #record(node: ts.ObjectLiteralExpression): Constant {
    const entries = new Map<string, RecordEntry>();
    for (const property of node.properties) {
      if (ts.isSpreadAssignment(property)) {
        const spread = this.evaluate(property.expression);
        if (spread.kind !== 'record') return { kind: 'opaque', node: property.expression };
        for (const [name, entry] of spread.entries) entries.set(name, entry);
        continue;
      }
      const key = property.name;
      const name = this.#keyOf(key);
      if (name === undefined) return { kind: 'opaque', node: key };
      const source = valueNodeOf(property);
      entries.set(name, { key, source, value: () => this.evaluate(source) });
    }
    return { kind: 'record', entries, node };
  }

  #keyOf(key: ts.Node): string | undefined {
    if (ts.isMemberName(key)) return key.text;
    const found = this.evaluate(ts.isComputedPropertyName(key) ? key.expression : key);
    return found.kind === 'literal' ? String(found.value) : undefined;
  }

  /** One step from a name towards its value. */
  #initializer(node: ts.Node): ts.Node | undefined {
    if (ts.isCallExpression(node)) {
      return builtInName(symbolAt(this.#checker, node.expression)) === 'freeze' ? node.arguments[0] : undefined;
    }
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      const key = ts.isPropertyAccessExpression(node)
        ? node.name
        : ts.factory.createComputedPropertyName(node.argumentExpression);
      const part = this.#partOf(node.expression, this.#keyOf(key));
      if (part) return part;
    } else if (!ts.isIdentifier(node)) return undefined;
    const declaration = symbolAt(this.#checker, node)?.valueDeclaration;
    if (!declaration) return undefined;
    if (ts.isExportAssignment(declaration)) return declaration.expression;
    if (ts.isSourceFile(declaration)) {
      const [json] = declaration.fileName.endsWith('.json') ? declaration.statements : [];
      return json && ts.isExpressionStatement(json) ? json.expression : undefined;
    }
    if (ts.isEnumMember(declaration)) return declaration.initializer;
    if (ts.isPropertyDeclaration(declaration)) {
      const isConstant =
        hasModifier(declaration, ts.ModifierFlags.Static) && hasModifier(declaration, ts.ModifierFlags.Readonly);
      return isConstant ? declaration.initializer : undefined;
    }
    if (!(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const)) return undefined;
    return ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration)
      ? this.#assigned(declaration)
      : undefined;
  }

  #assigned(declaration: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement): ts.Node | undefined {
    if (!ts.isBindingElement(declaration)) return declaration.initializer;
    const { parent: pattern, propertyName, name } = declaration;
    const whole = declaration.dotDotDotToken ? undefined : this.#assigned(pattern.parent);
    const key = ts.isArrayBindingPattern(pattern)
      ? String(pattern.elements.indexOf(declaration))
      : this.#keyOf(propertyName ?? name);
    return whole && this.#partOf(whole, key);
  }

  #partOf(expression: ts.Node, key: string | undefined): ts.Node | undefined {
    if (key === undefined) return undefined;
    const whole = this.evaluate(expression);
    const part = sourceAt(whole, key);
    // What is known only by its type has no node of its own.
    return part === whole.node ? undefined : part;
  }

  /** A declaration file keeps a constant only as its type. */
  #byType(type: ts.Type, node: ts.Node): Constant | undefined {
    const checker = this.#checker;
    if (type.isStringLiteral() || type.isNumberLiteral()) return { kind: 'literal', value: type.value, node };
    if (type.flags & ts.TypeFlags.BooleanLiteral)
      return { kind: 'literal', value: checker.typeToString(type) === 'true', node };
    const inner = (part: ts.Type): Constant => this.#byType(part, node) ?? { kind: 'opaque', node };
    if (checker.isTupleType(type))
      return { kind: 'list', items: checker.getTypeArguments(type as ts.TypeReference).map(inner), node };
    const properties = type.flags & ts.TypeFlags.Object ? type.getProperties() : [];
    const isFixed = ({ valueDeclaration: declaration, flags }: ts.Symbol) =>
      declaration && hasModifier(declaration, ts.ModifierFlags.Readonly) && !(flags & ts.SymbolFlags.Optional);
    if (properties.length === 0 || !properties.every(isFixed)) return undefined;
    const entry = (property: ts.Symbol): RecordEntry => ({
      key: node,
      source: node,
      value: () => inner(checker.getTypeOfSymbol(property)),
    });
    return { kind: 'record', entries: new Map(properties.map((property) => [property.name, entry(property)])), node };
  }
}

function unwrapped(node: ts.Node): ts.Node {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node);
  return isWrapper ? unwrapped(node.expression) : node;
}

/** The node that gives a property its value. For a method or an accessor, that is the whole declaration. */
function valueNodeOf(property: ts.ObjectLiteralElementLike): ts.Node {
  if (ts.isPropertyAssignment(property)) return property.initializer;
  return ts.isShorthandPropertyAssignment(property) ? property.name : property;
}

function sourceAt(whole: Constant, key: string): ts.Node | undefined {
  if (whole.kind === 'record') return whole.entries.get(key)?.source;
  return whole.kind === 'list' ? whole.items[Number(key)]?.node : undefined;
}
