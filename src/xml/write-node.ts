import { escapeAttribute, escapeText, whyUnwritable } from './escape.js';
import { clark, isNCName, mayDeclare, type QName, XML, XMLNS } from './names.js';
import type { XmlNode } from './node.js';
import { NamespaceScope } from './scope.js';

/** An `XmlNode` without its methods, so that a spread of one can be written too. */
export type NodeData = Readonly<
  Pick<XmlNode, 'namespace' | 'localName' | 'prefix' | 'namespaces' | 'attributes' | 'children'>
>;

type Requested = ReadonlyMap<string, string>;

/**
 * Writes a tree with the declarations that it needs, and throws a TypeError if that would not be well-formed.
 * @param outerDefault The default namespace that may be in force around it.
 * @param requested Prefixes by namespace, which replace the tree's own where they are free.
 */
export function writeNode(node: NodeData, outerDefault = '', requested?: Requested): string {
  const mentioned = new Set<string>(['']);
  collectPrefixes(node, mentioned);
  const declared = new Map([...node.namespaces].filter(([prefix]) => mentioned.has(prefix)));
  if (outerDefault !== '' && !declared.has('')) declared.set('', '');
  return writeElement(node, declared, NamespaceScope.root, requested);
}

/** Values may hold QNames, so whatever looks like a prefix in one counts as used. */
export function collectPrefixes(node: NodeData, found: Set<string>): void {
  const scan = (text: string): void => {
    if (!text.includes(':')) return;
    for (const [, prefix = '', colon] of text.matchAll(/([\p{L}_][\p{L}\d_.-]*)(:?)/gu)) if (colon) found.add(prefix);
  };
  found.add(node.prefix);
  for (const attribute of node.attributes) {
    found.add(attribute.prefix ?? '');
    scan(attribute.value);
  }
  for (const child of node.children) {
    if (typeof child === 'string') scan(child);
    else collectPrefixes(child, found);
  }
}

function writeElement(
  node: NodeData,
  declared: Map<string, string>,
  outer: NamespaceScope,
  requested?: Requested,
): string {
  // A tree that was read may have declarations that were only tolerated.
  for (const [prefix, namespace] of declared) if (!mayDeclare(prefix, namespace)) declared.delete(prefix);
  const namespaceOf = (prefix: string): string | undefined => declared.get(prefix) ?? outer.namespaceOf(prefix);
  const qualify = (name: QName, wanted: string): string => {
    if (!isNCName(name.localName) || name.namespace === XMLNS)
      throw new TypeError(`"${clark(name)}" is not an XML name`);
    let prefix = name.namespace === XML ? 'xml' : (requested?.get(name.namespace) ?? wanted);
    for (let count = 1; namespaceOf(prefix) !== name.namespace; count++) {
      const isFree = prefix === '' || (prefix !== 'xmlns' && namespaceOf(prefix) === undefined);
      if (isFree) declared.set(prefix, name.namespace);
      else prefix = `ns${count}`;
    }
    return prefix === '' ? name.localName : `${prefix}:${name.localName}`;
  };

  const tag = qualify(node, node.namespace === '' ? '' : node.prefix);
  const written = new Set<string>(['xmlns']);
  let attributes = '';
  for (const attribute of node.attributes) {
    if (written.has(clark(attribute))) throw new TypeError(`<${tag}> cannot have the attribute ${clark(attribute)}`);
    written.add(clark(attribute));
    if (!isNCName(attribute.localName)) throw new TypeError(`"${clark(attribute)}" is not an XML name`);
    const name = attribute.namespace === '' ? attribute.localName : qualify(attribute, attribute.prefix || 'ns');
    attributes += ` ${name}="${escaped(attribute.value, escapeAttribute)}"`;
  }

  let xml = `<${tag}`;
  for (const [prefix, namespace] of declared) {
    if (prefix !== '' && !isNCName(prefix)) throw new TypeError(`"${prefix}" is not an XML prefix`);
    xml += ` xmlns${prefix && `:${prefix}`}="${escaped(namespace, escapeAttribute)}"`;
  }
  const scope = outer.extend(declared);
  let content = '';
  for (const child of node.children) {
    content +=
      typeof child === 'string'
        ? escaped(child, escapeText)
        : writeElement(child, new Map(child.namespaces), scope, requested);
  }
  return content === '' ? `${xml}${attributes}/>` : `${xml}${attributes}>${content}</${tag}>`;
}

function escaped(text: string, escapeWith: (text: string) => string | undefined): string {
  const result = escapeWith(text);
  if (result === undefined) throw new TypeError(whyUnwritable(text));
  return result;
}
