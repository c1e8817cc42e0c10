import type { SecurityPolicy, SignedPart } from '../../../plan/service.js';
import { XmlNode as Element } from '../../../xml/node.js';
import { attribute, placeOf, type SourceNode } from '../../documents/tree.js';
import type { Problems } from '../../problems.js';
import type { OperationPolicy, PortPolicy } from '../model.js';
import { isPolicy, isWithin, type PolicyRequirement } from './assertions.js';
import { type Alternatives, allOf, Normalizer, type PolicyAssertion } from './normal-form.js';

/** The elements of a WSDL that make up one port. */
export interface PortElements {
  readonly service?: SourceNode | undefined;
  readonly port?: SourceNode | undefined;
  readonly binding: SourceNode;
  readonly portType: SourceNode | undefined;
  /** The message that an `input` or an `output` of the port type names. */
  readonly messageOf?: (use: SourceNode) => SourceNode | undefined;
}

/** Finds out from WS-Policy, and from the extensions before it, what a port demands. */
export class Policies {
  readonly #normalizer: Normalizer;
  readonly #attachments: SourceNode[] = [];

  constructor(problems: Problems) {
    this.#normalizer = new Normalizer(problems);
  }

  /** Takes an extension at the top of a WSDL. */
  add(node: SourceNode): void {
    if (isPolicy(node, 'Policy')) this.#normalizer.add(node);
    else if (isPolicy(node, 'PolicyAttachment')) this.#attachments.push(node);
  }

