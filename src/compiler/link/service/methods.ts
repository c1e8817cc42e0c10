import type { Operation } from '../../../contract/wsdl/model.js';
import { partElement } from '../../../contract/wsdl/part-elements.js';
import { isEncoded } from '../../../contract/wsdl/soap-arrays.js';
import type { ElementDeclaration } from '../../../contract/xsd/model.js';
import type { OperationPlan } from '../../../plan/service.js';
import { type Code, code, join } from '../../code.js';
import type { Draft } from '../draft.js';
import type { ElementBinding } from '../generated/generator.js';
import { NamePool, variableName } from '../identifiers.js';
import type { Headers, LinkedHeader } from './headers.js';
import { type LinkedPart, linkMessage, linkPart, type MethodValue, type PartContext, partValue } from './messages.js';

export interface LinkedMethod {
  readonly name: string;
  readonly operation: Operation;
  readonly plan: Draft<OperationPlan>;
  readonly parameters: readonly MethodValue[];
  /** Undefined where there is none. */
  readonly result: MethodValue | undefined;
  readonly inputHeaders: readonly LinkedHeader[];
  readonly outputHeaders: readonly LinkedHeader[];
  /** The details, by the names of their faults. */
  readonly faults: readonly MethodValue[];
  /** The types that travel in the request, and in the reply or a fault. */
  readonly request: readonly ElementBinding[];
  readonly reply: readonly ElementBinding[];
  /** The unwrapped elements that may say more than the parameters, or the result, can. */
  readonly lossyWrappers: Readonly<Record<'request' | 'reply', ElementDeclaration | undefined>>;
}

type NamedPart = LinkedPart & { readonly value: MethodValue };

export function linkMethod(name: string, operation: Operation, headers: Headers, context: PartContext): LinkedMethod {
  const input = linkMessage(operation, operation.input, context);
  const output = operation.output && linkMessage(operation, operation.output, context);
  const inputHeaders = headers.link(operation.input.headers);
  const outputHeaders = headers.link(operation.output?.headers ?? []);
  const faults = linkFaults(operation, context);
  const results = output?.values ?? [];
  return {
    name,
    operation,
    plan: {
      action: operation.soapAction,
      input: input.parts.map(({ plan }) => plan),
      output: output?.parts.map(({ plan }) => plan),
      parameters: input.unwrapped ? input.values.map((value) => value.name) : undefined,
      result: output?.unwrapped ? (results[0]?.name ?? null) : undefined,
      raw: context.settings.databinding === 'none' || undefined,
      rpc: operation.style === 'rpc' || undefined,
      encoded: isEncoded(operation) || undefined,
      inputHeaders: byName(inputHeaders),
      outputHeaders: byName(outputHeaders),
      faults: byName(faults),
    },
    parameters: named(input.values),
    result: results.length > 1 ? tupleOf(results) : results[0],
    inputHeaders,
    outputHeaders,
    faults: faults.map(({ value }) => value),
    request: [...input.parts, ...inputHeaders].map(({ use }) => use),
    reply: [...(output?.parts ?? []), ...outputHeaders, ...faults].map(({ use }) => use),
    lossyWrappers: { request: input.lossyWrapper, reply: output?.lossyWrapper },
  };
}

function linkFaults({ faults }: Operation, context: PartContext): NamedPart[] {
  const names = new NamePool();
  return faults.flatMap(({ name, detail }) => {
    const part = detail && linkPart(partElement(detail), context);
    return part ? { ...part, value: partValue(names.take(name), part, context.settings) } : [];
  });
}

function byName(parts: readonly NamedPart[]): Draft<OperationPlan>['faults'] {
  return parts.length > 0 ? Object.fromEntries(parts.map(({ value, plan }) => [value.name, plan])) : undefined;
}

function tupleOf(values: readonly MethodValue[]): MethodValue {
  const tuple = (side: 'type' | 'input'): Code => {
    const members = values.map((value) => code`${value.name}: ${value[side]}`);
    return code`[${join(members, ', ')}]`;
  };
  return { name: 'result', type: tuple('type'), input: tuple('input'), optional: false };
}

/** Gives parameters names that are neither keywords nor those of the last parameter. */
function named(values: readonly MethodValue[]): MethodValue[] {
  const names = new NamePool(['options', 'context']);
  return values.map((value) => ({ ...value, name: names.take(variableName(value.name)) }));
}
