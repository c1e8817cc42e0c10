import { describeValue } from '../../codec/values/describe.js';
import { WSU } from '../../soap/security/namespaces.js';
import { clark } from '../../xml/names.js';
import type { XmlNode } from '../../xml/node.js';
import type { X509Options } from './options.js';

const TIMESTAMP = `{${WSU}}Timestamp`;

export function checkSignedParts({ signedParts, unsigned = [] }: X509Options): void {
  if (signedParts === undefined) return;
  const known = "'body', 'timestamp' and '{namespace}localName'";
  if (!Array.isArray(signedParts)) throw new TypeError(`signedParts must be an array of ${known}`);
  for (const part of signedParts) {
    if (/^(body|timestamp|\{[^{}]*\}[^\s{}:]+)$/.test(part)) continue;
    throw new TypeError(`signedParts has ${describeValue(part)}, and takes only ${known}`);
  }
  // Any other signature would be good for any message, and for ever.
  if (!signedParts.includes('body') && !signedParts.includes('timestamp')) {
    throw new TypeError("signedParts must have 'body' or 'timestamp'");
  }
  const both = unsigned.find((name) => signedParts.includes(name === TIMESTAMP ? 'timestamp' : name));
  if (both) throw new TypeError(`${both} is in both signedParts and unsigned`);
}

export function signsBody({ signedParts }: X509Options): boolean {
  return signedParts?.includes('body') ?? true;
}

export function allowsUnsigned(options: X509Options, what: XmlNode | 'attachments' | 'faults'): boolean {
  const { signedParts, unsigned = [] } = options;
  const name = typeof what === 'string' ? what : clark(what);
  if (unsigned.some((allowed) => allowed === name)) return true;
  if (typeof what === 'string') return what === 'attachments' && !signsBody(options);
  return signedParts?.every((part) => (part === 'timestamp' ? TIMESTAMP : part) !== name) ?? false;
}
