import { closest } from '../../contract/suggest.js';
import type { SoapVersion } from '../../plan/service.js';
import type { Compilation, StubSummary } from '../compilation.js';
import { compile } from '../compile.js';
import { CompilerError } from '../diagnostics/cannot-run.js';
import { requirementsOf } from '../link/service/policy.js';
import type { Settings } from '../settings.js';
import { type Findings, findingsOf } from './command-findings.js';
import { sampleEnvelope } from './sample/sample.js';

/** The options of `describe`. */
export interface DescribeOptions {
  /** The operation, by its name in the WSDL or by its method's, to make a sample request for. */
  readonly sample?: string | undefined;
}

/** The services of a contract. */
export interface DescribeResult extends Findings {
  readonly services: readonly ServiceDescription[];
  /** A valid request envelope, where one was asked for. */
  readonly sample: string | undefined;
}

/** One service of a contract. */
export interface ServiceDescription {
  readonly name: string;
  /** The generated class. */
  readonly stub: string;
  readonly ports: readonly {
    readonly name: string;
    readonly soap: SoapVersion;
    readonly address: string | undefined;
    /** What its security policy demands, and the options that meet it. Absent where it demands nothing. */
    readonly demands?: readonly string[];
  }[];
  readonly operations: readonly OperationDescription[];
}

/** One operation, and the stub's method for it. */
export interface OperationDescription {
  /** Its name in the WSDL. */
  readonly name: string;
  /** The name of the stub's method. */
  readonly method: string;
  /** The method in TypeScript. */
  readonly signature: string;
  /** Its SOAP action. */
  readonly action: string;
  readonly oneWay: boolean;
  readonly documentation: string | undefined;
}

/** Lists a WSDL's services as `generate` would bind them. Throws a `CompilerError` or a `ContractError` if it cannot. */
export async function describe(settings: Settings, options: DescribeOptions = {}): Promise<DescribeResult> {
  if (settings.wsdl === undefined)
    throw new CompilerError('there is no WSDL to describe', { help: 'give one with --wsdl' });
  const compilation = await compile(settings);
  return {
    ...findingsOf(compilation.diagnostics, {}),
    services: compilation.stubs.map(describeService),
    sample: options.sample === undefined ? undefined : sampleRequest(compilation, options.sample),
  };
}

function describeService({ service, className, ports, methods }: StubSummary): ServiceDescription {
  return {
    name: service,
    stub: className,
    ports: ports.map((port) => {
      const demands = requirementsOf(port, methods);
      return { name: port.name, soap: port.soapVersion, address: port.address, ...(demands.length > 0 && { demands }) };
    }),
    operations: methods.map(({ name, signature, operation }) => ({
      name: operation.name,
      method: name,
      signature,
      action: operation.soapAction,
      oneWay: operation.output === undefined,
      documentation: operation.documentation,
    })),
  };
}

function sampleRequest({ contract, stubs }: Compilation, wanted: string): string {
  const all = stubs.flatMap(({ ports, methods }) => methods.map((method) => ({ ...method, ports })));
  const named = all.filter(({ operation }) => operation.name === wanted);
  const matches = named.length > 0 ? named : all.filter(({ name }) => name === wanted);
  const [match] = matches;
  if (!match) {
    const meant = closest(
      wanted,
      all.map(({ operation }) => operation.name),
    );
    const help = meant ? `did you mean ${meant}?` : 'leave out --operation to list them';
    throw new CompilerError(`there is no operation ${wanted}`, { help });
  }
  const { operation, ports } = match;
  return sampleEnvelope(contract, operation, { direction: 'input', soapVersion: ports[0]?.soapVersion ?? '1.1' });
}
