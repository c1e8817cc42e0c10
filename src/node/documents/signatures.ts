import { checkOptions, type OptionNames } from '../../soap/known-options.js';
import { Trust } from '../security/certificates.js';
import { loadIdentity } from '../security/identity.js';
import type {
  DocumentSignatureOptions,
  SignDocumentOptions,
  VerifiedDocument,
  VerifyDocumentOptions,
} from './options.js';

const SHARED: OptionNames<DocumentSignatureOptions> = {
  id: true,
  idAttribute: true,
  binding: true,
  maxDepth: true,
  maxAttributes: true,
  maxNameLength: true,
  maxEntityCharacters: true,
};

const SIGNING: OptionNames<SignDocumentOptions> = {
  ...SHARED,
  key: true,
  passphrase: true,
  certificate: true,
  place: true,
  hash: true,
  canonicalization: true,
  prefix: true,
  replace: true,
};

const VERIFYING: OptionNames<VerifyDocumentOptions> = {
  ...SHARED,
  trust: true,
  path: true,
  at: true,
  acceptSha1: true,
  maxReferences: true,
};

/** Adds an XML signature over the document, or over the element that has `id`. No other character changes. */
export function signDocument(xml: string, options: SignDocumentOptions): Promise<string>;
/** Signs the bytes of a file, which keep their encoding. */
export function signDocument(xml: Uint8Array, options: SignDocumentOptions): Promise<Uint8Array>;
export async function signDocument(
  xml: string | Uint8Array,
  options: SignDocumentOptions,
): Promise<string | Uint8Array> {
  checkOptions(options, SIGNING, 'signDocument');
  const identity = loadIdentity(options);
  // xml-crypto is loaded by the first document, so that importing xmlbind/node stays quick.
  return (await import('./sign.js')).sign(xml, identity, options);
}

/** Gives what a trusted key has signed in a document, or throws a `SecurityError`. Unmarshal that, never the input. */
export async function verifyDocument(
  xml: string | Uint8Array,
  options: VerifyDocumentOptions,
): Promise<VerifiedDocument> {
  checkOptions(options, VERIFYING, 'verifyDocument');
  const { trust, at = new Date() } = options;
  if (!trust) throw new TypeError('verifyDocument() needs trust: the certificates that may sign');
  if (!(at instanceof Date) || Number.isNaN(at.getTime())) throw new TypeError('at must be a valid Date');
  return (await import('./verify.js')).verify(xml, new Trust(trust), options);
}
