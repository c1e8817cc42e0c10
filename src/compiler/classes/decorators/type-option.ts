import { ts } from '#analyser';
import type { Representation } from '../../../plan/simple.js';
import { DeclaredClass } from '../declared-class.js';
import { type Alternative, type ClassInfo, collectionOf, inherits, type Property, type TsType } from '../model.js';
import { ownName } from '../program/own-package.js';
import { placeOf } from '../program/places.js';
import { builtInName, symbolAt } from '../program/symbols.js';
import type { Constant } from './constants.js';
import type { DecoratorContext } from './context.js';
import type { OptionReader } from './options.js';

const CONSTRUCTORS: Readonly<Record<string, Representation>> = {
  String: 'string',
  Number: 'number',
  Boolean: 'boolean',
  BigInt: 'bigint',
  Date: 'Date',
  Uint8Array: 'Uint8Array',
  Blob: 'Blob',
};

/** What `type: () => X` names. */
export function statedType(options: OptionReader, property: Property, context: DecoratorContext): TsType | undefined {
  const source = options.source('type');
  if (!source) return undefined;
  const result = resultOf(source, context);
  const alternatives = result && alternativesOf(result, context);
  if (!alternatives) {
    const help = result
      ? 'return a class, String, Number, Boolean, BigInt, Date, Uint8Array, an enum or a list of values'
      : `write a function that returns it, as in type: () => ${ts.isIdentifier(source) ? source.text : 'Item'}`;
    return context.report.error(
      'invalid-option',
      placeOf(result ?? source),
      'the option type does not give a type',
      help,
    );
  }
  const stated: TsType = { text: result.getText(), optional: false, nullable: false, alternatives };
  const declared = itemOf(property.type);
  if (alternatives.every((each) => declared.alternatives.some((wide) => admits(wide, each)))) return stated;
  return context.report.error(
    'type-option-mismatch',
    placeOf(result),
    `${context.owner.name}.${property.name} holds ${declared.text}, but the option type says ${stated.text}`,
    `name a type that fits ${declared.text}, or change the member's type`,
    { place: property.place, label: `declared as ${property.type.text}` },
  );
}

/** The type of a collection's innermost items, and any other type itself. */
export function itemOf(type: TsType, seen = new Set<TsType>()): TsType {
  const item = seen.has(type) ? undefined : collectionOf(type)?.item;
  return item ? itemOf(item, seen.add(type)) : type;
}

/**
 * The declared type, with what it holds narrowed to `stated` where that says more. The other members of a union stay.
 * @param isOptional The member has a `?`, which an `unknown` does not tell.
 */
export function narrowed(declared: TsType, stated: TsType, isOptional: boolean): TsType {
  const collection = collectionOf(declared);
  if (collection) {
    const item = collectionOf(itemOf(declared)) ? collection.item : narrowed(collection.item, stated, false);
    return item === collection.item ? declared : { ...declared, alternatives: [{ ...collection, item }] };
  }
  const untouched = declared.alternatives.filter((wide) => !stated.alternatives.some((each) => admits(wide, each)));
  const alternatives = [...new Set([...partOf(declared, stated), ...untouched])];
  if (alternatives.every((each) => declared.alternatives.includes(each))) return declared;
  const isOpen = declared.optional && declared.nullable && declared.alternatives[0]?.kind === 'unknown';
  const text = untouched.length > 0 ? declared.text : stated.text;
  return isOpen ? { ...stated, optional: isOptional, alternatives } : { ...declared, text, alternatives };
}

/** Pairs each stated alternative with the declared one that admits it, and keeps the more specific of the two. */
export function partOf(declared: TsType, stated: TsType): Alternative[] {
  return stated.alternatives.map((each) => {
    const wide =
      declared.alternatives.find((one) => isSameClass(one, each)) ??
      declared.alternatives.find((one) => admits(one, each));
    if (!wide || wide.kind === 'unknown') return each;
    if (wide.kind === 'unresolved') return wide;
    if (each.kind === 'object') return isSameClass(wide, each) ? wide : each;
    return each.kind === 'primitive' &&
      each.literals &&
      wide.kind === 'primitive' &&
      each.literals.length !== wide.literals?.length
      ? each
      : wide;
  });
}

