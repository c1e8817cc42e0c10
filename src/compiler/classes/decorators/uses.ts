import { ts } from '#analyser';
import type { Place } from '../../../contract/source.js';
import { CLASS_OPTIONS, ELEMENT_CHOICE_OPTIONS } from '../../../decorators/option-table.js';
import type { OptionSite } from '../../edit/model.js';
import { isInstalled } from '../program/files.js';
import { ownName } from '../program/own-package.js';
import { placeOf } from '../program/places.js';
import { symbolAt } from '../program/symbols.js';
import { type Constant, Evaluator, type RecordEntry } from './constants.js';
import type { DiagnosticCollector } from './diagnostic-collector.js';
import { OptionReader, refuse, textOf } from './options.js';
import { type DecoratorName, isDecoratorName, MEMBER_OPTIONS } from './vocabulary.js';

/** One of our decorators, as it stands on a class or a member. */
export interface DecoratorUse {
  readonly name: DecoratorName;
  readonly place: Place;
  readonly options: OptionReader;
  /** Undefined where it takes no assumptions, or its options are not written in this very call. */
  readonly site?: OptionSite | undefined;
  /** The alternatives that `@XmlElements` lists. */
  readonly choices: readonly { readonly place: Place; readonly options: OptionReader }[];
  /** Empty where it is part of all. */
  readonly bindings: readonly string[];
}

/** Recognises our decorators by their symbols, and reads their arguments. */
export class UseReader {
  readonly evaluator: Evaluator;
  readonly #checker: ts.TypeChecker;
  readonly #report: DiagnosticCollector;
  readonly #onlyBinding: string | undefined;

  /** @param onlyBinding Leaves out the decorators that do not name this binding. */
  constructor(checker: ts.TypeChecker, report: DiagnosticCollector, onlyBinding?: string) {
    this.#onlyBinding = onlyBinding;
    this.evaluator = new Evaluator(checker);
    this.#checker = checker;
    this.#report = report;
  }

  /**
   * Reads the decorators on a node. Any that cannot be read, or do not belong where they are, are reported and left
   * out.
   */
  on(node: ts.Node): DecoratorUse[] {
    const only = this.#onlyBinding;
    const uses = decoratorsOf(node).flatMap((decorator) => this.#read(decorator, node) ?? []);
    return only === undefined ? uses : uses.filter(({ bindings }) => bindings.includes(only));
  }

  #read(decorator: ts.Decorator, target: ts.Node): DecoratorUse | undefined {
    const report = this.#report;
    const call = this.evaluator.definition(decorator.expression);
    const callee = ts.isCallExpression(call) ? call.expression : call;
    const name = this.#nameOf(callee);
    const written = decorator.expression;
    const place = placeOf(ts.isCallExpression(written) ? written.expression : written);
    if (!name) return this.#foreign(callee, place);
    if (!ts.isCallExpression(call)) {
      return report.error('unreadable-decorator', place, `@${name} is not called`, `write @${name}()`);
    }
    const fault = misplacement(name, target);
    if (fault) return report.error('misplaced-decorator', place, `@${name} ${fault[0]}`, fault[1]);

    const all = this.evaluator.list(call.arguments, call);
    if (all.kind !== 'list') return refuse(all, `the arguments of @${name}`, 'each argument', report);
    const given = [...all.items];
    const takesName = name === 'XmlElement' || name === 'XmlAttribute' || name === 'XmlType';
    const first =
      name === 'XmlElements' || (takesName && !this.#startsWithOptions(call, given[0])) ? given.shift() : undefined;
    const [stated, surplus] = given;
    if (surplus) {
      return report.error(
        'invalid-option',
        placeOf(surplus.node),
        `@${name} takes nothing after its options`,
        'remove this argument',
      );
    }
    const entries = this.#entriesOf(stated, `the options of @${name}`);
    if (!entries) return undefined;
    if (takesName && first && !isUndefined(first)) {
      if (!textOf(first, `the name of @${name}`, report)) return undefined;
      entries.set('name', { key: first.node, source: first.node, value: () => first });
    }
    const choices = name === 'XmlElements' ? this.#choicesOf(first, place) : [];
    const onClass = name === 'XmlType' || ts.isClassLike(target);
    const of = name === 'XmlElement' ? `@${name} on a ${onClass ? 'class' : 'member'}` : `@${name}`;
    const table = onClass ? CLASS_OPTIONS : MEMBER_OPTIONS[name];
    const options = new OptionReader(entries, table, of, report);
    const bindings =
      options.constant('binding')?.kind === 'list' ? options.texts('binding') : [options.text('binding')];
    const isEditable = call === written && !call.arguments.some(ts.isSpreadElement) && isOwnSource(target);
    const site =
      isEditable && 'accept' in table ? ({ kind: 'decorator', place, argument: first ? 1 : 0 } as const) : undefined;
    return choices && { name, place, site, options, choices, bindings: bindings.flatMap((each) => each?.value ?? []) };
  }

  /** Where the first argument is not a constant, its type tells what it was meant to be. */
  #startsWithOptions({ arguments: [argument] }: ts.CallExpression, first: Constant | undefined): boolean {
    if (first?.kind !== 'opaque' || !argument) return first?.kind === 'record';
    return (
      ts.isObjectLiteralExpression(argument) ||
      (this.#checker.getTypeAtLocation(argument).flags & ts.TypeFlags.Object) !== 0
    );
  }

  #entriesOf(found: Constant | undefined, what: string): Map<string, RecordEntry> | undefined {
    if (!found || isUndefined(found)) return new Map();
    return found.kind === 'record' ? new Map(found.entries) : refuse(found, what, 'an object', this.#report);
  }

  #choicesOf(list: Constant | undefined, place: Place): DecoratorUse['choices'] | undefined {
    const report = this.#report;
    if (!list || (list.kind === 'list' && list.items.length === 0)) {
      const help = "list them, as in @XmlElements([{ name: 'card', type: () => Card }])";
      return report.error('invalid-option', place, '@XmlElements has no elements', help);
    }
    if (list.kind !== 'list') return refuse(list, 'the elements of @XmlElements', 'an array', report);
    return list.items.flatMap((item) => {
      const entries = this.#entriesOf(item, 'an element of @XmlElements');
      if (!entries) return [];
      return {
        place: placeOf(item.node),
        options: new OptionReader(entries, ELEMENT_CHOICE_OPTIONS, 'an element of @XmlElements', report),
      };
    });
  }

