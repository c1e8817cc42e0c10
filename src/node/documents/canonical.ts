import { DOMImplementation } from '@xmldom/xmldom';
import { C14nCanonicalizationWithComments, ExclusiveCanonicalizationWithComments } from 'xml-crypto';
import { XML } from '../../xml/names.js';
import type { Markup, XmlNodeAttribute } from '../../xml/parser.js';
import { canonicalizer, EXCLUSIVE, INCLUSIVE } from '../security/algorithms.js';
import { domElement } from '../security/dom.js';
import { type SourceDocument, SourceElement } from './source.js';

const VERSION_1_1 = 'http://www.w3.org/2006/12/xml-c14n11';

export const CANONICALIZATIONS: readonly string[] = [
  ...[EXCLUSIVE, `${EXCLUSIVE}WithComments`],
  ...[INCLUSIVE, VERSION_1_1].flatMap((name) => [name, `${name}#WithComments`]),
];

// Comments that do not count are left out of the DOM.
const Exclusive = canonicalizer(ExclusiveCanonicalizationWithComments);
const Inclusive = canonicalizer(C14nCanonicalizationWithComments);

/** A way to canonicalize, as a signature states it. */
export interface CanonicalizationMethod {
  readonly algorithm: string;
  /** Those that exclusive canonicalization writes although no name has them. */
  readonly prefixes: readonly string[];
}

/** What a reference covers. */
export interface NodeSet {
  readonly element: SourceElement;
  /** Set where it is the whole document, with the instructions around the root. */
  readonly outside?: SourceDocument['outside'] | undefined;
  /** The enveloped signature, which is left out. */
  readonly without?: SourceElement | undefined;
  /** What is written in its place. */
  readonly instead?: SourceElement | undefined;
  /** They count only in SignedInfo. A reference into the document never covers them. */
  readonly comments?: boolean;
}

/**
 * xml-crypto gets a DOM of the selection alone, whose top has all that it inherits. So it never searches a document.
 */
export function canonicalXml(selection: NodeSet, { algorithm, prefixes }: CanonicalizationMethod): string {
  const { element, outside: [before, after] = [[], []], without, instead } = selection;
  const isExclusive = algorithm.startsWith(EXCLUSIVE);
  const comments = selection.comments === true && algorithm.endsWith('WithComments');
  const document = new DOMImplementation().createDocument(null, null);

  const appendMarkup = (parent: Element, { markup }: Markup): void => {
    const [, target, data = ''] = /^<\?([^ ]+?)(?: (.*))?\?>$/s.exec(markup) ?? [];
    if (target) parent.appendChild(document.createProcessingInstruction(target, data));
    else if (comments) parent.appendChild(document.createComment(markup.slice('<!--'.length, -'-->'.length)));
  };
  const fill = (parent: Element, { content }: SourceElement): Element => {
    for (const found of content) {
      const child = found === without ? instead : found;
      if (typeof child === 'string') parent.appendChild(document.createTextNode(child));
      else if (child instanceof SourceElement) parent.appendChild(fill(domElement(document, child), child));
      else if (child) appendMarkup(parent, child);
    }
    return parent;
  };

  const attributes = isExclusive ? element.attributes : withInherited(element, algorithm);
  const top = domElement(document, { ...element, attributes, namespaces: element.scope.declarations() });
  // Given no prefix, xml-crypto would look for a list in the element itself.
  const options = { inclusiveNamespacesPrefixList: [...prefixes, ' '] };
  const xml = new (isExclusive ? Exclusive : Inclusive)().process(fill(top, element), options);
  return [...before, xml, ...after].join('\n');
}

/** Inclusive canonicalization gives an element the `xml:lang` and the like that are in force there. */
function withInherited(element: SourceElement, algorithm: string): XmlNodeAttribute[] {
  const attributes = [...element.attributes];
  const taken = new Set(attributes.flatMap(({ namespace, localName }) => (namespace === XML ? localName : [])));
  if (algorithm.startsWith(VERSION_1_1)) taken.add('id');
  for (let outer = element.parent; outer; outer = outer.parent) {
    for (const attribute of outer.attributes) {
      if (attribute.namespace !== XML || taken.has(attribute.localName)) continue;
      taken.add(attribute.localName);
      attributes.push(attribute);
    }
  }
  return attributes;
}
