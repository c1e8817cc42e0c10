// Finds the decorated members that a class seems to inherit, and that the compiler cannot bind for it.

import { ts } from '#analyser';
import { listOf } from '../../../codec/errors.js';
import type { DeclaredClass } from '../declared-class.js';
import { placeOf } from '../program/places.js';
import { isUnresolved, symbolAt } from '../program/symbols.js';
import { readClassSource } from './class-source.js';
import type { DecoratorContext } from './context.js';
import { DiagnosticCollector } from './diagnostic-collector.js';
import { UseReader } from './uses.js';

/**
 * Reports them, and gives their names where those are known.
 * @param bound The fields that are bound, inherited or not.
 */
export function checkBases(bound: ReadonlySet<string>, context: DecoratorContext): string[] {
  return [...checkBaseExpression(bound, context), ...checkBorrowed(bound, context)];
}

function checkBaseExpression(bound: ReadonlySet<string>, { owner, report }: DecoratorContext): string[] {
  const expression = owner.baseExpression;
  if (!expression) return [];
  const type = owner.reader.checker.getTypeAtLocation(expression);
  const [place, text] = [placeOf(expression), expression.getText()];
  if (type.flags & ts.TypeFlags.Any) {
    const [fault, help] = isUnresolved(type)
      ? [
          `cannot find ${text}`,
          'install its package or correct the import; a bound class cannot extend a generated one',
        ]
      : [`${text} has the type any`, 'give it the type of the class that it is'];
    report.warning('unresolved-base', place, `${fault}, so whatever ${owner.name} inherits from it is not bound`, help);
    return [];
  }
  const hidden = mixedIn(expression, owner.reader.checker).filter((name) => !bound.has(name));
  if (hidden.length === 0) return [];
  const message = `the type of ${text} hides the decorators of ${listOf(hidden, 'and')}, which generated code neither reads nor writes`;
  report.warning('unbound-inherited', place, message, "let TypeScript infer the mixin's return type");
  return hidden;
}

/** The decorated members of the classes inside the functions that an expression calls. */
function mixedIn(expression: ts.Node, checker: ts.TypeChecker): string[] {
  if (!ts.isCallExpression(expression)) return [];
  // These classes are not bound, so a mistake in their decorators is none of the binding's.
  const reader = new UseReader(checker, new DiagnosticCollector([]));
  const names: string[] = [];
  const visit = (node: ts.Node): void => {
    const isMember = ts.isPropertyDeclaration(node) || ts.isAccessor(node);
    if (isMember && reader.on(node).some(({ bindings }) => bindings.length === 0)) names.push(node.name.getText());
    ts.forEachChild(node, visit);
  };
  symbolAt(checker, expression.expression)?.declarations?.forEach(visit);
  return [...names, ...expression.arguments.flatMap((argument) => mixedIn(argument, checker))];
}

/**
 * A base such as `PartialType(User)` has the fields of a class and not its decorators, at run time too. To bind them
 * here would make generated code write other XML than `marshal` does.
 */
function checkBorrowed(
  bound: ReadonlySet<string>,
  { owner, bindingName, onlyBinding, report }: DecoratorContext,
): string[] {
  const quiet = new DiagnosticCollector([]);
  const lost = [...owner.properties.keys()].flatMap((name) => {
    const declarer = bound.has(name) ? undefined : owner.declarerOf(name);
    if (!declarer || extendsClass(owner, declarer)) return [];
    const { fields } = readClassSource(
      declarer,
      new UseReader(declarer.reader.checker, quiet, onlyBinding),
      bindingName,
      quiet,
    );
    const field = fields.find(({ property }) => property.name === name);
    return field ? [{ name, declarer, decorator: field.role.name }] : [];
  });
  const [first] = lost;
  if (!first) return [];
  const names = lost.map(({ name }) => name);
  const message = `${owner.name} has ${listOf(names, 'and')} of ${first.declarer.name} without the decorators, so nothing there is read or written`;
  const help = `declare each again in ${owner.name} with its decorator, as in \`@${first.decorator}() override ${first.name}…\`, or leave it out of the base`;
  report.warning('unbound-inherited', owner.place, message, help);
  return names;
}

function extendsClass(owner: DeclaredClass, base: DeclaredClass): boolean {
  return (owner.generic ?? owner) === base || owner.superclasses.some((each) => extendsClass(each, base));
}
