import type { SignDocumentOptions } from './options.js';
import type { SourceDocument, SourceElement } from './source.js';

/** What a standard prescribes for the signatures of its elements. These are the defaults of the options. */
export interface Standard extends Pick<SignDocumentOptions, 'hash' | 'canonicalization' | 'prefix'> {
  readonly namespaces: RegExp;
  /** The attribute whose value a reference names. These standards never sign a document as a whole. */
  readonly idAttribute: string;
  /** The elements that may be meant where no id is given. */
  signable(source: SourceDocument): readonly SourceElement[];
  /** The child of the signed element that the signature follows. Without this, it is the element's last sibling. */
  follows?(element: SourceElement): SourceElement | undefined;
  /** Whether an element may be signed at this depth. */
  isInPlace?(element: SourceElement): boolean;
}

/** NF-e, and CT-e and MDF-e, which are made alike. */
const BRAZIL: Standard = {
  namespaces: /^http:\/\/www\.portalfiscal\.inf\.br\//,
  hash: 'sha1',
  canonicalization: 'inclusive',
  prefix: '',
  idAttribute: 'Id',
  signable: ({ all }) =>
    all.filter((one) => BRAZIL.namespaces.test(one.namespace) && one.attribute('Id') !== undefined),
  // A batch or a receipt holds the document, which holds the signed element.
  isInPlace: ({ parent, namespace }) => parent?.namespace === namespace && !parent.parent?.parent,
};

const SAML: Standard = {
  namespaces: /^urn:oasis:names:tc:SAML:2\.0:/,
  idAttribute: 'ID',
  signable: ({ root }) => (root.attribute('ID') === undefined ? [] : [root]),
  follows: ({ elements: [first] }) => (first?.localName === 'Issuer' ? first : undefined),
};

export function standardOf({ namespace }: SourceElement): Standard | undefined {
  return [BRAZIL, SAML].find(({ namespaces }) => namespaces.test(namespace));
}
