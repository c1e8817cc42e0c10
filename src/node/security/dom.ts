import { XML, XMLNS } from '../../xml/names.js';
import type { XmlNode } from '../../xml/node.js';

type Tag = Pick<XmlNode, 'namespace' | 'localName' | 'prefix' | 'namespaces' | 'attributes'>;

/** An empty DOM element with the same name, declarations and attributes, for xml-crypto to canonicalize. */
export function domElement(document: Document, tag: Tag): Element {
  const element = document.createElementNS(tag.namespace || null, qualified(tag));
  for (const [prefix, namespace] of tag.namespaces) {
    if (namespace !== XML) element.setAttributeNS(XMLNS, prefix ? `xmlns:${prefix}` : 'xmlns', namespace);
  }
  for (const found of tag.attributes) element.setAttributeNS(found.namespace || null, qualified(found), found.value);
  return element;
}

function qualified({ prefix, localName }: { readonly prefix?: string; readonly localName: string }): string {
  return prefix ? `${prefix}:${localName}` : localName;
}
