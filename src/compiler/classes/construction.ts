// Tells whether a constructor may put what it is given into a field. A constructor that seems to is trusted, since it
// may trim or copy the value on purpose. Only one that plainly cannot is overruled, by setting the field afterwards.

import { ts } from '#analyser';
import type { DeclaredClass } from './declared-class.js';
import { hasModifier, symbolAt } from './program/symbols.js';

/** Whether a new instance may have something in `field` that came from the constructor's arguments. */
export function mayFill(owner: DeclaredClass, field: string): boolean {
  const node = owner.classNode;
  if (!node || isAmbient(node)) return owner.properties.has(field);
  const { checker } = owner.reader;
  const own = node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  if (own?.parameters.some((each) => ts.isParameterPropertyDeclaration(each, own) && isNamed(each, field))) return true;
  const initialisers = node.members.filter(ts.isPropertyDeclaration).filter(runsOnNew);
  const code = [own?.body, ...initialisers.map(({ initializer }) => initializer)];
  const search = new FieldSearch(checker, field);
  if (code.some((each) => each && search.reaches(each))) return true;
  // A field that is declared again is initialised after the base's constructor has run.
  const again = initialisers.find((each) => isNamed(each, field));
  if (again?.initializer) return dependsOnState(again.initializer, checker);
  // Without an initialiser that depends on the toolchain, but it cannot happen to a frozen object.
  if (again && !owner.superclasses.some(freezes)) return false;
  return owner.superclasses.some((base) => mayFill(base, field));
}

/** Whether the constructor gives the field a value that depends on no required argument, as an initialiser would. */
export function isSetByDefault(field: ts.PropertyDeclaration | ts.ParameterDeclaration): boolean {
  if (!ts.isPropertyDeclaration(field) || !ts.isClassLike(field.parent)) return false;
  const own = field.parent.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  const optional = own?.parameters.filter((each) => each.initializer ?? each.questionToken) ?? [];
  return (own?.body?.statements ?? []).some((statement) => {
    const step = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    if (!step || !ts.isBinaryExpression(step) || step.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return false;
    if (step.left.getText() !== `this.${field.name.getText()}`) return false;
    const isOptional = optional.some(({ name }) => name.getText() === step.right.getText());
    return isOptional || ts.isLiteralExpression(step.right) || optional.length === own?.parameters.length;
  });
}

function freezes({ classNode, superclasses }: DeclaredClass): boolean {
  const isFreeze = (node: ts.Node): boolean => ts.isCallExpression(node) && node.getText() === 'Object.freeze(this)';
  return (classNode !== undefined && contains(classNode, isFreeze)) || superclasses.some(freezes);
}

/** False only where the function's body is there to see, and never mentions the parameter. */
export function isUsed(parameter: ts.ParameterDeclaration): boolean {
  const { name, parent } = parameter;
  const body = 'body' in parent ? parent.body : undefined;
  if (!body || !ts.isIdentifier(name) || ts.isParameterPropertyDeclaration(parameter, parent)) return true;
  const isMention = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && node !== name && [name.text, 'arguments'].includes(node.text) && !isPropertyName(node);
  return contains(parent, isMention);
}

/** The `new` expression, where returning that is all that a function does. */
export function soleConstruction(declaration: ts.Node | undefined): ts.NewExpression | undefined {
  const body = declaration && ts.isFunctionLike(declaration) && 'body' in declaration ? declaration.body : undefined;
  const [first, second] = body && ts.isBlock(body) ? body.statements : [];
  const result = first && !second && ts.isReturnStatement(first) ? first.expression : body;
  return result && ts.isNewExpression(result) ? result : undefined;
}

/** Looks for code that may change one field, through the methods and setters that it calls on `this`. */
class FieldSearch {
  readonly #checker: ts.TypeChecker;
  readonly #field: string;
  readonly #seen = new Set<ts.Node>();

  constructor(checker: ts.TypeChecker, field: string) {
    this.#checker = checker;
    this.#field = field;
  }

  reaches(code: ts.Node): boolean {
    if (this.#seen.has(code)) return false;
    this.#seen.add(code);
    return contains(code, (node) => isSelf(node) && this.#mayChange(node));
  }

  #mayChange(self: ts.Node): boolean {
    const { parent } = self;
    if (ts.isCallExpression(parent) && parent.expression === self) return false;
    // Whatever else gets hold of `this` can do anything with it.
    if (!ts.isPropertyAccessExpression(parent)) return !isHarmlessCall(parent);
    if (parent.name.text === this.#field) return !this.#isReset(parent);
    const declarations = symbolAt(this.#checker, parent)?.declarations ?? [];
    const functions = declarations.filter(
      (each) => ts.isMethodDeclaration(each) || ts.isMethodSignature(each) || ts.isSetAccessor(each),
    );
    // A method with no body, as an abstract one, may be anything.
    const bodies = functions.flatMap((each) => ('body' in each && each.body) || []);
    return bodies.length > 0 ? bodies.some((body) => this.reaches(body)) : functions.length > 0;
  }

  /** Such as `this.id = uuid()`, which no argument has a part in. */
  #isReset(access: ts.Node): boolean {
    const { parent } = access;
    const isAssigned =
      ts.isBinaryExpression(parent) &&
      parent.left === access &&
      parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    return isAssigned && !isConditional(parent) && !dependsOnState(parent.right, this.#checker);
  }
}

/** What error classes do with `this`. */
function isHarmlessCall(node: ts.Node): boolean {
  return (
    ts.isCallExpression(node) && /^(Object\.setPrototypeOf|Error\.captureStackTrace)$/.test(node.expression.getText())
  );
}

/** Whether an expression stands anywhere but in a statement of its own directly in a constructor. */
function isConditional({ parent }: ts.Node): boolean {
  return !ts.isExpressionStatement(parent) || !ts.isConstructorDeclaration(parent.parent.parent);
}

/** Whether an expression reads `this`, a parameter or a local variable. */
function dependsOnState(expression: ts.Node, checker: ts.TypeChecker): boolean {
  return contains(expression, (node) => {
    if (!ts.isIdentifier(node)) return isSelf(node);
    const declaration = symbolAt(checker, node)?.valueDeclaration;
    const isLocal = declaration && ts.findAncestor(declaration.parent, ts.isConstructorDeclaration);
    return isLocal !== undefined || node.text === 'arguments';
  });
}

function contains(node: ts.Node, test: (node: ts.Node) => boolean): boolean {
  return test(node) || ts.forEachChild(node, (child) => contains(child, test)) === true;
}

function isSelf({ kind }: ts.Node): boolean {
  return kind === ts.SyntaxKind.ThisKeyword || kind === ts.SyntaxKind.SuperKeyword;
}

function isPropertyName(node: ts.Node): boolean {
  const { parent } = node;
  return (ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) && parent.name === node;
}

function isNamed({ name }: ts.NamedDeclaration, field: string): boolean {
  return name !== undefined && 'text' in name && name.text === field;
}

function runsOnNew(property: ts.PropertyDeclaration): boolean {
  return !hasModifier(property, ts.ModifierFlags.Static | ts.ModifierFlags.Ambient | ts.ModifierFlags.Abstract);
}

function isAmbient(node: ts.ClassLikeDeclaration): boolean {
  return node.getSourceFile().isDeclarationFile || hasModifier(node, ts.ModifierFlags.Ambient);
}
