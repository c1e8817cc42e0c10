import { isNCName, mayDeclare, type QName, sameName, XML, XSI } from '../../xml/names.js';
import type { XmlNodeAttribute } from '../../xml/parser.js';
import type { NamespaceScope } from '../../xml/scope.js';
import { ValueError } from '../values/value-codec.js';
import { asAttribute, asContent } from '../write/value.js';
import { GAP } from '../write/writer.js';
import type { ElementPart, Part } from './parts.js';

export const XSI_NIL: QName = { namespace: XSI, localName: 'nil' };
export const XSI_TYPE: QName = { namespace: XSI, localName: 'type' };

/** Writes the tags of a kept element with its own prefixes, wherever it now stands. */
export class TagWriter {
  /** The prefixes in force inside it. */
  scope: NamespaceScope;
  readonly #declared: Map<string, string>;
  /** The declarations that the element inherited where it was read, and lacks in its new place. */
  readonly #inherited: [string, string][] = [];
  readonly #name: string;
  #attributes: readonly XmlNodeAttribute[];

  /** @param outer The prefixes that are known to be in force around it. */
  constructor(part: ElementPart, outer: NamespaceScope, name: QName = part.tag) {
    const { tag } = part;
    this.scope = tag.scope;
    this.#declared = tag.scope.declarations(part.outer);
    if (outer !== part.outer) {
      for (const [prefix, namespace] of part.outer.declarations().set('', part.outer.defaultNamespace)) {
        if (!this.#declared.has(prefix) && outer.namespaceOf(prefix) !== namespace)
          this.#inherited.push([prefix, namespace]);
      }
    }
    this.#attributes = tag.attributes;
    this.#name = this.#spell(name, tag.prefix, true);
  }

  get attributes(): readonly XmlNodeAttribute[] {
    return this.#attributes;
  }

  /** Sets an attribute where it stood, or with undefined removes it. */
  set(name: QName & { readonly prefix?: string }, value: string | undefined): void {
    const all = this.#attributes;
    const index = all.findIndex((attribute) => sameName(attribute, name));
    const changed = value === undefined ? [] : [{ ...name, ...all[index], value }];
    this.#attributes = index < 0 ? [...all, ...changed] : all.toSpliced(index, 1, ...changed);
  }

  /** Spells a QName value. */
  qualify(name: QName): string {
    if (name.namespace === '' && this.scope.defaultNamespace !== '') {
      const reason = `the name ${name.localName} has no namespace, so it cannot be written inside a default namespace`;
      throw new ValueError('unwritable-value', reason);
    }
    return this.#spell(name, undefined, false);
  }

  around(content: string): string {
    let attributes = '';
    for (const attribute of this.#attributes)
      attributes += ` ${this.#spell(attribute, attribute.prefix, false)}="${asAttribute(attribute.value)}"`;
    // A value may be a QName, so whatever looks like a prefix counts as used. Streamed items are still to come.
    const all = this.#inherited.length > 0 ? this.#name + attributes + content : '';
    const used = this.#inherited.filter(([prefix]) => !prefix || all.includes(`${prefix}:`) || all.includes(GAP));
    const start = `<${this.#name}${declarationsOf(new Map([...used, ...this.#declared]))}${attributes}`;
    return content === '' ? `${start}/>` : `${start}>${content}</${this.#name}>`;
  }

  #spell({ namespace, localName }: QName, wanted: string | undefined, isElement: boolean): string {
    if (!isNCName(localName)) throw new ValueError('unwritable-value', `"${localName}" is not an XML name`);
    if (namespace === '') {
      if (isElement && this.scope.defaultNamespace !== '') this.#declare('', '');
      return localName;
    }
    const suits = (prefix: string): boolean =>
      (isElement || prefix !== '') && this.scope.namespaceOf(prefix) === namespace && mayDeclare(prefix, namespace);
    let prefix = namespace === XML ? 'xml' : wanted;
    if (prefix === undefined || !suits(prefix)) prefix = [...this.scope.declarations().keys()].find(suits);
    if (prefix === undefined) {
      const stem = prefixStem(namespace, wanted);
      prefix = stem;
      for (let count = 1; this.scope.namespaceOf(prefix) !== undefined; count++) prefix = stem + count;
      this.#declare(prefix, namespace);
    }
    return prefix === '' ? localName : `${prefix}:${localName}`;
  }

  #declare(prefix: string, namespace: string): void {
    this.#declared.set(prefix, namespace);
    this.scope = this.scope.extend(new Map([[prefix, namespace]]));
  }
}

/** What a new prefix starts with. XML reserves those that start with `xml`. */
function prefixStem(namespace: string, wanted: string | undefined): string {
  if (namespace === XSI) return 'xsi';
  return wanted && isNCName(wanted) && !/^xml/.test(wanted) ? wanted : 'ns';
}

export function declarationsOf(declared: Iterable<readonly [string, string]>): string {
  let xml = '';
  for (const [prefix, namespace] of declared)
    if (mayDeclare(prefix, namespace)) xml += ` xmlns${prefix && `:${prefix}`}="${asAttribute(namespace)}"`;
  return xml;
}

/** Writes a part as it was read, with the margins inside it. */
export function asRead(part: Part, outer: NamespaceScope): string {
  if (part.kind === 'text')
    return part.pieces.map((piece) => (typeof piece === 'string' ? asContent(piece) : piece.markup)).join('');
  const tag = part.kind === 'element' ? new TagWriter(part, outer) : undefined;
  let content = '';
  for (const inner of part.parts)
    content += (inner.kind === 'element' ? inner.margin : '') + asRead(inner, tag?.scope ?? outer);
  return tag ? tag.around(content) : content;
}
