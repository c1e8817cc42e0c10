import type { Message, Operation, Port, Service } from '../../contract/wsdl/model.js';
import { bodyElements } from '../../contract/wsdl/part-elements.js';
import type { Direction } from '../link/findings.js';
import type { Settings } from '../settings.js';
import { BOTH, type ContractDifference } from './change.js';
import type { TypeComparer } from './compare-types.js';
import { detailsOf, headersOf } from './operations.js';
import { type ContentPart, rootPart } from './parts.js';

export interface ServiceComparison {
  /** The names of the operations that the user relies on. */
  readonly used: ReadonlySet<string>;
  readonly settings: Settings;
  readonly comparers: Readonly<Record<Direction, TypeComparer>>;
}

/** Compares the ports and the operations in use, and through them their messages. */
export function compareServices(
  before: readonly Service[],
  after: readonly Service[],
  comparison: ServiceComparison,
): void {
  const { used, settings, comparers } = comparison;
  const { sent } = comparers;
  const compared = new Set<Operation>();
  for (const service of before) {
    const ports = service.ports.filter(({ operations }) => operations.some(({ name }) => used.has(name)));
    if (ports.length === 0) continue;
    const name = service.name.localName;
    const now = after.find((one) => one.name.localName === name) ?? (after.length === 1 ? after[0] : undefined);
    if (now?.name.localName !== name) {
      const message = now
        ? `the service ${name} is now called ${now.name.localName}, and so is its stub`
        : `the service ${name} is gone`;
      sent.add({ code: 'changed-service', message, breaks: BOTH }, [service, now]);
    }
    if (!now) continue;
    for (const port of ports) {
      const namesake = now.ports.find((one) => one.name === port.name);
      const heir = namesake ?? now.ports.find((one) => one.soapVersion === port.soapVersion) ?? now.ports[0];
      if (!namesake) {
        const breaks = settings.port !== undefined || !heir ? BOTH : [];
        sent.add({ code: 'changed-service', message: `the port ${port.name} is gone`, breaks, risks: BOTH }, [
          port,
          now,
        ]);
      }
      if (!heir) continue;
      if (namesake || ports.length === 1)
        for (const difference of comparePorts(port, heir)) sent.add(difference, [port, heir]);
      for (const operation of port.operations.filter((one) => used.has(one.name) && !compared.has(one))) {
        compared.add(operation);
        const overloads = ({ operations }: Port): Operation[] =>
          operations.filter((one) => one.name === operation.name);
        const next = overloads(heir)[overloads(port).indexOf(operation)];
        if (next) compareOperations(operation, next, comparison);
        else
          sent.add({ code: 'changed-operation', message: `the operation ${operation.name} is gone`, breaks: BOTH }, [
            operation,
            now,
          ]);
      }
    }
  }
}

function comparePorts(before: Port, after: Port): ContractDifference[] {
  const differences: ContractDifference[] = [];
  if (before.address !== after.address) {
    const message = `the port ${after.name} is now at ${after.address ?? 'no address'}, and was at ${before.address ?? 'none'}`;
    differences.push({ code: 'changed-address', message, breaks: [], regenerate: true });
  }
  if (before.soapVersion !== after.soapVersion) {
    const message = `the port ${after.name} now speaks SOAP ${after.soapVersion}, and spoke ${before.soapVersion}`;
    differences.push({ code: 'changed-service', message, breaks: [], regenerate: true });
  }
  return differences;
}

function compareOperations(before: Operation, after: Operation, { settings, comparers }: ServiceComparison): void {
  const { name } = before;
  const { sent, received } = comparers;
  const at = [before, after] as const;
  if (before.soapAction !== after.soapAction) {
    const message = `the action of ${name} is now "${after.soapAction}", and was "${before.soapAction}"`;
    sent.add({ code: 'changed-action', message, breaks: [], regenerate: true }, at);
  }
  const [old, now] = at.map(({ style, input }) => `${style}/${input.use}`);
  if (old !== now) {
    const breaks = before.style === after.style ? [] : BOTH;
    sent.add(
      { code: 'changed-operation', message: `${name} is now ${now}, and was ${old}`, breaks, regenerate: true },
      at,
    );
    if (breaks.length > 0) return;
  }
  if (!before.output !== !after.output) {
    const message = `${name} ${after.output ? 'now has a' : 'no longer has a'} reply`;
    const isServed = (settings.role ?? 'client') !== 'client';
    sent.add(
      { code: 'changed-operation', message, breaks: after.output && !isServed ? [] : BOTH, regenerate: true },
      at,
    );
  }
  const { outward, inward } = {
    client: { outward: [sent], inward: [received] },
    service: { outward: [received], inward: [sent] },
    both: { outward: [sent, received], inward: [sent, received] },
  }[settings.role ?? 'client'];
  const compareMessages = (from: Message, to: Message, what: string, sides: readonly TypeComparer[]): void => {
    const bodies = [bodyElements(before, from).map(rootPart), bodyElements(after, to).map(rootPart)] as const;
    for (const side of sides) {
      side.roots(...bodies, `the ${what} of ${name}`, at);
      side.roots(
        headersOf(from).map(optionalPart),
        headersOf(to).map(optionalPart),
        `the ${what}'s header of ${name}`,
        at,
      );
    }
  };
  compareMessages(before.input, after.input, 'request', outward);
  if (before.output && after.output) compareMessages(before.output, after.output, 'reply', inward);
  for (const side of inward)
    side.roots(detailsOf(before).map(optionalPart), detailsOf(after).map(optionalPart), `a fault of ${name}`, at);
}

function optionalPart(element: Parameters<typeof rootPart>[0]): ContentPart {
  return { ...rootPart(element), min: 0, unordered: true };
}
