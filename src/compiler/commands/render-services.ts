import { terminalSafe } from '../../xml/terminal-safe.js';
import type { OperationDescription, ServiceDescription } from './describe.js';

const LONGEST_SUMMARY = 100;

/** The list that `xmlbind describe` prints. */
export function renderServices(services: readonly ServiceDescription[]): string {
  if (services.length === 0) return 'the contract has no SOAP service';
  return services.map((service) => serviceLines(service).map(terminalSafe).join('\n')).join('\n\n');
}

function serviceLines({ name, stub, ports, operations }: ServiceDescription): string[] {
  return [
    `service ${name} (class ${stub})`,
    ...ports.flatMap(({ name, soap, address = 'no address', demands = [] }) => [
      `  port ${name}: SOAP ${soap}, ${address}`,
      ...demands.map((text) => `    ${text}`),
    ]),
    ...operations.flatMap(operationLines),
  ];
}

function operationLines({ name, signature, oneWay, documentation = '' }: OperationDescription): string[] {
  const text = documentation.replace(/\s+/g, ' ').trim();
  const summary = text.length > LONGEST_SUMMARY ? `${text.slice(0, LONGEST_SUMMARY).trimEnd()}…` : text;
  return ['', `  ${name}${oneWay ? ' (one-way)' : ''}${summary && `: ${summary}`}`, `    ${signature}`];
}
