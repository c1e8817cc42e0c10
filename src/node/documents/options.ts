import type { X509Certificate } from 'node:crypto';
import type { XmlBinding } from '../../codec/binding.js';
import type { XmlLimits } from '../../xml/limits.js';
import type { Hash, KeyInput, KeyOptions, TrustInput } from '../security/options.js';

/**
 * Where a signature goes: as the `first` or the `last` child of the signed element, as its next `sibling`, `after` one
 * of its children, or at the end of an element `inside` it. A name is a local name, and means the last such element.
 */
export type SignaturePlace = 'first' | 'last' | 'sibling' | { readonly after: string } | { readonly inside: string };

/** What signing and verifying a document both take. */
export interface DocumentSignatureOptions extends XmlLimits {
  /** The id of the signed element. */
  readonly id?: string | undefined;
  /** The local name of the attribute that holds ids, if it is not `Id`, `ID` or `id`. */
  readonly idAttribute?: string | undefined;
  /** The binding whose schema says where a signature goes, and whether one is required. */
  readonly binding?: XmlBinding | undefined;
}

/** How a document is signed. The defaults differ for NF-e and SAML, which prescribe their own. */
export interface SignDocumentOptions extends KeyOptions, DocumentSignatureOptions {
  /** The private key, or a function that signs with it. */
  readonly key: KeyInput;
  /** By default, where the schema of `binding` has it, or else `'last'`. */
  readonly place?: SignaturePlace | undefined;
  /**
   * The hash for the digest and the signature.
   * @defaultValue `'sha256'`
   */
  readonly hash?: Hash | undefined;
  /**
   * The kind of XML canonicalization.
   * @defaultValue `'exclusive'`
   */
  readonly canonicalization?: 'exclusive' | 'inclusive' | undefined;
  /**
   * The prefix of the signature's elements, or `''` for none.
   * @defaultValue `'ds'`
   */
  readonly prefix?: string | undefined;
  /** Removes the signatures that the element has already. */
  readonly replace?: boolean | undefined;
}

/** Who may sign a document, and which element of it is wanted. */
export interface VerifyDocumentOptions extends DocumentSignatureOptions {
  /** The certificates that may sign, or a function that decides. */
  readonly trust: TrustInput;
  /**
   * Where the signed element must stand, as local names from the root, such as `'Response/Assertion'`. By default it
   * must be the root or a child of the root.
   */
  readonly path?: string | undefined;
  /** When the signer's certificate must have been valid. By default, now. */
  readonly at?: Date | undefined;
  /** Whether SHA-1 is accepted. By default only for NF-e, which prescribes it. */
  readonly acceptSha1?: boolean | undefined;
  /**
   * The most references in a signature, and the most signatures of one element.
   * @defaultValue 32
   */
  readonly maxReferences?: number | undefined;
}

/** What a trusted key has signed. */
export interface VerifiedDocument {
  /** The signed document or element in canonical form, with nothing that the signature does not cover. */
  readonly xml: string;
  /** The certificate of that key. */
  readonly signer: X509Certificate;
}
