import { ts } from '#analyser';
import type { Representation } from '../../plan/simple.js';
import { DeclaredClass } from './declared-class.js';
import type { Alternative, Collection, Primitive, TsType } from './model.js';
import type { ExportFinder } from './program/exports.js';
import { ownName } from './program/own-package.js';
import { builtInName, isBlob, isUnresolved } from './program/symbols.js';

const { TypeFlags } = ts;
const ABSENT = TypeFlags.Undefined | TypeFlags.Void;
/** Narrower than a string or a number, with no list of values. An enum is so where a member is computed. */
const UNLISTED = TypeFlags.TemplateLiteral | TypeFlags.StringMapping | TypeFlags.Enum;
/** Type arguments that go deeper are taken to have no end, as where `Tree<T>` holds a `Tree<T[]>`. */
const MAX_NESTING = 12;
const PRIMITIVES: readonly [ts.TypeFlags, Representation][] = [
  [TypeFlags.StringLike, 'string'],
  [TypeFlags.NumberLike, 'number'],
  [TypeFlags.BigIntLike, 'bigint'],
  [TypeFlags.BooleanLike, 'boolean'],
];

/** Where a type stands, which is all that an anonymous object type can be named after. */
export interface TypeSite {
  readonly name: string;
  readonly declaration: ts.Declaration;
}

/** Turns one program's types into the model's. */
export class TypeReader {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly exports: ExportFinder;
  readonly #classes: Map<ts.Node | ts.Type, DeclaredClass>;
  readonly #types = new Map<ts.Type, TsType>();

  /** @param classes Shared by a project's programs, so that a declaration has one ClassInfo in all of them. */
  constructor(program: ts.Program, exports: ExportFinder, classes: Map<ts.Node | ts.Type, DeclaredClass>) {
    this.program = program;
    this.checker = program.getTypeChecker();
    this.exports = exports;
    this.#classes = classes;
  }

  typeOf(type: ts.Type, site: TypeSite): TsType {
    const known = this.#types.get(type);
    if (known) return known;
    const { checker } = this;
    const parts = this.#partsOf(type);
    const open = parts.some((part) => part.flags & (TypeFlags.Any | TypeFlags.Unknown) && !isUnresolved(part));
    const find = () => this.#alternativesOf(parts, site);
    let alternatives: readonly Alternative[] | undefined;
    const result: TsType = {
      get text() {
        return checker.typeToString(
          type,
          undefined,
          ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType |
            ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
        );
      },
      optional: open || parts.some((part) => part.flags & ABSENT),
      nullable: open || parts.some((part) => part.flags & TypeFlags.Null),
      get alternatives() {
        alternatives ??= find();
        return alternatives;
      },
    };
    this.#types.set(type, result);
    return result;
  }

