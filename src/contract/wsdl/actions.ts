import type { QName } from '../../xml/names.js';
import { attribute, childNamed, childrenNamed, type SourceNode } from '../documents/tree.js';
import { WSDL } from '../namespaces.js';
import type { Actions } from './model.js';
import { explicitAction } from './policies/assertions.js';

/** The actions of an operation of WSDL 1.1, by section 4.4 of WS-Addressing Metadata. */
export function readActions(operation: SourceNode, portType: QName): Actions {
  const name = attribute(operation, 'name') ?? '';
  const [input, output] = ['input', 'output'].map((direction) => childNamed(operation, WSDL, direction));
  const ofMessage = (node: SourceNode | undefined, unnamed: string): string =>
    defaultAction(portType, (node && attribute(node, 'name')) || unnamed);
  const faults = childrenNamed(operation, WSDL, 'fault').map((node): [string, string] => {
    const fault = attribute(node, 'name') ?? '';
    return [fault, explicitAction(node) ?? defaultAction(portType, name, 'Fault', fault)];
  });
  return {
    stated: input && explicitAction(input),
    input: ofMessage(input, output ? `${name}Request` : name),
    output: output && (explicitAction(output) ?? ofMessage(output, `${name}Response`)),
    faults: new Map(faults),
  };
}

/** The actions of an operation of WSDL 2.0. */
export function readActions2(operation: SourceNode, offered: QName): Actions {
  const name = attribute(operation, 'name') ?? '';
  const named = (localName: string): SourceNode[] => childrenNamed(operation, operation.namespace, localName);
  const [[input], [output]] = [named('input'), named('output')];
  const faults = named('outfault').map((node): [string, string] => {
    const fault = attribute(node, 'ref')?.replace(/^.*:/, '') ?? '';
    return [fault, explicitAction(node) ?? defaultAction(offered, `${name}Response`, fault)];
  });
  return {
    stated: input && explicitAction(input),
    input: defaultAction(offered, output ? `${name}Request` : name),
    output: output && (explicitAction(output) ?? defaultAction(offered, `${name}Response`)),
    faults: new Map(faults),
  };
}

function defaultAction({ namespace, localName }: QName, ...steps: string[]): string {
  const isUrn = /^urn:/i.test(namespace);
  return [isUrn ? namespace : namespace.replace(/\/$/, ''), localName, ...steps].join(isUrn ? ':' : '/');
}
