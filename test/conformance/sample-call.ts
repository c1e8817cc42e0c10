import { modelOf } from '../../src/codec/binding.js';
import { sampleEnvelope } from '../../src/compiler/commands/sample/sample.js';
import { planOf } from '../../src/compiler/commands/service-plans.js';
import type { MethodSummary, StubSummary } from '../../src/compiler/compilation.js';
import { Operation, parametersOf } from '../../src/soap/envelope/operation.js';
import { readEnvelope } from '../../src/soap/envelope/whole-envelope.js';
import type { ServicePlan } from '../../src/soap/index.js';
import type { Built, Untyped } from '../support/compile.js';

const plans = new WeakMap<StubSummary, ServicePlan>();

/** Gives a function that calls a generated stub's method with a sample's parameters and headers. */
export function sampleCall({ compilation, exports }: Built, stub: StubSummary, { name, operation }: MethodSummary) {
  const plan = plans.get(stub) ?? planOf(stub, exports);
  plans.set(stub, plan);
  const xml = sampleEnvelope(compilation.contract, operation, { direction: 'input', soapVersion: '1.1' });
  const alone = { ...plan, operations: { [name]: { ...plan.operations[name], output: undefined } } };
  const { body, headers } = readEnvelope(exports.binding, [alone as unknown as ServicePlan], xml, { mode: 'strict' });
  const parameters = parametersOf(new Operation(modelOf(exports.binding), plan, name), body);
  return (client: Untyped, options?: object): Promise<unknown> => client[name](...parameters, { headers, ...options });
}
