import { clark, type QName } from '../../xml/names.js';
import { attribute, childrenNamed, placeOf, type SourceNode } from '../documents/tree.js';
import { WSDL, WSDL_SOAP_12 } from '../namespaces.js';
import type { Problems } from '../problems.js';
import type { Resolver } from '../xsd/resolver.js';
import type { WsdlDefinition, WsdlDefinitions } from './definitions.js';
import { isSoap, MessageReader } from './messages.js';
import type { Port, Service } from './model.js';
import { readOperations } from './operations.js';
import { speaksHttp } from './transports.js';

type SoapBinding = Pick<Port, 'soapVersion' | 'portType' | 'operations' | 'documentation'>;

/** The services of WSDL 1.1 that have a SOAP port, followed by those made for bindings that no port uses. */
export function readServices(definitions: WsdlDefinitions, resolver: Resolver): Service[] {
  return new ServiceReader(definitions, resolver).read();
}

class ServiceReader {
  readonly #definitions: WsdlDefinitions;
  readonly #problems: Problems;
  readonly #messages: MessageReader;
  readonly #services = new Map<string, Service & { ports: Port[] }>();
  readonly #bindings = new Map<WsdlDefinition, SoapBinding | undefined>();
  readonly #unusedBindings: Set<WsdlDefinition>;

  constructor(definitions: WsdlDefinitions, resolver: Resolver) {
    this.#definitions = definitions;
    this.#problems = resolver.problems;
    this.#messages = new MessageReader(definitions, resolver);
    this.#unusedBindings = new Set(definitions.all('binding'));
  }

  read(): Service[] {
    for (const service of this.#definitions.all('service')) {
      for (const port of childrenNamed(service.node, WSDL, 'port')) this.#readPort(service, port);
    }
    for (const definition of this.#unusedBindings) {
      const { name, node } = definition;
      const binding = this.#bindingOf(definition, node, `the binding ${name.localName}`);
      const port = {
        name: name.localName,
        address: undefined,
        policy: this.#policyOf(node),
        place: placeOf(node),
      };
      if (!binding) continue;
      const isHttp = speaksHttp(this.#problems, node, port, transportOf(node));
      this.#addPort(binding.portType, node, { ...binding, ...port, isHttp });
    }
    if (this.#definitions.all('binding').length === 0) this.#reportUnboundPortTypes();
    return [...this.#services.values()];
  }

  #readPort(service: WsdlDefinition, node: SourceNode): void {
    const definition = this.#definitions.find('binding', node, 'binding');
    if (!definition) return;
    this.#unusedBindings.delete(definition);
    const name = attribute(node, 'name') || definition.name.localName;
    const binding = this.#bindingOf(definition, node, `the port ${name}`);
    if (!binding) return;
    const location = node.children.find((child) => child.localName === 'address');
    const address = (location && attribute(location, 'location')) || undefined;
    this.#addPort(service.name, service.node, {
      ...binding,
      name,
      address,
      isHttp: speaksHttp(this.#problems, node, { name, address }, transportOf(definition.node)),
      policy: this.#policyOf(definition.node, node),
      place: placeOf(node),
      documentation: node.documentation ?? binding.documentation,
    });
  }

  #policyOf(binding: SourceNode, port?: SourceNode): Port['policy'] {
    const definitions = this.#definitions;
    return definitions.policies.of({
      service: port?.parent,
      port,
      binding,
      portType: definitions.peek('portType', binding, 'type'),
      messageOf: (use) => definitions.peek('message', use, 'message'),
    });
  }

  #addPort(name: QName, node: SourceNode, port: Port): void {
    const documentation = node.documentation ?? port.documentation;
    const service = this.#services.get(clark(name)) ?? { name, ports: [], place: placeOf(node), documentation };
    service.ports.push(port);
    this.#services.set(clark(name), service);
  }

  /** Where the binding is not SOAP, notes at `user` that `what` is skipped. */
  #bindingOf(definition: WsdlDefinition, user: SourceNode, what: string): SoapBinding | undefined {
    const soapVersion = soapVersionOf(definition.node);
    if (!soapVersion) {
      this.#problems.note('skipped-port', user, `${what} is skipped: it does not use SOAP`);
      return undefined;
    }
    if (!this.#bindings.has(definition)) this.#bindings.set(definition, this.#readBinding(definition, soapVersion));
    return this.#bindings.get(definition);
  }

  #readBinding(binding: WsdlDefinition, soapVersion: Port['soapVersion']): SoapBinding | undefined {
    const portType = this.#definitions.find('portType', binding.node, 'type');
    if (!portType) return undefined;
    return {
      soapVersion,
      portType: portType.name,
      operations: readOperations(binding, portType, this.#messages, this.#problems),
      documentation: binding.node.documentation ?? portType.node.documentation,
    };
  }

  #reportUnboundPortTypes(): void {
    for (const { name, node } of this.#definitions.all('portType')) {
      const message = `the portType ${name.localName} has no binding, so there is no service to call`;
      this.#problems.warning('skipped-port', node, message, 'pass the WSDL that imports this one and binds it');
    }
  }
}

function transportOf(binding: SourceNode): string | undefined {
  const marker = binding.children.find((child) => isSoap(child, 'binding'));
  return marker && attribute(marker, 'transport');
}

/** Told by `soap:binding` or, where that was forgotten, by a `soap:operation`. */
function soapVersionOf(binding: SourceNode): Port['soapVersion'] | undefined {
  const marker =
    binding.children.find((child) => isSoap(child, 'binding')) ??
    binding.children.flatMap((operation) => operation.children).find((child) => isSoap(child, 'operation'));
  return marker && (marker.namespace === WSDL_SOAP_12 ? '1.2' : '1.1');
}
