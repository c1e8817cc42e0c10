import type { Contract } from '../../contract/contract.js';
import type { Operation, Port, Service } from '../../contract/wsdl/model.js';
import { SOAP_ARRAY } from '../../contract/wsdl/soap-arrays.js';
import type { PortPlan, ServicePlan } from '../../plan/service.js';
import type { PlanName } from '../../plan/simple.js';
import { clark } from '../../xml/names.js';
import type { Draft } from './draft.js';
import { memberName, NamePool, pascalCase } from './identifiers.js';
import { Headers, type LinkedHeader } from './service/headers.js';
import type { PartContext } from './service/messages.js';
import { type LinkedMethod, linkMethod } from './service/methods.js';
import { operationFeatures, portFeatures } from './service/port-features.js';

/** The ports of one service that have the same messages, which is what one stub calls. */
export interface LinkedService {
  readonly service: Service;
  /** What the stub, the interface and the handler are named after. */
  readonly name: string;
  readonly ports: readonly Port[];
  readonly methods: readonly LinkedMethod[];
  readonly headers: readonly LinkedHeader[];
  readonly plan: Draft<ServicePlan>;
  /** Where an operation is encoded: the names of the contract's array types. */
  readonly soapArrays: readonly PlanName[] | undefined;
}

export interface ServiceLinkContext extends PartContext {
  readonly contract: Contract;
  /** Whether an operation stays where the settings name none. */
  readonly isNeeded: (operation: Operation) => boolean;
}

export function linkServices(services: readonly Service[], context: ServiceLinkContext): LinkedService[] {
  return services.flatMap((service) => {
    const groups = new Map<string, Port[]>();
    for (const port of service.ports) {
      const key = messagesKey(port);
      groups.set(key, [...(groups.get(key) ?? []), port]);
    }
    return [...groups.values()].map((ports, index) => {
      const name = pascalCase(service.name.localName) + (index === 0 ? '' : pascalCase(ports[0]?.name ?? ''));
      return linkService(service, name, ports.toSorted(byPreference), context);
    });
  });
}

/** A stub's default is its first port: one that speaks HTTP, in the oldest version of SOAP. */
function byPreference(a: Port, b: Port): number {
  return Number(b.isHttp) - Number(a.isHttp) || Number(a.soapVersion) - Number(b.soapVersion);
}

/** Equal for ports that differ only in their address, their SOAP version and their actions. */
function messagesKey({ portType, operations }: Port): string {
  const describe = ({ name, style, input, output }: Operation): unknown[] => [
    name,
    style,
    [input, output].map((message) => [
      message?.use,
      style === 'rpc' && message?.namespace,
      message?.body.map((part) => part.name),
      message?.attachments ?? [],
      message?.headers.map((part) => (part.element ? clark(part.element.name) : part.name)).sort(),
    ]),
  ];
  return JSON.stringify([clark(portType), operations.map(describe)]);
}

function linkService(
  service: Service,
  name: string,
  ports: readonly Port[],
  context: ServiceLinkContext,
): LinkedService {
  const all = ports[0]?.operations ?? [];
  // A stub with a `then` would be taken for a promise.
  const names = new NamePool(['then']);
  const headers = new Headers(all, context);
  const wanted = context.settings.operation;
  const methods = all
    .map((operation) => ({ operation, name: names.take(memberName(operation.name)) }))
    .filter(({ operation, name }) =>
      wanted?.length ? wanted.includes(operation.name) || wanted.includes(name) : context.isNeeded(operation),
    )
    .map(({ operation, name }) => linkMethod(name, operation, headers, context));
  const portPlan = (port: Port): Draft<PortPlan> => {
    const actions = methods.flatMap(({ name, operation }) => {
      const action = port.operations[all.indexOf(operation)]?.soapAction ?? '';
      return action === operation.soapAction ? [] : [[name, action] as const];
    });
    const own = actions.length > 0 ? Object.fromEntries(actions) : undefined;
    return {
      name: port.name,
      soap: port.soapVersion,
      address: port.address,
      actions: own,
      ...portFeatures(port, methods, context.contract),
    };
  };
  const plan = {
    name: service.name.localName,
    ports: ports.map(portPlan),
    operations: Object.fromEntries(
      methods.map((method) => [method.name, { ...method.plan, ...operationFeatures(method.operation, ports) }]),
    ),
  };
  const soapArrays = methods.some((method) => method.plan.encoded) ? arrayNames(context) : undefined;
  return { service, name, ports, methods, headers: headers.used, plan, soapArrays };
}

function arrayNames({ contract, generator }: ServiceLinkContext): PlanName[] {
  const arrays = [...contract.schema.types.values()].flatMap((type) =>
    type.kind === 'complex' && type.soapArray && type.name ? type.name : [],
  );
  return [...new Set([SOAP_ARRAY, ...arrays].map((name) => generator.builder.name(name)))];
}
