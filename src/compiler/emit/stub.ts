import { listOf } from '../../codec/errors.js';
import { type Code, code, join, quote, typeUse, valueUse } from '../code.js';
import { camelCase, type NamePool, variableName } from '../link/identifiers.js';
import type { LinkedHeader } from '../link/service/headers.js';
import type { LinkedMethod } from '../link/service/methods.js';
import { requirementsOf } from '../link/service/policy.js';
import type { LinkedService } from '../link/services.js';
import { docComment } from './comments.js';
import { dataCode } from './data.js';

export interface StubNames {
  readonly plan: string;
  readonly stub: string;
  /** The interface of the stub's methods. */
  readonly client: string;
  readonly contract: string;
  readonly handler: string;
  /** The interface of the SOAP headers as they are received, where there are any. */
  readonly headers?: string;
  /** The same as they may be sent, where that differs. */
  readonly sentHeaders?: string;
}

/** The keys of a service's plan whose own keys are names from the contract. */
const TABLES = new Set(['operations', 'actions', 'policies', 'inputHeaders', 'outputHeaders', 'faults']);

function soapType(name: string): Code {
  return typeUse({ from: 'xmlbind/soap', name });
}

function soapValue(name: string): Code {
  return valueUse({ from: 'xmlbind/soap', name });
}

export function stubNames(services: readonly LinkedService[], pool: NamePool): StubNames[] {
  const named = services.map((service) => ({ service, names: mainNames(service, pool) }));
  // These come last, so that they take no name from another service.
  return named.map(({ service, names }) => ({ ...names, client: pool.take(`${service.name}Client`) }));
}

function mainNames({ name, headers }: LinkedService, pool: NamePool): Omit<StubNames, 'client'> {
  return {
    plan: pool.take(variableName(camelCase(name))),
    stub: pool.take(`${name}Stub`),
    contract: pool.take(name, `${name}Service`),
    handler: pool.take(`create${name}Handler`),
    ...(headers.length > 0 && { headers: pool.take(`${name}Headers`) }),
    ...(headers.some(({ value }) => value.input !== value.type) && { sentHeaders: pool.take(`${name}HeadersInput`) }),
  };
}

/** The service's plan, its client, and what it takes to implement it. */
export function serviceCode(linked: LinkedService, names: StubNames, omitted: ReadonlySet<string>): Code[] {
  const { service, methods } = linked;
  const title = service.name.localName;
  const about = (first: string, side: 'client' | 'service'): string => {
    const demands = linked.ports.flatMap((port) =>
      requirementsOf(port, methods, side).map((text) => `The port ${port.name} ${text}.`),
    );
    return docComment([first, ...demands, service.documentation].filter(Boolean).join('\n\n'));
  };
  const calls = methods.map((method) => methodCode(method, names));
  const stub = code`${about(`Calls ${title}.`, 'client')}export class ${names.stub} {
  // A #private field could not be reached through a Proxy.
  private readonly $client: ${soapValue('SoapClient')};

  /** @param options The endpoint, or options. By default, the address in the contract. */
  constructor(options?: string | URL | ${soapType('StubOptions')}) {
    this.$client = new ${soapValue('SoapClient')}(plan, ${names.plan}, options);
  }

${join(calls, '\n\n')}
}`;
  const client = code`/** The methods of ${names.stub}, for a fake to implement. */
export interface ${names.client} extends ${soapType('MethodsOf')}<${names.stub}> {}`;
  const members = methods.map((method) => memberCode(method, names));
  const contract = code`${about(`What an implementation of ${title} does.`, 'service')}export interface ${names.contract} {\n${join(members, '\n')}\n}`;
  const parameters = [code`implementation: ${names.contract}`, code`options?: ${soapType('ServiceOptions')}`];
  const handler = code`/** Serves an implementation as a function from a request to a response, which a stub can take as its transport. */
export function ${callable(names.handler, parameters, soapType('ServiceHandler'), '')} {
  return ${soapValue('createHandler')}(binding, ${names.plan}, implementation, options);
}`;
  return [planCode(linked, names, omitted), ...headersCode(linked, names), stub, client, contract, handler];
}

/** As a person would say it, without the options. */
export function signatureOf(method: LinkedMethod): string {
  return `${method.name}(${clientParameters(method).join(', ')}): Promise<${method.result?.type ?? 'void'}>`;
}

function planCode({ plan, soapArrays }: LinkedService, names: StubNames, omitted: ReadonlySet<string>): Code {
  const arrays = soapArrays && dataCode(soapArrays).toString().replaceAll('\n', '\n  ');
  const encoding = arrays && code`() => ${soapValue('soapEncoding')}(${arrays})`;
  return code`const ${names.plan}: ${soapType('ServicePlan')} = ${dataCode(without({ ...plan, encoding }, omitted))};`;
}

