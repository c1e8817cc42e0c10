import type { Cipher } from '../../../plan/service.js';
import { attribute, type SourceNode } from '../../documents/tree.js';

export const POLICY =
  /^http:\/\/(www\.w3\.org\/(ns|2006\/07)\/ws-policy|schemas\.xmlsoap\.org\/ws\/200\d\/\d\d\/policy)$/;
const ADDRESSING = /^http:\/\/www\.w3\.org\/200\d\/\d\d\/addressing\/(wsdl|metadata)$/;
const OLD_ADDRESSING = /^http:\/\/schemas\.xmlsoap\.org\/ws\/2004\/0\d\/(addressing(\/policy)?|policy\/addressing)$/;
const MTOM = /\/optimizedmimeserialization$|^http:\/\/www\.w3\.org\/2007\/08\/soap12-mtom-policy$/;

const SECURITY =
  /^http:\/\/(schemas\.xmlsoap\.org\/ws\/2005\/07\/securitypolicy|docs\.oasis-open\.org\/ws-sx\/ws-securitypolicy\/\d+)$/;
/** The standard has no suites with AES-GCM, and these are the ones in use. */
const CXF = 'http://cxf.apache.org/custom/security-policy';
const MICROSOFT_HTTP = 'http://schemas.microsoft.com/ws/06/2004/policy/http';

/** What an assertion asks for. */
export type PolicyRequirement =
  | 'mtom'
  | 'addressing'
  | 'old addressing'
  | 'transport binding'
  | 'https'
  | 'certificate'
  | 'basic'
  | 'digest'
  | 'ntlm'
  | 'token'
  | 'hashed password'
  | 'timestamp'
  | 'signing key'
  | 'signed parts'
  | 'encrypted body'
  | 'other encryption'
  | Cipher
  | 'triple des'
  | 'rsa-1_5'
  | `recipient ${'issuerSerial' | 'thumbprint' | 'keyIdentifier'}`
  | 'sha1'
  | 'issuerSerial'
  | 'thumbprint'
  | 'subjectKeyIdentifier'
  | 'unsupported';

/** The assertions of WS-SecurityPolicy. Those with no demand only hold others, or ask for what is done anyway. */
const SECURITY_ASSERTIONS: readonly (readonly [RegExp, PolicyRequirement | undefined])[] = [
  [/^TransportBinding$/, 'transport binding'],
  [/^HttpsToken$/, 'https'],
  [/^RequireClientCertificate$/, 'certificate'],
  [/^HttpBasicAuthentication$/, 'basic'],
  [/^HttpDigestAuthentication$/, 'digest'],
  [/^UsernameToken$/, 'token'],
  [/^HashPassword$/, 'hashed password'],
  [/^IncludeTimestamp$/, 'timestamp'],
  [/^X509Token$/, 'signing key'],
  [/^Signed(Parts|Elements)$/, 'signed parts'],
  [/^(Content)?Encrypted(Parts|Elements)$|^EncryptSignature$|EncryptedSupportingTokens$/, 'other encryption'],
  [/^(Basic\d+|TripleDes)(Rsa15)?$/, 'sha1'],
  [/^RequireIssuerSerialReference$/, 'issuerSerial'],
  [/^RequireThumbprintReference$/, 'thumbprint'],
  [/^RequireKeyIdentifierReference$/, 'subjectKeyIdentifier'],
  [/^AsymmetricBinding$|^(Transport|Initiator|Recipient)(Signature|Encryption)?Token$|SupportingTokens$/, undefined],
  [
    /^AlgorithmSuite$|^(Basic\d+|TripleDes)|^Layout$|^Strict$|^Lax(TsFirst)?$|^Wss(1[01]|X509V|UsernameToken)/,
    undefined,
  ],
  [/^(OnlySignEntireHeadersAndBody|ProtectTokens|Created|Nonce|Required(Parts|Elements))$|^MustSupport/, undefined],
];

export function isPolicy(node: SourceNode, localName: string): boolean {
  return node.localName === localName && POLICY.test(node.namespace);
}

