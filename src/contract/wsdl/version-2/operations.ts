import { attribute, childrenNamed, placeOf, type SourceNode, tokens } from '../../documents/tree.js';
import { WSDL_2 } from '../../namespaces.js';
import { requiredAttribute } from '../../references.js';
import { closest } from '../../suggest.js';
import { findElement } from '../../xsd/elements.js';
import type { Resolver } from '../../xsd/resolver.js';
import { readActions2 } from '../actions.js';
import type { WsdlDefinition, WsdlDefinitions } from '../definitions.js';
import type { Fault, Message, Operation, Part } from '../model.js';

/** The SOAP extension's namespace, or that of one of its drafts, which Axis2 kept using. */
export const SOAP_EXTENSION = /^http:\/\/www\.w3\.org\/(ns|200\d\/\d\d)\/wsdl\/soap(12)?$/;

export function soapAttribute(node: SourceNode | undefined, localName: string): string | undefined {
  return node?.attributes
    .find((found) => found.localName === localName && SOAP_EXTENSION.test(found.namespace))
    ?.value.trim();
}

/** Reads the operations of an interface, inherited ones too, as a SOAP binding has them. */
export class OperationReader {
  readonly #resolver: Resolver;
  readonly #binding: SourceNode;
  readonly #interface: WsdlDefinition;
  readonly #lineage: Set<WsdlDefinition>;

  constructor(definitions: WsdlDefinitions, resolver: Resolver, binding: SourceNode, offered: WsdlDefinition) {
    this.#resolver = resolver;
    this.#binding = binding;
    this.#interface = offered;
    this.#lineage = new Set([offered]);
    for (const { node } of this.#lineage) {
      for (const written of tokens(attribute(node, 'extends'))) {
        const base = definitions.named('interface', node, written);
        if (base) this.#lineage.add(base);
      }
    }
  }

  /** A binding need not mention an operation whose defaults it keeps. */
  read(): Operation[] {
    const bound = new Map(
      childrenNamed(this.#binding, WSDL_2, 'operation').map((node) => [this.#referent('operation', node), node]),
    );
    return this.#members('operation').flatMap((node) => this.#operation(node, bound.get(node)) ?? []);
  }

  #operation(node: SourceNode, bound: SourceNode | undefined): Operation | undefined {
    const { problems } = this.#resolver;
    const name = requiredAttribute(node, 'name', problems);
    if (!name) return undefined;
    const messages = node.children.filter(({ localName }) => localName === 'input' || localName === 'output');
    const [input, output] = messages;
    const skipReason = obstacleTo(messages, soapAttribute(bound, 'mep') ?? soapAttribute(this.#binding, 'mepDefault'));
    if (skipReason || !input) {
      problems.note('skipped-port', node, `the operation ${name} is skipped: ${skipReason}`);
      return undefined;
    }
    return {
      name,
      soapAction: soapAttribute(bound, 'action') ?? '',
      actions: readActions2(node, this.#interface.name),
      style: 'document',
      input: this.#message(input, bound),
      output: output && this.#message(output, bound),
      faults: childrenNamed(node, WSDL_2, 'outfault').flatMap((reference) => this.#fault(reference) ?? []),
      place: placeOf(node),
      documentation: node.documentation ?? bound?.documentation,
    };
  }

  #message(node: SourceNode, bound: SourceNode | undefined): Message {
    const headers = (bound ? childrenNamed(bound, WSDL_2, node.localName) : [])
      .flatMap(({ children }) => children)
      .filter(({ namespace, localName }) => localName === 'header' && SOAP_EXTENSION.test(namespace));
    return {
      use: 'literal',
      namespace: this.#interface.name.namespace,
      body: this.#parts(node),
      headers: headers.flatMap((header) => this.#parts(header)),
      place: placeOf(node),
      documentation: node.documentation,
    };
  }

  #fault(reference: SourceNode): Fault | undefined {
    const node = this.#referent('fault', reference);
    if (!node) return undefined;
    const [detail] = this.#parts(node);
    return { name: attribute(node, 'name') ?? '', detail, place: placeOf(node), documentation: node.documentation };
  }

  /** One for the element that `node` names, and none for a token such as `#none`. */
  #parts(node: SourceNode): Part[] {
    const written = attribute(node, 'element');
    const element = written && !written.startsWith('#') ? findElement(this.#resolver, written, node) : undefined;
    if (!element) return [];
    return [{ name: element.name.localName, element, type: undefined, place: placeOf(node), documentation: undefined }];
  }

  #members(kind: 'operation' | 'fault'): SourceNode[] {
    return [...this.#lineage].flatMap(({ node }) => childrenNamed(node, WSDL_2, kind));
  }

  #referent(kind: 'operation' | 'fault', reference: SourceNode): SourceNode | undefined {
    const { problems } = this.#resolver;
    const name = requiredAttribute(reference, 'ref', problems)?.replace(/^.*:/, '');
    if (name === undefined) return undefined;
    const members = new Map(this.#members(kind).map((node) => [attribute(node, 'name') ?? '', node]));
    if (!members.has(name)) {
      const meant = closest(name, members.keys());
      const message = `the interface ${this.#interface.name.localName} has no ${kind} ${name}`;
      problems.error('unresolved-name', reference, message, meant && `did you mean ${meant}?`);
    }
    return members.get(name);
  }
}

function obstacleTo(messages: readonly SourceNode[], exchangePattern: string | undefined): string | undefined {
  if (messages[0]?.localName !== 'input') return 'the server starts it, not the client';
  if (exchangePattern?.includes('soap-response')) return 'its request is an HTTP GET, not a SOAP message';
  const open = messages.some((message) => /^#(any|other)$/.test(attribute(message, 'element') ?? '#other'));
  return open ? 'the contract does not say which element its messages have' : undefined;
}
