import { attribute, childNamed, childrenNamed, placeOf, type SourceNode } from '../documents/tree.js';
import { WSDL } from '../namespaces.js';
import type { Problems } from '../problems.js';
import { requiredAttribute } from '../references.js';
import { closest } from '../suggest.js';
import { readActions } from './actions.js';
import type { WsdlDefinition } from './definitions.js';
import { isSoap, type MessageReader } from './messages.js';
import type { Operation } from './model.js';

/** The operations of a port type that a SOAP binding binds and that a client starts. */
export function readOperations(
  binding: WsdlDefinition,
  portType: WsdlDefinition,
  messages: MessageReader,
  problems: Problems,
): Operation[] {
  const counterparts = pairOperations(binding, portType, problems);
  const defaultStyle = soapAttribute(binding.node, 'binding', 'style');
  const operations: Operation[] = [];
  for (const node of childrenNamed(portType.node, WSDL, 'operation')) {
    const name = requiredAttribute(node, 'name', problems);
    if (!name) continue;
    const bound = counterparts.get(node);
    const input = childNamed(node, WSDL, 'input');
    const output = childNamed(node, WSDL, 'output');
    if (!input || (output && node.children.indexOf(output) < node.children.indexOf(input))) {
      problems.note('skipped-port', node, `the operation ${name} is skipped: the server starts it, not the client`);
    } else if (!bound) {
      const message = `the operation ${name} is skipped: the binding ${binding.name.localName} leaves it out`;
      problems.note('skipped-port', node, message);
    } else {
      const { namespace } = portType.name;
      operations.push({
        name,
        soapAction: soapAttribute(bound, 'operation', 'soapAction') ?? '',
        actions: readActions(node, portType.name),
        style: (soapAttribute(bound, 'operation', 'style') || defaultStyle) === 'rpc' ? 'rpc' : 'document',
        input: messages.message(input, childNamed(bound, WSDL, 'input'), namespace),
        output: output && messages.message(output, childNamed(bound, WSDL, 'output'), namespace),
        faults: childrenNamed(node, WSDL, 'fault').map((fault) => messages.fault(fault)),
        place: placeOf(node),
        documentation: node.documentation ?? bound.documentation,
      });
    }
  }
  return operations;
}

function soapAttribute(parent: SourceNode, element: string, name: string): string | undefined {
  const node = parent.children.find((child) => isSoap(child, element));
  return node && attribute(node, name);
}

/** For each operation of the port type, its counterpart in the binding. */
function pairOperations(
  binding: WsdlDefinition,
  portType: WsdlDefinition,
  problems: Problems,
): Map<SourceNode, SourceNode> {
  const overloads = new Map<string, SourceNode[]>();
  for (const node of childrenNamed(portType.node, WSDL, 'operation')) {
    const name = attribute(node, 'name') ?? '';
    overloads.set(name, [...(overloads.get(name) ?? []), node]);
  }
  const pairs = new Map<SourceNode, SourceNode>();
  for (const bound of childrenNamed(binding.node, WSDL, 'operation')) {
    const name = requiredAttribute(bound, 'name', problems);
    if (!name) continue;
    const candidates = overloads.get(name)?.filter((node) => !pairs.has(node));
    if (!candidates) {
      const meant = closest(name, overloads.keys());
      const message = `the portType ${portType.name.localName} has no operation ${name}`;
      problems.error('unresolved-name', bound, message, meant && `did you mean ${meant}?`);
      continue;
    }
    // Overloads whose messages have no names can only be told apart by their order.
    const node = candidates.find((candidate) => hasSameMessageNames(candidate, bound, name)) ?? candidates[0];
    if (node) pairs.set(node, bound);
  }
  return pairs;
}

/** An unnamed message has the default name of section 2.4.5 of WSDL 1.1. */
function hasSameMessageNames(abstract: SourceNode, bound: SourceNode, operation: string): boolean {
  const nameOf = (parent: SourceNode, direction: string): string | undefined => {
    const node = childNamed(parent, WSDL, direction);
    return node && attribute(node, 'name');
  };
  const defaults = {
    input: childNamed(abstract, WSDL, 'output') ? `${operation}Request` : operation,
    output: `${operation}Response`,
  };
  return Object.entries(defaults).every(([direction, defaultName]) => {
    const wanted = nameOf(bound, direction);
    return wanted === undefined || wanted === (nameOf(abstract, direction) ?? defaultName);
  });
}