  of({ service, port, binding, portType, messageOf }: PortElements): PortPolicy {
    const whole = this.#on([binding.parent, service, port, binding, portType]);
    const operations = new Map<string, Alternatives>();
    const declared = [binding, portType].flatMap((owner) => owner?.children.filter(isNamed('operation')) ?? []);
    for (const operation of declared) {
      const name = nameOf(operation);
      const messages = (['input', 'output'] as const).map((only) =>
        this.#on(operation.children.filter(isNamed(only)).flatMap((use) => [use, messageOf?.(use)])).map((asked) =>
          asked.map((one) => ({ ...one, only })),
        ),
      );
      operations.set(name, allOf([operations.get(name) ?? whole, this.#on([operation]), ...messages]));
    }
    const mentioned = new Set([whole, ...operations.values()].flat(2).map(({ requirement }) => requirement));
    // One operation's policy does not bind the others.
    const isRequired = (wanted: PolicyRequirement): boolean =>
      whole.every((asked) => asked.some(({ requirement }) => requirement === wanted));
    const addressing = (['addressing', 'old addressing'] as const).find((one) => mentioned.has(one));
    const mtom = isRequired('mtom') ? 'required' : 'optional';
    return {
      mtom: mentioned.has('mtom') ? mtom : undefined,
      addressing: addressing && {
        version: addressing === 'addressing' ? '1.0' : '2004/08',
        required: isRequired(addressing),
      },
      referenceParameters: referenceParametersOf(port),
      operations: new Map(Array.from(operations, ([name, alternatives]) => [name, operationPolicy(alternatives)])),
    };
  }

  #on(subjects: readonly (SourceNode | undefined)[]): Alternatives {
    const attached = subjects.flatMap((subject) => {
      if (!subject) return [];
      // The policies at the top of a WSDL are only defined there.
      const own = subject.parent
        ? subject
        : { ...subject, children: subject.children.filter(({ localName }) => !/^Policy/.test(localName)) };
      return [own, ...this.#attachments.filter((attachment) => appliesTo(attachment, subject))];
    });
    return allOf(attached.map((node) => this.#normalizer.attachedTo(node)));
  }
}

function isNamed(name: string): (node: SourceNode) => boolean {
  return ({ localName }) => localName === name;
}

function nameOf(node: SourceNode): string {
  return attribute(node, 'name') ?? attribute(node, 'ref')?.replace(/.*:/, '') ?? '';
}

/** An attachment names its subject by an identifier such as `#wsdl11.bindingOperation(B/pay)`, or a port by its address. */
function appliesTo(attachment: SourceNode, subject: SourceNode): boolean {
  const chain: SourceNode[] = [];
  for (let node: SourceNode | undefined = subject; node?.parent; node = node.parent) chain.unshift(node);
  const [top, second, message] = chain;
  const isPort = top?.localName === 'service' && second !== undefined;
  const kind = isPort
    ? second.localName
    : `${top?.localName}${second ? 'Operation' : ''}${message ? `.${message.localName}` : ''}`;
  const identifier = `.${kind}(${chain.slice(0, 2).map(nameOf).join('/')})`;
  const address = isPort ? subject.children.map((child) => attribute(child, 'location')).find(Boolean) : undefined;
  const scopes = attachment.children.filter(isNamed('AppliesTo')).flatMap(({ children }) => children);
  return scopes.some(
    ({ text, children }) => text.trim().endsWith(identifier) || children.some((child) => child.text.trim() === address),
  );
}

/** Where some alternatives can be met, the others are of no interest. */
function operationPolicy(alternatives: Alternatives): OperationPolicy {
  const all = alternatives.map((asked) => ({ asked, unsupported: unsupportedIn(asked) }));
  const possible = all.filter(({ unsupported }) => unsupported.length === 0);
  const kept = possible.length > 0 ? possible : all.slice(0, 1);
  const policies = new Map(kept.map(securityPolicy).map((policy) => [JSON.stringify(policy), policy]));
  return {
    alternatives: [...policies.values()],
    unsupported: kept.flatMap(({ unsupported }) =>
      unsupported.map((node) => ({ name: node.localName, place: placeOf(node) })),
    ),
  };
}

/** TLS stands for the signing and the encryption that a policy asks for beside a transport binding. */
function unsupportedIn(asked: readonly PolicyAssertion[]): SourceNode[] {
  const hasTls = asked.some(({ requirement }) => requirement === 'transport binding');
  const lacks = new Set<PolicyRequirement>(['unsupported']);
  if (!hasTls) lacks.add('other encryption');
  if (encryptedIn(asked)) lacks.add('triple des');
  const lacking = asked.filter(({ requirement }) => lacks.has(requirement));
  return [...new Map(lacking.map(({ node }) => [node.localName, node])).values()];
}

function encryptedIn(asked: readonly PolicyAssertion[]): SecurityPolicy['encryption'] {
  const bodies = asked.filter(({ requirement }) => requirement === 'encrypted body');
  if (bodies.length === 0 || asked.some(({ requirement }) => requirement === 'transport binding')) return undefined;
  if (bodies.every(({ only }) => only === 'input')) return 'request';
  return bodies.every(({ only }) => only === 'output') ? 'reply' : 'both';
}

function securityPolicy({
  asked,
  unsupported,
}: {
  asked: readonly PolicyAssertion[];
  unsupported: SourceNode[];
}): SecurityPolicy {
  const has = (wanted: PolicyRequirement): true | undefined =>
    asked.some(({ requirement }) => requirement === wanted) || undefined;
  const first = <Wanted extends PolicyRequirement>(...wanted: Wanted[]): Wanted | undefined => wanted.find(has);
  const isSigned = has('signing key');
  // What is attached to the port or the operation holds for both messages.
  const signsReply = asked.some(({ requirement, only }) => requirement === 'signed parts' && only !== 'input');
  const encryption = encryptedIn(asked);
  const policy: { [Key in keyof SecurityPolicy]: SecurityPolicy[Key] | undefined } = {
    https: has('https'),
    login: first('certificate', 'basic', 'digest', 'ntlm'),
    token: has('token') && (has('hashed password') ? 'digest' : 'text'),
    timestamp: has('timestamp'),
    signature: isSigned && (has('transport binding') || !signsReply ? 'request' : 'both'),
    signedParts: has('transport binding') && has('timestamp') && endorsedParts(asked),
    hash: isSigned && first('sha1'),
    keyReference: isSigned && first('issuerSerial', 'thumbprint', 'subjectKeyIdentifier'),
    encryption,
    cipher: encryption && first('aes256-gcm', 'aes192-gcm', 'aes128-gcm', 'aes256-cbc', 'aes192-cbc', 'aes128-cbc'),
    keyTransport: encryption && first('rsa-1_5'),
    recipientReference:
      encryption && (['issuerSerial', 'thumbprint', 'keyIdentifier'] as const).find((one) => has(`recipient ${one}`)),
    unsupported: unsupported.length > 0 ? unsupported.map(({ localName }) => localName) : undefined,
  };
  return Object.fromEntries(Object.entries(policy).filter(([, value]) => value !== undefined));
}

/**
 * Beside a transport binding, an endorsing certificate signs the Timestamp and what its own assertion lists. Undefined
 * where there is none, or where the parts are not listed by name.
 */
function endorsedParts(asked: readonly PolicyAssertion[]): SignedPart[] | undefined {
  const endorsing = asked.filter(({ node }) => isWithin(node, /Endorsing\w*SupportingTokens$/));
  if (!endorsing.some(({ requirement }) => requirement === 'signing key')) return undefined;
  const parts = new Set<SignedPart>(['timestamp']);
  for (const { node } of endorsing.filter(({ requirement }) => requirement === 'signed parts')) {
    // An empty list stands for the whole message.
    if (node.children.length === 0) return undefined;
    for (const part of node.children) {
      const name = attribute(part, 'Name');
      if (part.localName === 'Body') parts.add('body');
      else if (name) parts.add(`{${attribute(part, 'Namespace') ?? ''}}${name}`);
      else return undefined;
    }
  }
  return [...parts];
}

function referenceParametersOf(port: SourceNode | undefined): string[] {
  const lists = port?.children.filter(isNamed('EndpointReference')).flatMap(({ children }) => children) ?? [];
  return lists
    .filter(({ localName }) => /^Reference(Parameters|Properties)$/.test(localName))
    .flatMap(({ children, namespace }) =>
      children.map((node) => {
        const block = elementOf(node);
        // WS-Addressing 1.0 SOAP Binding, section 3.4.
        const mark = { namespace, localName: 'IsReferenceParameter', prefix: 'wsa', value: 'true' };
        if (namespace.includes('2005')) block.attributes.push(mark);
        return block.toString();
      }),
    );
}

function elementOf(node: SourceNode): Element {
  return new Element(node, node.children.length > 0 ? node.children.map(elementOf) : [node.text], [...node.attributes]);
}