  #nameOf(callee: ts.Node): DecoratorName | undefined {
    const definition = this.evaluator.definition(callee);
    const name =
      ownName(symbolAt(this.#checker, definition)) ?? ownName(this.#checker.getTypeAtLocation(definition).symbol);
    return isDecoratorName(name) ? name : undefined;
  }

  /** Other libraries' decorators are none of our business, but one of ours in disguise would go unchecked. */
  #foreign(callee: ts.Node, place: Place): undefined {
    const text = callee.getText();
    const symbol = symbolAt(this.#checker, callee);
    if (!symbol?.declarations?.length) {
      const name = text.split('.').at(-1);
      if (!isDecoratorName(name)) return;
      const help = `import { ${name} } from 'xmlbind'`;
      return this.#report.error('unreadable-decorator', place, `cannot find @${text}`, help);
    }
    const hidden = this.#hiddenIn(callee, new Set());
    if (!hidden) return;
    this.#report.error(
      'unreadable-decorator',
      place,
      `@${ts.isFunctionLike(callee) ? 'this' : text} applies @${hidden} in a function, which the compiler does not run`,
      `write @${hidden} here, and share its options as a const: @${hidden}({ ...options })`,
    );
  }

  /** One of our decorators that the user's own functions call, at any depth. */
  #hiddenIn(node: ts.Node, seen: Set<ts.Node>): DecoratorName | undefined {
    if (seen.has(node) || ts.isTypeNode(node)) return undefined;
    seen.add(node);
    if (!ts.isIdentifier(node)) return ts.forEachChild(node, (child) => this.#hiddenIn(child, seen));
    const symbol = symbolAt(this.#checker, node);
    const own = ownName(symbol);
    if (own) return isDecoratorName(own) ? own : undefined;
    const declaration = symbol?.declarations?.at(-1);
    const isCode =
      declaration &&
      (ts.isFunctionLike(declaration) || ts.isVariableDeclaration(declaration) || ts.isPropertyAssignment(declaration));
    return isCode && !declaration.getSourceFile().isDeclarationFile ? this.#hiddenIn(declaration, seen) : undefined;
  }
}

/** Whether it is the user's to edit, and is compiled. */
export function isOwnSource(node: ts.Node): boolean {
  const { fileName, isDeclarationFile } = node.getSourceFile();
  return !isDeclarationFile && !isInstalled(fileName);
}

export function decoratorsOf(node: ts.Node): readonly ts.Decorator[] {
  return (
    (ts.canHaveModifiers(node) && (node.modifiers as readonly ts.ModifierLike[] | undefined)?.filter(ts.isDecorator)) ||
    []
  );
}

/** Decorators that name the binding override those that name none, as at run time. */
export function inBinding(uses: readonly DecoratorUse[], binding: string | undefined): DecoratorUse[] {
  const named = uses.filter(({ bindings }) => binding !== undefined && bindings.includes(binding));
  return named.length > 0 ? named : uses.filter(({ options }) => !options.constant('binding'));
}

function isUndefined(found: Constant): boolean {
  return found.kind === 'literal' && found.value === undefined;
}

function misplacement(name: DecoratorName, target: ts.Node): [fault: string, help: string] | undefined {
  if (ts.isClassLike(target)) {
    return name === 'XmlElement' || name === 'XmlType'
      ? undefined
      : ['cannot be used on a class', 'move it to a field or an accessor'];
  }
  if (name === 'XmlType')
    return ['belongs on a class', 'for the type of a member, use @XmlElement({ type: () => Class })'];
  if (ts.isParameter(target)) {
    if (ts.isParameterPropertyDeclaration(target, target.parent)) return undefined;
    return [
      'cannot bind a plain parameter',
      'move it to the field, or make a parameter property with public or readonly',
    ];
  }
  if (!ts.isPropertyDeclaration(target) && !ts.isAccessor(target))
    return ['cannot bind a method', 'move it to a field or a getter'];
  if (ts.getCombinedModifierFlags(target) & ts.ModifierFlags.Static) {
    return [
      'cannot bind a static member',
      "for a constant, use the class option fixed, as in { fixed: { version: '1' } }",
    ];
  }
  return undefined;
}
