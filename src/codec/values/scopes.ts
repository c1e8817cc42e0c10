import { isNCName, parseClark, type QName } from '../../xml/names.js';
import { NamespaceScope } from '../../xml/scope.js';
import type { NameResolver } from './datatype.js';
import type { ValueWriteContext } from './value-codec.js';

/** Resolves the `{namespace}localName` of a facet's value. */
export const FACET_SCOPE: NameResolver = {
  resolve(text) {
    const name = parseClark(text);
    return isNCName(name.localName) ? name : undefined;
  },
};

/** Takes every prefix as declared, for questions that come without a scope. */
export const OPEN_SCOPE: NameResolver = {
  resolve(text) {
    const parts = text.split(':');
    return parts.length <= 2 && parts.every(isNCName) ? { namespace: '', localName: parts.at(-1) ?? '' } : undefined;
  },
};

/** Remembers the names that one value has written, so that its text can be validated and read back. */
export class WritingScope implements ValueWriteContext, NameResolver {
  readonly #writing: ValueWriteContext;
  #names: Map<string, QName> | undefined;

  constructor(writing: ValueWriteContext) {
    this.#writing = writing;
  }

  qualify(name: QName): string {
    const text = this.#writing.qualify(name);
    this.#names ??= new Map();
    this.#names.set(text, name);
    return text;
  }

  resolve(text: string): QName | undefined {
    return this.#names?.get(text) ?? NamespaceScope.root.resolve(text);
  }
}
