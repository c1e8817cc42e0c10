import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { roundtrip } from '../../src/compiler/commands/roundtrip.js';
import { planOf } from '../../src/compiler/commands/service-plans.js';
import type { MethodSummary, StubSummary } from '../../src/compiler/compilation.js';
import type { Corrections } from '../../src/compiler/index.js';
import type { Slip } from '../../src/index.js';
import { type BindingIssue, createHandler, SoapFault } from '../../src/soap/index.js';
import { type Built, build } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { hasCorpus } from '../support/requirements.js';
import { sampleCall } from './sample-call.js';
import { VENDORS, type VendorMessage, vendorPath, vendorSettings } from './vendors.js';

/** What the recorded servers need beside their contracts. None of these codes drops a value. */
const REMEDIES: Record<string, { tolerate?: Slip[]; corrections?: Corrections }> = {
  'afip-wsfev1': { tolerate: ['unknown-header'] },
  'cdyne-weather': { tolerate: ['wrong-soap-version'] },
  'exchange-ews': { tolerate: ['missing-content'] },
  'ildg-mdc': { tolerate: ['wrong-namespace', 'wrong-member-name'] },
  jira: { tolerate: ['wrong-namespace'] },
  'met-norway-eklima': { tolerate: ['wrong-namespace'] },
  netsuite: { tolerate: ['wrong-namespace'], corrections: { StatusDetailCodeType: { addValues: ['ERROR'] } } },
  'salesforce-partner': {
    tolerate: ['missing-value'],
    corrections: { 'SearchResult/queryId': { optional: true } },
  },
  'vmware-vim25': {
    corrections: {
      'ManagedObjectReference/@versionId': { add: true },
      'CreateContainerView/recursive/@versionId': { add: true },
      'UpdateDateTime/dateTime/@versionId': { add: true },
    },
  },
  zuora: {
    tolerate: ['wrong-soap-version'],
    corrections: {
      'Account/CreditBalance': { add: true, type: 'xs:decimal', after: 'CreatedDate' },
      'Account/TotalInvoiceBalance': { add: true, type: 'xs:decimal', after: 'Status' },
    },
  },
};

const RECORDED = VENDORS.filter(({ kind, messages }) => kind === 'service' && messages.length > 0);
/** The transport is a function, so nothing is sent here. */
const ENDPOINT = 'http://127.0.0.1/';

it.runIf(hasCorpus())('finds services with recorded messages in the corpus', () => {
  expect(RECORDED.length).toBeGreaterThan(5);
});

describe.each(RECORDED)('$name', (vendor) => {
  const { tolerate = [], corrections } = REMEDIES[vendor.name] ?? {};
  const settings = {
    ...vendorSettings(vendor),
    operation: vendor.messages.flatMap(({ operation }) => operation ?? []),
    corrections,
  };
  let built: Built;
  beforeAll(async () => {
    built = await build(new TestProject(), settings);
    expect(built.compilation.diagnostics.filter(({ code }) => code === 'unused-correction')).toEqual([]);
  });

  /** A fault names no operation, so it is given to the first that declares any. */
  function methodFor({ operation: wanted }: VendorMessage): [StubSummary, MethodSummary] {
    const all = built.compilation.stubs.flatMap((stub) => stub.methods.map((method) => [stub, method] as const));
    const found = all.find(([, { operation }]) => (wanted ? operation.name === wanted : operation.faults.length > 0));
    return (found ?? (wanted ? undefined : all[0])) as [StubSummary, MethodSummary];
  }

  /** Gives what the stub returns or throws, or the name of the method that the service runs. */
  async function receive(message: VendorMessage, onWarning: (warning: BindingIssue) => void): Promise<unknown> {
    const [stub, method] = methodFor(message);
    const body = readFileSync(vendorPath(vendor, message.path));
    const options = { mode: 'strict', tolerate, onWarning } as const;
    if (message.direction !== 'request') {
      const transport = async () => new Response(body, { status: message.direction === 'fault' ? 500 : 200 });
      const client = new built.exports[stub.className]({ endpoint: ENDPOINT, transport, ...options });
      return sampleCall(built, stub, method)(client).catch((error: unknown) => error);
    }
    let received: unknown;
    const implementation = {
      [method.name]: (...parameters: unknown[]) => {
        received = parameters;
        throw new SoapFault('read');
      },
    };
    const handler = createHandler(built.exports.binding, planOf(stub, built.exports), implementation, options);
    const response = await handler(new Request(ENDPOINT, { method: 'POST', body }));
    return received ?? new Error(await response.text());
  }

  it.each(vendor.messages)('$path is read whole, in strict mode', async (message) => {
    const warnings: BindingIssue[] = [];
    const outcome = await receive(message, (warning) => warnings.push(warning));
    if (message.direction === 'fault') expect(outcome).toBeInstanceOf(SoapFault);
    else expect(outcome).not.toBeInstanceOf(Error);
    expect(outcome).toBeDefined();
    expect(warnings.map(({ message }) => message)).toEqual([]);
  });

  const isEncoded = vendor.styles?.some((style) => style.includes('encoded'));
  const special = vendor.messages.filter(({ direction }) => isEncoded || direction === 'fault');
  it.runIf(special.length > 0)('round trips its faults and encoded messages', async () => {
    const { documents } = await roundtrip(
      special.map(({ path }) => vendorPath(vendor, path)),
      vendorSettings(vendor),
    );
    const errors = documents.flatMap(({ path, diagnostics }) =>
      diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => `${path}: ${message}`),
    );
    expect(errors).toEqual([]);
    expect(documents.map(({ xml }) => typeof xml)).toEqual(special.map(() => 'string'));
  });
});
