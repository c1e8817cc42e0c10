import { listOf } from '../../../codec/errors.js';
import type { Operation, Port } from '../../../contract/wsdl/model.js';
import { describePolicy } from '../../../soap/security/policy.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';

type PolicyMethods = readonly { readonly operation: Operation }[];

const STANDARDS: readonly (readonly [RegExp, string])[] = [
  [/^EncryptBeforeSigning$/, 'a signature over encrypted content'],
  [/Encrypt/, 'encryption of something other than the whole body'],
  [/^TripleDes/, 'encryption with Triple DES'],
  [/^SamlToken$/, 'SAML'],
  [/^IssuedToken$/, 'WS-Trust'],
  [/^Sec(ureConversation|urityContext)Token$/, 'WS-SecureConversation'],
  [/^(KerberosToken|SpnegoContextToken)$/, 'Kerberos'],
  [/^SymmetricBinding$/, 'a shared session key'],
  [/^RMAssertion$/, 'WS-ReliableMessaging'],
  [/^BinaryEncoding$/, "WCF's binary encoding"],
];

/** A sentence for each distinct policy among the operations of a port. */
export function requirementsOf(
  { policy }: Port,
  methods: PolicyMethods,
  side: 'client' | 'service' = 'client',
): string[] {
  const users = new Map<string, string[]>();
  for (const { operation } of methods) {
    const text = describePolicy(policy.operations.get(operation.name)?.alternatives ?? [], side);
    if (text !== undefined) users.set(text, [...(users.get(text) ?? []), operation.name]);
  }
  return Array.from(users, ([text, names]) =>
    names.length === methods.length ? `demands ${text}` : `demands, for ${listOf(names, 'and')}, ${text}`,
  );
}

/** One warning for each assertion or extension that cannot be met. */
export function unsupportedPolicies(ports: readonly Port[], methods: PolicyMethods): Diagnostic[] {
  return ports
    .filter(({ isHttp }) => isHttp)
    .flatMap((port) => {
      const lacking = methods.flatMap(({ operation }) => port.policy.operations.get(operation.name)?.unsupported ?? []);
      return [...new Map(lacking.map((one) => [one.name, one])).values()].map(({ name, place }): Diagnostic => {
        const standard = STANDARDS.find(([names]) => names.test(name))?.[1];
        return {
          severity: 'warning',
          code: 'unsupported-policy',
          message: `the port ${port.name} demands <${name}>${standard ? `, which is ${standard}` : ''}, and xmlbind does not provide that`,
          place,
          help: "choose another port with --port; or meet it in an interceptor or a gateway, and pass securityPolicy: 'elsewhere'",
        };
      });
    });
}
