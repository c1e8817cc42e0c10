import { isNCName, type QName, XML } from './names.js';

/** The namespace prefixes in force at one place in a document. The default namespace has the prefix `''`. */
export class NamespaceScope {
  static readonly root: NamespaceScope = new NamespaceScope(undefined, new Map([['xml', XML]]));

  readonly defaultNamespace: string;
  /** How many declarations have been made on the way here. */
  readonly size: number;
  readonly parent: NamespaceScope | undefined;
  readonly declared: ReadonlyMap<string, string>;

  private constructor(parent: NamespaceScope | undefined, declared: ReadonlyMap<string, string>) {
    this.parent = parent;
    this.declared = declared;
    this.size = (parent?.size ?? 0) + declared.size;
    this.defaultNamespace = declared.get('') ?? parent?.defaultNamespace ?? '';
  }

  extend(declared: ReadonlyMap<string, string>): NamespaceScope {
    return declared.size === 0 ? this : new NamespaceScope(this, declared);
  }

  namespaceOf(prefix: string): string | undefined {
    if (prefix === '') return this.defaultNamespace;
    for (let scope: NamespaceScope | undefined = this; scope; scope = scope.parent) {
      const namespace = scope.declared.get(prefix);
      if (namespace !== undefined) return namespace;
    }
    return undefined;
  }

  /** Resolves `prefix:name`. Gives undefined for a malformed name or an undeclared prefix. */
  resolve(text: string): QName | undefined {
    const colon = text.indexOf(':');
    const localName = text.slice(colon + 1);
    if (colon === 0 || !isNCName(localName)) return undefined;
    const namespace = this.namespaceOf(colon < 0 ? '' : text.slice(0, colon));
    return namespace === undefined ? undefined : { namespace, localName };
  }

  /** Every declaration in force that was made inside `outer`. */
  declarations(outer: NamespaceScope = NamespaceScope.root): Map<string, string> {
    const found = new Map<string, string>();
    for (let scope: NamespaceScope = this; scope !== outer && scope.parent; scope = scope.parent) {
      for (const [prefix, namespace] of scope.declared) if (!found.has(prefix)) found.set(prefix, namespace);
    }
    return found;
  }
}