  /** The class, interface or object type that a symbol declares or is another name for. */
  classNamed(symbol: ts.Symbol): DeclaredClass | undefined {
    const declaration = symbol.declarations?.[0];
    if (!declaration) return undefined;
    const site = { name: symbol.name, declaration };
    if (symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) {
      return this.classOf(this.checker.getDeclaredTypeOfSymbol(symbol), site);
    }
    if (!(symbol.flags & ts.SymbolFlags.TypeAlias)) return undefined;
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection)) || this.#notAnObject(type, site)) return undefined;
    return this.classOf(type, site, symbol);
  }

  /** @param alias Names a type that does not remember its alias, such as one that a conditional type gave. */
  classOf(type: ts.Type, site: TypeSite, alias?: ts.Symbol): DeclaredClass {
    const target = targetOf(type);
    const symbol = target.isClassOrInterface() ? target.symbol : (userAlias(type) ?? alias);
    const declared = symbol && this.checker.getDeclaredTypeOfSymbol(symbol);
    const isGeneric = target.isClassOrInterface() ? !!target.typeParameters : !!type.aliasTypeArguments;
    const generic =
      symbol && declared && isGeneric && declared !== type ? this.classOf(declared, site, symbol) : undefined;
    const key = (!generic && symbol?.declarations?.[0]) || type;
    const info =
      this.#classes.get(type) ?? this.#classes.get(key) ?? new DeclaredClass(this, type, symbol, site, generic);
    this.#classes.set(key, info).set(type, info);
    return info;
  }

  #partsOf(type: ts.Type): readonly ts.Type[] {
    if (type.isUnion()) return type.types.flatMap((part) => this.#partsOf(part));
    if (!(type.flags & TypeFlags.InstantiableNonPrimitive)) return [type];
    const constraint = this.checker.getBaseConstraintOfType(type);
    return constraint && constraint !== type ? this.#partsOf(constraint) : [this.checker.getUnknownType()];
  }

  #alternativesOf(parts: readonly ts.Type[], site: TypeSite): Alternative[] {
    const found: Alternative[] = [];
    for (const whole of parts.filter((part) => !(part.flags & (ABSENT | TypeFlags.Null | TypeFlags.Never)))) {
      const part = this.#withoutReadonly(whole);
      const next = this.#notAnObject(part, site) ?? {
        kind: 'object',
        info: this.classOf(part, site),
        items: this.#itemsOf(part, site),
      };
      if (next.kind === 'unknown') return [next];
      const index = found.findIndex((each) => isSameKind(each, next));
      const earlier = found[index];
      if (!earlier) found.push(next);
      else if (earlier.kind === 'primitive' && next.kind === 'primitive') found[index] = merge(earlier, next);
    }
    return found;
  }

  #withoutReadonly(type: ts.Type): ts.Type {
    const inner = builtInName(type.aliasSymbol) === 'Readonly' ? type.aliasTypeArguments?.[0] : undefined;
    return inner ? this.#withoutReadonly(inner) : type;
  }

  #notAnObject(type: ts.Type, site: TypeSite): Alternative | undefined {
    const { checker } = this;
    if (isUnresolved(type)) return { kind: 'unresolved' };
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.NonPrimitive)) return { kind: 'unknown' };
    const representation = PRIMITIVES.find(([flags]) => type.flags & flags)?.[1];
    if (representation) return this.#primitive(type, representation);
    if (type.isIntersection()) {
      // A brand is whatever stands beside a value.
      for (const part of type.types) {
        const value = this.#notAnObject(part, site);
        if (!value || value.kind === 'unknown' || value.kind === 'unsupported') continue;
        return checker.isTypeAssignableTo(part, type) ? value : this.#refined(value, type);
      }
      return undefined;
    }
    if (checker.isTupleType(type)) return this.#tuple(type as ts.TupleTypeReference, site);
    if (!(type.flags & TypeFlags.Object)) return { kind: 'unsupported' };
    const known = this.#wellKnown(type, site);
    if (known) return known;
    if (this.#nestsDeeperThan(MAX_NESTING, type)) return { kind: 'unsupported' };
    if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) return { kind: 'unsupported' };
    if (type.getProperties().length > 0) return undefined;
    if (checker.getIndexInfosOfType(type).length > 0) return this.#record(type, site);
    return targetOf(type).isClassOrInterface() || type.aliasSymbol ? undefined : { kind: 'unknown' };
  }

  #tuple(type: ts.TupleTypeReference, site: TypeSite): Alternative {
    const { checker } = this;
    const { minLength, fixedLength, elementFlags } = type.target;
    const [first, ...rest] = checker
      .getTypeArguments(type)
      .slice(0, elementFlags.length)
      .map((each, index) =>
        (elementFlags[index] ?? 0) & ts.ElementFlags.Optional ? checker.getNonNullableType(each) : each,
      );
    if (!first || rest.some((each) => each !== first)) return { kind: 'unsupported', what: 'mixed tuple' };
    const length = [minLength, fixedLength < elementFlags.length ? Infinity : fixedLength] as const;
    return { kind: 'unsupported', items: { kind: 'array', item: this.typeOf(first, site), length } };
  }

  /** Only one with strings for keys, since those are what its entries have. */
  #record(type: ts.Type, site: TypeSite): Alternative {
    const [index, other] = this.checker.getIndexInfosOfType(type);
    if (!index || other || !(index.keyType.flags & TypeFlags.String)) return { kind: 'unsupported' };
    const [key, item] = [this.typeOf(index.keyType, site), this.typeOf(index.type, site)];
    return { kind: 'unsupported', items: { kind: 'Map', key, item } };
  }

  /** A collection class takes an item by `add` or `push`, and can be iterated. */
  #itemsOf(type: ts.Type, site: TypeSite): Collection | undefined {
    const { checker } = this;
    const signatureOf = (symbol: ts.Symbol | undefined) =>
      symbol && checker.getTypeOfSymbol(symbol).getCallSignatures()[0];
    const add = ['add', 'push'].find((name) => signatureOf(type.getProperty(name))?.parameters.length);
    if (!add) return undefined;
    const iterate = type.getProperties().find(({ escapedName }) => String(escapedName).startsWith('__@iterator@'));
    const iterator = signatureOf(iterate)?.getReturnType();
    const [item] =
      iterator && targetOf(iterator) !== iterator ? checker.getTypeArguments(iterator as ts.TypeReference) : [];
    return item && { kind: 'array', item: this.typeOf(item, site), add };
  }

  #nestsDeeperThan(depth: number, type: ts.Type): boolean {
    if (targetOf(type) === type) return false;
    const inner = this.checker.getTypeArguments(type as ts.TypeReference);
    return depth === 0 || inner.some((each) => this.#nestsDeeperThan(depth - 1, each));
  }

  #refined<Value extends Alternative>(value: Value, type: ts.Type): Value {
    const { checker } = this;
    if ('item' in value) return { ...value, refined: true };
    if (value.kind !== 'primitive' || value.literals) return value;
    const admits = (text: string): boolean => checker.isTypeAssignableTo(checker.getStringLiteralType(text), type);
    return { ...value, refinement: { admits } };
  }

  #primitive(type: ts.Type, representation: Representation): Primitive {
    const primitive = { kind: 'primitive', representation } as const;
    if (type.flags & TypeFlags.BooleanLiteral)
      return { ...primitive, literals: [this.checker.typeToString(type) === 'true'] };
    if (!type.isLiteral()) return type.flags & UNLISTED ? this.#refined(primitive, type) : primitive;
    const { value } = type;
    const literals = [typeof value === 'object' ? BigInt(`${value.negative ? '-' : ''}${value.base10Value}`) : value];
    if (!(type.flags & TypeFlags.EnumLiteral)) return { ...primitive, literals };
    // The type of an enum's only member has the enum's symbol.
    const member =
      type.symbol.flags & ts.SymbolFlags.EnumMember ? type.symbol : type.symbol.exports?.values().next().value;
    return { ...primitive, literals, memberNames: [(member ?? type.symbol).name] };
  }

  #wellKnown(type: ts.Type, site: TypeSite): Alternative | undefined {
    const own = ownName(type.symbol);
    if (own === 'QName') return { kind: 'primitive', representation: own };
    if (own === 'XmlNode' || own === 'XmlNodeAttribute' || own === 'TypedValue') return { kind: own };
    const argument = (index: number): TsType => {
      const found = this.checker.getTypeArguments(type as ts.TypeReference)[index];
      // `items = []` is `never[]` to a strict compiler, and `any[]` to any other.
      return this.typeOf(found && !(found.flags & TypeFlags.Never) ? found : this.checker.getAnyType(), site);
    };
    const name = builtInName(type.symbol);
    switch (name) {
      case 'Date':
      case 'Uint8Array':
        return { kind: 'primitive', representation: name };
      case 'Array':
      case 'ReadonlyArray':
        return { kind: 'array', item: argument(0) };
      case 'Set':
      case 'ReadonlySet':
        return { kind: 'Set', item: argument(0) };
      case 'Map':
      case 'ReadonlyMap':
        return { kind: 'Map', key: argument(0), item: argument(1) };
      case 'Object':
        return { kind: 'unknown' };
      case 'Function':
        return { kind: 'unsupported' };
      case 'Promise':
        return { kind: 'unsupported', what: name };
    }
    if (isBlob(type.symbol)) return { kind: 'primitive', representation: 'Blob' };
    const isBuffer = type.symbol?.name === 'Buffer' && type.getProperty('BYTES_PER_ELEMENT');
    return isBuffer ? { kind: 'primitive', representation: 'Uint8Array', buffer: true } : undefined;
  }
}

