import { type BinaryLike, createHash, type KeyObject, verify } from 'node:crypto';
import { C14nCanonicalization, ExclusiveCanonicalization, SignedXml } from 'xml-crypto';
import { compare } from '../../codec/values/lexical/decimal.js';
import { SecurityError } from '../../soap/security/error.js';
import { DSIG } from '../../soap/security/namespaces.js';
import { type Identity, inXmlForm } from './identity.js';
import type { Hash } from './options.js';
import type { Outline } from './outline.js';

const MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
const XMLENC = 'http://www.w3.org/2001/04/xmlenc#';
export const INCLUSIVE = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
export const ENVELOPED_SIGNATURE = `${DSIG}enveloped-signature`;
export const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';

/** For each hash, its name as a digest and in a signature by each type of key. */
export const ALGORITHMS: Readonly<Record<Hash, Readonly<Record<'digest' | 'rsa' | 'ec', string>>>> = {
  sha1: { digest: `${DSIG}sha1`, rsa: `${DSIG}rsa-sha1`, ec: `${MORE}ecdsa-sha1` },
  sha256: { digest: `${XMLENC}sha256`, rsa: `${MORE}rsa-sha256`, ec: `${MORE}ecdsa-sha256` },
  sha384: { digest: `${MORE}sha384`, rsa: `${MORE}rsa-sha384`, ec: `${MORE}ecdsa-sha384` },
  sha512: { digest: `${XMLENC}sha512`, rsa: `${MORE}rsa-sha512`, ec: `${MORE}ecdsa-sha512` },
};

export function acceptedHashes(acceptSha1: boolean): Hash[] {
  return (Object.keys(ALGORITHMS) as Hash[]).filter((name) => acceptSha1 || name !== 'sha1');
}

export function unsupported(algorithm: string): SecurityError {
  const reason = Object.values(ALGORITHMS.sha1).includes(algorithm)
    ? 'the signature uses SHA-1; to accept that, set acceptSha1'
    : `the signature uses the unsupported algorithm ${JSON.stringify(algorithm.slice(0, 200))}`;
  return new SecurityError('UnsupportedAlgorithm', reason);
}

/** Whether `value` is the signature of `info` by this key, which must be of the type that the algorithm names. */
export function isSignedBy(key: KeyObject, type: string, hash: Hash, info: string, value: string): boolean {
  return (
    key.asymmetricKeyType === type && verify(hash, Buffer.from(info), inXmlForm(key), Buffer.from(value, 'base64'))
  );
}

type Order = -1 | 0 | 1;

interface DomName {
  readonly prefix: string;
  readonly namespaceURI?: string | null;
  readonly localName: string;
}

/** xml-crypto sorts prefixes by the locale, and so puts `ns1` before `SOAP-ENV`. The standard goes by code point. */
const byPrefix = (a: DomName, b: DomName): Order => compare(a.prefix, b.prefix) as Order;

/** xml-crypto joins the two, which goes wrong where one namespace starts with another. */
const byName = (a: DomName, b: DomName): Order =>
  (compare(a.namespaceURI ?? '', b.namespaceURI ?? '') || compare(a.localName, b.localName)) as Order;

export function canonicalizer(
  Base: typeof ExclusiveCanonicalization | typeof C14nCanonicalization,
  outline?: Outline,
): typeof ExclusiveCanonicalization {
  return class extends (Base as typeof ExclusiveCanonicalization) {
    override nsCompare = byPrefix;
    override attrCompare = byName;

    override process(...call: Parameters<ExclusiveCanonicalization['process']>): string {
      outline?.restore(call[0] as Element);
      return super.process(...call);
    }
  };
}

/**
 * An xml-crypto that knows only these hashes, and neither HMAC nor any transform that changes what is signed.
 * @param keys What signs, or the public keys to try.
 * @param onMatch Is told which of them made the signature.
 */
export function signedXml(
  outline: Outline | undefined,
  hashes: readonly Hash[],
  keys: Identity | readonly KeyObject[],
  onMatch?: (index: number) => void,
): SignedXml {
  // xml-crypto insists on a private key, and only hands it to the algorithms below.
  const signed = new SignedXml({ privateKey: 'unused', idMode: 'wssecurity', canonicalizationAlgorithm: EXCLUSIVE });
  signed.CanonicalizationAlgorithms = {
    [EXCLUSIVE]: canonicalizer(ExclusiveCanonicalization, outline),
    [INCLUSIVE]: canonicalizer(C14nCanonicalization, outline),
    // The signature is in nothing that it may cover, so this takes nothing out.
    [ENVELOPED_SIGNATURE]: class {
      getAlgorithmName = () => ENVELOPED_SIGNATURE;
      process = (node: Node) => node;
    },
  };
  signed.HashAlgorithms = {};
  signed.SignatureAlgorithms = {};
  for (const hash of hashes) {
    const names = ALGORITHMS[hash];
    signed.HashAlgorithms[names.digest] = class {
      getAlgorithmName = () => names.digest;
      getHash = (xml: string) => createHash(hash).update(xml).digest('base64');
    };
    for (const type of ['rsa', 'ec'] as const) {
      signed.SignatureAlgorithms[names[type]] = class {
        getAlgorithmName = () => names[type];
        getSignature = (): never => {
          throw new TypeError('signing is asynchronous');
        };
        getSignatureAsync = async (info: BinaryLike) =>
          (await (keys as Identity).sign(Buffer.from(info as string), hash)).toString('base64');
        verifySignature = (info: string, _key: unknown, value: string): boolean => {
          const index = (keys as readonly KeyObject[]).findIndex((key) => isSignedBy(key, type, hash, info, value));
          if (index >= 0) onMatch?.(index);
          return index >= 0;
        };
      };
    }
  }
  return signed;
}
