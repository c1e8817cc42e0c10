import { attribute, childrenNamed, placeOf, type SourceNode } from '../../documents/tree.js';
import { WSDL_2 } from '../../namespaces.js';
import type { Resolver } from '../../xsd/resolver.js';
import type { WsdlDefinition, WsdlDefinitions } from '../definitions.js';
import type { Port, Service } from '../model.js';
import { speaksHttp } from '../transports.js';
import { OperationReader, SOAP_EXTENSION, soapAttribute } from './operations.js';

/** The services of WSDL 2.0 that have a SOAP endpoint, followed by those made for bindings that no endpoint uses. */
export function readServices2(definitions: WsdlDefinitions, resolver: Resolver): Service[] {
  const unused = new Set(definitions.all('binding'));

  /** @param user The endpoint, or else the binding itself. */
  const portsOf = (binding: WsdlDefinition, offered: WsdlDefinition | undefined, user: SourceNode): Port[] => {
    const name = attribute(user, 'name') || binding.name.localName;
    if (!SOAP_EXTENSION.test(attribute(binding.node, 'type') ?? '')) {
      resolver.problems.note('skipped-port', user, `the ${user.localName} ${name} is skipped: it does not use SOAP`);
      return [];
    }
    if (!offered) return [];
    const address = attribute(user, 'address') || undefined;
    const port: Port = {
      name,
      address,
      isHttp: speaksHttp(resolver.problems, user, { name, address }, soapAttribute(binding.node, 'protocol')),
      soapVersion: soapAttribute(binding.node, 'version') === '1.1' ? '1.1' : '1.2',
      portType: offered.name,
      operations: new OperationReader(definitions, resolver, binding.node, offered).read(),
      policy: definitions.policies.of({
        ...(user !== binding.node && { service: user.parent, port: user }),
        binding: binding.node,
        portType: offered.node,
      }),
      place: placeOf(user),
      documentation: user.documentation ?? binding.node.documentation ?? offered.node.documentation,
    };
    return [port];
  };

  const services = definitions.all('service').map((service) => {
    const offered = definitions.find('interface', service.node, 'interface');
    const ports = childrenNamed(service.node, WSDL_2, 'endpoint').flatMap((endpoint) => {
      const binding = definitions.find('binding', endpoint, 'binding');
      if (binding) unused.delete(binding);
      return binding ? portsOf(binding, offered, endpoint) : [];
    });
    return serviceOf(service, ports);
  });
  const spare = new Map<WsdlDefinition, Port[]>();
  for (const binding of unused) {
    const offered = attribute(binding.node, 'interface') && definitions.find('interface', binding.node, 'interface');
    if (offered) spare.set(offered, [...(spare.get(offered) ?? []), ...portsOf(binding, offered, binding.node)]);
  }
  const made = Array.from(spare, ([offered, ports]) => serviceOf(offered, ports));
  return [...services, ...made].filter(({ ports }) => ports.length > 0);
}

function serviceOf({ name, node }: WsdlDefinition, ports: readonly Port[]): Service {
  return { name, ports, place: placeOf(node), documentation: node.documentation ?? ports[0]?.documentation };
}
