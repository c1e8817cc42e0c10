import { randomUuid } from '../../soap/random.js';
import { XmlNode } from '../../xml/node.js';
import { domElement } from './dom.js';
import { exactText } from './signed-nodes.js';

/**
 * An envelope with a mark in place of the content of its body and header blocks. xml-crypto searches a whole document
 * several times for each reference, which takes seconds for each megabyte. So it gets the outline, and the content is
 * put back when an element is canonicalized.
 */
export class Outline {
  readonly xml: string;
  readonly #contents = new Map<string, XmlNode['children']>();

  /** @param security Is kept whole, as it has the signature. */
  constructor(root: XmlNode, header: XmlNode | undefined, security: XmlNode) {
    const unique = randomUuid();
    const outline = (node: XmlNode | string): XmlNode | string => {
      if (typeof node === 'string' || node === security) return node;
      const mark = `${unique} ${this.#contents.size}`;
      const isOpen = node === root || node === header;
      if (!isOpen) this.#contents.set(mark, node.children);
      return Object.assign(new XmlNode(node), node, { children: isOpen ? node.children.map(outline) : [mark] });
    };
    this.xml = exactText(outline(root) as XmlNode);
  }

  /** Each content is given once, so that many references to it cost no more than one. */
  restore(element: Element): void {
    const mark = element.textContent ?? '';
    const content = this.#contents.get(mark);
    if (!content || !this.#contents.delete(mark)) return;
    element.textContent = '';
    append(element, content);
  }
}

function append(parent: Element, content: XmlNode['children']): void {
  const document = parent.ownerDocument;
  for (const child of content) {
    if (typeof child === 'string') {
      if (child !== '') parent.appendChild(document.createTextNode(child));
      continue;
    }
    const element = domElement(document, child);
    parent.appendChild(element);
    append(element, child.children);
  }
}