/** The generic declaration of `Page<Item>`, and any other type itself. */
function targetOf(type: ts.Type): ts.Type {
  const isReference = type.flags & TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  return isReference ? (type as ts.TypeReference).target : type;
}

function userAlias(type: ts.Type): ts.Symbol | undefined {
  return builtInName(type.aliasSymbol) ? undefined : type.aliasSymbol;
}

function isSameKind(a: Alternative, b: Alternative): boolean {
  if (a.kind === 'primitive' && b.kind === 'primitive') return a.representation === b.representation;
  if (a.kind === 'object' && b.kind === 'object') return a.info === b.info;
  return a.kind === b.kind && !('item' in a);
}

function merge(a: Primitive, b: Primitive): Primitive {
  const primitive = { kind: 'primitive', representation: a.representation } as const;
  if (a.representation === 'boolean' || [a, b].some((one) => !one.literals && !one.refinement)) return primitive;
  if (!a.literals || !b.literals) {
    const admits = (text: string): boolean =>
      [a, b].some(({ literals, refinement }) => refinement?.admits(text) ?? literals?.map(String).includes(text));
    return { ...primitive, refinement: { admits } };
  }
  if (b.literals.every((literal) => a.literals?.includes(literal))) return a;
  const literals = [...a.literals, ...b.literals];
  return a.memberNames && b.memberNames
    ? { ...primitive, literals, memberNames: [...a.memberNames, ...b.memberNames] }
    : { ...primitive, literals };
}
