import { parse } from 'node:path';
import { ts } from '#analyser';
import type { Place } from '../../contract/source.js';
import type { Importable } from '../code.js';
import { mayFill } from './construction.js';
import { constructorOf, methodsOf, pascalCase, propertiesOf } from './members.js';
import type { ClassInfo, Property, Signature } from './model.js';
import { declaredName } from './program/exports.js';
import { placeOfName } from './program/places.js';
import { documentationOf, hasModifier } from './program/symbols.js';
import type { TypeReader, TypeSite } from './types.js';

/** A ClassInfo that asks the type checker only for what it is asked. */
export class DeclaredClass implements ClassInfo {
  readonly name: string;
  readonly kind: 'class' | 'interface';
  readonly generic: DeclaredClass | undefined;
  readonly #reader: TypeReader;
  readonly #type: ts.Type;
  readonly #symbol: ts.Symbol | undefined;
  readonly #declaration: ts.Declaration;
  readonly #known = new Map<string, unknown>();

  /** @param symbol Undefined for an object type that has no name. */
  constructor(
    reader: TypeReader,
    type: ts.Type,
    symbol: ts.Symbol | undefined,
    site: TypeSite,
    generic?: DeclaredClass,
  ) {
    this.#reader = reader;
    this.#type = type;
    this.#symbol = symbol;
    this.generic = generic;
    const declarations = symbol?.declarations ?? [];
    this.#declaration = declarations.find(ts.isClassLike) ?? declarations.find(declaresType) ?? site.declaration;
    this.kind = symbol && ts.isClassLike(this.#declaration) ? 'class' : 'interface';
    this.name = symbol
      ? (declaredName(this.#declaration) ?? pascalCase(parse(this.#declaration.getSourceFile().fileName).name))
      : site.name;
  }

  get reader(): TypeReader {
    return this.#reader;
  }

  get type(): ts.Type {
    return this.#type;
  }

  /** Undefined unless it is a class. */
  get classNode(): ts.ClassLikeDeclaration | undefined {
    return this.kind === 'class' && ts.isClassLike(this.#declaration) ? this.#declaration : undefined;
  }

  get abstract(): boolean {
    return this.kind === 'class' && hasModifier(this.#declaration, ts.ModifierFlags.Abstract);
  }

  get place(): Place {
    return this.#once('place', () => placeOfName(this.#declaration));
  }

  get documentation(): string | undefined {
    return documentationOf(this.#reader.checker, this.#symbol);
  }

  get export(): Importable | undefined {
    return this.#once('export', () => this.#symbol && this.#reader.exports.of(this.#declaration, this.name));
  }

  get typeParameters(): number {
    if (!this.#symbol || !declaresType(this.#declaration)) return 0;
    return this.#declaration.typeParameters?.filter((parameter) => !parameter.default).length ?? 0;
  }

  /** What `extends` names. There are several where a mixin is applied, the innermost first. */
  get superclasses(): readonly DeclaredClass[] {
    return this.classNode ? this.#extended() : [];
  }

  /** The expression after `extends`. */
  get baseExpression(): ts.Node | undefined {
    const clause = this.classNode?.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    return clause?.types[0]?.expression;
  }

  /** A class may implement an interface that extends it, and that one is left out, so that bases have no cycles. */
  get bases(): readonly DeclaredClass[] {
    return this.#once('bases', () => [
      ...this.#extended(),
      ...this.#implemented().filter((base) => !base.#reaches(this, new Set())),
    ]);
  }

  get properties(): ReadonlyMap<string, Property> {
    return this.#once('properties', () => {
      const all = propertiesOf(this.#reader, this.#type, { name: this.name, declaration: this.#declaration });
      const inherited = (this.classNode ? this.superclasses : this.bases).flatMap((base) => [
        ...base.properties.keys(),
      ]);
      return new Map(
        [...inherited, ...all.keys()].flatMap((name) => {
          const property = all.get(name);
          return property ? [[name, property]] : [];
        }),
      );
    });
  }

  get methods(): ReadonlyMap<string, Signature> {
    return this.#once('methods', () => methodsOf(this.#reader, this.#type));
  }

  get staticMethods(): ReadonlyMap<string, Signature> {
    return this.#once('staticMethods', () => {
      const statics = this.#staticSide();
      return statics ? methodsOf(this.#reader, statics) : new Map();
    });
  }

  get construct(): Signature | undefined {
    return this.#once('construct', () => {
      const statics = this.#staticSide();
      return statics && constructorOf(this.#reader, statics, this.#type);
    });
  }

  mayFill(field: string): boolean {
    return mayFill(this, field);
  }

  /** The class in whose source a property stands. Through a mapped type, that may be one that is no base. */
  declarerOf(property: string): DeclaredClass | undefined {
    const declaration = this.#type.getProperty(property)?.declarations?.[0];
    const node = declaration && ts.findAncestor(declaration, ts.isClassLike);
    const symbol = node?.name && this.#reader.checker.getSymbolAtLocation(node.name);
    return symbol && this.#reader.classNamed(symbol);
  }

  #staticSide(): ts.Type | undefined {
    return this.kind === 'class' && this.#symbol ? this.#reader.checker.getTypeOfSymbol(this.#symbol) : undefined;
  }

  #extended(): DeclaredClass[] {
    return this.#once('extended', () => {
      const type = this.#type;
      if (type.isIntersection()) return this.#named(type.types);
      if (!(this.generic?.type ?? type).isClassOrInterface()) return [];
      const types = this.#reader.checker.getBaseTypes(type as ts.InterfaceType);
      return this.#named(
        types.flatMap((base) => (base.isIntersection() && !base.aliasSymbol ? base.types.toReversed() : [base])),
      );
    });
  }

  #implemented(): DeclaredClass[] {
    const clause = this.classNode?.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
    return this.#named(clause?.types.map((node) => this.#reader.checker.getTypeAtLocation(node)) ?? []);
  }

  #reaches(target: DeclaredClass, seen: Set<DeclaredClass>): boolean {
    if ((this.generic ?? this) === (target.generic ?? target)) return true;
    if (seen.has(this)) return false;
    seen.add(this);
    return [...this.#extended(), ...this.#implemented()].some((base) => base.#reaches(target, seen));
  }

  #named(types: readonly ts.Type[]): DeclaredClass[] {
    const site = { name: `${this.name}Base`, declaration: this.#declaration };
    const isNamed = (type: ts.Type) =>
      type.aliasSymbol ?? type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
    return types
      .filter((type) => type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) && isNamed(type))
      .map((type) => this.#reader.classOf(type, site))
      .filter((base) => base !== this);
  }

  #once<T>(key: string, make: () => T): T {
    if (!this.#known.has(key)) this.#known.set(key, make());
    return this.#known.get(key) as T;
  }
}

function declaresType(
  node: ts.Node,
): node is ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration {
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}