/** A class must be extended, whereas an interface need only be matched. */
export function fits(info: ClassInfo, target: ClassInfo): boolean {
  if (inherits(info, target)) return true;
  if (target.kind !== 'interface' || !(info instanceof DeclaredClass && target instanceof DeclaredClass)) return false;
  return info.reader === target.reader && info.reader.checker.isTypeAssignableTo(info.type, target.type);
}

function isSameClass(wide: Alternative, each: Alternative): boolean {
  return (
    wide.kind === 'object' && each.kind === 'object' && (wide.info === each.info || wide.info.generic === each.info)
  );
}

function admits(wide: Alternative, each: Alternative): boolean {
  if (wide.kind === 'unknown' || wide.kind === 'unresolved' || each.kind === 'unresolved') return true;
  if (wide.kind === 'object' && each.kind === 'object') return isSameClass(wide, each) || fits(each.info, wide.info);
  if (wide.kind !== 'primitive' || each.kind !== 'primitive') return wide.kind === each.kind;
  const allowed = wide.literals;
  return (
    wide.representation === each.representation &&
    (!allowed || (each.literals ?? []).every((value) => allowed.includes(value)))
  );
}

/** What a function with one expression in it returns. */
function resultOf(source: ts.Node, { evaluator, owner }: DecoratorContext): ts.Node | undefined {
  const definition = evaluator.definition(source);
  const declaration = ts.isFunctionLike(definition)
    ? definition
    : symbolAt(owner.reader.checker, definition)?.valueDeclaration;
  const body = declaration && ts.isFunctionLike(declaration) && 'body' in declaration ? declaration.body : undefined;
  if (!body || !ts.isBlock(body)) return body;
  const [only, ...others] = body.statements;
  return only && ts.isReturnStatement(only) && others.length === 0 ? only.expression : undefined;
}

function alternativesOf(result: ts.Node, { evaluator, owner }: DecoratorContext): readonly Alternative[] | undefined {
  const { reader } = owner;
  const { checker } = reader;
  // The package exports this class as a constant.
  const [construct] = checker.getTypeAtLocation(result).getConstructSignatures();
  if (ownName(construct?.getReturnType().symbol) === 'XmlNode') return [{ kind: 'XmlNode' }];
  const definition = evaluator.definition(result);
  const isName = ts.isIdentifier(definition) || ts.isPropertyAccessExpression(definition);
  const symbol = isName ? symbolAt(checker, definition) : undefined;
  const declaration = symbol?.declarations?.[0];
  if (isName && !declaration) return [{ kind: 'unresolved' }];
  const representation = CONSTRUCTORS[builtInName(symbol) ?? ''];
  if (representation) return [{ kind: 'primitive', representation }];
  if (declaration && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum | ts.SymbolFlags.Interface)) {
    return reader.typeOf(checker.getDeclaredTypeOfSymbol(symbol), { name: symbol.name, declaration }).alternatives;
  }
  const items = valuesIn(evaluator.evaluate(result));
  const values = items.map((item) => (item.kind === 'literal' ? item.value : undefined));
  const strings = values.filter((value) => typeof value === 'string');
  const numbers = values.filter((value) => typeof value === 'number');
  if (values.length === 0 || strings.length + numbers.length < values.length) return undefined;
  return [
    { kind: 'primitive', representation: 'string', literals: strings } as const,
    { kind: 'primitive', representation: 'number', literals: numbers } as const,
  ].filter(({ literals }) => literals.length > 0);
}

/** The items of a list, or the values of a record. */
function valuesIn(constant: Constant): readonly Constant[] {
  if (constant.kind === 'list') return constant.items;
  return constant.kind === 'record' ? [...constant.entries.values()].map((entry) => entry.value()) : [];
}
