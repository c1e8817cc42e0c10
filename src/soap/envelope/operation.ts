import type { Model } from '../../codec/model/model.js';
import type { ElementParticle } from '../../codec/model/particles.js';
import type { OperationPlan, PartPlan, ServicePlan } from '../../plan/service.js';
import type { Encoding } from './encoding.js';

/** The request or the reply of an operation. */
export interface Message {
  readonly operation: Operation;
  readonly direction: 'request' | 'response';
  readonly parts: readonly ElementParticle[];
  readonly headers: ReadonlyMap<string, ElementParticle>;
}

/** An operation's plan made ready for use. */
export class Operation {
  readonly model: Model;
  readonly service: ServicePlan;
  /** The name of the method. */
  readonly name: string;
  readonly plan: OperationPlan;
  readonly encoding: Encoding | undefined;
  readonly input: Message;
  /** Has no parts if the operation is one-way. */
  readonly output: Message;
  readonly faults: ReadonlyMap<string, ElementParticle>;

  constructor(model: Model, service: ServicePlan, name: string) {
    const plan = Object.hasOwn(service.operations, name) ? service.operations[name] : undefined;
    if (!plan) throw new TypeError(`${service.name} has no operation ${name}`);
    this.model = model;
    this.service = service;
    this.name = name;
    this.plan = plan;
    this.encoding = plan.encoded && (service.encoding?.() as Encoding | undefined);
    if (plan.encoded && !this.encoding) throw new TypeError(`the plan of ${service.name} lacks its encoding`);
    this.input = this.#message('request', plan.input, plan.inputHeaders);
    this.output = this.#message('response', plan.output ?? [], plan.outputHeaders);
    this.faults = this.#named(plan.faults);
  }

  /** The values of the request's parts, from the method's arguments. */
  inputOf(parameters: readonly unknown[]): readonly unknown[] {
    const fields = this.plan.parameters;
    return fields ? [Object.fromEntries(fields.map((field, index) => [field, parameters[index]]))] : parameters;
  }

  resultOf(output: readonly unknown[]): unknown {
    const { result } = this.plan;
    if (result !== undefined) return result === null ? undefined : fieldOf(output[0], result);
    return this.output.parts.length > 1 ? output : output[0];
  }

  #message(direction: Message['direction'], parts: readonly PartPlan[], headers: OperationPlan['faults']): Message {
    return {
      operation: this,
      direction,
      parts: parts.map((part) => this.#particle(part)),
      headers: this.#named(headers),
    };
  }

  #named(parts: OperationPlan['faults'] = {}): Map<string, ElementParticle> {
    return new Map(Object.entries(parts).map(([name, part]) => [name, this.#particle(part)]));
  }

  #particle(part: PartPlan): ElementParticle {
    const { model } = this;
    const particle = typeof part === 'string' ? model.globalElement(model.names.resolve(part)) : model.root(part);
    if (!particle) throw new TypeError(`the plan has no element ${part}`);
    return particle;
  }
}

/** A service's arguments, from the values of the request's parts. */
export function parametersOf({ plan }: Operation, input: readonly unknown[]): readonly unknown[] {
  return plan.parameters?.map((field) => fieldOf(input[0], field)) ?? input;
}

/** The values of the reply's parts, from what a service's method returns. */
export function outputOf({ plan: { result }, output }: Operation, returned: unknown): readonly unknown[] {
  if (result !== undefined) return [result === null ? {} : { [result]: returned }];
  return output.parts.length > 1 && Array.isArray(returned) ? returned : [returned];
}

function fieldOf(wrapper: unknown, field: string): unknown {
  return (wrapper as Record<string, unknown> | null | undefined)?.[field];
}

export function operationsOf(model: Model, service: ServicePlan): Operation[] {
  return Object.keys(service.operations).map((name) => new Operation(model, service, name));
}
