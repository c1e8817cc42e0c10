import type { Place } from '../../contract/source.js';
import type { ClassInfo, Signature, TsType } from '../classes/model.js';
import type { ClassProject } from '../classes/project.js';
import { type Code, code, quote, valueUse } from '../code.js';
import { isJavaObject, javaCollection, javaValue } from './java-types.js';
import { isPath, packageSpecifiersOf, sourceFileOf } from './load.js';
import { suggest, type Tag } from './tag.js';
import {
  admitsClass,
  arrayOf,
  asStated,
  bareText,
  classType,
  collectionIn,
  has,
  primitivesIn,
  typeOf,
} from './types.js';

/** A static method, or a function that a module exports. */
export interface Callable {
  readonly signature: Signature;
  readonly of: ClassInfo | undefined;
  /** The expression to call. */
  readonly callee: Code;
}

/** The last part of a Java name such as `a.b.Outer$Inner`, or of `./model.ts#Inner`. */
export function simpleName(name: string): string {
  return name.slice(name.search(/[^.#$]*$/));
}

/** Looks up the classes, types and functions that a binding file names. */
export class ClassResolver {
  readonly #project: ClassProject;
  /** A missing class is one cause, however often it is named. */
  readonly #reported = new Set<string>();

  constructor(project: ClassProject) {
    this.#project = project;
  }

  /** Every class that the name may mean. */
  candidates(tag: Tag, name: string): readonly ClassInfo[] {
    const hash = name.lastIndexOf('#');
    if (hash >= 0) {
      const found = exported(
        name.slice(0, hash),
        (specifier) => this.#project.resolve(specifier, name.slice(hash + 1), tag.node.source.path),
        ({ place }) => place,
      );
      return found ? [found] : [];
    }
    const found = this.#project.find(simpleName(name));
    const folders = name.split('.').slice(0, -1);
    const scores = found.map((info) => likeness(folders, info.place.source.path));
    return found.filter((_, index) => scores[index] === Math.max(...scores));
  }

  class(tag: Tag, at: string, name = tag.get(at)): ClassInfo | undefined {
    if (name === undefined) return undefined;
    const found = this.candidates(tag, name);
    if (found.length === 1) return found[0];
    if (this.#reported.has(name)) return undefined;
    this.#reported.add(name);
    if (found.length === 0) return this.#reportMissing(tag, at, name);
    return tag.error('ambiguous-class', `${found.length} classes are called ${simpleName(name)}`, {
      at,
      help: `name its file too, as in "./model.ts#${simpleName(name)}"`,
      related: found.map((info) => ({ place: info.place, label: 'one is here' })),
    });
  }

  /** The part of a declared type that a `type` or `item-type` attribute picks. */
  narrow(tag: Tag, at: string, declared: TsType, name = tag.get(at)): TsType | undefined {
    if (name === undefined || isJavaObject(name) || has(declared, 'unresolved')) return declared;
    const mismatch = (): undefined =>
      tag.error('binding-type-mismatch', `a field of type ${declared.text} cannot hold ${tag.get(at)}`, {
        at,
        help: `change the field's type, or remove ${at}`,
      });
    const { optional, nullable } = declared;
    const open = has(declared, 'unknown');
    const value = javaValue(name);
    const own = name.includes('.') ? [] : this.candidates(tag, name);
    if (value && own.length === 0) {
      const [representation = 'string'] = value.representations;
      if (open) return { ...typeOf(representation, { kind: 'primitive', representation }), optional, nullable };
      const fitting = value.representations
        .map((wanted) => primitivesIn(declared).find((primitive) => primitive.representation === wanted))
        .find(Boolean);
      // A class such as Decimal or Temporal.PlainDate may stand for the Java type.
      if (!fitting) return has(declared, 'object') ? declared : mismatch();
      return declared.alternatives.length === 1
        ? declared
        : { ...typeOf(fitting.representation, fitting), optional, nullable };
    }
    const collection = collectionIn(declared);
    if (name.endsWith('[]')) {
      if (!collection && !open) return mismatch();
      const isNillable = tag.children.some((child) => child.flag('nillable'));
      const item = this.narrow(tag, at, asStated(collection?.item ?? declared, false, isNillable), name.slice(0, -2));
      if (!item || item === collection?.item) return item && declared;
      return { ...(collection ? typeOf(declared.text, { ...collection, item }) : arrayOf(item)), optional, nullable };
    }
    if (javaCollection(name) && own.length === 0)
      return collection || open || has(declared, 'object') ? declared : mismatch();
    // Enums and aliases are not classes, and the field's own type says all about them.
    const isOwn = !has(declared, 'object') && bareText(declared) === simpleName(name);
    if (isOwn || primitivesIn(declared).some(({ literals }) => literals)) return declared;
    const info = this.class(tag, at, name);
    return info && (admitsClass(declared, info) ? { ...classType(info), optional, nullable } : mismatch());
  }

  /** Finds `a.b.Class.method`, `./file.ts#Class.method` or `./file.ts#function`. */
  callable(tag: Tag, at: string): Callable | undefined {
    const name = tag.get(at) ?? '';
    const hash = name.lastIndexOf('#');
    const dot = name.lastIndexOf('.');
    if (dot > hash) {
      const of = this.class(tag, at, name.slice(0, dot));
      return of && this.#staticMethod(tag, at, of, name.slice(dot + 1));
    }
    const found =
      hash < 0
        ? undefined
        : exported(
            name.slice(0, hash),
            (specifier) => this.#project.resolveFunction(specifier, name.slice(hash + 1), tag.node.source.path),
            ({ signature }) => signature.place,
          );
    if (found) return { signature: found.signature, of: undefined, callee: valueUse(found.export) };
    const help = 'name a static method as "Class.method", or an exported function as "./file.ts#name"';
    return tag.error('unknown-method', `cannot find the function ${name}`, { at, help });
  }

  #staticMethod(tag: Tag, at: string, of: ClassInfo, method: string): Callable | undefined {
    const signature = of.staticMethods.get(method);
    if (!signature) {
      const advice = of.methods.has(method) ? 'make it static' : `add static ${method}() to it`;
      const help = suggest(method, of.staticMethods.keys(), advice);
      return tag.error('unknown-method', `${of.name} has no static method ${method}`, { at, help });
    }
    const owner = classValue(tag, at, of);
    return owner && { signature, of, callee: code`${owner}${accessOf(signature)}` };
  }

  #reportMissing(tag: Tag, at: string, name: string): undefined {
    const wanted = simpleName(name);
    const specifier = name.slice(0, Math.max(0, name.lastIndexOf('#')));
    if (isPath(specifier) && !sourceFileOf(specifier, tag.node.source.path)) {
      const help = 'the path starts from the folder of the binding file';
      return tag.error('unknown-class', `${specifier} does not exist`, { at, help });
    }
    const advice = adviceForMissingClass(name, specifier, wanted);
    const help = suggest(
      wanted,
      this.#project.classes.map((info) => info.name),
      advice,
    );
    const where = specifier ? `in ${specifier}` : 'among the classes';
    return tag.error('unknown-class', `there is no ${wanted} ${where}`, { at, help });
  }
}

/** A path into an installed package cannot be imported, so what it names is looked up by the package's name. */
function exported<T>(
  specifier: string,
  resolve: (specifier: string) => T | undefined,
  placeOf: (found: T) => Place,
): T | undefined {
  for (const packaged of packageSpecifiersOf(specifier)) {
    const [found, exact] = [resolve(packaged), resolve(specifier)];
    if (found && exact && placeOf(found).source.path === placeOf(exact).source.path) return found;
  }
  return resolve(specifier);
}

/** The class as an expression of the generated module. */
export function classValue(tag: Tag, at: string, info: ClassInfo): Code | undefined {
  const related = [{ place: info.place, label: 'declared here' }];
  if (info.kind === 'interface') {
    return tag.error('binding-type-mismatch', `${info.name} is not a class`, {
      at,
      related,
      help: `${at} needs a class`,
    });
  }
  if (info.export) return valueUse(info.export);
  return tag.error('not-exported', `${info.name} is not exported`, {
    at,
    related,
    help: 'export it, so that the generated module can import it',
  });
}

/** JiBX calls private methods too, and TypeScript allows that with brackets. */
export function accessOf({ name, isPublic }: Signature): string {
  return isPublic && /^[a-z_$][\w$]*$/i.test(name) ? `.${name}` : `[${quote(name)}]`;
}

/** How many of a Java package's last parts are also folders or the file in a path. */
function likeness(folders: readonly string[], path: string): number {
  const parts = new Set(path.replace(/(\.d)?\.\w+$/, '').split(/[\\/]/));
  return folders.length - 1 - folders.findLastIndex((folder) => !parts.has(folder));
}

function adviceForMissingClass(name: string, specifier: string, className: string): string {
  if (name.startsWith('org.jibx.'))
    return "this is one of JiBX's own Java classes; write one in TypeScript, and name that";
  if (specifier) return `export ${className} from ${specifier}`;
  return `add its file to --classes, or name the file, as in "./model.ts#${className}"`;
}
