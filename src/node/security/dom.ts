import { XML, XMLNS } from '../../xml/names.js';
import type { XmlNode } from '../../xml/node.js';
import type { NodeData } from '../../xml/write-node.js';

/** An empty DOM element with the same name, declarations and attributes, for xml-crypto to canonicalize. */
export function domElement(document: Document, tag: Omit<NodeData, 'children'>): Element {
  const element = document.createElementNS(tag.namespace || null, qualified(tag));
  for (const [prefix, namespace] of tag.namespaces) {
    if (namespace !== XML) element.setAttributeNS(XMLNS, prefix ? `xmlns:${prefix}` : 'xmlns', namespace);
  }
  for (const found of tag.attributes) element.setAttributeNS(found.namespace || null, qualified(found), found.value);
  return element;
}

/** About how much heap it takes to copy a tree into a DOM, canonicalize that and parse the result. */
export function canonicalizationBytes(node: XmlNode, outerNamespace = ''): number {
  // Exclusive canonicalization may declare a namespace again wherever it is used.
  let bytes = 1000 + 250 * node.namespaces.size + (node.namespace === outerNamespace ? 0 : 4 * node.namespace.length);
  for (const { namespace, value } of node.attributes) bytes += 250 + 4 * namespace.length + textBytes(value);
  for (const child of node.children) {
    bytes += typeof child === 'string' ? 400 + textBytes(child) : canonicalizationBytes(child, node.namespace);
  }
  return bytes;
}

function textBytes(text: string): number {
  let escapes = 0;
  for (const special = /[<>&"\r\t\n]/g; special.test(text); ) escapes++;
  return 3 * text.length + 32 * escapes;
}

function qualified({ prefix, localName }: { readonly prefix?: string; readonly localName: string }): string {
  return prefix ? `${prefix}:${localName}` : localName;
}
