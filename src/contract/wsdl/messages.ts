import { attribute, childNamed, childrenNamed, is, placeOf, type SourceNode, tokens } from '../documents/tree.js';
import { WSDL, WSDL_MIME, WSDL_SOAP_11, WSDL_SOAP_12 } from '../namespaces.js';
import { requiredAttribute } from '../references.js';
import { closest } from '../suggest.js';
import { ANY_TYPE } from '../xsd/built-in-types.js';
import { findElement } from '../xsd/elements.js';
import type { Resolver } from '../xsd/resolver.js';
import type { WsdlDefinition, WsdlDefinitions } from './definitions.js';
import type { Fault, Message, Part } from './model.js';

/** Either version's namespace will do, because contracts mix them within one binding. */
export function isSoap(node: SourceNode, localName: string): boolean {
  return is(node, WSDL_SOAP_11, localName) || is(node, WSDL_SOAP_12, localName);
}

/** Reads messages as SOAP bindings use them. Parts that none uses are never resolved, and so cannot fail a load. */
export class MessageReader {
  readonly #definitions: WsdlDefinitions;
  readonly #resolver: Resolver;
  readonly #parts = new Map<SourceNode, Part>();

  constructor(definitions: WsdlDefinitions, resolver: Resolver) {
    this.#definitions = definitions;
    this.#resolver = resolver;
  }

  /** Joins the `input` or `output` of a port type with its counterpart in a binding. */
  message(abstract: SourceNode, bound: SourceNode | undefined, portTypeNamespace: string): Message {
    const message = this.#definitions.find('message', abstract, 'message');
    const extensions = bound ? extensionsOf(bound) : [];
    const body = extensions.find((node) => isSoap(node, 'body'));
    const headers = new Map(
      extensions
        .filter((node) => isSoap(node, 'header'))
        .flatMap((node) => this.#header(node).map((part) => [part, attribute(node, 'namespace')] as const)),
    );
    const attached = extensions.filter((node) => is(node, WSDL_MIME, 'content')).map((node) => attribute(node, 'part'));
    const inBody = (part: SourceNode): boolean =>
      !headers.has(part) && !attached.includes(attribute(part, 'name') ?? '');
    return {
      use: body && attribute(body, 'use') === 'encoded' ? 'encoded' : 'literal',
      namespace: (body && attribute(body, 'namespace')) || portTypeNamespace,
      body: (message ? this.#listedParts(message, body) : []).filter(inBody).map((part) => this.#part(part)),
      headers: Array.from(headers, ([node, namespace]) => this.#headerPart(node, namespace)),
      attachments:
        bound &&
        childNamed(bound, WSDL_MIME, 'multipartRelated') &&
        [...new Set(attached)].flatMap((name) => name ?? []),
      place: placeOf(message?.node ?? abstract),
      documentation: abstract.documentation ?? message?.node.documentation,
    };
  }

  fault(node: SourceNode): Fault {
    const message = this.#definitions.find('message', node, 'message');
    const part = message && partsOf(message)[0];
    return {
      name: attribute(node, 'name') || (message?.name.localName ?? 'fault'),
      detail: part && this.#part(part),
      place: placeOf(node),
      documentation: node.documentation ?? message?.node.documentation,
    };
  }

  /** In the message's order, which is the order on the wire whatever that of `parts`. */
  #listedParts(message: WsdlDefinition, body: SourceNode | undefined): SourceNode[] {
    const names = body && attribute(body, 'parts');
    if (!body || names === undefined) return partsOf(message);
    const listed = tokens(names).flatMap((name) => this.#partNamed(message, name, body));
    return partsOf(message).filter((part) => listed.includes(part));
  }

  #header(node: SourceNode): SourceNode[] {
    const message = this.#definitions.find('message', node, 'message');
    const names = attribute(node, 'parts') ?? requiredAttribute(node, 'part', this.#resolver.problems);
    return message ? tokens(names).flatMap((name) => this.#partNamed(message, name, node)) : [];
  }

  #headerPart(node: SourceNode, namespace: string | undefined): Part {
    const part = this.#part(node);
    return part.type && namespace ? { ...part, namespace } : part;
  }

  #partNamed(message: WsdlDefinition, name: string, at: SourceNode): SourceNode[] {
    const parts = partsOf(message);
    const names = parts.map((part) => attribute(part, 'name') ?? '');
    const part = parts[names.indexOf(name)];
    if (part) return [part];
    const meant = closest(name, names) ?? (names.length === 1 ? names[0] : undefined);
    const problem = `the message ${message.name.localName} has no part ${name}`;
    this.#resolver.problems.error('unresolved-name', at, problem, meant && `did you mean ${meant}?`);
    return [];
  }

  #part(node: SourceNode): Part {
    const part = this.#parts.get(node) ?? {
      name: requiredAttribute(node, 'name', this.#resolver.problems) ?? 'part',
      ...this.#contentOf(node),
      place: placeOf(node),
      documentation: node.documentation,
    };
    this.#parts.set(node, part);
    return part;
  }

  #contentOf(part: SourceNode): Pick<Part, 'element' | 'type'> {
    const element = attribute(part, 'element');
    if (element) return { element: findElement(this.#resolver, element, part), type: undefined };
    const type = attribute(part, 'type');
    if (type) return { element: undefined, type: this.#resolver.find('type', type, part) ?? ANY_TYPE };
    this.#resolver.problems.error('invalid-contract', part, 'this <part> needs the attribute "element" or "type"');
    return { element: undefined, type: ANY_TYPE };
  }
}

function partsOf(message: WsdlDefinition): SourceNode[] {
  return childrenNamed(message.node, WSDL, 'part');
}

/** The binding's extension elements, those inside MIME parts included. */
function extensionsOf(node: SourceNode): SourceNode[] {
  return node.children.flatMap((child) =>
    is(child, WSDL_MIME, 'multipartRelated') || is(child, WSDL_MIME, 'part') ? extensionsOf(child) : child,
  );
}