/** The `wsam:Action` of a port type's message, in any of the namespaces that it has had. */
export function explicitAction(node: SourceNode): string | undefined {
  const isAddressing = (namespace: string): boolean => ADDRESSING.test(namespace) || OLD_ADDRESSING.test(namespace);
  const found = node.attributes.find(({ namespace, localName }) => localName === 'Action' && isAddressing(namespace));
  return found?.value.trim() || undefined;
}

/** Undefined for an assertion that asks nothing of us. */
export function requirementOf(node: SourceNode): PolicyRequirement | undefined {
  const { namespace, localName } = node;
  const feature = featureOf(node);
  if (feature) return feature;
  if (
    isSet(node, 'Ignorable') ||
    node.attributes.some((one) => one.localName === 'visibility' && one.value === 'private')
  )
    return undefined;
  if (ADDRESSING.test(namespace) && localName === 'AnonymousResponses') return undefined;
  if (namespace === MICROSOFT_HTTP && /^(Basic|Digest|Ntlm|Negotiate)Authentication$/.test(localName)) {
    return localName.replace('Authentication', '').replace('Negotiate', 'Ntlm').toLowerCase() as PolicyRequirement;
  }
  if (namespace === CXF && /^Basic(128|192|256)GCM$/.test(localName)) return 'sha1';
  if (!SECURITY.test(namespace)) return 'unsupported';
  // An EncryptedParts that lists nothing stands for the body.
  if (localName === 'EncryptedParts' && node.children.every((part) => part.localName === 'Body'))
    return 'encrypted body';
  // WCF lists the options of WS-Trust whether or not a token uses it.
  if (isWithin(node, /^Trust1[03]$/)) return undefined;
  const [known, requirement] = SECURITY_ASSERTIONS.find(([names]) => names.test(localName)) ?? [];
  if (!known) return 'unsupported';
  // The receiver's certificate is no key of the sender's, and a certificate that is sent needs no reference.
  if (isWithin(node, /^Recipient/)) return undefined;
  const isReference = /Reference$/.test(localName);
  return isReference && !/\/Never$/.test(inclusionOf(node)) ? undefined : requirement;
}

/** What else an assertion asks for, which counts only where the body is encrypted. */
export function encryptionRequirementsOf(node: SourceNode): PolicyRequirement[] {
  const { namespace, localName } = node;
  if (!SECURITY.test(namespace) && namespace !== CXF) return [];
  if (localName.startsWith('TripleDes')) return ['triple des'];
  const [, bits, gcm] = /^Basic(128|192|256)(GCM)?/.exec(localName) ?? [];
  if (bits) {
    const cipher = `aes${bits}-${gcm ? 'gcm' : 'cbc'}` as Cipher;
    return localName.endsWith('Rsa15') ? [cipher, 'rsa-1_5'] : [cipher];
  }
  if (!/^Require.*Reference$/.test(localName) || !isWithin(node, /^Recipient(Encryption)?Token$/)) return [];
  const reference = SECURITY_ASSERTIONS.find(([names]) => names.test(localName))?.[1];
  return reference ? [`recipient ${reference}` as PolicyRequirement] : [];
}

/** WS-SecurityPolicy 1.1 has an attribute for what later versions nest. */
export function requiresCertificate(node: SourceNode): boolean {
  return node.localName === 'HttpsToken' && attribute(node, 'RequireClientCertificate') === 'true';
}

export function isSet({ attributes }: SourceNode, name: string): boolean {
  return attributes.some(({ localName, value }) => localName === name && /^\s*(true|1)\s*$/.test(value));
}

export function isWithin(node: SourceNode | undefined, names: RegExp): boolean {
  return node !== undefined && (names.test(node.localName) || isWithin(node.parent, names));
}

function inclusionOf(node: SourceNode | undefined): string {
  if (!node) return '';
  return (
    node.attributes.find(({ localName }) => localName === 'IncludeToken')?.value.trim() ?? inclusionOf(node.parent)
  );
}

export function featureOf({ namespace, localName }: SourceNode): PolicyRequirement | undefined {
  if (localName === 'OptimizedMimeSerialization' || localName === 'MTOM')
    return MTOM.test(namespace) ? 'mtom' : undefined;
  if (localName !== 'UsingAddressing' && localName !== 'Addressing') return undefined;
  if (ADDRESSING.test(namespace)) return 'addressing';
  return OLD_ADDRESSING.test(namespace) ? 'old addressing' : undefined;
}