/** Leaves keys out of a plan, but not an operation or a header that happens to be called the same. */
function without(value: unknown, omitted: ReadonlySet<string>, isTable = false): unknown {
  if (Array.isArray(value)) return value.map((item) => without(item, omitted));
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  const kept = Object.entries(value).filter(([key]) => isTable || !omitted.has(key));
  return Object.fromEntries(kept.map(([key, item]) => [key, without(item, omitted, !isTable && TABLES.has(key))]));
}

function headersCode({ service, headers }: LinkedService, names: StubNames): Code[] {
  const declare = (name: string | undefined, side: 'type' | 'input', how: string): Code[] => {
    if (name === undefined) return [];
    const members = headers.map(
      ({ value, documentation }) =>
        code`${docComment(documentation, '  ')}  ${value.name}?: ${value[side]} | undefined;`,
    );
    const comment = docComment(`The SOAP headers of ${service.name.localName}${how}.`);
    return [code`${comment}export interface ${name} {\n${join(members, '\n')}\n}`];
  };
  return [
    ...declare(names.headers, 'type', ''),
    ...declare(names.sentHeaders, 'input', ', as they may be given for sending'),
  ];
}

/** The type arguments that say which headers a method has. The client sends those of the request. */
function headerArguments(method: LinkedMethod, names: StubNames, side: 'client' | 'service'): Code {
  const pick = (headers: readonly LinkedHeader[], sent: boolean): Code => {
    if (headers.length === 0) return soapType('NoHeaders');
    const keys = headers.map(({ value }) => quote(value.name)).join(' | ');
    return code`${soapType('HeadersOf')}<${(sent ? names.sentHeaders : undefined) ?? names.headers ?? ''}, ${keys}>`;
  };
  const { inputHeaders, outputHeaders } = method;
  if (outputHeaders.length > 0) {
    return code`<${pick(inputHeaders, side === 'client')}, ${pick(outputHeaders, side === 'service')}>`;
  }
  return inputHeaders.length > 0 ? code`<${pick(inputHeaders, side === 'client')}>` : code``;
}

function clientParameters({ parameters }: LinkedMethod): Code[] {
  const lastRequired = parameters.findLastIndex(({ optional }) => !optional);
  return parameters.map(({ name, input }, index) => code`${name}${index > lastRequired ? '?' : ''}: ${input}`);
}

function methodCode(method: LinkedMethod, names: StubNames): Code {
  const { name, parameters, result } = method;
  const options = code`options?: ${soapType('CallOptions')}${headerArguments(method, names, 'client')}`;
  const head = callable(name, [...clientParameters(method), options], code`Promise<${result?.type ?? 'void'}>`);
  const values = parameters.map((parameter) => parameter.name).join(', ');
  return code`${methodComment(method)}  ${head} {\n    return this.$client.call(${quote(name)}, [${values}], options);\n  }`;
}

function memberCode(method: LinkedMethod, names: StubNames): Code {
  const parameters = [
    ...method.parameters.map(({ name, type }) => code`${name}: ${type}`),
    code`context: ${soapType('ServiceContext')}${headerArguments(method, names, 'service')}`,
  ];
  const result = method.result
    ? code`${asReadonly(method.result.input)}${method.result.optional ? ' | void' : ''}`
    : code`void`;
  return code`${methodComment(method)}  ${callable(method.name, parameters, code`${result} | Promise<${result}>`)};`;
}

/** A result is only read, so an implementation may give an array that it keeps from being changed. */
function asReadonly(type: Code): Code {
  return /^(\(.*\)|[^|]*)\[\]( \| (null|undefined))*$/.test(type.toString()) ? code`readonly ${type}` : type;
}

function methodComment({ operation, faults }: LinkedMethod): string {
  const kind = operation.output ? 'operation' : 'one-way operation';
  const details = faults.map(({ name, type }) => (`${type}` === name ? `\`${type}\`` : `${name} (\`${type}\`)`));
  const failures = details.length > 0 ? `\n\nIt may fail with the fault ${listOf(details, 'or')}.` : '';
  const attached = Object.entries({ request: operation.input, reply: operation.output }).map(([name, message]) =>
    message?.attachments?.length
      ? `\n\nThe ${name} has an attachment for the part ${listOf(message.attachments, 'and')}.`
      : '',
  );
  return docComment((operation.documentation ?? `The ${kind} ${operation.name}.`) + attached.join('') + failures, '  ');
}

function callable(name: string, parameters: readonly Code[], result: Code, margin = '  '): Code {
  // In an interface, a method called `new` would be a construct signature.
  const key = name === 'new' ? "'new'" : name;
  const inline = code`${key}(${join(parameters, ', ')}): ${result}`;
  if (inline.toString().length <= (margin ? 114 : 100)) return inline;
  const lines = parameters.map((parameter) => code`${margin}  ${parameter},\n`);
  return code`${key}(\n${join(lines, '')}${margin}): ${result}`;
}
