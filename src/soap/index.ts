export { BindingError, type BindingIssue } from '../codec/errors.js';
export type { IssueCode } from '../codec/issue-codes.js';
export type {
  Cipher,
  OperationPlan,
  PartPlan,
  PortPlan,
  SecurityPolicy,
  ServicePlan,
  SignedPart,
  SoapVersion,
} from '../plan/service.js';
export { type AddressingOptions, addressing } from './addressing/addressing.js';
export {
  type Attachment,
  type AttachmentInput,
  blobAttachment,
  blobOf,
  findAttachment,
} from './attachments/attachment.js';
export { type AttachmentOptions, attachments } from './attachments/attachments.js';
export type { AttachmentStore } from './attachments/spool.js';
export { SoapClient } from './client/client.js';
export type {
  CallOptions,
  CallResponse,
  CommonOptions,
  HeadersOf,
  MethodsOf,
  NoHeaders,
  StubOptions,
} from './client/options.js';
export type { Transport, TransportRequest, TransportResponse } from './client/transport.js';
export { soapEncoding } from './encoding/soap-encoding.js';
export { withHeaderBlocks } from './envelope/add-header-blocks.js';
export type { RawXml } from './envelope/raw-xml.js';
export { SoapFault, type SoapFaultOptions } from './fault.js';
export type { HttpHeaders } from './http/headers.js';
export { bodyText, type HttpMessage, type HttpRequest, type HttpResponse } from './http/message.js';
export type { Exchange, Interceptor, Next } from './interceptor.js';
export { type LoggingOptions, logging } from './logging.js';
export { SecurityError, type SecurityFailure } from './security/error.js';
export type { NonceStore } from './security/nonces.js';
export type { Encryption, SecurityOptions, Signatures, UsernameToken, Users } from './security/options.js';
export { type PolicyHandling, policyCheck } from './security/policy.js';
export { security } from './security/security.js';
export { type Sender, type Signer, senderOf } from './security/sender.js';
export { createHandler } from './service/handler.js';
export type { ServiceContext, ServiceHandler, ServiceOptions, SoapHandler, WsdlDocuments } from './service/options.js';
export { type StreamingOptions, streamReply } from './stream/stream-reply.js';
export { TransportError, type TransportErrorOptions, type TransportFailure } from './transport-error.js';
