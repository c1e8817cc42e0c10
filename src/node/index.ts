/// <reference types="node" preserve="true" />

export { SecurityError } from '../soap/security/error.js';
export type {
  DocumentSignatureOptions,
  SignaturePlace,
  SignDocumentOptions,
  VerifiedDocument,
  VerifyDocumentOptions,
} from './documents/options.js';
export { signDocument, verifyDocument } from './documents/signatures.js';
export { type NodeListener, toNodeListener } from './listener.js';
export { readWsdl } from './read-wsdl.js';
export type { KeyTransport, X509EncryptionOptions } from './security/encryption/options.js';
export { x509Encryption } from './security/encryption/x509-encryption.js';
export type { KeyInput, KeyOptions, SigningFunction, TrustInput, X509Options } from './security/options.js';
export { x509 } from './security/x509.js';
export { type TemporaryFileOptions, temporaryFiles } from './temporary-files.js';
export type {
  CookieJar,
  Credentials,
  NodeTransportOptions,
  NtlmCredentials,
  RetryOptions,
  TokenSource,
} from './transport/options.js';
export { type NodeTransport, nodeTransport } from './transport/transport.js';
