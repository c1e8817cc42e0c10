import { ts } from '#analyser';
import { DeclaredClass } from '../classes/declared-class.js';
import type { ClassInfo, Property } from '../classes/model.js';
import { placeOfName } from '../classes/program/places.js';
import { hasModifier, symbolAt } from '../classes/program/symbols.js';
import { keyOf } from './propose.js';
import type { Toolchain } from './toolchain.js';

/** Finds the declarations in the user's source that can take a decorator, and still compile and run. */
export class Decoratable {
  /** The source files that `--classes` names. */
  readonly files: readonly ts.SourceFile[];
  readonly #files: ReadonlySet<ts.SourceFile>;
  readonly #toolchain: Toolchain;
  readonly #members = new Map<DeclaredClass, Map<string, ts.Declaration>>();

  constructor(classes: readonly ClassInfo[], toolchain: Toolchain) {
    const nodes = classes.flatMap((info) => (info instanceof DeclaredClass && info.classNode) || []);
    this.#files = new Set(nodes.map((node) => node.getSourceFile()).filter((file) => !file.isDeclarationFile));
    this.files = [...this.#files];
    this.#toolchain = toolchain;
  }

  ofClass(info: ClassInfo): ts.ClassLikeDeclaration | undefined {
    const node = info instanceof DeclaredClass ? info.classNode : undefined;
    return node && this.#files.has(node.getSourceFile()) && !hasModifier(node, ts.ModifierFlags.Ambient)
      ? node
      : undefined;
  }

  /** The declaration, or else the reason why there is none. */
  ofField(owner: ClassInfo, { name, place }: Property): ts.Declaration | string {
    if (!(owner instanceof DeclaredClass)) return 'it is not a member of a class';
    const node = this.#membersOf(owner).get(keyOf(place));
    if (!node) return 'it comes from a mapped type or an interface, where a decorator does not reach the class';
    if (!this.#files.has(node.getSourceFile())) return 'it is declared outside --classes';
    const { isLegacy } = this.#toolchain;
    const declarer = ts.findAncestor(node, ts.isClassLike) as ts.ClassLikeDeclaration;
    if (hasModifier(node, ts.ModifierFlags.Abstract) || hasModifier(declarer, ts.ModifierFlags.Ambient))
      return 'an abstract member, or one of a declared class, cannot have a decorator';
    if (!isLegacy)
      return hasModifier(node, ts.ModifierFlags.Ambient) ? 'a `declare` field cannot have a standard decorator' : node;
    if (name.startsWith('#')) return 'experimentalDecorators allows no decorator on a #private member';
    if (ts.isClassExpression(declarer)) return 'experimentalDecorators allows no decorator in a class expression';
    return this.#breaksMetadata(node, owner.reader.checker) ?? node;
  }

  /** With `emitDecoratorMetadata`, the first decorator of a member makes its type a value. */
  #breaksMetadata(node: ts.Declaration, checker: ts.TypeChecker): string | undefined {
    const { emitsMetadata, isolatesModules } = this.#toolchain;
    if (!emitsMetadata || !ts.isPropertyDeclaration(node) || ts.getDecorators(node)) return undefined;
    const name = node.type && ts.isTypeReferenceNode(node.type) ? node.type.typeName : undefined;
    const meant = name && symbolAt(checker, name);
    if (!name || !meant) return undefined;
    const value = meant.valueDeclaration;
    if (value && ts.isClassDeclaration(value) && value.getSourceFile() === node.getSourceFile() && value.pos > node.pos)
      return `emitDecoratorMetadata would use ${name.getText()} before its declaration`;
    const imported = checker.getSymbolAtLocation(name)?.declarations?.find(ts.isImportSpecifier);
    if (!isolatesModules || value || !imported || ts.isTypeOnlyImportDeclaration(imported)) return undefined;
    return `emitDecoratorMetadata would need \`import type\` for ${name.getText()}`;
  }

  /** The members of the class, of its bases and of its mixins, by the places of their names. */
  #membersOf(owner: DeclaredClass): Map<string, ts.Declaration> {
    const known = this.#members.get(owner);
    if (known) return known;
    const members = [...(owner.classNode?.members ?? [])];
    const own = [...members, ...members.filter(ts.isConstructorDeclaration).flatMap((one) => one.parameters)];
    const all = new Map([
      ...owner.superclasses.flatMap((base) => [...this.#membersOf(base)]),
      ...own.map((node) => [keyOf(placeOfName(node)), node] as const),
    ]);
    this.#members.set(owner, all);
    return all;
  }
}
